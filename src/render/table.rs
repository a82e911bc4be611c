//! Writes an automaton as a transition table that reads back, and lines up any table's columns.

use rustc_hash::FxHashSet;
use unicode_width::UnicodeWidthStr;

use crate::textbook::explain::Grid;
use crate::textbook::read::notation::{Company, write_cell, write_column, write_name};
use crate::textbook::{Automaton, State, StateId};

/// A cell that is wider than this sticks out, so that one long name does not pad every row.
const MAX_PADDED: usize = 82;

pub(super) fn write(automaton: &Automaton) -> String {
    let spell = |company| -> Vec<String> {
        automaton.states().map(|name| write_name(name, company)).collect()
    };
    let cells = automaton.states.iter().flat_map(|state| cells(automaton, state));
    let mut sets = cells.filter(|targets| targets.len() > 1).peekable();
    let mut names = spell(if sets.peek().is_some() { Company::InSets } else { Company::Alone });
    let taken: FxHashSet<&String> = names.iter().collect();
    if sets.any(|set| taken.contains(&cell(&set, &names))) {
        names = spell(Company::AmongNamesakes);
    }
    let mut grid = grid(automaton, &names);
    for cell in grid[1..].iter_mut().flatten() {
        *cell = write_cell(std::mem::take(cell));
    }
    align(&grid)
}

/// The transition table, with each state spelt as in `names`.
pub(super) fn grid(automaton: &Automaton, names: &[String]) -> Grid {
    // With no symbols and no λ there would be no header to read back.
    let has_lambda = automaton.has_empty_moves() || automaton.columns.is_empty();
    let width = automaton.columns.len() + usize::from(has_lambda);
    let symbols = automaton.columns.iter().map(write_column).chain(["λ".to_owned()]);
    let header = ["state".to_owned()].into_iter().chain(symbols.take(width)).collect();
    let row = |(state, name): (&State, &String)| {
        let marks = match (state.start, state.accepting) {
            (true, true) => "→*",
            (true, false) => "→",
            (false, true) => "*",
            (false, false) => "",
        };
        let moves = cells(automaton, state).take(width).map(|set| cell(&set, names));
        [format!("{marks}{name}")].into_iter().chain(moves).collect()
    };
    [header].into_iter().chain(automaton.states.iter().zip(names).map(row)).collect()
}

/// The targets of `state` in each column, and last those of its empty moves.
fn cells(automaton: &Automaton, state: &State) -> impl Iterator<Item = Vec<StateId>> {
    automaton.column_ids().map(|on| state.targets(on).collect()).chain([state.empty.clone()])
}

fn cell(targets: &[StateId], names: &[String]) -> String {
    let names: Vec<&str> = targets.iter().map(|to| &*names[to.index()]).collect();
    match names[..] {
        [] => "-".to_owned(),
        [only] => only.to_owned(),
        _ => format!("{{{}}}", names.join(",")),
    }
}

/// The rows as lines, with at least two spaces between the columns.
pub(super) fn align(grid: &Grid) -> String {
    let mut widths = vec![0; grid.iter().map(Vec::len).max().unwrap_or(0)];
    for row in grid {
        for (width, cell) in widths.iter_mut().zip(row).filter(|(_, c)| c.width() <= MAX_PADDED) {
            *width = cell.width().max(*width);
        }
    }
    let mut text = String::new();
    for row in grid {
        let mut padding = 0;
        for (cell, width) in row.iter().zip(&widths) {
            text.extend(std::iter::repeat_n(' ', padding));
            text += cell;
            padding = 2 + width.saturating_sub(cell.width());
        }
        text.push('\n');
    }
    text
}
