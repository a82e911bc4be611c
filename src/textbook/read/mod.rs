//! The bytes of a file in, an [`Automaton`] out: a transition table, a JFLAP file or our JSON.
//!
//! The kind and the encoding are told from the content. Whatever could be read in two ways is an
//! error that names its line.

mod cells;
mod context;
mod header;
mod jflap;
mod json;
mod lines;
mod markup;
mod names;
pub(crate) mod notation;
mod table;
mod words;

pub use context::{Marks, Named};

use std::str::FromStr;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Automaton, Error};
use context::Context;

impl Automaton {
    /// Reads a transition table, a JFLAP file or JSON, in UTF-8, UTF-16 or Windows-1252.
    ///
    /// ```
    /// # use nerode::Automaton;
    /// let even = Automaton::read(b"state,a\n0\xB1,1\n1,0\n")?;
    /// assert!(even.accepts("aa") && !even.accepts("a"));
    /// # Ok::<(), nerode::automata::Error>(())
    /// ```
    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        decode(bytes)?.parse()
    }
}

impl FromStr for Automaton {
    type Err = Error;

    /// Reads a transition table, a JFLAP file or JSON.
    fn from_str(text: &str) -> Result<Self, Error> {
        parse(text, &mut Context { marks: &Marks::default(), doubts: Vec::new() })
    }
}

/// Reads `text` with the user's `marks`. Also gives whatever in it is valid but likely meant
/// otherwise.
pub fn parse_with_doubts(text: &str, marks: &Marks) -> Result<(Automaton, Vec<Error>), Error> {
    let mut context = Context { marks, doubts: Vec::new() };
    Ok((parse(text, &mut context)?, context.doubts))
}

fn parse(text: &str, context: &mut Context) -> Result<Automaton, Error> {
    let text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n");
    let text = without_fences(text);
    let opens = |signs: &[&str]| signs.iter().any(|sign| text.trim_start().starts_with(sign));
    if let Some(at) = text.find('\0') {
        let cause = "this is not text; save the table as plain text or CSV";
        Err(Error::at(LineEnds::of(&text).at(at), cause))
    } else if opens(&["<?xml", "<!--", "<!DOCTYPE", "<structure"]) {
        jflap::read(&text, context)
    } else if json::opens(&text) {
        json::read(&text, context)
    } else {
        table::read(&text, context)
    }
}

/// A block of code that was copied out of Markdown, with blank lines for its fences.
fn without_fences(text: String) -> String {
    let is_fence = |line: &str| line.trim_start().starts_with("```");
    if !is_fence(&text) {
        return text;
    }
    text.lines().flat_map(|line| [if is_fence(line) { "" } else { line }, "\n"]).collect()
}

/// The encoding of a file.
pub fn encoding(bytes: &[u8]) -> &'static Encoding {
    // Text has no zero bytes, but in UTF-16 every ASCII character has one.
    let zeros = |side: usize| bytes.iter().skip(side).step_by(2).filter(|&&b| b == 0).count();
    match Encoding::for_bom(bytes) {
        Some((encoding, _)) => encoding,
        None if zeros(1) > bytes.len() / 4 => UTF_16LE,
        None if zeros(0) > bytes.len() / 4 => UTF_16BE,
        // Accented letters and `±` in Windows-1252 hardly ever make up a character of UTF-8.
        None if bytes.utf8_chunks().all(|chunk| chunk.valid().is_ascii()) => WINDOWS_1252,
        None => UTF_8,
    }
}

/// The text of a file.
pub fn decode(bytes: &[u8]) -> Result<String, Error> {
    let encoding = encoding(bytes);
    let (text, damaged) = encoding.decode_with_bom_removal(bytes);
    match text.find(char::REPLACEMENT_CHARACTER).filter(|_| damaged) {
        Some(at) => Err(Error::at(
            LineEnds::of(&text).at(at),
            format!("this is not valid {}", encoding.name()),
        )),
        None => Ok(text.into_owned()),
    }
}

/// Where the lines of a text end.
struct LineEnds(Vec<usize>);

impl LineEnds {
    fn of(text: &str) -> Self {
        Self(memchr::memchr_iter(b'\n', text.as_bytes()).collect())
    }

    /// The line, from 1, of the byte at `offset`.
    fn at(&self, offset: usize) -> usize {
        self.0.partition_point(|&end| end < offset) + 1
    }
}
