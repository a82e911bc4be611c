//! A pattern's text in, what parsing it will cost out, before any of that is spent.
//!
//! A parser cannot be stopped halfway, so its work is reckoned from the text. Most of it is in
//! proportion to the length. The rest is in large classes, above all in folding their case, as
//! `(?i)[\s\S]` visits a million characters, and in a few lists that are kept sorted.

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

/// About as many characters as `\w` and the largest properties have, and as their negations have.
const LARGE_CLASS: usize = 150_000;
const ALL_CHARACTERS: usize = MAX_CHAR as usize;

/// In one step, this many members of a class are moved up to make room for another.
const MOVED_PER_STEP: usize = 64;

/// Some work, and the bytes that it holds at its end.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cost {
    pub(super) steps: usize,
    pub(super) memory: usize,
}

impl Cost {
    /// An estimate, on the high side, for parsing `text`.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub(super) fn of_reading(text: &str, options: &Options) -> Self {
        let is_standard = options.dialect == Dialect::Rust && !options.boolean;
        if is_standard && !options.ignore_whitespace && is_plain(text) {
            return Self::default().plus(PLAIN_BYTE, text.len());
        }
        let mut tally = Tally::default();
        let mut chars = text.chars().peekable();
        while let Some(c) = chars.next() {
            tally.read(c, &mut chars);
        }
        let folding = Self::steps(usize::from(options.case_insensitive || sets_folding(text)));
        tally.cost.plus(BYTE, text.len()).plus(folding, tally.folded)
    }

    fn steps(steps: usize) -> Self {
        Self { steps, memory: 0 }
    }

    fn plus(self, each: Self, count: usize) -> Self {
        Self {
            steps: self.steps.saturating_add(each.steps.saturating_mul(count)),
            memory: self.memory.saturating_add(each.memory.saturating_mul(count)),
        }
    }
}

/// What a pattern costs so far, beyond its length.
#[derive(Default)]
struct Tally {
    cost: Cost,
    /// The characters that would be visited to fold the case of its classes.
    folded: usize,
    /// The brackets that are open.
    depth: usize,
    /// The members outside ASCII of this class, and of those that `|` joins to it.
    members: usize,
    /// The last character, with which a range may start.
    last: u32,
    names: usize,
}

impl Tally {
    /// Takes `c` into account, and with it as many of the `rest` as belong to it.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn read(&mut self, c: char, rest: &mut Peekable<Chars<'_>>) {
        let (is_in_class, next) = (self.depth > 0, rest.peek().copied());
        let mut steps = 0;
        match c {
            '[' => {
                if is_in_class && rest.clone().take(2).any(|c| c == '^') {
                    self.fold(ALL_CHARACTERS);
                }
                self.depth += 1;
            }
            ']' if is_in_class => {
                self.depth -= 1;
                steps = self.members;
                if self.depth == 0 && next != Some('|') {
                    self.members = 0;
                }
            }
            '-' if is_in_class && next != Some(']') => {
                let mut end = rest.clone();
                let end = end.next().map_or(0, |c| code(c, &mut end));
                self.fold(end.saturating_sub(self.last) as usize);
            }
            '<' if !is_in_class && next.is_some_and(char::is_alphabetic) => {
                self.names += usize::from(matches!(char::from_u32(self.last), Some('?' | 'P')));
                steps = self.names / 2;
            }
            '\\' => self.named_class(next.unwrap_or(c)),
            _ => {}
        }
        self.last = code(c, rest);
        if is_in_class && self.last > 0x7F {
            self.members += 1;
            steps += self.members / MOVED_PER_STEP;
        }
        self.cost = self.cost.plus(Cost::steps(steps), 1);
    }

    /// Takes the escape with this letter into account, if it is a class.
    fn named_class(&mut self, letter: char) {
        let (each, size) = match letter.to_ascii_lowercase() {
            'd' => (DIGITS, 0),
            's' => (Cost::default(), 0),
            'w' if self.depth == 0 => (WORD, 0),
            'w' => (WORD, LARGE_CLASS),
            'p' => (PROPERTY, LARGE_CLASS),
            _ => return,
        };
        self.cost = self.cost.plus(each, 1);
        self.fold(if self.depth > 0 && letter.is_uppercase() { ALL_CHARACTERS } else { size });
    }

    fn fold(&mut self, characters: usize) {
        self.folded = self.folded.saturating_add(characters);
    }
}

/// The character that starts with `first`, which may be an escape that goes on in `rest`.
#[cfg_attr(not(feature = "precompiled"), inline)]
fn code(first: char, rest: &mut Peekable<Chars<'_>>) -> u32 {
    if first != '\\' {
        return first.into();
    }
    let digits = match rest.next() {
        Some('x' | 'u' | 'U') if rest.next_if_eq(&'{').is_some() => 8,
        Some('x') => 2,
        Some('u') => 4,
        Some('U') => 8,
        other => return other.map_or(0, u32::from),
    };
    let digits = (0..digits).map_while(|_| rest.next_if(char::is_ascii_hexdigit)?.to_digit(16));
    let code = digits.fold(0, |code, digit| code << 4 | digit);
    rest.next_if_eq(&'}');
    code.min(MAX_CHAR)
}

/// Whether `text` is only strings, with `|` between them.
#[cfg_attr(not(feature = "precompiled"), inline)]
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
#[cfg_attr(not(feature = "precompiled"), inline)]
fn sets_folding(text: &str) -> bool {
    let sets = |flags: &str| flags.chars().take_while(char::is_ascii_alphabetic).any(|c| c == 'i');
    text.split("(?").skip(1).any(sets)
}
