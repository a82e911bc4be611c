//! What is too large is refused with its size, and the flag that the message names does raise it.

use nerode::Automaton;
use nerode::automata::{Error, Format};

use crate::support::nerode;

#[test]
fn each_limit_names_the_size_and_can_be_raised() {
    for (args, size, enough) in [
        (&["show", "[ab]*a[ab]{14}"][..], "print: it has 32768 states", "32768"),
        (&["show", "a{400}", "--format", "svg"], "draw: it has 401 states", "401"),
        (&["explain", "a{1100}"], "explain: it has 1101 states", "1102"),
        (&["explain", "a{300}", "--method", "pairs"], "by pairs: it has 302 states", "302"),
        (&["explain", "a{10}", "--powerset"], "it has 2048 sets", "2048"),
    ] {
        nerode(args, "").fails(&[size, "--max-states"]);
        assert!(nerode(&[args, &["--max-states", enough]].concat(), "").ok().len() > 10_000);
    }
}

#[test]
fn a_blow_up_stops_at_the_budget() {
    let pattern = "[ab]*a[ab]{60}";
    nerode(&["show", pattern], "").fails(&["too large to build: it has at least", "--max-states"]);
    nerode(&["explain", pattern, "--powerset"], "").fails(&["too large to build"]);
    nerode(&["show", "((a{999}){999}){999}"], "").fails(&["more than 1000000 states"]);
    // Neither needs the DFA.
    assert_eq!(nerode(&["show", pattern, "--stage", "nfa"], "").ok().lines().count(), 65);
    assert_eq!(nerode(&["accepts", pattern, &"a".repeat(61)], "").status, 0);
}

#[test]
fn a_long_name_is_not_repeated_without_bound() {
    let name = "x".repeat(1 << 20);
    let table = format!("TT \\w\n→*{name} {name}");
    let letters: String = ('一'..).take(500).collect();
    let automaton = table.parse::<Automaton>().unwrap().with_alphabet(&letters).unwrap();
    assert!(matches!(automaton.render(Format::Table), Err(Error::TooLarge(_))));
}
