//! [`Table`]: a saved file and a text in, matches out.

use std::fmt;
use std::iter::FusedIterator;
use std::sync::Arc;

use super::error::Error;
use super::format;
use crate::bytes::Match;
use crate::search::{Searcher, Spans};

/// A pattern's tables, loaded from what [`to_binary`](super::to_binary) wrote.
///
/// It gives the answers of the [`bytes::Regex`](crate::bytes::Regex) that it was made from, in time
/// linear in the text. It knows no groups. Any number of threads may search with one at once.
///
/// ```
/// use nerode::compile::{Table, to_binary};
///
/// let file = to_binary(nerode::bytes::regex!(r"\d+ ms"))?;
/// let table = Table::from_bytes(&file)?;
/// assert_eq!(table.find(b"took 35 ms").unwrap().as_bytes(), b"35 ms");
/// assert!(Table::from_bytes(&file[..100]).is_err());
/// # Ok::<(), nerode::compile::Error>(())
/// ```
#[derive(Clone)]
pub struct Table {
    pattern: String,
    searcher: Arc<Searcher>,
}

impl Table {
    /// Checks and loads a file, in time and memory proportional to its size.
    ///
    /// # Errors
    ///
    /// If it is not a table, or is cut short, damaged or in a newer format.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn from_bytes(bytes: &[u8]) -> Result<Table, Error> {
        format::read(bytes).map(|(pattern, searcher)| Table { pattern, searcher: searcher.into() })
    }

    /// The pattern that it was made from, without the builder's options.
    pub fn pattern(&self) -> &str {
        &self.pattern
    }

    /// Whether the pattern matches anywhere in `haystack`.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn is_match(&self, haystack: &[u8]) -> bool {
        self.searcher.is_match(self.searcher.input(haystack, 0))
    }

    /// Whether the pattern can match all of `text`.
    pub fn is_full_match(&self, text: &[u8]) -> bool {
        self.searcher.is_full_match(self.searcher.input(text, 0))
    }

    /// The first match in `haystack`.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn find<'h>(&self, haystack: &'h [u8]) -> Option<Match<'h>> {
        self.find_at(haystack, 0)
    }

    /// The first match that starts at or after `start`. Assertions see the text before `start`.
    /// Past the end of `haystack` there is none.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn find_at<'h>(&self, haystack: &'h [u8], start: usize) -> Option<Match<'h>> {
        self.find_iter_at(haystack, start).next()
    }

    /// All matches that do not overlap, from left to right. An empty match that touches the end of
    /// the match before it is left out.
    pub fn find_iter<'t, 'h>(&'t self, haystack: &'h [u8]) -> Matches<'t, 'h> {
        self.find_iter_at(haystack, 0)
    }

    /// The same from `start`, as [`find_at`](Self::find_at) explains.
    pub fn find_iter_at<'t, 'h>(&'t self, haystack: &'h [u8], start: usize) -> Matches<'t, 'h> {
        let input = (start <= haystack.len()).then(|| self.searcher.input(haystack, start));
        Matches { table: self, haystack, spans: input.map(|input| self.searcher.spans(input)) }
    }

    /// The engine that runs it.
    #[cfg(feature = "cli")]
    pub(crate) fn searcher(&self) -> &Arc<Searcher> {
        &self.searcher
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Table").field(&self.pattern).finish()
    }
}

/// The iterator of [`Table::find_iter`]. The table lives for `'t`, the haystack for `'h`.
#[derive(Clone)]
pub struct Matches<'t, 'h> {
    table: &'t Table,
    haystack: &'h [u8],
    spans: Option<Spans<'t, 'h>>,
}

impl<'h> Iterator for Matches<'_, 'h> {
    type Item = Match<'h>;

    #[inline]
    fn next(&mut self) -> Option<Match<'h>> {
        self.spans.as_mut()?.next().map(|span| Match::new(self.haystack, span))
    }
}

impl FusedIterator for Matches<'_, '_> {}

impl fmt::Debug for Matches<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches").field("table", self.table).finish_non_exhaustive()
    }
}
