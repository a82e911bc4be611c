//! A little of a text, on which to try prefilters out.

use std::borrow::Cow;

use arrayvec::ArrayVec;

use super::vector::BLOCK;
use super::{Candidates, Frequencies, Prefilter, Word};

/// A sample is this many pieces, spread evenly, as a file's head is often unlike its body.
const PIECES: usize = 32;
const PIECE: usize = 256;

/// A rate worked out from the frequencies counts for as much as one seen in this many bytes.
const FORECAST_WEIGHT: f32 = 1024.0;

/// Common bytes can be rare together, as two blanks are. So whatever the forecast, no more candidates
/// are expected than this many times those seen and a couple more.
const MAX_SHORTFALL: f32 = 4.0;

/// A candidate within four bytes of another is most often inside the same match, and is never
/// followed up.
const NEAR_WEIGHT: f32 = 0.25;

/// So many candidates, in a quarter of the sample or more, give the rate well enough.
const ENOUGH: u32 = 256;

/// The candidates that tell what most of them are like.
const TESTED: usize = 16;

/// Some text, and the frequencies of its bytes.
#[derive(Debug)]
pub struct Sample<'t> {
    bytes: Cow<'t, [u8]>,
    /// To expect in texts like it.
    pub frequencies: Frequencies,
}

impl<'t> Sample<'t> {
    /// A sample of `text`.
    pub fn new(text: &'t [u8]) -> Self {
        let mut bytes = Cow::Borrowed(text);
        if text.len() > PIECES * PIECE {
            let mut pieces = Vec::with_capacity(PIECES * PIECE);
            // In this order, any quarter of them is spread evenly too.
            for index in (0..4).flat_map(|first| (first..PIECES).step_by(4)) {
                pieces.extend_from_slice(&text[index * (text.len() / PIECES)..][..PIECE]);
            }
            bytes = pieces.into();
        }
        Self { frequencies: Frequencies::of_text(&bytes), bytes }
    }

    /// Its text, and the first few candidates of `prefilter` in that.
    #[inline(never)]
    pub fn first_candidates(&self, prefilter: &Prefilter) -> (&[u8], ArrayVec<usize, TESTED>) {
        let (mut found, mut next) = (ArrayVec::new(), 0);
        while !found.is_full()
            && next < self.bytes.len()
            && let Some(at) = prefilter.first(&self.bytes, next).first()
        {
            found.push(at);
            next = at + 1;
        }
        (&self.bytes, found)
    }

    /// The candidates for each byte to expect of `prefilter`. `forecast` takes bytes to be independent,
    /// which they are not, but tells rates apart that are too low for a sample to show.
    pub fn rate(&self, prefilter: &Prefilter, forecast: f32) -> f32 {
        let (mut candidates, mut next, mut all, mut near) = (Candidates::new(), 0, 0, 0);
        let mut length = self.bytes.len();
        while let Word { start, bits: bits @ 1.. } =
            candidates.next_word(prefilter, &self.bytes, next)
        {
            let within_two = bits << 1 | bits << 2;
            all += bits.count_ones();
            near += (bits & (within_two | within_two << 2)).count_ones();
            next = start + BLOCK;
            if all >= ENOUGH && next >= length / 4 {
                length = length.min(next);
                break;
            }
        }
        let seen = (all - near) as f32 + NEAR_WEIGHT * near as f32;
        let length = length as f32;
        let weight = FORECAST_WEIGHT.max(length.min(1.0 / forecast));
        let blend = (seen + weight * forecast.min(1.0)) / (length + weight);
        blend.min(MAX_SHORTFALL * (seen + 2.0) / length)
    }
}
