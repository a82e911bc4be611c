//! Patterns as languages, against the `regex` crate and against trying every short string.
//!
//! The random tests are seeded. For a longer or a different run, set `NERODE_EFFORT` to multiply
//! their rounds, and `NERODE_SEED`.

mod algebra;
mod boolean;
#[cfg(feature = "cli")]
mod commands;
mod compare;
mod examples;
mod limits;
mod lint;
mod oracle;
#[path = "../matching/support.rs"]
mod support;
