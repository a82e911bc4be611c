//! Look-around in languages, the comparison of groups, and translations: against a backtracker on
//! every short text, and against each dialect's own engine.
//!
//! The random tests are seeded. For a longer or a different run, set `NERODE_EFFORT` to multiply
//! their rounds, and `NERODE_SEED`.

#[path = "../common/backtrack.rs"]
mod backtrack;
mod commands;
#[path = "../dialects/engines/mod.rs"]
mod engines;
mod generate;
mod groups;
mod real;
mod relations;
#[path = "../matching/support.rs"]
mod support;
#[path = "../dialects/texts.rs"]
mod texts;
mod translations;
mod twin;
