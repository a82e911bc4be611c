//! Lines and words: what `.`, `^`, `$`, `\b` and their relatives mean in each dialect.

use super::members::Members;
use super::named;
use super::state::{Parsed, Parser};
use crate::syntax::ast::{Anchor, Edge, Form};
use crate::syntax::{Dialect, Look, Neighbour, Range, SetsMut, Unit, ranges};

impl<S: SetsMut> Parser<'_, S> {
    /// Whether the options say what ends a line, in place of the dialect.
    fn has_own_lines(&self) -> bool {
        self.options.crlf || self.options.line_terminator != b'\n'
    }

    fn line_end_ranges(&self) -> Vec<Range> {
        match (self.options.crlf, self.options.line_terminator) {
            (true, _) => ranges::of_chars("\r\n"),
            (false, b'\n') => ranges::of_chars(self.rules.line_ends),
            (false, byte) => vec![Range::new(byte, byte)],
        }
    }

    /// What `.` leaves out.
    pub fn line_ends(&self) -> Members {
        Members::exactly(self.line_end_ranges())
    }

    pub fn dot(&mut self, start: usize) -> Parsed {
        let all = self.options.dot_matches_new_line;
        if !all
            && !self.options.crlf
            && self.options.unicode
            && !self.options.line_terminator.is_ascii()
        {
            self.unsupported(start, "with a line terminator outside ASCII, `.`");
        }
        self.push_members(
            start,
            if all { Members::default() } else { self.line_ends() },
            true,
            Form::Dot,
        )
    }

    /// `^` or `$`.
    pub fn line_anchor(&mut self, is_start: bool) -> Anchor {
        let either = |start, end| Anchor::Look(if is_start { start } else { end });
        let is_plain = self.has_own_lines() || self.options.per_line;
        match self.options.dialect {
            _ if !self.options.multi_line && is_start => Anchor::Look(Look::Start),
            _ if !self.options.multi_line => self.end_anchor(self.rules.dollar_before_newline),
            _ if self.options.crlf => either(Look::CrlfStart, Look::CrlfEnd),
            Dialect::Pcre if is_start && !is_plain => Anchor::StartOrInnerLine,
            Dialect::JavaScript if !is_plain => {
                let ends = self.line_end_ranges();
                let ends = self.sets.add(Unit::Char, &ends);
                if is_start { Anchor::StartOrAfter(ends) } else { Anchor::EndOrBefore(ends) }
            }
            _ => either(Look::LineStart, Look::LineEnd),
        }
    }

    fn end_anchor(&self, or_last_newline: bool) -> Anchor {
        match or_last_newline && !self.options.per_line {
            true => Anchor::EndOrLastNewline,
            false => Anchor::Look(Look::End),
        }
    }

    /// The anchor that is a backslash and `letter`.
    pub fn escaped_anchor(&mut self, letter: char) -> Anchor {
        match letter {
            'A' | '`' => Anchor::Look(Look::Start),
            'z' | '\'' => Anchor::Look(Look::End),
            'Z' => self.end_anchor(self.is(Dialect::Pcre)),
            'b' => self.word_anchor(Edge::Either),
            'B' if self.is(Dialect::Python) => self.word_anchor(Edge::NeitherInText),
            'B' => self.word_anchor(Edge::Neither),
            '<' => self.word_anchor(Edge::Start),
            _ => self.word_anchor(Edge::End),
        }
    }

    pub fn word_anchor(&mut self, edge: Edge) -> Anchor {
        let word = named::class('w', &self.options);
        let is_ascii = word.last().is_some_and(|range| range.last < 0x80);
        match edge {
            Edge::Either if is_ascii => Anchor::Look(Look::Boundary(Neighbour::ASCII_WORD)),
            Edge::Neither if is_ascii => Anchor::Look(Look::NotBoundary(Neighbour::ASCII_WORD)),
            Edge::Start if is_ascii => Anchor::Look(Look::WordStart(Neighbour::ASCII_WORD)),
            Edge::End if is_ascii => Anchor::Look(Look::WordEnd(Neighbour::ASCII_WORD)),
            _ => Anchor::Word(edge, self.sets.add(Unit::Char, &word)),
        }
    }
}
