//! Every mode reads a text a bounded number of times, as the count of symbols read shows.
#![cfg(debug_assertions)]

use crate::support::Folder;

/// The ways in which matches are asked for. Each takes its own path to the engine.
const MODES: [&str; 20] = [
    "",
    "-c",
    "-o",
    "-v",
    "-cv",
    "-L --not b",
    "--count-matches",
    "--json",
    "--vimgrep -M9",
    "--color always",
    "--stats",
    "--longest -o",
    "-C1 -m 1000000",
    "--passthru -v --column",
    "--and a --not y -o",
    "--replace $0",
    "--replace $1",
    "--replace $1 -v -C1",
    "--replace $1 --not y -o",
    "--replace $1 --json",
];

/// What grep read of `unit` repeated, for each byte of it.
fn reads_per_byte(folder: &Folder, arguments: &str, unit: &str, times: usize) -> f64 {
    folder.write("t", unit.repeat(times));
    let stderr = folder.run(&format!("--debug {arguments} t")).stderr;
    let count = stderr.lines().find_map(|line| line.split_once("symbols read: "));
    let count: f64 = count.unwrap_or_else(|| panic!("{arguments}: {stderr}")).1.parse().unwrap();
    count / (unit.len() * times) as f64
}

/// A quadratic search reads each byte four times as often in a text that is four times as long.
fn check(folder: &Folder, arguments: &str, unit: &str) {
    let [short, long] = [1_000, 4_000].map(|times| reads_per_byte(folder, arguments, unit, times));
    assert!(long > 0.0 && long < 1.5 * short + 2.0, "{arguments}: {short} and then {long}");
}

#[test]
fn matches_that_cross_lines_take_linear_time() {
    let folder = Folder::new(&[("t", "")]);
    for mode in MODES {
        check(&folder, &format!("-U {mode} (?s)(a).*x|a"), "a\n\n");
        check(&folder, &format!(r"-U {mode} (a)(?=[^x]*\z)"), "a\n\n");
    }
}

#[test]
fn many_matches_in_one_line_take_linear_time() {
    let folder = Folder::new(&[("t", "")]);
    for mode in MODES {
        check(&folder, &format!("{mode} (a).*x|a"), "a ");
        check(&folder, &format!(r"-P {mode} (\w)(?=[\w\s]*$)"), "a ");
    }
}

#[test]
fn lines_that_are_searched_one_by_one_take_linear_time() {
    let folder = Folder::new(&[("t", "")]);
    for mode in ["", "-c", "-v", "--not b"] {
        for pattern in [r"\w", r"^(?!.*b).*\ba\b", r"(?=.*a(?!.*b)).*c", "^.*a(?!.*b).*$"] {
            check(&folder, &format!("-P {mode} {pattern}"), "a a c a\nb a\n-\n");
        }
    }
}

#[test]
fn saved_tables_and_long_lists_take_linear_time() {
    let folder = Folder::new(&[("t", "")]);
    assert_eq!(folder.shell(r#""$0" compile --emit binary '(?s)a.*x|a' > table"#).status, 0);
    let wild: String = (0..100).map(|n| format!("aaa.*x{n}|aaa\n")).collect();
    folder.write("wild", wild);
    folder.write("strings", (0..5_000).map(|n| format!("aaaaaaaaa{n}\n")).collect::<String>());
    for mode in MODES.iter().filter(|mode| !mode.contains("$1") && !mode.contains("--longest")) {
        check(&folder, &format!("-U {mode} --compiled table"), "a\n\n");
        check(&folder, &format!("{mode} --compiled table"), "a ");
    }
    for mode in ["-c", "-o"] {
        check(&folder, &format!("{mode} -f wild"), "aaa ");
        check(&folder, &format!("{mode} -f strings"), "a");
    }
}
