//! Strings go in, and a prefilter comes out that finds the places where one of them may start.
//!
//! A Bloom filter holds the first bytes of each string. If all are long, another holds their first
//! few chunks, and is asked only at every few places: one of those falls on such a chunk.

use super::trie::{CHUNK, cut, first_chunk};
use crate::prefilter::bloom::{Bloom, MAX_BITS};

/// The bits for each key. One place in this many is then a false positive.
const BITS_PER_KEY: usize = 64;

/// A longer stride would save little, and needs more keys.
const MAX_STRIDE: usize = 8;

pub struct Starts {
    /// The bytes of a string that count: as many as the shortest has, or as a chunk.
    width: usize,
    prefixes: Bloom,
    /// The stride, and the chunks that start within that many bytes of a string's start.
    pieces: Option<(usize, Bloom)>,
}

impl Starts {
    /// The prefilter for `strings`, none of which is empty.
    pub fn new(strings: &[&str]) -> Self {
        let width = strings.iter().map(|string| string.len()).fold(CHUNK, usize::min);
        let bloom = |offsets: usize| {
            let count = offsets * strings.len();
            let piece = |n: usize| first_chunk(&strings[n / offsets].as_bytes()[n % offsets..]);
            Bloom::new(count.saturating_mul(BITS_PER_KEY), count, &|n| cut(piece(n), width))
        };
        let stride = Self::stride(strings);
        Self { width, prefixes: bloom(1), pieces: (stride > 1).then(|| (stride, bloom(stride))) }
    }

    /// The bytes of text that it passes in one step, for these `strings`.
    pub fn stride(strings: &[&str]) -> usize {
        let roomy = (4 * MAX_BITS / BITS_PER_KEY / strings.len().max(1)).clamp(1, MAX_STRIDE);
        strings.iter().map(|string| 1 + string.len().saturating_sub(CHUNK)).fold(roomy, usize::min)
    }

    /// The first candidate in `text` from `at` on.
    #[inline(always)]
    pub fn find(&self, text: &[u8], mut at: usize) -> Option<usize> {
        let passes = |bytes: &[u8]| self.prefixes.test(cut(first_chunk(bytes), self.width)) != 0;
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
