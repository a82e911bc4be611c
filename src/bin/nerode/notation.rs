//! `--syntax` and `--flags`, for every command: their values go in, the parser's options come out.

use clap::ValueEnum;
use nerode::Dialect;
use nerode::internals::{self, SearchOptions, Searcher, SyntaxError, SyntaxOptions, boolean};
use nerode::language::Error;

use crate::outcome::Failure;

/// A notation for patterns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Syntax {
    /// That of the regex crate, with look-around
    #[default]
    #[value(alias = "rust")]
    Standard,
    /// That of the regex crate, with `&` for intersection and `~` for complement
    Boolean,
    /// That of courses: `+`, `∪` and `|` are union, with `λ`, `ε` and `∅`; spaces mean nothing
    Textbook,
    /// That of Python's re
    Python,
    /// That of JavaScript, or `js`. A whole literal, such as /^a$/iu, is read as one
    #[value(alias = "js")]
    Javascript,
    /// That of PCRE2
    Pcre,
    /// That of grep, or `bre`
    #[value(alias = "bre")]
    PosixBasic,
    /// That of grep -E, or `ere`
    #[value(alias = "ere")]
    PosixExtended,
}

impl Syntax {
    /// `base`, set to read this notation with the letters of `--flags`. Every command's options
    /// for parsing come from here. Textbook notation has its own reader, and is refused.
    pub fn options(self, flags: &str, base: SyntaxOptions) -> Result<SyntaxOptions, Error> {
        let dialect = match self {
            Self::Standard | Self::Boolean => Dialect::Rust,
            Self::Python => Dialect::Python,
            Self::Javascript => Dialect::JavaScript,
            Self::Pcre => Dialect::Pcre,
            Self::PosixBasic => Dialect::PosixBasic,
            Self::PosixExtended => Dialect::PosixExtended,
            Self::Textbook => {
                let cause = "textbook notation has no flags, and cannot be searched for";
                return Err(SyntaxError::new(flags, 0..flags.len(), cause).into());
            }
        };
        let boolean = self == Self::Boolean;
        let mut options =
            SyntaxOptions { dialect, boolean, look_around: true, slashes: true, ..base };
        options.set_flags(flags)?;
        Ok(options)
    }

    /// The searcher for `pattern`, which is read with `options` from [`Self::options`].
    pub fn searcher(
        self,
        pattern: &str,
        options: &SyntaxOptions,
        longest: bool,
    ) -> Result<Searcher, Failure> {
        let search = SearchOptions { longest: longest || options.longest(), ..Default::default() };
        let parsed =
            internals::parse(&[pattern], options, None, boolean::budget(search.size_limit));
        let syntax = parsed.map_err(|error| match error {
            boolean::Error::Syntax(SyntaxError { pattern, span, cause, .. }) => {
                Failure::pattern(&pattern, span, cause + &self.advice(&pattern))
            }
            _ => Failure::new("the automata of the pattern's `&` and `~` are too large"),
        })?;
        Searcher::new(syntax, &search).map_err(Failure::new)
    }

    /// What to add to the cause when `pattern` is refused: the dialects that would read it.
    pub fn advice(self, pattern: &str) -> String {
        let reads = |syntax: &Self| {
            let options = syntax.options("", SyntaxOptions::default());
            options.is_ok_and(|options| internals::Syntax::parse(&[pattern], &options).is_ok())
        };
        if self != Self::Standard || reads(&self) {
            return String::new();
        }
        let readers = [Self::Python, Self::Javascript, Self::Pcre].into_iter().filter(reads);
        let name =
            |syntax: Self| Some(format!("--syntax {}", syntax.to_possible_value()?.get_name()));
        match readers.filter_map(name).collect::<Vec<_>>().split_last() {
            None => String::new(),
            Some((only, [])) => format!("; {only} reads it"),
            Some((last, others)) => format!("; {} or {last} reads it", others.join(", ")),
        }
    }
}
