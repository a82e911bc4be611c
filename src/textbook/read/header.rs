//! The lines of a table in, its header out: which line it is, and what each column reads.
//!
//! A title may stand above the header, and the corner cell may be missing. So `Table 1`, `TT 0 1`
//! and the row `2 0 1` all look like headers, and the rows below must decide.

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::cells::{self, Role, Separator};
use super::lines::Line;
use super::markup;
use super::notation::{self, Marked};
use super::words::{self, Column};
use crate::textbook::Error;
use crate::textbook::symbols::quoted;

/// What people write in the corner, in lower case, beside `tt1` and anything with "state" in it.
const CORNERS: [&str; 5] = ["δ", "delta", "q", "dfa", "nfa"];

pub(super) struct Header {
    /// The position of the header among the lines.
    pub index: usize,
    /// The columns after that of the states.
    pub columns: Vec<Column>,
    pub doubts: Vec<Error>,
}

/// What can be told of the rows before the header is known.
struct Rows<'t> {
    /// The first cell of every line.
    names: FxHashSet<&'t str>,
    /// The shapes of the names that surely are states.
    shapes: FxHashSet<String>,
    /// The number of cells that most rows have.
    width: usize,
    /// The header is above this line.
    first: usize,
    /// The columns in which no row names a state, and one has other text.
    wordy: FixedBitSet,
}

pub(super) fn find(lines: &[Line], separator: Separator) -> Result<Header, Error> {
    let rows = Rows::new(lines);
    let read = |index| read(lines, index, separator, &rows);
    let mut best: Option<Header> = None;
    for header in (0..rows.first).filter_map(|index| read(index).ok()) {
        let is_better = |best: &Header| rows.is_title_of(&lines[best.index], &lines[header.index]);
        if header.columns.len() + 1 == rows.width && best.as_ref().is_none_or(is_better) {
            best = Some(header);
        }
    }
    // Either the header or the rows are wrong, and reading the likeliest line will tell which.
    let likeliest = (0..rows.first).rfind(|&index| !rows.may_hold(&lines[index]));
    match (best, likeliest) {
        (Some(header), _) => Ok(header),
        (None, Some(index)) => read(index),
        (None, None) if rows.first > 0 => read(0),
        (None, None) => {
            Err(Error::at(lines[0].number, "the header is missing: a line of symbols comes first"))
        }
    }
}

impl<'t> Rows<'t> {
    fn new(lines: &'t [Line]) -> Self {
        let names = lines.iter().map(|line| line.state().name).collect();
        let (shapes, wordy) = Default::default();
        let mut rows = Self { names, shapes, width: 0, first: 0, wordy };
        let is_start = |line: &Line| {
            let Marked { name, starts, .. } = line.state();
            starts > 0 && !name.is_empty() && line.moves().any(|cell| rows.knows(cell))
        };
        // The first line can only be the header or a title, unless the header is missing.
        let start = (1..lines.len()).find(|&index| is_start(&lines[index]));
        let sure = start.unwrap_or(lines.len() - 1);
        let mut counts = FxHashMap::<usize, usize>::default();
        for line in &lines[sure..] {
            *counts.entry(line.cells.len()).or_default() += 1;
        }
        rows.width = counts.into_iter().map(|(width, n)| (n, width)).max().map_or(0, |(_, w)| w);
        rows.shapes = lines[sure..].iter().map(|line| shape(line.state().name)).collect();
        rows.first = lines[..sure].iter().position(|line| rows.hold(line)).unwrap_or(sure);
        if lines.len() == 1 && !rows.hold(&lines[0]) {
            rows.first = 1;
        }
        rows.wordy = rows.wordy_columns(lines);
        rows
    }

    fn wordy_columns(&self, lines: &[Line]) -> FixedBitSet {
        let (mut wordy, mut naming) = (FixedBitSet::new(), FixedBitSet::new());
        let rows = lines.iter().enumerate().filter(|&(n, l)| n >= self.first || self.may_hold(l));
        for (index, cell) in rows.flat_map(|(_, line)| line.moves().enumerate()) {
            match self.knows(cell) {
                _ if notation::is_no_move(cell) => {}
                true => naming.grow_and_insert(index),
                false => wordy.grow_and_insert(index),
            }
        }
        wordy.difference_with(&naming);
        wordy
    }

    fn knows(&self, cell: &str) -> bool {
        notation::is_no_move(cell)
            || self.names.contains(cell)
            || notation::lists(cell)
                .any(|list| list.iter().all(|name| self.names.contains(&**name)))
    }

    fn looks_like_state(&self, line: &Line) -> bool {
        let state = line.state();
        !state.name.is_empty() && (state.has_marks() || self.shapes.contains(&shape(state.name)))
    }

    /// Whether `line` is a good row, and no header.
    fn hold(&self, line: &Line) -> bool {
        self.fit(line) && !is_corner(&line.cells[0])
    }

    /// Whether `line` is a good row, though its state may have a corner's name, such as `q`.
    fn fit(&self, line: &Line) -> bool {
        line.cells.len() == self.width
            && self.looks_like_state(line)
            && line.moves().all(|cell| self.knows(cell))
            && line.moves().any(|cell| !cell.is_empty())
    }

    /// Whether `upper` is only a title, given that both it and `lower` could be the header.
    fn is_title_of(&self, upper: &Line, lower: &Line) -> bool {
        match &*upper.cells[0].to_lowercase() {
            "state" | "states" => false,
            _ if self.may_hold(lower) || self.fit(lower) => false,
            // These open titles as often as headers.
            "dfa" | "nfa" => true,
            corner => !is_corner(corner) || is_corner(&lower.cells[0]),
        }
    }

    /// Whether `line` could be a row, if only one with a mistake.
    fn may_hold(&self, line: &Line) -> bool {
        !is_corner(&line.cells[0])
            && (self.looks_like_state(line) || line.moves().any(|cell| self.names.contains(cell)))
    }
}

/// `q0` and `s12` have one shape, `A` another and `7` a third.
fn shape(name: &str) -> String {
    let kind = |c| match c {
        'a'..='z' => 'a',
        'A'..='Z' => 'A',
        '0'..='9' => '0',
        other => other,
    };
    let mut shape: Vec<char> = name.chars().map(kind).collect();
    shape.dedup_by(|a, b| (*a, *b) == ('0', '0'));
    shape.into_iter().collect()
}

fn is_corner(cell: &str) -> bool {
    let cell = cell.to_lowercase();
    cell.is_empty()
        || cell.contains("state")
        || CORNERS.contains(&&*cell)
        || is_numbered_table(&cell)
}

fn is_numbered_table(cell: &str) -> bool {
    cell.strip_prefix("tt").is_some_and(|number| number.bytes().all(|b| b.is_ascii_digit()))
}

/// Reads the line at `index` as the header.
fn read(lines: &[Line], index: usize, separator: Separator, rows: &Rows) -> Result<Header, Error> {
    let line = &lines[index];
    let error = |cause: String| Error::at(line.number, cause);
    let (mut columns, mut doubts, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
    for head in heads(line, lines.get(index + 1), separator, rows.width) {
        let column = match words::column(&head) {
            Some(column) => column,
            None if head.is_empty() => return Err(error("a column has no symbol".into())),
            None if rows.wordy.contains(columns.len()) => {
                let head = quoted(&head);
                doubts.push(error(format!("the column {head} names no states, and is left out")));
                Column::Remarks
            }
            None => {
                let hint = "a column reads one character, a class such as [0-9], or λ";
                return Err(error(format!("{} is not a symbol: {hint}", quoted(&head))));
            }
        };
        if column != Column::Remarks && !seen.insert(column.clone()) {
            return Err(error(format!("the column {} is listed twice", quoted(&head))));
        }
        columns.push(column);
    }
    if !columns.iter().any(|column| matches!(column, Column::Moves(_))) {
        return Err(error("the header has no symbols".into()));
    }
    if has_lone_e(&columns) {
        let cause = "the column `e` reads a letter; that of the empty moves is `λ`, `ε` or `eps`";
        doubts.push(error(cause.into()));
    }
    Ok(Header { index, columns, doubts })
}

/// The cells of `line` after its corner, over rows of `width` cells of which `below` is the first.
fn heads(line: &Line, below: Option<&Line>, separator: Separator, width: usize) -> Vec<String> {
    let mut cells = cells::split(line.text, separator, Role::Header);
    // In a head such as `_` or `[\{\}]`, the signs of markup are symbols.
    for cell in cells.iter_mut().filter(|cell| notation::read_column(cell).is_none()) {
        *cell = markup::plain(cell, separator == Separator::Ampersand);
    }
    cells.drain(..line.margin.min(cells.len()));
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    cells.retain(|cell| separator != Separator::Space || !words::is_input(cell));
    let is_state = |cell: &str| cell.to_lowercase().starts_with("state");
    let corner = match &cells[..] {
        [] => 0,
        [_, second, ..] if is_state(second) && words::column(second).is_none() => 2,
        [first, ..] if words::moves(first).is_none() => 1,
        [first, ..] if first == "δ" || first == "Δ" => 1,
        // If these were taken for a corner, rows that are all short would be misread.
        [first, second, ..] if are_consecutive(first, second) => 0,
        [first, second, ..] if separator.is_blank() && are_alike(first, second) => 0,
        _ if separator.is_blank() && below.is_some_and(|row| line.is_right_of(row)) => 0,
        _ => usize::from(cells.len() >= width),
    };
    cells.split_off(corner)
}

/// Whether the symbols are such as `a b e` or `0 1 e`. Some books write `e` for the empty word.
fn has_lone_e(columns: &[Column]) -> bool {
    let letter = |column: &Column| match column {
        Column::Moves(symbols) => Some(symbols.as_ref().and_then(|symbols| symbols.only())),
        _ => None,
    };
    let letters: Option<String> = columns.iter().filter_map(letter).collect();
    letters.is_some_and(|all| all.contains('e') && all.chars().all(|c| "abc012e".contains(c)))
}

fn are_consecutive(first: &str, second: &str) -> bool {
    matches!((first.as_bytes(), second.as_bytes()), (&[a], &[b]) if a + 1 == b)
}

/// Whether both are digits or both small letters, and the first is no usual letter for a state.
fn are_alike(first: &str, second: &str) -> bool {
    match (first.as_bytes(), second.as_bytes()) {
        ([b'q' | b's'], _) => false,
        ([b'0'..=b'9'], [b'0'..=b'9']) | ([b'a'..=b'z'], [b'a'..=b'z']) => true,
        _ => false,
    }
}
