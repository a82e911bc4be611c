//! Writes an automaton as a JFLAP file.
//!
//! JFLAP has one initial state, and the labels of [`crate::textbook::jflap`]. A class is written as
//! its letters, which all of JFLAP's tools take; only its simulator knows ranges.

use super::edges::{self, Edge, Reads};
use super::xml::escape;
use crate::textbook::jflap::{Label, Spelling};
use crate::textbook::symbols::{Symbols, is_visible, quoted};
use crate::textbook::{Automaton, Closures, Error, StateId};

/// The most transitions on letters. JFLAP draws each, so with more the classes become ranges.
const MAX_SPELT_OUT: usize = 100_000;

/// What a transition takes in the file.
const TRANSITION_BYTES: usize = 80;

/// The distance between states, in pixels: room for a label between two circles.
const SPACING: usize = 140;

pub(super) fn write(automaton: &Automaton) -> Result<String, Error> {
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
    let mut closures = Closures::new(automaton);
    for Edge { from, to, label } in arrows(automaton) {
        let (spelling, is_empty_move) = &*label;
        // JFLAP follows no empty move after a range, so a range also leads to where those do.
        let has_range = spelling.labels.iter().any(|label| matches!(label, Label::Range(..)));
        let mut closure = if has_range { closures.of([to]) } else { vec![to] };
        closure.retain(|&id| id == to || automaton.state(id).matters());
        automaton.check_bytes(
            file.len() + spelling.labels.len() * closure.len() * TRANSITION_BYTES,
            "print",
        )?;
        for label in &spelling.labels {
            let read = format!("<read>{}</read>", exactly(&label.to_string()));
            match label {
                Label::Range(..) => {
                    closure.iter().for_each(|&to| file += &transition(from, to, &read))
                }
                _ => file += &transition(from, to, &read),
            }
        }
        if *is_empty_move {
            file += &transition(from, to, "<read/>");
        }
    }
    Ok(file + "  </automaton>\n</structure>\n")
}

/// What JFLAP would reject that `automaton` accepts.
pub(super) fn caveat(automaton: &Automaton) -> Option<String> {
    arrows(automaton).into_iter().find_map(|Edge { label, .. }| {
        let (class, lost) = label.0.lost.as_ref()?;
        let (class, example) = (quoted(&class.label()), quoted(&lost.example().to_string()));
        Some(format!(
            "JFLAP will follow only a part of the moves on {class}, and none on {example}; over a \
             smaller alphabet the file is exact"
        ))
    })
}

/// The arrows, each with the spelling of its symbols and whether it is also an empty move.
fn arrows(automaton: &Automaton) -> Vec<Edge<(Spelling, bool)>> {
    let spelt = |as_letters| {
        edges::described(automaton, |reads: &Reads| {
            let symbols = Symbols::union(reads.symbols(automaton));
            let spelling = symbols.map(|symbols| Spelling::new(&symbols, as_letters));
            (spelling.unwrap_or_default(), reads.nothing)
        })
    };
    let arrows = spelt(true);
    let transitions: usize = arrows.iter().map(|edge| edge.label.0.labels.len()).sum();
    if transitions <= MAX_SPELT_OUT { arrows } else { spelt(false) }
}

fn transition(from: StateId, to: StateId, read: &str) -> String {
    let (from, to) = (from.index(), to.index());
    format!("    <transition><from>{from}</from><to>{to}</to>{read}</transition>\n")
}

/// `label` for XML, with a reference for each character that cannot be seen.
fn exactly(label: &str) -> String {
    let spell = |c: char| match is_visible(c) {
        true => escape(&c.to_string()),
        false => format!("&#{};", u32::from(c)),
    };
    label.chars().map(spell).collect()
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
