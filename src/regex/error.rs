//! Why a pattern was refused, in the shape that users of the `regex` crate match on, and
//! where a lexer stopped.

use std::fmt;

/// The reason that a pattern could not be compiled.
///
/// ```
/// use nerode::{Error, Regex};
///
/// let Err(Error::Syntax(message)) = Regex::new("(?=a)") else { unreachable!() };
/// assert!(message.contains("not supported"));
///
/// let huge = Regex::new("(?:(?:a{1000}){1000}){1000}");
/// assert_eq!(huge.unwrap_err(), Error::CompiledTooBig(10 << 20));
/// ```
#[derive(Clone, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// The pattern is malformed, nests too deeply, or uses look-around or a back-reference. The
    /// message shows the pattern with the place marked.
    Syntax(String),
    /// The compiled pattern would pass [`size_limit`](crate::RegexBuilder::size_limit), whose
    /// value in bytes this holds.
    CompiledTooBig(usize),
    /// A rule of a [`Lexer`](crate::Lexer) can match the empty string, given that its assertions
    /// hold.
    #[non_exhaustive]
    EmptyRule {
        /// Its place among the rules, from 0.
        index: usize,
        /// Its text.
        pattern: Box<str>,
    },
}

impl std::error::Error for Error {}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Syntax(message) => f.pad(message),
            // Programs and their tests compare this wording with the `regex` crate's.
            Error::CompiledTooBig(limit) => {
                write!(f, "Compiled regex exceeds size limit of {limit} bytes.")
            }
            Error::EmptyRule { index, pattern } => {
                write!(f, "rule {index}, `{pattern}`, can match the empty string")
            }
        }
    }
}

/// `unwrap` prints this form, so a syntax message keeps its lines and its caret stays in place.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Syntax(message) => write!(f, "Syntax(\n{0:~<79}\n{message}\n{0:~<79}\n)", ""),
            Error::CompiledTooBig(limit) => f.debug_tuple("CompiledTooBig").field(limit).finish(),
            Error::EmptyRule { index, pattern } => {
                f.debug_struct("EmptyRule").field("index", index).field("pattern", pattern).finish()
            }
        }
    }
}

/// No rule of a [`Lexer`](crate::Lexer) matches at some place in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LexError {
    pub(super) offset: usize,
}

impl LexError {
    /// The place, in bytes from the start of the text.
    pub fn offset(&self) -> usize {
        self.offset
    }
}

impl std::error::Error for LexError {}

impl fmt::Display for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "no rule matches at byte {}", self.offset)
    }
}
