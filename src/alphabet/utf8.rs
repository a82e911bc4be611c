//! Reads single characters from bytes that may not be valid UTF-8.

/// The most bytes in a character.
pub const MAX_WIDTH: usize = 4;

/// Whether `byte` can only be the second, third or fourth byte of a character.
#[inline(always)]
pub fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The character that `bytes` start with, as its code point and its width.
#[inline(always)]
pub fn first(bytes: &[u8]) -> Option<(u32, usize)> {
    let bits = |byte: u8| u32::from(byte & 0x3F);
    match *bytes {
        [a @ 0xC2..=0xDF, b @ 0x80..=0xBF, ..] => Some(((bits(a) << 6) | bits(b), 2)),
        [a @ 0xE0..=0xEF, b @ 0x80..=0xBF, c @ 0x80..=0xBF, ..] => {
            let code = (bits(a & 0x0F) << 12) | (bits(b) << 6) | bits(c);
            (code >= 0x800 && !(0xD800..0xE000).contains(&code)).then_some((code, 3))
        }
        [a @ 0xF0..=0xF4, b @ 0x80..=0xBF, c @ 0x80..=0xBF, d @ 0x80..=0xBF, ..] => {
            let code = (bits(a & 0x07) << 18) | (bits(b) << 12) | (bits(c) << 6) | bits(d);
            (0x1_0000..=0x10_FFFF).contains(&code).then_some((code, 4))
        }
        [a @ 0..0x80, ..] => Some((a.into(), 1)),
        _ => None,
    }
}

/// The character that `bytes` end with, as its code point and its width.
#[inline(always)]
pub fn last(bytes: &[u8]) -> Option<(u32, usize)> {
    let width = 1 + bytes.iter().rev().take(4).position(|&byte| !is_continuation(byte))?;
    first(&bytes[bytes.len() - width..]).filter(|&(_, own)| own == width)
}

/// The first position at or after `at` that is not inside a character of valid `text`.
#[inline]
pub fn round_up(text: &[u8], mut at: usize) -> usize {
    while text.get(at).copied().is_some_and(is_continuation) {
        at += 1;
    }
    at
}

/// The first byte of a code point in UTF-8.
pub fn lead_of(code: u32) -> u8 {
    (match code {
        ..0x80 => code,
        0x80..0x800 => 0xC0 | code >> 6,
        0x800..0x1_0000 => 0xE0 | code >> 12,
        _ => 0xF0 | code >> 18,
    }) as u8
}

/// Whether `at` lies between two bytes of a valid character.
#[inline]
pub fn is_inside(text: &[u8], at: usize) -> bool {
    let covers = |start: usize| first(&text[start..]).is_some_and(|(_, width)| start + width > at);
    text.get(at).copied().is_some_and(is_continuation) && (at.saturating_sub(3)..at).any(covers)
}

/// Whether `c` is in Unicode's `\w`.
pub fn is_word(c: char) -> bool {
    regex_syntax::is_word_character(c)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_standard_library() {
        let edges =
            [0, 0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC1, 0xC2, 0xE0, 0xED, 0xF0, 0xF4];
        let mut random = fastrand::Rng::with_seed(1);
        let read = |c: char| (u32::from(c), c.len_utf8());
        for _ in 0..100_000 {
            let bytes: Vec<u8> =
                (0..random.usize(1..6)).map(|_| edges[random.usize(..edges.len())]).collect();
            let head = bytes.utf8_chunks().next().and_then(|c| c.valid().chars().next());
            let tail = bytes.utf8_chunks().last().filter(|chunk| chunk.invalid().is_empty());
            assert_eq!(first(&bytes), head.map(read), "{bytes:x?}");
            assert_eq!(last(&bytes), tail.and_then(|c| c.valid().chars().last()).map(read));
        }
    }
}
