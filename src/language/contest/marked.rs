//! Two threads and a slot in, a text in which their matches leave the slot different out.
//!
//! A slot's value is a position, which no finite automaton can hold. So one position of the text is
//! marked, and the question is whether the slot ends up there: a condition like any other. Two
//! threads differ exactly if some marked text meets that condition for only one of them.

use rustc_hash::FxHashSet;

use crate::language::around::{Condition, Context, Fate, Machine, Mark, Marks, Moment};
use crate::language::around::{Program, StateId};
use crate::language::budget::{Meter, Spent};
use crate::language::joint::Joint;
use crate::language::trail::Trail;

/// The slot for the end of the whole match.
pub(super) const END: u32 = 1;

/// How many positions may have the mark for the end of the match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ends {
    None,
    One,
    /// Any: they are those from which whatever follows the expression can match.
    Many,
}

/// Two threads whose matches are compared.
#[derive(Clone, Copy)]
pub(super) struct Question {
    pub(super) starts: [StateId; 2],
    /// Only the texts in which a thread from here matches count.
    pub(super) premise: StateId,
    /// They start at any one position, and not at the start of the text.
    pub(super) anywhere: bool,
    pub(super) ends: Ends,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    context: Context,
    marks: Marks,
    /// Once the threads have started, the premise and the two conditions that must disagree.
    conditions: Option<[Condition; 3]>,
}

/// A breadth-first search of the marked texts, for one slot.
pub(super) struct Walk<'a, M> {
    joint: &'a Joint,
    machine: Machine<'a, M>,
    question: Question,
    /// The conditions with which the threads start.
    openings: Vec<[Condition; 3]>,
    trail: Trail<'a, Place>,
}

impl<'a, M: Meter> Walk<'a, M> {
    pub(super) fn new(
        joint: &'a Joint,
        program: &'a Program<'a>,
        question: Question,
        slot: u32,
        meter: &'a mut M,
    ) -> Result<Self, Spent> {
        let mut machine = Machine::new(program, Some(slot), meter)?;
        let Fate { matches: premise, .. } = machine.unknown(question.premise)?;
        let [left, right] = question.starts.map(|start| machine.unknown(start));
        let (left, right) = (left?, right?);
        let mut openings = vec![[premise, left.hits, right.hits]];
        // A part of a pattern that leaves a slot alone keeps what was there, and one that unsets
        // it does not.
        if question.ends == Ends::Many && slot != END {
            openings.push([premise, left.writes, right.writes]);
        }
        Ok(Self { joint, machine, question, openings, trail: Trail::new(&joint.letters) })
    }

    /// A shortest text that tells the threads apart, of all texts or of the prefixes of `only`.
    pub(super) fn run(mut self, only: Option<&str>) -> Result<Option<String>, Spent> {
        let (joint, edge) = (self.joint, self.joint.alphabet.edge());
        let mut only = only.map(|text| text.chars().filter_map(|c| joint.letter_of(c)));
        self.reach(Place { context: Context::START, marks: Marks::AHEAD, conditions: None }, None);
        while let Some(level) = self.trail.next_level() {
            let mut goals = FxHashSet::default();
            for place in level.clone().map(|node| self.trail.place(node)) {
                let Some(conditions) = place.conditions else { continue };
                for marks in self.markings(place) {
                    let moment = Moment { context: place.context, class: edge, marks };
                    goals.extend(step(&mut self.machine, moment, conditions)?.map(|_| place));
                }
            }
            if !goals.is_empty() {
                return Ok(self.trail.find(level, |place| goals.contains(&place)));
            }
            let letters = match &mut only {
                Some(letters) => letters.next().map_or(0..0, |letter| letter..letter + 1),
                None => 0..joint.letters.len(),
            };
            for node in level {
                self.expand(node, letters.clone())?;
            }
        }
        Ok(None)
    }

    fn expand(&mut self, node: usize, letters: std::ops::Range<usize>) -> Result<(), Spent> {
        let place = self.trail.place(node);
        for marks in self.markings(place) {
            let passed = |mark| if mark == Mark::Ahead { mark } else { Mark::Behind };
            let end =
                if self.question.ends == Ends::Many { Mark::Ahead } else { passed(marks.end) };
            for letter in letters.clone() {
                let class = self.joint.letters[letter].class;
                let moment = Moment { context: place.context, class, marks };
                let conditions = match place.conditions {
                    None => None,
                    Some(conditions) => match step(&mut self.machine, moment, conditions)? {
                        None => continue,
                        stepped => stepped,
                    },
                };
                let marks = Marks { slot: passed(marks.slot), end };
                let next = Place { context: self.machine.after(moment)?, marks, conditions };
                self.reach(next, Some((node, letter)));
            }
        }
        let conditions = &mut self.machine.conditions;
        self.trail.count(conditions.memory, conditions.meter)
    }

    /// Notes a way to `place`, and if the threads have not started, that they may start there.
    fn reach(&mut self, place: Place, from: Option<(usize, usize)>) {
        if place.conditions.is_some() || self.question.anywhere {
            self.trail.reach(place, from);
        }
        for &opening in self.openings.iter().filter(|_| place.conditions.is_none()) {
            self.trail.reach(Place { conditions: Some(opening), ..place }, from);
        }
    }

    /// The ways in which the position of `place` may be marked.
    fn markings(&self, place: Place) -> impl Iterator<Item = Marks> + use<M> {
        let has_started = place.conditions.is_some();
        let choices = |mark, may_be_here: bool| {
            std::iter::once(mark).chain((mark == Mark::Ahead && may_be_here).then_some(Mark::Here))
        };
        let ends = choices(place.marks.end, has_started && self.question.ends != Ends::None);
        choices(place.marks.slot, has_started || self.machine.writes_behind)
            .flat_map(move |slot| ends.clone().map(move |end| Marks { slot, end }))
    }
}

/// A premise and two conditions after `moment`, unless they can no longer show a difference.
fn step(
    machine: &mut Machine<impl Meter>,
    moment: Moment,
    [premise, left, right]: [Condition; 3],
) -> Result<Option<[Condition; 3]>, Spent> {
    let (left, right) = (machine.step(moment, left)?, machine.step(moment, right)?);
    if left == right {
        return Ok(None);
    }
    let premise = machine.step(moment, premise)?;
    Ok((premise != Condition::FALSE).then_some([premise, left, right]))
}
