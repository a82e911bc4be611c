//! Two expressions in, a text in which their first matches leave a slot with different values out.
//!
//! A longest match is found with a mark on the text. It is the preferred match that ends at the
//! mark, given that none ends after it.

use super::marked::{END, Ends, Question, Walk};
use crate::language::around::{Action, Mark, Program, State, StateId};
use crate::language::budget::{Meter, Spent};
use crate::language::joint::Joint;
use crate::syntax::Expr;

/// The searches for the first two patterns of a [`Joint`], to be compared a slot at a time.
pub(in crate::language) struct Contest<'a> {
    joint: &'a Joint,
    program: Program<'a>,
    anchored: Question,
    search: Question,
}

impl<'a> Contest<'a> {
    pub(in crate::language) fn new(
        joint: &'a Joint,
        longest: [bool; 2],
        meter: &mut impl Meter,
    ) -> Result<Self, Spent> {
        let mut program = Program::new(&joint.alphabet);
        let mut side = |n: usize| Entries::new(&mut program, &joint.exprs[n], longest[n], meter);
        let sides = [side(0)?, side(1)?];
        let [anchored, search] = [0, 1].map(|way| {
            let starts = sides.each_ref().map(|side| side.first[way]);
            // The mark must be the end of a longest match, unless there is none.
            let longest = sides.iter().filter_map(|side| Some((side.first[way], side.any?[way])));
            let none = longest.clone().map(|(_, start)| Action::Ask { start, negated: true });
            let none = program.act(&none.collect::<Vec<_>>(), Program::MATCH);
            let ends = if none == Program::MATCH { Ends::None } else { Ends::One };
            let premise = longest
                .fold(none, |second, (first, _)| program.push(State::Split { first, second }));
            Question { starts, premise, anywhere: way == 0, ends }
        });
        Ok(Self { joint, program, anchored, search })
    }

    /// A text in which the first matches have different spans.
    pub(in crate::language) fn spans(
        &self,
        meter: &mut impl Meter,
    ) -> Result<Option<String>, Spent> {
        let found = meter.share(2, |meter| self.run(self.anchored, END, None, meter))?;
        let Some(hint) = found else { return self.slot(0, meter) };
        let Some(text) = self.confirm(END, &hint, meter)? else {
            return self.run(self.search, 0, None, meter);
        };
        Ok(Some(text))
    }

    /// A text in which the first matches leave `slot` with different values. The matches must be
    /// known to start at the same position, before any `\K`.
    pub(in crate::language) fn slot(
        &self,
        slot: u32,
        meter: &mut impl Meter,
    ) -> Result<Option<String>, Spent> {
        // Earlier matches can only hide a difference, and they are what makes the states many. So
        // first suppose that there are none.
        match self.run(self.anchored, slot, None, meter)? {
            Some(hint) => self.confirm(slot, &hint, meter),
            None => Ok(None),
        }
    }

    /// The same as [`Self::slot`], for matches that may start apart.
    pub(in crate::language) fn slot_in_search(
        &self,
        slot: u32,
        meter: &mut impl Meter,
    ) -> Result<Option<String>, Spent> {
        self.run(self.search, slot, None, meter)
    }

    /// `hint` if a search shows the difference there, or else any text in which it does.
    fn confirm(
        &self,
        slot: u32,
        hint: &str,
        meter: &mut impl Meter,
    ) -> Result<Option<String>, Spent> {
        match self.run(self.search, slot, Some(hint), meter)? {
            None => self.slot_in_search(slot, meter),
            text => Ok(text),
        }
    }

    fn run(
        &self,
        question: Question,
        slot: u32,
        only: Option<&str>,
        meter: &mut impl Meter,
    ) -> Result<Option<String>, Spent> {
        Walk::new(self.joint, &self.program, question, slot, meter)?.run(only)
    }
}

/// The starts for one pattern: first anchored, then in a search.
struct Entries {
    /// Of its first match.
    first: [StateId; 2],
    /// Of any match, if the first is the longest and so depends on the mark for its end.
    any: Option<[StateId; 2]>,
}

impl Entries {
    fn new(
        program: &mut Program,
        expr: &Expr,
        longest: bool,
        meter: &mut impl Meter,
    ) -> Result<Self, Spent> {
        let mut add = |before: &[Action], after: &[Action]| {
            let exit = program.act(after, Program::MATCH);
            program.add(expr, exit, meter).map(|start| program.act(before, start))
        };
        let (open, close) = (Action::Save { slot: 0 }, Action::Save { slot: END });
        if !longest {
            let start = add(&[open], &[close])?;
            return Ok(Self { first: [start, program.search(start, &[])], any: None });
        }
        let (any, longer) = (add(&[], &[])?, add(&[], &[Action::End(Mark::Behind)])?);
        let [no_match, no_longer] = [any, longer].map(|start| Action::Ask { start, negated: true });
        let start = add(&[no_longer, open], &[Action::End(Mark::Here), close])?;
        let first = [start, program.search(start, &[no_match])];
        Ok(Self { first, any: Some([any, program.search(any, &[])]) })
    }
}

/// Whether either of `exprs` can stand for the other, whatever comes before and after them: from
/// each position they reach the same ends, in the same order, and do the same to every group.
pub(super) fn are_interchangeable(
    joint: &Joint,
    exprs: [&Expr; 2],
    meter: &mut impl Meter,
) -> Result<bool, Spent> {
    let mut program = Program::new(&joint.alphabet);
    let exit = program.act(&[Action::End(Mark::Here), Action::Save { slot: END }], Program::MATCH);
    let starts = [program.add(exprs[0], exit, meter)?, program.add(exprs[1], exit, meter)?];
    let question = Question { starts, premise: Program::MATCH, anywhere: true, ends: Ends::Many };
    let mut slots = Vec::new();
    for state in &program.states {
        if let State::Act { action: Action::Save { slot } | Action::Unset { slot }, .. } = state {
            slots.push(*slot);
        }
    }
    slots.sort_unstable();
    slots.dedup();
    for slot in slots {
        if Walk::new(joint, &program, question, slot, meter)?.run(None)?.is_some() {
            return Ok(false);
        }
    }
    Ok(true)
}
