//! The flat table: one row for each state, one column for each class and one for the edge.

use rustc_hash::FxHashMap;

use super::subsets::{distinct, facing};
use super::{Budget, Entry, Mode, OverBudget, Row, StateId, Status, Subsets};
use crate::alphabet::{Alphabet, ByteSet, ClassId};
use crate::intern::Interner;
use crate::nfa::{self, AssertionId, Nfa, PatternId};

/// An entry, and the note beside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    /// Where it leads, and whether it is a match.
    pub entry: Entry,
    /// The number of the list of patterns that match; in a tagged table, of its first link.
    pub note: u32,
}

/// A move that depends on look-around.
#[derive(Clone, Copy, Debug)]
pub struct Question {
    /// What must be asked, at the position before the symbol.
    pub assertion: AssertionId,
    /// The move if its body does not match there, and if it does. Either may be pending too.
    pub answers: [Move; 2],
}

/// All that decides a table.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct Config<'a> {
    pub nfa: &'a Nfa,
    pub alphabet: &'a Alphabet,
    /// [`Nfa::start`] or [`Nfa::unanchored`].
    pub start: nfa::StateId,
    pub mode: Mode,
    /// The text will be valid UTF-8.
    pub utf8: bool,
}

/// A DFA laid out for searching.
#[derive(Clone, Debug)]
pub struct Table {
    pub(super) columns: usize,
    pub(super) entries: Vec<Entry>,
    /// The move into the start state, by the column of the symbol behind the start.
    pub(super) starts: Vec<Entry>,
    /// The note of each entry, in a tagged table and in a minimal one of several patterns.
    pub(super) notes: Vec<u32>,
    /// In a lazy table of several patterns, the notes of just the entries that match, by index.
    pub(super) reports: FxHashMap<u32, u32>,
    /// Empty if there is one pattern.
    pub(super) lists: Interner<PatternId>,
    /// By state, up to the last that loops.
    pub(super) exits: Vec<ByteSet>,
    /// A minimal table has none.
    pub(super) questions: Vec<Question>,
}

impl Table {
    pub(super) fn empty(columns: usize) -> Self {
        let (entries, notes, reports, lists, exits, questions) = Default::default();
        let starts = vec![Entry::UNKNOWN; columns];
        Self { columns, entries, starts, notes, reports, lists, exits, questions }
    }

    /// A copy of just the moves, if it takes no more than `room` bytes. It does not say which
    /// pattern has matched, and the table must ask nothing.
    pub fn snapshot(&self, room: usize) -> Option<Self> {
        let Self { columns, entries, starts, exits, .. } = self;
        (self.snapshot_size() <= room).then(|| Self {
            entries: entries.clone(),
            starts: starts.clone(),
            exits: exits.clone(),
            ..Self::empty(*columns)
        })
    }

    /// The bytes of such a copy.
    pub fn snapshot_size(&self) -> usize {
        size_of_val(&self.entries[..]) + size_of_val(&self.exits[..])
    }

    /// The table with these `starts`, one for each column, and these `moves`, each a target and
    /// whether it is a match. State 0 is dead. A move that comes to where a fresh start would, with
    /// no match, counts as idle.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn of_moves(starts: &[usize], moves: &[(usize, bool)]) -> Self {
        let columns = starts.len();
        let entry = |(target, is_match): (usize, bool), start| {
            let status = match target {
                0 => Status::Dead,
                _ if Some(target) == start && !is_match => Status::Idle,
                _ => Status::Busy,
            };
            Entry::new(Row::new(target * columns), status, is_match)
        };
        let entries = moves.iter().zip(starts.iter().cycle());
        Self {
            entries: entries.map(|(&step, &start)| entry(step, Some(start))).collect(),
            starts: starts.iter().map(|&start| entry((start, false), None)).collect(),
            ..Self::empty(columns)
        }
    }

    /// The minimal table. It keeps idle states apart from the others, for a search to see. The NFA
    /// must ask about no assertion.
    pub fn minimal(config: Config<'_>, budget: Budget) -> Result<Self, OverBudget> {
        let Config { nfa, alphabet, start, mode, .. } = config;
        let mut table = Self::empty(alphabet.len() + 1);
        let facings = || (0..=alphabet.len()).map(|c| facing(nfa, alphabet, ClassId::new(c)));
        let kinds = distinct(facings().map(|facing| facing.ahead));

        // A state's label is its status and, for each kind of next symbol, the patterns matched.
        let mut subsets = Subsets::new(nfa, mode);
        let dead = subsets.state(nfa, &[], Default::default());
        let mut starts: Vec<_> =
            facings().map(|f| subsets.state(nfa, &[start], f.behind)).collect();
        starts.push(dead);
        let (mut verdicts, mut lists) = (Interner::default(), Vec::new());
        let budget = Budget { memory: budget.memory.min(Entry::MAX), ..budget };
        let dfa = subsets.complete(nfa, alphabet, starts, budget, |subsets, state| {
            lists.clear();
            lists.extend(kinds.iter().map(|&k| table.lists.intern(subsets.close(nfa, state, k))));
            (subsets.status(nfa, state) == Status::Idle, verdicts.intern(&lists))
        })?;
        let mut dfa = dfa.minimise();

        let dead = dfa.starts.pop().expect("the dead state was added last");
        let entry = |target: StateId, is_match| {
            let status = match dfa.label(target) {
                _ if target == dead => Status::Dead,
                (true, _) => Status::Idle,
                (false, _) => Status::Busy,
            };
            Entry::new(Row::new(target.index() * (dfa.columns + 1)), status, is_match)
        };
        let kind_of =
            |f: super::subsets::Facing| kinds.iter().take_while(|&&k| k != f.ahead).count();
        let kind_of: Vec<usize> = facings().map(kind_of).collect();
        table.starts = dfa.starts.iter().map(|&start| entry(start, false)).collect();
        table.entries.reserve_exact(dfa.len() * table.columns);
        for state in dfa.states() {
            let lists = verdicts.get(dfa.label(state).1);
            for (&target, &kind) in dfa.row(state).iter().chain([&dead]).zip(&kind_of) {
                table.entries.push(entry(target, !table.lists.get(lists[kind]).is_empty()));
                table.notes.extend((nfa.patterns() > 1).then_some(lists[kind] as u32));
            }
        }
        if nfa.patterns() == 1 {
            table.lists = Interner::default();
        }
        table.rows().for_each(|row| table.mark_loop(config, row));
        Ok(table)
    }

    /// The number of states.
    pub fn len(&self) -> usize {
        self.entries.len() / self.columns
    }

    /// The number of columns: the classes and the edge.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// Every state, in order.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row> + use<> {
        (0..self.entries.len()).step_by(self.columns).map(Row::new)
    }

    /// The row of a state.
    pub fn row(&self, state: StateId) -> Row {
        Row::new(state.index() * self.columns)
    }

    /// The state of a row.
    #[inline]
    pub fn state(&self, row: Row) -> StateId {
        StateId::new((row.offset() as u32 / self.columns as u32) as usize)
    }

    /// The move into the start state, where `behind` is the symbol behind the start.
    #[inline(always)]
    pub fn start(&self, behind: ClassId) -> Entry {
        self.starts[behind.index()]
    }

    /// The move from `row` on `class`, or on the edge.
    #[inline(always)]
    pub fn step(&self, row: Row, class: ClassId) -> Entry {
        // The column first: it does not wait for the step before, as the row does.
        self.entries[class.index()..][row.offset()]
    }

    /// The same, unless the table has no such column.
    #[inline(always)]
    pub fn try_step(&self, row: Row, column: ClassId) -> Option<Entry> {
        self.entries.get(column.index()..)?.get(row.offset()).copied()
    }

    /// The same with its note.
    #[inline(always)]
    pub fn lookup(&self, row: Row, class: ClassId) -> Move {
        let (index, entry) = (row.offset() + class.index(), self.step(row, class));
        let note = match self.notes.get(index) {
            Some(&note) => note,
            None if entry.is_match() => self.report(index),
            None => 0,
        };
        Move { entry, note }
    }

    /// The same, if the table has a note for every entry.
    #[inline(always)]
    pub fn noted(&self, row: Row, class: ClassId) -> Option<Move> {
        let index = row.offset() + class.index();
        Some(Move { entry: *self.entries.get(index)?, note: *self.notes.get(index)? })
    }

    #[inline(never)]
    fn report(&self, index: usize) -> u32 {
        self.reports.get(&(index as u32)).copied().unwrap_or(0)
    }

    /// The question that `entry` depends on, if any.
    #[inline(always)]
    pub fn question(&self, entry: Entry) -> Option<Question> {
        entry.question().map(|number| self.questions[number])
    }

    /// The patterns that a move reports, given that it is a match.
    #[inline]
    pub fn patterns(&self, step: Move) -> &[PatternId] {
        const ONLY: &[PatternId] = &[PatternId::new(0)];
        if self.lists.len() == 0 { ONLY } else { self.lists.get(step.note as usize) }
    }

    /// The bytes at which `row` may stop looping, given that a move to it [loops](Entry::loops).
    #[inline]
    pub fn exits(&self, row: Row) -> &ByteSet {
        &self.exits[self.state(row).index()]
    }
}
