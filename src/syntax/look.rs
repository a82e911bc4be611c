//! Assertions, and what they need to know about the characters on either side of a position.

use std::ops::{BitAnd, BitOr};

/// What an assertion can see of the character on one side of a position: a set of properties.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Neighbour(u32);

impl Neighbour {
    /// None of the properties.
    pub const PLAIN: Self = Self(0);
    /// There is no character: the text starts or ends here.
    pub const EDGE: Self = Self(1);
    /// The line terminator.
    pub const TERMINATOR: Self = Self(1 << 1);
    /// `\r`.
    pub const CR: Self = Self(1 << 2);
    /// `\n`.
    pub const LF: Self = Self(1 << 3);
    /// `[0-9A-Za-z_]`.
    pub const ASCII_WORD: Self = Self(1 << 4);
    /// Unicode's `\w`.
    pub const WORD: Self = Self(1 << 5);
    /// Invalid UTF-8, or a part of a character.
    pub const INVALID: Self = Self(1 << 6);

    /// The properties of a byte, as far as it shows them by itself.
    pub fn of_byte(byte: u8, line_terminator: u8) -> Self {
        let own = match byte {
            b'\r' => Self::CR,
            b'\n' => Self::LF,
            b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | b'_' => Self::ASCII_WORD | Self::WORD,
            0x80.. => Self::INVALID,
            _ => Self::PLAIN,
        };
        if byte == line_terminator { own | Self::TERMINATOR } else { own }
    }

    /// Whether it has any of `properties`.
    #[inline]
    pub fn has(self, properties: Self) -> bool {
        self.0 & properties.0 != 0
    }

    /// How many sets can be made properties, for assertions about one character. Assertions about
    /// any further sets are asked about as longer ones are.
    pub const MAX_SETS: usize = 25;

    /// Membership of the set with this number, which is below [`Self::MAX_SETS`].
    pub fn of_set(number: usize) -> Self {
        Self(1 << (7 + number))
    }

    /// The properties as a number, which is below 128 unless some are [sets](Self::of_set).
    pub fn bits(self) -> u32 {
        self.0
    }

    /// The inverse of [`Self::bits`].
    pub fn from_bits(bits: u32) -> Self {
        Self(bits)
    }
}

impl BitOr for Neighbour {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Neighbour {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

/// An assertion about a position. Those about words carry the property that makes a word
/// character: [`Neighbour::WORD`] or [`Neighbour::ASCII_WORD`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Look {
    /// `\A`
    Start,
    /// `\z`
    End,
    /// `(?m:^)`
    LineStart,
    /// `(?m:$)`
    LineEnd,
    /// `(?mR:^)`
    CrlfStart,
    /// `(?mR:$)`
    CrlfEnd,
    /// `\b`
    Boundary(Neighbour),
    /// `\B`
    NotBoundary(Neighbour),
    /// `\b{start}`
    WordStart(Neighbour),
    /// `\b{end}`
    WordEnd(Neighbour),
    /// `\b{start-half}`
    NoWordBefore(Neighbour),
    /// `\b{end-half}`
    NoWordAfter(Neighbour),
    /// Of the first properties, the character before has just the second. No pattern spells this:
    /// it is what is left of a peek, or of the assertions under a boolean operator.
    Before(Neighbour, Neighbour),
    /// The same, for the character after.
    After(Neighbour, Neighbour),
}

impl Look {
    /// Whether it holds between these two characters.
    #[inline]
    pub fn holds(self, before: Neighbour, after: Neighbour) -> bool {
        use Neighbour as N;
        // Without this, a Unicode `\B` would hold in the middle of `é`.
        let valid = |side: N, word: N| !(word == N::WORD && side.has(N::INVALID));
        let inside_crlf = before.has(N::CR) && after.has(N::LF);
        match self {
            Self::Start => before.has(N::EDGE),
            Self::End => after.has(N::EDGE),
            Self::LineStart => before.has(N::EDGE | N::TERMINATOR),
            Self::LineEnd => after.has(N::EDGE | N::TERMINATOR),
            Self::CrlfStart => before.has(N::EDGE | N::CR | N::LF) && !inside_crlf,
            Self::CrlfEnd => after.has(N::EDGE | N::CR | N::LF) && !inside_crlf,
            Self::Boundary(word) => before.has(word) != after.has(word),
            Self::NotBoundary(word) => {
                before.has(word) == after.has(word) && valid(before, word) && valid(after, word)
            }
            Self::WordStart(word) => !before.has(word) && after.has(word),
            Self::WordEnd(word) => before.has(word) && !after.has(word),
            Self::NoWordBefore(word) => !before.has(word) && valid(before, word),
            Self::NoWordAfter(word) => !after.has(word) && valid(after, word),
            Self::Before(asked, answer) => before & asked == answer,
            Self::After(asked, answer) => after & asked == answer,
        }
    }

    /// The properties that [`Self::holds`] depends on.
    pub fn observes(self) -> Neighbour {
        use Neighbour as N;
        match self {
            Self::Start | Self::End => N::EDGE,
            Self::LineStart | Self::LineEnd => N::EDGE | N::TERMINATOR,
            Self::CrlfStart | Self::CrlfEnd => N::EDGE | N::CR | N::LF,
            Self::Boundary(word) | Self::WordStart(word) | Self::WordEnd(word) => word,
            Self::NotBoundary(word) | Self::NoWordBefore(word) | Self::NoWordAfter(word) => {
                if word == N::WORD { word | N::INVALID } else { word }
            }
            Self::Before(asked, _) | Self::After(asked, _) => asked,
        }
    }
}

impl From<regex_syntax::hir::Look> for Look {
    fn from(look: regex_syntax::hir::Look) -> Self {
        use regex_syntax::hir::Look as L;
        let (ascii, unicode) = (Neighbour::ASCII_WORD, Neighbour::WORD);
        match look {
            L::Start => Self::Start,
            L::End => Self::End,
            L::StartLF => Self::LineStart,
            L::EndLF => Self::LineEnd,
            L::StartCRLF => Self::CrlfStart,
            L::EndCRLF => Self::CrlfEnd,
            L::WordAscii => Self::Boundary(ascii),
            L::WordUnicode => Self::Boundary(unicode),
            L::WordAsciiNegate => Self::NotBoundary(ascii),
            L::WordUnicodeNegate => Self::NotBoundary(unicode),
            L::WordStartAscii => Self::WordStart(ascii),
            L::WordStartUnicode => Self::WordStart(unicode),
            L::WordEndAscii => Self::WordEnd(ascii),
            L::WordEndUnicode => Self::WordEnd(unicode),
            L::WordStartHalfAscii => Self::NoWordBefore(ascii),
            L::WordStartHalfUnicode => Self::NoWordBefore(unicode),
            L::WordEndHalfAscii => Self::NoWordAfter(ascii),
            L::WordEndHalfUnicode => Self::NoWordAfter(unicode),
        }
    }
}
