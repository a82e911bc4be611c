//! The ε-NFA: Thompson's construction, ε-closure and reversal.
//!
//! A state has at most two edges, and their order is the pattern's preference.

mod builder;
mod closure;
mod redirect;
mod reverse;
mod thompson;
mod trie;

pub use builder::Builder;
pub use closure::{Closure, Tag};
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

id! {
    /// One of the [assertions](Nfa::assertions) of an automaton.
    AssertionId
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
    /// An ε-edge that is open only where the body of an assertion matches, or where it does not.
    Ask { assertion: AssertionId, negated: bool, next: StateId },
    /// An ε-edge that notes the position: in slot `2n` as group `n` opens, `2n + 1` as it closes.
    /// Slot 0 is for `\K`.
    Save { slot: u32, next: StateId },
    /// An ε-edge that empties a slot.
    Unset { slot: u32, next: StateId },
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

/// The body of a look-ahead or a look-behind.
#[derive(Clone, Debug)]
pub struct Body {
    /// It reads away from the position that is asked about. Its own assertions are among those of
    /// the outermost automaton.
    pub nfa: Nfa,
    /// The slots that it can fill.
    pub slots: Box<[u32]>,
}

/// A nondeterministic automaton with ε-edges.
#[derive(Clone, Debug)]
pub struct Nfa {
    states: Vec<State>,
    start: StateId,
    unanchored: StateId,
    patterns: usize,
    direction: Direction,
    assertions: Vec<Body>,
}

impl Nfa {
    /// The automaton with these states. It adds two more, for [`Self::unanchored`].
    pub fn from_states(mut states: Vec<State>, start: StateId, patterns: usize) -> Self {
        let unanchored = StateId::new(states.len());
        states.push(State::Split { first: start, second: StateId::new(states.len() + 1) });
        states.push(State::Any { next: unanchored });
        states.shrink_to_fit();
        Self {
            states,
            start,
            unanchored,
            patterns,
            direction: Direction::Forward,
            assertions: vec![],
        }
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

    /// What its [`State::Ask`] states ask about, by id. An assertion comes after those inside it.
    pub fn assertions(&self) -> &[Body] {
        &self.assertions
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
