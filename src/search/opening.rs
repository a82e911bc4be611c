//! The opening of a search for one match, which settles most of them before any state is set up.
//!
//! On a line the call is the work. So the first few starts that the plan leaves open are tried
//! here, on whole tables, and only what that leaves is [dispatched](super::dispatch).

use super::assertions::NEARBY;
use super::choices::ATTEMPT_CYCLES;
use super::groups::Attempted;
use super::machine::{BYTE_CYCLES, Machine};
use super::monitor::{Monitor, Report};
use super::plan::{Plan, Strategy};
use super::program::Role;
use super::progress::{Marks, boundary};
use super::searcher::Searcher;
use crate::scan::{Input, Slot, Span, Walk};
use crate::tally;

/// The most candidates that an opening asks for, and the most attempts that it makes.
const ATTEMPTS: usize = 6;

/// After an attempt that fails this far from its start, the next would likely read the same text.
pub const LONG_FAILURE: usize = 24;

/// What an opening has found out.
#[derive(Clone, Copy, Debug)]
pub enum Opening {
    /// There is no match.
    None,
    /// This is all that the first match has read, and the table has read up to here.
    Match(Span, usize),
    /// No match starts before here.
    From(usize),
}

impl Searcher {
    /// Opens the search of `input`. If there are `slots`, a match comes with its groups.
    #[inline(always)]
    pub(super) fn open(&self, input: &Input<'_>, mut slots: Option<&mut [Slot]>) -> Opening {
        let Input { text, start, end, anchored, .. } = *input;
        let is_anchored = anchored || self.facts.at_start;
        let (mut followed, mut is_short) = (None, Monitor::is_short(end - start));
        if is_anchored {
            if self.syntax().utf8 && boundary(text, start, true) != start {
                return Opening::None;
            }
        } else {
            followed = self.monitor.plan(is_short);
            // Where matches are dense, a search for one reads no more than a line's worth.
            if !is_short && followed.is_some_and(|(_, plan)| plan.is_dense) {
                (is_short, followed) = (true, self.monitor.plan(true));
            }
            match followed.map(|(_, plan)| plan.strategy) {
                Some(Strategy::Verify | Strategy::Sweep) if end == text.len() => {}
                Some(Strategy::AtEnd) if slots.is_none() => return self.open_at_end(input),
                _ => return Opening::From(start),
            }
        }

        let (mut at, mut open_until, mut work) = (start, 0, 0);
        let (mut candidates, mut attempts) = (ATTEMPTS, ATTEMPTS);
        let opening = loop {
            if let Some((_, plan)) = followed {
                if let Some(skip) = plan.skip.as_ref().filter(|_| at >= open_until) {
                    if candidates == 0 {
                        break Opening::From(at);
                    }
                    candidates -= 1;
                    let starts = skip.starts(
                        text,
                        at,
                        #[inline(always)]
                        |prefilter, at| prefilter.first(text, at),
                    );
                    std::ops::Range { start: at, end: open_until } =
                        starts.unwrap_or(plan.last_starts(text, at));
                }
                if at > end {
                    break Opening::None;
                } else if slots.is_none()
                    && let Some(length) = plan.fixed.length_at(text, at)
                {
                    break Opening::Match(Span { start: at, end: at + length }, at + length);
                } else if plan.firsts.is_none() && boundary(text, at, self.syntax().utf8) != at {
                    break Opening::From(at);
                } else if plan.rules_out(text, at) {
                    (at, work) = (at + 1, work + BYTE_CYCLES);
                    continue;
                }
            }
            let Some((last, read)) = self.attempt(input, at, slots.as_deref_mut()) else {
                break Opening::From(at);
            };
            match last.get() {
                Some(end) => break Opening::Match(Span { start: at, end }, read),
                None if is_anchored => break Opening::None,
                None => work += ATTEMPT_CYCLES + BYTE_CYCLES * (read - at),
            }
            (at, attempts) = (at + 1, attempts - 1);
            if attempts == 0 || read >= at + LONG_FAILURE {
                break Opening::From(at);
            }
        };
        if let Some((id, plan)) = followed {
            let at = at.min(end);
            let cycles = plan.cycles(id, at - start, (work, 0));
            if let Some(weight) = Monitor::tick(cycles) {
                self.review(
                    plan,
                    Report { text, is_short, at, bytes: at - start, cycles, ahead: 0 },
                    weight,
                );
            }
        }
        opening
    }

    /// Runs the anchored or the tagged table from `start`, if it has been built whole.
    #[inline(always)]
    fn attempt(
        &self,
        input: &Input<'_>,
        start: usize,
        slots: Option<&mut [Slot]>,
    ) -> Option<Attempted> {
        let (program, Input { text, end, goal, .. }) = (self.built_program()?, *input);
        if let Some(slots) = slots {
            program.tagged().filter(|_| !program.asks() || Monitor::is_short(text.len()))?;
            return Machine::new(program, text).attempt_with_groups((start, end), slots).ok();
        }
        let (table, decoder) = (program.whole(self.anchored_role())?, program.decoder());
        let mut walk = Walk::new(table.start(decoder.behind(text, start)), start);
        let step = walk.forward(table, decoder, (text, end), goal.stops());
        if step.entry.is_pending() {
            let reach = if Monitor::is_short(text.len()) { text.len() } else { NEARBY };
            let (mut asking, near) = (Walk { ..walk }, (&Marks::default(), reach));
            program
                .ask_nearby((table, &mut asking, step), (text, end), goal.stops(), near)
                .then_some(())?;
            walk = asking;
        }
        tally::read(walk.at - start);
        Some((walk.last_match, walk.at))
    }

    #[inline(always)]
    fn open_at_end(&self, &Input { text, start, end, goal, .. }: &Input<'_>) -> Opening {
        let program = self.built_program();
        let Some((program, table)) = program.and_then(|p| Some((p, p.whole(Role::Reverse)?)))
        else {
            return Opening::From(start);
        };
        let mut walk = Walk::new(table.start(program.decoder().after(text, end).0), end);
        if walk.backward(table, program.decoder(), (text, start), goal.stops()).entry.is_pending() {
            return Opening::From(start);
        }
        tally::read(end - walk.at);
        walk.last_match
            .get()
            .map_or(Opening::None, |start| Opening::Match(Span { start, end }, end))
    }

    #[cold]
    pub(super) fn review(&self, plan: &Plan, report: Report<'_>, weight: usize) {
        if !plan.is_final {
            self.monitor.review(self.planner(), report, weight);
        }
    }
}
