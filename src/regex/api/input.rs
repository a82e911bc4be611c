//! [`Input`]: searches that are bounded by a range, or anchored at its start.

use std::fmt;
use std::ops::{Range, RangeBounds};

use super::{Captures, Match, Matches, Regex, RegexSet, Text, quoted, raw};
use crate::regex::layout::Slots;
use crate::search::{self, Labelled, Searcher};

/// A haystack, the part of it in which a match must lie, and whether it must start where that does.
///
/// Unlike a search of a slice, assertions such as `\b` and `$` still see the whole haystack, and
/// offsets count from its start.
///
/// ```
/// use nerode::{Input, regex};
///
/// let (number, text) = (regex!(r"\d+"), "let x = 1234;");
/// assert_eq!(number.search(Input::new(text).range(..10)).unwrap().as_str(), "12");
/// assert_eq!(number.search(Input::new(text).range(7..).anchored(true)), None);
/// assert_eq!(number.search(Input::new(text).range(8..).anchored(true)).unwrap().end(), 12);
/// assert_eq!(regex!(r"\d+\b").search(Input::new(text).range(..10)), None);
/// ```
#[derive(Clone, Copy)]
#[must_use]
pub struct Input<'h> {
    haystack: &'h Text,
    start: usize,
    end: usize,
    anchored: bool,
}

impl<'h> Input<'h> {
    /// All of `haystack`, with no anchor.
    #[inline]
    pub fn new(haystack: &'h Text) -> Input<'h> {
        Input { haystack, start: 0, end: haystack.len(), anchored: false }
    }

    /// Keeps matches within `range`, in bytes.
    ///
    /// # Panics
    ///
    /// If the range starts after it ends, or ends after the haystack does.
    #[inline]
    #[track_caller]
    pub fn range(self, range: impl RangeBounds<usize>) -> Input<'h> {
        let (bytes, (from, to)) = (raw(self.haystack), (range.start_bound(), range.end_bound()));
        let length = bytes[(from.cloned(), to.cloned())].len();
        let start = bytes.len() - bytes[(from.cloned(), std::ops::Bound::Unbounded)].len();
        Input { start, end: start + length, ..self }
    }

    /// Makes a match start at the start of the range, and each further one where the last has
    /// ended. A search then reads no further than the pattern can match from there.
    #[inline]
    pub fn anchored(self, yes: bool) -> Input<'h> {
        Input { anchored: yes, ..self }
    }

    #[inline(always)]
    fn of(self, searcher: &Searcher) -> search::Input<'h> {
        let Input { haystack, start, end, anchored } = self;
        search::Input { end, anchored, ..searcher.input(raw(haystack), start) }
    }
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input")
            .field("haystack", &quoted(self.haystack))
            .field("range", &Range { start: self.start, end: self.end })
            .field("anchored", &self.anchored)
            .finish()
    }
}

/// Searches of an [`Input`].
impl Regex {
    /// The first match in `input`, as [`find`](Self::find) gives for a whole haystack.
    #[inline]
    pub fn search<'h>(&self, input: Input<'h>) -> Option<Match<'h>> {
        let span = self.searcher().find(input.of(self.searcher()))?;
        Some(Match::new(input.haystack, span))
    }

    /// All the matches in `input` that do not overlap. If it is anchored, they end at the first
    /// gap, or with an empty match.
    ///
    /// ```
    /// let input = nerode::Input::new("a,b,c d,").anchored(true);
    /// assert_eq!(nerode::regex!(r"\w,").search_iter(input).count(), 2);
    /// ```
    #[inline]
    pub fn search_iter<'r, 'h>(&'r self, input: Input<'h>) -> Matches<'r, 'h> {
        Matches {
            haystack: input.haystack,
            spans: self.searcher().spans(input.of(self.searcher())),
        }
    }

    /// The groups of the first match in `input`.
    #[inline]
    pub fn search_captures<'h>(&self, input: Input<'h>) -> Option<Captures<'h>> {
        let mut slots = Slots::new(self.layout());
        let found = self.searcher().captures(input.of(self.searcher()), slots.as_mut());
        found.then(|| Captures::new(input.haystack, slots, self.layout()))
    }
}

impl RegexSet {
    /// The first match in `input` and the index of its pattern, as [`find_iter`](Self::find_iter)
    /// gives for a whole haystack. Anchored, this is one step of a lexer.
    ///
    /// ```
    /// let rules = nerode::RegexSet::new([r"\d+", r"\w+"])?;
    /// let (rule, token) = rules.search(nerode::Input::new("1 ab").range(2..).anchored(true)).unwrap();
    /// assert_eq!((rule, token.as_str()), (1, "ab"));
    /// # Ok::<(), nerode::Error>(())
    /// ```
    #[inline]
    pub fn search<'h>(&self, input: Input<'h>) -> Option<(usize, Match<'h>)> {
        let (pattern, span) = Labelled::new(self.searcher(), input.of(self.searcher())).next()?;
        Some((pattern.index(), Match::new(input.haystack, span)))
    }
}
