//! Lets prefilters look for what a pattern asserts at its ends, as if it were part of the match.
//!
//! `(?<=href=")\w+(?=\.)` is sought as `href="\w+\.` is, and its matches start six bytes after
//! those of that pattern.

use crate::syntax::{Assertion, Expr, Facts, Sets, Side, Syntax};

/// A longer look-behind is left as it is, as each candidate would leave too many starts open.
const MAX_LEAD: usize = 128;

/// The fewest and the most bytes of look-behind that stand before a match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Lead {
    pub min: usize,
    pub max: usize,
}

/// Patterns that have a match around each match of those of `syntax`, unless that adds nothing.
pub fn with_context(syntax: &Syntax) -> Option<(Syntax, Lead)> {
    let is_positive = |expr: &Expr| matches!(expr, Expr::Assert(assertion) if !assertion.negated);
    syntax.patterns.iter().any(|pattern| pattern.has(&is_positive)).then_some(())?;
    let mut wider = syntax.clone();
    expose_all(&mut wider.patterns, Side::Ahead, &syntax.sets);
    let lead = expose_all(&mut wider.patterns, Side::Behind, &syntax.sets);
    Some((wider, lead.unwrap_or_default()))
}

/// Puts the body of an assertion in its place, at the end of `expr` on that side. Gives the length
/// that this has added, if it has found one.
fn expose(expr: &mut Expr, side: Side, sets: &Sets) -> Option<Lead> {
    match expr {
        Expr::Assert(assertion) => {
            let Assertion { inner, side: own, negated } = &**assertion;
            let Facts { min_length: min, max_length: max, .. } = Facts::of(inner, sets);
            // Prefilters see the character before a match as it is.
            let suits = side == Side::Ahead || (max <= MAX_LEAD && assertion.peek().is_none());
            (*own == side && !negated && suits).then_some(())?;
            *expr = inner.clone();
            // A body that matches nothing has no least length.
            Some(Lead { min: min.min(max), max })
        }
        Expr::Group(group) => expose(&mut group.inner, side, sets),
        Expr::Alt(branches) => expose_all(branches, side, sets),
        Expr::Concat(items) => {
            // The tests at an end are all about one position, so any of them can be the outermost.
            let tests = match side {
                Side::Ahead => items.iter().rev().take_while(|item| item.is_zero_width()).count(),
                Side::Behind => items.iter().take_while(|item| item.is_zero_width()).count(),
            };
            let (count, length) = (tests.max(1), items.len());
            let (end, places) = match side {
                Side::Ahead => (length - 1, length - count..length),
                Side::Behind => (0, 0..count),
            };
            places.rev().find_map(|place| {
                expose(&mut items[place], side, sets).inspect(|_| items.swap(place, end))
            })
        }
        Expr::Empty | Expr::Set(_) | Expr::Look(_) | Expr::Unset(_) | Expr::Keep => None,
        Expr::Repeat(_) | Expr::Graph(_) => None,
    }
}

fn expose_all(branches: &mut [Expr], side: Side, sets: &Sets) -> Option<Lead> {
    let (mut all, mut any) = (Lead { min: usize::MAX, max: 0 }, false);
    for branch in branches {
        let lead = expose(branch, side, sets).inspect(|_| any = true).unwrap_or_default();
        all = Lead { min: all.min.min(lead.min), max: all.max.max(lead.max) };
    }
    any.then_some(all)
}
