//! Why a question about languages has no answer.

use std::{fmt, ops};

use crate::{boolean, syntax};

/// Why a language could not be built, compared or printed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A pattern has a mistake.
    #[non_exhaustive]
    Syntax {
        /// The text of the pattern.
        pattern: String,
        /// The bytes of `pattern` that are at fault.
        span: ops::Range<usize>,
        /// The cause, in one line.
        cause: String,
        /// What kind of fault it is.
        kind: crate::ErrorKind,
    },
    /// The answer would take more than the [`Budget`](super::Budget). A larger one may find it.
    OverBudget,
    /// The pattern for a language would nest more deeply than a pattern may.
    TooDeep,
}

impl From<syntax::Error> for Error {
    fn from(error: syntax::Error) -> Self {
        let syntax::Error { pattern, span, cause, kind, .. } = error;
        Self::Syntax { pattern, span, cause, kind }
    }
}

impl From<boolean::Error> for Error {
    fn from(error: boolean::Error) -> Self {
        match error {
            boolean::Error::Syntax(error) => error.into(),
            boolean::Error::OverBudget => Self::OverBudget,
        }
    }
}

impl fmt::Display for Error {
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Syntax { pattern, span, cause, .. } => {
                syntax::Error::new(pattern, span.clone(), cause).fmt(f)
            }
            Self::OverBudget => f.write_str("the answer would take more than the budget"),
            Self::TooDeep => f.write_str("the pattern would nest too deeply to be read back"),
        }
    }
}

impl std::error::Error for Error {}
