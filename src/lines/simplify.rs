//! An expression goes in, and a simpler one comes out that answers what grep will ask of it.

use std::mem;

use rustc_hash::FxHashMap;

use crate::syntax::{Expr, Side};

/// The branches from which on it pays to look for what they share.
pub(super) const MIN_FACTORED: usize = 16;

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
    factor(expr);
}

/// Writes once what the branches of a long alternation have at their ends: `\sa\d|\sb\d` becomes
/// `\s(?:a|b)\d`. Otherwise each branch has a thread of its own after every space.
///
/// That changes which match is preferred, and not whether there is one.
fn factor(expr: &mut Expr) {
    match expr {
        Expr::Concat(items) => items.iter_mut().for_each(factor),
        Expr::Alt(branches) if branches.len() >= MIN_FACTORED => {
            let inner = |rests| Expr::alt(share(rests, Side::Ahead, &Expr::alt));
            *expr = Expr::alt(share(mem::take(branches).into(), Side::Behind, &inner));
        }
        _ => {}
    }
}

/// Joins the `branches` that have the same item on one `side`. `join` makes one expression of what
/// is left of such branches without all that they share there.
///
/// A plain set is left alone, as the engine finds strings best while they are whole.
fn share(branches: Vec<Expr>, side: Side, join: &dyn Fn(Vec<Expr>) -> Expr) -> Vec<Expr> {
    fn nth(branch: &Expr, index: usize, side: Side) -> Option<&Expr> {
        match side {
            Side::Behind => branch.items().get(index),
            Side::Ahead => branch.items().iter().nth_back(index),
        }
    }
    let (mut groups, mut numbers) = (Vec::<Vec<Expr>>::new(), FxHashMap::default());
    for branch in branches {
        // The branches that are left alone form one group, as they may share the other side.
        let end = nth(&branch, 0, side).filter(|item| !matches!(item, Expr::Set(_)));
        let number = *numbers.entry(end.cloned()).or_insert(groups.len());
        groups.resize_with(numbers.len(), Vec::new);
        groups[number].push(branch);
    }
    let mut loose = numbers.get(&None).map(|&at| mem::take(&mut groups[at])).unwrap_or_default();
    let mut joined = Vec::new();
    for group in groups {
        if group.len() < 2 {
            loose.extend(group);
            continue;
        }
        let is_shared = |&index: &usize| {
            let item = nth(&group[0], index, side);
            matches!(item, Some(item) if !matches!(item, Expr::Set(_)))
                && group.iter().all(|branch| nth(branch, index, side) == item)
        };
        let count = (0..).take_while(is_shared).count();
        let mut shared = Vec::new();
        let rests = group.into_iter().map(|branch| {
            let mut items =
                if let Expr::Concat(items) = branch { items.into() } else { vec![branch] };
            shared = match side {
                Side::Behind => items.drain(..count).collect(),
                Side::Ahead => items.split_off(items.len() - count),
            };
            Expr::concat(items)
        });
        let rest = join(flatten(rests));
        shared.insert(if side == Side::Behind { count } else { 0 }, rest);
        joined.push(sequence(shared));
    }
    if !loose.is_empty() {
        joined.push(join(loose));
    }
    flatten(joined)
}

/// The branches of one flat alternation of `parts`, in which all common prefixes can be seen.
pub(super) fn flatten(parts: impl IntoIterator<Item = Expr>) -> Vec<Expr> {
    let mut branches = Vec::new();
    for part in parts {
        match part {
            Expr::Alt(inner) => branches.extend(inner),
            other => branches.push(other),
        }
    }
    branches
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
