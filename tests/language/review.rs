//! What `equiv` and `lint` offer to a script or a review tool.

use std::ops::Range;

use nerode::language::Scope;
use serde_json::{Value, json};

use crate::commands::{check, run};
use crate::oracle::{self, CHARS, Oracle, pick};
use crate::support::rounds;

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

/// The answers to `pairs`, and the status and the messages.
fn answer(pairs: &[Value], options: &str) -> (Vec<Value>, i32, String) {
    let lines: String = pairs.iter().map(|pair| format!("{pair}\n")).collect();
    let line = format!("equiv --pairs pairs{options}");
    let (status, out, messages) = run(&words(&line), &[("pairs", lines.as_bytes())]);
    (out.lines().map(|line| serde_json::from_str(line).unwrap()).collect(), status, messages)
}

#[test]
fn the_status_says_whether_what_is_expected_holds() {
    let relations = ["equal", "subset", "superset", "overlap", "disjoint"];
    for (pair, holding) in [
        ("a+ aa*", "equal subset superset overlap"),
        ("a+ a*", "subset overlap"),
        ("a* a+", "superset overlap"),
        ("[ab] [bc]", "overlap"),
        ("a b", "disjoint"),
        ("[a&&b] a", "subset disjoint"),
    ] {
        for relation in relations {
            let (status, out, _) = run(&words(&format!("equiv --expect {relation} {pair}")), &[]);
            assert_eq!(status, i32::from(!holding.contains(relation)), "{relation} {pair}");
            assert_eq!(out, run(&words(&format!("equiv {pair}")), &[]).1);
        }
    }
    check("equiv --expect overlap --budget 1e-5 a{9000} a{9001}", &[], 2, &["undecided"]);
    assert!(check("equiv --expect subset --as spans a a", &[], 2, &[]).contains("only `equal`"));
    let denied = r#"{"relation":"different","text":"ab","holds":false}"#;
    check("equiv --json --expect equal --as spans a|ab ab|a", &[], 1, &[denied]);
}

/// All that `question` asks about a pattern in `text`, or `None` if it does not match.
fn finds(oracle: &Oracle, question: &str, text: &str) -> Option<Vec<Option<Range<usize>>>> {
    let found = oracle.search.captures(text)?;
    let groups = found.iter().map(|group| Some(group?.range()));
    match question {
        "whole" => oracle.has(Scope::Whole, text).then(Vec::new),
        "search" => Some(Vec::new()),
        "spans" => Some(groups.take(1).collect()),
        _ => Some(groups.collect()),
    }
}

#[test]
fn each_question_of_a_pair_agrees_with_trying_all_short_strings() {
    let (strings, mut pairs) = (oracle::strings(CHARS, 3), Vec::new());
    for (id, mut rng) in rounds(23, 300).enumerate() {
        let ([left, right], question) = (oracle::pair(&mut rng), pick(&mut rng, &[0, 1, 2, 3]));
        let expect = pick(&mut rng, &["equal", "subset", "superset", "overlap", "disjoint"]);
        let expect = if question < 2 { expect } else { "equal" };
        let question = ["whole", "search", "spans", "groups"][question];
        pairs.push(
            json!({"id": id, "left": left, "right": right, "as": question, "expect": expect}),
        );
    }
    let (answers, _, _) = answer(&pairs, "");
    assert_eq!(answers.len(), pairs.len());
    for (pair, answer) in pairs.iter().zip(answers) {
        let [left, right] =
            ["left", "right"].map(|s| Oracle::new(pair[s].as_str().unwrap()).unwrap());
        let (question, expect) = (pair["as"].as_str().unwrap(), pair["expect"].as_str().unwrap());
        // One string of this kind settles the matter.
        let settles =
            |text: &str| match (finds(&left, question, text), finds(&right, question, text)) {
                (left, right) if expect == "equal" => left != right,
                (left, right) if expect == "subset" => left.is_some() && right.is_none(),
                (left, right) if expect == "superset" => left.is_none() && right.is_some(),
                (left, right) => left.is_some() && right.is_some(),
            };
        let witnesses =
            ["only_left", "only_right", "both", "text"].map(|name| answer[name].as_str());
        let mut texts = strings.iter().map(String::as_str).chain(witnesses.into_iter().flatten());
        let holds = texts.any(settles) == (expect == "overlap");
        assert_eq!(
            (&answer["id"], &answer["holds"]),
            (&pair["id"], &json!(holds)),
            "{pair} {answer}"
        );
    }
}

#[test]
fn groups_are_compared_and_noted() {
    let (left, right) = (r#""0" at 0..1 in group 1"#, r#""0-" at 0..2 in group 1"#);
    let lines = [format!("  left:       {left}"), format!("  right:      {right}")];
    let lines = ["different", r#"  text:       "0-0""#, &lines[0], &lines[1]];
    check(r"equiv --as groups (\d+)-(\d+) (\d+-)(\d+)", &[], 1, &lines);
    let note = format!(
        r#"note: groups differ (--as groups): in "0-0" the left finds {left}, the right {right}"#
    );
    check(r"equiv (\d+)-(\d+) (\d+-)(\d+)", &[], 0, &["equal", r#"  both:       "0-0""#, &note]);
    assert_eq!(check(r"equiv --as groups (a+)b (aa*)b", &[], 0, &["equal"]), "");
    let renamed = check("equiv --as groups (?<old>a) (?<new>a)", &[], 0, &["equal"]);
    assert!(renamed.contains("group 1 has the name `old` on the left"), "{renamed}");
}

#[test]
fn each_side_can_have_its_own_dialect() {
    let relation = |line: &str| run(&words(line), &[]).1.lines().next().unwrap().to_owned();
    assert_eq!(relation(r"equiv --left-syntax js \d [0-9]"), "equal");
    assert_eq!(relation(r"equiv --syntax js --right-syntax python \d \d"), "subset");
    assert_eq!(relation(r"equiv --left-syntax python --left-flags a \d [0-9]"), "equal");
    assert_eq!(relation(r"equiv --flags i --right-flags s a [aA]"), "equal");
}

#[test]
fn a_pair_has_its_own_settings() {
    let pairs = [
        json!({"id": "a", "left": r"\d", "right": "[0-9]"}),
        json!({"id": [1], "left": r"\d", "right": "[0-9]", "syntax": "python", "expect": "superset"}),
        json!({"left": "a", "right": "A", "flags": "i", "as": null}),
        json!({"left": "a$", "right": "a$", "as": "search", "left_syntax": "pcre", "expect": "superset"}),
    ];
    let (answers, status, messages) = answer(&pairs, " --syntax js");
    let field = |name: &str| Value::from_iter(answers.iter().map(|answer| answer[name].clone()));
    assert_eq!(field("relation"), json!(["equal", "superset", "equal", "superset"]));
    assert_eq!(field("id"), json!(["a", [1], null, null]));
    assert_eq!((status, &*messages), (0, ""));

    for (name, value, cause) in [
        (
            "as",
            json!("all"),
            r#"`as` cannot be "all"; its values are whole, search, spans, groups"#,
        ),
        ("flags", json!(7), "`flags` is not a string"),
        ("flags", json!("q"), "bad left flags"),
        ("syntax", json!("perl"), "`syntax` cannot be"),
        ("expect", json!("subset"), "only `equal`"),
    ] {
        let pair = json!({"id": 7, "left": "a", "right": "a", name: value});
        let (answers, status, _) = answer(&[pair], " --as spans");
        assert!(answers[0]["error"].as_str().unwrap().contains(cause), "{answers:?}");
        assert_eq!((status, &answers[0]["id"]), (2, &json!(7)));
    }
}

#[test]
fn a_doubtful_operand_draws_a_warning() {
    let equal = check("equiv /^[0-9]{5}$/ /^[a-z]+$/", &[], 0, &["equal"]);
    for part in ["--syntax javascript", "left pattern matches nothing", "right pattern matches"] {
        assert!(equal.contains(part), "{equal}");
    }
    let messages = |line: &str| run(&words(line), &[]).2;
    assert!(messages("equiv a++ a+").contains("possessive"));
    assert!(messages("equiv --as spans a a^").contains("right pattern matches nothing\n"));
    assert!(messages("equiv a(?=b) a").contains("left pattern matches nothing as a whole"));
    assert_eq!(messages("equiv --syntax js /^[0-9]{5}$/ /^[a-z]+$/"), "");
    let (_, _, warned) = answer(&[json!({"left": "a", "right": r"a\bb"})], "");
    assert_eq!(warned, "nerode: pairs:1: the right pattern matches nothing\n");
}

const FILES: &[(&str, &[u8])] =
    &[("a", b"# (signs\n=\n[a-m]\n"), ("b c", b"# (signs\nb=\n==\n[n-z]\n\n[h-p]x\n")];

fn lint(options: &str) -> (i32, String, String) {
    run(&[&words(&format!("lint --as prefix {options}"))[..], &["a", "b c"]].concat(), FILES)
}

#[test]
fn several_files_are_one_list() {
    let findings = "b c:2: shadowed by a:3\nb c:3: shadowed by a:2\n\
                    b c:6: shadowed by a:3 and b c:4 together\n";
    assert_eq!(lint("--comments"), (1, findings.into(), String::new()));
    let first = r#"{"line":2,"kind":"shadowed","by":[3],"file":"b c","by_files":["a"]}"#;
    assert_eq!(lint("--comments --json").1.lines().next(), Some(first));
    let (status, _, messages) = lint("--format text");
    assert!(status == 2 && messages.contains("--comments skips it"), "{messages}");
}

#[test]
fn a_prefix_shadows_only_what_starts_with_it() {
    let rules: &[(&str, &[u8])] = &[("rules", b"=\n==\nb=\n^a\na\n(?<=x{6})y+\n(?<=x{7})yy\n")];
    let findings = ["rules:2: shadowed by line 1", "rules:7: shadowed by line 6"];
    check("lint --as prefix rules", rules, 1, &findings);
    let explained = run(&words("lint --as prefix --explain rules"), rules).1;
    assert!(explained.ends_with("loses:  \"yy\" after \"xxxxxxx\"\n"), "{explained}");
}

#[test]
fn an_explanation_shows_the_rules_and_a_lost_string() {
    let rules: &[(&str, &[u8])] = &[("rules", b"[a-z\x1B]+\nif\na^\n")];
    let lines = [
        "rules:2: shadowed by line 1",
        "  rule:   if",
        r"  line 1: [a-z\x{1B}]+",
        r#"  loses:  "if""#,
        "rules:3: empty: it matches nothing",
        "  rule: a^",
    ];
    check("lint --explain rules", rules, 1, &lines);
    let lines = [
        r#"{"line":2,"kind":"shadowed","by":[1],"example":"if","rule":"if","by_rules":["[a-z\u001b]+"]}"#,
        r#"{"line":3,"kind":"empty","by":[],"rule":"a^","by_rules":[]}"#,
    ];
    check("lint --explain --json rules", rules, 1, &lines);
}

#[test]
fn sarif_has_the_findings_and_the_mistakes() {
    let (status, out, _) = lint("--format sarif");
    let log: Value = serde_json::from_str(&out).unwrap();
    let (results, invocation) = (&log["runs"][0]["results"], &log["runs"][0]["invocations"][0]);
    assert_eq!(
        (status, &log["version"], results.as_array().unwrap().len()),
        (2, &json!("2.1.0"), 3)
    );
    let place = |uri, line, text| {
        let region = json!({"startLine": line, "snippet": {"text": text}});
        json!({"artifactLocation": {"uri": uri}, "region": region})
    };
    assert_eq!(results[1]["locations"][0]["physicalLocation"], place("b%20c", 3, "=="));
    assert_eq!(results[1]["relatedLocations"][0]["physicalLocation"], place("a", 2, "="));
    assert_eq!(results[1]["message"]["text"], r#"shadowed by a:2: it loses "==""#);
    let rules = &log["runs"][0]["tool"]["driver"]["rules"];
    assert_eq!(rules[results[1]["ruleIndex"].as_u64().unwrap() as usize]["id"], "shadowed");
    assert_eq!(invocation["executionSuccessful"], false);
    assert_eq!(invocation["toolExecutionNotifications"].as_array().unwrap().len(), 2);

    let (status, out, _) = run(&words("lint --format sarif -"), &[("-", b"a\n")]);
    let log: Value = serde_json::from_str(&out).unwrap();
    assert_eq!((status, &log["runs"][0]["results"]), (0, &json!([])));
}
