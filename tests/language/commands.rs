//! `nerode equiv`, `lint` and `examples`, as a user runs them.

use std::process::Command;

/// Runs `nerode` in a folder that holds `files`. Gives the status, the output and the messages.
pub fn run(args: &[&str], files: &[(&str, &[u8])]) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_nerode"));
    if let Ok(stdin) = std::fs::File::open(folder.path().join("-")) {
        command.stdin(stdin);
    }
    let output = command.args(args).current_dir(&folder).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

/// `line` is split at spaces.
#[track_caller]
pub fn check(line: &str, files: &[(&str, &[u8])], status: i32, lines: &[&str]) -> String {
    let (found, out, messages) = run(&line.split(' ').collect::<Vec<_>>(), files);
    assert_eq!((found, out.lines().collect::<Vec<_>>()), (status, lines.to_vec()), "{messages}");
    messages
}

#[test]
fn equiv_names_the_relation_and_shows_witnesses() {
    check("equiv (?:a|b)+ [ab]+", &[], 0, &["equal", r#"  both:       "a""#]);
    check("equiv a+ a*", &[], 1, &["subset", r#"  only right: """#, r#"  both:       "a""#]);
    check(
        r"equiv \n \x1B",
        &[],
        1,
        &["disjoint", r#"  only left:  "\n""#, r#"  only right: "\u{1b}""#],
    );
    let json = r#"{"relation":"overlap","only_left":"é","only_right":"\n","both":"a"}"#;
    check(r"equiv --json [aé] [a\n]", &[], 1, &[json]);
    let equal = r#"{"relation":"equal","only_left":null,"only_right":null,"both":"a"}"#;
    check("equiv --json --as search a+ a", &[], 0, &[equal]);
    check("equiv --json --alphabet ab [^b] a", &[], 0, &[equal]);
    check("equiv --json --syntax boolean [ab]&~b a", &[], 0, &[equal]);
}

#[test]
fn equiv_tells_equal_languages_apart_by_their_spans() {
    let note = r#"note: searches differ (--as spans): in "ab" the left finds "a" at 0..1, the right "ab" at 0..2"#;
    check("equiv a|ab ab|a", &[], 0, &["equal", r#"  both:       "a""#, note]);
    let (left, right) = (r#"  left:       "a" at 0..1"#, r#"  right:      "ab" at 0..2"#);
    check(
        "equiv --as spans a|ab ab|a",
        &[],
        1,
        &["different", r#"  text:       "ab""#, left, right],
    );
    check(
        "equiv --as spans --json a|ab ab|a",
        &[],
        1,
        &[r#"{"relation":"different","text":"ab"}"#],
    );
    let equal = r#"{"relation":"equal","text":null}"#;
    check("equiv --as spans --json --syntax boolean a|ab ab|a", &[], 0, &[equal]);
}

#[test]
fn operands_keep_their_order() {
    let files: &[(&str, &[u8])] = &[("small", b"\xEF\xBB\xBFa\r\n  \r\n"), ("-", b"a?\n")];
    let relation = |line: &str| run(&line.split(' ').collect::<Vec<_>>(), files).1;
    assert!(relation("equiv -f small a?").starts_with("subset"));
    assert!(relation("equiv a? -f small").starts_with("superset"));
    assert!(relation("equiv -f - -f small").starts_with("superset"));
    assert!(relation("equiv -f small -- -|a").starts_with("subset"));
}

#[test]
fn mistakes_are_named() {
    let files: &[(&str, &[u8])] = &[("bad", b"a{2,1}"), ("latin", b"caf\xE9"), ("-", b"a")];
    for (line, message) in [
        ("equiv a ab(", "    ab(\n      ^"),
        ("equiv a -f bad", "bad: invalid repetition"),
        ("equiv a -f missing", "missing: "),
        ("equiv a -f latin", "latin:1: this is not UTF-8"),
        ("equiv -f - -f -", "only once"),
        ("equiv a", "takes 2 operands, not 1"),
        ("equiv --pairs bad a", "give no others"),
        ("equiv --budget 0 a a", "above 0"),
        ("examples a b", "takes 1 operand, not 2"),
        ("examples --count --budget 0.001 [ab]*a[ab]{40} --length 50", "--budget raises it"),
    ] {
        let messages = check(line, files, 2, &[]);
        assert!(messages.contains(message), "{line}: {messages}");
    }
}

#[test]
fn past_the_budget_the_answer_is_undecided() {
    let undecided = r#"{"relation":"undecided","only_left":null,"only_right":null,"both":null}"#;
    let messages = check("equiv --json --budget 1e-5 a{9000} a{9001}", &[], 2, &[undecided]);
    assert!(messages.contains("--budget"));
    check("equiv --json --budget 0.001 --syntax boolean ~([ab]*a.{40}) a", &[], 2, &[undecided]);
    let rules: &[(&str, &[u8])] = &[("rules", b"a\n~([ab]*a.{40})\na\n")];
    let findings =
        [r#"{"line":2,"kind":"undecided","by":[]}"#, r#"{"line":3,"kind":"duplicate","by":[1]}"#];
    check("lint --json --budget 0.001 --syntax boolean rules", rules, 1, &findings);
}

#[test]
fn a_pattern_too_long_to_read_is_neither_read_nor_written() {
    let files: &[(&str, &[u8])] = &[("long", &vec![b'('; 9 << 20])];
    assert!(check("equiv a -f long", files, 2, &["undecided"]).contains("--budget"));
    assert!(check("lint long", files, 2, &[]).contains("--budget"));
    // From its DFA, this would be tens of megabytes.
    let messages = check("show --format regex Browser/.{0,100}-Darwin/20[.][0-9]+", &[], 2, &[]);
    assert!(messages.contains("too large to write as a pattern"), "{messages}");
}

#[test]
fn a_failed_pair_does_not_stop_the_rest() {
    let equal = r#"{"relation":"equal","only_left":null,"only_right":null,"both":"a"}"#;
    let disjoint = r#"{"relation":"disjoint","only_left":"a","only_right":"b","both":null}"#;
    let good = "\u{FEFF}{\"left\":\"a\",\"right\":\"b\"}\r\n\r\n{\"left\":\"a\",\"right\":\"(a)\",\"note\":7}";
    check("equiv --pairs -", &[("-", good.as_bytes())], 1, &[disjoint, equal]);
    let bad = b"{\"left\":\"(\",\"right\":\"\"}\n[1]\n{\n\xFF\n{\"left\":\"a\",\"right\":\"a\"}\n";
    let errors = [
        r#"{"error":"line 1: bad left pattern at byte 0: unclosed group"}"#,
        r#"{"error":"line 2: no string named `left`"}"#,
        r#"{"error":"line 3: not JSON at column 1: EOF while parsing an object"}"#,
        r#"{"error":"line 4: this is not UTF-8; save the file as UTF-8"}"#,
        equal,
    ];
    check("equiv --pairs pairs", &[("pairs", bad)], 2, &errors);
}

const RULES: &str = "[a-m]+\n\n[n-z]+\n[a-z]\n(?:[a-m])+\nabc\na\\bb\n\\w+\n";

#[test]
fn lint_reports_each_kind_of_finding() {
    let files: &[(&str, &[u8])] = &[("rules", RULES.as_bytes())];
    let findings = [
        "rules:4: shadowed by lines 1 and 3 together",
        "rules:5: duplicate of line 1",
        "rules:6: shadowed by line 1",
        "rules:7: empty: it matches nothing",
    ];
    assert_eq!(check("lint rules", files, 1, &findings), "");
    let files: &[(&str, &[u8])] = &[("rules", b"if\n[a-z]+\n"), ("-", b"b\nab\n")];
    check("lint rules", files, 0, &[]);
    check("lint --overlaps rules", files, 1, &[r#"rules:2: overlap with line 1: both match "if""#]);
    let overlap = r#"{"line":2,"kind":"overlap","by":[1],"example":"if"}"#;
    check("lint --overlaps --json rules", files, 1, &[overlap]);
    check("lint --as search --json -", files, 1, &[r#"{"line":2,"kind":"shadowed","by":[1]}"#]);
}

#[test]
fn lint_reads_files_as_editors_save_them() {
    let lint = |bytes: &[u8]| run(&["lint", "--json", "rules"], &[("rules", bytes)]);
    let windows = format!("\u{FEFF}{}  \r\n", RULES.replace('\n', "\r\n"));
    let wide: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in
        [windows.as_bytes(), &wide, RULES.trim().as_bytes(), RULES.replace('\n', "\r").as_bytes()]
    {
        assert_eq!(lint(bytes), lint(RULES.as_bytes()));
    }
    assert_eq!(lint(b""), (0, String::new(), String::new()));
}

#[test]
fn lint_names_a_bad_rule_and_judges_the_others() {
    let messages =
        check("lint rules", &[("rules", b"a\n(\na\n")], 2, &["rules:3: duplicate of line 1"]);
    assert!(messages.contains("rules:2: unclosed group"), "{messages}");
}

#[test]
fn lint_warns_once_of_spaces_that_cannot_be_seen() {
    let messages = check("lint rules", &[("rules", b"a\na \nb\t\nc\\ \n")], 0, &[]);
    let warning = "rules:2: the space at the end is part of the pattern, here and on 1 more";
    assert!(messages.contains(warning) && messages.lines().count() == 1, "{messages}");
}

#[test]
fn a_reader_that_leaves_does_not_change_the_verdict() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("rules"), "a\na\n").unwrap();
    std::fs::write(folder.path().join("pairs"), r#"{"left":"a","right":"b"}"#).unwrap();
    let long = format!("accepts a {} a", "b".repeat(10_000));
    for line in ["equiv a b", "equiv --pairs pairs", "lint rules", &long] {
        let (_, closed) = std::io::pipe().unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_nerode"));
        let output = command.args(line.split(' ')).current_dir(&folder).stdout(closed).output();
        let output = output.unwrap();
        assert_eq!((output.status.code(), &*output.stderr), (Some(1), &b""[..]), "{line}");
    }
}

#[test]
fn examples_lists_and_counts() {
    check("examples -n 4 [ab]*", &[], 0, &["", "a", "b", "aa"]);
    check("examples --length 2 --alphabet xy .*", &[], 0, &["xx", "xy", "yx", "yy"]);
    check(r"examples \\|\n", &[], 0, &[r"\", r#""\n""#]);
    check(r"examples --json \\|\n", &[], 0, &[r#""\\""#, r#""\n""#]);
    check("examples --syntax boolean [a-c]&~b", &[], 0, &["a", "c"]);
    check("examples --rejected --alphabet a a+", &[], 0, &[""]);
    check("examples [a&&b]", &[], 1, &[]);
    check("examples --count [0-9]{1,3}", &[], 0, &["1110"]);
    check("examples --count a*", &[], 0, &["infinite"]);
    check("examples --count --length 3 [ab]*", &[], 0, &["8"]);
    let random = |seed| run(&["examples", "--random", "--seed", seed, r"\w{9}"], &[]).1;
    assert!(random("1") == random("1") && random("1") != random("2"));
}
