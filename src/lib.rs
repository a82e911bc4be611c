//! Regular expressions on minimal DFAs: fast to search with, and open to questions about what they
//! match.
//!
//! ```
//! use nerode::Regex;
//!
//! let date = Regex::new(r"(?<year>\d{4})-(?<month>\d\d)")?;
//! let text = "from 1957-09 to 1958-08";
//!
//! assert_eq!(date.find(text).unwrap().range(), 5..12);
//! assert_eq!(&date.captures(text).unwrap()["year"], "1957");
//! assert_eq!(date.replace_all(text, "$month/$year"), "from 09/1957 to 08/1958");
//! # Ok::<(), nerode::Error>(())
//! ```
//!
//! | to | use |
//! |---|---|
//! | find, capture, replace or split | [`Regex`], or [`regex!`] to compile a literal pattern once |
//! | set flags and limits | [`RegexBuilder`] |
//! | learn which of many patterns match | [`RegexSet`] |
//! | check input, whole or as it is typed | [`Regex::is_full_match`], [`Regex::could_match`] |
//! | search within a range, or at one position | [`Input`] |
//! | use look-around, or another language's syntax | [`RegexBuilder::look_around`], [`RegexBuilder::dialect`] |
//! | cut a text into tokens | [`Lexer`] |
//! | search text that may not be UTF-8 | the same types in [`bytes`] |
//! | search a reader, or chunks as they arrive | [`bytes::Regex::find_reader`], [`bytes::Stream`] |
//! | get a pattern's table as Rust, C or a file | [`compile`] |
//! | compare or combine what patterns accept | [`Language`] |
//! | write a pattern for another dialect | `translate`, with the feature of that name |
//! | read, draw or explain an automaton | `Automaton`, with the feature `automata` |
//!
//! The matching API and its answers are those of the `regex` crate, so this line in a manifest
//! moves a program over. It also leaves out what only the `nerode` command needs.
//!
//! ```toml
//! regex = { package = "nerode", path = "../nerode", default-features = false }
//! ```
//!
//! In such a build [`Language`], [`compile`] and the other notations are compiled with the crate
//! that calls them, if there is one. The feature `precompiled` has them compiled with this library
//! instead, which makes each rebuild of that crate quicker.
//!
//! A search takes time linear in the text and memory bounded by the builder's limits, whatever the
//! pattern.
//!
#![doc = include_str!("../docs/syntax.md")]
#![doc = include_str!("../docs/dialects.md")]

mod bits;
mod id;
mod intern;
mod sort;
mod tally;

mod alphabet;
mod dfa;
mod nfa;
mod plan;
mod prefilter;
mod scan;
mod search;
mod syntax;

mod boolean;
pub mod language;
mod meter;
mod notation;
mod regex;

#[cfg(feature = "automata")]
pub mod automata;
pub mod compile;
#[cfg(feature = "cli")]
mod lines;
#[cfg(feature = "automata")]
mod render;
#[cfg(feature = "automata")]
mod textbook;
#[cfg(feature = "translate")]
pub mod translate;

pub use self::regex::string::*;
pub use self::regex::{Error, LexError, PatternError, Unsupported, bytes, escape};
#[cfg(feature = "automata")]
pub use automata::Automaton;
pub use language::Language;
pub use syntax::{Dialect, ErrorKind};

#[cfg(doctest)]
#[doc = include_str!("../docs/look-around.md")]
struct LookAroundPage;

#[doc(hidden)]
pub mod internals {
    pub use crate::language::internals as language;
    #[cfg(feature = "automata")]
    pub mod automata {
        pub use crate::render::page::steps;
        pub use crate::textbook::doubts::expression_doubts;
        pub use crate::textbook::read::{Marks, Named, decode, encoding, parse_with_doubts};
        pub use crate::textbook::{symbols::word as show_word, typed_word};
    }

    #[cfg(feature = "cli")]
    pub mod lines {
        pub use crate::lines::*;
    }

    pub mod boolean {
        pub use crate::boolean::{Error, budget};
    }

    pub use crate::alphabet::{Alphabet, Decoder};
    pub use crate::compile::subject::Subject;
    pub use crate::dfa::{Budget, Config, Dfa, Mode, Subsets, Table};
    pub use crate::nfa::Nfa;
    pub use crate::notation::parse;
    pub use crate::prefilter::Isa;
    pub use crate::search::{Cursor, Goal, Input, Shortcut, Slot, Span, Tier, Tuning};
    pub use crate::search::{Options as SearchOptions, Searcher};
    pub use crate::syntax::{EmptyTurn, Expr, Group, Look, Neighbour, Repeat, SetId, Side};
    pub use crate::syntax::{Error as SyntaxError, Modes, ast};
    pub use crate::syntax::{Options as SyntaxOptions, Syntax, Unit};
    pub use crate::tally::{symbols_read, symbols_read_by_all};

    /// The engine behind a regex.
    pub fn searcher(regex: &crate::Regex) -> &Searcher {
        regex.searcher()
    }
}
