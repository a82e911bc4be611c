//! Reversal: an automaton that reads the same matches from their ends to their starts.

use super::{Builder, Direction, Nfa, PatternId, State, StateId};
use crate::sort::sort;

impl Nfa {
    /// The reverse automaton. It has one pattern, no groups and no order of preference, and
    /// asks about the assertions of this one.
    pub fn reverse(&self) -> Self {
        // State `n` of the reverse is the place just before state `n` of this one.
        let own = &self.states[..self.unanchored.index()];
        let mut reverse = Builder { states: vec![State::Fail; own.len()] };
        let mut edges = vec![(self.start, reverse.add(State::Match(PatternId::new(0))))];
        let mut ends = Vec::new();
        for (index, &state) in own.iter().enumerate() {
            let id = StateId::new(index);
            match state {
                State::Read { set, next } => {
                    edges.push((next, reverse.add(State::Read { set, next: id })));
                }
                State::Any { next } => edges.push((next, reverse.add(State::Any { next: id }))),
                State::Look { look, next } => {
                    edges.push((next, reverse.add(State::Look { look, next: id })));
                }
                State::Ask { assertion, negated, next } => {
                    edges.push((next, reverse.add(State::Ask { assertion, negated, next: id })));
                }
                State::Split { first, second } => edges.extend([(first, id), (second, id)]),
                State::Save { next, .. } | State::Unset { next, .. } => edges.push((next, id)),
                State::Match(_) => ends.push(id),
                State::Fail => {}
            }
        }
        sort(&mut edges);
        let mut targets = Vec::new();
        for run in edges.chunk_by(|a, b| a.0 == b.0) {
            targets.clear();
            targets.extend(run.iter().map(|&(_, target)| target));
            reverse.link(run[0].0, &targets);
        }
        let start = reverse.fork(&ends);
        let direction = match self.direction {
            Direction::Forward => Direction::Backward,
            Direction::Backward => Direction::Forward,
        };
        Self { direction, ..Self::from_states(reverse.states, start, 1) }
    }

    /// The reverse automaton of all that a thread can have read, matched or not: for `abc`, of
    /// `a|ab|abc`. It tests no assertion where it starts, as the symbol there is not known yet.
    pub fn reverse_prefixes(&self) -> Self {
        let Self { mut states, unanchored, direction, .. } = self.reverse();
        states.truncate(unanchored.index());
        let reads = |id: &StateId| matches!(states[id.index()], State::Read { .. });
        let entries: Vec<_> = (0..states.len()).map(StateId::new).filter(reads).collect();
        let mut prefixes = Builder { states };
        let start = prefixes.fork(&entries);
        Self { direction, ..Self::from_states(prefixes.states, start, 1) }
    }
}
