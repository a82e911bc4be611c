//! A set of keys, a bit each, that may also claim to hold others.

/// More bits than this fall out of a core's own cache, and cost more than the false positives do.
pub const MAX_BITS: usize = 1 << 22;

/// A Bloom filter with one hash.
#[derive(Clone, Debug)]
pub struct Bloom(Box<[u32]>);

impl Bloom {
    /// The set of `count` keys, in about this many `bits`.
    pub fn new(bits: usize, count: usize, key: &dyn Fn(usize) -> u64) -> Self {
        let mut words = vec![0; bits.clamp(32, MAX_BITS).next_power_of_two() / 32];
        for number in 0..count {
            let (word, bit) = place(key(number), words.len());
            words[word] |= 1 << bit;
        }
        Self(words.into())
    }

    /// 1 if it may hold `key`, and else 0.
    #[inline(always)]
    pub fn test(&self, key: u64) -> u64 {
        // It is never empty. Saying so lets a loop check that once, and not each index.
        assert!(!self.0.is_empty());
        let (word, bit) = place(key, self.0.len());
        u64::from(self.0[word] >> bit & 1)
    }

    /// The share of other keys that it claims to hold.
    pub fn load(&self) -> f32 {
        let set: u32 = self.0.iter().map(|word| word.count_ones()).sum();
        set as f32 / (32 * self.0.len()) as f32
    }
}

/// The word and the bit for `key` among this many `words`, by Knuth's multiplicative hash.
#[inline(always)]
fn place(key: u64, words: usize) -> (usize, u32) {
    let hash = key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - MAX_BITS.ilog2());
    ((hash >> 5) as usize & (words - 1), hash as u32 % 32)
}
