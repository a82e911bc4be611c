//! Why an automaton could not be read, built or shown.

use std::{fmt, ops};

use crate::{dfa, syntax};

/// Why an automaton could not be read, built or shown.
///
/// ```
/// # use nerode::Automaton;
/// let error = "TT a\n0- 1".parse::<Automaton>().unwrap_err();
/// assert_eq!(error.to_string(), "line 2: unknown target: the state `1` has no row");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A mistake in a pattern.
    #[non_exhaustive]
    Pattern {
        /// The bytes of the pattern that are at fault.
        span: ops::Range<usize>,
        /// The cause, in one line.
        cause: String,
    },
    /// A mistake in a file.
    #[non_exhaustive]
    File {
        /// The line, from 1, unless the file is at fault as a whole.
        line: Option<usize>,
        /// The cause, in one line.
        cause: String,
    },
    /// The automaton is too large for what was asked.
    TooLarge(Excess),
}

/// How large an automaton is, and the limit that it passed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Excess {
    states: usize,
    limit: Limit,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Limit {
    /// At most `limit` states or edges can be printed, drawn or explained.
    Output { size: usize, limit: usize, unit: &'static str, purpose: &'static str },
    /// The text would have `bytes`, which a limit of `needed` states allows.
    Text { bytes: usize, needed: usize, purpose: &'static str },
    /// A construction ran out of time or memory.
    Budget { purpose: &'static str },
    /// The subset construction ran out of `budget`, with this many columns to each state.
    Table { columns: usize, budget: dfa::Budget },
    /// Its pattern would nest too deeply to be read back.
    Nesting,
    /// Its pattern's look-around could not be made into states within the default budget.
    LookAround,
    /// No setting allows more.
    Fixed { limit: usize, unit: &'static str },
}

impl Excess {
    /// The number of states, or as many as had been found when the construction stopped.
    pub fn states(&self) -> usize {
        self.states
    }

    /// Whether [`Automaton::with_max_states`](crate::Automaton::with_max_states) raises the limit.
    pub fn can_be_raised(&self) -> bool {
        !matches!(self.limit, Limit::Fixed { .. } | Limit::Nesting | Limit::LookAround)
    }
}

impl Error {
    pub(super) fn at(line: usize, cause: impl Into<String>) -> Self {
        Self::File { line: Some(line), cause: cause.into() }
    }

    pub(super) fn in_file(cause: impl Into<String>) -> Self {
        Self::File { line: None, cause: cause.into() }
    }

    pub(super) fn in_pattern(error: syntax::Error) -> Self {
        Self::Pattern { span: error.span, cause: error.cause }
    }

    pub(super) fn too_long(
        states: usize,
        bytes: usize,
        per_state: usize,
        purpose: &'static str,
    ) -> Self {
        let needed = bytes.div_ceil(per_state);
        Self::TooLarge(Excess { states, limit: Limit::Text { bytes, needed, purpose } })
    }

    pub(super) fn look_around() -> Self {
        Self::TooLarge(Excess { states: 0, limit: Limit::LookAround })
    }

    pub(super) fn too_deep(states: usize) -> Self {
        Self::TooLarge(Excess { states, limit: Limit::Nesting })
    }

    /// An automaton of `states` states has `size` of `unit`, where `limit` serve the `purpose`.
    pub(crate) fn too_many(
        states: usize,
        size: usize,
        limit: usize,
        unit: &'static str,
        purpose: &'static str,
    ) -> Self {
        Self::TooLarge(Excess { states, limit: Limit::Output { size, limit, unit, purpose } })
    }

    pub(crate) fn over_budget(states: usize) -> Self {
        Self::over_budget_to("build", states)
    }

    pub(super) fn over_table(states: usize, columns: usize, budget: dfa::Budget) -> Self {
        Self::TooLarge(Excess { states, limit: Limit::Table { columns, budget } })
    }

    pub(super) fn over_budget_to(purpose: &'static str, states: usize) -> Self {
        Self::TooLarge(Excess { states, limit: Limit::Budget { purpose } })
    }

    pub(crate) fn beyond(states: usize, limit: usize, unit: &'static str) -> Self {
        Self::TooLarge(Excess { states, limit: Limit::Fixed { limit, unit } })
    }

    pub(super) fn line(&self) -> Option<usize> {
        if let Self::File { line, .. } = self { *line } else { None }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Pattern { span, cause } => {
                write!(f, "bad pattern at byte {}: {cause}", span.start)
            }
            Self::File { line: Some(line), cause } => write!(f, "line {line}: {cause}"),
            Self::File { line: None, cause } => f.write_str(cause),
            Self::TooLarge(excess) => excess.fmt(f),
        }
    }
}

impl fmt::Display for Excess {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let states = self.states;
        f.write_str("the automaton is too large")?;
        match self.limit {
            Limit::Output { size, limit, unit, purpose } => {
                write!(f, " to {purpose}: it has {size} {unit}, and the limit is {limit}")
            }
            Limit::Text { bytes, needed, purpose } => write!(
                f,
                " to {purpose}: its {states} states take at least {} MiB, as much as {needed} may",
                bytes >> 20
            ),
            Limit::Budget { purpose } => {
                write!(f, " to {purpose}: it has at least {states} states")
            }
            Limit::Table { columns, budget } => write!(
                f,
                " to build: it has at least {states} states of {columns} columns before it is \
                 minimised, and the limit is {} MiB or {} million steps",
                budget.memory >> 20,
                budget.work / 1_000_000
            ),
            Limit::Nesting => {
                write!(f, " to write as a pattern: its {states} states would nest too deeply")
            }
            Limit::LookAround => f.write_str(": its look-around takes more than the budget"),
            Limit::Fixed { limit, unit } => write!(f, ": it has more than {limit} {unit}"),
        }
    }
}

impl std::error::Error for Error {}
