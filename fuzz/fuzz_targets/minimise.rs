//! Minimising keeps the language, and leaves no two states that a word could not tell apart.

#![no_main]

use std::collections::{HashMap, HashSet};

use libfuzzer_sys::fuzz_target;
use nerode::internals::{Alphabet, Budget, Dfa, Nfa, Subsets, Syntax, SyntaxOptions, Unit};
use nerode_fuzz::Input;
use nerode_fuzz::compare::Options;
use nerode_fuzz::generate::Texts;

/// Automata of up to a few thousand states, on which the quadratic check below is still quick.
const MAX_NFA_STATES: usize = 500;
const BUDGET: Budget = Budget { memory: 200_000, work: 200_000 };

fuzz_target!(|data: &[u8]| {
    let Some(Input { mut rng, pattern, text, .. }) = Input::read(data) else { return };
    let Ok(syntax) = Syntax::parse(&[&pattern], &SyntaxOptions::default()) else { return };
    let alphabet = Alphabet::new(&syntax, Unit::Char);
    let Ok(nfa) = Nfa::new(&syntax, &alphabet, MAX_NFA_STATES) else { return };
    let Ok(dfa) = Subsets::language(&nfa, &alphabet, BUDGET) else { return };

    let minimal = dfa.minimise();
    assert!(same_language(&dfa, &minimal), "{pattern:?}");
    assert_eq!(minimal.len(), behaviours(&dfa), "{pattern:?}");

    // Both could be wrong alike, so ask the `regex` crate about some words too. The line break
    // ends a comment, should the pattern stop in one.
    let whole = format!("\\A(?:{pattern}(?x)\n)\\z");
    let Ok(oracle) = regex::RegexBuilder::new(&whole).size_limit(200_000).build() else { return };
    let texts = Texts::new(&pattern, Options::STR);
    for word in [text.to_vec(), texts.example(&mut rng), texts.mixture(&mut rng, 1)] {
        let word = String::from_utf8_lossy(&word);
        let step = |state, c: char| minimal.step(state, alphabet.class_of(c.into()));
        let accepted = *minimal.label(word.chars().fold(minimal.starts[0], step));
        assert_eq!(accepted, oracle.is_match(&word), "{pattern:?} on {word:?}");
    }
});

/// Walks the product: no word may lead the two to different verdicts.
fn same_language(left: &Dfa<bool>, right: &Dfa<bool>) -> bool {
    let (mut pending, mut seen) = (vec![(left.starts[0], right.starts[0])], HashSet::new());
    while let Some((l, r)) = pending.pop() {
        if left.label(l) != right.label(r) {
            return false;
        }
        let targets = left.row(l).iter().copied().zip(right.row(r).iter().copied());
        pending.extend(targets.filter(|&pair| seen.insert(pair)));
    }
    true
}

/// How many states behave differently, by Moore's refinement.
fn behaviours(dfa: &Dfa<bool>) -> usize {
    let mut blocks: Vec<usize> = dfa.labels.iter().map(|&accepts| accepts.into()).collect();
    let mut count = 0;
    loop {
        let mut numbers = HashMap::new();
        let number = |state| {
            let around = dfa.row(state).iter().chain([&state]).map(|s| blocks[s.index()]);
            let fresh = numbers.len();
            *numbers.entry(around.collect::<Vec<_>>()).or_insert(fresh)
        };
        blocks = dfa.states().map(number).collect();
        if std::mem::replace(&mut count, numbers.len()) == count {
            return count;
        }
    }
}
