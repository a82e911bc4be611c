//! Writes an [`Explanation`] as one HTML page that needs no other file.
//!
//! The page's script gets each automaton as numbers alone, so no text of the user's is ever code.
//! The playground shows the same [`steps`], with the same script and style.

use unicode_width::UnicodeWidthStr;

use super::explanation::noted;
use super::svg;
use super::xml::escape;
use crate::textbook::explain::{AutomatonId, Block, Grid, Note, Subject, Table};
use crate::textbook::{Automaton, EMPTY_WORDS, Explanation, State, StateId, typed_word};

const STYLE: &str = concat!(include_str!("theme.css"), include_str!("steps.css"));
const CONTROLS: &str = include_str!("controls.html");
const SCRIPT: &str = include_str!("stepper.js");

impl Explanation {
    /// A page with the tables and the diagrams, on which a word can be typed and stepped through.
    /// It loads nothing from elsewhere. A diagram that is too large is left out, with a remark.
    pub fn to_html(&self, title: &str) -> String {
        let (title, steps) = (escape(title), steps(self));
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{title}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n\
             <main class=\"explanation\">\n<h1>{title}</h1>\n{steps}</main>\n\
             <script type=\"module\">\n{SCRIPT}\n\
             new Stepper(document.querySelector(\".steps\"));\n</script>\n</body>\n</html>\n"
        )
    }
}

/// The element that the script's `Stepper` takes: the controls, and a section for each step.
pub fn steps(explanation: &Explanation) -> String {
    let Explanation { blocks, automata } = explanation;
    let block = |block: &Block| match block {
        Block::Heading(title) => format!("<h2>{}</h2>\n", escape(title)),
        Block::Text(text) => format!("<p>{}</p>\n", escape(text)),
        Block::Table(table) => working(table, &automata[table.about.index()]),
        Block::Automaton(id, notes) => figure(*id, &automata[id.index()], notes),
    };
    let sections: String = (blocks.chunk_by(|_, next| !matches!(next, Block::Heading(_))))
        .map(|step| {
            format!("<section>\n{}</section>\n", step.iter().map(block).collect::<String>())
        })
        .collect();
    let empty_words = EMPTY_WORDS.into_iter().filter(|w| typed_word(&automata[0], w).is_empty());
    format!(
        "<div class=\"steps\" data-empty-words=\"{}\" data-automata='[{}]'>\n{CONTROLS}{sections}</div>\n",
        empty_words.collect::<String>(),
        automata.iter().map(numbers).collect::<Vec<_>>().join(","),
    )
}

fn figure(id: AutomatonId, automaton: &Automaton, notes: &[Note]) -> String {
    let grid = noted(automaton, notes);
    let rows = (automaton.ids().zip(&grid[1..]))
        .map(|(state, cells)| row(&stands_for("state", &[state]), cells.iter().map(|c| escape(c))));
    let table = table(&grid, |_| String::new(), rows);
    let diagram = match svg::write(automaton) {
        Ok(svg) => format!("<div class=\"wide diagram\">{svg}</div>\n"),
        Err(error) => format!("<p>There is no diagram, as {}.</p>\n", escape(&error.to_string())),
    };
    format!("<figure data-automaton=\"{}\">\n{diagram}{table}</figure>\n", id.index())
}

/// A table of the working, about the states of `automaton`.
fn working(
    Table { about, grid, subjects, has_state_columns }: &Table,
    automaton: &Automaton,
) -> String {
    let class = |members: &Vec<StateId>| {
        let name = escape(&automaton.set_name(members));
        format!("<span{}>{name}</span>", stands_for("state", members))
    };
    let rows = subjects.iter().zip(&grid[1..]).map(|(subject, cells)| {
        let escaped = cells.iter().map(|cell| escape(cell));
        match subject {
            Subject::States(states) => row(&stands_for("state", states), escaped),
            Subject::Set(members) => row(&stands_for("set", members), escaped),
            Subject::Partition(classes) => {
                let classes = classes.iter().map(class).collect::<Vec<_>>().join(" ");
                row("", escaped.take(cells.len() - 1).chain([classes]))
            }
        }
    });
    let head = |column: usize| match column.checked_sub(1).filter(|_| *has_state_columns) {
        Some(index) => stands_for("state", &[StateId::new(index)]),
        None => String::new(),
    };
    format!("<div data-automaton=\"{}\">{}</div>\n", about.index(), table(grid, head, rows))
}

/// The attribute by which the script lights an element: in any of `states`, or in just that set.
fn stands_for(kind: &str, states: &[StateId]) -> String {
    let numbers: Vec<String> = states.iter().map(|id| id.index().to_string()).collect();
    format!(" data-{kind}=\"{}\"", numbers.join(" "))
}

/// A row of `cells`, which are HTML.
fn row(attributes: &str, cells: impl Iterator<Item = String>) -> String {
    let cell = |(index, cell)| match index {
        0 => format!("<th scope=\"row\">{cell}</th>"),
        _ => format!("<td>{cell}</td>"),
    };
    format!("<tr{attributes}>{}</tr>\n", cells.enumerate().map(cell).collect::<String>())
}

/// The header of `grid` over `rows`. `head` gives the attributes of each cell of the header.
fn table(
    grid: &Grid,
    head: impl Fn(usize) -> String,
    rows: impl Iterator<Item = String>,
) -> String {
    let cell = |(column, text): (_, &String)| format!("<th{}>{}</th>", head(column), escape(text));
    let header: String = grid[0].iter().enumerate().map(cell).collect();
    // In print the type shrinks until this many characters fit. The padding is three a column.
    let widest = |column: usize| grid.iter().filter_map(|row| Some(row.get(column)?.width())).max();
    let width: usize = (0..grid[0].len()).filter_map(widest).map(|width| width + 3).sum();
    format!(
        "<div class=\"wide\"><table style=\"--width: {width}\">\n<thead><tr>{header}</tr></thead>\n\
         <tbody>\n{}</tbody></table></div>\n",
        rows.collect::<String>()
    )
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
