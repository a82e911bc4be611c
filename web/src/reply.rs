//! What replies are made of: problems, strings to show, and spans as JavaScript counts them.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::ops::Range;

use nerode::internals::language::shows;
use serde::Serialize;

/// A start and an end, in UTF-16 units.
pub type Span = [usize; 2];

/// Why there is no answer.
#[derive(Serialize)]
pub struct Problem {
    cause: String,
    /// The name of the field at fault.
    field: Option<String>,
    span: Option<Span>,
}

impl Problem {
    pub fn new(cause: impl Display) -> Self {
        Self { cause: cause.to_string(), field: None, span: None }
    }

    /// A mistake in `field`, at `span` if it has a place.
    pub fn in_field(field: &str, span: Option<Span>, cause: impl Display) -> Self {
        Self { field: Some(field.to_owned()), span, ..Self::new(cause) }
    }
}

/// A string, and those of its characters that cannot be seen.
#[derive(Serialize)]
pub struct Shown {
    unseen: String,
    text: String,
}

impl From<&str> for Shown {
    fn from(text: &str) -> Self {
        Self { unseen: unseen(text), text: text.to_owned() }
    }
}

/// The characters of `text` that cannot be seen, each once.
pub fn unseen(text: &str) -> String {
    text.chars().filter(|&c| !shows(c)).collect::<BTreeSet<_>>().into_iter().collect()
}

/// For each offset in the bytes of a text, the UTF-16 units before it.
pub struct Units(Vec<usize>);

impl Units {
    pub fn of(text: &str) -> Self {
        let mut before = vec![0];
        for c in text.chars() {
            let units = before[before.len() - 1] + c.len_utf16();
            before.extend(std::iter::repeat_n(units, c.len_utf8()));
        }
        Self(before)
    }

    pub fn span(&self, bytes: Range<usize>) -> Span {
        [bytes.start, bytes.end].map(|offset| self.0[offset.min(self.0.len() - 1)])
    }
}
