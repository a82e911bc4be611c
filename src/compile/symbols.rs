//! Text in, columns out: the engine's decoder as plain numbers, which can be saved or printed.
//!
//! Nothing here asks the library what a word character is, so a product keeps its meaning when
//! Unicode changes.

use crate::alphabet::{ClassId, Decoder, Place, utf8};
use crate::syntax::{MAX_CHAR, Sets, Unit};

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
        0x100 + if self == Self::PlacedBytes { 0x80 * PLACES.len() } else { 0 }
    }
}

const PLACES: [Place; 4] =
    [Place::FirstOfOther, Place::FirstOfWord, Place::LastOfOther, Place::LastOfWord];

/// The code points from `first` up to where the next run starts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    pub(super) first: u32,
    /// Their column; or for placed bytes, 1 if they are word characters and 0 if not.
    pub(super) value: u32,
}

/// Finds the column of each symbol of a text.
#[derive(Clone, Debug)]
pub(super) struct Symbols {
    pub(super) kind: Kind,
    /// The number of classes, which is also the column of the edge.
    pub(super) classes: usize,
    /// The column of each byte that stands alone. For placed bytes, those of the non-ASCII ones at
    /// each of the [`PLACES`] follow.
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
            for place in PLACES {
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

    /// The column and the width of the symbol that starts at `at`: at the end, the edge and 0.
    #[inline(always)]
    pub(super) fn after(&self, text: &[u8], at: usize) -> (usize, usize) {
        match text.get(at) {
            None => (self.classes, 0),
            Some(&byte) if byte.is_ascii() || self.kind == Kind::Bytes => self.alone(byte),
            Some(&byte) if self.kind == Kind::Chars => {
                self.character(utf8::first(&text[at..]), byte)
            }
            Some(_) => self.placed(text, at),
        }
    }

    /// The column and the width of the symbol that ends at `at`: at the start, the edge and 0.
    #[inline(always)]
    pub(super) fn before(&self, text: &[u8], at: usize) -> (usize, usize) {
        match text.get(at.wrapping_sub(1)) {
            None => (self.classes, 0),
            Some(&byte) if byte.is_ascii() || self.kind == Kind::Bytes => self.alone(byte),
            Some(&byte) if self.kind == Kind::Chars => {
                self.character(utf8::last(&text[..at]), byte)
            }
            Some(_) => self.placed(text, at - 1),
        }
    }

    /// The end of the symbol that `at` is strictly inside, if there is one.
    pub(super) fn end_of_split(&self, text: &[u8], at: usize) -> Option<usize> {
        text.get(at).filter(|&&byte| self.kind == Kind::Chars && utf8::is_continuation(byte))?;
        let end = |start: usize| Some(start + utf8::first(&text[start..])?.1);
        (at.saturating_sub(3)..at).filter_map(end).find(|&end| end > at)
    }

    #[inline(always)]
    fn alone(&self, byte: u8) -> (usize, usize) {
        (self.bytes[usize::from(byte)] as usize, 1)
    }

    fn character(&self, decoded: Option<(u32, usize)>, byte: u8) -> (usize, usize) {
        decoded.map_or(self.alone(byte), |(code, width)| (self.value_of(code), width))
    }

    fn placed(&self, text: &[u8], at: usize) -> (usize, usize) {
        let copy = match (utf8::first(&text[at..]), utf8::last(&text[..=at])) {
            (Some((code, _)), _) => 1 + self.value_of(code),
            (_, Some((code, _))) => 3 + self.value_of(code),
            (None, None) => 0,
        };
        (self.bytes[0x80 * copy + usize::from(text[at])] as usize, 1)
    }

    fn value_of(&self, code: u32) -> usize {
        self.runs[self.runs.partition_point(|run| run.first <= code) - 1].value as usize
    }
}
