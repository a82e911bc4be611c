//! Questions about what patterns accept. They run without the GIL, and Ctrl-C stops them.

mod dfa;
mod patience;
mod questions;

pub use dfa::Dfa;
pub use questions::{compare, examples, lint, translate};
