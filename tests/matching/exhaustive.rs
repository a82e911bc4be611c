//! All small patterns on all short strings.

use nerode::internals::Tuning;

use crate::compare::{Comparison, Options};

/// Every pattern of at most `size` atoms and operators. Concatenation is free.
fn patterns(atoms: &[&str], repeats: &[&str], size: usize) -> Vec<String> {
    let mut by_size: Vec<Vec<String>> = vec![vec![], atoms.iter().map(|&a| a.into()).collect()];
    for size in 2..=size {
        let mut made = Vec::new();
        for inner in &by_size[size - 1] {
            made.extend(repeats.iter().map(|repeat| format!("({inner}){repeat}")));
        }
        let pairs = |total: usize| {
            let by_size = &by_size;
            (1..total).flat_map(move |left| {
                by_size[left]
                    .iter()
                    .flat_map(move |a| by_size[total - left].iter().map(move |b| (a, b)))
            })
        };
        made.extend(pairs(size).map(|(a, b)| format!("{a}{b}")));
        made.extend(pairs(size - 1).map(|(a, b)| format!("(?:{a}|{b})")));
        made.sort();
        made.dedup();
        by_size.push(made);
    }
    by_size.concat()
}

/// Every string of at most `len` letters.
fn strings(letters: &[&[u8]], len: usize) -> Vec<Vec<u8>> {
    let mut all = vec![vec![]];
    if len > 0 {
        for rest in strings(letters, len - 1) {
            all.extend(letters.iter().map(|letter| [letter, &rest[..]].concat()));
        }
    }
    all
}

fn compare(patterns: &[String], strings: &[Vec<u8>], options: Options) {
    for pattern in patterns {
        let comparison = Comparison::new(pattern, options, &Tuning::all()).expect("valid");
        for string in strings {
            comparison.check(string, 0..=string.len().min(1));
        }
    }
}

#[test]
fn priority_and_groups() {
    let patterns = patterns(&["a", "b", "(?:)"], &["*", "+?", "?", "*?"], 4);
    compare(&patterns, &strings(&[b"a", b"b"], 3), Options::STR);
}

#[test]
fn word_boundaries_between_characters() {
    let patterns = patterns(&[r"\b", r"\B", r"(?-u:\b)", r"\>", "é", "."], &["*", "??"], 3);
    compare(&patterns, &strings(&[b"a", "é".as_bytes(), "—".as_bytes()], 3), Options::STR);
}

#[test]
fn line_ends() {
    let patterns = patterns(&["(?m:^)", "(?mR:^)", "(?mR:$)", "$", "(?s:.)"], &["+", "?"], 3);
    compare(&patterns, &strings(&[b"a", b"\r", b"\n"], 3), Options::STR);
}

#[test]
fn halves_of_characters() {
    let atoms = [r"\b", r"\B", r"\b{start-half}", ".", "(?-u:.)", r"(?-u:\xA9)"];
    compare(&patterns(&atoms, &["*"], 3), &strings(&[b"a", b"\xC3", b"\xA9"], 3), Options::BYTES);
}
