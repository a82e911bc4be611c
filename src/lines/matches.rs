//! The matches in a run of whole lines, from left to right.

use super::engine::{Engine, Found};
use super::{LineSearcher, Purpose, Reach, Terminator};
use crate::scan::{Slot, Span};

/// An iterator over matches. None starts after the last line's terminator, or inside any.
pub struct Matches<'a> {
    owner: &'a LineSearcher,
    text: &'a [u8],
    /// The engine's matches in the part of the text that it was given, until they run out.
    spans: Option<Found<'a>>,
    /// That part, with its terminator.
    part: Span,
}

impl<'a> Matches<'a> {
    #[inline]
    pub(super) fn new(owner: &'a LineSearcher, text: &'a [u8]) -> Self {
        let mut matches = Self { owner, text, spans: None, part: Span::default() };
        matches.open(0);
        matches
    }

    /// Hands the engine the part of the text that starts at `start`, if there is one.
    #[inline(never)]
    fn open(&mut self, mut start: usize) {
        let LineSearcher { engine, terminator, reach, purpose, .. } = self.owner;
        // A finder allocates to list matches, so spare it the lines that have none.
        while let (Engine::Other(finder), Reach::OneLine) = (engine, reach)
            && let line = &self.text[start..terminator.line_end(self.text, start)]
            && !line.is_empty()
            && !finder.is_match(terminator.strip(line))
        {
            start += line.len();
        }
        let end = match reach {
            Reach::OneLine => terminator.line_end(self.text, start),
            _ => self.text.len(),
        };
        self.part = Span { start, end };
        let part = &self.text[start..end];
        let seen = if *reach == Reach::Everything { part } else { terminator.strip(part) };
        self.spans = (!part.is_empty()).then(|| match (engine, reach, purpose) {
            (Engine::Other(_), Reach::OneLine, Purpose::Lines) => {
                Found::Somewhere(Some(Span::default()))
            }
            _ => engine.spans(seen),
        });
    }

    /// Goes on from `start`: the start of a line after the last match, or the end of the text.
    #[inline(always)]
    pub fn skip_to(&mut self, start: usize) {
        match &mut self.spans {
            Some(spans) if start < self.part.end && self.owner.reach != Reach::OneLine => {
                spans.seek(start);
            }
            _ => self.open(start),
        }
    }

    /// Offers `take` the next matches, as far as they are known already, which costs less than to
    /// ask for each. `take` says whether a match was of use. The result is true if few were.
    /// The caller must then [skip](Self::skip_to) to the end of the last line that it has seen.
    #[inline(always)]
    pub fn sift(&mut self, mut take: impl FnMut(Span) -> bool) -> bool {
        let (Some(Found::Patterns(spans)), 0) = (&mut self.spans, self.part.start) else {
            return false;
        };
        // An empty match at the very end could pass for one in a further line. Skipping finds it again.
        let (text, terminator) = (self.text, self.owner.terminator);
        let is_inside = |at| at < text.len() && is_in_a_line(text, terminator, at);
        spans.sift(
            #[inline(always)]
            |span| (span.start < span.end || is_inside(span.start)) && take(span),
        )
    }

    /// Fills `slots` with the groups of the next match, if there is one.
    pub fn next_captures(&mut self, slots: &mut [Slot]) -> bool {
        let found = self.advance(|spans| {
            let found = spans.next_captures(slots);
            Some(Span { start: slots[0].get().filter(|_| found)?, end: slots[1].get()? })
        });
        for slot in slots {
            *slot = slot.get().map_or(Slot::NONE, |at| Slot::new(self.part.start + at));
        }
        found.is_some()
    }

    #[inline(always)]
    fn advance(&mut self, mut next: impl FnMut(&mut Found) -> Option<Span>) -> Option<Span> {
        loop {
            let Some(Span { start, end }) = next(self.spans.as_mut()?) else {
                self.open(self.part.end);
                continue;
            };
            let span = Span { start: self.part.start + start, end: self.part.start + end };
            if start < end || is_in_a_line(self.text, self.owner.terminator, span.start) {
                return Some(span);
            }
        }
    }
}

/// `\B` holds between `\r` and `\n`, and `^` after the last `\n`, but no line has such a place.
#[inline]
fn is_in_a_line(text: &[u8], terminator: Terminator, at: usize) -> bool {
    let (before, after) = text.split_at(at);
    match after.first() {
        None => !before.ends_with(&[terminator.byte()]),
        Some(b'\n') => terminator != Terminator::Crlf || !before.ends_with(b"\r"),
        Some(_) => true,
    }
}

impl Iterator for Matches<'_> {
    type Item = Span;

    #[inline(always)]
    fn next(&mut self) -> Option<Span> {
        self.advance(|spans| spans.next())
    }
}
