//! Two patterns in, [`Evidence`] out, by the cheapest method that finds it.
//!
//! Most pairs are settled by a short walk of the product of their DFAs. Those whose DFAs blow up
//! are searched as NFAs, forwards and then backwards. Every method is exact and gives shortest
//! witnesses, so each takes over whichever parts the last left open.

use super::budget::{Meter, Spent};
use super::flat::{Flat, Simulation};
use super::joint::{Joint, Scope};
use super::pattern::Pattern;
use super::relation::{Comparison, Evidence, Part};
use super::trail::Trail;
use super::walker::{DEAD, Walker};
use super::{Budget, Error, Language};
use crate::nfa::Direction;
use crate::syntax::Expr;

/// The steps for the first walk, about a millisecond. A pair that needs more is seldom slower as
/// NFAs.
const FIRST_WALK: usize = 300_000;

/// A simulation takes quadratic time, so a search without one is first given this many steps for
/// each state. That is enough where the NFAs are nearly deterministic.
const PLAIN_SEARCH_PER_STATE: usize = 128;

/// A way to settle the parts of two languages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Walk the product of the DFAs, making only the states that it meets.
    Product,
    /// Search the NFAs with antichains, from the starts of the strings.
    Forward,
    /// The same from their ends.
    Backward,
}

impl Pattern {
    /// All that can be learnt within `budget` of how it stands to `other`.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn compare(
        &self,
        other: &Self,
        scope: Scope,
        alphabet: Option<&str>,
        budget: Budget,
    ) -> Evidence {
        let (mut evidence, meter) = (Evidence::undecided(), &mut budget.meter());
        if let Ok(joint) = Joint::new(&[self, other], scope, alphabet, meter) {
            Inquiry { joint: &joint, scope }.settle(&mut evidence, meter);
        }
        evidence
    }

    /// Whether it stands for no string at all.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn is_empty(
        &self,
        scope: Scope,
        alphabet: Option<&str>,
        budget: Budget,
    ) -> Result<bool, Error> {
        Ok(self.witness(Part::OnlyLeft, &[], scope, alphabet, &mut budget.meter())?.is_none())
    }

    /// A shortest string of `part`, with this pattern as the left and any of `others` as the right.
    pub(super) fn witness(
        &self,
        part: Part,
        others: &[&Self],
        scope: Scope,
        alphabet: Option<&str>,
        meter: &mut impl Meter,
    ) -> Result<Option<String>, Spent> {
        let mut joint = Joint::new(&[&[self], others].concat(), scope, alphabet, meter)?;
        let others = Expr::alt(joint.exprs.split_off(1));
        joint.exprs.push(others);
        Inquiry { joint: &joint, scope }.witness(part, meter)
    }

    /// As [`Self::compare`], by one method alone, so that tests can compare the methods.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn compare_by(
        &self,
        other: &Self,
        scope: Scope,
        method: Method,
        budget: Budget,
    ) -> Evidence {
        let (mut evidence, meter) = (Evidence::undecided(), &mut budget.meter());
        if let Ok(joint) = Joint::new(&[self, other], scope, None, meter) {
            Inquiry { joint: &joint, scope }.attempt(method, &mut evidence, meter);
        }
        evidence
    }
}

impl Language {
    /// How it stands to `other`, with shortest witnesses.
    ///
    /// ```
    /// use nerode::Language;
    /// use nerode::language::{Budget, Relation};
    ///
    /// let comparison = Language::new("a+")?.compare(&Language::new("a*")?, Budget::default())?;
    /// assert_eq!(comparison.relation, Relation::Subset);
    /// assert_eq!(comparison.only_right.as_deref(), Some(""));
    /// # Ok::<(), nerode::language::Error>(())
    /// ```
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn compare(&self, other: &Self, budget: Budget) -> Result<Comparison, Error> {
        let evidence = Pattern::from(self).compare(&other.into(), Scope::Whole, None, budget);
        evidence.into_comparison().ok_or(Error::OverBudget)
    }
}

/// The first two patterns of `joint`, as the left and the right.
pub(super) struct Inquiry<'a> {
    pub(super) joint: &'a Joint,
    pub(super) scope: Scope,
}

impl Inquiry<'_> {
    /// A shortest string that only the left has.
    pub(super) fn only_left(&self, meter: &mut impl Meter) -> Result<Option<String>, Spent> {
        self.witness(Part::OnlyLeft, meter)
    }

    fn witness(&self, part: Part, meter: &mut impl Meter) -> Result<Option<String>, Spent> {
        let mut evidence = Evidence::about(&[part]);
        self.settle(&mut evidence, meter);
        let witness = evidence.witnesses()[part as usize];
        if evidence.is_complete() { Ok(witness.map(str::to_owned)) } else { Err(Spent) }
    }

    /// Settles as many of the open parts as the meter allows.
    pub(super) fn settle(&self, evidence: &mut Evidence, meter: &mut impl Meter) {
        let _spent = meter.share(8, |meter| self.walk_product(FIRST_WALK, evidence, meter));
        meter.share(2, |meter| self.attempt(Method::Forward, evidence, meter));
        meter.share(3, |meter| self.attempt(Method::Backward, evidence, meter));
        self.attempt(Method::Product, evidence, meter);
    }

    /// Settles what `method` can before the meter runs out.
    fn attempt(&self, method: Method, evidence: &mut Evidence, meter: &mut impl Meter) {
        let _spent = match method {
            _ if evidence.is_complete() => Ok(()),
            Method::Product => self.walk_product(usize::MAX, evidence, meter),
            Method::Forward => self.search_nfas(Direction::Forward, evidence, meter),
            Method::Backward => self.search_nfas(Direction::Backward, evidence, meter),
        };
    }

    /// Builds the two NFAs, and then walks for at most `steps`.
    fn walk_product(
        &self,
        steps: usize,
        evidence: &mut Evidence,
        meter: &mut impl Meter,
    ) -> Result<(), Spent> {
        let left = Walker::language(self.joint, 0, self.scope, meter)?;
        let right = Walker::language(self.joint, 1, self.scope, meter)?;
        meter.within(steps, |meter| self.walk([left, right], evidence, meter))
    }

    fn walk(
        &self,
        [mut left, mut right]: [Walker; 2],
        evidence: &mut Evidence,
        meter: &mut impl Meter,
    ) -> Result<(), Spent> {
        let mut trail = Trail::new(&self.joint.letters);
        trail.reach((left.start(self.joint.edge()), right.start(self.joint.edge())), None);
        while let Some(level) = trail.next_level() {
            for part in evidence.open() {
                let is_in_part = |(l, r)| [left.accepts(l), right.accepts(r)] == part.verdicts();
                if let Some(witness) = trail.find(level.clone(), is_in_part) {
                    evidence.settle(part, Some(witness));
                }
            }
            for node in level {
                let (l, r) = trail.place(node);
                let can_end = |walker: &Walker, state, accepted: bool| {
                    if accepted { state != DEAD } else { !walker.has_found(state) }
                };
                let can_lead_to = |[a, b]: [bool; 2]| can_end(&left, l, a) && can_end(&right, r, b);
                if !evidence.open().map(Part::verdicts).any(can_lead_to) {
                    continue;
                }
                let rows = left.row(l, meter)?.iter().zip(right.row(r, meter)?);
                let mut last = (DEAD, DEAD);
                for (letter, pair) in rows.map(|(l, r)| (l.to, r.to)).enumerate() {
                    if pair != (DEAD, DEAD) && std::mem::replace(&mut last, pair) != pair {
                        trail.reach(pair, Some((node, letter)));
                    }
                }
                meter.spend(self.joint.letters.len() / 2)?;
                trail.count(left.memory() + right.memory(), meter)?;
            }
        }
        evidence.open().for_each(|part| evidence.settle(part, None));
        Ok(())
    }

    fn search_nfas(
        &self,
        direction: Direction,
        evidence: &mut Evidence,
        meter: &mut impl Meter,
    ) -> Result<(), Spent> {
        let backward = direction == Direction::Backward;
        let mut flat = |index| {
            let flat = Flat::new(self.joint, index, self.scope, meter)?;
            Ok(if backward { flat.reversed() } else { flat })
        };
        let (flat, [left, right]) = Flat::merge([flat(0)?, flat(1)?], meter)?;
        let mut simulation = None;
        let (letters, open) = (&self.joint.letters[..], evidence.open());
        // One part that is too hard must leave the others their share.
        for (part, parts_left) in open.clone().zip((1..=open.count()).rev()) {
            let (inside, outside) =
                if part == Part::OnlyRight { (&right, &left) } else { (&left, &right) };
            let found = if part == Part::Both {
                meter.share(parts_left, |m| flat.common(&left, &flat, &right, letters, m))
            } else {
                meter.share(parts_left, |meter| {
                    let excess = |by: &_, m: &mut _| flat.excess(inside, outside, by, letters, m);
                    let plain = PLAIN_SEARCH_PER_STATE * flat.states.len();
                    meter.within(plain, |m| excess(&Simulation::default(), m)).or_else(|Spent| {
                        let find =
                            || meter.share(2, |m| Simulation::of(&flat, m).unwrap_or_default());
                        excess(simulation.get_or_insert_with(find), meter)
                    })
                })
            };
            if let Ok(found) = found {
                let turn =
                    |word: String| if backward { word.chars().rev().collect() } else { word };
                evidence.settle(part, found.map(turn));
            }
        }
        Ok(())
    }
}
