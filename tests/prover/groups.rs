//! The comparison of first matches, and of their groups.

use nerode::Dialect;
use nerode::internals::SyntaxOptions;
use nerode::internals::language::Pattern;
use nerode::language::{Budget, Options};

use crate::generate::{ORDERED, pair, pick, texts};
use crate::support::rounds;
use crate::twin::Twin;

/// Checks both comparisons of two patterns against `texts`. Says whether the groups are the same.
fn check(patterns: [(&str, Dialect); 2], texts: &[String]) -> Option<bool> {
    let [left, right] = patterns.map(|(pattern, dialect)| Twin::new(pattern, dialect));
    let (left, right) = (left?, right?);
    let [l, r] = patterns.map(|(pattern, dialect)| {
        let options = SyntaxOptions { dialect, look_around: true, ..Default::default() };
        Pattern::read(pattern, &options, None, Budget::default()).unwrap()
    });
    let groups = l.compare_groups(&r, None, Budget::default()).unwrap();
    let spans = l.compare_spans(&r, None, Budget::default()).unwrap();
    for (answer, count) in [(&groups, usize::MAX), (&spans, 1)] {
        let found = |twin: &Twin, text| twin.captures(text).into_iter().flatten().take(count);
        let differ = |text| found(&left, text).ne(found(&right, text));
        match answer {
            Some(text) => assert!(differ(text), "{patterns:?} agree on {text:?}"),
            None => assert_eq!(texts.iter().find(|text| differ(text)), None, "{patterns:?}"),
        }
    }
    Some(groups.is_none())
}

/// Runs `round`, and checks that each answer is given often.
fn tally(stream: u64, count: u64, round: impl Fn(&mut fastrand::Rng) -> Option<bool>) {
    let answers: Vec<bool> = rounds(stream, count).filter_map(|mut rng| round(&mut rng)).collect();
    let equal = answers.iter().filter(|&&equal| equal).count();
    assert!(equal.min(answers.len() - equal) as u64 > count / 40, "{equal} of {}", answers.len());
}

#[test]
fn rewrites_agree_with_trying_every_short_text() {
    let texts = texts("ab\n", 4);
    tally(2, 600, |rng| {
        let dialect = pick(rng, &ORDERED);
        let [left, right] = pair(rng, dialect);
        check([(&left, dialect), (&right, dialect)], &texts)
    });
}

#[test]
fn one_text_in_two_dialects_agrees_with_trying_every_short_text() {
    let texts = texts("ab\n", 4);
    tally(3, 600, |rng| {
        let dialects = [pick(rng, &ORDERED), pick(rng, &ORDERED)];
        let [pattern, _] = pair(rng, dialects[0]);
        check(dialects.map(|dialect| (&*pattern, dialect)), &texts)
    });
}

#[test]
fn longest_matches_agree_with_trying_every_short_text() {
    let (texts, posix) = (texts("ab ", 4), Dialect::PosixExtended);
    tally(4, 200, |rng| {
        let [left, right] = pair(rng, posix);
        let other = if rng.bool() { (&*right, posix) } else { (&*left, Dialect::Rust) };
        check([(&left, posix), other], &texts)
    });
}

#[test]
fn groups_are_compared_by_number_wherever_they_stand() {
    let options = Options::new().look_around(true);
    let differ = |left, right| options.compare_groups(left, right).unwrap();
    assert_eq!(differ(r"(\d+)-(\d+)", r"(\d+-)(\d+)").as_deref(), Some("0-0"));
    assert_eq!(differ("(a)", "a").as_deref(), Some("a"));
    assert_eq!(differ("(a*)", "(a+)?").as_deref(), Some(""));
    assert_eq!(differ("(?<x>a)", "(?<y>a)"), None);
    assert_eq!(differ(r"(?=(a+))a+", "(a+)"), None);
    assert_eq!(differ(r"(?<=(a))b", r"(a)\Kb"), None);
    assert_eq!(differ("(?<=(a+))b", "(?<=(a+?))b").as_deref(), Some("aab"));
}

#[test]
fn an_assertion_is_answered_alike_after_a_preferred_path_has_matched() {
    let texts = texts("ab", 3);
    for [left, right] in [[r"\K(?:.*)?|(?<=)", r"(?<=)|\K(?:.*)?"], ["a?|(?=a*)", "(?=a*)|a?"]] {
        assert_eq!(check([(left, Dialect::Rust), (right, Dialect::Rust)], &texts), Some(false));
    }
}

#[test]
fn parts_are_compared_where_the_whole_would_blow_up() {
    let (left, right) = (r"([ab]*a)[ab]{60}(?:c|d)(\d+)", r"([ab]*a)[ab]{60}[cd](\d\d*)");
    assert_eq!(Options::new().compare_groups(left, right), Ok(None));
}
