//! A pattern in, its Thompson NFA out, with states numbered from left to right.
//!
//! A table has no column for an assertion. So a state is copied for each case that the assertions
//! near it tell apart: what came before, and what may come next. `^a$` needs no copies, but
//! `.\b.` has one path from a word character and one to it.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::draft::{alphabet_of, symbols_of};
use super::symbols::Symbols;
use super::{Automaton, ColumnId, Error, MAX_MOVES, State, StateId, check_moves};
use crate::alphabet::Alphabet;
use crate::nfa::{self, Nfa};
use crate::syntax::{Expr, Neighbour, Options, Syntax};

/// The most states of a pattern's NFA: more than the `regex` crate's default size limit allows.
const MAX_NFA_STATES: usize = 1_000_000;

impl Automaton {
    /// The Thompson NFA of the whole strings that `pattern` accepts, in the syntax of the `regex`
    /// crate. Its alphabet is all of Unicode.
    ///
    /// ```
    /// # use nerode::Automaton;
    /// let nfa = Automaton::from_pattern(r"\w+\b.")?;
    /// assert!(nfa.accepts("né!") && !nfa.accepts("née"));
    /// # Ok::<(), nerode::automata::Error>(())
    /// ```
    pub fn from_pattern(pattern: &str) -> Result<Self, Error> {
        Self::from_syntax(
            Syntax::parse(&[pattern], &Options::default()).map_err(Error::in_pattern)?,
        )
    }

    /// The Thompson NFA of an expression in textbook notation, where `+`, `∪` and `|` are union,
    /// `λ` and `ε` the empty word and `∅` the empty set. Its alphabet is the expression's letters,
    /// unless one is given; only then can it use `Σ`.
    ///
    /// ```
    /// # use nerode::Automaton;
    /// assert!(Automaton::from_textbook("(0 + 1)*01", None)?.accepts("1101"));
    /// assert!(Automaton::from_textbook("Σ*1Σ", Some("01"))?.accepts("010"));
    /// # Ok::<(), nerode::automata::Error>(())
    /// ```
    pub fn from_textbook(expression: &str, alphabet: Option<&str>) -> Result<Self, Error> {
        let (syntax, letters) =
            Syntax::parse_textbook(expression, alphabet).map_err(Error::in_pattern)?;
        Self::from_syntax(syntax)?.with_alphabet(&letters)
    }

    /// The Thompson NFA of parsed patterns, whose sets must be of characters.
    pub(crate) fn from_syntax(syntax: Syntax) -> Result<Self, Error> {
        Self::from_syntax_within(syntax, MAX_MOVES)
    }

    /// The same, refused before it is built if it would have more than `max_moves` moves.
    pub(super) fn from_syntax_within(mut syntax: Syntax, max_moves: usize) -> Result<Self, Error> {
        syntax.patterns.iter_mut().for_each(Expr::drop_groups);
        let alphabet = alphabet_of(&syntax, 0)?;
        let nfa = Nfa::new(&syntax, &alphabet, MAX_NFA_STATES)
            .map_err(|_| Error::beyond(MAX_NFA_STATES, MAX_NFA_STATES, "states"))?;
        let widths: Vec<_> =
            syntax.sets.ids().map(|set| alphabet.classes_in(set).count()).collect();
        let moves = nfa.states().iter().fold(0, |moves: usize, state| match state {
            nfa::State::Read { set, .. } => moves.saturating_add(widths[set.index()]),
            _ => moves,
        });
        check_moves(nfa.states().len(), moves)?;
        if moves > max_moves {
            return Err(Error::too_many(nfa.states().len(), moves, max_moves, "moves", "build"));
        }
        let automaton = Unfolding::new(&nfa, &alphabet).run()?;
        let columns = automaton.distinct_columns();
        Ok(automaton.with_columns(columns)?.with_sorted_columns())
    }

    /// The columns, with those that have the same moves joined.
    fn distinct_columns(&self) -> Vec<Symbols> {
        let mut moves = vec![Vec::new(); self.columns.len()];
        for from in self.ids() {
            self.state(from).moves.iter().for_each(|&(on, to)| moves[on.index()].push((from, to)));
        }
        let mut alike = FxHashMap::<_, Vec<&Symbols>>::default();
        for (moves, symbols) in moves.iter().zip(&self.columns) {
            alike.entry(moves).or_default().push(symbols);
        }
        alike.into_values().filter_map(Symbols::union).collect()
    }
}

/// One copy of a state of the NFA.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Case {
    state: nfa::StateId,
    /// The last symbol, as far as the assertions still to come can see it.
    behind: Neighbour,
    /// A bit for each kind of next symbol that the assertions already passed allow.
    ahead: u128,
}

struct Unfolding<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    /// For each state, what is observed by the assertions that it reaches without reading.
    observed: Vec<Neighbour>,
    /// The bits of every kind of next symbol.
    anything: u128,
}

fn bit(kind: Neighbour) -> u128 {
    1 << kind.bits()
}

impl<'a> Unfolding<'a> {
    fn new(nfa: &'a Nfa, alphabet: &'a Alphabet) -> Self {
        let mut sources = vec![Vec::new(); nfa.states().len()];
        let mut pending = Vec::new();
        for (index, &state) in nfa.states().iter().enumerate() {
            match state {
                nfa::State::Split { first, second } => {
                    [first, second].iter().for_each(|to| sources[to.index()].push(index));
                }
                nfa::State::Save { next, .. } | nfa::State::Unset { next, .. } => {
                    sources[next.index()].push(index)
                }
                nfa::State::Look { look, next } => {
                    sources[next.index()].push(index);
                    pending.push((index, look.observes()));
                }
                _ => {}
            }
        }
        let mut observed = vec![Neighbour::PLAIN; sources.len()];
        while let Some((index, more)) = pending.pop() {
            if observed[index] | more != observed[index] {
                observed[index] = observed[index] | more;
                pending.extend(sources[index].iter().map(|&source| (source, more)));
            }
        }
        let kinds = alphabet.classes().chain([alphabet.edge()]).map(|c| alphabet.sides(c).as_after);
        Self { nfa, alphabet, observed, anything: kinds.fold(0, |bits, kind| bits | bit(kind)) }
    }

    fn case(&self, state: nfa::StateId, behind: Neighbour, ahead: u128) -> Case {
        Case { state, behind: behind & self.observed[state.index()], ahead }
    }

    fn run(&self) -> Result<Automaton, Error> {
        let mut columns = Vec::new();
        let column_of: Vec<Option<ColumnId>> = (symbols_of(self.alphabet).into_iter())
            .map(|symbols| {
                columns.push(symbols?);
                Some(ColumnId::new(columns.len() - 1))
            })
            .collect();
        let edge = self.alphabet.sides(self.alphabet.edge());

        // Depth first, so that the numbers follow the pattern from left to right.
        let mut stack = vec![self.case(self.nfa.start(), edge.as_before, self.anything)];
        let (mut ids, mut order, mut moves) = (FxHashMap::default(), Vec::new(), 0);
        while let Some(case) = stack.pop() {
            if let Entry::Vacant(entry) = ids.entry(case) {
                entry.insert(StateId::new(order.len()));
                order.push(case);
                let edges = self.edges(case, &column_of);
                moves += edges.len();
                check_moves(order.len(), moves)?;
                let mut targets: Vec<Case> = edges.into_iter().rev().map(|(_, to)| to).collect();
                targets.dedup();
                stack.extend(targets);
            }
        }

        let states = order.iter().enumerate().map(|(number, &case)| {
            let is_match = matches!(self.nfa.state(case.state), nfa::State::Match(_));
            let accepting = is_match && case.ahead & bit(edge.as_after) != 0;
            let mut state =
                State { start: number == 0, accepting, ..State::named(number.to_string()) };
            for (on, to) in self.edges(case, &column_of) {
                match on {
                    Some(on) => state.moves.push((on, ids[&to])),
                    None => state.empty.push(ids[&to]),
                }
            }
            state
        });
        Ok(Automaton { is_from_pattern: true, ..Automaton::over(columns) }
            .with_states(states.collect()))
    }

    /// The moves of `case`, the preferred first. `None` reads nothing.
    fn edges(&self, case: Case, column_of: &[Option<ColumnId>]) -> Vec<(Option<ColumnId>, Case)> {
        let empty = |next, ahead| (None, self.case(next, case.behind, ahead));
        let read = |class: crate::alphabet::ClassId, next| {
            let sides = self.alphabet.sides(class);
            let column =
                column_of[class.index()].filter(|_| case.ahead & bit(sides.as_after) != 0)?;
            Some((Some(column), self.case(next, sides.as_before, self.anything)))
        };
        match self.nfa.state(case.state) {
            nfa::State::Read { set, next } => {
                self.alphabet.classes_in(set).filter_map(|class| read(class, next)).collect()
            }
            nfa::State::Any { next } => {
                self.alphabet.classes().filter_map(|class| read(class, next)).collect()
            }
            nfa::State::Split { first, second } => {
                vec![empty(first, case.ahead), empty(second, case.ahead)]
            }
            nfa::State::Save { next, .. } | nfa::State::Unset { next, .. } => {
                vec![empty(next, case.ahead)]
            }
            nfa::State::Look { look, next } => {
                let kinds = (0..128).map(Neighbour::from_bits);
                let allowed = kinds.filter(|&kind| look.holds(case.behind, kind));
                let ahead = case.ahead & allowed.fold(0, |bits, kind| bits | bit(kind));
                (ahead != 0).then(|| empty(next, ahead)).into_iter().collect()
            }
            nfa::State::Ask { .. } => unreachable!("a language's pattern has no look-around left"),
            nfa::State::Match(_) | nfa::State::Fail => Vec::new(),
        }
    }
}
