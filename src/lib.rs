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
mod regex;

pub use self::regex::string::*;
pub use self::regex::{Error, LexError, bytes, escape};
pub use language::Language;

#[doc(hidden)]
pub mod internals {
    pub use crate::language::internals as language;

    pub use crate::alphabet::{Alphabet, Decoder};
    pub use crate::dfa::{Budget, Dfa, Mode, Recipe, Subsets, Table};
    pub use crate::nfa::Nfa;
    pub use crate::search::{Shortcut, Tier, Tuning};
    pub use crate::syntax::{Options as SyntaxOptions, Syntax, Unit};
}
