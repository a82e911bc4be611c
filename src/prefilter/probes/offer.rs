//! Factors in, and every probe that tells anything of them out.

use super::test::{Form, Probe, Test};
use crate::alphabet::ByteSet;
use crate::prefilter::Frequencies;
use crate::prefilter::factor::Factors;
use crate::sort::sort_by_key;

/// The bits of a byte.
pub const BUCKETS: usize = 8;

/// The most bits in which the bytes that pass for alike may differ.
const MAX_IGNORED: u32 = 6;

/// The offsets by which factors are put in buckets. Few factors that share one differ only later.
const SORTED_BY: usize = 6;

/// A factor shares a bucket, though others are free, if it then lets at most this much more pass.
const SHARING_COST: f32 = 1.1;

/// The bytes that the factors of a bucket have at each offset.
pub type Bucket = Vec<ByteSet>;

/// A probe that may be chosen, with the bytes that it lets through for each bucket.
pub struct Choice {
    pub probe: Probe,
    pub passes: [ByteSet; BUCKETS],
    /// The chance of that, given the probes already chosen at its offset.
    pub chances: [f32; BUCKETS],
}

/// Puts each factor, the commonest first, where it adds least to what passes.
pub fn buckets(required: &Factors, frequencies: &Frequencies) -> Vec<Bucket> {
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
pub fn choices(buckets: &[Bucket], frequencies: &Frequencies) -> Vec<Choice> {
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
