//! Why a pattern was refused, in the shape that users of the `regex` crate match on.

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
        }
    }
}

/// `unwrap` prints this form, so a syntax message keeps its lines and its caret stays in place.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Syntax(message) => write!(f, "Syntax(\n{0:~<79}\n{message}\n{0:~<79}\n)", ""),
            Error::CompiledTooBig(limit) => f.debug_tuple("CompiledTooBig").field(limit).finish(),
        }
    }
}
