//! What is printed reads back: the same language, and where the format allows the same automaton.

use fastrand::Rng;
use nerode::automata::Format;
use nerode::{Automaton, Language};

use crate::random::{self, Model};
use crate::support::{read, shared};

#[track_caller]
pub fn assert_reads_back(automaton: &Automaton) {
    let json = automaton.render(Format::Json).unwrap();
    for format in [Format::Table, Format::Json] {
        let text = automaton.render(format).unwrap();
        assert_eq!(read(&text).render(Format::Json).unwrap(), json, "{text}");
    }
    let jff = automaton.render(Format::Jff).unwrap();
    assert_eq!(read(&jff).to_language(), automaton.to_language(), "{jff}");
}

#[test]
fn random_automata_read_back_at_every_stage() {
    let mut random = Rng::with_seed(1);
    for round in 0..400 {
        let nfa = Model::new(&mut random, ["ab", "01", "q", ""][round % 4]).automaton();
        let dfa = nfa.determinise().unwrap();
        let product = dfa.difference(&nfa.reverse()).unwrap();
        for automaton in [&nfa, &dfa, &dfa.complement().unwrap(), &dfa.reverse(), &product] {
            assert_reads_back(automaton);
            assert_reads_back(&automaton.without_dead_states());
        }
        let pattern = nfa.render(Format::Regex).unwrap();
        assert_eq!(Language::new(pattern.trim_end()).unwrap(), nfa.to_language().unwrap());
    }
}

#[test]
fn awkward_names_and_symbols_read_back() {
    const PIECES: &str = "a b q 0 1 - + * > → ± { } ( ) [ ] , ; | │ \" “ ' \\ \\x41 < & ∅ λ ε δ . = _ \
                          ` # state TT eps \t \n \r \0 \u{A0} \u{FEFF} \u{301} 日";
    let pieces: Vec<&str> = PIECES.split(' ').chain([" "]).collect();
    let mut random = Rng::with_seed(2);
    for _ in 0..4_000 {
        let mut text = |most| -> String {
            (0..random.usize(1..=most)).map(|_| pieces[random.usize(..pieces.len())]).collect()
        };
        let mut letters: Vec<char> = text(3).chars().collect();
        let mut names = vec![text(1), text(2), text(4)];
        letters.sort_unstable();
        letters.dedup();
        names.sort_unstable();
        names.dedup();
        random.shuffle(&mut letters);
        random.shuffle(&mut names);
        assert_reads_back(&Model::named(&mut random, letters, names).automaton());
    }
}

#[test]
fn a_set_of_targets_is_not_taken_for_the_state_of_that_name() {
    let moves = r#"[{"on": "a", "to": "p"}, {"on": "a", "to": "q"}, {"on": "b", "to": "{p,q}"}]"#;
    assert_reads_back(&read(&format!(
        r#"{{"states": [{{"name": "p", "start": true, "moves": {moves}}},
            {{"name": "q", "accepting": true}}, {{"name": "{{p,q}}"}}]}}"#
    )));
}

#[test]
fn a_name_with_commas_stays_readable() {
    let table = "state   a\n\"→p,q\"  \"p,q\"\n";
    assert_eq!(read(table).render(Format::Table).unwrap(), table);
}

#[test]
fn columns_of_classes_read_back() {
    let mut random = Rng::with_seed(3);
    for _ in 0..100 {
        let nfa = Automaton::from_pattern(&random::pattern(&mut random, 3)).unwrap();
        assert_reads_back(&nfa);
        assert_reads_back(&nfa.minimise().unwrap().without_dead_states());
    }
}

#[test]
fn real_patterns_read_back() {
    let Some(path) = shared("cases/real-patterns.jsonl") else { return };
    let mut checked = 0;
    for line in std::fs::read_to_string(path).unwrap().lines().step_by(40) {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let nfa = Automaton::from_pattern(case["pattern"].as_str().unwrap()).unwrap();
        if let Some(dfa) = nfa.minimise().ok().filter(|dfa| dfa.states().len() < 200) {
            assert_reads_back(&dfa.without_dead_states());
            checked += 1;
        }
    }
    assert!(checked > 70, "{checked}");
}
