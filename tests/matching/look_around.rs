//! Look-around against the backtracker, on every tier and with every shortcut.

use nerode::bytes::{RegexBuilder, RegexSetBuilder};
use nerode::compile::to_binary;
use nerode::internals::Tuning;
use nerode::{Dialect, Unsupported};

use crate::exhaustive::{patterns, strings};
use crate::generate::pick;
use crate::twin::{Case, pattern};
use crate::{rounds, some_tunings};

#[test]
fn all_small_patterns_on_all_short_strings() {
    let operators = ["(?=X)", "(?!X)", "(?<=X)", "(?<!X)", "(?>X)", "(X)*"];
    let strings = strings(&[b"a", b"b"], 3);
    for (turn, pattern) in patterns(&["a", "b"], &operators, 4).iter().enumerate() {
        let case = Case::new(pattern, Dialect::Rust, &some_tunings(turn), turn).expect("valid");
        strings.iter().for_each(|string| _ = case.check(string));
    }
}

#[test]
fn random_patterns_in_each_dialect_on_texts_long_enough_to_mark() {
    let mut matches = 0;
    for (turn, mut rng) in rounds(40, 700).enumerate() {
        let dialect = pick(&mut rng, &[Dialect::Rust, Dialect::JavaScript, Dialect::Pcre]);
        let Some(case) = Case::new(&pattern(&mut rng, 2), dialect, &some_tunings(turn), turn)
        else {
            continue;
        };
        for length in [3, 8, if turn % 8 == 0 { 300 } else { 30 }] {
            let pieces: [&[u8]; 8] = [b"a", b"a", b"b", b"ab", b"c", b" ", b"\n", "é".as_bytes()];
            let text: Vec<u8> =
                (0..length).flat_map(|_| pick(&mut rng, &pieces)).copied().collect();
            matches += case.check(&text);
        }
    }
    assert!(matches > 2_000, "{matches}");
}

#[test]
fn sets_and_lexers_ask_too() {
    let rules = [r"\d+(?=px\b)", r"(?<=\d)px", r"#\K\w+", r"\w+?", " "];
    let mut builder = RegexSetBuilder::new(rules);
    for tuning in Tuning::all() {
        let set = builder.look_around(true).tuning(tuning).build().unwrap();
        assert_eq!(Vec::from_iter(set.matches(b"12pxl")), [1, 3]);
        let found = set.find_iter(b"12px #ab").map(|(rule, found)| (rule, found.range()));
        assert_eq!(Vec::from_iter(found), [(0, 0..2), (1, 2..4), (4, 4..5), (2, 6..8)]);
        let lexer = builder.build_lexer().unwrap();
        let tokens = lexer.tokens(b"#a 1px").map(|token| token.map(|(rule, t)| (rule, t.range())));
        assert_eq!(Vec::from_iter(tokens), [Ok((2, 1..2)), Ok((4, 2..3)), Ok((3, 3..6))]);
    }
}

#[test]
fn a_table_serves_what_looks_at_one_character_and_refuses_the_rest() {
    let build = |pattern| RegexBuilder::new(pattern).look_around(true).build().unwrap();
    let near = build(r"(?<![\w.])\d+(?![\w.]|\z)");
    let found = near.find_reader(&b"1.5 23 4 5"[..]).map(Result::unwrap);
    assert_eq!(Vec::from_iter(found), [4..6, 7..8]);
    assert_eq!(build(r"\d(?!0)\d").try_could_match(b"1"), Ok(true));
    assert_eq!(build(r"\d(?!\d)\d").try_could_match(b"1"), Ok(false));
    for (pattern, cause) in [("a(?=bc)", Unsupported::LookAround), (r"a\Kb", Unsupported::Keep)] {
        struct Unread;
        impl std::io::Read for Unread {
            fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
                unreachable!("the error comes before any text is read")
            }
        }
        let error = build(pattern).find_reader(Unread).next().unwrap().unwrap_err();
        assert_eq!(error.downcast::<Unsupported>().ok(), Some(cause));
        assert_eq!(to_binary(&build(pattern)), Err(nerode::compile::Error::Unsupported(cause)));
    }
}

#[test]
fn a_look_behind_that_matches_nothing_misleads_no_plan() {
    let text = "abcdefghijklmnopqrstuvwxyzq zz\n".repeat(30_000);
    let mut builder = RegexBuilder::new(r"(?<=abcdefghijklmnopqrstuvwxyz(?!))\w");
    assert_eq!(builder.look_around(true).build().unwrap().find_iter(text.as_bytes()).count(), 0);
}
