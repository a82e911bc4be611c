//! Patterns in, *factors* out: short rows of byte sets, one of which every match contains.
//! Only an empty match at the end of the text may have none, so the plan tries there as well.
//!
//! A string is a factor, and so are a string in any case and `[0-9][0-9]-`. The factors need not be
//! where a match starts: [`Offsets`] say how far before a factor it can start. They only ever
//! rule positions out, and the table decides on the rest, so no choice here can cost a match.

mod byte_sets;
mod choose;
mod offsets;
mod spell;

pub use choose::{Factors, Purpose};
pub use offsets::Offsets;

/// The longest factor, with the byte before it.
pub const SPAN: usize = 32;

/// The longest prefix of a factor that is hashed.
pub const MAX_HASHED_LENGTH: usize = 16;
