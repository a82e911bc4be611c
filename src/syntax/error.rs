//! Why a pattern could not be read, and where.

use std::{fmt, ops};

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
    /// The `regex` crate's whole message, where it has one.
    message: Option<Box<str>>,
}

impl Error {
    /// A mistake at `span` of `pattern`.
    pub fn new(pattern: &str, span: ops::Range<usize>, cause: impl Into<String>) -> Self {
        Self { index: 0, pattern: pattern.to_owned(), span, cause: cause.into(), message: None }
    }

    pub(super) fn standard(pattern: &str, error: &regex_syntax::Error) -> Self {
        let offsets = |span: &regex_syntax::ast::Span| span.start.offset..span.end.offset;
        let (span, cause) = match error {
            regex_syntax::Error::Parse(e) => (offsets(e.span()), e.kind().to_string()),
            regex_syntax::Error::Translate(e) => (offsets(e.span()), e.kind().to_string()),
            other => (0..pattern.len(), other.to_string()),
        };
        Self { message: Some(error.to_string().into()), ..Self::new(pattern, span, cause) }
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
