//! Writes an automaton as a Mermaid flowchart, the kind of chart that has double circles.

use super::edges::{self, Edge};
use crate::textbook::Automaton;
use crate::textbook::symbols::visible;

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
