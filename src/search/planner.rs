//! Makes plans: a quick one from the pattern alone, and the best for texts like a sample.

use memchr::memmem::Finder;

use super::choices::{ATTEMPT_CYCLES, cheapest};
use super::machine::{BYTE_CYCLES, LANE_CYCLES};
use super::options::{Shortcut, Tuning};
use super::plan::{Plan, Skip, Strategy};
use crate::alphabet::ByteSet;
use crate::prefilter::{
    Estimate, FixedForms, Isa, Kind, Offsets, Prefilter, Probes, Runs, Sample, first_bytes,
    match_rate,
};
use crate::syntax::{Facts, Syntax, Unit};

/// The cycles for each byte of a sweep, and of a search for a substring or for a set of bytes.
const SWEEP_CYCLES: f32 = 9.0;
const QUICK_CYCLES: f32 = 0.08;

/// Where this share of the positions start a match, there is nothing to skip.
const DENSE: f32 = 0.3;

/// Where less than this share of the bytes are in a set, probes find its runs faster than their
/// edges are read.
const RARE_RUNS: f32 = 0.002;

/// A plan is dense if it expects a candidate in this many bytes.
const DENSE_GAP: f32 = 128.0;

/// A prefilter may replace the walk back from the end of a line if that reads this share of it.
const LONG_WAY_BACK: f32 = 0.5;

/// What a plan is for.
#[derive(Clone, Copy, Debug)]
pub struct Planner<'a> {
    pub syntax: &'a Syntax,
    pub facts: &'a Facts,
    pub unit: Unit,
    pub tuning: Tuning,
}

impl Planner<'_> {
    /// A plan that costs next to nothing to make, for the first few searches.
    pub fn quick(self) -> Plan {
        if let Some(plan) = self.obvious() {
            plan
        } else if self.facts.at_end && self.tuning.shortcut.is_none() {
            Plan::bare(Strategy::AtEnd)
        } else if let Some(literal) = self.literal() {
            let literal = Some(Box::new(Finder::new(&literal).into_owned()));
            Plan { literal, pace: pace(QUICK_CYCLES), ..Plan::bare(Strategy::Literal) }
        } else if let Some(firsts) = self.firsts().filter(|_| !self.isa().is_scalar()) {
            Plan { firsts: Some(firsts), ..skip_to(firsts, Strategy::Verify, self.isa()) }
        } else {
            Plan::bare(Strategy::Scan)
        }
    }

    /// The plan with the least expected cost for texts like `sample`, or for its lines, and that
    /// cost in cycles for each byte. `rate` is that of the plan in use, if any is.
    pub fn best(self, sample: &Sample<'_>, is_short: bool, rate: f32) -> (Plan, f32) {
        let Self { syntax, facts, unit, tuning } = self;
        if let Some(plan) = self.obvious() {
            return (plan, 0.0);
        } else if facts.at_end && tuning.shortcut.is_none() {
            // `#.*$` reads every line whole, though few have a `#`.
            let reads_lines = is_short && rate > LONG_WAY_BACK * BYTE_CYCLES as f32;
            let skip =
                reads_lines.then(|| cheapest((syntax, unit), (tuning, self.isa()), sample, true));
            let skip = skip.flatten().filter(|&(_, cycles)| 2.0 * cycles < LONG_WAY_BACK * rate);
            let plan = skip.map_or_else(|| self.quick(), |(skip, _)| self.verify(skip));
            return (Plan { is_final: true, ..plan }, 0.0);
        } else if let Some(plan) = self.runs(sample, is_short) {
            return (plan, QUICK_CYCLES);
        }
        let scan =
            (Plan::bare(Strategy::Scan), if is_short { BYTE_CYCLES } else { LANE_CYCLES } as f32);
        let Some((skip, cycles)) = cheapest((syntax, unit), (tuning, self.isa()), sample, is_short)
        else {
            return scan;
        };

        let matches = match_rate(syntax, &sample.frequencies);
        let suits_memmem =
            |literal: Vec<u8>| self.isa().is_scalar() || literal.len() > FixedForms::MAX_LENGTH;
        if tuning.shortcut.is_some() {
            (Plan { is_final: true, ..self.verify(skip) }, cycles)
        } else if self.literal().is_some_and(suits_memmem) {
            (Plan { is_final: true, ..self.quick() }, cycles)
        // If one symbol can be a match, attempts seldom fail late.
        } else if !is_short && facts.min_length == 1 && matches > DENSE && cycles > SWEEP_CYCLES {
            (Plan { is_dense: true, ..Plan::bare(Strategy::Sweep) }, SWEEP_CYCLES)
        } else if cycles > scan.1 + 2.0 * ATTEMPT_CYCLES as f32 * matches {
            scan
        } else {
            let is_dense = (cycles - skip.estimate.cycles) * DENSE_GAP > ATTEMPT_CYCLES as f32;
            (Plan { is_dense, ..self.verify(skip) }, cycles)
        }
    }

    /// The plan, if the pattern leaves no choice.
    fn obvious(self) -> Option<Plan> {
        let strategy = match self.tuning.shortcut {
            Some(Shortcut::Unanchored) => Strategy::Scan,
            Some(Shortcut::Everywhere) => Strategy::Verify,
            None if self.facts.at_start => Strategy::Anchored,
            None if self.facts.at_end && self.facts.max_length < usize::MAX => Strategy::AtEnd,
            _ if self.facts.matches_anywhere => Strategy::Verify,
            Some(Shortcut::Sweep) if self.facts.min_length > 0 => Strategy::Sweep,
            _ => return None,
        };
        Some(Plan { is_final: true, ..Plan::bare(strategy) })
    }

    /// The plan for a pattern whose matches are the runs of a set, unless those are rare.
    fn runs(self, sample: &Sample<'_>, is_short: bool) -> Option<Plan> {
        let is_common = || self.firsts().is_some_and(|set| sample.frequencies.of(set) > RARE_RUNS);
        let shortcut = self.tuning.shortcut;
        shortcut.map_or_else(|| !is_short && is_common(), |s| s == Shortcut::Runs).then_some(())?;
        let kind = Kind::Runs(Box::new(Runs::new(self.syntax, self.unit)?));
        let plan = with_prefilter(kind, Strategy::Runs, self.isa());
        Some(Plan { is_dense: true, is_final: shortcut.is_some(), ..plan })
    }

    fn verify(self, skip: Skip) -> Plan {
        Plan {
            pace: pace(skip.estimate.cycles),
            skip: Some(skip),
            fixed: FixedForms::new(self.syntax),
            firsts: self.firsts(),
            ..Plan::bare(Strategy::Verify)
        }
    }

    /// The bytes with which a match can start, unless it can be empty.
    fn firsts(self) -> Option<ByteSet> {
        (self.facts.min_length > 0).then(|| first_bytes(&self.syntax.sets, &self.syntax.patterns))
    }

    fn isa(self) -> Isa {
        if self.tuning.scalar { Isa::SCALAR } else { Isa::detect() }
    }

    /// The one string that the pattern matches.
    fn literal(self) -> Option<Vec<u8>> {
        let ([pattern], sets) = (&self.syntax.patterns[..], &self.syntax.sets) else { return None };
        let (length, mut items) = (self.facts.min_length, Vec::new());
        (length == self.facts.max_length && pattern.fixed_sets(&mut items, length)).then_some(())?;
        let mut literal = Vec::with_capacity(length);
        for set in items {
            let &[only] = sets.ranges(set) else { return None };
            let member = (only.first == only.last).then_some(only.first)?;
            match sets.unit(set) {
                Unit::Char => {
                    literal.extend(char::from_u32(member)?.encode_utf8(&mut [0; 4]).bytes())
                }
                Unit::Byte => literal.push(member as u8),
            }
        }
        Some(literal).filter(|literal| !literal.is_empty())
    }
}

/// The plan that follows `strategy` from each byte of `set`.
pub fn skip_to(set: ByteSet, strategy: Strategy, isa: Isa) -> Plan {
    with_prefilter(Kind::Probes(Probes::of_set(set)), strategy, isa)
}

fn with_prefilter(kind: Kind, strategy: Strategy, isa: Isa) -> Plan {
    let (prefilter, offsets) = (Prefilter { kind, isa }, Offsets::default());
    let estimate = Estimate { cycles: QUICK_CYCLES, rate: 1.0 };
    let skip =
        Some(Skip { prefilter, offsets, lead: Default::default(), estimate, candidate_cost: 1.0 });
    Plan { skip, pace: pace(QUICK_CYCLES), ..Plan::bare(strategy) }
}

fn pace(cycles: f32) -> usize {
    (256.0 * cycles) as usize
}
