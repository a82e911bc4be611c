//! Patterns past a limit are refused cheaply; those below it neither overflow a small stack nor
//! take unbounded memory.

use nerode::internals::Tuning;
use nerode::{Error, Regex, RegexBuilder, RegexSet};

use crate::compare::{Comparison, Matcher, Options};

const MIB: u64 = 1 << 20;
const SIZE_LIMIT: usize = 10 << 20;

/// Runs `work` on the stack that Rust gives a new thread, and checks the peak of its heap.
fn within(heap: u64, what: &str, work: impl FnOnce() + Send) {
    let peak = std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(2 << 20);
        let measure = || allocation_counter::measure(work).bytes_max;
        thread.spawn_scoped(scope, measure).unwrap().join().unwrap()
    });
    assert!(peak <= heap, "{what:.60} took {} MiB", peak / MIB);
}

fn syntax_message(pattern: &str) -> String {
    match Regex::new(pattern) {
        Err(Error::Syntax(message)) => message,
        other => panic!("{pattern:.60} gave {:?}", other.map(drop)),
    }
}

/// `depth` copies of `open`, then `a`, then as many of `close`.
fn nest(open: &str, close: &str, depth: usize) -> String {
    format!("{}a{}", open.repeat(depth), close.repeat(depth))
}

#[test]
fn huge_patterns_are_refused_for_their_size() {
    let patterns = [
        "(?:(?:a{1000}){1000}){1000}".to_owned(),
        r"(?:(?:\w{1000}){1000}){1000}".to_owned(),
        r"(?:(?:(?:\b|a){1000}){1000}){1000}".to_owned(),
        "(((a?){1000}){1000}){1000}".to_owned(),
        "a{4294967295}".to_owned(),
        "(?:a{0,4294967295}){4294967295,}".to_owned(),
        nest("(?:", "){2}", 100),
        nest("(?:b?", "){2,}", 60),
    ];
    for pattern in &patterns {
        within(256 * MIB, pattern, || {
            let too_big = Some(Error::CompiledTooBig(SIZE_LIMIT));
            assert_eq!(Regex::new(pattern).err(), too_big, "{pattern}");
            assert_eq!(nerode::bytes::Regex::new(pattern).err(), too_big, "{pattern}");
        });
    }
    within(256 * MIB, "a set", || {
        assert_eq!(
            RegexSet::new(["a{50000}b"; 1000]).err(),
            Some(Error::CompiledTooBig(SIZE_LIMIT))
        );
    });
}

#[test]
fn deep_patterns_are_refused_for_their_nesting() {
    for (open, close) in [("(", ")"), ("(?:", ")"), ("[", "]"), ("", "*"), ("(a|", ")+")] {
        within(256 * MIB, open, || {
            let pattern = nest(open, close, 100_000);
            assert!(syntax_message(&pattern).contains("nested parentheses/brackets (250)"));
            // Lifting the limit must not trade the error for a crash.
            assert!(RegexBuilder::new(&pattern).nest_limit(u32::MAX).build().is_err());
        });
    }
    within(256 * MIB, "open brackets", || {
        assert!(syntax_message(&"(".repeat(100_000)).contains("unclosed group"));
        assert!(syntax_message(&"[".repeat(100_000)).contains("unclosed character class"));
    });
}

#[test]
fn a_million_large_classes_are_refused_before_they_are_spelled_out() {
    within(64 * MIB, "classes", || {
        assert!(syntax_message(&r"\w".repeat(1_000_000)).contains("limit of 20000 classes"));
        assert!(Regex::new(&r"\\w".repeat(30_000)).is_ok());
    });
}

#[test]
fn messages_name_the_cause() {
    for pattern in ["(?=a)", "(?!a)", "(?<=a)b", "(?<!a)b"] {
        let message = syntax_message(pattern);
        assert!(message.contains("look-around") && message.contains("not supported"), "{message}");
    }
    assert!(syntax_message(r"(a)\1").contains("backreferences are not supported"));
    assert!(syntax_message("a{99999999999}").contains("decimal literal invalid"));
    assert!(Error::CompiledTooBig(77).to_string().contains("size limit of 77 bytes"));
}

#[test]
fn the_deepest_patterns_fit_a_small_stack() {
    let shapes =
        [("(", ")"), ("(?:", ")*"), ("(b|", ")"), ("(b", ")?"), ("(b|c", ")+?"), ("[", "]")];
    for (open, close) in shapes {
        within(256 * MIB, open, || {
            let deepest = |limit| {
                let fits = |&depth: &usize| {
                    RegexBuilder::new(&nest(open, close, depth)).nest_limit(limit).build().is_ok()
                };
                nest(open, close, Vec::from_iter(1..3000).partition_point(fits))
            };
            let comparison = Comparison::new(&deepest(250), Options::STR, &Tuning::all());
            assert!(comparison.expect("valid").check(b"bbcca ab", [0, 3]) > 0);

            let re = RegexBuilder::new(&deepest(u32::MAX)).nest_limit(u32::MAX).build().unwrap();
            assert!(re.captures("ba").is_some());
            // Long enough for a filter to be planned.
            assert!(re.is_match(&("-".repeat(100_000) + "ba")));
        });
    }
}

#[test]
fn long_patterns_fit_a_small_stack() {
    let numbers = |each: fn(usize) -> String| (0..20_000).map(each).collect::<Vec<_>>().join("|");
    let cases = [
        ("ab".repeat(50_000), "ab".repeat(50_001), 0..100_000),
        ("a?".repeat(20_000), "aaa".to_owned(), 0..3),
        (r"\b".repeat(50_000) + "a", " a".to_owned(), 1..2),
        ("(a)".repeat(1000), "a".repeat(1001), 0..1000),
        ("^a{50000}".to_owned(), "a".repeat(50_001), 0..50_000),
        (numbers(|n| format!("<{n}>")), "<20000><19999>".to_owned(), 7..14),
        (numbers(|n| format!("<{n}>+")), "<20000><19999>>".to_owned(), 7..15),
        (Vec::from_iter((1..1000).rev().map(|n| "a".repeat(n))).join("|"), "baaa".to_owned(), 1..4),
    ];
    for (pattern, text, span) in cases {
        within(256 * MIB, &pattern, || {
            let re = RegexBuilder::new(&pattern).size_limit(10 * SIZE_LIMIT).build().unwrap();
            assert_eq!(re.captures(&text).unwrap().get_match().range(), span, "{pattern:.60}");
        });
    }
}

#[test]
fn whatever_regex_accepts_under_a_limit_is_accepted() {
    let patterns =
        ["", "abc", "a|b", "(a+)b", "[a-z]{50}", r"\w", r"\b\d{3}", "(?:ab|cd){2,9}", "é{30}"];
    for pattern in patterns {
        for size_limit in (0..20).flat_map(|power| [2 << power, 3 << power]).chain([0]) {
            let options = Options { size_limit, ..Options::STR };
            Comparison::new(pattern, options, &[Default::default()]);
            Comparison::of_set(&[pattern.into(), "x+".into()], options, &[Default::default()]);
        }
    }
}

#[test]
fn exponential_tables_stay_within_their_limit() {
    let mut rng = fastrand::Rng::with_seed(1);
    let text: Vec<u8> = (0..1_000_000).map(|_| b"aaaaabbbbbc"[rng.usize(..11)]).collect();
    for pattern in ["a[ab]{20}c", "[ab]*a[abc]{40}cc", "c[abc]{30}a[ab]*cc", "(a)([abc]{25})(ccc)"]
    {
        let expected = regex::Regex::new(pattern).unwrap().spans(&text);
        within(64 * MIB, pattern, || {
            assert!(Regex::new(pattern).unwrap().spans(&text) == expected, "{pattern}");
        });
    }
}

#[test]
fn groups_of_one_huge_match_take_bounded_memory() {
    let text = "ab".repeat(1_500_000);
    for pattern in ["^(?:(a)|(b))*$", "(.*)(a)(.*)", "(?:(a|ab)|(b))*?(b)$"] {
        within(32 * MIB, pattern, || {
            let caps = Regex::new(pattern).unwrap().captures(&text).unwrap();
            assert_eq!(
                (caps[0].len(), caps.iter().last().flatten().unwrap().len()),
                (text.len(), 1)
            );
        });
    }
}
