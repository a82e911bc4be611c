//! Writes an [`Explanation`] as one HTML page that needs no other file.
//!
//! The page's script gets each automaton as numbers alone, so no text of the user's is ever code.

use super::explanation::noted;
use super::svg;
use super::xml::escape;
use crate::textbook::explain::{Block, Grid, Note};
use crate::textbook::{Automaton, Explanation, State};

const STYLE: &str = include_str!("style.css");
const CONTROLS: &str = include_str!("controls.html");
const SCRIPT: &str = include_str!("stepper.js");

impl Explanation {
    /// A page with the tables and the diagrams, on which a word can be typed and stepped through.
    /// It loads nothing from elsewhere. A diagram that is too large is left out, with a remark.
    pub fn to_html(&self, title: &str) -> String {
        let title = escape(title);
        let body: String = self.blocks.iter().map(block).collect();
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{title}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n\
             <h1>{title}</h1>\n{CONTROLS}<main>\n{body}</main>\n\
             <script type=\"module\">\n{SCRIPT}</script>\n</body>\n</html>\n"
        )
    }
}

fn block(block: &Block) -> String {
    match block {
        Block::Heading(title) => format!("<h2>{}</h2>\n", escape(title)),
        Block::Text(text) => format!("<p>{}</p>\n", escape(text)),
        Block::Grid(grid) => table(grid, |_| String::new()),
        Block::Automaton(automaton, notes) => figure(automaton, notes),
    }
}

fn figure(automaton: &Automaton, notes: &[Note]) -> String {
    let table = table(&noted(automaton, notes), |row| format!(" data-state=\"{row}\""));
    let diagram = match svg::write(automaton) {
        Ok(svg) => format!("<div class=\"wide\">{svg}</div>\n"),
        Err(error) => format!("<p>There is no diagram, as {}.</p>\n", escape(&error.to_string())),
    };
    format!("<figure data-automaton='{}'>\n{diagram}{table}</figure>\n", numbers(automaton))
}

/// `attributes` gives those of each row below the header.
fn table(grid: &Grid, attributes: impl Fn(usize) -> String) -> String {
    let cells = |cells: &[String], tag: &str| -> String {
        cells.iter().map(|cell| format!("<{tag}>{}</{tag}>", escape(cell))).collect()
    };
    let mut html =
        format!("<div class=\"wide\"><table>\n<thead><tr>{}</tr></thead>\n", cells(&grid[0], "th"));
    for (index, row) in grid[1..].iter().enumerate() {
        let (name, moves) = (cells(&row[..1], "th"), cells(&row[1..], "td"));
        html += &format!("<tr{}>{name}{moves}</tr>\n", attributes(index));
    }
    html + "</table></div>\n"
}

/// The `Automaton` of the script, as JSON, in which a list of numbers is as Rust prints it.
fn numbers(automaton: &Automaton) -> String {
    let ranges = (0..).zip(&automaton.columns).flat_map(|(column, symbols)| {
        symbols.ranges().iter().map(move |range| [range.first, range.last, column])
    });
    let state = |State { start, accepting, moves, empty, .. }: &State| {
        let moves: Vec<_> = moves.iter().map(|(on, to)| [on.index(), to.index()]).collect();
        let empty: Vec<_> = empty.iter().map(|to| to.index()).collect();
        format!(
            r#"{{"start":{start},"accepting":{accepting},"moves":{moves:?},"empty":{empty:?}}}"#
        )
    };
    let states: Vec<String> = automaton.states.iter().map(state).collect();
    format!(r#"{{"ranges":{:?},"states":[{}]}}"#, ranges.collect::<Vec<_>>(), states.join(","))
}
