//! How large an automaton may grow, and how much may be written about it.
//!
//! Users have one setting, a number of states. Every limit that they can raise follows from it.

use super::{Automaton, Error, State};
use crate::dfa::Budget;

/// The most moves that an automaton holds, 256 MiB of them. A class is a move for each column that
/// it covers, so a short pattern or file could otherwise ask for billions.
pub(super) const MAX_MOVES: usize = 1 << 25;

/// What a construction may take whatever the limit on states: about a second. That is enough to
/// find the exact size of automata far too large to print.
const MIN_BUDGET: Budget = Budget { memory: 32 << 20, work: 100_000_000 };

/// What each state of the user's limit allows, for one whose set has hundreds of members.
const BUDGET_PER_STATE: Budget = Budget { memory: 2 << 10, work: 5_000 };

/// The text that may be written whatever the limit on states, and for each state of that limit.
/// A few states can still have thousands of columns, or long names that every move repeats.
const MIN_BYTES: usize = 128 << 20;
const BYTES_PER_STATE: usize = 4 << 10;

/// What a cell or a move takes beside the name in it.
const CELL_BYTES: usize = 32;

impl Automaton {
    /// Sets how many states may be printed, drawn or explained, for this automaton and those made
    /// from it. The time and memory that constructions may take grow with it.
    ///
    /// ```
    /// # use nerode::{Automaton, automata::{Error, Format}};
    /// let dfa = Automaton::from_pattern("[ab]*a[ab]{2}")?.with_max_states(5).minimise()?;
    /// assert!(matches!(dfa.render(Format::Table), Err(Error::TooLarge(_))));
    /// # Ok::<(), Error>(())
    /// ```
    #[must_use]
    pub fn with_max_states(self, max_states: usize) -> Self {
        Self { max_states: Some(max_states), ..self }
    }

    /// The user's limit on states, or else `default`.
    pub(crate) fn limit(&self, default: usize) -> usize {
        self.max_states.unwrap_or(default)
    }

    pub(super) fn budget(&self) -> Budget {
        let states = self.limit(0);
        Budget {
            memory: MIN_BUDGET.memory.max(states.saturating_mul(BUDGET_PER_STATE.memory)),
            work: MIN_BUDGET.work.max(states.saturating_mul(BUDGET_PER_STATE.work)),
        }
    }

    /// Refuses an automaton with more states than the limit, or with too large a table.
    pub(crate) fn check_size(&self, default: usize, purpose: &'static str) -> Result<(), Error> {
        let (states, limit) = (self.states.len(), self.limit(default));
        if states > limit {
            return Err(Error::too_many(states, states, limit, "states", purpose));
        }
        let targets = self.states.iter().flat_map(State::successors);
        let moves = targets.map(|to| CELL_BYTES + self.state(to).name.len());
        let cells = states.saturating_mul(self.columns.len() * CELL_BYTES);
        self.check_bytes(moves.fold(cells, usize::saturating_add), purpose)
    }

    /// Refuses to write `bytes` about this automaton if that is too much.
    pub(crate) fn check_bytes(&self, bytes: usize, purpose: &'static str) -> Result<(), Error> {
        match bytes <= MIN_BYTES.max(self.limit(0).saturating_mul(BYTES_PER_STATE)) {
            true => Ok(()),
            false => Err(Error::too_long(self.states.len(), bytes, BYTES_PER_STATE, purpose)),
        }
    }
}

/// The most moves of a pattern's NFA that is to be printed: as many as the table may have cells.
/// Building that many takes a second.
pub(super) fn max_printed_moves(max_states: Option<usize>) -> usize {
    MIN_BYTES.max(max_states.unwrap_or(0).saturating_mul(BYTES_PER_STATE)) / CELL_BYTES
}

/// Refuses an automaton of `states` states that would have more than [`MAX_MOVES`] moves.
pub(super) fn check_moves(states: usize, moves: usize) -> Result<(), Error> {
    if moves > MAX_MOVES { Err(Error::beyond(states, MAX_MOVES, "moves")) } else { Ok(()) }
}
