//! That the engine takes the path that it should. Whether the answers are right is tested from
//! outside, on every path.

use fastrand::Rng;

use super::*;
use crate::plan::{Call, Plan, PlanId, Strategy, Tables, Usage};
use crate::prefilter::{Isa, Kind, Sample};
use crate::syntax::Syntax;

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
    let ours: Vec<_> =
        searcher.spans(searcher.input(text.as_bytes(), 0)).map(Span::range).collect();
    assert_eq!(ours, oracle.find_iter(text).map(|found| found.range()).collect::<Vec<_>>());
}

#[test]
fn a_long_search_moves_to_the_minimal_table() {
    let (pattern, text) = (r"\b\w{12,}\b", words("абвгдежзик", 100_000));
    let searcher = compile(pattern);
    assert_finds_all(&searcher, pattern, &text);
    let roles = [Role::Anchored, Role::Unanchored];
    let table = roles.into_iter().find_map(|role| searcher.program().whole(role));
    assert!(table.is_some_and(|table| table.len() <= 16), "{:?}", table.map(|table| table.len()));
}

#[test]
fn no_automaton_is_built_until_one_is_needed() {
    for (pattern, text) in [("needle", "a needle"), (r"\d+-x", "no digits"), (r"^\d{5}$", "abcde")]
    {
        let searcher = compile(pattern);
        assert_finds_all(&searcher, pattern, text);
        assert!(searcher.built_program().is_none() || Isa::detect().is_scalar(), "{pattern}");
    }
}

#[test]
fn each_kind_of_pattern_gets_its_plan() {
    if Isa::detect().is_scalar() {
        return eprintln!("skipped: this processor has no vector instructions");
    }
    let text = words("etaoinshrdlucmfwyp", 50_000);
    let many: Vec<_> = text.split(' ').filter(|word| word.len() > 11).take(500).collect();
    let name = |plan: Plan| match (plan.strategy, plan.skip.map(|skip| skip.prefilter.kind)) {
        (Strategy::Anchored, _) => "at start",
        (Strategy::AtEnd, _) => "at end",
        (Strategy::Runs, _) => "runs",
        (Strategy::Sweep, _) => "sweep",
        (Strategy::Verify, None) => "everywhere",
        (_, Some(Kind::Probes(_))) => "probes",
        (_, Some(Kind::QGrams(_))) => "qgrams",
        (_, Some(Kind::BitStreams(_))) => "bit streams",
        _ => "other",
    };
    for (pattern, expected) in [
        (r"^\w+", "at start"),
        (r"\w+$", "at end"),
        (r"\b\w+\b", "runs"),
        (r"\w+|\s+|.", "sweep"),
        (r"\d*", "everywhere"),
        (r"(?i)alpha|beta|gamma", "probes"),
        (r"\w+@\w+", "probes"),
        (r"(?m)^[ab]*?", "probes"),
        (r"\b\w{14}\s\w{14}\b", "bit streams"),
        (&many.join("|"), "qgrams"),
    ] {
        assert_eq!(
            name(
                compile(pattern)
                    .planner()
                    .best(&Sample::new(text.as_bytes()), Usage::typical(Call::All))
                    .0
            ),
            expected,
            "{pattern:.40}"
        );
    }
}

#[test]
fn a_plan_gives_way_when_the_text_changes_and_comes_back() {
    if Isa::detect().is_scalar() {
        return eprintln!("skipped: this processor has no vector instructions");
    }
    let pattern = "x[a-w ]{0,9}z";
    let searcher = compile(pattern);
    let plan_after = |text: &str, searches| {
        (0..searches).for_each(|_| _ = searcher.spans(searcher.input(text.as_bytes(), 0)).count());
        assert_finds_all(&searcher, pattern, text);
        searcher.plan(&searcher.input(text.as_bytes(), 0), Call::All).id
    };
    // No one of these texts costs as much as planning does, but together they do.
    let (with_x, with_z) = (words("abcdefgx", 2_000), words("abcdefgz", 2_000));
    assert_eq!(plan_after(&with_z, 1), PlanId::QUICK);
    let first = plan_after(&with_x, 50);
    let second = plan_after(&with_z, 100);
    assert!(first != PlanId::QUICK && second != first, "{first:?} and {second:?}");
    assert_eq!(plan_after(&with_x, 200), first);
}

#[test]
fn a_scan_replaces_only_a_prefilter_whose_candidates_fail() {
    if Isa::detect().is_scalar() {
        return eprintln!("skipped: this processor has no vector instructions");
    }
    // Prefilters know these letters only by their first bytes, which the capitals share.
    let text = words("абвгдежз", 100_000);
    for (pattern, expected) in [(r"\p{Lu}{2}", Strategy::Scan), (" ?а", Strategy::Verify)] {
        let searcher = compile(pattern);
        (0..20).for_each(|_| assert_finds_all(&searcher, pattern, &text));
        let plan = searcher.plan(&searcher.input(text.as_bytes(), 0), Call::All);
        assert_eq!(plan.strategy, expected, "{pattern}");
    }
}

#[test]
fn a_pattern_for_the_start_of_a_line_is_tried_only_there() {
    if Isa::detect().is_scalar() {
        return eprintln!("skipped: this processor has no vector instructions");
    }
    let text = words("ab\n  ", 20_000);
    let mut by_line_starts = 0;
    for pattern in [r"(?m)^\s*\w*$", r"(?m)^", r"(?m)\b^[ab]+ |^ *a"] {
        let (searcher, oracle) = (compile(pattern), regex::Regex::new(pattern).unwrap());
        for piece in text.split_inclusive("ab").cycle().take(20_000) {
            let found = searcher.find(searcher.input(piece.as_bytes(), 0));
            assert_eq!(found.map(Span::range), oracle.find(piece).map(|found| found.range()));
        }
        let plan = searcher.plan(&searcher.input(b"", 0), Call::Next);
        let skip = plan.skip.as_ref().unwrap_or_else(|| panic!("{pattern}: {:?}", plan.strategy));
        by_line_starts += usize::from(skip.opens_text);
    }
    // The others have probes for the line feed behind, which cost less.
    assert!(by_line_starts > 0);
}

#[test]
fn a_lone_byte_does_not_hide_an_earlier_or_shorter_match() {
    let cases = [
        (r"#|[a-z](?=.*#)", 0..1),
        (r"#|[a-z](?=#)", 0..1),
        (r"(?=#)|#", 1..1),
        (r"\b\B|\b{end}|#", 1..1),
    ];
    let rare = words("abcdefgh", 20_000).replace(' ', "\n") + "#";
    for (pattern, expected) in cases {
        let settings = crate::syntax::Options { look_around: true, ..Default::default() };
        let syntax = Syntax::parse(&[pattern], &settings).unwrap();
        let searcher = Searcher::new(syntax, &Options::default()).unwrap();
        for _ in 0..200 {
            searcher.find(searcher.input(rare.as_bytes(), 0));
            let found = searcher.find(searcher.input(b"a#", 0));
            assert_eq!(found.map(Span::range), Some(expected.clone()), "{pattern}");
        }
    }
}

#[test]
fn an_end_inside_a_character_does_not_hide_the_next() {
    let settings = crate::syntax::Options { look_around: true, ..Default::default() };
    let text = "aé".to_owned() + &"xy".repeat(200);
    for tuning in Tuning::all() {
        let syntax = Syntax::parse(&["(?<!a)|日本"], &settings).unwrap();
        let options = Options { tuning: Tuning { bytes: true, ..tuning }, ..Options::default() };
        let searcher = Searcher::new(syntax, &options).unwrap();
        // A lazy table learns that a state loops only once it has been there.
        for _ in 0..3 {
            let input = searcher.input(text.as_bytes(), 1);
            assert_eq!(searcher.shortest_match(input), Some(3), "{tuning:?}");
        }
    }
}

#[test]
fn a_branch_with_an_anchor_costs_no_probe() {
    if Isa::detect().is_scalar() {
        return eprintln!("skipped: this processor has no vector instructions");
    }
    let text = words("0123456789abcdefp", 20_000);
    for (pattern, sought) in [("#{1,2}|^", "`#` at 0"), (r"(?m)^ ?|#|\z", r"`[\n#]` at 0")] {
        let (searcher, sample) = (compile(pattern), Sample::new(text.as_bytes()));
        let skip = searcher.planner().best(&sample, Usage::typical(Call::All)).0.skip.unwrap();
        assert_eq!(skip.prefilter.to_string(), format!("probes: {sought}"));
    }
}

#[test]
fn the_quick_plan_probes_both_ends_of_a_prefix() {
    if Isa::detect().is_scalar() {
        return eprintln!("skipped: this processor has no vector instructions");
    }
    for (pattern, sought) in [
        (r"\b(a)b{2,}c", "`a` at 0, `b` at 2"),
        ("(?:ab){9}c+", "`a` at 0, `b` at 7"),
        ("ab?c", "`a` at 0"),
        ("a(?:bcd|b(c)e+)f", "`a` at 0, `c` at 2"),
        ("a(?:bc|)d", "`a` at 0"),
        ("aéb+", "`a` at 0"),
    ] {
        let skip = compile(pattern).planner().quick().skip.unwrap();
        assert_eq!(skip.prefilter.to_string(), format!("probes: {sought}"), "{pattern}");
    }
}

#[cfg(debug_assertions)]
#[test]
fn a_match_at_the_start_is_found_without_a_look_for_candidates() {
    let text = "ab ".repeat(3_000);
    for pattern in [r"^[a-z]+ ?|\z", "^[a-z]+ ?|#"] {
        let tuning = Tuning { shortcut: Some(Shortcut::Anchors), eager: true, ..Tuning::default() };
        let syntax = Syntax::parse(&[pattern], &Default::default()).unwrap();
        let searcher = Searcher::new(syntax, &Options { tuning, ..Options::default() }).unwrap();
        let (mut rest, before) = (text.as_bytes(), crate::tally::symbols_read());
        while !rest.is_empty() {
            let input = searcher.input(rest, 0);
            assert_eq!(searcher.shortest_match(input), Some(1));
            rest = &rest[searcher.find(input).unwrap().end..];
        }
        let read = crate::tally::symbols_read() - before;
        assert!(read < 10 * text.len(), "{pattern}: {read}");
    }
}

#[test]
fn each_way_of_calling_gets_a_plan_of_its_own() {
    let (searcher, text) = (compile(r"\w+"), words("abc", 50_000));
    let input = searcher.input(text.as_bytes(), 0);
    (0..20).for_each(|_| _ = searcher.spans(input).count());
    for at in 0..text.len() - 1 {
        assert!(searcher.find(Input { start: at, ..input }).is_some());
    }
    let [all, next, any] = [Call::All, Call::Next, Call::Any].map(|c| searcher.plan(&input, c));
    assert!(all.strategy == Strategy::Runs && next.strategy != Strategy::Runs);
    assert!(next.id != PlanId::QUICK && any.id == PlanId::QUICK);
}

#[test]
fn a_minimal_table_that_has_failed_is_not_tried_again() {
    let searcher = compile("[ab]*a[ab]{20}");
    let allocations = || {
        let attempt = || assert!(searcher.program().force_whole(Role::Anchored).is_none());
        allocation_counter::measure(attempt).count_total
    };
    assert!(allocations() > 0);
    assert_eq!(std::thread::scope(|scope| scope.spawn(allocations).join().unwrap()), 0);
}

#[test]
fn seeking_goes_on_as_a_fresh_search_would() {
    let mut random = Rng::with_seed(2);
    let text = words("abé", 3_000);
    for pattern in
        [r"\w+", r"\b\w+\b", "a*", r"\b", "ab", r"\w{3} a", r"\w+ba|.", "(?s).*", r"\w*\z"]
    {
        for tuning in Tuning::all() {
            let syntax = Syntax::parse(&[pattern], &Default::default()).unwrap();
            let searcher =
                Searcher::new(syntax, &Options { tuning, ..Options::default() }).unwrap();
            let text = text.as_bytes();
            let mut spans = searcher.spans(searcher.input(text, 0));
            let mut last = spans.next();
            while let Some(Span { end, .. }) = last.filter(|span| span.end < text.len()) {
                let at = text.len().min(end + random.usize(..40));
                spans.seek(at);
                let count = random.usize(1..12);
                let found: Vec<_> = spans.by_ref().take(count).collect();
                let fresh: Vec<_> = searcher.spans(searcher.input(text, at)).take(count).collect();
                assert_eq!(found, fresh, "{pattern} from {at}, {tuning:?}");
                last = found.last().copied();
            }
        }
    }
}

#[test]
fn a_snapshot_serves_lines_and_misses_no_match_of_another_text() {
    let (mut random, pattern) = (Rng::with_seed(1), "a[abc]{14}[cd]");
    let syntax = Syntax::parse(&[pattern], &Default::default()).unwrap();
    let tuning = Tuning { shortcut: Some(Shortcut::Unanchored), ..Tuning::default() };
    let searcher = Searcher::new(syntax, &Options { tuning, ..Options::default() }).unwrap();
    let oracle = regex::Regex::new(pattern).unwrap();
    for letters in ["aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaab", "abcd"].map(str::as_bytes) {
        for _ in 0..3_000 {
            let line: Vec<u8> = (0..40).map(|_| *random.choice(letters).unwrap()).collect();
            let expected = oracle.find(str::from_utf8(&line).unwrap()).map(|found| found.range());
            assert_eq!(searcher.find(searcher.input(&line, 0)).map(Span::range), expected);
        }
    }
    let (program, role) = (searcher.program(), Role::Unanchored);
    assert!(program.whole(role).is_none() && program.snapshot(role).is_some());
}

#[test]
fn near_misses_of_the_rarest_factor_send_the_probes_elsewhere() {
    if Isa::detect().is_scalar() {
        return eprintln!("skipped: this processor has no vector instructions");
    }
    let long = "Jackdaws love my big sphinx of quartz, and then some";
    let (pattern, text) = (format!("{long}; or not."), format!("{long}\n").repeat(2_000));
    let searcher = compile(&pattern);
    (0..10).for_each(|_| assert_finds_all(&searcher, &pattern, &text));
    let skip = searcher.plan(&searcher.input(text.as_bytes(), 0), Call::All).skip.as_ref();
    assert_eq!(skip.map(|skip| skip.prefilter.first(text.as_bytes(), 0).bits), Some(0));
}

#[test]
fn near_misses_of_a_suffix_are_read_back_from() {
    if Isa::detect().is_scalar() {
        return eprintln!("skipped: this processor has no vector instructions");
    }
    let (pattern, line) = (r"(?:\w+ ){2,}\w{3}@\w+", words("abcé", 100));
    let text = format!("{line}me@home\n").repeat(2_000) + &line + "you@home";
    let searcher = compile(pattern);
    (0..10).for_each(|_| assert_finds_all(&searcher, pattern, &text));
    let skip = searcher.plan(&searcher.input(text.as_bytes(), 0), Call::All).skip.as_ref();
    assert!(skip.unwrap().reads_back);
}

#[test]
fn no_match_passes_through_a_dead_end() {
    let (mut random, mut dead_ends) = (Rng::with_seed(1), 0);
    let pieces = ["a", "a", "b", " ", "é", "中", "😀", "\n"].map(str::as_bytes);
    for pattern in [r"(?:[^b\s]+ ){2}a", r"\b[aé中]{2,}(?m:$)", r"a[^a]+b|😀{2}", r"(?-u:a\W+)\B"]
    {
        let settings = crate::syntax::Options { utf8: false, ..Default::default() };
        let syntax = Syntax::parse(&[pattern], &settings).unwrap();
        let searcher = Searcher::new(syntax, &Options::default()).unwrap();
        let oracle = regex::bytes::Regex::new(pattern).unwrap();
        for _ in 0..200 {
            let mut text = [(); 40].map(|()| random.choice(pieces).unwrap()).concat();
            text.remove(random.usize(..text.len()));
            for at in 0..text.len() {
                let least = random.usize(..4);
                let passes = |start| {
                    oracle
                        .find_at(&text, start)
                        .is_some_and(|found| found.start() + least <= at && at < found.end())
                };
                if searcher.read_back(&text, at, least).0 {
                    assert!(!(0..=at).any(passes), "{pattern} at {at} of {text:?}");
                    dead_ends += 1;
                }
            }
        }
    }
    assert!(dead_ends > 10_000, "{dead_ends}");
}

#[test]
fn groups_are_right_however_far_the_table_reads() {
    for pattern in [r"(a|ab|é)*(c)?", r"(\S*)(x)|(a)|(é)", r"([aé]*)([aé]{2})c?"] {
        let (searcher, oracle) = (compile(pattern), regex::Regex::new(pattern).unwrap());
        for (length, last) in (1_010..1_040).chain([5_000]).flat_map(|n| [(n, "c"), (n, "x")]) {
            let text = "a".repeat(length % 7) + &"é".repeat(length / 2) + last;
            let mut slots = vec![Slot::NONE; 2 * oracle.captures_len()];
            assert!(searcher.captures(searcher.input(text.as_bytes(), 0), &mut slots));
            let ours = slots.chunks(2).map(|pair| Some(pair[0].get()?..pair[1].get()?));
            let theirs = oracle.captures(&text).unwrap();
            assert!(
                ours.eq(theirs.iter().map(|group| Some(group?.range()))),
                "{pattern}: {length}"
            );
        }
    }
}

#[test]
fn an_absent_byte_is_sought_rather_than_the_start_of_a_long_line() {
    if Isa::detect().is_scalar() {
        return eprintln!("skipped: this processor has no vector instructions");
    }
    let (pattern, text) = (r"(?m)^[ \t]*\*.*", " ".repeat(64_000));
    let searcher = compile(pattern);
    (0..100).for_each(|_| assert_finds_all(&searcher, pattern, &text));
    let skip = searcher.plan(&searcher.input(text.as_bytes(), 0), Call::All).skip.as_ref();
    assert_eq!(skip.unwrap().prefilter.to_string(), "probes: `*` at 0");
}
