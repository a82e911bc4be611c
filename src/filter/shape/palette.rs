//! Numbers the byte sets of one pattern's shapes, so that a shape is small and quick to copy.

use rustc_hash::FxHashMap;

use crate::alphabet::ByteSet;
use crate::filter::{Frequencies, encoding};
use crate::syntax::{SetId, Sets};

/// A set with no more members than this is taken for one letter in its cases.
const MAX_CASES: u32 = 4;

/// Names a byte set in a [`Palette`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Colour(u16);

impl Colour {
    pub(super) const ANY: Self = Self(0);
}

/// How the members of a set are written.
#[derive(Debug)]
pub(super) struct Spelling {
    /// One row of byte sets for each width.
    pub(super) forms: Vec<Vec<Colour>>,
    pub(super) leads: Colour,
    pub(super) is_letter: bool,
}

#[derive(Debug)]
pub(super) struct Palette<'a> {
    frequencies: &'a Frequencies,
    sets: Vec<ByteSet>,
    /// By colour, in context.
    chances: Vec<f32>,
    colours: FxHashMap<ByteSet, Colour>,
}

impl<'a> Palette<'a> {
    pub(super) fn new(frequencies: &'a Frequencies) -> Self {
        let colours = [(ByteSet::ALL, Colour::ANY)].into_iter().collect();
        Self { frequencies, sets: vec![ByteSet::ALL], chances: vec![1.0], colours }
    }

    /// The colour of `set`, or once they run out, of every byte.
    pub(super) fn colour(&mut self, set: ByteSet) -> Colour {
        *self.colours.entry(set).or_insert_with(|| {
            let Ok(number) = u16::try_from(self.sets.len()) else { return Colour::ANY };
            self.sets.push(set);
            self.chances.push(Frequencies::in_context(self.frequencies.of(set)));
            Colour(number)
        })
    }

    pub(super) fn spelling(&mut self, sets: &Sets, set: SetId) -> Spelling {
        let members: u32 = sets.ranges(set).iter().map(|r| r.last - r.first + 1).sum();
        let forms = encoding::forms(sets, set);
        Spelling {
            leads: self.colour(forms.iter().fold(ByteSet::EMPTY, |all, form| all | form[0])),
            forms: forms
                .iter()
                .map(|form| form.iter().map(|&s| self.colour(s)).collect())
                .collect(),
            is_letter: members <= MAX_CASES,
        }
    }

    pub(super) fn set(&self, colour: Colour) -> ByteSet {
        self.sets[colour.index()]
    }

    /// Whether it has no more members than the digits.
    pub(super) fn is_small(&self, colour: Colour) -> bool {
        self.set(colour).len() <= 10
    }

    pub(super) fn chance(&self, colour: Colour) -> f32 {
        self.chances[colour.index()]
    }

    pub(super) fn into_sets(self) -> Vec<ByteSet> {
        self.sets
    }
}

impl Colour {
    pub(super) fn index(self) -> usize {
        self.0.into()
    }
}
