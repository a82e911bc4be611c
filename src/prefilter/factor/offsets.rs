//! How far before one of its factors a match can start.
//!
//! This is what makes a factor in the middle or at the end of a pattern safe. The earliest start
//! that it gives never moves left as the candidate moves right, so trying the starts of each
//! candidate in turn meets the leftmost match first: `.yy|y` on `wxyy` is tried at `x` before `y`.

use std::fmt;

use arrayvec::ArrayVec;

use crate::alphabet::{ByteSet, utf8};
use crate::prefilter::Frequencies;

/// More stages are merged: they would seldom stop a walk sooner.
const MAX_STAGES: usize = 4;

/// Text made of some bytes, with at most `max` characters. Continuation bytes are not counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Stage {
    bytes: ByteSet,
    max: usize,
    /// It always has as many as that.
    is_fixed: bool,
}

impl Stage {
    /// The least position, from `floor` on, from which the text up to `at` fits.
    #[inline(always)]
    fn walk(&self, text: &[u8], floor: usize, at: usize) -> usize {
        // Characters need be counted only if some are wider than a byte, and there is a bound.
        if self.max == usize::MAX || (self.bytes & ByteSet::CONTINUATION).is_empty() {
            let before = &text[floor.max(at.saturating_sub(self.max))..at];
            return at - before.iter().rev().take_while(|&&byte| self.bytes.contains(byte)).count();
        }
        let mut left = self.max;
        let fits = |&&byte: &&u8| {
            let fits = left > 0 && self.bytes.contains(byte);
            left = left.wrapping_sub(usize::from(!utf8::is_continuation(byte)));
            fits
        };
        at - text[floor..at].iter().rev().take_while(fits).count()
    }

    /// This text and that of `other`, in any order.
    fn merged(self, other: Self) -> Self {
        Self {
            bytes: self.bytes | other.bytes,
            max: self.max.saturating_add(other.max),
            is_fixed: self.is_fixed && other.is_fixed,
        }
    }
}

/// Bounds on the text between the start of a match and a factor in it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Offsets {
    /// What that text is made of, from the factor backwards.
    stages: ArrayVec<Stage, MAX_STAGES>,
    /// In bytes. `usize::MAX` is no bound.
    min: usize,
    max: usize,
}

impl Offsets {
    /// One character, or one byte, made of `min` to `max` of `bytes`.
    pub(super) fn of_symbol(bytes: ByteSet, min: usize, max: usize) -> Self {
        Self { stages: ArrayVec::from_iter([Stage { bytes, max: 1, is_fixed: true }]), min, max }
    }

    /// This text, and then `next`.
    pub(super) fn then(&self, next: &Self) -> Self {
        let mut stages = next.stages.clone();
        for &stage in &self.stages {
            let is_full = stages.len() == MAX_STAGES;
            match stages.last_mut() {
                Some(last)
                    if is_full
                        || last.bytes == stage.bytes
                        || (last.is_fixed && stage.is_fixed) =>
                {
                    *last = last.merged(stage);
                }
                _ => stages.push(stage),
            }
        }
        Self {
            stages,
            min: self.min.saturating_add(next.min),
            max: self.max.saturating_add(next.max),
        }
    }

    /// Widens it to allow the text of `other` too.
    pub(super) fn include(&mut self, other: &Self) {
        let shared = self.stages.len().min(other.stages.len());
        for (own, stage) in self.stages.iter_mut().zip(&other.stages) {
            let is_fixed = own.is_fixed && stage.is_fixed && own.max == stage.max;
            *own = Stage { bytes: own.bytes | stage.bytes, max: own.max.max(stage.max), is_fixed };
        }
        self.stages.extend(other.stages[shared..].iter().copied());
        self.stages[shared..].iter_mut().for_each(|stage| stage.is_fixed = false);
        (self.min, self.max) = (self.min.min(other.min), self.max.max(other.max));
    }

    /// This text, from `min` to `max` times.
    pub(super) fn repeat(&self, min: usize, max: usize) -> Self {
        let repeated = |once: Stage| Stage {
            max: once.max.saturating_mul(max),
            is_fixed: once.is_fixed && min == max,
            ..once
        };
        let stages =
            ArrayVec::from_iter(self.stages.iter().copied().reduce(Stage::merged).map(repeated));
        Self { stages, min: self.min.saturating_mul(min), max: self.max.saturating_mul(max) }
    }

    /// The least distance from a start to its factor.
    #[inline(always)]
    pub fn min(&self) -> usize {
        self.min
    }

    /// Whether that is the only distance.
    #[inline(always)]
    pub fn is_exact(&self) -> bool {
        self.min == self.max
    }

    /// The earliest start, from `floor` on, of a match with a factor at `candidate` or later.
    /// `candidate` must be at least [`Self::min`] past `floor`.
    #[inline(always)]
    pub fn earliest(&self, text: &[u8], floor: usize, candidate: usize) -> usize {
        if self.is_exact() { candidate - self.min } else { self.walk(text, floor, candidate) }
    }

    #[inline(never)]
    fn walk(&self, text: &[u8], floor: usize, candidate: usize) -> usize {
        // So many characters of ASCII are as many bytes, which spares `.{12}` or `\d{4}` the walk.
        if self.characters() <= self.min && is_ascii_before(text, candidate, self.min) {
            return candidate - self.min;
        }
        let floor = floor.max(candidate.saturating_sub(self.max));
        let earliest = self.stages.iter().fold(candidate, |at, stage| stage.walk(text, floor, at));
        crate::tally::read(candidate - earliest);
        earliest
    }

    /// The most characters that the text can have.
    #[inline(always)]
    fn characters(&self) -> usize {
        self.stages.iter().fold(0, |sum, stage| stage.max.saturating_add(sum))
    }

    /// What a candidate is expected to cost beyond one try: the bytes walked back over, and the starts
    /// that are then open.
    pub(super) fn spread(&self, frequencies: &Frequencies) -> (f32, f32) {
        let run =
            |stage: &Stage| (1.0 / (1.0001 - frequencies.of(stage.bytes))).min(stage.max as f32);
        let open = self.stages.iter().filter(|stage| !stage.is_fixed).map(run).sum();
        (if self.is_exact() { 0.0 } else { self.stages.iter().map(run).sum() }, open)
    }
}

/// Whether the `count` bytes before `at` can be seen at a glance to be ASCII.
#[inline(always)]
fn is_ascii_before(text: &[u8], at: usize, count: usize) -> bool {
    const TOP_BITS: u128 = u128::from_le_bytes([0x80; 16]);
    let last = text[..at].last_chunk().map(|&bytes| u128::from_le_bytes(bytes));
    last.is_some_and(|last| (last & TOP_BITS).leading_zeros() as usize / 8 >= count)
}

impl fmt::Display for Offsets {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.min, self.max) {
            (0, 0) => write!(f, "at each candidate"),
            (min, usize::MAX) => write!(f, "{min} or more bytes before each candidate"),
            (min, max) if min == max => write!(f, "{min} bytes before each candidate"),
            (min, max) => write!(f, "{min} to {max} bytes before each candidate"),
        }
    }
}
