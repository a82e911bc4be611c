//! How much a question about languages may cost, and the meter that counts it.
//!
//! Steps are counted, not timed, so a question is decided or not in the same way on every machine.

use super::Error;
use crate::dfa;

/// A few seconds: long enough for automata of a million states, short enough to wait for.
const DEFAULT_STEPS: usize = 500_000_000;

/// What a laptop or a CI runner can spare.
const DEFAULT_MEMORY: usize = 1 << 30;

/// States and moves are numbered in 32 bits, and each takes at least four bytes.
const MAX_MEMORY: u64 = 16 << 30;

/// A growing vector holds up to twice what it uses, and minimising a table takes three more
/// copies of it. So the structures that we count may take one part in this many of the memory.
const OVERHEAD: usize = 4;

/// Parsing takes about this many bytes for each byte of a pattern.
const BYTES_PER_PATTERN_BYTE: usize = 128;

/// A limit on the time and the memory of one operation, past which it gives
/// [`Error::OverBudget`].
///
/// The default is 500 million steps, each a few nanoseconds, and 1 GiB.
///
/// ```
/// use nerode::Language;
/// use nerode::language::{Budget, Error};
///
/// // Reading it backwards, an automaton must remember the last 13 characters.
/// let language = Language::new("[ab]{12}a[ab]*")?;
/// assert_eq!(language.reverse(Budget::new(10_000, 1 << 20)), Err(Error::OverBudget));
/// assert!(language.reverse(Budget::default()).is_ok());
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    steps: usize,
    memory: usize,
}

impl Budget {
    /// The most that can be asked for: any number of steps, and 16 GiB.
    pub const MAX: Self = Self::new(usize::MAX, usize::MAX);

    /// At most `steps` steps, and about `memory` bytes.
    pub const fn new(steps: usize, memory: usize) -> Self {
        Self {
            steps,
            memory: if (memory as u64) < MAX_MEMORY { memory } else { MAX_MEMORY as usize },
        }
    }

    /// This budget with both limits multiplied by `factor`.
    #[must_use]
    pub fn scaled(self, factor: f64) -> Self {
        let scale = |limit: usize| (limit as f64 * factor) as usize;
        Self::new(scale(self.steps), scale(self.memory))
    }

    /// The greater of the two for each limit.
    pub(super) fn at_least(self, other: Self) -> Self {
        Self::new(self.steps.max(other.steps), self.memory.max(other.memory))
    }

    /// The most bytes of pattern that are read or written: 8 MiB, or more for a larger budget.
    pub(super) fn max_text(self) -> usize {
        self.memory.max(DEFAULT_MEMORY) / BYTES_PER_PATTERN_BYTE
    }

    pub(super) fn meter(self) -> Meter {
        Meter { steps: self.steps, memory: self.memory / OVERHEAD }
    }
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(DEFAULT_STEPS, DEFAULT_MEMORY)
    }
}

/// A [`Meter`] has run out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Spent;

impl From<Spent> for Error {
    fn from(_: Spent) -> Self {
        Self::OverBudget
    }
}

/// What is left of a budget.
#[derive(Debug)]
pub(super) struct Meter {
    steps: usize,
    memory: usize,
}

impl Meter {
    /// Counts `steps` more.
    #[inline]
    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Spent> {
        let left = self.steps.checked_sub(steps);
        self.steps = left.unwrap_or(0);
        left.map(drop).ok_or(Spent)
    }

    /// Checks that one stage may hold `bytes`.
    #[inline]
    pub(super) fn hold(&self, bytes: usize) -> Result<(), Spent> {
        if bytes <= self.memory { Ok(()) } else { Err(Spent) }
    }

    /// Runs `attempt` on one part in `parts` of the steps that are left, and keeps the others for
    /// whatever is tried next.
    pub(super) fn share<T>(&mut self, parts: usize, attempt: impl FnOnce(&mut Self) -> T) -> T {
        self.within(self.steps / parts, attempt)
    }

    /// Runs `attempt` on at most `steps` of the steps that are left.
    pub(super) fn within<T>(&mut self, steps: usize, attempt: impl FnOnce(&mut Self) -> T) -> T {
        let kept = self.steps.saturating_sub(steps);
        self.steps -= kept;
        let result = attempt(self);
        self.steps += kept;
        result
    }

    /// What is left, as the constructions of `dfa` take it.
    pub(super) fn left(&self) -> dfa::Budget {
        dfa::Budget { memory: self.memory, work: self.steps }
    }
}
