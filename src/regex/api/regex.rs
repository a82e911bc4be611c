//! [`Regex`]: compiling one pattern, and the searches that need no groups.
//!
//! Groups, replacing and splitting add their methods in files of their own. Callers are built
//! without link-time optimisation, so every thin wrapper is `#[inline]`.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::{Match, Matches, Text, UTF8, raw};
use crate::regex::config::Config;
use crate::regex::layout::Layout;
use crate::regex::{Error, has_positions};
use crate::search::{self, Searcher};

/// A compiled pattern.
///
/// A search finds the match that starts first. Among those that start there, it takes the one that
/// the pattern prefers: an earlier alternative, a longer greedy repetition, a shorter lazy one. It
/// takes time linear in the text, whatever the pattern. All offsets count bytes.
///
/// Compiling costs far more than a short search, so keep a `Regex` and use it again. Clones share
/// the compiled form, and any number of threads may search with one at once.
///
/// ```
/// use nerode::Regex;
///
/// let setting = Regex::new(r"(?<key>\w+)=(?<value>\d+)")?;
/// let text = "width=80 height=24";
///
/// assert_eq!(setting.find_iter(text).count(), 2);
/// assert_eq!(&setting.captures(text).unwrap()["value"], "80");
/// assert_eq!(setting.replace_all(text, "$key: $value"), "width: 80 height: 24");
/// # Ok::<(), nerode::Error>(())
/// ```
#[derive(Clone)]
pub struct Regex(Arc<Compiled>);

struct Compiled {
    pattern: Box<str>,
    searcher: Searcher,
    layout: Layout,
}

/// Compiling and finding.
impl Regex {
    /// Compiles a pattern with the default options; [`RegexBuilder`](super::RegexBuilder) sets
    /// others. The [crate's front page](crate#pattern-syntax) lists the syntax.
    ///
    /// # Errors
    ///
    /// If the pattern is malformed or passes a limit. Look-around and back-references are refused
    /// too, as in the `regex` crate; [`look_around`](super::RegexBuilder::look_around) allows them.
    ///
    /// ```
    /// assert!(nerode::Regex::new("a(b|c)").is_ok());
    /// assert!(nerode::Regex::new("a(b|c").is_err());
    /// ```
    pub fn new(pattern: &str) -> Result<Regex, Error> {
        Regex::compile(pattern, &Config::new(UTF8))
    }

    pub(super) fn compile(pattern: &str, config: &Config) -> Result<Regex, Error> {
        let (searcher, layout) = config.compile(pattern)?;
        Ok(Regex(Arc::new(Compiled { pattern: pattern.into(), searcher, layout })))
    }

    #[inline]
    pub(crate) fn searcher(&self) -> &Searcher {
        &self.0.searcher
    }

    #[inline(always)]
    pub(super) fn input<'h>(&self, haystack: &'h Text, start: usize) -> search::Input<'h> {
        self.searcher().input(raw(haystack), start)
    }

    #[inline]
    pub(super) fn layout(&self) -> &Layout {
        &self.0.layout
    }

    /// The pattern, as it was given.
    ///
    /// ```
    /// assert_eq!(nerode::regex!(r"\d+").as_str(), r"\d+");
    /// ```
    #[inline]
    pub fn as_str(&self) -> &str {
        &self.0.pattern
    }

    /// Whether the pattern matches anywhere in `haystack`. This is the cheapest search.
    ///
    /// ```
    /// assert!(nerode::regex!(r"\d{3}").is_match("room 101"));
    /// assert!(!nerode::regex!(r"^\d{3}$").is_match("room 101"));
    /// ```
    #[inline]
    pub fn is_match(&self, haystack: &Text) -> bool {
        self.is_match_at(haystack, 0)
    }

    /// Like [`is_match`](Self::is_match), but from `start`, as [`find_at`](Self::find_at) explains.
    ///
    /// ```
    /// assert!(!nerode::regex!("^b").is_match_at("ab", 1));
    /// ```
    #[inline]
    #[track_caller]
    pub fn is_match_at(&self, haystack: &Text, start: usize) -> bool {
        has_positions(raw(haystack), start) && self.searcher().is_match(self.input(haystack, start))
    }

    /// The first match in `haystack`.
    ///
    /// ```
    /// let found = nerode::regex!("sam|samwise").find("dear samwise").unwrap();
    /// assert_eq!((found.range(), found.as_str()), (5..8, "sam"));
    /// ```
    #[inline]
    pub fn find<'h>(&self, haystack: &'h Text) -> Option<Match<'h>> {
        self.find_at(haystack, 0)
    }

    /// The first match that starts at or after `start`. Unlike a search of `&haystack[start..]`,
    /// this lets `^` and `\b` see the text before `start`.
    ///
    /// # Panics
    ///
    /// If `start` is more than one past the end of `haystack`.
    ///
    /// ```
    /// let re = nerode::regex!(r"\bcat");
    /// assert_eq!(re.find_at("bobcat cat", 3).unwrap().start(), 7);
    /// ```
    #[inline]
    #[track_caller]
    pub fn find_at<'h>(&self, haystack: &'h Text, start: usize) -> Option<Match<'h>> {
        if !has_positions(raw(haystack), start) {
            return None;
        }
        self.searcher().find(self.input(haystack, start)).map(|span| Match::new(haystack, span))
    }

    /// All matches that do not overlap, from left to right. An empty match that touches the end
    /// of the match before it is left out.
    ///
    /// ```
    /// let runs: Vec<_> = nerode::regex!("a*").find_iter("baac").map(|m| m.range()).collect();
    /// assert_eq!(runs, [0..0, 1..3, 4..4]);
    /// ```
    #[inline]
    pub fn find_iter<'r, 'h>(&'r self, haystack: &'h Text) -> Matches<'r, 'h> {
        Matches { haystack, spans: self.searcher().spans(self.input(haystack, 0)) }
    }

    /// The offset at which the search became sure of a match. Some match ends there, no later
    /// than the one that [`find`](Self::find) reports; which one is not promised.
    ///
    /// ```
    /// let end = nerode::regex!("a+").shortest_match("baaa").unwrap();
    /// assert!((2..=4).contains(&end));
    /// ```
    #[inline]
    pub fn shortest_match(&self, haystack: &Text) -> Option<usize> {
        self.shortest_match_at(haystack, 0)
    }

    /// Like [`shortest_match`](Self::shortest_match), but from `start`, as
    /// [`find_at`](Self::find_at) explains.
    ///
    /// ```
    /// assert_eq!(nerode::regex!("a").shortest_match_at("aba", 1), Some(3));
    /// ```
    #[inline]
    #[track_caller]
    pub fn shortest_match_at(&self, haystack: &Text, start: usize) -> Option<usize> {
        if !has_positions(raw(haystack), start) {
            return None;
        }
        self.searcher().shortest_match(self.input(haystack, start))
    }
}

/// Writes the pattern.
impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Regex").field(&self.as_str()).finish()
    }
}

impl FromStr for Regex {
    type Err = Error;

    fn from_str(pattern: &str) -> Result<Regex, Error> {
        Regex::new(pattern)
    }
}

impl TryFrom<&str> for Regex {
    type Error = Error;

    fn try_from(pattern: &str) -> Result<Regex, Error> {
        Regex::new(pattern)
    }
}

impl TryFrom<String> for Regex {
    type Error = Error;

    fn try_from(pattern: String) -> Result<Regex, Error> {
        Regex::new(&pattern)
    }
}
