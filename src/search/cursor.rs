//! One pass over one text: follows the plan, and changes gear when that stops paying.
//!
//! The fast gear runs the anchored table from each place where a match may start. That can read
//! the same text again and again, so failed tries run up a [`Debt`], and while that is being paid
//! the unanchored table takes over. Reading far past the end of a match runs up another, which
//! NFA simulation pays, as it also stands in for a table that thrashes.

use std::ops::ControlFlow;

use memchr::memmem::Finder;

use super::Searcher;
use super::debt::Debt;
use super::plan::{Plan, Tries};
use super::program::Role;
use crate::alphabet::Decoder;
use crate::dfa::Thrashing;
use crate::filter::{BLOCK, Filter, Hits, Kind, Runs};
use crate::scan::{Doomed, Goal, Machine, Scanned, Slot, Span};

/// What starting and ending a failed try costs, in bytes read.
const TRY_COST: usize = 10;

/// Failed tries may cost this many times what the unanchored table would: it is slower for each
/// match, and can be far larger.
const TRY_RATE: u64 = 2;

/// A step of NFA simulation costs about this many steps of a table.
const SIMULATION_RATE: u64 = 16;

/// The bytes for which simulation stands in when a table first thrashes. Each time that it does
/// so again they double.
const FIRST_PENALTY: usize = 1 << 18;

/// A filter is given up after this many more misses than it was expected to make, which cost
/// about as much as choosing another.
const MAX_EXCESS_MISSES: usize = 512;

/// The next is chosen for this much text on either side.
const LOCAL_SAMPLE: usize = 1 << 15;

/// The state of a search for successive matches.
#[derive(Clone, Debug)]
pub struct Cursor<'s, 't> {
    searcher: &'s Searcher,
    plan: &'s Plan,
    text: &'t [u8],
    /// No further match starts before here. It is past the end of the text once there are none.
    at: usize,
    /// Where the last match ended, as an empty match there is skipped.
    last_end: Option<usize>,
    hits: Hits,
    /// The last hit leaves the starts before here open.
    open_until: usize,
    /// The position by which the filter's misses so far would have been expected.
    excused: usize,
    failures: Debt,
    overshoot: Debt,
    /// The unanchored table runs until here.
    unanchored_until: usize,
    /// NFA simulation runs until here.
    simulate_until: usize,
    penalty: usize,
    doomed: Doomed,
}

/// Room for the matches of one call.
struct Batch<'a> {
    spans: &'a mut [Span],
    count: usize,
}

impl Batch<'_> {
    #[inline(always)]
    fn has_room(&self) -> bool {
        self.count < self.spans.len()
    }
}

impl<'s, 't> Cursor<'s, 't> {
    /// A search of `text` from `at`.
    #[inline(always)]
    pub fn new(searcher: &'s Searcher, plan: &'s Plan, text: &'t [u8], at: usize) -> Self {
        Self {
            searcher,
            plan,
            text,
            at: searcher.boundary(text, at),
            last_end: None,
            hits: Hits::new(),
            open_until: 0,
            excused: 0,
            failures: Debt::new(TRY_RATE),
            overshoot: Debt::new(SIMULATION_RATE),
            unanchored_until: 0,
            simulate_until: 0,
            penalty: FIRST_PENALTY,
            doomed: Doomed::default(),
        }
    }

    /// Notes that a match has ended where it stands.
    #[inline(always)]
    pub fn follow_match(&mut self) {
        self.last_end = Some(self.at);
    }

    /// What it searches with, and in.
    #[inline(always)]
    pub fn subject(&self) -> (&'s Searcher, &'t [u8]) {
        (self.searcher, self.text)
    }

    /// Goes on as if a search had started at `at`. No match found so far may end after that,
    /// unless `rewind` is set.
    #[inline]
    pub fn seek(&mut self, at: usize, rewind: bool) {
        let at = self.searcher.boundary(self.text, at);
        if rewind || (self.last_end == Some(at) && self.at > at) {
            (self.at, self.last_end, self.open_until) = (at, None, 0);
            self.hits.rewind();
        } else {
            (self.at, self.last_end) = (self.at.max(at), None);
        }
    }

    /// Finds the next matches, as many as fit in `spans` unless the text ends, and counts them.
    /// If `any`, the one match wanted need not be the right one.
    #[inline]
    pub fn fill(&mut self, spans: &mut [Span], any: bool) -> usize {
        let mut batch = Batch { spans, count: 0 };
        while batch.has_room() && self.at <= self.text.len() {
            if self.advance(&mut batch, any).is_err() {
                self.simulate_until = self.at.saturating_add(self.penalty);
                self.penalty = self.penalty.saturating_mul(2);
            }
        }
        batch.count
    }

    /// Whether it is worth calling [`Self::try_groups`] for each match.
    #[inline(always)]
    pub fn knows_starts(&self) -> bool {
        self.plan.tries_early() && !self.searcher.gate.admits_empty()
    }

    /// Finds the next match with the pass that finds its groups, if it is at the first start tried.
    #[inline]
    pub fn try_groups(&mut self, slots: &mut [Slot]) -> bool {
        if self.at < self.simulate_until.max(self.unanchored_until) || self.at > self.text.len() {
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
        let Ok(Scanned { last_match: Some(end), at: read }) = scanned else { return false };
        slots[..2].copy_from_slice(&[Slot::new(rest.start), Slot::new(end)]);
        self.at = end;
        let _ = self.charge_overshoot(end, read);
        true
    }

    /// Makes some progress in the gear that is due.
    #[inline(always)]
    fn advance(&mut self, batch: &mut Batch<'_>, any: bool) -> Result<(), Thrashing> {
        let (searcher, text) = (self.searcher, self.text);
        // With no start left, the automata need not even be built.
        if let Plan::Tries(tries) = self.plan
            && self.doomed.is_empty()
            && self.next_start(tries).is_none()
        {
            return Ok(());
        }
        match self.plan {
            Plan::Literal(finder) => self.find_literals(finder, batch),
            Plan::Runs(filter @ Filter { kind: Kind::Runs(runs), .. }) => {
                self.read_runs(filter, runs, batch);
            }
            Plan::AtStart if self.at > 0 => self.finish(),
            _ if self.at < self.simulate_until => self.simulate(batch, any),
            Plan::AtStart => self.conclude(searcher.program().match_at(text, 0, any)?, batch),
            Plan::AtEnd => {
                self.conclude(searcher.program().match_at_end(text, self.at, any)?, batch)
            }
            Plan::Unanchored | Plan::Runs(_) => self.scan_unanchored(batch, any, usize::MAX)?,
            _ if self.at < self.unanchored_until => self.pay_for_failures(batch, any)?,
            Plan::Tries(tries) => {
                self.doomed.clear();
                searcher
                    .program()
                    .run(Role::Anchored, |table| self.try_hits(tries, table, batch, any))?;
            }
            Plan::Everywhere | Plan::Sweep => {
                searcher
                    .program()
                    .run(Role::Anchored, |table| self.try_everywhere(table, batch, any))?;
            }
        }
        Ok(())
    }

    fn pay_for_failures(&mut self, batch: &mut Batch<'_>, any: bool) -> Result<(), Thrashing> {
        let scanned = self.scan_unanchored(batch, any, self.unanchored_until);
        if scanned.is_err() && self.penalty == FIRST_PENALTY {
            // Often only the unanchored table blows up. Tries now compete with simulation.
            (self.failures, self.unanchored_until) = (Debt::new(SIMULATION_RATE), 0);
            self.penalty *= 2;
            return Ok(());
        }
        scanned
    }

    fn finish(&mut self) {
        self.at = self.text.len() + 1;
    }

    /// Moves past a match, and adds it to the batch unless it is an empty one that is skipped.
    #[inline(always)]
    fn report(&mut self, span: Span, batch: &mut Batch<'_>) {
        self.at = span.end;
        if span.start == span.end {
            self.at = self.searcher.boundary(self.text, span.end + 1);
            let splits = self.searcher.boundary(self.text, span.end) != span.end;
            if splits || self.last_end == Some(span.end) {
                return;
            }
        }
        self.last_end = Some(span.end);
        batch.spans[batch.count] = span;
        batch.count += 1;
    }

    /// Charges for having read up to `read` to find a match that ends at `end`.
    #[inline(always)]
    fn charge_overshoot(&mut self, end: usize, read: usize) -> ControlFlow<()> {
        if read > end + TRY_COST && self.overshoot.add(read - end, end) {
            self.simulate_until = self.overshoot.paid_at();
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }

    /// Moves on to the next position at which a match may start, if there is one.
    #[inline(always)]
    fn next_start(&mut self, tries: &Tries) -> Option<usize> {
        while self.at >= self.open_until {
            let min = tries.reach.min();
            let Some(hit) = self.hits.next(&tries.filter, self.text, self.at.saturating_add(min))
            else {
                // Filters mark no position at the end of the text, where a match may yet be empty.
                if tries.firsts.is_some() || self.at > self.text.len() {
                    self.finish();
                    return None;
                }
                (self.at, self.open_until) = (self.text.len(), self.text.len() + 1);
                break;
            };
            self.at = tries.reach.earliest(self.text, self.at, hit);
            self.open_until = hit - min + 1;
        }
        Some(self.at)
    }

    /// Tries at the starts that the filter leaves open, until the batch is full or the gear changes.
    #[inline(never)]
    fn try_hits(
        &mut self,
        tries: &'s Tries,
        machine: &mut Machine<'_>,
        batch: &mut Batch<'_>,
        any: bool,
    ) -> Result<(), Thrashing> {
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
            // Only the last start of a hit counts, as the others were expected to fail.
            if batch.count == count && self.at >= self.open_until {
                self.excused = self.excused.max(start).saturating_add(tries.bytes_per_miss);
                if self.excused - start > MAX_EXCESS_MISSES * tries.bytes_per_miss {
                    self.revise(tries);
                    break;
                }
            }
        }
        Ok(())
    }

    /// Gives up a filter that misses more often than was expected, for one that suits this text.
    #[cold]
    fn revise(&mut self, tries: &'s Tries) {
        let sample = &self.text[self.at.saturating_sub(LOCAL_SAMPLE)..];
        let sample = &sample[..sample.len().min(2 * LOCAL_SAMPLE)];
        let revised = || self.searcher.subject().best_plan(sample, false, tries.revision + 1);
        self.plan = tries.successor.get_or_init(revised);
        (self.hits, self.open_until, self.excused) = (Hits::new(), 0, 0);
    }

    #[inline(never)]
    fn try_everywhere(
        &mut self,
        machine: &mut Machine<'_>,
        batch: &mut Batch<'_>,
        any: bool,
    ) -> Result<(), Thrashing> {
        let decoder = self.searcher.program().decoder();
        while self.at <= self.text.len() {
            if matches!(self.plan, Plan::Sweep) && !any && !decoder.splits(self.text, self.at) {
                let (count, next) =
                    machine.sweep(decoder, self.text, self.at, &mut batch.spans[batch.count..]);
                (batch.count, self.at) = (batch.count + count, next);
            }
            if !batch.has_room() || self.try_here(decoder, machine, batch, any)?.is_break() {
                break;
            }
        }
        Ok(())
    }

    /// Runs the anchored table from here. Breaks if a debt calls for another gear.
    #[inline(always)]
    fn try_here(
        &mut self,
        decoder: &Decoder,
        machine: &mut Machine<'_>,
        batch: &mut Batch<'_>,
        any: bool,
    ) -> Result<ControlFlow<()>, Thrashing> {
        let (text, start) = (self.text, self.at);
        let walk = machine.attempt(decoder, text, start, any)?;
        if let Some(end) = walk.last_match {
            self.report(Span { start, end }, batch);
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

    /// Pairs the edges of runs, until the batch is full.
    #[inline(never)]
    fn read_runs(&mut self, filter: &Filter, runs: &Runs, batch: &mut Batch<'_>) {
        let (text, mut at) = (self.text, self.at);
        if let Some(start) = runs.resume(text, at) {
            let end = self.hits.next(filter, text, at).unwrap_or(text.len());
            if start < end {
                self.report(Span { start, end }, batch);
            }
            at = end + 1;
        }
        let (mut count, mut open) = (batch.count, None);
        while count < batch.spans.len() {
            let Some((base, mut edges)) = self.hits.next_word(filter, text, at) else {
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

    fn find_literals(&mut self, finder: &Finder<'_>, batch: &mut Batch<'_>) {
        while batch.has_room() {
            let Some(offset) = finder.find(&self.text[self.at..]) else { return self.finish() };
            let start = self.at + offset;
            self.report(Span { start, end: start + finder.needle().len() }, batch);
        }
    }

    /// Reports the one match that there can be.
    fn conclude(&mut self, found: Option<Span>, batch: &mut Batch<'_>) {
        if let Some(span) = found {
            self.report(span, batch);
        }
        self.finish();
    }

    /// Finds the next match, unless the table is idle at `until` or later.
    #[inline(never)]
    fn scan_unanchored(
        &mut self,
        batch: &mut Batch<'_>,
        any: bool,
        until: usize,
    ) -> Result<(), Thrashing> {
        let (program, text, from) = (self.searcher.program(), self.text, self.at);
        if program.decoder().splits(text, from) {
            self.simulate(batch, any);
            return Ok(());
        }
        let mut walk = program.run(Role::Unanchored, |machine| {
            machine.forward(program.decoder(), text, from, |step| {
                (any && step.entry.is_match()) || (step.at >= until && step.entry.is_idle())
            })
        })?;
        let Some(mut end) = walk.last_match else {
            self.at = self.searcher.boundary(text, walk.at + 1);
            if walk.at < until {
                self.finish();
            }
            return Ok(());
        };
        let mut start = end;
        if !any {
            start = program.start_of_match(text, from, end, false)?.unwrap_or(end);
            if program.goal() == Goal::Longest {
                let longest = program.end_of_match(text, start, false)?;
                (end, walk.at) = (longest.last_match.unwrap_or(end), walk.at.max(longest.at));
            }
        }
        self.report(Span { start, end }, batch);
        let _ = self.charge_overshoot(end, walk.at);
        Ok(())
    }

    #[cold]
    fn simulate(&mut self, batch: &mut Batch<'_>, any: bool) {
        let program = self.searcher.program();
        let goal = if any { Goal::Earliest } else { program.goal() };
        let (automaton, stretch) = ((program.nfa(), program.decoder()), (self.at, self.at + 1));
        let outcome =
            program.simulation().find(automaton, self.text, stretch, goal, &mut self.doomed);
        match outcome.found {
            Some((span, _)) => self.report(span, batch),
            None => self.at = self.searcher.boundary(self.text, outcome.at),
        }
    }
}
