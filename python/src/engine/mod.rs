//! A compiled pattern, with Python's rules for what matches.

mod compiled;
mod firsts;
mod last_index;
mod literal;
mod scan;

pub use compiled::{Engine, Mode, search_options};
pub use scan::Scan;

use nerode::internals::Slot;

/// The start and the end of each group of a match. Most patterns have at most seven of their own.
pub type Slots = smallvec::SmallVec<[Slot; 16]>;

/// The place of a group, if it took part.
#[inline(always)]
pub fn span(slots: &[Slot], group: usize) -> Option<std::ops::Range<usize>> {
    Some(slots[2 * group].get()?..slots[2 * group + 1].get()?)
}
