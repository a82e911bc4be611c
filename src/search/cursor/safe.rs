//! The gears that never read the same text again and again: the unanchored table, and the NFA.

use super::debt::Debt;
use super::{Batch, Cursor, FIRST_PENALTY, SIMULATION_RATE};
use crate::dfa::GaveUp;
use crate::scan::{Goal, Span};
use crate::search::Role;

impl Cursor<'_, '_> {
    pub(super) fn pay_for_failures(
        &mut self,
        batch: &mut Batch<'_>,
        any: bool,
    ) -> Result<(), GaveUp> {
        let scanned = self.scan_unanchored(batch, any, self.unanchored_until);
        if scanned.is_err() && self.penalty == FIRST_PENALTY {
            // Often only the unanchored table blows up. Tries now compete with simulation.
            (self.failures, self.unanchored_until) = (Debt::new(SIMULATION_RATE), 0);
            self.penalty *= 2;
            return Ok(());
        }
        scanned
    }

    /// Finds the next match, unless the table is idle at `until` or later.
    #[inline(never)]
    pub(super) fn scan_unanchored(
        &mut self,
        batch: &mut Batch<'_>,
        any: bool,
        until: usize,
    ) -> Result<(), GaveUp> {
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
    pub(super) fn simulate(&mut self, batch: &mut Batch<'_>, any: bool) {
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
