//! Vector code that skips text where no match can be.
//!
//! A [`Filter`] marks *hits*: positions that a match may start at or, with a [`Reach`], pass
//! through. Each kind comes with an [`Estimate`] of its cost, for the plan to choose by.

mod encoding;
mod frequencies;
mod grams;
mod hits;
mod runs;
mod sample;
mod shape;
mod sieve;
mod strings;
mod taps;
#[cfg(test)]
mod tests;
mod vector;

pub use encoding::{first_bytes, last_bytes, max_bytes};
pub use frequencies::Frequencies;
pub use grams::Grams;
pub use hits::Hits;
pub use runs::Runs;
pub use sample::Sample;
pub use shape::{Cover, Purpose, Reach};
pub use sieve::{Sieve, match_rate};
pub use strings::Strings;
pub use taps::Taps;
pub use vector::{BLOCK, Isa};

use std::fmt;

use crate::alphabet::ByteSet;
use hits::GROUP;
use vector::{Kernel, Vector};

/// What a filter is expected to do with each byte of a text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    /// The cycles that it takes with vector instructions.
    pub cycles: f32,
    /// The chance of a hit.
    pub rate: f32,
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
    /// The longest rest of a text that [`Self::first_hit`] takes.
    pub const SHORT: usize = GROUP * BLOCK;

    /// The first hit from `at` on in a short text, with less ado than [`Hits`] needs.
    #[inline(always)]
    pub fn first_hit(&self, text: &[u8], at: usize) -> Option<usize> {
        debug_assert!(text.len().saturating_sub(at) <= Self::SHORT);
        let hit = self.run(text, at.min(text.len()), First);
        (hit < text.len()).then_some(hit)
    }

    #[inline(always)]
    fn run<Out, T>(&self, text: &[u8], at: usize, out: Out) -> T
    where
        Taps: Kernel<Out, Output = T>,
        Grams: Kernel<Out, Output = T>,
        Sieve: Kernel<Out, Output = T>,
        Runs: Kernel<Out, Output = T>,
    {
        match &self.kind {
            Kind::Taps(taps) => self.isa.run(taps, text, at, out),
            Kind::Grams(grams) => self.isa.run(&**grams, text, at, out),
            Kind::Sieve(sieve) => self.isa.run(sieve, text, at, out),
            Kind::Runs(runs) => self.isa.run(&**runs, text, at, out),
        }
    }
}

/// Asks a kernel for its first hit, or else for some position at or past the end of the text.
struct First;

/// The first hit from `at` on, given the hits of each block in turn.
#[inline(always)]
fn first_by_blocks(text: &[u8], mut at: usize, mut hits: impl FnMut(usize) -> u64) -> usize {
    loop {
        let word = hits(at);
        at += word.trailing_zeros() as usize;
        if word != 0 || at >= text.len() {
            return at;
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
        isa => isa.run(set, text, at, First).min(text.len()),
    }
}

impl Kernel<First> for ByteSet {
    type Output = usize;

    #[inline(always)]
    fn run<V: Vector>(&self, v: V, text: &[u8], at: usize, _: First) -> usize {
        first_by_blocks(
            text,
            at,
            #[inline(always)]
            |at| v.top_bits(v.members(self, v.load_at(text, at))),
        )
    }
}
