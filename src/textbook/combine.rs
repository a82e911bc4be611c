//! Automata in, one automaton out, by the constructions that courses teach.
//!
//! Nothing is minimised afterwards, so the operands can still be seen in the result: a product's
//! states are pairs, and the other constructions only add empty moves or turn moves round.

use super::{Automaton, DEAD, Error, State, StateId};
use crate::alphabet::ClassId;
use crate::dfa;

impl Automaton {
    /// The product DFA of the words that both accept. Its states are the reachable pairs, and its
    /// alphabet has the symbols of both.
    ///
    /// ```
    /// # use nerode::Automaton;
    /// let even: Automaton = "TT a\n e± o\n o e".parse()?;
    /// let some: Automaton = "TT a\n 0- 1\n 1+ 1".parse()?;
    /// assert!(even.intersection(&some)?.states().eq(["(e,0)", "(o,1)", "(e,1)"]));
    /// # Ok::<(), nerode::automata::Error>(())
    /// ```
    pub fn intersection(&self, other: &Self) -> Result<Self, Error> {
        self.product(other, |left, right| left && right)
    }

    /// The product DFA of the words that either accepts.
    pub fn union(&self, other: &Self) -> Result<Self, Error> {
        self.product(other, |left, right| left || right)
    }

    /// The product DFA of the words that this accepts and `other` does not.
    pub fn difference(&self, other: &Self) -> Result<Self, Error> {
        self.product(other, |left, right| left && !right)
    }

    /// The DFA of the words over its alphabet that it rejects. The dead state, which now
    /// accepts, is named `trap`.
    pub fn complement(&self) -> Result<Self, Error> {
        // It must be complete: a word that finds no move is rejected, and has to end somewhere.
        let dfa = self.factor()?;
        let swap = |state: &State| {
            // In a cell, `∅` looks like no move, which is right only while it accepts nothing.
            let name = if state.name == DEAD { "trap" } else { &state.name };
            State { name: name.to_owned(), accepting: !state.accepting, ..state.clone() }
        };
        Ok(dfa.with_states(dfa.states.iter().map(swap).collect()))
    }

    /// An NFA for a word of this automaton and then one of `other`. Where the two have states of
    /// one name, that of `other` gets a prime.
    pub fn concat(&self, other: &Self) -> Result<Self, Error> {
        let (left, right) = self.beside(other)?;
        let shift = |id: StateId| StateId::new(left.states.len() + id.index());
        let mut states = left.states.clone();
        let tail = right.states.iter().map(|state| state.retarget(|to| Some(shift(to))));
        states.extend(tail.map(|state| State { start: false, ..state }));
        let entry = one_entry(&mut states, right.starts().map(shift).collect());
        for state in states[..left.states.len()].iter_mut().filter(|state| state.accepting) {
            state.accepting = false;
            state.empty.push(entry);
        }
        let is_from_pattern = left.is_from_pattern && right.is_from_pattern;
        Ok(Self { is_from_pattern, ..left }.with_joined_states(states))
    }

    /// An NFA for any number of its words in a row.
    #[must_use]
    pub fn star(&self) -> Self {
        // A new start, as an old one made final would accept `a` for `a*b`.
        let shift = |id: StateId| StateId::new(id.index() + 1);
        let empty = self.starts().map(shift).collect();
        let hub = State { start: true, accepting: true, empty, ..State::named(self.fresh_name()) };
        let others = self.states.iter().map(|state| {
            let mut state = state.retarget(|to| Some(shift(to)));
            state.empty.extend(state.accepting.then_some(StateId::new(0)));
            State { start: false, ..state }
        });
        self.with_joined_states([hub].into_iter().chain(others).collect())
    }

    /// An NFA for its words read backwards. Each final state becomes a start state.
    #[must_use]
    pub fn reverse(&self) -> Self {
        let turned = |state: &State| State {
            start: state.accepting,
            accepting: state.start,
            ..State::named(&state.name)
        };
        let mut states: Vec<State> = self.states.iter().map(turned).collect();
        for (from, state) in self.ids().zip(&self.states) {
            state.moves.iter().for_each(|&(on, to)| states[to.index()].moves.push((on, from)));
            state.empty.iter().for_each(|&to| states[to.index()].empty.push(from));
        }
        if !states.iter().any(|state| state.start) {
            states.push(State { start: true, ..State::named(self.fresh_name()) });
        }
        self.with_states(states)
    }

    /// The same automaton with just one start state.
    pub(crate) fn with_one_start(&self) -> Self {
        let mut states = self.states.clone();
        states.iter_mut().for_each(|state| state.start = false);
        let entry = one_entry(&mut states, self.starts().collect());
        states[entry.index()].start = true;
        self.with_states(states)
    }

    fn product(&self, other: &Self, accepts: fn(bool, bool) -> bool) -> Result<Self, Error> {
        let (left, right) = self.beside(other)?;
        let (left, right) = (left.factor()?, right.factor()?);
        let columns: Vec<_> = (0..left.columns.len()).map(ClassId::new).map(|c| (c, c)).collect();
        let pairs = (left.to_dfa().product(&right.to_dfa(), &columns, self.budget()))
            .map_err(|over| Error::over_budget(over.states))?;
        let states = |(p, q): (dfa::StateId, dfa::StateId)| {
            (&left.states[p.index()], &right.states[q.index()])
        };
        let members = || pairs.labels.iter().copied().map(states);
        if members().map(|(p, q)| p.name.len() + q.name.len()).sum::<usize>() > self.budget().memory
        {
            return Err(Error::over_budget(pairs.len()));
        }
        let names = members().map(|(p, q)| format!("({},{})", p.name, q.name)).collect();
        let dfa = pairs.relabel(states).relabel(|(p, q)| accepts(p.accepting, q.accepting));
        let is_from_pattern = left.is_from_pattern && right.is_from_pattern;
        Ok(Self { is_from_pattern, ..left.with_dfa(&dfa, names) })
    }

    /// A complete DFA. The sets of a pattern's NFA would mean nothing to its writer.
    fn factor(&self) -> Result<Self, Error> {
        let keeps_names = !self.is_from_pattern || self.is_deterministic();
        if keeps_names { self.determinise() } else { self.minimise() }
    }

    /// Like [`Self::with_states`], but a pattern's states are numbered anew.
    fn with_joined_states(&self, mut states: Vec<State>) -> Self {
        if self.is_from_pattern {
            states.iter_mut().enumerate().for_each(|(n, state)| state.name = n.to_string());
        }
        self.with_states(states)
    }

    /// A name for a new start state that leaves the others theirs.
    fn fresh_name(&self) -> String {
        let taken: rustc_hash::FxHashSet<&str> = self.states().collect();
        let mut names = (0..).map(|n| if n == 0 { "s".to_owned() } else { format!("s{n}") });
        names.find(|name| !taken.contains(&**name)).expect("there are more names than states")
    }
}

/// The one state of `entries`, or else a new one with an empty move to each.
fn one_entry(states: &mut Vec<State>, entries: Vec<StateId>) -> StateId {
    if let [only] = entries[..] {
        return only;
    }
    states.push(State { empty: entries, ..State::named("s") });
    StateId::new(states.len() - 1)
}
