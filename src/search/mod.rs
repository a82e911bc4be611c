//! Parsed patterns in, matches out: follows a [plan](crate::plan) with the tables that it needs.
//!
//! A [`Searcher`] is what has been compiled, and threads share it. An [`Input`] says what to
//! search. A [`Cursor`] is all that a run of searches remembers, and borrows neither.
//!
//! | file | job |
//! |---|---|
//! | `searcher`, `limits`, `precheck` | Admits patterns, and takes calls |
//! | `cursor`, `progress` | The state of a run of searches |
//! | `single`, `opening`, `attempts` | One search, as far as it needs no state |
//! | `dispatch`, `strategies`, `verify` | The rest of it, by the strategy that is due |
//! | `machine`, `assertions`, `groups` | Walks the tables over one text |
//! | `program`, `cache`, `pool` | The automata, and the scratch that searches borrow |
//! | `ends`, `whole`, `near`, `labelled`, `lexer`, `stream` | The other kinds of question |

mod assertions;
mod attempts;
mod cache;
mod cursor;
#[cfg(feature = "cli")]
mod describe;
mod dispatch;
mod ends;
mod groups;
mod labelled;
pub mod lexer;
mod limits;
mod machine;
#[cfg(feature = "judge")]
mod near;
mod opening;
mod options;
mod pool;
mod precheck;
mod program;
mod progress;
mod searcher;
mod single;
mod strategies;
mod stream;
#[cfg(test)]
mod tests;
mod verify;
mod whole;

pub use cursor::{Cursor, Spans};
pub use labelled::Labelled;
pub use limits::TooBig;
pub use options::Options;
pub use program::Role;
pub use searcher::{Searcher, Unsupported};
pub use stream::Stream;

pub use crate::plan::{Shortcut, Tier, Tuning};
pub use crate::scan::{Goal, Input, Slot, Span};
