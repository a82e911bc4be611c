//! What a search changes as it runs, and leaves for the next: the lazy tables, and other scratch.
//!
//! The tables together keep within one limit. All else is in proportion to the pattern.

use crate::alphabet::ClassId;
use crate::dfa::{Answer, Config, LazyTable, Move, Row, Upkeep};
use crate::scan::Simulation;

/// A table may take this many eighths of what the others leave, so that each has some room.
const EIGHTHS: usize = 7;

/// The scratch of one search.
#[derive(Debug, Default)]
pub struct Cache {
    /// By the index of their role, each with the bytes that it has been charged for.
    tables: Vec<(Option<Box<LazyTable>>, usize)>,
    /// The sum of those bytes.
    charged: usize,
    pub simulation: Option<Box<Simulation>>,
}

impl Cache {
    /// The place of the table with this index.
    #[inline(always)]
    pub fn place(&mut self, index: usize) -> &mut Option<Box<LazyTable>> {
        if index >= self.tables.len() {
            self.make_place(index);
        }
        &mut self.tables[index].0
    }

    #[cold]
    fn make_place(&mut self, index: usize) {
        self.tables.resize_with(index + 1, Default::default);
    }

    /// The table with this index, which must have been made.
    #[inline(always)]
    pub fn table(&mut self, index: usize) -> &mut LazyTable {
        self.tables[index].0.as_mut().expect("a walk's start makes its table")
    }

    /// Works out a move of that table, as [`LazyTable::fill`] does, within `limit` bytes for all.
    pub fn fill(
        &mut self,
        (index, config): (usize, Config<'_>),
        from: (&mut Row, ClassId),
        answers: &[Answer],
        limit: usize,
    ) -> (Move, Upkeep) {
        let others = self.charged - self.tables[index].1;
        let room = limit.saturating_sub(others) / 8 * EIGHTHS;
        let outcome = self.table(index).fill(config, from, answers, room);
        self.tables[index].1 = self.table(index).memory().min(room);
        self.charged = others + self.tables[index].1;
        outcome
    }

    /// Frees that table.
    pub fn remove(&mut self, index: usize) {
        self.charged -= std::mem::take(&mut self.tables[index]).1;
    }
}
