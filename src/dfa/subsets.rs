//! The subset construction: an NFA in, sets of its states out, each a state of a DFA.
//!
//! A state holds its NFA states *before* closure, and how the last symbol looks to assertions. It
//! is closed only when the next symbol is known, which is all that any assertion needs.

use std::ops::ControlFlow;

use super::{Dfa, StateId, Status};
use crate::alphabet::{Alphabet, ClassId};
use crate::intern::Interner;
use crate::nfa::{self, AssertionId, Closure, Direction, Nfa, PatternId, State};
use crate::sort::sort;
use crate::syntax::{Neighbour, SetId};

/// What a state keeps of the NFA states that it could hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// An ordered list, cut after its first match. This finds leftmost-first matches, but is not
    /// the pattern's language: for `x|xy` it lacks `xy`.
    First,
    /// An ordered list that is never cut, for the preferred path to a given end.
    Ordered,
    /// An unordered set. This is the language.
    All,
    /// The whole ε-closure, as in a textbook. The NFA must have no assertions.
    Closed,
}

/// How much a construction may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    /// Bytes, for the sets and the transitions.
    pub memory: usize,
    /// Visits to NFA states and transitions made, each a few nanoseconds.
    pub work: usize,
}

/// The construction ran out of budget.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OverBudget {
    /// The states found by then.
    pub states: usize,
}

/// Whether the body of an assertion matches at the position in hand.
pub type Answer = (AssertionId, bool);

/// The sets found so far, numbered in the order of their discovery.
#[derive(Clone, Debug)]
pub struct Subsets {
    mode: Mode,
    /// The members of each set, and last, dressed as one more, the bits of its `Neighbour`.
    sets: Interner<nfa::StateId>,
    closure: Closure,
    /// The edges that leave the last closure, in order. `None` reads any symbol.
    edges: Vec<(Option<SetId>, nfa::StateId)>,
    matches: Vec<PatternId>,
    /// The set being made.
    members: Vec<nfa::StateId>,
    work: usize,
}

impl Subsets {
    /// No sets yet.
    pub fn new(nfa: &Nfa, mode: Mode) -> Self {
        Self {
            mode,
            sets: Interner::with_capacity(14, 64),
            closure: Closure::new(nfa),
            edges: Vec::new(),
            matches: Vec::new(),
            members: Vec::new(),
            work: 0,
        }
    }

    /// The number of sets.
    pub fn len(&self) -> usize {
        self.sets.len()
    }

    /// The bytes that the sets take.
    pub fn memory(&self) -> usize {
        self.sets.memory()
    }

    /// The most bytes that the sets may have allocated once the last closure has been advanced.
    pub fn allocated_after_advance(&self) -> usize {
        self.sets.allocated_after(self.edges.len() + 1)
    }

    /// The work done so far, as a [`Budget`] counts it.
    pub fn work(&self) -> usize {
        self.work
    }

    /// Forgets every set, but not the last closure, and frees their memory.
    pub fn clear(&mut self) {
        self.sets = Interner::default();
    }

    /// What a state is doing.
    pub fn status(&self, nfa: &Nfa, state: StateId) -> Status {
        match *self.members(state) {
            [] => Status::Dead,
            [only] if only == nfa.unanchored() => Status::Idle,
            _ => Status::Busy,
        }
    }

    /// The NFA states of a set.
    pub fn members(&self, state: StateId) -> &[nfa::StateId] {
        split_key(self.sets.get(state.index())).0
    }

    /// How the symbol that led to `state` looks to assertions.
    pub fn behind(&self, state: StateId) -> Neighbour {
        split_key(self.sets.get(state.index())).1
    }

    /// The state for `members`, which must be distinct, after a symbol that looks like `behind`.
    pub fn state(&mut self, nfa: &Nfa, members: &[nfa::StateId], behind: Neighbour) -> StateId {
        self.members.clear();
        self.members.extend_from_slice(members);
        self.intern(nfa, behind)
    }

    /// Takes the ε-closure of `state` before a symbol that looks like `ahead`, for
    /// [`Self::advance`] to step from. Gives the patterns that match there, in order. The NFA
    /// must ask about no assertion.
    pub fn close(&mut self, nfa: &Nfa, state: StateId, ahead: Neighbour) -> &[PatternId] {
        self.close_given(nfa, state, ahead, &[]).expect("nothing is asked")
    }

    /// The same for any NFA. It fails with the first assertion that it needs and `answers` lacks.
    pub fn close_given(
        &mut self,
        nfa: &Nfa,
        state: StateId,
        ahead: Neighbour,
        answers: &[Answer],
    ) -> Result<&[PatternId], AssertionId> {
        let mut open = None;
        let mut ask = |assertion| {
            let known = answer(answers, assertion);
            open = known.is_none().then_some(assertion);
            known
        };
        let Self { mode, sets, closure, edges, matches, work, .. } = self;
        let (members, behind) = split_key(sets.get(state.index()));
        edges.clear();
        matches.clear();
        closure.begin();
        let _ = members.iter().try_for_each(|&member| {
            closure.walk_asking(nfa, member, (behind, ahead), &mut ask, |_, state, _| {
                *work += 1;
                match state {
                    State::Read { set, next } => edges.push((Some(set), next)),
                    State::Any { next } => edges.push((None, next)),
                    State::Match(pattern) => {
                        matches.push(pattern);
                        if *mode == Mode::First {
                            return ControlFlow::Break(());
                        }
                    }
                    _ => {}
                }
                ControlFlow::Continue(())
            })
        });
        sort(matches);
        open.map_or(Ok(matches), Err)
    }

    /// Whether the last closure follows the same edges on two classes that look alike.
    pub fn moves_alike(&self, alphabet: &Alphabet, a: ClassId, b: ClassId) -> bool {
        let mut sets = self.edges.iter().filter_map(|&(set, _)| set);
        alphabet.sides(a) == alphabet.sides(b)
            && sets.all(|set| alphabet.contains(set, a) == alphabet.contains(set, b))
    }

    /// The state that the last closure moves to on `class`.
    pub fn advance(&mut self, nfa: &Nfa, alphabet: &Alphabet, class: ClassId) -> StateId {
        self.members.clear();
        self.closure.begin();
        for &(set, next) in &self.edges {
            if set.is_none_or(|set| alphabet.contains(set, class)) && self.closure.insert(next) {
                self.members.push(next);
            }
        }
        self.work += self.edges.len() + 4;
        self.intern(nfa, facing(nfa, alphabet, class).behind)
    }

    /// Whether the NFA accepts if the text ends in `state`.
    pub fn accepts(&mut self, nfa: &Nfa, alphabet: &Alphabet, state: StateId) -> bool {
        !self.close(nfa, state, facing(nfa, alphabet, alphabet.edge()).ahead).is_empty()
    }

    /// Runs the construction to its end, breadth first from the sets made so far. State `n` of
    /// the result is set `n`, and `label` says what it reports.
    pub fn complete<L>(
        &mut self,
        nfa: &Nfa,
        alphabet: &Alphabet,
        starts: Vec<StateId>,
        budget: Budget,
        mut label: impl FnMut(&mut Self, StateId) -> L,
    ) -> Result<Dfa<L>, OverBudget> {
        let mut dfa = Dfa { columns: alphabet.len(), next: Vec::new(), labels: Vec::new(), starts };
        let ahead = |class| facing(nfa, alphabet, class).ahead;
        let kinds = distinct(alphabet.classes().map(ahead));
        while dfa.len() < self.len() {
            let (state, row) = (StateId::new(dfa.len()), dfa.next.len());
            dfa.labels.push(label(self, state));
            dfa.next.resize(row + dfa.columns, state);
            for &kind in &kinds {
                self.close(nfa, state, kind);
                for class in alphabet.classes().filter(|&class| ahead(class) == kind) {
                    dfa.next[row + class.index()] = self.advance(nfa, alphabet, class);
                    let memory = self.memory() + size_of_val(&dfa.next[..]);
                    if self.work > budget.work || memory > budget.memory {
                        return Err(OverBudget { states: self.len() });
                    }
                }
            }
        }
        Ok(dfa)
    }

    /// The DFA of the whole strings that `nfa` accepts.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn language(
        nfa: &Nfa,
        alphabet: &Alphabet,
        budget: Budget,
    ) -> Result<Dfa<bool>, OverBudget> {
        let mut subsets = Self::new(nfa, Mode::All);
        let start =
            subsets.state(nfa, &[nfa.start()], facing(nfa, alphabet, alphabet.edge()).behind);
        subsets.complete(nfa, alphabet, vec![start], budget, |subsets, state| {
            subsets.accepts(nfa, alphabet, state)
        })
    }

    fn intern(&mut self, nfa: &Nfa, mut behind: Neighbour) -> StateId {
        if self.mode == Mode::Closed {
            self.close_members(nfa);
        }
        // Otherwise keep the order: `a|ab` and `ab|a` reach the same states but prefer different
        // matches.
        if matches!(self.mode, Mode::All | Mode::Closed) {
            self.members.sort_unstable();
        }
        if self.members.is_empty() {
            behind = Neighbour::PLAIN;
        }
        self.members.push(nfa::StateId::new(behind.bits() as usize));
        StateId::new(self.sets.intern(&self.members))
    }

    fn close_members(&mut self, nfa: &Nfa) {
        self.closure.begin();
        for member in std::mem::take(&mut self.members) {
            let _ = self.closure.walk(nfa, member, Default::default(), |id, _, _| {
                self.members.push(id);
                ControlFlow::Continue(())
            });
        }
        self.work += self.members.len();
    }
}

pub(super) fn answer(answers: &[Answer], assertion: AssertionId) -> Option<bool> {
    answers.iter().find(|&&(known, _)| known == assertion).map(|&(_, answer)| answer)
}

fn split_key(key: &[nfa::StateId]) -> (&[nfa::StateId], Neighbour) {
    let (behind, members) = key.split_last().expect("a key ends with its neighbour");
    (members, Neighbour::from_bits(behind.index() as u32))
}

/// How a class looks to an NFA, given the way in which that reads.
pub(super) struct Facing {
    /// Once it has been read.
    pub(super) behind: Neighbour,
    /// While it is next.
    pub(super) ahead: Neighbour,
}

pub(super) fn facing(nfa: &Nfa, alphabet: &Alphabet, class: ClassId) -> Facing {
    let sides = alphabet.sides(class);
    match nfa.direction() {
        Direction::Forward => Facing { behind: sides.as_before, ahead: sides.as_after },
        Direction::Backward => Facing { behind: sides.as_after, ahead: sides.as_before },
    }
}

pub(super) fn distinct(neighbours: impl Iterator<Item = Neighbour>) -> Vec<Neighbour> {
    let mut distinct = Vec::new();
    for neighbour in neighbours {
        if !distinct.contains(&neighbour) {
            distinct.push(neighbour);
        }
    }
    distinct
}
