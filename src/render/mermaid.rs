//! Writes an automaton as a Mermaid flowchart, the kind of chart that has double circles.

use super::edges::{self, Edge};
use crate::textbook::Automaton;
use crate::textbook::symbols::visible;

/// The most edges and characters that Mermaid 11 draws, unless its settings raise them.
const MAX_EDGES: usize = 500;
const MAX_TEXT_SIZE: usize = 50_000;

/// Why Mermaid would refuse the chart of `automaton`.
pub(super) fn caveat(automaton: &Automaton) -> Option<String> {
    let edges = edges::described(automaton, |_| ()).len() + automaton.starts().count();
    let (size, unit, limit, setting) = match edges > MAX_EDGES {
        true => (edges, "edges", MAX_EDGES, "maxEdges"),
        false => {
            (write(automaton).encode_utf16().count(), "characters", MAX_TEXT_SIZE, "maxTextSize")
        }
    };
    (size > limit).then(|| {
        format!(
            "this chart has {size} {unit}, and Mermaid draws at most {limit} unless its setting \
             `{setting}` is raised"
        )
    })
}

pub(super) fn write(automaton: &Automaton) -> String {
    let mut chart = String::from("flowchart LR\n");
    for (id, state) in automaton.states.iter().enumerate() {
        let (open, close) = if state.accepting { ("(((", ")))") } else { ("((", "))") };
        chart += &format!("  s{id}{open}{}{close}\n", quote(&state.name));
        if state.start {
            chart += &format!("  start{id}[\" \"]:::hidden --> s{id}\n");
        }
    }
    for Edge { from, to, label } in edges::labelled(automaton) {
        chart += &format!("  s{} -->|{}| s{}\n", from.index(), quote(&label), to.index());
    }
    chart + "  classDef hidden fill:none,stroke:none\n"
}

/// Mermaid reads HTML, Markdown and formulas in a label, so all but the harmless signs become its
/// entities, such as `#60;`.
fn quote(text: &str) -> String {
    let text = visible(text);
    // `[a](b)` would be a link, and `1)` a list.
    let is_pair = text.starts_with('(') && !text.contains(']');
    let spell = |(at, c): (usize, char)| {
        let is_plain = match c {
            '(' | ')' => is_pair,
            '-' | ' ' => at > 0,
            // Mermaid uses these two to hide entities from its own parser.
            'ﬂ' | '¶' => false,
            _ => !c.is_ascii_punctuation() || "{}[],'^".contains(c),
        };
        if is_plain { c.to_string() } else { format!("#{};", u32::from(c)) }
    };
    format!("\"{}\"", text.char_indices().map(spell).collect::<String>())
}
