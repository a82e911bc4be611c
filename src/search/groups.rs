//! The groups of a match: in one pass, by the tagged table's two, or by NFA simulation.

use super::machine::{GaveUp, Machine};
use super::program::{Program, Role};
use crate::dfa::Upkeep;
use crate::plan::Tier;
use crate::scan::{Attempted, Slot, Span, Trail, UNSETTLED, one_pass, simulate_groups};
use crate::tally;

/// The most bytes of trail for one match, which is a million moves, or `dfa_size_limit` if that is
/// less. A match with more is left to NFA simulation, whose memory does not grow with the text.
const MAX_TRAIL: usize = 16 << 20;

impl Machine<'_> {
    /// Fills `slots`, two for each group, with the groups of the match that has read `span`.
    #[inline]
    pub fn fill_groups(&mut self, span: Span, slots: &mut [Slot]) {
        let within = (span.start, span.end);
        if self.program.one_pass(self.text, within, slots).is_none()
            && self.attempt_with_groups(within, slots).is_err()
        {
            let automaton = (self.program.nfa(), self.program.decoder());
            simulate_groups(automaton, self.text, (span.start, Some(span.end)), slots, self);
            enclose(span, slots);
        }
    }

    /// Walks as the anchored table would from `start` to `limit`, and if there is a match fills
    /// `slots` with its groups, in two passes.
    #[inline(never)]
    pub fn attempt_with_groups(
        &mut self,
        (start, limit): (usize, usize),
        slots: &mut [Slot],
    ) -> Result<Attempted, GaveUp> {
        Ok(conclude(start, self.two_passes((start, limit), slots)?, slots))
    }

    #[inline(always)]
    fn two_passes(
        &mut self,
        (start, mut limit): (usize, usize),
        slots: &mut [Slot],
    ) -> Result<Attempted, GaveUp> {
        let (program, text, mut trail) = (self.program, self.text, Trail::default());
        let room = MAX_TRAIL.min(program.options.dfa_size_limit);
        let mut run = match program.tagged() {
            Some(tagged) => self.start_whole(Role::Groups, &tagged.table, start),
            None if program.options.tuning.tier == Some(Tier::Nfa) => return Err(GaveUp),
            None => self.start_lazy(Role::Groups, start, true),
        };
        // Emptying the table would void the trail.
        run.tolerates = Upkeep::Kept;
        let whole = program.tagged().filter(|_| run.whole.is_some());
        let (first, mut read) = (run.walk.row, start);
        loop {
            let table =
                run.whole.unwrap_or_else(|| self.cache().table(Role::Groups.index()).table());
            let mut step = trail.forward(&mut run.walk, (table, program.decoder()), (text, limit));
            let mut last = table.lookup(run.walk.row, step.class);
            if last.entry.is_pending() {
                last = self.resolve(&mut run, step.class)?;
                step.entry = last.entry;
            }
            let at = run.walk.at;
            if !last.entry.is_dead() && at + step.width as usize <= limit {
                trail.push(last, at, room).then_some(()).ok_or(GaveUp)?;
                run.step_over(program, step);
                continue;
            }
            self.serve(&run, at - start);
            match (run.walk.last_match.get(), whole) {
                (None, _) => return Ok((Slot::NONE, at)),
                // The table went on past the match: go again, and stop there.
                (Some(end), _) if end < at => {
                    (read, limit) = (at, end);
                    (run.walk.row, run.walk.at, run.walk.last_match) = (first, start, Slot::NONE);
                    trail.clear();
                    continue;
                }
                (_, Some(tagged)) => trail.follow(&tagged.links, (last.note, at), slots, self),
                // The table is lent out, as groups in assertions need the rest of the machine.
                (_, None) => {
                    let lazy = self.cache().place(Role::Groups.index()).take();
                    let links = lazy.as_ref().and_then(|lazy| lazy.links()).expect("it is tagged");
                    trail.follow(links, (last.note, at), slots, self);
                    *self.cache().place(Role::Groups.index()) = lazy;
                }
            }
            return Ok((Slot::new(at), read.max(at)));
        }
    }
}

impl Program {
    /// As [`Machine::attempt_with_groups`], if the tagged table is whole and one pass will do.
    #[inline(always)]
    pub(super) fn one_pass(
        &self,
        text: &[u8],
        (start, limit): (usize, usize),
        slots: &mut [Slot],
    ) -> Option<Attempted> {
        let attempted = one_pass((self.tagged()?, self.decoder()), (text, limit), start, slots);
        (attempted.1 != UNSETTLED).then(|| conclude(start, attempted, slots))
    }
}

/// Completes the `slots` of an attempt at `start`, if it has found a match.
#[inline(always)]
fn conclude(start: usize, (end, read): Attempted, slots: &mut [Slot]) -> Attempted {
    tally::read(read - start);
    if let Some(end) = end.get() {
        enclose(Span { start, end }, slots);
    }
    (end, read)
}

/// Sets group 0 for a match that has read `span`. A `\K` may have set its start already.
#[inline(always)]
fn enclose(span: Span, slots: &mut [Slot]) {
    slots[0] = slots[0].max(Slot::new(span.start));
    slots[1] = Slot::new(span.end);
}
