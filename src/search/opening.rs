//! The opening of a search for one match, which settles most of them before any state is set up.
//!
//! On a line the call is the work. So the first few starts that the plan leaves open are tried
//! here, on the minimal table, and only what that leaves is [dispatched](super::dispatch).

use super::choices::ATTEMPT_CYCLES;
use super::machine::BYTE_CYCLES;
use super::monitor::{Monitor, Report};
use super::plan::{Plan, Strategy};
use super::progress::boundary;
use super::searcher::Searcher;
use crate::dfa::Stops;
use crate::scan::{Goal, Input, Slot, Span, Walk};
use crate::tally;

/// The attempts that are made with no count kept of what they read.
const ATTEMPTS: usize = 4;

/// After an attempt that fails this far from its start, the next would likely read the same text.
const LONG_FAILURE: usize = 16;

/// What an opening has found out.
#[derive(Clone, Copy, Debug)]
pub enum Opening {
    /// There is no match.
    None,
    /// This is the first.
    Match(Span),
    /// No match starts before here.
    From(usize),
}

impl Searcher {
    /// Opens the search of `input`. Unless it `attempts`, it only finds the first open start.
    #[inline(always)]
    pub(super) fn open(&self, input: &Input<'_>, attempts: bool) -> Opening {
        let Input { text, start, end, anchored, .. } = *input;
        if anchored || self.facts.at_start {
            let is_whole = boundary(text, start, self.syntax().utf8) == start;
            return match (attempts && is_whole).then(|| self.attempt(input, start)).flatten() {
                Some(walk) => walk
                    .last_match
                    .get()
                    .map_or(Opening::None, |end| Opening::Match(Span { start, end })),
                None => Opening::From(start),
            };
        }
        // Where matches are dense, a search for one reads no more than a line's worth.
        let mut is_short = Monitor::is_short(end - start);
        let mut plan = self.monitor.plan(is_short);
        if !is_short && plan.is_some_and(|(_, plan)| plan.is_dense) {
            (is_short, plan) = (true, self.monitor.plan(true));
        }
        let Some((id, plan)) = plan.filter(|_| end == text.len()) else {
            return Opening::From(start);
        };
        let mut work = 0;
        let opening = self.follow(plan, input, attempts, &mut work);
        let at = match opening {
            Opening::None => end,
            Opening::Match(Span { start: at, .. }) | Opening::From(at) => at.min(end),
        };
        let cycles = plan.cycles(id, at - start, (work, 0));
        if let Some(weight) = Monitor::tick(cycles) {
            self.review(
                plan,
                Report { text, is_short, at, bytes: at - start, cycles, ahead: 0 },
                weight,
            );
        }
        opening
    }

    /// Tries the first starts that `plan` leaves open, and adds the cycles of any failures to `work`.
    #[inline(always)]
    fn follow(&self, plan: &Plan, input: &Input<'_>, attempts: bool, work: &mut usize) -> Opening {
        let (text, mut start, mut open_until) = (input.text, input.start, 0);
        if !matches!(plan.strategy, Strategy::Verify | Strategy::Sweep) {
            return Opening::From(start);
        }
        for _ in 0..ATTEMPTS {
            if let Some(skip) = plan.skip.as_ref().filter(|_| start >= open_until) {
                let from = skip.earliest_candidate(start);
                let candidate = skip.prefilter.first(text, from);
                tally::read(candidate.unwrap_or(text.len()).saturating_sub(from));
                (start, open_until) = match candidate.map(|at| skip.starts(text, start, at)) {
                    Some(starts) => (starts.start, starts.end),
                    None if plan.firsts.is_some() => return Opening::None,
                    None => (text.len(), usize::MAX),
                };
            }
            start = boundary(text, start, self.syntax().utf8);
            if start > text.len() {
                return Opening::None;
            } else if !attempts {
                break;
            } else if let Some(length) = plan.fixed.length_at(text, start) {
                return Opening::Match(Span { start, end: start + length });
            }
            let Some(walk) = self.attempt(input, start) else { break };
            if let Some(end) = walk.last_match.get() {
                return Opening::Match(Span { start, end });
            }
            *work += ATTEMPT_CYCLES + BYTE_CYCLES * (walk.at - start);
            start += 1;
            if walk.at >= start + LONG_FAILURE || start > text.len() {
                break;
            }
        }
        Opening::From(start)
    }

    /// Runs the anchored table from `start`, if the minimal one has been built.
    #[inline(always)]
    fn attempt(&self, &Input { text, end, goal, .. }: &Input<'_>, start: usize) -> Option<Walk> {
        let program = self.built_program()?;
        let (table, decoder) = (program.minimal(self.anchored_role())?, program.decoder());
        let row = table.start(decoder.behind(text, start)).row();
        let mut walk = Walk { row, at: start, last_match: Slot::NONE };
        walk.forward(
            table,
            decoder,
            (text, end),
            if goal == Goal::Any { Stops::MATCH } else { Stops::DEAD },
        );
        tally::read(walk.at - start);
        Some(walk)
    }

    #[cold]
    pub(super) fn review(&self, plan: &Plan, report: Report<'_>, weight: usize) {
        if !plan.is_final {
            self.monitor.review(self.planner(), report, weight);
        }
    }
}
