//! The matching API against the `regex` crate, with every tier and shortcut forced in turn.
//!
//! The random tests are seeded. For a longer or a different run, set `NERODE_EFFORT` to multiply
//! their rounds, and `NERODE_SEED`.

mod api;
mod compare;
mod exhaustive;
mod generate;
mod generated;
mod limits;
mod real;
mod regressions;
mod suites;
mod support;
mod threads;

use support::{rounds, shared_cases, shared_file};
