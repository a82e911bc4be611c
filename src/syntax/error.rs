//! Why a pattern could not be read, and where.

use std::{fmt, ops};

use regex_syntax::ast::ErrorKind::NestLimitExceeded;

/// What kind of fault a pattern has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The pattern is malformed in its dialect, whose own engine refuses it too.
    Invalid,
    /// The dialect has no such flag, or two flags exclude each other.
    Flag,
    /// The pattern is valid, but would cost the linear time: it has recursion, a conditional, or a
    /// back-reference to a group with too many strings.
    NotRegular,
    /// The pattern is valid, but has a form that is not supported, such as PCRE's `\X`.
    Unsupported,
    /// The pattern nests too deeply, or would be too large once it is written out.
    Limit,
}

/// A mistake in a pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    /// Which of the patterns has the mistake.
    pub index: usize,
    /// The text of that pattern.
    pub pattern: String,
    /// The bytes of `pattern` that are at fault.
    pub span: ops::Range<usize>,
    /// The cause, in one line.
    pub cause: String,
    /// What kind of fault it is.
    pub kind: ErrorKind,
    /// The `regex` crate's whole message, where it has one.
    message: Option<Box<str>>,
}

impl Error {
    /// A mistake at `span` of `pattern`.
    pub fn new(pattern: &str, span: ops::Range<usize>, cause: impl Into<String>) -> Self {
        let (pattern, cause) = (pattern.to_owned(), cause.into());
        Self { index: 0, pattern, span, cause, kind: ErrorKind::Invalid, message: None }
    }

    /// The same, as a fault of another kind.
    pub fn of_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    pub(super) fn standard(pattern: &str, error: &regex_syntax::Error) -> Self {
        let offsets = |span: &regex_syntax::ast::Span| span.start.offset..span.end.offset;
        let (span, cause) = match error {
            regex_syntax::Error::Parse(e) => (offsets(e.span()), e.kind().to_string()),
            regex_syntax::Error::Translate(e) => (offsets(e.span()), e.kind().to_string()),
            other => (0..pattern.len(), other.to_string()),
        };
        let kind = match error {
            regex_syntax::Error::Parse(e) if matches!(e.kind(), NestLimitExceeded(_)) => {
                ErrorKind::Limit
            }
            _ => ErrorKind::Invalid,
        };
        Self { kind, message: Some(error.to_string().into()), ..Self::new(pattern, span, cause) }
    }

    /// The same without the `regex` crate's message, which shows another text than the pattern.
    pub(super) fn unworded(self) -> Self {
        Self { message: None, ..self }
    }

    pub(super) fn in_pattern(self, index: usize) -> Self {
        Self { index, ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(message) = &self.message {
            return f.write_str(message);
        }
        let columns = |range| self.pattern.get(range).map_or(0, |s: &str| s.chars().count());
        let indent = " ".repeat(columns(0..self.span.start));
        let carets = "^".repeat(columns(self.span.clone()).max(1));
        let Self { pattern, cause, .. } = self;
        write!(f, "regex parse error:\n    {pattern}\n    {indent}{carets}\nerror: {cause}")
    }
}

impl std::error::Error for Error {}
