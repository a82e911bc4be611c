//! What a pattern matches, by backtracking.

use nerode::Dialect;
use nerode::internals::{Syntax, SyntaxOptions};
use nerode::language::Scope;

use crate::backtrack::{Backtracker, Goal, Groups};

pub struct Twin {
    backtracker: Backtracker,
    goal: Goal,
}

impl Twin {
    /// `None` if the dialect refuses the pattern.
    pub fn new(pattern: &str, dialect: Dialect) -> Option<Self> {
        let options =
            SyntaxOptions { dialect, look_around: true, slashes: true, ..Default::default() };
        let backtracker = Backtracker::new(Syntax::parse(&[pattern], &options).ok()?);
        Some(Self {
            backtracker,
            goal: if options.longest() { Goal::Longest } else { Goal::First },
        })
    }

    pub fn captures(&self, text: &str) -> Option<Groups> {
        self.backtracker.find(text.as_bytes(), 0, self.goal)
    }

    pub fn has(&self, scope: Scope, text: &str) -> bool {
        match scope {
            Scope::Whole => self.backtracker.match_at(0, text.as_bytes(), 0, Goal::Whole).is_some(),
            _ => self.captures(text).is_some(),
        }
    }
}
