//! An [`Automaton`] in, text out: a table, a diagram, or a file for another program.
//!
//! Each format escapes the user's names and symbols in its own way, so that they stay text.

mod curve;
mod dot;
mod edges;
mod explanation;
mod jflap;
mod json;
mod layout;
mod mermaid;
pub(crate) mod page;
mod svg;
mod table;
mod xml;

use crate::textbook::{Automaton, Error};

/// The most states to print. That is hundreds of pages, and more than all but a few real patterns
/// have, so more is likelier a blow-up than a wish.
const MAX_PRINTED: usize = 20_000;

/// A way to write an [`Automaton`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A transition table. [`Automaton::read`] reads it back.
    #[default]
    Table,
    /// A graph in Graphviz's language.
    Dot,
    /// A Mermaid flowchart.
    Mermaid,
    /// A finished diagram.
    Svg,
    /// An object with `alphabet` and `states`. [`Automaton::read`] reads it back.
    Json,
    /// A JFLAP file. [`Automaton::read`] reads it back.
    Jff,
    /// A pattern for the same whole strings, in the syntax of the `regex` crate.
    Regex,
}

impl Automaton {
    /// The automaton as it stands, written in `format`, with a line break at the end.
    ///
    /// ```
    /// # use nerode::{Automaton, automata::Format};
    /// let dfa = Automaton::from_textbook("ab*", None)?.minimise()?.without_dead_states();
    /// assert_eq!(dfa.render(Format::Table)?, "state  a   b\n→q0    q1  -\n*q1    -   q1\n");
    /// assert_eq!(dfa.render(Format::Regex)?, "ab*\n");
    /// # Ok::<(), nerode::automata::Error>(())
    /// ```
    pub fn render(&self, format: Format) -> Result<String, Error> {
        let print = |write: fn(&Self) -> String| {
            self.check_size(MAX_PRINTED, "print").map(|()| write(self))
        };
        match format {
            Format::Table => print(table::write),
            Format::Dot => print(dot::write),
            Format::Mermaid => print(mermaid::write),
            Format::Json => print(json::write),
            Format::Jff => self.check_size(MAX_PRINTED, "print").and_then(|()| jflap::write(self)),
            Format::Svg => svg::write(self),
            Format::Regex => Ok(self.to_regex()? + "\n"),
        }
    }

    /// What the program that `format` is for would get wrong in this automaton, if anything: JFLAP
    /// lacks large classes, and Mermaid refuses large charts.
    ///
    /// ```
    /// # use nerode::{Automaton, automata::Format};
    /// assert!(Automaton::from_pattern("[0-9]+|a")?.caveat(Format::Jff).is_none());
    /// assert!(Automaton::from_pattern("[^a]")?.caveat(Format::Jff).is_some());
    /// # Ok::<(), nerode::automata::Error>(())
    /// ```
    pub fn caveat(&self, format: Format) -> Option<String> {
        match format {
            Format::Jff => jflap::caveat(self),
            Format::Mermaid => mermaid::caveat(self),
            _ => None,
        }
    }
}
