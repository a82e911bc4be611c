//! A rule in, each earlier rule that shares a string with it out, with such a string.
//!
//! Every pair is a question, so each rule's automaton is made once and kept.

use super::finding::{Example, Finding, Kind, Matching};
use super::rules::{Rules, is_look_around, prefix, relaxed};
use crate::language::Budget;
use crate::language::budget::{Meter, Spent};
use crate::language::flat::Flat;
use crate::language::joint::Joint;
use crate::syntax::Expr;

/// The steps of each short search from the two ends of the strings.
const GLANCES: [usize; 3] = [200, 5_000, 100_000];

pub(super) struct Overlaps<'a> {
    rules: Rules<'a>,
    /// Of all the rules. A prefix is here without its assertions, and so has no context.
    joint: Joint,
    /// For each pair.
    budget: Budget,
    /// The automaton of each rule so far and its reverse, if they fit beside those before.
    flats: Vec<Result<[Flat; 2], Spent>>,
    memory: usize,
}

fn is_assertion(expr: &Expr) -> bool {
    is_look_around(expr) || matches!(expr, Expr::Look(_))
}

impl<'a> Overlaps<'a> {
    pub(super) fn new(
        rules: Rules<'a>,
        budget: Budget,
        meter: &mut impl Meter,
    ) -> Result<Self, Spent> {
        let prefixes: Option<Vec<_>> = (rules.matching == Matching::Prefix)
            .then(|| rules.patterns.iter().map(|r| prefix(&relaxed(r, is_assertion), 0)).collect());
        let patterns = Vec::from_iter(prefixes.as_deref().unwrap_or(rules.patterns));
        let joint = Joint::new(&patterns, rules.matching.scope(), rules.alphabet, meter)?;
        Ok(Self { rules, joint, budget, flats: Vec::new(), memory: 0 })
    }

    /// The overlaps of the last of the rules, of which `samples` has a string of each.
    pub(super) fn of_last(&mut self, samples: &[Option<Example>]) -> Vec<Finding> {
        for rule in self.flats.len()..samples.len() {
            let (meter, scope) = (&mut self.budget.meter(), self.rules.matching.scope());
            let flat = Flat::new(&self.joint, rule, scope, meter).and_then(|flat| {
                meter.hold(self.memory + 2 * flat.memory())?;
                self.memory += 2 * flat.memory();
                Ok([flat.clone(), flat.reversed()])
            });
            self.flats.push(flat);
        }
        let last = samples.len() - 1;
        let finding = |other: usize| match self.shared([other, last], samples) {
            Ok(None) => None,
            Ok(example) => Some(Finding { kind: Kind::Overlap, by: vec![other], example }),
            Err(Spent) => Some(Finding::undecided(vec![other])),
        };
        (0..last).filter_map(finding).collect()
    }

    fn shared(
        &self,
        rules: [usize; 2],
        samples: &[Option<Example>],
    ) -> Result<Option<Example>, Spent> {
        let meter = &mut self.budget.meter();
        let Some(string) = self.common(rules, samples, meter)? else { return Ok(None) };
        let asserts = |&rule: &usize| self.rules.patterns[rule].expr.has(&is_assertion);
        match self.rules.matching == Matching::Prefix && rules.iter().any(asserts) {
            true => self.rules.shared(rules, meter),
            false => Ok(Some(string.into())),
        }
    }

    /// A string of the automata of both `rules`.
    fn common(
        &self,
        rules: [usize; 2],
        samples: &[Option<Example>],
        meter: &mut impl Meter,
    ) -> Result<Option<String>, Spent> {
        let joint = &self.joint;
        let [left, right] = rules.map(|rule| self.flats[rule].as_ref().or(Err(Spent)));
        let ([left, left_back], [right, right_back]) = (left?, right?);
        // Nearly any two searches share a text, that has a match of one after a match of the other.
        if let (Matching::Search, [Some(a), Some(b)]) =
            (self.rules.matching, rules.map(|r| Some(&*samples[r].as_ref()?.text)))
        {
            for parts in [[a, "", ""], [b, "", ""], [a, " ", b], [b, " ", a], [a, "", b]] {
                let word = || parts.into_iter().flat_map(str::chars).map(|c| joint.letter_of(c));
                if left.accepts(word(), meter)? && right.accepts(word(), meter)? {
                    return Ok(Some(parts.concat()));
                }
            }
        }
        let common = |left: &Flat, right: &Flat, meter: &mut _| {
            left.common(&left.starts, right, &right.starts, &joint.letters, meter)
        };
        // Rules that start alike mostly end differently, so look from each end before going far.
        for steps in GLANCES {
            if let Ok(found) = meter.within(steps, |m| common(left, right, m)) {
                return Ok(found);
            } else if let Ok(found) = meter.within(steps, |m| common(left_back, right_back, m)) {
                return Ok(found.map(|string| string.chars().rev().collect()));
            }
        }
        common(left, right, meter)
    }
}
