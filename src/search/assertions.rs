//! Answers for look-around, in linear time.
//!
//! An assertion is first answered by a walk of its own table from the position. Those walks can
//! read the same text again and again, as for `\w(?=\w*\z)`, so they are charged to a budget. When
//! that is spent, one pass the other way marks every position at which the body matches (after
//! Mamouras and Chattopadhyay, 2024).

use fixedbitset::FixedBitSet;

use super::machine::{BYTE_CYCLES, Machine};
use super::plan::Call;
use super::program::{Program, Role};
use super::progress::{Account, Marks};
use crate::alphabet::Decoder;
use crate::dfa::{Stops, Table};
use crate::nfa::{AssertionId, Body, Direction};
use crate::scan::{Attempted, Input, Oracle, Slot, UNSETTLED, Walk, attempt, simulate_groups};
use crate::tally;

/// A walk no longer than this is made with no account kept of it.
pub const NEARBY: usize = 40;

/// What starting a walk costs.
const ASK_CYCLES: usize = 12 * BYTE_CYCLES;

/// The walks of all assertions together may cost this much before accounts are opened, so that a
/// search of a line allocates nothing.
const GRACE: usize = 1024 * BYTE_CYCLES;

impl Marks {
    /// Whether the body of `assertion` matches at `at`, if it has been marked.
    #[inline(always)]
    fn answer(
        &self,
        assertion: AssertionId,
        (decoder, text): (&Decoder, &[u8]),
        at: usize,
    ) -> Option<bool> {
        let marks = self.accounts.get(assertion.index())?.marks.as_ref()?;
        (!decoder.splits(text, at)).then(|| marks.contains(at))
    }
}

impl Program {
    /// Makes an attempt at `start` on an anchored `table`.
    #[inline(always)]
    pub(super) fn attempt(
        &self,
        table: &Table,
        input: &Input<'_>,
        start: usize,
        marks: Option<&Marks>,
    ) -> Attempted {
        match self.asks() {
            true => self.attempt_asking(table, input, start, marks),
            false => attempt(table, self.decoder(), input, start),
        }
    }

    /// The same, for as long as each question is answered by the `marks` of a run of searches, or by
    /// a whole table nearby. That needs no scratch, and no account.
    #[inline(never)]
    fn attempt_asking(
        &self,
        table: &Table,
        input: &Input<'_>,
        start: usize,
        marks: Option<&Marks>,
    ) -> Attempted {
        let (decoder, Input { text, end: limit, goal, .. }) = (self.decoder(), *input);
        // A search with no marks tries only a few starts, and so can afford to read a line for each.
        let reach = if marks.is_none() && Call::is_short(text.len()) { text.len() } else { NEARBY };
        let (first, stops) = (table.start(decoder.behind(text, start)), goal.stops());
        if first.is_pending() {
            return (Slot::NONE, UNSETTLED);
        }
        let mut walk = Walk::new(first, start);
        let mut step = walk.forward(table, decoder, (text, limit), stops);
        while let Some(question) = table.question(step.entry) {
            let marked = marks.and_then(|m| m.answer(question.assertion, (decoder, text), walk.at));
            let Some(answer) =
                marked.or_else(|| self.glance(question.assertion, text, walk.at, reach))
            else {
                break;
            };
            step.entry = question.answers[usize::from(answer)].entry;
            walk.note(step.entry);
            if !step.entry.halts(stops) && walk.at + step.width as usize <= limit {
                (walk.row, walk.at) = (step.entry.row(), walk.at + step.width as usize);
                step = walk.forward(table, decoder, (text, limit), stops);
            }
        }
        if step.entry.is_pending() {
            tally::read(walk.at - start);
            return (Slot::NONE, UNSETTLED);
        }
        (walk.last_match, walk.at)
    }

    /// Whether the body of `assertion` matches at `at`, if its whole table can tell within `reach`.
    #[inline(always)]
    fn glance(&self, assertion: AssertionId, text: &[u8], at: usize, reach: usize) -> Option<bool> {
        let (table, decoder) = (self.whole(Role::Body(assertion))?, self.decoder());
        let mut walk;
        let step = if self.direction(Role::Body(assertion)) == Direction::Forward {
            walk = Walk::new(table.start(decoder.behind(text, at)), at);
            walk.forward(table, decoder, (text, text.len().min(at + reach)), Stops::MATCH)
        } else {
            walk = Walk::new(table.start(decoder.after(text, at).0), at);
            walk.backward(table, decoder, (text, at.saturating_sub(reach)), Stops::MATCH)
        };
        tally::read(walk.at.abs_diff(at));
        (step.entry.halts(Stops::MATCH) && !step.entry.is_pending())
            .then_some(step.entry.is_match())
    }
}

impl<'a> Machine<'a> {
    /// Whether the body of `assertion` matches at `at`.
    pub fn ask(&mut self, assertion: AssertionId, at: usize) -> bool {
        if let Some(answer) = self.marks.answer(assertion, (self.program.decoder(), self.text), at)
        {
            return answer;
        }
        let (role, before) = (Role::Body(assertion), self.work);
        let walk = self.walk(role, (at, self.ends(role).1), Stops::MATCH);
        self.work = self.work.wrapping_add(ASK_CYCLES);
        self.marks.spent = self.marks.spent.saturating_add(self.work.wrapping_sub(before));
        if self.marks.spent > GRACE {
            self.bill(assertion, self.work.wrapping_sub(before));
        }
        walk.last_match != Slot::NONE
    }

    /// Charges `cycles` to an assertion, and marks it once its walks have cost as much as that will.
    #[inline(never)]
    fn bill(&mut self, assertion: AssertionId, cycles: usize) {
        self.marks.accounts.resize_with(self.program.nfa().assertions().len(), Account::default);
        let account = &mut self.marks.accounts[assertion.index()];
        account.spent = account.spent.saturating_add(cycles);
        if account.spent / BYTE_CYCLES > self.text.len() && account.marks.is_none() {
            let marks = self.mark(Role::Marks(assertion));
            self.marks.accounts[assertion.index()].marks = Some(marks);
        }
    }

    #[cold]
    fn mark(&mut self, role: Role) -> FixedBitSet {
        let (from, to) = self.ends(role);
        let mut marks = FixedBitSet::with_capacity(self.text.len() + 1);
        let mut run = self.start(role, from);
        loop {
            let step = self.finish(&mut run, to, Stops::MATCH);
            marks.set(run.walk.at, step.entry.is_match());
            if step.entry.is_dead() {
                return marks;
            }
            run.step_over(self.program, step);
            self.charge(step.width as usize);
        }
    }

    /// The ends of the text, in the order in which the table for `role` comes to them.
    #[inline(always)]
    fn ends(&self, role: Role) -> (usize, usize) {
        match self.program.direction(role) {
            Direction::Forward => (0, self.text.len()),
            Direction::Backward => (self.text.len(), 0),
        }
    }

    fn body(&self, assertion: AssertionId) -> &'a Body {
        &self.program.nfa().assertions()[assertion.index()]
    }
}

impl Oracle for Machine<'_> {
    fn matches(&mut self, assertion: AssertionId, at: usize) -> bool {
        self.ask(assertion, at)
    }

    fn has_unfilled(&self, assertion: AssertionId, slots: &[Slot]) -> bool {
        let is_empty = |&slot: &u32| slots.get(slot as usize).is_none_or(|&s| s == Slot::NONE);
        self.body(assertion).slots.iter().any(is_empty)
    }

    fn captures(&mut self, assertion: AssertionId, at: usize) -> Vec<(usize, Slot)> {
        let Body { nfa, slots: own } = self.body(assertion);
        let mut slots = vec![Slot::NONE; own.iter().max().map_or(0, |&last| last as usize + 1)];
        simulate_groups((nfa, self.program.decoder()), self.text, (at, None), &mut slots, self);
        slots.into_iter().enumerate().filter(|&(_, value)| value != Slot::NONE).collect()
    }
}
