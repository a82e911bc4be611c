//! `Language`: its operations, its canonical form and its way back to a pattern.

use std::collections::HashSet;

use nerode::Language;
use nerode::language::{Budget, Error, Options, Relation, Scope, compare};

use crate::oracle::{self, CHARS, Oracle};
use crate::support::{rounds, shared_cases};

fn language(pattern: &str) -> Language {
    Language::new(pattern).unwrap()
}

#[test]
fn operations_agree_with_their_definitions() {
    let (strings, budget) = (oracle::strings(CHARS, 3), Budget::default());
    for mut rng in rounds(3, 150) {
        let texts = oracle::pair(&mut rng);
        let [left, right] = texts.each_ref().map(|text| language(text));
        let [l, r] = texts.each_ref().map(|text| Oracle::new(text).unwrap());
        let (in_left, in_right) =
            (|s: &str| l.has(Scope::Whole, s), |s: &str| r.has(Scope::Whole, s));
        let check = |name: &str, language: Language, has: &dyn Fn(&str) -> bool| {
            let wrong = strings.iter().find(|string| language.contains(string) != has(string));
            assert_eq!(wrong, None, "{name} of {texts:?}");
        };
        check("and", &left & &right, &|s| in_left(s) && in_right(s));
        check("or", &left | &right, &|s| in_left(s) || in_right(s));
        check("minus", &left - &right, &|s| in_left(s) && !in_right(s));
        check("not", !&left, &|s| !in_left(s));
        check("reverse", left.reverse(budget).unwrap(), &|s| {
            in_left(&String::from_iter(s.chars().rev()))
        });
        check("concat", left.concat(&right, budget).unwrap(), &|s| {
            cuts(s).any(|(head, tail)| in_left(head) && in_right(tail))
        });
        check("star", left.star(budget).unwrap(), &|s| is_in_star(s, &in_left));
        let search = Options::new().scope(Scope::Search).build(&texts[0]).unwrap();
        check("search", search, &|s| l.has(Scope::Search, s));

        let relation = compare(&texts[0], &texts[1]).unwrap().relation;
        assert_eq!(left.compare(&right, budget).unwrap().relation, relation, "{texts:?}");
        assert_eq!(left == right, relation == Relation::Equal, "{texts:?}");
        assert_eq!(!(&left | &right), !&left & !&right, "{texts:?}");
        assert!((&left | !&left).is_total() && (&left - &left).is_empty(), "{texts:?}");
    }
}

fn cuts(string: &str) -> impl Iterator<Item = (&str, &str)> {
    (0..=string.len()).filter_map(|at| string.split_at_checked(at))
}

fn is_in_star(string: &str, has: &dyn Fn(&str) -> bool) -> bool {
    string.is_empty() || cuts(string).skip(1).any(|(head, tail)| has(head) && is_in_star(tail, has))
}

#[test]
fn equality_and_hashing_go_by_meaning() {
    let patterns =
        ["[a-c]+", "(a|[bc])[a-c]*", r"^(?:[\w&&a-c]+?)+\b", "[a-c]*", r"[^\s\S]", r"a\bb"];
    assert_eq!(HashSet::from(patterns.map(language)).len(), 3);
    assert_eq!(language(r"a\bb"), Language::empty());
    assert_eq!(language(r"[\x00-\x{D7FF}]|[\x{E000}-\x{10FFFF}]"), language("(?s)."));
}

#[test]
fn building_and_combining_stop_at_the_budget() {
    let small = Budget::new(100_000, 1 << 20);
    assert_eq!(Options::new().budget(small).build("[ab]*a[ab]{40}"), Err(Error::OverBudget));
    let (left, right) = (language("(a{401})*"), language("(a{409})*"));
    assert_eq!(left.intersection(&right, small), Err(Error::OverBudget));
    assert_eq!(language("[ab]*a").concat(&language("[ab]{40}"), small), Err(Error::OverBudget));
    assert!(matches!(Language::new("a("), Err(Error::Syntax { span, .. }) if span == (1..2)));
}

#[test]
fn short_patterns_come_back_no_longer() {
    let patterns = r#"a?cb* \d{4}-\d{2} [ab]*abb (ab)+ \w+@\w+\.com "[^"]*" a{2,5} colou?r .*abc.* .*(ab|cd)
                      -?\d+(\.\d+)? (\d{1,3}\.){3}\d{1,3} [ab]*a[ab]{9} cat|dog|bird 0|[1-9][0-9]*"#;
    for pattern in patterns.split_whitespace() {
        let back = language(pattern).to_pattern(Budget::default()).unwrap();
        assert_eq!(language(&back), language(pattern));
        assert!(back.len() <= pattern.len(), "{pattern} came back as {back}");
    }
}

#[test]
fn every_printed_pattern_has_the_same_language() {
    let generated = rounds(4, 400).map(|mut rng| oracle::pattern(&mut rng, 8));
    let real = shared_cases("real-patterns.jsonl").into_iter().step_by(20);
    let budget = Budget::default().scaled(0.002);
    let mut printed = 0;
    for pattern in generated.chain(real.map(|case| case["pattern"].as_str().unwrap().to_owned())) {
        let Ok(language) = Options::new().budget(budget).build(&pattern) else { continue };
        let Ok(back) = language.to_pattern(budget) else { continue };
        assert!(Language::new(&back) == Ok(language), "{pattern} came back as {back}");
        printed += 1;
    }
    assert!(printed > 350, "{printed}");
}
