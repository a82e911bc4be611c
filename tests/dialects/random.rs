//! Random patterns are accepted or refused as by their engine, and get its answers.

use fastrand::Rng;
use nerode::{Dialect, regex};

use crate::compare::{Comparison, Verdict};
use crate::generate::{Forms, flags, jumble, pick};
use crate::subject::is_posix;
use crate::support::rounds;

fn short_texts(rng: &mut Rng) -> Vec<String> {
    let text =
        |length| (0..length % 7).map(|_| char::from(b"aaaabbbcA \n"[rng.usize(..11)])).collect();
    (0..14).map(text).collect()
}

/// Where the engine has a bug that docs/dialects.md lists, it is no oracle.
fn is_exempt(dialect: Dialect, pattern: &str, flags: &str) -> bool {
    is_posix(dialect)
        && (pattern.contains('\n')
            || (flags == "i" && regex!(r"\\[a-z--bsw]").is_match(pattern))
            || (dialect == Dialect::PosixExtended
                && regex!(r"(^|[(|^$]|\\[bB<>`'])[*+?]*\{").is_match(pattern)))
}

fn check(dialect: Dialect, count: u64, pattern: impl Fn(&mut Rng) -> String) {
    let Some(mut comparison) = Comparison::start(dialect) else { return };
    // Each question to grep starts two processes.
    for mut rng in rounds(2, if is_posix(dialect) { count / 10 } else { count }) {
        let (pattern, flags, texts) =
            (pattern(&mut rng), flags(&mut rng, dialect), short_texts(&mut rng));
        if !is_exempt(dialect, &pattern, flags) {
            comparison.check(&mut rng, &pattern, flags, &texts, 6);
        }
    }
    comparison.finish();
    assert!(comparison.count(Verdict::Refused) < comparison.count(Verdict::Read) / 5);
}

fn well_formed(dialect: Dialect) {
    let forms = Forms::of(dialect);
    check(dialect, 2000, |rng| {
        let size = rng.usize(1..11);
        forms.pattern(rng, size)
    });
}

macro_rules! tests {
    ($($name:ident: $dialect:ident,)+) => {$(
        mod $name {
            #[test]
            fn well_formed() {
                super::well_formed(nerode::Dialect::$dialect);
            }

            #[test]
            fn jumbled() {
                super::check(nerode::Dialect::$dialect, 2000, super::jumble);
            }
        }
    )+};
}

tests! {
    python: Python,
    javascript: JavaScript,
    pcre: Pcre,
    basic: PosixBasic,
    extended: PosixExtended,
}

/// A loop with groups and then a reference, which random patterns seldom have.
#[test]
fn references_after_loops() {
    for dialect in [Dialect::JavaScript, Dialect::Pcre] {
        let Some(mut comparison) = Comparison::start(dialect) else { return };
        for mut rng in rounds(6, 400) {
            let turns = "(a|bc) (a|ab) ([ab]) (?:(a)|b) (?:(a)|a) (?:([ab])(c)?b) (?:(a)|(b)c) ((a)|b) (a?)";
            let parts =
                [turns, "* + *? +? {2} {1,3} {0,2}? ? ??", " c b?", r"\1 \1 \1c \1$ (?!\1)."];
            let (pattern, texts) =
                (parts.map(|list| pick(&mut rng, list)).concat(), short_texts(&mut rng));
            comparison.check(&mut rng, &pattern, "", &texts, 6);
        }
        comparison.finish();
        assert!(comparison.count(Verdict::Read) > 2 * comparison.count(Verdict::Refused));
    }
}

#[test]
fn the_standard_syntax_with_look_around() {
    well_formed(Dialect::Rust);
}
