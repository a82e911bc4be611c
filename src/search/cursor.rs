//! One pass over one text: follows the plan, and changes gear when that stops paying.
//!
//! The fast gear runs the anchored table from each place where a match may start. That can read
//! the same text again and again, so failed tries run up a [`Debt`], and while that is being paid
//! the unanchored table takes over. Reading far past the end of a match runs up another, which
//! NFA simulation pays, as it also stands in for a table that thrashes.

use super::Searcher;
use super::debt::Debt;
use super::plan::Plan;
use super::program::{Program, Role};
use crate::dfa::Thrashing;
use crate::scan::{Doomed, Goal, Machine, Span};

/// What starting and ending a failed try costs, in bytes read.
const TRY_COST: usize = 3;

/// Failed tries may cost this many times what the unanchored table would: it is slower for each
/// match, and can be far larger.
const TRY_RATE: u64 = 2;

/// A step of NFA simulation costs about this many steps of a table.
const SIMULATION_RATE: u64 = 16;

/// The bytes for which simulation stands in when a table first thrashes. Each time that it does
/// so again they double.
const FIRST_PENALTY: usize = 1 << 18;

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
            failures: Debt::new(TRY_RATE),
            overshoot: Debt::new(SIMULATION_RATE),
            unanchored_until: 0,
            simulate_until: 0,
            penalty: FIRST_PENALTY,
            doomed: Doomed::default(),
        }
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
        if rewind || self.last_end == Some(at) {
            (self.at, self.last_end) = (at, None);
        } else {
            self.at = self.at.max(at);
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

    /// Makes some progress in the gear that is due.
    #[inline(always)]
    fn advance(&mut self, batch: &mut Batch<'_>, any: bool) -> Result<(), Thrashing> {
        let program = self.searcher.program();
        match self.plan {
            Plan::AtStart if self.at > 0 => self.finish(),
            _ if self.at < self.simulate_until => self.simulate(program, batch, any),
            Plan::AtStart => self.try_at_start(program, batch, any)?,
            Plan::AtEnd => self.try_at_end(program, batch, any)?,
            Plan::Unanchored => self.scan_unanchored(program, batch, any, usize::MAX)?,
            _ if self.at < self.unanchored_until => {
                if self.scan_unanchored(program, batch, any, self.unanchored_until).is_err() {
                    // Often only the unanchored table blows up. Tries now compete with simulation.
                    if self.penalty > FIRST_PENALTY {
                        return Err(Thrashing);
                    }
                    (self.failures, self.unanchored_until) = (Debt::new(SIMULATION_RATE), 0);
                    self.penalty *= 2;
                }
            }
            Plan::Everywhere => {
                program.run(Role::Anchored, |machine| self.tries(program, machine, batch, any))?;
            }
        }
        Ok(())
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
    fn overshot(&mut self, end: usize, read: usize) -> bool {
        let too_far = read > end && self.overshoot.add(read - end, end);
        if too_far {
            self.simulate_until = self.overshoot.paid_at();
        }
        too_far
    }

    fn tries(
        &mut self,
        program: &Program,
        machine: &mut Machine<'_>,
        batch: &mut Batch<'_>,
        any: bool,
    ) -> Result<(), Thrashing> {
        let (decoder, text) = (program.decoder(), self.text);
        while batch.has_room() && self.at <= text.len() {
            let start = self.at;
            let walk =
                machine.forward(decoder, text, start, |step| any && step.entry.is_match())?;
            if let Some(end) = walk.last_match {
                self.report(Span { start, end }, batch);
                if self.overshot(end, walk.at) {
                    break;
                }
            } else {
                self.at = self.searcher.boundary(text, start + 1);
                if self.failures.add(walk.at - start + TRY_COST, start) {
                    self.unanchored_until = self.failures.paid_at().saturating_mul(2) - start;
                    break;
                }
            }
        }
        Ok(())
    }

    fn try_at_start(
        &mut self,
        program: &Program,
        batch: &mut Batch<'_>,
        any: bool,
    ) -> Result<(), Thrashing> {
        if let Some(end) = program.end_of_match(self.text, 0, any)?.last_match {
            self.report(Span { start: 0, end }, batch);
        }
        self.finish();
        Ok(())
    }

    fn try_at_end(
        &mut self,
        program: &Program,
        batch: &mut Batch<'_>,
        any: bool,
    ) -> Result<(), Thrashing> {
        let end = self.text.len();
        if let Some(start) = program.start_of_match(self.text, self.at, end, any)? {
            self.report(Span { start, end }, batch);
        }
        self.finish();
        Ok(())
    }

    /// Finds the next match, unless the table is idle at `until` or later.
    fn scan_unanchored(
        &mut self,
        program: &Program,
        batch: &mut Batch<'_>,
        any: bool,
        until: usize,
    ) -> Result<(), Thrashing> {
        let (text, from) = (self.text, self.at);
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
        self.overshot(end, walk.at);
        Ok(())
    }

    #[cold]
    fn simulate(&mut self, program: &Program, batch: &mut Batch<'_>, any: bool) {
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
