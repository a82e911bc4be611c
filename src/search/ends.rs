//! Where matches end, whichever is preferred: for the earliest end, and for the members of a set.

use std::ops::ControlFlow;

use super::dispatch::Search;
use super::program::Role;
use super::progress::boundary;
use super::searcher::Searcher;
use super::strategies::MIN_STRETCH;
use crate::dfa::Stops;
use crate::nfa::PatternId;
use crate::plan::Call;
use crate::scan::{Goal, Input};

/// Hears of the patterns whose matches end at a position, and says whether that is enough.
type Listener<'a> = dyn FnMut(&[PatternId], usize) -> bool + 'a;

impl Searcher {
    /// The earliest position at which some match ends.
    pub fn shortest_match(&self, input: Input<'_>) -> Option<usize> {
        let mut earliest = None;
        self.for_each_end(input, &mut |_, end| {
            earliest = Some(end);
            true
        });
        earliest
    }

    /// Sets the bit of `matched` for each pattern that has a match. The bits must start clear.
    pub fn matching_patterns(&self, input: Input<'_>, matched: &mut [u64]) {
        let mut missing = self.syntax().patterns.len();
        self.for_each_end(input, &mut |patterns, _| {
            for pattern in patterns {
                let (word, bit) = (&mut matched[pattern.index() / 64], 1 << (pattern.index() % 64));
                missing -= usize::from(*word & bit == 0);
                *word |= bit;
            }
            missing == 0
        });
    }

    /// Tells `listener` of ends from left to right. Each pattern's first end is among them.
    #[inline(always)]
    fn for_each_end(&self, input: Input<'_>, listener: &mut Listener<'_>) {
        if self.precheck.admits(&input) {
            let (mut progress, input) =
                (self.progress(&input, Call::Next), Input { goal: Goal::Earliest, ..input });
            Search::new(self, input, &mut progress, &mut []).list_ends(listener);
        }
    }
}

impl Search<'_> {
    fn list_ends(&mut self, listener: &mut Listener<'_>) {
        let is_anchored = self.input.anchored || self.searcher.facts.at_start;
        let mut from = self.progress.next;
        while let Some(start) = if is_anchored { Some(from) } else { self.next_start() } {
            let role = if is_anchored { Role::Whole } else { Role::Every };
            let listed = self.list_from(role, start, listener);
            let (ControlFlow::Continue(at) | ControlFlow::Break(at)) = listed;
            self.pass(at);
            if listed.is_break() || is_anchored {
                break;
            }
            self.account(&mut from);
        }
        self.account(&mut from);
    }

    /// Lists the ends from `start` on, and gives the position that it has come to. It breaks
    /// unless the table has come to rest there.
    fn list_from(
        &mut self,
        role: Role,
        start: usize,
        listener: &mut Listener<'_>,
    ) -> ControlFlow<usize, usize> {
        let (Input { text, end, .. }, utf8) = (self.input, self.searcher.syntax().utf8);
        let until = self.progress.open_until.saturating_add(MIN_STRETCH).min(end);
        let machine = self.machine();
        // Inside a character only an empty match can start, and the rest of it is no symbol.
        let splits = machine.program.decoder().splits(text, start);
        let mut run = machine.start(role, start);
        let (mut limit, mut stops) = (if splits { start } else { until.max(start) }, Stops::MATCH);
        loop {
            let (step, at) = (machine.finish(&mut run, limit, stops), run.walk.at);
            let counts = step.entry.is_match() && boundary(text, at, utf8) == at;
            if counts && listener(machine.patterns(&run, step), at) {
                return ControlFlow::Break(at);
            }
            let after = at + step.width as usize;
            if splits || (step.entry.is_idle() && limit == end) {
                return ControlFlow::Continue(after);
            } else if step.entry.is_dead() || after > end {
                return ControlFlow::Break(at);
            } else if after > limit {
                (limit, stops) = (end, Stops::MATCH | Stops::IDLE);
            }
            // A loop may be skipped through only once its report has been heard.
            match step.entry.is_match() && !counts {
                true => run.step_over(machine.program, step),
                false => machine.take(&mut run, step, limit),
            }
        }
    }
}
