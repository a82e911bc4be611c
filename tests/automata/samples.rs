//! The worked examples of the shared folder, each with the results that its README lists.

use std::path::PathBuf;

use crate::support::{Run, assert_has, nerode_in, rounds, shared, squeezed};

struct Samples(PathBuf);

impl Samples {
    fn new() -> Option<Self> {
        shared("cases/automata").map(Self)
    }

    fn run(&self, line: &str, input: &str) -> Run {
        nerode_in(&self.0, &line.split(' ').collect::<Vec<_>>(), input)
    }

    fn out(&self, line: &str) -> String {
        self.run(line, "").ok()
    }

    fn states(&self, line: &str) -> Vec<String> {
        let json = self.out(&format!("{line} --format json"));
        let json: serde_json::Value = serde_json::from_str(&json).unwrap();
        let states = json["states"].as_array().unwrap().iter();
        states.map(|state| state["name"].as_str().unwrap().to_owned()).collect()
    }
}

#[test]
fn languages_and_sizes() {
    let Some(samples) = Samples::new() else { return };
    for (file, other, sets, minimal) in [
        ("contains-aaa.txt", "[ab]*aaa[ab]*", 6, 4),
        ("bab-or-baab.txt", "[ab]*baa?b[ab]*", 8, 5),
        ("lambda.txt", "a+|a*b[ab]?a*", 5, 5),
        ("redundant.txt", "-a minimal.csv", 6, 4),
        ("product.txt", "a?cb*", 4, 4),
    ] {
        samples.out(&format!("equiv -a {file} {other}"));
        assert_eq!(samples.states(&format!("show -a {file} --complete --stage dfa")).len(), sets);
        assert_eq!(samples.states(&format!("show -a {file} --complete")).len(), minimal);
        for method in ["hopcroft", "moore", "pairs"] {
            let text = samples.out(&format!("explain -a {file} --method {method}"));
            assert_has(&text, &format!("The minimal DFA has {minimal} states"));
        }
    }
    assert_eq!(samples.states("show -a product.txt").len(), 3);
    assert_eq!(samples.out("show -a product.txt --format regex"), "a?cb*\n");
    for k in 1..8 {
        let line = format!("show [ab]*a[ab]{{{}}} --alphabet ab --complete", k - 1);
        assert_eq!(samples.states(&line).len(), 1 << k);
    }
}

#[test]
fn words() {
    let Some(samples) = Samples::new() else { return };
    samples.out("accepts -a contains-aaa.txt aaa baaa baaab ababaaaabaaa");
    samples.out("accepts -a bab-or-baab.txt abbbabaabba");
    let run = samples.run("accepts -a contains-aaa.txt  a aa ababa bbbb", "");
    assert_eq!((run.status, run.out.matches("rejected").count()), (1, 5));
}

#[test]
fn steps() {
    let Some(samples) = Samples::new() else { return };
    for file in ["contains-aaa.txt", "redundant.txt"] {
        assert_eq!(
            rounds(&samples.out(&format!("explain -a {file} --method moore"))),
            [2, 3, 4, 4]
        );
    }
    let redundant = samples.out("explain -a redundant.txt");
    assert_has(&redundant, "and so removed: 1.");
    assert_has(&redundant, "states: {0} {2} {3,5,6} {4}");
    let closures = "A {A,B,C,D}\nB {B,C,D}\nC {C}\nD {D}\nE {D,E}\n";
    assert_has(&samples.out("explain -a lambda.txt"), closures);
    assert_eq!(
        squeezed(&samples.out("show -a lambda.txt --stage dfa --complete")),
        "state a b\n→{A,B,C,D} {A,B,C,D,E} {C,D,E}\n*{A,B,C,D,E} {A,B,C,D,E} {C,D,E}\n\
         *{C,D,E} {D,E} {D,E}\n*{D,E} {D,E} ∅\n∅ ∅ ∅\n"
    );
}

#[test]
fn product_and_complement() {
    let Some(samples) = Samples::new() else { return };
    let and = "combine and -a left.txt -a right.txt";
    assert_eq!(samples.states(and), ["(0,2)", "(1,2)", "(1,3)"]);
    samples.run("equiv -a - -a product.txt", &samples.out(and)).ok();
    samples.run("equiv -a - -a complement.txt", &samples.out("combine not -a product.txt")).ok();
}

#[test]
fn jflap_files() {
    let Some(samples) = Samples::new() else { return };
    samples.out("equiv -a jflap/ends-in-01.jff [01]*01");
    samples.out("equiv -a jflap/empty-and-long-moves.jff (ab)*<|c");
    samples.out("equiv -a jflap/no-names.jff (aa)*");
    samples.out("equiv -a jflap/one-letter.jflap x");
    samples.run("show -a jflap/no-start.jff", "").fails(&["no start state", "initial"]);
    samples.run("show -a jflap/pushdown.jff", "").fails(&["pushdown automaton", "pda"]);
}
