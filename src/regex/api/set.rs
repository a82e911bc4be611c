//! [`RegexSet`]: many patterns and one text go in, the indexes of those that match come out.

use std::fmt;
use std::sync::Arc;

use super::{SetMatches, Text, UTF8, raw};
use crate::regex::config::Config;
use crate::regex::{Error, has_positions, owned};
use crate::search::Searcher;

/// Many patterns compiled together, to learn in one search which of them match.
///
/// Each pattern is judged on its own, so their matches may overlap. A pattern is known by its place
/// in the list. Clones share the compiled form, and any number of threads may search at once.
///
/// ```
/// let set = nerode::RegexSet::new([r"\.rs$", r"\.md$", "^src/"])?;
/// let matched: Vec<usize> = set.matches("src/lib.rs").into_iter().collect();
/// assert_eq!(matched, [0, 2]);
/// assert!(!set.is_match("Cargo.toml"));
/// assert_eq!((set.len(), set.patterns()[2].as_str()), (3, "^src/"));
/// # Ok::<(), nerode::Error>(())
/// ```
#[derive(Clone)]
pub struct RegexSet(Arc<Compiled>);

struct Compiled {
    patterns: Box<[String]>,
    searcher: Searcher,
}

impl RegexSet {
    /// Compiles patterns with the default options; [`RegexSetBuilder`](super::RegexSetBuilder) sets others.
    ///
    /// # Errors
    ///
    /// If a pattern is malformed, or all of them together pass a limit.
    pub fn new<I, S>(patterns: I) -> Result<RegexSet, Error>
    where
        S: AsRef<str>,
        I: IntoIterator<Item = S>,
    {
        RegexSet::compile(&owned(patterns), &Config::new(UTF8))
    }

    /// The set of no patterns, which matches nothing.
    ///
    /// ```
    /// let set = nerode::RegexSet::empty();
    /// assert!(set.is_empty() && !set.is_match(""));
    /// ```
    pub fn empty() -> RegexSet {
        RegexSet::new([""; 0]).expect("no pattern, so nothing to refuse")
    }

    pub(super) fn compile(patterns: &[String], config: &Config) -> Result<RegexSet, Error> {
        let searcher = config.compile_set(patterns)?;
        Ok(RegexSet(Arc::new(Compiled { patterns: patterns.into(), searcher })))
    }

    #[inline]
    pub(super) fn searcher(&self) -> &Searcher {
        &self.0.searcher
    }

    /// Whether any pattern matches in `haystack`. This can stop sooner than
    /// [`matches`](Self::matches).
    #[inline]
    pub fn is_match(&self, haystack: &Text) -> bool {
        self.is_match_at(haystack, 0)
    }

    /// Like [`is_match`](Self::is_match), but from `start`, as
    /// [`Regex::find_at`](super::Regex::find_at) explains.
    ///
    /// ```
    /// assert!(!nerode::RegexSet::new(["a", "^b"])?.is_match_at("ab", 1));
    /// # Ok::<(), nerode::Error>(())
    /// ```
    #[inline]
    #[track_caller]
    pub fn is_match_at(&self, haystack: &Text, start: usize) -> bool {
        has_positions(raw(haystack), start)
            && self.searcher().is_match(self.searcher().input(raw(haystack), start))
    }

    /// Which patterns match anywhere in `haystack`.
    #[inline]
    pub fn matches(&self, haystack: &Text) -> SetMatches {
        self.matches_at(haystack, 0)
    }

    /// Like [`matches`](Self::matches), but from `start`, as
    /// [`Regex::find_at`](super::Regex::find_at) explains.
    ///
    /// ```
    /// let matched = nerode::RegexSet::new(["a", "b"])?.matches_at("ab", 1);
    /// assert!(!matched.matched(0) && matched.matched(1));
    /// # Ok::<(), nerode::Error>(())
    /// ```
    #[inline]
    #[track_caller]
    pub fn matches_at(&self, haystack: &Text, start: usize) -> SetMatches {
        let mut matches = SetMatches::none(self.len());
        if has_positions(raw(haystack), start) {
            let input = self.searcher().input(raw(haystack), start);
            self.searcher().matching_patterns(input, matches.words_mut());
        }
        matches
    }

    /// Sets the flag of each pattern that matches, clears none, and says whether any matched.
    #[doc(hidden)]
    pub fn matches_read_at(&self, flags: &mut [bool], haystack: &Text, start: usize) -> bool {
        let matches = self.matches_at(haystack, start);
        matches.iter().for_each(|index| flags[index] = true);
        matches.matched_any()
    }

    /// An old name of [`matches_read_at`](Self::matches_read_at).
    #[doc(hidden)]
    pub fn read_matches_at(&self, flags: &mut [bool], haystack: &Text, start: usize) -> bool {
        self.matches_read_at(flags, haystack, start)
    }

    /// How many patterns the set has.
    #[inline]
    pub fn len(&self) -> usize {
        self.patterns().len()
    }

    /// Whether the set has no patterns.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.patterns().is_empty()
    }

    /// The patterns, as they were given.
    #[inline]
    pub fn patterns(&self) -> &[String] {
        &self.0.patterns
    }
}

/// The [`empty`](RegexSet::empty) set.
impl Default for RegexSet {
    fn default() -> RegexSet {
        RegexSet::empty()
    }
}

impl fmt::Debug for RegexSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "RegexSet({:?})", self.patterns())
    }
}
