//! The commands and the CI steps of `docs/languages.md`, run as they are shown.

use std::io::Write;
use std::path::Path;
use std::process::Command;

const PAGE: &str = include_str!("../../docs/languages.md");

/// The blocks of code in `language`, from `heading` on.
fn blocks(heading: &str, language: &str) -> Vec<&'static str> {
    let fenced = PAGE[PAGE.find(heading).unwrap()..].split("```").skip(1).step_by(2);
    fenced.filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n')).collect()
}

/// Runs `script` as a CI service does. Gives the status and the output.
fn bash(script: &str, folder: &Path) -> (i32, String) {
    let tools = Path::new(env!("CARGO_BIN_EXE_nerode")).parent().unwrap().display();
    let path = format!("{tools}:{}", std::env::var("PATH").unwrap());
    let mut bash = Command::new("bash");
    bash.args(["-ec", script]).env("PATH", path).env("BASE", "HEAD").current_dir(folder);
    // Under a hook these name the repository that is being tested.
    let output = bash.env_remove("GIT_DIR").env_remove("GIT_INDEX_FILE").output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn each_session_prints_what_is_shown() {
    let folder = tempfile::tempdir().unwrap();
    let sessions = blocks("# ", "console");
    assert!(sessions.len() > 5);
    for shown in sessions.iter().flat_map(|session| session[2..].split("\n$ ")) {
        let (command, output) = shown.split_once('\n').unwrap_or((shown, ""));
        assert_eq!(bash(command, folder.path()).1.trim_end(), output.trim_end(), "{command}");
    }
}

#[test]
fn the_step_that_guards_a_schema() {
    let (folder, step) = (tempfile::tempdir().unwrap(), blocks("## In CI", "sh")[0]);
    let folder = folder.path();
    if bash("command -v git && command -v jq", folder).0 != 0 {
        // The harness would hide `eprintln!`.
        return std::io::stderr().write_all(b"skipped: the step needs git and jq\n").unwrap();
    }
    let save = |properties| {
        let schema = serde_json::json!({ "properties": properties });
        std::fs::write(folder.join("schema.json"), schema.to_string()).unwrap();
    };
    let field = |pattern| serde_json::json!({ "type": "string", "pattern": pattern });
    save(serde_json::json!({ "zip": field(r"^\d{5}$"), "name": { "type": "string" } }));
    let commit =
        "git init -q; git add .; git -c user.name=a -c user.email=a@example.com commit -qm old";
    assert_eq!(bash(commit, folder).0, 0);

    save(serde_json::json!({ "zip": field("^[0-9]{5}(-[0-9]{4})?$"), "new": field("^a$") }));
    let (status, out) = bash(step, folder);
    assert!(status == 0 && out.lines().count() == 1, "{out}");
    save(serde_json::json!({ "zip": field(r"^(?!0)\d{5}$") }));
    let (status, out) = bash(step, folder);
    assert!(status == 1 && out.contains(r#""only_left":"00000""#), "{out}");
    assert!(out.contains(r#""id":"properties/zip/pattern""#), "{out}");
    save(serde_json::json!({ "name": field(r"^\p{L}+$") }));
    assert_eq!(bash(step, folder).0, 1);
    std::fs::write(folder.join("schema.json"), "{").unwrap();
    assert_ne!(bash(step, folder).0, 0);
}

#[test]
fn the_step_that_lints_rules() {
    let (folder, step) = (tempfile::tempdir().unwrap(), blocks("## In CI", "sh")[1]);
    let folder = folder.path();
    let results = || {
        let log = std::fs::read(folder.join("lint.sarif")).unwrap();
        let log: serde_json::Value = serde_json::from_slice(&log).unwrap();
        log["runs"][0]["results"].as_array().unwrap().len()
    };
    std::fs::create_dir(folder.join("rules")).unwrap();
    std::fs::write(folder.join("rules/a.txt"), "# DHCP\ndhcpd[[[:digit:]]+]:\n").unwrap();
    assert_eq!((bash(step, folder), results()), ((0, String::new()), 0));
    std::fs::write(folder.join("rules/b.txt"), "# DHCP\ndhcpd\\[1]: lease\n").unwrap();
    let (status, out) = bash(step, folder);
    assert_eq!((status, results()), (1, 1));
    assert!(out.starts_with("rules/b.txt:2: shadowed by rules/a.txt:2\n"), "{out}");
}
