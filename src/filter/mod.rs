//! Vector code that skips text where no match can be.
//!
//! A [`Filter`] marks *hits*: positions that a match may start at or, with a [`Reach`], pass
//! through. Each kind comes with an [`Estimate`] of its cost, for the plan to choose by.

mod encoding;
mod frequencies;
mod grams;
mod hits;
mod runs;
mod shape;
mod sieve;
mod strings;
mod taps;
mod vector;
mod view;

pub use encoding::{first_bytes, widths};
pub use frequencies::Frequencies;
pub use grams::Grams;
pub use hits::Hits;
pub use runs::Runs;
pub use shape::{Cover, Purpose, Reach};
pub use sieve::{Sieve, match_rate};
pub use strings::Strings;
pub use taps::Taps;
pub use vector::{BLOCK, Isa};

use std::fmt;

use crate::alphabet::ByteSet;
use hits::Marked;
use vector::{Kernel, Vector};

/// What a filter is expected to do with each byte of a text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    /// The cycles that it takes with vector instructions.
    pub cycles: f32,
    /// The chance of a hit.
    pub rate: f32,
}

/// What turns an [`Estimate`] into one figure.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Prices {
    /// How many times its estimate a kernel takes on this processor.
    pub vector: f32,
    /// The cycles that following up a hit takes.
    pub hit: f32,
}

impl Prices {
    /// The cycles for each byte of text.
    pub fn total(self, estimate: Estimate) -> f32 {
        self.vector * estimate.cycles + self.hit * estimate.rate.min(1.0)
    }
}

/// The kinds of filter.
#[derive(Debug)]
#[allow(missing_docs)]
pub enum Kind {
    Taps(Taps),
    Grams(Box<Grams>),
    Sieve(Sieve),
    Runs(Box<Runs>),
}

/// A kernel, and the instructions to run it with.
#[derive(Debug)]
#[allow(missing_docs)]
pub struct Filter {
    pub kind: Kind,
    pub isa: Isa,
}

impl Filter {
    /// Marks at least one position from `at`, which is inside `text`, in `words`.
    #[inline(always)]
    fn mark(&self, text: &[u8], at: usize, words: &mut [u64]) -> Marked {
        match &self.kind {
            Kind::Taps(taps) => self.isa.run(taps, text, at, words),
            Kind::Grams(grams) => self.isa.run(&**grams, text, at, words),
            Kind::Sieve(sieve) => self.isa.run(sieve, text, at, words),
            Kind::Runs(runs) => self.isa.run(&**runs, text, at, words),
        }
    }
}

impl fmt::Display for Filter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.kind {
            Kind::Taps(taps) => taps.fmt(f),
            Kind::Grams(grams) => grams.fmt(f),
            Kind::Sieve(sieve) => sieve.fmt(f),
            Kind::Runs(_) => f.write_str("the edges of the runs of one set"),
        }
    }
}

/// The first position from `at` on whose byte is in `set`, or the end of the text.
#[inline]
pub fn find_any(set: &ByteSet, text: &[u8], at: usize) -> usize {
    match Isa::detect() {
        isa if isa.is_scalar() => at + text[at..].iter().take_while(|&&b| !set.contains(b)).count(),
        isa => isa.run(set, text, at, &mut []),
    }
}

impl Kernel for ByteSet {
    type Output = usize;

    #[inline(always)]
    fn run<V: Vector>(&self, v: V, text: &[u8], mut at: usize, _: &mut [u64]) -> usize {
        loop {
            let members = v.top_bits(v.members(self, v.load_padded(&text[at..])));
            at += members.trailing_zeros() as usize;
            if members != 0 || at >= text.len() {
                return at.min(text.len());
            }
        }
    }
}
