//! Why a pattern was refused, in the shape that users of the `regex` crate match on, and
//! where a lexer stopped.

use std::fmt;
use std::ops::Range;

use crate::syntax::{self, ErrorKind};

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
    /// The pattern is malformed, nests too deeply, or uses look-around or a back-reference,
    /// which need [`look_around`](crate::RegexBuilder::look_around). The message shows the pattern with the place marked.
    Syntax(String),
    /// A pattern or a flag was refused by a builder with a [`dialect`](crate::RegexBuilder::dialect),
    /// [`flags`](crate::RegexBuilder::flags) or [`look_around`](crate::RegexBuilder::look_around).
    /// Other builders give [`Syntax`](Self::Syntax), as those of the `regex` crate do.
    Pattern(PatternError),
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
            Error::Pattern(error) => error.fmt(f),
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
            Error::Pattern(error) => write!(f, "Pattern(\n{0:~<79}\n{error}\n{0:~<79}\n)", ""),
            Error::CompiledTooBig(limit) => f.debug_tuple("CompiledTooBig").field(limit).finish(),
            Error::EmptyRule { index, pattern } => {
                f.debug_struct("EmptyRule").field("index", index).field("pattern", pattern).finish()
            }
        }
    }
}

/// Where and why a pattern was refused. It is displayed with the place marked.
///
/// ```
/// use nerode::{Error, ErrorKind, RegexBuilder};
///
/// let built = RegexBuilder::new("a(b").look_around(true).build();
/// let Err(Error::Pattern(error)) = built else { unreachable!() };
/// assert_eq!((error.kind(), error.span()), (ErrorKind::Invalid, 1..2));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PatternError(pub(super) Box<syntax::Error>);

impl PatternError {
    /// What kind of fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The text that was refused: a pattern, or the letters of the flags.
    pub fn pattern(&self) -> &str {
        &self.0.pattern
    }

    /// The place of that pattern among those of a set or a lexer, from 0.
    pub fn index(&self) -> usize {
        self.0.index
    }

    /// The bytes of [`pattern`](Self::pattern) that are at fault.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The cause, in one line.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }
}

impl std::error::Error for PatternError {}

impl fmt::Display for PatternError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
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
