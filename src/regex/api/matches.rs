//! One match, and the iterator over all of them.
//!
//! A match is the haystack and two offsets. The text is sliced, and so checked, only on request.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;

use super::{DEBUG_LABEL, Text, quoted};
use crate::search::{Span, Spans};

/// Where a pattern, or one of its groups, matched in a haystack that lives for `'h`.
///
/// ```
/// let found = nerode::regex!(r"\p{Greek}+").find("to λόγος").unwrap();
/// assert_eq!(found.as_str(), "λόγος");
/// assert_eq!((found.start(), found.end(), found.len()), (3, 13, 10));
/// assert_eq!(found.range(), 3..13);
/// assert!(!found.is_empty());
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Match<'h> {
    haystack: &'h Text,
    start: usize,
    end: usize,
}

impl<'h> Match<'h> {
    #[inline]
    pub(crate) fn new(haystack: &'h Text, Span { start, end }: Span) -> Match<'h> {
        Match { haystack, start, end }
    }

    /// The offset of the first byte.
    #[inline]
    pub fn start(&self) -> usize {
        self.start
    }

    /// The offset just past the last byte.
    #[inline]
    pub fn end(&self) -> usize {
        self.end
    }

    /// The offsets from [`start`](Self::start) to [`end`](Self::end).
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The length in bytes.
    #[inline]
    pub fn len(&self) -> usize {
        self.end - self.start
    }

    /// Whether the match holds no text, as those of `\b` and `a*` may.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.start == self.end
    }
}

impl<'h> From<Match<'h>> for &'h Text {
    #[inline]
    fn from(found: Match<'h>) -> &'h Text {
        &found.haystack[found.range()]
    }
}

impl From<Match<'_>> for Range<usize> {
    #[inline]
    fn from(found: Match<'_>) -> Range<usize> {
        found.range()
    }
}

impl fmt::Debug for Match<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Match")
            .field("start", &self.start)
            .field("end", &self.end)
            .field(DEBUG_LABEL, &quoted((*self).into()))
            .finish()
    }
}

/// The iterator of [`Regex::find_iter`](super::Regex::find_iter). The regex lives for `'r`, the
/// haystack for `'h`.
pub struct Matches<'r, 'h> {
    pub(super) haystack: &'h Text,
    pub(super) spans: Spans<'r, 'h>,
}

impl<'h> Iterator for Matches<'_, 'h> {
    type Item = Match<'h>;

    #[inline]
    fn next(&mut self) -> Option<Match<'h>> {
        self.spans.next().map(|span| Match::new(self.haystack, span))
    }

    #[inline]
    fn count(self) -> usize {
        self.spans.count()
    }

    #[inline]
    fn fold<B, F: FnMut(B, Match<'h>) -> B>(self, init: B, mut f: F) -> B {
        self.spans.fold(init, |so_far, span| f(so_far, Match::new(self.haystack, span)))
    }
}

impl FusedIterator for Matches<'_, '_> {}

impl fmt::Debug for Matches<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches").field("haystack", &quoted(self.haystack)).finish_non_exhaustive()
    }
}
