//! Languages in, a language out: the boolean operations by the product of the DFAs, and the
//! others by the subset construction.

use std::ops::{BitAnd, BitOr, Not, Sub};

use super::budget::Meter;
use super::joint::Scope;
use super::pattern::Pattern;
use super::{Budget, Error, Language};
use crate::alphabet::ClassId;
use crate::intern::Interner;
use crate::syntax::{Expr, Graph, GraphState, Range, Sets, ranges};

impl Language {
    /// The strings in both. `&` is the same, with [`Budget::MAX`].
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn intersection(&self, other: &Self, budget: Budget) -> Result<Self, Error> {
        self.product(other, budget, |left, right| left && right)
    }

    /// The strings in either. `|` is the same, with [`Budget::MAX`].
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn union(&self, other: &Self, budget: Budget) -> Result<Self, Error> {
        self.product(other, budget, |left, right| left || right)
    }

    /// The strings in this one and not in `other`. `-` is the same, with [`Budget::MAX`].
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn difference(&self, other: &Self, budget: Budget) -> Result<Self, Error> {
        self.product(other, budget, |left, right| left && !right)
    }

    /// Each of its strings followed by each of `other`'s.
    ///
    /// ```
    /// use nerode::{Language, language::Budget};
    ///
    /// let (word, space) = (Language::new(r"\w+")?, Language::new(" ")?);
    /// let words = word.concat(&space, Budget::default())?.star(Budget::default())?;
    /// assert_eq!(words, Language::new(r"(\w+ )*")?);
    /// # Ok::<(), nerode::language::Error>(())
    /// ```
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn concat(&self, other: &Self, budget: Budget) -> Result<Self, Error> {
        build(budget, |sets| {
            Expr::concat(vec![embed(self.to_graph(sets)), embed(other.to_graph(sets))])
        })
    }

    /// Any number of its strings, one after another.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn star(&self, budget: Budget) -> Result<Self, Error> {
        build(budget, |sets| embed(self.to_graph(sets)).repeat(0, None, true))
    }

    /// Its strings, each with its characters in the opposite order.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn reverse(&self, budget: Budget) -> Result<Self, Error> {
        build(budget, |sets| embed(reversed(&self.to_graph(sets))))
    }

    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn product(
        &self,
        other: &Self,
        budget: Budget,
        accepts: fn(bool, bool) -> bool,
    ) -> Result<Self, Error> {
        let (mut pairs, mut classes) = (Interner::<ClassId>::default(), Vec::new());
        let mut ends: Vec<u32> =
            self.runs.iter().chain(&other.runs).map(|run| run.0.last).collect();
        ends.sort();
        ends.dedup();
        let mut first = 0;
        for last in ends {
            let column = pairs.intern(&[self.class_of(last), other.class_of(last)]);
            classes.resize(pairs.len(), Vec::new());
            classes[column].push(Range { first, last });
            first = ranges::after(last);
        }
        let columns: Vec<_> =
            (0..pairs.len()).map(|n| (pairs.get(n)[0], pairs.get(n)[1])).collect();
        let meter = &mut budget.meter();
        let product = meter.product((&self.dfa, &other.dfa), &columns)?;
        meter.spend_to_minimise(&product)?;
        let dfa = product
            .relabel(|(left, right)| accepts(*self.dfa.label(left), *other.dfa.label(right)));
        Ok(Self::from_dfa(&dfa, &classes))
    }
}

fn build(budget: Budget, expr: impl FnOnce(&mut Sets) -> Expr) -> Result<Language, Error> {
    let mut sets = Sets::default();
    Pattern::new(expr(&mut sets), sets).language(Scope::Whole, None, budget)
}

fn embed(graph: Graph) -> Expr {
    Expr::Graph(Box::new(graph))
}

/// Turns each move round. A new first state does all that the accepting states now do.
#[cfg_attr(not(feature = "precompiled"), inline)]
fn reversed(graph: &Graph) -> Graph {
    let mut states = vec![GraphState::default(); graph.states.len() + 1];
    states[0].accepting = graph.states[0].accepting;
    states[1].accepting = true;
    for (source, state) in graph.states.iter().enumerate() {
        for &(set, target) in &state.moves {
            states[target + 1].moves.push((set, source + 1));
            if graph.states[target].accepting {
                states[0].moves.push((set, source + 1));
            }
        }
    }
    Graph { states }
}

/// All other strings, of any characters.
impl Not for Language {
    type Output = Self;

    fn not(self) -> Self {
        Self { runs: self.runs, dfa: self.dfa.relabel(|accepts| !accepts) }
    }
}

/// All other strings, of any characters.
impl Not for &Language {
    type Output = Language;

    fn not(self) -> Language {
        !self.clone()
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident, $checked:ident) => {
        operator!($trait, $method, $checked, Language, Language);
        operator!($trait, $method, $checked, Language, &Language);
        operator!($trait, $method, $checked, &Language, Language);
        operator!($trait, $method, $checked, &Language, &Language);
    };
    ($trait:ident, $method:ident, $checked:ident, $left:ty, $right:ty) => {
        #[doc = concat!("[`Language::", stringify!($checked), "`]. Panics past [`Budget::MAX`].")]
        impl $trait<$right> for $left {
            type Output = Language;

            #[cfg_attr(not(feature = "precompiled"), inline)]
            fn $method(self, other: $right) -> Language {
                self.$checked(&other, Budget::MAX)
                    .expect("the product of two languages is too large")
            }
        }
    };
}

operator!(BitAnd, bitand, intersection);
operator!(BitOr, bitor, union);
operator!(Sub, sub, difference);
