//! A scanned piece goes in, and all its selected lines come out as one [`Page`] of output.
//!
//! This is a shortcut past the report and its printer, for a [plain](Plan::plain) search. No line
//! then depends on another, so any thread can print a piece, in one tight loop. With context,
//! the first and the last hit do depend on other pieces, and the page has all that lies between.

use std::ops::Range;
use std::path::Path;

use memchr::memchr;
use nerode::internals::lines::natively;

use super::found::Found;
use super::numerals::Numerals;
use crate::grep::breaks::Breaks;
use crate::grep::plan::Plan;

/// A page has room for this many bytes for each one of text: enough to number each word.
pub const GROWTH: usize = 3;

/// A line of up to this many bytes is copied as if it had just this many, which takes no branch.
const SHORT_LINE: usize = 64;

#[derive(Default)]
pub struct Page {
    buffer: Vec<u8>,
    length: Option<usize>,
}

impl Page {
    /// What was printed. `None` leaves the piece to the report: it would not fit, is binary, or
    /// has too few hits.
    pub fn bytes(&self) -> Option<&[u8]> {
        Some(&self.buffer[..self.length?])
    }
}

/// Prints the pages of one file.
#[derive(Clone, Copy)]
pub struct Press<'a> {
    pub plan: &'a Plan,
    pub path: &'a Path,
    /// Whether a NUL byte in a line that is shown matters, and nobody has looked for one.
    pub spot_checks: bool,
}

impl Press<'_> {
    /// Prints the hits in `text`, whose first line has `number`, in at most `room` bytes.
    pub fn print(&self, text: &[u8], found: &Found, number: u64, room: usize, page: &mut Page) {
        page.length = None;
        let has_context = self.plan.has_context();
        if !self.plan.plain || found.count <= u64::from(has_context) {
            return;
        }
        if page.buffer.len() < room {
            page.buffer = vec![0; room];
        }
        let layout = &self.plan.layout;
        let path = (layout.with_filename && !layout.heading).then(|| layout.spell(self.path));
        let fields = |separators: &[u8]| {
            let separator = separators.first().copied().unwrap_or_default();
            let after_path = [if layout.null { 0 } else { separator }];
            let prefix = path.as_ref().map(|path| [path, &after_path[..]].concat());
            Fields { prefix: prefix.unwrap_or_default(), separator }
        };
        let (plan, buffer) = (self.plan, &mut page.buffer[..]);
        let selected = fields(&layout.separators.selected_fields);
        let context = has_context.then(|| fields(&layout.separators.context_fields));
        let length = natively(
            #[inline(always)]
            || {
                let numerals = &mut Numerals::default();
                let mut sheet = Sheet { plan, text, buffer, length: 0, numerals };
                match &context {
                    Some(context) => sheet.between(found, number, [&selected, context])?,
                    None => sheet.hits(found, number, &selected)?,
                }
                Some(sheet.length)
            },
        );
        // Whole lines are checked on the page, in one go. Its own NUL bytes may follow paths.
        let has_nul = |bytes| memchr(0, bytes).is_some();
        let is_binary = |length: usize| match layout.only_matching {
            true => found.holds_nul(text),
            false => has_nul(&page.buffer[..length]) && has_nul(text),
        };
        page.length = length.filter(|&length| !(self.spot_checks && is_binary(length)));
    }
}

/// What stands before each line of one role, and after each of its numbers.
struct Fields {
    prefix: Vec<u8>,
    separator: u8,
}

/// A page while it is printed. Each method gives `None` once it is full.
struct Sheet<'a> {
    plan: &'a Plan,
    text: &'a [u8],
    buffer: &'a mut [u8],
    length: usize,
    numerals: &'a mut Numerals,
}

impl Sheet<'_> {
    #[inline(always)]
    fn hits(&mut self, found: &Found, first_number: u64, fields: &Fields) -> Option<()> {
        let Plan { layout, scanner, .. } = self.plan;
        let splits_runs = scanner.invert && (layout.line_numbers || !fields.prefix.is_empty());
        for hit in found.hits() {
            let (mut number, Range { mut start, end }) =
                (first_number + hit.lines_before, hit.range);
            while splits_runs && start < end {
                let line = start..Breaks(layout.terminator).line_end(self.text, start);
                start = line.end;
                self.line(fields, number, None, line)?;
                number += 1;
            }
            if hit.marks.is_empty() && start < end {
                self.line(fields, number, None, start..end)?;
            }
            for mark in hit.marks {
                let matched = start + mark.start..start + mark.end;
                let shown = if layout.only_matching { matched } else { start..end };
                self.line(fields, number, Some(mark.start).filter(|_| layout.column), shown)?;
                if !layout.only_matching && !layout.per_match {
                    break;
                }
            }
        }
        Some(())
    }

    /// Prints what is shown after the first hit and before the last, where each is one line.
    #[inline(always)]
    fn between(
        &mut self,
        found: &Found,
        first_number: u64,
        [selected, context]: [&Fields; 2],
    ) -> Option<()> {
        let &Plan { ref layout, ref scanner, before, after, .. } = self.plan;
        let (breaks, text, mut hits) = (scanner.breaks, self.text, found.hits().peekable());
        let mut last = hits.next()?;
        while let Some(hit) = hits.next() {
            let number = first_number + hit.lines_before;
            let next = first_number + last.lines_before + 1;
            let shown_to =
                self.some_lines(context, last.range.end..hit.range.start, next, after)?;
            let (skipped, count) = breaks.last_lines(&text[shown_to..hit.range.start], before);
            let start = shown_to + skipped;
            if let Some(gap) = layout.separators.groups.as_ref().filter(|_| skipped > 0) {
                self.put(gap)?;
                self.put(layout.terminator.bytes())?;
            }
            self.some_lines(
                context,
                start..hit.range.start,
                number.wrapping_sub(count as u64),
                count,
            )?;
            if hits.peek().is_some() {
                self.line(selected, number, None, hit.range.clone())?;
            }
            last = hit;
        }
        Some(())
    }

    /// Prints the first lines of `range`, up to `most` of them, and gives their end.
    #[inline(always)]
    fn some_lines(
        &mut self,
        fields: &Fields,
        range: Range<usize>,
        first_number: u64,
        most: usize,
    ) -> Option<usize> {
        let mut at = range.start;
        for index in 0..most as u64 {
            if at == range.end {
                break;
            }
            let line = at..self.plan.scanner.breaks.line_end(self.text, at);
            at = line.end;
            self.line(fields, first_number.wrapping_add(index), None, line)?;
        }
        Some(at)
    }

    #[inline(always)]
    fn line(
        &mut self,
        fields: &Fields,
        number: u64,
        column: Option<usize>,
        shown: Range<usize>,
    ) -> Option<()> {
        let layout = &self.plan.layout;
        if !fields.prefix.is_empty() {
            self.put(&fields.prefix)?;
        }
        if layout.line_numbers {
            let room = self.buffer.get_mut(self.length..)?.first_chunk_mut()?;
            let count = self.numerals.write(number, room);
            *room.get_mut(count)? = fields.separator;
            self.length += count + 1;
        }
        if let Some(column) = column {
            self.put(itoa::Buffer::new().format(column + 1).as_bytes())?;
            self.put_start(&[fields.separator], 1)?;
        }
        let bytes = &self.text[shown.clone()];
        match self.text[shown.start..].first_chunk::<SHORT_LINE>() {
            Some(block) if bytes.len() <= SHORT_LINE => self.put_start(block, bytes.len())?,
            _ => self.put(bytes)?,
        }
        match layout.terminator.bytes() {
            _ if bytes.last() == Some(&layout.terminator.byte()) => Some(()),
            &[byte] => self.put_start(&[byte], 1),
            terminator => self.put(terminator),
        }
    }

    #[inline(always)]
    fn put(&mut self, bytes: &[u8]) -> Option<()> {
        self.buffer.get_mut(self.length..self.length + bytes.len())?.copy_from_slice(bytes);
        self.length += bytes.len();
        Some(())
    }

    /// Puts the first `count` of `bytes`. The rest are copied too, and later overwritten.
    #[inline(always)]
    fn put_start<const N: usize>(&mut self, bytes: &[u8; N], count: usize) -> Option<()> {
        *self.buffer.get_mut(self.length..)?.first_chunk_mut()? = *bytes;
        self.length += count;
        Some(())
    }
}
