//! Languages of patterns with look-around.

use nerode::Dialect;
use nerode::language::{Budget, Error, Options, Relation, Scope};

use crate::generate::{ORDERED, pair, pick, texts};
use crate::support::rounds;
use crate::twin::Twin;

fn options() -> Options {
    Options::new().look_around(true)
}

#[test]
fn relations_agree_with_trying_every_short_text() {
    let (texts, mut seen) = (texts("ab \n", 4), std::collections::HashSet::new());
    for mut rng in rounds(1, 400) {
        let dialect = pick(&mut rng, &ORDERED);
        let patterns = pair(&mut rng, dialect);
        let [Some(left), Some(right)] = patterns.each_ref().map(|p| Twin::new(p, dialect)) else {
            continue;
        };
        let scope = pick(&mut rng, &[Scope::Whole, Scope::Search]);
        let (options, case) =
            (options().dialect(dialect).scope(scope), (&patterns, dialect, scope));
        let found = options.compare(&patterns[0], &patterns[1]).unwrap();
        let verdicts = |text: &str| [left.has(scope, text), right.has(scope, text)];
        let table: Vec<_> = texts.iter().map(|text| verdicts(text)).collect();
        let parts = [[true, false], [false, true], [true, true]];
        for (part, witness) in parts.iter().zip([&found.only_left, &found.only_right, &found.both])
        {
            assert!(witness.as_ref().is_none_or(|text| verdicts(text) == *part), "{case:?}");
            if let Some(first) = table.iter().position(|verdicts| verdicts == part) {
                let length = witness.as_ref().map(|text| text.chars().count());
                assert!(length.is_some_and(|length| length <= texts[first].len()), "{case:?}");
            }
        }
        let language = options.build(&patterns[0]).unwrap();
        for (text, [has, _]) in texts.iter().zip(table) {
            assert_eq!(language.contains(text), has, "{case:?} {text:?}");
        }
        seen.insert(found.relation);
    }
    assert_eq!(seen.len(), 5);
}

#[test]
fn an_assertion_sees_the_text_around_a_match_only_in_a_search() {
    let relation =
        |scope, left, right| options().scope(scope).compare(left, right).unwrap().relation;
    assert_eq!(relation(Scope::Whole, "(?:(?!ab)[ab])*", "b*a*"), Relation::Equal);
    assert_eq!(relation(Scope::Search, "(?<=a)b(?=c)", "abc"), Relation::Equal);
    assert_eq!(relation(Scope::Search, r"a\Kb", "ab"), Relation::Equal);
    assert_eq!(relation(Scope::Search, "(?<!a)b", "(?:^|[^a])b"), Relation::Equal);
    assert!(options().build("(?<=a)b").unwrap().is_empty());
    assert_eq!(relation(Scope::Whole, "(?<!a)b(?!c)", "b"), Relation::Equal);
}

#[test]
fn look_around_dialects_and_flags_are_options() {
    assert!(matches!(Options::new().build("(?=a)a"), Err(Error::Syntax { .. })));
    let python = Options::new().dialect(Dialect::Python);
    assert!(python.build(r"\w++\d").unwrap().is_empty());
    let search = python.clone().scope(Scope::Search).compare(r"^a$", r"^a\Z").unwrap();
    assert_eq!(search.only_left.as_deref(), Some("a\n"));
    assert_eq!(python.clone().flags("a").build(r"\d"), python.build("[0-9]"));
    assert!(matches!(python.flags("g").build("a"), Err(Error::Syntax { .. })));
}

#[test]
fn password_rules_are_decided() {
    let rule = r"^(?=.*[a-z])(?=.*[A-Z])(?=.*\d)(?=.*[@$!%*?&])(?!.*\s)(?!.*(?:123|abc)).{8,64}$";
    let other = r"^(?=.{8,64}$)(?!.*123|.*abc)(?=\D*\d)(?=.*[A-Z])(?=.*[a-z])\S*[@$!%*?&]\S*$";
    for scope in [Scope::Whole, Scope::Search] {
        assert_eq!(options().scope(scope).compare(rule, other).unwrap().relation, Relation::Equal);
    }
    let longer = options().compare(rule, &rule.replace("{8,", "{9,")).unwrap();
    assert_eq!(longer.only_left.map(|text| text.chars().count()), Some(8));
}

#[test]
fn look_around_counts_against_the_budget() {
    let options = options().budget(Budget::default().scaled(0.01));
    for pattern in ["[ab]*(?<!a[ab]{40})", "(?![ab]*a[ab]{40}c).*", "(?:(?=.{0,5000}x).)*"] {
        assert_eq!(options.build(pattern), Err(Error::OverBudget), "{pattern}");
        assert_eq!(options.compare(pattern, "a"), Err(Error::OverBudget), "{pattern}");
    }
}
