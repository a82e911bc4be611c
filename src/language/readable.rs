//! Which characters are easiest to read, for the strings that we show to people.
//!
//! The characters fall in tiers: small letters, digits, capitals, ASCII's signs, the space, all
//! else that shows, and the rest. Within a tier they go by code point.

use std::fmt::Write;
use std::sync::LazyLock;

use crate::syntax::{Range, ranges};

const fn span(first: char, last: char) -> Range {
    Range { first: first as u32, last: last as u32 }
}

const ASCII_TIERS: [&[Range]; 5] = [
    &[span('a', 'z')],
    &[span('0', '9')],
    &[span('A', 'Z')],
    &[span('!', '/'), span(':', '@'), span('[', '`'), span('{', '~')],
    &[span(' ', ' ')],
];

/// The last tier: what cannot be seen, or told from a space, when it is printed by itself.
const HIDDEN: usize = ASCII_TIERS.len() + 1;

/// The last two tiers.
static WIDE_TIERS: LazyLock<[Vec<Range>; 2]> = LazyLock::new(|| {
    // U+2800 is a Braille cell with no dots. The others are the signs for ohm, kelvin and ångström,
    // which are drawn just as the letters are: `(?i)k` has one string more than `[kK]`.
    let unseen = r"\x{2800}\x{2126}\x{212A}\x{212B}\p{DI}\p{Grapheme_Extend}";
    let shown = ranges::of_class(&format!(r"[\pL\pN\pP\pS--[\x00-\x7F{unseen}]]"));
    let hidden = ranges::complement(&ranges::union([&[span(' ', '~')], &shown[..]].concat()));
    [shown, hidden]
});

/// The members of each tier, from the easiest to read.
pub(super) fn tiers() -> impl Iterator<Item = &'static [Range]> {
    ASCII_TIERS.into_iter().chain((0..2).map(|tier| &WIDE_TIERS[tier][..]))
}

/// A character, ordered by how easy it is to read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    tier: usize,
    pub(super) char: char,
}

impl Rank {
    /// Whether it shows.
    pub(super) fn shows(self) -> bool {
        self.tier < HIDDEN
    }

    /// Whether it shows, and is on every keyboard.
    pub(super) fn is_plain(self) -> bool {
        self.tier < ASCII_TIERS.len()
    }
}

/// The one of the sorted `members` that is easiest to read.
#[cfg_attr(not(feature = "precompiled"), inline)]
pub(super) fn best(members: &[Range]) -> Option<Rank> {
    for (tier, ranges) in tiers().enumerate() {
        for member in members {
            let next = ranges.partition_point(|range| range.last < member.first);
            let Some(range) = ranges.get(next) else { break };
            if range.first <= member.last {
                return Some(Rank { tier, char: char::from_u32(range.first.max(member.first))? });
            }
        }
    }
    None
}

/// Whether `c` can be seen, and told from other blanks, when it is printed by itself.
pub fn shows(c: char) -> bool {
    if c.is_ascii() { !c.is_control() } else { ranges::covers(&WIDE_TIERS[0], Range::new(c, c)) }
}

/// `text` in double quotes, with a backslash escape for each character that does not show.
#[cfg_attr(not(feature = "precompiled"), inline)]
pub fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for c in text.chars() {
        let _ = match c {
            '"' | '\\' | '\n' | '\r' | '\t' => write!(quoted, "{}", c.escape_default()),
            _ if shows(c) => write!(quoted, "{c}"),
            _ => write!(quoted, "{}", c.escape_unicode()),
        };
    }
    quoted + "\""
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_character_is_in_one_tier() {
        let all = || tiers().flatten().copied();
        assert_eq!(ranges::union(all()), [ranges::ALL]);
        assert_eq!(all().map(ranges::size).sum::<u32>(), ranges::size(ranges::ALL));
    }

    #[test]
    fn what_does_not_show_is_escaped() {
        assert_eq!(quote("é \"\\\n\x1B\u{A0}\u{301}日"), r#""é \"\\\n\u{1b}\u{a0}\u{301}日""#);
        assert_eq!(quote("K\u{212A}"), r#""K\u{212a}""#);
    }
}
