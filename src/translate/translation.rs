//! What a translation gives: a pattern, and how much was proved of it.

use std::fmt;

/// What a [`Translation`] is proved to have in common with its source, in every text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fidelity {
    /// The first match and all its groups.
    Groups,
    /// The first match. The groups may differ.
    Spans,
    /// Whether there is a match. The match itself may differ.
    Search,
}

/// The name of the variant, in lower case, as `nerode equiv --as` takes it.
impl fmt::Display for Fidelity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Groups => "groups",
            Self::Spans => "spans",
            Self::Search => "search",
        })
    }
}

/// A pattern for another dialect. It is displayed as it is written there: for JavaScript as a
/// literal, with its flags.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Translation {
    /// The pattern, without the slashes of a literal.
    pub pattern: String,
    /// The flags that it needs. Only JavaScript has any: other patterns set their own.
    pub flags: String,
    /// What was proved.
    pub fidelity: Fidelity,
    /// It was proved only for texts without `\n` and NUL, such as the lines that `grep` searches.
    /// This can be so only for POSIX, whose patterns cannot hold those two.
    pub only_lines: bool,
    /// The names of groups that the dialect does not allow. Those groups have only their numbers.
    pub lost_names: Vec<String>,
}

impl fmt::Display for Translation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { pattern, flags, .. } = self;
        if flags.is_empty() { f.write_str(pattern) } else { write!(f, "/{pattern}/{flags}") }
    }
}
