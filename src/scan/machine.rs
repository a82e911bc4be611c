//! One face for a whole table and a lazy one, so that each loop is written, and compiled, once.

use crate::alphabet::ClassId;
use crate::dfa::{GaveUp, LazyTable, Recipe, Row, Table};

/// A table to run.
#[derive(Debug)]
pub enum Machine<'a> {
    /// Every move is known.
    Whole(&'a Table),
    /// Moves are worked out from the recipe as they are needed.
    Lazy(&'a mut LazyTable, Recipe<'a>),
}

impl Machine<'_> {
    /// The moves known so far.
    #[inline(always)]
    pub fn table(&self) -> &Table {
        match self {
            Self::Whole(table) => table,
            Self::Lazy(lazy, _) => lazy.table(),
        }
    }

    /// The start state after the symbol `behind`.
    #[inline(always)]
    pub fn start(&mut self, behind: ClassId) -> Row {
        match (self.table().start(behind), self) {
            (entry, Self::Lazy(lazy, recipe)) if entry.is_unknown() => {
                lazy.fill_start(*recipe, behind).row()
            }
            (entry, _) => entry.row(),
        }
    }

    /// Works out an unknown move, and gives the number that `row` has afterwards.
    #[cold]
    pub fn fill(&mut self, mut row: Row, class: ClassId) -> Result<Row, GaveUp> {
        if let Self::Lazy(lazy, recipe) = self {
            lazy.fill(*recipe, &mut row, class)?;
        }
        Ok(row)
    }

    /// Notes that the table has served for `bytes` more of text.
    #[inline(always)]
    pub fn credit(&mut self, bytes: usize) {
        if let Self::Lazy(lazy, _) = self {
            lazy.credit(bytes);
        }
    }
}
