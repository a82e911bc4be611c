//! Patterns as the sets of strings that they accept.

mod budget;
mod canonical;
mod combine;
mod error;
mod joint;
mod pattern;
mod print;
mod readable;
mod simplify;
mod walker;

pub use budget::Budget;
pub use canonical::Language;
pub use error::Error;
pub use joint::Scope;
pub(crate) use print::label;

/// What the binary needs beyond the public API.
#[doc(hidden)]
pub mod internals {
    pub use super::pattern::Pattern;
}
