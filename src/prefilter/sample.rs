//! A little of a text, on which to try prefilters out.

use std::borrow::Cow;

use super::{Candidates, Frequencies, Prefilter};

/// A sample is this many pieces, spread evenly, as a file's head is often unlike its body.
const PIECES: usize = 32;
const PIECE: usize = 256;

/// A rate worked out from the frequencies counts for as much as one seen in this many bytes.
const FORECAST_WEIGHT: f32 = 1024.0;

/// A candidate this soon after another is most often inside the same match, and is never followed up.
const NEAR: usize = 4;
const NEAR_WEIGHT: f32 = 0.25;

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
        let piece = |stretch: &'t [u8]| &stretch[..stretch.len().min(PIECE)];
        let bytes: Cow<'_, [u8]> = match text.len().div_ceil(PIECES) {
            ..=PIECE => text.into(),
            stretch => text.chunks(stretch).map(piece).collect::<Vec<_>>().concat().into(),
        };
        Self { frequencies: Frequencies::of_text(&bytes), bytes }
    }

    /// The candidates for each byte to expect of `prefilter`. `forecast` takes bytes to be independent,
    /// which they are not, but tells rates apart that are too low for a sample to show.
    pub fn rate(&self, prefilter: &Prefilter, forecast: f32) -> f32 {
        let (mut candidates, mut next, mut seen) = (Candidates::new(), 0, 0.0);
        while let Some(candidate) = candidates.next(prefilter, &self.bytes, next) {
            seen += if candidate - next < NEAR { NEAR_WEIGHT } else { 1.0 };
            next = candidate + 1;
        }
        let length = self.bytes.len() as f32;
        let weight = FORECAST_WEIGHT.max(length.min(1.0 / forecast));
        (seen + weight * forecast.min(1.0)) / (length + weight)
    }
}
