//! The walks that an [opening](super::opening) makes. Each gives up where it would need the state of
//! a run of searches.

use super::machine::Machine;
use super::program::{Program, Role};
use super::searcher::Searcher;
use crate::alphabet::utf8;
use crate::dfa::{Stops, Table};
use crate::nfa::Direction;
use crate::plan::{Call, Tables, Tier, reading};
use crate::scan::{Attempted, Input, Slot, UNSETTLED, Walk, attempt};
use crate::tally;

/// A trail is laid for no more than this many bytes until the anchored table, which is faster, has
/// found where the match ends.
const SHORT_TRAIL: usize = 1 << 10;

/// The bytes that are read back from a candidate. A miss that is farther off is left to the attempts.
const READ_BACK: usize = 48;

impl Tables for Searcher {
    #[inline(never)]
    fn read_back(&self, text: &[u8], at: usize, least: usize) -> (bool, usize) {
        let decoder = self.program().decoder();
        if decoder.splits(text, at) {
            return (false, 0);
        }
        let end = at + decoder.after(text, at).1;
        let floor = end.saturating_sub(READ_BACK);
        let walk = match self.walk(Role::Tail, text, (end, floor), Stops::DEAD) {
            Ok(walk) => walk,
            Err(work) => return (false, work),
        };
        // A walk that had room for another character has stopped at a dead move.
        let is_over = walk.at >= floor + utf8::MAX_WIDTH;
        let is_late = walk.last_match.get().is_none_or(|start| start + least > at);
        (is_over && is_late, reading(end - walk.at))
    }
}

impl Searcher {
    /// Runs the anchored table from `start`, if it is whole.
    #[inline(always)]
    pub(super) fn attempt_whole(&self, input: &Input<'_>, start: usize) -> Option<Attempted> {
        let (program, table) = self.whole(self.anchored_role())?;
        let attempted @ (_, read) = program.attempt(table, input, start, None);
        tally::read(if read == UNSETTLED { 0 } else { read - start });
        Some(attempted)
    }

    /// The same on the snapshot, or else on the lazy table, which `machine` keeps for the next attempt.
    #[inline(never)]
    pub(super) fn attempt_lazily<'a>(
        &'a self,
        machine: &mut Option<Machine<'a>>,
        input: &Input<'a>,
        start: usize,
    ) -> Attempted {
        let Some(program) = self.plain_program() else { return (Slot::NONE, UNSETTLED) };
        if let Some(table) = program.snapshot(self.anchored_role())
            && let attempted @ (_, read @ ..UNSETTLED) =
                attempt(table, program.decoder(), input, start)
        {
            tally::read(read - start);
            return attempted;
        }
        let machine = machine.get_or_insert_with(|| Machine::new(program, input.text));
        machine.attempt_lazily(self.anchored_role(), input, start)
    }

    /// The same on the best table that there is, with nothing kept.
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
        let mut with_groups = |limit| {
            let attempted =
                Machine::new(program, input.text).attempt_with_groups((start, limit), slots);
            attempted.unwrap_or((Slot::NONE, UNSETTLED))
        };
        let near = input.end.min(start + SHORT_TRAIL);
        let attempted @ (_, read) = with_groups(near);
        if near == input.end || read == UNSETTLED || read + utf8::MAX_WIDTH <= near {
            return attempted;
        }
        match self.attempt_once(input, start) {
            (end, read) if read != UNSETTLED && end != Slot::NONE => {
                let (end, again) = with_groups(end.span_from(start).end);
                (end, read.max(again))
            }
            failed => failed,
        }
    }

    /// Runs the table for `role` from `at` as far as `limit`, unless it must ask or be emptied. The
    /// error is then the cycles that it has taken.
    #[inline(always)]
    pub(super) fn walk(
        &self,
        role: Role,
        text: &[u8],
        (at, limit): (usize, usize),
        stops: Stops,
    ) -> Result<Walk, usize> {
        if let Some(program) = self.built_program()
            && let Some(table) = program.whole(role).or_else(|| program.snapshot(role))
        {
            let (decoder, start) = (program.decoder(), table.start(program.behind(role, text, at)));
            let mut walk = Walk::new(start, at);
            let last = match program.direction(role) {
                _ if start.is_pending() => start,
                Direction::Backward => walk.backward(table, decoder, (text, limit), stops).entry,
                Direction::Forward => walk.forward(table, decoder, (text, limit), stops).entry,
            };
            tally::read(at.abs_diff(walk.at));
            if !last.is_pending() {
                return Ok(walk);
            }
        }
        self.walk_lazily(role, text, (at, limit), stops)
    }

    #[inline(never)]
    fn walk_lazily(
        &self,
        role: Role,
        text: &[u8],
        (at, limit): (usize, usize),
        stops: Stops,
    ) -> Result<Walk, usize> {
        let mut machine = Machine::new(self.plain_program().ok_or(0usize)?, text);
        machine.walk_lazily(role, (at, limit), stops).ok_or(machine.work)
    }

    /// The program, if its lazy tables can be walked with no state of a run.
    #[inline(always)]
    fn plain_program(&self) -> Option<&Program> {
        Some(self.program()).filter(|p| !p.asks() && self.options.tuning.tier != Some(Tier::Nfa))
    }

    #[inline(always)]
    pub(super) fn whole(&self, role: Role) -> Option<(&Program, &Table)> {
        let program = self.built_program()?;
        Some((program, program.whole(role)?))
    }
}
