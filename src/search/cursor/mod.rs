//! One pass over one text: follows the plan, and changes gear when that stops paying.
//!
//! The fast gear runs the anchored table from each place where a match may start. That can read
//! the same text again and again, so failed tries run up a [`Debt`], and while that is being paid
//! the unanchored table takes over. Reading far past the end of a match runs up another, which
//! NFA simulation pays, as it also stands in for a table that thrashes.

mod debt;
mod direct;
mod safe;
mod tries;

use std::ops::ControlFlow;

use super::Searcher;
use super::plan::Plan;
use super::program::Role;
use crate::dfa::GaveUp;
use crate::prefilter::{Candidates, Kind, Prefilter};
use crate::scan::{Doomed, Span};
use crate::syntax::Unit;
use debt::Debt;

/// What starting and ending a failed try costs, in bytes read.
const TRY_COST: usize = 10;

/// Failed tries may cost this many times what the unanchored table would, as that can be far
/// larger.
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
    candidates: Candidates,
    /// The last candidate leaves the starts before here open.
    open_until: usize,
    /// The position by which the prefilter's misses so far would have been expected.
    excused: usize,
    /// How far the last failed [`Self::try_groups`] read. None starts before here, so that they do
    /// not read the same text again and again.
    groups_failed_at: usize,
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
        let (plan, arrears) = plan.for_text(text.len().saturating_sub(at));
        Self {
            searcher,
            plan,
            text,
            at: searcher.boundary(text, at),
            last_end: None,
            candidates: Candidates::new(),
            open_until: 0,
            excused: at + arrears,
            groups_failed_at: 0,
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
            self.candidates.rewind();
        } else {
            (self.at, self.last_end) = (self.at.max(at), None);
        }
    }

    /// Finds the next matches, as many as fit in `spans` unless the text ends, and counts them.
    /// If `any`, the one match wanted need not be the right one.
    #[inline]
    pub fn fill(&mut self, spans: &mut [Span], any: bool) -> usize {
        // The earliest end may be that of an empty match inside a character, which does not count.
        let Searcher { syntax, unit, gate, .. } = self.searcher;
        let any = any && !(syntax.utf8 && *unit == Unit::Byte && gate.admits_empty());
        let mut batch = Batch { spans, count: 0 };
        while batch.has_room() && self.at <= self.text.len() {
            if self.advance(&mut batch, any).is_err() {
                self.simulate_until = self.at.saturating_add(self.penalty);
                self.penalty = self.penalty.saturating_mul(2);
            }
        }
        if let Plan::Tries(tries) = self.plan {
            tries.arrears.carry(self.excused.saturating_sub(self.at));
        }
        batch.count
    }

    /// Makes some progress in the gear that is due.
    #[inline(always)]
    fn advance(&mut self, batch: &mut Batch<'_>, any: bool) -> Result<(), GaveUp> {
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
            Plan::Runs(prefilter @ Prefilter { kind: Kind::Runs(runs), .. }) => {
                self.read_runs(prefilter, runs, batch);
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

    /// Reports the one match that there can be.
    fn conclude(&mut self, found: Option<Span>, batch: &mut Batch<'_>) {
        if let Some(span) = found {
            self.report(span, batch);
        }
        self.finish();
    }
}
