//! Patterns that are too deep or too large get an error, and those within the limits are read.

use nerode::Dialect::{self, JavaScript, Pcre, PosixExtended, Python, Rust};
use nerode::ErrorKind;
use nerode::internals::{Syntax, SyntaxOptions};

use crate::errors::refusal;
use crate::subject::build;

/// The kind of the error from parsing alone, with the deepest nesting allowed.
fn parse(dialect: Dialect, pattern: &str) -> Result<(), ErrorKind> {
    let options =
        SyntaxOptions { dialect, look_around: true, nest_limit: !0, ..Default::default() };
    Syntax::parse(&[pattern], &options).map(drop).map_err(|error| error.kind)
}

fn nested(open: &str, inside: &str, close: &str, depth: usize) -> String {
    [open.repeat(depth), inside.to_owned(), close.repeat(depth)].concat()
}

#[test]
fn nesting() {
    for dialect in [Rust, Python, JavaScript, Pcre, PosixExtended] {
        let inside = if dialect == Rust { r"\K" } else { "a" };
        assert!(build(dialect, &nested("(", inside, ")", 250), "").is_ok());
        assert_eq!(refusal(dialect, &nested("(", inside, ")", 251), "").kind(), ErrorKind::Limit);
        assert_eq!(parse(dialect, &nested("(", inside, ")", 999)), Ok(()));
        assert_eq!(parse(dialect, &nested("(", inside, ")", 100_000)), Err(ErrorKind::Limit));
    }
    assert_eq!(parse(PosixExtended, &nested("", "a", "*", 100_000)), Err(ErrorKind::Limit));
    assert_eq!(refusal(JavaScript, &nested("[", "a", "]", 100_000), "v").kind(), ErrorKind::Limit);
    for (depth, right) in [(240, Ok(())), (990, Err(ErrorKind::Limit))] {
        assert_eq!(parse(Pcre, &(nested("(", "a|b", ")", depth) + r"\1")), right);
        assert_eq!(parse(Pcre, &format!("(?>{}a)", nested("(", "a*", ")", depth))), right);
    }
}

#[test]
fn a_group_may_have_1024_strings() {
    assert_eq!(parse(Rust, r"([a-p][a-p][a-d])\1"), Ok(()));
    assert_eq!(parse(Rust, r"(x{1,256})\1"), Ok(()));
    assert_eq!(parse(Rust, r"([a-p][a-p][a-d]|z)\1"), Err(ErrorKind::NotRegular));
}

#[test]
fn what_would_be_written_out_at_great_length_is_refused() {
    let references: String = (1..=30).map(|index| format!(r"\g{{{index}}}")).collect();
    for pattern in [
        "([ab])".repeat(30) + &references,
        nested("(?>", "a+", "b|a+)", 40),
        "(?>(?:a|ab){60000})".to_owned(),
        "(?>(?:a|ab){0,60000}a)".to_owned(),
        "(?>(?:a?b??){0,60000}a)".to_owned(),
        format!("(?>{})", "a?".repeat(20_000) + "a"),
        r"(?:(a{60000}){60000})\1".to_owned(),
        format!("(*UCP){}", r"\w".repeat(20_001)),
    ] {
        assert_eq!(parse(Pcre, &pattern), Err(ErrorKind::Limit), "{pattern:.40}");
    }
}
