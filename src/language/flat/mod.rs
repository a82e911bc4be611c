//! A pattern in, an NFA with no empty moves and no assertions out: the form in which a language
//! is studied when its DFA would be too large.
//!
//! A state is a state of the Thompson NFA and the kind of the letter that led to it. Each state
//! lies on a way from a start to acceptance.

mod antichain;
mod bisimulation;
mod masks;
mod simulation;

pub(super) use masks::{MaskId, Masks};
pub(super) use simulation::Simulation;

use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use super::budget::{Meter, Spent};
use super::joint::{Joint, Letter, Scope};
use super::trail::Trail;
use crate::id::id;
use crate::nfa::{self, Closure};

/// What a state takes in the tables of any one stage, beside its moves.
const STATE_BYTES: usize = 96;

/// Making a state or a move takes about this many steps.
const STEPS_PER_ITEM: usize = 12;

id! {
    /// A state of a [`Flat`].
    StateId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Move {
    pub(super) to: StateId,
    pub(super) on: MaskId,
}

#[derive(Clone, Debug, Default)]
pub(super) struct State {
    pub(super) accepting: bool,
    pub(super) moves: Vec<Move>,
}

#[derive(Clone, Debug)]
pub(super) struct Flat {
    pub(super) states: Vec<State>,
    pub(super) starts: Vec<StateId>,
    pub(super) masks: Masks,
}

impl Flat {
    /// The automaton of the strings that pattern `index` stands for.
    pub(super) fn new(
        joint: &Joint,
        index: usize,
        scope: Scope,
        meter: &mut impl Meter,
    ) -> Result<Self, Spent> {
        let nfa = joint.language(index, scope, meter)?;
        let (kinds, edge) = (joint.kinds(), joint.edge());
        let (mut masks, mut known_masks) = (Masks::new(joint.letters.len()), FxHashMap::default());
        let mut places = vec![(nfa.start(), edge)];
        let mut numbers = FxHashMap::from_iter([(places[0], StateId::new(0))]);
        let (mut closure, mut states, mut moves) = (Closure::new(&nfa), Vec::new(), 0);
        while let Some(&(from, behind)) = places.get(states.len()) {
            let (mut state, mut visits) = (State::default(), 0);
            for &ahead in kinds.iter().filter(|&&kind| kind != edge).chain([&edge]) {
                closure.begin();
                let _ = closure.walk(&nfa, from, (behind, ahead), |_, reached, _| {
                    visits += 1;
                    state.accepting |= matches!(reached, nfa::State::Match(_)) && ahead == edge;
                    let nfa::State::Read { set, next } = reached else {
                        return ControlFlow::Continue(());
                    };
                    let on = *known_masks.entry((set, ahead)).or_insert_with(|| {
                        visits += joint.letters.len();
                        masks.of(joint.letters.iter().map(|&Letter { class, .. }| {
                            joint.alphabet.contains(set, class) && joint.kind(class) == ahead
                        }))
                    });
                    if on != MaskId::NONE {
                        let to = *numbers.entry((next, ahead)).or_insert_with(|| {
                            places.push((next, ahead));
                            StateId::new(places.len() - 1)
                        });
                        state.moves.push(Move { to, on });
                    }
                    ControlFlow::Continue(())
                });
            }
            moves += state.moves.len();
            meter.spend(visits + STEPS_PER_ITEM * (1 + state.moves.len()))?;
            // Two automata are held at once, each with its moves backwards too.
            let memory = places.len() * STATE_BYTES + moves * 2 * size_of::<Move>();
            meter.hold(2 * (memory + masks.memory()))?;
            states.push(state);
        }
        Ok(Self { states, starts: vec![StateId::new(0)], masks }.trimmed())
    }

    /// Without the states from which nothing is accepted.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn trimmed(self) -> Self {
        let sources = self.sources();
        let mut live: Vec<bool> = self.states.iter().map(|state| state.accepting).collect();
        let mut stack: Vec<StateId> = self.accepting().collect();
        while let Some(state) = stack.pop() {
            let before = sources[state.index()].iter().map(|back| back.to);
            stack.extend(before.filter(|s| !std::mem::replace(&mut live[s.index()], true)));
        }
        let mut fresh = (0..).map(StateId::new);
        let numbers: Vec<_> = live.iter().map(|&live| live.then(|| fresh.next())?).collect();
        let kept = self.states.into_iter().zip(live).filter(|&(_, live)| live);
        let states = kept.map(|(mut state, _)| {
            state.moves.retain_mut(|m| numbers[m.to.index()].map(|to| m.to = to).is_some());
            state
        });
        let starts = self.starts.iter().filter_map(|start| numbers[start.index()]).collect();
        Self { states: states.collect(), starts, masks: self.masks }
    }

    /// The automaton of the same strings, read from their ends.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub(super) fn reversed(self) -> Self {
        let state = |moves| State { accepting: false, moves };
        let mut states: Vec<State> = self.sources().into_iter().map(state).collect();
        self.starts.iter().for_each(|start| states[start.index()].accepting = true);
        Self { states, starts: self.accepting().collect(), masks: self.masks }
    }

    /// The bytes in use.
    #[cfg(feature = "judge")]
    pub(super) fn memory(&self) -> usize {
        let moves: usize = self.states.iter().map(|state| size_of_val(&state.moves[..])).sum();
        size_of_val(&self.states[..]) + moves + self.masks.memory()
    }

    #[inline]
    pub(super) fn state(&self, id: StateId) -> &State {
        &self.states[id.index()]
    }

    pub(super) fn ids(&self) -> impl DoubleEndedIterator<Item = StateId> + use<> {
        (0..self.states.len()).map(StateId::new)
    }

    pub(super) fn accepting(&self) -> impl Iterator<Item = StateId> {
        self.ids().filter(|&id| self.state(id).accepting)
    }

    /// The moves into each state, turned round.
    pub(super) fn sources(&self) -> Vec<Vec<Move>> {
        let mut sources = vec![Vec::new(); self.states.len()];
        for from in self.ids() {
            for &Move { to, on } in &self.state(from).moves {
                sources[to.index()].push(Move { to: from, on });
            }
        }
        sources
    }

    /// The moves of all of `states`.
    pub(super) fn moves(&self, states: &[StateId]) -> impl Iterator<Item = Move> {
        states.iter().flat_map(|&state| &self.state(state).moves).copied()
    }

    /// Sets `targets` to where `letter` leads from `states`, sorted. Gives the steps that it took.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub(super) fn step(
        &self,
        states: &[StateId],
        letter: usize,
        targets: &mut Vec<StateId>,
    ) -> usize {
        let mut steps = 1;
        let moves = self.moves(states).inspect(|_| steps += 1);
        targets.clear();
        targets.extend(moves.filter(|m| self.masks.get(m.on).contains(letter)).map(|m| m.to));
        targets.sort_unstable();
        targets.dedup();
        steps + targets.len()
    }

    /// Whether it accepts the string of these letters.
    #[cfg(feature = "judge")]
    pub(super) fn accepts(
        &self,
        word: impl IntoIterator<Item = Option<usize>>,
        meter: &mut impl Meter,
    ) -> Result<bool, Spent> {
        let (mut states, mut targets) = (self.starts.clone(), Vec::new());
        for letter in word {
            let Some(letter) = letter.filter(|_| !states.is_empty()) else { return Ok(false) };
            meter.spend(self.step(&states, letter, &mut targets))?;
            std::mem::swap(&mut states, &mut targets);
        }
        Ok(states.iter().any(|&state| self.state(state).accepting))
    }

    /// Whether it has endlessly many strings, which is whether it has a cycle.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub(super) fn is_infinite(&self) -> bool {
        let mut finished = vec![false; self.states.len()];
        self.post_order().into_iter().any(|state| {
            let goes_back = self.state(state).moves.iter().any(|m| !finished[m.to.index()]);
            finished[state.index()] = true;
            goes_back
        })
    }

    /// Every state after all those that it moves to, except where a move closes a cycle.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn post_order(&self) -> Vec<StateId> {
        let (mut order, mut seen) = (Vec::new(), vec![false; self.states.len()]);
        let mut enter = |id: StateId| {
            let is_new = !std::mem::replace(&mut seen[id.index()], true);
            is_new.then(|| (id, self.state(id).moves.iter()))
        };
        let mut stack = Vec::new();
        for root in self.ids() {
            stack.extend(enter(root));
            while let Some((state, moves)) = stack.last_mut() {
                match moves.next() {
                    Some(next) => stack.extend(enter(next.to)),
                    None => {
                        order.push(*state);
                        stack.pop();
                    }
                }
            }
        }
        order
    }

    /// A shortest string that it accepts from `starts`, and `other` from `others`.
    pub(super) fn common(
        &self,
        starts: &[StateId],
        other: &Self,
        others: &[StateId],
        letters: &[Letter],
        meter: &mut impl Meter,
    ) -> Result<Option<String>, Spent> {
        let mut trail = Trail::new(letters);
        for &left in starts {
            others.iter().for_each(|&right| _ = trail.reach((left, right), None));
            trail.count(0, meter)?;
        }
        while let Some(level) = trail.next_level() {
            let accepts = |(l, r)| self.state(l).accepting && other.state(r).accepting;
            if let Some(witness) = trail.find(level.clone(), accepts) {
                return Ok(Some(witness));
            }
            for node in level {
                let (left, right) = trail.place(node);
                let rights = &other.state(right).moves;
                for l in &self.state(left).moves {
                    for r in rights {
                        let (own, theirs) = (self.masks.get(l.on), other.masks.get(r.on));
                        if !own.is_disjoint(theirs)
                            && let Some(letter) = own.intersection(theirs).next()
                        {
                            trail.reach((l.to, r.to), Some((node, letter)));
                        }
                    }
                    meter.spend(rights.len() * self.masks.steps())?;
                    trail.count(0, meter)?;
                }
            }
        }
        Ok(None)
    }
}
