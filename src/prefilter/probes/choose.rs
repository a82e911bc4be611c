//! Factors in, probes that find them out, the most telling first.

use super::Probes;
use super::offer::{BUCKETS, Bucket, Choice, buckets, choices};
use super::test::{Form, Probe, Test};
use crate::alphabet::ByteSet;
use crate::prefilter::candidates::GROUP;
use crate::prefilter::factor::Factors;
use crate::prefilter::vector::{BLOCK, Isa};
use crate::prefilter::{Estimate, Frequencies, Kind, Prefilter, Sample};

/// With more probes than this, another prefilter is cheaper.
const MAX_PROBES: usize = 10;

/// Neighbouring bytes go together, as `t` and `h` do, so the second tells only this much.
const NEIGHBOUR_WORTH: f32 = 0.8;

/// The kernels for a few probes cannot look behind, so a probe that does is worth only this much.
const BEHIND_WORTH: f32 = 0.7;

/// The share that a probe is forecast to pass counts for as much as one seen in this many candidates.
const FORECAST_WEIGHT: f32 = 2.0;

/// What the choice of probes may do that does not always pay.
#[derive(Clone, Copy, Debug)]
pub struct Liberties {
    /// Send a guard ahead, which pays only where searches pass over much text.
    pub guards: bool,
    /// Try each further probe on the sample's candidates. That takes time, but the frequencies of
    /// bytes cannot tell where a text's near misses differ from a match.
    pub learns: bool,
}

impl Probes {
    /// Probes that mark wherever a required factor starts, each choice with one more than the last.
    pub fn choices(
        required: &Factors,
        sample: &Sample<'_>,
        isa: Isa,
        liberties: Liberties,
    ) -> impl Iterator<Item = (Self, Estimate)> {
        let buckets = buckets(required, &sample.frequencies);
        let mut chain = Chain {
            sample,
            isa,
            liberties,
            choices: choices(&buckets, &sample.frequencies),
            probes: Vec::new(),
            passing: vec![[ByteSet::ALL; BUCKETS]; buckets.first().map_or(0, Vec::len)],
            rates: vec![1.0; buckets.len()],
            rarest: None,
            buckets,
        };
        std::iter::from_fn(move || chain.grow()).take(MAX_PROBES)
    }
}

/// The probes that have been chosen so far.
struct Chain<'a> {
    sample: &'a Sample<'a>,
    isa: Isa,
    liberties: Liberties,
    buckets: Vec<Bucket>,
    /// Those that are still to be had.
    choices: Vec<Choice>,
    probes: Vec<Probe>,
    /// For each offset and bucket, the bytes that pass.
    passing: Vec<[ByteSet; BUCKETS]>,
    /// For each bucket, the chance that a position passes.
    rates: Vec<f32>,
    /// The offset and the byte of the rarest probe that could guard the others, and its chance.
    rarest: Option<((u8, u8), f32)>,
}

/// A candidate in a text, and a bucket for which it passes the probes chosen so far.
struct Survivor<'a> {
    text: &'a [u8],
    at: usize,
    bucket: usize,
}

impl Survivor<'_> {
    /// Whether `probe` lets it through, given what it `passes` for each bucket.
    fn passes(&self, probe: &Probe, passes: &[ByteSet; BUCKETS]) -> bool {
        let at = (self.at + usize::from(probe.offset)).wrapping_sub(1);
        passes[self.bucket].contains(self.text.get(at).copied().unwrap_or(0))
    }
}

impl Chain<'_> {
    /// Adds the probe that tells the most for its cost, and gives them all.
    #[inline(never)]
    fn grow(&mut self) -> Option<(Probes, Estimate)> {
        let (survivors, mut best) = (self.survivors(), None::<(usize, f32)>);
        for (index, choice) in self.choices.iter().enumerate() {
            let worth = self.worth(choice, &survivors);
            if best.is_none_or(|(_, most)| worth >= most) {
                best = Some((index, worth));
            }
        }
        let choice = self.choices.swap_remove(best?.0);
        self.add(choice);
        self.chosen()
    }

    /// Those among the first few candidates in the sample, if it learns from them.
    fn survivors(&self) -> Vec<Survivor<'_>> {
        let mut survivors = Vec::new();
        if self.liberties.learns
            && let Some((probes, _)) = self.chosen()
        {
            let prefilter = Prefilter::new(Kind::Probes(probes), self.isa);
            let (text, candidates) = self.sample.first_candidates(&prefilter);
            for at in candidates {
                for bucket in 0..self.buckets.len() {
                    let survivor = Survivor { text, at, bucket };
                    let passing = |probe: &Probe| &self.passing[usize::from(probe.offset)];
                    if self.probes.iter().all(|probe| survivor.passes(probe, passing(probe))) {
                        survivors.push(survivor);
                    }
                }
            }
        }
        survivors
    }

    /// What `choice` would tell for each cycle that it takes.
    fn worth(&self, Choice { probe, passes, chances }: &Choice, survivors: &[Survivor<'_>]) -> f32 {
        let left: f32 = self.rates.iter().zip(chances).map(|(rate, chance)| rate * chance).sum();
        let forecast = left / self.rates.iter().sum::<f32>();
        let seen = survivors.iter().filter(|survivor| survivor.passes(probe, passes)).count();
        let share =
            (seen as f32 + FORECAST_WEIGHT * forecast) / (survivors.len() as f32 + FORECAST_WEIGHT);
        let is_near = |other: &Probe| other.offset.abs_diff(probe.offset) == 1;
        let discount = if self.probes.iter().any(is_near) { NEIGHBOUR_WORTH } else { 1.0 };
        let discount = discount * if probe.offset == 0 { BEHIND_WORTH } else { 1.0 };
        -discount * share.ln() / probe.test.cycles()
    }

    fn add(&mut self, Choice { probe, passes, chances }: Choice) {
        let (frequencies, buckets) = (&self.sample.frequencies, self.buckets.len());
        let passing = &mut self.passing[usize::from(probe.offset)];
        for (bucket, rate) in self.rates.iter_mut().enumerate() {
            *rate *= match self.probes.is_empty() {
                true => chances[bucket],
                false => Frequencies::in_context(chances[bucket]),
            };
            passing[bucket] = passing[bucket] & passes[bucket];
        }
        for other in self.choices.iter_mut().filter(|other| other.probe.offset == probe.offset) {
            for (bucket, &given) in passing[..buckets].iter().enumerate() {
                let both = frequencies.of(given & other.passes[bucket]);
                other.chances[bucket] = both / frequencies.of(given);
            }
        }
        let is_exact =
            matches!(probe.test.form, Form::Equal | Form::Among | Form::Akin | Form::Member);
        if buckets == 1 && is_exact {
            self.probes.retain(|weaker| weaker.offset != probe.offset);
        }
        self.probes.push(probe);
        if let Some(byte) = probe.test.byte().filter(|_| self.liberties.guards)
            && let chance = frequencies.of(ByteSet::alike(byte, 0))
            && self.rarest.is_none_or(|(_, least)| chance < least)
        {
            self.rarest = Some(((probe.offset, byte), chance));
        }
    }

    /// The probes so far, unless there are none.
    #[inline(never)]
    fn chosen(&self) -> Option<(Probes, Estimate)> {
        let Self { probes, rarest, .. } = self;
        let last = probes.iter().map(|probe| usize::from(probe.offset)).max()?;
        let all: f32 = probes.iter().map(|probe| probe.test.cycles()).sum();
        let guarded = rarest.map_or(f32::INFINITY, |(_, chance)| {
            GUARD_CYCLES + chance * ((GROUP * BLOCK) as f32 * all + SURPRISE_CYCLES)
        });
        let guard = rarest.filter(|_| guarded < all && probes.len() > 1).map(|(guard, _)| guard);
        // The position's own byte is always inside the text.
        let may_overhang = last > 1 && self.buckets.iter().any(|bucket| bucket[last].contains(0));
        let chosen = Probes::new(probes, guard, may_overhang);
        let listing = if guard.is_some() || chosen.are_few(self.isa) { 0.0 } else { LIST_CYCLES };
        let cycles = LOOP_CYCLES + all.min(guarded) + listing;
        Some((chosen, Estimate { cycles, rate: self.rates.iter().sum() }))
    }
}

/// What the loop around the probes takes for each byte of text.
const LOOP_CYCLES: f32 = 0.01;

/// What reading them from a list adds, unless a guard spares most of it.
const LIST_CYCLES: f32 = 0.02;

/// What a guard takes for each byte, and what it takes to leave its loop unforeseen.
const GUARD_CYCLES: f32 = 0.035;
const SURPRISE_CYCLES: f32 = 25.0;

impl Test {
    /// What it takes for each byte of text.
    fn cycles(self) -> f32 {
        match self.form {
            Form::Equal => 0.035,
            Form::AsciiLow | Form::Among => 0.045,
            Form::Alike | Form::Low => 0.05,
            Form::Akin | Form::High => 0.07,
            Form::Member => 0.12,
        }
    }
}
