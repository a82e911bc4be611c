//! The loops that run an automaton over text: a table, a tagged table for groups, or the NFA.

mod groups;
mod machine;
mod resume;
mod simulate;
mod simulate_groups;
mod sweep;
mod walk;

pub use groups::GroupScanner;
pub use machine::Machine;
pub use simulate::{Doomed, Goal, Simulation};
pub use simulate_groups::simulate_groups;
pub use walk::Scanned;

use std::ops::Range;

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
}
