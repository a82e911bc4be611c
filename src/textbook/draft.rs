//! States and edges in, an [`Automaton`] out. Edges may read sets that overlap; the columns that
//! come out do not, and keep the order in which the sets were first named.

use rustc_hash::FxHashMap;

use super::symbols::Symbols;
use super::{Automaton, ColumnId, Error, State, StateId, check_moves};
use crate::alphabet::Alphabet;
use crate::id::id;
use crate::syntax::{Options, Syntax, Unit};

/// The most columns. Cutting sets into columns takes a bit for each pair of the two, and this is
/// above the number of Chinese characters in common use.
pub(super) const MAX_COLUMNS: usize = 20_000;

/// The most bytes that cutting sets into columns may take.
pub(super) const MAX_ALPHABET_BYTES: usize = 1 << 28;

id! {
    /// A set that some edges of a [`Draft`] read.
    Label
}

/// An automaton under construction.
#[derive(Default)]
pub(super) struct Draft {
    labels: FxHashMap<Symbols, Label>,
    states: Vec<State>,
    edges: Vec<(StateId, Label, StateId)>,
    /// How many states [`Self::state_after`] has named after each.
    offspring: FxHashMap<StateId, usize>,
}

impl Draft {
    /// Adds `symbols` to the alphabet.
    pub(super) fn symbols(&mut self, symbols: Symbols) -> Label {
        let fresh = Label::new(self.labels.len());
        *self.labels.entry(symbols).or_insert(fresh)
    }

    pub(super) fn state(&mut self, name: String, start: bool, accepting: bool) -> StateId {
        self.states.push(State { start, accepting, ..State::named(name) });
        StateId::new(self.states.len() - 1)
    }

    /// A state on the way from `from`, named after it: `q.1`, then `q.2`.
    pub(super) fn state_after(&mut self, from: StateId) -> StateId {
        /// Enough to tell whose it is, without a long name being copied for each symbol of a move.
        const KEPT: usize = 32;
        let count = self.offspring.entry(from).or_default();
        *count += 1;
        let stem: String = self.states[from.index()].name.chars().take(KEPT).collect();
        let name = format!("{stem}.{count}");
        self.state(name, false, false)
    }

    /// Adds a move, which for `None` is empty.
    pub(super) fn edge(&mut self, from: StateId, on: Option<Label>, to: StateId) {
        match on {
            Some(label) => self.edges.push((from, label, to)),
            None => self.states[from.index()].empty.push(to),
        }
    }

    pub(super) fn finish(self) -> Result<Automaton, Error> {
        let Self { labels, mut states, edges, .. } = self;
        let mut labels: Vec<_> = labels.into_iter().collect();
        labels.sort_unstable_by_key(|&(_, label)| label);
        let cut = Cut::new(labels.iter().map(|(symbols, _)| symbols), states.len())?;
        let moves = edges.iter().map(|&(_, label, _)| cut.parts[label.index()].len());
        check_moves(states.len(), moves.sum())?;
        for (from, label, to) in edges {
            states[from.index()].moves.extend(cut.parts[label.index()].iter().map(|&on| (on, to)));
        }
        Ok(Automaton::over(cut.columns).with_states(states))
    }
}

/// Some sets, cut into the fewest columns of which each is a union.
struct Cut {
    columns: Vec<Symbols>,
    /// The columns of each set.
    parts: Vec<Vec<ColumnId>>,
}

impl Cut {
    fn new<'s>(sets: impl Iterator<Item = &'s Symbols>, states: usize) -> Result<Self, Error> {
        let mut syntax = Syntax::new(&Options::default());
        let sets: Vec<_> = sets.map(|set| syntax.sets.add(Unit::Char, set.ranges())).collect();
        let alphabet = alphabet_of(&syntax, states)?;
        let mut classes = symbols_of(&alphabet);
        let mut ids = vec![None; classes.len()];
        let (mut cut, mut total) = (Self { columns: Vec::new(), parts: Vec::new() }, 0);
        for set in sets {
            let part: Vec<ColumnId> = (alphabet.classes_in(set))
                .map(|class| {
                    *ids[class.index()].get_or_insert_with(|| {
                        cut.columns.extend(classes[class.index()].take());
                        ColumnId::new(cut.columns.len() - 1)
                    })
                })
                .collect();
            total += part.len();
            check_moves(states, total)?;
            cut.parts.push(part);
        }
        Ok(cut)
    }
}

/// The classes of `syntax`, for an automaton of `states` states.
pub(super) fn alphabet_of(syntax: &Syntax, states: usize) -> Result<Alphabet, Error> {
    let fits = Alphabet::memory_bound(&syntax.sets) <= MAX_ALPHABET_BYTES;
    (fits.then(|| Alphabet::new(syntax, Unit::Char)))
        .filter(|alphabet| alphabet.len() <= MAX_COLUMNS)
        .ok_or_else(|| Error::beyond(states, MAX_COLUMNS, "different symbols or classes"))
}

/// The characters of each class. That of invalid bytes may have none.
pub(super) fn symbols_of(alphabet: &Alphabet) -> Vec<Option<Symbols>> {
    let mut ranges = vec![Vec::new(); alphabet.len()];
    for (range, class) in alphabet.ranges() {
        ranges[class.index()].push(range);
    }
    ranges.into_iter().map(Symbols::of_ranges).collect()
}

impl Automaton {
    /// The same automaton over just these letters, a column for each. Moves on other symbols go.
    ///
    /// ```
    /// # use nerode::Automaton;
    /// let no_a = Automaton::from_pattern(".*a.*")?.with_alphabet("ab")?.complement()?;
    /// assert!(no_a.accepts("bb") && !no_a.accepts("c"));
    /// # Ok::<(), nerode::automata::Error>(())
    /// ```
    pub fn with_alphabet(&self, letters: &str) -> Result<Self, Error> {
        let letters: Vec<Symbols> = letters.chars().map(Symbols::letter).collect();
        self.with_columns(Cut::new(letters.iter(), self.states.len())?.columns)
    }

    /// This automaton and `other`, over the symbols of both.
    pub(super) fn beside(&self, other: &Self) -> Result<(Self, Self), Error> {
        let cut = Cut::new(self.columns.iter().chain(&other.columns), self.states.len())?;
        Ok((self.with_columns(cut.columns.clone())?, other.with_columns(cut.columns)?))
    }

    /// The same automaton with its columns in the order of their least members. One that has both
    /// the first and the last character is "all the rest", and goes last.
    pub(super) fn with_sorted_columns(self) -> Self {
        let mut columns = self.columns.clone();
        columns.sort_by_key(|set| (set.contains('\0') && set.contains(char::MAX), set.ranges()[0]));
        self.with_columns(columns).expect("it has as many moves as before")
    }

    /// Each new column must lie within an old one, or outside them all, or be a union of old ones
    /// that have the same moves.
    pub(super) fn with_columns(&self, columns: Vec<Symbols>) -> Result<Self, Error> {
        let index = ColumnIndex::new(self);
        let mut heirs = vec![Vec::new(); self.columns.len()];
        for (new, symbols) in columns.iter().enumerate() {
            if let Some(old) = symbols.chars().next().and_then(|c| index.of(c)) {
                heirs[old.index()].push(ColumnId::new(new));
            }
        }
        let moves = self.states.iter().flat_map(|state| &state.moves);
        check_moves(self.states.len(), moves.map(|(on, _)| heirs[on.index()].len()).sum())?;
        let mut states = self.states.clone();
        for state in &mut states {
            let inherit =
                |&(on, to): &(ColumnId, _)| heirs[on.index()].iter().map(move |&on| (on, to));
            state.moves = state.moves.iter().flat_map(inherit).collect();
        }
        Ok(Self { columns, states: Vec::new(), ..*self }.with_states(states))
    }
}

/// Finds the column of a character.
pub(super) struct ColumnIndex(Vec<(crate::syntax::Range, ColumnId)>);

impl ColumnIndex {
    pub(super) fn new(automaton: &Automaton) -> Self {
        let columns = automaton.columns.iter().zip(automaton.column_ids());
        let mut ranges: Vec<_> = columns
            .flat_map(|(set, id)| set.ranges().iter().map(move |&range| (range, id)))
            .collect();
        ranges.sort_unstable();
        Self(ranges)
    }

    pub(super) fn of(&self, c: char) -> Option<ColumnId> {
        let &(range, id) =
            self.0.get(self.0.partition_point(|(range, _)| range.last < c.into()))?;
        (range.first <= c.into()).then_some(id)
    }
}
