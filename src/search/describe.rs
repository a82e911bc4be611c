//! Puts the engine's choices for a pattern into words, for `nerode show --plan`.

use super::plan::{Call, Plan, Strategy};
use super::planner::Usage;
use super::program::Role;
use super::searcher::Searcher;
use crate::prefilter::Sample;
use crate::syntax::Unit;

impl Searcher {
    /// How texts like `sample` would be searched once the first few had been: rows of a heading and
    /// a description.
    pub fn describe(&self, sample: &[u8]) -> Vec<(&'static str, String)> {
        let program = self.program();
        let [long, short] = [Call::All, Call::Next]
            .map(|call| self.planner().best(&Sample::new(sample), Usage::typical(call)).0);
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
                    match program.force_whole(role) {
                        Some(table) if program.asks() => format!("{} states", table.len()),
                        Some(table) => format!("minimal, {} states", table.len()),
                        None => "too large to build whole: filled as the text needs it".to_owned(),
                    },
                ));
            }
        }
        if self.syntax().groups().count() > 1 {
            rows.push((
                "groups",
                match program.force_whole(Role::Groups).and(program.tagged()) {
                    Some(tagged) if tagged.saves.is_some() => "a one-pass table",
                    Some(_) => "a tagged table",
                    None => "a tagged table, filled as the text needs it",
                }
                .to_owned(),
            ));
        }
        if program.asks() {
            let count = program.nfa().assertions().len();
            rows.push(("look-around", format!("{count} asked about, each by a table of its own")));
        }
        rows
    }
}

impl Plan {
    /// Whether it needs the table for `role` when all goes well.
    fn runs_on(&self, role: Role) -> bool {
        match self.strategy {
            Strategy::Literal | Strategy::Runs | Strategy::Simulate => false,
            Strategy::Anchored | Strategy::Verify | Strategy::Sweep => role == Role::Anchored,
            Strategy::AtEnd => role == Role::Reverse,
            Strategy::Scan => matches!(role, Role::Unanchored | Role::Reverse),
        }
    }
}
