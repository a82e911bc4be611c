//! Which pattern of a set matched, and where.

use std::fmt;
use std::iter::FusedIterator;

use super::{Match, RegexSet, Text, quoted, raw};
use crate::search::Labelled;

/// Finding.
impl RegexSet {
    /// All matches that do not overlap, from left to right, each with the index of its pattern.
    ///
    /// They are the matches of the patterns joined by `|`: of those that start at one place, the
    /// earlier pattern's wins. With [`longest`](super::RegexSetBuilder::longest) the longest does,
    /// and the earlier pattern only on a tie.
    ///
    /// ```
    /// let set = nerode::RegexSet::new([r"\d+px", r"\d+", "[a-z]+"])?;
    /// let found: Vec<_> = set.find_iter("top 12px 3").map(|(i, m)| (i, m.as_str())).collect();
    /// assert_eq!(found, [(2, "top"), (0, "12px"), (1, "3")]);
    /// # Ok::<(), nerode::Error>(())
    /// ```
    #[inline]
    pub fn find_iter<'r, 'h>(&'r self, haystack: &'h Text) -> IndexedMatches<'r, 'h> {
        let input = self.searcher().input(raw(haystack), 0);
        IndexedMatches { haystack, matches: Labelled::new(self.searcher(), input) }
    }
}

/// The iterator of [`RegexSet::find_iter`]. The set lives for `'r`, the haystack for `'h`.
pub struct IndexedMatches<'r, 'h> {
    haystack: &'h Text,
    matches: Labelled<'r, 'h>,
}

impl<'h> Iterator for IndexedMatches<'_, 'h> {
    type Item = (usize, Match<'h>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (pattern, span) = self.matches.next()?;
        Some((pattern.index(), Match::new(self.haystack, span)))
    }
}

impl FusedIterator for IndexedMatches<'_, '_> {}

impl fmt::Debug for IndexedMatches<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let haystack = quoted(self.haystack);
        f.debug_struct("IndexedMatches").field("haystack", &haystack).finish_non_exhaustive()
    }
}
