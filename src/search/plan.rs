//! The choice of plan.

use crate::syntax::{Look, Syntax};

use super::{Options, Shortcut};

/// How the matches of a pattern are found.
#[derive(Debug)]
pub enum Plan {
    /// Every match starts at the start of the text: try there.
    AtStart,
    /// Every match ends at the end of the text: run the reverse table from there.
    AtEnd,
    /// Run the anchored table from each position.
    Everywhere,
    /// Scan forwards for an end, and back for the start.
    Unanchored,
}

impl Plan {
    pub(super) fn choose(syntax: &Syntax, options: &Options) -> Self {
        let all_require = |look| syntax.patterns.iter().all(|pattern| pattern.requires(look));
        match options.tuning.shortcut {
            Some(Shortcut::Unanchored) => Self::Unanchored,
            Some(Shortcut::Everywhere) => Self::Everywhere,
            _ if all_require(Look::Start) => Self::AtStart,
            _ if all_require(Look::End) => Self::AtEnd,
            _ => Self::Everywhere,
        }
    }
}
