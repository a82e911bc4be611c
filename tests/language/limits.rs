//! Patterns that are large, wide or redundant get an answer or a refusal, within the budget.

use std::cell::Cell;

use nerode::compile::{Error::TooLarge, SIZE_LIMIT, Table, to_binary, to_c};
use nerode::internals::language::Pattern;
use nerode::language::{Budget, Error, Options, Scope};
use nerode::{Language, bytes};

use crate::oracle::{CHARS, pattern, pick, strings};
use crate::support::rounds;

/// The `count` texts that `each` makes of distinct Chinese characters.
fn wide(count: usize, each: impl Fn(char) -> String) -> Vec<String> {
    ('一'..).take(count).map(each).collect()
}

fn sites(names: impl Iterator<Item = String>) -> String {
    Vec::from_iter(names.map(|name| format!(r".*\.{name}\.com/.*"))).join("|")
}

/// The most bytes that are in use at once while `work` runs.
fn peak(work: impl FnOnce()) -> u64 {
    allocation_counter::measure(work).bytes_max
}

#[test]
fn branches_that_end_alike_have_a_small_dfa() {
    let mut rng = fastrand::Rng::with_seed(1);
    let names: Vec<String> = (0..100).map(|_| (0..8).map(|_| rng.lowercase()).collect()).collect();
    let (list, url) = (sites(names.iter().cloned()), format!("x.{}.com/y", names[70]));
    assert!(Language::new(&list).unwrap().contains(&url));
    assert!(!Options::new().boolean(true).build(&format!("~({list})")).unwrap().contains(&url));
    for pattern in [list.clone(), format!("(?m)^({list})$")] {
        let regex = bytes::Regex::new(&pattern).unwrap();
        assert!(to_c(&regex, "site").is_ok());
        let table = Table::from_bytes(&to_binary(&regex).unwrap()).unwrap();
        let text = format!("x.com/\n{url}\n");
        assert_eq!(table.find(text.as_bytes()).unwrap().as_bytes(), url.as_bytes());
    }
}

#[test]
fn a_table_that_drops_the_order_of_branches_finds_the_same_matches() {
    let texts = strings(CHARS, 4);
    for mut rng in rounds(24, 200) {
        let tail = pick(&mut rng, &[".*", "(?s:.)+", "[ab]*", ".*?", "$", "(?m:$)", "(.*)"]);
        let [left, right] = [(); 2].map(|()| pattern(&mut rng, 3));
        let pattern = format!("{left}{tail}|{right}{tail}");
        let table = Table::from_bytes(&to_binary(&bytes::Regex::new(&pattern).unwrap()).unwrap());
        let (table, oracle) = (table.unwrap(), regex::bytes::Regex::new(&pattern).unwrap());
        for text in texts.iter().map(String::as_bytes) {
            let expected = oracle.find(text).map(|found| found.range());
            assert_eq!(table.find(text).map(|found| found.range()), expected, "{pattern} {text:?}");
        }
    }
}

#[test]
fn source_code_keeps_to_the_size_limit() {
    let regex = bytes::Regex::new(&wide(20_000, String::from).concat()).unwrap();
    let peak = peak(|| assert_eq!(to_c(&regex, "wide").err(), Some(TooLarge(SIZE_LIMIT))));
    assert!(peak < 6 * SIZE_LIMIT as u64, "{peak}");
}

#[test]
fn what_is_too_costly_to_parse_is_not_parsed() {
    for text in [
        "a.".repeat(2_500_000),
        r"\d".repeat(1_000_000),
        format!("(?i){}", r"[\s\S]".repeat(1_000)),
        format!("(?i){}", r"[\x00-\x{10FFFF}]".repeat(1_000)),
        format!("[{}]", String::from_iter(('\u{10000}'..).step_by(2).take(300_000))),
        Vec::from_iter(('\u{10000}'..).step_by(2).take(50_000).map(|c| format!("[a{c}]")))
            .join("|"),
        (0..90_000).map(|n| format!("(?<n{n}>a)")).collect(),
    ] {
        let peak = peak(|| assert_eq!(Options::new().compare(&text, "a"), Err(Error::OverBudget)));
        assert!(peak < 1 << 20, "{peak}");
    }
    assert!(Language::new(&format!("(?i){}", r"[a-zа-я\x{100}-\x{200}]".repeat(1_000))).is_ok());
}

thread_local! {
    /// How often a meter has asked whether it is interrupted. It asks every million steps.
    static POLLS: Cell<usize> = const { Cell::new(0) };
}

#[test]
fn reading_and_minimising_count_against_the_budget() {
    let small = Options::new().budget(Budget::default().scaled(0.02));
    // Each term doubles the states, so this budget's 10 million steps end near 2¹³ of them.
    let terms = wide(40, |c| format!(".*{c}.*")).join("&");
    let peak =
        peak(|| assert_eq!(small.clone().boolean(true).build(&terms), Err(Error::OverBudget)));
    assert!(peak < 4 << 20, "{peak}");
    let padded = format!("(?x)a{}", " ".repeat(60_000));
    assert!(small.compare(&padded, "a").is_ok());
    assert_eq!(small.compare(&padded, &padded), Err(Error::OverBudget));
}

#[test]
fn too_many_edges_are_one_error() {
    let pattern = Pattern::standard(&"a.".repeat(1_000)).unwrap();
    let edges = pattern.edges(Scope::Whole, false, None, Budget::new(usize::MAX, 1 << 20));
    assert!(edges.eq([Err(Error::OverBudget)]));
}

#[test]
fn an_interrupted_question_stops() {
    let budget = Budget::MAX.interrupted_by(|| POLLS.replace(POLLS.get() + 1) >= 5);
    let endless = Options::new().budget(budget.scaled(1.0));
    assert_eq!(endless.build("[ab]*a[ab]{60}"), Err(Error::OverBudget));
    assert_eq!(POLLS.replace(0), 6);
    assert!(endless.build("[ab]*a[ab]{3}").is_ok());
}

#[cfg(feature = "cli")]
#[test]
fn show_prints_the_minimal_dfa_or_names_the_limit() {
    let show = |pattern: &str| crate::commands::run(&["show", pattern], &[]);
    for (count, states) in [(12, 13), (100, 15)] {
        let (_, table, _) = show(&sites((1..=count).map(|n| format!("site{n}"))));
        assert_eq!(table.lines().count(), 1 + states);
    }
    let (status, _, message) = show(&wide(5_000, |c| format!("[^{c}]")).concat());
    assert!(status == 2 && message.contains("25000000 moves, and the limit is"), "{message}");
}
