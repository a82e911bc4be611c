//! The ε-NFA: Thompson's construction, ε-closure and reversal.
//!
//! A state has at most two edges, and their order is the pattern's preference.

mod closure;
mod reverse;
mod thompson;
mod trie;

pub use closure::Closure;
pub use thompson::TooManyStates;

use crate::id::id;
use crate::syntax::{Look, Neighbour, SetId};

id! {
    /// A state of an [`Nfa`].
    StateId
}

id! {
    /// The position of a pattern among those compiled together.
    PatternId
}

/// A state, with its edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum State {
    /// Reads one member of `set`.
    Read { set: SetId, next: StateId },
    /// Reads any symbol, even an invalid byte.
    Any { next: StateId },
    /// Two ε-edges, `first` preferred.
    Split { first: StateId, second: StateId },
    /// An ε-edge that is open only where `look` holds.
    Look { look: Look, next: StateId },
    /// An ε-edge that notes the position: in slot `2n` as group `n` opens, `2n + 1` as it closes.
    Save { slot: u32, next: StateId },
    /// A pattern has matched.
    Match(PatternId),
    /// No edges.
    Fail,
}

/// The way in which an automaton reads its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Direction {
    Forward,
    Backward,
}

/// A nondeterministic automaton with ε-edges.
#[derive(Clone, Debug)]
pub struct Nfa {
    states: Vec<State>,
    start: StateId,
    unanchored: StateId,
    patterns: usize,
    direction: Direction,
}

impl Nfa {
    /// The automaton with these states. It adds two more, for [`Self::unanchored`].
    pub fn from_states(mut states: Vec<State>, start: StateId, patterns: usize) -> Self {
        let unanchored = StateId::new(states.len());
        states.push(State::Split { first: start, second: StateId::new(states.len() + 1) });
        states.push(State::Any { next: unanchored });
        states.shrink_to_fit();
        Self { states, start, unanchored, patterns, direction: Direction::Forward }
    }

    /// Every state, in the order of the ids.
    pub fn states(&self) -> &[State] {
        &self.states
    }

    /// The state with this id.
    #[inline(always)]
    pub fn state(&self, id: StateId) -> State {
        self.states[id.index()]
    }

    /// Where a match starts.
    pub fn start(&self) -> StateId {
        self.start
    }

    /// A start that may first skip any text, but prefers to skip less.
    pub fn unanchored(&self) -> StateId {
        self.unanchored
    }

    /// The number of patterns.
    pub fn patterns(&self) -> usize {
        self.patterns
    }

    /// The way in which it reads.
    pub fn direction(&self) -> Direction {
        self.direction
    }

    /// Whether `look` holds between the symbol just read and the one to be read next.
    #[inline(always)]
    pub fn allows(&self, look: Look, behind: Neighbour, ahead: Neighbour) -> bool {
        match self.direction {
            Direction::Forward => look.holds(behind, ahead),
            Direction::Backward => look.holds(ahead, behind),
        }
    }
}

/// A list of states under construction.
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
