//! One excerpt goes in, and its lines come out: whole, in colour, match by match, or cut short.

use std::iter::{self, Peekable};
use std::mem;
use std::ops::Range;

use super::links::Link;
use super::pen::Brush;
use super::replace::Replacer;
use super::{Excerpt, Layout, Pen};
use crate::grep::packed::Marks;

/// The printing of one excerpt. `text` and `marks` are its own, or those after replacement.
pub struct Job<'j, 'a, 'o> {
    pub pen: &'j mut Pen<'a, 'o>,
    pub prefix: &'j [u8],
    /// The link around the fields of each line.
    pub link: Option<&'j Link<'j>>,
    pub excerpt: &'j Excerpt<'j>,
    pub text: &'j [u8],
    pub marks: Marks<'j>,
    pub counts: Counts,
    pub selected: bool,
}

/// What a [`Job`] has counted of its marks, for the notes on long lines.
#[derive(Default)]
pub struct Counts {
    pub all: Option<usize>,
    /// The last line that was previewed without colour, and the marks that it left out.
    pub hidden: Option<(Range<usize>, usize)>,
}

impl<'j> Job<'j, '_, '_> {
    #[inline]
    pub fn one_line(&mut self) {
        let layout = self.pen.layout;
        let whole = 0..self.text.len();
        match self.marks.peek() {
            None if layout.only_text => {}
            None => {
                self.fields(0, 0, None);
                self.plain(whole);
            }
            Some(_) if layout.only_matching || layout.per_match => {
                for mark in self.marks.clone().filter(|m| !(layout.only_text && m.is_empty())) {
                    self.fields(0, mark.start, Some(mark.start));
                    let shown = if layout.only_matching { mark.clone() } else { whole.clone() };
                    self.marked(shown, iter::once(mark));
                    if self.pen.outbox.is_closed() {
                        return;
                    }
                }
            }
            Some(first) => {
                self.fields(0, 0, Some(first.start));
                self.marked(whole, self.marks.clone());
            }
        }
    }

    /// What [`Self::one_line`] prints for the line with its replacements, without building it.
    pub fn stream(&mut self, replacer: &mut Replacer) {
        let layout = self.pen.layout;
        let content = layout.terminator.strip(self.text);
        let colored = layout.inks.marks_matches;
        let (mut copied, mut position) = (0, 0);
        let mut brush = None;
        for mark in self.marks.clone() {
            let gap = &content[copied..mark.start];
            (copied, position) = (mark.end, position + gap.len());
            if layout.only_matching || brush.is_none() {
                self.end_streamed(brush.take());
                self.fields(0, if layout.only_matching { position } else { 0 }, Some(position));
            }
            let brush =
                brush.get_or_insert_with(|| Brush::start(self.pen, self.selected && colored));
            brush.paint(self.pen, if layout.only_matching { b"" } else { gap }, false);
            replacer.expand(self.excerpt, mark, |part| {
                position += part.len();
                brush.paint(self.pen, part, colored);
            });
        }
        match &mut brush {
            _ if layout.only_matching => {}
            Some(brush) if colored => brush.paint(self.pen, &content[copied..], false),
            _ => return self.plain(copied..self.text.len()),
        }
        self.end_streamed(brush);
    }

    fn end_streamed(&mut self, brush: Option<Brush>) {
        if let Some(brush) = brush {
            brush.finish(self.pen);
            self.pen.end_line();
        }
    }

    /// Prints an excerpt whose matches may cross lines.
    pub fn several_lines(&mut self) {
        let layout = self.pen.layout;
        let first = self.marks.peek();
        let mut marks = self.marks.clone().peekable();
        let (mut start, mut index) = (0, 0);
        while start < self.text.len() {
            let line = start..layout.terminator.line_end(self.text, start);
            start = line.end;
            match &first {
                None => {
                    self.fields(index, line.start, None);
                    self.plain(line);
                }
                Some(_) if layout.only_matching => self.parts_of_matches(index, line, &mut marks),
                Some(_) if layout.per_match => {
                    while let Some(mark) = marks.next_if(|mark| mark.start < line.end) {
                        self.line_of_match(index, line.clone(), mark);
                    }
                }
                Some(first) => {
                    self.fields(index, line.start, Some(first.start));
                    let line = self.trimmed(line);
                    while marks.next_if(|mark| mark.end < line.start).is_some() {}
                    if line.len() > layout.max_columns {
                        self.too_long(line, marks.clone());
                    } else {
                        self.paint(line, marks.clone());
                        self.pen.end_line();
                    }
                }
            }
            index += 1;
        }
    }

    /// Prints each part of a match that lies in `line`.
    fn parts_of_matches(&mut self, index: u64, line: Range<usize>, marks: &mut Peekable<Marks>) {
        let line = self.trimmed(self.content(line));
        while let Some(mark) = marks.peek().filter(|mark| mark.start < line.end).cloned() {
            let part = mark.start.max(line.start)..mark.end.min(line.end);
            if !part.is_empty() {
                self.fields(index, mark.start, Some(mark.start));
                if part.len() > self.pen.layout.max_columns {
                    self.too_long(part, marks.clone());
                } else {
                    self.pen.inked(&self.pen.layout.inks.matched, &self.text[part]);
                    self.pen.end_line();
                }
            }
            if marks.next_if(|mark| mark.end <= line.end).is_none() {
                break;
            }
        }
    }

    /// Prints the line on which `mark` starts.
    fn line_of_match(&mut self, index: u64, line: Range<usize>, mark: Range<usize>) {
        self.fields(index, line.start, Some(mark.start - line.start));
        let line = self.trimmed(self.content(line));
        if line.len() > self.pen.layout.max_columns {
            return self.too_long(line, iter::once(mark));
        }
        let [start, end] = [mark.start, mark.end].map(|at| at.clamp(line.start, line.end));
        self.pen.put(&self.text[line.start..start]);
        if start < end {
            self.pen.inked(&self.pen.layout.inks.matched, &self.text[start..end]);
        }
        self.pen.put(&self.text[end..line.end]);
        self.pen.end_line();
    }

    /// What stands before the text: for the line `index` lines and `skip` bytes into the excerpt.
    #[inline(always)]
    fn fields(&mut self, index: u64, skip: usize, column: Option<usize>) {
        let layout @ Layout { separators, inks, .. } = self.pen.layout;
        let separator: &[u8] =
            if self.selected { &separators.selected_fields } else { &separators.context_fields };
        let number = layout.line_numbers.then(|| self.excerpt.number + index);
        let column = column.map(|column| column as u64 + 1);
        if let Some(link) = self.link {
            link.open(self.pen.outbox, number.unwrap_or(1), column.unwrap_or(1));
        }
        // The last separator stands outside the link, so each is held until the next field.
        let mut held: &[u8] = b"";
        if !self.prefix.is_empty() {
            self.pen.inked(&inks.path, self.prefix);
            held = if layout.null { b"\0" } else { separator };
        }
        if let Some(number) = number {
            self.pen.field(mem::replace(&mut held, separator), &inks.line, number);
        }
        if let Some(column) = column.filter(|_| layout.column) {
            self.pen.field(mem::replace(&mut held, separator), &inks.column, column);
        }
        if layout.byte_offset {
            let offset = self.excerpt.offset + skip as u64;
            self.pen.field(mem::replace(&mut held, separator), &inks.column, offset);
        }
        if let Some(link) = self.link {
            link.close(self.pen.outbox);
        }
        self.pen.put(held);
    }

    /// Prints `line` with no colour, and with its own terminator if it has one.
    #[inline]
    fn plain(&mut self, line: Range<usize>) {
        let line = self.trimmed(line);
        if line.len() > self.pen.layout.max_columns {
            return self.too_long_and_plain(line);
        }
        let text = &self.text[line];
        self.pen.put(text);
        if text.last() != Some(&self.pen.layout.terminator.byte()) {
            self.pen.end_line();
        }
    }

    /// Prints `line` with `marks` in colour.
    #[inline]
    fn marked(&mut self, line: Range<usize>, marks: impl Iterator<Item = Range<usize>> + Clone) {
        if !self.pen.layout.inks.marks_matches {
            self.plain(line);
        } else if line.len() > self.pen.layout.max_columns {
            self.too_long(self.trimmed(line), marks);
        } else {
            self.paint(self.trimmed(line), marks);
            self.pen.end_line();
        }
    }

    /// Prints the content of `line`, and no terminator.
    pub(super) fn paint(&mut self, line: Range<usize>, marks: impl Iterator<Item = Range<usize>>) {
        let Range { mut start, end } = self.content(line);
        let mut brush = Brush::start(self.pen, self.selected && !self.marks.is_empty());
        for mark in marks.take_while(|mark| mark.start < end) {
            let [from, to] = [mark.start, mark.end].map(|at| at.clamp(start, end));
            brush.paint(self.pen, &self.text[start..from], false);
            brush.paint(self.pen, &self.text[from..to], true);
            start = to;
        }
        brush.paint(self.pen, &self.text[start..end], false);
        brush.finish(self.pen);
    }

    #[inline]
    fn content(&self, line: Range<usize>) -> Range<usize> {
        line.start..line.start + self.pen.layout.terminator.strip(&self.text[line]).len()
    }

    /// `line` without its indentation, under `--trim`.
    #[inline]
    fn trimmed(&self, line: Range<usize>) -> Range<usize> {
        if !self.pen.layout.trim {
            return line;
        }
        let terminator = self.pen.layout.terminator.bytes();
        let is_blank =
            |byte: &&u8| matches!(byte, b'\t'..=b'\r' | b' ') && !terminator.contains(byte);
        line.start + self.text[line.clone()].iter().take_while(is_blank).count()..line.end
    }
}
