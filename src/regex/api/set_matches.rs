//! The answer of a set search, one bit for each pattern, and the iterators over it.
//!
//! Bits past the number of patterns stay clear.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;

use smallvec::SmallVec;

const WORD_BITS: usize = u64::BITS as usize;

/// A search with up to 256 patterns allocates nothing for its answer.
const INLINE_WORDS: usize = 4;

/// Which patterns of a [`RegexSet`](super::RegexSet) matched.
///
/// ```
/// let matches = nerode::RegexSet::new(["a", "b", "c"])?.matches("cat");
/// assert!(matches.matched_any() && !matches.matched_all());
/// assert!(matches.matched(2));
/// assert_eq!(matches.len(), 3);
/// assert_eq!(matches.iter().collect::<Vec<_>>(), [0, 2]);
/// # Ok::<(), nerode::Error>(())
/// ```
#[derive(Clone)]
pub struct SetMatches {
    words: SmallVec<[u64; INLINE_WORDS]>,
    len: usize,
}

impl SetMatches {
    #[inline]
    pub(super) fn none(len: usize) -> SetMatches {
        SetMatches { words: crate::regex::filled(0, len.div_ceil(WORD_BITS)), len }
    }

    #[inline]
    pub(super) fn words_mut(&mut self) -> &mut [u64] {
        &mut self.words
    }

    /// Whether at least one pattern matched.
    #[inline]
    pub fn matched_any(&self) -> bool {
        self.words.iter().any(|&word| word != 0)
    }

    /// Whether every pattern matched, as is so for an empty set.
    #[inline]
    pub fn matched_all(&self) -> bool {
        self.words.iter().map(|word| word.count_ones() as usize).sum::<usize>() == self.len
    }

    /// Whether the set has a pattern at `index` and it matched.
    #[inline]
    pub fn matched(&self, index: usize) -> bool {
        self.words.get(index / WORD_BITS).is_some_and(|word| word >> (index % WORD_BITS) & 1 == 1)
    }

    /// How many patterns the set has, whether they matched or not.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The indexes of the patterns that matched, in ascending order.
    #[inline]
    pub fn iter(&self) -> SetMatchesIter<'_> {
        SetMatchesIter { matches: self, left: 0..self.len }
    }

    /// Moves the start of `left` past its first match, a word at a time, and returns that match.
    #[inline]
    fn take_first(&self, left: &mut Range<usize>) -> Option<usize> {
        while left.start < left.end {
            let (word, bit) = (left.start / WORD_BITS, left.start % WORD_BITS);
            match self.words[word] >> bit {
                0 => left.start += WORD_BITS - bit,
                rest => {
                    left.start += rest.trailing_zeros() as usize;
                    break;
                }
            }
        }
        left.next()
    }

    /// Moves the end of `left` back to its last match, and returns that match.
    #[inline]
    fn take_last(&self, left: &mut Range<usize>) -> Option<usize> {
        left.rfind(|&index| self.matched(index))
    }
}

impl fmt::Debug for SetMatches {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let matched: Vec<usize> = self.iter().collect();
        f.debug_struct("SetMatches").field("len", &self.len).field("matched", &matched).finish()
    }
}

impl IntoIterator for SetMatches {
    type Item = usize;
    type IntoIter = SetMatchesIntoIter;

    #[inline]
    fn into_iter(self) -> SetMatchesIntoIter {
        SetMatchesIntoIter { left: 0..self.len, matches: self }
    }
}

impl<'a> IntoIterator for &'a SetMatches {
    type Item = usize;
    type IntoIter = SetMatchesIter<'a>;

    #[inline]
    fn into_iter(self) -> SetMatchesIter<'a> {
        self.iter()
    }
}

/// The iterator of [`SetMatches::iter`].
#[derive(Clone, Debug)]
pub struct SetMatchesIter<'a> {
    matches: &'a SetMatches,
    left: Range<usize>,
}

/// Like [`SetMatchesIter`], but it owns the [`SetMatches`].
#[derive(Debug)]
pub struct SetMatchesIntoIter {
    matches: SetMatches,
    left: Range<usize>,
}

macro_rules! index_iterators {
    ($($iterator:ty),+) => {$(
        impl Iterator for $iterator {
            type Item = usize;

            #[inline]
            fn next(&mut self) -> Option<usize> {
                self.matches.take_first(&mut self.left)
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                (0, Some(self.left.len()))
            }
        }

        impl DoubleEndedIterator for $iterator {
            #[inline]
            fn next_back(&mut self) -> Option<usize> {
                self.matches.take_last(&mut self.left)
            }
        }

        impl FusedIterator for $iterator {}
    )+};
}

index_iterators!(SetMatchesIter<'_>, SetMatchesIntoIter);
