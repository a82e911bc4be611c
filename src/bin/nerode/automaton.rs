//! What the commands about automata share: an operand goes in, an [`Automaton`] comes out, and one
//! is printed at the stage and in the format that the flags ask for.

use std::io::Write;

use clap::ValueEnum;
use nerode::Automaton;
use nerode::automata::{self, Error};
use nerode::internals::language::Pattern;

use crate::operand::{Reading, Source};
use crate::outcome::{Failure, Outcome, Status, warn};

/// How operands become automata.
#[derive(clap::Args)]
pub struct Building {
    #[command(flatten)]
    pub reading: Reading,

    /// The most states to print, draw or explain [default: 20000, 300 and 1024]
    #[arg(long, value_name = "N")]
    max_states: Option<usize>,
}

impl Building {
    /// The automaton of a file as it is written, or the Thompson NFA of a pattern.
    pub fn load(&self, source: &Source) -> Result<Automaton, Failure> {
        let build = |pattern: Pattern| pattern.to_printable_automaton(self.max_states);
        let automaton = load_with(&self.reading, source, build)?;
        Ok(match self.max_states {
            Some(limit) => automaton.with_max_states(limit),
            None => automaton,
        })
    }
}

/// The automaton of an operand, over the alphabet that `reading` gives or else its own.
pub fn load(reading: &Reading, source: &Source) -> Result<Automaton, Failure> {
    load_with(reading, source, |pattern| pattern.to_automaton())
}

fn load_with(
    reading: &Reading,
    source: &Source,
    build: impl FnOnce(Pattern) -> Result<Automaton, Error>,
) -> Result<Automaton, Failure> {
    let automaton = match source {
        Source::Automaton(file) => file.read()?,
        _ => build(reading.load(source)?)?,
    };
    Ok(match &reading.alphabet {
        Some(letters) => automaton.with_alphabet(letters)?,
        None => automaton,
    })
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match &error {
            Error::TooLarge(excess) if excess.can_be_raised() => {
                Self::new(format_args!("{error}; --max-states raises the limit"))
            }
            _ => Self::new(error),
        }
    }
}

/// How far along the pipeline an automaton is taken.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Stage {
    /// As it was read or built
    Nfa,
    /// After the subset construction
    Dfa,
    /// The minimal DFA
    Min,
}

impl Stage {
    pub fn apply(self, automaton: Automaton) -> Result<Automaton, Error> {
        match self {
            Self::Nfa => Ok(automaton),
            Self::Dfa => automaton.determinise(),
            Self::Min => automaton.minimise(),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// A transition table, which -a reads back
    Table,
    /// A graph for Graphviz
    Dot,
    /// A Mermaid flowchart
    Mermaid,
    /// A finished diagram
    Svg,
    /// The alphabet and the list of states, which -a reads back
    Json,
    /// A JFLAP file, which -a reads back
    Jff,
    /// A pattern in the standard syntax
    Regex,
}

/// How an automaton is printed.
#[derive(clap::Args)]
pub struct Printing {
    /// What to print
    #[arg(long, value_enum, default_value_t = Format::Table)]
    format: Format,

    /// Keep the dead state, so that every state has a move on every symbol
    #[arg(long)]
    complete: bool,
}

impl Printing {
    /// Prints `automaton`. With `as_written`, even its dead states are the user's own, and stay.
    pub fn print(&self, automaton: Automaton, as_written: bool, out: &mut dyn Write) -> Outcome {
        let automaton = match (self.complete, as_written) {
            (true, _) => automaton.complete()?,
            (false, true) => automaton,
            (false, false) => automaton.without_dead_states(),
        };
        let format = match self.format {
            Format::Table => automata::Format::Table,
            Format::Dot => automata::Format::Dot,
            Format::Mermaid => automata::Format::Mermaid,
            Format::Svg => automata::Format::Svg,
            Format::Json => automata::Format::Json,
            Format::Jff => automata::Format::Jff,
            Format::Regex => automata::Format::Regex,
        };
        let text = automaton.render(format)?;
        automaton.caveat(format).into_iter().for_each(warn);
        out.write_all(text.as_bytes())?;
        Ok(Status::Yes)
    }
}
