//! A pattern's groups as the API sees them, and the offsets that one match gives them.
//!
//! A `Captures` may outlive its `Regex`, so each one carries a copy of the [`Layout`]. That copy
//! is a few words, and [`Slots`] of the usual size allocate nothing.

use smallvec::SmallVec;

use super::names::Names;
use crate::search::{Slot, Span};
use crate::syntax::Groups;

/// Room for the whole match and seven groups, which is enough for most real patterns and still
/// cheaper to move than an allocation is to make.
const INLINE_SLOTS: usize = 16;

/// How many groups a pattern has and what they are called. Group 0 is the whole match.
#[derive(Clone, Debug)]
pub(super) struct Layout {
    pub(super) count: usize,
    /// How many groups take part in a match, if that is the same for every match.
    pub(super) static_count: Option<usize>,
    pub(super) names: Names,
}

impl Layout {
    pub(super) fn new(groups: &Groups) -> Layout {
        let names = Names::new(groups);
        Layout { count: groups.count(), static_count: groups.static_count(), names }
    }

    /// The name of each group in order.
    pub(super) fn names_in_order(&self) -> Vec<Option<&str>> {
        self.names.by_index(self.count)
    }
}

/// The start and the end of each group.
#[derive(Clone, Debug)]
pub(super) struct Slots(SmallVec<[Slot; INLINE_SLOTS]>);

impl Slots {
    /// Slots in which no group has matched.
    #[inline]
    pub(super) fn new(layout: &Layout) -> Slots {
        Slots(super::filled(Slot::NONE, 2 * layout.count))
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.0.fill(Slot::NONE);
    }

    #[inline]
    pub(super) fn group_count(&self) -> usize {
        self.0.len() / 2
    }

    /// The span of a group, if there is such a group and it took part in the match.
    #[inline]
    pub(super) fn get(&self, group: usize) -> Option<Span> {
        let [start, end] = self.0.as_chunks().0.get(group)?;
        Some(Span { start: start.get()?, end: end.get()? })
    }

    /// The span of the whole match, after a search that found one.
    #[inline]
    pub(super) fn whole(&self) -> Span {
        self.get(0).expect("group 0 takes part in every match")
    }
}

impl AsMut<[Slot]> for Slots {
    #[inline]
    fn as_mut(&mut self) -> &mut [Slot] {
        &mut self.0
    }
}
