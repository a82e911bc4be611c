//! A few rules in, a string that tells them apart or that they share out. These answers are exact.
//!
//! A prefix has a context, the text before its position, which only assertions see. With a context
//! of `n` characters, a rule `r` is the language `.{n}r.*`. So the question is asked for each `n`
//! in turn, up to the furthest that the assertions can look back.

use std::borrow::Cow;

use super::finding::{Example, Matching};
use crate::language::budget::{Meter, Spent};
use crate::language::joint::Scope;
use crate::language::pattern::Pattern;
use crate::language::relation::Part;
use crate::syntax::{Expr, Sets, Side, Unit, ranges};

/// After contexts of this many characters, one question about all longer ones is the cheaper way
/// to learn that none will do.
const SHORT_CONTEXT: usize = 3;

/// A list of rules, and how they are tried.
#[derive(Clone, Copy)]
pub(super) struct Rules<'a> {
    pub(super) patterns: &'a [Pattern],
    pub(super) matching: Matching,
    pub(super) alphabet: Option<&'a str>,
}

impl Rules<'_> {
    /// A shortest string of `rule` that none of `others` has.
    pub(super) fn excess(
        &self,
        rule: usize,
        others: &[usize],
        meter: &mut impl Meter,
    ) -> Result<Option<Example>, Spent> {
        self.witness(Part::OnlyLeft, rule, others, meter)
    }

    /// A shortest string of both rules.
    pub(super) fn shared(
        &self,
        [rule, other]: [usize; 2],
        meter: &mut impl Meter,
    ) -> Result<Option<Example>, Spent> {
        self.witness(Part::Both, rule, &[other], meter)
    }

    fn witness(
        &self,
        part: Part,
        rule: usize,
        others: &[usize],
        meter: &mut impl Meter,
    ) -> Result<Option<Example>, Spent> {
        // These few rules tell far fewer characters apart than all of them do.
        let rules: Vec<_> = [rule].iter().chain(others).map(|&n| &self.patterns[n]).collect();
        let ask = |rules: &[&Pattern], meter: &mut _| {
            rules[0].witness(part, &rules[1..], self.matching.scope(), self.alphabet, meter)
        };
        if self.matching != Matching::Prefix {
            return Ok(ask(&rules, meter)?.map(Example::from));
        }
        let furthest = rules.iter().map(|rule| reach(&rule.expr)).max().unwrap_or(0);
        for context in 0..=furthest {
            if context == SHORT_CONTEXT + 1 && !self.has_position(part, &rules, meter)? {
                break;
            }
            let padded: Vec<_> = rules.iter().map(|rule| prefix(rule, context)).collect();
            if let Some(text) = ask(&Vec::from_iter(&padded), meter)? {
                let mut chars = text.chars();
                let before = chars.by_ref().take(context).collect();
                return Ok(Some(Example { before, text: chars.collect() }));
            }
        }
        Ok(None)
    }

    /// Whether some text has a position at which the first of `rules` matches, and the others do
    /// or do not as `part` says: a search for `(?=first)(?!second)…`.
    fn has_position(
        &self,
        part: Part,
        rules: &[&Pattern],
        meter: &mut impl Meter,
    ) -> Result<bool, Spent> {
        let mut sets = Sets::default();
        let demands = rules.iter().enumerate().map(|(index, rule)| {
            let negated = index > 0 && part == Part::OnlyLeft;
            sets.import(&rule.expr, &rule.sets).assert(Side::Ahead, negated)
        });
        let all = rules[0].with_expr(&Expr::concat(demands.collect()), &sets);
        Ok(all.witness(Part::OnlyLeft, &[], Scope::Search, self.alphabet, meter)?.is_some())
    }
}

/// The texts in which `rule` matches from just after the first `context` characters.
pub(super) fn prefix(rule: &Pattern, context: usize) -> Pattern {
    let mut rule = rule.clone();
    let (any, context) = (Expr::Set(rule.sets.add(Unit::Char, &[ranges::ALL])), context as u32);
    let before = any.clone().repeat(context, Some(context), true);
    rule.expr = Expr::concat(vec![before, rule.expr, any.repeat(0, None, true)]);
    rule
}

/// The most characters before a match that `expr` can see. `usize::MAX` is no bound.
fn reach(expr: &Expr) -> usize {
    let inside = expr.children().iter().map(reach).max().unwrap_or(0);
    match expr {
        Expr::Look(_) => 1,
        Expr::Assert(assertion) if assertion.side == Side::Behind => {
            inside.saturating_add(longest(&assertion.inner))
        }
        _ => inside,
    }
}

/// The most characters that a match of `expr` can have. `usize::MAX` is no bound.
fn longest(expr: &Expr) -> usize {
    let inside = expr.children().iter().map(longest);
    match expr {
        Expr::Empty | Expr::Look(_) | Expr::Assert(_) | Expr::Unset(_) | Expr::Keep => 0,
        Expr::Set(_) => 1,
        Expr::Graph(_) => usize::MAX,
        Expr::Group(_) | Expr::Alt(_) => inside.max().unwrap_or(0),
        Expr::Concat(_) => inside.fold(0, usize::saturating_add),
        Expr::Repeat(repeat) => {
            longest(&repeat.inner).saturating_mul(repeat.max.map_or(usize::MAX, |max| max as usize))
        }
    }
}

/// `rule` with the empty string for each part that `is_dropped`. Without assertions a rule has all
/// the strings that it had, and perhaps more.
pub(super) fn relaxed(rule: &Pattern, is_dropped: fn(&Expr) -> bool) -> Cow<'_, Pattern> {
    fn relax(expr: &mut Expr, is_dropped: fn(&Expr) -> bool) {
        if is_dropped(expr) {
            *expr = Expr::Empty;
        }
        expr.children_mut().iter_mut().for_each(|child| relax(child, is_dropped));
    }
    let mut rule = Cow::Borrowed(rule);
    if rule.expr.has(&is_dropped) {
        relax(&mut rule.to_mut().expr, is_dropped);
    }
    rule
}

/// Whether `expr` is a look-ahead or a look-behind.
pub(super) fn is_look_around(expr: &Expr) -> bool {
    matches!(expr, Expr::Assert(_))
}
