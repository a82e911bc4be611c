//! Parsed patterns in, matches out: decides which prefilter, table and loop serve each call.
//!
//! A [`Searcher`] is what has been compiled, and threads share it. An [`Input`] says what to
//! search. A [`Cursor`] is all that a run of searches remembers, and borrows neither.
//!
//! | file | job |
//! |---|---|
//! | `searcher`, `limits`, `precheck` | Admits patterns, and takes calls |
//! | `cursor`, `progress` | The state of a run of searches |
//! | `single`, `opening`, `dispatch`, `strategies`, `verify` | One search, by the strategy that is due |
//! | `plan`, `planner`, `choices`, `monitor` | Which strategy and which prefilter, and for how long |
//! | `machine`, `assertions`, `groups` | Walks the tables over one text |
//! | `program`, `cache`, `pool` | The automata, and the scratch that searches borrow |
//! | `ends`, `whole`, `near`, `labelled`, `lexer`, `stream` | The other kinds of question |

mod assertions;
mod cache;
mod choices;
mod cursor;
mod describe;
mod dispatch;
mod ends;
mod groups;
mod labelled;
pub mod lexer;
mod limits;
mod machine;
mod monitor;
mod near;
mod opening;
mod options;
mod plan;
mod planner;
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
pub use options::{Options, Shortcut, Tier, Tuning};
pub use program::Role;
pub use searcher::{Searcher, Unsupported};
pub use stream::Stream;

pub use crate::scan::{Goal, Input, Slot, Span};
