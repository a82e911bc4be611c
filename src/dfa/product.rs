//! The product construction: two DFAs in, one out that runs both at once.
//!
//! Only the pairs of states that some word reaches are made, breadth first.

use super::{Budget, Dfa, OverBudget, StateId};
use crate::alphabet::ClassId;
use crate::intern::Interner;

impl<L> Dfa<L> {
    /// The automaton whose states are labelled with the pair of states that they stand for. Its
    /// `n`th column is the `n`th of `columns`, a column of each factor, and its `n`th start pairs
    /// the `n`th starts.
    pub fn product<R>(
        &self,
        right: &Dfa<R>,
        columns: &[(ClassId, ClassId)],
        budget: Budget,
    ) -> Result<Dfa<(StateId, StateId)>, OverBudget> {
        let mut pairs = Interner::default();
        let starts = self.starts.iter().zip(&right.starts);
        let starts = starts.map(|(&l, &r)| StateId::new(pairs.intern(&[l, r]))).collect();
        let (mut next, mut labels) = (Vec::new(), Vec::new());
        while labels.len() < pairs.len() {
            let pair = pairs.get(labels.len());
            let (l, r) = (pair[0], pair[1]);
            labels.push((l, r));
            for &(own, other) in columns {
                next.push(StateId::new(pairs.intern(&[self.step(l, own), right.step(r, other)])));
            }
            let memory = pairs.memory() + size_of_val(&next[..]) + size_of_val(&labels[..]);
            if next.len() * WORK_PER_MOVE > budget.work || memory > budget.memory {
                return Err(OverBudget { states: pairs.len() });
            }
        }
        Ok(Dfa { columns: columns.len(), next, labels, starts })
    }

    /// The same automaton with other labels.
    pub fn relabel<M>(self, label: impl FnMut(L) -> M) -> Dfa<M> {
        let Self { columns, next, labels, starts } = self;
        Dfa { columns, next, labels: labels.into_iter().map(label).collect(), starts }
    }
}

/// Looking a pair up takes about as long as this many visits to NFA states.
const WORK_PER_MOVE: usize = 4;
