//! Anchored verification, the loop in which most searches spend their time: the prefilter gives a
//! start, and the anchored table is run from it.
//!
//! The loop holds one table, and deals with the usual attempts by itself. It hands any other over.

use std::ops::Range;

use super::dispatch::Search;
use super::machine::Run;
use super::progress::SHORT_WASTE;
use crate::plan::{ATTEMPT_CYCLES, OPEN_CYCLES, Plan, QUANTUM, Skip, reading};
use crate::prefilter::{Window, Word};
use crate::scan::{Attempted, Input, Span, UNSETTLED};
use crate::tally;

impl<'a> Search<'a> {
    /// Makes attempts on the table of `run` until there is no room for matches, there are no more
    /// starts, or the monitor should have its turn. It hands over an attempt that has come to a
    /// pending move or has read much in vain, with its start.
    pub(super) fn attempt_many(&mut self, run: &Run<'a>) -> Option<(usize, Attempted)> {
        match (self.skip(), self.plan.offset) {
            ((Some(skip), shown), Some(offset)) => {
                self.attempt_each::<true>(run, (Some(skip), shown), offset)
            }
            (skip, _) => self.attempt_each::<false>(run, skip, 0),
        }
    }

    /// If it is `EXACT`, each candidate is `offset` bytes past its one start, and no match is empty.
    /// Most plans are, and their loop is then half as long.
    #[inline(never)]
    fn attempt_each<const EXACT: bool>(
        &mut self,
        run: &Run<'a>,
        (skip, shown): (Option<&Skip>, &[u8]),
        offset: usize,
    ) -> Option<(usize, Attempted)> {
        let Self { searcher, input, progress, plan, machine, spans, .. } = self;
        let (Input { text, end, .. }, utf8) = (*input, searcher.syntax().utf8);
        let (input, progress, plan, spans) = (&*input, &mut **progress, *plan, &mut **spans);
        let machine = machine.as_mut().expect("the run is on it");
        let (program, marks) = (machine.program, std::mem::take(&mut machine.marks));
        let (table, max_overshoot) = (machine.table(run), searcher.waste_rate());
        let (mut start, mut open_until, mut count) =
            (progress.next, progress.open_until, self.count);
        // The bytes that the table has read for matches and for failures, and the latters' cycles.
        let (mut read, mut wasted, mut vain) = (0, 0, 0);
        let mut word = Word::NONE;
        let handover = loop {
            if let Some(skip) = skip.filter(|_| EXACT || start >= open_until) {
                let (window, prefilter) = (&mut progress.window, &skip.prefilter);
                if EXACT {
                    let candidate =
                        window.find(prefilter, &mut word, shown, start.saturating_add(offset));
                    tally::read(candidate.unwrap_or(shown.len()).saturating_sub(start));
                    start = candidate.map_or(usize::MAX, |candidate| candidate - offset);
                } else {
                    let starts = skip.starts(
                        shown,
                        start,
                        #[inline(always)]
                        |at| window.find(prefilter, &mut word, shown, at),
                        (*searcher, &mut vain),
                    );
                    Range { start, end: open_until } =
                        starts.unwrap_or(plan.last_starts(shown, start));
                    if start >= open_until && start <= end && vain < QUANTUM {
                        vain += ATTEMPT_CYCLES;
                        continue;
                    }
                }
            }
            if start > end || vain >= QUANTUM {
                break None;
            }
            let fixed = plan.fixed.length_at(&text[..end], start);
            let last = if let Some(length) = fixed {
                start + length
            } else if !EXACT && start + 1 < open_until && plan.rules_out(text, start) {
                (start, vain) = (start + 1, vain + OPEN_CYCLES);
                continue;
            } else {
                let attempted @ (last, at) = program.attempt(table, input, start, Some(&marks));
                match last.get() {
                    _ if at == UNSETTLED => break Some((start, attempted)),
                    Some(last) if at - last <= max_overshoot => {
                        read += at - start;
                        last
                    }
                    None if at <= start + SHORT_WASTE || start >= progress.failed_until => {
                        progress.overlaps(start, at);
                        vain += ATTEMPT_CYCLES;
                        wasted += at - start;
                        start = plan.after_failure(program.decoder(), &text[..at], start);
                        continue;
                    }
                    _ => break Some((start, attempted)),
                }
            };
            spans[count] = Span { start, end: last };
            if EXACT {
                (count, start) = (count + 1, last);
                if fixed.is_some() {
                    let room = &mut spans[count..];
                    count +=
                        take_fixed((plan, &progress.window), &text[..end], (last, offset), room);
                    start = spans[count - 1].end;
                }
            } else {
                count += usize::from(progress.position.accept(spans[count], text, utf8));
                start = progress.position.at;
            }
            if count == spans.len() {
                break None;
            }
        };
        if EXACT && count > self.count {
            progress.position.accept(spans[count - 1], text, utf8);
        }
        (progress.next, progress.open_until) = (start, open_until);
        machine.serve(run, read + wasted);
        machine.marks = marks;
        let found = ATTEMPT_CYCLES * (count - std::mem::replace(&mut self.count, count));
        self.work += vain + found;
        self.useful += found + reading(read);
        handover
    }
}

/// Puts the matches from `next` on in `room` and counts them, for as long as each candidate that is
/// marked already is `offset` bytes into a fixed form.
#[inline(never)]
fn take_fixed(
    (plan, window): (&Plan, &Window),
    text: &[u8],
    (mut next, offset): (usize, usize),
    room: &mut [Span],
) -> usize {
    let Some(candidates) = window.marked_from(next + offset) else { return 0 };
    let mut count = 0;
    for (span, candidate) in room.iter_mut().zip(candidates) {
        let start = candidate - offset;
        let Some(length) = plan.fixed.length_at(text, start).filter(|_| start >= next) else {
            break;
        };
        tally::read(start - next);
        next = start + length;
        (*span, count) = (Span { start, end: next }, count + 1);
    }
    count
}
