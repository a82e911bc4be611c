//! Reads a transition table as people type it: a header of symbols, then a row for each state.
//!
//! Each separator that the rows contain is tried in turn. A wrong one leaves cells that name no
//! state, so it fails; if all fail, the mistake reported is that of the try that got furthest.

use rustc_hash::FxHashSet;

use super::cells::Separator;
use super::context::Context;
use super::header::{self, Header};
use super::lines::{self, Line};
use super::names::Names;
use super::notation::{self, Marked};
use super::words::{self, Column, Kind};
use crate::textbook::draft::Draft;
use crate::textbook::symbols::quoted;
use crate::textbook::{Automaton, Error, StateId};

/// How far a try got before it failed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Progress {
    Nothing,
    Header,
    /// Every row has the header's width.
    Grid,
}

pub(super) fn read(text: &str, context: &mut Context) -> Result<Automaton, Error> {
    use Separator::{Ampersand, Bar, Comma, Gap, Semicolon, Space, Tab};
    let mut furthest: Option<(Progress, Error)> = None;
    for separator in [Ampersand, Bar, Tab, Semicolon, Comma, Space, Gap] {
        let Some(lines) = lines::read(text, separator)? else { continue };
        let (progress, error) = match try_separator(&lines, separator) {
            Ok((automaton, header)) => {
                context.doubts.extend(header.doubts);
                let row = &lines[header.index + 1];
                let name = row.state().name;
                let (before, after) = (quoted(&format!("->{name}")), quoted(&format!("{name}-")));
                let remedy = format!("mark one, as in {before} or {after}");
                return context.mark(automaton, row.number, &remedy);
            }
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

fn try_separator(
    lines: &[Line],
    separator: Separator,
) -> Result<(Automaton, Header), (Progress, Error)> {
    let header = header::find(lines, separator).map_err(|error| (Progress::Nothing, error))?;
    let rows = &lines[header.index + 1..];
    if rows.is_empty() {
        let error = Error::at(lines[header.index].number, "no rows follow the header");
        return Err((Progress::Nothing, error));
    }
    // If no row has the separator, it was only chance that made a header of `state,a,not a`.
    let is_parted = rows.iter().any(|row| row.cells.len() > 1);
    let progress = if is_parted { Progress::Header } else { Progress::Nothing };
    let names: FxHashSet<&str> = rows.iter().map(|row| row.state().name).collect();
    for row in rows {
        check_width(row, &header.columns, &names, separator).map_err(|error| (progress, error))?;
    }
    let automaton = build(&header.columns, rows).map_err(|error| (Progress::Grid, error))?;
    Ok((automaton, header))
}

fn check_width(
    row: &Line,
    columns: &[Column],
    names: &FxHashSet<&str>,
    separator: Separator,
) -> Result<(), Error> {
    let cells = row.cells.len() - 1;
    // A row may end before a remark or an answer that it has no need of.
    let is_short = columns.iter().skip(cells).any(|column| matches!(column, Column::Moves(_)));
    // A remark at the end may have the separator in it. One that opens with a state is likelier a
    // target that has slipped.
    let is_remark = |cell| columns.last() == Some(&Column::Remarks) && !names.contains(cell);
    let is_long = !row.moves().nth(columns.len() - 1).is_some_and(is_remark)
        && !row.moves().skip(columns.len()).all(str::is_empty);
    let (fault, hint) = match (is_short, is_long) {
        (false, false) => return Ok(()),
        (true, _) if separator.is_blank() => ("short", "; write - where there is no move"),
        (true, _) => ("short", ""),
        (false, true) => ("long", "; several targets are written {p,q}"),
    };
    let count = |n: usize, noun: &str| format!("{n} {noun}{}", if n == 1 { "" } else { "s" });
    let (name, cells, columns) =
        (quoted(row.state().name), count(cells, "cell"), count(columns.len(), "column"));
    let cause = format!("the row of {name} is too {fault}: it has {cells} for {columns}{hint}");
    Err(Error::at(row.number, cause))
}

fn build(columns: &[Column], rows: &[Line]) -> Result<Automaton, Error> {
    let mut draft = Draft::default();
    let mut label = |column: &Column| match column {
        Column::Moves(symbols) => Some(symbols.clone().map(|symbols| draft.symbols(symbols))),
        _ => None,
    };
    let labels: Vec<_> = columns.iter().map(&mut label).collect();
    let (mut names, mut states) = (Names::default(), Vec::new());
    for row in rows {
        let error = |cause: String| Error::at(row.number, cause);
        let marked @ Marked { name, starts, finals } = state_of(row, columns).map_err(error)?;
        let state = draft.state(notation::read_name(name), starts > 0, finals > 0);
        if let Some(first) = names.add(name, state) {
            let (name, line) = (quoted(name), rows[first.index()].number);
            return Err(error(format!(
                "the state {name} is listed twice; it is also on line {line}"
            )));
        }
        states.push(marked);
    }
    for (index, row) in rows.iter().enumerate() {
        for (cell, on) in row.moves().zip(&labels).filter_map(|(cell, &on)| Some((cell, on?))) {
            let targets = targets(cell, &names, &states).map_err(|e| Error::at(row.number, e))?;
            targets.into_iter().for_each(|target| draft.edge(StateId::new(index), on, target));
        }
    }
    draft.finish()
}

/// The state of `row`, with the marks that its first cell and its other columns give it.
fn state_of<'t>(row: &'t Line, columns: &[Column]) -> Result<Marked<'t>, String> {
    let mut state = row.state();
    if state.name.is_empty() {
        return Err("this row has no state name".into());
    }
    if state.starts > 1 || state.finals > 1 {
        return Err(format!("{} has the same mark twice", quoted(&row.cells[0])));
    }
    for (cell, column) in row.moves().zip(columns) {
        let answer = || {
            words::answer(cell, column).ok_or_else(|| format!("{} is not yes or no", quoted(cell)))
        };
        let said = match column {
            Column::Start => Kind { start: Some(answer()?), accepting: None },
            Column::Final => Kind { start: None, accepting: Some(answer()?) },
            Column::Kind => Kind::of(cell),
            Column::Moves(_) | Column::Remarks => continue,
        };
        for (marks, said) in [(&mut state.starts, said.start), (&mut state.finals, said.accepting)]
        {
            if *marks > 0 && said == Some(false) && !cell.is_empty() {
                let (marked, cell) = (quoted(&row.cells[0]), quoted(cell));
                return Err(format!("the mark of {marked} contradicts the {cell} in its row"));
            }
            *marks += usize::from(said == Some(true));
        }
    }
    Ok(state)
}

/// The states that `cell` names. One that stands alone may repeat the marks of its row.
fn targets(cell: &str, names: &Names, states: &[Marked]) -> Result<Vec<StateId>, String> {
    names.targets(cell).or_else(|unknown| {
        let Marked { name, starts, finals } = Marked::new(cell);
        let has_marks = |row: &Marked| starts <= row.starts && finals <= row.finals;
        match names.targets(name).as_deref() {
            Ok(&[state]) if has_marks(&states[state.index()]) => return Ok(vec![state]),
            _ => {}
        }
        // Either the cell has a mark, or the row has one that we do not know, as in `(q)`.
        let hint = match names.has_namesake(&unknown) {
            true => "; a state's marks go in the first cell of its row, as in `->q` and `*q`",
            false => "",
        };
        Err(format!("unknown target: the state {} has no row{hint}", quoted(&unknown)))
    })
}
