//! Strings go in, and a prefilter comes out that finds the places where one of them may start.
//!
//! A Bloom filter holds the first bytes of each string. If all are long, another holds their first
//! few chunks, and is asked only at every few places: one of those falls on such a chunk.

use super::trie::{CHUNK, cut, first_chunk};

/// The bits for each key. One place in this many is then a false positive.
const BITS_PER_KEY: usize = 64;

/// More bits than this fall out of a core's own cache, and cost more than the false positives do.
const MAX_BITS: usize = 1 << 22;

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
            let mut bloom = Bloom::new(offsets * strings.len());
            for string in strings {
                for offset in 0..offsets {
                    bloom.insert(cut(first_chunk(&string.as_bytes()[offset..]), width));
                }
            }
            bloom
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
    #[inline]
    pub fn find(&self, text: &[u8], mut at: usize) -> Option<usize> {
        let passes = |bytes: &[u8]| self.prefixes.may_hold(cut(first_chunk(bytes), self.width));
        let Some((stride, pieces)) = &self.pieces else {
            let whole = text.get(at..)?.windows(CHUNK).position(passes).map(|found| at + found);
            let mut tail = at.max(text.len().saturating_sub(CHUNK - 1))..text.len();
            return whole.or_else(|| tail.find(|&at| passes(&text[at..])));
        };
        // It is in this range already. Saying so lets the compiler drop the checks of bounds.
        let stride = (*stride).clamp(1, MAX_STRIDE);
        // The piece for `stride` places stands at the last of them.
        let shifted = text.get(stride - 1..)?;
        let is_piece = |bytes: &[u8]| pieces.may_hold(first_chunk(bytes));
        loop {
            while let Some(span) = shifted.get(at..)?.first_chunk::<{ 3 * MAX_STRIDE + CHUNK }>()
                && !(0..4).any(|index| is_piece(&span[index * stride..]))
            {
                at += 4 * stride;
            }
            while !is_piece(shifted.get(at..)?.first_chunk::<CHUNK>()?) {
                at += stride;
            }
            if let Some(found) = (at..at + stride).find(|&at| passes(&text[at..])) {
                return Some(found);
            }
            at += stride;
        }
    }
}

/// A set of keys, a bit each, that may also claim to hold others.
struct Bloom {
    bits: Box<[u64]>,
    /// What turns a hash into the number of a bit.
    shift: u32,
}

impl Bloom {
    fn new(keys: usize) -> Self {
        let size = (keys * BITS_PER_KEY).next_power_of_two().clamp(64, MAX_BITS);
        Self { bits: vec![0; size / 64].into(), shift: 64 - size.ilog2() }
    }

    fn insert(&mut self, key: u64) {
        let bit = self.bit(key);
        self.bits[bit / 64] |= 1 << (bit % 64);
    }

    #[inline(always)]
    fn may_hold(&self, key: u64) -> bool {
        let bit = self.bit(key);
        self.bits[bit / 64] >> (bit % 64) & 1 != 0
    }

    /// Knuth's multiplicative hash.
    #[inline(always)]
    fn bit(&self, key: u64) -> usize {
        (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> self.shift) as usize
    }
}
