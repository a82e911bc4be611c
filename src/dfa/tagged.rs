//! A tagged table in which every move is known, so that threads can share it.
//!
//! Most real patterns are *one-pass*: only the first thread of each state can lead to a match, so
//! its tags are those of the match whatever follows, and its slots can be saved as a move is taken.

use super::links::{Links, SPARE_SLOT};
use super::{Entry, Move, Table};
use crate::alphabet::ClassId;

/// The table, its links, and the slots that each move saves.
#[derive(Debug)]
pub struct TaggedTable {
    /// If it is one-pass, only the moves that do more than their `saves` are tagged.
    pub table: Table,
    /// The links that the notes of the table name.
    pub links: Links,
    /// Beside each entry, if it is one-pass.
    pub saves: Option<Box<[[u8; 2]]>>,
}

impl TaggedTable {
    pub(super) fn new(mut table: Table, links: Links) -> Self {
        let is_first = |(entry, &note): (&Entry, &u32)| {
            (!entry.is_match() || links.of_match(note).origin == 0)
                && (!entry.is_tagged() || links.of_thread(note, 0).origin == 0)
        };
        let is_one_pass =
            table.questions.is_empty() && table.entries.iter().zip(&table.notes).all(is_first);
        let mut saves = Vec::with_capacity(if is_one_pass { table.entries.len() } else { 0 });
        for row in table.rows().filter(|_| is_one_pass) {
            for class in (0..table.columns).map(ClassId::new) {
                let Move { entry, note } = table.lookup(row, class);
                let link = entry.is_tagged().then(|| links.of_thread(note, 0));
                match link.map(|link| (link.has_tags(), link.slots.map(u8::try_from))) {
                    Some((false, [Ok(first), Ok(second)])) => {
                        table.entries[saves.len()] = entry.untagged();
                        saves.push([first, second]);
                    }
                    _ => saves.push([SPARE_SLOT as u8; 2]),
                }
            }
        }
        Self { table, links, saves: is_one_pass.then(|| saves.into()) }
    }
}
