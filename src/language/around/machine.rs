//! A program in, a deterministic way to step conditions on the rest of the text out.
//!
//! A condition's variables are the parts of the [`Fate`] of a state: whether a thread that is in
//! it at the present position will match, and what the match does to one watched slot. A thread
//! that reads forwards hands its fate on to the next position. One that reads backwards takes it
//! from the last, so a [`Context`] keeps the fates that such threads can ask for.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::condition::{Condition, Conditions};
use super::moment::{Context, Fate, Moment};
use super::program::{Action, Mark, Program, State, StateId};
use crate::alphabet::ClassId;
use crate::intern::Interner;
use crate::language::budget::{Meter, Spent};
use crate::nfa::Direction::{Backward, Forward};
use crate::syntax::Neighbour;

/// Visiting a state, or looking a result up, takes about this many steps.
const STEPS_PER_VISIT: usize = 5;

/// A way along ε-edges to `end`. It is open where `so_far.matches` holds.
#[derive(Clone, Copy)]
pub struct Path {
    pub end: StateId,
    pub so_far: Fate,
}

pub type Paths = SmallVec<[Path; 8]>;

pub struct Machine<'a, M> {
    program: &'a Program<'a>,
    pub conditions: Conditions<'a, M>,
    watched: Option<u32>,
    /// For each state, whether a path from it can write the watched slot.
    writers: Vec<bool>,
    /// A look-behind can write it.
    pub writes_behind: bool,
    /// The states that read backwards, in order.
    backward: Vec<StateId>,
    /// The fates of those of them that can read the last letter.
    recalled: Interner<(StateId, Fate)>,
    /// How the last letter looks, and the number of its list in `recalled`.
    contexts: Interner<(Neighbour, u32)>,
    /// For each state, where the paths under way have been through it.
    visited: Vec<Condition>,
    fates: FxHashMap<(Moment, StateId), Fate>,
    stepped: FxHashMap<(Moment, Condition), Condition>,
    successors: FxHashMap<Moment, Context>,
}

impl<'a, M: Meter> Machine<'a, M> {
    pub fn new(
        program: &'a Program<'a>,
        watched: Option<u32>,
        meter: &'a mut M,
    ) -> Result<Self, Spent> {
        let count = program.states.len();
        meter.spend(count)?;
        let writers =
            watched.map_or(Ok(vec![false; count]), |slot| program.writers(slot, meter))?;
        let reads_back = |id: &StateId| {
            matches!(program.states[id.index()], State::Read { direction: Backward, .. })
        };
        let backward: Vec<StateId> = (0..count).map(StateId::new).filter(reads_back).collect();
        let mut machine = Self {
            program,
            conditions: Conditions::new(meter),
            watched,
            writes_behind: backward.iter().any(|state| writers[state.index()]),
            writers,
            backward,
            recalled: Interner::default(),
            contexts: Interner::default(),
            visited: vec![Condition::FALSE; count],
            fates: FxHashMap::default(),
            stepped: FxHashMap::default(),
            successors: FxHashMap::default(),
        };
        machine.context(program.alphabet.edge(), &[]);
        Ok(machine)
    }

    /// The fate of a thread that is in `state`, which reads forwards, at the present position.
    pub fn unknown(&mut self, state: StateId) -> Result<Fate, Spent> {
        if state == Program::MATCH {
            return Ok(Fate::plain(Condition::TRUE));
        }
        let first = state.index() as u32 * Fate::PARTS;
        let mut fate = Fate::plain(self.conditions.variable(first)?);
        if self.writers[state.index()] {
            fate.writes = self.conditions.variable(first + 1)?;
            fate.hits = self.conditions.variable(first + 2)?;
        }
        Ok(fate)
    }

    /// What `condition` leaves for the text after `moment` to meet. At the end it is a constant.
    pub fn step(&mut self, moment: Moment, condition: Condition) -> Result<Condition, Spent> {
        let Some(decision) = self.conditions.decision(condition) else { return Ok(condition) };
        self.conditions.meter.spend(STEPS_PER_VISIT)?;
        if let Some(&known) = self.stepped.get(&(moment, condition)) {
            return Ok(known);
        }
        let fate = self.fate(moment, StateId::new((decision.variable / Fate::PARTS) as usize))?;
        let test =
            [fate.matches, fate.writes, fate.hits][(decision.variable % Fate::PARTS) as usize];
        let stepped = match test {
            Condition::TRUE => self.step(moment, decision.high)?,
            Condition::FALSE => self.step(moment, decision.low)?,
            _ => {
                let (high, low) =
                    (self.step(moment, decision.high)?, self.step(moment, decision.low)?);
                self.conditions.choose(test, high, low)?
            }
        };
        self.stepped.insert((moment, condition), stepped);
        self.conditions.charge(size_of::<(Moment, [Condition; 2])>())?;
        Ok(stepped)
    }

    /// The context after the letter of `moment`.
    pub fn after(&mut self, moment: Moment) -> Result<Context, Spent> {
        if let Some(&known) = self.successors.get(&moment) {
            return Ok(known);
        }
        let mut recalled = Vec::new();
        for index in 0..self.backward.len() {
            let state = self.backward[index];
            if let Some(next) = self.reads(state, moment.class) {
                let fate = self.fate(moment, next)?;
                recalled.extend((fate.matches != Condition::FALSE).then_some((state, fate)));
            }
        }
        let context = self.context(moment.class, &recalled);
        self.successors.insert(moment, context);
        self.conditions.meter.spend(self.backward.len())?;
        self.conditions.charge(size_of::<(Moment, Context)>() + size_of_val(&recalled[..]))?;
        Ok(context)
    }

    /// Where `state` goes if it can read `class`.
    pub fn reads(&self, state: StateId, class: ClassId) -> Option<StateId> {
        let Program { alphabet, states } = self.program;
        let State::Read { set, next, .. } = states[state.index()] else { return None };
        set.map_or(class != alphabet.edge(), |set| alphabet.contains(set, class)).then_some(next)
    }

    /// The ways from `from` to a state that reads or matches, the preferred first.
    ///
    /// This is the usual ε-closure, taken at once for every way in which the open assertions may
    /// turn out: a state is closed to a path only where an earlier one has been through it.
    pub fn paths(&mut self, moment: Moment, from: StateId) -> Result<Paths, Spent> {
        let mut stack: Paths = smallvec![Path { end: from, so_far: Fate::plain(Condition::TRUE) }];
        let (mut paths, mut seen) = (Paths::new(), SmallVec::<[StateId; 16]>::new());
        while let Some(Path { end, mut so_far }) = stack.pop() {
            self.conditions.meter.spend(STEPS_PER_VISIT)?;
            // It is never marked: the assertions that are asked about on the way end in it too.
            if end == Program::MATCH && so_far.matches != Condition::FALSE {
                paths.push(Path { end, so_far });
                continue;
            }
            let visited = self.visited[end.index()];
            so_far.matches = self.conditions.unless(so_far.matches, visited)?;
            if so_far.matches == Condition::FALSE {
                continue;
            }
            self.visited[end.index()] = self.conditions.or(visited, so_far.matches)?;
            seen.push(end);
            match self.program.states[end.index()] {
                State::Split { first, second } => {
                    stack.extend([second, first].map(|end| Path { end, so_far }));
                }
                State::Act { action, next } => {
                    let effect = self.effect(moment, action)?;
                    stack.push(Path { end: next, so_far: self.then(so_far, effect)? });
                }
                State::Read { direction: Forward, .. }
                    if self.reads(end, moment.class).is_none() => {}
                State::Read { .. } | State::Match => paths.push(Path { end, so_far }),
                State::Fail => {}
            }
        }
        seen.iter().for_each(|state| self.visited[state.index()] = Condition::FALSE);
        Ok(paths)
    }

    /// The fate of a thread that is in `state` at `moment`, in terms of the next position.
    fn fate(&mut self, moment: Moment, state: StateId) -> Result<Fate, Spent> {
        if let Some(&known) = self.fates.get(&(moment, state)) {
            return Ok(known);
        }
        let mut fate = Fate::FAILS;
        for Path { end, so_far } in self.paths(moment, state)? {
            let rest = self.rest(moment, end)?;
            let own = self.then(so_far, rest)?;
            let conditions = &mut self.conditions;
            if own.writes != Condition::FALSE {
                let wins = conditions.unless(own.matches, fate.matches)?;
                fate.writes = conditions.choose(wins, own.writes, fate.writes)?;
                fate.hits = conditions.choose(wins, own.hits, fate.hits)?;
            }
            fate.matches = conditions.or(fate.matches, own.matches)?;
        }
        self.fates.insert((moment, state), fate);
        self.conditions.charge(size_of::<(Moment, StateId, Fate)>())?;
        Ok(fate)
    }

    /// The fate of a thread at the end of a path.
    fn rest(&mut self, moment: Moment, end: StateId) -> Result<Fate, Spent> {
        match self.program.states[end.index()] {
            State::Read { direction: Forward, next, .. } => {
                let fate = self.unknown(next)?;
                let can_hit = moment.marks.slot == Mark::Ahead || self.writes_behind;
                Ok(if can_hit { fate } else { Fate { hits: Condition::FALSE, ..fate } })
            }
            State::Read { direction: Backward, .. } => {
                let list = self.contexts.get(moment.context.index())[0].1;
                let recalled = self.recalled.get(list as usize);
                let found = recalled.binary_search_by_key(&end, |&(state, _)| state);
                let fate = found.map_or(Fate::FAILS, |index| recalled[index].1);
                Ok(Fate {
                    matches: self.step(moment, fate.matches)?,
                    writes: self.step(moment, fate.writes)?,
                    hits: self.step(moment, fate.hits)?,
                })
            }
            _ => Ok(Fate::plain(Condition::TRUE)),
        }
    }

    /// Where an ε-edge is open, and what it does to the watched slot.
    fn effect(&mut self, moment: Moment, action: Action) -> Result<Fate, Spent> {
        let open = |is_open| Fate::plain(Condition::of(is_open));
        Ok(match action {
            Action::Look(look) => {
                let before = self.contexts.get(moment.context.index())[0].0;
                open(look.holds(before, self.program.alphabet.sides(moment.class).as_after))
            }
            Action::End(mark) => open(moment.marks.end == mark),
            Action::Ask { start, negated: false } => self.fate(moment, start)?,
            Action::Ask { start, negated: true } => {
                let matches = self.fate(moment, start)?.matches;
                Fate::plain(self.conditions.not(matches)?)
            }
            _ if self.watched.is_some_and(|slot| action.writes(slot)) => {
                let hits = matches!(action, Action::Save { .. }) && moment.marks.slot == Mark::Here;
                Fate { writes: Condition::TRUE, hits: Condition::of(hits), ..open(true) }
            }
            Action::Save { .. } | Action::Unset { .. } => open(true),
        })
    }

    /// `first` and then `second`, whose write has the last word.
    fn then(&mut self, first: Fate, second: Fate) -> Result<Fate, Spent> {
        Ok(Fate {
            matches: self.conditions.and(first.matches, second.matches)?,
            writes: self.conditions.or(first.writes, second.writes)?,
            hits: self.conditions.choose(second.writes, second.hits, first.hits)?,
        })
    }

    fn context(&mut self, last: ClassId, recalled: &[(StateId, Fate)]) -> Context {
        let behind = self.program.alphabet.sides(last).as_before;
        let list = self.recalled.intern(recalled) as u32;
        Context::new(self.contexts.intern(&[(behind, list)]))
    }
}
