//! The characters that a column reads, and how any of the user's text is made fit to be seen.

use std::sync::LazyLock;

use regex_syntax::hir::{Class, ClassUnicode, HirKind};

use crate::language;
use crate::syntax::textbook::is_empty_word;
use crate::syntax::{Range, ranges};

/// The most characters of the user's text that a message repeats.
const MAX_QUOTED: usize = 80;

/// A label of more bytes than this is worth a second try, as a difference.
const LONG_LABEL: usize = 24;

/// A difference takes away at most this many ranges. With more it would not be short.
const MAX_HOLES: usize = 32;

const EMPTY_MOVE: [&str; 6] = ["eps", "epsilon", "lambda", r"\epsilon", r"\varepsilon", r"\lambda"];

/// A set of characters that is not empty, as sorted ranges that do not touch.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Symbols(Vec<Range>);

impl Symbols {
    pub(crate) fn new(class: ClassUnicode) -> Option<Self> {
        Self::of_ranges(class.iter().map(|range| Range::new(range.start(), range.end())).collect())
    }

    pub(crate) fn letter(letter: char) -> Self {
        Self(vec![Range::new(letter, letter)])
    }

    pub(crate) fn range(first: char, last: char) -> Option<Self> {
        (first <= last).then(|| Self(vec![Range::new(first, last)]))
    }

    pub(crate) fn union<'s>(parts: impl IntoIterator<Item = &'s Self>) -> Option<Self> {
        Self::of_ranges(parts.into_iter().flat_map(Self::ranges).copied().collect())
    }

    pub(crate) fn of_ranges(ranges: Vec<Range>) -> Option<Self> {
        (!ranges.is_empty()).then(|| Self(ranges::union(ranges)))
    }

    pub(crate) fn ranges(&self) -> &[Range] {
        &self.0
    }

    pub(crate) fn chars(&self) -> impl Iterator<Item = char> {
        self.0.iter().flat_map(|range| range.first..=range.last).filter_map(char::from_u32)
    }

    /// The member, if there is just one.
    pub(crate) fn only(&self) -> Option<char> {
        let mut chars = self.chars();
        chars.next().filter(|_| chars.next().is_none())
    }

    pub(crate) fn contains(&self, c: char) -> bool {
        let range = self.0.get(self.0.partition_point(|range| range.last < c.into()));
        range.is_some_and(|range| range.first <= c.into())
    }

    /// The member that is easiest to read, to stand for them all in a word.
    pub(crate) fn example(&self) -> char {
        let ascii = ('a'..='z').chain('0'..='9').chain('A'..='Z').chain('!'..='~').chain([' ']);
        (ascii.into_iter().find(|&c| self.contains(c)))
            .or_else(|| self.chars().find(|&c| is_visible(c)))
            .or_else(|| self.chars().next())
            .expect("the set is not empty")
    }

    /// One visible character as itself, and anything else as a pattern with no spaces or bars.
    pub(crate) fn label(&self) -> String {
        match self.only() {
            Some(c) if is_empty_move(c.encode_utf8(&mut [0; 4])) => format!("[{c}]"),
            Some(c) if is_visible(c) && c != ' ' => c.to_string(),
            Some(c @ ('\t' | '\n' | '\r')) => c.escape_default().to_string(),
            Some(c) => escaped(c),
            None => {
                let plain = class(&self.0);
                let others = (plain.len() > LONG_LABEL).then(|| self.as_differences());
                let labels = [plain].into_iter().chain(others.into_iter().flatten());
                without_gaps(&labels.min_by_key(String::len).expect("there is the plain label"))
            }
        }
    }

    /// Labels such as `[[\w.]--i]`. Where a keyword takes a letter out of a large class, the rest
    /// has no short name of its own.
    fn as_differences(&self) -> impl Iterator<Item = String> {
        static LARGE: LazyLock<[Symbols; 4]> =
            LazyLock::new(|| [r"\w", r"\pL", r"\d", r"\W"].map(named));
        let outside = ranges::complement(&self.0);
        LARGE.iter().filter_map(move |large| {
            let holes = ranges::intersection(&large.0, &outside);
            (1..=MAX_HOLES).contains(&holes.len()).then(|| {
                let whole = ranges::union(self.0.iter().chain(&holes).copied());
                format!("[{}--{}]", class(&whole), class(&holes))
            })
        })
    }
}

/// Whether `text` is a name for the move that reads nothing.
pub(crate) fn is_empty_move(text: &str) -> bool {
    only_char(text).is_some_and(is_empty_word)
        || EMPTY_MOVE.iter().any(|name| name.eq_ignore_ascii_case(text))
}

/// One character as itself, or else a class or an escape in the syntax of patterns.
pub(crate) fn read_symbols(text: &str) -> Option<Symbols> {
    if let Some(letter) = only_char(text) {
        return Some(Symbols::letter(letter));
    }
    if !text.starts_with(['[', '\\', '(']) {
        return None;
    }
    match crate::syntax::to_hir(text, &Default::default()).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Symbols::new(class),
        HirKind::Class(Class::Bytes(class)) => Symbols::new(class.to_unicode_class()?),
        HirKind::Literal(bytes) => only_char(str::from_utf8(&bytes.0).ok()?).map(Symbols::letter),
        _ => None,
    }
}

fn only_char(text: &str) -> Option<char> {
    let mut chars = text.chars();
    chars.next().filter(|_| chars.as_str().is_empty())
}

/// A pattern for one of `members` that is the same inside brackets, and never just a sign.
fn class(members: &[Range]) -> String {
    let label = language::label(members);
    match &*label {
        "." => r"[^\n]".to_owned(),
        "(?s:.)" => r"[\s\S]".to_owned(),
        "-" | "]" => format!("\\{label}"),
        _ => label,
    }
}

/// The members of a class that has a name.
fn named(class: &str) -> Symbols {
    read_symbols(class).expect("this is a class")
}

/// Respells the characters of `pattern` that would part the cells of a table.
fn without_gaps(pattern: &str) -> String {
    let mut spelt = String::new();
    let mut chars = pattern.chars();
    while let Some(first) = chars.next() {
        let second = if first == '\\' { chars.next() } else { None };
        match second.unwrap_or(first) {
            c if !is_visible(c) || " |│┃║".contains(c) => spelt += &escaped(c),
            _ => spelt.extend([first].into_iter().chain(second)),
        }
    }
    spelt
}

/// Whether `c` leaves a mark, or is the plain space. The others could hide, reorder text or drive
/// a terminal, and XML cannot hold some of them at all.
pub(crate) fn is_visible(c: char) -> bool {
    static UNSEEN: LazyLock<Symbols> = LazyLock::new(|| named(r"[\p{Other}\p{Separator}]"));
    if c.is_ascii() { !c.is_ascii_control() } else { !UNSEEN.contains(c) }
}

/// `c` as `\x1B` or `\x{200B}`.
pub(crate) fn escaped(c: char) -> String {
    match u32::from(c) {
        code @ ..0x80 => format!("\\x{code:02X}"),
        code => format!("\\x{{{code:X}}}"),
    }
}

/// `text` with what cannot be seen spelt out.
pub(crate) fn visible(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if is_visible(c) { shown.push(c) } else { shown += &escaped(c) }
    }
    shown
}

/// A word as a student would write it. One that could be misread is put in quotes.
pub fn word(word: &str) -> String {
    if word.is_empty() {
        "λ".to_owned()
    } else if word.contains(' ') || word == "λ" {
        format!("\"{}\"", visible(word))
    } else {
        visible(word)
    }
}

/// `text` for a message.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(MAX_QUOTED) {
        Some((cut, _)) => format!("`{}…`", visible(&text[..cut])),
        None => format!("`{}`", visible(text)),
    }
}
