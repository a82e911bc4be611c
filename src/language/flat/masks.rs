//! The sets of letters that moves read, each stored once.

use std::hash::BuildHasher;

use fixedbitset::FixedBitSet;
use rustc_hash::FxBuildHasher;

use crate::id::id;
use crate::intern::Index;

/// What a set takes beside its bits: its header, its allocation and its place in the index.
const SET_BYTES: usize = 64;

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
    sets: Vec<FixedBitSet>,
    index: Index,
    letters: usize,
}

impl Masks {
    /// Only the empty set, of an alphabet with this many letters.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn new(letters: usize) -> Self {
        let mut masks = Self { sets: Vec::new(), index: Index::default(), letters };
        masks.of([]);
        masks
    }

    /// The steps that an operation on one set takes: one for each 64 letters.
    pub fn steps(&self) -> usize {
        self.letters.div_ceil(64).max(1)
    }

    /// The bytes that one set takes.
    pub fn set_memory(&self) -> usize {
        SET_BYTES + self.letters / 8
    }

    /// The bytes in use.
    pub fn memory(&self) -> usize {
        self.sets.len() * self.set_memory()
    }

    /// A set with no letters yet, and room for all.
    pub fn blank(&self) -> FixedBitSet {
        FixedBitSet::with_capacity(self.letters)
    }

    /// The set that has each letter for which `members` is true.
    pub fn of(&mut self, members: impl IntoIterator<Item = bool>) -> MaskId {
        let mut set = self.blank();
        members.into_iter().enumerate().for_each(|(letter, is_member)| set.set(letter, is_member));
        self.add(&set)
    }

    /// The name of `set`, which must have come from [`Self::blank`].
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn add(&mut self, set: &FixedBitSet) -> MaskId {
        let Self { sets, index, .. } = self;
        let number = index.number(FxBuildHasher.hash_one(set.as_slice()), |n| sets[n] == *set);
        sets.extend((number == sets.len()).then(|| set.clone()));
        MaskId::new(number)
    }

    /// The letters of a set.
    #[inline]
    pub fn get(&self, mask: MaskId) -> &FixedBitSet {
        &self.sets[mask.index()]
    }
}
