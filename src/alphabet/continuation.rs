//! A text that may go on: where its last settled symbol ends, and which classes can follow.
//!
//! Mostly any class can follow any other. The exceptions come from UTF-8. A text may stop inside a
//! character, which narrows what that can be; and where bytes have a [`Place`], the places must
//! agree with the character that the bytes spell.

use super::{Alphabet, ClassId, Decoder, Place, utf8};
use crate::syntax::{MAX_CHAR, Range, Sets, Unit};

impl Decoder {
    /// The length of the part of `text` whose classes no further byte can change.
    #[inline]
    pub fn settled(&self, text: &[u8]) -> usize {
        if text.last().is_none_or(|&byte| self.direct(byte).is_some()) {
            return text.len();
        }
        let is_unfinished = |&at: &usize| Prefix::of(&text[at..]).is_some_and(|p| p.missing > 0);
        (text.len().saturating_sub(3)..text.len()).find(is_unfinished).unwrap_or(text.len())
    }
}

/// The first bytes of a character that is not ASCII.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Prefix {
    /// The bytes still to come.
    missing: u32,
    /// What it may turn out to be.
    codes: Range,
}

impl Prefix {
    fn of(bytes: &[u8]) -> Option<Self> {
        let (&first, rest) = bytes.split_first()?;
        let (missing, bits, codes) = match first {
            0xC2..=0xDF => (1, first & 0x1F, Range { first: 0x80, last: 0x7FF }),
            0xED => (2, first & 0x0F, Range { first: 0x800, last: 0xD7FF }),
            0xE0..=0xEF => (2, first & 0x0F, Range { first: 0x800, last: 0xFFFF }),
            0xF0..=0xF4 => (3, first & 0x07, Range { first: 0x1_0000, last: MAX_CHAR }),
            _ => return None,
        };
        rest.iter().try_fold(Self::within(codes, bits.into(), missing)?, |p, &byte| p.then(byte))
    }

    fn then(self, byte: u8) -> Option<Self> {
        let missing = self.missing.checked_sub(1).filter(|_| utf8::is_continuation(byte))?;
        let known = self.codes.first >> (6 * self.missing);
        Self::within(self.codes, known << 6 | u32::from(byte & 0x3F), missing)
    }

    /// Those of `codes` that start with the bits `known`, if there are any.
    fn within(codes: Range, known: u32, missing: u32) -> Option<Self> {
        let first = codes.first.max(known << (6 * missing));
        let last = codes.last.min(((known + 1) << (6 * missing)) - 1);
        (first <= last).then_some(Self { missing, codes: Range { first, last } })
    }

    /// Whether it will be a word character, if that is certain.
    fn is_word(self) -> Option<bool> {
        let (word, Range { first, last }) = (Sets::word(), self.codes);
        match word.get(word.partition_point(|range| range.last < first)) {
            Some(range) if range.first <= first && last <= range.last => Some(true),
            Some(range) if range.first <= last => None,
            _ => Some(false),
        }
    }
}

/// What the places given to the last few bytes have promised about those to come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Promise {
    Nothing,
    /// The character will be finished, and will be a word character or not.
    Character {
        prefix: Prefix,
        word: bool,
    },
    /// The same, where any `missing` continuation bytes will keep it.
    AnyEnding {
        missing: u32,
        word: bool,
    },
    /// The bytes were read as invalid, so the character will not be finished.
    Broken(Prefix),
}

/// A point in the continuation of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Point {
    /// How many of the text's unsettled bytes are still to be read.
    unread: usize,
    promise: Promise,
}

impl Point {
    /// Whether the text may end here.
    pub fn may_end(self) -> bool {
        self.unread == 0 && matches!(self.promise, Promise::Nothing | Promise::Broken(_))
    }
}

/// The sequences of classes that a text can go on with, as an automaton over [`Point`]s.
#[derive(Clone, Copy, Debug)]
pub struct Continuations<'a> {
    /// The alphabet of the classes.
    pub alphabet: &'a Alphabet,
    /// The end of the text, from where it is not [settled](Decoder::settled).
    pub unsettled: &'a [u8],
}

impl Continuations<'_> {
    /// The point just after the settled text.
    pub fn start(self) -> Point {
        Point { unread: self.unsettled.len(), promise: Promise::Nothing }
    }

    /// Each class that can come at `point` in a match, with the point after it.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn moves(self, point: Point) -> Vec<(ClassId, Point)> {
        let free = Point { unread: 0, promise: Promise::Nothing };
        let mut moves = Vec::new();
        if self.alphabet.has_places() {
            let given = self.unsettled.get(self.unsettled.len() - point.unread);
            for byte in given.map_or(0..=u8::MAX, |&byte| byte..=byte) {
                place(point.promise, byte, |place, promise| {
                    let after = Point { unread: point.unread.saturating_sub(1), promise };
                    moves.push((self.alphabet.class_at(byte, place), after));
                });
            }
            moves.dedup();
        } else if let Some(prefix) = Prefix::of(self.unsettled).filter(|_| point.unread > 0) {
            // The character must be finished, as no set of characters holds an invalid byte.
            debug_assert_eq!(self.alphabet.unit(), Unit::Char);
            let Range { first, last } = prefix.codes;
            let possible =
                self.alphabet.ranges().filter(|(r, _)| r.first <= last && first <= r.last);
            moves.extend(possible.map(|(_, class)| (class, free)));
        } else {
            moves.extend(self.alphabet.classes().map(|class| (class, free)));
        }
        moves
    }
}

/// Calls `found` with each place that `byte` can have after `promise`, and what is promised then.
#[cfg_attr(not(feature = "precompiled"), inline)]
fn place(promise: Promise, byte: u8, mut found: impl FnMut(Place, Promise)) {
    let mut finish = |missing, word| match (missing, word) {
        (0, true) => found(Place::LastOfWord, Promise::Nothing),
        (0, false) => found(Place::LastOfOther, Promise::Nothing),
        _ => found(Place::Inside, Promise::AnyEnding { missing, word }),
    };
    match promise {
        Promise::AnyEnding { missing, word } if utf8::is_continuation(byte) => {
            finish(missing - 1, word);
        }
        Promise::AnyEnding { .. } => {}
        Promise::Character { prefix, word } => {
            let Some(prefix) = prefix.then(byte) else { return };
            match prefix.is_word() {
                Some(certain) if certain == word => finish(prefix.missing, word),
                Some(_) => {}
                None => found(Place::Inside, Promise::Character { prefix, word }),
            }
        }
        Promise::Broken(prefix) => match prefix.then(byte) {
            Some(Prefix { missing: 0, .. }) => {}
            // After the second byte any continuation is valid, so one prefix can stand for all.
            Some(Prefix { missing, .. }) => {
                let codes = Range { first: 0, last: MAX_CHAR };
                found(Place::Inside, Promise::Broken(Prefix { missing, codes }));
            }
            None => place(Promise::Nothing, byte, found),
        },
        Promise::Nothing => match Prefix::of(&[byte]) {
            Some(prefix) => {
                found(Place::FirstOfWord, Promise::Character { prefix, word: true });
                found(Place::FirstOfOther, Promise::Character { prefix, word: false });
                found(Place::Inside, Promise::Broken(prefix));
            }
            None => found(Place::Inside, Promise::Nothing),
        },
    }
}
