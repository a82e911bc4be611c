//! The sets of letters that moves read, each stored once, with a bit for each letter.

use crate::bits;
use crate::id::id;
use crate::intern::Interner;

id! {
    /// Names one of the [`Masks`].
    MaskId
}

impl MaskId {
    /// The set with no letters.
    pub const NONE: Self = Self::new(0);
}

/// Distinct sets of letters.
#[derive(Clone, Debug)]
pub struct Masks {
    sets: Interner<u64>,
    words: usize,
}

impl Masks {
    /// Only the empty set, of an alphabet with this many letters.
    pub fn new(letters: usize) -> Self {
        let mut masks = Self { sets: Interner::default(), words: letters.div_ceil(64).max(1) };
        masks.of([]);
        masks
    }

    /// The words in one set.
    pub fn words(&self) -> usize {
        self.words
    }

    /// The bytes in use.
    pub fn memory(&self) -> usize {
        self.sets.memory()
    }

    /// The set that has each letter for which `members` is true.
    pub fn of(&mut self, members: impl IntoIterator<Item = bool>) -> MaskId {
        let mut words = vec![0; self.words];
        for (letter, is_member) in members.into_iter().enumerate() {
            words[letter / 64] |= u64::from(is_member) << (letter % 64);
        }
        self.add(&words)
    }

    /// The set with these bits.
    pub fn add(&mut self, words: &[u64]) -> MaskId {
        MaskId::new(self.sets.intern(words))
    }

    /// The bits of a set.
    #[inline]
    pub fn get(&self, mask: MaskId) -> &[u64] {
        self.sets.get(mask.index())
    }

    /// Whether `mask` has `letter`.
    #[inline]
    pub fn holds(&self, mask: MaskId, letter: usize) -> bool {
        self.get(mask)[letter / 64] >> (letter % 64) & 1 != 0
    }

    /// The letters of `mask`, in order.
    pub fn letters(&self, mask: MaskId) -> impl Iterator<Item = usize> {
        bits::ones_in(self.get(mask))
    }

    /// Adds the letters of `mask` to `words`.
    #[inline]
    pub fn gather(&self, mask: MaskId, words: &mut [u64]) {
        words.iter_mut().zip(self.get(mask)).for_each(|(word, own)| *word |= own);
    }

    /// Whether `words` has every letter of `mask`.
    #[inline]
    pub fn is_within(&self, mask: MaskId, words: &[u64]) -> bool {
        self.get(mask).iter().zip(words).all(|(own, word)| own & !word == 0)
    }

    /// The first letter that is in `mask` and in `other`, which is one of `others`.
    #[inline]
    pub fn first_common(&self, mask: MaskId, others: &Self, other: MaskId) -> Option<usize> {
        let both = self.get(mask).iter().zip(others.get(other)).map(|(own, other)| own & other);
        both.enumerate().find_map(|(index, word)| Some(64 * index + bits::ones(word).next()?))
    }
}
