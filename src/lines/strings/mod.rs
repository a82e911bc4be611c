//! A long list of plain strings goes in, and a way to find them comes out that needs no automaton.
//!
//! For 50,000 ids, building an expression and an NFA takes longer than most searches, and a text
//! visits more states than a table holds. So the strings go into a hashed [`Trie`], which is asked
//! at each place that a prefilter lets through.

pub mod screen;
mod starts;
mod trie;

use self::starts::Starts;
use self::trie::Trie;
use super::{DEFAULT_SIZE_LIMIT, Edges, Finder, Options, Purpose, Terminator, read};
use crate::scan::Span;
use crate::syntax::Dialect;
use crate::tally;

/// With fewer strings than this, an automaton is soon built, and is the faster.
const MIN_STRINGS: usize = 4_000;

/// The same for strings so long that the text is passed in strides of at least this many bytes.
const MIN_LONG_STRINGS: usize = 256;
const LONG_STRIDE: usize = 6;

/// Each place in a text costs a step for each eight bytes that it shares with a string. This bounds
/// those steps, and so keeps the time linear. It is more than a long URL has.
const MAX_LENGTH: usize = 2 << 10;

pub struct Strings {
    trie: Trie,
    starts: Starts,
    choice: Choice,
    edges: Edges,
    terminator: Terminator,
    ascii: bool,
}

/// Which of the strings that start at one place is the match.
#[derive(Clone, Copy)]
enum Choice {
    Any,
    Earliest,
    Longest,
}

impl Strings {
    /// A finder for `patterns`, if they are many and each stands for itself.
    pub fn for_long_list(patterns: &[&str], options: &Options, purpose: Purpose) -> Option<Self> {
        let are_long = Starts::stride(patterns) >= LONG_STRIDE;
        let least = if are_long { MIN_LONG_STRINGS } else { MIN_STRINGS };
        (patterns.len() >= least).then(|| Self::new(patterns, options, purpose))?
    }

    /// A finder for `patterns` in many lines at once, if each stands for itself.
    pub fn new(patterns: &[&str], options: &Options, purpose: Purpose) -> Option<Self> {
        let Options { edges, terminator, ascii, .. } = *options;
        let is_fit = |pattern: &&str| {
            (1..=MAX_LENGTH).contains(&pattern.len())
                && read::is_string(pattern, options)
                && !pattern.bytes().any(|byte| terminator.bytes().contains(&byte))
        };
        let has_own_words = edges == Edges::Word && options.syntax.dialect != Dialect::Rust;
        if options.multi_line
            || has_own_words
            || !patterns.iter().all(is_fit)
            || read::ignores_case(patterns, options)
        {
            return None;
        }
        let choice = match purpose {
            Purpose::Lines => Choice::Any,
            _ if options.longest || options.syntax.longest() => Choice::Longest,
            _ => Choice::Earliest,
        };
        let trie = Trie::new(patterns, options.size_limit.unwrap_or(DEFAULT_SIZE_LIMIT))?;
        Some(Self { trie, starts: Starts::new(patterns), choice, edges, terminator, ascii })
    }

    /// The first match that starts at `at` or later.
    fn find(&self, text: &[u8], mut at: usize) -> Option<Span> {
        loop {
            let start = self.starts.find(text, at);
            tally::read(start.unwrap_or(text.len()) - at);
            let start = start?;
            if self.is_edge(text[..start].last(), || bstr::decode_last_utf8(&text[..start]).0)
                && let Some(length) = self.length_of_match(&text[start..])
            {
                return Some(Span { start, end: start + length });
            }
            at = start + 1;
        }
    }

    /// The length of the match with which `text` starts, if there is one.
    #[inline]
    fn length_of_match(&self, text: &[u8]) -> Option<usize> {
        let mut best: Option<(u32, usize)> = None;
        self.trie.prefixes(text, |index, length| {
            if !self.is_edge(text.get(length), || bstr::decode_utf8(&text[length..]).0) {
                return false;
            }
            best = match (self.choice, best) {
                (Choice::Earliest, Some(earlier)) if earlier.0 < index => Some(earlier),
                _ => Some((index, length)),
            };
            matches!(self.choice, Choice::Any)
        });
        best.map(|(_, length)| length)
    }

    /// Whether a match may stand beside this `byte`, which is a part of this `character`.
    #[inline]
    fn is_edge(&self, byte: Option<&u8>, character: impl FnOnce() -> Option<char>) -> bool {
        let Some(&byte) = byte else { return true };
        match self.edges {
            Edges::Anywhere => true,
            Edges::Line => byte == b'\n' || self.terminator.bytes().contains(&byte),
            Edges::Word if self.ascii || byte.is_ascii() => !regex_syntax::is_word_byte(byte),
            // As for `\b{start-half}`, invalid UTF-8 is no edge.
            Edges::Word => character().is_some_and(|c| !regex_syntax::is_word_character(c)),
        }
    }
}

impl Finder for Strings {
    fn is_match(&self, text: &[u8]) -> bool {
        self.find(text, 0).is_some()
    }

    fn spans_at<'a>(
        &'a self,
        text: &'a [u8],
        mut at: usize,
    ) -> Box<dyn Iterator<Item = Span> + Send + 'a> {
        Box::new(std::iter::from_fn(move || self.find(text, at).inspect(|span| at = span.end)))
    }
}
