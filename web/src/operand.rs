//! A field of the page in, its pattern out, read just as the commands read it.

use std::ops::Range;

use nerode::Dialect;
use nerode::internals::SyntaxOptions;
use nerode::internals::language::Pattern;
use nerode::language::{Budget, Error};
use serde::Deserialize;

use crate::reply::{Problem, Units};

/// The values of `--syntax`, and `file` for what `-a` reads.
#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Syntax {
    Standard,
    Boolean,
    Python,
    Javascript,
    Pcre,
    PosixBasic,
    PosixExtended,
    Textbook,
    File,
}

impl Syntax {
    pub fn dialect(self) -> Dialect {
        match self {
            Self::Standard | Self::Boolean | Self::Textbook | Self::File => Dialect::Rust,
            Self::Python => Dialect::Python,
            Self::Javascript => Dialect::JavaScript,
            Self::Pcre => Dialect::Pcre,
            Self::PosixBasic => Dialect::PosixBasic,
            Self::PosixExtended => Dialect::PosixExtended,
        }
    }
}

#[derive(Deserialize)]
pub struct Operand {
    /// The name of its field. That of its flags has `-flags` after it.
    pub name: String,
    pub text: String,
    pub syntax: Syntax,
    pub flags: String,
}

impl Operand {
    /// How its text is read.
    pub fn options(&self) -> Result<SyntaxOptions, Problem> {
        let mut options = SyntaxOptions {
            dialect: self.syntax.dialect(),
            boolean: self.syntax == Syntax::Boolean,
            look_around: true,
            slashes: true,
            ..SyntaxOptions::default()
        };
        let field = format!("{}-flags", self.name);
        options.set_flags(&self.flags).map_err(|e| Problem::in_field(&field, None, e.cause))?;
        Ok(options)
    }

    /// Its pattern, or `None` if just reading it takes the budget.
    pub fn try_read(&self, alphabet: Option<&str>) -> Result<Option<Pattern>, Problem> {
        let (options, budget) = (self.options()?, Budget::default());
        let read = || match self.syntax {
            Syntax::Textbook => Pattern::textbook(&self.text, alphabet),
            _ => Pattern::read(&self.text, &options, alphabet, budget),
        };
        match Pattern::check_length(self.text.len(), budget).and_then(|()| read()) {
            Ok(pattern) => Ok(Some(pattern)),
            Err(Error::Syntax { span, cause, .. }) => Err(self.mistake(Some(span), &cause)),
            Err(_) => Ok(None),
        }
    }

    pub fn read(&self, alphabet: Option<&str>) -> Result<Pattern, Problem> {
        self.try_read(alphabet)?.ok_or_else(|| self.mistake(None, "this is too large to read"))
    }

    /// A mistake in its text, at these `bytes`.
    pub fn mistake(&self, bytes: Option<Range<usize>>, cause: &str) -> Problem {
        Problem::in_field(&self.name, bytes.map(|bytes| Units::of(&self.text).span(bytes)), cause)
    }
}

/// The alphabet in a field, which is left blank for none.
pub fn alphabet(typed: &str) -> Option<&str> {
    (!typed.is_empty()).then_some(typed)
}
