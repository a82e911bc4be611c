//! `nerode show --plan`: a pattern goes in, the way in which it is searched for comes out.

use std::io::{Read, Write};
use std::path::Path;

use nerode::RegexBuilder;

use crate::operand::{self, Reading, Source, Syntax};
use crate::outcome::{Failure, Outcome, Status};
use crate::text;

/// The most of a file that is read. A plan is chosen by a few thousand bytes of it.
const MAX_SAMPLE: u64 = 64 << 20;

pub fn print(
    reading: &Reading,
    source: &Source,
    like: Option<&Path>,
    out: &mut dyn Write,
) -> Outcome {
    let pattern = match (source, reading.syntax) {
        (Source::Automaton(_), _) | (_, Syntax::Textbook) => {
            return Err(Failure::new(
                "--plan needs a pattern in the standard or the boolean syntax",
            ));
        }
        (Source::Pattern(pattern), _) => pattern.clone(),
        (Source::File(path), _) => operand::pattern_in(path)?,
    };
    let is_boolean = matches!(reading.syntax, Syntax::Boolean);
    let regex = match RegexBuilder::new(&pattern).boolean(is_boolean).build() {
        Ok(regex) => regex,
        // Reading it as the other commands do words a mistake as they do.
        Err(error) => {
            return Err(reading.load(source).map_or_else(Failure::from, |_| Failure::new(error)));
        }
    };
    let mut sample = Vec::new();
    if let Some(path) = like {
        let read = text::open(path).and_then(|file| file.take(MAX_SAMPLE).read_to_end(&mut sample));
        read.map_err(|error| Failure::file(path, error))?;
    }
    for (heading, description) in nerode::internals::searcher(&regex).describe(&sample) {
        writeln!(out, "{heading:18}{description}")?;
    }
    Ok(Status::Yes)
}
