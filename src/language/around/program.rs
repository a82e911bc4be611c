//! Expressions in, their NFAs and those of their assertions out, with all the states in one list.
//!
//! One numbering lets a condition speak of threads in several automata at once.

use crate::alphabet::Alphabet;
use crate::id::id;
use crate::language::budget::{Meter, Spent};
use crate::nfa::{self, Direction, Nfa};
use crate::syntax::{Expr, Look, SetId};

id! {
    /// A state of a [`Program`].
    StateId
}

/// Where a marked position of the text lies, seen from the present one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mark {
    Ahead,
    Here,
    Behind,
}

/// What an ε-edge asks or does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Look(Look),
    /// Open where the automaton that starts in `start` matches, or where it does not.
    Ask {
        start: StateId,
        negated: bool,
    },
    /// Open where the mark for the end of the match lies so.
    End(Mark),
    Save {
        slot: u32,
    },
    Unset {
        slot: u32,
    },
}

impl Action {
    /// Whether it saves or unsets `slot`. A group is unset by its first slot, for both.
    pub fn writes(self, slot: u32) -> bool {
        self == Self::Save { slot } || self == Self::Unset { slot: slot & !1 }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum State {
    /// Reads a member of `set`, or with `None` any letter.
    Read {
        set: Option<SetId>,
        direction: Direction,
        next: StateId,
    },
    Split {
        first: StateId,
        second: StateId,
    },
    Act {
        action: Action,
        next: StateId,
    },
    Match,
    Fail,
}

/// Automata over one alphabet.
pub struct Program<'a> {
    pub alphabet: &'a Alphabet,
    pub states: Vec<State>,
}

impl<'a> Program<'a> {
    /// The state in which every automaton matches.
    pub const MATCH: StateId = StateId::new(0);

    pub fn new(alphabet: &'a Alphabet) -> Self {
        Self { alphabet, states: vec![State::Match] }
    }

    /// The start of an automaton that matches `expr` and goes on to `exit`.
    pub fn add(
        &mut self,
        expr: &Expr,
        exit: StateId,
        meter: &mut impl Meter,
    ) -> Result<StateId, Spent> {
        // The NFA, its copy here and the machine's notes on each state are held at once.
        let nfa = meter.nfa(std::slice::from_ref(expr), self.alphabet, 4)?;
        let before = self.states.len();
        let mut bodies = Vec::new();
        for body in nfa.assertions() {
            bodies.push(self.copy(&body.nfa, &bodies, Self::MATCH));
        }
        let start = self.copy(&nfa, &bodies, exit);
        meter.spend(16 * (self.states.len() - before))?;
        meter.hold(2 * size_of_val(&self.states[..]))?;
        Ok(start)
    }

    fn copy(&mut self, nfa: &Nfa, bodies: &[StateId], exit: StateId) -> StateId {
        let (base, direction) = (self.states.len(), nfa.direction());
        let id = |state| match nfa.state(state) {
            nfa::State::Match(_) => exit,
            _ => StateId::new(base + state.index()),
        };
        let act = |action, next| State::Act { action, next: id(next) };
        self.states.extend(nfa.states().iter().map(|&state| match state {
            nfa::State::Read { set, next } => {
                State::Read { set: Some(set), direction, next: id(next) }
            }
            nfa::State::Split { first, second } => {
                State::Split { first: id(first), second: id(second) }
            }
            nfa::State::Look { look, next } => act(Action::Look(look), next),
            nfa::State::Ask { assertion, negated, next } => {
                act(Action::Ask { start: bodies[assertion.index()], negated }, next)
            }
            nfa::State::Save { slot, next } => act(Action::Save { slot }, next),
            nfa::State::Unset { slot, next } => act(Action::Unset { slot }, next),
            // No edge leads to a match any more, and only the unanchored start to `Any`.
            nfa::State::Match(_) | nfa::State::Any { .. } | nfa::State::Fail => State::Fail,
        }));
        id(nfa.start())
    }

    pub fn push(&mut self, state: State) -> StateId {
        self.states.push(state);
        StateId::new(self.states.len() - 1)
    }

    /// The start of a path that does `actions` and goes on to `next`.
    pub fn act(&mut self, actions: &[Action], next: StateId) -> StateId {
        actions.iter().rfold(next, |next, &action| self.push(State::Act { action, next }))
    }

    /// A start that tries `start` at each position in turn, and does `actions` before it moves on.
    pub fn search(&mut self, start: StateId, actions: &[Action]) -> StateId {
        let turn = self.push(State::Fail);
        let skip = self.push(State::Read { set: None, direction: Direction::Forward, next: turn });
        self.states[turn.index()] = State::Split { first: start, second: self.act(actions, skip) };
        turn
    }

    /// For each state, whether a path from it can save or unset `slot`.
    pub fn writers(&self, slot: u32, meter: &mut impl Meter) -> Result<Vec<bool>, Spent> {
        let mut writes = vec![false; self.states.len()];
        // Few edges lead to a later state, so few rounds are needed.
        let mut changed = true;
        while std::mem::take(&mut changed) {
            meter.spend(self.states.len())?;
            for (index, &state) in self.states.iter().enumerate() {
                let from = |state: StateId| writes[state.index()];
                let now = match state {
                    State::Read { next, .. } => from(next),
                    State::Split { first, second } => from(first) || from(second),
                    State::Act { action: Action::Ask { start, negated: false }, next } => {
                        from(start) || from(next)
                    }
                    State::Act { action, next } => action.writes(slot) || from(next),
                    State::Match | State::Fail => false,
                };
                changed |= now != std::mem::replace(&mut writes[index], now);
            }
        }
        Ok(writes)
    }
}
