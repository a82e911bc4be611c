//! Where matches end, whichever is preferred: for the earliest end, and for the members of a set.

use super::cursor::Cursor;
use super::plan::Plan;
use super::{Role, Searcher};
use crate::dfa::GaveUp;
use crate::nfa::PatternId;
use crate::prefilter::Prefilter;
use crate::syntax::Facts;

/// The table reads at least this far before it asks the prefilter again, which costs about as much.
const MIN_STRETCH: usize = 32;

impl Searcher {
    /// The earliest position at which some match ends.
    pub fn shortest_match(&self, text: &[u8], at: usize) -> Option<usize> {
        let mut earliest = None;
        self.for_each_end(text, at, |_, end| {
            earliest = Some(end);
            true
        });
        earliest
    }

    /// Calls `report` with patterns and the ends of their matches until it says to stop. Each
    /// pattern's first end is among them, and the earliest of all comes first.
    #[inline(always)]
    pub(super) fn for_each_end(
        &self,
        text: &[u8],
        at: usize,
        mut report: impl FnMut(PatternId, usize) -> bool,
    ) {
        if !self.gate.admits(text, at) {
            return;
        }
        let plan = self.plan(text, at);
        let mut report = |pattern, end| self.boundary(text, end) == end && report(pattern, end);
        if let Plan::Tries(tries) = plan
            && text.len() - at > Prefilter::SHORT
        {
            let mut cursor = Cursor::new(self, plan, text, at);
            while let Some(starts) = cursor.open_starts(tries)
                && let Some(next) = self.scan_ends(
                    Role::Every,
                    text,
                    (starts.start, starts.end + MIN_STRETCH),
                    &mut report,
                )
            {
                cursor.seek(next, false);
            }
        } else if let Some(start) = self.first_start(plan, text, at) {
            let role = if matches!(plan, Plan::AtStart) { Role::Whole } else { Role::Every };
            self.scan_ends(role, text, (start, usize::MAX), &mut report);
        }
    }

    /// Reports ends from `at` on. If the table is idle at `until` or later, it gives the position
    /// from which to go on.
    #[inline(always)]
    fn scan_ends(
        &self,
        role: Role,
        text: &[u8],
        (at, until): (usize, usize),
        report: &mut impl FnMut(PatternId, usize) -> bool,
    ) -> Option<usize> {
        let (program, mut at, mut next) = (self.program(), self.boundary(text, at), None);
        // Only an empty match that holds anywhere can start inside a character.
        while program.decoder().splits(text, at) && !Facts::new(&self.syntax).matches_anywhere {
            at += 1;
        }
        let scanned = program.run(role, |machine| {
            if program.decoder().splits(text, at) {
                return Err(GaveUp);
            }
            machine.forward(program.decoder(), text, at, |step| {
                if step.entry.is_match() && step.patterns().iter().any(|&p| report(p, step.at)) {
                    return true;
                }
                let rests = step.at >= until && step.entry.is_idle();
                if rests {
                    next = Some(step.at + 1);
                }
                rests
            })
        });
        if scanned.is_err() {
            program.simulation().for_each_end((program.nfa(), program.decoder()), text, at, report);
        }
        next
    }
}
