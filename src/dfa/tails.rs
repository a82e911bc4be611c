//! An NFA in, one out in which branches that end alike share their ends.
//!
//! In `.*a.*|.*b.*|…` each branch has its own last loop, so the subset construction makes a state
//! for each set of branches that have matched. With one loop for all, it makes two.
//!
//! A state has at most two edges, in order. So an NFA is a DFA on the classes "first edge" and
//! "second edge", and Hopcroft's algorithm finds the states from which the same steps follow.

use super::{Dfa, hopcroft};
use crate::nfa::{Nfa, State, StateId};
use crate::sort::sort;

impl Nfa {
    /// An automaton that finds the same matches, with the same preference, but saves no groups.
    /// Each state keeps its id and its meaning, though no edge may lead to it any more.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn with_shared_tails(&self) -> Self {
        let beyond = self.beyond_passages();
        let nfa = self.redirected(|state| beyond[state.index()]);
        let loops = nfa.empty_loops();
        let (mut next, mut labels) = (Vec::new(), Vec::new());
        for (index, state) in nfa.states().iter().enumerate() {
            let kind = state.redirected(|target| {
                next.push(super::StateId::new(target.index()));
                StateId::new(0)
            });
            next.resize(2 * (index + 1), super::StateId::new(index));
            // A closure passes each state once, so making two states one inside a loop that reads
            // nothing would change the order of preference.
            labels.push((kind, loops[index].then_some(index)));
        }
        let blocks =
            hopcroft::partition(&Dfa { columns: 2, next, labels, starts: vec![] }, &mut ());
        let mut chosen = vec![StateId::new(0); blocks.len()];
        blocks.iter().enumerate().for_each(|(index, &block)| chosen[block] = StateId::new(index));
        nfa.redirected(|state| chosen[blocks[state.index()]])
    }

    /// For each state, the first from it on that does more than lead to one other.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn beyond_passages(&self) -> Vec<StateId> {
        let mut beyond: Vec<StateId> = (0..self.states().len()).map(StateId::new).collect();
        let (mut seen, mut path) = (vec![false; beyond.len()], Vec::new());
        for mut state in (0..beyond.len()).map(StateId::new) {
            while !std::mem::replace(&mut seen[state.index()], true) {
                path.push(state);
                state = match self.state(state) {
                    State::Save { next, .. } | State::Unset { next, .. } => next,
                    State::Split { first, second } if first == second => first,
                    _ => break,
                };
            }
            let end = beyond[state.index()];
            path.drain(..).for_each(|passage| beyond[passage.index()] = end);
        }
        beyond
    }

    /// For each state, whether ε-edges lead from it to a cycle of ε-edges.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn empty_loops(&self) -> Vec<bool> {
        let (mut edges, mut open) = (Vec::new(), vec![0u8; self.states().len()]);
        for (source, state) in self.states().iter().enumerate() {
            if !matches!(state, State::Read { .. } | State::Any { .. }) {
                state.redirected(|target| {
                    edges.push((target.index(), source));
                    open[source] += 1;
                    target
                });
            }
        }
        sort(&mut edges);
        // Strike out the states whose edges all lead to states that have been struck out.
        let mut struck: Vec<usize> = (0..open.len()).filter(|&state| open[state] == 0).collect();
        while let Some(state) = struck.pop() {
            let from = edges.partition_point(|&(target, _)| target < state);
            for &(_, source) in edges[from..].iter().take_while(|&&(target, _)| target == state) {
                open[source] -= 1;
                struck.extend((open[source] == 0).then_some(source));
            }
        }
        open.into_iter().map(|count| count > 0).collect()
    }
}

#[cfg(test)]
mod tests {
    use crate::alphabet::Alphabet;
    use crate::dfa::{Budget, Dfa, Mode, Subsets};
    use crate::nfa::Nfa;
    use crate::syntax::{Options, Syntax, Unit};

    fn pattern(random: &mut fastrand::Rng, depth: usize) -> String {
        let mut part = || pattern(&mut random.fork(), depth.saturating_sub(1));
        match depth {
            0 => ["a", "b", "", "[ab]", r"\b", " "][random.usize(..6)].to_owned(),
            _ => {
                let (x, y, z) = (part(), part(), part());
                match random.u8(..5) {
                    0 => format!("({x}{z}|{y}{z})"),
                    1 => format!("(?:{x}|{y}|{x})"),
                    2 => x + &y,
                    _ => format!("({x}){}", ["*", "*?", "+", "??", "{0,2}"][random.usize(..5)]),
                }
            }
        }
    }

    #[test]
    fn the_same_matches_are_preferred() {
        let (mut random, mut shrunk) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..2_000 {
            let pattern = pattern(&mut random, 4);
            let syntax = Syntax::parse(&[&pattern], &Options::default()).unwrap();
            let alphabet = Alphabet::new(&syntax, Unit::Char);
            let dfa = |nfa: &Nfa, mode| -> Dfa<Vec<bool>> {
                let sides = alphabet.classes().chain([alphabet.edge()]).map(|c| alphabet.sides(c));
                let mut subsets = Subsets::new(nfa, mode);
                let starts = sides.clone().map(|s| subsets.state(nfa, &[nfa.start()], s.as_before));
                let (starts, budget) = (starts.collect(), Budget { memory: !0, work: !0 });
                let label = |subsets: &mut Subsets, state| {
                    let ends = |kind| !subsets.close(nfa, state, kind).is_empty();
                    sides.clone().map(|sides| sides.as_after).map(ends).collect()
                };
                subsets.complete(nfa, &alphabet, starts, budget, label).unwrap()
            };
            let nfa = Nfa::new(&syntax, &alphabet, usize::MAX).unwrap();
            for mode in [Mode::First, Mode::All] {
                let (plain, shared) = (dfa(&nfa, mode), dfa(&nfa.with_shared_tails(), mode));
                assert_eq!(plain.minimise(), shared.minimise(), "{pattern} {mode:?}");
                shrunk += usize::from(shared.len() < plain.len());
            }
        }
        assert!(shrunk > 500, "{shrunk}");
    }
}
