//! What goes with [`Automaton`]: its errors, its formats and its explanations.
//!
//! It needs the cargo feature `automata`, which is on by default.

pub use crate::render::Format;
pub use crate::textbook::{Automaton, Error, Excess, ExplainOptions, Explanation, Method, Trace};
