//! The groups of a match: in one pass, by the tagged table's two, or by NFA simulation.

use super::machine::{GaveUp, Machine};
use super::options::Tier;
use super::program::Role;
use crate::dfa::{TaggedTable, Upkeep};
use crate::scan::{Attempted, Slot, Span, Trail, one_pass, simulate_groups};
use crate::tally;

/// The most bytes of trail for one match, which is a million moves, or `dfa_size_limit` if that is
/// less. A match with more is left to NFA simulation, whose memory does not grow with the text.
const MAX_TRAIL: usize = 16 << 20;

impl Machine<'_> {
    /// Fills `slots`, two for each group, with the groups of the match that has read `span`.
    #[inline]
    pub fn fill_groups(&mut self, span: Span, slots: &mut [Slot]) {
        if self.attempt_with_groups((span.start, span.end), slots).is_err() {
            let automaton = (self.program.nfa(), self.program.decoder());
            simulate_groups(automaton, self.text, (span.start, Some(span.end)), slots, self);
            enclose(span, slots);
        }
    }

    /// Walks as the anchored table would from `start` to `limit`, and if there is a match fills
    /// `slots` with its groups.
    #[inline(always)]
    pub fn attempt_with_groups(
        &mut self,
        (start, limit): (usize, usize),
        slots: &mut [Slot],
    ) -> Result<Attempted, GaveUp> {
        let (end, read) = match self.program.tagged() {
            Some(tagged @ TaggedTable { saves: Some(_), .. }) => {
                one_pass((tagged, self.program.decoder()), (self.text, limit), start, slots)
            }
            _ => self.two_passes((start, limit), slots)?,
        };
        tally::read(read - start);
        if let Some(end) = end.get() {
            enclose(Span { start, end }, slots);
        }
        Ok((end, read))
    }

    #[inline(never)]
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
        if whole.is_some_and(|tagged| tagged.saves.is_some()) {
            return self.attempt_again((start, limit), slots);
        }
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

    /// For the call during which the table has turned out to be one-pass.
    #[cold]
    fn attempt_again(
        &mut self,
        within: (usize, usize),
        slots: &mut [Slot],
    ) -> Result<Attempted, GaveUp> {
        self.attempt_with_groups(within, slots)
    }
}

/// Sets group 0 for a match that has read `span`. A `\K` may have set its start already.
#[inline(always)]
fn enclose(span: Span, slots: &mut [Slot]) {
    slots[0] = slots[0].max(Slot::new(span.start));
    slots[1] = Slot::new(span.end);
}
