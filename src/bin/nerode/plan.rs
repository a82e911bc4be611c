//! `nerode show --plan`: a pattern goes in, the way in which it is searched for comes out.

use std::io::{Read, Write};
use std::path::Path;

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
            return Err(Failure::new("--plan needs a pattern, in any syntax but textbook"));
        }
        (Source::Pattern(pattern), _) => pattern.clone(),
        (Source::File(path), _) => operand::pattern_in(path)?,
    };
    let searcher = reading.syntax.searcher(&pattern, &reading.options()?, false)?;
    let mut sample = Vec::new();
    if let Some(path) = like {
        let read = text::open(path).and_then(|file| file.take(MAX_SAMPLE).read_to_end(&mut sample));
        read.map_err(|error| Failure::file(path, error))?;
    }
    for (heading, description) in searcher.describe(&sample) {
        writeln!(out, "{heading:18}{description}")?;
    }
    Ok(Status::Yes)
}
