//! Vector code that skips text where no match can be.
//!
//! A [`Prefilter`] marks *candidates*: positions that a match may start at or, with [`Offsets`],
//! pass through. Each kind comes with an [`Estimate`] of its cost, for the plan to choose by.

mod bitstream;
mod candidates;
mod context;
mod encoding;
mod factor;
mod fixed;
mod flanks;
mod frequencies;
mod probes;
mod qgrams;
mod runs;
mod sample;
#[cfg(test)]
mod tests;
mod vector;

pub use bitstream::{BitStreams, match_rate};
pub use candidates::{Candidates, Window};
pub use context::{Lead, with_context};
pub use encoding::{first_bytes, last_bytes};
pub use factor::{Factors, Offsets, Purpose};
pub use fixed::FixedForms;
pub use frequencies::Frequencies;
pub use probes::Probes;
pub use qgrams::QGrams;
pub use runs::Runs;
pub use sample::Sample;
pub use vector::{BLOCK, Isa};

use std::fmt;

use crate::alphabet::ByteSet;
use candidates::GROUP;
use vector::{Kernel, Vector};

/// What a prefilter is expected to do with each byte of a text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    /// The cycles that it takes with vector instructions.
    pub cycles: f32,
    /// The chance of a candidate.
    pub rate: f32,
}

/// The kinds of prefilter.
#[derive(Debug)]
#[allow(missing_docs)]
pub enum Kind {
    Probes(Probes),
    QGrams(Box<QGrams>),
    BitStreams(BitStreams),
    Runs(Box<Runs>),
}

/// A kernel, and the instructions to run it with.
#[derive(Debug)]
#[allow(missing_docs)]
pub struct Prefilter {
    pub kind: Kind,
    pub isa: Isa,
}

impl Prefilter {
    /// The most bytes of a short text, which is searched with less ado.
    pub const SHORT: usize = GROUP * BLOCK;

    /// The first candidate from `at` on. [`Candidates`] is the faster way to find many.
    #[inline(always)]
    pub fn first(&self, text: &[u8], at: usize) -> Option<usize> {
        Some(self.first_or_past_end(text, at)).filter(|&candidate| candidate < text.len())
    }

    /// It does nothing but choose a kernel, and so is a jump to that.
    #[inline(never)]
    fn first_or_past_end(&self, text: &[u8], at: usize) -> usize {
        let at = at.min(text.len());
        match &self.kind {
            Kind::Probes(_) | Kind::BitStreams(_) if text.len() - at > Self::SHORT => {
                self.first_in_long(text, at)
            }
            Kind::Probes(Probes { only: Some(set), .. }) => self.isa.run(set, text, at, First),
            _ => self.run(text, at, First),
        }
    }

    #[inline(never)]
    fn first_in_long(&self, text: &[u8], at: usize) -> usize {
        // Setting up for many blocks costs more than a look at the first.
        if let Kind::Probes(probes) = &self.kind
            && let near @ 1.. = self.isa.run(probes, text, at, OneBlock)
        {
            return at + near.trailing_zeros() as usize;
        }
        Candidates::new().next(self, text, at).unwrap_or(text.len())
    }

    #[inline(always)]
    fn run<Out, T>(&self, text: &[u8], at: usize, out: Out) -> T
    where
        Probes: Kernel<Out, Output = T>,
        QGrams: Kernel<Out, Output = T>,
        BitStreams: Kernel<Out, Output = T>,
        Runs: Kernel<Out, Output = T>,
    {
        match &self.kind {
            Kind::Probes(probes) => self.isa.run(probes, text, at, out),
            Kind::QGrams(qgrams) => self.isa.run(&**qgrams, text, at, out),
            Kind::BitStreams(program) => self.isa.run(program, text, at, out),
            Kind::Runs(runs) => self.isa.run(&**runs, text, at, out),
        }
    }
}

/// Asks a kernel for its first candidate, or else for some position at or past the end of the text.
struct First;

/// Asks a kernel for the candidates of one block, a bit each.
struct OneBlock;

/// The first candidate from `at` on, given the candidates of each block in turn.
#[inline(always)]
fn first_by_blocks(text: &[u8], mut at: usize, mut candidates: impl FnMut(usize) -> u64) -> usize {
    loop {
        let word = candidates(at);
        at += word.trailing_zeros() as usize;
        if word != 0 || at >= text.len() {
            return at;
        }
    }
}

impl fmt::Display for Prefilter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.kind {
            Kind::Probes(probes) => probes.fmt(f),
            Kind::QGrams(qgrams) => qgrams.fmt(f),
            Kind::BitStreams(program) => program.fmt(f),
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
