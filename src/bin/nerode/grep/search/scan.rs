//! A piece of text goes in, and the list of its selected lines comes out.
//!
//! This is the costly part of a search, and it needs nothing from outside the piece, so several
//! pieces can be scanned at once. Line edges are looked for only around matches.

use std::ops::Range;

use nerode::internals::lines::{Counter, natively};
use nerode::internals::{Cursor, Span};

use super::dense::line_by_line;
use super::found::Found;
use crate::grep::breaks::Breaks;
use crate::grep::packed::Packed;
use crate::grep::patterns::Matcher;

/// Room for a match, and for all that are found ahead of it.
const BATCH: usize = 1 + Cursor::BATCH;

/// How much is recorded of each selected line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// Nothing: the lines are only counted.
    Count,
    /// Where it is.
    Lines,
    /// Where its matches are, too.
    Matches,
}

pub struct Scanner {
    pub matcher: Matcher,
    pub breaks: Breaks,
    pub invert: bool,
    pub detail: Detail,
    pub numbered: bool,
    /// The selected lines after which a file is left.
    pub max_count: u64,
}

impl Scanner {
    /// Scans `text`, which is whole lines.
    pub fn scan(&self, text: &[u8], found: &mut Found) {
        natively(
            #[inline(always)]
            || self.scan_natively(text, found),
        );
    }

    #[inline(always)]
    fn scan_natively(&self, text: &[u8], found: &mut Found) {
        found.clear();
        if self.detail == Detail::Count {
            found.count = self.count(text);
            return;
        }
        let mut recorder = Recorder { scanner: self, text, found, counter: None, passed: 0 };
        if self.matcher.main.crosses_lines() {
            recorder.scan_across_lines();
        } else if self.detail == Detail::Matches && !self.invert {
            recorder.scan_matches();
        } else if !self.invert && self.max_count == u64::MAX && !self.matcher.has_conditions() {
            recorder.scan_all_lines();
        } else {
            recorder.scan_lines();
        }
        recorder.finish();
    }

    /// The matches of `line` taken alone, for a line that a scan did not select.
    pub fn mark(&self, line: &[u8], marks: &mut Packed) {
        marks.clear();
        if self.detail == Detail::Matches && self.matcher.admits(line) {
            let mut end = 0;
            for span in self.matcher.main.matches(line).filter(|span| span.start < line.len()) {
                marks.push_span(&mut end, span.range());
            }
        }
    }

    #[inline(always)]
    fn count(&self, text: &[u8]) -> u64 {
        let mut matches = self.matcher.main.matches(text);
        let (conditional, breaks) = (self.matcher.has_conditions(), self.breaks);
        let mut count = 0;
        while let Some(span) = matches.next() {
            let mut end = breaks.line_end(text, span.end);
            if conditional {
                let line = &text[breaks.line_start(text, span.start)..end];
                count += usize::from(self.matcher.admits(line));
            } else {
                count += 1;
                let is_dense = matches.sift(
                    #[inline(always)]
                    |span| {
                        let is_new = span.start >= end;
                        end = breaks.line_end_from(text, span.end, end);
                        count += usize::from(is_new);
                        is_new
                    },
                );
                if is_dense {
                    let mut more = 0;
                    end = line_by_line((&self.matcher.main, breaks), text, end, |_| {
                        more += 1;
                        true
                    });
                    count += more;
                }
            }
            matches.skip_to(end);
        }
        (if self.invert { breaks.count_lines(text) - count } else { count }) as u64
    }
}

struct Recorder<'a> {
    scanner: &'a Scanner,
    text: &'a [u8],
    found: &'a mut Found,
    /// There is none until a hit needs a number.
    counter: Option<Counter<'a>>,
    /// The end of the last matching line.
    passed: usize,
}

impl Recorder<'_> {
    /// As [`Self::scan_lines`], where every line with a match is a hit. They are then located a batch
    /// at a time, with no branch on whether a match is the first of its line.
    #[inline(always)]
    fn scan_all_lines(&mut self) {
        let (Scanner { matcher, breaks, numbered, .. }, text) = (self.scanner, self.text);
        let (mut matches, breaks) = (matcher.main.matches(text), *breaks);
        let mut lines = [const { 0..0 }; BATCH];
        while let Some(first) = matches.next() {
            let first = self.line_around(first.range());
            let (mut end, mut count) = (first.end, 1);
            lines[0] = first;
            let is_dense = matches.sift(
                #[inline(always)]
                |span| {
                    let is_new = span.start >= end;
                    let start = breaks.line_start_from(text, span.start, end);
                    end = breaks.line_end_from(text, span.end, end);
                    lines[count] = start..end;
                    count += usize::from(is_new);
                    is_new
                },
            );
            if *numbered {
                let counter = self.counter.get_or_insert_with(|| Counter::new(text, breaks.0));
                self.found.push_lines(
                    &lines[..count],
                    #[inline(always)]
                    |start| counter.before(start),
                );
            } else {
                self.found.push_lines(&lines[..count], |_| 0);
            }
            matches.skip_to(if is_dense { self.take_dense_lines(end) } else { end });
        }
    }

    #[inline(always)]
    fn scan_lines(&mut self) {
        let mut matches = self.scanner.matcher.main.matches(self.text);
        while self.found.count < self.scanner.max_count {
            let Some(first) = matches.next() else { break };
            let mut end = 0;
            self.take_line(first, &mut end);
            let is_dense = matches.sift(
                #[inline(always)]
                |span| self.take_line(span, &mut end),
            );
            matches.skip_to(if is_dense { self.take_dense_lines(end) } else { end });
        }
    }

    /// Takes the matching lines from `at` on while they are dense, and gives the end of those.
    #[inline(always)]
    fn take_dense_lines(&mut self, at: usize) -> usize {
        let Scanner { matcher, breaks, max_count, .. } = self.scanner;
        line_by_line(
            (&matcher.main, *breaks),
            self.text,
            at,
            #[inline(always)]
            |line| {
                let has_room = self.found.count < *max_count;
                if has_room && matcher.admits(&self.text[line.clone()]) {
                    self.matching(line);
                }
                has_room
            },
        )
    }

    /// Takes the line of `span` if that is after the `end` of the last, and says whether it is.
    #[inline(always)]
    fn take_line(&mut self, span: Span, end: &mut usize) -> bool {
        let Scanner { matcher, max_count, .. } = self.scanner;
        let is_new = span.start >= *end && self.found.count < *max_count;
        if is_new {
            let line = self.line_around(span.range());
            *end = line.end;
            if matcher.admits(&self.text[line.clone()]) {
                self.matching(line);
            }
        }
        is_new
    }

    #[inline(always)]
    fn scan_matches(&mut self) {
        let Scanner { matcher, breaks, max_count, .. } = self.scanner;
        let mut matches = matcher.main.matches(self.text);
        let mut next = matches.next();
        while let Some(first) = next.filter(|_| self.found.count < *max_count) {
            let line = self.line_around(first.range());
            if !matcher.admits(&self.text[line.clone()]) {
                matches.skip_to(line.end);
                next = matches.next();
                continue;
            }
            let mut marked = line.start;
            while let Some(span) = next.filter(|span| span.start < line.end) {
                self.found.marks.push_span(&mut marked, span.range());
                next = matches.next();
            }
            // As in ripgrep, an empty match that ends an unfinished line selects it, unmarked.
            let unfinished = self.text[line.end - 1] != breaks.0.byte();
            next = next.filter(|_| !unfinished);
            self.matching(line);
        }
    }

    /// Joins the matches whose lines overlap or touch into one hit. `-m` then counts matches.
    fn scan_across_lines(&mut self) {
        let Scanner { matcher, breaks, invert, max_count, .. } = self.scanner;
        let text = self.text;
        // The lines that the last match touched, the start of the last of them, and their verdict.
        let (mut lines, mut last_line, mut admitted) = (0..0, 0, false);
        let (mut hit, mut marked, mut taken) = (0..0, 0, 0);
        let mut matches = matcher.main.matches(text);
        while let Some(span) = matches.next() {
            let first_byte = span.start.min(text.len() - 1);
            let last_byte = span.end.saturating_sub(1).max(first_byte);
            // Many matches in one long line must not each look for its edges.
            let start = if first_byte < lines.end {
                last_line
            } else {
                breaks.line_start(text, first_byte)
            };
            let mut end = lines.end;
            if last_byte >= end {
                last_line = breaks.line_start(text, last_byte);
                end = breaks.line_end(text, last_byte);
            }
            if lines != (start..end) {
                lines = start..end;
                admitted = matcher.admits(&text[start..end]);
            }
            let exhausted = if *invert { self.found.count } else { taken } >= *max_count;
            if exhausted && span.start >= hit.end {
                break;
            } else if !admitted {
                continue;
            }
            if start > hit.end {
                self.matching(hit);
                (hit, marked) = (start..end, start);
            } else if !exhausted {
                hit.end = end;
            }
            taken += 1;
            if *invert {
                matches.skip_to(end);
            } else if span.start < text.len() {
                self.found.marks.push_span(&mut marked, span.range());
            }
        }
        self.matching(hit);
    }

    #[inline(always)]
    fn line_around(&self, span: Range<usize>) -> Range<usize> {
        let breaks = self.scanner.breaks;
        breaks.line_start(self.text, span.start)..breaks.line_end(self.text, span.end)
    }

    /// Takes note of matching lines, whose marks have been pushed.
    #[inline(always)]
    fn matching(&mut self, lines: Range<usize>) {
        let selected = if self.scanner.invert { self.passed..lines.start } else { lines.clone() };
        self.passed = lines.end;
        self.record(selected);
    }

    #[inline(always)]
    fn record(&mut self, range: Range<usize>) {
        if range.is_empty() {
            return;
        }
        let Scanner { breaks, numbered, .. } = *self.scanner;
        let mut lines = 0;
        if numbered {
            let counter = self.counter.get_or_insert_with(|| Counter::new(self.text, breaks.0));
            lines = counter.before(range.start) - self.found.lines as usize;
        }
        self.found.push(range, lines);
    }

    fn finish(&mut self) {
        let Scanner { invert, numbered, max_count, .. } = *self.scanner;
        if invert && self.found.count < max_count {
            self.record(self.passed..self.text.len());
        }
        if numbered {
            self.found.lines = match &mut self.counter {
                Some(counter) => counter.before(self.text.len() - 1) + 1,
                None => self.scanner.breaks.count_lines(self.text),
            } as u64;
        }
    }
}
