//! A DFA in, a [`Graph`] out: the form in which an automaton stands inside an expression.
//!
//! The graph has only the states that lie on a way to acceptance, and one move for each target.

use super::{Dfa, StateId};
use crate::syntax::{Graph, GraphState, Range, Sets, Unit, ranges};

impl<L> Dfa<L> {
    /// For each state, whether some word leads from it to a label that `accepts`.
    pub fn live(&self, accepts: impl Fn(&L) -> bool) -> Vec<bool> {
        let mut sources = vec![Vec::new(); self.len()];
        for state in self.states() {
            for target in self.row(state) {
                if sources[target.index()].last() != Some(&state) {
                    sources[target.index()].push(state);
                }
            }
        }
        let mut live: Vec<bool> = self.labels.iter().map(accepts).collect();
        let mut stack: Vec<StateId> = self.states().filter(|state| live[state.index()]).collect();
        while let Some(state) = stack.pop() {
            for &source in &sources[state.index()] {
                if !std::mem::replace(&mut live[source.index()], true) {
                    stack.push(source);
                }
            }
        }
        live
    }

    /// The graph of the words that lead from `start` to a label that `accepts`. Column `n` stands
    /// for the characters `classes[n]`; the sets that the graph needs are added to `sets`.
    pub fn to_graph(
        &self,
        start: StateId,
        accepts: impl Fn(&L) -> bool,
        classes: &[Vec<Range>],
        sets: &mut Sets,
    ) -> Graph {
        let live = self.live(&accepts);
        let mut numbers = vec![None; self.len()];
        numbers[start.index()] = Some(0);
        let (mut order, mut states) = (vec![start], Vec::new());
        // Many moves share their columns, and a class such as `\w` is slow to put together.
        let mut known = rustc_hash::FxHashMap::default();
        while let Some(&state) = order.get(states.len()) {
            let mut cells: Vec<(StateId, usize)> = (self.row(state).iter().copied().zip(0..))
                .filter(|&(target, column)| live[target.index()] && !classes[column].is_empty())
                .collect();
            cells.sort_unstable();
            let moves = cells.chunk_by(|a, b| a.0 == b.0).map(|run| {
                let columns: Vec<usize> = run.iter().map(|&(_, column)| column).collect();
                let set = *known.entry(columns).or_insert_with_key(|columns| {
                    let members = columns.iter().flat_map(|&column| &classes[column]).copied();
                    sets.add(Unit::Char, &ranges::union(members))
                });
                let number = numbers[run[0].0.index()].get_or_insert_with(|| {
                    order.push(run[0].0);
                    order.len() - 1
                });
                (set, *number)
            });
            states
                .push(GraphState { accepting: accepts(self.label(state)), moves: moves.collect() });
        }
        Graph { states }
    }
}
