//! Matches found a batch at a time, so that the loops are seldom left.

use super::cursor::Cursor;
use crate::scan::{Slot, Span};

/// The most matches found ahead.
const BATCH: usize = 32;

/// A cursor, and the matches that it has found ahead.
#[derive(Clone, Debug)]
pub struct Batches<'s, 't> {
    cursor: Cursor<'s, 't>,
    batch: [Span; BATCH],
    /// The matches from `next` up to `count` are still to be given.
    next: usize,
    count: usize,
}

impl<'s, 't> Batches<'s, 't> {
    #[inline]
    pub(super) fn new(cursor: Cursor<'s, 't>) -> Self {
        Self { cursor, batch: [Span::default(); BATCH], next: 0, count: 0 }
    }

    /// Goes on as if the search had started at `at`, which must not be before the end of the last
    /// match given.
    #[inline]
    pub fn seek(&mut self, at: usize) {
        let waiting = &self.batch[self.next..self.count];
        let passed = waiting.iter().take_while(|span| span.end < at).count();
        self.next += passed;
        match waiting.get(passed) {
            // An empty match at `at` would have been skipped, had another ended there.
            Some(span) if span.start >= at && !self.cursor.subject().0.gate.admits_empty() => {}
            next => {
                self.cursor.seek(at, next.is_some());
                // Matches were found in vain, and those to come probably would be too.
                if !waiting.is_empty() {
                    (self.next, self.count) = (0, 0);
                }
            }
        }
    }

    /// Finds the next match, and fills `slots`, two for each group, with its groups.
    #[inline]
    pub fn next_captures(&mut self, slots: &mut [Slot]) -> bool {
        if self.next == self.count && slots.len() > 2 && self.cursor.knows_starts() {
            if self.cursor.try_groups(slots) {
                return true;
            }
            (self.next, self.count) = (0, 0);
        }
        let (searcher, text) = self.cursor.subject();
        self.next().inspect(|&span| searcher.fill_groups(text, span, slots)).is_some()
    }

    /// The next few matches. There are none only when all have been given.
    #[inline]
    pub fn next_batch(&mut self) -> &[Span] {
        if self.next == self.count {
            self.refill();
            self.next = 0;
        }
        &self.batch[std::mem::replace(&mut self.next, self.count)..self.count]
    }

    /// Batches start small, so that asking for a few matches stays cheap.
    fn refill(&mut self) -> Option<Span> {
        let size = (4 * self.count).clamp(1, BATCH);
        self.count = self.cursor.fill(&mut self.batch[..size], false);
        self.next = self.count.min(1);
        self.batch[..self.count].first().copied()
    }

    /// The next match, if it has been found already.
    #[inline(always)]
    pub fn waiting(&mut self) -> Option<Span> {
        let span = (self.next < self.count).then(|| self.batch[self.next % BATCH])?;
        self.next += 1;
        Some(span)
    }

    /// The next match.
    #[inline]
    pub fn next(&mut self) -> Option<Span> {
        self.waiting().or_else(|| self.refill())
    }
}
