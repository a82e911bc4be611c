//! Puts the engine's choices for a pattern into words, for `nerode show --plan`.

use super::program::Role;
use super::searcher::Searcher;
use crate::plan::{Call, Plan, Skip, Strategy, Usage};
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
            ("long texts", long.in_words()),
            ("short texts", short.in_words()),
            ("alphabet", format!("{} classes of {unit}", program.decoder().alphabet().len())),
            ("NFA", format!("{} states", program.nfa().states().len())),
        ];
        for (heading, role) in [
            ("anchored table", self.anchored_role()),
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
            program.force_whole(Role::Groups);
            rows.push((
                "groups",
                match program.tagged() {
                    Some(tagged) if tagged.is_one_pass() => "a one-pass table",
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
    fn in_words(&self) -> String {
        let words = match (self.strategy, &self.skip) {
            (Strategy::Anchored, _) => "one attempt, at the start of the text",
            (Strategy::AtEnd, _) => "one attempt backwards, from the end of the text",
            (Strategy::Literal, _) => "a substring search, with no automaton",
            (Strategy::Runs, _) => "the edges of the runs of one set, with no automaton",
            (Strategy::Verify, Some(Skip { opens_text: true, lead, .. })) if lead.min > 0 => {
                "attempts at the start of each line"
            }
            (Strategy::Verify, Some(Skip { prefilter, opens_text: true, .. })) => {
                return format!("attempts at the start, and near each candidate of {prefilter}");
            }
            (Strategy::Verify, Some(Skip { prefilter, offsets, .. })) => {
                return format!("attempts {offsets} of {prefilter}");
            }
            (Strategy::Verify, None) => "attempts at every position",
            (Strategy::Sweep, _) => "attempts at every position, in one sweep without branches",
            (Strategy::Scan, _) => "a scan for each match's end, and back for its start",
            (Strategy::Simulate, _) => "NFA simulation",
        };
        words.to_owned()
    }

    /// Whether it needs the table for `role` when all goes well.
    fn runs_on(&self, role: Role) -> bool {
        match self.strategy {
            Strategy::Literal | Strategy::Runs | Strategy::Simulate => false,
            Strategy::Anchored | Strategy::Verify | Strategy::Sweep => {
                matches!(role, Role::Anchored | Role::Whole)
            }
            Strategy::AtEnd => role == Role::Reverse,
            Strategy::Scan => matches!(role, Role::Unanchored | Role::Reverse),
        }
    }
}
