//! Has each kind of filter make its offers for a pattern, and takes the cheapest.

use super::Shortcut;
use super::plan::Subject;
use crate::filter::{Cover, Estimate, Filter, Grams, Kind, Purpose, Reach, Sample, Sieve, Taps};

/// How many times slower a kernel is without vector instructions.
const SCALAR_SLOWDOWN: f32 = 30.0;

/// How many times more a kernel takes for each byte of a line, for having to start and stop. A
/// sieve's steps must then wait for one another, and slow down by this again.
const SHORT_SLOWDOWN: f32 = 3.0;

/// No hashing takes fewer cycles than this for each byte.
const LEAST_HASHING: f32 = 0.6;

/// A filter, and what it is expected to cost.
#[derive(Debug)]
pub struct Offer {
    pub filter: Filter,
    pub reach: Reach,
    pub estimate: Estimate,
    /// For each byte of text, with its hits.
    pub cycles: f32,
}

/// The cheapest filter for texts like `sample`, where a try takes `try_cycles`.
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
    let mut weigh = |kind: Kind, cover: Option<&Cover>, estimate: Estimate, slowdown: f32| {
        let least = best.as_ref().map_or(f32::INFINITY, |best| best.cycles);
        if slowdown * estimate.cycles >= least {
            return None;
        }
        let filter = Filter { kind, isa: subject.isa() };
        let estimate = Estimate { rate: sample.rate(&filter, estimate.rate), ..estimate };
        let hit = try_cycles * cover.map_or(1.0, |cover| cover.hit_cost(frequencies));
        let cycles = slowdown * estimate.cycles + hit * estimate.rate;
        if cycles < least {
            let reach = cover.map(|cover| cover.reach.clone()).unwrap_or_default();
            best = Some(Offer { filter, reach, estimate, cycles });
        }
        Some(cycles.min(least))
    };

    let mut least = f32::INFINITY;
    for purpose in [Purpose::Taps, Purpose::OneTap].into_iter().filter(|_| allows(Shortcut::Taps)) {
        let Some(cover) = Cover::new(syntax, frequencies, purpose) else { continue };
        let offers = Taps::offers(&cover, frequencies, is_short);
        let costs =
            offers.map_while(|(taps, cost)| weigh(Kind::Taps(taps), Some(&cover), cost, vector));
        least = costs.fold(least, f32::min);
    }
    if allows(Shortcut::Sieve) {
        let offers = Sieve::offers(syntax, unit, frequencies);
        let costs =
            offers.map_while(|(sieve, cost)| weigh(Kind::Sieve(sieve), None, cost, setup * vector));
        least = costs.fold(least, f32::min);
    }
    if allows(Shortcut::Grams)
        && least > LEAST_HASHING
        && let Some(cover) = Cover::new(syntax, frequencies, Purpose::Grams)
        && let Some((grams, estimate)) = Grams::new(&cover, frequencies)
    {
        weigh(Kind::Grams(Box::new(grams)), Some(&cover), estimate, setup.sqrt());
    }
    best
}
