//! The binary file, and `Table`.

use nerode::bytes::{Regex, RegexBuilder};
use nerode::compile::{Error, SIZE_LIMIT, Table, to_binary, to_c, to_rust};
use nerode::internals::Tuning;

use crate::case::{Case, spans};
use crate::generate::pick;
use crate::support::rounds;

/// Files of version 1, one for each kind of symbol. They must load for ever: never write them again.
const BYTES_LONGEST: &[u8] = include_bytes!("fixtures/v1-bytes-longest.nerode");
const CHARS: &[u8] = include_bytes!("fixtures/v1-chars.nerode");
const PLACED_BYTES: &[u8] = include_bytes!("fixtures/v1-placed-bytes.nerode");

fn load(regex: &Regex) -> Table {
    Table::from_bytes(&to_binary(regex).unwrap()).unwrap()
}

/// Gives `file` the checksum that its contents call for.
fn reseal(file: &mut [u8]) {
    let (contents, checksum) = file.split_last_chunk_mut().unwrap();
    *checksum = crc32fast::hash(contents).to_le_bytes();
}

#[test]
fn a_loaded_table_agrees_with_its_regex() {
    for mut rng in rounds(11, 700) {
        let case = Case::for_table(&mut rng);
        let regex = case.bytes_regex(Tuning { bytes: rng.u8(..60) == 0, ..Tuning::default() });
        let file = match to_binary(&regex) {
            Err(Error::TooLarge(_)) => continue,
            file => file.unwrap(),
        };
        let table = Table::from_bytes(&file).unwrap();
        assert_eq!(table.pattern(), regex.as_str());
        let mut texts = case.short_texts(&mut rng);
        texts.push(case.texts().mixture(&mut rng, 1000));
        for text in &texts {
            let at = rng.usize(..=text.len());
            let context = format!("{case:?} on {} from {at}", text.escape_ascii());
            assert_eq!(spans(table.find_iter(text)), spans(regex.find_iter(text)), "{context}");
            assert_eq!(table.find_at(text, at), regex.find_at(text, at), "{context}");
            assert_eq!(table.is_match(text), regex.is_match(text), "{context}");
            assert_eq!(table.is_full_match(text), regex.is_full_match(text), "{context}");
        }
    }
}

#[test]
fn remembering_dead_ends_changes_no_answer() {
    let patterns = ["(?:aa)*b|a", "(?:.{7})*x|[aé]", "(?:a|é)*?bx|a[^x]*b|é", "(?:.{37})*b|."];
    for mut rng in rounds(12, 40) {
        let mut builder = RegexBuilder::new(pick(&mut rng, &patterns));
        let regex = builder.longest(rng.bool()).build().unwrap();
        let rare = rng.u16(50..3000);
        let mut letter = || match rng.u16(..rare) {
            0 => pick(&mut rng, &["b", "x", "\n"]),
            n => ["a", "a", "a", "é"][usize::from(n % 4)],
        };
        let text: Vec<u8> = (0..4000).flat_map(|_| letter().bytes()).collect();
        assert!(spans(load(&regex).find_iter(&text)) == spans(regex.find_iter(&text)), "{regex}");
    }
}

/// Each would take hours if it were quadratic.
#[test]
fn reading_ahead_in_vain_stays_linear() {
    let text = vec![b'a'; 1 << 19];
    for (pattern, longest) in [("a*b|a", false), ("(?:aaa)*b|a", false), ("a|a*b", true)] {
        let table = load(&RegexBuilder::new(pattern).longest(longest).build().unwrap());
        assert_eq!(table.find_iter(&text).count(), text.len());
    }
}

#[test]
fn files_of_version_1_load() {
    let found = |file, text: &[u8]| spans(Table::from_bytes(file).unwrap().find_iter(text));
    assert_eq!(Table::from_bytes(CHARS).unwrap().pattern(), "(?m)^[a-zа-я]+|[0-9]{2}$");
    assert_eq!(found(CHARS, "ёж 12\nжук x 345".as_bytes()), [5..7, 8..14, 18..20]);
    assert_eq!(found(BYTES_LONGEST, b"\xFFa\xFFab\xFF"), [0..2, 2..5]);
    assert_eq!(found(PLACED_BYTES, "é aé ×é a×".as_bytes()), [0..1, 9..10, 13..14]);
    assert!(Table::from_bytes(BYTES_LONGEST).unwrap().is_full_match(b"\xFFab"));
}

#[test]
fn every_cut_and_every_flipped_bit_is_refused() {
    for length in 1..CHARS.len() {
        let error = Table::from_bytes(&CHARS[..length]).unwrap_err();
        assert!(matches!(error, Error::Cut { .. }), "{length}: {error}");
    }
    for bit in 0..8 * CHARS.len() {
        let mut file = CHARS.to_vec();
        file[bit / 8] ^= 1 << (bit % 8);
        assert!(Table::from_bytes(&file).is_err(), "bit {bit}");
    }
}

#[test]
fn errors_name_the_cause() {
    let message = |change: fn(&mut Vec<u8>)| {
        let mut file = CHARS.to_vec();
        change(&mut file);
        Table::from_bytes(&file).unwrap_err().to_string()
    };
    let expect = |message: String, part| assert!(message.contains(part), "{message}");
    expect(message(|file| file.clear()), "not a table");
    expect(message(|file| *file = b"[a-z]+\n".into()), "not a table");
    expect(message(|file| file[8] = 2), "version 2 of the format, newer than");
    expect(message(|file| file.truncate(100)), "cut short: it has 100 of its");
    expect(message(|file| file.push(b'\n')), "but should have");
    expect(message(|file| file[200] ^= 1), "checksum does not match");
    let bad_class = |file: &mut Vec<u8>| {
        file[200] = 99;
        reseal(file);
    };
    expect(message(bad_class), "at byte 200, a class cannot be 99");
}

#[test]
fn a_forged_file_is_refused_or_searches_within_bounds() {
    let text = b"ab \xD0\xB6\xFFa\xC3\xA9 12\n\xF0\x9F\x92\xA9";
    let mut loaded = 0;
    for mut rng in rounds(13, 4000) {
        let mut file = pick(&mut rng, &[CHARS, CHARS, BYTES_LONGEST, PLACED_BYTES]).to_vec();
        let words = file.len() / 4;
        for _ in 0..rng.usize(1..4) {
            // The automata are at the end.
            let from = pick(&mut rng, &[4, words - 100]);
            let (word, small) = (rng.usize(from..words), rng.u32(..10));
            let value = pick(&mut rng, &[small, small, small, 1 << 30, u32::MAX]);
            file[4 * word..][..4].copy_from_slice(&value.to_le_bytes());
        }
        reseal(&mut file);
        if let Ok(table) = Table::from_bytes(&file) {
            loaded += 1;
            let found = spans(table.find_iter(text));
            assert!(found.iter().all(|span| text.get(span.clone()).is_some()));
            assert!(found.is_sorted_by(|a, b| a.end <= b.start && a != b));
            table.is_full_match(text);
        }
    }
    assert!(loaded > 100, "only {loaded} forgeries got as far as a search");
}

#[test]
fn equal_behaviour_gives_equal_tables() {
    let tables = |pattern: &str| {
        let file = to_binary(&Regex::new(pattern).unwrap()).unwrap();
        file[20 + pattern.len().next_multiple_of(4)..file.len() - 4].to_vec()
    };
    assert_eq!(tables("(?:ab)+c"), tables("a(?:ba)*bc|ababc"));
}

#[test]
fn a_table_that_blows_up_is_refused() {
    let regex = Regex::new("[ab]*a[ab]{40}").unwrap();
    let too_large = Error::TooLarge(SIZE_LIMIT);
    assert_eq!(to_binary(&regex).unwrap_err(), too_large);
    assert_eq!(to_rust(&regex, "r").unwrap_err(), too_large);
    assert!(matches!(to_c(&regex, "1st"), Err(Error::BadName(_))));
}
