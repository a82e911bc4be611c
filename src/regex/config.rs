//! The options of all four builders, and the step from patterns to the engine.
//!
//! Options and patterns go in; a searcher or an [`Error`] comes out.

use super::layout::Layout;
use super::{Error, PatternError};
use crate::search::lexer::Lexer;
use crate::search::{self, Searcher, TooBig};
use crate::syntax::{self, Dialect, Expr, Syntax};
use crate::{boolean, notation};

/// Reads patterns as the options say, given the `size_limit`.
type Reader = fn(&[&str], &syntax::Options, usize) -> Result<Syntax, boolean::Error>;

#[derive(Clone, Debug)]
pub(super) struct Config {
    pub(super) syntax: syntax::Options,
    /// Their meaning depends on the dialect, which may be chosen after them.
    pub(super) flags: String,
    pub(super) search: search::Options,
    /// It knows only the standard syntax until [`Self::admit_notations`] is called.
    read: Reader,
}

impl Config {
    /// The defaults. With `utf8`, patterns that could match part of a character are refused.
    pub(super) fn new(utf8: bool) -> Config {
        let syntax = syntax::Options { utf8, ..syntax::Options::default() };
        let read: Reader = |patterns, options, _| Ok(Syntax::parse_standard(patterns, options)?);
        Config { syntax, flags: String::new(), search: search::Options::default(), read }
    }

    /// Lets it read every notation. Only the options that choose one call this, so a program that
    /// sets none of them is linked without the readers.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub(super) fn admit_notations(&mut self) {
        self.read = |patterns, options, limit| {
            notation::parse(patterns, options, None, boolean::budget(limit))
        };
    }

    pub(super) fn compile(&self, pattern: &str) -> Result<(Searcher, Layout), Error> {
        let syntax = self.parse(&[pattern])?;
        let layout = Layout::new(syntax.groups());
        let searcher = Searcher::new(syntax, &self.search_options()).map_err(too_big)?;
        Ok((searcher, layout))
    }

    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub(super) fn compile_set(&self, patterns: &[String]) -> Result<Searcher, Error> {
        Searcher::new(self.parse(&borrowed(patterns))?, &self.search_options()).map_err(too_big)
    }

    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub(super) fn compile_lexer(&self, patterns: &[String]) -> Result<Lexer, Error> {
        let syntax = self.parse(&borrowed(patterns))?;
        if let Some(index) = syntax.patterns.iter().position(Expr::can_be_empty) {
            return Err(Error::EmptyRule { index, pattern: patterns[index].as_str().into() });
        }
        Lexer::new(syntax, &self.search).map_err(too_big)
    }

    fn search_options(&self) -> search::Options {
        search::Options { longest: self.search.longest || self.syntax.longest(), ..self.search }
    }

    fn parse(&self, patterns: &[&str]) -> Result<Syntax, Error> {
        let (mut options, limit) = (self.syntax, self.search.size_limit);
        options.set_flags(&self.flags).map_err(|error| self.refusal(error))?;
        (self.read)(patterns, &options, limit).map_err(|error| match error {
            boolean::Error::Syntax(error) => self.refusal(error),
            boolean::Error::OverBudget => Error::CompiledTooBig(limit),
        })
    }

    /// Programs written for the `regex` crate match on [`Error::Syntax`], which holds only text.
    fn refusal(&self, error: syntax::Error) -> Error {
        let syntax::Options { dialect, look_around, .. } = self.syntax;
        match dialect == Dialect::Rust && !look_around && self.flags.is_empty() {
            true => Error::Syntax(error.to_string()),
            false => Error::Pattern(PatternError(Box::new(error))),
        }
    }
}

fn borrowed(patterns: &[String]) -> Vec<&str> {
    patterns.iter().map(String::as_str).collect()
}

fn too_big(error: TooBig) -> Error {
    Error::CompiledTooBig(error.limit)
}

/// The option methods of a builder that keeps a [`Config`] in its field `config`.
macro_rules! option_methods {
    () => {
        /// Turns on flags by their letters in the [`dialect`](Self::dialect), in place of any
        /// letters given before. A letter that the dialect lacks is an error when building.
        ///
        /// ```
        /// let re = nerode::RegexBuilder::new("^b$").flags("im").build()?;
        /// assert!(re.is_match("a\nB"));
        /// # Ok::<(), nerode::Error>(())
        /// ```
        pub fn flags(&mut self, letters: &str) -> &mut Self {
            letters.clone_into(&mut self.config.flags);
            self
        }

        $crate::regex::config::option_methods! {
            /// Lets letters match in either case, by Unicode's simple case folding. This is the
            /// flag `i`, and is off by default.
            ///
            /// ```
            /// let re = nerode::RegexBuilder::new("straße").case_insensitive(true).build()?;
            /// assert!(re.is_match("STRAẞE"));
            /// # Ok::<(), nerode::Error>(())
            /// ```
            syntax.case_insensitive(yes: bool);

            /// Lets `^` and `$` match at the start and end of each line, as well as of the text.
            /// This is the flag `m`, and is off by default.
            ///
            /// ```
            /// let re = nerode::RegexBuilder::new("^b$").multi_line(true).build()?;
            /// assert!(re.is_match("a\nb\nc"));
            /// # Ok::<(), nerode::Error>(())
            /// ```
            syntax.multi_line(yes: bool);

            /// Lets `.` match the line terminator too. This is the flag `s`, and is off by default.
            ///
            /// ```
            /// let re = nerode::RegexBuilder::new("a.b").dot_matches_new_line(true).build()?;
            /// assert!(re.is_match("a\nb"));
            /// # Ok::<(), nerode::Error>(())
            /// ```
            syntax.dot_matches_new_line(yes: bool);

            /// Makes `\r`, `\n` and `\r\n` all end a line: `.` matches neither character, and no
            /// line starts or ends between the two. This is the flag `R`, and is off by default.
            ///
            /// ```
            /// let re = nerode::RegexBuilder::new("(?m)^b$").crlf(true).build()?;
            /// assert!(re.is_match("a\r\nb\r\n"));
            /// # Ok::<(), nerode::Error>(())
            /// ```
            syntax.crlf(yes: bool);

            /// Sets the byte that ends a line for `.`, `(?m:^)` and `(?m:$)`. It is `\n` by
            /// default, and [`crlf`](Self::crlf) overrides it. With a byte outside ASCII, `.` is
            /// an error unless the pattern matches bytes and Unicode is off.
            ///
            /// ```
            /// let re = nerode::RegexBuilder::new("(?m)^b$").line_terminator(0).build()?;
            /// assert!(re.is_match("a\0b\0"));
            /// # Ok::<(), nerode::Error>(())
            /// ```
            syntax.line_terminator(byte: u8);

            /// Makes `a*` lazy and `a*?` greedy, and likewise for every repetition. This is the
            /// flag `U`, and is off by default.
            ///
            /// ```
            /// let re = nerode::RegexBuilder::new("<.+>").swap_greed(true).build()?;
            /// assert_eq!(re.find("<a><b>").unwrap().as_str(), "<a>");
            /// # Ok::<(), nerode::Error>(())
            /// ```
            syntax.swap_greed(yes: bool);

            /// Skips white space in the pattern, and comments from `#` to the end of the line.
            /// This is the flag `x`, and is off by default.
            ///
            /// ```
            /// let re = nerode::RegexBuilder::new(r"\d+ px # a width").ignore_whitespace(true).build()?;
            /// assert!(re.is_match("12px"));
            /// # Ok::<(), nerode::Error>(())
            /// ```
            syntax.ignore_whitespace(yes: bool);

            /// Gives `\w`, `\d`, `\s`, `\b`, `.` and case folding their Unicode meanings, and
            /// allows `\p{…}`. This is the flag `u`, and is on by default. Without it classes
            /// hold bytes, and a pattern for `str` is refused if it could match part of a
            /// character.
            ///
            /// ```
            /// let re = nerode::RegexBuilder::new(r"\w+").unicode(false).build()?;
            /// assert_eq!(re.find("naïve").unwrap().as_str(), "na");
            /// # Ok::<(), nerode::Error>(())
            /// ```
            syntax.unicode(yes: bool);

            /// Reads `\101` as a character in octal. This is off by default, so that `\1` is
            /// reported as a back-reference instead of quietly meaning something else.
            ///
            /// ```
            /// let re = nerode::RegexBuilder::new(r"\101").octal(true).build()?;
            /// assert!(re.is_match("A"));
            /// # Ok::<(), nerode::Error>(())
            /// ```
            syntax.octal(yes: bool);

            /// Of the matches that start leftmost, takes the longest, as POSIX does. The order of
            /// alternatives and the laziness of repeats then decide only the groups, which follow
            /// the preferred path for that span, not POSIX's rule. This is off by default.
            ///
            /// ```
            /// let re = nerode::RegexBuilder::new("sam|samwise").longest(true).build()?;
            /// assert_eq!(re.find("dear samwise").unwrap().as_str(), "samwise");
            /// # Ok::<(), nerode::Error>(())
            /// ```
            search.longest(yes: bool);

            /// Reads `&` as intersection and `~` as complement, and makes a search take the longest
            /// of the leftmost matches. This is off by default, and the `regex` crate lacks it.
            ///
            /// `~` binds to the next atom. `&` binds looser than concatenation and tighter than
            /// `|`. Parentheses under either only group: they capture nothing and take no number,
            /// and a named group there is an error.
            ///
            /// ```
            /// let re = nerode::RegexBuilder::new(r"\w{8,}&.*\d.*&~(.*pass.*)").boolean(true).build()?;
            /// assert_eq!(re.find("hunter2 tr0ub4dor").unwrap().as_str(), "tr0ub4dor");
            /// # Ok::<(), nerode::Error>(())
            /// ```
            #[cfg_attr(not(feature = "precompiled"), inline)]
            syntax.boolean(yes: bool) => admit_notations;

            /// Reads patterns as another engine does, with the look-around, possessive repeats
            /// and back-references that it has. The default is [`Dialect::Rust`](crate::Dialect).
            ///
            /// ```
            /// use nerode::{Dialect, RegexBuilder};
            ///
            /// let re = RegexBuilder::new(r"^/v1/{id}\Z").dialect(Dialect::Python).flags("i").build()?;
            /// assert!(re.is_match("/V1/{ID}"));
            /// # Ok::<(), nerode::Error>(())
            /// ```
            #[cfg_attr(not(feature = "precompiled"), inline)]
            syntax.dialect(dialect: $crate::Dialect) => admit_notations;

            /// Adds `(?=…)`, `(?!…)`, `(?<=…)`, `(?<!…)`, `(?>…)`, `\K`, and back-references to
            /// groups that have few strings, to the standard syntax. Searches stay linear. This is
            /// off by default, and the `regex` crate lacks it.
            ///
            /// ```
            /// let re = nerode::RegexBuilder::new(r"(?<=\$)\d+").look_around(true).build()?;
            /// assert_eq!(re.find("3 for $20").unwrap().as_str(), "20");
            /// # Ok::<(), nerode::Error>(())
            /// ```
            #[cfg_attr(not(feature = "precompiled"), inline)]
            syntax.look_around(yes: bool) => admit_notations;

            /// Sets how deeply groups, classes and repetitions may nest. The default is 250, and
            /// a limit above 1,000 counts as 1,000, which keeps within a 2 MiB stack.
            ///
            /// ```
            /// assert!(nerode::RegexBuilder::new("((a))").nest_limit(1).build().is_err());
            /// ```
            syntax.nest_limit(limit: u32);

            /// Sets roughly how much memory the compiled NFA may take, which also bounds the time
            /// to compile it and the work for each byte searched. A larger pattern is refused
            /// with [`Error::CompiledTooBig`](crate::Error::CompiledTooBig). The default is 10 MiB,
            /// and a limit above 384 MiB counts as 384 MiB.
            ///
            /// ```
            /// assert!(nerode::RegexBuilder::new(r"\w{5000}").size_limit(1000).build().is_err());
            /// ```
            search.size_limit(bytes: usize);

            /// Sets roughly how much memory the tables that a search fills may take. This never
            /// causes an error or changes an answer: a pattern that needs more is searched by slower
            /// means. The default is 8 MiB, for each search that is under way at the same time.
            ///
            /// ```
            /// let re = nerode::RegexBuilder::new("a[ab]{20}c").dfa_size_limit(0).build()?;
            /// assert!(re.is_match("baabababababababababab c ababababababababababac"));
            /// # Ok::<(), nerode::Error>(())
            /// ```
            search.dfa_size_limit(bytes: usize);

            /// Forces a tier or a shortcut, so that tests can compare them. Not a stable API.
            #[doc(hidden)]
            search.tuning(tuning: $crate::search::Tuning);
        }
    };
    ($($(#[$doc:meta])* $stage:ident.$option:ident($value:ident: $type:ty) $(=> $then:ident)?;)+) => {$(
        $(#[$doc])*
        pub fn $option(&mut self, $value: $type) -> &mut Self {
            self.config.$stage.$option = $value;
            $(self.config.$then();)?
            self
        }
    )+};
}

pub(super) use option_methods;
