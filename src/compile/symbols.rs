//! The engine's decoder as plain numbers, which can be saved or printed.
//!
//! Nothing here asks the library what a word character is, so a product keeps its meaning when
//! Unicode changes.

use crate::alphabet::{ClassId, Decoder, Places};
use crate::syntax::{MAX_CHAR, Range, Sets, Unit};

/// The first code point that is not ASCII.
pub(super) const FIRST_WIDE: u32 = 0x80;

/// What a table reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Each byte by itself.
    Bytes,
    /// Each valid character, and each other byte.
    Chars,
    /// Each byte, where the first and the last of a character also show whether that is a word
    /// character. This is for a Unicode `\b` in a pattern that can match part of a character.
    PlacedBytes,
}

impl Kind {
    /// The length of [`Symbols::bytes`].
    pub(super) fn byte_entries(self) -> usize {
        0x100 + if self == Self::PlacedBytes { 0x80 * Places::ORDER.len() } else { 0 }
    }
}

/// The code points from `first` up to where the next run starts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    pub(super) first: u32,
    /// Their column; or for placed bytes, 1 if they are word characters and 0 if not.
    pub(super) value: u32,
}

/// The column of each symbol of a text.
#[derive(Clone, Debug)]
pub(super) struct Symbols {
    pub(super) kind: Kind,
    /// The number of classes, which is also the column of the edge.
    pub(super) classes: usize,
    /// The column of each byte that stands alone. For placed bytes, those of the non-ASCII ones at
    /// each of the places follow.
    pub(super) bytes: Vec<u32>,
    /// In order, the first from [`FIRST_WIDE`]. For plain bytes there are none.
    pub(super) runs: Vec<Run>,
}

impl Symbols {
    /// What `decoder` does, with each class in its `column`, of which there are `classes`.
    pub(super) fn new(decoder: &Decoder, classes: usize, column: impl Fn(ClassId) -> u32) -> Self {
        let alphabet = decoder.alphabet();
        let mut bytes: Vec<u32> = (0..=0xFF).map(|b| column(decoder.after(&[b], 0).0)).collect();
        let mut runs = Vec::new();
        let kind = if alphabet.unit() == Unit::Char {
            let wide = alphabet.ranges().filter(|(range, _)| range.last >= FIRST_WIDE);
            runs.extend(wide.map(|(range, class)| Run {
                first: range.first.max(FIRST_WIDE),
                value: column(class),
            }));
            Kind::Chars
        } else if alphabet.has_places() {
            for place in Places::ORDER {
                bytes.extend((0x80..=0xFF).map(|byte| column(alphabet.class_at(byte, place))));
            }
            runs.push(Run { first: FIRST_WIDE, value: 0 });
            for range in Sets::word().iter().filter(|range| range.first > FIRST_WIDE) {
                runs.push(Run { first: range.first, value: 1 });
                runs.extend(
                    (range.last < MAX_CHAR).then_some(Run { first: range.last + 1, value: 0 }),
                );
            }
            Kind::PlacedBytes
        } else {
            Kind::Bytes
        };
        runs.dedup_by_key(|run| run.value);
        Self { kind, classes, bytes, runs }
    }

    /// The columns that the symbols outside ASCII can have.
    pub(super) fn wide_columns(&self) -> impl Iterator<Item = u32> {
        let runs = if self.kind == Kind::Chars { &self.runs[..] } else { &[] };
        self.bytes[0x80..].iter().copied().chain(runs.iter().map(|run| run.value))
    }

    /// The inverse of [`Self::new`].
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub(super) fn decoder(&self) -> Decoder {
        let class = |&column: &u32| ClassId::new(column as usize);
        let places = (self.kind == Kind::PlacedBytes).then(|| {
            let lasts = self.runs.iter().skip(1).map(|next| next.first - 1).chain([u32::MAX]);
            let words = self.runs.iter().zip(lasts).filter(|(run, _)| run.value == 1);
            Places {
                classes: self.bytes[0x100..].iter().map(class).collect(),
                words: words.map(|(run, last)| Range::new(run.first, last)).collect(),
            }
        });
        let runs = self.runs.iter().filter(|_| self.kind == Kind::Chars);
        let runs: Vec<_> = runs.map(|run| (run.first, class(&run.value))).collect();
        let bytes = std::array::from_fn(|byte| class(&self.bytes[byte]));
        Decoder::of_parts(self.classes, bytes, &runs, places)
    }
}
