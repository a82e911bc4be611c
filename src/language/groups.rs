//! Two patterns in, a text in which their first matches have different groups out.
//!
//! Groups are compared by number. Most rewrites are proved part by part; the rest have their spans
//! compared, and then each end of each group in turn.

use std::ops::Range;

use super::budget::{Meter, Spent};
use super::compare::Inquiry;
use super::contest::{Contest, are_congruent};
use super::joint::{Joint, Scope};
use super::pattern::Pattern;
use super::{Budget, Error};
use crate::search::{self, Searcher, Slot};
use crate::syntax::{self, Expr, Syntax};

/// The bytes of a match, and then of each of its groups that took part.
type Captures = Vec<Option<Range<usize>>>;

impl Pattern {
    /// Its first match in `text`, as group 0, and the other groups of that match.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn captures(&self, text: &str) -> Result<Option<Captures>, Error> {
        let mut syntax = Syntax::new(&syntax::Options::default());
        syntax.patterns.push(syntax.sets.import(&self.expr, &self.sets));
        syntax.groups = self.groups.clone();
        let options = search::Options { longest: self.longest, ..search::Options::default() };
        let searcher = Searcher::new(syntax, &options).or(Err(Error::OverBudget))?;
        let mut slots = vec![Slot::NONE; 2 * self.groups.count()];
        Ok(searcher
            .captures(searcher.input(text.as_bytes(), 0), &mut slots)
            .then(|| slots.chunks(2).map(|ends| Some(ends[0].get()?..ends[1].get()?)).collect()))
    }

    /// A text in which its first match, or a group of that match, is not that of `other`. Patterns
    /// with different numbers of groups differ wherever they match.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn compare_groups(
        &self,
        other: &Self,
        alphabet: Option<&str>,
        budget: Budget,
    ) -> Result<Option<String>, Error> {
        Ok(self.different_groups(other, alphabet, &mut budget.meter())?)
    }

    pub(crate) fn different_groups(
        &self,
        other: &Self,
        alphabet: Option<&str>,
        meter: &mut impl Meter,
    ) -> Result<Option<String>, Spent> {
        let count = self.groups.count();
        if count != other.groups.count() {
            return self.any_match(other, alphabet, meter);
        } else if count == 1 {
            return self.different_spans(other, alphabet, meter);
        }
        let joint = Joint::as_written(&[self, other], alphabet, meter)?;
        if self.longest == other.longest && meter.share(4, |meter| are_congruent(&joint, meter)) {
            return Ok(None);
        }
        // One question that is too hard must leave the others their share: any may find a text.
        let mut answer = meter.share(2, |meter| self.different_spans(other, alphabet, meter));
        if let Ok(Some(_)) = answer {
            return answer;
        }
        let contest = Contest::new(&joint, [self.longest, other.longest], meter)?;
        let keeps = joint.exprs.iter().any(|expr| expr.has(&|expr| *expr == Expr::Keep));
        for slot in 2..2 * count as u32 {
            let found = meter.share(2, |meter| match keeps {
                true => contest.slot_in_search(slot, meter),
                false => contest.slot(slot, meter),
            });
            match found {
                Ok(Some(_)) => return found,
                Ok(None) => {}
                Err(Spent) => answer = Err(Spent),
            }
        }
        answer
    }

    /// A text in which it or `other` finds a match.
    fn any_match(
        &self,
        other: &Self,
        alphabet: Option<&str>,
        meter: &mut impl Meter,
    ) -> Result<Option<String>, Spent> {
        let scope = Scope::Search;
        let mut joint = Joint::new(&[self, other], scope, alphabet, meter)?;
        joint.exprs = vec![Expr::alt(std::mem::take(&mut joint.exprs)), Expr::alt(Vec::new())];
        Inquiry { joint: &joint, scope }.only_left(meter)
    }
}
