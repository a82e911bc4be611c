//! Each way to search for a long list must find what one automaton for it does.

use super::*;

#[test]
fn a_panel_finds_what_one_automaton_does() {
    let words = ["oak", "Elm", "ash", "ÉTÉ", "birches", "ok", " ", "-", "7"];
    let joints = [".*", r"\w{0,3}?", "[^ ]+", r"\w*\b", "(?:a|[Bb]i)?.{2}", r"(?-u:.)+", r"\S*$"];
    let mut rng = Rng::with_seed(3);
    for _ in 0..40 {
        let mut branch = |index: usize| {
            let [a, b, c] = [(); 3].map(|()| rng.choice(words).unwrap());
            let joint = rng.choice(joints).unwrap();
            match rng.u8(..if index < panel::MIN_WILD { 40 } else { 45 }) {
                0 => format!("^(?:{a})?{joint}$"),
                1..10 => format!("({a}|{b}{c}){joint}{b}{a}"),
                10..20 => format!("(?i:{a}{b})+{joint}{c}"),
                20..40 => format!("{a}{b}?{joint}{c}{a}"),
                _ => format!("{a}{b}"),
            }
        };
        let patterns: Vec<String> = (0..panel::MIN_WILD + 5).map(&mut branch).collect();
        let patterns: Vec<&str> = patterns.iter().map(String::as_str).collect();
        let options = Options {
            edges: rng.choice([Edges::Anywhere, Edges::Anywhere, Edges::Word]).unwrap(),
            case: rng.choice([Case::Sensitive, Case::Insensitive]).unwrap(),
            longest: rng.u8(..4) == 0,
            terminator: terminator(&mut rng),
            ..Options::default()
        };
        let [by_line, by_span, whole] = [Purpose::Lines, Purpose::Spans, Purpose::Groups]
            .map(|purpose| LineSearcher::new(&patterns, &options, purpose).unwrap());
        assert!(matches!(
            (&by_span.engine, &whole.engine),
            (Engine::Other(_), Engine::Patterns(_))
        ));
        for _ in 0..30 {
            let length = rng.choice([4, 9, 9, 200]).unwrap();
            let line: String = (0..rng.usize(..length)).flat_map(|_| rng.choice(words)).collect();
            let line = [line.as_bytes(), options.terminator.bytes()].concat();
            let expected: Vec<Span> = whole.matches(&line).collect();
            let case = format!("{patterns:?} on {} with {options:?}", line.escape_ascii());
            assert_eq!(by_span.matches(&line).collect::<Vec<_>>(), expected, "{case}");
            assert_eq!(by_line.matches(&line).next().is_some(), !expected.is_empty(), "{case}");
        }
    }
}

#[test]
fn a_set_of_strings_finds_what_an_automaton_does() {
    let pieces = ["a", "b", "B", "é", "-", " ", "aaaaaaa", "abababab"];
    let mut rng = Rng::with_seed(4);
    let mut taken = 0;
    for _ in 0..400 {
        // Long strings are sought at a stride.
        let least = rng.choice([1, 1, 6, 9]).unwrap();
        let string = |_| (0..least + rng.usize(..4)).flat_map(|_| rng.choice(pieces)).collect();
        let strings: Vec<String> = (0..12).map(string).collect();
        let strings: Vec<&str> = strings[..rng.usize(1..12)].iter().map(String::as_str).collect();
        let options = Options {
            fixed_strings: rng.bool(),
            case: rng.choice([Case::Sensitive, Case::Sensitive, Case::Smart]).unwrap(),
            edges: rng.choice([Edges::Anywhere, Edges::Word, Edges::Line]).unwrap(),
            terminator: terminator(&mut rng),
            ascii: rng.u8(..4) == 0,
            longest: rng.u8(..4) == 0,
            ..Options::default()
        };
        for purpose in [Purpose::Lines, Purpose::Spans] {
            let Some(set) = Strings::new(&strings, &options, purpose) else { continue };
            let fast = LineSearcher::from_strings(set, &options, purpose);
            let slow = LineSearcher::new(&strings, &options, purpose).unwrap();
            for _ in 0..10 {
                let mut text = Vec::new();
                for _ in 0..rng.usize(..8) {
                    let others: [&[u8]; 7] = [b"\n", b"\r\n", b"\0", b" ", b"\xFF", b"\xA9", b"a"];
                    let (string, other) = (rng.choice(&strings).unwrap(), rng.choice(others));
                    text.extend(if rng.bool() { string.as_bytes() } else { other.unwrap() });
                }
                let case = format!("{strings:?} on {} with {options:?}", text.escape_ascii());
                assert_eq!(matching_lines(&fast, &text), matching_lines(&slow, &text), "{case}");
                if purpose == Purpose::Spans {
                    assert!(fast.matches(&text).eq(slow.matches(&text)), "{case}");
                }
            }
            taken += 1;
        }
    }
    assert!(taken > 600);
}

#[test]
fn sharing_the_ends_of_branches_selects_the_same_lines() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..100 {
        let ends: Vec<String> = (0..3).map(|_| pattern(&mut rng, 1, false)).collect();
        let branch = |_| {
            let [front, back] = [(); 2].map(|()| &ends[rng.usize(..3)]);
            let middle = rng.choice(["ab", "ba", "a a", "éa", "(?:bb|aé)", "b b"]).unwrap();
            format!("{front}{middle}{back}")
        };
        let patterns: Vec<String> = (0..simplify::MIN_FACTORED + 4).map(branch).collect();
        let patterns: Vec<&str> = patterns.iter().map(String::as_str).collect();
        let edges = rng.choice([Edges::Anywhere, Edges::Word]).unwrap();
        let options = Options { edges, ..Options::default() };
        let [shared, whole] = [Purpose::Lines, Purpose::Spans]
            .map(|purpose| LineSearcher::new(&patterns, &options, purpose).unwrap());
        let text: Vec<u8> = (0..40).flat_map(|_| text(&mut rng)).collect();
        assert_eq!(matching_lines(&shared, &text), matching_lines(&whole, &text), "{patterns:?}");
    }
}

#[test]
fn a_screen_of_strings_spares_no_line_that_matches() {
    let mut rng = Rng::with_seed(7);
    let word = |rng: &mut Rng| (0..7).flat_map(|_| rng.choice(['a', 'b', 'é'])).collect::<String>();
    for (front, back) in [(r"(?:^|\s)", r"(?:$|[\s,])"), (r"\b", r"(?!,)")] {
        let pattern = |_| format!("{front}{}{back}", word(&mut rng));
        let patterns: Vec<String> = (0..strings::screen::MIN_STRINGS).map(pattern).collect();
        let patterns: Vec<&str> = patterns.iter().map(String::as_str).collect();
        let syntax = syntax::Options { look_around: true, ..Default::default() };
        let options = Options { syntax, ..Options::default() };
        let [screened, whole] = [Purpose::Lines, Purpose::Spans]
            .map(|purpose| LineSearcher::new(&patterns, &options, purpose).unwrap());
        assert!(matches!(screened.engine, Engine::Other(_)));
        let piece = |_| word(&mut rng) + rng.choice(["", " ", ",", "\n", "\n"]).unwrap();
        let text: String = (0..300).map(piece).collect();
        let expected = matching_lines(&whole, text.as_bytes());
        assert!(expected.len() > 10);
        assert_eq!(matching_lines(&screened, text.as_bytes()), expected);
        let alone = text.lines().filter(|line| screened.is_match(line.as_bytes()));
        assert_eq!(alone.count(), expected.len());
    }
}
