//! Each mode of `lint` and `examples`, in each dialect, against trying every short text.

use std::collections::{BTreeMap, BTreeSet};

use nerode::internals::language::{Example, Finding, Kind, Linter, Matching};
use nerode::language::{Budget, Scope};

use crate::oracle::{pick, strings};
use crate::support::rounds;
use crate::tree::{CHARS, DIALECTS, Tree};

/// A text, and the position in it that a prefix is tried at.
type Trial<'a> = (&'a str, usize);

fn trials(texts: &[String], matching: Matching) -> impl Iterator<Item = Trial<'_>> {
    let last = move |text: &str| if matching == Matching::Prefix { text.len() } else { 0 };
    texts.iter().flat_map(move |text| (0..=last(text)).map(move |at| (&**text, at)))
}

fn takes(rule: &Tree, matching: Matching, (text, at): Trial<'_>) -> bool {
    match matching {
        Matching::Whole => rule.has(Scope::Whole, text),
        Matching::Search => rule.has(Scope::Search, text),
        Matching::Prefix => rule.matches_at(text, at),
    }
}

/// The findings about the last of `rules`, and the texts to check them on.
struct Verdict<'a> {
    rules: &'a [Tree],
    matching: Matching,
    short: &'a [String],
    /// Tried only for a string that must exist, and that the short ones lack.
    long: &'a [String],
}

impl Verdict<'_> {
    fn is_sound(&self, findings: &[Finding]) -> bool {
        let own = self.rules.len() - 1;
        let takes = |rule: usize, trial: Trial<'_>| takes(&self.rules[rule], self.matching, trial);
        let always =
            |holds: &dyn Fn(Trial<'_>) -> bool| trials(self.short, self.matching).all(holds);
        let escapes = |others: &[usize]| {
            let mut all = trials(self.long, self.matching);
            all.any(|trial| takes(own, trial) && !others.iter().any(|&n| takes(n, trial)))
        };
        let is_lost = |Finding { by, example, .. }: &Finding| {
            let Some(Example { before, text }) = example else { return false };
            let trial = (&*format!("{before}{text}"), before.len());
            takes(own, trial) && by.iter().any(|&other| takes(other, trial))
        };
        match findings {
            [Finding { kind: Kind::Empty, .. }] => always(&|trial| !takes(own, trial)),
            [finding @ Finding { kind: Kind::Duplicate, by, .. }] => {
                is_lost(finding) && always(&|trial| takes(own, trial) == takes(by[0], trial))
            }
            [finding @ Finding { kind: Kind::Shadowed, by, .. }] => {
                let without = |spared: usize| [&by[..spared], &by[spared + 1..]].concat();
                is_lost(finding)
                    && always(&|trial| !takes(own, trial) || by.iter().any(|&n| takes(n, trial)))
                    && (0..by.len()).all(|spared| escapes(&without(spared)))
            }
            overlaps => {
                let is_named = |other| overlaps.iter().any(|finding| finding.by == [other]);
                let is_apart = |other| always(&|trial| !takes(own, trial) || !takes(other, trial));
                escapes(&Vec::from_iter(0..own))
                    && overlaps.iter().all(|one| one.kind == Kind::Overlap && is_lost(one))
                    && (0..own).all(|other| is_named(other) || is_apart(other))
            }
        }
    }
}

#[test]
fn findings_agree_with_trying_all_short_texts() {
    let (short, long) = (strings(CHARS, 4), strings(CHARS, 9));
    let mut seen = BTreeMap::<_, usize>::new();
    for mut rng in rounds(20, 400) {
        let modes = [Matching::Whole, Matching::Search, Matching::Prefix, Matching::Prefix];
        let (dialect, matching) = (pick(&mut rng, &DIALECTS), pick(&mut rng, &modes));
        let rules: Vec<_> = (0..5).map(|n| Tree::random(&mut rng, dialect, 2 + n % 3)).collect();
        let patterns: Vec<_> = rules.iter().map(Tree::pattern).collect();
        let linter = Linter::new(&patterns, matching, true, Some(CHARS), Budget::default());
        for (rule, findings) in linter.unwrap().enumerate() {
            let verdict = Verdict { rules: &rules[..=rule], matching, short: &short, long: &long };
            let texts = Vec::from_iter(verdict.rules.iter().map(|rule| &rule.text));
            assert!(verdict.is_sound(&findings), "{dialect} {matching:?} {texts:?}: {findings:?}");
            for Finding { kind, example, .. } in findings {
                let has_context = example.is_some_and(|example| !example.before.is_empty());
                *seen.entry(if has_context { "context" } else { kind.name() }).or_default() += 1;
            }
        }
    }
    assert!(seen.len() == 5 && seen.values().all(|&count| count >= 20), "{seen:?}");
}

#[test]
fn examples_agree_with_trying_all_short_texts() {
    let (texts, budget) = (strings(CHARS, 4), Budget::default());
    for mut rng in rounds(21, 300) {
        let (dialect, scope) =
            (pick(&mut rng, &DIALECTS), pick(&mut rng, &[Scope::Whole, Scope::Search]));
        let tree = Tree::random(&mut rng, dialect, 5);
        let (pattern, context) = (tree.pattern(), format!("{dialect} {scope:?} {}", tree.text));
        let speller = || pattern.speller_in(scope, Some(CHARS), budget).unwrap();
        let accepted = || texts.iter().filter(|text| tree.has(scope, text)).cloned();

        let listed = speller().ordered(None).map(Result::unwrap);
        assert!(listed.take_while(|text| text.len() <= 4).eq(accepted()), "{context}");
        let count = pattern.count(scope, Some(3), Some(CHARS), budget).unwrap().to_u128();
        assert_eq!(
            count,
            Some(accepted().filter(|text| text.len() == 3).count() as u128),
            "{context}"
        );
        let mut drawn = speller().random(rng.u64(..), None).take(4).map(Result::unwrap);
        assert!(drawn.all(|text| tree.has(scope, &text)), "{context}");

        let misses: Vec<_> = speller().near_misses(rng.u64(..), None).take(4).collect();
        assert!(!misses.is_empty() || [0, texts.len()].contains(&accepted().count()), "{context}");
        assert!(misses.into_iter().all(|text| !tree.has(scope, &text.unwrap())), "{context}");
    }
}

#[test]
fn edges_are_distinct_and_on_the_side_that_was_asked_for() {
    let (texts, mut listed) = (strings(CHARS, 4), [0, 0]);
    for mut rng in rounds(22, 300) {
        let (dialect, scope) =
            (pick(&mut rng, &DIALECTS), pick(&mut rng, &[Scope::Whole, Scope::Search]));
        let tree = Tree::random(&mut rng, dialect, 5);
        let (pattern, context) = (tree.pattern(), format!("{dialect} {scope:?} {}", tree.text));
        for rejected in [false, true] {
            let edges = pattern.edges(scope, rejected, Some(CHARS), Budget::default());
            let edges: Vec<String> = edges.map(Result::unwrap).collect();
            assert!(edges.iter().all(|e| tree.has(scope, e) != rejected), "{context}: {edges:?}");
            assert_eq!(BTreeSet::from_iter(&edges).len(), edges.len(), "{context}");
            if let Some(shortest) = texts.iter().find(|text| !rejected && tree.has(scope, text)) {
                assert_eq!(edges.first().map(String::len), Some(shortest.len()), "{context}");
            }
            listed[usize::from(rejected)] += edges.len();
        }
    }
    assert!(listed.iter().all(|&count| count > 300), "{listed:?}");
}
