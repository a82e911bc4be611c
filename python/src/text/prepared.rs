//! A subject in, the bytes that the engine reads out, with the way back to the caller's offsets.

use std::ops::Range;
use std::sync::Arc;

use nerode::internals::{Slot, Span};
use pyo3::prelude::*;

use super::encoded::{Encoded, Index, Inline, Place};
use super::subject::Subject;
use super::utf8::BLOCK;
use super::{LONG, detach_if, recent};
use crate::errors;

/// A string of up to this many characters is encoded in about the time that keeping it would take.
const SHORT: usize = 128;

/// What has to be kept beside a subject to search it. It is filled where it stands, as a short
/// call has no time for an allocation or a move.
#[allow(clippy::large_enum_variant)]
pub enum Prepared {
    InPlace,
    Inline(Inline),
    Shared(Arc<Encoded>),
}

impl Prepared {
    /// Makes this, which is [`Self::InPlace`], fit for `subject`.
    #[inline(always)]
    pub fn prepare(&mut self, subject: &Subject<'_, '_>) -> PyResult<()> {
        if subject.is_plain() {
            return Ok(());
        } else if subject.len() >= BLOCK {
            *self = Self::Shared(Self::share(subject)?);
        } else {
            self.encode_inline(subject);
        }
        Ok(())
    }

    #[inline(never)]
    fn encode_inline(&mut self, subject: &Subject<'_, '_>) {
        *self = Self::Inline(Inline::EMPTY);
        if let Self::Inline(inline) = self {
            inline.fill(subject.units);
        }
    }

    #[inline(never)]
    fn share(subject @ &Subject { object, units, .. }: &Subject<'_, '_>) -> PyResult<Arc<Encoded>> {
        if subject.len() <= SHORT {
            return Encoded::new(units).map(Arc::new).map_err(errors::memory);
        } else if let Some(encoded) = recent::find(object) {
            return Ok(encoded);
        }
        recent::sweep(object.py());
        let encoded = detach_if(object.py(), subject.len() >= LONG, || Encoded::new(units));
        let encoded = Arc::new(encoded.map_err(errors::memory)?);
        recent::add(object, encoded.clone());
        Ok(encoded)
    }

    /// The text for a search of `range`, which is in order, in the subject that this was made for.
    #[inline(always)]
    pub fn text<'a>(&'a self, subject: &'a Subject<'_, '_>, range: &Range<usize>) -> Text<'a> {
        let encoded = match self {
            Self::InPlace => {
                let shift = subject.units.value_width_bytes().ilog2();
                let start = Place { chars: range.start, bytes: range.start << shift };
                let bytes = &subject.units.as_bytes()[..range.end << shift];
                return Text { bytes, start, shift, encoded: None };
            }
            Self::Inline(inline) => inline.index(),
            Self::Shared(encoded) => encoded.index(),
        };
        let mut bytes = encoded.bytes();
        if range.end < subject.len() {
            bytes = &bytes[..encoded.bytes_before(subject.units, range.end)];
        }
        let start =
            Place { chars: range.start, bytes: encoded.bytes_before(subject.units, range.start) };
        Text { bytes, start, shift: 0, encoded: Some(encoded) }
    }
}

/// What the engine searches. It needs no GIL.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    /// They end at `endpos`. Assertions see those before `pos` too.
    pub bytes: &'a [u8],
    /// `pos`
    pub start: Place,
    /// A unit is `1 << shift` bytes. Only a literal is sought in units of more than one.
    pub shift: u32,
    encoded: Option<Index<'a>>,
}

impl Text<'_> {
    /// Fills the two slots of a match in a text that has not been encoded.
    #[inline(always)]
    pub fn set(&self, slots: &mut [Slot], Span { start, end }: Span) {
        (slots[0], slots[1]) = (Slot::new(start >> self.shift), Slot::new(end >> self.shift));
    }

    /// Turns the slots of one match from bytes into characters. `known` is a place that is best
    /// just before the match, and is moved to its end.
    #[inline(always)]
    pub fn count_chars(&self, slots: &mut [Slot], known: &mut Place) {
        let Some(encoded) = self.encoded else { return };
        let locate = |slot: Slot, known| {
            let bytes = slot.get().expect("group 0 takes part");
            Place { bytes, chars: encoded.chars_before(bytes, known) }
        };
        let start = locate(slots[0], *known);
        let end = locate(slots[1], start);
        let is_ascii = end.bytes - start.bytes == end.chars - start.chars;
        (slots[0], slots[1], *known) = (Slot::new(start.chars), Slot::new(end.chars), end);
        for slot in &mut slots[2..] {
            *slot = match slot.get() {
                None => continue,
                Some(at) if is_ascii && (start.bytes..=end.bytes).contains(&at) => {
                    Slot::new(start.chars + (at - start.bytes))
                }
                Some(at) => Slot::new(encoded.chars_before(at, start)),
            };
        }
    }
}
