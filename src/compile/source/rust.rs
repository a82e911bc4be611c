//! The wording of Rust source. It has no inner attributes, which `include!` would refuse.

use super::Dialect;

pub(in crate::compile) const RUST: Dialect = Dialect {
    opening: OPENING,
    closing: CLOSING,
    types: ["u8", "u16", "u32"],
    declare: |name, of, dimensions| {
        let array = dimensions.iter().rfold(of.to_owned(), |of, n| format!("[{of}; {n}]"));
        format!("pub(super) static {}: {array}", name.to_uppercase())
    },
    brackets: ['[', ']'],
    indent: "    ",
    utf8: UTF8,
    bytes: BYTES,
    chars: CHARS,
    placed_bytes: PLACED_BYTES,
};

const OPENING: &str = "\
/// Whether the pattern matches anywhere in `text`.
#[allow(dead_code, non_snake_case)]
#[must_use]
pub fn NAME_is_match(text: &[u8]) -> bool {
    NAME_dfa::run(&NAME_dfa::SEARCH, SEARCH_START, text)
}

/// Whether the pattern can match all of `text`.
#[allow(dead_code, non_snake_case)]
#[must_use]
pub fn NAME_is_full_match(text: &[u8]) -> bool {
    NAME_dfa::run(&NAME_dfa::WHOLE, WHOLE_START, text)
}

#[allow(non_snake_case, clippy::pedantic)]
#[rustfmt::skip]
mod NAME_dfa {
    // The column for the end of the text.
    const END: usize = LAST_COLUMN;
";

const CLOSING: &str = "
    pub(super) fn run(table: &[[STATE_TYPE; END + 1]], mut state: usize, text: &[u8]) -> bool {
        let mut at = 0;
        while state > 1 && at < text.len() {
            let (class, width) = symbol(text, at);
            state = table[state][class] as usize;
            at += width;
        }
        table[state][END] == 1
    }
}
";

const UTF8: &str = "
    // The run and the width of the character at `at`, if it is valid UTF-8 and not ASCII.
    fn character(text: &[u8], at: usize) -> Option<(usize, usize)> {
        let (width, least) = match text[at] {
            0xC2..=0xDF => (2, 0x80),
            0xE0..=0xEF => (3, 0x800),
            0xF0..=0xF4 => (4, 0x1_0000),
            _ => return None,
        };
        let mut code = u32::from(text[at]) & (0x7F >> width);
        for &byte in text.get(at + 1..at + width)? {
            if byte & 0xC0 != 0x80 {
                return None;
            }
            code = (code << 6) | u32::from(byte & 0x3F);
        }
        if code < least || core::char::from_u32(code).is_none() {
            return None;
        }
        Some((FIRSTS.partition_point(|&first| first <= code) - 1, width))
    }
";

const BYTES: &str = "
    // The class and the width of the symbol at `at`.
    fn symbol(text: &[u8], at: usize) -> (usize, usize) {
        (BYTES[text[at] as usize] as usize, 1)
    }
";

const CHARS: &str = "
    // The class and the width of the symbol at `at`.
    fn symbol(text: &[u8], at: usize) -> (usize, usize) {
        match if text[at] < 0x80 { None } else { character(text, at) } {
            Some((run, width)) => (RUNS[run] as usize, width),
            None => (BYTES[text[at] as usize] as usize, 1),
        }
    }
";

const PLACED_BYTES: &str = "
    // The class and the width of the symbol at `at`.
    fn symbol(text: &[u8], at: usize) -> (usize, usize) {
        let mut place = 0;
        if text[at] >= 0x80 {
            for back in 0..=at.min(3) {
                match character(text, at - back) {
                    Some((run, _)) if back == 0 => place = 1 + RUNS[run] as usize,
                    Some((run, width)) if back + 1 == width => place = 3 + RUNS[run] as usize,
                    _ => {}
                }
            }
        }
        (BYTES[0x80 * place + text[at] as usize] as usize, 1)
    }
";
