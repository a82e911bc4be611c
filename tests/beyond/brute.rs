//! The slow, obvious meaning of a pattern: every end that a match from some start can have.

use std::ops::Range;

use regex_syntax::hir::{Class, Hir, HirKind, Look};

/// The longest text whose positions fit in [`Positions`].
pub const MAX_TEXT: usize = 127;

/// A bit for each offset.
type Positions = u128;

/// A text, and how to read it.
#[derive(Clone, Copy)]
pub struct Text<'t> {
    pub bytes: &'t [u8],
    pub line_terminator: u8,
    /// No match may start or end inside a character.
    pub utf8: bool,
}

impl Text<'_> {
    pub fn is_full_match(self, hir: &Hir) -> bool {
        self.after(hir, 1) >> self.bytes.len() == 1
    }

    /// The end of the longest match from `start`.
    pub fn longest_from(self, hir: &Hir, start: usize) -> Option<usize> {
        let splits = self.utf8 && self.bytes.get(start).is_some_and(|byte| byte & 0xC0 == 0x80);
        self.after(hir, 1 << start).checked_ilog2().filter(|_| !splits).map(|end| end as usize)
    }

    /// The leftmost-longest matches of several patterns, the earlier pattern winning a tie.
    pub fn longest_matches(self, hirs: &[Hir]) -> Vec<(usize, Range<usize>)> {
        self.matches(|start| self.longest_of(hirs, start))
    }

    /// Which pattern has the longest match from `start`, and where that ends.
    pub fn longest_of(self, hirs: &[Hir], start: usize) -> Option<(usize, usize)> {
        let ends = hirs.iter().enumerate();
        let ends = ends.filter_map(|(index, hir)| Some((index, self.longest_from(hir, start)?)));
        ends.min_by_key(|&(_, end)| std::cmp::Reverse(end))
    }

    /// Successive matches, given the pattern and the end of the one that starts at each offset.
    pub fn matches(
        self,
        from: impl Fn(usize) -> Option<(usize, usize)>,
    ) -> Vec<(usize, Range<usize>)> {
        let (mut found, mut start) = (Vec::<(usize, Range<usize>)>::new(), 0);
        while start <= self.bytes.len() {
            let next = from(start);
            if let Some((index, end)) = next
                && found.last().is_none_or(|(_, last)| last.end != end)
            {
                found.push((index, start..end));
            }
            start = next.map_or(0, |(_, end)| end).max(start + 1);
        }
        found
    }

    /// Where matches that start at any of `starts` end.
    fn after(self, hir: &Hir, starts: Positions) -> Positions {
        assert!(self.bytes.len() <= MAX_TEXT);
        let each = |width: &dyn Fn(usize) -> Option<usize>| {
            let starts = (0..=self.bytes.len()).filter(|at| starts >> at & 1 == 1);
            starts.filter_map(|at| Some(1 << (at + width(at)?))).fold(0, |a, b: Positions| a | b)
        };
        match hir.kind() {
            _ if starts == 0 => 0,
            HirKind::Empty => starts,
            HirKind::Literal(word) => {
                each(&|at| self.bytes[at..].starts_with(&word.0).then_some(word.0.len()))
            }
            HirKind::Class(Class::Bytes(class)) => each(&|at| {
                let byte = self.bytes.get(at)?;
                class.iter().any(|range| (range.start()..=range.end()).contains(byte)).then_some(1)
            }),
            HirKind::Class(Class::Unicode(class)) => each(&|at| {
                let c = self.char_after(at)?;
                let range = class.ranges().get(class.ranges().partition_point(|r| r.end() < c))?;
                (range.start() <= c).then_some(c.len_utf8())
            }),
            HirKind::Look(look) => each(&|at| self.holds(*look, at).then_some(0)),
            HirKind::Capture(group) => self.after(&group.sub, starts),
            HirKind::Concat(parts) => parts.iter().fold(starts, |at, part| self.after(part, at)),
            HirKind::Alternation(parts) => parts.iter().fold(0, |a, p| a | self.after(p, starts)),
            HirKind::Repetition(repeat) => {
                let mut ends = (0..repeat.min).fold(starts, |at, _| self.after(&repeat.sub, at));
                let mut new = ends;
                for _ in repeat.min..repeat.max.unwrap_or(u32::MAX) {
                    new = self.after(&repeat.sub, new) & !ends;
                    ends |= new;
                    if new == 0 {
                        break;
                    }
                }
                ends
            }
        }
    }

    fn char_after(self, at: usize) -> Option<char> {
        let near = &self.bytes[at..self.bytes.len().min(at + 4)];
        near.utf8_chunks().next()?.valid().chars().next()
    }

    fn char_before(self, at: usize) -> Option<char> {
        let last = self.bytes[at.saturating_sub(4)..at].utf8_chunks().last()?;
        last.valid().chars().last().filter(|_| last.invalid().is_empty())
    }

    fn holds(self, look: Look, at: usize) -> bool {
        let before = at.checked_sub(1).map(|at| self.bytes[at]);
        let after = self.bytes.get(at).copied();
        let ascii = [before, after].map(|side| side.is_some_and(regex_syntax::is_word_byte));
        let chars = [self.char_before(at), self.char_after(at)];
        let word = chars.map(|side| side.is_some_and(regex_syntax::is_word_character));
        let valid = [before.is_none() || chars[0].is_some(), after.is_none() || chars[1].is_some()];
        let is_crlf_edge = |side: Option<u8>| {
            matches!(side, None | Some(b'\r' | b'\n')) && (before, after) != (Some(13), Some(10))
        };
        match look {
            Look::Start => before.is_none(),
            Look::End => after.is_none(),
            Look::StartLF => before.is_none_or(|byte| byte == self.line_terminator),
            Look::EndLF => after.is_none_or(|byte| byte == self.line_terminator),
            Look::StartCRLF => is_crlf_edge(before),
            Look::EndCRLF => is_crlf_edge(after),
            Look::WordAscii => ascii[0] != ascii[1],
            Look::WordAsciiNegate => ascii[0] == ascii[1],
            Look::WordStartAscii => ascii == [false, true],
            Look::WordEndAscii => ascii == [true, false],
            Look::WordStartHalfAscii => !ascii[0],
            Look::WordEndHalfAscii => !ascii[1],
            Look::WordUnicode => word[0] != word[1],
            Look::WordUnicodeNegate => word[0] == word[1] && valid == [true, true],
            Look::WordStartUnicode => word == [false, true],
            Look::WordEndUnicode => word == [true, false],
            Look::WordStartHalfUnicode => !word[0] && valid[0],
            Look::WordEndHalfUnicode => !word[1] && valid[1],
        }
    }
}
