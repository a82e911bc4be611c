//! `--syntax` and `--flags` on the command line, and `equiv`'s witnesses before the real engines.

use std::process::Command;

use nerode::Dialect;
use serde_json::{Value, json};

use crate::engines::Engine;
use crate::generate::Forms;
use crate::subject::is_posix;
use crate::support::{rounds, shared_cases};

/// Standard output and standard error.
fn nerode(args: &[&str]) -> (String, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_nerode")).args(args).output().unwrap();
    (String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn equiv_reads_each_dialect() {
    let cases: &[(&[&str], &str)] = &[
        (&["--as", "search", "--syntax", "python", r"^\w+$", r"^\w+\Z"], "superset"),
        (&["--syntax", "js", "^[0-9]{11}$", r"^\d{11}$"], "equal"),
        (&["--syntax", "python", r"\w++\d", r"\w+\d"], "subset"),
        (&["--syntax", "javascript", "/^a$/iu", "[aA]"], "equal"),
        (&["--syntax", "js", "/usr/bin", r"\/usr\/bin"], "equal"),
        (&["--syntax", "pcre", "--flags", "ix", "a b", "AB"], "equal"),
        (&["--left-syntax", "bre", "--right-syntax", "ere", r"a\+|", r"a+\|"], "equal"),
        (&["--left-syntax", "python", "--right-syntax", "pcre", r"\d", r"\d"], "superset"),
        (&["(?:(?!ab)[ab])*", "b*a*"], "equal"),
    ];
    for (args, relation) in cases {
        let (out, err) = nerode(&[&["equiv"], *args].concat());
        assert_eq!(out.lines().next(), Some(*relation), "{args:?}: {err}");
    }
}

#[test]
fn a_refusal_has_a_caret_and_names_the_dialects_that_read_the_pattern() {
    let error = |args: &[&str]| nerode(args).1;
    for command in [&["show"][..], &["compile", "--emit", "c"], &["grep"]] {
        let refusal = |pattern| error(&[command, &[pattern]].concat());
        assert!(
            refusal("[^]").contains("; --syntax javascript reads it\n    [^]\n"),
            "{command:?}"
        );
        for pattern in [r"a\Z", "/v1/{id}"] {
            let all = "--syntax python, --syntax javascript or --syntax pcre reads it";
            assert!(refusal(pattern).contains(all), "{command:?}");
        }
        assert!(!refusal("a(").contains("--syntax"));
        assert!(refusal(r"(a+)\1").ends_with("linear time\n    (a+)\\1\n        ^^\n"));
    }
    assert!(error(&["show", "--syntax", "js", "/a/ii"]).ends_with("    /a/ii\n        ^\n"));
    assert!(error(&["show", "--syntax", "python", "--flags", "g", "a"]).contains("no flag `g`"));
}

/// Has the engine confirm each witness that `equiv --as search` gives for `pairs`. Gives their number.
fn confirm(
    engine: &mut Engine,
    dialect: Dialect,
    syntax: &str,
    flags: &str,
    pairs: &[[String; 2]],
) -> usize {
    let file = tempfile::NamedTempFile::new().unwrap();
    let line =
        |[left, right]: &[String; 2]| format!("{}\n", json!({ "left": left, "right": right }));
    std::fs::write(&file, pairs.iter().map(line).collect::<String>()).unwrap();
    let reading = ["--syntax", syntax, "--flags", flags, "--budget", "0.005"];
    let question = ["equiv", "--as", "search", "--pairs", file.path().to_str().unwrap()];
    let (out, err) = nerode(&[&question[..], &reading].concat());
    assert_eq!(out.lines().count(), pairs.len(), "{err}");
    let mut confirmed = 0;
    for (pair, line) in pairs.iter().zip(out.lines()) {
        let answer: Value = serde_json::from_str(line).unwrap();
        for (name, right) in
            [("only_left", [true, false]), ("only_right", [false, true]), ("both", [true; 2])]
        {
            let Some(text) = answer[name].as_str() else { continue };
            if is_posix(dialect) && text.contains(['\n', '\0']) {
                continue;
            }
            let found = pair.each_ref().map(|pattern| {
                engine
                    .ask(pattern, flags, &[text.to_owned()])
                    .unwrap()
                    .remove(0)
                    .map(|a| a.is_some())
            });
            assert_eq!(found, right.map(Some), "{syntax} {pair:?} /{flags}: {name} is {text:?}");
            confirmed += 1;
        }
    }
    confirmed
}

const DIALECTS: [(Dialect, &str); 4] = [
    (Dialect::Python, "python"),
    (Dialect::JavaScript, "javascript"),
    (Dialect::Pcre, "pcre"),
    (Dialect::PosixExtended, "ere"),
];

#[test]
fn witnesses_for_random_patterns() {
    for (dialect, syntax) in DIALECTS {
        let (Some(mut engine), forms) = (Engine::start(dialect), Forms::of(dialect)) else {
            return;
        };
        let count = if is_posix(dialect) { 30 } else { 300 };
        let pairs: Vec<_> = rounds(4, count)
            .map(|mut rng| [4, 6].map(|size| forms.pattern(&mut rng, size)))
            .collect();
        let confirmed = confirm(&mut engine, dialect, syntax, "", &pairs);
        println!("{dialect}: {confirmed} witnesses for {} random pairs", pairs.len());
        assert!(confirmed > pairs.len() / 2);
    }
}

/// Each pattern of a sample is compared with the next that has the same flags.
#[test]
fn witnesses_for_real_patterns() {
    for &(dialect, syntax) in &DIALECTS[..3] {
        let cases = shared_cases(&format!("dialects/{syntax}.jsonl"));
        let Some(mut engine) = Engine::start(dialect).filter(|_| !cases.is_empty()) else { return };
        let mut by_flags = std::collections::BTreeMap::<&str, Vec<String>>::new();
        for case in &cases {
            let [flags, pattern] = ["flags", "pattern"].map(|field| case[field].as_str().unwrap());
            by_flags.entry(flags).or_default().push(pattern.to_owned());
        }
        let step = (cases.len() / 2).div_ceil(rounds(5, 100).count());
        let (mut count, mut confirmed) = (0, 0);
        for (flags, patterns) in by_flags {
            let pairs: Vec<_> = patterns.as_chunks().0.iter().step_by(step).cloned().collect();
            count += pairs.len();
            if !pairs.is_empty() {
                confirmed += confirm(&mut engine, dialect, syntax, flags, &pairs);
            }
        }
        println!("{dialect}: {confirmed} witnesses for {count} real pairs");
        assert!(confirmed > count);
    }
}
