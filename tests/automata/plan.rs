//! `nerode show --plan`.

use crate::support::{assert_has, nerode};

#[test]
fn it_names_the_strategy_and_the_tables() {
    let plan = nerode(&["show", "--plan", r"^(\d{4})-\d{2}"], "").ok();
    assert_has(&plan, "long texts one attempt, at the start of the text");
    assert_has(&plan, "anchored table minimal, 9 states");
    assert_has(&plan, "groups a one-pass table");
    assert_has(
        &nerode(&["show", "--plan", r"\b\w+\b"], "").ok(),
        "runs of one set, with no automaton",
    );
    assert_has(
        &nerode(&["show", "--plan", "^[ab]*a[ab]{30}"], "").ok(),
        "too large to build whole",
    );
}

#[test]
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
fn the_text_decides_which_bytes_are_rare() {
    let plan =
        |text: &str| nerode(&["show", "--plan", "xq", "--text", "-"], &text.repeat(500)).ok();
    assert_has(&plan("box fox "), "`q` at 1");
    assert_has(&plan("quiq qua "), "`x` at 0");
}

#[test]
fn mistakes_are_named() {
    nerode(&["show", "--plan", "a(b"], "").fails(&["unclosed group", "^"]);
    nerode(&["show", "--plan", "-a", "-"], "").fails(&["needs a pattern"]);
    nerode(&["show", "--plan", "a", "--text", "missing.txt"], "").fails(&["missing.txt"]);
    nerode(&["show", "--plan", "a", "--stage", "nfa"], "").fails(&["--stage"]);
}
