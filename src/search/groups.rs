//! The groups of a match: by the tagged table, or if that will not do, by NFA simulation.

use super::machine::{GaveUp, Machine};
use super::options::Tier;
use super::program::Role;
use crate::dfa::Upkeep;
use crate::scan::{Slot, Span, Trail, Walk, simulate_groups};

/// The most bytes of trail for one match, which is a million moves. A match with more is left to
/// NFA simulation, whose memory does not grow with the text.
const MAX_TRAIL: usize = 16 << 20;

impl Machine<'_> {
    /// Fills `slots`, two for each group, with the groups of the match that has read `span`.
    pub fn fill_groups(&mut self, span: Span, slots: &mut [Slot]) {
        if self.match_with_groups((span.start, span.end), slots).is_err() {
            let automaton = (self.program.nfa(), self.program.decoder());
            simulate_groups(automaton, self.text, (span.start, Some(span.end)), slots, self);
            enclose(span, slots);
        }
    }

    /// Walks as the anchored table would from `start` to `limit`, and if there is a match fills
    /// `slots` with its groups.
    #[inline]
    pub fn match_with_groups(
        &mut self,
        (start, limit): (usize, usize),
        slots: &mut [Slot],
    ) -> Result<Walk, GaveUp> {
        if self.program.options.tuning.tier == Some(Tier::Nfa) {
            return Err(GaveUp);
        }
        let mut trail = self.cache().trail.take().unwrap_or_default();
        let walk = self.walk_tagged(&mut trail, (start, limit), slots);
        trail.clear();
        self.cache().trail = Some(trail);
        walk
    }

    #[inline(always)]
    fn walk_tagged(
        &mut self,
        trail: &mut Trail,
        (start, mut limit): (usize, usize),
        slots: &mut [Slot],
    ) -> Result<Walk, GaveUp> {
        let (decoder, text) = (self.program.decoder(), self.text);
        let room = MAX_TRAIL.min(self.program.options.dfa_size_limit);
        let mut first = self.start_lazy(Role::Groups, start, false);
        // Emptying the table would void the trail.
        first.tolerates = Upkeep::Kept;
        let (mut run, mut read) = (first, start);
        loop {
            let (from, mut walk) = (run.walk.at, run.walk);
            let mut step = trail.forward(&mut walk, (self.table(&run), decoder), (text, limit));
            run.walk = walk;
            self.charge(walk.at - from);
            let last = self.resolve(&mut run, step.class)?;
            step.entry = last.entry;
            if !last.entry.is_dead() && walk.at + step.width as usize <= limit {
                trail.push(last, walk.at, room).then_some(()).ok_or(GaveUp)?;
                run.step_over(self.program, step);
            } else if last.entry.is_match() {
                // The table is lent out, as groups in assertions need the rest of the machine.
                let table = self.cache().place(Role::Groups.index()).take();
                let links = table.as_ref().and_then(|table| table.links());
                trail.follow(
                    links.expect("the table is tagged"),
                    (last.note, walk.at),
                    slots,
                    self,
                );
                *self.cache().place(Role::Groups.index()) = table;
                enclose(Span { start, end: walk.at }, slots);
                return Ok(Walk { at: read.max(walk.at), ..run.walk });
            } else if let Some(end) = walk.last_match.get() {
                // The table went on past the match: go again, and stop there.
                (read, limit, run) = (walk.at, end, first);
                trail.clear();
            } else {
                return Ok(run.walk);
            }
        }
    }
}

/// Sets group 0 for a match that has read `span`. A `\K` may have set its start already.
#[inline(always)]
fn enclose(span: Span, slots: &mut [Slot]) {
    slots[0] = slots[0].max(Slot::new(span.start));
    slots[1] = Slot::new(span.end);
}
