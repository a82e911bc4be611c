//! All the matches in a text, by Python's rule: an empty match may follow one that is not empty,
//! and after an empty match comes one at the same place that is not, if there is any.
//!
//! Matches are found in batches, so that a long scan gives up the GIL seldom and for long.

use nerode::internals::{Cursor, Slot};
use pyo3::Python;

use super::compiled::{Engine, Mode};
use crate::text::{LONG, Place, Text, detach_if};

/// The most slots in a batch. Making objects of them takes a few milliseconds, which is what getting
/// the GIL back can cost.
const MAX_SLOTS: usize = 1 << 16;

/// Each batch is this many times the last, so that a caller who stops early has wasted little.
const GROWTH: usize = 8;

/// A run of searches. Every call must be given the same engine and the same text.
pub struct Scan {
    cursor: Cursor,
    /// For [`Mode::Advance`].
    advance: Option<Box<Cursor>>,
    /// Where the last match ended, and whether it was empty.
    last: Option<(usize, bool)>,
    known: Place,
    /// The slots that are wanted of each match.
    width: usize,
    /// The matches that are still wanted, and the most in the next batch.
    wanted: usize,
    quota: usize,
    batch: Vec<Slot>,
    /// How many slots of the batch have been given.
    given: usize,
}

impl Scan {
    /// A scan for the first `wanted` matches, with their groups or without.
    #[inline]
    pub fn new(engine: &Engine, text: &Text<'_>, with_groups: bool, wanted: usize) -> Self {
        let (searcher, input) = engine.task(Mode::Search, text);
        Self {
            cursor: Cursor::new(searcher, &input),
            advance: None,
            last: None,
            known: text.start,
            width: if with_groups { engine.width } else { 2 },
            wanted,
            quota: usize::MAX,
            batch: Vec::new(),
            given: 0,
        }
    }

    /// The same for a caller who may stop at any match.
    #[inline]
    pub fn lazy(engine: &Engine, text: &Text<'_>) -> Self {
        Self { quota: 1, ..Self::new(engine, text, true, usize::MAX) }
    }

    /// The next match of the batch, in characters.
    #[inline(always)]
    pub fn take(&mut self) -> Option<&[Slot]> {
        let slots = self.batch.get(self.given..self.given + self.width)?;
        self.given += self.width;
        Some(slots)
    }

    #[inline(always)]
    pub fn needs_refill(&self) -> bool {
        self.given == self.batch.len() && !self.is_finished()
    }

    /// Whether no batch is left to find.
    #[inline(always)]
    pub fn is_finished(&self) -> bool {
        self.wanted == 0
    }

    /// Finds the next batch.
    pub fn refill(&mut self, py: Python<'_>, engine: &Engine, text: &Text<'_>) {
        let count = self.quota.min(self.wanted).min(MAX_SLOTS.div_ceil(self.width));
        (self.quota, self.given) = (self.quota.saturating_mul(GROWTH), 0);
        self.wanted -= count;
        self.batch.clear();
        let is_long = text.bytes.len() - self.reached(text) >= LONG;
        detach_if(py, is_long, || self.find_batch(engine, text, count));
    }

    fn find_batch(&mut self, engine: &Engine, text: &Text<'_>, count: usize) {
        let mut slots = super::Slots::from_elem(Slot::NONE, self.width);
        let slots = &mut slots[..];
        for _ in 0..count {
            if !self.find(engine, text, slots) {
                self.wanted = 0;
                return;
            } else if self.batch.capacity() == 0 {
                self.batch.reserve(GROWTH * self.width);
            }
            match *slots {
                [start, end] => self.batch.extend([start, end]),
                _ => self.batch.extend_from_slice(slots),
            }
        }
    }

    /// Finds one match, in characters.
    #[inline(always)]
    fn find(&mut self, engine: &Engine, text: &Text<'_>, slots: &mut [Slot]) -> bool {
        if let Some(literal) = &engine.literal {
            let Some(span) = literal.find(text.bytes, text.shift, self.reached(text)) else {
                return false;
            };
            self.last = Some((span.end, false));
            text.set(slots, span);
        } else if self.search(engine, text, slots) {
            self.last = slots[1].get().map(|end| (end, slots[0] == slots[1]));
            text.count_chars(slots, &mut self.known);
        } else {
            return false;
        }
        true
    }

    #[inline(always)]
    fn reached(&self, text: &Text<'_>) -> usize {
        self.last.map_or(text.start.bytes, |(end, _)| end)
    }

    #[inline(always)]
    fn search(&mut self, engine: &Engine, text: &Text<'_>, slots: &mut [Slot]) -> bool {
        let (searcher, input) = engine.task(Mode::Search, text);
        match self.last.filter(|_| engine.may_be_empty) {
            Some((end, true)) if self.find_advance(engine, text, end, slots) => return true,
            // Left to itself, the cursor would pass over an empty match here.
            Some((end, false)) => self.cursor.seek(searcher, &input, end),
            _ => {}
        }
        self.cursor.next_captures(searcher, &input, slots)
    }

    /// Looks for a match at `at` that is not empty.
    fn find_advance(
        &mut self,
        engine: &Engine,
        text: &Text<'_>,
        at: usize,
        slots: &mut [Slot],
    ) -> bool {
        let may_start = |&byte: &u8| !byte.is_ascii() || engine.firsts.may_have(byte.into());
        if !text.bytes.get(at).is_some_and(may_start) {
            return false;
        }
        let (searcher, input) = engine.task(Mode::Advance, text);
        let cursor = self.advance.get_or_insert_with(|| Box::new(Cursor::new(searcher, &input)));
        cursor.seek(searcher, &input, at);
        cursor.next_captures(searcher, &input, slots) && slots[0] != slots[1]
    }
}
