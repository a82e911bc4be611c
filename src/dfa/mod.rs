//! Deterministic automata: the subset construction, Hopcroft's minimisation, and the flat table
//! that a search runs on, whole or filled lazily.

mod entry;
mod graph;
pub mod hopcroft;
mod lazy;
mod links;
mod loops;
mod product;
mod snapshots;
mod subsets;
mod table;
mod tagged;
mod tails;

pub use entry::{Entry, Row, Status, Stops};
pub use lazy::{LazyTable, Upkeep};
pub use links::{Link, Links, SPARE_SLOT};
pub use snapshots::Snapshots;
pub use subsets::{Answer, Budget, Mode, OverBudget, Subsets};
pub use table::{Config, Move, Question, Table};
pub use tagged::TaggedTable;

use crate::alphabet::ClassId;
use crate::id::id;

id! {
    /// A state of a [`Dfa`].
    StateId
}

/// A complete deterministic automaton whose states carry labels: for a language, whether they
/// accept.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Dfa<L> {
    /// The number of classes.
    pub columns: usize,
    /// One row of `columns` targets for each state.
    pub next: Vec<StateId>,
    /// All that each state reports. Only states with equal labels can merge.
    pub labels: Vec<L>,
    /// The start states.
    pub starts: Vec<StateId>,
}

impl<L> Dfa<L> {
    /// The number of states.
    pub fn len(&self) -> usize {
        self.labels.len()
    }

    /// Every state.
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + Clone + use<L> {
        (0..self.len()).map(StateId::new)
    }

    /// The targets of `state`, by class.
    #[inline]
    pub fn row(&self, state: StateId) -> &[StateId] {
        &self.next[state.index() * self.columns..][..self.columns]
    }

    /// The target of `state` on `class`.
    #[inline]
    pub fn step(&self, state: StateId, class: ClassId) -> StateId {
        self.row(state)[class.index()]
    }

    /// The label of `state`.
    #[inline]
    pub fn label(&self, state: StateId) -> &L {
        &self.labels[state.index()]
    }
}

impl<L: Clone> Dfa<L> {
    /// Merges the states that have the same number in `blocks`, which must be equivalent, and
    /// drops the unreachable ones. States are numbered breadth first, so two minimal automata of
    /// one language come out equal.
    pub fn quotient(&self, blocks: &[usize]) -> Self {
        let mut numbers = vec![None; blocks.iter().max().map_or(0, |last| last + 1)];
        let mut kept = Vec::new();
        let mut number = |state: StateId, kept: &mut Vec<StateId>| {
            *numbers[blocks[state.index()]].get_or_insert_with(|| {
                kept.push(state);
                StateId::new(kept.len() - 1)
            })
        };
        let starts = self.starts.iter().map(|&start| number(start, &mut kept)).collect();
        let (mut next, mut labels) = (Vec::new(), Vec::new());
        while let Some(&state) = kept.get(labels.len()) {
            next.extend(self.row(state).iter().map(|&target| number(target, &mut kept)));
            labels.push(self.label(state).clone());
        }
        Self { columns: self.columns, next, labels, starts }
    }
}
