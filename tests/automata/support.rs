//! Runs the binary, and compares an automaton with a pattern.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use nerode::{Automaton, Language};

/// The words over `a` and `b` that end in `ab`.
pub const ENDS_IN_AB: &str = "\
     a        b
→q0  {q0,q1}  q0
q1   -        q2
*q2  -        -
";

/// How the binary ended.
#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub fn nerode_in(folder: &Path, args: &[&str], input: &str) -> Run {
    let mut child = Command::new(env!("CARGO_BIN_EXE_nerode"))
        .args(args)
        .current_dir(folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A command that has no use for its input may have ended by now.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        status: output.status.code().unwrap(),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

pub fn nerode(args: &[&str], input: &str) -> Run {
    nerode_in(Path::new(env!("CARGO_MANIFEST_DIR")), args, input)
}

impl Run {
    /// The output of a command that must have succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!((self.status, &*self.err), (0, ""), "{}", self.out);
        self.out
    }

    /// Checks that it printed nothing but a message with each of `parts`.
    #[track_caller]
    pub fn fails(self, parts: &[&str]) {
        assert_eq!((self.status, &*self.out), (2, ""), "{}", self.err);
        assert!(parts.iter().all(|part| self.err.contains(part)), "{parts:?} in {}", self.err);
    }
}

/// A folder of the shared files, or `None` after saying that the test is skipped.
pub fn shared(folder: &str) -> Option<PathBuf> {
    let root = std::env::var_os("NERODE_SHARED").filter(|root| !root.is_empty());
    if root.is_none() {
        skip("NERODE_SHARED is not set");
    }
    root.map(|root| Path::new(&root).join(folder))
}

/// Writes past the capturing of output, so that a skipped test does not pass in silence.
pub fn skip(reason: &str) {
    let test = std::thread::current().name().unwrap_or("a test").to_owned();
    std::io::stderr().write_all(format!("skipped {test}: {reason}\n").as_bytes()).unwrap();
}

#[track_caller]
pub fn read(text: &str) -> Automaton {
    text.parse().unwrap_or_else(|error| panic!("{error} in\n{text}"))
}

#[track_caller]
pub fn assert_language(automaton: &Automaton, pattern: &str) {
    assert_eq!(automaton.to_language().unwrap(), Language::new(pattern).unwrap());
}

/// Every word over `letters` of up to `length` of them, shortest first.
pub fn words(letters: &str, length: usize) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut done = 0;
    while let Some(word) = words.get(done).filter(|word| word.chars().count() < length).cloned() {
        words.extend(letters.chars().map(|letter| format!("{word}{letter}")));
        done += 1;
    }
    words
}

/// `text` with each run of spaces as one, and no line indented.
pub fn squeezed(text: &str) -> String {
    let line = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n";
    text.lines().map(line).collect()
}

/// Checks that `text` has `part`, whatever the padding of its tables.
#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    let text = squeezed(text);
    assert!(text.contains(part) || text.replace('\n', " ").contains(part), "{part}\nin\n{text}");
}

/// The size of each of Moore's rounds in an explanation.
pub fn rounds(explanation: &str) -> Vec<usize> {
    let row = regex::Regex::new(r"(?m)^ +\d+ +(\d+) class").unwrap();
    row.captures_iter(explanation).map(|row| row[1].parse().unwrap()).collect()
}
