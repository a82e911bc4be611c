//! Automata as the release printed them: as JSON, as tables and as JFLAP files.

use nerode::automata::Format;
use nerode::{Automaton, Language};
use serde_json::Value;

use crate::support::{nerode, saved};

/// Each automaton's name, and a pattern for the strings that it accepts.
const AUTOMATA: [(&str, &str); 7] = [
    ("minimal", "[ab]*abb"),
    ("empty-moves", "(?:ab|a)*"),
    ("subsets", "a+b"),
    ("classes", r#"\d+(?:[ |]λ\w)?|[^\w"<]""#),
    ("names", "a*b*|a+bab*"),
    ("product", "(?:aa)*(?:ab)?(?:bb)*"),
    ("nothing", "[a&&b]"),
];

fn json(text: &[u8]) -> Value {
    serde_json::from_slice(text).unwrap()
}

#[test]
fn each_file_accepts_the_same_strings() {
    for (name, pattern) in AUTOMATA {
        for ending in ["json", "txt", "jff"] {
            let automaton = Automaton::read(&saved(&format!("automata/{name}.{ending}"))).unwrap();
            let language = automaton.to_language().unwrap();
            assert_eq!(language, Language::new(pattern).unwrap(), "{name}.{ending}");
        }
    }
}

/// The JSON holds the alphabet, and every state with its name, marks and moves.
#[test]
fn json_and_tables_open_whole() {
    for (name, _) in AUTOMATA {
        let expected = json(&saved(&format!("automata/{name}.json")));
        for file in ["json", "txt"].map(|ending| format!("automata/{name}.{ending}")) {
            let rendered = Automaton::read(&saved(&file)).unwrap().render(Format::Json).unwrap();
            assert_eq!(json(rendered.as_bytes()), expected, "{file}");
            let printed = nerode(&["show", "-a", &file, "--stage", "nfa", "--format", "json"]);
            assert_eq!(json(&printed), expected, "{file}");
        }
    }
}
