//! The operand `-a FILE`: a path and the flags that name its states go in, an automaton comes out.

use std::path::PathBuf;

use clap::error::ErrorKind;
use nerode::Automaton;
use nerode::internals::automata::{Marks, Named, decode, parse_with_doubts};

use crate::outcome::{Failure, warn};
use crate::text;

// For a table whose start and final states are given in prose.
#[derive(clap::Args)]
pub struct MarkFlags {
    /// The start states of -a, as in q0. Of several files, those that mark none take them
    #[arg(long, value_name = "STATES")]
    start: Vec<String>,

    /// The final states of -a, as in q1,q2. Of several files, those that mark none take them
    #[arg(long = "final", value_name = "STATES")]
    finals: Vec<String>,
}

impl MarkFlags {
    /// The files at `paths`, with these marks.
    pub fn files(self, paths: Vec<PathBuf>) -> Result<Vec<AutomatonFile>, clap::Error> {
        if paths.is_empty() && !(self.start.is_empty() && self.finals.is_empty()) {
            let cause = "--start and --final name the states of a file; give one with -a\n";
            return Err(clap::Error::raw(ErrorKind::MissingRequiredArgument, cause));
        }
        let marks = Marks {
            start: Named { cells: self.start, option: Some("--start") },
            finals: Named { cells: self.finals, option: Some("--final") },
            // A solution that is compared with an exercise must keep its own marks.
            replace: paths.len() == 1,
        };
        Ok(paths.into_iter().map(|path| AutomatonFile { path, marks: marks.clone() }).collect())
    }
}

/// A transition table, a JFLAP file or JSON.
#[derive(Clone, Debug)]
pub struct AutomatonFile {
    pub path: PathBuf,
    marks: Marks,
}

impl AutomatonFile {
    /// Reads the file, and warns of whatever in it is likely meant otherwise.
    pub fn read(&self) -> Result<Automaton, Failure> {
        let Self { path, marks } = self;
        let (automaton, doubts) = decode(&text::read_bytes(path)?)
            .and_then(|text| parse_with_doubts(&text, marks))
            .map_err(|error| Failure::file(path, error))?;
        doubts.iter().for_each(|doubt| warn(format_args!("{}: {doubt}", path.display())));
        Ok(automaton)
    }
}
