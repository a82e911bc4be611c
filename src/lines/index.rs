//! A line goes in, and the patterns whose clues it holds come out.

use rustc_hash::FxHashMap;

use super::clues::{self, Clue};

/// A clue is looked up by its first four bytes, or by its three if it has no more.
const KEY_MASKS: [u32; 2] = [u32::MAX, (1 << (8 * clues::MIN_LENGTH)) - 1];

/// The bits of a key's hash. A bit for each hash fits the fastest cache, and thousands of clues
/// set only one in a hundred.
const HASH_BITS: u32 = 18;

/// Clues, each with the number of a pattern that has it.
pub struct Index {
    hashes: Box<[u64; (1 << HASH_BITS) / 64]>,
    entries: FxHashMap<u32, Vec<(Clue, usize)>>,
}

impl Index {
    pub fn new() -> Self {
        Self { hashes: Box::new([0; (1 << HASH_BITS) / 64]), entries: FxHashMap::default() }
    }

    pub fn add(&mut self, clue: Clue, pattern: usize) {
        let key = clue.0 as u32;
        self.hashes[hash(key) / 64] |= 1 << (hash(key) % 64);
        self.entries.entry(key).or_default().push((clue, pattern));
    }

    /// Gives `accept` the pattern of each clue in `line`, until it says yes. Says whether it did.
    #[inline]
    pub fn any(&self, line: &[u8], mut accept: impl FnMut(usize) -> bool) -> bool {
        // Read backwards, the word always holds the text from this byte on.
        let mut word = 0;
        for &byte in line.iter().rev() {
            word = word << 8 | u64::from(clues::fold(byte));
            for key in KEY_MASKS.map(|mask| word as u32 & mask) {
                if self.hashes[hash(key) / 64] >> (hash(key) % 64) & 1 != 0
                    && let Some(entries) = self.entries.get(&key)
                    && entries.iter().any(|&(clue, pattern)| clue.starts(word) && accept(pattern))
                {
                    return true;
                }
            }
        }
        false
    }
}

/// Knuth's multiplicative hash.
#[inline]
fn hash(key: u32) -> usize {
    (key.wrapping_mul(0x9E37_79B1) >> (u32::BITS - HASH_BITS)) as usize
}
