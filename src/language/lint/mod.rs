//! Rules in order in, what is wrong with each out. The first rule that matches a string wins.
//!
//! A rule is alive if it has a string that no earlier rule has. So take one of its strings and ask
//! which earlier rules have it. Usually none does. Otherwise look for a string that those lack,
//! and go on. Only the few rules that get in the way are ever compared as languages.

mod finding;
mod overlap;
mod rules;
mod suspects;

pub use finding::{Example, Finding, Kind, Matching};

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::budget::{Meter, Spent};
use super::pattern::Pattern;
use super::{Budget, Error};
use overlap::Overlaps;
use rules::Rules;
use suspects::Suspects;

/// Judges rules, one at a time.
pub struct Linter<'a> {
    rules: Rules<'a>,
    /// For each rule.
    budget: Budget,
    suspects: Suspects,
    /// For each rule that has been judged, a shortest string of it if one was found.
    samples: Vec<Option<Example>>,
    overlaps: Option<Overlaps<'a>>,
}

impl<'a> Linter<'a> {
    /// A judge of `rules`, which also reports their `overlaps` if asked to.
    pub fn new(
        rules: &'a [Pattern],
        matching: Matching,
        overlaps: bool,
        alphabet: Option<&'a str>,
        budget: Budget,
    ) -> Result<Self, Error> {
        let rules = Rules { patterns: rules, matching, alphabet };
        // This is for all the rules together, so a budget that is lowered for each must not starve it.
        let meter = &mut budget.at_least(Budget::default()).meter();
        let suspects = Suspects::new(rules, meter)?;
        let overlaps = overlaps.then(|| Overlaps::new(rules, budget, meter)).transpose()?;
        Ok(Self { rules, budget, suspects, samples: Vec::new(), overlaps })
    }

    /// Why `rule`, which has the string `sample`, can never win, unless it can. `cover` is left
    /// with the rules that it was last compared with.
    fn judge(
        &mut self,
        rule: usize,
        sample: &Example,
        cover: &mut Vec<usize>,
        meter: &mut impl Meter,
    ) -> Result<Option<Finding>, Spent> {
        let dead = |kind, by| Ok(Some(Finding { kind, by, example: Some(sample.clone()) }));
        let suspects = self.suspects.before(rule, sample, meter)?;
        if let Some(twin) = self.twin(rule, sample, &suspects, meter) {
            return dead(Kind::Duplicate, vec![twin]);
        }
        // How many of the strings so far each rule has. One that has many is likely to have more.
        let (mut hits, mut suspects) = (BTreeMap::<usize, usize>::new(), suspects);
        loop {
            suspects.iter().for_each(|&other| *hits.entry(other).or_default() += 1);
            suspects.retain(|other| !cover.contains(other));
            let Some(&next) = suspects.iter().min_by_key(|other| Reverse(hits[other])) else {
                return Ok(None);
            };
            cover.push(next);
            let Some(string) = self.rules.excess(rule, cover, meter)? else { break };
            suspects = self.suspects.before(rule, &string, meter)?;
        }
        // Only a rule that has every string so far can shadow it alone.
        hits.retain(|_, &mut count| count == cover.len());
        dead(Kind::Shadowed, self.fewest(rule, cover, &Vec::from_iter(hits.into_keys()), meter))
    }

    /// The first of `suspects` that is proved to have just the strings of `rule`.
    fn twin(
        &self,
        rule: usize,
        sample: &Example,
        suspects: &[usize],
        meter: &mut impl Meter,
    ) -> Option<usize> {
        let length = |of: &Example| (of.before.chars().count(), of.text.chars().count());
        meter.share(2, |meter| {
            suspects.iter().copied().find(|&other| {
                self.samples[other].as_ref().is_none_or(|own| length(own) == length(sample))
                    && self.is_covered(other, &[rule], meter)
                    && self.is_covered(rule, &[other], meter)
            })
        })
    }

    /// One of `alone` that shadows `rule`, or else `cover` without the rules that it can spare.
    fn fewest(
        &self,
        rule: usize,
        cover: &[usize],
        alone: &[usize],
        meter: &mut impl Meter,
    ) -> Vec<usize> {
        let mut cover = cover.to_vec();
        if cover.len() == 1 {
            return cover;
        }
        if let Some(&one) = alone.iter().find(|&&other| self.is_covered(rule, &[other], meter)) {
            return vec![one];
        }
        cover.sort_unstable();
        for index in (0..cover.len()).rev() {
            let spared = cover.remove(index);
            if !self.is_covered(rule, &cover, meter) {
                cover.insert(index, spared);
            }
        }
        cover
    }

    /// Whether `others` are proved to have every string of `rule`.
    fn is_covered(&self, rule: usize, others: &[usize], meter: &mut impl Meter) -> bool {
        meter.share(2, |meter| self.rules.excess(rule, others, meter)) == Ok(None)
    }
}

/// The findings of each rule in turn. A rule that can never win has only that one.
impl Iterator for Linter<'_> {
    type Item = Vec<Finding>;

    fn next(&mut self) -> Option<Vec<Finding>> {
        let rule = self.samples.len();
        let meter = &mut self.rules.patterns.get(rule)?.rest_of(self.budget).meter();
        let (sample, mut cover) = (self.rules.excess(rule, &[], meter), Vec::new());
        let verdict = match &sample {
            Ok(Some(sample)) => self.judge(rule, sample, &mut cover, meter),
            Ok(None) => Ok(Some(Finding { kind: Kind::Empty, by: Vec::new(), example: None })),
            Err(Spent) => Err(Spent),
        };
        self.samples.push(sample.ok().flatten());
        cover.sort_unstable();
        let mut findings = match verdict {
            Ok(Some(finding)) => return Some(vec![finding]),
            Ok(None) => Vec::new(),
            Err(Spent) => vec![Finding::undecided(cover)],
        };
        if let Some(overlaps) = self.overlaps.as_mut().filter(|_| self.samples[rule].is_some()) {
            findings.extend(overlaps.of_last(&self.samples));
        }
        Some(findings)
    }
}
