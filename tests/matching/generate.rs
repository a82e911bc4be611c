//! Random patterns, and texts made from a pattern so that they match it or nearly do.
//!
//! The fuzz targets use this file too.

use fastrand::Rng;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::compare::Options;

/// Few letters, so that matches overlap; characters of every length; and `k`, `s` and `ß`, whose
/// other cases have other lengths.
#[rustfmt::skip]
const CHARACTERS: &[&str] = &[
    "a", "a", "a", "b", "b", "c", "x", "A", "k", "s", "0", "7", "_", " ", "-", "\n", "\r", "é",
    "ß", "ж", "Ж", "\u{212A}", "日", "💩",
];
#[rustfmt::skip]
const CLASSES: &[&str] = &[
    ".", ".", "(?s:.)", r"\w", r"\w", r"\W", r"\d", r"\s", r"\S", "[ab]", "[a-c]", "[a-z]", "[^a]",
    r"[^b\n]", "[A-Z0-9]", "[а-я]", "[aé日]", r"\p{Lu}", r"(?-u:\w)", "[[:^ascii:]]", "[a&&b]",
];
/// For `bytes` only: these can match part of a character.
#[rustfmt::skip]
const BYTE_CLASSES: &[&str] = &[
    "(?-u:.)", r"(?-u:\xFF)", r"(?-u:\xD0)", r"(?-u:\xA9)", r"(?-u:[\x80-\xBF])", r"(?-u:\W)",
    "(?-u:[^a])",
];
#[rustfmt::skip]
const ASSERTIONS: &[&str] = &[
    "^", "$", "(?m:^)", "(?m:$)", "(?mR:^)", "(?mR:$)", r"\b", r"\b", r"\B", r"\<", r"\>",
    r"\b{start-half}", r"\b{end-half}", r"(?-u:\b)", r"(?-u:\B)", r"(?-u:\<)",
    r"(?-u:\b{end-half})",
];
const REPEATS: &[&str] =
    &["*", "*", "+", "+", "?", "?", "{2}", "{0}", "{0,2}", "{1,3}", "{2,}", "{2,5}", "{4,}"];
/// Stray, overlong, surrogate, cut-short and out-of-range sequences.
#[rustfmt::skip]
const INVALID: &[&[u8]] = &[
    b"\xFF", b"\x80", b"\xD0", b"\xA9", b"\xC0\xAF", b"\xE6\x97", b"\xED\xA0\x80", b"\xF0\x9F\x92",
    b"\xF4\x90\x80\x80",
];

pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

pub fn options(rng: &mut Rng) -> Options {
    Options {
        bytes: rng.u8(..3) == 0,
        unicode: rng.u8(..12) != 0,
        case_insensitive: rng.u8(..8) == 0,
        line_terminator: if rng.u8(..10) == 0 { pick(rng, b"a\0\r \xFF") } else { b'\n' },
        dfa_size_limit: (rng.u8(..6) == 0).then(|| pick(rng, &[0, 300, 2000, 20_000])),
        ..Options::STR
    }
}

/// Any pattern at all, of about `size` parts.
pub fn pattern(rng: &mut Rng, size: usize, options: Options) -> String {
    if size <= 1 {
        return atom(rng, options);
    }
    let (choice, left) = (rng.u8(..20), rng.usize(1..size));
    let mut part = |size| pattern(rng, size, options);
    match choice {
        0..8 => part(left) + &part(size - left),
        8..11 => format!("(?:{}|{})", part(left), part(size - left)),
        11..16 => format!("(?:{}){}", part(size - 1), repeat(rng)),
        16..19 => format!("({})", part(size - 1)),
        _ => format!("(?{1}:{0})", part(size - 1), pick(rng, &["i", "U", "s", "R", "-i"])),
    }
}

/// A pattern of a shape that has a shortcut: literals, lists of them, runs of a class, fields.
pub fn shaped_pattern(rng: &mut Rng, options: Options) -> String {
    let word = |rng: &mut Rng| (0..rng.usize(1..7)).map(|_| pick(rng, CHARACTERS)).collect();
    let part = |rng: &mut Rng| -> String {
        let body = match rng.u8(..10) {
            0..3 => word(rng),
            3 => {
                let count = pick(rng, &[2, 2, 3, 5, 9, 20, 70]);
                format!("(?:{})", (0..count).map(|_| word(rng)).collect::<Vec<String>>().join("|"))
            }
            4..7 => format!("{}{}", class(rng, options), repeat(rng)),
            7 => {
                let (least, more) = (rng.u32(1..14), rng.u32(..6));
                let most = pick(rng, &[Some(least), Some(least + more), None]);
                let most = most.map(|most| most.to_string()).unwrap_or_default();
                format!("{}{{{least},{most}}}", class(rng, options))
            }
            8 => class(rng, options).to_owned(),
            _ => pattern(rng, 4, options),
        };
        if rng.u8(..4) == 0 { format!("({body})") } else { body }
    };
    let branch = |rng: &mut Rng| {
        let (before, after) = match rng.u8(..12) {
            0 | 1 => (r"\b", r"\b"),
            2 => ("^", "$"),
            3 => ("(?m:^)", "(?m:$)"),
            4 => (pick(rng, ASSERTIONS), ""),
            5 => ("", pick(rng, ASSERTIONS)),
            _ => ("", ""),
        };
        format!("{before}{}{after}", (0..rng.usize(1..5)).map(|_| part(rng)).collect::<String>())
    };
    (0..pick(rng, &[1, 1, 1, 2, 3])).map(|_| branch(rng)).collect::<Vec<_>>().join("|")
}

fn atom(rng: &mut Rng, options: Options) -> String {
    let atom = match rng.u8(..20) {
        0..10 => pick(rng, CHARACTERS),
        10..16 => class(rng, options),
        16..19 => pick(rng, ASSERTIONS),
        _ => "",
    };
    atom.to_owned()
}

fn class(rng: &mut Rng, options: Options) -> &'static str {
    let classes = if options.bytes && rng.u8(..5) == 0 { BYTE_CLASSES } else { CLASSES };
    pick(rng, classes)
}

fn repeat(rng: &mut Rng) -> String {
    pick(rng, REPEATS).to_owned() + if rng.u8(..4) == 0 { "?" } else { "" }
}

/// Makes texts for one pattern.
pub struct Texts {
    hir: Hir,
    bytes: bool,
}

impl Texts {
    pub fn new(pattern: &str, options: Options) -> Texts {
        let hir = options.parse(pattern).unwrap_or_else(|_| Hir::empty());
        Texts { hir, bytes: options.bytes }
    }

    /// A text that the pattern matches as a whole, unless one of its assertions fails.
    pub fn example(&self, rng: &mut Rng) -> Vec<u8> {
        let mut text = Vec::new();
        sample(&self.hir, rng, &mut text);
        self.legal(text)
    }

    /// At least `len` bytes of matches, damaged matches and noise, between which long quiet
    /// stretches let the vector loops run.
    pub fn mixture(&self, rng: &mut Rng, len: usize) -> Vec<u8> {
        let (mut text, quiet) = (Vec::new(), pick(rng, &[0, 0, 1, 4]));
        let ascii = rng.u8(..3) == 0;
        while text.len() < len {
            let start = text.len();
            match rng.u8(..8 + quiet) {
                0..2 => sample(&self.hir, rng, &mut text),
                2..4 => {
                    sample(&self.hir, rng, &mut text);
                    let (from, to) = (rng.usize(start..=text.len()), rng.usize(start..=text.len()));
                    text.drain(from.min(to)..from.max(to));
                }
                4 if self.bytes => text.extend(pick(rng, INVALID)),
                4..8 => text.extend(pick(rng, CHARACTERS).bytes()),
                _ => text.extend(pick(rng, CHARACTERS).repeat(rng.usize(..=len.min(90))).bytes()),
            }
        }
        if ascii {
            text.iter_mut().filter(|byte| !byte.is_ascii()).for_each(|byte| *byte = b'.');
        }
        self.legal(text)
    }

    /// `text`, with its invalid bytes replaced unless the API is for bytes.
    pub fn legal(&self, text: Vec<u8>) -> Vec<u8> {
        if self.bytes { text } else { String::from_utf8_lossy(&text).into_owned().into_bytes() }
    }
}

/// Appends a random member of the language of `hir`, taking no notice of assertions.
fn sample(hir: &Hir, rng: &mut Rng, out: &mut Vec<u8>) {
    /// Nested repetitions multiply; past this many bytes each takes only the turns that it must.
    const PLENTY: usize = 1 << 16;

    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => {}
        HirKind::Literal(literal) => out.extend(&*literal.0),
        HirKind::Class(Class::Bytes(class)) => {
            out.extend(rng.choice(class.ranges()).map(|range| rng.u8(range.start()..=range.end())));
        }
        HirKind::Class(Class::Unicode(class)) => {
            // Mostly the first ranges, which hold ASCII.
            let ranges = class.ranges().iter().take(pick(rng, &[1, 4, 4, usize::MAX]));
            if let Some(range) = rng.choice(ranges) {
                let end = range.end().min(pick(rng, &['~', char::MAX])).max(range.start());
                out.extend(rng.char(range.start()..=end).encode_utf8(&mut [0; 4]).bytes());
            }
        }
        HirKind::Repetition(repeat) => {
            let extra = if out.len() < PLENTY { pick(rng, &[0, 0, 1, 1, 2, 3, 9]) } else { 0 };
            for _ in 0..repeat.min.saturating_add(extra).min(repeat.max.unwrap_or(u32::MAX)) {
                sample(&repeat.sub, rng, out);
            }
        }
        HirKind::Capture(group) => sample(&group.sub, rng, out),
        HirKind::Concat(parts) => parts.iter().for_each(|part| sample(part, rng, out)),
        HirKind::Alternation(parts) => sample(&parts[rng.usize(..parts.len())], rng, out),
    }
}
