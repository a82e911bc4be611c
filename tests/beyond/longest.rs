//! The builder option `longest`.

use std::ops::Range;

use nerode::RegexBuilder;

use crate::case::{Case, in_api, tunings};
use crate::compare::{Groups, Matcher};
use crate::support::rounds;

#[test]
fn laziness_and_order_decide_only_the_groups() {
    let groups = |pattern, text| {
        let regex = RegexBuilder::new(pattern).longest(true).build().unwrap();
        let found = regex.captures(text).unwrap();
        found.iter().map(|group| group.unwrap().as_str()).collect::<Vec<_>>()
    };
    assert_eq!(groups("(a+?)(a*?)", "baaa"), ["aaa", "a", "aa"]);
    // POSIX would have the first group as long as it can be.
    assert_eq!(groups("(a|ab)(c|bcd)(d*)", "abcd"), ["abcd", "a", "bcd", ""]);
}

#[test]
fn spans_agree_with_brute_force() {
    for mut rng in rounds(3, 1500) {
        let case = Case { longest: true, ..Case::random(&mut rng, 1) };
        let (hirs, texts) = (case.hirs(), case.short_texts(&mut rng));
        let expect = |text: &Vec<u8>| -> Vec<Range<usize>> {
            case.brute(text).longest_matches(&hirs).into_iter().map(|(_, span)| span).collect()
        };
        let expected: Vec<_> = texts.iter().map(expect).collect();
        for tuning in tunings(&mut rng) {
            let regex = matcher(&case, tuning);
            for (text, expected) in texts.iter().zip(&expected) {
                let context = format!("{case:?} {tuning:?} on {}", text.escape_ascii());
                assert_eq!(regex.spans(text), *expected, "{context}");
                assert_eq!(regex.span_at(text, 0).as_ref(), expected.first(), "{context}");
            }
        }
    }
}

#[test]
fn groups_follow_the_preferred_path_for_the_span() {
    let mut compared = 0;
    for mut rng in rounds(4, 1500) {
        let case = Case { longest: true, ..Case::random(&mut rng, 1) };
        let text = case.texts().mixture(&mut rng, 8);
        // The `regex` crate misreads a stray byte before `\b`.
        if case.hirs()[0].properties().explicit_captures_len() == 0
            || str::from_utf8(&text).is_err()
        {
            continue;
        }
        let [first, others @ ..] = tunings(&mut rng).map(|t| matcher(&case, t).groups(&text));
        assert!(others.iter().all(|other| *other == first), "{case:?} on {text:?}");
        if let Some(groups) = rng.choice(&first) {
            let span = groups[0].clone().unwrap();
            assert_eq!(groups[1..], groups_within(&case, &text, span)[1..], "{case:?} on {text:?}");
            compared += 1;
        }
    }
    assert!(compared > 200, "only {compared} cases had groups");
}

fn matcher(case: &Case, tuning: nerode::internals::Tuning) -> Box<dyn Matcher> {
    in_api!(case, RegexBuilder(&case.patterns[0], tuning), |builder, _as_text| {
        Box::new(builder.build().unwrap())
    })
}

/// The groups that the `regex` crate finds when only `span` can match.
fn groups_within(case: &Case, text: &[u8], span: Range<usize>) -> Groups {
    let (before, after) = (span.start, text.len() - span.end);
    let pinned = format!(r"\A(?s-u:.){{{before}}}(?:{})(?s-u:.){{{after}}}\z", case.patterns[0]);
    let mut builder = regex::bytes::RegexBuilder::new(&pinned);
    builder.unicode(case.options.unicode).case_insensitive(case.options.case_insensitive);
    builder.line_terminator(case.options.line_terminator).size_limit(usize::MAX);
    builder.build().unwrap().groups_at(text, 0).expect("the span is a match")
}
