//! No file makes the loader, or a search with what it loads, panic or go on for ever.
//!
//! An input is tried as it is, and again with a header and a checksum that let it reach the checks
//! behind those. One that starts with `0` is instead a list of edits to the file of a random
//! pattern, because mutation seldom builds three well-formed automata from nothing.

#![no_main]

use fastrand::Rng;
use libfuzzer_sys::fuzz_target;
use nerode::bytes::RegexBuilder;
use nerode::compile::{Table, to_binary};
use nerode_fuzz::compare::Options;
use nerode_fuzz::generate;

/// The magic bytes and the version.
const START: &[u8] = b"\x89nerode\n\x01\0\0\0";
const HEADER: usize = START.len() + 4;

/// Characters of each width, invalid bytes, and a run that passes the checkpoints of a search.
const TEXT: &[u8] = b"ab x7_\r\n\xC3\xA9\xD0\xB6\xFF\xE6\x97\xA5\xE6\x97 \xF0\x9F\x92\xA9\x80k";
const RUN: &[u8] = &[b'a'; 300];

fuzz_target!(|data: &[u8]| {
    search(data);
    match *data {
        [b'0', a, b, ref edits @ ..] => edit(u16::from_le_bytes([a, b]), edits),
        _ => search(&sealed(data.get(HEADER..data.len().saturating_sub(4)).unwrap_or(data))),
    }
});

/// Each edit overwrites a number: two bytes say how far from the end, and two its value.
fn edit(seed: u16, edits: &[u8]) {
    let mut rng = Rng::with_seed(seed.into());
    let size = rng.usize(1..6);
    let pattern = generate::pattern(&mut rng, size, Options::BYTES);
    let Ok(regex) = RegexBuilder::new(&pattern).longest(rng.bool()).build() else { return };
    let Ok(file) = to_binary(&regex) else { return };
    let table = Table::from_bytes(&file).expect("a file that has just been written");
    assert!(table.find_iter(TEXT).eq(regex.find_iter(TEXT)), "{pattern:?}");

    let mut body = file[HEADER..file.len() - 4].to_vec();
    for edit in edits.chunks_exact(4) {
        let back = usize::from(u16::from_le_bytes([edit[0], edit[1]])) % (body.len() / 4);
        let value = i32::from(i16::from_le_bytes([edit[2], edit[3]]));
        let at = body.len() - 4 * (back + 1);
        body[at..at + 4].copy_from_slice(&value.to_le_bytes());
    }
    search(&sealed(&body));
}

fn sealed(body: &[u8]) -> Vec<u8> {
    let length = (HEADER + body.len() + 4) as u32;
    let mut file = [START, &length.to_le_bytes(), body].concat();
    file.extend(crc32fast::hash(&file).to_le_bytes());
    file
}

fn search(file: &[u8]) {
    let Ok(table) = Table::from_bytes(file) else { return };
    for text in [&[][..], TEXT, RUN] {
        let found: Vec<_> = table.find_iter(text).map(|found| found.range()).collect();
        assert!(found.iter().all(|span| text.get(span.clone()).is_some()));
        assert!(found.is_sorted_by(|a, b| a.end <= b.start && a != b));
        table.is_match(text);
        table.is_full_match(text);
        table.find_at(text, 9);
    }
}
