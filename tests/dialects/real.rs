//! Patterns from real projects, on texts made to match them or nearly.

use fastrand::Rng;
use nerode::Dialect;

use crate::compare::{Comparison, Verdict};
use crate::support::{rounds, shared_cases};

/// Compares every pattern of `file` that `wanted` picks. At most `most_refused` of a thousand may be
/// refused.
fn check(dialect: Dialect, file: &str, most_refused: usize, wanted: impl Fn(&str, &str) -> bool) {
    let (Some(mut comparison), cases) = (Comparison::start(dialect), shared_cases(file)) else {
        return;
    };
    let mut rngs: Vec<Rng> = rounds(1, 1).collect();
    let mut count = 0;
    for rng in &mut rngs {
        for case in &cases {
            let (pattern, flags) =
                (case["pattern"].as_str().unwrap(), case["flags"].as_str().unwrap_or(""));
            if wanted(pattern, flags) {
                comparison.check(rng, pattern, flags, &[], 12);
                count += 1;
            }
        }
    }
    if count > 0 {
        comparison.finish();
        assert!(1000 * comparison.count(Verdict::Refused) <= most_refused * count);
    }
}

#[test]
fn python() {
    check(Dialect::Python, "dialects/python.jsonl", 25, |_, _| true);
}

#[test]
fn javascript() {
    check(Dialect::JavaScript, "dialects/javascript.jsonl", 25, |_, _| true);
}

#[test]
fn pcre() {
    check(Dialect::Pcre, "dialects/pcre.jsonl", 35, |_, _| true);
}

/// These were written for other engines, so many are invalid, or mean something odd.
#[test]
fn patterns_of_other_projects() {
    for (dialect, part) in [(Dialect::Python, 0), (Dialect::JavaScript, 1), (Dialect::Pcre, 2)] {
        check(dialect, "real-patterns.jsonl", 10, |pattern, _| pattern.len() % 6 == part);
    }
    let some = |pattern: &str, _: &str| {
        pattern.len().is_multiple_of(24) && pattern.is_ascii() && !pattern.contains('\n')
    };
    check(Dialect::PosixExtended, "real-patterns.jsonl", 50, some);
}

#[test]
fn the_standard_syntax_with_look_around() {
    // These are spelled alike in the two syntaxes, and mean different things.
    let differs = ["[[", r"\<", r"\>", r"\v", "&&", "--", "~~", "++", "*+", "?+", "}+", "(?x"];
    let is_alike = |pattern: &str, flags: &str| {
        ["(?=", "(?!", "(?<=", "(?<!", "(?>", r"\1"].iter().any(|form| pattern.contains(form))
            && !differs.iter().any(|form| pattern.contains(form))
            && crate::subject::build(Dialect::Rust, pattern, flags).is_ok()
            && !flags.contains('x')
    };
    for file in ["python", "javascript", "pcre"] {
        check(Dialect::Rust, &format!("dialects/{file}.jsonl"), 10, is_alike);
    }
}
