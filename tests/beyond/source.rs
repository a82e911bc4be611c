//! Emitted Rust and C: compiled with warnings denied, run, and compared with the library.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use nerode::bytes::Regex;
use nerode::compile::{Error, to_c, to_rust};
use nerode::internals::Tuning;

use crate::case::Case;
use crate::compare::Options;
use crate::support::rounds;

/// Each kind of decoder, each width of state, and text that could end a comment or be taken for a
/// placeholder.
const CHOSEN: &[&str] = &[
    "abc",
    "",
    "[a&&b]",
    "a|ab",
    "^..$",
    r"\b\w{2,}\b",
    r"(?-u:\xC3)\B|\b(?-u:.)\b",
    "[ab]*a[ab]{8}",
    r"\*/|/\*|\\",
    r"x??/",
    "NAME\n\r\u{202E}\"SEARCH_START`",
];

/// Sequences at each edge of valid UTF-8.
#[rustfmt::skip]
const EDGES: &[&[u8]] = &[
    b"\xC2\x80a", b"\xC1\xBFa", b"\xDF\xBFa", b"\xE0\x9F\xBFa", b"\xE0\xA0\x80a", b"\xED\x9F\xBFa",
    b"\xED\xA0\x80a", b"\xEE\x80\x80a", b"\xF0\x8F\xBF\xBFa", b"\xF0\x90\x80\x80a",
    b"\xF4\x8F\xBF\xBFa", b"\xF4\x90\x80\x80a", b"\xF8\x90\x80\x80a", b"a\xE6\x97", b"a\0",
];

/// A regex, and the texts to try it on.
struct Trial {
    regex: Regex,
    texts: Vec<Vec<u8>>,
}

fn trials() -> Vec<Trial> {
    let mut chosen = CHOSEN.iter().map(|pattern| Case::of(pattern, Options::BYTES));
    let trial = |mut rng| {
        let case = chosen.next().unwrap_or_else(|| Case::for_table(&mut rng));
        let mut texts = case.short_texts(&mut rng);
        texts.extend(EDGES.iter().map(|text| text.to_vec()));
        Trial { regex: case.bytes_regex(Tuning::default()), texts }
    };
    rounds(14, 60).map(trial).collect()
}

/// Emits a file for each trial that is not too large. Gives the numbers of those, and writes the
/// lines that a driver reads: for each text the number, the length and the bytes.
fn emit(
    folder: &Path,
    extension: &str,
    emit: fn(&Regex, &str) -> Result<String, Error>,
) -> (Vec<usize>, Vec<(String, String)>) {
    let (mut numbers, mut input, mut expected) = (Vec::new(), String::new(), Vec::new());
    for (number, Trial { regex, texts }) in trials().into_iter().enumerate() {
        let source = match emit(&regex, &format!("P{number}")) {
            Err(Error::TooLarge(_)) if number >= CHOSEN.len() => continue,
            source => source.unwrap(),
        };
        fs::write(folder.join(format!("p{number}.{extension}")), source).unwrap();
        for text in texts {
            write!(input, "{} {}", numbers.len(), text.len()).unwrap();
            text.iter().for_each(|byte| write!(input, " {byte}").unwrap());
            input.push('\n');
            let [any, full] = [regex.is_match(&text), regex.is_full_match(&text)].map(u8::from);
            expected
                .push((format!("{any}{full}"), format!("{regex:?} on {}", text.escape_ascii())));
        }
        numbers.push(number);
    }
    fs::write(folder.join("input"), input).unwrap();
    (numbers, expected)
}

fn run(folder: &Path, program: impl AsRef<std::ffi::OsStr>, args: &str) -> String {
    let mut command = Command::new(program);
    let output = command.args(args.split_whitespace()).current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{command:?}:\n{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn compare_driver(folder: &Path, expected: &[(String, String)]) {
    let output = run(folder, folder.join("driver"), "");
    assert_eq!(output.lines().count(), expected.len());
    for (found, (expected, case)) in output.lines().zip(expected) {
        assert_eq!(found, expected, "is_match and is_full_match of {case}");
    }
}

const RUST_DRIVER: &str = r#"
fn main() {
    for line in std::fs::read_to_string("input").unwrap().lines() {
        let numbers: Vec<usize> = line.split(' ').map(|n| n.parse().unwrap()).collect();
        let text: Vec<u8> = numbers[2..].iter().map(|&byte| byte as u8).collect();
        let [any, full] = tables::ALL[numbers[0]].map(|test| u8::from(test(&text)));
        println!("{any}{full}");
    }
}"#;

#[test]
fn rust_agrees_with_the_library() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let (numbers, expected) = emit(folder, "rs", to_rust);
    let mut library = "#![no_std]\n#![forbid(unsafe_code)]\nmod p0;\n".to_owned();
    library.extend(numbers.iter().map(|n| format!("include!(\"p{n}.rs\");\n")));
    library += "pub static ALL: &[[fn(&[u8]) -> bool; 2]] = &[";
    library.extend(numbers.iter().map(|n| format!("[P{n}_is_match, P{n}_is_full_match],")));
    fs::write(folder.join("tables.rs"), library + "];").unwrap();
    fs::write(folder.join("driver.rs"), RUST_DRIVER).unwrap();
    let rustc = std::env::var_os("RUSTC").unwrap_or("rustc".into());
    run(folder, &rustc, "--edition 2018 -D warnings --crate-type lib tables.rs");
    run(folder, &rustc, "--edition 2021 --extern tables=libtables.rlib driver.rs");
    compare_driver(folder, &expected);
}

const C_DRIVER: &str = r#"
#include <stdio.h>
int main(void) {
    FILE *input = fopen("input", "r");
    unsigned char text[256];
    size_t number, length;
    while (fscanf(input, "%zu %zu", &number, &length) == 2) {
        /* What follows the text would finish a cut character, were it read. */
        for (size_t i = 0; i < sizeof text; i++) {
            if (i >= length || fscanf(input, "%hhu", &text[i]) != 1) text[i] = 0xA5;
        }
        printf("%d%d\n", all[number][0](text, length), all[number][1](text, length));
    }
    return 0;
}
"#;

#[test]
#[cfg(unix)]
fn c_agrees_with_the_library() {
    const STRICT: &str = "-std=c99 -pedantic -Wall -Wextra -Wconversion -Wshadow -Werror";
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let (numbers, expected) = emit(folder, "c", to_c);
    let mut driver: String = numbers.iter().map(|n| format!("#include \"p{n}.c\"\n")).collect();
    driver += "static bool (*all[][2])(const unsigned char *, size_t) = {";
    driver.extend(numbers.iter().map(|n| format!("{{P{n}_is_match, P{n}_is_full_match}},")));
    fs::write(folder.join("driver.c"), driver + "};" + C_DRIVER).unwrap();
    let cc = std::env::var_os("CC").unwrap_or("cc".into());
    run(folder, &cc, &format!("{STRICT} -Wmissing-prototypes -ffreestanding -c p5.c"));
    run(folder, &cc, &format!("{STRICT} driver.c -o driver"));
    compare_driver(folder, &expected);
}

#[test]
fn the_tables_are_minimal() {
    let source = to_rust(&Regex::new("(?:a|b)*abb|[ab]abb").unwrap(), "p").unwrap();
    // Beside the final no and the final yes, three states to search and the textbook's four. The
    // columns are `a`, `b`, all else, and the end.
    assert!(
        source.contains("SEARCH: [[u8; 4]; 5]") && source.contains("WHOLE: [[u8; 4]; 6]"),
        "{source}"
    );
    assert!(!source.contains("fn character"), "nothing needs decoding");
}

#[test]
fn a_name_must_be_an_identifier() {
    for name in ["", "1st", "a-b", "a b", "é", "a(){}"] {
        assert_eq!(to_c(&Regex::new("a").unwrap(), name), Err(Error::BadName(name.to_owned())));
    }
}
