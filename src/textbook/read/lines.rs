//! The text of a table in, its lines out: cut into cells, and without markup, rules, margins and
//! the prose below.

use super::cells::{self, Role, Separator};
use super::notation::Marked;
use super::{markup, words};
use crate::textbook::Error;

/// The most cells: twice what is printed by default. Each takes dozens of bytes to read, so this
/// bounds what a large file that is no table can cost.
const MAX_CELLS: usize = 1 << 23;

/// What a line takes beside its cells, counted in cells.
const CELLS_PER_LINE: usize = 3;

/// The longest line: 200 bytes for each of the most columns.
const MAX_LINE_BYTES: usize = 4 << 20;

/// A line that has some text in its cells.
pub(super) struct Line<'t> {
    pub number: usize,
    pub text: &'t str,
    /// Its cells if it is a row. There is at least one.
    pub cells: Vec<String>,
    /// How many cells were dropped at its left, as being empty on every line.
    pub margin: usize,
}

impl Line<'_> {
    pub(super) fn state(&self) -> Marked<'_> {
        Marked::new(&self.cells[0])
    }

    /// The cells after the state's.
    pub(super) fn moves(&self) -> impl Iterator<Item = &str> {
        self.cells[1..].iter().map(String::as_str)
    }

    /// Whether this line's text begins beyond the first word of `other`.
    pub(super) fn is_right_of(&self, other: &Line) -> bool {
        let indent = |text: &str| text.chars().take_while(|c| c.is_whitespace()).count();
        let word = other.text.split_whitespace().next().map_or(0, |word| word.chars().count());
        indent(self.text) >= indent(other.text) + word
    }
}

/// The lines of `text`, or `None` if it does not use `separator`.
pub(super) fn read(text: &str, separator: Separator) -> Result<Option<Vec<Line<'_>>>, Error> {
    let is_latex = separator == Separator::Ampersand;
    if is_latex && !(text.contains('&') && text.contains(r"\\")) {
        return Ok(None);
    }
    let (mut lines, mut size) = (Vec::new(), 0);
    for (number, text) in (1..).zip(text.lines()) {
        if text.len() > MAX_LINE_BYTES {
            let cause = format!("this is no row: it has more than {} MiB", MAX_LINE_BYTES >> 20);
            return Err(Error::at(number, cause));
        }
        let rows = if is_latex { latex_rows(text) } else { vec![text] };
        for text in rows.into_iter().filter(|row| !row.trim().is_empty() && !cells::is_rule(row)) {
            let cells = cells::split(text, separator, Role::Row).into_iter();
            let cells: Vec<String> = match separator {
                // This is how we print tables, and there a name is just what it says.
                Separator::Space => cells.collect(),
                _ => cells.map(|cell| words::with_marks(markup::plain(&cell, is_latex))).collect(),
            };
            size += CELLS_PER_LINE + cells.len();
            if size > MAX_CELLS {
                return Err(Error::at(number, "the table is too large to read beyond this line"));
            }
            lines.push(Line { number, text, cells, margin: 0 });
        }
    }
    lines.retain(|line| line.cells.iter().any(|cell| !cell.is_empty() && !cells::is_rule(cell)));
    drop_prose(&mut lines, separator);
    Ok(without_margins(lines, separator))
}

/// The rows on a line of LaTeX.
fn latex_rows(line: &str) -> Vec<&str> {
    let is_comment = line.trim_start().starts_with('%');
    line.split(r"\\").filter(|row| row.contains('&') && !is_comment).collect()
}

/// Drops the prose after the last row.
fn drop_prose(lines: &mut Vec<Line>, separator: Separator) {
    let is_framed = |line: &Line| line.cells.len() > 2 && line.cells[0].is_empty();
    let last_framed = lines.iter().rposition(is_framed).filter(|_| separator == Separator::Bar);
    let is_prose = |(index, line): &(usize, &Line)| {
        let is_below_frame = last_framed.is_some_and(|last| *index > last) && line.cells.len() == 1;
        is_below_frame || words::is_statement(line.text)
    };
    let prose = lines.iter().enumerate().skip(1).rev().take_while(is_prose).count();
    lines.truncate(lines.len() - prose);
}

/// The `lines` without their empty margins, unless most of them lack the `separator`.
fn without_margins(mut lines: Vec<Line>, separator: Separator) -> Option<Vec<Line>> {
    let parted = lines.iter().filter(|line| line.cells.len() > 1).count();
    let last = lines.last()?.cells.len();
    if separator != Separator::Space && last == 1 && 2 * parted < lines.len() {
        return None;
    }

    let leading = |line: &Line| line.cells.iter().take_while(|cell| cell.is_empty()).count();
    // A spreadsheet pads its title with empty cells, and a title can have a bar, as `{w | w ends
    // in 1}` does. Neither must pass for a row.
    let is_filled = |line: &&Line| {
        line.cells.len() + 1 >= last && line.cells.iter().filter(|c| !c.is_empty()).count() > 1
    };
    let margin = lines.iter().filter(is_filled).chain(lines.last()).map(leading).min()?;
    let used = |line: &Line| line.cells.iter().rposition(|cell| !cell.is_empty());
    let width = lines.iter().filter_map(used).max()? + 1;
    for line in &mut lines {
        // A header without its corner ends one cell before its rows, and their last may be empty.
        let spare = usize::from(separator != Separator::Bar && margin == 0);
        line.cells.truncate(width + spare);
        line.margin = margin.min(leading(line));
        line.cells.drain(..line.margin);
    }
    join_marks(&mut lines, separator);
    Some(lines)
}

/// Joins marks to their name where they are a cell of their own, as in `→ q0`.
fn join_marks(lines: &mut [Line], separator: Separator) {
    let lone = |cell: &str| Marked::new(cell).name.is_empty();
    let has_own_column = lines.last().is_some_and(|line| lone(&line.cells[0]))
        && lines.iter().any(|line| lone(&line.cells[0]) && line.state().has_marks());
    for line in lines {
        let marks = match separator.is_blank() {
            true => line.cells.iter().take_while(|cell| lone(cell)).count(),
            false => usize::from(has_own_column && lone(&line.cells[0])),
        };
        if 0 < marks && marks < line.cells.len() {
            let joined = line.cells[..=marks].concat();
            line.cells.splice(..=marks, [joined]);
            line.margin += usize::from(!separator.is_blank());
        }
    }
}
