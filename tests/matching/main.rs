//! The matching API against the `regex` crate, with every tier and shortcut forced in turn.
//!
//! The random tests are seeded. For a longer or a different run, set `NERODE_EFFORT` to multiply
//! their rounds, and `NERODE_SEED`.

mod api;
#[path = "../common/backtrack.rs"]
mod backtrack;
mod compare;
mod exhaustive;
mod generate;
mod generated;
mod limits;
mod linear;
mod look_around;
mod plans;
mod ranges;
mod real;
mod regressions;
mod scratch;
mod suites;
mod support;
mod surrogates;
mod threads;
mod twin;

use nerode::internals::Tuning;
use support::{rounds, shared_cases, shared_file};

/// The default tuning and every fourth of the others, starting elsewhere at each `turn`. More
/// patterns under some tunings find more faults than a few patterns under all.
fn some_tunings(turn: usize) -> Vec<Tuning> {
    const STEP: usize = 4;
    let others = Tuning::all().into_iter().filter(|&tuning| tuning != Tuning::default());
    others.skip(turn % STEP).step_by(STEP).chain([Tuning::default()]).collect()
}
