//! A list of states under construction.

use super::{State, StateId};

/// The states of an automaton in the making.
#[derive(Debug, Default)]
pub struct Builder {
    /// The states so far. One may be overwritten once its targets are known.
    pub states: Vec<State>,
}

impl Builder {
    /// Adds a state.
    pub fn add(&mut self, state: State) -> StateId {
        self.states.push(state);
        StateId::new(self.states.len() - 1)
    }

    /// A state with ε-paths to `targets`, the earlier preferred. One target is its own fork.
    pub fn fork(&mut self, targets: &[StateId]) -> StateId {
        match targets.split_last() {
            None => self.add(State::Fail),
            Some((&last, others)) => {
                others.iter().rfold(last, |second, &first| self.add(State::Split { first, second }))
            }
        }
    }

    /// Overwrites `state` so that it has ε-paths to `targets`, the earlier preferred.
    pub fn link(&mut self, state: StateId, targets: &[StateId]) {
        self.states[state.index()] = match *targets {
            [] => State::Fail,
            [only] => State::Split { first: only, second: only },
            [first, ref others @ ..] => State::Split { first, second: self.fork(others) },
        };
    }
}
