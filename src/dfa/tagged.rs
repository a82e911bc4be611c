//! A tagged table in which every move is known, so that threads can share it.
//!
//! Most real matches are *one-pass*: the thread that is first in each state comes from the first of
//! the state before, all the way to the match. Its slots can then be saved as each move is taken.

use super::links::{Links, SPARE_SLOT};
use super::{Entry, Move, Row, Table};
use crate::alphabet::ClassId;

/// A move, as the first thread takes it.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    /// It is tagged only if the thread does more than its `saves`, or is not the same one.
    pub entry: Entry,
    /// The slots in which the thread saves its position.
    pub saves: [u16; 2],
}

/// The table, its links, and what each move does for the first thread.
#[derive(Debug)]
pub struct TaggedTable {
    #[allow(missing_docs)]
    pub table: Table,
    /// The links that the notes of the table name.
    pub links: Links,
    /// Laid out as the table's entries are.
    cells: Box<[Cell]>,
}

impl TaggedTable {
    pub(super) fn new(table: Table, links: Links) -> Self {
        let mut cells = Vec::with_capacity(table.entries.len());
        for row in table.rows() {
            for class in (0..table.columns).map(ClassId::new) {
                let Move { entry, note } = table.lookup(row, class);
                let link = entry.is_tagged().then(|| links.of_thread(note, 0));
                let plain = link.filter(|link| link.origin == 0 && !link.has_tags());
                cells.push(match plain.map(|link| link.slots.map(u16::try_from)) {
                    Some([Ok(first), Ok(second)]) => {
                        Cell { entry: entry.untagged(), saves: [first, second] }
                    }
                    _ => Cell { entry, saves: [SPARE_SLOT as u16; 2] },
                });
            }
        }
        Self { table, links, cells: cells.into() }
    }

    /// Whether every match is one-pass.
    #[cfg(feature = "cli")]
    pub fn is_one_pass(&self) -> bool {
        let Self { table, links, .. } = self;
        let stays_first = |Move { entry, note }| {
            (!entry.is_tagged() || links.of_thread(note, 0).origin == 0)
                && (!entry.is_match() || links.of_match(note).origin == 0)
        };
        let moves = |row| (0..table.columns).map(move |c| table.lookup(row, ClassId::new(c)));
        table.questions.is_empty() && table.rows().flat_map(moves).all(stays_first)
    }

    /// The first thread's move from `row`, unless the table has no such column.
    #[inline(always)]
    pub fn cell(&self, row: Row, column: ClassId) -> Option<Cell> {
        self.cells.get(column.index()..)?.get(row.offset()).copied()
    }
}
