//! Whether two patterns prefer the same matches and fill the same groups, with look-around too.
//!
//! [`marked`] compares two threads on one slot, [`slots`] sets that up for searches and for parts
//! of patterns, and [`congruence`] compares patterns of one shape part by part.

mod congruence;
mod marked;
mod slots;

pub(super) use congruence::are_congruent;
pub(super) use slots::Contest;
