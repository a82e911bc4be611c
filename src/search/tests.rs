//! That the engine takes the path that it should. Whether the answers are right is tested from
//! outside, on every path.

use fastrand::Rng;

use super::plan::Plan;
use super::*;
use crate::prefilter::{Isa, Kind};

fn compile(pattern: &str) -> Searcher {
    let syntax = Syntax::parse(&[pattern], &Default::default()).unwrap();
    Searcher::new(syntax, &Options::default()).unwrap()
}

/// About `bytes` of random words over `letters`.
fn words(letters: &str, bytes: usize) -> String {
    let (letters, mut random) = (letters.chars().collect::<Vec<_>>(), Rng::with_seed(1));
    let mut text = String::new();
    while text.len() < bytes {
        let length = random.usize(1..15);
        text.extend((0..length).map(|_| letters[random.usize(..letters.len())]).chain([' ']));
    }
    text
}

fn assert_finds_all(searcher: &Searcher, pattern: &str, text: &str) {
    let oracle = regex::Regex::new(pattern).unwrap();
    let ours: Vec<_> = searcher.spans(text.as_bytes()).map(Span::range).collect();
    assert_eq!(ours, oracle.find_iter(text).map(|found| found.range()).collect::<Vec<_>>());
}

#[test]
fn a_long_search_moves_to_the_minimal_table() {
    let (pattern, text) = (r"\b\w{12,}\b", words("абвгдежзик", 100_000));
    let searcher = compile(pattern);
    assert_finds_all(&searcher, pattern, &text);
    let roles = [Role::Anchored, Role::Unanchored];
    let table = roles.into_iter().find_map(|role| searcher.program().minimal(role));
    assert!(table.is_some_and(|table| table.len() <= 16), "{:?}", table.map(|table| table.len()));
}

#[test]
fn no_automaton_is_built_until_one_is_needed() {
    for (pattern, text) in [("needle", "a needle"), (r"\d+-x", "no digits"), (r"^\d{5}$", "abcde")]
    {
        let searcher = compile(pattern);
        assert_finds_all(&searcher, pattern, text);
        assert!(searcher.program.get().is_none() || Isa::detect().is_scalar(), "{pattern}");
    }
}

#[test]
fn each_kind_of_pattern_gets_its_plan() {
    if Isa::detect().is_scalar() {
        return eprintln!("skipped: this processor has no vector instructions");
    }
    let text = words("etaoinshrdlucmfwyp", 50_000);
    let many: Vec<_> = text.split(' ').filter(|word| word.len() > 11).take(500).collect();
    let name = |plan| match plan {
        Plan::Tries(tries) => match tries.prefilter.kind {
            Kind::Probes(_) => "probes",
            Kind::QGrams(_) => "qgrams",
            Kind::BitStreams(_) | Kind::Runs(_) => "program",
        },
        Plan::AtStart => "at start",
        Plan::AtEnd => "at end",
        Plan::Runs(_) => "runs",
        Plan::Sweep => "sweep",
        Plan::Everywhere => "everywhere",
        Plan::Literal(_) | Plan::Unanchored => "other",
    };
    for (pattern, expected) in [
        (r"^\w+", "at start"),
        (r"\w+$", "at end"),
        (r"\b\w+\b", "runs"),
        (r"\w+|\s+|.", "sweep"),
        (r"\d*", "everywhere"),
        (r"(?i)alpha|beta|gamma", "probes"),
        (r"\w+@\w+", "probes"),
        (r"\b\w{14}\s\w{14}\b", "program"),
        (&many.join("|"), "qgrams"),
    ] {
        assert_eq!(
            name(compile(pattern).subject().best_plan(text.as_bytes(), false, 0)),
            expected,
            "{pattern:.40}"
        );
    }
}

#[test]
fn a_filter_that_keeps_missing_is_replaced() {
    let pattern = "xyzzy[ab ]+c";
    let searcher = compile(pattern);
    let usual = words("abcdefgh", 50_000);
    assert_finds_all(&searcher, pattern, &usual);
    let Plan::Tries(first) = searcher.plan(usual.as_bytes(), 0) else {
        return assert!(Isa::detect().is_scalar());
    };
    assert!(first.successor.get().is_none());

    // No one of these texts has enough misses, but together they have.
    let unusual = format!("{}xyzzyabc ", "xyzzy and some more words between ".repeat(50));
    (0..100).for_each(|_| assert_finds_all(&searcher, pattern, &unusual));
    let plan = searcher.plan(usual.as_bytes(), 0);
    assert!(std::ptr::eq(plan.for_text(0).0, first.successor.get().unwrap()));

    plan.for_text(usize::MAX);
    assert!(std::ptr::eq(plan.for_text(0).0, plan), "it gets another chance");
}

#[test]
fn seeking_goes_on_as_a_fresh_search_would() {
    let mut random = Rng::with_seed(2);
    let text = words("abé", 3_000);
    for pattern in [r"\w+", r"\b\w+\b", "a*", r"\b", "ab", r"\w{3} a", r"\w+ba|.", "(?s).*"] {
        for tuning in Tuning::all() {
            let syntax = Syntax::parse(&[pattern], &Default::default()).unwrap();
            let searcher =
                Searcher::new(syntax, &Options { tuning, ..Options::default() }).unwrap();
            let (text, mut spans) = (text.as_bytes(), searcher.spans(text.as_bytes()));
            let mut last = spans.next();
            while let Some(Span { end, .. }) = last.filter(|span| span.end < text.len()) {
                let at = text.len().min(end + random.usize(..40));
                spans.seek(at);
                let count = random.usize(1..12);
                let found: Vec<_> = spans.by_ref().take(count).collect();
                let fresh: Vec<_> = searcher.spans_at(text, at).take(count).collect();
                assert_eq!(found, fresh, "{pattern} from {at}, {tuning:?}");
                last = found.last().copied();
            }
        }
    }
}
