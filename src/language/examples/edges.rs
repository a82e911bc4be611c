//! A pattern in, the strings at the edges of its language out: just inside them, or just outside.
//!
//! Each [`Edit`] gives a pattern for strings that pass through one edge. The shortest of those that
//! the original accepts, or rejects, is listed. So assertions, other branches and the rest of a
//! text all have their say, and no string is listed on the wrong side.

use rustc_hash::FxHashSet;

use super::edits::{Edit, Editor};
use crate::language::budget::Spent;
use crate::language::joint::Scope;
use crate::language::pattern::Pattern;
use crate::language::relation::Part;
use crate::language::{Budget, Error};
use crate::syntax::{Sets, ranges};

/// The distinct strings at the edges of a pattern, in the order of its parts.
pub struct Edges<'a> {
    pattern: &'a Pattern,
    /// Those of the pattern and of its edits.
    sets: Sets,
    /// Those that are left, or one error if there were too many to hold.
    edits: std::vec::IntoIter<Result<Edit, Spent>>,
    scope: Scope,
    rejected: bool,
    alphabet: Option<&'a str>,
    budget: Budget,
    seen: FxHashSet<String>,
}

impl Pattern {
    /// Accepted strings for each branch, the ends of each class and count, and characters outside
    /// ASCII; or else the `rejected` strings just beyond those. Each may cost `budget`. The pattern
    /// should have been read with `keep_branches`.
    pub fn edges<'a>(
        &'a self,
        scope: Scope,
        rejected: bool,
        alphabet: Option<&'a str>,
        budget: Budget,
    ) -> Edges<'a> {
        let own = || self.alphabet.clone().map_or(vec![ranges::ALL], ranges::union);
        let (universe, mut sets) = (alphabet.map_or_else(own, ranges::of_chars), self.sets.clone());
        let edits = Editor::run(&self.expr, &mut sets, &universe, !rejected, &budget.meter())
            .map_or_else(|spent| vec![Err(spent)], |edits| edits.into_iter().map(Ok).collect())
            .into_iter();
        let seen = FxHashSet::default();
        Edges { pattern: self, sets, edits, scope, rejected, alphabet, budget, seen }
    }
}

impl Edges<'_> {
    fn spell(&self, edit: &Edit) -> Result<Option<String>, Spent> {
        let edited = self.pattern.with_expr(&edit.apply(&self.pattern.expr), &self.sets);
        let (part, original) = match self.rejected {
            true => (Part::OnlyLeft, &[self.pattern][..]),
            false if edit.only_narrows => (Part::OnlyLeft, &[][..]),
            false => (Part::Both, &[self.pattern][..]),
        };
        edited.witness(part, original, self.scope, self.alphabet, &mut self.budget.meter())
    }
}

impl Iterator for Edges<'_> {
    type Item = Result<String, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            match self.edits.next()?.and_then(|edit| self.spell(&edit)) {
                Ok(Some(string)) if self.seen.insert(string.clone()) => return Some(Ok(string)),
                Ok(_) => {}
                Err(Spent) => return Some(Err(Error::OverBudget)),
            }
        }
    }
}
