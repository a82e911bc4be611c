//! Writes an [`Explanation`] as plain text: numbered headings, wrapped prose and aligned tables.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use super::table;
use crate::textbook::explain::{Block, Grid, Note};
use crate::textbook::symbols::visible;
use crate::textbook::{Automaton, Explanation};

/// The width of prose, which fits the narrowest usual terminal.
const WIDTH: usize = 80;

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut headings = 0;
        for (index, block) in self.blocks.iter().enumerate() {
            if index > 0 {
                writeln!(f)?;
            }
            match block {
                Block::Heading(title) => {
                    headings += 1;
                    let title = format!("{headings}. {title}");
                    writeln!(f, "{title}\n{}", "─".repeat(title.width()))?;
                }
                Block::Text(text) => writeln!(f, "{}", wrap(text))?,
                Block::Table(table) => indent(f, &table.grid)?,
                Block::Automaton(id, notes) => {
                    indent(f, &noted(&self.automata[id.index()], notes))?
                }
            }
        }
        Ok(())
    }
}

/// The table of `automaton`, with `notes` at its right.
pub(super) fn noted(automaton: &Automaton, notes: &[Note]) -> Grid {
    let names: Vec<String> = automaton.states().map(visible).collect();
    let mut grid = table::grid(automaton, &names);
    for (title, remarks) in notes {
        grid[0].push((*title).to_owned());
        grid[1..].iter_mut().zip(remarks).for_each(|(row, remark)| row.push(remark.clone()));
    }
    grid
}

fn indent(f: &mut fmt::Formatter<'_>, grid: &Grid) -> fmt::Result {
    table::align(grid).lines().try_for_each(|line| writeln!(f, "  {line}"))
}

fn wrap(text: &str) -> String {
    let (mut wrapped, mut column, mut in_quotes) = (String::new(), 0, false);
    for word in text.split(' ') {
        if column > 0 {
            // A space in a quoted word is one of its symbols.
            let breaks = !in_quotes && column + word.width() > WIDTH;
            wrapped.push(if breaks { '\n' } else { ' ' });
            column = if breaks { 0 } else { column };
        }
        wrapped += word;
        column += word.width() + 1;
        in_quotes ^= word.matches('"').count() % 2 == 1;
    }
    wrapped
}
