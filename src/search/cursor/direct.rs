//! The plans that need no automaton: a substring search, and runs read off a prefilter.

use memchr::memmem::Finder;

use super::{Batch, Cursor};
use crate::prefilter::{BLOCK, Prefilter, Runs};
use crate::scan::Span;

impl Cursor<'_, '_> {
    pub(super) fn find_literals(&mut self, finder: &Finder<'_>, batch: &mut Batch<'_>) {
        while batch.has_room() {
            let Some(offset) = finder.find(&self.text[self.at..]) else { return self.finish() };
            let start = self.at + offset;
            self.report(Span { start, end: start + finder.needle().len() }, batch);
        }
    }

    /// Pairs the edges of runs, until the batch is full.
    #[inline(never)]
    pub(super) fn read_runs(&mut self, prefilter: &Prefilter, runs: &Runs, batch: &mut Batch<'_>) {
        let (text, mut at) = (self.text, self.at);
        if let Some(start) = runs.resume(text, at) {
            let end = self.candidates.next(prefilter, text, at).unwrap_or(text.len());
            if start < end {
                self.report(Span { start, end }, batch);
            }
            at = end + 1;
        }
        let (mut count, mut open) = (batch.count, None);
        while count < batch.spans.len() {
            let Some((base, mut edges)) = self.candidates.next_word(prefilter, text, at) else {
                batch.count = count;
                if let Some(start) = open {
                    self.report(Span { start, end: text.len() }, batch);
                }
                return self.finish();
            };
            let pop = |edges: &mut u64| {
                let edge = base + edges.trailing_zeros() as usize;
                *edges &= edges.wrapping_sub(1);
                edge
            };
            let mut start = open.take().unwrap_or_else(|| pop(&mut edges));
            while edges != 0 && count < batch.spans.len() {
                batch.spans[count] = Span { start, end: pop(&mut edges) };
                count += 1;
                // With no edge left, this is the start of the next block.
                start = pop(&mut edges);
            }
            open = (start < base + BLOCK).then_some(start);
            at = base + BLOCK;
        }
        batch.count = count;
        self.at = batch.spans[count - 1].end;
    }
}
