//! Factors in, probes that find them out, the most telling first.

use super::Probes;
use super::test::{Form, Probe, Test};
use crate::alphabet::ByteSet;
use crate::prefilter::candidates::GROUP;
use crate::prefilter::factor::{Factors, SPAN};
use crate::prefilter::vector::{BLOCK, Isa};
use crate::prefilter::{Estimate, Frequencies, Kind, Prefilter, Sample};
use crate::sort::sort_by_key;

/// The bits of a byte.
const BUCKETS: usize = 8;

/// With more probes than this, another prefilter is cheaper.
const MAX_PROBES: usize = 10;

/// The most bits in which the bytes that pass for alike may differ.
const MAX_IGNORED: u32 = 6;

/// The offsets by which factors are put in buckets. Few factors that share one differ only later.
const SORTED_BY: usize = 6;

/// Neighbouring bytes go together, as `t` and `h` do, so the second tells only this much.
const NEIGHBOUR_WORTH: f32 = 0.8;

/// The kernels for a few probes cannot look behind, so a probe that does is worth only this much.
const BEHIND_WORTH: f32 = 0.7;

/// A factor shares a bucket, though others are free, if it then lets at most this much more pass.
const SHARING_COST: f32 = 1.1;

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

/// The bytes that the factors of a bucket have at each offset.
type Bucket = Vec<ByteSet>;

/// A probe that may be chosen, with the bytes that it lets through for each bucket.
struct Choice {
    probe: Probe,
    passes: [ByteSet; BUCKETS],
    /// The chance of that, given the probes already chosen at its offset.
    chances: [f32; BUCKETS],
}

/// A candidate in a sample, and a bucket for which it passes the probes chosen so far.
struct Survivor {
    /// The byte before it, and those from it on.
    bytes: [u8; SPAN],
    bucket: usize,
}

impl Survivor {
    /// Those among the first few candidates of `probes`, given what is `passing` at each offset.
    #[inline(never)]
    fn all(
        probes: Probes,
        isa: Isa,
        sample: &Sample<'_>,
        passing: &[[ByteSet; BUCKETS]],
        buckets: usize,
    ) -> Vec<Self> {
        let (text, candidates) =
            sample.first_candidates(&Prefilter::new(Kind::Probes(probes), isa));
        let mut survivors = Vec::new();
        for at in candidates {
            let mut bytes = [0; SPAN];
            let (from, room) = (at.saturating_sub(1), &mut bytes[usize::from(at == 0)..]);
            room.iter_mut().zip(&text[from..]).for_each(|(room, &byte)| *room = byte);
            for bucket in 0..buckets {
                if passing.iter().zip(bytes).all(|(sets, byte)| sets[bucket].contains(byte)) {
                    survivors.push(Self { bytes, bucket });
                }
            }
        }
        survivors
    }

    fn passes(&self, choice: &Choice) -> bool {
        choice.passes[self.bucket].contains(self.bytes[usize::from(choice.probe.offset)])
    }
}

impl Probes {
    /// Probes that mark wherever a required factor starts, each choice with one more than the last.
    pub fn choices(
        required: &Factors,
        sample: &Sample<'_>,
        isa: Isa,
        Liberties { guards, learns }: Liberties,
    ) -> impl Iterator<Item = (Self, Estimate)> {
        let frequencies = &sample.frequencies;
        let buckets = buckets(required, frequencies);
        let mut choices = choices(&buckets, frequencies);
        let mut passing = vec![[ByteSet::ALL; BUCKETS]; buckets.first().map_or(0, Vec::len)];
        let mut rates = vec![1.0; buckets.len()];
        let (mut probes, mut rarest): (Vec<Probe>, _) = (Vec::new(), None::<((u8, u8), f32)>);
        let mut last_chosen: Option<Self> = None;
        let next = move || {
            let now: f32 = rates.iter().sum();
            let survivors = match last_chosen.take() {
                Some(last) => Survivor::all(last, isa, sample, &passing, buckets.len()),
                None => Vec::new(),
            };
            let worth = |choice: &Choice| {
                let left: f32 = rates.iter().zip(&choice.chances).map(|(r, c)| r * c).sum();
                let is_near = |probe: &Probe| probe.offset.abs_diff(choice.probe.offset) == 1;
                let discount = if probes.iter().any(is_near) { NEIGHBOUR_WORTH } else { 1.0 };
                let discount = discount * if choice.probe.offset == 0 { BEHIND_WORTH } else { 1.0 };
                let seen = survivors.iter().filter(|survivor| survivor.passes(choice)).count();
                let share = (seen as f32 + FORECAST_WEIGHT * left / now)
                    / (survivors.len() as f32 + FORECAST_WEIGHT);
                -discount * share.ln() / choice.probe.test.cycles()
            };
            let worths = choices.iter().map(worth).enumerate();
            let (index, _) = worths.max_by(|a, b| a.1.total_cmp(&b.1))?;
            let Choice { probe, passes, chances } = choices.swap_remove(index);

            let passing = &mut passing[usize::from(probe.offset)];
            for bucket in 0..buckets.len() {
                rates[bucket] *= if probes.is_empty() {
                    chances[bucket]
                } else {
                    Frequencies::in_context(chances[bucket])
                };
                passing[bucket] = passing[bucket] & passes[bucket];
            }
            for other in choices.iter_mut().filter(|other| other.probe.offset == probe.offset) {
                for (bucket, &given) in passing[..buckets.len()].iter().enumerate() {
                    let both = frequencies.of(given & other.passes[bucket]);
                    other.chances[bucket] = both / frequencies.of(given);
                }
            }
            if buckets.len() == 1
                && matches!(probe.test.form, Form::Equal | Form::Among | Form::Akin | Form::Member)
            {
                probes.retain(|weaker| weaker.offset != probe.offset);
            }
            probes.push(probe);
            let all: f32 = probes.iter().map(|probe| probe.test.cycles()).sum();
            if let Some(byte) = probe.test.byte().filter(|_| guards)
                && let chance = frequencies.of(ByteSet::alike(byte, 0))
                && rarest.is_none_or(|(_, least)| chance < least)
            {
                rarest = Some(((probe.offset, byte), chance));
            }
            let guarded = rarest.map_or(f32::INFINITY, |(_, chance)| {
                GUARD_CYCLES + chance * ((GROUP * BLOCK) as f32 * all + SURPRISE_CYCLES)
            });
            let guard =
                rarest.filter(|_| guarded < all && probes.len() > 1).map(|(guard, _)| guard);
            // The position's own byte is always inside the text.
            let last = probes.iter().map(|probe| usize::from(probe.offset)).max()?;
            let may_overhang = last > 1 && buckets.iter().any(|bucket| bucket[last].contains(0));
            let chosen = Self::new(&probes, guard, may_overhang);
            last_chosen = learns.then(|| chosen.clone());
            let listing = if guard.is_some() || chosen.are_few(isa) { 0.0 } else { LIST_CYCLES };
            let cycles = LOOP_CYCLES + all.min(guarded) + listing;
            Some((chosen, Estimate { cycles, rate: rates.iter().sum() }))
        };
        std::iter::from_fn(next).take(MAX_PROBES)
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

/// Puts each factor, the commonest first, where it adds least to what passes.
fn buckets(required: &Factors, frequencies: &Frequencies) -> Vec<Bucket> {
    let length = required.factors().map(Iterator::count).max().unwrap_or(0);
    let padded = |factor| Iterator::chain(factor, std::iter::repeat(ByteSet::ALL)).take(length);
    let mut factors: Vec<Bucket> =
        required.factors().map(|factor| padded(factor).collect()).collect();
    // Single bytes need no buckets, and one test of them all has a kernel of its own.
    if length <= 2
        && let Some((all, others)) = factors.split_first_mut()
    {
        for factor in others {
            all.iter_mut().zip(factor).for_each(|(set, more)| *set |= *more);
        }
        factors.truncate(1);
    }
    if factors.len() <= BUCKETS {
        return factors;
    }
    let rate = |sets: &mut dyn Iterator<Item = ByteSet>| -> f32 {
        let passing = |set: ByteSet| set.by_low_nibble() & set.by_high_nibble();
        sets.take(SORTED_BY).map(|set| frequencies.of(passing(set))).product()
    };
    let mut order = Vec::with_capacity(factors.len());
    for (index, factor) in factors.iter().enumerate() {
        order.push((rate(&mut factor.iter().copied()), index));
    }
    sort_by_key(&mut order, |(rate, _)| !rate.to_bits());
    let mut buckets: Vec<(Bucket, f32)> = Vec::new();
    for (alone, index) in order {
        let factor = std::mem::take(&mut factors[index]);
        let joined = |(index, (bucket, before)): (usize, &(Bucket, f32))| {
            let after = rate(&mut bucket.iter().zip(&factor).map(|(&a, &b)| a | b));
            (index, after, after - before)
        };
        match buckets.iter().enumerate().map(joined).min_by(|a, b| a.2.total_cmp(&b.2)) {
            Some((index, after, added))
                if buckets.len() == BUCKETS || added <= SHARING_COST * alone =>
            {
                buckets[index].0.iter_mut().zip(factor).for_each(|(set, more)| *set |= more);
                buckets[index].1 = after;
            }
            _ => buckets.push((factor, alone)),
        }
    }
    buckets.into_iter().map(|(bucket, _)| bucket).collect()
}

/// Every probe that tells anything of `buckets`.
fn choices(buckets: &[Bucket], frequencies: &Frequencies) -> Vec<Choice> {
    let length = buckets.first().map_or(0, Vec::len);
    let mut choices = Vec::with_capacity(2 * length);
    for offset in 0..length {
        let sets = || buckets.iter().map(|bucket| bucket[offset]);
        // `widen` gives the bytes that the test takes for those of a bucket.
        let mut offer = |test, widen: &dyn Fn(ByteSet) -> ByteSet| {
            let (mut passes, mut chances) = ([ByteSet::ALL; BUCKETS], [1.0; BUCKETS]);
            for (bucket, set) in sets().enumerate() {
                passes[bucket] = widen(set);
                chances[bucket] = match passes[..bucket].iter().position(|&s| s == passes[bucket]) {
                    Some(twin) => chances[twin],
                    None => frequencies.of(passes[bucket]),
                };
            }
            if passes != [ByteSet::ALL; BUCKETS] {
                let probe = Probe { offset: offset as u8, test };
                choices.push(Choice { probe, passes, chances });
            }
        };
        if sets().all(|set| set == ByteSet::ALL) {
            continue;
        }
        let union = sets().fold(ByteSet::EMPTY, |all, set| all | set);
        if union.len() <= 1 << MAX_IGNORED {
            let (any, all) = union.iter().fold((0, 0xFF), |(any, all), b| (any | b, all & b));
            if (any & !all).count_ones() <= MAX_IGNORED {
                let alike = ByteSet::alike(any, any & !all);
                offer(Test::alike(any, any & !all), &|_| alike);
                // No other test tells more of a letter, and a few of these have a kernel.
                if union.len() <= 2 && sets().all(|set| set == alike) {
                    continue;
                }
            }
        }
        offer(Test::of_set(union), &|_| union);
        if union.len() <= 1 {
            continue;
        }
        let (mut low, mut high) = ([0; 16], [0; 16]);
        for (bucket, set) in sets().enumerate() {
            let (lows, highs) = (set.by_low_nibble(), set.by_high_nibble());
            for nibble in 0..16 {
                low[usize::from(nibble)] |= u8::from(lows.contains(nibble)) << bucket;
                high[usize::from(nibble)] |= u8::from(highs.contains(nibble << 4)) << bucket;
            }
        }
        match union.is_ascii() {
            true => offer(Test::by_table(Form::AsciiLow, low), &|set| {
                set.by_low_nibble() & ByteSet::ASCII
            }),
            false => offer(Test::by_table(Form::Low, low), &ByteSet::by_low_nibble),
        }
        offer(Test::by_table(Form::High, high), &ByteSet::by_high_nibble);
    }
    choices
}
