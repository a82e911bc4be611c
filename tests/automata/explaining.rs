//! The steps that `explain` tells.

use fastrand::Rng;
use nerode::Automaton;
use nerode::automata::{ExplainOptions, Method};

use crate::random::Model;
use crate::support::{ENDS_IN_AB, assert_has, read, rounds, squeezed, words};

/// Counts `a`s up to three. `x` is a twin of `2`, `u` is unreachable and `d` is dead.
const COUNTER: &str = "TT a b\n0- 1 d\n1 2 x\n2 3 d\nx 3 d\n3+ d d\nu 0 0\nd d d";

fn explain(automaton: &Automaton, method: Method, powerset: bool) -> String {
    let mut options = ExplainOptions::default();
    (options.method, options.powerset) = (method, powerset);
    automaton.explain(options).unwrap().to_string()
}

#[test]
fn the_three_methods_agree_with_each_other_and_with_minimise() {
    let mut random = Rng::with_seed(1);
    for _ in 0..400 {
        let model = Model::new(&mut random, "ab");
        let nfa = model.automaton();
        let [hopcroft, moore, pairs] =
            [Method::Hopcroft, Method::Moore, Method::Pairs].map(|method| {
                let text = explain(&nfa, method, false);
                text.split_once("The classes of equivalent states").unwrap().1.to_owned()
            });
        assert_eq!((&hopcroft, &hopcroft), (&moore, &pairs));
        let size = nfa.minimise().unwrap().states().len();
        assert_has(&hopcroft, &format!("The minimal DFA has {size} state"));

        // A language is infinite exactly if it has a word of from `size` to `2 * size` symbols.
        if size <= 4 {
            let (all, told) = (words("ab", 2 * size), hopcroft.replace('\n', " "));
            let accepted: Vec<&String> = all.iter().filter(|word| model.accepts(word)).collect();
            assert_eq!(told.contains("is empty"), accepted.is_empty());
            assert_eq!(told.contains("is total"), accepted.len() == all.len());
            assert_eq!(told.contains("infinite"), accepted.iter().any(|word| word.len() >= size));
        }
    }
}

#[test]
fn sets_are_named_by_their_members() {
    let text = explain(&read(ENDS_IN_AB), Method::Hopcroft, true);
    assert_has(
        &text,
        "→{q0} {q0,q1} {q0} S0\n{q0,q1} {q0,q1} {q0,q2} S1\n*{q0,q2} {q0,q1} {q0} S2\n",
    );
    assert_has(&text, "Unreachable: 5 of the 8 sets.");
    assert_has(
        &text,
        "∅ ∅ ∅\n{q1} ∅ {q2}\n*{q2} ∅ ∅\n*{q1,q2} ∅ {q2}\n*{q0,q1,q2} {q0,q1} {q0,q2}\n",
    );
    assert!(!explain(&read(ENDS_IN_AB), Method::Hopcroft, false).contains("{q1,q2}"));
}

#[test]
fn useless_states_are_removed_by_name() {
    let text = explain(&read(COUNTER), Method::Hopcroft, false);
    assert_has(&text, "Unreachable from the start, and so removed: u.");
    assert_has(&text, "Dead, as they lead to no final state, and so removed: d.");
    assert_has(&text, "→0 1 ∅ 0 λ\n1 2 2 1 a\n∅ ∅ ∅ ∅ b\n2 3 ∅ 2, x aa\n*3 ∅ ∅ 3 aaa\n");
    assert_has(&text, "The language is finite. A shortest accepted word is aaa");
}

#[test]
fn the_empty_set_is_not_removed_only_to_come_back() {
    let text = explain(&read("TT a b\n→p {p,q} d\n*q - -\nd - -"), Method::Hopcroft, false);
    assert_has(&text, "and so removed: S2. ");
    assert_has(&text, "∅ is dead, as it leads to no final state. It stays");
}

#[test]
fn a_short_name_is_none_of_the_files_own() {
    let text = explain(&read("TT a\n→S0 {S0,d_1}\n*d_1 -"), Method::Hopcroft, false);
    assert_has(&text, "→{S0} {S0,d_1} T0\n*{S0,d_1} {S0,d_1} T1\n");
}

#[test]
fn each_method_shows_its_own_work() {
    let counter = read(COUNTER);
    let hopcroft = explain(&counter, Method::Hopcroft, false);
    assert_has(
        &hopcroft,
        "{3} a 2, x {2,x} leaves {0,1,∅}\n{3} b none none\n{2,x} a 1 {1} leaves {0,∅}\n",
    );
    let moore = explain(&counter, Method::Moore, false);
    assert_eq!(rounds(&moore), [2, 3, 4, 5, 5]);
    assert_has(&moore, "1 3 classes {0,1,∅} {2,x} {3}\n");
    let pairs = explain(&counter, Method::Pairs, false);
    assert_has(&pairs, "0 1 2 x 3\n1 aa\n2 a a\nx a a ≡\n3 λ λ λ λ\n∅ aaa aa a a λ\n");
}

#[test]
fn a_pattern_starts_from_its_thompson_nfa() {
    let text = explain(&Automaton::from_textbook("a*b", None).unwrap(), Method::Hopcroft, false);
    let headings: Vec<String> = squeezed(&text)
        .lines()
        .filter(|line| line.get(1..3) == Some(". "))
        .map(Into::into)
        .collect();
    let expected = [
        "1. The Thompson NFA",
        "2. λ-closures",
        "3. The subset construction",
        "4. Unreachable and dead states",
        "5. Minimising by Hopcroft's algorithm",
        "6. The minimal DFA",
    ];
    assert_eq!(headings, expected);
    assert_has(&text, "state λ-closure\n0 {0,1,2}\n1 {1}\n");
}
