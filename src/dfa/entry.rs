//! The word that a table holds for each move: a target and some flags.
//!
//! A match is seen one symbol late, so it is marked on the *move*: an entry says where to go, and
//! whether a match ended just before the symbol that was read.

use std::ops::BitOr;

/// A state, as the offset of its row, so that a step needs no multiplication.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Row(u32);

impl Row {
    pub(super) fn new(offset: usize) -> Self {
        debug_assert!(offset < Entry::MAX);
        Self(offset as u32)
    }

    /// The offset of the row's first entry.
    #[inline(always)]
    pub fn offset(self) -> usize {
        self.0 as usize
    }
}

/// What a state is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Status {
    /// Some match is under way.
    Busy,
    /// It is only waiting for a match to start.
    Idle,
    /// No match can follow.
    Dead,
}

/// A [`Row`] and some flags, packed in a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry(u32);

impl Entry {
    /// A match ends before the symbol.
    const MATCH: u32 = 1 << 31;
    const DEAD: u32 = 1 << 30;
    const IDLE: u32 = 1 << 29;
    /// The state goes to itself, as it does on all but a few bytes.
    const LOOPS: u32 = 1 << 28;
    const ROW: u32 = (1 << 28) - 1;

    /// In a tagged table, which has no idle states: the move has tags or reorders the threads.
    const TAGGED: u32 = Self::IDLE;

    /// The target is not known yet. This passes for dead, so that a loop needs only one test for
    /// both, and the row lies outside any table.
    const PENDING: u32 = Self::DEAD | Self::LOOPS;

    /// A lazy table has not worked this move out.
    pub(super) const UNKNOWN: Self = Self(Self::PENDING | Self::ROW);

    /// The most entries that a table can have. The rows above these number its questions.
    pub const MAX: usize = Self::ROW as usize / 4 * 3;

    pub(super) fn new(row: Row, target: Status, is_match: bool) -> Self {
        let status = match target {
            Status::Busy => 0,
            Status::Idle => Self::IDLE,
            Status::Dead => Self::DEAD,
        };
        Self(row.0 | status | if is_match { Self::MATCH } else { 0 })
    }

    /// The move that depends on the answer to the table's question with this number.
    pub(super) fn asking(question: usize) -> Self {
        Self(Self::UNKNOWN.0 - 1 - question as u32)
    }

    /// That number, if the move depends on one.
    #[inline(always)]
    pub(super) fn question(self) -> Option<usize> {
        (self.is_pending() && self != Self::UNKNOWN)
            .then(|| (Self::UNKNOWN.0 - 1 - self.0) as usize)
    }

    /// The target.
    #[inline(always)]
    pub fn row(self) -> Row {
        Row(self.0 & Self::ROW)
    }

    /// The target, if the move has no flag. That takes no mask, for which the next move would wait.
    #[inline(always)]
    pub fn bare_row(self) -> Option<Row> {
        (self.0 <= Self::ROW).then_some(Row(self.0))
    }

    /// Whether a match ends just before the symbol that was read.
    #[inline(always)]
    pub fn is_match(self) -> bool {
        self.0 & Self::MATCH != 0
    }

    /// Whether no later match is possible, or the move is pending.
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

    /// Whether the move has yet to be worked out, or depends on an assertion.
    #[inline(always)]
    pub fn is_pending(self) -> bool {
        self.0 & Self::PENDING == Self::PENDING
    }

    /// Whether the move is a loop that can be skipped through.
    #[inline(always)]
    pub fn loops(self) -> bool {
        self.0 & Self::PENDING == Self::LOOPS
    }

    /// Whether a walk with these `stops` must halt before the move.
    #[inline(always)]
    pub fn halts(self, stops: Stops) -> bool {
        self.0 & stops.0 != 0
    }

    /// The same, or the move loops.
    #[inline(always)]
    pub fn is_special(self, stops: Stops) -> bool {
        self.0 & (stops.0 | Self::LOOPS) != 0
    }

    pub(super) fn looping(self) -> Self {
        Self(self.0 | Self::LOOPS)
    }

    pub(super) fn untagged(self) -> Self {
        Self(self.0 & !Self::TAGGED)
    }

    pub(super) fn tagged(self) -> Self {
        Self(self.0 | Self::TAGGED)
    }
}

/// The kinds of move at which a walk halts. Every one includes those that are dead or pending.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stops(u32);

#[allow(missing_docs)]
impl Stops {
    pub const DEAD: Self = Self(Entry::DEAD);
    pub const MATCH: Self = Self(Entry::DEAD | Entry::MATCH);
    pub const IDLE: Self = Self(Entry::DEAD | Entry::IDLE);
    pub const TAGGED: Self = Self(Entry::DEAD | Entry::TAGGED);
}

impl BitOr for Stops {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
