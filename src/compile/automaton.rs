//! One automaton of a saved table, and the loops that run it over text.
//!
//! Every move leads to a row that exists, and the edge leads to the dead state. That is all that
//! the loops need in order to end without a panic, whatever else a file holds.

use super::dead_ends::DeadEnds;
use super::symbols::{Kind, Symbols};
use crate::alphabet::ByteSet;
use crate::prefilter;

/// Skipping pays while a match can start with only this many of the letters that text is made of.
const MAX_STARTING_LETTERS: usize = 4;

/// The offset of a row and some flags, packed in a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Move(u32);

impl Move {
    /// A match ends before the symbol.
    const MATCH: u32 = 1 << 31;
    /// No match can follow.
    const DEAD: u32 = 1 << 30;
    /// No match is under way, so the search can skip to where one may start.
    const IDLE: u32 = 1 << 29;

    /// The most moves that an automaton can have.
    pub(super) const MAX: usize = Self::IDLE as usize;

    /// The move to the row at `offset`. The first row is the dead state's.
    pub(super) fn new(offset: usize, is_match: bool) -> Self {
        debug_assert!(offset < Self::MAX);
        let dead = if offset == 0 { Self::DEAD } else { 0 };
        Self(offset as u32 | dead | if is_match { Self::MATCH } else { 0 })
    }

    #[inline(always)]
    fn row(self) -> usize {
        self.0 as usize % Self::MAX
    }

    /// The row, if there are no flags.
    #[inline(always)]
    fn plain(self) -> Option<usize> {
        (self.0 < Self::IDLE).then_some(self.0 as usize)
    }

    #[inline(always)]
    pub(super) fn is_match(self) -> bool {
        self.0 & Self::MATCH != 0
    }

    #[inline(always)]
    pub(super) fn is_dead(self) -> bool {
        self.0 & Self::DEAD != 0
    }
}

/// A walk that is in `row` with the text from `at` still to read.
#[derive(Clone, Copy, Debug)]
pub(super) struct Walk {
    row: usize,
    pub(super) at: usize,
}

/// A flat table with a column for each class and one for the edge.
#[derive(Clone, Debug)]
pub(super) struct Automaton {
    /// By the column of the symbol behind the start.
    starts: Vec<Move>,
    moves: Vec<Move>,
    /// The bytes that may end an idle stretch.
    exits: ByteSet,
}

impl Automaton {
    pub(super) fn new(starts: Vec<Move>, moves: Vec<Move>) -> Self {
        Self { starts, moves, exits: ByteSet::ALL }
    }

    /// Lets a search skip the symbols that lead from every start state to a start state.
    pub(super) fn with_skipping(mut self, symbols: &Symbols) -> Self {
        let mut idle: Vec<usize> = self.starts[..symbols.classes].iter().map(|m| m.row()).collect();
        idle.sort_unstable();
        idle.dedup();
        let is_quiet =
            |column| idle.iter().all(|&row| self.step(row, column) == self.starts[column]);
        let quiet: Vec<bool> = (0..symbols.classes).map(is_quiet).collect();
        let all_wide_quiet = symbols.wide_columns().all(|column| quiet[column as usize]);
        self.exits =
            ByteSet::from_fn(|byte| match byte.is_ascii() || symbols.kind == Kind::Bytes {
                true => !quiet[symbols.bytes[usize::from(byte)] as usize],
                false => !all_wide_quiet,
            });
        if (b'a'..=b'z').filter(|&byte| self.exits.contains(byte)).count() <= MAX_STARTING_LETTERS {
            // Only what can be skipped begins a skip: in Greek text each letter would try in vain.
            let skipped = (0..=u8::MAX).filter(|&byte| !self.exits.contains(byte));
            for column in skipped.map(|byte| symbols.bytes[usize::from(byte)] as usize) {
                idle.iter().for_each(|&row| self.moves[row + column].0 |= Move::IDLE);
            }
        }
        self
    }

    #[inline(always)]
    fn step(&self, row: usize, column: usize) -> Move {
        // The column first: it does not wait for the previous step, as the row does.
        self.moves[column..][row]
    }

    #[inline(always)]
    fn start(&self, symbols: &Symbols, text: &[u8], at: usize) -> usize {
        self.starts[symbols.before(text, at).0].row()
    }

    /// Whether a search from `at` matches right there.
    pub(super) fn matches_empty(&self, symbols: &Symbols, text: &[u8], at: usize) -> bool {
        self.step(self.start(symbols, text, at), symbols.after(text, at).0).is_match()
    }

    /// Walks from `at` to where a match first ends.
    pub(super) fn first_match(
        &self,
        symbols: &Symbols,
        text: &[u8],
        mut at: usize,
    ) -> Option<Walk> {
        let mut row = self.start(symbols, text, at);
        loop {
            let (column, width) = symbols.after(text, at);
            let next = self.step(row, column);
            if let Some(next) = next.plain() {
                (row, at) = (next, at + width);
            } else if next.is_match() {
                return Some(Walk { row, at });
            } else if next.is_dead() {
                return None;
            } else {
                at = prefilter::find_any(&self.exits, text, at + width);
                row = self.start(symbols, text, at);
            }
        }
    }

    /// Walks on from a first match to where the last one ends.
    pub(super) fn last_match(
        &self,
        symbols: &Symbols,
        text: &[u8],
        Walk { mut row, mut at }: Walk,
        dead_ends: &mut DeadEnds,
    ) -> usize {
        let mut end = at;
        'walk: loop {
            let checkpoint = dead_ends.checkpoint_after(at);
            while at < checkpoint {
                let (column, width) = symbols.after(text, at);
                let next = self.step(row, column);
                end = std::hint::select_unpredictable(next.is_match(), at, end);
                if next.is_dead() {
                    break 'walk;
                }
                (row, at) = (next.row(), at + width);
            }
            if dead_ends.visit((at, row), end) {
                break;
            }
        }
        dead_ends.conclude(end, text.len());
        end
    }

    /// Whether a walk over all of `text` matches at its end.
    pub(super) fn matches_at_end(&self, symbols: &Symbols, text: &[u8]) -> bool {
        let (mut row, mut at) = (self.start(symbols, text, 0), 0);
        loop {
            let (column, width) = symbols.after(text, at);
            let next = self.step(row, column);
            if next.is_dead() {
                return next.is_match() && at == text.len();
            }
            (row, at) = (next.row(), at + width);
        }
    }

    /// Walks backwards from `at`, down to `floor` at most, to the last match that it sees.
    pub(super) fn leftmost(
        &self,
        symbols: &Symbols,
        text: &[u8],
        (floor, mut at): (usize, usize),
    ) -> Option<usize> {
        let (mut row, mut start) = (self.starts[symbols.after(text, at).0].row(), None);
        loop {
            let (column, width) = symbols.before(text, at);
            let next = self.step(row, column);
            if next.is_match() {
                start = Some(at);
            }
            if next.is_dead() || at - width < floor {
                return start;
            }
            (row, at) = (next.row(), at - width);
        }
    }
}
