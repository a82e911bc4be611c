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

/// Its docs say that a byte of invalid UTF-8 is no word character, but `regex` also finds 2..2.
#[test]
fn a_stray_byte_does_not_continue_a_word() {
    for tuning in Tuning::all() {
        let re = compile(r"\b", Options::BYTES, tuning).unwrap();
        assert_eq!(re.spans(b"a\x80"), [0..0, 1..1], "{tuning:?}");
    }
}
