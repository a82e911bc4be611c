//! What nerode offers beyond the `regex` crate, against brute-force definitions, on every tier.
//!
//! The random tests are seeded. For a longer or a different run, set `NERODE_EFFORT` to multiply
//! their rounds, and `NERODE_SEED`.

#[path = "../matching/compare.rs"]
#[allow(dead_code, reason = "the regex crate has none of these features")]
mod compare;
#[path = "../matching/generate.rs"]
mod generate;
#[path = "../matching/support.rs"]
#[allow(dead_code, reason = "no shared case is about these features")]
mod support;

mod brute;
mod case;
#[cfg(feature = "cli")]
mod command;
mod lexer;
mod longest;
mod saved;
mod sets;
mod source;
mod streams;
mod whole;
