//! One face for a whole table and a lazy one, so that each loop is written, and compiled, once.

use crate::alphabet::ClassId;
use crate::dfa::{Config, GaveUp, LazyTable, Row, Table};

/// A table to run.
#[derive(Debug)]
pub enum Machine<'a> {
    /// Every move is known.
    Whole(&'a Table),
    /// Moves are worked out from the config as they are needed.
    Lazy(&'a mut LazyTable, Config<'a>),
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
            (entry, Self::Lazy(lazy, config)) if entry.is_unknown() => {
                lazy.fill_start(*config, behind).row()
            }
            (entry, _) => entry.row(),
        }
    }

    /// Works out an unknown move, and gives the number that `row` has afterwards.
    #[cold]
    pub fn fill(&mut self, mut row: Row, class: ClassId) -> Result<Row, GaveUp> {
        if let Self::Lazy(lazy, config) = self {
            lazy.fill(*config, &mut row, class)?;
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
