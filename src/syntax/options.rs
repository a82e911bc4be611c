//! How patterns are read: the notation, the flags and the limits.

use super::{Dialect, Error, ErrorKind, Range};

/// How patterns are read. The fields without a comment are the `regex` crate's builder options.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Options {
    /// Whose notation the patterns are in.
    pub dialect: Dialect,
    /// The standard syntax also has look-around, atomic groups, `\K` and back-references.
    pub look_around: bool,
    /// The standard syntax also has `&` and `~`. `notation::parse` heeds this.
    pub boolean: bool,
    /// A JavaScript pattern that is a whole literal, such as `/^a$/iu`, is read as one.
    pub slashes: bool,
    /// Each line is searched as a text of its own, so a dialect's `^` and `$` are the line's ends.
    pub per_line: bool,
    /// Each branch stays one, where the standard syntax would read `a|b|c` as `[a-c]`.
    pub keep_branches: bool,
    pub case_insensitive: bool,
    pub multi_line: bool,
    pub dot_matches_new_line: bool,
    pub crlf: bool,
    pub swap_greed: bool,
    pub ignore_whitespace: bool,
    /// Without it a dialect's pattern is about bytes. In Python's, each character up to U+00FF
    /// then stands for that byte.
    pub unicode: bool,
    pub octal: bool,
    /// The flags that only some dialect has.
    pub modes: Modes,
    /// The text will be valid UTF-8, and no match may split a character.
    pub utf8: bool,
    pub line_terminator: u8,
    pub nest_limit: u32,
}

/// The flags that only some dialect has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Modes {
    /// Python's `a`: classes and case folding know only ASCII.
    pub ascii: bool,
    /// Python's `L`, which is for bytes. The locale is always C, so it works as `a` does.
    pub locale: bool,
    /// Python's `u`, JavaScript's `u`, or PCRE's `(*UCP)`.
    pub unicode: bool,
    /// JavaScript's `v`.
    pub unicode_sets: bool,
    /// PCRE's `xx`: spaces and tabs are skipped in classes too.
    pub spaced_classes: bool,
    /// PCRE's `n`: only named groups capture.
    pub named_only: bool,
    /// PCRE's `J`: groups may share a name.
    pub duplicate_names: bool,
    /// Texts may hold lone surrogates, as Python's strings do, each written as its stand-in.
    pub stand_ins: bool,
}

impl Modes {
    /// The stand-ins for U+D800 to U+DFFF, and then the one for all of these code points
    /// themselves. They are unassigned, so every named class treats them as it does surrogates.
    pub const STAND_INS: Range = Range { first: 0xD_8000, last: 0xD_8800 };
}

impl Default for Options {
    fn default() -> Self {
        Self {
            dialect: Dialect::Rust,
            look_around: false,
            boolean: false,
            slashes: false,
            per_line: false,
            keep_branches: false,
            case_insensitive: false,
            multi_line: false,
            dot_matches_new_line: false,
            crlf: false,
            swap_greed: false,
            ignore_whitespace: false,
            unicode: true,
            octal: false,
            modes: Modes::default(),
            utf8: true,
            line_terminator: b'\n',
            nest_limit: 250,
        }
    }
}

impl Options {
    /// Whether a search takes the longest match. POSIX says so, and a boolean pattern has no order
    /// of preference.
    pub fn longest(&self) -> bool {
        self.boolean || matches!(self.dialect, Dialect::PosixBasic | Dialect::PosixExtended)
    }

    /// Turns on the flags that `letters` names in the dialect, which must be chosen by now. The
    /// error's pattern is `letters`.
    pub fn set_flags(&mut self, letters: &str) -> Result<(), Error> {
        let (dialect, known) = (self.dialect, self.letters());
        for (at, letter) in letters.char_indices() {
            let refuse = |kind, cause: String| {
                Err(Error::new(letters, at..at + letter.len_utf8(), cause).of_kind(kind))
            };
            let repeated = letters[..at].chars().any(|before| before == letter);
            if (dialect, letter) == (Dialect::JavaScript, 'y') {
                let cause = "the sticky flag `y` is not supported; start the pattern with `^`";
                return refuse(ErrorKind::Unsupported, cause.into());
            } else if !known.chars().any(|own| own == letter) {
                let cause = format!("{dialect} has no flag `{letter}`; its flags are `{known}`");
                return refuse(ErrorKind::Flag, cause);
            } else if repeated && dialect == Dialect::JavaScript {
                return refuse(ErrorKind::Flag, format!("the flag `{letter}` is given twice"));
            }
            self.set_flag(letter, true);
            self.modes.spaced_classes |= repeated && (dialect, letter) == (Dialect::Pcre, 'x');
            if let Some(cause) = self.clash() {
                return refuse(ErrorKind::Flag, cause.into());
            }
        }
        Ok(())
    }

    /// The letters of the dialect's flags.
    pub(super) fn letters(&self) -> &'static str {
        match self.dialect {
            Dialect::Rust => "imsxuUR",
            Dialect::Python => "aiLmsux",
            Dialect::JavaScript => "dgimsuv",
            Dialect::Pcre => "imsxnJU",
            Dialect::PosixBasic | Dialect::PosixExtended => "ims",
        }
    }

    /// Sets the flag with this letter, which is one of [`Self::letters`].
    pub(super) fn set_flag(&mut self, letter: char, on: bool) {
        *match letter {
            'i' => &mut self.case_insensitive,
            'm' => &mut self.multi_line,
            's' => &mut self.dot_matches_new_line,
            'x' => &mut self.ignore_whitespace,
            'U' => &mut self.swap_greed,
            'R' => &mut self.crlf,
            'u' if self.dialect == Dialect::Rust => &mut self.unicode,
            'u' => &mut self.modes.unicode,
            'v' => &mut self.modes.unicode_sets,
            'a' => &mut self.modes.ascii,
            'L' => &mut self.modes.locale,
            'n' => &mut self.modes.named_only,
            'J' => &mut self.modes.duplicate_names,
            // JavaScript's `d` and `g` choose what a call returns, not what matches.
            _ => return,
        } = on;
    }

    /// Why the flags cannot stand together, if they cannot.
    pub(super) fn clash(&self) -> Option<&'static str> {
        let Modes { ascii, locale, unicode, unicode_sets, .. } = self.modes;
        match self.dialect {
            Dialect::Python if locale && self.unicode => Some("the flag `L` is only for bytes"),
            Dialect::Python if unicode && !self.unicode => Some("the flag `u` is not for bytes"),
            Dialect::Python if ascii && (locale || unicode) => {
                Some("the flags `a`, `u` and `L` exclude each other")
            }
            Dialect::JavaScript if unicode && unicode_sets => {
                Some("the flags `u` and `v` exclude each other")
            }
            _ => None,
        }
    }
}
