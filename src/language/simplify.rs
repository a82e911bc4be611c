//! An expression in, a smaller one out that accepts the same strings in the same places.
//!
//! Groups go, and counted repeats merge before Thompson's construction can expand them:
//! `(?:a{1,100}){1,100}` becomes `a{1,10000}`. Which match is preferred is not kept.

use crate::syntax::{Expr, Repeat};

/// How many times something may occur.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Times {
    pub(super) min: u32,
    /// `None` is no bound.
    pub(super) max: Option<u32>,
}

impl Times {
    pub(super) const NEVER: Self = Self::exactly(0);
    pub(super) const ONCE: Self = Self::exactly(1);
    pub(super) const OPTIONAL: Self = Self { min: 0, max: Some(1) };
    pub(super) const ANY: Self = Self { min: 0, max: None };

    pub(super) const fn exactly(count: u32) -> Self {
        Self { min: count, max: Some(count) }
    }

    /// The count of `x{self}x{next}`, unless it overflows.
    pub(super) fn then(self, next: Self) -> Option<Self> {
        let max = match self.max.zip(next.max) {
            Some((own, other)) => Some(own.checked_add(other)?),
            None => None,
        };
        Some(Self { min: self.min.checked_add(next.min)?, max })
    }

    /// The count of `x{self}|x{other}`, if it has no gap.
    pub(super) fn or(self, other: Self) -> Option<Self> {
        let reaches = |a: Self, b: Self| a.max.is_none_or(|max| b.min <= max.saturating_add(1));
        let max = self.max.zip(other.max).map(|(own, other)| own.max(other));
        (reaches(self, other) && reaches(other, self))
            .then_some(Self { min: self.min.min(other.min), max })
    }

    /// The count of `(?:x{self}){outer}`, if it has no gap, as `(?:x{2}){1,2}` has at 3.
    pub(super) fn within(self, outer: Self) -> Option<Self> {
        if self == Self::NEVER || outer == Self::NEVER {
            return Some(Self::NEVER);
        }
        let turns = |turns: u32| {
            let max = match self.max {
                Some(max) => Some(max.checked_mul(turns)?),
                None => (turns == 0).then_some(0),
            };
            Some(Self { min: self.min.checked_mul(turns)?, max })
        };
        let fewest = turns(outer.min)?;
        if outer.max != Some(outer.min) {
            // Each further turn narrows the gap, so the first one decides.
            fewest.or(turns(outer.min.checked_add(1)?)?)?;
        }
        let max = match outer.max {
            Some(most) => turns(most)?.max,
            None => None,
        };
        Some(Self { min: fewest.min, max })
    }
}

#[cfg_attr(not(feature = "precompiled"), inline)]
pub(super) fn simplify(expr: Expr) -> Expr {
    match expr {
        Expr::Group(group) => simplify(group.inner),
        Expr::Repeat(repeat) => {
            let Repeat { inner, min, max, .. } = *repeat;
            repeated(simplify(inner), Times { min, max })
        }
        Expr::Concat(items) => {
            let mut merged = Vec::with_capacity(items.len());
            for item in items {
                match simplify(item) {
                    Expr::Empty => {}
                    Expr::Concat(inner) => inner.into_iter().for_each(|e| append(&mut merged, e)),
                    item => append(&mut merged, item),
                }
            }
            Expr::concat(merged)
        }
        Expr::Alt(branches) => Expr::alt(branches.into_iter().map(simplify).collect()),
        Expr::Unset(_) | Expr::Keep => Expr::Empty,
        Expr::Empty | Expr::Set(_) | Expr::Look(_) | Expr::Assert(_) | Expr::Graph(_) => expr,
    }
}

#[cfg_attr(not(feature = "precompiled"), inline)]
fn repeated(inner: Expr, times: Times) -> Expr {
    match (power(&inner).1.within(times), inner) {
        (_, Expr::Empty) | (Some(Times::NEVER), _) => Expr::Empty,
        (Some(merged), Expr::Repeat(repeat)) => repeated(repeat.inner, merged),
        (_, inner) if times == Times::ONCE => inner,
        (_, inner) => inner.repeat(times.min, times.max, true),
    }
}

/// Adds `item` to a sequence. `a?a?a?` has six ways to match and `a{0,3}` four. Plain strings stay
/// as they are, so that an alternation can share their prefixes.
#[cfg_attr(not(feature = "precompiled"), inline)]
fn append(items: &mut Vec<Expr>, item: Expr) {
    if let Some(last) = items.last_mut() {
        let ((base, own), (other, next)) = (power(last), power(&item));
        if (own, next) != (Times::ONCE, Times::ONCE)
            && base == other
            && let Some(times) = own.then(next)
        {
            *last = repeated(base.clone(), times);
            return;
        }
    }
    items.push(item);
}

/// What `expr` repeats, and how often.
fn power(expr: &Expr) -> (&Expr, Times) {
    match expr {
        Expr::Repeat(repeat) => (&repeat.inner, Times { min: repeat.min, max: repeat.max }),
        other => (other, Times::ONCE),
    }
}

#[cfg(test)]
mod tests {
    use super::Times;

    /// The counts below 64, a bit for each.
    fn counts(times: Times) -> u64 {
        (times.min..=times.max.unwrap_or(63).min(63)).map(|count| 1 << count).sum()
    }

    fn sums(left: u64, right: u64) -> u64 {
        crate::bits::ones(left).fold(0, |sums, count| sums | right << count)
    }

    #[test]
    fn counts_merge_exactly_when_they_have_no_gap() {
        let all: Vec<Times> = (0..5)
            .flat_map(|min| (min..6).map(Some).chain([None]).map(move |max| Times { min, max }))
            .collect();
        let gapless = |bits: u64| Some(bits).filter(|b| (b ^ b << 1).count_ones() <= 2);
        for (&a, &b) in all.iter().flat_map(|a| all.iter().map(move |b| (a, b))) {
            assert_eq!(a.then(b).map(counts), Some(sums(counts(a), counts(b))));
            assert_eq!(a.or(b).map(counts), gapless(counts(a) | counts(b)), "{a:?} {b:?}");
            let turns = std::iter::successors(Some(1), |&sum| Some(sums(sum, counts(a))));
            let nested = turns.take(b.max.unwrap_or(63) as usize + 1).skip(b.min as usize);
            let nested = nested.fold(0, |all, turn| all | turn);
            assert_eq!(a.within(b).map(counts), gapless(nested), "{a:?} {b:?}");
        }
    }
}
