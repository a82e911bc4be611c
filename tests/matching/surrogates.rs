//! Classes at the surrogate gap, where the `regex` crate is no oracle: each is checked against the
//! meaning of its operators, one character at a time.

use nerode::language::{Relation, compare};
use nerode::{Regex, bytes};

use crate::support::rounds;

const PROBES: [char; 9] =
    ['\0', 'a', 'A', '\u{D7FB}', '\u{D7FE}', '\u{D7FF}', '\u{E000}', '\u{E001}', char::MAX];

const NAMED: [&str; 14] = [
    r"\p{Cn}",
    r"\P{Cn}",
    r"\p{Co}",
    r"\P{Co}",
    r"\pC",
    r"\p{gc!=Co}",
    r"\p{Assigned}",
    r"\p{Age=1.1}",
    r"\pN",
    r"\P{Zs}",
    r"\d",
    r"\S",
    "[:alpha:]",
    "[:^digit:]",
];

/// The text of a class, with a bit for each of the probes that it holds.
#[derive(Clone)]
struct Class(String, u16);

fn members(holds: impl Fn(&str) -> bool) -> u16 {
    PROBES.iter().rev().fold(0, |bits, c| bits << 1 | u16::from(holds(&c.to_string())))
}

/// Single items, which the `regex` crate does get right.
fn items(flags: &str) -> Vec<Class> {
    let ends = [0x61, 0xD7FE, 0xD7FF, 0xE000, 0xE001];
    let pairs = ends.iter().flat_map(|a| ends.iter().filter(move |&b| a <= b).map(move |b| (a, b)));
    let ranges = pairs.map(|(a, b)| format!(r"\x{{{a:X}}}-\x{{{b:X}}}"));
    let all = ranges.chain([r"\x{D7FF}", r"\x{E000}"].into_iter().chain(NAMED).map(String::from));
    all.map(|item| {
        let oracle = regex::Regex::new(&format!("{flags}[{item}]")).unwrap();
        Class(item, members(|text| oracle.is_match(text)))
    })
    .collect()
}

fn class(rng: &mut fastrand::Rng, items: &[Class], depth: u32) -> Class {
    let mut operand = || match depth > 0 && rng.bool() {
        true => class(rng, items, depth - 1),
        false => items[rng.usize(..items.len())].clone(),
    };
    let (Class(left, a), Class(right, b)) = (operand(), operand());
    let (operator, bits) =
        [("", a | b), ("", a | b), ("&&", a & b), ("--", a & !b), ("~~", a ^ b)][rng.usize(..5)];
    match rng.u8(..3) {
        0 => Class(format!("[{left}{operator}{right}]"), bits),
        _ => Class(format!("[^{left}{operator}{right}]"), !bits & members(|_| true)),
    }
}

#[test]
fn every_operator_holds_at_the_gap() {
    for (flags, count) in [("", 1_500), ("(?i)", 60)] {
        let items = items(flags);
        for mut rng in rounds(0xD7FF, count) {
            let Class(text, expected) = class(&mut rng, &items, 2);
            let re = Regex::new(&format!("{flags}{text}")).unwrap();
            assert_eq!(members(|text| re.is_match(text)), expected, "{re}");
        }
    }
}

#[test]
fn the_short_properties_that_are_not_looked_up_hold_neither_side() {
    let seconds = || ('a'..='z').map(String::from).chain([String::new()]);
    let names = "LMNPSZ".chars().flat_map(|first| seconds().map(move |c| format!("{first}{c}")));
    let known: Vec<_> =
        names.filter_map(|name| regex::Regex::new(&format!(r"\p{{{name}}}")).ok()).collect();
    assert!(known.len() > 30);
    assert!(known.iter().all(|re| !re.is_match("\u{D7FF}\u{E000}")));
}

#[test]
fn a_class_shares_nothing_with_its_negation() {
    let astral = r"[\x{10000}-\x{10FFFF}]";
    for left in [r"[^\x00-\x{D7FF}\x{E000}-\x{FFFF}]", r"(?i)(?:[^\x{E000}-\x{FFFF}\x00-\x{D7FF}])"]
    {
        let found = compare(left, astral);
        assert_eq!(found.unwrap().relation, Relation::Equal);
        assert_eq!(Regex::new(left).unwrap().find("\u{D7FF}\u{E000}💩").unwrap().as_str(), "💩");
    }
    assert!(!Regex::new(r"[^\p{Cn}\p{Co}]").unwrap().is_match("\u{D7FF}\u{E000}"));
    assert!(bytes::Regex::new(r"(?-u)[^\W\d]").unwrap().is_match(b"a"));
}
