//! Patterns in, *shapes* out: short rows of byte sets, one of which every match contains.
//!
//! A string is a shape, and so are a string in any case and `[0-9][0-9]-`. The shapes need not be
//! where a match starts: a [`Reach`] says how far before one that can be. The shapes only ever
//! rule positions out, and the table decides on the rest, so no choice here can cost a match.

mod cover;
mod palette;
mod reach;
mod spell;

pub use cover::{Cover, Purpose};
pub use reach::Reach;

/// The longest shape, with the byte before it.
pub const SPAN: usize = 32;
