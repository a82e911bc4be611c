//! Each construction against its definition, on random automata and all short words.

use fastrand::Rng;
use nerode::{Automaton, Language};

use crate::random::{self, Model};
use crate::support::{assert_language, read, words};

#[test]
fn every_stage_accepts_the_same_words() {
    let mut random = Rng::with_seed(1);
    for _ in 0..400 {
        let model = Model::new(&mut random, "ab");
        let nfa = model.automaton();
        let (dfa, minimal) = (nfa.determinise().unwrap(), nfa.minimise().unwrap());
        assert!(dfa.is_deterministic() && minimal.is_deterministic());
        let language = nfa.to_language().unwrap();
        let others =
            [nfa.complete().unwrap(), nfa.without_dead_states(), Automaton::from(&language)];
        for word in words("abc", 4) {
            for automaton in [&nfa, &dfa, &minimal].into_iter().chain(&others) {
                assert_eq!(automaton.accepts(&word), model.accepts(&word), "{word} {model:?}");
            }
        }
        // Brzozowski: the subsets of the reverse of a reachable DFA are the minimal DFA.
        let twice = nfa.reverse().determinise().unwrap().reverse().determinise().unwrap();
        let live = |dfa: &Automaton| dfa.without_dead_states().states().len();
        assert_eq!(live(&minimal), live(&twice), "{model:?}");
    }
}

#[test]
fn operations_mean_what_their_names_say() {
    let mut random = Rng::with_seed(2);
    for round in 0..300 {
        let left = Model::new(&mut random, "ab");
        let right = Model::new(&mut random, ["ab", "cb"][round % 2]);
        let (l, r) = (left.automaton(), right.automaton());
        let check = |result: Automaton, definition: &dyn Fn(&str) -> bool| {
            for word in words("abc", 4) {
                assert_eq!(result.accepts(&word), definition(&word), "{word} {left:?} {right:?}");
            }
        };
        check(l.intersection(&r).unwrap(), &|w| left.accepts(w) && right.accepts(w));
        check(l.union(&r).unwrap(), &|w| left.accepts(w) || right.accepts(w));
        check(l.difference(&r).unwrap(), &|w| left.accepts(w) && !right.accepts(w));
        check(l.complement().unwrap(), &|w| !w.contains('c') && !left.accepts(w));
        check(l.reverse(), &|w| left.accepts(&w.chars().rev().collect::<String>()));
        check(l.star(), &|w| in_star(&left, w));
        check(l.concat(&r).unwrap(), &|w| {
            (0..=w.len()).any(|cut| left.accepts(&w[..cut]) && right.accepts(&w[cut..]))
        });
    }
}

fn in_star(model: &Model, word: &str) -> bool {
    let starts = |cut| model.accepts(&word[..cut]) && in_star(model, &word[cut..]);
    word.is_empty() || (1..=word.len()).any(starts)
}

#[test]
fn the_trace_of_an_accepted_word_is_a_run() {
    let (mut random, mut runs) = (Rng::with_seed(3), 0);
    for _ in 0..300 {
        let model = Model::new(&mut random, "ab");
        let nfa = model.automaton();
        for word in words("ab", 4) {
            let trace = nfa.trace(&word).unwrap();
            assert_eq!(trace.is_accepted(), model.accepts(&word));
            if trace.is_accepted() {
                let text = trace.to_string();
                let run: Vec<_> = text.split(" ⊢ ").map(|step| step.split_at(2)).collect();
                assert!(model.has_run(&word, &run), "{text} {model:?}");
                runs += 1;
            }
        }
    }
    assert!(runs > 1_000, "{runs}");
}

#[test]
fn a_pattern_stands_for_the_whole_strings_that_the_regex_crate_matches() {
    let mut random = Rng::with_seed(4);
    let words = words("aé \n1", 3);
    for _ in 0..300 {
        let pattern = random::pattern(&mut random, 3);
        let oracle = regex::Regex::new(&format!(r"\A(?:{pattern})\z")).unwrap();
        let nfa = Automaton::from_pattern(&pattern).unwrap();
        let (dfa, minimal) = (nfa.determinise().unwrap(), nfa.minimise().unwrap());
        for word in &words {
            let verdicts = [&nfa, &dfa, &minimal].map(|automaton| automaton.accepts(word));
            assert_eq!(verdicts, [oracle.is_match(word); 3], "{pattern} on {word:?}");
        }
        assert_eq!(nfa.to_language().unwrap(), Language::new(&pattern).unwrap(), "{pattern}");
    }
}

#[test]
fn a_product_cuts_classes_that_overlap() {
    let pattern = |text| Automaton::from_pattern(text).unwrap();
    let digits = read("TT [0-9]\n→*s s");
    assert_language(&digits.intersection(&pattern("[5-z]+")).unwrap(), "[5-9]+");
    assert_language(&digits.concat(&pattern("[5-z]")).unwrap(), "[0-9]*[5-z]");
    assert_language(&pattern("a|[^a]+").complement().unwrap(), "|(?s:.+a.*|a.+)");
}

#[test]
fn states_of_one_name_are_kept_apart() {
    let once = read("TT a\n→p q\n*q -");
    let twice = once.concat(&once).unwrap();
    assert!(twice.states().eq(["p", "q", "p'", "q'"]));
    assert_language(&twice, "aa");
    assert!(once.complement().unwrap().states().eq(["p", "q", "trap"]));
    let after_pattern = Automaton::from_pattern("b").unwrap().concat(&once).unwrap();
    assert!(after_pattern.states().eq(["0", "1", "p", "q"]));
}
