//! What a search can be asked to do differently.

use crate::plan::Tuning;

/// How a pattern is compiled and run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    /// The bytes that the NFA may take.
    pub size_limit: usize,
    /// The bytes that the lazy tables of one search may take. It never causes an error.
    pub dfa_size_limit: usize,
    /// Prefer the longest match at the leftmost start, whatever the pattern prefers.
    pub longest: bool,
    /// Choices that are otherwise the engine's.
    pub tuning: Tuning,
}

impl Options {
    /// As in the `regex` crate.
    pub const DEFAULT_SIZE_LIMIT: usize = 10 << 20;

    /// Room for the states that a list of tens of thousands of words visits. A table takes only
    /// what the text makes it fill.
    pub const DEFAULT_DFA_SIZE_LIMIT: usize = 8 << 20;
}

impl Default for Options {
    fn default() -> Self {
        Self {
            size_limit: Self::DEFAULT_SIZE_LIMIT,
            dfa_size_limit: Self::DEFAULT_DFA_SIZE_LIMIT,
            longest: false,
            tuning: Tuning::default(),
        }
    }
}
