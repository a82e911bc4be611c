//! The crate's root.

#[path = "matching.rs"]
mod matching;

use nerode::*;

use super::prelude::*;

type Text = str;
type Owned = String;

functions! {
    LexError::offset(this: &LexError) -> usize;
    Match::as_str(this: &Match<'h>) -> &'h str where ['h];
    escape(text: &str) -> String;
}

traits! {
    Error: Clone, PartialEq, std::error::Error, Display, Debug, Auto;
    LexError: Clone, Copy, Debug, PartialEq, Eq, std::error::Error, Display, Auto;
}

fn errors() -> [Error; 2] {
    [Error::Syntax(String::new()), Error::CompiledTooBig(0usize)]
}

fn empty_rule(error: Error) -> Option<(usize, Box<str>)> {
    if let Error::EmptyRule { index, pattern, .. } = error { Some((index, pattern)) } else { None }
}

fn at_the_root(
    language: Language,
    automaton: Automaton,
) -> (language::Language, automata::Automaton) {
    (language, automaton)
}
