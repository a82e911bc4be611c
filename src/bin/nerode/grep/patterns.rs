//! Patterns from the command line and from files go in, and a [`Matcher`] comes out.
//!
//! A bad pattern is shown with a caret, and with its file and line if it came from one.

use std::path::{Path, PathBuf};

use nerode::internals::lines::{self, LineSearcher, Purpose};

use super::compiled::Compiled;
use super::options::{Binary, Options, PatternSource};
use crate::outcome::Failure;
use crate::text;

/// The patterns of which a line must match one.
pub struct PatternList(Vec<Listed>);

enum Listed {
    One(String),
    /// A file, and its text of one pattern a line.
    Many(PathBuf, String),
    /// A saved table, which is then the only entry.
    Compiled(Compiled),
}

impl Listed {
    fn patterns(&self) -> impl Iterator<Item = &str> {
        let (one, many) = match self {
            Listed::One(pattern) => (Some(pattern.as_str()), ""),
            Listed::Many(_, text) => (None, text.as_str()),
            Listed::Compiled(_) => (None, ""),
        };
        one.into_iter().chain(many.split_terminator('\n'))
    }
}

/// A pattern as text, or the advice for one that is not UTF-8.
pub fn decode(bytes: Vec<u8>) -> Result<String, String> {
    String::from_utf8(bytes).map_err(|error| {
        let at = error.utf8_error().valid_up_to();
        let byte = error.as_bytes()[at];
        format!("the pattern is not UTF-8 at offset {at}; (?-u:\\x{byte:02X}) matches that byte")
    })
}

impl PatternList {
    /// Takes the patterns of `-e` and `-f` out of `options`, or a table, or else the first operand.
    pub fn gather(options: &mut Options) -> Result<PatternList, Failure> {
        let mut sources = std::mem::take(&mut options.patterns.sources);
        if let Some(path) = &options.patterns.compiled {
            if !sources.is_empty() {
                return Err(Failure::new("--compiled takes the place of -e and -f"));
            }
            let compiled = Compiled::load(path, &options.patterns.dialect)?;
            return Ok(PatternList(vec![Listed::Compiled(compiled)]));
        }
        if sources.is_empty() {
            if options.operands.is_empty() {
                return Err(Failure::new(
                    "grep needs a pattern; `nerode grep --help` has examples",
                ));
            }
            let operand = options.operands.remove(0).into_encoded_bytes();
            sources.push(PatternSource::Argument(decode(operand).map_err(Failure::new)?));
        }
        let load = |source| match source {
            PatternSource::Argument(pattern) => Ok(Listed::One(pattern)),
            PatternSource::File(path) => text::read(&path).map(|text| Listed::Many(path, text)),
        };
        sources.into_iter().map(load).collect::<Result<_, _>>().map(PatternList)
    }

    pub fn is_empty(&self) -> bool {
        self.compiled().is_none() && self.patterns().next().is_none()
    }

    pub fn compiled(&self) -> Option<&Compiled> {
        if let [Listed::Compiled(compiled)] = &self.0[..] { Some(compiled) } else { None }
    }

    pub fn took_stdin(&self) -> bool {
        self.0.iter().any(|listed| match listed {
            Listed::Many(path, _) | Listed::Compiled(Compiled { path, .. }) => {
                path == Path::new("-")
            }
            Listed::One(_) => false,
        })
    }

    fn patterns(&self) -> impl Iterator<Item = &str> {
        self.0.iter().flat_map(Listed::patterns)
    }

    /// `FILE:LINE: ` for the pattern with this index, if it was written in a file.
    fn place(&self, index: usize) -> Option<String> {
        let numbered = self
            .0
            .iter()
            .map(|listed| listed.patterns().zip(1..).map(move |(_, line)| (listed, line)));
        match numbered.flatten().nth(index)? {
            (Listed::Many(path, _), line) => Some(format!("{}:{line}: ", path.display())),
            (Listed::One(_) | Listed::Compiled(_), _) => None,
        }
    }
}

/// Decides which lines match. It is all that the rest of grep knows of the engine.
pub struct Matcher {
    /// The main patterns. Only their matches are coloured, counted or replaced.
    pub main: LineSearcher,
    /// The patterns of `--and` and `--not`, each with whether a line must match it.
    conditions: Vec<(LineSearcher, bool)>,
}

impl Matcher {
    pub fn new(list: &PatternList, options: &Options, purpose: Purpose) -> Result<Self, Failure> {
        let dialect = lines::Options {
            refuse_nul: options.reading.binary != Binary::AsText,
            ..options.patterns.dialect
        };
        let main = match list.compiled() {
            Some(compiled) => compiled.searcher(&dialect),
            None => LineSearcher::new(&list.patterns().collect::<Vec<_>>(), &dialect, purpose)
                .map_err(|error| word(error, |index| list.place(index)))?,
        };
        let wanted = options.patterns.and.iter().map(|pattern| (pattern, true));
        let unwanted = options.patterns.not.iter().map(|pattern| (pattern, false));
        let conditions = wanted.chain(unwanted).map(|(pattern, wanted)| {
            let searcher = LineSearcher::new(&[pattern], &dialect, Purpose::Lines);
            Ok((searcher.map_err(|error| word(error, |_| None))?, wanted))
        });
        Ok(Matcher { main, conditions: conditions.collect::<Result<_, Failure>>()? })
    }

    pub fn has_conditions(&self) -> bool {
        !self.conditions.is_empty()
    }

    /// Whether the lines that a match of the main patterns touches pass `--and` and `--not`.
    #[inline(always)]
    pub fn admits(&self, lines: &[u8]) -> bool {
        !self.has_conditions()
            || self.conditions.iter().all(|(searcher, wanted)| searcher.is_match(lines) == *wanted)
    }

    /// Whether `line`, taken alone, matches and passes the conditions.
    pub fn is_match(&self, line: &[u8]) -> bool {
        self.main.is_match(line) && self.admits(line)
    }
}

fn word(error: lines::Error, place: impl Fn(usize) -> Option<String>) -> Failure {
    let (error, advice) = match error {
        lines::Error::Syntax(error) => (error, ""),
        lines::Error::Terminator(error) => (error, "; -U lets a match cross lines"),
        lines::Error::Nul(error) => (error, "; -a searches binary files as text"),
        lines::Error::TooBig(cause) => {
            return Failure::new(format_args!("{cause}; --regex-size-limit raises it"));
        }
    };
    let place = place(error.index).unwrap_or_default();
    Failure::pattern(&error.pattern, error.span, format_args!("{place}{}{advice}", error.cause))
}
