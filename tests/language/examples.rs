//! Listing, drawing and counting strings.

use std::collections::HashSet;

use nerode::Language;
use nerode::internals::language::{Pattern, Speller};
use nerode::language::{Budget, Scope};

use crate::oracle::{self, CHARS, Oracle};
use crate::support::rounds;

fn speller(pattern: &str, alphabet: Option<&str>) -> Speller {
    Pattern::standard(pattern).unwrap().speller(alphabet, Budget::default()).unwrap()
}

fn count(pattern: &str, length: Option<usize>, alphabet: Option<&str>) -> String {
    let pattern = Pattern::standard(pattern).unwrap();
    pattern.count(Scope::Whole, length, alphabet, Budget::default()).unwrap().to_string()
}

fn length(string: &str) -> usize {
    string.chars().count()
}

#[test]
fn lists_and_counts_agree_with_trying_all_short_strings() {
    // `CHARS` is in the order of how easy its characters are to read.
    let strings = oracle::strings(CHARS, 4);
    for mut rng in rounds(7, 300) {
        let pattern = oracle::pattern(&mut rng, 6);
        let oracle = Oracle::new(&pattern).unwrap();
        let accepted = || strings.iter().filter(|s| oracle.has(Scope::Whole, s)).cloned();
        let list = |only| speller(&pattern, Some(CHARS)).ordered(only).map(Result::unwrap);
        assert!(list(None).take_while(|s| length(s) <= 4).eq(accepted()), "{pattern}");

        let only = rng.usize(..=4);
        assert!(list(Some(only)).eq(accepted().filter(|s| length(s) == only)), "{pattern}");
        assert_eq!(count(&pattern, Some(only), Some(CHARS)), list(Some(only)).count().to_string());
        let listed = list(None).take(100).count();
        let all = count(&pattern, None, Some(CHARS)).parse().unwrap_or(usize::MAX);
        assert_eq!(listed, all.min(100), "{pattern}");
    }
}

#[test]
fn counts_are_exact_however_large() {
    assert_eq!(count("(?s).", None, None), "1112064");
    assert_eq!(count("[0-9]{50}", None, None), format!("1{}", "0".repeat(50)));
    assert_eq!(count("a|a|(a)", None, None), "1");
    assert_eq!(count("[ab]*a[ab]{60}", None, None), "infinite");
    assert_eq!(count("(ab|c)*", Some(90), None), "4660046610375530309");
    assert_eq!(count("ab", Some(usize::MAX), None), "0");
    let finite = |pattern| Language::new(pattern).unwrap().is_finite();
    assert!(finite(r"\w{3}") && finite(r"a*\b[a&&b]") && !finite("ab*"));
}

#[test]
fn listing_needs_no_dfa() {
    let mut strings = speller("[ab]*b[ab]{60}", None).ordered(None);
    assert_eq!(strings.next(), Some(Ok(format!("b{}", "a".repeat(60)))));
    assert_eq!(speller("(aa)*", None).ordered(Some(usize::MAX)).next(), None);
    assert!(speller("a*", None).ordered(Some(usize::MAX)).next().unwrap().is_err());
    let around_surrogates = Language::new(r"[\x{D7FF}-\x{E000}]").unwrap().strings();
    assert!(around_surrogates.eq(["\u{D7FF}", "\u{E000}"]));
}

#[test]
fn random_strings_are_accepted_and_distinct() {
    for mut rng in rounds(8, 100) {
        let (pattern, seed) = (oracle::pattern(&mut rng, 6), rng.u64(..));
        let only = rng.bool().then(|| rng.usize(..5));
        let draw = || speller(&pattern, None).random(seed, only).take(12).map(Result::unwrap);
        let (drawn, oracle) = (Vec::from_iter(draw()), Oracle::new(&pattern).unwrap());
        assert!(draw().eq(drawn.clone()), "{pattern}");
        let fits = |s: &String| oracle.has(Scope::Whole, s) && only.is_none_or(|n| length(s) == n);
        assert!(drawn.iter().all(fits), "{pattern}: {drawn:?}");
        let available = speller(&pattern, None).ordered(only).take(12).count();
        assert_eq!(HashSet::<_>::from_iter(&drawn).len(), available, "{pattern}: {drawn:?}");
    }
    assert_eq!(speller("a*", None).random(0, None).take(400).count(), 400);
}

#[test]
fn near_misses_are_rejected_and_one_edit_from_accepted() {
    for mut rng in rounds(9, 100) {
        let pattern = oracle::pattern(&mut rng, 6);
        let oracle = Oracle::new(&pattern).unwrap();
        let misses = speller(&pattern, Some(CHARS)).near_misses(rng.u64(..), None).take(8);
        let misses: Vec<String> = misses.map(Result::unwrap).collect();
        let language = nerode::language::Options::new().alphabet(CHARS).build(&pattern).unwrap();
        let is_trivial = language.is_empty() || language == Language::new("[ab é\n\r]*").unwrap();
        assert_eq!(misses.is_empty(), is_trivial, "{pattern}");
        for miss in misses {
            assert!(!oracle.has(Scope::Whole, &miss), "{pattern}: {miss:?}");
            assert!(edits(&miss).any(|s| oracle.has(Scope::Whole, &s)), "{pattern}: {miss:?}");
        }
    }
    let far = speller("(?s).{0,1000}", None).near_misses(0, None).take(3);
    assert!(far.map(|miss| length(&miss.unwrap())).eq([1001; 3]));
}

fn edits(string: &str) -> impl Iterator<Item = String> {
    let cuts = (0..=string.len()).filter_map(|at| string.split_at_checked(at));
    cuts.flat_map(|(head, tail)| {
        let tails = [tail, tail.get(tail.chars().next().map_or(0, char::len_utf8)..).unwrap()];
        let middles = oracle::strings(CHARS, 1);
        middles
            .into_iter()
            .flat_map(move |middle| tails.map(|tail| format!("{head}{middle}{tail}")))
    })
}
