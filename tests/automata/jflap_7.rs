//! What is written for JFLAP, run by a model of JFLAP 7's simulator.

use std::collections::BTreeSet;

use fastrand::Rng;
use nerode::Automaton;
use nerode::automata::Format;
use roxmltree::{Document, Node};

use crate::random;
use crate::support::{nerode, read, words};

/// A file as JFLAP holds it. Its labels are UTF-16.
struct Jflap {
    start: usize,
    finals: Vec<usize>,
    transitions: Vec<(usize, Vec<u16>, usize)>,
}

impl Jflap {
    fn open(file: &str) -> Self {
        let document = Document::parse(file).unwrap();
        let all = |tag: &'static str| document.descendants().filter(move |n| n.has_tag_name(tag));
        let owner = |mark: Node| mark.parent().unwrap().attribute("id").unwrap().parse().unwrap();
        let transition = |node: Node| {
            let text = |tag| node.children().find(|n| n.has_tag_name(tag)).unwrap().text();
            let state = |tag| text(tag).unwrap().parse().unwrap();
            (state("from"), text("read").unwrap_or("").encode_utf16().collect(), state("to"))
        };
        assert_eq!(all("initial").count(), 1);
        Self {
            start: all("initial").map(owner).next().unwrap(),
            finals: all("final").map(owner).collect(),
            transitions: all("transition").map(transition).collect(),
        }
    }

    fn closure(&self, state: usize) -> Vec<usize> {
        let mut states = vec![state];
        let is_new = |states: &[usize], (from, label, to): &(_, Vec<u16>, _)| {
            label.is_empty() && states.contains(from) && !states.contains(to)
        };
        while let Some((_, _, to)) = self.transitions.iter().find(|t| is_new(&states, t)) {
            states.push(*to);
        }
        states
    }

    /// Panics where JFLAP throws.
    fn accepts(&self, word: &str) -> bool {
        let word: Vec<u16> = word.encode_utf16().collect();
        let mut pending: BTreeSet<_> = self.closure(self.start).iter().map(|&s| (0, s)).collect();
        while let Some((read, state)) = pending.pop_first() {
            if read == word.len() && self.finals.contains(&state) {
                return true;
            }
            for (_, label, to) in self.transitions.iter().filter(|t| t.0 == state) {
                if let Some(at) = label.iter().position(|&unit| unit == u16::from(b'[')) {
                    let range = label[at + 1]..=label[at + 3];
                    pending.extend(
                        word.get(read).filter(|u| range.contains(u)).map(|_| (read + 1, *to)),
                    );
                } else if !label.is_empty() && word[read..].starts_with(label) {
                    pending.extend(self.closure(*to).iter().map(|&s| (read + label.len(), s)));
                }
            }
        }
        false
    }
}

/// Checks that JFLAP never accepts more, and accepts the same unless there is a caveat.
#[track_caller]
fn check(automaton: &Automaton, words: &[String]) -> bool {
    let file = automaton.render(Format::Jff).unwrap();
    let (jflap, is_exact) = (Jflap::open(&file), automaton.caveat(Format::Jff).is_none());
    for word in words {
        let (theirs, ours) = (jflap.accepts(word), automaton.accepts(word));
        assert!(theirs == ours || (ours && !is_exact), "{word:?} in {file}");
    }
    assert_eq!(read(&file).to_language(), automaton.to_language(), "{file}");
    is_exact
}

#[test]
fn what_can_be_exact_is_exact_and_reads_back_without_a_warning() {
    let words = words("07a[]λ日😀\n\u{B} \u{200B}", 3);
    for pattern in [
        "[0-9]+|a",
        r"\[",
        r"\[*(a|\])",
        "[Z-a]+0?",
        "λ+a*",
        "[一-龥]+(a|0*)",
        "[😀-😎]+|[a😀]7",
        r"\s*\x{200B}",
        r"[\n ]+",
    ] {
        let nfa = Automaton::from_pattern(pattern).unwrap();
        for automaton in [nfa.minimise().unwrap().without_dead_states(), nfa.reverse(), nfa] {
            assert!(check(&automaton, &words), "{pattern}");
            nerode(&["show", "-a", "-"], &automaton.render(Format::Jff).unwrap()).ok();
        }
    }
    let file = nerode(&["show", "--stage", "nfa", "--format", "jff", "[0-9]+|a"], "").ok();
    assert!(file.contains("<read>7</read>") && !file.contains('['), "{file}");
}

#[test]
fn what_cannot_be_exact_has_a_warning_and_serves_ordinary_text() {
    let run = nerode(&["show", "--format", "jff", r#""[^"]*""#], "");
    assert!(
        run.status == 0 && run.err.contains(r#"only a part of the moves on `[^"]`"#),
        "{run:?}"
    );
    let jflap = Jflap::open(&run.out);
    assert!(jflap.accepts("\"a [é]\"") && !jflap.accepts("\"a\"b\""));
    for pattern in [r"\x00", r"\w", r"[\x{10000}-\x{10FFFF}]", r"[\x{D7FF}-\x{FFFF}]", "𝜆"] {
        let words = words("\0a^\\]😀𝜆\u{D7FF}\u{FFFF}", 1);
        assert!(!check(&Automaton::from_pattern(pattern).unwrap(), &words), "{pattern}");
    }
}

#[test]
fn random_patterns_mean_the_same() {
    let (mut random, words) = (Rng::with_seed(7), words("ab0 é\n", 3));
    let nfas = (0..60).map(|_| Automaton::from_pattern(&random::pattern(&mut random, 3)).unwrap());
    let exact = nfas.filter(|nfa| check(nfa, &words)).count();
    assert!((5..60).contains(&exact), "{exact}");
}
