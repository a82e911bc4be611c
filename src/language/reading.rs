//! A pattern's text in, what parsing it will cost out, before any of that is spent.
//!
//! A parser cannot be stopped halfway, so its work is reckoned from the text. Most of it is in
//! proportion to the length. The rest is in large classes, and above all in folding their case:
//! `(?i)[\s\S]` visits a million characters.

use std::iter::Peekable;
use std::str::Chars;

use crate::syntax::{Dialect, MAX_CHAR, Options};

/// For each byte of a pattern, and of one that is only strings, for which no tree is built.
const BYTE: Cost = Cost { steps: 96, memory: 400 };
const PLAIN_BYTE: Cost = Cost { steps: 8, memory: 32 };

/// For `\d`, for `\w` and for `\p{…}`, each of which is spelled out anew wherever it stands.
const DIGITS: Cost = Cost { steps: 300, memory: 1 << 10 };
const WORD: Cost = Cost { steps: 4_000, memory: 16 << 10 };
const PROPERTY: Cost = Cost { steps: 8_000, memory: 32 << 10 };

/// About as many characters as `\w` and the largest properties have.
const LARGE_CLASS: usize = 150_000;

/// Some work, and the bytes that it holds at its end.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cost {
    pub(super) steps: usize,
    pub(super) memory: usize,
}

impl Cost {
    /// An estimate, on the high side, for parsing `text`.
    pub(super) fn of_reading(text: &str, options: &Options) -> Self {
        let mut cost = Self::default();
        let is_standard = options.dialect == Dialect::Rust && !options.boolean;
        if is_standard && !options.ignore_whitespace && is_plain(text) {
            cost.add(PLAIN_BYTE, text.len());
            return cost;
        }
        cost.add(BYTE, text.len());
        let may_fold = options.case_insensitive || sets_folding(text);
        let mut folded: usize = 0;
        // Each member of a class is sorted in among those before it.
        let (mut depth, mut members) = (0usize, 0);
        let (mut chars, mut last) = (text.chars().peekable(), 0);
        while let Some(c) = chars.next() {
            let mut size = 0;
            match c {
                '[' => {
                    size = if depth > 0 { MAX_CHAR as usize } else { 0 };
                    // A bracket that only opens a name, as in `[[:alpha:]]`, is small.
                    size *= usize::from(chars.clone().take(2).any(|c| c == '^'));
                    depth += 1;
                }
                ']' => {
                    depth = depth.saturating_sub(1);
                    // The classes of `[ab]|[cd]` are joined into one.
                    members *= usize::from(depth > 0 || chars.peek() == Some(&'|'));
                }
                '-' if depth > 0 && chars.peek().is_some_and(|&next| next != ']') => {
                    size = code(&mut chars.clone()).saturating_sub(last) as usize;
                }
                '\\' => {
                    last = escaped(&mut chars.clone());
                    let (each, count) = match chars.next() {
                        Some('d' | 'D') => (DIGITS, 0),
                        Some('w' | 'W') => (WORD, LARGE_CLASS * usize::from(depth > 0)),
                        Some('p' | 'P') => (PROPERTY, LARGE_CLASS),
                        _ => (Self::default(), 0),
                    };
                    cost.add(each, 1);
                    size = count;
                    if depth > 0 && matches!(char::from_u32(last), Some('D' | 'P' | 'S' | 'W')) {
                        size = MAX_CHAR as usize;
                    }
                    skip_braces(&mut chars);
                }
                _ => last = c.into(),
            }
            folded = folded.saturating_add(size);
            members += usize::from(depth > 0 && !c.is_ascii());
            members += usize::from(depth > 0 && c == '\\' && last > 0x7F);
            cost.steps = cost.steps.saturating_add(members / 2);
        }
        cost.add(Self { steps: usize::from(may_fold), memory: 0 }, folded);
        cost
    }

    fn add(&mut self, each: Self, count: usize) {
        self.steps = self.steps.saturating_add(each.steps.saturating_mul(count));
        self.memory = self.memory.saturating_add(each.memory.saturating_mul(count));
    }
}

/// Whether `text` is only strings, with `|` between them.
fn is_plain(text: &str) -> bool {
    let mut chars = text.strip_prefix("(?i)").unwrap_or(text).chars();
    while let Some(c) = chars.next() {
        let is_escape = c == '\\' && chars.next().is_some_and(regex_syntax::is_meta_character);
        if !is_escape && r"\.+*?()[{^$".contains(c) {
            return false;
        }
    }
    true
}

/// Whether `text` seems to set the flag `i`.
fn sets_folding(text: &str) -> bool {
    let sets = |flags: &str| flags.chars().take_while(char::is_ascii_alphabetic).any(|c| c == 'i');
    text.split("(?").skip(1).any(sets)
}

/// The character that comes next, which may be escaped.
fn code(chars: &mut Peekable<Chars<'_>>) -> u32 {
    match chars.next() {
        Some('\\') => escaped(chars),
        other => other.map_or(0, u32::from),
    }
}

/// The character that follows a backslash, or that it gives in hexadecimal.
fn escaped(chars: &mut Peekable<Chars<'_>>) -> u32 {
    let digits = match chars.next() {
        Some('x' | 'u' | 'U') if chars.next_if_eq(&'{').is_some() => 8,
        Some('x') => 2,
        Some('u') => 4,
        Some('U') => 8,
        other => return other.map_or(0, u32::from),
    };
    let digits = chars.take(digits).map_while(|c| c.to_digit(16));
    digits.fold(0, |code, digit| code << 4 | digit).min(MAX_CHAR)
}

/// Passes the digits of `\x{…}`, which are not members of a class.
fn skip_braces(chars: &mut Peekable<Chars<'_>>) {
    if chars.next_if_eq(&'{').is_some() {
        while chars.next_if(char::is_ascii_hexdigit).is_some() {}
        chars.next_if_eq(&'}');
    }
}
