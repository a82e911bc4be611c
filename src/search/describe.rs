//! Puts the engine's choices for a pattern into words, for `nerode show --plan`.

use super::plan::Plan;
use super::{Role, Searcher};
use crate::syntax::Unit;

impl Searcher {
    /// How texts like `sample` would be searched once the first few had been: rows of a heading and
    /// a description.
    pub fn describe(&self, sample: &[u8]) -> Vec<(&'static str, String)> {
        let program = self.program();
        let [long, short] =
            [false, true].map(|is_short| self.subject().best_plan(sample, is_short, 0));
        let unit = if self.unit == Unit::Char { "characters" } else { "bytes" };
        let mut rows = vec![
            ("long texts", long.to_string()),
            ("short texts", short.to_string()),
            ("alphabet", format!("{} classes of {unit}", program.decoder().alphabet().len())),
            ("NFA", format!("{} states", program.nfa().states().len())),
        ];
        for (heading, role) in [
            ("anchored table", Role::Anchored),
            ("unanchored table", Role::Unanchored),
            ("reverse table", Role::Reverse),
        ] {
            if long.runs_on(role) || short.runs_on(role) {
                rows.push((
                    heading,
                    match program.force_minimal(role) {
                        Some(table) => format!("minimal, {} states", table.len()),
                        None => "too large to build whole: filled as the text needs it".to_owned(),
                    },
                ));
            }
        }
        if self.syntax.groups().count() > 1 {
            rows.push(("groups", "a tagged table, filled as the text needs it".to_owned()));
        }
        rows
    }
}

impl Plan {
    /// Whether it needs the table for `role` when all goes well.
    fn runs_on(&self, role: Role) -> bool {
        match self {
            Self::Literal(_) | Self::Runs(_) => false,
            Self::AtStart | Self::Tries(_) | Self::Everywhere | Self::Sweep => {
                role == Role::Anchored
            }
            Self::AtEnd => role == Role::Reverse,
            Self::Unanchored => matches!(role, Role::Unanchored | Role::Reverse),
        }
    }
}
