//! How far before one of its shapes a match can start.
//!
//! This is what makes a shape in the middle or at the end of a pattern safe. The earliest start
//! that it gives never moves left as the hit moves right, so trying the starts of each hit in turn
//! meets the leftmost match first: `.yy|y` on `wxyy` is tried at `x` before it is at `y`.

use std::fmt;

use crate::alphabet::ByteSet;
use crate::filter::Frequencies;

/// More stages are merged: they would seldom stop a walk sooner.
const MAX_STAGES: usize = 4;

/// At most `max` bytes of a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Stage {
    bytes: ByteSet,
    max: usize,
}

/// Bounds on the text between the start of a match and a shape in it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reach {
    /// What that text is made of, from the shape backwards.
    stages: Vec<Stage>,
    min: usize,
    max: usize,
}

impl Reach {
    /// From `min` to `max` bytes of `bytes`. `usize::MAX` is no bound.
    pub(super) fn new(bytes: ByteSet, min: usize, max: usize) -> Self {
        Self { stages: (max > 0).then_some(Stage { bytes, max }).into_iter().collect(), min, max }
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
                        || last.max.max(stage.max) < usize::MAX =>
                {
                    last.bytes |= stage.bytes;
                    last.max = last.max.saturating_add(stage.max);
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
        for (own, stage) in self.stages.iter_mut().zip(&other.stages) {
            *own = Stage { bytes: own.bytes | stage.bytes, max: own.max.max(stage.max) };
        }
        self.stages.extend(other.stages.iter().skip(self.stages.len()));
        (self.min, self.max) = (self.min.min(other.min), self.max.max(other.max));
    }

    /// This text, from `min` to `max` times.
    pub(super) fn repeat(&self, min: usize, max: usize) -> Self {
        let bytes = self.stages.iter().fold(ByteSet::EMPTY, |all, stage| all | stage.bytes);
        Self::new(bytes, self.min.saturating_mul(min), self.max.saturating_mul(max))
    }

    /// The least distance from a start to its shape.
    #[inline(always)]
    pub fn min(&self) -> usize {
        self.min
    }

    /// The earliest start, from `floor` on, of a match with a shape at `hit` or later. `hit` must
    /// be at least [`Self::min`] past `floor`.
    #[inline(always)]
    pub fn earliest(&self, text: &[u8], floor: usize, hit: usize) -> usize {
        if self.min == self.max {
            return hit - self.min;
        }
        self.stages.iter().fold(hit, |at, stage| {
            let before = &text[floor.max(at.saturating_sub(stage.max))..at];
            at - before.iter().rev().take_while(|&&byte| stage.bytes.contains(byte)).count()
        })
    }

    /// The number of starts that a hit is expected to leave open, beyond one.
    pub fn spread(&self, frequencies: &Frequencies) -> f32 {
        let run =
            |stage: &Stage| (1.0 / (1.0001 - frequencies.of(stage.bytes))).min(stage.max as f32);
        self.stages.iter().map(run).sum::<f32>().min((self.max - self.min) as f32)
    }
}

impl fmt::Display for Reach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.min, self.max) {
            (0, 0) => write!(f, "at each hit"),
            (min, usize::MAX) => write!(f, "{min} or more bytes before each hit"),
            (min, max) if min == max => write!(f, "{min} bytes before each hit"),
            (min, max) => write!(f, "{min} to {max} bytes before each hit"),
        }
    }
}
