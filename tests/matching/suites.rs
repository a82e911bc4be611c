//! The shared cases whose answers are written down, under every tuning.

use std::ops::Range;

use nerode::internals::Tuning;
use serde_json::Value;

use crate::compare::{Groups, Options, compile, compile_set};
use crate::shared_cases;

#[test]
fn the_regex_crates_suite() {
    run("regex-suite.jsonl");
}

#[test]
fn wrong_matches_that_other_engines_have_shipped() {
    run("pitfalls-match.jsonl");
}

fn run(file: &str) {
    for case in shared_cases(file) {
        let check = if case["patterns"].is_array() { check_set } else { check_pattern };
        for tuning in Tuning::all() {
            check(&case, tuning, &format!("{case}\n{tuning:?}"));
        }
    }
}

fn check_pattern(case: &Value, tuning: Tuning, title: &str) {
    let re = compile(case["pattern"].as_str().expect("a pattern"), options(case), tuning);
    assert_eq!(re.is_ok(), case["compiles"] != false, "{title}");
    let Ok(re) = re else { return };
    let (text, first) = (haystack(case), number(&case["first"]).unwrap_or(usize::MAX));

    let expected: Vec<_> = items(&case["matches"]).flat_map(span).collect();
    assert_eq!(re.spans(&text).into_iter().take(first).collect::<Vec<_>>(), expected, "{title}");
    assert_eq!(re.span_at(&text, 0).as_ref(), expected.first(), "{title}");
    assert_eq!(re.is_match_at(&text, 0), !expected.is_empty(), "{title}");

    if case["groups"].is_array() {
        let groups = |one_match| items(one_match).map(span).collect();
        let expected: Vec<Groups> = items(&case["groups"]).map(groups).collect();
        assert_eq!(
            re.groups(&text).into_iter().take(first).collect::<Vec<_>>(),
            expected,
            "{title}"
        );
        assert_eq!(re.groups_at(&text, 0).as_ref(), expected.first(), "{title}");
    }
}

fn check_set(case: &Value, tuning: Tuning, title: &str) {
    let patterns: Vec<_> =
        items(&case["patterns"]).flat_map(Value::as_str).map(String::from).collect();
    let set = compile_set(&patterns, options(case), tuning);
    assert_eq!(set.is_ok(), case["compiles"] != false, "{title}");
    if let Ok(set) = set {
        let expected: Vec<_> = items(&case["matched"]).flat_map(number).collect();
        assert_eq!(set.matched_at(&haystack(case), 0), (!expected.is_empty(), expected), "{title}");
    }
}

fn options(case: &Value) -> Options {
    let terminator = number(&case["line_terminator"]).map(u8::try_from);
    Options {
        bytes: case["api"] == "bytes",
        unicode: case["unicode"] != false,
        case_insensitive: case["case_insensitive"] == true,
        line_terminator: terminator.map_or(b'\n', |byte| byte.expect("a byte")),
        ..Options::STR
    }
}

fn haystack(case: &Value) -> Vec<u8> {
    let Some(hex) = case["haystack_hex"].as_str() else {
        return case["haystack"].as_str().expect("a haystack").into();
    };
    let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).expect("two hex digits");
    (0..hex.len()).step_by(2).map(byte).collect()
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().expect("a list").iter()
}

fn number(value: &Value) -> Option<usize> {
    value.as_u64()?.try_into().ok()
}

fn span(pair: &Value) -> Option<Range<usize>> {
    Some(number(&pair[0])?..number(&pair[1])?)
}
