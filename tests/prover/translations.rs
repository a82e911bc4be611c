//! Translations, as they read and against the backtracker.

use nerode::Dialect::{self, JavaScript, Pcre, PosixBasic, PosixExtended, Python, Rust};
use nerode::language::{Budget, Error};
use nerode::translate::Fidelity::{self, Groups, Search, Spans};
use nerode::translate::Translator;

use crate::generate::{ORDERED, pattern, pick, texts};
use crate::support::rounds;
use crate::twin::Twin;

#[rustfmt::skip]
const CASES: &[(Dialect, &str, Dialect, &str, Fidelity)] = &[
    (Python, r"^(?P<n>\d+)\Z", JavaScript, r"/^(?<n>\p{Nd}+)$/u", Groups),
    (Python, r"\bfoo/$", JavaScript, r"/(?<![\p{L}\p{N}_])foo\/(?=\n?$)/u", Groups),
    (Python, r"(?x) a++ b  # comment", JavaScript, "/a+b/u", Groups),
    (Python, r"[ab]++a?", JavaScript, "/[ab]+a?/u", Groups),
    (Python, r"[ab]++[ac]", JavaScript, "/[ab]+(?![ab])[ac]/u", Groups),
    (Python, "(a*)?b", JavaScript, "/(?:(a*)|)b/u", Groups),
    (Python, "(?:(a)|b)+", JavaScript, "/(?:(a)|b)+/u", Spans),
    (Python, r"^\d+$", Rust, r"^\d+\n?$", Search),
    (Python, r"\b\w+$", Pcre, r"(*UCP)\b\w+$", Groups),
    (JavaScript, r"/^\w+\b\d$/", Python, r"(?a)^\w+\b\d\Z", Groups),
    (JavaScript, "/(?:(a)|b)+/", Python, "(?:(?:a)|b)*(?:(a)|b)", Groups),
    (JavaScript, "/(a*)?b/", Pcre, "(a+)?b", Groups),
    (JavaScript, "/(?<=a|bc)d/", Python, "(?:(?<=a)|(?<=bc))d", Groups),
    (JavaScript, "/(?<=a.*)b/s", Python, "(?s)a.*b", Search),
    (JavaScript, r#"/(?<q>["'])a\k<q>/"#, Python, r#"(?P<q>["'])a(?P=q)"#, Groups),
    (JavaScript, r#"/(["']).*?\1/s"#, Rust, r#"(?s)".*?"|'.*?'"#, Spans),
    (JavaScript, r"/select\b/i", Rust, r"(?i-u)select\b", Groups),
    (JavaScript, r"/(?!\d)\w+(?!\w)/", Rust, r"(?-u)[A-Z_a-z]\w*\b{end-half}", Groups),
    (Pcre, r"a\Kb", Python, "(?<=a)b", Groups),
    (Pcre, r"(?m)^a\h", Rust, r"(?m)^a[\t \xA0\x{1680}\x{180E}\x{2000}-\x{200A}\x{202F}\x{205F}\x{3000}]", Groups),
    (Pcre, r"(a)\d{2,}?-\z", PosixBasic, r"\(a\)[0-9]\{2,\}-$", Groups),
    (Pcre, "(?:ab)+", PosixExtended, "(ab)+", Spans),
    (Pcre, "a|ab", PosixExtended, "a|ab", Search),
    (PosixExtended, "x(a|ab)", Python, "x(ab|a)", Groups),
    (Pcre, "aa(?<=b)", PosixExtended, ".^", Search),
    (PosixBasic, r"\(a*\)\{2\}+", Rust, r"(a*){2}\+", Groups),
    (Rust, r"(?<![\w.])\d+(?![\w.])", Rust, r"(?:[^\w.]|^)\d+(?:[^\w.]|$)", Search),
    (Rust, r"\p{Greek}(?i:x)y", JavaScript, r"/\p{sc=Greek}(?:[Xx])y/u", Groups),
    (Rust, "a(?i:bc)", Pcre, "a(?i:bc)", Groups),
];

#[test]
fn translations_keep_the_shape_of_their_source() {
    let translate = |&(from, source, to, ..): &(Dialect, &str, Dialect, &str, Fidelity)| {
        Translator::new(from, to)
            .literals(true)
            .translate(source)
            .map(|t| (t.to_string(), t.fidelity))
    };
    let wrong = CASES.iter().filter(|case| translate(case) != Ok((case.3.to_owned(), case.4)));
    let wrong: Vec<String> =
        wrong.map(|case| format!("{case:?} gave {:?}", translate(case))).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn translations_agree_with_their_source_on_every_short_text() {
    let (texts, mut fidelities) = (texts("ab \n", 4), Vec::new());
    for mut rng in rounds(5, 300) {
        let all = [&ORDERED[..], &[PosixExtended, PosixBasic]].concat();
        let (from, to, size) = (pick(&mut rng, &all[..5]), pick(&mut rng, &all), rng.usize(2..10));
        // Only in ASCII can every dialect say `\w` and `\b`.
        let flags = match from {
            Python => "(?a)",
            Rust if matches!(to, PosixBasic | PosixExtended) => continue,
            _ => "",
        };
        let source = flags.to_owned() + &pattern(&mut rng, size, from);
        let Some(left) = Twin::new(&source, from) else { continue };
        let case = (&source, from, to);
        let translation = Translator::new(from, to).translate(&source);
        let translation = translation.unwrap_or_else(|error| panic!("{case:?}: {error}"));
        let right = Twin::new(&translation.to_string(), to).unwrap();
        for text in texts.iter().filter(|text| !(translation.only_lines && text.contains('\n'))) {
            let [left, right] =
                [&left, &right].map(|twin| shared(twin.captures(text), translation.fidelity));
            assert_eq!(left, right, "{case:?} {translation:?} {text:?}");
        }
        assert!(to != Rust || regex::Regex::new(&translation.pattern).is_ok(), "{case:?}");
        fidelities.push(translation.fidelity);
    }
    assert!([Groups, Spans, Search].iter().all(|fidelity| fidelities.contains(fidelity)));
}

/// What a translation of `fidelity` must keep of a match and its groups.
pub fn shared<T>(found: Option<Vec<T>>, fidelity: Fidelity) -> Option<Vec<T>> {
    let count = match fidelity {
        Groups => usize::MAX,
        Spans => 1,
        _ => 0,
    };
    found.map(|groups| groups.into_iter().take(count).collect())
}

#[test]
fn what_is_lost_is_reported() {
    let translation = Translator::new(JavaScript, Python).translate("(?<$a>x)(?<b>y)").unwrap();
    assert_eq!(
        (&*translation.pattern, &translation.lost_names[..]),
        ("(x)(?P<b>y)", &["$a".to_owned()][..])
    );
    let translation = Translator::new(Python, PosixExtended).translate("^a$").unwrap();
    assert_eq!((&*translation.pattern, translation.only_lines), ("^a$", true));
}

#[test]
fn nothing_is_given_without_a_proof() {
    let translator = Translator::new(Python, Rust);
    assert_eq!(translator.translate("(?![ab]*a[ab]{40}c)a"), Err(Error::OverBudget));
    assert_eq!(translator.budget(Budget::new(10, 1 << 20)).translate("a+"), Err(Error::OverBudget));
    assert!(matches!(
        Translator::new(Rust, PosixExtended).translate(r"\pL"),
        Err(Error::Syntax { .. })
    ));
}

#[test]
fn a_translation_is_refused_about_where_the_regex_crate_would_refuse_it() {
    for class in [r"\w", r"\pL", r"\d", "[^a]", "(?i:k)"] {
        let pattern = |count: u32| format!("(?:{class}{{10}}){{{count}}}");
        let counts: Vec<u32> = (1..100_000).collect();
        let translates =
            |&count: &u32| Translator::new(Rust, Rust).translate(&pattern(count)).is_ok();
        let most = counts.partition_point(translates) as u32;
        assert!(regex::Regex::new(&pattern(most)).is_ok(), "{class} {most}");
        assert!(regex::Regex::new(&pattern(most + most / 3)).is_err(), "{class} {most}");
    }
}

#[test]
fn nested_rewrites_do_not_double_at_each_level() {
    let nested = |open: &str, close: &str| open.repeat(40) + "a" + &close.repeat(40);
    for (pattern, to) in [
        (nested("(?:(a)|b", ")*"), Python),
        (nested("(?!b)(?:", ")+"), Rust),
        (nested("(?<=a?b?c?d?e?x", ")"), Python),
    ] {
        let translator = Translator::new(JavaScript, to).budget(Budget::default().scaled(0.02));
        let translated = translator.translate(&pattern);
        assert!(
            translated
                .map_or_else(|error| error == Error::OverBudget, |t| t.pattern.len() < 1 << 20)
        );
    }
}
