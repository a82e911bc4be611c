//! Reads a transition table as people type it: a header of symbols, then a row for each state.
//!
//! Each separator that the rows contain is tried in turn. A wrong one leaves cells that name no
//! state, so it fails; if all fail, the mistake reported is that of the try that got furthest.

use rustc_hash::FxHashMap;

use super::cells::{self, Role, Separator};
use super::header::{self, Header};
use super::notation::{self, Marked};
use crate::textbook::draft::Draft;
use crate::textbook::symbols::quoted;
use crate::textbook::{Automaton, Error, StateId};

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

/// How far a try got before it failed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Progress {
    Nothing,
    Header,
    /// Every row has the header's width.
    Grid,
}

pub(super) fn read(text: &str, doubts: &mut Vec<Error>) -> Result<Automaton, Error> {
    use Separator::{Bar, Comma, Semicolon, Space, Tab};
    let mut furthest: Option<(Progress, Error)> = None;
    for separator in [Bar, Tab, Semicolon, Comma, Space] {
        let Some(lines) = tidy(cut(text, separator)?, separator) else { continue };
        let (progress, error) = match try_separator(&lines, separator, doubts) {
            Ok(automaton) => return Ok(automaton),
            Err(failure) => failure,
        };
        // Read by spaces, an empty cell beside the mistaken `p q` would pass for two good cells.
        if progress == Progress::Grid && matches!(separator, Bar | Tab) {
            return Err(error);
        }
        let reach = |progress, error: &Error| {
            (progress, error.line().filter(|_| progress > Progress::Nothing))
        };
        if furthest.as_ref().is_none_or(|(p, e)| reach(*p, e) < reach(progress, &error)) {
            furthest = Some((progress, error));
        }
    }
    Err(furthest.map_or_else(|| Error::in_file("there is no table: the file is empty"), |(_, e)| e))
}

/// The lines that are neither blank nor a rule, cut at `separator`.
fn cut(text: &str, separator: Separator) -> Result<Vec<Line<'_>>, Error> {
    let (mut lines, mut size) = (Vec::new(), 0);
    for (number, text) in (1..).zip(text.lines()) {
        if text.len() > MAX_LINE_BYTES {
            let cause = format!("this is no row: it has more than {} MiB", MAX_LINE_BYTES >> 20);
            return Err(Error::at(number, cause));
        }
        if !text.trim().is_empty() && !cells::is_rule(text) {
            let cells = cells::split(text, separator, Role::Row);
            size += CELLS_PER_LINE + cells.len();
            if size > MAX_CELLS {
                return Err(Error::at(number, "the table is too large to read beyond this line"));
            }
            lines.push(Line { number, text, cells, margin: 0 });
        }
    }
    Ok(lines)
}

/// The `lines` without their empty margins, unless most of them lack the `separator`.
fn tidy(mut lines: Vec<Line>, separator: Separator) -> Option<Vec<Line>> {
    lines.retain(|line| line.cells.iter().any(|cell| !cell.is_empty() && !cells::is_rule(cell)));
    let parted = lines.iter().filter(|line| line.cells.len() > 1).count();
    let is_used = lines.last()?.cells.len() > 1 || 2 * parted >= lines.len();
    if separator != Separator::Space && !is_used {
        return None;
    }

    let leading = |line: &Line| line.cells.iter().take_while(|cell| cell.is_empty()).count();
    // A spreadsheet pads its title with empty cells, and that must not pass for a row.
    let is_filled = |line: &&Line| line.cells.iter().filter(|cell| !cell.is_empty()).count() > 1;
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
        && lines.iter().any(|line| lone(&line.cells[0]) && line.state().starts > 0);
    for line in lines {
        let marks = match separator {
            Separator::Space => line.cells.iter().take_while(|cell| lone(cell)).count(),
            _ => usize::from(has_own_column && lone(&line.cells[0])),
        };
        if 0 < marks && marks < line.cells.len() {
            let joined = line.cells[..=marks].concat();
            line.cells.splice(..=marks, [joined]);
            line.margin += usize::from(separator != Separator::Space);
        }
    }
}

fn try_separator(
    lines: &[Line],
    separator: Separator,
    doubts: &mut Vec<Error>,
) -> Result<Automaton, (Progress, Error)> {
    let header = header::find(lines, separator).map_err(|error| (Progress::Nothing, error))?;
    let rows = &lines[header.index + 1..];
    if rows.is_empty() {
        let error = Error::at(lines[header.index].number, "no rows follow the header");
        return Err((Progress::Nothing, error));
    }
    for row in rows {
        check_width(row, header.columns.len(), separator).map_err(|e| (Progress::Header, e))?;
    }
    let doubt = header.has_lone_e().then(|| {
        let cause = "the column `e` reads a letter; that of the empty moves is `λ`, `ε` or `eps`";
        Error::at(lines[header.index].number, cause)
    });
    let automaton = build(header, rows).map_err(|error| (Progress::Grid, error))?;
    doubts.extend(doubt);
    Ok(automaton)
}

fn check_width(row: &Line, columns: usize, separator: Separator) -> Result<(), Error> {
    let cells = row.cells.len() - 1;
    if cells >= columns && row.moves().skip(columns).all(str::is_empty) {
        return Ok(());
    }
    let (fault, hint) = match (cells < columns, separator) {
        (true, Separator::Space) => ("short", "; write - where there is no move"),
        (true, _) => ("short", ""),
        (false, _) => ("long", "; several targets are written {p,q}"),
    };
    let count = |n: usize, noun: &str| format!("{n} {noun}{}", if n == 1 { "" } else { "s" });
    let (name, cells, columns) =
        (quoted(row.state().name), count(cells, "cell"), count(columns, "column"));
    let cause = format!("the row of {name} is too {fault}: it has {cells} for {columns}{hint}");
    Err(Error::at(row.number, cause))
}

fn build(header: Header, rows: &[Line]) -> Result<Automaton, Error> {
    let mut draft = Draft::default();
    let columns: Vec<_> = header.columns.into_iter().map(|c| c.map(|c| draft.symbols(c))).collect();
    let mut names = Names::default();
    for row in rows {
        let Marked { name, starts, finals } = row.state();
        let error = |cause: String| Err(Error::at(row.number, cause));
        if name.is_empty() {
            return error("this row has no state name".into());
        }
        if starts > 1 || finals > 1 {
            return error(format!("{} has the same mark twice", quoted(&row.cells[0])));
        }
        let state = draft.state(notation::read_name(name), starts > 0, finals > 0);
        if let Some(first) = names.add(name, state) {
            let (name, line) = (quoted(name), rows[first.index()].number);
            return error(format!("the state {name} is listed twice; it is also on line {line}"));
        }
    }
    for (index, row) in rows.iter().enumerate() {
        for (cell, &column) in row.moves().zip(&columns) {
            for target in names.targets(cell).map_err(|cause| Error::at(row.number, cause))? {
                draft.edge(StateId::new(index), column, target);
            }
        }
    }
    if !draft.has_start() {
        let name = rows[0].state().name;
        let (before, after) = (quoted(&format!("->{name}")), quoted(&format!("{name}-")));
        let cause = format!("there is no start state: mark one, as in {before} or {after}");
        return Err(Error::at(rows[0].number, cause));
    }
    draft.finish()
}

/// The states, by the spelling of their names.
#[derive(Default)]
struct Names<'t> {
    exact: FxHashMap<&'t str, StateId>,
    /// Those named by sets or pairs, whatever their spacing. `None` if two are alike.
    loose: FxHashMap<String, Option<StateId>>,
}

impl<'t> Names<'t> {
    /// Adds a state, and gives any other of that name.
    fn add(&mut self, name: &'t str, state: StateId) -> Option<StateId> {
        if let Some(key) = loose_key(name) {
            self.loose.entry(key).and_modify(|twin| *twin = None).or_insert(Some(state));
        }
        self.exact.insert(name, state)
    }

    /// The states that a cell names. A row of its own makes `∅` or `{p,q}` one state.
    fn targets(&self, cell: &str) -> Result<Vec<StateId>, String> {
        let exact = |name: &str| self.exact.get(name).copied();
        if let Some(state) = exact(cell) {
            return Ok(vec![state]);
        }
        if notation::is_no_move(cell) {
            return Ok(Vec::new());
        }
        let loose = || Some(vec![(*self.loose.get(&loose_key(cell)?)?)?]);
        let listed = |list: Vec<String>| list.iter().map(|name| exact(name)).collect();
        notation::lists(cell).find_map(listed).or_else(loose).ok_or_else(|| {
            let unknown = notation::lists(cell).flatten().find(|name| exact(name).is_none());
            let name = unknown.as_deref().filter(|name| !name.is_empty()).unwrap_or(cell);
            // Either the cell has a mark, or the row has one that we do not know, as in `(q)`.
            let is_namesake = |other: &&str| !core(name).is_empty() && core(other) == core(name);
            let hint = match self.exact.keys().any(is_namesake) {
                true => "; only the first cell of a row takes marks, as in `->q` and `*q`",
                false => "",
            };
            format!("unknown target: the state {} has no row{hint}", quoted(name))
        })
    }
}

/// `name` without the signs around it.
fn core(name: &str) -> &str {
    name.trim_matches(|c: char| !c.is_alphanumeric() && c != '\'')
}

fn loose_key(name: &str) -> Option<String> {
    let tight = name.starts_with(['{', '(', '[']).then(|| name.replace(' ', ""))?;
    if !tight.starts_with('{') {
        return Some(tight);
    }
    let mut members = notation::lists(&tight).next()?;
    members.sort_unstable();
    Some(format!("{{{}}}", members.join(",")))
}
