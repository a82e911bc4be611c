//! The fast gear: the anchored table, run from each start that the plan leaves open.

use std::ops::{ControlFlow, Range};

use super::{Batch, Cursor, TRY_COST};
use crate::alphabet::Decoder;
use crate::dfa::GaveUp;
use crate::prefilter::Candidates;
use crate::scan::{Machine, Scanned, Slot, Span};
use crate::search::plan::{Plan, Tries};

/// What a match costs the unanchored table beyond a try: a second walk, and a call for each.
const MATCH_SAVING: usize = 2 * TRY_COST;

/// The successor of a prefilter that keeps missing is chosen for this much text on either side.
const LOCAL_SAMPLE: usize = 1 << 15;

impl<'s> Cursor<'s, '_> {
    /// The next positions at which a match may start.
    pub fn open_starts(&mut self, tries: &Tries) -> Option<Range<usize>> {
        self.next_start(tries).map(|start| start..self.open_until)
    }

    /// Moves on to the next position at which a match may start, if there is one.
    #[inline(always)]
    pub(super) fn next_start(&mut self, tries: &Tries) -> Option<usize> {
        while self.at >= self.open_until {
            let min = tries.offsets.min();
            let Some(candidate) =
                self.candidates.next(&tries.prefilter, self.text, self.at.saturating_add(min))
            else {
                // Filters mark no position at the end of the text, where a match may yet be empty.
                if tries.firsts.is_some() || self.at > self.text.len() {
                    self.finish();
                    return None;
                }
                (self.at, self.open_until) = (self.text.len(), self.text.len() + 1);
                break;
            };
            self.at = tries.offsets.earliest(self.text, self.at, candidate);
            self.open_until = candidate - min + 1;
        }
        Some(self.at)
    }

    /// Tries at the starts that the prefilter leaves open, until the batch is full or the gear changes.
    #[inline(never)]
    pub(super) fn try_hits(
        &mut self,
        tries: &'s Tries,
        machine: &mut Machine<'_>,
        batch: &mut Batch<'_>,
        any: bool,
    ) -> Result<(), GaveUp> {
        let decoder = self.searcher.program().decoder();
        while batch.has_room()
            && let Some(start) = self.next_start(tries)
        {
            if let Some(length) = tries.strings.length_at(self.text, start) {
                self.report(Span { start, end: start + length }, batch);
                continue;
            }
            let count = batch.count;
            if tries.firsts.is_some_and(|firsts| !firsts.contains(self.text[start])) {
                self.at += 1;
            } else if self.try_here(decoder, machine, batch, any)?.is_break() {
                break;
            }
            // Only the last start of a candidate counts, as the others were expected to fail.
            if batch.count == count && self.at >= self.open_until {
                self.excused = self.excused.max(start).saturating_add(tries.arrears.per_miss);
                if self.excused - start > tries.arrears.limit() {
                    self.revise(tries);
                    break;
                }
            }
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn try_everywhere(
        &mut self,
        machine: &mut Machine<'_>,
        batch: &mut Batch<'_>,
        any: bool,
    ) -> Result<(), GaveUp> {
        let decoder = self.searcher.program().decoder();
        while self.at <= self.text.len() {
            if matches!(self.plan, Plan::Sweep) && !any && !decoder.splits(self.text, self.at) {
                let (count, next) =
                    machine.sweep(decoder, self.text, self.at, &mut batch.spans[batch.count..]);
                (batch.count, self.at) = (batch.count + count, next);
                self.failures.reduce(count * MATCH_SAVING);
            }
            if !batch.has_room() || self.try_here(decoder, machine, batch, any)?.is_break() {
                break;
            }
        }
        Ok(())
    }

    /// Whether it is worth calling [`Self::try_groups`] for each match.
    #[inline(always)]
    pub fn knows_starts(&self) -> bool {
        self.plan.tries_early() && !self.searcher.gate.admits_empty()
    }

    /// Finds the next match with the pass that finds its groups, if it is at the first start tried.
    #[inline]
    pub fn try_groups(&mut self, slots: &mut [Slot]) -> bool {
        let rests_until = self.groups_failed_at.max(self.simulate_until).max(self.unanchored_until);
        if self.at < rests_until || self.at > self.text.len() {
            return false;
        }
        if let Plan::Tries(tries) = self.plan {
            self.next_start(tries);
        }
        let rest = Span { start: self.at, end: self.text.len() };
        if rest.start >= rest.end {
            return false;
        }
        let scanned = self.searcher.program().scan_groups(self.text, rest, slots);
        let Ok(Scanned { last_match: Some(end), at: read }) = scanned else {
            self.groups_failed_at = scanned.map_or(usize::MAX, |scanned| scanned.at);
            return false;
        };
        slots[..2].copy_from_slice(&[Slot::new(rest.start), Slot::new(end)]);
        self.at = end;
        let _ = self.charge_overshoot(end, read);
        true
    }

    /// Runs the anchored table from here. Breaks if a debt calls for another gear.
    #[inline(always)]
    fn try_here(
        &mut self,
        decoder: &Decoder,
        machine: &mut Machine<'_>,
        batch: &mut Batch<'_>,
        any: bool,
    ) -> Result<ControlFlow<()>, GaveUp> {
        let (text, start) = (self.text, self.at);
        let walk = machine.attempt(decoder, text, start, any)?;
        if let Some(end) = walk.last_match {
            self.report(Span { start, end }, batch);
            self.failures.reduce(MATCH_SAVING);
            return Ok(self.charge_overshoot(end, walk.at));
        }
        self.at = self.searcher.boundary(text, start + 1);
        if self.failures.add(walk.at - start + TRY_COST, start) {
            // Twice as far as it must, so that the gear does not change at every other try.
            self.unanchored_until = self.failures.paid_at().saturating_mul(2) - start;
            return Ok(ControlFlow::Break(()));
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Gives up a prefilter that misses more often than was expected, for one that suits this text.
    #[cold]
    fn revise(&mut self, tries: &'s Tries) {
        let sample = &self.text[self.at.saturating_sub(LOCAL_SAMPLE)..];
        let sample = &sample[..sample.len().min(2 * LOCAL_SAMPLE)];
        let revised = || self.searcher.subject().best_plan(sample, false, tries.revision + 1);
        self.plan = tries.successor.get_or_init(revised);
        tries.arrears.rest();
        (self.candidates, self.open_until, self.excused) = (Candidates::new(), 0, 0);
    }
}
