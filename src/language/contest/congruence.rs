//! Two expressions in, a proof that they match alike out, found part by part.
//!
//! A rewrite or a translation mostly keeps a pattern's shape. Then only the parts that changed need
//! automata, which stay small even where those of the whole patterns would blow up. A part is
//! compared for all that could stand around it, so failing to find a proof says nothing.

use rustc_hash::FxHashMap;

use super::slots::are_interchangeable;
use crate::language::budget::Meter;
use crate::language::joint::Joint;
use crate::syntax::{EmptyTurn, Expr, Repeat, Side};

/// The steps for one pair of parts, some tens of milliseconds. A part that needs more is left to
/// the comparison of the whole patterns, which need not allow for what could stand around it.
const STEPS_PER_PART: usize = 20_000_000;

/// Whether the first two patterns of `joint` are proved to have the same matches in the same order
/// of preference, with the same groups.
pub(in crate::language) fn are_congruent(joint: &Joint, meter: &mut impl Meter) -> bool {
    let mut proof = Proof { joint, meter, known: FxHashMap::default() };
    proof.by_parts(&joint.exprs[0], &joint.exprs[1], false)
}

/// Makes one expression of a list of items or of branches.
type Join = fn(Vec<Expr>) -> Expr;

struct Proof<'a, M> {
    joint: &'a Joint,
    meter: &'a mut M,
    /// A pattern often has the same part many times, such as `\b`.
    known: FxHashMap<[Expr; 2], bool>,
}

impl<M: Meter> Proof<'_, M> {
    /// `in_cycle` says that a loop around them can turn without reading, by the standard rule.
    fn alike(&mut self, left: &Expr, right: &Expr, in_cycle: bool) -> bool {
        self.by_parts(left, right, in_cycle) || self.by_automata([left, right], in_cycle)
    }

    fn by_parts(&mut self, left: &Expr, right: &Expr, in_cycle: bool) -> bool {
        if self.meter.spend(4).is_err() {
            return false;
        }
        match (left, right) {
            (Expr::Group(l), Expr::Group(r)) => {
                l.index == r.index && self.alike(&l.inner, &r.inner, in_cycle)
            }
            // A look-behind prefers from right to left, so its parts are not compared forwards.
            (Expr::Assert(l), Expr::Assert(r))
                if (l.side, r.side) == (Side::Ahead, Side::Ahead) =>
            {
                l.negated == r.negated && self.alike(&l.inner, &r.inner, false)
            }
            (Expr::Repeat(l), Expr::Repeat(r)) => {
                let is_cycle = l.max.is_none() && rule(l) == Some(EmptyTurn::Standard);
                let has_choice = l.max != Some(l.min);
                (l.min, l.max) == (r.min, r.max)
                    && (!has_choice || (l.greedy, rule(l)) == (r.greedy, rule(r)))
                    && self.alike(&l.inner, &r.inner, in_cycle || is_cycle)
            }
            (Expr::Alt(_), Expr::Alt(_)) => {
                let [left, right] = [left, right].map(|expr| flatten(expr, branches));
                self.pairwise(&left, &right, Expr::alt, in_cycle)
            }
            (Expr::Concat(_), _) | (_, Expr::Concat(_)) => {
                let [left, right] = [left, right].map(|expr| flatten(expr, items));
                self.pairwise(&left, &right, Expr::concat, in_cycle)
            }
            _ => left == right,
        }
    }

    /// Compares two lists item by item, or if their lengths differ, what lies between the items
    /// that they share at their ends.
    fn pairwise(&mut self, left: &[&Expr], right: &[&Expr], join: Join, in_cycle: bool) -> bool {
        if left.len() == right.len() {
            return self.in_step(left, right, join, in_cycle);
        }
        let mut shared = |&(l, r): &(&&Expr, &&Expr)| self.alike(l, r, in_cycle);
        let head = left.iter().zip(right).take_while(&mut shared).count();
        let (left, right) = (&left[head..], &right[head..]);
        let tail = left.iter().rev().zip(right.iter().rev()).take_while(shared).count();
        let rest =
            |list: &[&Expr]| join(list[..list.len() - tail].iter().copied().cloned().collect());
        head + tail > 0 && self.by_automata([&rest(left), &rest(right)], in_cycle)
    }

    /// Compares two lists of one length. Items that differ may still agree together with the next
    /// or the last, as `\bfoo` does with `(?<!\w)foo`.
    fn in_step(&mut self, left: &[&Expr], right: &[&Expr], join: Join, in_cycle: bool) -> bool {
        // The items that were last found to agree.
        let mut piece = 0..0;
        while piece.end < left.len() {
            let at = piece.end;
            if self.alike(left[at], right[at], in_cycle) {
                piece = at..at + 1;
                continue;
            }
            let wider = [at..at + 2, piece.start..at + 1, piece.start..at + 2];
            let mut wider = wider.into_iter().filter(|run| run.len() > 1 && run.end <= left.len());
            let Some(run) = wider.find(|run| {
                let part =
                    |list: &[&Expr]| join(list[run.clone()].iter().copied().cloned().collect());
                self.by_automata([&part(left), &part(right)], in_cycle)
            }) else {
                return false;
            };
            piece = run;
        }
        true
    }

    fn by_automata(&mut self, parts: [&Expr; 2], in_cycle: bool) -> bool {
        let [left, right] = parts.map(Expr::can_be_empty);
        // The standard rule goes by the states that a path has passed. In `(?:a*?)*` the path that
        // leaves the part can come back to it without reading, and finds some of it closed.
        if left != right || in_cycle && left && !parts.iter().all(|part| part.is_zero_width()) {
            return false;
        }
        let mut size = 0;
        parts.iter().for_each(|part| part.visit(&mut |_| size += 16));
        let Self { joint, meter, known } = self;
        meter.spend(size).is_ok()
            && *known.entry(parts.map(Expr::clone)).or_insert_with(|| {
                meter.within(STEPS_PER_PART, |m| are_interchangeable(joint, parts, m)) == Ok(true)
            })
    }
}

/// The rule for empty turns, if a turn can be empty.
fn rule(repeat: &Repeat) -> Option<EmptyTurn> {
    let is_optional = repeat.max == repeat.min.checked_add(1) && repeat.max.is_some();
    repeat.inner.can_be_empty().then_some(match repeat.empty_turn {
        // There is no later turn for an empty one to rule out.
        EmptyTurn::Exits if is_optional => EmptyTurn::Standard,
        other => other,
    })
}

/// The leaves of the tree whose inner nodes `split` takes apart.
#[cfg_attr(not(feature = "precompiled"), inline)]
fn flatten(expr: &Expr, split: fn(&Expr) -> Option<&[Expr]>) -> Vec<&Expr> {
    let Some(list) = split(expr) else { return vec![expr] };
    let mut leaves = Vec::new();
    list.iter().for_each(|inner| leaves.append(&mut flatten(inner, split)));
    leaves
}

fn items(expr: &Expr) -> Option<&[Expr]> {
    matches!(expr, Expr::Concat(_) | Expr::Empty).then(|| expr.items())
}

fn branches(expr: &Expr) -> Option<&[Expr]> {
    matches!(expr, Expr::Alt(_)).then(|| expr.children())
}
