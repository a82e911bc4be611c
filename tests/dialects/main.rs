//! The dialects and the look-around of the standard syntax, against the engines that define them.
//!
//! The tests that ask an engine need `NERODE_ENGINES` to be set, and then `python3`, `node`,
//! `libpcre2-8` and GNU `grep`. The random ones are seeded, as those of `tests/matching` are.

#[path = "../common/backtrack.rs"]
mod backtrack;
mod characters;
#[cfg(feature = "cli")]
mod commands;
mod compare;
mod engines;
mod errors;
mod examples;
mod generate;
mod limits;
mod random;
mod real;
mod standard;
mod subject;
#[path = "../matching/support.rs"]
mod support;
mod texts;
