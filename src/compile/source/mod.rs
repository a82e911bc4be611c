//! A pattern in, one source file out: two small tables, a decoder and a loop.
//!
//! The code is the same in each language, so a [`Dialect`] holds only its wording. In that, `NAME`
//! stands for the user's name. The pattern itself appears only in a line comment.

mod c;
mod rust;

pub(super) use c::C;
pub(super) use rust::RUST;

use super::minimal::{Accept, recogniser};
use super::symbols::{Kind, Symbols};
use super::{Error, SIZE_LIMIT};
use crate::alphabet::{ClassId, Decoder};
use crate::dfa::{Dfa, StateId};
use crate::intern::Interner;
use crate::search::Searcher;

/// How many numbers of a list stand on one line.
const PER_LINE: usize = 16;

/// The wording of one language.
pub(super) struct Dialect {
    /// What comes before the arrays, and after the decoder. In them `SEARCH_START`, `WHOLE_START`,
    /// `LAST_COLUMN` and `STATE_TYPE` are filled in.
    opening: &'static str,
    closing: &'static str,
    /// The unsigned types of 8, 16 and 32 bits.
    types: [&'static str; 3],
    /// The line that opens an array, given its name, its type and its dimensions.
    declare: fn(&str, &str, &[usize]) -> String,
    /// What stands around a row, and around an array.
    brackets: [char; 2],
    /// What each line of an array starts with.
    indent: &'static str,
    /// Reads a character that is not ASCII, and finds its run.
    utf8: &'static str,
    /// The function `symbol`, for each [`Kind`].
    bytes: &'static str,
    chars: &'static str,
    placed_bytes: &'static str,
}

#[cfg_attr(not(feature = "precompiled"), inline)]
pub(super) fn write(
    searcher: &Searcher,
    pattern: &str,
    name: &str,
    dialect: &Dialect,
) -> Result<String, Error> {
    let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    if !name.chars().all(is_word) || name.chars().next().is_none_or(|c| c.is_ascii_digit()) {
        return Err(Error::BadName(name.to_owned()));
    }
    let search = recogniser(searcher, Accept::AnyMatch)?;
    let whole = recogniser(searcher, Accept::FullMatch)?;
    let (symbols, columns) = merge_columns(searcher.program().decoder(), [&search, &whole]);

    let row = |dfa: &Dfa<bool>| (columns.len() + 1) * (digits(dfa.len() - 1) + ", ".len());
    if search.len() * row(&search) + whole.len() * row(&whole) > SIZE_LIMIT {
        return Err(Error::TooLarge(SIZE_LIMIT));
    }

    let mut file = File { dialect, name, text: heading(pattern) };
    let state_type = file.type_for(search.len().max(whole.len()) - 1);
    let fill = |wording: &str| {
        wording
            .replace("SEARCH_START", &search.starts[0].index().to_string())
            .replace("WHOLE_START", &whole.starts[0].index().to_string())
            .replace("LAST_COLUMN", &columns.len().to_string())
            .replace("STATE_TYPE", state_type)
    };
    file.code(&fill(dialect.opening));
    file.table("search", SEARCH_NOTE, state_type, &search, &columns);
    file.table("whole", "The same for a match of the whole text.", state_type, &whole, &columns);
    file.decoder(&symbols);
    file.code(&fill(dialect.closing));
    Ok(file.text)
}

const SEARCH_NOTE: &str = "\
The minimal DFA for a match anywhere: a row for each state, and a column for each class of
symbols. The last column is for the end of the text. State 0 is a final no, and 1 a final yes.";

/// The comment that names the pattern. No line of it can end the comment, join the next line to
/// it, or hide text from a reader.
#[cfg_attr(not(feature = "precompiled"), inline)]
fn heading(pattern: &str) -> String {
    let mut text =
        "// Written by `nerode compile` for the pattern below. Do not edit.\n//\n".to_owned();
    for line in pattern.split('\n') {
        let show = |c: char| match c {
            ' '..='~' => c.to_string(),
            _ if c.is_alphanumeric() => c.to_string(),
            _ => format!(r"\x{{{:X}}}", u32::from(c)),
        };
        text += &format!("//     `{}`\n", line.chars().map(show).collect::<String>());
    }
    text + "\n"
}

/// One column for all the classes that the automata treat alike, and a class for each column.
#[cfg_attr(not(feature = "precompiled"), inline)]
fn merge_columns(decoder: &Decoder, automata: [&Dfa<bool>; 2]) -> (Symbols, Vec<ClassId>) {
    let cells = || automata.into_iter().flat_map(|dfa| dfa.states().map(move |state| (dfa, state)));
    let (mut distinct, mut columns, mut numbers) = (Interner::default(), Vec::new(), Vec::new());
    for class in decoder.alphabet().classes() {
        let targets: Vec<StateId> = cells().map(|(dfa, state)| dfa.step(state, class)).collect();
        let number = distinct.intern(&targets);
        numbers.push(number as u32);
        if number == columns.len() {
            columns.push(class);
        }
    }
    let mut symbols = Symbols::new(decoder, columns.len(), |class| numbers[class.index()]);

    // There is nothing to decode if all that is not ASCII has one column, and a second step on
    // that changes nothing, as for `abc` but not for `^.$`.
    let column = symbols.bytes[0x80];
    let step = |dfa: &Dfa<bool>, state| dfa.step(state, columns[column as usize]);
    if symbols.wide_columns().all(|other| other == column)
        && cells().all(|(dfa, state)| step(dfa, step(dfa, state)) == step(dfa, state))
    {
        symbols.kind = Kind::Bytes;
        symbols.bytes.truncate(Kind::Bytes.byte_entries());
        symbols.runs.clear();
    }
    (symbols, columns)
}

/// The source so far.
struct File<'d> {
    dialect: &'d Dialect,
    name: &'d str,
    text: String,
}

impl File<'_> {
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn code(&mut self, wording: &str) {
        self.text += &wording.replace("NAME", self.name);
    }

    fn type_for(&self, greatest: usize) -> &'static str {
        self.dialect.types[usize::from(greatest > 0xFF) + usize::from(greatest > 0xFFFF)]
    }

    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn table(&mut self, name: &str, note: &str, of: &str, dfa: &Dfa<bool>, columns: &[ClassId]) {
        let ([open, close], width) = (self.dialect.brackets, digits(dfa.len() - 1));
        let rows = dfa.states().map(|state| {
            let targets = columns.iter().map(|&class| dfa.step(state, class).index());
            let cells = join(targets.chain([usize::from(*dfa.label(state))]), width);
            format!("{open}{cells}{close}, // {}", state.index())
        });
        self.array(note, &(self.dialect.declare)(name, of, &[dfa.len(), columns.len() + 1]), rows);
    }

    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn decoder(&mut self, symbols: &Symbols) {
        let Dialect { utf8, bytes, chars, placed_bytes, .. } = *self.dialect;
        let (bytes_note, runs_note, code) = match symbols.kind {
            Kind::Bytes => ("The class of each byte.", "", ["", bytes]),
            Kind::Chars => (
                "The class of each byte that is ASCII, or is not part of a valid character.",
                "The class of the characters of each run.",
                [utf8, chars],
            ),
            Kind::PlacedBytes => (
                "The class of each byte. Then those of the bytes from 0x80 at four places: first in a\n\
                 character that is not a word character, first in one that is, and last in each.",
                "Whether each run holds word characters.",
                [utf8, placed_bytes],
            ),
        };
        let class_type = self.type_for(symbols.classes - 1);
        self.list("bytes", bytes_note, class_type, symbols.bytes.iter().copied());
        if !symbols.runs.is_empty() {
            let note = "The characters outside ASCII, in runs: the first code point of each.";
            let code_type = self.type_for(char::MAX as usize);
            self.list("firsts", note, code_type, symbols.runs.iter().map(|run| run.first));
            self.list("runs", runs_note, class_type, symbols.runs.iter().map(|run| run.value));
        }
        self.code(&code.concat());
    }

    fn list(&mut self, name: &str, note: &str, of: &str, numbers: impl Iterator<Item = u32>) {
        let numbers: Vec<usize> = numbers.map(|number| number as usize).collect();
        let width = numbers.iter().max().map_or(0, |&greatest| digits(greatest));
        let per_line = if width > 3 { PER_LINE / 2 } else { PER_LINE };
        let lines = numbers.chunks(per_line).map(|line| join(line.iter().copied(), width) + ",");
        let opening = (self.dialect.declare)(name, of, &[numbers.len()]);
        self.array(note, &opening, lines);
    }

    fn array(&mut self, note: &str, opening: &str, lines: impl Iterator<Item = String>) {
        let Dialect { indent, brackets: [open, close], .. } = *self.dialect;
        self.text.push('\n');
        self.text.extend(note.lines().map(|line| format!("{indent}// {line}\n")));
        self.code(&format!("{indent}{opening} = {open}\n"));
        self.text.extend(lines.map(|line| format!("{indent}    {line}\n")));
        self.text += &format!("{indent}{close};\n");
    }
}

fn digits(number: usize) -> usize {
    number.to_string().len()
}

fn join(numbers: impl Iterator<Item = usize>, width: usize) -> String {
    numbers.map(|number| format!("{number:width$}")).collect::<Vec<_>>().join(", ")
}
