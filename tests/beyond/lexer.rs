//! `Lexer`.

use std::ops::Range;

use nerode::internals::Tuning;
use nerode::{Error, Lexer};
use regex_syntax::hir::Hir;

use crate::case::{Case, in_api, tunings};
use crate::compare::Options;
use crate::generate::pick;
use crate::support::rounds;

/// A rule and a span, or the offset at which none matches.
type Token = Result<(usize, Range<usize>), usize>;

fn lex(case: &Case, tuning: Tuning, texts: &[Vec<u8>]) -> Vec<Vec<Token>> {
    in_api!(case, RegexSetBuilder(&case.patterns, tuning), |builder, as_text| {
        let lexer = builder.build_lexer().unwrap_or_else(|error| panic!("{case:?}: {error}"));
        let all = |text: &Vec<u8>| {
            let tokens = lexer.tokens(as_text(text));
            tokens.map(|t| t.map(|(rule, m)| (rule, m.range())).map_err(|e| e.offset())).collect()
        };
        texts.iter().map(all).collect()
    })
}

fn brute_tokens(case: &Case, hirs: &[Hir], text: &[u8]) -> Vec<Token> {
    let (mut tokens, mut start) = (Vec::new(), 0);
    while start < text.len() {
        let found = case.brute(text).longest_of(hirs, start);
        tokens.push(found.map(|(rule, end)| (rule, start..end)).ok_or(start));
        start = found.map_or(text.len(), |(_, end)| end);
    }
    tokens
}

/// Rules that cannot match the empty string, often with a last one that takes any symbol.
fn rules(rng: &mut fastrand::Rng) -> Case {
    let mut case = Case::random(rng, 7);
    let options = case.options;
    case.patterns.retain(|rule| options.parse(rule).unwrap().properties().minimum_len() > Some(0));
    if rng.u8(..4) > 0 {
        case.patterns.push(if options.bytes { "(?s-u:.)" } else { r"(?u:[\s\S])" }.to_owned());
    }
    case
}

#[test]
fn tokens_agree_with_brute_force() {
    for mut rng in rounds(6, 400) {
        let case = rules(&mut rng);
        let (hirs, texts) = (case.hirs(), case.short_texts(&mut rng));
        let expected: Vec<_> = texts.iter().map(|text| brute_tokens(&case, &hirs, text)).collect();
        for tuning in tunings(&mut rng) {
            assert_eq!(lex(&case, tuning, &texts), expected, "{case:?} {tuning:?} on {texts:?}");
        }
    }
}

#[test]
fn the_tiers_agree_on_long_texts() {
    for mut rng in rounds(7, 150) {
        let mut case = rules(&mut rng);
        case.patterns.insert(0, pick(&mut rng, &["x.*", "x(?s:.)*7", "_[^_]*_"]).to_owned());
        if case.options.parse(&case.patterns[0]).is_ok() {
            let texts = [case.texts().mixture(&mut rng, 3000)];
            let slow = Tuning { tier: Some(nerode::internals::Tier::Nfa), ..Tuning::default() };
            assert!(lex(&case, Tuning::default(), &texts) == lex(&case, slow, &texts), "{case:?}");
        }
    }
}

#[test]
fn nothing_follows_an_error() {
    let case =
        Case { patterns: vec!["if".into(), "[a-zé]+".into()], ..Case::of("", Options::STR) };
    let texts = ["if", "ifé?if", "?", ""].map(|text| text.as_bytes().to_vec());
    let expected = [vec![Ok((0, 0..2))], vec![Ok((1, 0..4)), Err(4)], vec![Err(0)], vec![]];
    assert_eq!(lex(&case, Tuning::default(), &texts), expected);

    let error = Lexer::new([""; 0]).unwrap().tokens("a").next().unwrap().unwrap_err();
    assert_eq!(error.to_string(), "no rule matches at byte 0");
}

#[test]
fn a_rule_that_can_be_empty_is_refused() {
    for rule in ["", "a*", "a|", r"\b", "(?m)^#?"] {
        let error = Lexer::new(["x", rule]).unwrap_err();
        assert!(matches!(error, Error::EmptyRule { index: 1, .. }), "{rule}: {error}");
    }
    assert!(matches!(Lexer::new(["x", "("]), Err(Error::Syntax(_))));
}

/// Each would take hours if it were quadratic.
#[test]
fn reading_ahead_in_vain_stays_linear() {
    const COUNT: usize = 1 << 14;
    let cases: [(&[&str], &str); 3] = [
        (&["a*b", "a"], "a"),
        (&[r"/\*(?:[^*]|\*+[^*/])*\*+/", "/", r"\* "], "/* "),
        (&["[ab]*a[ab]{18}c", "ab"], "ab"),
    ];
    for (rules, unit) in cases {
        let (lexer, text) = (Lexer::new(rules).unwrap(), unit.repeat(COUNT));
        let last = rules.len() - 1;
        let before = nerode::internals::symbols_read();
        assert_eq!(lexer.tokens(&text).filter(|token| token.unwrap().0 == last).count(), COUNT);
        assert!(nerode::internals::symbols_read() - before <= 100 * text.len(), "{rules:?}");
    }
}
