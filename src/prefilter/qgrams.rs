//! The prefilter for hundreds or thousands of strings: hashed pieces of them, in two bit tables.
//!
//! If every string has at least `length` bytes, then a piece of `length - stride + 1` bytes taken
//! at every `stride`th position of the text falls once within each occurrence. The first table
//! holds all such pieces. Around a piece that it knows, the second tests whole prefixes.
//!
//! Short strings allow no stride. But keywords start only after a break, or with a few bytes, and
//! vector code finds such positions faster than the first table would.

use super::bloom::{self, Bloom};
use super::candidates::{Candidates, Marked};
use super::factor::{Factors, MAX_HASHED_LENGTH};
use super::vector::{BLOCK, Kernel, Vector};
use super::{Estimate, Frequencies, Mark};
use crate::alphabet::ByteSet;
use crate::bits;
use crate::sort::sort_distinct;

/// The bytes of a word: the longest piece, and the longest stride.
const WORD: usize = 8;

/// Shorter pieces are too common to tell anything.
const MIN_LENGTH: usize = 3;

/// The bit in which the two cases of most letters differ. It is ignored.
const CASE_BIT: u8 = 0x20;

/// The prefixes that the classes in the factors may spell out, for each factor and besides.
const PREFIXES_PER_FACTOR: usize = 8;
const SPARE_PREFIXES: usize = 1 << 12;

/// A table has this many bits for each key, so that few others pass, up to a size at which both
/// stay in the second-level cache.
const BITS_PER_KEY: usize = 256;
const MAX_TABLE_BITS: usize = bloom::MAX_BITS / 2;

/// What it takes to pass a byte, to test a piece, to find that one is known, and to test a prefix.
const LOOP_CYCLES: f32 = 0.1;
const PIECE_CYCLES: f32 = 2.0;
const SURPRISE_CYCLES: f32 = 20.0;
const PREFIX_CYCLES: f32 = 4.0;

/// What it takes for each byte to find the positions with the right bytes around them, and to leave
/// the loop over those unforeseen.
const FLANKS_CYCLES: f32 = 0.45;

/// A set of short strings in either case, that may also claim to hold others.
#[derive(Clone, Debug)]
struct Grams {
    bloom: Bloom,
    /// The bits of a string that count.
    mask: u128,
}

impl Grams {
    /// The set of `count` strings, of which `length` bytes matter.
    fn new(count: usize, string: &dyn Fn(usize) -> u128, length: usize) -> Self {
        let bits = count.saturating_mul(BITS_PER_KEY).min(MAX_TABLE_BITS);
        let mask = u128::from_le_bytes([!CASE_BIT; 16]) >> (8 * (16 - length));
        Self { bloom: Bloom::new(bits, count, &|number| key(string(number) & mask)), mask }
    }

    /// 1 if it may hold `string`, and else 0.
    #[inline(always)]
    fn test(&self, string: u128) -> u64 {
        self.bloom.test(key(string & self.mask))
    }
}

#[inline(always)]
fn key(string: u128) -> u64 {
    ((string >> 64) as u64).wrapping_mul(0xD6E8_FEB8_6659_FD93).wrapping_add(string as u64)
}

/// The two tables.
#[derive(Clone, Debug)]
pub struct QGrams {
    screen: Screen,
    prefixes: Grams,
    length: usize,
}

/// Finds the positions whose prefixes are worth testing.
#[derive(Clone, Debug)]
enum Screen {
    Pieces {
        pieces: Grams,
        stride: usize,
    },
    /// The bytes that may stand before a string, and that it may start with.
    Flanks([ByteSet; 2]),
}

impl QGrams {
    /// Tables that mark wherever a factor of `required` starts, unless those spell too many strings.
    pub fn new(required: &Factors, frequencies: &Frequencies) -> Option<(Self, Estimate)> {
        let shortest = required.factors().map(|factor| factor.len() - 1).min()?;
        // A factor that is a byte short can still be spelled out, with every byte at its end.
        let (length, prefixes) = (MIN_LENGTH..=(shortest + 1).min(MAX_HASHED_LENGTH))
            .rev()
            .find_map(|length| Some((length, spell(required, length)?)))?;

        let chances: [f32; 256] = std::array::from_fn(|byte| {
            let cases = [byte as u8, byte as u8 | CASE_BIT].into_iter().collect();
            Frequencies::in_context(frequencies.of(cases))
        });
        // The chance of meeting any prefix's first bytes, for each number of them.
        let mut rates = [0.0; MAX_HASHED_LENGTH + 1];
        for prefix in &prefixes {
            let mut chance = 1.0;
            for (rate, byte) in rates[1..=length].iter_mut().zip(prefix.to_le_bytes()) {
                chance *= chances[usize::from(byte)];
                *rate += chance;
            }
        }
        let cycles = |stride: usize| {
            let load = ((prefixes.len() * stride) as f32 / MAX_TABLE_BITS as f32)
                .max(1.0 / BITS_PER_KEY as f32);
            let known = (stride as f32 * rates[WORD.min(length + 1 - stride)] + load).min(1.0);
            let closer_look = SURPRISE_CYCLES + PREFIX_CYCLES * stride as f32;
            LOOP_CYCLES + (PIECE_CYCLES + known * closer_look) / stride as f32
        };
        let stride = (1..=WORD.min(length + 1 - MIN_LENGTH))
            .min_by(|&a, &b| cycles(a).total_cmp(&cycles(b)))?;

        let mut flanks = [ByteSet::EMPTY; 2];
        for factor in required.factors() {
            flanks.iter_mut().zip(factor).for_each(|(all, set)| *all |= set);
        }
        let between = frequencies.of(flanks[0]) * frequencies.of(flanks[1]);
        let by_flanks = LOOP_CYCLES + FLANKS_CYCLES + between * 2.0 * PREFIX_CYCLES;
        let (screen, cycles, passing) = if by_flanks < cycles(stride) {
            (Screen::Flanks(flanks), by_flanks, between)
        } else {
            let piece = |n: usize| prefixes[n / stride] >> (8 * (n % stride));
            let pieces = Grams::new(prefixes.len() * stride, &piece, WORD.min(length + 1 - stride));
            let passing = pieces.bloom.load();
            (Screen::Pieces { pieces, stride }, cycles(stride), passing)
        };
        let prefixes = Grams::new(prefixes.len(), &|n| prefixes[n], length);
        let estimate = Estimate { cycles, rate: rates[length] + passing * prefixes.bloom.load() };
        Some((Self { screen, prefixes, length }, estimate))
    }

    /// The candidates in the block at `at`.
    #[inline(always)]
    fn block<V: Vector>(&self, v: V, text: &[u8], at: usize) -> u64 {
        let (before, text) = (text[..at].last().copied().unwrap_or(0), &text[at..]);
        let padded;
        let view: &[u8; 2 * BLOCK] = match text.first_chunk() {
            Some(view) => view,
            None => {
                padded = [v.store(v.load_padded(text)), v.store(v.load_at(text, BLOCK))];
                padded.as_flattened().first_chunk().expect("these are two blocks")
            }
        };
        let (mut candidates, positions) = (0, BLOCK.min(text.len()));
        let test = |at: usize| {
            let prefix = view[at..].first_chunk().map_or(0, |bytes| u128::from_le_bytes(*bytes));
            self.prefixes.test(prefix) << at
        };
        match self.screen {
            Screen::Flanks(ref flanks) => {
                let block = v.load_padded(view);
                let follows = v.top_bits(v.members(&flanks[0], block)) << 1;
                let follows = follows | u64::from(flanks[0].contains(before));
                let starts = follows & v.top_bits(v.members(&flanks[1], block));
                for at in bits::ones(starts & bits::below(positions)) {
                    candidates |= test(at);
                }
            }
            Screen::Pieces { ref pieces, stride } => {
                let (mut known, mut first, last) = (0u64, 0, (stride - 1) % WORD);
                // A piece stands for the `stride` positions up to its own, and is noted at the first.
                while first < positions {
                    let piece =
                        view[first + last..].first_chunk().map_or(0, |b| u64::from_le_bytes(*b));
                    known |= pieces.test(piece.into()) << first;
                    first += stride;
                }
                for first in bits::ones(known) {
                    for at in first..positions.min(first + stride) {
                        candidates |= test(at);
                    }
                }
            }
        }
        candidates
    }
}

/// Every string of `length` bytes that starts a factor, less the case bit, unless they are too many.
fn spell(required: &Factors, length: usize) -> Option<Vec<u128>> {
    let room = PREFIXES_PER_FACTOR * required.factors().len() + SPARE_PREFIXES;
    let sets_of = |factor| {
        let sets = Iterator::skip(factor, 1).chain(std::iter::repeat(ByteSet::ALL));
        sets.take(length).map(ByteSet::without_case_bit)
    };
    let mut count = 0usize;
    for factor in required.factors() {
        count = count.saturating_add(
            sets_of(factor).fold(1, |n: usize, set| n.saturating_mul(set.len().max(1))),
        );
        (count <= 2 * room).then_some(())?;
    }
    let mut all = Vec::with_capacity(count);
    for factor in required.factors() {
        let first = all.len();
        all.push(0);
        for (offset, set) in sets_of(factor).enumerate() {
            let (spelled, mut bytes) =
                (first..all.len(), set.iter().map(|b| u128::from(b) << (8 * offset)));
            let Some(own) = bytes.next() else {
                all.truncate(first);
                break;
            };
            for byte in bytes {
                let start = all.len();
                all.extend_from_within(spelled.clone());
                all[start..].iter_mut().for_each(|key| *key |= byte);
            }
            all[spelled].iter_mut().for_each(|key| *key |= own);
        }
    }
    sort_distinct(&mut all);
    (all.len() <= room).then_some(all)
}

impl Kernel<Mark, &mut Candidates> for QGrams {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(&self, v: V, text: &[u8], at: usize, candidates: &mut Candidates) {
        let mut marked = Marked::nothing(at);
        while marked.end < text.len() && marked.has_room(candidates) {
            marked.push(self.block(v, text, marked.end), candidates);
        }
        candidates.marked = marked;
    }
}

impl std::fmt::Display for QGrams {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "hashed prefixes of {} bytes, ", self.length)?;
        match self.screen {
            Screen::Pieces { stride, .. } => write!(f, "sampled every {stride}"),
            Screen::Flanks(_) => f.write_str("where the bytes around a position allow one"),
        }
    }
}
