//! Writes an automaton as a JFLAP file.
//!
//! JFLAP has one initial state, and moves on a letter or on a range such as `[0-9]`. A class that
//! a few of those cannot make up is written as a pattern, which only we read back.

use super::edges::{self, Edge};
use super::xml::escape;
use crate::textbook::read::notation;
use crate::textbook::symbols::{Symbols, is_visible};
use crate::textbook::{Automaton, StateId};

/// The most transitions for one class. `\w` would take hundreds.
const MAX_RANGES: usize = 16;

/// The distance between states, in pixels: room for a label between two circles.
const SPACING: usize = 140;

pub(super) fn write(automaton: &Automaton) -> String {
    let automaton = &automaton.with_one_start();
    let mut file = String::from(
        "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n\
         <structure>\n  <type>fa</type>\n  <automaton>\n",
    );
    for (id, (state, (x, y))) in automaton.states.iter().zip(places(automaton)).enumerate() {
        let name = escape(&state.name);
        let initial = if state.start { "<initial/>" } else { "" };
        let accepting = if state.accepting { "<final/>" } else { "" };
        file += &format!(
            "    <state id=\"{id}\" name=\"{name}\"><x>{x}.0</x><y>{y}.0</y>{initial}{accepting}</state>\n"
        );
    }
    let transitions = edges::described(automaton, |reads| {
        let symbols = reads.symbols(automaton);
        let labels = match symbols.clone().all(|symbols| symbols.only().is_some()) {
            true => symbols.flat_map(labels).collect(),
            false => Symbols::union(symbols).as_ref().map_or_else(Vec::new, labels),
        };
        let elements = labels.into_iter().map(|label| format!("<read>{}</read>", escape(&label)));
        elements.chain(reads.nothing.then(|| "<read/>".to_owned())).collect::<Vec<_>>()
    });
    for Edge { from, to, label } in transitions {
        for read in label.iter() {
            let ends = format!("<from>{}</from><to>{}</to>", from.index(), to.index());
            file += &format!("    <transition>{ends}{read}</transition>\n");
        }
    }
    file + "  </automaton>\n</structure>\n"
}

/// What the transitions for `symbols` read.
fn labels(symbols: &Symbols) -> Vec<String> {
    let plain = |code| char::from_u32(code).filter(|&c| is_visible(c));
    let native = symbols.ranges().iter().map(|range| {
        let (first, last) = (plain(range.first)?, plain(range.last)?);
        let is_letter = first == last && !notation::is_empty_move(&first.to_string());
        Some(if is_letter { first.to_string() } else { format!("[{first}-{last}]") })
    });
    let native: Option<Vec<String>> = native.collect();
    native.filter(|labels| labels.len() <= MAX_RANGES).unwrap_or_else(|| {
        let label = symbols.label();
        vec![if label.starts_with('[') { label } else { format!("[{label}]") }]
    })
}

/// A column for each distance from the start, and a first one for what cannot be reached.
fn places(automaton: &Automaton) -> Vec<(usize, usize)> {
    let mut depths = vec![None; automaton.states.len()];
    let mut queue: std::collections::VecDeque<(StateId, usize)> =
        automaton.starts().map(|start| (start, 0)).collect();
    while let Some((state, depth)) = queue.pop_front() {
        if depths[state.index()].is_none() {
            depths[state.index()] = Some(depth);
            queue.extend(automaton.state(state).successors().map(|to| (to, depth + 1)));
        }
    }
    let mut heights = vec![0; depths.len()];
    let place = |depth: Option<usize>| {
        let column = depth.unwrap_or(0);
        heights[column] += 1;
        // JFLAP's arrows are straight, so in one line they would run through the states.
        let stagger = column % 2 * SPACING / 2;
        (SPACING * column + SPACING / 2, SPACING * heights[column] - SPACING / 2 + stagger)
    };
    depths.into_iter().map(place).collect()
}
