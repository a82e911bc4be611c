//! [`Table`]: a saved file and a text in, matches out.

use std::fmt;
use std::iter::FusedIterator;

use super::automaton::Automaton;
use super::dead_ends::DeadEnds;
use super::symbols::Symbols;
use super::{Error, format};
use crate::bytes::Match;
use crate::search::Span;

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
    pub(super) pattern: String,
    pub(super) longest: bool,
    pub(super) symbols: Symbols,
    /// From anywhere, to the end of the leftmost-first match.
    pub(super) forward: Automaton,
    /// From an end, back to the leftmost start.
    pub(super) reverse: Automaton,
    /// From a start, past every end.
    pub(super) whole: Automaton,
}

impl Table {
    /// Checks and loads a file, in time and memory proportional to its size.
    ///
    /// # Errors
    ///
    /// If it is not a table, or is cut short, damaged or in a newer format.
    pub fn from_bytes(bytes: &[u8]) -> Result<Table, Error> {
        format::read(bytes)
    }

    /// The pattern that it was made from, without the builder's options.
    pub fn pattern(&self) -> &str {
        &self.pattern
    }

    /// Whether the pattern matches anywhere in `haystack`.
    pub fn is_match(&self, haystack: &[u8]) -> bool {
        self.forward.first_match(&self.symbols, haystack, 0).is_some()
    }

    /// Whether the pattern can match all of `text`.
    pub fn is_full_match(&self, text: &[u8]) -> bool {
        self.whole.matches_at_end(&self.symbols, text)
    }

    /// The first match in `haystack`.
    pub fn find<'h>(&self, haystack: &'h [u8]) -> Option<Match<'h>> {
        self.find_at(haystack, 0)
    }

    /// The first match that starts at or after `start`. Assertions see the text before `start`.
    /// Past the end of `haystack` there is none.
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
        let dead_ends = [DeadEnds::new(), DeadEnds::new()];
        Matches { table: self, haystack, at: start, last_end: None, dead_ends }
    }

    fn search(&self, text: &[u8], mut at: usize, dead_ends: &mut [DeadEnds; 2]) -> Option<Span> {
        let [of_forward, of_whole] = dead_ends;
        let Self { symbols, forward, reverse, whole, .. } = self;
        // Only an empty match can lie inside a character. If there is none, the rest of the
        // character must not be read as invalid bytes, as `\b` after it would see them.
        if let Some(end) = symbols.end_of_split(text, at) {
            if forward.matches_empty(symbols, text, at) {
                return Some(Span { start: at, end: at });
            }
            at = end;
        }
        let first = forward.first_match(symbols, text, at)?;
        let mut end = forward.last_match(symbols, text, first, of_forward);
        let start = reverse.leftmost(symbols, text, (at, end))?;
        if self.longest {
            let first = whole.first_match(symbols, text, start)?;
            end = whole.last_match(symbols, text, first, of_whole);
        }
        Some(Span { start, end })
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
    /// No further match starts before here.
    at: usize,
    last_end: Option<usize>,
    /// Of the forward automaton, and of the whole one.
    dead_ends: [DeadEnds; 2],
}

impl<'h> Iterator for Matches<'_, 'h> {
    type Item = Match<'h>;

    fn next(&mut self) -> Option<Match<'h>> {
        while self.at <= self.haystack.len() {
            let at = std::mem::replace(&mut self.at, usize::MAX);
            let span = self.table.search(self.haystack, at, &mut self.dead_ends)?;
            let is_empty = span.start == span.end;
            self.at = span.end + usize::from(is_empty);
            if self.last_end.replace(span.end) != Some(span.end) || !is_empty {
                return Some(Match::new(self.haystack, span));
            }
        }
        None
    }
}

impl FusedIterator for Matches<'_, '_> {}

impl fmt::Debug for Matches<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches").field("table", self.table).finish_non_exhaustive()
    }
}
