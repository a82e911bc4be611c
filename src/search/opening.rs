//! The opening of a search for one match, which settles most of them before any state is set up.
//!
//! On a line the call is the work. So the prefilter is asked in the caller's own code, the first
//! few starts that it leaves open are tried here, and only what that leaves is
//! [dispatched](super::dispatch).

use std::ops::Range;

use super::assertions::NEARBY;
use super::program::Role;
use super::searcher::Searcher;
use crate::alphabet::utf8::is_continuation;
use crate::dfa::Stops;
use crate::plan::{
    ATTEMPT_CYCLES, Call, Monitor, OPEN_CYCLES, Plan, QUANTUM, Report, Strategy, reading,
};
use crate::prefilter::Word;
use crate::scan::{Attempted, Goal, Input, Slot, Span, UNSETTLED};
use crate::syntax::Unit;
use crate::tally;

/// The cycles of failed attempts after which an opening gives way: some short ones, or one long.
const MAX_WORK: usize = 24 * ATTEMPT_CYCLES;

/// Attempts that are far apart gain little from the dispatch, so it may take one more cycle for
/// each time that it passes this many bytes, until the monitor should have its turn.
const BYTES_PER_CYCLE: usize = 8;

/// A search that a first look has not ruled out.
#[derive(Clone, Copy, Debug)]
pub struct Sighting<'s> {
    call: Call,
    /// `None` if there is none yet, or if the search is anchored or bounded.
    pub(super) plan: Option<&'s Plan>,
    /// The first candidates, if they have been sought.
    word: Word,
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

/// The cycles of an attempt that succeeds which a scan would have spared. A scan that need not
/// find the start of its match is over as soon as it has read it.
#[inline(always)]
fn spared(call: Call) -> usize {
    if call == Call::Any { ATTEMPT_CYCLES / 2 } else { 0 }
}

impl Searcher {
    /// Looks for the first candidates in `input`, unless it can tell that there is no match.
    #[inline(always)]
    pub(super) fn sight(&self, input: &Input<'_>, call: Call) -> Option<Sighting<'_>> {
        let Input { text, start, end, anchored, .. } = *input;
        let mut sighting = Sighting { call, plan: None, word: Word::NONE };
        if anchored || end != text.len() || self.facts.at_start {
            return Some(sighting);
        }
        sighting.plan = self.monitor.plan(call);
        if let Some(plan @ Plan { skip: Some(skip), is_gated: true, .. }) = sighting.plan {
            sighting.word = skip.prefilter.first(text, skip.earliest_candidate(start));
            if sighting.word.bits == 0 {
                tally::read(end - start);
                self.account((plan, call), (text, start), end, 0);
                return None;
            }
        }
        Some(sighting)
    }

    /// The position of the first candidate, if its character is a match by itself.
    #[inline(always)]
    pub(super) fn lone_byte(&self, input: &Input<'_>, sighting: Sighting<'_>) -> Option<usize> {
        let (plan, at) = (sighting.plan?, sighting.word.first()?);
        plan.lone_bytes.as_ref()?.contains(*input.text.get(at)?).then_some(())?;
        tally::read(at - input.start);
        self.account((plan, sighting.call), (input.text, input.start), at, 0);
        Some(at)
    }

    /// Opens the search of `input` for a span. The first start is most often the only one, and is
    /// tried here, before a loop is set up.
    #[inline(always)]
    pub(super) fn open(&self, input: &Input<'_>, sighting: Sighting<'_>) -> Opening {
        let Input { text, start: from, .. } = *input;
        let Some(plan) = sighting.plan else {
            return self.open_anchored(
                input,
                #[inline(always)]
                |start| self.attempt_once(input, start),
            );
        };
        let Some(start) = plan.offset.and_then(|offset| Some(sighting.word.first()? - offset))
        else {
            return match plan.strategy {
                Strategy::AtEnd => self.open_at_end((plan, sighting.call), input),
                Strategy::Scan => self.open_scan((plan, sighting.call), input),
                _ => self.open_loop(input, (plan, sighting), (from, 0)),
            };
        };
        if let Some(end) = plan.fixed.length_at(text, start).map(|length| start + length) {
            // No scan would be as soon past a fixed form, so that counts as passed over.
            tally::read(start - from);
            self.account((plan, sighting.call), (text, from), end, 0);
            return Opening::Match(Span { start, end }, end);
        }
        match self.attempt_once(input, start) {
            (_, UNSETTLED) => Opening::GaveUp(start),
            (Slot::NONE, read) => {
                let work = ATTEMPT_CYCLES + reading(read - start);
                self.open_loop(input, (plan, sighting), (start + 1, work))
            }
            (end, read) => {
                tally::read(start - from);
                self.account((plan, sighting.call), (text, from), start, spared(sighting.call));
                Opening::Match(end.span_from(start), read)
            }
        }
    }

    /// The rest of that, given that no match starts before `next` and the `work` of finding so.
    #[inline(never)]
    fn open_loop(
        &self,
        input: &Input<'_>,
        (plan, sighting): (&Plan, Sighting<'_>),
        (next, work): (usize, usize),
    ) -> Opening {
        let mut machine = None;
        self.try_starts(
            input,
            (plan, sighting),
            (next, work),
            #[inline(always)]
            |start| match plan.fixed.length_at(input.text, start) {
                Some(length) => (Slot::new(start + length), start + length),
                None => self
                    .attempt_whole(input, start)
                    .unwrap_or_else(|| self.attempt_lazily(&mut machine, input, start)),
            },
        )
    }

    /// Opens the search of `input` for a match with its groups.
    #[inline(always)]
    pub(super) fn open_with_groups(
        &self,
        input: &Input<'_>,
        sighting: Sighting<'_>,
        slots: &mut [Slot],
    ) -> Opening {
        let attempt = |start| self.attempt_groups(input, start, slots);
        let Some(plan) = sighting.plan else { return self.open_anchored(input, attempt) };
        let opening = match plan.strategy {
            Strategy::AtEnd => self.open_at_end((plan, sighting.call), input),
            Strategy::Scan => self.open_scan((plan, sighting.call), input),
            _ => return self.try_starts(input, (plan, sighting), (input.start, 0), attempt),
        };
        let Opening::Match(Span { start, end }, _) = opening else { return opening };
        match self.attempt_groups(&Input { end, ..*input }, start, slots) {
            (Slot::NONE, _) => Opening::GaveUp(start),
            _ => opening,
        }
    }

    /// Makes the one `attempt` of a search that has no plan to follow, if it is anchored.
    #[inline(always)]
    fn open_anchored(
        &self,
        input: &Input<'_>,
        attempt: impl FnOnce(usize) -> Attempted,
    ) -> Opening {
        let start = input.start;
        if !input.anchored && !self.facts.at_start {
            return Opening::From(start);
        } else if self.cannot_start(input.text, start) {
            return Opening::None;
        }
        match attempt(start) {
            (_, UNSETTLED) => Opening::GaveUp(start),
            (Slot::NONE, _) => Opening::None,
            (end, read) => Opening::Match(end.span_from(start), read),
        }
    }

    /// Whether `at` is inside a character, where a table might find an empty match that does not
    /// count.
    #[inline(always)]
    fn cannot_start(&self, text: &[u8], at: usize) -> bool {
        self.facts.min_length == 0
            && self.syntax().utf8
            && text.get(at).is_some_and(|&byte| is_continuation(byte))
    }

    /// Makes an `attempt` at each of the first few starts that are open, from `start` on.
    #[inline(always)]
    fn try_starts(
        &self,
        input: &Input<'_>,
        (plan, Sighting { call, mut word, .. }): (&Plan, Sighting<'_>),
        (mut start, mut work): (usize, usize),
        mut attempt: impl FnMut(usize) -> Attempted,
    ) -> Opening {
        let (text, mut open_until) = (input.text, 0);
        if !matches!(plan.strategy, Strategy::Verify | Strategy::Sweep) {
            self.account((plan, call), (text, start), start, 0);
            return Opening::From(start);
        }
        let opening = loop {
            if let Some(skip) = plan.skip.as_ref().filter(|_| start >= open_until) {
                let starts = skip.starts(
                    text,
                    start,
                    #[inline(always)]
                    |at| word.next(text, at, |at| skip.prefilter.first(text, at)),
                    (self, &mut work),
                );
                Range { start, end: open_until } = starts.unwrap_or(plan.last_starts(text, start));
            }
            if start > text.len() {
                break Opening::None;
            } else if work > MAX_WORK
                && let allowed = MAX_WORK + QUANTUM.min((start - input.start) / BYTES_PER_CYCLE)
                && work > allowed
            {
                // A factor in a look-ahead may be far past the match, and must not be sought again.
                let is_far = work > allowed + MAX_WORK || open_until > start + NEARBY;
                break if is_far { Opening::GaveUp(start) } else { Opening::From(start) };
            } else if start >= open_until && plan.skip.is_some() {
                work += ATTEMPT_CYCLES;
                continue;
            } else if (start + 1 != open_until && plan.rules_out(text, start))
                || self.cannot_start(text, start)
            {
                (start, work) = (start + 1, work + OPEN_CYCLES);
                continue;
            }
            match attempt(start) {
                (_, UNSETTLED) => break Opening::GaveUp(start),
                (Slot::NONE, read) => {
                    work += ATTEMPT_CYCLES + reading(read - start);
                    start = plan.after_failure(self.program().decoder(), &text[..read], start);
                }
                (end, read) => {
                    work += spared(call);
                    break Opening::Match(end.span_from(start), read);
                }
            }
        };
        self.account((plan, call), (text, input.start), start.min(text.len()), work);
        opening
    }

    /// Scans for the end of a match that should be near, and back for its start.
    #[inline(never)]
    fn open_scan(&self, (plan, call): (&Plan, Call), input: &Input<'_>) -> Opening {
        let Input { text, start, end, goal, .. } = *input;
        // Over bytes, an empty match might be inside a character.
        let is_fit = (plan.is_dense || Call::is_short(end - start))
            && (self.facts.min_length > 0 || self.unit == Unit::Char)
            && goal != Goal::Longest
            && text.get(start).is_none_or(|&byte| !is_continuation(byte));
        // A lazy table that thrashes on a long text must be given up, which takes the dispatch.
        if !is_fit || !(Call::is_short(end - start) || self.whole(Role::Unanchored).is_some()) {
            self.account((plan, call), (text, start), start, 0);
            return Opening::From(start);
        }
        let walk = match self.walk(Role::Unanchored, text, (start, end), goal.stops()) {
            Ok(walk) => walk,
            Err(work) => return self.give_up((plan, call), input, work),
        };
        let opening = match walk.last_match.get() {
            None => Opening::None,
            Some(end) if goal == Goal::Any => Opening::Match(Span { start, end }, end),
            Some(end) => match self.walk(Role::Reverse, text, (end, start), Stops::DEAD) {
                Ok(back) => Opening::Match(
                    Span { start: back.last_match.get().unwrap_or(end), end },
                    walk.at,
                ),
                Err(work) => return self.give_up((plan, call), input, work),
            },
        };
        self.account((plan, call), (text, start), walk.at, reading(walk.at - start));
        opening
    }

    #[inline(never)]
    fn open_at_end(&self, (plan, call): (&Plan, Call), input: &Input<'_>) -> Opening {
        let Input { text, start, end, goal, .. } = *input;
        let walk = match self.walk(Role::Reverse, text, (end, start), goal.stops()) {
            Ok(walk) => walk,
            Err(work) => return self.give_up((plan, call), input, work),
        };
        self.account((plan, call), (text, start), end, reading(end - walk.at));
        walk.last_match
            .get()
            .map_or(Opening::None, |start| Opening::Match(Span { start, end }, end))
    }

    /// Leaves all of `input` to the dispatch, after `work` in vain.
    #[cold]
    fn give_up(&self, watched: (&Plan, Call), input: &Input<'_>, work: usize) -> Opening {
        self.account(watched, (input.text, input.start), input.start, work);
        Opening::GaveUp(input.start)
    }

    /// Tells the monitor that an opening has come from `start` to `at`, with `work` besides the
    /// prefilter's.
    #[inline(always)]
    fn account(
        &self,
        (plan, call): (&Plan, Call),
        (text, start): (&[u8], usize),
        at: usize,
        work: usize,
    ) {
        let (bytes, cycles) = (at - start, plan.cycles(at - start).wrapping_add(work));
        if let Some(weight) = Monitor::tick(cycles) {
            self.review(Report { text, call, is_new_call: true, at, bytes, cycles }, weight);
        }
    }
}
