//! A rule in, each earlier rule that shares a string with it out, with such a string.
//!
//! Every pair is a question, so each rule's automaton is made once and kept.

use super::Finding;
use crate::language::Budget;
use crate::language::budget::{Meter, Spent};
use crate::language::flat::Flat;
use crate::language::joint::{Joint, Scope};

/// The steps of each short search from the two ends of the strings.
const GLANCES: [usize; 3] = [200, 5_000, 100_000];

pub(super) struct Overlaps {
    scope: Scope,
    /// For each pair.
    budget: Budget,
    /// The automaton of each rule so far and its reverse, if they fit beside those before.
    flats: Vec<Result<[Flat; 2], Spent>>,
    memory: usize,
}

impl Overlaps {
    pub(super) fn new(scope: Scope, budget: Budget) -> Self {
        Self { scope, budget, flats: Vec::new(), memory: 0 }
    }

    /// The overlaps of the last of the rules, of which `samples` has a string of each.
    pub(super) fn of_last(&mut self, samples: &[Option<String>], joint: &Joint) -> Vec<Finding> {
        for rule in self.flats.len()..samples.len() {
            let meter = &mut self.budget.meter();
            let flat = Flat::new(joint, rule, self.scope, meter).and_then(|flat| {
                meter.hold(self.memory + 2 * flat.memory())?;
                self.memory += 2 * flat.memory();
                Ok([flat.clone(), flat.reversed()])
            });
            self.flats.push(flat);
        }
        let last = samples.len() - 1;
        let finding = |other: usize| match self.shared(
            [other, last],
            samples,
            joint,
            &mut self.budget.meter(),
        ) {
            Ok(string) => string.map(|string| Finding::Overlap(other, string)),
            Err(Spent) => Some(Finding::Undecided(vec![other])),
        };
        (0..last).filter_map(finding).collect()
    }

    fn shared(
        &self,
        rules: [usize; 2],
        samples: &[Option<String>],
        joint: &Joint,
        meter: &mut Meter,
    ) -> Result<Option<String>, Spent> {
        let [left, right] = rules.map(|rule| self.flats[rule].as_ref().or(Err(Spent)));
        let ([left, left_back], [right, right_back]) = (left?, right?);
        // Nearly any two searches share a text, that has a match of one after a match of the other.
        if let (Scope::Search, [Some(a), Some(b)]) =
            (self.scope, rules.map(|r| samples[r].as_deref()))
        {
            for parts in [[a, "", ""], [b, "", ""], [a, " ", b], [b, " ", a], [a, "", b]] {
                let word = || parts.into_iter().flat_map(str::chars).map(|c| joint.letter_of(c));
                if left.accepts(word(), meter)? && right.accepts(word(), meter)? {
                    return Ok(Some(parts.concat()));
                }
            }
        }
        let common = |left: &Flat, right: &Flat, meter: &mut Meter| {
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
