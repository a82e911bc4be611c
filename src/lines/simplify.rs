//! An expression goes in, and a simpler one comes out that answers what grep will ask of it.

use std::mem;

use crate::syntax::{Expr, Side};

/// A concatenation with none directly inside it, so that its strings stay in one piece.
pub(super) fn sequence(parts: impl IntoIterator<Item = Expr>) -> Expr {
    let mut items = Vec::new();
    for part in parts {
        match part {
            Expr::Empty => {}
            Expr::Concat(inner) => items.extend(inner),
            other => items.push(other),
        }
    }
    Expr::concat(items)
}

/// Removes the groups of `expr`, those in its assertions too. That changes no match.
pub(super) fn drop_groups(expr: &mut Expr) {
    rebuild(expr, &|expr| match expr {
        Expr::Group(group) => *expr = take(&mut group.inner),
        Expr::Unset(_) => *expr = Expr::Empty,
        _ => {}
    });
}

/// Keeps only whether a text has a match of `expr`, which has no groups, and not where.
pub(super) fn for_selecting(expr: &mut Expr) {
    if expr.has(&|expr| matches!(expr, Expr::Keep | Expr::Assert(_))) {
        rebuild(expr, &|expr| match expr {
            Expr::Keep => *expr = Expr::Empty,
            // An assertion too asks only whether there is a match, however far it reaches.
            Expr::Assert(assertion) => trim(&mut assertion.inner, assertion.side),
            _ => {}
        });
    }
    trim(expr, Side::Behind);
    trim(expr, Side::Ahead);
}

/// Applies `change` to each part of `expr`, the innermost first, and keeps its sequences flat.
fn rebuild(expr: &mut Expr, change: &dyn Fn(&mut Expr)) {
    expr.children_mut().iter_mut().for_each(|child| rebuild(child, change));
    match expr {
        Expr::Concat(items) if items.iter().any(is_loose) => *expr = sequence(mem::take(items)),
        _ => change(expr),
    }
}

/// Whether `item` does not belong in a flat sequence.
fn is_loose(item: &Expr) -> bool {
    matches!(item, Expr::Empty | Expr::Concat(_))
}

fn take(expr: &mut Expr) -> Expr {
    mem::replace(expr, Expr::Empty)
}

/// Simplifies the end of `expr` that faces `side`, where it does not matter how far a match goes.
///
/// A line has a match of `\w+@.*` just if it has one of `\w@`, and that is found sooner. It has one
/// of `(?<=id=)\d` just if it has one of `id=\d`, which needs no assertion.
fn trim(expr: &mut Expr, side: Side) {
    match expr {
        Expr::Repeat(repeat) if repeat.min == 0 => *expr = Expr::Empty,
        Expr::Repeat(repeat) if repeat.min == 1 => {
            *expr = take(&mut repeat.inner);
            trim(expr, side);
        }
        Expr::Repeat(repeat) => repeat.max = Some(repeat.min),
        Expr::Assert(assertion) if assertion.side == side && !assertion.negated => {
            *expr = take(&mut assertion.inner);
        }
        Expr::Alt(branches) => branches.iter_mut().for_each(|branch| trim(branch, side)),
        Expr::Concat(items) => {
            let (last, mut reshaped) = (items.len().saturating_sub(1), false);
            for index in 0..items.len() {
                let item = match side {
                    Side::Behind => &mut items[index],
                    Side::Ahead => &mut items[last - index],
                };
                trim(item, side);
                reshaped |= is_loose(item);
                if *item != Expr::Empty {
                    break;
                }
            }
            if reshaped {
                *expr = sequence(mem::take(items));
            }
        }
        _ => {}
    }
}
