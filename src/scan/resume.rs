//! A walk over a text that may go on: it stops short of the edge, and can be taken up again.

use super::Machine;
use crate::alphabet::{ClassId, Decoder};
use crate::dfa::{Entry, GaveUp, Row};
use crate::prefilter;

/// A walk that has read all the text there is, or has died.
#[derive(Clone, Copy, Debug)]
pub struct Paused {
    /// The state to go on from, if it is alive.
    pub row: Option<Row>,
    /// Where the last match seen ends. One that ends with the text has not been seen yet.
    pub last_match: Option<usize>,
}

impl Machine<'_> {
    /// The move from `row` on `class`, worked out if need be. That may renumber `row`.
    #[inline(always)]
    pub fn follow(&mut self, row: &mut Row, class: ClassId) -> Result<Entry, GaveUp> {
        if self.table().step(*row, class).is_unknown() {
            *row = self.fill(*row, class)?;
        }
        Ok(self.table().step(*row, class))
    }

    /// Walks from `row` over the symbols of `text` from `at` on.
    pub fn resume(
        &mut self,
        decoder: &Decoder,
        text: &[u8],
        (mut row, mut at): (Row, usize),
    ) -> Result<Paused, GaveUp> {
        let mut last_match = None;
        while at < text.len() {
            let (class, width) = decoder.after(text, at);
            let entry = self.follow(&mut row, class)?;
            self.credit(width);
            if entry.is_match() {
                last_match = Some(at);
            }
            if entry.is_dead() {
                return Ok(Paused { row: None, last_match });
            }
            (row, at) = (entry.row(), at + width);
            if entry.loops() {
                at = prefilter::find_any(self.table().exits(row), text, at);
                if entry.is_match() {
                    last_match = Some(at - decoder.before(text, at).1);
                }
            }
        }
        Ok(Paused { row: Some(row), last_match })
    }
}
