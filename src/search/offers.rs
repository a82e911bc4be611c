//! Has each kind of prefilter make its offers for a pattern, and takes the cheapest.

use super::Shortcut;
use super::plan::Subject;
use crate::prefilter::{
    BitStreams, Estimate, Factors, Kind, Offsets, Prefilter, Probes, Purpose, QGrams, Sample,
};

/// How many times slower a kernel is without vector instructions.
const SCALAR_SLOWDOWN: f32 = 30.0;

/// How many times more a kernel takes for each byte of a line, for having to start and stop. A
/// program's steps must then wait for one another, and slow down by this again.
const SHORT_SLOWDOWN: f32 = 3.0;

/// No hashing takes fewer cycles than this for each byte.
const LEAST_HASHING: f32 = 0.6;

/// A prefilter, and what it is expected to cost.
#[derive(Debug)]
pub struct Offer {
    pub prefilter: Prefilter,
    pub offsets: Offsets,
    pub estimate: Estimate,
    /// For each byte of text, with its candidates.
    pub cycles: f32,
}

/// The cheapest prefilter for texts like `sample`, where a try takes `try_cycles`.
pub fn cheapest(
    subject: Subject<'_>,
    sample: &Sample<'_>,
    is_short: bool,
    try_cycles: f32,
) -> Option<Offer> {
    let (Subject { syntax, unit, tuning }, frequencies) = (subject, &sample.frequencies);
    let allows = |shortcut| tuning.shortcut.is_none_or(|forced| forced == shortcut);
    let is_slow = subject.isa().is_scalar() && tuning.shortcut.is_none();
    let setup = if is_short { SHORT_SLOWDOWN } else { 1.0 };
    let vector = setup * if is_slow { SCALAR_SLOWDOWN } else { 1.0 };

    let mut best: Option<Offer> = None;
    // Gives the least cost so far, unless this kernel alone is dearer, as the next would be too.
    let mut weigh = |kind: Kind, required: Option<&Factors>, estimate: Estimate, slowdown: f32| {
        let least = best.as_ref().map_or(f32::INFINITY, |best| best.cycles);
        if slowdown * estimate.cycles >= least {
            return None;
        }
        let prefilter = Prefilter { kind, isa: subject.isa() };
        let estimate = Estimate { rate: sample.rate(&prefilter, estimate.rate), ..estimate };
        let candidate =
            try_cycles * required.map_or(1.0, |required| required.candidate_cost(frequencies));
        let cycles = slowdown * estimate.cycles + candidate * estimate.rate;
        if cycles < least {
            let offsets = required.map(|required| required.offsets.clone()).unwrap_or_default();
            best = Some(Offer { prefilter, offsets, estimate, cycles });
        }
        Some(cycles.min(least))
    };

    let mut least = f32::INFINITY;
    for purpose in
        [Purpose::Probes, Purpose::OneProbe].into_iter().filter(|_| allows(Shortcut::Probes))
    {
        let Some(required) = Factors::new(syntax, frequencies, purpose) else { continue };
        let offers = Probes::choices(&required, frequencies, is_short);
        let costs = offers
            .map_while(|(probes, cost)| weigh(Kind::Probes(probes), Some(&required), cost, vector));
        least = costs.fold(least, f32::min);
    }
    if allows(Shortcut::BitStreams) {
        let offers = BitStreams::choices(syntax, unit, frequencies);
        let costs = offers.map_while(|(program, cost)| {
            weigh(Kind::BitStreams(program), None, cost, setup * vector)
        });
        least = costs.fold(least, f32::min);
    }
    if allows(Shortcut::QGrams)
        && least > LEAST_HASHING
        && let Some(required) = Factors::new(syntax, frequencies, Purpose::QGrams)
        && let Some((qgrams, estimate)) = QGrams::new(&required, frequencies)
    {
        weigh(Kind::QGrams(Box::new(qgrams)), Some(&required), estimate, setup.sqrt());
    }
    best
}
