//! Names and symbols stay text in every format.

use nerode::Automaton;
use nerode::automata::{ExplainOptions, Format};
use serde_json::{Value, json};

use crate::round_trips::assert_reads_back;
use crate::support::read;

pub const NAMES: [&str; 5] = ["<b>", "\"", "\\", "&amp;", "</script><img src=x>'"];
pub const SYMBOLS: [&str; 5] = ["<", "\"", "\\", "&", "'"];

/// A ring of [`NAMES`], joined by [`SYMBOLS`].
pub fn awkward() -> Automaton {
    let state = |n: usize| {
        let moves = [json!({"on": SYMBOLS[n], "to": NAMES[(n + 1) % NAMES.len()]})];
        json!({"name": NAMES[n], "start": n == 0, "accepting": n == 4, "moves": moves})
    };
    read(&json!({"states": (0..NAMES.len()).map(state).collect::<Vec<_>>()}).to_string())
}

#[test]
fn in_the_formats_that_read_back() {
    assert_reads_back(&awkward());
    assert!(read(&awkward().render(Format::Jff).unwrap()).states().eq(NAMES));
    let json: Value = serde_json::from_str(&awkward().render(Format::Json).unwrap()).unwrap();
    assert!(json["states"].as_array().unwrap().iter().map(|state| &state["name"]).eq(NAMES.iter()));
}

#[test]
fn in_svg() {
    let svg = awkward().render(Format::Svg).unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    assert!(texts.map(|node| node.text().unwrap()).eq(SYMBOLS.into_iter().chain(NAMES)), "{svg}");
}

#[test]
fn in_dot() {
    let dot = awkward().render(Format::Dot).unwrap();
    for line in [r#"s0 [label="<b>"];"#, r#"s1 [label="\""];"#, r#"s2 [label="\\"];"#] {
        assert!(dot.contains(line), "{dot}");
    }
    assert!(
        dot.contains(r#"s3 [label="&amp;amp;"];"#) && dot.contains(r#"s2 -> s3 [label="\\"];"#)
    );
}

#[test]
fn in_mermaid() {
    let chart = awkward().render(Format::Mermaid).unwrap();
    for line in [r##"s0(("#60;b#62;"))"##, r##"s1(("#34;"))"##, r##"s2 -->|"#92;"| s3"##] {
        assert!(chart.contains(line), "{chart}");
    }
    assert!(!chart.contains(['<', '\\', '&']), "{chart}");
}

#[test]
fn control_characters_never_reach_a_terminal() {
    let moves = [json!({"on": "\x07", "to": "\x1B[2J"})];
    let state = json!({"name": "\x1B[2J", "start": true, "accepting": true, "moves": moves});
    let automaton = read(&json!({"states": [state]}).to_string());
    let explanation = automaton.star().explain(ExplainOptions::default()).unwrap();
    use Format::{Dot, Jff, Json, Mermaid, Regex, Svg, Table};
    let formats = [Table, Dot, Mermaid, Svg, Json, Jff, Regex];
    let trace = automaton.trace("\x07\x1B").unwrap().to_string();
    let others = [explanation.to_string(), explanation.to_html("\x1B"), trace];
    for text in formats.map(|format| automaton.render(format).unwrap()).into_iter().chain(others) {
        assert!(!text.contains(['\x07', '\x1B']), "{text:?}");
    }
}
