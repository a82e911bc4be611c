//! Strings go in, and a prefilter comes out that finds the places where one of them may start.
//!
//! A Bloom filter holds the first bytes of each string. If all are long, another holds their first
//! few chunks, and is asked only at every few places: one of those falls on such a chunk.
//!
//! Words and ids are made of few kinds of byte, and most texts have few runs of those that are as
//! long as a string. Vector code finds such runs far faster than the filters could be asked.

use super::trie::{CHUNK, cut, first_chunk};
use crate::alphabet::ByteSet;
use crate::bits;
use crate::prefilter::bloom::{Bloom, MAX_BITS};
use crate::prefilter::{BLOCK, Isa, Kernel, Vector};

/// The bits for each key. One place in this many is then a false positive.
const BITS_PER_KEY: usize = 64;

/// A longer stride would save little, and needs more keys.
const MAX_STRIDE: usize = 8;

/// The longest run that is looked for. A longer one would leave too few places in a block.
const MAX_RUN: usize = 16;

/// Where runs start at more places of a block than this, the filters alone are as fast.
const CROWDED: u32 = 16;

pub struct Starts {
    /// Every string starts with this many of these bytes.
    run: (usize, ByteSet),
    /// The bytes of a string that count: as many as the shortest has, or as a chunk.
    width: usize,
    prefixes: Bloom,
    /// The stride, and the chunks that start within that many bytes of a string's start.
    pieces: Option<(usize, Bloom)>,
}

impl Starts {
    /// The prefilter for `strings`, none of which is empty.
    pub fn new(strings: &[&str]) -> Self {
        let length = strings.iter().map(|string| string.len()).fold(MAX_RUN, usize::min);
        let width = length.min(CHUNK);
        let bloom = |offsets: usize| {
            let count = offsets * strings.len();
            let piece = |n: usize| first_chunk(&strings[n / offsets].as_bytes()[n % offsets..]);
            Bloom::new(count.saturating_mul(BITS_PER_KEY), count, &|n| cut(piece(n), width))
        };
        let stride = Self::stride(strings);
        let pieces = (stride > 1).then(|| (stride, bloom(stride)));
        let mut seen = [false; 256];
        for byte in strings.iter().flat_map(|string| &string.as_bytes()[..length]) {
            seen[usize::from(*byte)] = true;
        }
        let run = (length, ByteSet::from_fn(|byte| seen[usize::from(byte)]));
        Self { run, width, prefixes: bloom(1), pieces }
    }

    /// The bytes of text that it passes in one step, for these `strings`.
    pub fn stride(strings: &[&str]) -> usize {
        let roomy = (4 * MAX_BITS / BITS_PER_KEY / strings.len().max(1)).clamp(1, MAX_STRIDE);
        strings.iter().map(|string| 1 + string.len().saturating_sub(CHUNK)).fold(roomy, usize::min)
    }

    /// The first candidate in `text` from `at` on.
    #[inline]
    pub fn find(&self, text: &[u8], at: usize) -> Option<usize> {
        self.find_with(Isa::detect(), text, at)
    }

    #[inline]
    fn find_with(&self, isa: Isa, text: &[u8], at: usize) -> Option<usize> {
        match isa.vectorise() {
            Some(kernel) => kernel(self, text, at, ()),
            None => self.by_filters(text, at),
        }
    }

    #[inline(always)]
    fn passes(&self, bytes: &[u8]) -> bool {
        self.prefixes.test(cut(first_chunk(bytes), self.width)) != 0
    }

    /// The same with no regard to runs.
    #[inline(always)]
    fn by_filters(&self, text: &[u8], mut at: usize) -> Option<usize> {
        let passes = |bytes: &[u8]| self.passes(bytes);
        let Some((stride, pieces)) = &self.pieces else {
            let whole = text.get(at..)?.windows(CHUNK).position(passes).map(|found| at + found);
            let mut tail = at.max(text.len().saturating_sub(CHUNK - 1))..text.len();
            return whole.or_else(|| tail.find(|&at| passes(&text[at..])));
        };
        // The piece for `stride` places stands at the last of them.
        let (stride, shifted) = (*stride, text.get(stride - 1..)?);
        loop {
            at = shifted.len() - pass(pieces, stride, shifted.get(at..)?).len();
            while pieces.test(first_chunk(shifted.get(at..)?.first_chunk::<CHUNK>()?)) == 0 {
                at += stride;
            }
            if let Some(found) = (at..at + stride).find(|&at| passes(&text[at..])) {
                return Some(found);
            }
            at += stride;
        }
    }
}

impl Kernel<()> for Starts {
    type Output = Option<usize>;

    #[inline(always)]
    fn run<V: Vector>(&self, v: V, text: &[u8], mut at: usize, (): ()) -> Option<usize> {
        let (length, set) = self.run;
        // Each shift at most doubles the length of the runs whose starts are left.
        let shifts = [1, 2, 4, 8].map(|known| length.saturating_sub(known).min(known));
        // The remainder changes nothing, but lets the compiler drop a check of bounds.
        let (is_ascii, step) = (set.is_ascii(), BLOCK - (length - 1) % MAX_RUN);
        loop {
            let (mut rest, mut starts) = (text.get(at..)?, 0);
            while let Some(block) = rest.first_chunk() {
                let block = v.load(block);
                let members = match is_ascii {
                    true => v.top_bits(v.ascii_members(&set, block)),
                    false => v.top_bits(v.members(&set, block)),
                };
                starts = shifts.iter().fold(members, |starts, shift| starts & starts >> shift);
                if starts != 0 {
                    break;
                }
                rest = &rest[step..];
            }
            at = text.len() - rest.len();
            if !(1..=CROWDED).contains(&starts.count_ones()) {
                return self.by_filters(text, at);
            } else if let Some(found) = bits::ones(starts).find(|&n| self.passes(&rest[n..])) {
                return Some(at + found);
            }
            at += step;
        }
    }
}

/// Passes over `text` a few strides at a time, until one of those may start with one of `pieces`.
#[inline(always)]
fn pass<'t>(pieces: &Bloom, stride: usize, mut text: &'t [u8]) -> &'t [u8] {
    // It is in this range already. Saying so lets the compiler drop the checks of bounds.
    let stride = stride.clamp(1, MAX_STRIDE);
    while let Some(span) = text.first_chunk::<{ 3 * MAX_STRIDE + CHUNK }>()
        && (0..4).fold(0, |any, n| any | pieces.test(first_chunk(&span[n * stride..]))) == 0
    {
        text = &text[4 * stride..];
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_start_of_a_string_is_passed_over() {
        let (mut rng, mut met) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..600 {
            let letters = &['a', 'b', ' ', 'é'][..rng.usize(2..=4)];
            let (least, gaps) = (rng.usize(1..24), 1 << rng.usize(..8));
            let string =
                |_| (0..least + rng.usize(..3)).flat_map(|_| rng.choice(letters)).collect();
            let strings: Vec<String> = (0..4).map(string).collect();
            let strings: Vec<&str> = strings.iter().map(String::as_str).collect();
            let mut text = Vec::new();
            for _ in 0..rng.usize(..30) {
                text.extend(&rng.choice(&strings).unwrap().as_bytes()[rng.usize(..2)..]);
                text.extend(std::iter::repeat_n(
                    rng.choice([b'.', 0xE1]).unwrap(),
                    rng.usize(..gaps),
                ));
            }
            let is_start =
                |&at: &usize| strings.iter().any(|s| text[at..].starts_with(s.as_bytes()));
            let expected: Vec<usize> = (0..text.len()).filter(is_start).collect();
            let starts = Starts::new(&strings);
            for isa in Isa::all() {
                let next = |at: &usize| starts.find_with(isa, &text, at + 1);
                let found = std::iter::successors(starts.find_with(isa, &text, 0), next);
                assert_eq!(found.filter(is_start).collect::<Vec<_>>(), expected, "{isa:?}");
            }
            met += expected.len();
        }
        assert!(met > 4_000);
    }
}
