//! The ε-closure: the states that can be reached without reading, in order of preference.

use std::ops::ControlFlow;

use super::{Nfa, State, StateId};
use crate::syntax::Neighbour;

/// Scratch for taking closures. Within one round, each state is visited at most once, by the most
/// preferred path to it.
#[derive(Clone, Debug)]
pub struct Closure {
    /// The last round in which each state was visited.
    visited: Vec<u32>,
    round: u32,
    /// The less preferred edges that are still to be followed, each with its `saves` length.
    stack: Vec<(StateId, u32)>,
    /// The slots of the `Save` states on the current path.
    saves: Vec<u32>,
}

impl Closure {
    /// Scratch for `nfa`.
    pub fn new(nfa: &Nfa) -> Self {
        Self { visited: vec![0; nfa.states.len()], round: 1, stack: Vec::new(), saves: Vec::new() }
    }

    /// Starts a new round, in which no state has been visited.
    #[inline]
    pub fn begin(&mut self) {
        if self.round == u32::MAX {
            self.visited.fill(0);
            self.round = 0;
        }
        self.round += 1;
    }

    /// Marks `state` as visited in this round, and says whether it was new.
    #[inline(always)]
    pub fn insert(&mut self, state: StateId) -> bool {
        std::mem::replace(&mut self.visited[state.index()], self.round) != self.round
    }

    /// Walks the ε-edges from `from`, at a position between `behind` and `ahead`. Calls `visit`
    /// on each new state, with the slots saved on the way to it, until that breaks.
    #[inline(always)]
    pub fn walk(
        &mut self,
        nfa: &Nfa,
        from: StateId,
        (behind, ahead): (Neighbour, Neighbour),
        mut visit: impl FnMut(StateId, State, &[u32]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.stack.clear();
        self.saves.clear();
        let mut id = from;
        loop {
            while self.insert(id) {
                let state = nfa.state(id);
                visit(id, state, &self.saves)?;
                id = match state {
                    State::Split { first, second } => {
                        self.stack.push((second, self.saves.len() as u32));
                        first
                    }
                    State::Save { slot, next } => {
                        self.saves.push(slot);
                        next
                    }
                    State::Look { look, next } if nfa.allows(look, behind, ahead) => next,
                    _ => break,
                };
            }
            let Some((second, saves)) = self.stack.pop() else { return ControlFlow::Continue(()) };
            self.saves.truncate(saves as usize);
            id = second;
        }
    }
}
