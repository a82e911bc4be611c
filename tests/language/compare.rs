//! Relations, witnesses and first matches.

use std::collections::HashMap;

use nerode::language::{Budget, Comparison, Error, Options, Relation, Scope, compare};
use serde_json::Value;

use crate::oracle::{self, CHARS, Oracle, Pair};
use crate::support::{rounds, shared_cases};

#[test]
fn every_method_agrees_with_trying_all_short_strings() {
    let (strings, mut seen) = (oracle::strings(CHARS, 4), HashMap::<_, usize>::new());
    for mut rng in rounds(1, 600) {
        let [left, right] = oracle::pair(&mut rng);
        let pair = Pair::new([&left, &right], &strings, Budget::default()).unwrap();
        for scope in [Scope::Whole, Scope::Search] {
            *seen
                .entry(pair.check_languages(scope).relation().unwrap().to_string())
                .or_default() += 1;
        }
        *seen.entry(pair.check_spans().unwrap().to_string()).or_default() += 1;
    }
    assert!(seen.len() == 7 && seen.values().all(|&count| count >= 20), "{seen:?}");
}

#[test]
fn a_small_budget_gives_the_right_answer_or_none() {
    let (strings, mut decided, mut undecided) = (oracle::strings(CHARS, 3), 0, 0);
    for mut rng in rounds(2, 300) {
        let [left, right] = oracle::pair(&mut rng);
        let budget = Budget::new(1 << rng.u8(6..17), 1 << rng.u8(10..20));
        let pair = Pair::new([&left, &right], &strings, budget).unwrap();
        pair.check_spans();
        match pair.check_languages(Scope::Whole).relation() {
            Some(_) => decided += 1,
            None => undecided += 1,
        }
    }
    assert!(decided > 30 && undecided > 30, "{decided} {undecided}");
}

/// Compares the patterns of a case, and has the `regex` crate check the witnesses.
fn compare_case(case: &Value) -> Comparison {
    let texts = ["left", "right"].map(|side| case[side].as_str().unwrap());
    let found = compare(texts[0], texts[1]).unwrap_or_else(|error| panic!("{case}: {error}"));
    let witnesses = [&found.only_left, &found.only_right, &found.both];
    for (side, oracle) in texts.map(Oracle::new).iter().enumerate() {
        for (part, witness) in witnesses.iter().enumerate() {
            if let (Some(oracle), Some(witness)) = (oracle, witness) {
                assert_eq!(oracle.has(Scope::Whole, witness), part != 1 - side, "{case}");
            }
        }
    }
    found
}

#[test]
fn known_relations_and_hard_pairs() {
    for case in ["relations.jsonl", "relations-hard.jsonl"].into_iter().flat_map(shared_cases) {
        let found = compare_case(&case);
        assert_eq!(found.relation.to_string(), case["relation"], "{case}");
        let differences = [found.only_left, found.only_right].into_iter().flatten();
        let shortest = differences.map(|witness| witness.chars().count() as u64).min();
        assert_eq!(shortest, case["shortest_difference"].as_u64(), "{case}");
    }
}

#[test]
fn pairs_that_other_tools_have_misjudged() {
    for case in shared_cases("pitfalls-equiv.jsonl") {
        assert_eq!(compare_case(&case).relation == Relation::Equal, case["equivalent"], "{case}");
    }
}

#[test]
fn pairs_with_huge_dfas_are_decided_on_a_small_budget() {
    let whole = Options::new().budget(Budget::default().scaled(0.02));
    let search = whole.clone().scope(Scope::Search);
    for (options, left, right, relation) in [
        (&whole, "[xy]*x[xy]{60}", "(y*x)+(x|y){60}", Relation::Equal),
        (&whole, ".*xy.{40}", ".*x.{41}", Relation::Subset),
        (&whole, "[xy]*x[xy]{40}", "[xy]*y[xy]{40}", Relation::Disjoint),
        (&whole, r"(\d{1,70}){1,70}", r"\d{1,4900}", Relation::Equal),
        (&search, "a.{0,90}b.{0,90}c", r"a\w{0,50}b.{1,80}c", Relation::Superset),
    ] {
        assert_eq!(options.compare(left, right).map(|c| c.relation), Ok(relation), "{left}");
    }
    let starved = Options::new().budget(Budget::new(1_000, 1 << 20));
    assert_eq!(starved.compare("a{900}", "a{901}"), Err(Error::OverBudget));
    assert_eq!(compare("((a{999}b){999}c){999}", "a"), Err(Error::OverBudget));
}

#[test]
fn spans_are_compared_where_the_dfas_are_huge() {
    let spans = |left, right| Options::new().compare_spans(left, right).unwrap();
    assert_eq!(spans(r"\d+.{0,40}a.{0,40};", r"\d\d*.{0,40}(a).{0,40};"), None);
    let text = spans("[ab]*a[ab]{40}c", "[ab]*a[ab]{40}d").unwrap();
    assert!(text.len() == 42 && text.starts_with('a') && text.ends_with(['c', 'd']), "{text}");
}

#[test]
fn witnesses_are_easy_to_read() {
    let only_left = |left, right| compare(left, right).unwrap().only_left.unwrap();
    assert_eq!(only_left(".", "[a-y]"), "z");
    assert_eq!(only_left(r"\s", "x"), " ");
    assert_eq!(only_left(r"[\x00-\x1F~]", "x"), "~");
    assert_eq!(only_left(r"[^\x00-\x7F]", "x"), "¡");
    assert_eq!(only_left(r"a\x00|bb", "x"), "bb");
    assert_eq!(only_left("(?s).", "."), "\n");
}

#[test]
fn an_alphabet_limits_the_strings() {
    let options = Options::new().alphabet("ab");
    assert_eq!(options.compare("[^a]*", "b*").unwrap().relation, Relation::Equal);
    assert_eq!(options.compare_spans(".", "[ab]"), Ok(None));
    let none = Options::new().alphabet("").compare("a*", "b").unwrap();
    assert_eq!((none.relation, none.only_left.as_deref()), (Relation::Superset, Some("")));
}

#[test]
fn an_earlier_match_can_hide_a_difference() {
    let spans = |left, right| Options::new().compare_spans(left, right).unwrap();
    // These differ only after a word character, which has matched by then.
    assert_eq!(spans(r"\w|\B\w\w", r"\B\w\w|\w"), None);
    assert_eq!(spans(r"a|\Baa", r"\Baa|a").as_deref(), Some("baa"));
}
