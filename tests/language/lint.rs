//! Findings about lists of rules, against the same findings from whole DFAs.

use nerode::Language;
use nerode::internals::language::{Finding, Kind, Linter, Matching, Pattern};
use nerode::language::{Budget, Options, Scope};

use crate::oracle::{self, Oracle, pick};
use crate::support::{rounds, shared_cases};

fn lint(rules: &[impl AsRef<str>], scope: Scope, overlaps: bool) -> Vec<Vec<Finding>> {
    let rules: Vec<_> =
        rules.iter().map(|rule| Pattern::standard(rule.as_ref()).unwrap()).collect();
    let matching = if scope == Scope::Search { Matching::Search } else { Matching::Whole };
    Linter::new(&rules, matching, overlaps, None, Budget::default()).unwrap().collect()
}

/// Findings without their examples.
fn brief(findings: &[Finding]) -> Vec<(Kind, &[usize])> {
    findings.iter().map(|finding| (finding.kind, &finding.by[..])).collect()
}

#[test]
fn findings_agree_with_whole_dfas() {
    let mut shadowed_by_several = 0;
    for mut rng in rounds(10, 150) {
        let scope = pick(&mut rng, &[Scope::Whole, Scope::Search]);
        let mut rules: Vec<String> = (0..6).map(|n| oracle::pattern(&mut rng, 2 + n % 3)).collect();
        rules.push(format!("{}|{}", rules[rng.usize(..6)], rules[rng.usize(..6)]));
        let build = |rule: &String| Options::new().scope(scope).build(rule).unwrap();
        let languages: Vec<Language> = rules.iter().map(build).collect();
        for (rule, findings) in lint(&rules, scope, true).into_iter().enumerate() {
            let (own, context) =
                (&languages[rule], format!("{rules:?} {scope:?} {rule} {findings:?}"));
            let covers = |others: &mut dyn Iterator<Item = usize>| {
                others.fold(own.clone(), |rest, other| rest - &languages[other]).is_empty()
            };
            if own.is_empty() {
                assert_eq!(brief(&findings), [(Kind::Empty, &[][..])], "{context}");
            } else if let Some(twin) = languages[..rule].iter().position(|other| other == own) {
                assert_eq!(brief(&findings), [(Kind::Duplicate, &[twin][..])], "{context}");
            } else if let Some(one) = (0..rule).find(|&other| covers(&mut (other..=other))) {
                assert_eq!(brief(&findings), [(Kind::Shadowed, &[one][..])], "{context}");
            } else if covers(&mut (0..rule)) {
                let [(Kind::Shadowed, by)] = brief(&findings)[..] else { panic!("{context}") };
                let without = |spared| by.iter().copied().filter(move |&other| other != spared);
                assert!(covers(&mut without(rule)), "{context}");
                assert!(by.iter().all(|&spared| !covers(&mut without(spared))), "{context}");
                shadowed_by_several += 1;
            } else {
                let reported = findings.iter().map(|finding| {
                    let (other, both) = (finding.by[0], &finding.example.as_ref().unwrap().text);
                    assert_eq!(finding.kind, Kind::Overlap, "{context}");
                    assert!(own.contains(both) && languages[other].contains(both), "{context}");
                    other
                });
                let overlapping = (0..rule).filter(|&other| !(own & &languages[other]).is_empty());
                assert!(reported.eq(overlapping), "{context}");
            }
        }
    }
    assert!(shadowed_by_several > 20, "{shadowed_by_several}");
}

#[test]
fn a_huge_rule_leaves_only_its_neighbours_undecided() {
    let findings = lint(&["((a{999}b){999}c){999}", "x+", "x", "abc"], Scope::Whole, false);
    let expected: [(Kind, &[usize]); 3] =
        [(Kind::Undecided, &[]), (Kind::Shadowed, &[1]), (Kind::Undecided, &[0])];
    assert!(findings[1].is_empty());
    assert_eq!(brief(&findings.concat()), expected);
}

#[test]
fn every_user_agent_rule_is_decided() {
    let cases = shared_cases("real-patterns.jsonl");
    let cases = cases.iter().filter(|case| case["source"] == "uap-core");
    let rules: Vec<&str> = cases.map(|case| case["pattern"].as_str().unwrap()).collect();
    for (rule, findings) in lint(&rules, Scope::Search, false).into_iter().enumerate() {
        let by = match &findings[..] {
            [] => continue,
            [Finding { kind: Kind::Duplicate | Kind::Shadowed, by, .. }] => by,
            _ => panic!("{}: {findings:?}", rules[rule]),
        };
        let others: Vec<Oracle> =
            by.iter().filter_map(|&other| Oracle::new(rules[other])).collect();
        let speller = Pattern::standard(rules[rule]).unwrap().speller(None, Budget::default());
        for text in speller.unwrap().random(0, None).take(5).map(Result::unwrap) {
            let is_taken = others.iter().any(|other| other.has(Scope::Search, &text));
            assert!(is_taken || others.len() < by.len(), "{}: {text:?}", rules[rule]);
        }
    }
}
