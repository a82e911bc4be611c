//! A pattern that has been read, in whatever syntax, and not yet made into any automaton.

use super::budget::Meter;
use super::{Budget, Error};
use crate::notation;
use crate::syntax::{self, Expr, Groups, Range, Sets, Syntax, ranges};

/// An expression over characters, with its own sets.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub(crate) expr: Expr,
    pub(crate) sets: Sets,
    /// The groups that `expr` captures.
    pub(crate) groups: Groups,
    /// A search for it takes the longest match, not the preferred one.
    pub(crate) longest: bool,
    /// The characters that its strings are made of, if it says so itself, as an automaton does.
    pub(crate) alphabet: Option<Vec<Range>>,
    /// The steps that reading it took.
    pub(crate) cost: usize,
}

impl Pattern {
    /// Refuses `bytes` of patterns if just reading them would take more than `budget`.
    pub fn check_length(bytes: usize, budget: Budget) -> Result<(), Error> {
        if bytes <= budget.max_text() { Ok(()) } else { Err(Error::OverBudget) }
    }

    /// Reads the `regex` crate's syntax.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn standard(text: &str) -> Result<Self, Error> {
        let options = &syntax::Options::default();
        let read = |_: &mut _| Ok(Syntax::parse_standard(&[text], options)?);
        Ok(Self::from_reading(Budget::default().reading(text, options, read)?, options))
    }

    /// Reads the boolean syntax, with `~` taken among the strings of `alphabet` if there is one.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn boolean(text: &str, alphabet: Option<&str>, budget: Budget) -> Result<Self, Error> {
        Self::read(text, &syntax::Options { boolean: true, ..Default::default() }, alphabet, budget)
    }

    /// Reads the notation of `options`. `alphabet` and `budget` are as for [`Self::boolean`].
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn read(
        text: &str,
        options: &syntax::Options,
        alphabet: Option<&str>,
        budget: Budget,
    ) -> Result<Self, Error> {
        let universe = alphabet.map(ranges::of_chars);
        let read = |meter: &mut _| notation::read(&[text], options, universe.as_deref(), meter);
        Ok(Self::from_reading(budget.reading(text, options, read)?, options))
    }

    fn from_reading((syntax, cost): (Syntax, usize), options: &syntax::Options) -> Self {
        Self { longest: options.longest(), cost, ..Self::from_syntax(syntax) }
    }

    /// What is left of `budget` for a question about it, now that it has been read.
    pub fn rest_of(&self, budget: Budget) -> Budget {
        budget.less(self.cost)
    }

    /// The name of each of its groups, from group 0.
    pub fn group_names(&self) -> impl Iterator<Item = Option<&str>> {
        let mut names = vec![None; self.groups.count()];
        self.groups.named().for_each(|(name, index)| names[index] = Some(name));
        names.into_iter()
    }

    /// About the bytes that its sets take, which unlike the rest can be far more than its text.
    pub fn memory(&self) -> usize {
        self.sets.total_ranges() * size_of::<Range>()
    }

    /// Refuses to hold patterns with this much [`Self::memory`] together if that passes `budget`.
    pub fn check_memory(bytes: usize, budget: Budget) -> Result<(), Error> {
        Ok(budget.at_least(Budget::default()).meter().hold(bytes)?)
    }

    /// A pattern with its alphabet and the expression `expr`, whose sets are in `from`.
    #[cfg(feature = "judge")]
    pub(super) fn with_expr(&self, expr: &Expr, from: &Sets) -> Self {
        let mut sets = Sets::default();
        Self { alphabet: self.alphabet.clone(), ..Self::new(sets.import(expr, from), sets) }
    }

    /// What any of the patterns of `syntax` accepts. Its sets must all be of characters.
    pub(crate) fn from_syntax(syntax: Syntax) -> Self {
        Self { groups: syntax.groups, ..Self::new(Expr::alt(syntax.patterns), syntax.sets) }
    }

    pub(super) fn new(expr: Expr, sets: Sets) -> Self {
        Self { expr, sets, groups: Groups::default(), longest: true, alphabet: None, cost: 0 }
    }

    /// The same pattern with an alphabet of its own, whose ranges may come in any order. A
    /// question that names no alphabet, and whose patterns all have one, is about their union.
    #[cfg(feature = "automata")]
    pub(crate) fn with_alphabet(self, alphabet: &[Range]) -> Self {
        Self { alphabet: Some(alphabet.to_vec()), ..self }
    }
}
