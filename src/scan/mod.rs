//! The loops that run an automaton over text: a table, a tagged table for groups, or the NFA.
//!
//! They only read their tables. At a move that is pending they halt, for the caller to resolve it.

mod lanes;
mod one_pass;
mod simulate;
mod simulate_groups;
mod tokens;
mod trail;
mod walk;

pub use lanes::LaneTable;
pub use one_pass::one_pass;
pub use simulate::{Automaton, Doomed, Simulation};
pub use simulate_groups::simulate_groups;
pub use tokens::{Batch, Position, TokenTable};
pub use trail::Trail;
pub use walk::{Attempted, Step, UNSETTLED, Walk, attempt};

use std::ops::Range;

use crate::dfa::Stops;
use crate::nfa::AssertionId;

/// What a search is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Whether there is a match.
    Any,
    /// The earliest position at which some match ends.
    Earliest,
    /// The leftmost match, and of those the one that the pattern prefers.
    First,
    /// The leftmost match, and of those the longest.
    Longest,
}

impl Goal {
    /// The moves at which a walk for it may halt.
    #[inline(always)]
    pub fn stops(self) -> Stops {
        if matches!(self, Self::Any | Self::Earliest) { Stops::MATCH } else { Stops::DEAD }
    }
}

/// What to search, and for what.
#[derive(Clone, Copy, Debug)]
pub struct Input<'t> {
    /// All that assertions can see.
    pub text: &'t [u8],
    /// No match starts before here.
    pub start: usize,
    /// No match ends after here. It lies between `start` and the end of the text.
    pub end: usize,
    /// A match must start at `start`, and each further one where the last has ended.
    pub anchored: bool,
    /// Which match is wanted.
    pub goal: Goal,
}

/// Answers for the look-around that an NFA asks about.
pub trait Oracle {
    /// Whether the body of `assertion` matches at `at`.
    fn matches(&mut self, assertion: AssertionId, at: usize) -> bool;

    /// Whether it could fill any slot that `slots` lacks, or that is still empty there.
    fn has_unfilled(&self, assertion: AssertionId, slots: &[Slot]) -> bool;

    /// The slots that it fills there, given that it matches, each with its value.
    fn captures(&mut self, assertion: AssertionId, at: usize) -> Vec<(usize, Slot)>;
}

/// The place of a match, in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    /// The bytes that it covers.
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

impl From<Range<usize>> for Span {
    #[inline(always)]
    fn from(Range { start, end }: Range<usize>) -> Self {
        Self { start, end }
    }
}

/// Where a group opens or closes, if it took part: an `Option<usize>` in one word. A later
/// position compares greater, and any position greater than none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot(usize);

impl Slot {
    /// The group did not take part.
    pub const NONE: Self = Self(0);

    /// A position in a text, which is never as long as `usize::MAX`.
    #[inline(always)]
    pub fn new(position: usize) -> Self {
        Self(position.wrapping_add(1))
    }

    /// The position, if there is one.
    #[inline(always)]
    pub fn get(self) -> Option<usize> {
        self.0.checked_sub(1)
    }

    /// The span from `start` to here, given that this is a position.
    #[inline(always)]
    pub(crate) fn span_from(self, start: usize) -> Span {
        Span { start, end: self.0 - 1 }
    }

    /// The same from here to `end`.
    #[inline(always)]
    pub(crate) fn span_to(self, end: usize) -> Span {
        Span { start: self.0 - 1, end }
    }
}
