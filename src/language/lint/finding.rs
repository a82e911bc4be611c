//! What the linter is asked, and what it answers.

use crate::language::Scope;

/// How the rules of a list are tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Matching {
    /// A rule must match all of a string.
    Whole,
    /// A rule may match anywhere in a text.
    Search,
    /// A rule must match from a given position in a text, as in a lexer. Its assertions see the
    /// text on both sides.
    Prefix,
}

impl Matching {
    /// The scope of the languages that stand for the rules. A prefix is a whole string with
    /// anything after it.
    pub(super) fn scope(self) -> Scope {
        if self == Self::Search { Scope::Search } else { Scope::Whole }
    }
}

/// What is wrong with a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    /// What kind of fault it is.
    pub kind: Kind,
    /// The indexes of the earlier rules that are involved, in order.
    pub by: Vec<usize>,
    /// A string that the rule matches, and loses to one of those.
    pub example: Option<Example>,
}

/// A kind of [`Finding`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The rule has no strings.
    Empty,
    /// It has just the strings of an earlier rule.
    Duplicate,
    /// Some earlier rules have all its strings between them.
    Shadowed,
    /// It shares a string with an earlier rule.
    Overlap,
    /// The budget ran out: while it was compared with some rules, if the finding names any.
    Undecided,
}

impl Kind {
    /// Its name, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Empty => "empty",
            Self::Duplicate => "duplicate",
            Self::Shadowed => "shadowed",
            Self::Overlap => "overlap",
            Self::Undecided => "undecided",
        }
    }
}

impl Finding {
    /// The budget ran out on a rule, while it was compared with the rules `by`.
    pub fn undecided(by: Vec<usize>) -> Self {
        Self { kind: Kind::Undecided, by, example: None }
    }
}

/// What a rule is tried on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    /// The text before the position of a [prefix](Matching::Prefix), if an assertion needs any.
    pub before: String,
    /// The string, or the text from that position on.
    pub text: String,
}

impl From<String> for Example {
    fn from(text: String) -> Self {
        Self { before: String::new(), text }
    }
}
