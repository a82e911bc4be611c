//! The opening of a search for one match, which settles most of them before any state is set up.
//!
//! On a line the call is the work. So the first few starts that the plan leaves open are tried
//! here, on whole tables, and only what that leaves is [dispatched](super::dispatch).

use super::assertions::NEARBY;
use super::choices::ATTEMPT_CYCLES;
use super::dispatch::OPEN_CYCLES;
use super::groups::Attempted;
use super::machine::{BYTE_CYCLES, Machine};
use super::monitor::{Monitor, Report};
use super::plan::{Plan, PlanId, Strategy};
use super::program::{Program, Role};
use super::progress::Marks;
use super::searcher::Searcher;
use crate::alphabet::utf8::is_continuation;
use crate::prefilter::Prefilter;
use crate::scan::{Goal, Input, Slot, Span, Walk};
use crate::tally;

/// The cycles of failed attempts after which an opening gives way: a few short ones, or one long.
const MAX_WORK: usize = 8 * ATTEMPT_CYCLES;

/// What an attempt is said to have read if it could not be made.
const NOT_BUILT: usize = usize::MAX;

/// A plan, and the kind of text for which the monitor watches it.
#[derive(Clone, Copy)]
struct Followed<'a> {
    id: PlanId,
    plan: &'a Plan,
    is_short: bool,
}

/// What an opening has found out.
#[derive(Clone, Copy, Debug)]
pub enum Opening {
    /// There is no match.
    None,
    /// This is all that the first match has read, and the table has read up to here. For
    /// [`Goal::Any`] neither need be exact.
    Match(Span, usize),
    /// No match starts before here.
    From(usize),
    /// The same, and it may have read much in vain.
    GaveUp(usize),
}

impl Searcher {
    /// Opens the search of `input`. If there are `slots`, a match comes with its groups.
    ///
    /// This part settles the lines that have no candidate, and is kept small for them.
    #[inline(always)]
    pub(super) fn open(&self, input: &Input<'_>, slots: Option<&mut [Slot]>) -> Opening {
        let Input { text, start, end, anchored, .. } = *input;
        if anchored || self.facts.at_start {
            return match self.attempt(input, start, slots) {
                (_, NOT_BUILT) => Opening::GaveUp(start),
                (end, read) => {
                    end.get().map_or(Opening::None, |end| Opening::Match(Span { start, end }, read))
                }
            };
        }
        let mut is_short = Monitor::is_short(end - start);
        let mut found = self.monitor.plan(is_short);
        // Where matches are dense, a search for one reads no more than a line's worth.
        if !is_short && found.is_some_and(|(_, plan)| plan.is_dense) {
            (is_short, found) = (true, self.monitor.plan(true));
        }
        let Some((id, plan)) = found.filter(|_| end == text.len()) else {
            return Opening::From(start);
        };
        let followed = Followed { id, plan, is_short };
        // Where matches are dense, a line often starts with one, which a table is the first to see.
        if plan.is_dense
            && start == 0
            && input.goal == Goal::Any
            && !plan.rules_out(text, 0)
            && self.attempt(input, 0, None).0 != Slot::NONE
        {
            return Opening::Match(Span::default(), 0);
        }
        let candidate = match (plan.strategy, &plan.skip) {
            (Strategy::Verify, Some(skip)) => {
                skip.prefilter.first(text, skip.earliest_candidate(start))
            }
            (Strategy::Verify | Strategy::Sweep, None) => None,
            (Strategy::AtEnd, _) if slots.is_none() => return self.open_at_end(followed, input),
            // An empty match might be one that does not count.
            (Strategy::Scan, None)
                if start == 0 && Monitor::is_short(end) && self.facts.min_length > 0 =>
            {
                return self.open_scan(followed, input);
            }
            _ => return Opening::From(start),
        };
        if candidate.is_none() && plan.skip.is_some() && plan.firsts.is_some() {
            tally::read(end - start);
            self.account(followed, input, end, 0);
            return Opening::None;
        }
        self.open_from(followed, input, candidate, slots)
    }

    /// Tries the starts that the first `candidate` leaves open, and those of a few more.
    #[inline(never)]
    fn open_from(
        &self,
        followed: Followed<'_>,
        input: &Input<'_>,
        candidate: Option<usize>,
        mut slots: Option<&mut [Slot]>,
    ) -> Opening {
        let (plan, text, mut work) = (followed.plan, input.text, 0);
        let starts = |at, find: &dyn Fn(&Prefilter, usize) -> Option<usize>| match &plan.skip {
            Some(skip) => skip.starts(text, at, find).unwrap_or(plan.last_starts(text, at)),
            None => at..usize::MAX,
        };
        let mut open = starts(input.start, &|_, _| candidate);
        let opening = loop {
            let start = open.start;
            if start > text.len() {
                break Opening::None;
            } else if work > 2 * MAX_WORK {
                break Opening::GaveUp(start);
            } else if work > MAX_WORK {
                // A factor in a look-ahead may be far past the match, and must not be sought again.
                let is_far = plan.skip.is_some() && open.len() > NEARBY;
                break if is_far { Opening::GaveUp(start) } else { Opening::From(start) };
            } else if slots.is_none()
                && let Some(length) = plan.fixed.length_at(text, start)
            {
                break Opening::Match(Span { start, end: start + length }, start + length);
            } else if plan.rules_out(text, start) {
                work += OPEN_CYCLES;
            } else {
                match self.attempt(input, start, slots.as_deref_mut()) {
                    (_, NOT_BUILT) => break Opening::GaveUp(start),
                    (Slot::NONE, read) => work += ATTEMPT_CYCLES + BYTE_CYCLES * (read - start),
                    (end, read) => {
                        break Opening::Match(
                            Span { start, end: end.get().unwrap_or(start) },
                            read,
                        );
                    }
                }
            }
            open.start += 1;
            if open.is_empty() {
                open = starts(open.start, &|prefilter, at| prefilter.first(text, at));
                work += ATTEMPT_CYCLES / 2;
            }
        };
        self.account(followed, input, open.start.min(text.len()), work);
        opening
    }

    /// Runs the anchored or the tagged table from `start`. It has read [`NOT_BUILT`] if it needs a
    /// table that is not whole.
    #[inline(always)]
    fn attempt(&self, input: &Input<'_>, start: usize, slots: Option<&mut [Slot]>) -> Attempted {
        if self.syntax().utf8 && input.text.get(start).is_some_and(|&byte| is_continuation(byte)) {
            return (Slot::NONE, start);
        }
        match slots {
            None => self.attempt_span(input, start),
            Some(slots) => self.attempt_groups(input, start, slots),
        }
    }

    #[inline(never)]
    fn attempt_span(&self, input: &Input<'_>, start: usize) -> Attempted {
        let program = self.built_program();
        let Some((program, table)) =
            program.and_then(|p| Some((p, p.whole(self.anchored_role())?)))
        else {
            return (Slot::NONE, NOT_BUILT);
        };
        let (within, stops) = ((input.text, input.end), input.goal.stops());
        let mut walk = Walk::new(table.start(program.decoder().behind(input.text, start)), start);
        let step = walk.forward(table, program.decoder(), within, stops);
        if step.entry.is_pending() {
            let reach = if Monitor::is_short(input.text.len()) { input.text.len() } else { NEARBY };
            let (mut asking, near) = (Walk { ..walk }, (&Marks::default(), reach));
            if !program.ask_nearby((table, &mut asking, step), within, stops, near) {
                return (Slot::NONE, NOT_BUILT);
            }
            (walk.at, walk.last_match) = (asking.at, asking.last_match);
        }
        tally::read(walk.at - start);
        (walk.last_match, walk.at)
    }

    #[inline(never)]
    fn attempt_groups(&self, input: &Input<'_>, start: usize, slots: &mut [Slot]) -> Attempted {
        let is_fit = |program: &&Program| {
            program.tagged().is_some() && (!program.asks() || Monitor::is_short(input.text.len()))
        };
        let attempt = |program| {
            Machine::new(program, input.text).attempt_with_groups((start, input.end), slots).ok()
        };
        // While nothing matches the tagged table is not built, and the anchored one can tell that.
        self.built_program().filter(is_fit).and_then(attempt).unwrap_or_else(|| {
            let (end, read) = self.attempt_span(input, start);
            (Slot::NONE, if end == Slot::NONE { read } else { NOT_BUILT })
        })
    }

    /// Runs the unanchored table over a whole line, which settles it unless a match must be placed.
    #[inline(never)]
    fn open_scan(&self, followed: Followed<'_>, input: &Input<'_>) -> Opening {
        let (Input { text, end, goal, .. }, program) = (*input, self.built_program());
        let Some((program, table)) = program.and_then(|p| Some((p, p.whole(Role::Unanchored)?)))
        else {
            return Opening::From(0);
        };
        let mut walk = Walk::new(table.start(program.decoder().alphabet().edge()), 0);
        let step = walk.forward(table, program.decoder(), (text, end), Goal::Any.stops());
        tally::read(walk.at);
        let opening = match walk.last_match {
            _ if step.entry.is_pending() => return Opening::From(0),
            Slot::NONE => Opening::None,
            _ if goal == Goal::Any => Opening::Match(Span::default(), 0),
            _ => return Opening::From(0),
        };
        self.account(followed, input, walk.at, BYTE_CYCLES * walk.at);
        opening
    }

    #[inline(never)]
    fn open_at_end(&self, followed: Followed<'_>, input: &Input<'_>) -> Opening {
        let (Input { text, start, end, goal, .. }, program) = (*input, self.built_program());
        let Some((program, table)) = program.and_then(|p| Some((p, p.whole(Role::Reverse)?)))
        else {
            return Opening::From(start);
        };
        let mut walk = Walk::new(table.start(program.decoder().alphabet().edge()), end);
        if walk.backward(table, program.decoder(), (text, start), goal.stops()).entry.is_pending() {
            return Opening::GaveUp(start);
        }
        tally::read(end - walk.at);
        self.account(followed, input, end, BYTE_CYCLES * (end - walk.at));
        walk.last_match
            .get()
            .map_or(Opening::None, |start| Opening::Match(Span { start, end }, end))
    }

    /// Tells the monitor that the opening has come to `at`, with `work` besides the prefilter's.
    #[inline(always)]
    fn account(
        &self,
        Followed { id, plan, is_short }: Followed<'_>,
        input: &Input<'_>,
        at: usize,
        work: usize,
    ) {
        let bytes = at - input.start;
        let cycles = plan.cycles(id, bytes, (work, 0));
        if let Some(weight) = Monitor::tick(cycles) {
            self.review(
                plan,
                Report { text: input.text, is_short, at, bytes, cycles, ahead: 0 },
                weight,
            );
        }
    }

    #[cold]
    pub(super) fn review(&self, plan: &Plan, report: Report<'_>, weight: usize) {
        if !plan.is_final {
            self.monitor.review(self.planner(), report, weight);
        }
    }
}
