//! An error names its kind and its place.

use nerode::Dialect::{self, JavaScript, Pcre, PosixBasic, PosixExtended, Python, Rust};
use nerode::ErrorKind::{self, Flag, Invalid, NotRegular, Unsupported};
use nerode::{Error, PatternError, RegexSetBuilder};

use crate::subject::build;

pub fn refusal(dialect: Dialect, pattern: &str, flags: &str) -> PatternError {
    match build(dialect, pattern, flags) {
        Err(Error::Pattern(error)) => error,
        other => panic!("{dialect} /{pattern:.40}/{flags}: {:?}", other.map(drop)),
    }
}

#[test]
fn kinds_and_spans() {
    let cases: &[(Dialect, &str, &str, ErrorKind, &str)] = &[
        (Rust, r"(\w+) \1", "", NotRegular, r"\1"),
        (Rust, r"(?:(a)|b\1)*", "", NotRegular, r"\1"),
        (Rust, "(a(?1)?b)", "", NotRegular, "(?1"),
        (Rust, "(a)?(?(1)b)", "", NotRegular, "(?("),
        (Rust, r"(a)\2", "", Invalid, r"\2"),
        (Rust, r"(?=a\K)", "", Invalid, r"\K"),
        (Rust, "(?<=é)[z-a]", "", Invalid, "z-a"),
        (Rust, "x(?>(?:|a)*)", "", Unsupported, "(?>(?:|a)*)"),
        (Rust, "a", "iq", Flag, "q"),
        (Python, "é(a", "", Invalid, "("),
        (Python, r"a\z", "", Invalid, r"\z"),
        (Python, "a(?i)", "", Invalid, "(?i)"),
        (Python, "(?<=a|bc)", "", Invalid, "(?<=a|bc)"),
        (Python, "a**", "", Invalid, "*"),
        (Python, "(a)(?(1)b|c)", "", NotRegular, "(?(1)"),
        (Python, "(a)(?(1)b|c)[", "", Invalid, "["),
        (Python, r"\N{EM DASH}", "", Unsupported, r"\N{EM DASH}"),
        (Python, "a", "au", Flag, "u"),
        (Python, "a", "L", Flag, "L"),
        (JavaScript, r"\Z", "u", Invalid, r"\Z"),
        (JavaScript, "a{2,1}", "", Invalid, "{2,1}"),
        (JavaScript, r"\p{RGI_Emoji}", "v", Unsupported, r"\p{RGI_Emoji}"),
        (JavaScript, "a", "x", Flag, "x"),
        (JavaScript, "a", "y", Unsupported, "y"),
        (Pcre, r"\((?:[^()]|(?R))*\)", "", NotRegular, "(?R)"),
        (Pcre, r"a\X", "", Unsupported, r"\X"),
        (Pcre, "a(*SKIP)b", "", Unsupported, "(*SKIP)"),
        (Pcre, r"\p{Letter}", "", Invalid, r"\p{Letter}"),
        (PosixBasic, r"a\{1", "", Invalid, r"\{"),
        (PosixBasic, r"\(.*\)\1", "", NotRegular, r"\1"),
        (PosixExtended, "[:space:]", "", Invalid, "[:space:]"),
        (PosixExtended, "^*a", "", Unsupported, "*"),
    ];
    for &(dialect, pattern, flags, kind, place) in cases {
        let error = refusal(dialect, pattern, flags);
        assert_eq!((error.kind(), &error.pattern()[error.span()]), (kind, place), "{error}");
    }
}

#[test]
fn the_message_shows_the_pattern_as_it_was_written() {
    let message = refusal(Rust, "(?<=a)(b", "").to_string();
    assert_eq!(message, "regex parse error:\n    (?<=a)(b\n          ^\nerror: unclosed group");
}

#[test]
fn a_set_says_which_pattern() {
    let built = RegexSetBuilder::new(["a", "b)"]).dialect(Pcre).build();
    let Err(Error::Pattern(error)) = built else { panic!("{built:?}") };
    assert_eq!((error.index(), error.pattern(), error.span()), (1, "b)", 1..2));
}
