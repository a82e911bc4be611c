//! Numbers the byte sets of one pattern's factors, so that a factor is small and quick to copy.

use rustc_hash::FxHashMap;

use crate::alphabet::ByteSet;
use crate::prefilter::{Frequencies, encoding};
use crate::syntax::{SetId, Sets};

/// A set with no more members than this is taken for one letter in its cases.
const MAX_CASES: u32 = 4;

/// Names a byte set in a [`ByteSets`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ByteSetId(u16);

impl ByteSetId {
    pub(super) const ANY: Self = Self(0);
}

/// How the members of a set are written.
#[derive(Debug)]
pub(super) struct Spelling {
    /// One row of byte sets for each width.
    pub(super) forms: Vec<Vec<ByteSetId>>,
    pub(super) leads: ByteSetId,
    pub(super) is_letter: bool,
}

#[derive(Debug)]
pub(super) struct ByteSets<'a> {
    frequencies: &'a Frequencies,
    sets: Vec<ByteSet>,
    /// By id, in context.
    chances: Vec<f32>,
    ids: FxHashMap<ByteSet, ByteSetId>,
}

impl<'a> ByteSets<'a> {
    pub(super) fn new(frequencies: &'a Frequencies) -> Self {
        let ids = [(ByteSet::ALL, ByteSetId::ANY)].into_iter().collect();
        Self { frequencies, sets: vec![ByteSet::ALL], chances: vec![1.0], ids }
    }

    /// The id of `set`, or once they run out, of every byte.
    pub(super) fn id(&mut self, set: ByteSet) -> ByteSetId {
        *self.ids.entry(set).or_insert_with(|| {
            let Ok(number) = u16::try_from(self.sets.len()) else { return ByteSetId::ANY };
            self.sets.push(set);
            self.chances.push(Frequencies::in_context(self.frequencies.of(set)));
            ByteSetId(number)
        })
    }

    pub(super) fn spelling(&mut self, sets: &Sets, set: SetId) -> Spelling {
        let members: u32 = sets.ranges(set).iter().map(|r| r.last - r.first + 1).sum();
        let forms = encoding::forms(sets, set);
        Spelling {
            leads: self.id(forms.iter().fold(ByteSet::EMPTY, |all, form| all | form[0])),
            forms: forms.iter().map(|form| form.iter().map(|&s| self.id(s)).collect()).collect(),
            is_letter: members <= MAX_CASES,
        }
    }

    pub(super) fn set(&self, id: ByteSetId) -> ByteSet {
        self.sets[id.index()]
    }

    /// Whether it has no more members than the digits.
    pub(super) fn is_small(&self, id: ByteSetId) -> bool {
        self.set(id).len() <= 10
    }

    pub(super) fn chance(&self, id: ByteSetId) -> f32 {
        self.chances[id.index()]
    }

    pub(super) fn into_sets(self) -> Vec<ByteSet> {
        self.sets
    }
}

impl ByteSetId {
    pub(super) fn index(self) -> usize {
        self.0.into()
    }
}
