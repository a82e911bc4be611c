//! A language in, the exact number of its strings out.
//!
//! In a DFA each string has one path, so this counts paths, with each move weighed by the
//! characters that it reads.

use std::collections::BTreeMap;
use std::fmt;

use super::big_uint::BigUint;
use super::budget::{Meter, Spent};
use super::flat::Flat;
use super::joint::{Joint, Scope};
use super::pattern::Pattern;
use super::{Budget, Error, Language};
use crate::syntax::{Sets, ranges};

/// Adding to a number takes about this many steps, beside one for each of its words.
const STEPS_PER_SUM: usize = 16;

/// A number of strings, of any size. It is shown in decimal, or as `infinite`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Count(Option<BigUint>);

impl Count {
    /// Whether there is no end to the strings.
    pub fn is_infinite(&self) -> bool {
        self.0.is_none()
    }

    /// The number, if it is finite and fits.
    pub fn to_u128(&self) -> Option<u128> {
        self.0.as_ref()?.try_into().ok()
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(number) => number.fmt(f),
            None => f.pad("infinite"),
        }
    }
}

impl Language {
    /// Whether it has only so many strings.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn is_finite(&self) -> bool {
        Paths::of(self).sorted().is_some()
    }

    /// How many strings it has.
    ///
    /// ```
    /// use nerode::{Language, language::Budget};
    ///
    /// let count = |pattern| Language::new(pattern)?.count(Budget::default());
    /// assert_eq!(count("[0-9]{1,3}")?.to_u128(), Some(1110));
    /// assert_eq!(count("a*")?.to_string(), "infinite");
    /// # Ok::<(), nerode::language::Error>(())
    /// ```
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn count(&self, budget: Budget) -> Result<Count, Error> {
        Ok(Count(Paths::of(self).count(&mut budget.meter())?))
    }

    /// How many of its strings have just `length` characters.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn count_of_length(&self, length: usize, budget: Budget) -> Result<Count, Error> {
        Ok(Count(Some(Paths::of(self).count_of_length(length, &mut budget.meter())?)))
    }
}

impl Pattern {
    /// How many strings it stands for in `scope`, of `length` characters if that is given.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn count(
        &self,
        scope: Scope,
        length: Option<usize>,
        alphabet: Option<&str>,
        budget: Budget,
    ) -> Result<Count, Error> {
        // Whether there is an end to them needs no DFA.
        let meter = &mut budget.meter();
        let flat = |meter: &mut _| {
            Flat::new(&Joint::new(&[self], scope, alphabet, meter)?, 0, scope, meter)
        };
        if length.is_none() && meter.share(2, flat).is_ok_and(|flat| flat.is_infinite()) {
            return Ok(Count(None));
        }
        let paths = Paths::of(&self.language_within(scope, alphabet, meter)?);
        Ok(Count(match length {
            Some(length) => Some(paths.count_of_length(length, meter)?),
            None => paths.count(meter)?,
        }))
    }
}

/// A DFA without its dead state. It starts in its first.
struct Paths {
    accepting: Vec<bool>,
    /// For each state, how many characters lead to each target.
    moves: Vec<Vec<(u32, usize)>>,
}

impl Paths {
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn of(language: &Language) -> Self {
        let mut sets = Sets::default();
        let states = language.to_graph(&mut sets).states;
        let size = |set| sets.ranges(set).iter().copied().map(ranges::size).sum();
        let sizes: Vec<u32> = sets.ids().map(size).collect();
        let moves = states.iter().map(|state| {
            state.moves.iter().map(|&(set, target)| (sizes[set.index()], target)).collect()
        });
        Self { accepting: states.iter().map(|s| s.accepting).collect(), moves: moves.collect() }
    }

    /// Each state before those that it moves to, unless there is a cycle.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn sorted(&self) -> Option<Vec<usize>> {
        let mut ways_in = vec![0; self.moves.len()];
        self.moves.iter().flatten().for_each(|&(_, target)| ways_in[target] += 1);
        let (mut order, mut ready) = (Vec::new(), Vec::from_iter((ways_in[0] == 0).then_some(0)));
        while let Some(state) = ready.pop() {
            order.push(state);
            for &(_, target) in &self.moves[state] {
                ways_in[target] -= 1;
                ready.extend((ways_in[target] == 0).then_some(target));
            }
        }
        (order.len() == self.moves.len()).then_some(order)
    }

    fn count(&self, meter: &mut impl Meter) -> Result<Option<BigUint>, Spent> {
        let Some(order) = self.sorted() else { return Ok(None) };
        let (mut total, mut arrivals) = (BigUint::ZERO, BTreeMap::from([(0, 1u8.into())]));
        for state in order {
            let paths = arrivals.remove(&state).unwrap_or_default();
            self.spread(state, &paths, &mut arrivals, meter)?;
            if self.accepting[state] {
                total += paths;
            }
        }
        Ok(Some(total))
    }

    fn count_of_length(&self, length: usize, meter: &mut impl Meter) -> Result<BigUint, Spent> {
        let mut arrivals = BTreeMap::from([(0, 1u8.into())]);
        for _ in 0..length {
            for (state, paths) in std::mem::take(&mut arrivals) {
                self.spread(state, &paths, &mut arrivals, meter)?;
            }
            if arrivals.is_empty() {
                break;
            }
        }
        Ok(arrivals.into_iter().filter(|&(state, _)| self.accepting[state]).map(|(_, n)| n).sum())
    }

    /// Extends `paths` paths that end in `state` by each of its moves.
    fn spread(
        &self,
        state: usize,
        paths: &BigUint,
        arrivals: &mut BTreeMap<usize, BigUint>,
        meter: &mut impl Meter,
    ) -> Result<(), Spent> {
        let words = paths.iter_u64_digits().len();
        meter.spend((STEPS_PER_SUM + words) * self.moves[state].len())?;
        for &(characters, target) in &self.moves[state] {
            *arrivals.entry(target).or_default() += paths * characters;
        }
        meter.hold(arrivals.len().saturating_mul(8 * words))
    }
}
