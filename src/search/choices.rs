//! Has each kind of prefilter give its costed choices for a pattern, and takes the cheapest.

use super::options::{Shortcut, Tuning};
use super::plan::Skip;
use crate::prefilter::{
    BitStreams, Estimate, Factors, Isa, Kind, Prefilter, Probes, Purpose, QGrams, Sample,
    with_context,
};
use crate::syntax::{Syntax, Unit};

/// The cycles that an attempt takes to fail, most of them for branches that were not foreseen.
pub const ATTEMPT_CYCLES: usize = 56;

/// No byte is walked back over twice, so that adds at most this many cycles for each.
const MAX_WALKING: f32 = 5.0;

/// How many times slower a kernel is without vector instructions.
const SCALAR_SLOWDOWN: f32 = 30.0;

/// Starting a kernel for a single search takes some cycles, and as many more as passing over some
/// bytes would. A few probes only finish a block. More are read from a list, and the steps over bit
/// streams must wait for one another.
const FEW_PROBES_SETUP: (f32, f32) = (10.0, 64.0);
const PROBES_SETUP: (f32, f32) = (35.0, 128.0);
const BIT_STREAMS_SETUP: (f32, f32) = (50.0, 320.0);
const QGRAMS_SETUP: (f32, f32) = (50.0, 64.0);

/// A search must pass over this many bytes before a guard for its probes pays.
const GUARDED_BYTES: f32 = 1024.0;

/// No probes, no bit streams and no hashing take much fewer cycles than this for each byte.
const LEAST_PROBING: f32 = 0.06;
const LEAST_STREAMING: f32 = 0.25;
const LEAST_HASHING: f32 = 0.6;

impl Skip {
    /// The cycles that it and its candidates should take for each byte of texts like `sample`,
    /// given the `calls` for each byte.
    pub fn cycles(&self, sample: &Sample<'_>, calls: f32) -> f32 {
        let rate = sample.rate(&self.prefilter, self.estimate.rate);
        let single = rate * ATTEMPT_CYCLES as f32;
        self.estimate.cycles
            + self.setup * calls
            + (single * self.candidate_cost).min(single + MAX_WALKING)
    }
}

/// The cheapest prefilter for texts like `sample` and those `calls`, and its [`Skip::cycles`].
pub fn cheapest(
    (syntax, unit): (&Syntax, Unit),
    (tuning, isa): (Tuning, Isa),
    sample: &Sample<'_>,
    calls: f32,
) -> Option<(Skip, f32)> {
    let wider = with_context(syntax);
    let (syntax, lead) =
        wider.as_ref().map_or((syntax, Default::default()), |(s, lead)| (s, *lead));
    let frequencies = &sample.frequencies;
    let allows = |shortcut| tuning.shortcut.is_none_or(|forced| forced == shortcut);
    let is_slow = isa.is_scalar() && tuning.shortcut.is_none();
    let vector = if is_slow { SCALAR_SLOWDOWN } else { 1.0 };

    let mut best: Option<(Skip, f32)> = None;
    // Gives the least cost so far, unless this kernel alone is dearer, as the next would be too.
    let mut weigh = |kind: Kind, factors: Option<&Factors>, estimate: Estimate| {
        let least = best.as_ref().map_or(f32::INFINITY, |&(_, cycles)| cycles);
        let (slowdown, setup) = match &kind {
            Kind::Probes(probes) if probes.are_few(isa) => (vector, FEW_PROBES_SETUP),
            Kind::Probes(_) => (vector, PROBES_SETUP),
            Kind::BitStreams(_) | Kind::Runs(_) => (vector, BIT_STREAMS_SETUP),
            Kind::QGrams(_) => (1.0, QGRAMS_SETUP),
        };
        let estimate = Estimate { cycles: slowdown * estimate.cycles, ..estimate };
        let setup = setup.0 + setup.1 * estimate.cycles;
        if estimate.cycles + setup * calls >= least {
            return None;
        }
        let skip = Skip {
            prefilter: Prefilter::new(kind, isa),
            offsets: factors.map(|factors| factors.offsets.clone()).unwrap_or_default(),
            candidate_cost: factors.map_or(1.0, |factors| factors.candidate_cost(frequencies)),
            estimate,
            setup,
            lead,
        };
        let cycles = skip.cycles(sample, calls);
        if cycles < least {
            best = Some((skip, cycles));
        }
        Some(cycles.min(least))
    };

    let mut least = f32::INFINITY;
    let mut tried: Option<Factors> = None;
    for (purpose, floor) in [
        (Purpose::Probes, 0.0),
        (Purpose::OneProbe, LEAST_PROBING),
        (Purpose::RarestProbes, 1.5 * LEAST_PROBING),
    ] {
        let floor = floor + (FEW_PROBES_SETUP.0 + FEW_PROBES_SETUP.1 * floor) * calls;
        let is_due = allows(Shortcut::Probes) && least > floor;
        let factors = is_due.then(|| Factors::new(syntax, frequencies, purpose)).flatten();
        let is_new = |new: &Factors| {
            purpose != Purpose::RarestProbes || tried.as_ref().is_none_or(|old| !old.is_like(new))
        };
        let Some(factors) = factors.filter(is_new) else { continue };
        let costs = Probes::choices(&factors, frequencies, calls * GUARDED_BYTES < 1.0)
            .map_while(|(probes, cost)| weigh(Kind::Probes(probes), Some(&factors), cost));
        least = costs.fold(least, f32::min);
        tried.get_or_insert(factors);
    }
    if allows(Shortcut::BitStreams) && least > LEAST_STREAMING {
        let costs = BitStreams::choices(syntax, unit, frequencies)
            .map_while(|(steps, cost)| weigh(Kind::BitStreams(steps), None, cost));
        least = costs.fold(least, f32::min);
    }
    if allows(Shortcut::QGrams)
        && least > LEAST_HASHING
        && let Some(factors) = Factors::new(syntax, frequencies, Purpose::QGrams)
        && let Some((qgrams, estimate)) = QGrams::new(&factors, frequencies)
    {
        weigh(Kind::QGrams(Box::new(qgrams)), Some(&factors), estimate);
    }
    best
}
