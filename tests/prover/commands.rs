//! The commands on patterns with look-around, and `nerode translate`, as a user runs them.

use std::io::Write;
use std::process::{Command, Stdio};

/// The status, the output and the messages of `nerode`, given `input`.
fn run(args: &[&str], input: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_nerode"));
    command.args(args).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

/// The output of a line that is split at spaces, and that must end with `status`.
#[track_caller]
fn output(line: &str, input: &str, status: i32) -> String {
    let (found, out, messages) = run(&line.split(' ').collect::<Vec<_>>(), input);
    assert_eq!(found, status, "{out}{messages}");
    out
}

#[test]
fn every_command_takes_look_around() {
    assert!(output("equiv (?:(?!ab)[ab])* b*a*", "", 0).starts_with("equal\n"));
    output("equiv --as search (?<=a)b ab", "", 0);
    assert!(output("equiv --as spans (?<=a)b ab", "", 1).contains(r#""b" at 1..2"#));
    output(r"equiv --as groups (?=(a+))a+ (a+)", "", 0);
    assert_eq!(output("examples (?!aa)(?=.*a)[ab]{2}", "", 0), "ab\nba\n");
    assert_eq!(output("show (?:(?!ab)[ab])*", "", 0), output("show b*a*", "", 0));
    output("accepts [ab]+(?<!b) ba", "", 0);
    output("accepts [ab]+(?<!b) ab", "", 1);
    assert_eq!(output("combine --format regex and (?!a). [ab]", "", 0), "b\n");
    assert!(!output("explain (?!a)[ab]", "", 0).is_empty());
    output("lint --as search -", "(?<!a)b\nab\n", 0);
    assert!(output("lint --as search -", "(?<=a)b\nabc\n", 1).contains("shadowed"));
}

#[test]
fn the_examples_of_the_docs_run_as_shown() {
    let examples: Vec<&str> =
        include_str!("../../docs/translate.md").split("\n$ nerode ").skip(1).collect();
    assert!(examples.len() >= 5);
    for example in examples {
        let (line, shown) = example.split("\n```").next().unwrap().split_once('\n').unwrap();
        let args: Vec<&str> = line.split(' ').map(|word| word.trim_matches('\'')).collect();
        let (status, out, messages) = run(&args, "");
        assert_eq!((status, out + &messages), (0, format!("{shown}\n")));
    }
}

#[test]
fn translate_prints_nothing_that_it_has_not_proved() {
    assert_eq!(output("translate --to standard (?![ab]*a[ab]{40}c)a --budget 0.01", "", 2), "");
    assert_eq!(output("translate --to js a(", "", 2), "");
    assert_eq!(output("translate --to textbook a", "", 2), "");
    assert_eq!(
        output("translate --to js --syntax python -f -", "(?x)\n a # one\n b\n", 0),
        "/ab/u\n"
    );
}
