//! The calls that find one match: an [opening](super::opening), and the dispatch for what that
//! leaves.

use super::dispatch::Search;
use super::machine::Machine;
use super::opening::{Opening, Sighting};
use super::progress::{Progress, boundary};
use super::searcher::Searcher;
use crate::plan::Call;
use crate::scan::{Goal, Input, Slot, Span};

impl Searcher {
    /// Whether there is a match.
    #[inline]
    pub fn is_match(&self, input: Input<'_>) -> bool {
        let sighting = self.look(&input, Call::Any);
        sighting.is_some_and(|seen| {
            self.lone_byte(&input, seen).is_some() || self.has_match(input, seen)
        })
    }

    /// The first match.
    #[inline]
    pub fn find(&self, input: Input<'_>) -> Option<Span> {
        let sighting = self.look(&input, Call::Next)?;
        match sighting
            .plan
            .is_some_and(|plan| plan.is_one_byte)
            .then(|| self.lone_byte(&input, sighting))
            .flatten()
        {
            Some(start) => Some(Span { start, end: start + 1 }),
            None => self.first_match(input, sighting),
        }
    }

    /// Finds the first match, and fills `slots`, two for each group, with its groups. If there is
    /// no match, `slots` may hold anything.
    #[inline]
    pub fn captures(&self, input: Input<'_>, slots: &mut [Slot]) -> bool {
        self.captures_into(input, || slots).is_some()
    }

    /// The same with slots that are made only if a match is likely.
    #[inline(always)]
    pub fn captures_into<S: AsMut<[Slot]>>(
        &self,
        input: Input<'_>,
        make_slots: impl FnOnce() -> S,
    ) -> Option<S> {
        let sighting = self.look(&input, Call::Next)?;
        let mut slots = make_slots();
        self.first_groups(input, sighting, slots.as_mut()).then_some(slots)
    }

    /// The part of a single search that is inlined in its caller.
    #[inline(always)]
    fn look(&self, input: &Input<'_>, call: Call) -> Option<Sighting<'_>> {
        if self.precheck.admits(input) { self.sight(input, call) } else { None }
    }

    #[inline(never)]
    fn has_match(&self, input: Input<'_>, sighting: Sighting<'_>) -> bool {
        if self.facts.matches_anywhere && input.start == 0 {
            return true;
        }
        let input = Input { goal: Goal::Any, ..input };
        match self.open(&input, sighting) {
            Opening::From(next) | Opening::GaveUp(next) => {
                self.go_on(input, (Call::Any, next), None).is_some()
            }
            settled => matches!(settled, Opening::Match(..)),
        }
    }

    #[inline(never)]
    fn first_match(&self, input: Input<'_>, sighting: Sighting<'_>) -> Option<Span> {
        let span = match self.open(&input, sighting) {
            Opening::None => return None,
            Opening::Match(span, _) => span,
            Opening::From(next) | Opening::GaveUp(next) => {
                self.go_on(input, (Call::Next, next), None)?
            }
        };
        let kept = || self.kept(&mut Machine::new(self.program(), input.text), span);
        Some(if self.facts.keeps { kept() } else { span })
    }

    #[inline(never)]
    fn first_groups(&self, input: Input<'_>, sighting: Sighting<'_>, slots: &mut [Slot]) -> bool {
        if !self.has_groups(slots) {
            return self.first_match(input, sighting).map(|span| set_span(span, slots)).is_some();
        }
        match self.open_with_groups(&input, sighting, slots) {
            Opening::From(next) | Opening::GaveUp(next) => {
                self.go_on(input, (Call::Next, next), Some(slots)).is_some()
            }
            settled => matches!(settled, Opening::Match(..)),
        }
    }

    /// Whether the span that a match has read is not all that `slots` wants.
    #[inline(always)]
    pub(super) fn has_groups(&self, slots: &[Slot]) -> bool {
        slots.len() > 2 || self.facts.keeps
    }

    /// The first match, given that none starts before `next`.
    #[inline(never)]
    fn go_on(
        &self,
        input: Input<'_>,
        (call, next): (Call, usize),
        slots: Option<&mut [Slot]>,
    ) -> Option<Span> {
        let mut progress = self.progress(&input, call);
        progress.next = progress.next.max(next);
        let mut found = [Span::default()];
        let mut search = Search::new(self, input, &mut progress, &mut found);
        let span = (search.run() > 0).then(|| search.spans[0])?;
        if let Some(slots) = slots {
            search.machine().fill_groups(span, slots);
        }
        Some(span)
    }

    /// The state of a search that has not begun.
    #[inline(always)]
    pub(super) fn progress(&self, input: &Input<'_>, call: Call) -> Progress {
        let mut progress = Progress::new(input.start, call);
        progress.next = boundary(input.text, input.start, self.syntax().utf8);
        progress
    }

    /// What a match that has read `span` reports, given that a `\K` may move its start.
    #[cold]
    pub(super) fn kept(&self, machine: &mut Machine<'_>, span: Span) -> Span {
        let mut slots = vec![Slot::NONE; 2 * self.syntax().groups().count()];
        machine.fill_groups(span, &mut slots);
        Span { start: slots[0].get().unwrap_or(span.start), ..span }
    }
}

/// Sets the slots of a pattern with no groups.
#[inline(always)]
pub(super) fn set_span(span: Span, slots: &mut [Slot]) {
    slots.copy_from_slice(&[Slot::new(span.start), Slot::new(span.end)]);
}
