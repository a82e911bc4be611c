//! The ε-closure: the states that can be reached without reading, in order of preference.

use std::ops::ControlFlow;

use super::{AssertionId, Nfa, State, StateId};
use crate::syntax::Neighbour;

/// What a path does to the groups at one ε-edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tag {
    /// It notes the position in this slot.
    Save(u32),
    /// It empties this slot.
    Unset(u32),
    /// It passes this assertion, whose groups then capture.
    Pass(AssertionId),
}

/// Scratch for taking closures. Within one round, each state is visited at most once, by the most
/// preferred path to it.
#[derive(Clone, Debug)]
pub struct Closure {
    /// The last round in which each state was visited.
    visited: Vec<u32>,
    round: u32,
    /// The less preferred edges that are still to be followed, each with its `tags` length.
    stack: Vec<(StateId, u32)>,
    /// The tags on the current path.
    tags: Vec<Tag>,
}

impl Closure {
    /// Scratch for `nfa`.
    pub fn new(nfa: &Nfa) -> Self {
        Self::of_len(nfa.states.len())
    }

    /// Scratch for this many states.
    pub fn of_len(states: usize) -> Self {
        Self { visited: vec![0; states], round: 1, stack: Vec::new(), tags: Vec::new() }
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
    /// on each new state, with the tags on the way to it, until that breaks. `nfa` must have no
    /// [`State::Ask`].
    #[inline(always)]
    pub fn walk(
        &mut self,
        nfa: &Nfa,
        from: StateId,
        around: (Neighbour, Neighbour),
        visit: impl FnMut(StateId, State, &[Tag]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.walk_asking(nfa, from, around, &mut |_| unreachable!("nothing is asked"), visit)
    }

    /// The same for any automaton. `matches` says whether the body of an assertion matches here,
    /// and the walk breaks if it cannot tell.
    #[inline(always)]
    pub fn walk_asking(
        &mut self,
        nfa: &Nfa,
        from: StateId,
        (behind, ahead): (Neighbour, Neighbour),
        matches: &mut dyn FnMut(AssertionId) -> Option<bool>,
        mut visit: impl FnMut(StateId, State, &[Tag]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.stack.clear();
        self.tags.clear();
        let mut id = from;
        loop {
            while self.insert(id) {
                let state = nfa.state(id);
                visit(id, state, &self.tags)?;
                id = match state {
                    State::Split { first, second } => {
                        self.stack.push((second, self.tags.len() as u32));
                        first
                    }
                    State::Save { slot, next } => {
                        self.tags.push(Tag::Save(slot));
                        next
                    }
                    State::Unset { slot, next } => {
                        self.tags.push(Tag::Unset(slot));
                        next
                    }
                    State::Look { look, next } if nfa.allows(look, behind, ahead) => next,
                    State::Ask { assertion, negated, next } => match matches(assertion) {
                        None => return ControlFlow::Break(()),
                        Some(answer) if answer == negated => break,
                        Some(_) => {
                            self.tags.extend((!negated).then_some(Tag::Pass(assertion)));
                            next
                        }
                    },
                    _ => break,
                };
            }
            let Some((second, tags)) = self.stack.pop() else { return ControlFlow::Continue(()) };
            self.tags.truncate(tags as usize);
            id = second;
        }
    }
}
