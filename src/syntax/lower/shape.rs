//! Small questions about expressions, and constructors that keep them flat.

use crate::sort::sort_distinct;
use crate::syntax::{EmptyTurn, Expr, Repeat, SetId, Sets, Side, Unit, ranges};

/// The expression that matches nothing.
pub fn never() -> Expr {
    Expr::Alt(Box::default())
}

pub fn is_never(expr: &Expr) -> bool {
    matches!(expr, Expr::Alt(branches) if branches.is_empty())
}

/// Each of `parts` in turn, with no concatenation directly inside.
#[cfg_attr(not(feature = "precompiled"), inline)]
pub fn sequence(parts: impl IntoIterator<Item = Expr>) -> Expr {
    let parts = parts.into_iter();
    let mut items = Vec::with_capacity(parts.size_hint().0);
    for part in parts {
        match part {
            Expr::Empty => {}
            Expr::Concat(inner) => items.extend(inner),
            other if is_never(&other) => return other,
            other => items.push(other),
        }
    }
    Expr::concat(items)
}

/// Any one of `parts`, with no alternation directly inside.
#[cfg_attr(not(feature = "precompiled"), inline)]
pub fn choice(parts: impl IntoIterator<Item = Expr>) -> Expr {
    let mut branches = Vec::new();
    for part in parts {
        match part {
            Expr::Alt(inner) => branches.extend(inner),
            other => branches.push(other),
        }
    }
    Expr::alt(branches)
}

/// `repeat` as an expression, with no loop if it needs none.
pub fn repeated(repeat: Repeat) -> Expr {
    match (repeat.min, repeat.max) {
        (_, Some(0)) => Expr::Empty,
        (1, Some(1)) => repeat.inner,
        _ if repeat.inner == Expr::Empty => Expr::Empty,
        (0, _) if is_never(&repeat.inner) => Expr::Empty,
        _ => Expr::Repeat(Box::new(repeat)),
    }
}

/// `inner{min,max}`, greedy, where the rule for empty turns plays no part.
pub fn counted(inner: Expr, min: u32, max: Option<u32>) -> Expr {
    repeated(Repeat { inner, min, max, greedy: true, empty_turn: EmptyTurn::Standard })
}

/// What `expr` matches, with nothing that captures and in no particular order.
#[cfg_attr(not(feature = "precompiled"), inline)]
pub fn bare(expr: &Expr) -> Expr {
    match expr {
        Expr::Unset(_) | Expr::Keep => Expr::Empty,
        Expr::Group(group) => bare(&group.inner),
        Expr::Assert(test) => bare(&test.inner).assert(test.side, test.negated),
        Expr::Repeat(repeat) => counted(bare(&repeat.inner), repeat.min, repeat.max),
        Expr::Concat(items) => sequence(items.iter().map(bare)),
        Expr::Alt(branches) => choice(branches.iter().map(bare)),
        Expr::Empty | Expr::Set(_) | Expr::Look(_) | Expr::Graph(_) => expr.clone(),
    }
}

/// A shorter expression that matches from just the positions from which the bare `expr` does.
#[cfg_attr(not(feature = "precompiled"), inline)]
pub fn opening(expr: Expr) -> Expr {
    match expr {
        _ if always_matches(&expr) => Expr::Empty,
        Expr::Repeat(repeat) if repeat.min == 1 => opening(repeat.inner),
        Expr::Repeat(repeat) => counted(repeat.inner, repeat.min, Some(repeat.min)),
        Expr::Alt(branches) => choice(branches.into_iter().map(opening)),
        Expr::Concat(items) => {
            let mut items = items.into_vec();
            items.truncate(
                items.iter().rposition(|item| !always_matches(item)).map_or(0, |i| i + 1),
            );
            let last = items.pop().map(opening);
            sequence(items.into_iter().chain(last))
        }
        other => other,
    }
}

/// Whether `expr` matches the empty string with no assertion, and so at every position.
pub fn always_matches(expr: &Expr) -> bool {
    match expr {
        Expr::Empty | Expr::Unset(_) | Expr::Keep => true,
        Expr::Set(_) | Expr::Look(_) | Expr::Assert(_) | Expr::Graph(_) => false,
        Expr::Repeat(repeat) => repeat.min == 0 || always_matches(&repeat.inner),
        Expr::Group(group) => always_matches(&group.inner),
        Expr::Concat(items) => items.iter().all(always_matches),
        Expr::Alt(branches) => branches.iter().any(always_matches),
    }
}

/// Whether `expr` tries every way to read something before any way to read nothing.
pub fn is_empty_last(expr: &Expr) -> bool {
    if !expr.can_be_empty() || expr.is_zero_width() {
        return true;
    }
    match expr {
        Expr::Repeat(repeat) if !repeat.greedy && repeat.max != Some(repeat.min) => false,
        Expr::Alt(branches) => {
            let mut rest = branches.iter().skip_while(|branch| !branch.can_be_empty());
            rest.next().is_none_or(is_empty_last) && rest.all(Expr::is_zero_width)
        }
        _ => expr.children().iter().all(is_empty_last),
    }
}

/// Whether all the matches of `expr` from one position end at the same place, by their length.
pub fn is_rigid(expr: &Expr, sets: &Sets) -> bool {
    /// The characters and the raw bytes that every match reads.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn width(expr: &Expr, sets: &Sets) -> Option<[u64; 2]> {
        let mut inside = expr.children().iter().map(|child| width(child, sets));
        match expr {
            Expr::Set(set) if sets.unit(*set) == Unit::Byte => Some([0, 1]),
            Expr::Set(_) => Some([1, 0]),
            Expr::Empty | Expr::Look(_) | Expr::Assert(_) | Expr::Unset(_) | Expr::Keep => {
                Some([0; 2])
            }
            Expr::Graph(_) => None,
            Expr::Repeat(repeat) => {
                let [chars, bytes] = inside.next()??.map(|n| n.checked_mul(repeat.min.into()));
                (repeat.max == Some(repeat.min) || expr.is_zero_width()).then_some([chars?, bytes?])
            }
            Expr::Group(_) | Expr::Concat(_) => {
                inside.try_fold([0u64; 2], |[chars, bytes], next| {
                    Some([chars.checked_add(next?[0])?, bytes.checked_add(next?[1])?])
                })
            }
            Expr::Alt(_) => {
                let first = inside.next().unwrap_or(Some([0; 2]));
                first.filter(|_| inside.all(|other| other == first))
            }
        }
    }
    width(expr, sets).is_some()
}

/// The sets from which every match of an expression takes its first character, its second, and so
/// on, as far as that is plain to see.
pub struct Lead(Vec<Vec<SetId>>);

impl Lead {
    /// Keywords seldom share a longer prefix.
    const MAX_LENGTH: usize = 32;

    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn of(bare: &Expr) -> Self {
        let (mut places, mut items) = (Vec::new(), bare.items());
        while let (true, [Expr::Set(set), rest @ ..]) = (places.len() < Self::MAX_LENGTH, items) {
            places.push(vec![*set]);
            items = rest;
        }
        if let Some(last) = items.iter().position(|item| !item.can_be_empty()) {
            let mut next = Vec::new();
            items[..=last]
                .iter()
                .for_each(|e| e.outer_sets(Side::Ahead, &mut |set| next.push(set)));
            sort_distinct(&mut next);
            places.push(next);
        }
        Self(places)
    }

    /// How many sets it names at most in one place.
    pub fn breadth(&self) -> usize {
        self.0.last().map_or(1, Vec::len)
    }

    /// Whether the two expressions never match from the same position.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn excludes(&self, other: &Self, sets: &Sets) -> bool {
        for (ours, theirs) in self.0.iter().zip(&other.0) {
            let all_pairs = |test: fn(SetId, SetId, &Sets) -> bool| {
                ours.iter().all(|&a| theirs.iter().all(|&b| test(a, b, sets)))
            };
            if !all_pairs(are_comparable) {
                return false;
            } else if all_pairs(are_disjoint) {
                return true;
            }
        }
        false
    }
}

/// A byte outside ASCII may be the start of a character with another number.
fn are_comparable(a: SetId, b: SetId, sets: &Sets) -> bool {
    sets.unit(a) == sets.unit(b) || sets.is_ascii(a) || sets.is_ascii(b)
}

/// Whether no text starts with a member of both sets.
#[cfg_attr(not(feature = "precompiled"), inline)]
pub fn are_disjoint(a: SetId, b: SetId, sets: &Sets) -> bool {
    are_comparable(a, b, sets) && ranges::intersection(sets.ranges(a), sets.ranges(b)).is_empty()
}

/// Whether a path through `expr` leaves a trace in the groups.
pub fn captures(expr: &Expr) -> bool {
    expr.has(&|inner| matches!(inner, Expr::Group(_) | Expr::Unset(_) | Expr::Keep))
}

pub fn has_group_in_loop(expr: &Expr) -> bool {
    match expr {
        Expr::Repeat(repeat) if repeat.max != Some(1) => captures(&repeat.inner),
        _ => expr.children().iter().any(has_group_in_loop),
    }
}

/// The groups in `expr` that some path through it sets, and another does not.
pub fn optional_groups(expr: &Expr) -> Vec<u32> {
    /// Those that every path sets, sorted.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn certain(expr: &Expr) -> Vec<u32> {
        let mut groups = Vec::new();
        match expr {
            Expr::Repeat(repeat) if repeat.min == 0 => {}
            Expr::Alt(branches) if !branches.is_empty() => {
                groups = certain(&branches[0]);
                for other in branches[1..].iter().map(certain) {
                    groups.retain(|index| other.binary_search(index).is_ok());
                }
            }
            _ => expr.children().iter().for_each(|child| groups.append(&mut certain(child))),
        }
        if let Expr::Group(group) = expr {
            groups.push(group.index);
        }
        sort_distinct(&mut groups);
        groups
    }
    let (mut optional, certain) = (Vec::new(), certain(expr));
    expr.visit(&mut |inner| match inner {
        Expr::Group(group) if certain.binary_search(&group.index).is_err() => {
            optional.push(group.index);
        }
        _ => {}
    });
    sort_distinct(&mut optional);
    optional
}

pub fn size(expr: &Expr) -> usize {
    1 + expr.children().iter().map(size).sum::<usize>()
}

pub fn depth(expr: &Expr) -> u32 {
    expr.children().iter().map(|child| depth(child) + 1).max().unwrap_or(0)
}
