//! Random patterns with their options, and what the tests make from them.

use std::ops::Range;

use fastrand::Rng;
use nerode::bytes;
use nerode::internals::Tuning;
use regex_syntax::hir::Hir;

use crate::brute::{self, MAX_TEXT};
use crate::compare::Options;
use crate::generate::{self, Texts};

/// Patterns that are well formed under their options.
#[derive(Clone, Debug)]
pub struct Case {
    pub patterns: Vec<String>,
    pub options: Options,
    pub longest: bool,
}

/// A builder of either API for `$patterns`, with the options of `$case`.
macro_rules! builder {
    ($builder:ty, $patterns:expr, $case:expr, $tuning:expr) => {{
        let (mut builder, options) = (<$builder>::new($patterns), $case.options);
        builder.unicode(options.unicode).case_insensitive(options.case_insensitive);
        builder.line_terminator(options.line_terminator).longest($case.longest).tuning($tuning);
        // The lexer would be slow to give up on a larger table, and the NFA is larger over bytes.
        builder.dfa_size_limit(options.dfa_size_limit.unwrap_or(50_000)).size_limit(usize::MAX);
        builder
    }};
}

/// Evaluates `$body` in the API that `$case` asks for, with `$builder` a `$kind` of that API, and
/// `$as_text` the function from bytes to its kind of text.
macro_rules! in_api {
    ($case:expr, $kind:ident($patterns:expr, $tuning:expr), |$builder:ident, $as_text:ident| $body:expr) => {
        if $case.options.bytes {
            let $builder = $crate::case::builder!(nerode::bytes::$kind, $patterns, $case, $tuning);
            let $as_text = <[u8] as AsRef<[u8]>>::as_ref;
            $body
        } else {
            let $builder = $crate::case::builder!(nerode::$kind, $patterns, $case, $tuning);
            let $as_text = $crate::case::as_str;
            $body
        }
    };
}

pub(crate) use {builder, in_api};

pub fn as_str(text: &[u8]) -> &str {
    std::str::from_utf8(text).expect("a text for the str API")
}

pub fn spans<'t>(matches: impl Iterator<Item = bytes::Match<'t>>) -> Vec<Range<usize>> {
    matches.map(Range::from).collect()
}

impl Case {
    /// `count` patterns, for either API.
    pub fn random(rng: &mut Rng, count: usize) -> Case {
        let options = generate::options(rng);
        Case::with_options(rng, count, options)
    }

    /// One pattern for bytes, whose matches are sometimes the longest.
    pub fn for_bytes(rng: &mut Rng) -> Case {
        let options = Options { bytes: true, ..generate::options(rng) };
        Case { longest: rng.u8(..4) == 0, ..Case::with_options(rng, 1, options) }
    }

    /// The same, but short, so that its table is not slow to build or to refuse.
    pub fn for_table(rng: &mut Rng) -> Case {
        let is_short = |case: &Case| case.patterns[0].len() < 45;
        std::iter::repeat_with(|| Case::for_bytes(rng)).find(is_short).unwrap()
    }

    pub fn of(pattern: &str, options: Options) -> Case {
        Case { patterns: vec![pattern.to_owned()], options, longest: false }
    }

    fn with_options(rng: &mut Rng, count: usize, options: Options) -> Case {
        let pattern = || match rng.usize(..12) {
            0 => generate::shaped_pattern(rng, options),
            size => generate::pattern(rng, size, options),
        };
        let suits = |pattern: &String| pattern.len() < 400 && options.parse(pattern).is_ok();
        let patterns = std::iter::repeat_with(pattern).filter(suits);
        Case { patterns: patterns.take(count).collect(), options, longest: false }
    }

    pub fn hirs(&self) -> Vec<Hir> {
        self.patterns.iter().map(|pattern| self.options.parse(pattern).unwrap()).collect()
    }

    pub fn bytes_regex(&self, tuning: Tuning) -> bytes::Regex {
        builder!(bytes::RegexBuilder, &self.patterns[0], self, tuning).build().unwrap()
    }

    /// Makes texts for any of the patterns.
    pub fn texts(&self) -> Texts {
        Texts::new(&self.patterns.join("|"), self.options)
    }

    /// A few matches and mixtures that are short enough for brute force.
    pub fn short_texts(&self, rng: &mut Rng) -> Vec<Vec<u8>> {
        let texts = self.texts();
        let mut all: Vec<_> = [0, 1, 3, 8, 20, 40].map(|length| texts.mixture(rng, length)).into();
        all.extend([texts.example(rng), texts.example(rng)]);
        all.push((0..5).flat_map(|_| texts.example(rng)).collect());
        all.retain(|text| text.len() <= MAX_TEXT);
        all
    }

    pub fn brute<'t>(&self, bytes: &'t [u8]) -> brute::Text<'t> {
        let Options { line_terminator, bytes: is_bytes, .. } = self.options;
        brute::Text { bytes, line_terminator, utf8: !is_bytes }
    }
}

/// The default tuning and two others. Over many rounds, every one has its turn.
pub fn tunings(rng: &mut Rng) -> [Tuning; 3] {
    let all = Tuning::all();
    [Tuning::default(), generate::pick(rng, &all), generate::pick(rng, &all)]
}
