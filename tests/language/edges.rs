//! `nerode examples --edges` and `--as search`, on patterns that validators have.

use crate::commands::{check, run};

/// `line` is split at spaces.
fn list(line: &str) -> Vec<String> {
    let args: Vec<&str> = ["examples", "--json"].into_iter().chain(line.split(' ')).collect();
    let (status, out, messages) = run(&args, &[]);
    assert_eq!((status, &*messages), (0, ""), "{line}");
    out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[track_caller]
fn includes(line: &str, wanted: &[&str]) {
    let listed = list(line);
    assert!(wanted.iter().all(|text| listed.iter().any(|own| own == text)), "{line}: {listed:?}");
}

#[test]
fn a_search_rejects_what_a_validator_does() {
    let validator = regex::Regex::new(r"\.ya?ml$").unwrap();
    let rejected = list(r"--as search --rejected -n 200 \.ya?ml$");
    assert!(rejected.len() == 200 && !rejected.iter().any(|text| validator.is_match(text)));
    assert_eq!(list(r"--as search -n 2 \.ya?ml$"), [".yml", "a.yml"]);
    check("examples --as search --count --length 2 --alphabet ab a", &[], 0, &["3"]);
    check("examples --as search --rejected a*", &[], 1, &[]);
}

#[test]
fn the_ends_of_classes_and_counts() {
    assert_eq!(list("--edges [a-z]{1,64}"), ["a", &"a".repeat(64), "z"]);
    assert_eq!(list("--edges --rejected [a-z]{1,64}"), ["", &"a".repeat(65), "`", "{", "0", "¡"]);
    assert_eq!(list("--edges -n 2 [a-z]{1,64}").len(), 2);
    includes(r"--edges [0-9]{2,4}-[a-f]*", &["00-", "0000-", "90-", "00-a", "00-f"]);
    includes(r"--edges --rejected [0-9]{2,4}-[a-f]*", &["0-", "00000-", ":0-", "00", "00-g"]);
    assert_eq!(list("--edges --alphabet bcd [a-z]"), ["b", "d"]);
}

#[test]
fn each_branch_and_characters_outside_ascii() {
    includes("--edges (GET|POST|PUT)/(v1|v2|beta)", &["GET/v1", "POST/v1", "PUT/v1", "GET/v2"]);
    includes("--edges (?:a|b|c|d|e)x", &["ax", "bx", "cx", "dx", "ex"]);
    let widths: Vec<usize> = list(r"--edges \d").iter().map(String::len).collect();
    assert!((1..=4).all(|width| widths.contains(&width)) && widths.len() < 10, "{widths:?}");
    includes("--edges (?i)k", &["k", "K", "\u{212A}"]);
}

#[test]
fn anchors_and_look_around() {
    includes("--edges --rejected --as search ^ab$", &["aab", "aba", "ab\n", "a"]);
    includes("--edges --as search --syntax python ^ab$", &["ab", "ab\n"]);
    includes("--edges --rejected (?!admin$|root$)[a-z]+", &["admin", "root"]);
    includes("--edges (?!a)[a-z]", &["b", "z"]);
    let password = r"--syntax js --as search ^(?=.*\d)(?=.{8,20}$).*$";
    for (side, wanted) in [("--edges", &[8, 20][..]), ("--edges --rejected", &[7, 8, 21])] {
        let listed = list(&format!("{side} {password}"));
        let has = |&length| listed.iter().any(|text| text.chars().count() == length);
        assert!(wanted.iter().all(has), "{listed:?}");
    }
}

#[test]
fn an_automaton_has_edges_too() {
    includes("--edges --syntax boolean [a-z]{2,5}&~(if)", &["aa", "aaaaa", "ia"]);
    includes("--edges --rejected --syntax boolean [a-z]{2,5}&~(if)", &["a", "aaaaaa", "if"]);
}
