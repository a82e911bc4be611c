//! Which of several patterns match somewhere in a text.

use super::{Options, Searcher, TooBig};
use crate::syntax::Syntax;

/// Patterns compiled together, to be told apart.
#[derive(Debug)]
pub struct SetSearcher {
    searcher: Searcher,
}

impl SetSearcher {
    /// Compiles the patterns of `syntax`.
    pub fn new(syntax: Syntax, options: &Options) -> Result<Self, TooBig> {
        Searcher::new(syntax, options).map(|searcher| Self { searcher })
    }

    /// The patterns as one alternation.
    #[inline]
    pub fn searcher(&self) -> &Searcher {
        &self.searcher
    }

    /// Whether any pattern matches in `text`, from `at` on.
    #[inline]
    pub fn is_match(&self, text: &[u8], at: usize) -> bool {
        self.searcher.is_match(text, at)
    }

    /// Sets the bit of `matched` for each pattern that matches in `text`, from `at` on. The bits
    /// must start clear.
    pub fn matches(&self, text: &[u8], at: usize, matched: &mut [u64]) {
        let mut missing = self.searcher.syntax.patterns.len();
        self.searcher.for_each_end(text, at, |pattern, _| {
            let (word, bit) = (&mut matched[pattern.index() / 64], 1 << (pattern.index() % 64));
            missing -= usize::from(*word & bit == 0);
            *word |= bit;
            missing == 0
        });
    }
}
