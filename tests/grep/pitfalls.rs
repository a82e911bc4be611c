//! The cases of `pitfalls-grep.jsonl` in the shared folder: faults that other greps have shipped.

use serde_json::Value;

use crate::shared::shared_file;
use crate::support::{Folder, feed};

/// Each character of a case's text stands for one byte.
fn bytes(text: &Value) -> Vec<u8> {
    text.as_str().unwrap_or_default().chars().map(|c| u8::try_from(c).unwrap()).collect()
}

#[test]
fn known_pitfalls_are_avoided() {
    let Some(cases) = shared_file("cases/pitfalls-grep.jsonl") else { return };
    assert!(!cases.is_empty());
    for case in cases.lines().map(|line| line.parse::<Value>().unwrap()) {
        let files = case["files"].as_object().unwrap().iter();
        let folder =
            Folder::new(&files.map(|(name, text)| (&**name, bytes(text))).collect::<Vec<_>>());
        let mut command = folder.command("");
        command.args(case["args"].as_array().unwrap().iter().map(|word| word.as_str().unwrap()));
        let output = feed(&mut command, &bytes(&case["stdin"]));
        let name = &case["name"];
        assert_eq!(case["status"], output.status.code().unwrap(), "{name}");
        match case.get("stdout") {
            Some(stdout) => assert_eq!(output.stdout, bytes(stdout), "{name}"),
            None => {
                let part = bytes(&case["stdout_contains"]);
                assert!(output.stdout.windows(part.len()).any(|window| window == part), "{name}");
            }
        }
    }
}
