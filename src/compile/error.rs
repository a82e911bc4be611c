//! Why a table could not be written or loaded.

use std::fmt;

use crate::search::Unsupported;

/// The version of the saved file that is written, and the latest that can be read.
pub(super) const VERSION: u32 = 1;

/// The reason that a table could not be written or loaded.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// Building the table would take more than this many bytes, or the time that goes with them.
    TooLarge(usize),
    /// No table can hold the pattern.
    Unsupported(Unsupported),
    /// This name cannot start the name of a function.
    BadName(String),
    /// The bytes do not start as a saved table does.
    NotATable,
    /// The file is in this version of the format, which is later than any that the library knows.
    Newer(u32),
    /// The file ends early.
    #[non_exhaustive]
    Cut {
        /// The bytes that there are.
        length: usize,
        /// The bytes that there should be, if it gets as far as saying.
        expected: Option<usize>,
    },
    /// The file has been changed since it was written, as this sentence explains.
    Damaged(String),
}

impl fmt::Display for Error {
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge(limit) => write!(
                f,
                "the pattern's table is too large: building it passes the limit of {} MiB",
                limit >> 20
            ),
            Self::BadName(name) => write!(
                f,
                "{name:?} cannot name a function: use ASCII letters, digits and `_`, and no digit first"
            ),
            Self::Unsupported(cause) => cause.fmt(f),
            Self::NotATable => f.write_str("not a table saved by `nerode compile --emit binary`"),
            Self::Newer(version) => write!(
                f,
                "the table is in version {version} of the format, newer than the version {VERSION} \
                 that this nerode reads: upgrade nerode, or compile the pattern again"
            ),
            Self::Cut { length, expected: Some(expected) } => {
                write!(f, "the table is cut short: it has {length} of its {expected} bytes")
            }
            Self::Cut { length, expected: None } => {
                write!(f, "the table is cut short: it has only {length} bytes")
            }
            Self::Damaged(how) => write!(f, "the table is damaged: {how}"),
        }
    }
}

impl std::error::Error for Error {}
