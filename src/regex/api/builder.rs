//! Builders: patterns and options go in, a [`Regex`] or a [`RegexSet`] comes out.

use super::{Lexer, Regex, RegexSet, UTF8};
use crate::regex::Error;
use crate::regex::config::{Config, option_methods};

/// Compiles a [`Regex`] with options. A flag in the pattern, such as `(?-i)`, overrides its option.
///
/// ```
/// use nerode::RegexBuilder;
///
/// let re = RegexBuilder::new("^error").case_insensitive(true).multi_line(true).build()?;
/// assert!(re.is_match("ok\nERROR: disk full"));
/// # Ok::<(), nerode::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RegexBuilder {
    pattern: String,
    config: Config,
}

impl RegexBuilder {
    /// Starts with the default options. The pattern is not read until [`build`](Self::build).
    pub fn new(pattern: &str) -> RegexBuilder {
        RegexBuilder { pattern: pattern.to_owned(), config: Config::new(UTF8) }
    }

    /// Compiles the pattern.
    ///
    /// # Errors
    ///
    /// If the pattern is malformed or passes a limit.
    pub fn build(&self) -> Result<Regex, Error> {
        Regex::compile(&self.pattern, &self.config)
    }

    /// Reads the pattern just as `options` say, for the playground to read it as the commands do.
    #[doc(hidden)]
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn syntax_options(&mut self, options: crate::syntax::Options) -> &mut Self {
        self.config.syntax = options;
        self.config.admit_notations();
        self
    }

    option_methods!();
}

/// Compiles a [`RegexSet`] with options, which apply to every pattern.
///
/// ```
/// use nerode::RegexSetBuilder;
///
/// let set = RegexSetBuilder::new(["warn", "error"]).case_insensitive(true).build()?;
/// assert!(set.matches("ERROR: disk full").matched(1));
/// # Ok::<(), nerode::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RegexSetBuilder {
    patterns: Vec<String>,
    config: Config,
}

impl RegexSetBuilder {
    /// Starts with the default options. The patterns are not read until [`build`](Self::build).
    pub fn new<I, S>(patterns: I) -> RegexSetBuilder
    where
        I: IntoIterator<Item = S>,
        S: AsRef<str>,
    {
        let patterns = crate::regex::owned(patterns);
        RegexSetBuilder { patterns, config: Config::new(UTF8) }
    }

    /// Compiles the patterns.
    ///
    /// # Errors
    ///
    /// If a pattern is malformed, or all of them together pass a limit.
    pub fn build(&self) -> Result<RegexSet, Error> {
        RegexSet::compile(&self.patterns, &self.config)
    }

    /// Compiles the patterns as the rules of a [`Lexer`].
    ///
    /// # Errors
    ///
    /// If a rule is malformed or can match the empty string, or all together pass a limit.
    pub fn build_lexer(&self) -> Result<Lexer, Error> {
        Lexer::compile(&self.patterns, &self.config)
    }

    option_methods!();
}
