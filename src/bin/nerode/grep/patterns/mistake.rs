//! Why a pattern was refused goes in, and a message comes out, with a caret under the place.
//!
//! Editors that run `rg` know a bad pattern by the first words of a line of its message, and show
//! anything else as "no results". Under that name the messages start with those words.

use std::io::{self, IsTerminal};

use nerode::internals::SyntaxError;
use nerode::internals::lines::Error;

use super::list::PatternList;
use crate::caret;
use crate::grep::options::{Engine, Options};
use crate::notation::Syntax;
use crate::outcome::{Failure, warn};
use crate::persona::Persona;

/// What GNU grep reads as operators, and the standard syntax as plain characters.
const BASIC_OPERATORS: [char; 3] = ['|', '(', '{'];

pub struct Mistake<'a> {
    pub persona: Persona,
    /// `FILE:LINE: ` for the pattern with an index, if it was written in a file.
    pub place: &'a dyn Fn(usize) -> Option<String>,
}

impl Mistake<'_> {
    /// The message for a pattern in `syntax`.
    pub fn in_syntax(&self, syntax: Syntax, error: Error) -> Failure {
        let (title, advice, error) = match error {
            Error::Syntax(error) => ("regex parse error", syntax.advice(&error.pattern), error),
            Error::Terminator(error) => (
                "the literal line terminator is not allowed",
                "; -U lets a match cross lines".into(),
                error,
            ),
            Error::Nul(error) => {
                ("regex parse error", "; -a searches binary files as text".into(), error)
            }
            Error::TooBig(cause) => {
                return Failure::new(format_args!("{cause}; --regex-size-limit raises it"));
            }
        };
        let place = (self.place)(error.index).unwrap_or_default();
        let SyntaxError { pattern, span, cause, .. } = error;
        match self.persona {
            Persona::Nerode => Failure::pattern(&pattern, span, format!("{place}{cause}{advice}")),
            Persona::Ripgrep => {
                let carets = caret::underline(&pattern, span);
                Failure::new(format_args!("{title}:\n{carets}\nerror: {place}{cause}{advice}"))
            }
        }
    }

    /// The message for a pattern of `-P`.
    pub fn in_pcre(&self, error: Error) -> Failure {
        let summary = match (&error, self.persona) {
            (Error::Syntax(SyntaxError { span, cause, .. }), Persona::Ripgrep) => {
                format!("\nPCRE2: error compiling pattern at offset {}: {cause}", span.start)
            }
            _ => String::new(),
        };
        Failure::new(text(self.in_syntax(Syntax::Pcre, error)) + &summary)
    }

    /// The message for a pattern that `--engine auto` has tried in both syntaxes.
    pub fn in_both(&self, standard: Error, pcre: Error) -> Failure {
        if let Error::TooBig(_) = pcre {
            return self.in_pcre(pcre);
        }
        let [standard, pcre] = [self.in_syntax(Syntax::Standard, standard), self.in_pcre(pcre)];
        Failure::new(format_args!("{}\n\nRead as PCRE instead:\n{}", text(standard), text(pcre)))
    }
}

fn text(failure: Failure) -> String {
    match failure {
        Failure::Message(message) => message,
        Failure::Output(error) => error.to_string(),
    }
}

/// After a search that found nothing, tells a person if a pattern looks meant for GNU grep.
pub fn hint_at_basic_syntax(list: &PatternList, options: &Options) {
    let patterns = &options.patterns;
    let is_standard = patterns.syntax == Syntax::Standard
        && patterns.engine != Engine::Pcre2
        && !patterns.dialect.fixed_strings;
    let may_speak = options.persona == Persona::Nerode
        && !options.output.quiet
        && !options.no_messages
        && io::stderr().is_terminal();
    if is_standard
        && may_speak
        && let Some(c) = list.patterns().find_map(escaped_operator)
    {
        warn(format_args!(
            "hint: `\\{c}` is a plain `{c}` here; -G reads patterns as GNU grep does by default"
        ));
    }
}

fn escaped_operator(pattern: &str) -> Option<char> {
    let mut chars = pattern.chars();
    let escaped = std::iter::from_fn(|| chars.find(|&c| c == '\\').and_then(|_| chars.next()));
    escaped.into_iter().find(|c| BASIC_OPERATORS.contains(c))
}
