//! Patterns from the command line and from files go in, and a [`Matcher`] comes out.
//!
//! `list` gathers them, or `compiled` loads a table in their place. `matcher` chooses their syntax
//! and compiles them, and `mistake` words what is wrong with one.

mod compiled;
mod list;
mod matcher;
mod mistake;

pub use self::list::{PatternList, decode};
pub use self::matcher::Matcher;
pub use self::mistake::hint_at_basic_syntax;
