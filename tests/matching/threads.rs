//! One regex shared by many threads gives the answers of the `regex` crate, from its first search
//! on, while its tables are still being built.

use std::sync::Barrier;
use std::thread;

use nerode::internals::Tuning;

use crate::compare::{Matcher, Options, SetMatcher, compile};
use crate::generate::Texts;
use crate::rounds;

const THREADS: usize = 8;

/// A small table, one that is built late, one that never fits, and groups that are not one-pass.
const PATTERNS: [&str; 4] =
    [r"\b(\w+)@(\w+)\b", r"([ab]{0,7})a[ab]{7}(é|c)", r"(a)[abé]{22}c", r"(a*?)(\w*)(ab|b)"];

/// Runs `work` on all threads at once, each with its number.
fn race(work: impl Fn(usize) + Sync) {
    let barrier = Barrier::new(THREADS);
    thread::scope(|scope| {
        for number in 0..THREADS {
            let (barrier, work) = (&barrier, &work);
            scope.spawn(move || {
                barrier.wait();
                work(number);
            });
        }
    });
}

#[test]
fn a_shared_regex() {
    for (pattern, mut rng) in PATTERNS.iter().cycle().zip(rounds(9, PATTERNS.len() as u64)) {
        let (oracle, texts) =
            (regex::Regex::new(pattern).unwrap(), Texts::new(pattern, Options::STR));
        let texts: Vec<_> = (0..THREADS).map(|n| texts.mixture(&mut rng, 100 << n)).collect();
        let expected: Vec<_> = texts.iter().map(|text| oracle.groups(text)).collect();
        for tuning in Tuning::all() {
            let re = compile(pattern, Options::STR, tuning).unwrap();
            race(|number| {
                for turn in [number, (number + 3) % THREADS] {
                    assert!(re.groups(&texts[turn]) == expected[turn], "{pattern} with {tuning:?}");
                }
            });
        }
    }
}

#[test]
fn a_shared_set() {
    let (oracle, set) = (regex::RegexSet::new(PATTERNS), nerode::RegexSet::new(PATTERNS));
    let (oracle, set) = (oracle.unwrap(), set.unwrap());
    let texts = Texts::new(&PATTERNS.join("|"), Options::STR);
    race(|number| {
        for mut rng in rounds(10 + number as u64, 300) {
            let text = texts.mixture(&mut rng, 30);
            assert_eq!(set.matched_at(&text, 0), oracle.matched_at(&text, 0));
        }
    });
}

#[test]
fn an_iterator_moves_to_another_thread_midway() {
    let (re, text) = (nerode::Regex::new("a[ab]{20}").unwrap(), "ab".repeat(1100));
    let mut matches = re.find_iter(&text);
    matches.next();
    assert_eq!(thread::scope(|scope| scope.spawn(|| matches.count()).join().unwrap()), 99);
}

#[test]
fn searches_nest_and_survive_a_panic() {
    for tuning in Tuning::all() {
        let re = nerode::RegexBuilder::new(r"(\w)(\w*)").tuning(tuning).build().unwrap();
        let inner = |caps: &nerode::Captures<'_>| re.replace(&caps[2], "$2$1").into_owned();
        assert_eq!(re.replace_all("abc defg", inner), "cb fge");

        let give_up =
            |_: &nerode::Captures<'_>| -> String { std::panic::resume_unwind(Box::new(())) };
        assert!(std::panic::catch_unwind(|| re.replace_all("abc defg", give_up)).is_err());
        assert_eq!(re.replace_all("abc defg", "$1"), "a d");
    }
}
