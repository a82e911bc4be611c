//! How a table spells states and symbols. Each reader stands beside its writer, and undoes it.
//!
//! The one escape in a name is `\xHH` or `\x{H…}`, so a backslash is otherwise ordinary text.

use super::cells::{self, Role, Separator};
use crate::textbook::symbols::{Symbols, escaped, is_empty_move, is_visible, read_symbols};

const START_BEFORE: [&str; 9] = ["-->", "->", "=>", "–>", ">", "→", "⟶", "⇒", "➔"];
const START_AFTER: [&str; 4] = ["-", "−", "–", "—"];
const FINAL_BEFORE: [&str; 4] = ["*", "∗", "←", "<-"];
const FINAL_AFTER: [&str; 3] = ["+", "*", "∗"];
const BOTH_BEFORE: [&str; 3] = ["↔", "±", "<->"];
const BOTH_AFTER: [&str; 3] = ["±", "∓", "+/-"];

const NO_MOVE: [&str; 13] = ["", "-", "--", "−", "–", "—", "∅", "Ø", "ø", "⌀", "φ", "ϕ", "Φ"];
const NO_MOVE_WORDS: [&str; 6] = ["none", "null", "nil", "empty", "phi", "n/a"];

/// The first cell of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Marked<'t> {
    /// Still with its escapes.
    pub name: &'t str,
    /// How many marks call it a start state.
    pub starts: usize,
    /// How many marks call it final.
    pub finals: usize,
}

impl<'t> Marked<'t> {
    pub(super) fn new(cell: &'t str) -> Self {
        let mut marked = Self { name: cell.trim(), starts: 0, finals: 0 };
        let before =
            |name: &'t str, marks: &[&str]| marks.iter().find_map(|m| name.strip_prefix(m));
        let after = |name: &'t str, marks: &[&str]| marks.iter().find_map(|m| name.strip_suffix(m));
        loop {
            let name = marked.name;
            let (rest, starts, finals) = if let Some(rest) =
                before(name, &BOTH_BEFORE).or_else(|| after(name, &BOTH_AFTER))
            {
                (rest, 1, 1)
            } else if let Some(rest) =
                before(name, &START_BEFORE).or_else(|| after(name, &START_AFTER))
            {
                (rest, 1, 0)
            } else if let Some(rest) =
                before(name, &FINAL_BEFORE).or_else(|| after(name, &FINAL_AFTER))
            {
                (rest, 0, 1)
            } else {
                return marked;
            };
            let (starts, finals) = (marked.starts + starts, marked.finals + finals);
            marked = Self { name: rest.trim(), starts, finals };
        }
    }

    pub(super) fn has_marks(&self) -> bool {
        self.starts + self.finals > 0
    }
}

/// Whether a cell says that there is no move. Many tables write `ε` for that.
pub(super) fn is_no_move(cell: &str) -> bool {
    NO_MOVE.contains(&cell)
        || NO_MOVE_WORDS.iter().any(|word| word.eq_ignore_ascii_case(cell))
        || is_empty_move(cell)
        || inside_braces(cell).is_some_and(|inside| inside.trim().is_empty())
}

fn inside_braces(cell: &str) -> Option<&str> {
    cell.strip_prefix('{')?.strip_suffix('}')
}

/// The ways to read a cell as a list of states, the likeliest first: `{p,q}`, `p,q` or `{p q}`.
pub(super) fn lists(cell: &str) -> impl Iterator<Item = Vec<String>> {
    let separators = match inside_braces(cell) {
        Some(_) => &[Separator::Comma, Separator::Semicolon, Separator::Space][..],
        None => &[Separator::Comma],
    };
    let inside = inside_braces(cell).unwrap_or(cell);
    separators.iter().map(move |&separator| cells::split(inside, separator, Role::Row))
}

/// The name that `spelling` stands for.
pub(super) fn read_name(spelling: &str) -> String {
    let (mut name, mut rest) = (String::new(), spelling);
    while let Some(c) = rest.chars().next() {
        let (c, after) = escape_at(rest).unwrap_or((c, &rest[c.len_utf8()..]));
        name.push(c);
        rest = after;
    }
    name
}

fn escape_at(text: &str) -> Option<(char, &str)> {
    let text = text.strip_prefix("\\x")?;
    let (digits, rest) = match text.strip_prefix('{') {
        Some(braced) => {
            let length = braced.bytes().take_while(u8::is_ascii_hexdigit).count();
            (&braced[..length], braced[length..].strip_prefix('}')?)
        }
        None => text.split_at_checked(2).filter(|(digits, _)| !digits.starts_with('+'))?,
    };
    Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest))
}

/// Where the names of a table stand, which decides how much of them must be escaped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Company {
    /// Each in a cell of its own.
    Alone,
    /// Also in sets.
    InSets,
    /// Also in sets that look like one of the names.
    AmongNamesakes,
}

/// A spelling of `name` that reads back as one name.
pub(crate) fn write_name(name: &str, company: Company) -> String {
    // Escaping one bracket would part it from its partner, so it is all of them or none.
    let holds_together = !name.contains(['"', '“', '”', '|', '│', '┃', '║'])
        && !name.contains("\\x")
        && name.chars().all(is_visible)
        && cells::is_balanced(name)
        && match company {
            Company::Alone => true,
            Company::InSets => !falls_apart(name, &[Separator::Comma, Separator::Semicolon]),
            Company::AmongNamesakes => false,
        };
    let starts_badly =
        [&START_BEFORE[..], &FINAL_BEFORE, &BOTH_BEFORE, &[" ", "'", "\"", "“", "”"]]
            .iter()
            .any(|marks| marks.iter().any(|mark| name.starts_with(mark)))
            || cells::is_rule(name);
    let ends_badly = [&START_AFTER[..], &FINAL_AFTER, &BOTH_AFTER, &[" "]]
        .iter()
        .any(|marks| marks.iter().any(|mark| name.ends_with(mark)));
    let spell = |(at, c): (usize, char)| {
        let escape = !is_visible(c)
            || "|│┃║“”".contains(c)
            || (!holds_together && "{}()[],;".contains(c))
            || (c == '\\' && name[at..].starts_with("\\x"))
            || (starts_badly && at == 0)
            || (ends_badly && at + c.len_utf8() == name.len());
        if escape { escaped(c) } else { c.to_string() }
    };
    name.char_indices().map(spell).collect()
}

/// `cell`, in quotes if it would otherwise fall apart.
pub(crate) fn write_cell(cell: String) -> String {
    match falls_apart(&cell, &[Separator::Space, Separator::Comma, Separator::Semicolon]) {
        true => format!("\"{}\"", cell.replace('"', "\"\"")),
        false => cell,
    }
}

fn falls_apart(text: &str, separators: &[Separator]) -> bool {
    text.contains([' ', ',', ';'])
        && separators.iter().any(|&separator| cells::split(text, separator, Role::Row).len() > 1)
}

/// The head of a column: what [`read_symbols`] takes, a range `0-9`, or a list `a,b`.
pub(super) fn read_column(cell: &str) -> Option<Symbols> {
    let part = |part: &str| match *part.trim().chars().collect::<Vec<_>>() {
        [first, '-' | '–', last] => Symbols::range(first, last),
        _ if is_empty_move(part.trim()) => None,
        _ => read_symbols(part.trim()),
    };
    part(cell).or_else(|| {
        let parts: Vec<Symbols> = cell.split(',').map(part).collect::<Option<_>>()?;
        Symbols::union(&parts)
    })
}

/// A head for a column that reads back as `symbols`.
pub(crate) fn write_column(symbols: &Symbols) -> String {
    match symbols.only() {
        Some(c @ ('δ' | 'Δ')) => format!("[{c}]"),
        // Among spaces, a bar is only a line between the columns.
        Some(c @ ('|' | '─'..='╿')) => escaped(c),
        _ => symbols.label(),
    }
}
