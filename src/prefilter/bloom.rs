//! A set of keys, a bit each, that may also claim to hold others.

/// More bits than this fall out of a core's own cache, and cost more than the false positives do.
pub const MAX_BITS: usize = 1 << 22;

/// A Bloom filter with one hash.
#[derive(Clone, Debug)]
pub struct Bloom {
    words: Box<[u32]>,
    /// What leaves of a hash the number of a word.
    shift: u32,
}

impl Bloom {
    /// The set of `count` keys, in about this many `bits`.
    pub fn new(bits: usize, count: usize, key: &dyn Fn(usize) -> u64) -> Self {
        let words = bits.clamp(64, MAX_BITS).next_power_of_two() / 32;
        let mut bloom = Self { words: vec![0; words].into(), shift: 64 - words.ilog2() };
        for number in 0..count {
            let (word, bit) = bloom.place(key(number));
            bloom.words[word] |= 1 << bit;
        }
        bloom
    }

    /// 1 if it may hold `key`, and else 0.
    #[inline(always)]
    pub fn test(&self, key: u64) -> u64 {
        let (word, bit) = self.place(key);
        u64::from(self.words[word] >> bit & 1)
    }

    /// The word and the bit for `key`, by Knuth's multiplicative hash.
    #[inline(always)]
    fn place(&self, key: u64) -> (usize, u32) {
        let hash = key.wrapping_mul(0x9E37_79B9_7F4A_7C15);
        ((hash >> self.shift) as usize, (hash >> (64 - MAX_BITS.ilog2())) as u32 % 32)
    }

    /// The share of other keys that it claims to hold.
    pub fn load(&self) -> f32 {
        let set: u32 = self.words.iter().map(|word| word.count_ones()).sum();
        set as f32 / (32 * self.words.len()) as f32
    }
}
