//! Writes an automaton in Graphviz's language. Nodes are numbered, so a name is only ever a label.

use super::edges::{self, Edge};
use crate::textbook::Automaton;
use crate::textbook::symbols::visible;

pub(super) fn write(automaton: &Automaton) -> String {
    let mut dot = String::from("digraph automaton {\n  rankdir=LR;\n  node [shape=circle];\n");
    for (id, state) in automaton.states.iter().enumerate() {
        let shape = if state.accepting { ", shape=doublecircle" } else { "" };
        dot += &format!("  s{id} [label={}{shape}];\n", quote(&state.name));
        if state.start {
            dot += &format!("  start{id} [shape=point, style=invis];\n  start{id} -> s{id};\n");
        }
    }
    for Edge { from, to, label } in edges::labelled(automaton) {
        dot += &format!("  s{} -> s{} [label={}];\n", from.index(), to.index(), quote(&label));
    }
    dot + "}\n"
}

/// In a label, Graphviz expands both `\N` and `&lt;`.
fn quote(text: &str) -> String {
    let text = visible(text).replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{text}\"")
}
