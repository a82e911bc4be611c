//! A complete DFA in, the partition of its states by behaviour out, in the three ways that courses
//! teach. Hopcroft's is the engine's own; the other two exist to be explained, and to check it.

use rustc_hash::FxHashMap;

use super::subsets::numbered;
use super::{Automaton, Error, StateId};
use crate::alphabet::ClassId;
use crate::dfa::{self, Dfa, Mode, hopcroft};

/// A way to find the states of a DFA that no word tells apart. All give the same result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Hopcroft's: split the blocks by a worklist of splitters.
    #[default]
    Hopcroft,
    /// Moore's: refine every class at once, round by round.
    Moore,
    /// Table filling: mark each pair of states with a word that tells them apart.
    Pairs,
}

impl Automaton {
    /// The complete DFA with the fewest states, in breadth-first order. A state has the name of the
    /// first of those that it merges; a pattern's are numbered `q0`, `q1` and so on.
    ///
    /// ```
    /// # use nerode::Automaton;
    /// let dfa = Automaton::from_textbook("(a ∪ b)*abb", None)?.minimise()?;
    /// assert!(dfa.states().eq(["q0", "q1", "q2", "q3"]));
    /// # Ok::<(), nerode::automata::Error>(())
    /// ```
    pub fn minimise(&self) -> Result<Self, Error> {
        if self.is_from_pattern {
            // No set will be named, so the engine need not keep whole closures.
            return Ok(self.with_numbered_dfa(&self.subsets(Mode::All, &[])?.dfa.minimise()));
        }
        let complete = self.determinise()?;
        Ok(complete.merge(&hopcroft::partition(&complete.to_dfa(), &mut ())).0)
    }

    /// The minimal `dfa` over this automaton's columns.
    pub(super) fn with_numbered_dfa(&self, dfa: &Dfa<bool>) -> Self {
        let is_dead = |state: dfa::StateId| {
            state.index() > 0 && !dfa.label(state) && dfa.row(state).iter().all(|&to| to == state)
        };
        self.with_dfa(dfa, numbered("q", dfa, is_dead))
    }

    /// Merges the states of a complete DFA that have the same number in `blocks`. Also gives the
    /// states that each new one stands for.
    pub(super) fn merge(&self, blocks: &[usize]) -> (Self, Vec<Vec<StateId>>) {
        let Dfa { columns, next, starts, .. } = self.to_dfa();
        let quotient = Dfa { columns, next, starts, labels: self.ids().collect() }.quotient(blocks);
        let order: Vec<usize> = quotient.labels.iter().map(|id| blocks[id.index()]).collect();
        let dfa = quotient.relabel(|id| self.state(id).accepting);

        let mut members = vec![Vec::new(); blocks.len()];
        self.ids().for_each(|id| members[blocks[id.index()]].push(id));
        let members: Vec<_> =
            order.iter().map(|&block| std::mem::take(&mut members[block])).collect();
        let names = members.iter().map(|block| self.state(block[0]).name.clone());
        let merged = match self.is_from_pattern {
            true => self.with_numbered_dfa(&dfa),
            false => self.with_dfa(&dfa, names.collect()),
        };
        (merged, members)
    }
}

/// The class of each state in each of Moore's rounds, up to the first that changes nothing. After
/// round `n`, two states share a class if no word of up to `n` symbols tells them apart.
pub(super) fn moore(dfa: &Dfa<bool>) -> impl Iterator<Item = Vec<usize>> {
    let mut is_stable = false;
    std::iter::successors(Some(number(dfa.labels.iter())), move |last| {
        let signature = |state: dfa::StateId| -> Vec<usize> {
            [&state].into_iter().chain(dfa.row(state)).map(|s| last[s.index()]).collect()
        };
        let next = (!is_stable).then(|| number(dfa.states().map(signature)))?;
        is_stable = next == *last;
        Some(next)
    })
}

/// Numbers the distinct keys in the order in which they first come.
fn number<K: Eq + std::hash::Hash>(keys: impl Iterator<Item = K>) -> Vec<usize> {
    let mut numbers = FxHashMap::default();
    keys.map(|key| {
        let fresh = numbers.len();
        *numbers.entry(key).or_insert(fresh)
    })
    .collect()
}

/// Why two states differ.
#[derive(Clone, Copy)]
enum Mark {
    /// Just one of them is final.
    Final,
    /// They move on this class to a pair that was marked earlier.
    Moves(ClassId),
}

/// The table of pairs, filled in.
pub(super) struct Pairs<'d> {
    dfa: &'d Dfa<bool>,
    /// The triangle below the diagonal, row by row.
    marks: Vec<Option<Mark>>,
}

impl<'d> Pairs<'d> {
    pub(super) fn new(dfa: &'d Dfa<bool>) -> Self {
        let mut sources = vec![Vec::new(); dfa.next.len()];
        for from in dfa.states() {
            for (class, to) in dfa.row(from).iter().enumerate() {
                sources[to.index() * dfa.columns + class].push(from);
            }
        }
        let mut marks = vec![None; dfa.len() * (dfa.len() - 1) / 2];
        let pairs = dfa.states().flat_map(|p| dfa.states().take(p.index()).map(move |q| (p, q)));
        let mut marked: Vec<_> = pairs.filter(|&(p, q)| dfa.label(p) != dfa.label(q)).collect();
        marked.iter().for_each(|&(p, q)| marks[cell(p, q)] = Some(Mark::Final));

        // A pass for each length of word, so that each pair gets a shortest one.
        while !marked.is_empty() {
            let earlier = std::mem::take(&mut marked);
            for class in (0..dfa.columns).map(ClassId::new) {
                let into = |to: dfa::StateId| &sources[to.index() * dfa.columns + class.index()];
                for &(left, right) in &earlier {
                    for (&p, &q) in
                        into(left).iter().flat_map(|p| into(right).iter().map(move |q| (p, q)))
                    {
                        if marks[cell(p, q)].is_none() {
                            marks[cell(p, q)] = Some(Mark::Moves(class));
                            marked.push((p, q));
                        }
                    }
                }
            }
        }
        Self { dfa, marks }
    }

    /// A shortest word that is accepted from just one of two different states.
    pub(super) fn word(&self, mut p: dfa::StateId, mut q: dfa::StateId) -> Option<Vec<ClassId>> {
        let mut word = Vec::new();
        while let Mark::Moves(class) = self.marks[cell(p, q)]? {
            word.push(class);
            (p, q) = (self.dfa.step(p, class), self.dfa.step(q, class));
        }
        Some(word)
    }

    /// For each state, the first that no word tells from it.
    pub(super) fn blocks(&self) -> Vec<usize> {
        let first_alike = |p: dfa::StateId| {
            let mut earlier = self.dfa.states().take(p.index());
            earlier.position(|q| self.marks[cell(p, q)].is_none()).unwrap_or(p.index())
        };
        self.dfa.states().map(first_alike).collect()
    }
}

fn cell(p: dfa::StateId, q: dfa::StateId) -> usize {
    let (row, column) = (p.max(q).index(), p.min(q).index());
    row * (row - 1) / 2 + column
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_three_methods_agree_and_each_word_is_a_shortest() {
        let mut random = fastrand::Rng::with_seed(6);
        let mut shrunk = 0;
        for _ in 0..3_000 {
            let (states, columns) = (random.usize(1..16), random.usize(0..4));
            let target = |_| dfa::StateId::new(random.usize(..states));
            let dfa = Dfa {
                columns,
                next: (0..states * columns).map(target).collect(),
                labels: (0..states).map(|_| random.u8(..4) == 0).collect(),
                starts: Vec::new(),
            };
            let (rounds, pairs) = (moore(&dfa).collect::<Vec<_>>(), Pairs::new(&dfa));
            let blocks = number(hopcroft::partition(&dfa, &mut ()).into_iter());
            assert_eq!(rounds.last(), Some(&blocks), "{dfa:?}");
            assert_eq!(number(pairs.blocks().into_iter()), blocks, "{dfa:?}");
            shrunk += usize::from(columns > 0 && !blocks.contains(&(states - 1)));

            for (p, q) in
                dfa.states().flat_map(|p| dfa.states().take(p.index()).map(move |q| (p, q)))
            {
                let word = pairs.word(p, q);
                let parted = rounds.iter().position(|round| round[p.index()] != round[q.index()]);
                assert_eq!(word.as_ref().map(Vec::len), parted, "{dfa:?}");
                let end = |from| word.iter().flatten().fold(from, |at, &class| dfa.step(at, class));
                assert_eq!(dfa.label(end(p)) != dfa.label(end(q)), word.is_some(), "{dfa:?}");
            }
        }
        assert!(shrunk > 500, "{shrunk}");
    }
}
