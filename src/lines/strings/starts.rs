//! Strings go in, and a prefilter comes out that finds the places where one of them may start.
//!
//! It is a Bloom filter with one hash, of the first bytes of each string.

use super::trie::{CHUNK, cut, first_chunk};

/// The bits for each string. One place in this many is then a false positive.
const BITS_PER_STRING: usize = 64;

/// More bits than this fall out of a core's own cache, and cost more than the false positives do.
const MAX_BITS: usize = 1 << 22;

pub struct Starts {
    /// The bytes of a string that count: as many as the shortest has, or as a chunk.
    width: usize,
    bits: Box<[u64]>,
    /// What turns a hash into the number of a bit.
    shift: u32,
}

impl Starts {
    /// The prefilter for `strings`, none of which is empty.
    pub fn new(strings: &[&str]) -> Self {
        let width = strings.iter().map(|string| string.len()).fold(CHUNK, usize::min);
        let size = (strings.len() * BITS_PER_STRING).next_power_of_two().clamp(64, MAX_BITS);
        let mut starts = Self { width, bits: vec![0; size / 64].into(), shift: 64 - size.ilog2() };
        for string in strings {
            let bit = starts.bit(first_chunk(string.as_bytes()));
            starts.bits[bit / 64] |= 1 << (bit % 64);
        }
        starts
    }

    /// The first candidate in `text` from `at` on.
    #[inline]
    pub fn find(&self, text: &[u8], at: usize) -> Option<usize> {
        let passes = |bytes: &[u8]| {
            let bit = self.bit(first_chunk(bytes));
            self.bits[bit / 64] >> (bit % 64) & 1 != 0
        };
        let whole = text.get(at..)?.windows(CHUNK).position(passes).map(|found| at + found);
        let mut tail = at.max(text.len().saturating_sub(CHUNK - 1))..text.len();
        whole.or_else(|| tail.find(|&at| passes(&text[at..])))
    }

    /// Knuth's multiplicative hash.
    #[inline]
    fn bit(&self, chunk: u64) -> usize {
        (cut(chunk, self.width).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> self.shift) as usize
    }
}
