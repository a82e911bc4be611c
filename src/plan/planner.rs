//! Makes plans: a quick one from the pattern alone, and the best for texts like a sample.

use memchr::memmem::Finder;

use super::choices::cheapest;
use super::costs::BYTE_CYCLES;
use super::first_loop::FirstLoop;
use super::strategy::{Call, Plan, Skip, Strategy, Tables};
use super::tuning::{Shortcut, Tuning};
use super::usage::Usage;
use crate::alphabet::{ByteSet, utf8};
use crate::prefilter::{
    FixedForms, Isa, Kind, Probes, Runs, Sample, first_bytes, lone_bytes, match_rate,
};
use crate::syntax::{Facts, Syntax, Unit};

/// The cycles for each byte of a sweep, and of a search for a substring or for a set of bytes.
const SWEEP_CYCLES: f32 = 9.0;
const QUICK_CYCLES: f32 = 0.08;

/// What a call under the quick plan counts for, as a better plan may make even that faster.
const CALL_CYCLES: usize = 32;

/// Where this share of the positions start a match, there is nothing to skip.
const DENSE: f32 = 0.3;

/// Where less than this share of the bytes are in a set, probes find its runs faster than their
/// edges are read.
const RARE_RUNS: f32 = 0.002;

/// A prefilter may replace the walk back from the end of a line if that reads this share of it.
const LONG_WAY_BACK: f32 = 0.5;

/// It never does where no match has more bytes than this.
const SHORT_WAY_BACK: usize = 64;

/// What a plan is for.
#[derive(Clone, Copy)]
pub struct Planner<'a> {
    pub syntax: &'a Syntax,
    pub facts: &'a Facts,
    pub unit: Unit,
    pub tuning: Tuning,
    pub tables: &'a dyn Tables,
}

impl Planner<'_> {
    /// A plan that costs next to nothing to make, for the first few searches.
    pub fn quick(self) -> Plan {
        let has_vectors = !self.isa().is_scalar();
        let plan = if let Some(plan) = self.obvious() {
            plan
        } else if self.facts.at_end && self.tuning.shortcut.is_none() {
            Plan::bare(Strategy::AtEnd)
        } else if let Some(literal) = self.literal() {
            let literal = Some(Box::new(Finder::new(&literal).into_owned()));
            Plan { literal, pace: pace(QUICK_CYCLES), ..Plan::bare(Strategy::Literal) }
        } else if let Some(firsts) = self.firsts().filter(|_| has_vectors) {
            self.by_first_bytes(firsts)
        } else {
            Plan::bare(Strategy::Scan)
        };
        Plan { setup: CALL_CYCLES, ..plan }
    }

    /// The plan with the least expected cost for texts like `sample`, and that cost in cycles for
    /// each byte.
    pub fn best(self, sample: &Sample<'_>, usage: Usage) -> (Plan, f32) {
        let Self { syntax, facts, unit, tuning, tables } = self;
        let cheapest = || cheapest((syntax, unit, tables), (tuning, self.isa()), sample, usage);
        let wants_all = usage.call == Call::All;
        if let Some(plan) = self.obvious() {
            return (plan, 0.0);
        } else if facts.at_end && tuning.shortcut.is_none() {
            return match Self::forwards(usage, cheapest) {
                Some((skip, cycles)) => (self.verify(skip), cycles),
                None => (Plan { is_final: true, ..self.quick() }, 0.0),
            };
        } else if let Some(plan) = self.runs(sample, wants_all) {
            return (plan, QUICK_CYCLES);
        }
        let suits_memmem =
            |literal: Vec<u8>| self.isa().is_scalar() || literal.len() > FixedForms::MAX_LENGTH;
        if tuning.shortcut.is_none() && self.literal().is_some_and(suits_memmem) {
            return (Plan { is_final: true, ..self.quick() }, QUICK_CYCLES);
        }
        let (scan, cheapest) = (usage.scan(), cheapest());
        let (scanning, sweeping) =
            (usage.expected(Strategy::Scan, scan.1), usage.expected(Strategy::Sweep, SWEEP_CYCLES));
        // If one symbol can be a match, attempts seldom fail late.
        let suits_a_sweep = wants_all
            && facts.min_length == 1
            && tuning.shortcut.is_none()
            && cheapest.as_ref().is_none_or(|&(_, cycles)| cycles > sweeping)
            && match_rate(syntax, &sample.frequencies) > DENSE;
        match cheapest {
            _ if suits_a_sweep => (Plan::bare(Strategy::Sweep), SWEEP_CYCLES),
            Some((skip, cycles)) if tuning.shortcut.is_some() => {
                (Plan { is_final: true, ..self.verify(skip) }, cycles)
            }
            // Whether the attempts cost more than a scan is for the monitor to see: they may match.
            Some((skip, cycles)) if skip.own_cycles(usage) <= scanning => {
                (self.verify(skip), cycles)
            }
            _ => scan,
        }
    }

    /// The `cheapest` prefilter, if it is to replace the walk back from the end. `#.*$` reads every
    /// line whole, though few have a `#`. But the walk back may be over at once, so it returns for good
    /// when the texts are long or the prefilter is no longer fast.
    fn forwards(
        usage: Usage,
        cheapest: impl FnOnce() -> Option<(Skip, f32)>,
    ) -> Option<(Skip, f32)> {
        let way_back = LONG_WAY_BACK * BYTE_CYCLES as f32;
        let (is_due, limit) = match usage.strategy {
            None => (usage.cycles > way_back, LONG_WAY_BACK * usage.cycles / 2.0),
            Some(Strategy::Verify) => (usage.cycles < way_back, way_back),
            Some(_) => return None,
        };
        (is_due && !usage.goes_far()).then(cheapest)?.filter(|&(_, cycles)| cycles < limit)
    }

    /// The plan that makes an attempt wherever the text has bytes with which a match can start.
    fn by_first_bytes(self, firsts: ByteSet) -> Plan {
        let probes = Probes::of_prefix(self.syntax).unwrap_or_else(|| Probes::of_set(firsts));
        let plan = with_prefilter(Kind::Probes(probes), Strategy::Verify, self.isa());
        let plan = self.verifying(plan, Some(firsts));
        let is_one_set = self.facts.max_length == 1 && self.lone_bytes() == Some(firsts);
        if !is_one_set || self.tuning.shortcut.is_some() {
            return plan;
        }
        // Nothing finds the bytes of a set faster.
        let fixed = FixedForms::new(self.syntax);
        Plan { fixed, lone_bytes: Some(firsts), is_final: true, ..plan }
    }

    /// The plan, if the pattern leaves no choice.
    fn obvious(self) -> Option<Plan> {
        let strategy = match self.tuning.shortcut {
            Some(Shortcut::Unanchored) => Strategy::Scan,
            Some(Shortcut::Everywhere) => Strategy::Verify,
            None if self.facts.at_start => Strategy::Anchored,
            None if self.facts.at_end && self.facts.max_length <= SHORT_WAY_BACK => Strategy::AtEnd,
            _ if self.facts.matches_anywhere => Strategy::Verify,
            Some(Shortcut::Sweep) if self.facts.min_length > 0 => Strategy::Sweep,
            _ => return None,
        };
        Some(Plan { is_final: true, ..Plan::bare(strategy) })
    }

    /// The plan for a pattern whose matches are the runs of a set, unless those are rare.
    fn runs(self, sample: &Sample<'_>, wants_all: bool) -> Option<Plan> {
        let is_common = || self.firsts().is_some_and(|set| sample.frequencies.of(set) > RARE_RUNS);
        let shortcut = self.tuning.shortcut;
        shortcut.map_or_else(|| wants_all && is_common(), |s| s == Shortcut::Runs).then_some(())?;
        let kind = Kind::Runs(Box::new(Runs::new(self.syntax, self.unit)?));
        let plan = with_prefilter(kind, Strategy::Runs, self.isa());
        Some(Plan { is_final: shortcut.is_some(), ..plan })
    }

    fn verify(self, skip: Skip) -> Plan {
        let plan = Plan {
            setup: CALL_CYCLES / 2 + skip.setup as usize,
            pace: pace(skip.estimate.cycles),
            fixed: FixedForms::new(self.syntax),
            lone_bytes: self.lone_bytes().filter(|_| skip.lead.max == 0),
            skip: Some(skip),
            ..Plan::bare(Strategy::Verify)
        };
        self.verifying(plan, self.firsts())
    }

    /// `plan`, with what every plan that verifies candidates needs.
    fn verifying(self, plan: Plan, firsts: Option<ByteSet>) -> Plan {
        let first_loop = firsts.and_then(|_| FirstLoop::new(self.syntax));
        let is_gated = firsts.is_some() && plan.skip.as_ref().is_some_and(|skip| !skip.opens_text);
        let offset = plan.skip.as_ref().and_then(Skip::exact_offset).filter(|_| firsts.is_some());
        // A match that is empty, or that looks ahead to its candidate, could come before it.
        let is_one_byte = (self.facts.min_length, self.facts.max_length, offset) == (1, 1, Some(0));
        Plan { firsts, is_gated, offset, first_loop, is_one_byte, ..plan }
    }

    /// The first bytes of characters that are a match by themselves, if there are any.
    fn lone_bytes(self) -> Option<ByteSet> {
        let bytes = || lone_bytes(self.syntax, &self.syntax.patterns);
        (self.facts.min_length <= utf8::MAX_WIDTH && !self.facts.keeps)
            .then(bytes)
            .filter(|set| !set.is_empty())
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

/// The plan that scans from each byte of `set`.
pub fn skip_to(set: ByteSet, isa: Isa) -> Plan {
    with_prefilter(Kind::Probes(Probes::of_set(set)), Strategy::Scan, isa)
}

fn with_prefilter(kind: Kind, strategy: Strategy, isa: Isa) -> Plan {
    let skip = Some(Skip::new(kind, isa, QUICK_CYCLES, 1.0));
    Plan { skip, pace: pace(QUICK_CYCLES), ..Plan::bare(strategy) }
}

fn pace(cycles: f32) -> usize {
    (256.0 * cycles) as usize
}
