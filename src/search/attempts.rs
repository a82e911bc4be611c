//! The walks that an [opening](super::opening) makes. Each gives up where it would need the state of
//! a run of searches.

use super::machine::Machine;
use super::program::{Program, Role};
use super::searcher::Searcher;
use crate::dfa::{Stops, Table};
use crate::plan::{Call, Tier};
use crate::scan::{Attempted, Input, Slot, UNSETTLED, Walk};
use crate::tally;

impl Searcher {
    /// Runs the anchored table from `start`, if it is whole.
    #[inline(always)]
    pub(super) fn attempt_whole(&self, input: &Input<'_>, start: usize) -> Option<Attempted> {
        let (program, table) = self.whole(self.anchored_role())?;
        let attempted @ (_, read) = program.attempt(table, input, start, None);
        tally::read(if read == UNSETTLED { 0 } else { read - start });
        Some(attempted)
    }

    /// The same on the lazy table, which `machine` keeps for the next attempt.
    #[inline(never)]
    pub(super) fn attempt_lazily<'a>(
        &'a self,
        machine: &mut Option<Machine<'a>>,
        input: &Input<'a>,
        start: usize,
    ) -> Attempted {
        let program = self.program();
        if program.asks() || self.options.tuning.tier == Some(Tier::Nfa) {
            return (Slot::NONE, UNSETTLED);
        }
        let machine = machine.get_or_insert_with(|| Machine::new(program, input.text));
        machine.attempt_lazily(self.anchored_role(), input, start)
    }

    /// The same on either table, with nothing kept.
    #[inline(always)]
    pub(super) fn attempt_once(&self, input: &Input<'_>, start: usize) -> Attempted {
        #[inline(never)]
        fn lazily(searcher: &Searcher, input: &Input<'_>, start: usize) -> Attempted {
            searcher.attempt_lazily(&mut None, input, start)
        }
        self.attempt_whole(input, start).unwrap_or_else(|| lazily(self, input, start))
    }

    /// The same with the tagged table.
    #[inline(always)]
    pub(super) fn attempt_groups(
        &self,
        input: &Input<'_>,
        start: usize,
        slots: &mut [Slot],
    ) -> Attempted {
        let attempted = self.program().one_pass(input.text, (start, input.end), slots);
        attempted.unwrap_or_else(|| self.attempt_two_passes(input, start, slots))
    }

    #[inline(never)]
    fn attempt_two_passes(&self, input: &Input<'_>, start: usize, slots: &mut [Slot]) -> Attempted {
        let program = self.program();
        if program.asks() && !Call::is_short(input.text.len()) || program.tagged().is_none() {
            // While nothing matches the tagged table is not built: the anchored one can tell that.
            match self.attempt_once(input, start) {
                failed @ (Slot::NONE, _) => return failed,
                _ if program.asks() => return (Slot::NONE, UNSETTLED),
                _ => {}
            }
        }
        let attempted =
            Machine::new(program, input.text).attempt_with_groups((start, input.end), slots);
        attempted.unwrap_or((Slot::NONE, UNSETTLED))
    }

    /// Runs the reverse table from `at` as far as `floor`, if it is whole and need not ask.
    #[inline(always)]
    pub(super) fn walk_back(
        &self,
        text: &[u8],
        (at, floor): (usize, usize),
        stops: Stops,
    ) -> Option<Walk> {
        let (program, table) = self.whole(Role::Reverse)?;
        let mut walk = Walk::new(table.start(program.decoder().after(text, at).0), at);
        let step = walk.backward(table, program.decoder(), (text, floor), stops);
        tally::read(at - walk.at);
        (!step.entry.is_pending()).then_some(walk)
    }

    #[inline(always)]
    pub(super) fn whole(&self, role: Role) -> Option<(&Program, &Table)> {
        let program = self.built_program()?;
        Some((program, program.whole(role)?))
    }
}
