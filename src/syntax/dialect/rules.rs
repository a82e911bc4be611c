//! The table of what each dialect allows and means.

use super::Dialect;
use crate::syntax::Options;
use crate::syntax::ast::Fold;

/// The rules of one dialect.
#[derive(Clone, Copy)]
pub struct Rules {
    /// The operators that are written after a backslash, and are characters without one.
    pub escaped_operators: &'static str,
    /// `(?` opens a special group.
    pub special_groups: bool,
    /// What the flag `x` skips.
    pub white_space: &'static str,
    /// What may follow a repeat to change its greed.
    pub suffixes: &'static str,
    /// `{,n}` is a count.
    pub open_minimum: bool,
    /// The largest count.
    pub max_count: u32,
    /// A repeat may follow a repeat.
    pub stacked_repeats: bool,
    /// A `{`, `}` or `]` that is no operator is the character.
    pub loose_brackets: bool,
    /// The letters that stand for control characters after a backslash.
    pub controls: &'static str,
    /// The letters that name classes after a backslash. Each capital is the opposite.
    pub classes: &'static str,
    /// What is an anchor after a backslash.
    pub anchors: &'static str,
    /// What a backslash may stand before, if the two have no other meaning.
    pub plain_escapes: PlainEscapes,
    /// `$` also holds before a `\n` that ends the text.
    pub dollar_before_newline: bool,
    /// What ends a line, for `.` and the flag `m`.
    pub line_ends: &'static str,
    /// The widths that a look-behind may have.
    pub look_behind: Widths,
    /// A backslash in brackets starts an escape.
    pub escapes_in_brackets: bool,
    /// `[:alpha:]` in brackets is a class.
    pub posix_classes: bool,
    /// `[]` is the empty class, where other dialects take the `]` for a member.
    pub empty_brackets: bool,
    /// `[\d-x]` has a hyphen, where other dialects see a bad range.
    pub loose_ranges: bool,
    /// The pattern is UTF-16, so a character past U+FFFF is two surrogates.
    pub utf16: bool,
    /// How the flag `i` compares characters, and how it compares back-references.
    pub folds: [Fold; 2],
}

/// The characters that stand for themselves after a backslash.
#[derive(Clone, Copy)]
pub enum PlainEscapes {
    All,
    /// All but the letters and digits of ASCII.
    Punctuation,
    Only(&'static str),
}

/// The widths that a look-behind may have.
#[derive(Clone, Copy, PartialEq)]
pub enum Widths {
    Any,
    /// Each outermost alternative has one.
    OnePerBranch,
    One,
}

const PYTHON: Rules = Rules {
    escaped_operators: "",
    special_groups: true,
    white_space: " \t\n\r\x0B\x0C",
    suffixes: "?+",
    open_minimum: true,
    max_count: u32::MAX - 1,
    stacked_repeats: false,
    loose_brackets: true,
    controls: "afnrtv",
    classes: "dsw",
    anchors: "AZbB",
    plain_escapes: PlainEscapes::Punctuation,
    dollar_before_newline: true,
    line_ends: "\n",
    look_behind: Widths::One,
    escapes_in_brackets: true,
    posix_classes: false,
    empty_brackets: false,
    loose_ranges: false,
    utf16: false,
    folds: [Fold::Python, Fold::Lower],
};

const PCRE: Rules = Rules {
    white_space: " \t\n\r\x0B\x0C\u{85}\u{200E}\u{200F}\u{2028}\u{2029}",
    open_minimum: false,
    max_count: 65_535,
    controls: "aefnrt",
    classes: "dswhv",
    anchors: "AZzbB",
    look_behind: Widths::OnePerBranch,
    posix_classes: true,
    folds: [Fold::Pcre; 2],
    ..PYTHON
};

/// With Annex B, which holds without the flags `u` and `v`.
const JAVASCRIPT: Rules = Rules {
    white_space: "",
    suffixes: "?",
    open_minimum: false,
    max_count: u32::MAX,
    controls: "fnrtv",
    anchors: "bB",
    plain_escapes: PlainEscapes::All,
    dollar_before_newline: false,
    line_ends: "\n\r\u{2028}\u{2029}",
    look_behind: Widths::Any,
    empty_brackets: true,
    loose_ranges: true,
    utf16: true,
    folds: [Fold::Utf16; 2],
    ..PYTHON
};

const UNICODE_JAVASCRIPT: Rules = Rules {
    loose_brackets: false,
    plain_escapes: PlainEscapes::Only(r"^$\.*+?()[]{}|/"),
    loose_ranges: false,
    utf16: false,
    folds: [Fold::Simple; 2],
    ..JAVASCRIPT
};

const POSIX_EXTENDED: Rules = Rules {
    special_groups: false,
    white_space: "",
    suffixes: "",
    max_count: 32_767,
    stacked_repeats: true,
    controls: "",
    classes: "sw",
    anchors: "`'bB<>",
    plain_escapes: PlainEscapes::All,
    dollar_before_newline: false,
    escapes_in_brackets: false,
    posix_classes: true,
    folds: [Fold::Upper; 2],
    ..PYTHON
};

const POSIX_BASIC: Rules = Rules { escaped_operators: "(){}|+?", ..POSIX_EXTENDED };

impl Rules {
    /// The rules of the dialect of `options`, which is not the standard syntax.
    pub fn of(options: &Options) -> &'static Self {
        match options.dialect {
            Dialect::Python => &PYTHON,
            Dialect::Pcre => &PCRE,
            Dialect::JavaScript if options.modes.unicode || options.modes.unicode_sets => {
                &UNICODE_JAVASCRIPT
            }
            Dialect::JavaScript => &JAVASCRIPT,
            Dialect::PosixBasic => &POSIX_BASIC,
            Dialect::PosixExtended => &POSIX_EXTENDED,
            Dialect::Rust => unreachable!("regex-syntax parses the standard syntax"),
        }
    }
}
