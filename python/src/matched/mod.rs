//! `Match`: the offsets of a match's groups, which become strings only when they are asked for.

mod class;
mod methods;
mod object;

pub use class::add_class;
pub use object::{Draft, adopt};
