//! The sets of characters or bytes that expressions name, each stored once.

use std::hash::{Hash, Hasher};
use std::ops::DerefMut;
use std::sync::LazyLock;

use regex_syntax::hir::{Class, ClassUnicode, HirKind};

use crate::{id::id, intern::Interner};

/// The last code point.
pub const MAX_CHAR: u32 = char::MAX as u32;

id! {
    /// Names one of the `Sets`.
    SetId
}

/// What one step of an automaton reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// A character, encoded as UTF-8.
    Char,
    /// A byte.
    Byte,
}

/// The code points, or bytes, from `first` to `last` inclusive. A range may span the surrogates,
/// which no text holds, but never starts or ends among them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs)]
pub struct Range {
    pub first: u32,
    pub last: u32,
}

impl Range {
    /// The range from `first` to `last` inclusive.
    pub fn new(first: impl Into<u32>, last: impl Into<u32>) -> Self {
        Self { first: first.into(), last: last.into() }
    }
}

/// One word, not two: hashing the 800 ranges of `\w` is a good part of compiling it.
impl Hash for Range {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(u64::from(self.last) << 32 | u64::from(self.first));
    }
}

/// Ends the ranges of a set of bytes that is not all ASCII, to tell it from the set of the
/// characters with the same numbers. An ASCII set is the same in both units.
const BYTES_MARK: Range = Range { first: u32::MAX, last: u32::MAX };

/// The first set makes room for this many. Doubling up to them would take a sixth of the time that
/// a short pattern takes to compile.
const FIRST_SETS: usize = 14;

/// Distinct sets, each a sorted list of ranges that do not overlap.
#[derive(Clone, Debug, Default)]
pub struct Sets {
    ranges: Interner<Range>,
}

impl Sets {
    /// The set with these ranges, which must be sorted and must not overlap.
    pub fn add(&mut self, unit: Unit, ranges: &[Range]) -> SetId {
        debug_assert!(ranges.is_sorted_by(|a, b| a.last < b.first));
        if self.ranges.len() == 0 {
            self.ranges = Interner::with_capacity(FIRST_SETS, FIRST_SETS);
        }
        SetId::new(if unit == Unit::Byte && !is_ascii(ranges) {
            self.ranges.intern(&[ranges, &[BYTES_MARK]].concat())
        } else {
            self.ranges.intern(ranges)
        })
    }

    /// The set of just this character.
    pub fn add_char(&mut self, c: char) -> SetId {
        self.add(Unit::Char, &[Range::new(c, c)])
    }

    /// The set of the characters of `class`.
    pub fn add_class(&mut self, class: &ClassUnicode) -> SetId {
        self.add(Unit::Char, &ranges_of(class))
    }

    /// The members of a set.
    #[inline]
    pub fn ranges(&self, set: SetId) -> &[Range] {
        let ranges = self.ranges.get(set.index());
        ranges.strip_suffix(&[BYTES_MARK]).unwrap_or(ranges)
    }

    /// Whether a set's members are characters or bytes. ASCII counts as characters.
    pub fn unit(&self, set: SetId) -> Unit {
        if self.ranges.get(set.index()).ends_with(&[BYTES_MARK]) { Unit::Byte } else { Unit::Char }
    }

    /// Whether all of a set's members are ASCII.
    pub fn is_ascii(&self, set: SetId) -> bool {
        is_ascii(self.ranges(set))
    }

    /// The fewest and the most bytes that a member of a set takes.
    #[inline]
    pub fn widths(&self, set: SetId) -> (usize, usize) {
        let width = |code| 1 + [0x7F, 0x7FF, 0xFFFF].iter().filter(|&&last| last < code).count();
        match self.ranges.get(set.index()) {
            [] | [.., Range { last: ..0x80, .. } | BYTES_MARK] => (1, 1),
            ranges => (width(ranges[0].first), width(ranges[ranges.len() - 1].last)),
        }
    }

    /// Every set, in the order of the ids.
    pub fn ids(&self) -> impl ExactSizeIterator<Item = SetId> + Clone + use<> {
        (0..self.ranges.len()).map(SetId::new)
    }

    /// The number of ranges in all the sets.
    pub fn total_ranges(&self) -> usize {
        self.ranges.total_len()
    }

    /// More ranges than [`Self::word`] has. Making it to count them would slow each program's start.
    pub const MAX_WORD_RANGES: usize = 1_000;

    /// The members of Unicode's `\w`.
    pub fn word() -> &'static [Range] {
        static WORD: LazyLock<Vec<Range>> =
            LazyLock::new(|| match regex_syntax::parse(r"\w").as_ref().map(|hir| hir.kind()) {
                Ok(HirKind::Class(Class::Unicode(class))) => ranges_of(class),
                other => unreachable!(r"\w is a Unicode class, not {other:?}"),
            });
        &WORD
    }
}

/// A hold on the [`Sets`] that a reader adds to.
///
/// The readers of all notations but the standard one are generic over it, so that they are compiled
/// only for the programs that choose such a notation.
pub trait SetsMut: DerefMut<Target = Sets> {}

impl SetsMut for &mut Sets {}

fn is_ascii(ranges: &[Range]) -> bool {
    ranges.last().is_none_or(|range| range.last < 0x80)
}

fn ranges_of(class: &ClassUnicode) -> Vec<Range> {
    class.iter().map(|range| Range::new(range.start(), range.end())).collect()
}

#[cfg(test)]
mod tests {
    use super::Sets;

    #[test]
    fn word_characters_keep_to_their_bound() {
        assert!(Sets::word().len() <= Sets::MAX_WORD_RANGES);
    }
}
