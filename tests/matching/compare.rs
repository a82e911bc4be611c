//! Patterns and texts go in; a panic that names them comes out if nerode and `regex` disagree.
//!
//! The fuzz targets use this file too.

use std::fmt::Debug;
use std::ops::Range;

use nerode::Error;
use nerode::internals::{Shortcut, Tier, Tuning};
use regex_syntax::hir::{Hir, Look, LookSet};

pub type Groups = Vec<Option<Range<usize>>>;

/// The builder options that a test can vary.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Use the `bytes` API. Otherwise every text must be UTF-8.
    pub bytes: bool,
    pub unicode: bool,
    pub case_insensitive: bool,
    pub line_terminator: u8,
    pub size_limit: usize,
    /// For nerode alone, since it may never change an answer.
    pub dfa_size_limit: Option<usize>,
}

impl Options {
    pub const STR: Options = Options {
        bytes: false,
        unicode: true,
        case_insensitive: false,
        line_terminator: b'\n',
        size_limit: 10 << 20,
        dfa_size_limit: None,
    };
    pub const BYTES: Options = Options { bytes: true, ..Options::STR };

    /// The pattern as both crates read it.
    pub fn parse(self, pattern: &str) -> Result<Hir, Box<regex_syntax::Error>> {
        let mut parser = regex_syntax::ParserBuilder::new();
        parser.utf8(!self.bytes).unicode(self.unicode).case_insensitive(self.case_insensitive);
        Ok(parser.line_terminator(self.line_terminator).build().parse(pattern)?)
    }
}

/// A `Regex` of either crate and either API.
pub trait Matcher: Sync {
    /// The names of the groups, and how many take part in each match.
    fn layout(&self) -> (Vec<Option<&str>>, Option<usize>);
    fn spans(&self, text: &[u8]) -> Vec<Range<usize>>;
    /// The number of matches, by the way that needs no spans.
    fn count(&self, text: &[u8]) -> usize;
    fn groups(&self, text: &[u8]) -> Vec<Groups>;
    fn is_match_at(&self, text: &[u8], at: usize) -> bool;
    fn shortest_at(&self, text: &[u8], at: usize) -> Option<usize>;
    fn span_at(&self, text: &[u8], at: usize) -> Option<Range<usize>>;
    fn groups_at(&self, text: &[u8], at: usize) -> Option<Groups>;
}

/// A `RegexSet` of either crate and either API.
pub trait SetMatcher {
    /// Whether any pattern matches, and which do.
    fn matched_at(&self, text: &[u8], at: usize) -> (bool, Vec<usize>);
}

macro_rules! matchers {
    ($($($module:ident)::+: $text:expr;)+) => {$(
        impl Matcher for $($module)::+::Regex {
            fn layout(&self) -> (Vec<Option<&str>>, Option<usize>) {
                (self.capture_names().collect(), self.static_captures_len())
            }
            fn spans(&self, text: &[u8]) -> Vec<Range<usize>> {
                self.find_iter($text(text)).map(Range::from).collect()
            }
            fn count(&self, text: &[u8]) -> usize {
                self.find_iter($text(text)).count()
            }
            fn groups(&self, text: &[u8]) -> Vec<Groups> {
                let all = self.captures_iter($text(text));
                all.map(|caps| caps.iter().map(|group| group.map(Range::from)).collect()).collect()
            }
            fn is_match_at(&self, text: &[u8], at: usize) -> bool {
                self.is_match_at($text(text), at)
            }
            fn shortest_at(&self, text: &[u8], at: usize) -> Option<usize> {
                self.shortest_match_at($text(text), at)
            }
            fn span_at(&self, text: &[u8], at: usize) -> Option<Range<usize>> {
                self.find_at($text(text), at).map(Range::from)
            }
            fn groups_at(&self, text: &[u8], at: usize) -> Option<Groups> {
                let caps = self.captures_at($text(text), at)?;
                Some(caps.iter().map(|group| group.map(Range::from)).collect())
            }
        }

        impl SetMatcher for $($module)::+::RegexSet {
            fn matched_at(&self, text: &[u8], at: usize) -> (bool, Vec<usize>) {
                (self.is_match_at($text(text), at), self.matches_at($text(text), at).iter().collect())
            }
        }
    )+};
}

matchers! {
    regex: utf8;
    nerode: utf8;
    regex::bytes: std::convert::identity;
    nerode::bytes: std::convert::identity;
}

fn utf8(text: &[u8]) -> &str {
    str::from_utf8(text).expect("a text for the str API")
}

/// Builds with `$krate::$builder` or its twin under `bytes`, after further calls in brackets.
macro_rules! build {
    ($krate:ident::$builder:ident($patterns:expr), $options:expr, [$($calls:tt)*]) => {
        match $options.bytes {
            false => build!($krate::$builder::new($patterns), $options, $($calls)*),
            true => build!($krate::bytes::$builder::new($patterns), $options, $($calls)*),
        }
    };
    ($builder:expr, $options:expr, $($calls:tt)*) => {
        $builder
            .unicode($options.unicode)
            .case_insensitive($options.case_insensitive)
            .line_terminator($options.line_terminator)
            .size_limit($options.size_limit)
            $($calls)*
            .build()
            .map(|built| Box::new(built) as _)
    };
}

pub type Built<T> = Result<Box<T>, Error>;

pub fn compile(pattern: &str, options: Options, tuning: Tuning) -> Built<dyn Matcher> {
    match options.dfa_size_limit {
        None => build!(nerode::RegexBuilder(pattern), options, [.tuning(tuning)]),
        Some(n) => {
            build!(nerode::RegexBuilder(pattern), options, [.tuning(tuning).dfa_size_limit(n)])
        }
    }
}

pub fn compile_set(patterns: &[String], options: Options, tuning: Tuning) -> Built<dyn SetMatcher> {
    match options.dfa_size_limit {
        None => build!(nerode::RegexSetBuilder(patterns), options, [.tuning(tuning)]),
        Some(n) => {
            build!(nerode::RegexSetBuilder(patterns), options, [.tuning(tuning).dfa_size_limit(n)])
        }
    }
}

/// A pattern, or a set, compiled by `regex` and by nerode under several tunings.
pub struct Comparison<M: ?Sized> {
    title: String,
    oracle: Box<M>,
    ours: Vec<(Tuning, Box<M>)>,
    /// Our NFA simulation with no filter, if some texts are not [fair](Self::fair). It is the oracle
    /// for those.
    simulation: Option<Box<M>>,
    /// A pattern for bytes has a Unicode word boundary.
    minds_strays: bool,
    /// A pattern has a `(?m)$`, and lines end in another byte than `\n`.
    minds_line_feeds: bool,
}

impl<M: ?Sized> Comparison<M> {
    /// `None` if `regex` is no oracle for the patterns, or refuses them. We must then give the same
    /// message, unless it was for size.
    fn build(
        patterns: &[impl AsRef<str> + Debug],
        options: Options,
        tunings: &[Tuning],
        oracle: Result<Box<M>, regex::Error>,
        compile: impl Fn(Tuning) -> Built<M>,
    ) -> Option<Self> {
        let title = format!("{patterns:?} with {options:?}");
        let parsed: Result<Vec<Hir>, _> =
            patterns.iter().map(|p| options.parse(p.as_ref())).collect();
        if let Err(regex::Error::Syntax(message)) = &oracle {
            // Of several faulty patterns we report the first, which `regex` may not.
            let first = parsed.err().filter(|_| patterns.len() > 1);
            let expected = first.map_or(message.clone(), |error| error.to_string());
            assert_eq!(compile(Tuning::default()).err(), Some(Error::Syntax(expected)), "{title}");
            return None;
        }
        let oracle = oracle.ok()?;
        let accept = |tuning| match compile(tuning) {
            Ok(ours) => ours,
            Err(error) => panic!("{title} is refused with {tuning:?}: {error}"),
        };
        let ours = tunings.iter().map(|&tuning| (tuning, accept(tuning))).collect();
        let looks = (parsed.expect("accepted by regex").iter())
            .fold(LookSet::empty(), |all, hir| all.union(hir.properties().look_set()));
        // There `regex` misses boundaries that its own NFA finds. `exhaustive` asks that instead.
        if looks.contains_word() && regex_syntax::is_word_byte(options.line_terminator) {
            return None;
        }
        let (tier, shortcut) = (Some(Tier::Nfa), Some(Shortcut::Unanchored));
        let minds_strays = options.bytes && looks.contains_word_unicode();
        let minds_line_feeds = looks.contains(Look::EndLF) && options.line_terminator != b'\n';
        let simulation = (minds_strays || minds_line_feeds)
            .then(|| accept(Tuning { tier, shortcut, ..Tuning::default() }));
        Some(Comparison { ours, title, oracle, simulation, minds_strays, minds_line_feeds })
    }

    /// A text like `text` on which `regex` keeps to its docs. Looking back for a word boundary, it
    /// takes `a\x80` to end in `a`, so `\xFF` is put between a character and such a stray byte.
    /// Reading back to a match's start, it takes `\n` for a terminator, so that becomes a form feed.
    fn fair(&self, text: &[u8]) -> Vec<u8> {
        let swap = |&byte| if byte == b'\n' && self.minds_line_feeds { 0x0C } else { byte };
        let text: Vec<u8> = text.iter().map(swap).collect();
        if !self.minds_strays {
            return text;
        }
        let mut fair = Vec::new();
        for chunk in text.utf8_chunks() {
            fair.extend(chunk.valid().bytes());
            let stray = !chunk.valid().is_empty() && matches!(chunk.invalid(), [0x80..=0xBF]);
            fair.extend(stray.then_some(0xFF));
            fair.extend(chunk.invalid());
        }
        fair
    }

    /// Asks `questions` of a fair text with `regex` as the oracle, and of `text` itself, if that
    /// differs, with our simulation.
    fn on_both<T>(&self, text: &[u8], questions: impl Fn(&M, &[u8]) -> T) -> T {
        let fair = self.fair(text);
        if let Some(simulation) = self.simulation.as_ref().filter(|_| fair != text) {
            questions(simulation, text);
        }
        questions(&self.oracle, &fair)
    }

    /// Puts one question to every engine, and returns the answer.
    fn ask<T: PartialEq + Debug>(
        &self,
        oracle: &M,
        what: impl Debug,
        text: &[u8],
        ask: impl Fn(&M) -> T,
    ) -> T {
        let expected = ask(oracle);
        for (tuning, ours) in &self.ours {
            let found = ask(ours);
            assert!(
                found == expected,
                "{what:?} differs for {}\n{tuning:?}\ntext: b\"{}\"\n{}",
                self.title,
                text.escape_ascii(),
                difference(&format!("{expected:?}"), &format!("{found:?}")),
            );
        }
        expected
    }
}

impl Comparison<dyn Matcher> {
    pub fn new(pattern: &str, options: Options, tunings: &[Tuning]) -> Option<Self> {
        let oracle = build!(regex::RegexBuilder(pattern), options, []);
        let this = Self::build(&[pattern], options, tunings, oracle, |tuning| {
            compile(pattern, options, tuning)
        })?;
        this.ask(&*this.oracle, "the layout of groups", b"", |re| format!("{:?}", re.layout()));
        Some(this)
    }

    /// Compares all matches and their groups, and single searches from each of `starts`. Returns
    /// the number of matches.
    pub fn check(&self, text: &[u8], starts: impl IntoIterator<Item = usize>) -> usize {
        let starts = Vec::from_iter(starts);
        self.on_both(text, |oracle, text| {
            self.ask(oracle, "find_iter", text, |re| re.spans(text));
            self.ask(oracle, "captures_iter", text, |re| re.groups(text));
            for &at in &starts {
                let first = self.ask(oracle, ("find_at", at), text, |re| re.span_at(text, at));
                self.ask(oracle, ("is_match_at", at), text, |re| re.is_match_at(text, at));
                self.ask(oracle, ("captures_at", at), text, |re| re.groups_at(text, at));
                // No one end is promised, only one within the first match. The oracle's can be outside
                // its own where an empty match splits a character, so only ours are held to that.
                let bounds = first.map(|first| first.start..=first.end);
                self.ask(oracle, ("shortest_match_at", at), text, |re| {
                    let end = re.shortest_at(text, at)?;
                    let is_within = bounds.as_ref().is_some_and(|bounds| bounds.contains(&end));
                    Some(is_within || std::ptr::addr_eq(re, oracle))
                });
            }
            self.ask(oracle, "count", text, |re| re.count(text))
        })
    }
}

impl Comparison<dyn SetMatcher> {
    pub fn of_set(patterns: &[String], options: Options, tunings: &[Tuning]) -> Option<Self> {
        let oracle = build!(regex::RegexSetBuilder(patterns), options, []);
        Self::build(patterns, options, tunings, oracle, |tuning| {
            compile_set(patterns, options, tuning)
        })
    }

    /// Compares which patterns match from `at`. Returns how many do.
    pub fn check_set(&self, text: &[u8], at: usize) -> usize {
        self.on_both(text, |oracle, text| {
            self.ask(oracle, ("matches_at", at), text, |set| set.matched_at(text, at)).1.len()
        })
    }
}

/// Two long answers, cut to the place where they part.
fn difference(expected: &str, found: &str) -> String {
    let same = expected.chars().zip(found.chars()).take_while(|(a, b)| a == b).count();
    let near = |answer: &str| answer.chars().skip(same.saturating_sub(60)).take(160).collect();
    let [expected, found]: [String; 2] = [expected, found].map(near);
    format!("oracle: {expected}\nnerode: {found}")
}
