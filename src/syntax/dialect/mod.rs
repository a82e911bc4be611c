//! The notations of other engines: one parser, and a table of what each dialect allows and means.
//!
//! A pattern goes in, and its [`Ast`](super::ast::Ast) comes out. A pattern that is refused as
//! invalid is one that its own engine refuses too.

mod anchors;
mod brackets;
mod class_sets;
mod cursor;
mod escapes;
mod groups;
mod members;
mod named;
mod parser;
mod properties;
mod references;
mod repeats;
mod rules;
mod state;
mod verbs;
mod widths;

use std::fmt;

pub use parser::parse;

/// Whose notation a pattern is written in.
///
/// A pattern gets the first match and the groups that its own engine gives it, or is refused with
/// the reason. The [table of dialects](crate#dialects) has the details.
///
/// ```
/// use nerode::{Dialect, RegexBuilder};
///
/// let digit = |dialect| RegexBuilder::new(r"\d").dialect(dialect).build();
/// assert!(digit(Dialect::Python)?.is_match("٣"));
/// assert!(!digit(Dialect::JavaScript)?.is_match("٣"));
/// # Ok::<(), nerode::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// The standard syntax: that of the `regex` crate.
    #[default]
    Rust,
    /// Python's `re`, as in 3.11 and later.
    Python,
    /// JavaScript's `RegExp`, with Annex B and the flags `u` and `v`.
    JavaScript,
    /// PCRE2, with UTF.
    Pcre,
    /// POSIX's basic expressions with GNU's additions, as `grep` reads them.
    PosixBasic,
    /// POSIX's extended expressions with GNU's additions, as `grep -E` reads them.
    PosixExtended,
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Rust => "Rust",
            Self::Python => "Python",
            Self::JavaScript => "JavaScript",
            Self::Pcre => "PCRE",
            Self::PosixBasic => "POSIX basic",
            Self::PosixExtended => "POSIX extended",
        })
    }
}
