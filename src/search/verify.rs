//! Anchored verification, the loop in which most searches spend their time: the prefilter gives a
//! start, and the anchored table is run from it.
//!
//! The loop holds one table, and deals with the usual attempts by itself. It hands any other over.

use std::ops::Range;

use super::assertions::NEARBY;
use super::choices::ATTEMPT_CYCLES;
use super::dispatch::{OPEN_CYCLES, Search};
use super::machine::{BYTE_CYCLES, Run};
use super::monitor::QUANTUM;
use super::progress::SHORT_WASTE;
use crate::scan::{Input, Span, Walk};

/// An attempt that has come to a pending move, or has read much in vain.
#[derive(Clone, Copy, Debug)]
pub struct Handover {
    pub start: usize,
    /// `None` if even its first state is pending.
    pub walk: Option<Walk>,
    pub is_pending: bool,
}

impl<'a> Search<'a> {
    /// Makes attempts on the table of `run` until there is no room for matches, there are no more
    /// starts, the monitor should have its turn, or one must be handed over.
    #[inline(never)]
    pub(super) fn attempt_many(&mut self, run: &Run<'a>) -> Option<Handover> {
        let (skip, shown) = self.skip();
        let Self { searcher, input, progress, plan, machine, spans, .. } = self;
        let (Input { text, end, goal, .. }, utf8) = (*input, searcher.syntax().utf8);
        let machine = machine.as_mut().expect("the run is on it");
        let (program, marks) = (machine.program, std::mem::take(&mut machine.marks));
        let (table, decoder) = (machine.table(run), program.decoder());
        let max_overshoot = searcher.waste_rate();
        let (mut start, mut open_until, mut count) =
            (progress.next, progress.open_until, self.count);
        // The bytes that the table has read, and the cycles of what has failed.
        let (mut read, mut vain) = (0, 0);
        let handover = loop {
            if let Some(skip) = skip.filter(|_| start >= open_until) {
                let window = &mut progress.window;
                let starts = skip.starts(
                    shown,
                    start,
                    #[inline(always)]
                    |prefilter, at| window.next(prefilter, shown, at),
                );
                Range { start, end: open_until } = starts.unwrap_or(plan.last_starts(shown, start));
            }
            if start > end || vain >= QUANTUM {
                break None;
            }
            let last = if let Some(length) = plan.fixed.length_at(&text[..end], start) {
                start + length
            } else if plan.rules_out(text, start) {
                (start, vain) = (
                    start + 1,
                    vain + if start + 1 < open_until { OPEN_CYCLES } else { ATTEMPT_CYCLES },
                );
                continue;
            } else {
                let first = table.start(decoder.behind(text, start));
                if first.is_pending() {
                    break Some(Handover { start, walk: None, is_pending: true });
                }
                let mut walk = Walk::new(first, start);
                let step = walk.forward(table, decoder, (text, end), goal.stops());
                let is_pending = step.entry.is_pending() && {
                    let (mut asking, near) = (Walk { ..walk }, (&marks, NEARBY));
                    let is_done = program.ask_nearby(
                        (table, &mut asking, step),
                        (text, end),
                        goal.stops(),
                        near,
                    );
                    walk = Walk { ..asking };
                    !is_done
                };
                read += walk.at - start;
                match walk.last_match.get() {
                    Some(last) if !is_pending && walk.at - last <= max_overshoot => last,
                    None if !is_pending
                        && (start >= progress.failed_until || walk.at <= start + SHORT_WASTE) =>
                    {
                        progress.overlaps(start, walk.at);
                        vain += ATTEMPT_CYCLES + BYTE_CYCLES * (walk.at - start);
                        start = plan.after_failure(decoder, &text[..walk.at], start);
                        continue;
                    }
                    _ => break Some(Handover { start, walk: Some(walk), is_pending }),
                }
            };
            spans[count] = Span { start, end: last };
            count += usize::from(progress.position.accept(spans[count], text, utf8));
            start = progress.position.at;
            if count == spans.len() {
                break None;
            }
        };
        (progress.next, progress.open_until) = (start, open_until);
        machine.serve(run, read);
        machine.marks = marks;
        let found = ATTEMPT_CYCLES * (count - std::mem::replace(&mut self.count, count));
        let handed = handover.and_then(|last| Some(last.walk?.at - last.start)).unwrap_or(0);
        self.work += vain + found;
        self.useful += found + BYTE_CYCLES * (read - handed);
        handover
    }
}
