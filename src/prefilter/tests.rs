//! Every kernel against its scalar twin, and against the `regex` crate's idea of where matches start.

use fastrand::Rng;

use super::*;
use crate::alphabet::utf8::is_continuation;
use crate::syntax::{Options, Syntax, Unit};

const ATOMS: [&str; 24] = [
    "a",
    "b",
    "ab",
    "ba",
    "abc",
    "k",
    "(?i:k)",
    "(?i:sa)",
    "é",
    "я",
    "(?i:яр)",
    "日",
    "😀",
    " ",
    r"\n",
    r"\x00",
    "[a-c]",
    r"\w",
    r"\d",
    r"\s",
    ".",
    "[^a]",
    "[а-я]",
    r"\p{Han}",
];
const LOOKS: [&str; 8] =
    [r"\b", r"\B", r"(?-u:\b)", "(?m:^)", "(?m:$)", r"\z", r"\b{end}", "(?Rm:$)"];
const COUNTS: [&str; 8] = ["?", "*", "+", "{2}", "{3,}", "{0,5}", "{2,20}", "{70}"];
const PIECES: [&str; 20] = [
    "a", "a", "b", "ab", "abc", "k", "K", "\u{212A}", "ſa", "é", "яр", "Я", "日", "😀", " ", " ",
    "\n", "\r\n", "7", "\0",
];
/// The `regex` crate, our oracle, takes a stray continuation byte for the character before it when
/// it looks back. So here one follows only characters that are not letters.
const FAULTS: [&[u8]; 6] =
    [b"\xFF", b"\xD1-", b"\xE6\x97-", b"-\x80", b"\xC2\xA7\x80", b"\xF0\xC2\xA7\x80"];

fn pattern(random: &mut Rng, depth: usize) -> String {
    let item = |random: &mut Rng| {
        let atom = match random.u8(..8) {
            0 => return LOOKS[random.usize(..LOOKS.len())].to_owned(),
            1 if depth > 0 => {
                format!("{}|{}", pattern(random, depth - 1), pattern(random, depth - 1))
            }
            _ => ATOMS[random.usize(..ATOMS.len())].to_owned(),
        };
        let counts = if depth > 1 { &COUNTS[..] } else { &COUNTS[..4] };
        format!("(?:{atom}){}", counts.get(random.usize(..3 * counts.len())).unwrap_or(&""))
    };
    (0..random.usize(1..5)).map(|_| item(random)).collect()
}

/// Long enough, at times, for several windows, and with stretches that have no candidates.
fn text(random: &mut Rng, utf8: bool) -> Vec<u8> {
    let (length, mut text) = ([10, 70, 300, 2_500][random.usize(..4)], Vec::new());
    let length = random.usize(..length);
    while text.len() < length {
        let piece: &[u8] = match random.u8(..40) {
            0 | 2 if !utf8 => FAULTS[random.usize(..FAULTS.len())],
            1 => &[b'-'; 700][..random.usize(..length.min(700))],
            _ => PIECES[random.usize(..PIECES.len())].as_bytes(),
        };
        text.extend(piece.repeat(if random.u8(..50) == 0 { random.usize(..80) } else { 1 }));
    }
    text
}

/// The candidates from `at` on, which must be the same for every instruction set and every kernel.
fn candidates(kind: Kind, text: &[u8], at: usize) -> Vec<usize> {
    let list = |find: &mut dyn FnMut(usize) -> Option<usize>| -> Vec<usize> {
        std::iter::successors(find(at), |candidate| find(candidate + 1)).collect()
    };
    let (mut prefilter, mut expected) = (Prefilter::new(kind, Isa::SCALAR), None);
    for isa in Isa::all() {
        prefilter = Prefilter::new(prefilter.kind, isa);
        let (mut candidates, mut word) = (Candidates::new(), Word::NONE);
        let mut in_a_row = Vec::new();
        let marked = list(&mut |next| {
            let first = candidates.next_word(&prefilter, text, next).first()?;
            let row: Vec<_> = candidates.marked_from(first + 1).take(5).collect();
            in_a_row.push((row, candidates.marked.end));
            Some(first)
        });
        for ((row, end), next) in in_a_row.iter().zip(1..) {
            let known = marked[next..].iter().take_while(|&at| at < end).take(5);
            assert!(row.iter().eq(known), "{isa:?}: {prefilter}");
        }
        let single = list(&mut |next| word.next(text, next, |at| prefilter.first(text, at)));
        // Where a window of bit streams ends decides which starts it cannot rule out.
        let both: Vec<_> =
            marked.iter().copied().filter(|at| single.binary_search(at).is_ok()).collect();
        if !matches!(prefilter.kind, Kind::BitStreams(_)) {
            assert_eq!(single, marked, "{isa:?}: {prefilter}");
        }
        assert_eq!(*expected.get_or_insert(both.clone()), both, "{isa:?}: {prefilter}");
    }
    expected.unwrap()
}

#[test]
fn no_filter_rules_out_a_start() {
    let mut random = Rng::with_seed(1);
    let mut ruled_out = [0; 3];
    for _ in 0..400 {
        let (pattern, utf8) = (pattern(&mut random, 2), random.bool());
        let syntax = Syntax::parse(&[&pattern], &Options { utf8, ..Options::default() }).unwrap();
        let Ok(oracle) = regex::bytes::Regex::new(&pattern) else { continue };
        let text = text(&mut random, utf8);
        let at = if random.bool() { 0 } else { random.usize(..=text.len()) };
        let next = |from: usize| {
            let start = (from < text.len()).then(|| oracle.find_at(&text, from))??.start();
            Some(start).filter(|&start| start < text.len())
        };
        // The search itself sees to an empty match at the end of the text or inside a character.
        let starts = std::iter::successors(next(at), |start| next(start + 1)).take(60);
        let starts: Vec<usize> = starts.filter(|&at| !is_continuation(text[at])).collect();

        let mut check = |number: usize, kind: Kind, offsets: &Offsets| {
            let candidates = candidates(kind, &text, at);
            for &start in &starts {
                let candidate =
                    candidates.iter().find(|&&candidate| candidate >= start + offsets.min());
                let is_open = candidate
                    .is_some_and(|&candidate| offsets.earliest(&text, at, candidate) <= start);
                assert!(is_open, "{pattern} at {start} of {}", text.escape_ascii());
            }
            ruled_out[number] += usize::from(candidates.len() < (text.len() - at) / 4);
        };
        let frequencies = Frequencies::of_text(&text);
        let covers = [
            Purpose::Probes,
            Purpose::RarestProbes,
            Purpose::FirstProbes,
            Purpose::LastProbes,
            Purpose::OneProbe,
        ]
        .map(|probes| Factors::new(&syntax, &frequencies, probes, at % 2 == 1));
        for required in covers.into_iter().flatten() {
            // Bytes that the text lacks seem rare, and are sent ahead as guards.
            let sample = if random.bool() { &text[..] } else { &[b'-'; 10_000] };
            let (sample, liberties) =
                (Sample::new(sample), Liberties { guards: true, learns: random.bool() });
            for (probes, _) in Probes::choices(&required, &sample, Isa::detect(), liberties).take(6)
            {
                check(0, Kind::Probes(probes), &required.offsets);
            }
        }
        if let Some(required) = Factors::new(&syntax, &frequencies, Purpose::QGrams, false)
            && let Some((qgrams, _)) = QGrams::new(&required, &frequencies)
        {
            check(1, Kind::QGrams(Box::new(qgrams)), &required.offsets);
        }
        for (program, _) in BitStreams::choices(&syntax, Unit::Char, &frequencies) {
            check(2, Kind::BitStreams(program), &Offsets::default());
        }
    }
    assert!(ruled_out.iter().all(|&count| count > 40), "{ruled_out:?}");
}

#[test]
fn probes_that_learn_test_where_near_misses_differ() {
    for (pattern, purpose, near_miss) in [
        ("A{12}", Purpose::Probes, "A\n"),
        (r"(?:the){0,2}(A{2})\b", Purpose::LastProbes, "A\nA\nthetheA\nA\n"),
        ("(?:a|bc)*?(?:Holmes){4}\n+", Purpose::Probes, "bcbcbcHolmesHolmesHolmes\n"),
        (r"(\p{Lu})(?:Holmes)+(</)(;)", Purpose::LastProbes, "Я</;ЯHolmesHolmesHolmes;"),
    ] {
        let (syntax, text) =
            (Syntax::parse(&[pattern], &Options::default()), near_miss.repeat(200));
        let sample = Sample::new(text.as_bytes());
        let factors = Factors::new(&syntax.unwrap(), &sample.frequencies, purpose, true).unwrap();
        let liberties = Liberties { guards: false, learns: true };
        let (probes, _) =
            Probes::choices(&factors, &sample, Isa::detect(), liberties).take(3).last().unwrap();
        assert_eq!(candidates(Kind::Probes(probes), text.as_bytes(), 0).first(), None, "{pattern}");
    }
}

#[test]
fn a_byte_is_found_however_far_off() {
    let mut random = Rng::with_seed(6);
    for _ in 0..300 {
        let mut text = vec![b'-'; random.usize(1..8_000)];
        let mut places: Vec<_> =
            (0..random.usize(..4)).map(|_| random.usize(..text.len())).collect();
        places.sort_unstable();
        places.dedup();
        places.iter().for_each(|&at| text[at] = b'@');
        let probes = Probes::of_set(b"@".iter().copied().collect());
        assert_eq!(candidates(Kind::Probes(probes), &text, 0), places);
    }
}

#[test]
fn the_edges_of_runs_are_those_of_the_matches() {
    let mut random = Rng::with_seed(2);
    for pattern in [r"\w+", r"\b\w+\b", r"\p{Han}+", "[^a]+", r"[\x00a-c]+", "[😀я]+", ".+"] {
        let oracle = regex::bytes::Regex::new(pattern).unwrap();
        let syntax =
            Syntax::parse(&[pattern], &Options { utf8: false, ..Options::default() }).unwrap();
        for _ in 0..30 {
            let text = text(&mut random, false);
            let edges = oracle.find_iter(&text).flat_map(|found| [found.start(), found.end()]);
            let runs = Kind::Runs(Box::new(Runs::new(&syntax, Unit::Char).unwrap()));
            let expected: Vec<usize> = edges.filter(|&edge| edge < text.len()).collect();
            assert_eq!(
                candidates(runs, &text, 0),
                expected,
                "{pattern} in {}",
                text.escape_ascii()
            );
        }
    }
}

#[test]
fn a_recognised_string_is_the_match() {
    let mut random = Rng::with_seed(3);
    let mut recognised = 0;
    for _ in 0..600 {
        let mut atoms =
            |count| -> String { (0..count).map(|_| ATOMS[random.usize(..ATOMS.len())]).collect() };
        let pattern = format!("{}|(?:{}){{9}}|{}", atoms(2), atoms(1), atoms(1));
        let strings = FixedForms::new(&Syntax::parse(&[&pattern], &Options::default()).unwrap());
        let text = text(&mut random, true);
        let found: Vec<_> =
            (0..text.len()).filter_map(|at| Some(at..at + strings.length_at(&text, at)?)).collect();
        if !found.is_empty() {
            let oracle = regex::bytes::Regex::new(&pattern).unwrap();
            for span in found {
                assert_eq!(
                    oracle.find_at(&text, span.start).map(|found| found.range()),
                    Some(span),
                    "{pattern}"
                );
            }
            recognised += 1;
        }
    }
    assert!(recognised > 40, "{recognised}");
}

#[test]
fn a_lone_byte_is_a_match_wherever_it_stands() {
    let (mut random, mut checked) = (Rng::with_seed(5), 0);
    for _ in 0..2_000 {
        let pattern = pattern(&mut random, 1);
        let syntax = Syntax::parse(&[&pattern], &Options::default()).unwrap();
        let lone = lone_bytes(&syntax, &syntax.patterns);
        if !lone.is_empty() {
            let oracle =
                regex::bytes::Regex::new(&format!(r"^(?s:.)(?:{pattern})(?s:.)$")).unwrap();
            let characters = "ab k7\n\0éя日😀".chars().map(String::from);
            for lone in characters.filter(|text| lone.contains(text.as_bytes()[0])) {
                let around = random.choice(["a", " ", "\n"]).unwrap();
                let text = format!("{around}{lone}{around}");
                assert!(oracle.is_match(text.as_bytes()), "{pattern} on {text:?}");
            }
            checked += 1;
        }
    }
    assert!(checked > 100, "{checked}");
}

#[test]
fn find_any_finds_the_first_member() {
    let mut random = Rng::with_seed(4);
    for _ in 0..300 {
        let text = text(&mut random, false);
        let set: ByteSet =
            (0..random.usize(..6)).map(|_| *random.choice(b"\0\nK7\x80\xF0").unwrap()).collect();
        let at = random.usize(..=text.len());
        let expected = (at..text.len()).find(|&at| set.contains(text[at])).unwrap_or(text.len());
        assert_eq!(find_any(&set, &text, at), expected);
    }
}
