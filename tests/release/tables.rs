//! Saved tables of format 1, with each kind of symbol and each rule for matches.
//!
//! `NAME.matches` is what the release printed for `grep --compiled NAME.nerode -aob text.bin`.

use nerode::compile::Table;

use crate::support::{nerode, saved};

/// Each table's name, a text that it matches whole, and one that it only finds a match in.
const TABLES: [(&str, &[u8], &[u8]); 8] = [
    ("ascii", b"2024-06-17", b"aabbb"),
    ("bytes", b"\xFFab", b"a\xE9"),
    ("chars", "日本語".as_bytes(), "жук!".as_bytes()),
    ("any-case", "CAFÉ".as_bytes(), "ЁЖИК".as_bytes()),
    ("words", "aé".as_bytes(), "×aé".as_bytes()),
    ("longest", b"iffy", b"iff"),
    ("boolean", b"fifty", b"iffy"),
    ("placed-bytes", b"a", b"a "),
];

#[test]
fn the_library_gives_the_same_matches() {
    let text = saved("tables/text.bin");
    for (name, whole, partial) in TABLES {
        let table = Table::from_bytes(&saved(&format!("tables/{name}.nerode"))).unwrap();
        let (mut printed, mut offset) = (Vec::new(), 0);
        for line in text.split(|&byte| byte == b'\n') {
            for found in table.find_iter(line) {
                printed.extend(format!("{}:", offset + found.start()).bytes());
                printed.extend([found.as_bytes(), b"\n"].concat());
            }
            offset += line.len() + 1;
        }
        assert_eq!(printed, saved(&format!("tables/{name}.matches")), "{name}");
        assert!(table.is_full_match(whole), "{name}");
        assert!(table.is_match(partial) && !table.is_full_match(partial), "{name}");
        assert!(!table.is_match(b"?"), "{name}");
    }
}

#[test]
fn grep_prints_the_same_matches() {
    for (name, ..) in TABLES {
        let file = format!("tables/{name}.nerode");
        let printed = nerode(&["grep", "--compiled", &file, "-aob", "tables/text.bin"]);
        assert_eq!(printed, saved(&format!("tables/{name}.matches")), "{name}");
    }
}
