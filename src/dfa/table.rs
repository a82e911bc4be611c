//! The flat table: one row for each state, one column for each class and one for the edge.
//!
//! A match is seen one symbol late, so it is marked on the *move*: an entry says where to go, and
//! whether a match ended just before the symbol that was read.

use super::subsets::{distinct, facing};
use super::{Budget, Mode, OverBudget, StateId, Subsets};
use crate::alphabet::{Alphabet, ByteSet, ClassId};
use crate::intern::Interner;
use crate::nfa::{self, Nfa, PatternId};

/// A state, as the offset of its row, so that a step needs no multiplication.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Row(u32);

impl Row {
    /// The offset of the row's first entry.
    #[inline(always)]
    pub fn offset(self) -> usize {
        self.0 as usize
    }
}

/// One move: a [`Row`] and some flags, packed in a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry(u32);

impl Entry {
    /// A match ends before the symbol.
    const MATCH: u32 = 1 << 31;
    /// No match can follow.
    const DEAD: u32 = 1 << 30;
    /// The target holds no match under way: it is only waiting for one to start.
    const IDLE: u32 = 1 << 29;
    /// The state goes to itself, as it does on all but a few bytes: see [`Table::exits`].
    const LOOPS: u32 = 1 << 28;
    const ROW: u32 = (1 << 28) - 1;

    /// A lazy table has not worked this move out yet. It passes for dead, so that a loop needs
    /// only one test for both.
    pub(super) const UNKNOWN: Self = Self(Self::DEAD | Self::LOOPS | Self::ROW);

    /// The most entries that a table can have.
    pub const MAX: usize = Self::ROW as usize;

    /// In a tagged table, which has no idle states: the move saves a slot or reorders the threads.
    const TAGGED: u32 = Self::IDLE;

    pub(super) fn new(offset: usize, target: Status, is_match: bool) -> Self {
        debug_assert!(offset < Self::MAX);
        let status = match target {
            Status::Busy => 0,
            Status::Idle => Self::IDLE,
            Status::Dead => Self::DEAD,
        };
        Self(offset as u32 | status | if is_match { Self::MATCH } else { 0 })
    }

    /// The target.
    #[inline(always)]
    pub fn row(self) -> Row {
        Row(self.0 & Self::ROW)
    }

    /// Whether a match ends just before the symbol that was read.
    #[inline(always)]
    pub fn is_match(self) -> bool {
        self.0 & Self::MATCH != 0
    }

    /// Whether no later match is possible.
    #[inline(always)]
    pub fn is_dead(self) -> bool {
        self.0 & Self::DEAD != 0
    }

    /// Whether no match is under way after the move.
    #[inline(always)]
    pub fn is_idle(self) -> bool {
        self.0 & Self::IDLE != 0
    }

    /// Whether the move of a tagged table has links that must be followed.
    #[inline(always)]
    pub fn is_tagged(self) -> bool {
        self.0 & Self::TAGGED != 0
    }

    pub(super) fn mark_as_loop(&mut self) {
        self.0 |= Self::LOOPS;
    }

    pub(super) fn tag(&mut self) {
        self.0 |= Self::TAGGED;
    }

    /// Whether the move is a loop that [`Table::exits`] can skip through.
    #[inline(always)]
    pub fn loops(self) -> bool {
        self.0 & (Self::DEAD | Self::LOOPS) == Self::LOOPS
    }

    /// Whether the move is dead, unknown or a loop to skip through.
    #[inline(always)]
    pub fn is_special(self) -> bool {
        self.0 & (Self::DEAD | Self::LOOPS) != 0
    }

    /// Whether the move is not special, or is dead and a match or, if `may_fail`, just dead. This
    /// is one test with no branch, for a loop in which only the answer can be foreseen.
    #[inline(always)]
    pub fn is_plain_or_ends(self, may_fail: bool) -> bool {
        const fn bit(flags: u32) -> u32 {
            1 << (flags >> 28)
        }
        const FINE: u32 = bit(0) | bit(Entry::MATCH) | bit(Entry::DEAD | Entry::MATCH);
        (FINE | (u32::from(may_fail) * bit(Self::DEAD))) & bit(self.0) != 0
    }

    /// Whether a lazy table has yet to work the move out.
    #[inline(always)]
    pub fn is_unknown(self) -> bool {
        self == Self::UNKNOWN
    }
}

/// What a state is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Status {
    Busy,
    Idle,
    Dead,
}

impl Status {
    pub(super) fn of(members: &[nfa::StateId], nfa: &Nfa) -> Self {
        match *members {
            [] => Self::Dead,
            [only] if only == nfa.unanchored() => Self::Idle,
            _ => Self::Busy,
        }
    }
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
    /// Beside each entry, the number of its list of patterns. Empty if there is one pattern.
    pub(super) reports: Vec<u32>,
    pub(super) lists: Interner<PatternId>,
    /// By state. Empty if no state loops.
    pub(super) exits: Vec<ByteSet>,
}

impl Table {
    pub(super) fn empty(alphabet: &Alphabet) -> Self {
        Self {
            columns: alphabet.len() + 1,
            entries: Vec::new(),
            starts: vec![Entry::UNKNOWN; alphabet.len() + 1],
            reports: Vec::new(),
            lists: Interner::default(),
            exits: Vec::new(),
        }
    }

    /// The minimal table. It keeps idle states apart from the others, for a search to see.
    pub fn minimal(config: Config<'_>, budget: Budget) -> Result<Self, OverBudget> {
        let Config { nfa, alphabet, start, mode, .. } = config;
        let mut table = Self::empty(alphabet);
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
            (Status::of(subsets.members(state), nfa) == Status::Idle, verdicts.intern(&lists))
        })?;
        let mut dfa = dfa.minimise();

        let dead = dfa.starts.pop().expect("the dead state was added last");
        let entry = |target: StateId, is_match| {
            let status = match dfa.label(target) {
                _ if target == dead => Status::Dead,
                (true, _) => Status::Idle,
                (false, _) => Status::Busy,
            };
            Entry::new(target.index() * (dfa.columns + 1), status, is_match)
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
                table.reports.extend((nfa.patterns() > 1).then_some(lists[kind] as u32));
            }
        }
        table.mark_loops(config);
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
        (0..self.entries.len()).step_by(self.columns).map(|offset| Row(offset as u32))
    }

    /// The move into the start state, where `behind` is the symbol behind the start.
    #[inline(always)]
    pub fn start(&self, behind: ClassId) -> Entry {
        self.starts[behind.index()]
    }

    /// The move from `row` on `class`, or on the edge.
    #[inline(always)]
    pub fn step(&self, row: Row, class: ClassId) -> Entry {
        self.entries[row.offset() + class.index()]
    }

    /// The move on `class` from the target of `entry`, unless `entry` is unknown.
    #[inline(always)]
    pub fn after(&self, entry: Entry, class: ClassId) -> Option<Entry> {
        self.entries.get(entry.row().offset() + class.index()).copied()
    }

    /// The patterns that match in `row` before `class`, given that the move is a match.
    #[inline]
    pub fn patterns(&self, row: Row, class: ClassId) -> &[PatternId] {
        const ONLY: &[PatternId] = &[PatternId::new(0)];
        self.reports.get(row.offset() + class.index()).map_or(ONLY, |&n| self.lists.get(n as usize))
    }

    /// The bytes at which `row` may stop looping, given that a move to it [loops](Entry::loops).
    #[inline]
    pub fn exits(&self, row: Row) -> &ByteSet {
        &self.exits[(row.0 / self.columns as u32) as usize]
    }
}
