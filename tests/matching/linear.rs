//! Every call, iterator and stream reads a number of symbols in proportion to its text.
//!
//! The engine counts them in builds with debug assertions. No clock is read.

#![cfg(debug_assertions)]

use nerode::bytes::{Input, Regex, RegexBuilder, RegexSetBuilder};
use nerode::compile::{Table, to_binary};
use nerode::internals::{Tuning, symbols_read};

use crate::some_tunings;

/// A quadratic search reads thousands of symbols for each byte of a text this long.
const LENGTH: usize = 12_000;

/// The work budget allows some 40, and a call may make a few passes besides.
const PER_BYTE: usize = 100;

/// Patterns, each with the unit of a text on which the usual ways of searching are quadratic.
const HOSTILE: [(&str, &str); 15] = [
    ("a[a-d]*x|bd{10}y|c", "abddddddddddcccccccccccccccccccccccccccccc"),
    (".*[^A-Z]|[A-Z]", "A"),
    ("(.*)([^A-Z])|([A-Z])", "A"),
    ("a*b|a", "a"),
    ("(?s)(a).*x|a", "a\n"),
    ("a.*x|b", "ab"),
    ("(a*)*b", "a"),
    ("(?:é*x)?", "é"),
    (r"\w+\s+Holmes", "é"),
    ("[a-z]+ing[0-9]", "ing"),
    ("[0-9][a-z]+ing", "ing"),
    ("ab.*z", "ab"),
    ("(x+x+)+y", "x"),
    (".*.*=.*", "x="),
    (r"/\*(?:[^*]|\*+[^*/])*\*+/|/|\* ", "/* "),
];

const LOOK_AROUND: [(&str, &str); 8] = [
    (r"\w(?=\w*\z)", "a"),
    (r"(\w)(?!\w*!)", "é"),
    (r"(?<=\A\w*)\w", "a"),
    (r"(?<!!\w*)(\w)", "a"),
    (r#",(?=(?:[^"]*"[^"]*")*[^"]*\z)"#, r#"ab,"c,d","#),
    (r"(?:(?=a*(?<=\Aa*)\z)a)+b|a", "a"),
    (r"(?>a*)b|a", "a"),
    (r"a*b|a\K", "a"),
];

/// The symbols that `call` reads.
fn count(call: impl FnOnce()) -> usize {
    let before = symbols_read();
    call();
    symbols_read() - before
}

fn assert_linear(what: &str, call: impl FnOnce()) {
    let read = count(call);
    assert!(read <= PER_BYTE * LENGTH, "{what} read {read} symbols of {LENGTH}");
}

fn build(pattern: &str, longest: bool, tuning: Tuning) -> Regex {
    RegexBuilder::new(pattern).look_around(true).longest(longest).tuning(tuning).build().unwrap()
}

fn cases() -> impl Iterator<Item = (&'static str, Vec<u8>)> {
    let all = HOSTILE.into_iter().chain(LOOK_AROUND);
    all.map(|(pattern, unit)| (pattern, unit.repeat(LENGTH / unit.len()).into_bytes()))
}

#[test]
fn the_count_shows_a_quadratic_loop() {
    let (re, text) = (Regex::new("a*b|a").unwrap(), vec![b'a'; LENGTH]);
    let read = count(|| (0..LENGTH / 4).for_each(|at| assert!(re.find_at(&text, at).is_some())));
    assert!(read > 10 * PER_BYTE * LENGTH, "{read}");
}

#[test]
fn single_calls_and_iterators() {
    for (turn, (pattern, text)) in cases().enumerate() {
        for (number, tuning) in some_tunings(turn).into_iter().enumerate() {
            let (re, text) = (build(pattern, (turn + number) % 3 == 0, tuning), &text[..]);
            let part = Input::new(text).range(2..text.len() - 2);
            let calls: [(&str, &dyn Fn()); 14] = [
                ("is_match", &|| _ = re.is_match(text)),
                ("find", &|| _ = re.find(text)),
                ("find_at", &|| _ = re.find_at(text, 2)),
                ("shortest_match", &|| _ = re.shortest_match(text)),
                ("captures", &|| _ = re.captures(text)),
                ("is_full_match", &|| _ = re.is_full_match(text)),
                ("could_match", &|| _ = re.try_could_match(text)),
                ("find_iter", &|| _ = re.find_iter(text).count()),
                ("captures_iter", &|| re.captures_iter(text).for_each(drop)),
                ("replace_all", &|| _ = re.replace_all(text, b"$1")),
                ("split", &|| re.split(text).for_each(drop)),
                ("a bounded search", &|| _ = re.search_captures(part)),
                ("a bounded iterator", &|| _ = re.search_iter(part).count()),
                ("an anchored iterator", &|| _ = re.search_iter(part.anchored(true)).count()),
            ];
            for (name, call) in calls {
                assert_linear(&format!("{name} of {pattern} with {tuning:?}"), call);
            }
        }
    }
}

#[test]
fn sets_and_lexers() {
    for (turn, (pattern, text)) in cases().enumerate() {
        for tuning in some_tunings(turn) {
            let mut builder = RegexSetBuilder::new([pattern, "[^!]"]);
            let set = builder.look_around(true).tuning(tuning).build().unwrap();
            let what = |name| format!("{name} of {pattern} with {tuning:?}");
            assert_linear(&what("matches"), || _ = set.matches(&text));
            assert_linear(&what("find_iter"), || _ = set.find_iter(&text).count());
            if let Ok(lexer) = builder.build_lexer() {
                assert_linear(&what("tokens"), || assert!(lexer.tokens(&text).all(|t| t.is_ok())));
            }
        }
    }
}

#[test]
fn streams_and_saved_tables() {
    for (turn, (pattern, text)) in cases().take(HOSTILE.len()).enumerate() {
        for longest in [false, true] {
            let re = build(pattern, longest, some_tunings(turn)[usize::from(longest)]);
            let expected = re.find_iter(&text).count();
            for size in [1, 100, 5_000] {
                assert_linear(&format!("a stream of {pattern} in chunks of {size}"), || {
                    let mut stream = re.stream();
                    let found: usize =
                        text.chunks(size).map(|chunk| stream.push(chunk).count()).sum();
                    assert_eq!(found + stream.finish().count(), expected, "{pattern}");
                });
            }
            let table = Table::from_bytes(&to_binary(&re).unwrap()).unwrap();
            assert_linear(&format!("a table of {pattern}"), || {
                assert_eq!(table.find_iter(&text).count(), expected, "{pattern}");
            });
        }
    }
}

#[test]
fn a_first_match_does_not_pay_for_the_rest() {
    let text = [b"ab, cd".as_slice(), &[b' '; 50 * LENGTH]].concat();
    for pattern in [r"\w+", r"\w+(?=,\s)", r"(?<=\Aa)b", r"(?!x.*y)(\w)"] {
        let re = build(pattern, false, Tuning::default());
        let read = count(|| assert!(re.captures(&text).is_some()));
        assert!(read < 100, "{pattern} read {read}");
    }
}

/// Simulation would carry a doomed thread for each turn of the repeat, and here gives way to the
/// table and takes over again many times.
#[test]
fn short_matches_after_a_counted_repeat_that_reads_far_ahead() {
    let (pattern, mut random) = (r".{0,60}(.+)ж|([AG])", fastrand::Rng::with_seed(1));
    let (ours, theirs) = (Regex::new(pattern).unwrap(), regex::bytes::Regex::new(pattern).unwrap());
    for _ in 0..4 {
        let mut text = String::new();
        for end in ["\n", "ж", "\n\n\n", "жA", ""] {
            text.extend(
                (0..random.usize(..LENGTH / 4)).filter_map(|_| random.choice(['G', 'x', 'A', 'é'])),
            );
            text += end;
        }
        let found = ours.find_iter(text.as_bytes()).map(|found| found.range());
        assert!(found.eq(theirs.find_iter(text.as_bytes()).map(|found| found.range())));
    }
    let read = |length| count(|| _ = ours.find_iter(&vec![b'G'; length]).count());
    let (short, long) = (read(2 * LENGTH), read(8 * LENGTH));
    assert!(long < 6 * short, "{short} and then {long} symbols");
}
