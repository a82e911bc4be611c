//! Automata as courses write them: named states, empty moves, and a column for each symbol.
//!
//! An [`Automaton`] comes from a file or a pattern. It has no algorithms of its own where the
//! engine has one: determinising and minimising translate it, run [`crate::dfa`], and name the
//! result.

mod combine;
mod convert;
pub(crate) mod doubts;
mod draft;
mod error;
pub(crate) mod explain;
pub(crate) mod jflap;
mod limits;
mod minimise;
mod pattern;
mod prune;
pub(crate) mod read;
mod run;
mod subsets;
pub(crate) mod symbols;

pub use error::{Error, Excess};
pub use explain::{ExplainOptions, Explanation};
pub use minimise::Method;
pub(crate) use run::{Closures, EMPTY_WORDS};
pub use run::{Trace, typed_word};

use rustc_hash::FxHashSet;

use crate::id::id;
use limits::{MAX_MOVES, check_moves};
use symbols::Symbols;

/// The name of the state from which nothing is accepted, where we have to add one.
const DEAD: &str = "∅";

id! {
    /// A state of an [`Automaton`]: its row in the table.
    StateId
}

id! {
    /// A column of an [`Automaton`]'s table.
    ColumnId
}

/// A finite automaton with named states. It may be nondeterministic, have empty moves, lack some
/// moves, and have several start states.
///
/// ```
/// use nerode::Automaton;
/// use nerode::automata::Format;
///
/// let nfa: Automaton = "
///           a        b
///     →q0   {q0,q1}  q0
///      q1   -        q2
///     *q2   -        -"
///     .parse()?;
/// assert!(nfa.accepts("bab") && !nfa.is_deterministic());
///
/// let dfa = nfa.minimise()?;
/// assert!(dfa.states().eq(["{q0}", "{q0,q1}", "{q0,q2}"]));
/// assert!(dfa.render(Format::Svg)?.starts_with("<svg"));
/// # Ok::<(), nerode::automata::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Automaton {
    /// The alphabet, as sets that do not overlap.
    pub(crate) columns: Vec<Symbols>,
    /// At least one is a start state. No two have the same name.
    pub(crate) states: Vec<State>,
    /// Whether the names are ours, and so worth nothing to the user.
    is_from_pattern: bool,
    /// The user's limit on states, in place of each operation's own.
    max_states: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct State {
    pub name: String,
    pub start: bool,
    pub accepting: bool,
    /// Sorted and distinct.
    pub moves: Vec<(ColumnId, StateId)>,
    /// The targets of the empty moves, sorted and distinct.
    pub empty: Vec<StateId>,
}

impl Automaton {
    /// The names of the states, in the order of the table's rows.
    pub fn states(&self) -> impl ExactSizeIterator<Item = &str> {
        self.states.iter().map(|state| &*state.name)
    }

    /// Whether it has one start state, no empty moves, and at most one move for each state and
    /// symbol.
    pub fn is_deterministic(&self) -> bool {
        let has_no_choice = |state: &State| {
            state.empty.is_empty() && state.moves.is_sorted_by(|left, right| left.0 < right.0)
        };
        self.starts().count() == 1 && self.states.iter().all(has_no_choice)
    }

    /// Whether `symbol` is in its alphabet.
    pub fn has_symbol(&self, symbol: char) -> bool {
        self.columns.iter().any(|column| column.contains(symbol))
    }

    pub(crate) fn ids(&self) -> impl ExactSizeIterator<Item = StateId> + Clone + use<> {
        (0..self.states.len()).map(StateId::new)
    }

    pub(crate) fn column_ids(&self) -> impl ExactSizeIterator<Item = ColumnId> + Clone + use<> {
        (0..self.columns.len()).map(ColumnId::new)
    }

    pub(crate) fn state(&self, id: StateId) -> &State {
        &self.states[id.index()]
    }

    pub(crate) fn starts(&self) -> impl Iterator<Item = StateId> {
        self.ids().filter(|&id| self.state(id).start)
    }

    pub(crate) fn has_empty_moves(&self) -> bool {
        self.states.iter().any(|state| !state.empty.is_empty())
    }

    /// `{p,q}`, or `∅`.
    pub(crate) fn set_name(&self, set: &[StateId]) -> String {
        let names: Vec<&str> = set.iter().map(|&id| &*self.state(id).name).collect();
        if set.is_empty() { DEAD.to_owned() } else { format!("{{{}}}", names.join(",")) }
    }

    /// An automaton like this one, but with these states, which it tidies to keep the invariants.
    fn with_states(&self, mut states: Vec<State>) -> Self {
        for state in &mut states {
            state.moves.sort_unstable();
            state.moves.dedup();
            state.empty.sort_unstable();
            state.empty.dedup();
        }
        part_namesakes(&mut states);
        Self { columns: self.columns.clone(), states, ..*self }
    }

    /// No states yet.
    fn over(columns: Vec<Symbols>) -> Self {
        Self { columns, states: Vec::new(), is_from_pattern: false, max_states: None }
    }
}

impl State {
    fn named(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// The targets of the moves on `column`.
    pub(crate) fn targets(&self, column: ColumnId) -> impl Iterator<Item = StateId> {
        let first = self.moves.partition_point(|&(own, _)| own < column);
        self.moves[first..].iter().take_while(move |(own, _)| *own == column).map(|&(_, to)| to)
    }

    /// Whether a run gains by being here, and not only by the empty moves that lead on.
    pub(crate) fn matters(&self) -> bool {
        self.accepting || !self.moves.is_empty()
    }

    /// The target of every move, empty or not.
    pub(crate) fn successors(&self) -> impl Iterator<Item = StateId> {
        self.moves.iter().map(|&(_, target)| target).chain(self.empty.iter().copied())
    }

    /// This state with each target renumbered, or dropped for `None`.
    fn retarget(&self, new: impl Fn(StateId) -> Option<StateId>) -> Self {
        Self {
            name: self.name.clone(),
            moves: self.moves.iter().filter_map(|&(on, to)| Some((on, new(to)?))).collect(),
            empty: self.empty.iter().filter_map(|&to| new(to)).collect(),
            ..*self
        }
    }
}

/// Renames each state whose name an earlier one has: `q` becomes `q'`, or failing that `q'7`.
fn part_namesakes(states: &mut [State]) {
    let mut taken = FxHashSet::default();
    let namesakes: Vec<usize> =
        (0..states.len()).filter(|&index| !taken.insert(&*states[index].name)).collect();
    if namesakes.is_empty() {
        return;
    }
    let mut taken: FxHashSet<String> = taken.into_iter().map(str::to_owned).collect();
    let mut number = 1;
    for index in namesakes {
        let mut name = format!("{}'", states[index].name);
        while !taken.insert(name.clone()) {
            number += 1;
            name = format!("{}'{number}", states[index].name);
        }
        states[index].name = name;
    }
}
