//! Runs an automaton on a word, a set of states at a time, and tells how the run went.

use std::fmt;

use fixedbitset::FixedBitSet;

use super::draft::ColumnIndex;
use super::symbols::{is_visible, visible};
use super::{Automaton, ColumnId, Error, MAX_MOVES, StateId};

/// The most characters of the unread input that a configuration shows. Without it, the trace of a
/// word would grow with the square of its length.
const MAX_UNREAD: usize = 64;

/// What users type for the empty word.
pub(crate) const EMPTY_WORDS: [&str; 2] = ["λ", "ε"];

/// The way of one word through an [`Automaton`]. It displays as configurations: a state, then the
/// input that is still to be read.
///
/// If the automaton accepts, they are those of one accepting run. If it rejects, and had choices,
/// they show the sets of states that it could be in.
///
/// ```
/// # use nerode::Automaton;
/// let nfa: Automaton = "TT a b\n →q0 {q0,q1} q0\n *q1 - -".parse()?;
/// assert_eq!(nfa.trace("ba")?.to_string(), "q0ba ⊢ q0a ⊢ q1");
/// assert_eq!(nfa.trace("ab")?.to_string(), "{q0}ab ⊢ {q0,q1}b ⊢ {q0}");
/// # Ok::<(), nerode::automata::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Trace<'a> {
    automaton: &'a Automaton,
    word: &'a str,
    /// Each configuration: its states, and the bytes of the word that have been read.
    steps: Vec<(Vec<StateId>, usize)>,
    shows_sets: bool,
    is_accepted: bool,
}

impl Automaton {
    /// Whether it accepts the whole of `word`. A character outside the alphabet rejects it.
    pub fn accepts(&self, word: &str) -> bool {
        let (columns, mut closures) = (ColumnIndex::new(self), Closures::new(self));
        let start = closures.of(self.starts());
        let end = word.chars().try_fold(start, |set, c| Some(closures.after(&set, columns.of(c)?)));
        end.is_some_and(|set| set.iter().any(|&id| self.state(id).accepting))
    }

    /// Runs it on `word`, and keeps each step.
    pub fn trace<'a>(&'a self, word: &'a str) -> Result<Trace<'a>, Error> {
        let (columns, mut closures) = (ColumnIndex::new(self), Closures::new(self));
        let (mut steps, mut kept) = (vec![(closures.of(self.starts()), 0)], 0);
        for (at, c) in word.char_indices() {
            let Some(column) = columns.of(c) else { break };
            let set = closures.after(&steps[steps.len() - 1].0, column);
            if set.is_empty() {
                break;
            }
            kept += set.len();
            if kept > MAX_MOVES {
                return Err(Error::beyond(self.states.len(), MAX_MOVES, "steps to trace"));
            }
            steps.push((set, at + c.len_utf8()));
        }
        let (last, read) = &steps[steps.len() - 1];
        let end = last.iter().copied().find(|&id| *read == word.len() && self.state(id).accepting);
        if let Some(end) = end {
            steps = self.run_to(end, &steps, word);
        }
        let shows_sets = end.is_none() && !self.is_deterministic();
        Ok(Trace { automaton: self, word, steps, shows_sets, is_accepted: end.is_some() })
    }

    /// One run on `word` that ends in `end`, found backwards through the `sets` of all runs.
    fn run_to(
        &self,
        end: StateId,
        sets: &[(Vec<StateId>, usize)],
        word: &str,
    ) -> Vec<(Vec<StateId>, usize)> {
        let columns = ColumnIndex::new(self);
        let mut closures = Closures::new(self);
        let mut symbols = word.chars().rev().filter_map(|c| columns.of(c));
        let (mut run, mut at) = (Vec::new(), end);
        for (index, &(_, read)) in sets.iter().enumerate().rev() {
            let arrival = symbols.next().map(|column| (&sets[index - 1].0, column));
            match arrival {
                Some((before, column)) => closures.after(before, column),
                None => closures.of(self.starts()),
            };
            run.push((vec![at], read));
            while let Some(parent) = closures.parents[at.index()] {
                at = parent;
                run.push((vec![at], read));
            }
            if let Some((before, column)) = arrival {
                let leads_here = |id: &StateId| self.state(*id).targets(column).any(|to| to == at);
                at = before.iter().copied().find(leads_here).expect("a move led into this set");
            }
        }
        run.reverse();
        run
    }
}

/// The word that a user means by `typed`: `λ` and `ε` are the empty word, unless they are in the
/// alphabet of `automaton`.
pub fn typed_word<'w>(automaton: &Automaton, typed: &'w str) -> &'w str {
    let names_empty = EMPTY_WORDS.contains(&typed) && !typed.contains(|c| automaton.has_symbol(c));
    if names_empty { "" } else { typed }
}

impl Trace<'_> {
    /// Whether the word is accepted.
    pub fn is_accepted(&self) -> bool {
        self.is_accepted
    }
}

impl fmt::Display for Trace<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { automaton, word, .. } = *self;
        let name = |set: &[StateId]| match self.shows_sets {
            true => automaton.set_name(set),
            false => automaton.state(set[0]).name.clone(),
        };
        // `q0abb` is clear, but `q0110` and `stopab` need a space after the state.
        let letters: rustc_hash::FxHashSet<char> = word.chars().collect();
        let blurs = |name: &str| !name.ends_with('}') && name.contains(|c| letters.contains(&c));
        let needs_gap = (!self.shows_sets && word.contains(|c: char| c.is_numeric()))
            || self.steps.iter().any(|(set, _)| blurs(&name(set)));
        let needs_quotes = word.contains(|c| c == ' ' || !is_visible(c));

        for (index, (set, read)) in self.steps.iter().enumerate() {
            let unread = &word[*read..];
            let shown = match unread.char_indices().nth(MAX_UNREAD) {
                Some((cut, _)) => visible(&unread[..cut]) + "…",
                None => visible(unread),
            };
            write!(f, "{}{}", if index > 0 { " ⊢ " } else { "" }, visible(&name(set)))?;
            match (unread.is_empty(), needs_quotes, needs_gap) {
                (true, ..) => {}
                (_, true, _) => write!(f, " \"{shown}\"")?,
                (_, _, true) => write!(f, " {shown}")?,
                _ => f.write_str(&shown)?,
            }
        }
        let read = self.steps.last().map_or(0, |&(_, read)| read);
        let Some(c) = word[read..].chars().next() else { return Ok(()) };
        let symbol = super::symbols::Symbols::letter(c).label();
        match automaton.has_symbol(c) {
            true => write!(f, " (no move on {symbol})"),
            false => write!(f, " ({symbol} is not in the alphabet)"),
        }
    }
}

/// Scratch for taking λ-closures.
pub(crate) struct Closures<'a> {
    automaton: &'a Automaton,
    seen: FixedBitSet,
    /// For each member of the last closure, the state whose empty move led to it, if one did.
    parents: Vec<Option<StateId>>,
}

impl<'a> Closures<'a> {
    pub(crate) fn new(automaton: &'a Automaton) -> Self {
        let states = automaton.states.len();
        Self { automaton, seen: FixedBitSet::with_capacity(states), parents: vec![None; states] }
    }

    /// The states that `seeds` reach by empty moves, in order.
    pub(crate) fn of(&mut self, seeds: impl IntoIterator<Item = StateId>) -> Vec<StateId> {
        let mut set = Vec::new();
        let mut add = |set: &mut Vec<StateId>, state: StateId, parent| {
            if !self.seen.put(state.index()) {
                self.parents[state.index()] = parent;
                set.push(state);
            }
        };
        seeds.into_iter().for_each(|seed| add(&mut set, seed, None));
        let mut done = 0;
        while let Some(&state) = set.get(done) {
            self.automaton.state(state).empty.iter().for_each(|&to| add(&mut set, to, Some(state)));
            done += 1;
        }
        set.iter().for_each(|state| self.seen.remove(state.index()));
        set.sort_unstable();
        set
    }

    /// The closure of the states that `set` moves to on `column`.
    fn after(&mut self, set: &[StateId], column: ColumnId) -> Vec<StateId> {
        let automaton = self.automaton;
        self.of(set.iter().flat_map(|&id| automaton.state(id).targets(column)))
    }
}
