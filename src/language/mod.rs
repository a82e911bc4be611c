//! Patterns as the sets of strings that they accept.
//!
//! A [`Language`] is such a set. It can be combined with others, counted, listed and turned back
//! into a pattern. [`compare`] relates two patterns without building either language, and
//! [`Options`] does both with other settings.
//!
//! Some questions take time and memory exponential in the pattern. Those have a [`Budget`], past
//! which the answer is [`Error::OverBudget`] and never a guess.

mod around;
mod big_uint;
mod budget;
mod canonical;
mod combine;
mod compare;
mod contest;
mod count;
mod error;
mod examples;
mod flat;
mod groups;
mod joint;
#[cfg(feature = "judge")]
mod lint;
mod options;
mod pattern;
mod print;
mod readable;
mod reading;
mod relation;
mod simplify;
mod spans;
mod trail;
mod walker;

pub use budget::Budget;
pub use canonical::Language;
pub use count::Count;
pub use error::Error;
pub use examples::Strings;
pub use joint::Scope;
pub use options::{Options, compare};
#[cfg(feature = "automata")]
pub(crate) use print::label;
pub use relation::{Comparison, Relation};

/// What the binary needs beyond the public API.
#[doc(hidden)]
pub mod internals {
    pub use super::compare::Method;
    #[cfg(feature = "judge")]
    pub use super::examples::{Edges, Random};
    pub use super::examples::{Ordered, Speller};
    #[cfg(feature = "judge")]
    pub use super::lint::{Example, Finding, Kind, Linter, Matching};
    pub use super::pattern::Pattern;
    pub use super::readable::{quote, shows};
    pub use super::relation::Evidence;
}
