//! Regular expressions on minimal DFAs.

#![allow(dead_code, unused_imports)]

mod bits;
mod id;
mod intern;

mod alphabet;
mod dfa;
mod filter;
mod nfa;
mod scan;
mod search;
mod syntax;

mod boolean;
pub mod language;

pub use language::Language;

#[doc(hidden)]
pub mod internals {
    pub use crate::language::internals as language;
}
