//! Look-around in questions about languages.
//!
//! An assertion is a property of a position, so one pass from left to right can settle it. That
//! pass keeps what each look-behind has seen, and a *condition* that the rest of the text must meet
//! for the look-aheads so far to hold. Each letter turns a condition into another, as it turns an
//! expression into its derivative, and there are only finitely many.
//!
//! [`program`] makes the automata, [`condition`] stores the conditions, and [`machine`] steps them.
//! [`unfold`] uses those to make an ordinary automaton.

mod condition;
mod machine;
mod moment;
mod program;
mod unfold;

pub use condition::Condition;
pub use machine::Machine;
pub use moment::{Context, Fate, Marks, Moment};
pub use program::{Action, Mark, Program, State, StateId};
pub use unfold::{Padding, has_look_around};
