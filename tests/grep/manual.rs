//! The help, the completions and the manual page.

use std::process::Command;

use crate::support::{NERODE, Run};

fn print(arguments: &str) -> String {
    let run = Run::from(Command::new(NERODE).args(arguments.split(' ')).output().unwrap());
    assert_eq!((run.status, &*run.stderr), (0, ""), "{arguments}");
    run.stdout
}

/// The first word of each indented line under `heading`.
fn entries<'a>(help: &'a str, heading: &str) -> Vec<&'a str> {
    let section = help.split_once(heading).unwrap().1.lines().skip(1);
    let entries =
        section.take_while(|line| !line.is_empty()).filter(|line| !line.starts_with("   "));
    entries.filter_map(|line| line.split_whitespace().next()).collect()
}

/// The long flags of grep.
fn flags() -> Vec<String> {
    let help = print("grep --help");
    let declared = help.lines().map(str::trim_start).filter(|line| line.starts_with('-'));
    let long =
        declared.filter_map(|line| line.split(' ').take(2).find(|word| word.starts_with("--")));
    long.map(|flag| flag.to_owned()).collect()
}

#[test]
fn every_help_ends_with_examples() {
    let overview = print("--help");
    let commands = entries(&overview, "Commands:");
    assert!(commands.contains(&"grep"));
    let helps = commands
        .iter()
        .filter(|&&name| name != "help")
        .map(|name| print(&format!("{name} --help")));
    for help in helps.chain([overview.clone(), print("help grep")]) {
        let (_, examples) = help.rsplit_once("\nExamples:\n").unwrap_or_else(|| panic!("{help}"));
        assert!(examples.lines().all(|line| line.is_empty() || line.starts_with(' ')), "{help}");
        assert!(examples.contains("nerode "), "{help}");
    }
    assert_eq!(print("grep -V"), print("--version"));
}

#[test]
fn completions_and_the_manual_have_every_flag() {
    let flags = flags();
    assert!(flags.len() > 100);
    for command in ["completions bash", "completions zsh", "completions fish", "man grep"] {
        let text = print(command).replace(r"\-", "-").replace(" -l ", " --");
        flags.iter().for_each(|flag| assert!(text.contains(flag), "{command} lacks {flag}"));
    }
    assert!(print("man grep").contains("nerode grep [OPTIONS] PATTERN [PATH]..."));
    assert!(print("man").contains(r"nerode\-grep"));
    assert!(print("man grep").contains(".SH \"EXAMPLES\""));
}

#[test]
fn switches_are_plain_in_the_help() {
    let help = print("grep --help");
    let mut flags = help.lines().filter(|line| line.trim_start().starts_with('-'));
    assert_eq!(flags.find(|line| line.contains("...")), None);
}

#[test]
fn every_flag_is_in_some_test() {
    let tests = [
        include_str!("dialects.rs"),
        include_str!("faults.rs"),
        include_str!("files.rs"),
        include_str!("output.rs"),
        include_str!("patterns.rs"),
        include_str!("reading.rs"),
        include_str!("ripgrep.rs"),
        include_str!("../beyond/command.rs"),
        "--version",
    ];
    let words: Vec<&str> = tests.iter().flat_map(|test| test.split([' ', '"'])).collect();
    let untested: Vec<String> =
        flags().into_iter().filter(|flag| !words.contains(&&**flag)).collect();
    assert_eq!(untested, [""; 0]);
}
