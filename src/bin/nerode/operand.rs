//! What the commands about languages take: a command line goes in, patterns come out.
//!
//! A command flattens [`Operands`] and [`Reading`] into its arguments. The operands keep the order
//! in which they were typed, whether each is a pattern or a file.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use clap::{ArgMatches, Command, FromArgMatches};
use nerode::internals::SyntaxOptions;
use nerode::internals::language::Pattern;
use nerode::language::{Budget, Error};

use crate::automaton_file::{AutomatonFile, MarkFlags};
pub use crate::notation::Syntax;
use crate::outcome::Failure;
use crate::{doubts, lookalike, text};

/// Where an operand comes from.
#[derive(Clone, Debug)]
pub enum Source {
    /// The command line itself.
    Pattern(String),
    /// `-f FILE`
    File(PathBuf),
    /// `-a FILE`
    Automaton(AutomatonFile),
}

/// The operands of a command, in order.
pub struct Operands(pub Vec<Source>);

/// The operands as clap gathers them, each kind by itself.
#[derive(clap::Args)]
struct ByKind {
    /// A pattern. Put `--` before one that starts with a dash
    #[arg(value_name = "PATTERN")]
    patterns: Vec<String>,

    /// Take an operand from a file that holds one pattern; `-` is standard input
    #[arg(short = 'f', long = "file", value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Take an operand from a transition table, a JFLAP file or JSON; `-` is standard input
    #[arg(short = 'a', long = "automaton", value_name = "FILE")]
    automata: Vec<PathBuf>,

    #[command(flatten)]
    marks: MarkFlags,
}

impl FromArgMatches for Operands {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let ByKind { patterns, files, automata, marks } = ByKind::from_arg_matches(matches)?;
        let automata = marks.files(automata)?;
        let places = |id| matches.indices_of(id).into_iter().flatten();
        let mut sources = Vec::new();
        sources.extend(places("patterns").zip(patterns.into_iter().map(Source::Pattern)));
        sources.extend(places("files").zip(files.into_iter().map(Source::File)));
        sources.extend(places("automata").zip(automata.into_iter().map(Source::Automaton)));
        sources.sort_by_key(|&(place, _)| place);
        Ok(Self(sources.into_iter().map(|(_, source)| source).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|operands| *self = operands)
    }
}

impl clap::Args for Operands {
    fn augment_args(command: Command) -> Command {
        ByKind::augment_args(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        ByKind::augment_args_for_update(command)
    }
}

impl Operands {
    /// The operands of `command`, which takes just `N`.
    pub fn exactly<const N: usize>(self, command: &str) -> Result<[Source; N], Failure> {
        self.0.try_into().map_err(|given: Vec<Source>| {
            let (plural, given) = (if N == 1 { "" } else { "s" }, given.len());
            let help = format!("`nerode {command} --help` has examples");
            Failure::new(format_args!("{command} takes {N} operand{plural}, not {given}; {help}"))
        })
    }
}

/// How patterns are read, and what may be spent on them.
#[derive(Clone, clap::Args)]
pub struct Reading {
    /// The notation of the patterns
    #[arg(long, value_enum, default_value_t)]
    pub syntax: Syntax,

    /// Flags for the patterns, in the notation's own letters, such as `im`
    #[arg(long, value_name = "LETTERS", default_value = "", hide_default_value = true)]
    pub flags: String,

    /// Consider only strings of these characters
    #[arg(long, value_name = "CHARS", allow_hyphen_values = true, value_parser = doubts::alphabet)]
    pub alphabet: Option<String>,

    /// Multiply the budget, a few seconds and 1 GiB, by this much
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0, value_parser = positive)]
    budget: f64,

    /// As in [`SyntaxOptions`].
    #[arg(skip)]
    pub keep_branches: bool,
}

/// Reads the value of `--budget`.
pub fn positive(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&factor| factor > 0.0).ok_or("expected a number above 0, such as 4")
}

/// Why an operand gave no pattern.
pub enum Problem {
    /// It could not be read, or has a mistake.
    Failure(Failure),
    /// The automata of its `&` and `~` are too large.
    OverBudget,
}

impl From<Failure> for Problem {
    fn from(failure: Failure) -> Self {
        Self::Failure(failure)
    }
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        match problem {
            Problem::Failure(failure) => failure,
            Problem::OverBudget => Error::OverBudget.into(),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Syntax { pattern, span, cause, .. } => Self::pattern(&pattern, span, cause),
            Error::OverBudget => Self::new(format_args!("undecided: {OVER_BUDGET}")),
            other => Self::new(other),
        }
    }
}

/// What to tell someone whose question is undecided.
pub const OVER_BUDGET: &str = "the answer would take more than the budget; --budget raises it";

impl Reading {
    /// What one question may cost.
    pub fn budget(&self) -> Budget {
        Budget::default().scaled(self.budget)
    }

    /// The pattern that `text` spells.
    pub fn parse(&self, text: &str) -> Result<Pattern, Error> {
        Pattern::check_length(text.len(), self.budget())?;
        let alphabet = self.alphabet.as_deref();
        if self.syntax == Syntax::Textbook && self.flags.is_empty() {
            doubts::textbook(text);
            return Pattern::textbook(text, alphabet);
        }
        let mut read = Pattern::read(text, &self.options()?, alphabet, self.budget());
        if let Err(Error::Syntax { cause, .. }) = &mut read {
            *cause += &self.syntax.advice(text);
        }
        read
    }

    /// The options for the parser.
    pub fn options(&self) -> Result<SyntaxOptions, Error> {
        let base = SyntaxOptions { keep_branches: self.keep_branches, ..Default::default() };
        self.syntax.options(&self.flags, base)
    }

    /// The pattern that `text` spells, with `place` before any mistake or doubt.
    fn parse_at(&self, text: &str, place: &str) -> Result<Pattern, Problem> {
        let pattern = self.parse(text).map_err(|error| locate(error, place))?;
        lookalike::check(text, self.syntax, place);
        Ok(pattern)
    }

    /// The pattern of an operand.
    pub fn load(&self, source: &Source) -> Result<Pattern, Problem> {
        match source {
            Source::Pattern(text) => self.parse_at(text, ""),
            Source::File(path) => {
                // In textbook notation, spaces and line breaks mean nothing.
                let read = if self.syntax == Syntax::Textbook { text::read } else { pattern_in };
                self.parse_at(&read(path)?, &format!("{}: ", path.display()))
            }
            Source::Automaton(file) => (Pattern::of_automaton(&file.read()?))
                .map_err(|error| Failure::file(&file.path, error).into()),
        }
    }
}

/// Words an error in a pattern, with `place` before its cause.
pub fn locate(error: Error, place: impl Display) -> Problem {
    match error {
        Error::Syntax { pattern, span, cause, .. } => {
            Failure::pattern(&pattern, span, format_args!("{place}{cause}")).into()
        }
        Error::OverBudget => Problem::OverBudget,
        other => Failure::from(other).into(),
    }
}

/// The text of a file, without the blank lines before and after it.
pub fn pattern_in(path: &Path) -> Result<String, Failure> {
    let text = text::read(path)?;
    // In a file of blank lines, the first is the pattern.
    let first = text.find(|c: char| !c.is_whitespace()).unwrap_or(0);
    let start = text[..first].rfind('\n').map_or(0, |at| at + 1);
    let last = text.trim_end().len();
    let end = text[last..].find('\n').map_or(text.len(), |at| last + at);
    doubts::pattern_file(path, text[..start].lines().count() + 1, &text[start..end]);
    Ok(text[start..end].to_owned())
}
