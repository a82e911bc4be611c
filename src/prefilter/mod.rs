//! Vector code that skips text where no match can be.
//!
//! A [`Prefilter`] marks *candidates*: positions that a match may start at or, with [`Offsets`],
//! pass through. Each kind comes with an [`Estimate`] of its cost, for the plan to choose by.

mod anchors;
mod bitstream;
pub mod bloom;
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

pub use anchors::Anchors;
pub use bitstream::{BitStreams, match_rate};
pub use candidates::{Candidates, Window, Word};
pub use context::{Lead, with_context};
pub use encoding::{first_bytes, last_bytes, lone_bytes};
pub use factor::{Factors, Offsets, Purpose};
pub use fixed::FixedForms;
pub use frequencies::Frequencies;
pub use probes::{Liberties, Probes};
pub use qgrams::QGrams;
pub use runs::Runs;
pub use sample::Sample;
#[cfg(feature = "cli")]
pub use vector::BLOCK;
pub use vector::{Isa, Kernel, Vector};

use std::fmt;

use crate::alphabet::ByteSet;
use candidates::GROUP;
use vector::Compiled;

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

/// A kind of prefilter, with its kernels for one instruction set.
#[derive(Debug)]
pub struct Prefilter {
    #[allow(missing_docs)]
    pub kind: Kind,
    isa: Isa,
    /// It is chosen once, as on a line of text choosing would be much of the work.
    first: FirstKernel,
}

/// Does the work of [`Prefilter::first`].
type FirstKernel = fn(&Prefilter, &[u8], usize, ()) -> Word;

impl Prefilter {
    /// For probes and for bit streams, `isa` must be one that [can probe](Isa::can_probe).
    #[inline(never)]
    pub fn new(kind: Kind, isa: Isa) -> Self {
        let first: FirstKernel = match &kind {
            Kind::Probes(probes) => probes.first_kernel(isa),
            Kind::BitStreams(_) => isa.compile_probing::<Self, BitStreams, ()>(),
            Kind::QGrams(_) | Kind::Runs(_) => |this, text, at, ()| this.first_marked(text, at),
        };
        Self { kind, isa, first }
    }

    /// The first block from `at` on that has any candidates. [`Candidates`] is the faster way to
    /// find many.
    #[inline(always)]
    pub fn first(&self, text: &[u8], at: usize) -> Word {
        (self.first)(self, text, at, ())
    }

    /// The same, by the kernel that marks many blocks.
    #[inline(never)]
    fn first_marked(&self, text: &[u8], at: usize) -> Word {
        Candidates::for_one().next_word(self, text, at)
    }

    /// Marks at least one position from `at` on, which must be inside the text.
    #[inline(always)]
    fn mark(&self, text: &[u8], at: usize, candidates: &mut Candidates) {
        let isa = self.isa;
        match &self.kind {
            Kind::Probes(probes) => match probes.kernel_for_few(isa) {
                Some(few) if probes.whole_blocks(text, at) >= GROUP => {
                    few(self, text, at, candidates)
                }
                _ => isa.compile_probing::<_, Mark, _>()(probes, text, at, candidates),
            },
            Kind::BitStreams(steps) => {
                isa.compile_probing::<_, Mark, _>()(steps, text, at, candidates)
            }
            Kind::QGrams(qgrams) => {
                isa.compile::<_, Mark, _>()(qgrams.as_ref(), text, at, candidates)
            }
            Kind::Runs(runs) => isa.compile::<_, Mark, _>()(runs.as_ref(), text, at, candidates),
        }
    }
}

/// The job of the kernels behind [`Prefilter::mark`].
struct Mark;

impl fmt::Display for Prefilter {
    #[cfg_attr(not(feature = "precompiled"), inline)]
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
    let kernel: Option<Compiled<ByteSet, ()>> = Isa::detect().vectorise();
    match kernel {
        Some(kernel) => kernel(set, text, at, ()),
        None => at + text[at..].iter().take_while(|&&byte| !set.contains(byte)).count(),
    }
}

impl Kernel<()> for ByteSet {
    type Output = usize;

    #[inline(always)]
    fn run<V: Vector>(&self, v: V, text: &[u8], at: usize, (): ()) -> usize {
        let mut rest = &text[at..];
        let members = loop {
            let Some((block, more)) = rest.split_first_chunk() else {
                break v.top_bits(v.members(self, v.load_short(rest)));
            };
            match v.top_bits(v.members(self, v.load(block))) {
                0 => rest = more,
                members => break members,
            }
        };
        text.len() - rest.len().saturating_sub(members.trailing_zeros() as usize)
    }
}
