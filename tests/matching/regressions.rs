//! Cases that once went wrong, and points on which a textbook DFA would.

use nerode::internals::Tuning;

use crate::compare::{Comparison, Options, compile};

/// Compares every search from every offset, and again with text around it for the vector loops.
fn compare(pattern: &str, text: &[u8], options: Options) {
    let comparison = Comparison::new(pattern, options, &Tuning::all()).expect("valid");
    comparison.check(text, 0..=text.len());
    comparison.check(&[&[b' '; 70], text, text, &[b' '; 70]].concat(), [0]);
}

#[test]
fn in_both_apis() {
    let cases = [
        ("a|ab", "ab"),
        ("ab*b|ab*c", "abbc"),
        (".yy|y", "wxyy"),
        ("(|a)*", "aa"),
        ("(?:(a)|b)*", "ab"),
        ("(a){0}(b)", "ab"),
        ("^..$", "é"),
        ("", "é💩"),
        (r"(?-u:\B)", "aéa"),
        // A search from inside a character must still see that character behind the next.
        (r"\b", "日A"),
        ("(?mR)^|$", "a\r\n\r"),
    ];
    for (pattern, text) in cases {
        compare(pattern, text.as_bytes(), Options::STR);
        compare(pattern, text.as_bytes(), Options::BYTES);
    }
}

/// Filters that count characters by their first bytes must not lose sight of a stray byte.
#[test]
fn a_stray_byte_after_a_wide_character_ends_a_word() {
    for (word, pattern) in [("éé", r"\w{2}\b{end}"), ("日本", r"\w\w(?-u:\B)"), ("𐐀𐐀", r"\w{2}\b")]
    {
        for tuning in Tuning::all() {
            let re = compile(pattern, Options::BYTES, tuning).unwrap();
            for start in 50..70 {
                let text = [&vec![b' '; start], word.as_bytes(), b"\x80b", &[b' '; 300]].concat();
                let found = re.spans(&text);
                assert_eq!(found.first(), Some(&(start..start + word.len())), "{tuning:?}");
            }
        }
    }
}

/// `regex` says no here: its earliest end is the empty match inside the `é`, which it then skips.
#[test]
fn is_match_is_not_misled_by_an_empty_match_inside_a_character() {
    let wide: Vec<String> = ('一'..).take(300).map(|c| format!("{c}{c}")).collect();
    let re = nerode::Regex::new(&format!(r"aé+x|(?-u:\B)|{}", wide.join("|"))).unwrap();
    assert!(re.is_match("aéx"));
    assert_eq!(re.find("aéx").map(|found| found.range()), Some(0..4));
}

/// Each would take minutes if it were quadratic.
#[test]
fn all_matches_stay_linear_for_groups_and_for_empty_matches_over_bytes() {
    let re = nerode::Regex::new(r"(\w.*\b\B)|( )").unwrap();
    // Not `count` alone, which needs no groups.
    let text = "ab ".repeat(300_000);
    assert_eq!(re.captures_iter(&text).filter(|caps| caps.get(2).is_some()).count(), 300_000);

    let wide: Vec<String> = ('一'..).take(300).map(|c| format!("{c}{c}")).collect();
    let re = nerode::Regex::new(&format!("(?:.*x|{})?", wide.join("|"))).unwrap();
    assert_eq!(re.find_iter(&"é".repeat(50_000)).count(), 50_001);
}

/// Each would take minutes, or gigabytes, if the work were not bounded.
#[test]
fn choices_that_multiply_and_many_optional_groups_stay_cheap() {
    let branches: Vec<_> =
        (0..200).map(|n| format!("(w{n}){}", "(?:a|bb|c|dd)".repeat(9))).collect();
    let text = format!("{}w7abbcddabbcdda", "w7abc ".repeat(20_000));
    let re = nerode::Regex::new(&branches.join("|")).unwrap();
    assert_eq!(re.find(&text).map(|found| found.start()), Some(120_000));

    let caps = nerode::Regex::new(&"(a?)".repeat(5_000)).unwrap().captures("aaa").unwrap();
    let spans = [3, 4, 5_000].map(|group| caps.get(group).map(|found| found.range()));
    assert_eq!(spans, [Some(2..3), Some(3..3), Some(3..3)]);
}

#[test]
fn a_thread_can_search_while_its_locals_are_destroyed() {
    use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
    static FOUND: AtomicBool = AtomicBool::new(false);
    struct Logger;
    impl Drop for Logger {
        fn drop(&mut self) {
            FOUND.store(finds(), SeqCst);
        }
    }
    fn finds() -> bool {
        let re = nerode::regex!(r"(\w+)=(\d+)");
        re.is_match("a key=12") && re.captures("a key=12").is_some_and(|caps| &caps[2] == "12")
    }
    thread_local!(static LOGGER: Logger = const { Logger });
    std::thread::spawn(|| LOGGER.with(|_| assert!(finds()))).join().unwrap();
    assert!(FOUND.load(SeqCst));
}

/// Its docs say that a byte of invalid UTF-8 is no word character, but `regex` also finds 2..2.
#[test]
fn a_stray_byte_does_not_continue_a_word() {
    for tuning in Tuning::all() {
        let re = compile(r"\b", Options::BYTES, tuning).unwrap();
        assert_eq!(re.spans(b"a\x80"), [0..0, 1..1], "{tuning:?}");
    }
}

/// The `regex` crate's tables say `0..2`, which its own NFA simulation does not.
#[test]
fn a_line_feed_ends_no_line_under_another_terminator() {
    use regex_automata::nfa::thompson::{self, pikevm::PikeVM};
    let (pattern, text) = (r"(?m)[a-z]+[0-9]$|[0-9]", "a1\n");
    let mut looks = regex_automata::util::look::LookMatcher::new();
    looks.set_line_terminator(0);
    let config = thompson::Config::new().look_matcher(looks);
    let theirs = PikeVM::builder().thompson(config).build(pattern).unwrap();
    assert_eq!(theirs.find(&mut theirs.create_cache(), text).unwrap().range(), 1..2);

    let ours = nerode::RegexBuilder::new(pattern).line_terminator(0).build().unwrap();
    assert_eq!(ours.find(text).unwrap().range(), 1..2);
    compare(pattern, text.as_bytes(), Options { line_terminator: 0, ..Options::STR });
}
