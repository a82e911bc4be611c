//! `is_full_match` and `could_match`.

use fastrand::Rng;
use nerode::internals::Tuning;
use nerode::{Regex, bytes};

use crate::case::{Case, in_api, tunings};
use crate::compare::Options;
use crate::generate::pick;
use crate::support::rounds;

#[test]
fn a_full_match_need_not_be_the_preferred_one() {
    for (pattern, text) in [("a|ab", "ab"), ("a*?", "aaa"), ("", ""), (r"\bé\b", "é")] {
        assert!(Regex::new(pattern).unwrap().is_full_match(text), "{pattern}");
    }
    for (pattern, text) in [("a", "ab"), ("b", "ab"), ("(?m)a$", "a\n"), (r"a\B", "a"), ("..", "é")]
    {
        assert!(!Regex::new(pattern).unwrap().is_full_match(text), "{pattern}");
    }
}

#[test]
fn full_matches_agree_with_brute_force_and_their_prefixes_could_match() {
    for mut rng in rounds(1, 1500) {
        let case = Case { longest: rng.bool(), ..Case::random(&mut rng, 1) };
        let (hirs, texts) = (case.hirs(), case.short_texts(&mut rng));
        for tuning in tunings(&mut rng) {
            in_api!(case, RegexBuilder(&case.patterns[0], tuning), |builder, as_text| {
                let regex = builder.build().unwrap();
                for text in &texts {
                    let expected = case.brute(text).is_full_match(&hirs[0]);
                    let context = || format!("{case:?} {tuning:?} on {}", text.escape_ascii());
                    assert_eq!(regex.is_full_match(as_text(text)), expected, "{}", context());
                    let prefix = &text[..rng.usize(..=text.len())];
                    if expected && (case.options.bytes || str::from_utf8(prefix).is_ok()) {
                        assert!(regex.could_match(as_text(prefix)), "{prefix:?} of {}", context());
                    }
                }
            });
        }
    }
}

/// One of each kind of thing that the small patterns can tell apart. `é` and `×` start with the
/// same byte, but only `é` is a word character.
const CHARACTERS: &[&str] = &["a", "b", " ", "\n", "é", "×", "ß"];
const STRAYS: &[&[u8]] = &[b"\xC3", b"\xA9", b"\x97", b"\x9F"];

/// A pattern that reads at most three times, so that a short continuation will do if any will.
fn small_pattern(rng: &mut Rng, bytes: bool) -> String {
    const READS: &[&str] = &["a", "a", " ", r"\n", "é", "×", ".", r"\w", r"\W", "[a&&b]", "[a ]"];
    const BYTE_READS: &[&str] = &[r"(?-u:\xC3)", r"(?-u:\xA9)", r"(?-u:[\x80-\xBF])", "(?-u:.)"];
    const LOOKS: &[&str] =
        &["^", "$", "(?m:^)", "(?m:$)", r"\b", r"\b", r"\B", r"\<", r"\>", r"(?-u:\b)"];
    let look = |rng: &mut Rng| if rng.u8(..3) == 0 { pick(rng, LOOKS) } else { "" };
    let branch = |rng: &mut Rng| {
        let part = |rng: &mut Rng| {
            let reads = if bytes && rng.bool() { BYTE_READS } else { READS };
            [look(rng), pick(rng, reads), pick(rng, &["", "", "", "?", "*", "+"])].concat()
        };
        (0..rng.usize(1..=3)).map(|_| part(rng)).collect::<String>() + look(rng)
    };
    (0..pick(rng, &[1, 1, 2])).map(|_| branch(rng)).collect::<Vec<_>>().join("|")
}

#[test]
fn could_match_agrees_with_trying_every_continuation() {
    let mut answers = [0; 2];
    for mut rng in rounds(2, 300) {
        let options = if rng.bool() { Options::BYTES } else { Options::STR };
        let case = Case::of(&small_pattern(&mut rng, options.bytes), options);
        let hir = &case.hirs()[0];
        let mut pieces: Vec<&[u8]> = CHARACTERS.iter().map(|c| c.as_bytes()).collect();
        pieces.extend(STRAYS.iter().filter(|_| options.bytes));
        let is_full_match = |text: &[u8]| case.brute(text).is_full_match(hir);
        for length in [0, 1, 1, 2] {
            let text: Vec<u8> =
                (0..length).flat_map(|_| pick(&mut rng, &pieces)).copied().collect();
            let expected = some_continuation(&mut text.clone(), &pieces, 3, &is_full_match);
            answers[usize::from(expected)] += 1;
            for tuning in tunings(&mut rng) {
                let found = in_api!(case, RegexBuilder(&case.patterns[0], tuning), |b, as_text| {
                    b.build().unwrap().could_match(as_text(&text))
                });
                assert_eq!(found, expected, "{case:?} {tuning:?} on {}", text.escape_ascii());
            }
        }
    }
    assert!(answers.iter().all(|&count| count > 200), "one-sided cases: {answers:?}");
}

fn some_continuation(
    text: &mut Vec<u8>,
    pieces: &[&[u8]],
    depth: usize,
    test: &impl Fn(&[u8]) -> bool,
) -> bool {
    let length = text.len();
    test(text)
        || depth > 0
            && pieces.iter().any(|piece| {
                text.splice(length.., piece.iter().copied());
                some_continuation(text, pieces, depth - 1, test)
            })
}

#[test]
fn could_match_sees_dead_ends_and_parts_of_characters() {
    let cases: &[(&str, &[u8], bool)] = &[
        (r"a\bb", b"", false),
        (r"ab$c|x", b"a", false),
        (r"a\B", b"a", false),
        (r"a[a&&b]", b"a", false),
        (r"(?m)a$\s", b"a", true),
        ("日", b"\xE6", true),
        ("日", b"\xE6\x97", true),
        ("日", b"\xE6\x98", false),
        (".", b"\xED\xA0", false),
        (".", b"\xF4\x8F", true),
        (".", b"\xF4\x90", false),
        (r"\w", b"\xF0\x9F\x92", false),
        // The bytes that follow `a` spell a letter, so there is no boundary, or they do not.
        (r"a\b(?-u:\xE6\x97\xA5)", b"", false),
        (r"a\b(?-u:\xE6\x97)", b"a\xE6", true),
        (r"a\B(?-u:\xF0\x9F\x92.)", b"a", false),
        (r"a\B(?-u:\xF0...)", b"a\xF0", true),
    ];
    for &(pattern, text, expected) in cases {
        for tuning in Tuning::all() {
            let regex = bytes::RegexBuilder::new(pattern).tuning(tuning).build().unwrap();
            assert_eq!(regex.could_match(text), expected, "{pattern} {tuning:?} on {text:x?}");
        }
    }
}

#[test]
fn a_pattern_whose_table_blows_up_is_answered() {
    let regex = nerode::RegexBuilder::new("[ab]*a[ab]{24}").dfa_size_limit(4000).build().unwrap();
    let mut rng = Rng::with_seed(1);
    let text: String = (0..20_000).map(|_| pick(&mut rng, &['a', 'b'])).collect();
    assert!(regex.is_full_match(&format!("{text}a{}", "b".repeat(24))));
    assert!(!regex.is_full_match(&format!("{text}{}", "b".repeat(25))));
    assert!(regex.could_match(&text) && !regex.could_match(&format!("{text}c")));
}
