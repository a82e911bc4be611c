//! [`Lexer`]: rules and a text go in, tokens that cover the text come out.

use std::fmt;
use std::iter::FusedIterator;
use std::sync::Arc;

use super::{Match, Text, UTF8, quoted, raw};
use crate::regex::config::Config;
use crate::regex::{Error, LexError, owned};
use crate::search::lexer::{self, Stuck};

/// Cuts a text into tokens: at each place the longest match of any rule, and on a tie the earlier
/// rule's. It takes time linear in the text, whatever the rules.
///
/// A rule is known by its place in the list. Lazy repeats and the order of alternatives make no
/// difference, since only length counts; assertions see the text on both sides of a token. Clones
/// share the compiled form, and any number of threads may use one at once.
///
/// ```
/// let lexer = nerode::Lexer::new(["if", "[a-z]+", r"\d+", " +"])?;
/// let mut tokens = Vec::new();
/// for token in lexer.tokens("if iffy 42") {
///     let (rule, found) = token?;
///     tokens.push((rule, found.as_str()));
/// }
/// assert_eq!(tokens, [(0, "if"), (3, " "), (1, "iffy"), (3, " "), (2, "42")]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Lexer(Arc<Compiled>);

struct Compiled {
    patterns: Box<[String]>,
    lexer: lexer::Lexer,
}

impl Lexer {
    /// Compiles rules with the default options; [`RegexSetBuilder::build_lexer`](super::RegexSetBuilder::build_lexer) takes others.
    ///
    /// # Errors
    ///
    /// If a rule is malformed or can match the empty string, or all together pass a limit.
    ///
    /// ```
    /// let refused = nerode::Lexer::new(["[a-z]+", " *"]).unwrap_err();
    /// assert_eq!(refused.to_string(), "rule 1, ` *`, can match the empty string");
    /// ```
    pub fn new<I, S>(patterns: I) -> Result<Lexer, Error>
    where
        I: IntoIterator<Item = S>,
        S: AsRef<str>,
    {
        Lexer::compile(&owned(patterns), &Config::new(UTF8))
    }

    pub(super) fn compile(patterns: &[String], config: &Config) -> Result<Lexer, Error> {
        let lexer = config.compile_lexer(patterns)?;
        Ok(Lexer(Arc::new(Compiled { patterns: patterns.into(), lexer })))
    }

    /// The tokens of `text`, each with the index of its rule. Where no rule matches there is an
    /// error, and nothing after it. To go on past such places, end the rules with `(?s).`.
    ///
    /// ```
    /// let lexer = nerode::Lexer::new([r"\d+", r"\+"])?;
    /// let error = lexer.tokens("1+2-3").find_map(Result::err).unwrap();
    /// assert_eq!(error.offset(), 3);
    /// # Ok::<(), nerode::Error>(())
    /// ```
    #[inline]
    pub fn tokens<'l, 'h>(&'l self, text: &'h Text) -> Tokens<'l, 'h> {
        Tokens { text, tokens: self.0.lexer.tokens(raw(text)) }
    }

    /// The rules, as they were given.
    #[inline]
    pub fn patterns(&self) -> &[String] {
        &self.0.patterns
    }
}

impl fmt::Debug for Lexer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Lexer({:?})", self.patterns())
    }
}

/// The iterator of [`Lexer::tokens`]. The lexer lives for `'l`, the text for `'h`.
#[derive(Clone)]
pub struct Tokens<'l, 'h> {
    text: &'h Text,
    tokens: lexer::Tokens<'l, 'h>,
}

impl<'h> Iterator for Tokens<'_, 'h> {
    type Item = Result<(usize, Match<'h>), LexError>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        Some(match self.tokens.next()? {
            Ok((rule, span)) => Ok((rule.index(), Match::new(self.text, span))),
            Err(Stuck(offset)) => Err(LexError { offset }),
        })
    }
}

impl FusedIterator for Tokens<'_, '_> {}

impl fmt::Debug for Tokens<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tokens").field("text", &quoted(self.text)).finish_non_exhaustive()
    }
}
