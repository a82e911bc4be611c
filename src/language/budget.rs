//! How much a question about languages may cost.

use std::fmt;

use super::Error;
use super::reading::Cost;
use crate::meter::Countdown;
pub(super) use crate::meter::{Meter, Spent};
use crate::{boolean, dfa, syntax};

/// A few seconds: long enough for automata of a million states, short enough to wait for.
const DEFAULT_STEPS: usize = 500_000_000;

/// What a laptop or a CI runner can spare.
const DEFAULT_MEMORY: usize = 1 << 30;

/// States and moves are numbered in 32 bits, and each takes at least four bytes.
const MAX_MEMORY: u64 = 16 << 30;

/// A growing vector holds up to twice what it uses, and minimising a table takes three more
/// copies of it. So the structures that we count may take one part in this many of the memory.
const OVERHEAD: usize = 4;

/// The memory for each byte of a list of rules, or of a pattern that is written.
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
#[derive(Clone, Copy)]
pub struct Budget {
    steps: usize,
    memory: usize,
    is_interrupted: fn() -> bool,
}

impl Budget {
    /// The most that can be asked for: any number of steps, and 16 GiB.
    pub const MAX: Self = Self::new(usize::MAX, usize::MAX);

    /// At most `steps` steps, and about `memory` bytes.
    pub const fn new(steps: usize, memory: usize) -> Self {
        Self {
            steps,
            memory: if (memory as u64) < MAX_MEMORY { memory } else { MAX_MEMORY as usize },
            is_interrupted: || false,
        }
    }

    /// This budget with both limits multiplied by `factor`.
    #[must_use]
    pub fn scaled(self, factor: f64) -> Self {
        let scale = |limit: usize| (limit as f64 * factor) as usize;
        Self::new(scale(self.steps), scale(self.memory)).interrupted_by(self.is_interrupted)
    }

    /// This budget, which also runs out once `is_interrupted` says so. The thread that does the
    /// work calls that every few milliseconds. Once it has said yes, it must go on saying so until
    /// the operation returns.
    #[doc(hidden)]
    #[must_use]
    pub fn interrupted_by(self, is_interrupted: fn() -> bool) -> Self {
        Self { is_interrupted, ..self }
    }

    /// The greater of the two for each limit.
    pub(super) fn at_least(self, other: Self) -> Self {
        Self { steps: self.steps.max(other.steps), memory: self.memory.max(other.memory), ..self }
    }

    /// The most bytes of pattern that are read or written: 8 MiB, or more for a larger budget.
    pub(super) fn max_text(self) -> usize {
        self.memory.max(DEFAULT_MEMORY) / BYTES_PER_PATTERN_BYTE
    }

    /// This budget without `steps` of its steps.
    pub(super) fn less(self, steps: usize) -> Self {
        Self { steps: self.steps.saturating_sub(steps), ..self }
    }

    /// Lets `parse` read `text` if that is affordable, and also gives the steps that it took. A
    /// question has up to two patterns, so each may take half.
    pub(super) fn reading<T>(
        self,
        text: &str,
        options: &syntax::Options,
        parse: impl FnOnce(&mut Countdown) -> Result<T, boolean::Error>,
    ) -> Result<(T, usize), Error> {
        // However small the budget is, a mistake in an ordinary pattern is reported as one.
        let (cost, ample) = (Cost::of_reading(text, options), self.at_least(Self::default()));
        if cost.steps > ample.steps / 2 || cost.memory > ample.memory {
            return Err(Error::OverBudget);
        }
        let half = Self { steps: self.steps / 2, ..self }.less(cost.steps);
        let meter = &mut half.meter();
        Ok((parse(meter)?, cost.steps + (half.steps - meter.left().work)))
    }

    pub(crate) fn meter(self) -> Countdown {
        let budget = dfa::Budget { work: self.steps, memory: self.memory / OVERHEAD };
        Countdown::new(budget, self.is_interrupted)
    }
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(DEFAULT_STEPS, DEFAULT_MEMORY)
    }
}

/// Budgets with the same limits are equal.
impl PartialEq for Budget {
    fn eq(&self, other: &Self) -> bool {
        (self.steps, self.memory) == (other.steps, other.memory)
    }
}

impl Eq for Budget {}

impl fmt::Debug for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Budget").field("steps", &self.steps).field("memory", &self.memory).finish()
    }
}

impl From<Spent> for Error {
    fn from(_: Spent) -> Self {
        Self::OverBudget
    }
}
