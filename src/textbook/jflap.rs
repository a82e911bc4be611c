//! The labels of JFLAP 7's transitions: what one means there, and which ones spell a class.
//!
//! JFLAP works on UTF-16 units. To it, a label with a `[` is the range from the unit after that to
//! the third, whatever else the label has. Any other label is a string.

use std::fmt;
use std::ops::RangeInclusive;

use super::symbols::Symbols;
use crate::syntax::textbook::is_empty_word;
use crate::syntax::{Range, ranges};

/// The largest class to write as its letters: all of Latin-1.
const MAX_LETTERS: usize = 256;

/// The most ranges to write of a larger class. `\w` has hundreds, and JFLAP draws each.
const MAX_RANGES: usize = 16;

/// The characters of one unit, but for the two that XML cannot hold at their end.
const UNITS: [Range; 2] = [Range { first: 0, last: 0xD7FF }, Range { first: 0xE000, last: 0xFFFD }];

/// How JFLAP takes a label.
pub(super) enum Meaning {
    String,
    /// One of these units. There may be none.
    Range(RangeInclusive<u16>),
    /// The label ends too soon after its `[`.
    Crash,
}

impl Meaning {
    pub(super) fn of(label: &str) -> Self {
        let Some((_, rest)) = label.split_once('[') else { return Self::String };
        match rest.encode_utf16().take(3).collect::<Vec<_>>()[..] {
            [first, _, last] => Self::Range(first..=last),
            _ => Self::Crash,
        }
    }
}

/// What a transition reads.
pub(crate) enum Label {
    Letter(char),
    Range(char, char),
    /// A class for us to read back, which to JFLAP is an empty range.
    Class(Symbols),
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Letter(letter) => write!(f, "{letter}"),
            Self::Range(first, last) => write!(f, "[{first}-{last}]"),
            // The escape of a member comes first: from `\` to a hex digit is a range of nothing.
            Self::Class(class) => match class.ranges()[0].first {
                code @ ..0x100 => write!(f, "[\\x{code:02X}{}]", bracketed(class)),
                code => write!(f, "[\\U{code:08X}{}]", bracketed(class)),
            },
        }
    }
}

fn bracketed(class: &Symbols) -> String {
    let label = class.label();
    if label.starts_with(['[', '\\']) { label } else { format!("[{label}]") }
}

/// The labels of the transitions that together read a class.
#[derive(Default)]
pub(crate) struct Spelling {
    pub labels: Vec<Label>,
    /// The class and those of its members that JFLAP will not take, if there are any.
    pub lost: Option<(Symbols, Symbols)>,
}

impl Spelling {
    /// With `as_letters`, a small class has no ranges but those that it needs.
    pub(crate) fn new(class: &Symbols, as_letters: bool) -> Self {
        let is_small = class.chars().nth(MAX_LETTERS).is_none();
        let narrow = UNITS.iter().flat_map(|&part| ranges::intersection(class.ranges(), &[part]));
        let mut labels = Vec::new();
        for (first, last) in narrow.filter_map(with_xml_ends) {
            if (first == last || as_letters && is_small) && (first..=last).all(is_xml) {
                labels.extend((first..=last).map(Label::of));
            } else {
                labels.push(Label::Range(first, last));
            }
        }
        if is_small {
            // To JFLAP, a character of two units is a string, and that is exact.
            let wide = class.chars().filter(|&c| c.len_utf16() == 2 && !is_empty_word(c));
            labels.extend(wide.map(Label::Letter));
        } else {
            labels.truncate(MAX_RANGES);
        }
        let spelt = ranges::union(labels.iter().filter_map(Label::range));
        let lost = ranges::intersection(class.ranges(), &ranges::complement(&spelt));
        let lost = Symbols::of_ranges(lost).map(|lost| (class.clone(), lost));
        labels.extend(lost.is_some().then(|| Label::Class(class.clone())));
        Self { labels, lost }
    }
}

impl Label {
    /// JFLAP would take `[` for a range, and we would take `λ` for an empty move.
    fn of(c: char) -> Self {
        if c == '[' || is_empty_word(c) { Self::Range(c, c) } else { Self::Letter(c) }
    }

    /// What JFLAP reads by it.
    fn range(&self) -> Option<Range> {
        match *self {
            Self::Letter(letter) => Some(Range::new(letter, letter)),
            Self::Range(first, last) => Some(Range::new(first, last)),
            Self::Class(_) => None,
        }
    }
}

/// The first and the last member of `range` that a file can hold.
fn with_xml_ends(range: Range) -> Option<(char, char)> {
    let members = || (range.first..=range.last).filter_map(char::from_u32).filter(|&c| is_xml(c));
    members().next().zip(members().next_back())
}

fn is_xml(c: char) -> bool {
    c >= ' ' || matches!(c, '\t' | '\n' | '\r')
}
