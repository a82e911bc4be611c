//! Patterns as languages, against the `regex` crate and against trying every short string.
//!
//! The random tests are seeded. For a longer or a different run, set `NERODE_EFFORT` to multiply
//! their rounds, and `NERODE_SEED`.

mod algebra;
mod boolean;
#[cfg(feature = "cli")]
mod commands;
mod compare;
#[cfg(feature = "cli")]
mod edges;
mod examples;
mod limits;
mod lint;
#[cfg(all(feature = "cli", unix))]
mod manual;
mod modes;
mod oracle;
#[cfg(feature = "cli")]
mod review;
#[path = "../matching/support.rs"]
mod support;
mod tree;
