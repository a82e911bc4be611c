//! Takes from each look-around all that one character can decide.
//!
//! An assertion about one character, a *peek*, runs on the table at no cost. Any other makes a
//! search stop and ask. So `(?=\s+|$)` becomes `\z|(?=\s)`, and `(?!ab)` becomes
//! `(?!a)|(?=a)(?!ab)`, which asks only before an `a`.

use std::mem;

use super::{Assertion, Expr, Look, Neighbour, SetId, Sets, Side, Syntax, Unit, ranges};
use crate::sort::sort_distinct;

impl Syntax {
    /// Rewrites the assertions in this way. That changes no match and no group.
    pub fn narrow_assertions(&mut self) {
        self.patterns.iter_mut().for_each(|pattern| narrow(pattern, &mut self.sets));
    }
}

impl Assertion {
    /// The set, if this is a peek.
    pub fn peek(&self) -> Option<SetId> {
        if let Expr::Set(set) = self.inner { Some(set) } else { None }
    }
}

fn narrow(expr: &mut Expr, sets: &mut Sets) {
    for child in expr.children_mut() {
        if !matches!(child, Expr::Set(_)) {
            narrow(child, sets);
        }
    }
    if let Expr::Assert(assertion) = expr {
        *expr = narrowed(assertion, sets);
    }
}

/// What comes to the same as `assertion`, whose body it takes.
#[inline(never)]
fn narrowed(assertion: &mut Assertion, sets: &mut Sets) -> Expr {
    let Assertion { ref mut inner, side, negated } = *assertion;
    let mut inner = mem::replace(inner, Expr::Empty);
    if !negated && inner.has(&|expr| matches!(expr, Expr::Group(_))) {
        return guarded(inner, side, negated, sets);
    }
    inner.drop_groups();
    let mut cases = Cases { side, negated, tests: Vec::new(), near: Vec::new(), far: Vec::new() };
    cases.add(inner);
    let Cases { mut tests, near, far, .. } = cases;
    match union(&near, sets) {
        Some(set) => tests.push(Expr::Set(set).assert(side, negated)),
        None => tests.extend(near.into_iter().map(|set| Expr::Set(set).assert(side, negated))),
    }
    tests.extend((!far.is_empty()).then(|| guarded(Expr::alt(far), side, negated, sets)));
    if negated { Expr::concat(tests) } else { Expr::alt(tests) }
}

/// The ways in which the body of an assertion can match.
struct Cases {
    side: Side,
    negated: bool,
    /// For those that read nothing, what the assertion comes to.
    tests: Vec<Expr>,
    /// Those that read one character, and the rest.
    near: Vec<SetId>,
    far: Vec<Expr>,
}

impl Cases {
    fn add(&mut self, mut body: Expr) {
        self.trim(&mut body);
        match body {
            Expr::Alt(branches) => branches.into_iter().for_each(|branch| self.add(branch)),
            Expr::Set(set) => self.near.push(set),
            _ if body.is_zero_width() && !self.negated => self.tests.push(body),
            _ => match (negation(&body).filter(|_| self.negated), self.side, body.items()) {
                (Some(test), ..) => self.tests.push(test),
                // Perl's `$` is `(?=\n?\z)`, and should ask only before a `\n`.
                (None, Side::Ahead, [Expr::Repeat(first), rest @ Expr::Look(_)])
                    if (first.min, first.max) == (0, Some(1)) =>
                {
                    self.far.push(Expr::concat(vec![first.inner.clone(), rest.clone()]));
                    self.add(rest.clone());
                }
                _ => self.far.push(body),
            },
        }
    }

    /// Cuts the repeats at the far end down to their fewest turns, as `(?=a+b*)` is `(?=a)`.
    fn trim(&self, body: &mut Expr) {
        match body {
            Expr::Repeat(repeat) if repeat.min == 0 => *body = Expr::Empty,
            Expr::Repeat(repeat) if repeat.min == 1 => {
                *body = mem::replace(&mut repeat.inner, Expr::Empty);
                self.trim(body);
            }
            Expr::Repeat(repeat) => repeat.max = Some(repeat.min),
            Expr::Concat(items) => {
                let mut items = mem::take(items).into_vec();
                while let Some(last) = items.len().checked_sub(1) {
                    let end = if self.side == Side::Ahead { last } else { 0 };
                    self.trim(&mut items[end]);
                    if items[end] != Expr::Empty {
                        break;
                    }
                    items.remove(end);
                }
                *body = Expr::concat(items);
            }
            _ => {}
        }
    }
}

/// What holds just where `test` does not, if that can be said with no further assertion.
fn negation(test: &Expr) -> Option<Expr> {
    let (edge, line) = (Neighbour::EDGE, Neighbour::EDGE | Neighbour::TERMINATOR);
    Some(match test {
        Expr::Empty => Expr::alt(Vec::new()),
        Expr::Look(Look::Start) => Expr::Look(Look::Before(edge, Neighbour::PLAIN)),
        Expr::Look(Look::End) => Expr::Look(Look::After(edge, Neighbour::PLAIN)),
        Expr::Look(Look::LineStart) => Expr::Look(Look::Before(line, Neighbour::PLAIN)),
        Expr::Look(Look::LineEnd) => Expr::Look(Look::After(line, Neighbour::PLAIN)),
        &Expr::Look(Look::Boundary(word)) => {
            let both = |kind| [Look::Before(word, kind), Look::After(word, kind)].map(Expr::Look);
            Expr::alt([word, Neighbour::PLAIN].map(|kind| Expr::concat(both(kind).into())).into())
        }
        Expr::Assert(inner) => inner.inner.clone().assert(inner.side, !inner.negated),
        Expr::Alt(tests) => Expr::concat(tests.iter().map(negation).collect::<Option<_>>()?),
        Expr::Concat(tests) => Expr::alt(tests.iter().map(negation).collect::<Option<_>>()?),
        _ => return None,
    })
}

/// The assertion, behind a peek at the character with which `body` must start.
fn guarded(body: Expr, side: Side, negated: bool, sets: &mut Sets) -> Expr {
    let mut firsts = Vec::new();
    body.outer_sets(side, &mut |set| firsts.push(set));
    let first = if body.can_be_empty() { None } else { union(&firsts, sets) };
    let assertion = body.assert(side, negated);
    let Some(first) = first else { return assertion };
    let peek = |negated| Expr::Set(first).assert(side, negated);
    let asked = Expr::concat(vec![peek(false), assertion]);
    if negated { Expr::alt(vec![peek(true), asked]) } else { asked }
}

/// The one set with the members of `all`, unless there are none or some are sets of bytes.
fn union(all: &[SetId], sets: &mut Sets) -> Option<SetId> {
    let mut all = all.to_vec();
    sort_distinct(&mut all);
    match all[..] {
        [] => None,
        [only] => Some(only),
        _ if all.iter().any(|&set| sets.unit(set) == Unit::Byte) => None,
        _ => {
            let mut members = Vec::new();
            all.iter().for_each(|&set| members.extend_from_slice(sets.ranges(set)));
            Some(sets.add(Unit::Char, &ranges::union(members)))
        }
    }
}
