//! Pattern text in, a language or a comparison out: the public way in, with all its options.

use super::pattern::Pattern;
use super::{Budget, Comparison, Error, Language, Scope};
use crate::syntax::{self, Dialect};

/// How the whole strings that two patterns accept stand to each other, within the default
/// [`Budget`]. It builds no [`Language`], and so answers for patterns whose DFAs are far too large.
///
/// ```
/// use nerode::language::{Relation, compare};
///
/// let comparison = compare(r"\d{1,3}", r"[0-9]+")?;
/// assert_eq!(comparison.relation, Relation::Overlap);
/// assert_eq!(comparison.only_left.as_deref(), Some("٠"));
/// assert_eq!(comparison.only_right.as_deref(), Some("0000"));
///
/// // Each of these has a DFA of 2¹⁰¹ states.
/// assert_eq!(compare("[ab]*a[ab]{100}", "(b*a)+[ab]{100}")?.relation, Relation::Equal);
/// # Ok::<(), nerode::language::Error>(())
/// ```
#[cfg_attr(not(feature = "precompiled"), inline)]
pub fn compare(left: &str, right: &str) -> Result<Comparison, Error> {
    Options::new().compare(left, right)
}

/// How patterns are taken as languages.
///
/// ```
/// use nerode::language::{Options, Relation, Scope};
///
/// let search = Options::new().scope(Scope::Search);
/// assert_eq!(search.compare("a+", "a")?.relation, Relation::Equal);
///
/// let no_aa = Options::new().boolean(true).alphabet("ab").build("~(.*aa.*)")?;
/// assert_eq!(no_aa, "a?(ba?)*".parse()?);
/// # Ok::<(), nerode::language::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    syntax: syntax::Options,
    flags: String,
    scope: Scope,
    alphabet: Option<String>,
    budget: Budget,
}

impl Options {
    /// The standard syntax, whole strings of any characters, and the default [`Budget`].
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads `&` as intersection and `~` as complement.
    pub fn boolean(self, yes: bool) -> Self {
        Self { syntax: syntax::Options { boolean: yes, ..self.syntax }, ..self }
    }

    /// Adds look-around, atomic groups, `\K` and back-references to the standard syntax, as
    /// [`RegexBuilder::look_around`](crate::RegexBuilder::look_around) does. Answers stay exact.
    ///
    /// ```
    /// let options = nerode::language::Options::new().look_around(true);
    /// assert_eq!(options.build("(?:(?!ab)[ab])*")?, options.build("b*a*")?);
    /// # Ok::<(), nerode::language::Error>(())
    /// ```
    pub fn look_around(self, yes: bool) -> Self {
        Self { syntax: syntax::Options { look_around: yes, ..self.syntax }, ..self }
    }

    /// Reads patterns as another engine does, with the look-around that it has.
    pub fn dialect(self, dialect: Dialect) -> Self {
        Self { syntax: syntax::Options { dialect, ..self.syntax }, ..self }
    }

    /// Turns on flags by their letters in the [`dialect`](Self::dialect), in place of any letters
    /// given before. A letter that the dialect lacks is an error when a pattern is read.
    pub fn flags(self, letters: &str) -> Self {
        Self { flags: letters.to_owned(), ..self }
    }

    /// Sets which strings a pattern stands for.
    pub fn scope(self, scope: Scope) -> Self {
        Self { scope, ..self }
    }

    /// Considers only the strings that are made of the characters of `chars`.
    pub fn alphabet(self, chars: &str) -> Self {
        Self { alphabet: Some(chars.to_owned()), ..self }
    }

    /// Sets what building or comparing may cost, with the reading of the patterns.
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// The language of `pattern`.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn build(&self, pattern: &str) -> Result<Language, Error> {
        let pattern = self.read(pattern)?;
        pattern.language(self.scope, self.alphabet.as_deref(), pattern.rest_of(self.budget))
    }

    /// How `left` stands to `right`, as [`compare`] finds it.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn compare(&self, left: &str, right: &str) -> Result<Comparison, Error> {
        let (left, right, budget) = self.read_both(left, right)?;
        let evidence = left.compare(&right, self.scope, self.alphabet.as_deref(), budget);
        evidence.into_comparison().ok_or(Error::OverBudget)
    }

    /// A text in which searches for `left` and `right` give different first matches, or `None` if
    /// they agree in every text. It is a shortest one, unless their DFAs are large. The scope plays
    /// no part.
    ///
    /// ```
    /// let options = nerode::language::Options::new();
    /// assert_eq!(options.compare_spans("a|ab", "ab|a")?.as_deref(), Some("ab"));
    /// assert_eq!(options.compare_spans("ab?", "ab|a")?, None);
    /// # Ok::<(), nerode::language::Error>(())
    /// ```
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn compare_spans(&self, left: &str, right: &str) -> Result<Option<String>, Error> {
        let (left, right, budget) = self.read_both(left, right)?;
        left.compare_spans(&right, self.alphabet.as_deref(), budget)
    }

    /// A text in which searches for `left` and `right` give different first matches or different
    /// groups, or `None` if they agree in every text. Groups are compared by number, and patterns
    /// with different numbers of groups differ wherever they match. The scope plays no part.
    ///
    /// ```
    /// let options = nerode::language::Options::new();
    /// assert_eq!(options.compare_groups("(a+)-(b+)", "(a+-)(b+)")?.as_deref(), Some("a-b"));
    /// assert_eq!(options.compare_groups("(a+)-(b+)", "(aa*)-(b{1,})")?, None);
    /// # Ok::<(), nerode::language::Error>(())
    /// ```
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn compare_groups(&self, left: &str, right: &str) -> Result<Option<String>, Error> {
        let (left, right, budget) = self.read_both(left, right)?;
        left.compare_groups(&right, self.alphabet.as_deref(), budget)
    }

    /// Two patterns, and what reading them has left of the budget.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn read_both(&self, left: &str, right: &str) -> Result<(Pattern, Pattern, Budget), Error> {
        let (left, right) = (self.read(left)?, self.read(right)?);
        let budget = right.rest_of(left.rest_of(self.budget));
        Ok((left, right, budget))
    }

    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn read(&self, pattern: &str) -> Result<Pattern, Error> {
        Pattern::check_length(pattern.len(), self.budget)?;
        let mut options = self.syntax;
        options.set_flags(&self.flags)?;
        Pattern::read(pattern, &options, self.alphabet.as_deref(), self.budget)
    }
}
