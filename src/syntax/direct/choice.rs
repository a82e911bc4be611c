//! Branches in, a choice out, in the shape that the long way gives it.
//!
//! No rule changes a match. They are kept to the letter so that a pattern has one expression, and so
//! one plan and one saved table, whichever way it is read.

use std::mem;

use super::classes::Classes;
use crate::syntax::{Expr, ranges};

/// Adds `item` to a sequence, which stays flat.
#[inline]
pub fn append(items: &mut Vec<Expr>, item: Expr) {
    match item {
        Expr::Empty => {}
        Expr::Concat(inner) => items.append(&mut inner.into_vec()),
        other => items.push(other),
    }
}

/// Any one of two or more `branches`: `a|b` is `[ab]`, and `\da|\db` is `\d[ab]`.
pub fn choice(mut branches: Vec<Expr>, classes: &mut Classes) -> Expr {
    if branches.iter().any(|branch| matches!(branch, Expr::Alt(_))) {
        for branch in mem::take(&mut branches) {
            match branch {
                Expr::Alt(inner) => branches.append(&mut inner.into_vec()),
                other => branches.push(other),
            }
        }
    }
    if let Some(set) = one_set(&branches, classes) {
        return set;
    }
    let shared = shared_prefix(&branches, classes);
    if shared == 0 {
        return Expr::alt(branches);
    }
    let mut items = Vec::new();
    for branch in &mut branches {
        if let Expr::Concat(own) = branch {
            items = mem::take(own).into_vec();
            *branch = Expr::concat(items.split_off(shared));
        }
    }
    append(&mut items, choice(branches, classes));
    Expr::concat(items)
}

/// The union of `branches`, if all are characters or all are larger sets.
fn one_set(branches: &[Expr], classes: &mut Classes) -> Option<Expr> {
    let is_literal = classes.is_literal(&branches[0]);
    let is_alike = |expr| matches!(expr, &Expr::Set(_)) && classes.is_literal(expr) == is_literal;
    branches.iter().all(is_alike).then_some(())?;
    let mut members = Vec::new();
    for branch in branches {
        if let &Expr::Set(set) = branch {
            classes.with_members(set, |own| members.extend_from_slice(own));
        }
    }
    Some(Expr::Set(classes.add(&ranges::union(members))))
}

/// How many sets and assertions all of `branches` start with. A string is shared whole or not at
/// all, and nothing is shared if a branch is only a string or only one item.
fn shared_prefix(branches: &[Expr], classes: &Classes) -> usize {
    let is_literal = |item: &Expr| classes.is_literal(item);
    let mut prefix = branches[0].items();
    for branch in branches {
        let Expr::Concat(items) = branch else { return 0 };
        let is_shared = |pair: &(&Expr, &Expr)| match pair {
            (Expr::Set(a), Expr::Set(b)) => a == b,
            (Expr::Look(a), Expr::Look(b)) => a == b,
            _ => false,
        };
        prefix = &prefix[..prefix.iter().zip(items).take_while(is_shared).count()];
        if prefix.is_empty() || items.iter().all(is_literal) {
            return 0;
        }
    }
    match branches.iter().any(|branch| branch.items().get(prefix.len()).is_some_and(is_literal)) {
        true => prefix.iter().rposition(|item| !is_literal(item)).map_or(0, |last| last + 1),
        false => prefix.len(),
    }
}
