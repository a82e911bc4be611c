//! All small patterns on all short strings.

use nerode::internals::Tuning;
use regex_automata::Input;
use regex_automata::nfa::thompson::{self, pikevm::PikeVM};
use regex_automata::util::look::LookMatcher;

use crate::compare::{Comparison, Options, compile};
use crate::some_tunings;

/// Every pattern of at most `size` atoms and operators. In an operator, `X` stands for its operand.
/// Concatenation is free.
pub fn patterns(atoms: &[&str], operators: &[&str], size: usize) -> Vec<String> {
    let mut by_size: Vec<Vec<String>> = vec![vec![], atoms.iter().map(|&a| a.into()).collect()];
    for size in 2..=size {
        let mut made = Vec::new();
        for inner in &by_size[size - 1] {
            made.extend(operators.iter().map(|operator| operator.replace('X', inner)));
        }
        let pairs = |total: usize| {
            let by_size = &by_size;
            (1..total).flat_map(move |left| {
                by_size[left]
                    .iter()
                    .flat_map(move |a| by_size[total - left].iter().map(move |b| (a, b)))
            })
        };
        made.extend(pairs(size).map(|(a, b)| format!("{a}{b}")));
        made.extend(pairs(size - 1).map(|(a, b)| format!("(?:{a}|{b})")));
        made.sort();
        made.dedup();
        by_size.push(made);
    }
    by_size.concat()
}

/// Every string of at most `len` letters.
pub fn strings(letters: &[&[u8]], len: usize) -> Vec<Vec<u8>> {
    let mut all = vec![vec![]];
    if len > 0 {
        for rest in strings(letters, len - 1) {
            all.extend(letters.iter().map(|letter| [letter, &rest[..]].concat()));
        }
    }
    all
}

fn compare(patterns: &[String], strings: &[Vec<u8>], options: Options) {
    for (turn, pattern) in patterns.iter().enumerate() {
        let comparison = Comparison::new(pattern, options, &some_tunings(turn)).expect("valid");
        for string in strings {
            comparison.check(string, 0..=string.len().min(1));
        }
    }
}

#[test]
fn priority_and_groups() {
    let patterns = patterns(&["a", "b", "(?:)"], &["(X)*", "(X)+?", "(X)?", "(X)*?"], 4);
    compare(&patterns, &strings(&[b"a", b"b"], 3), Options::STR);
}

#[test]
fn word_boundaries_between_characters() {
    let patterns = patterns(&[r"\b", r"\B", r"(?-u:\b)", r"\>", "é", "."], &["(X)*", "(X)??"], 3);
    compare(&patterns, &strings(&[b"a", "é".as_bytes(), "—".as_bytes()], 3), Options::STR);
}

#[test]
fn line_ends() {
    let patterns = patterns(&["(?m:^)", "(?mR:^)", "(?mR:$)", "$", "(?s:.)"], &["(X)+", "(X)?"], 3);
    compare(&patterns, &strings(&[b"a", b"\r", b"\n"], 3), Options::STR);
}

#[test]
fn halves_of_characters() {
    let atoms = [r"\b", r"\B", r"\b{start-half}", ".", "(?-u:.)", r"(?-u:\xA9)"];
    compare(
        &patterns(&atoms, &["(X)*"], 3),
        &strings(&[b"a", b"\xC3", b"\xA9"], 3),
        Options::BYTES,
    );
}

/// Here `regex` finds no `\b` at 1 in `a `, against its docs, so the oracle is its NFA simulation.
#[test]
fn a_line_terminator_that_is_a_word_byte() {
    let options = Options { line_terminator: b'a', ..Options::STR };
    let mut looks = LookMatcher::new();
    looks.set_line_terminator(options.line_terminator);
    let config = thompson::Config::new().look_matcher(looks);
    let strings = strings(&[b"a", b"b", b" "], 3);
    for pattern in patterns(&[r"\b", r"(?-u:\B)", "(?m:^)", "(?m:$)", " "], &["(X)?"], 3) {
        let oracle = PikeVM::builder().thompson(config.clone()).build(&pattern).unwrap();
        let mut cache = oracle.create_cache();
        for tuning in Tuning::all() {
            let ours = compile(&pattern, options, tuning).unwrap();
            for (text, at) in strings.iter().flat_map(|s| (0..=s.len()).map(move |at| (s, at))) {
                let expected = oracle.find(&mut cache, Input::new(text).range(at..));
                assert_eq!(
                    ours.span_at(text, at),
                    expected.map(|found| found.range()),
                    "{pattern} from {at} in `{}`, {tuning:?}",
                    text.escape_ascii()
                );
            }
        }
    }
}
