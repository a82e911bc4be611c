//! Splitting: the parts of a haystack between its matches. There is one part more than there are
//! matches, unless a limit cuts that short.

use std::iter::FusedIterator;

use super::{Matches, Regex, Text};

/// Splitting.
impl Regex {
    /// The parts of `haystack` between matches. A match at either end, or two that touch, give an
    /// empty part.
    ///
    /// ```
    /// let parts: Vec<_> = nerode::regex!(r"\s*,\s*").split("a , b,,c,").collect();
    /// assert_eq!(parts, ["a", "b", "", "c", ""]);
    /// ```
    #[inline]
    pub fn split<'r, 'h>(&'r self, haystack: &'h Text) -> Split<'r, 'h> {
        Split { matches: self.find_iter(haystack), start: Some(0) }
    }

    /// Like [`split`](Self::split), but gives at most `limit` parts. The last of those is all that
    /// is left of the haystack.
    ///
    /// ```
    /// let parts: Vec<_> = nerode::regex!(" +").splitn("GET  /a b", 2).collect();
    /// assert_eq!(parts, ["GET", "/a b"]);
    /// ```
    #[inline]
    pub fn splitn<'r, 'h>(&'r self, haystack: &'h Text, limit: usize) -> SplitN<'r, 'h> {
        SplitN { split: self.split(haystack), left: limit }
    }
}

/// The iterator of [`Regex::split`].
#[derive(Debug)]
pub struct Split<'r, 'h> {
    matches: Matches<'r, 'h>,
    /// Where the next part starts, or `None` after the last.
    start: Option<usize>,
}

impl<'h> Split<'_, 'h> {
    /// Ends the iteration with all that is left.
    #[inline]
    fn rest(&mut self) -> Option<&'h Text> {
        Some(&self.matches.haystack[self.start.take()?..])
    }
}

impl<'h> Iterator for Split<'_, 'h> {
    type Item = &'h Text;

    #[inline]
    fn next(&mut self) -> Option<&'h Text> {
        let start = self.start?;
        let Some(separator) = self.matches.next() else { return self.rest() };
        self.start = Some(separator.end());
        Some(&self.matches.haystack[start..separator.start()])
    }
}

impl FusedIterator for Split<'_, '_> {}

/// The iterator of [`Regex::splitn`].
#[derive(Debug)]
pub struct SplitN<'r, 'h> {
    split: Split<'r, 'h>,
    left: usize,
}

impl<'h> Iterator for SplitN<'_, 'h> {
    type Item = &'h Text;

    #[inline]
    fn next(&mut self) -> Option<&'h Text> {
        self.left = self.left.checked_sub(1)?;
        if self.left == 0 { self.split.rest() } else { self.split.next() }
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.left))
    }
}

impl FusedIterator for SplitN<'_, '_> {}
