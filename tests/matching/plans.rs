//! A regex that has met some text for a while settles on a plan that reads little in vain.
//!
//! The engine counts the symbols that it reads in builds with debug assertions. No clock is read.

#![cfg(debug_assertions)]

use nerode::Regex;
use nerode::internals::{Isa, symbols_read};

/// The most symbols that `call` reads for each of `bytes`, once it has been made `times` times.
fn settled_rate(times: usize, bytes: usize, call: impl Fn()) -> f64 {
    (0..times).for_each(|_| call());
    let rate = |_| {
        let before = symbols_read();
        call();
        (symbols_read() - before) as f64 / bytes as f64
    };
    (0..20).map(rate).fold(0.0, f64::max)
}

#[test]
fn a_pattern_for_the_end_is_not_sought_all_through_long_texts() {
    let regex = Regex::new("#.*$").unwrap();
    let line = "a line that is read whole, from its end";
    (0..20_000).for_each(|_| assert!(!regex.is_match(line)));
    // A walk back would stop at the line feed, and only a prefilter reads both lines.
    let lines = format!("{line}\n{line}");
    if settled_rate(0, lines.len(), || assert!(!regex.is_match(&lines))) < 0.9 {
        assert!(Isa::detect().is_scalar(), "no prefilter has taken over");
    }
    let text = "a line # with a comment\n".repeat(4_000) + "and one without";
    let rate = settled_rate(200, text.len(), || assert!(!regex.is_match(&text)));
    assert!(rate < 0.01, "{rate}");
}

#[test]
fn two_strategies_that_both_read_much_in_vain_give_way_to_a_third() {
    let regex = Regex::new(r#"\n+|(?:.+\pL{0,100})+\pL"(?-u:\b)|(?:.+\pL{0,100})+\pL""#).unwrap();
    let text = ("words and more words, ".repeat(6) + "\n").repeat(200);
    let rate = settled_rate(100, text.len(), || assert_eq!(regex.find_iter(&text).count(), 200));
    assert!(rate < 1.5, "{rate}");
}
