//! `RegexSet::find_iter`.

use std::ops::Range;

use nerode::RegexSet;
use nerode::internals::Tuning;

use crate::case::{Case, in_api, tunings};
use crate::support::rounds;

type Found = Vec<(usize, Range<usize>)>;

fn find_all(case: &Case, tuning: Tuning, texts: &[Vec<u8>]) -> Vec<Found> {
    in_api!(case, RegexSetBuilder(&case.patterns, tuning), |builder, as_text| {
        let set = builder.build().unwrap();
        let all =
            |text: &Vec<u8>| set.find_iter(as_text(text)).map(|(i, m)| (i, m.range())).collect();
        texts.iter().map(all).collect()
    })
}

/// At each offset, asks each pattern in turn for a match that starts there.
fn one_by_one(case: &Case, text: &[u8]) -> Found {
    let own = |pattern: &String| Case::of(pattern, case.options).bytes_regex(Tuning::default());
    let (regexes, hirs) = (case.patterns.iter().map(own).collect::<Vec<_>>(), case.hirs());
    case.brute(text).matches(|start| {
        let index =
            hirs.iter().position(|hir| case.brute(text).longest_from(hir, start).is_some())?;
        Some((index, regexes[index].find_at(text, start).unwrap().end()))
    })
}

#[test]
fn matches_agree_with_asking_each_pattern() {
    for mut rng in rounds(5, 600) {
        let count = rng.usize(1..5);
        let case = Case { longest: rng.u8(..3) == 0, ..Case::random(&mut rng, count) };
        let (hirs, texts) = (case.hirs(), case.short_texts(&mut rng));
        let expect = |text: &Vec<u8>| match case.longest {
            true => case.brute(text).longest_matches(&hirs),
            false => one_by_one(&case, text),
        };
        let expected: Vec<Found> = texts.iter().map(expect).collect();
        for tuning in tunings(&mut rng) {
            assert_eq!(
                find_all(&case, tuning, &texts),
                expected,
                "{case:?} {tuning:?} on {texts:?}"
            );
        }
    }
}

#[test]
fn the_leftmost_wins_and_then_the_earlier() {
    let set = RegexSet::new(["b", "ab", "abc", "c*"]).unwrap();
    let found: Found = set.find_iter("abcb").map(|(i, m)| (i, m.range())).collect();
    assert_eq!(found, [(1, 0..2), (3, 2..3), (0, 3..4)]);
    assert_eq!(RegexSet::empty().find_iter("abc").count(), 0);
}

#[test]
fn reading_ahead_in_vain_stays_linear() {
    let set = RegexSet::new(["a*b", "a"]).unwrap();
    assert_eq!(set.find_iter(&"a".repeat(1 << 20)).filter(|&(i, _)| i == 1).count(), 1 << 20);
}

#[test]
fn a_boolean_set_finds_the_longest_matches_as_a_boolean_regex_does() {
    let set = nerode::RegexSetBuilder::new(["a|ab", "[a-c]+&.*c"]).boolean(true).build().unwrap();
    let found: Vec<_> = set.find_iter("ab abc").map(|(index, m)| (index, m.as_str())).collect();
    assert_eq!(found, [(0, "ab"), (1, "abc")]);
}
