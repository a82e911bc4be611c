//! Transition tables as people type and save them.

use nerode::Automaton;
use nerode::automata::Format;

use crate::support::{ENDS_IN_AB, assert_language, read};

fn json(automaton: &Automaton) -> String {
    automaton.render(Format::Json).unwrap()
}

#[test]
fn every_combination_of_habits_gives_the_same_automaton() {
    let expected = json(&read(ENDS_IN_AB));
    let layouts =
        [("", "  ", ""), ("", "\t", ""), ("", ",", ""), ("", "; ", ""), ("| ", " | ", " |")];
    let marks = [("q0-", "q2+"), ("→q0", "*q2"), ("->q0", "*q2"), (">q0", "q2+"), ("→ q0", "* q2")];
    let titles = ["", "Exercise 3", "Table 1: words that end in ab, as an NFA", "DFA 1"];
    let mut tried = 0;
    for (before, separator, after) in layouts {
        for ((start, end), title) in marks.into_iter().flat_map(|m| titles.map(|t| (m, t))) {
            for (none, corner) in ["-", "∅", "{}", ""].into_iter().flat_map(|none| {
                [None, Some(""), Some("TT"), Some("δ")].map(|corner| (none, corner))
            }) {
                for quote in ["", "\"", "'"] {
                    let has_blank = none.is_empty() || corner == Some("");
                    // Single quotes are dropped, but hold nothing together.
                    if has_blank && separator == "  "
                        || quote == "'" && (has_blank || start == "→ q0")
                    {
                        continue;
                    }
                    let line = |cells: &[&str]| {
                        let cells: Vec<_> =
                            cells.iter().map(|c| format!("{quote}{c}{quote}")).collect();
                        format!("{before}{}{after}", cells.join(separator))
                    };
                    let header: Vec<&str> = corner.into_iter().chain(["a", "b"]).collect();
                    let rows = [
                        line(&header),
                        line(&[start, "{q0,q1}", "q0"]),
                        String::new(),
                        line(&["q1", none, "q2"]),
                        line(&[end, none, none]),
                    ];
                    let text = format!("{title}\n{}\n", rows.join("\n"));
                    assert_eq!(json(&read(&text)), expected, "{text}");
                    tried += 1;
                }
            }
        }
    }
    assert!(tried > 2_000);
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let text = "Übung\n\nTT a b\n0± 1 –\n1 – 0\n";
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        format!("{mark}{}", text.replace('\n', "\r\n")).encode_utf16().flat_map(bytes).collect()
    };
    for bytes in [
        format!("\u{FEFF}{text}").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        utf16("\u{FEFF}", u16::to_le_bytes),
        utf16("\u{FEFF}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        b"\xDCbung\r\nTT a b\r\n0\xB1 1 \x96\r\n1 \x96 0".to_vec(),
    ] {
        assert_eq!(json(&Automaton::read(&bytes).unwrap()), json(&read(text)), "{bytes:?}");
    }
}

#[test]
fn marks_columns_and_names_mean_what_they_say() {
    for (table, pattern) in [
        ("TT a\n0± 1\n1 0", "(aa)*"),
        ("TT a\n0-+ 1\n1 0", "(aa)*"),
        ("TT a\n→*0 1\n1 0", "(aa)*"),
        ("TT a b\n0- 2 -\n1- - 2\n2+ - -", "a|b"),
        ("TT a λ\n0- 0 1\n1+ - -", "a*"),
        ("TT ε a\n0- 1 0\n1+ - -", "a*"),
        ("TT a ɛ\n0- 0 1\n1+ - -", "a*"),
        ("TT a ∈\n0- 0 1\n1+ - -", "a*"),
        ("TT a \\epsilon\n0- 0 1\n1+ - -", "a*"),
        ("TT a\n<->0 1\n<-1 -", "a?"),
        (
            "```json\n// λ\n{\"states\": [{\"name\": \"p\", \"start\": true, \"accepting\": true}]}\n```",
            "",
        ),
        ("a eps\n0- 0 1\n1+ - -", "a*"),
        ("a,lambda\n0-,0,1\n1+,,", "a*"),
        ("TT a\n0- {0, 1}\n1+ -", "a+"),
        ("TT [a-z] \\d\n0- 1 -\n1+ 1 1", r"[a-z][a-z\d]*"),
        ("TT 0-9 .\n0- 0 1\n1+ - -", r"[0-9]*\."),
        // Digits as both states and symbols, with the start not in the first row.
        ("0 1\n1+ 0 1\n0- 0 1", "[01]*1"),
        ("Table 1\nTT 0\n1+ 0\n0- 1", "0(00)*"),
        // `q` is also what people write in the corner.
        ("TT a b\nq p r\n→p q p\n*r - -", "(b|aa)*ab"),
        // A Markdown table that went through a spreadsheet.
        ("Title;;;\n; TT ; a ;\n;----;---;\n; 0± ; 0 ;", "a*"),
        // The result of a subset construction, in which sets are names.
        ("TT a b\n→{p} {p,q} ∅\n*{p,q} {q, p} ∅\n∅ ∅ ∅", "a+"),
        ("|   | a |\n|:-:|---|\n| **→q0** | `q1` |\n| \\*q1 | |", "a"),
    ] {
        assert_language(&read(table), pattern);
    }
}

#[test]
fn a_mistake_is_reported_with_its_line_and_cause() {
    for (table, message) in [
        ("TT a b\n0- 0 7\n1+ 1 1", "line 2: unknown target: the state `7` has no row"),
        ("TT a b\n0- 0 1\n1+ {0,2} 1", "line 3: unknown target: the state `2` has no row"),
        ("TT 0 1\n1 7 0\n0± 0 0", "line 2: unknown target: the state `7` has no row"),
        ("TT a\n0- 1\n(1) 1", "line 2: unknown target: the state `1` has no row; a state's marks"),
        ("TT a\n0- *1\n1 1", "line 2: unknown target: the state `*1` has no row; a state's marks"),
        (&",".repeat(5 << 20), "line 1: this is no row: it has more than 4 MiB"),
        ("TT a b\n0- 0 1\n\n1+ 1", "line 4: the row of `1` is too short"),
        ("TT a b\n0- 1\n1+ 1", "line 2: the row of `0` is too short"),
        ("a b\n0- 1\n1+ 1", "line 2: the row of `0` is too short"),
        ("TT a b\nq1 q0\n→*q0 q0 q0", "line 2: the row of `q1` is too short"),
        ("1 0\nA- B\nB+ A", "line 2: the row of `A` is too short"),
        ("TT a b\nfoo x y\n→q0 q0 q0", "line 2: unknown target: the state `x` has no row"),
        ("state,a,digit\n0±,0,0", "line 1: `digit` is not a symbol"),
        ("TT,a,b\n0-,0,1\n1+,1", "line 3: the row of `1` is too short"),
        ("TT a b\n0- 0 1 1\n1+ 1 1", "line 2: the row of `0` is too long"),
        ("TT\ta\tb\n0-\t0 1\t\n1+\t1\t1", "line 2: unknown target: the state `0 1` has no row"),
        ("TT a\n0- 0\n0+ 0", "line 3: the state `0` is listed twice; it is also on line 2"),
        ("Title\nTT a\n0 1\n1+ 0", "line 3: there is no start state"),
        ("TT a a\n0± 0 0", "line 1: the column `a` is listed twice"),
        ("TT a ab\n0± 0 0", "line 1: `ab` is not a symbol"),
        ("TT a b", "line 1: no rows follow the header"),
        ("→q0 q0 q1\n*q1 q1 q1", "line 1: the header is missing"),
        (" \n", "there is no table"),
        ("TT a\n0\0", "line 2: this is not text"),
        (r#"{"states": [{"name": "p", "final": true}]}"#, "line 1: unknown field `final`"),
        ("{\"states\": [\n{\"name\": \"p\"}]}", "line 1: there is no start state"),
        ("{\"states\": [\n{\"name\": 7}]}", "line 2: expected a string"),
        ("{\"states\": [\n{\"name\": \"p\"\n]}", "line 3: this is not valid JSON"),
    ] {
        let error = table.parse::<Automaton>().expect_err(table).to_string();
        assert!(error.starts_with(message), "{error}\nfor\n{table}");
    }
}
