//! A scanned piece goes in, and all its selected lines come out as one [`Page`] of output.
//!
//! This is a shortcut past the report and its printer, for a [plain](Plan::plain) search. No line
//! then depends on another, so any thread can print a piece, in one tight loop.

use std::ops::Range;
use std::path::Path;

use super::found::Found;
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
    /// What was printed. `None` leaves the piece to the report: it would not fit, or is binary.
    pub fn bytes(&self) -> Option<&[u8]> {
        Some(&self.buffer[..self.length?])
    }
}

/// Prints the pages of one file.
#[derive(Clone, Copy)]
pub struct Press<'a> {
    pub plan: &'a Plan,
    pub path: &'a Path,
    /// Whether a NUL byte in a selected line matters, and nobody has looked for one.
    pub spot_checks: bool,
}

impl Press<'_> {
    /// Prints the hits in `text`, whose first line has `number`, in at most `room` bytes.
    pub fn print(&self, text: &[u8], found: &Found, number: u64, room: usize, page: &mut Page) {
        page.length = None;
        if !self.plan.plain || found.count == 0 || (self.spot_checks && found.holds_nul(text)) {
            return;
        }
        if page.buffer.len() < room {
            page.buffer = vec![0; room];
        }
        let layout = &self.plan.layout;
        let mut prefix = Vec::new();
        let separator = layout.separators.selected_fields[0];
        if layout.with_filename && !layout.heading {
            prefix.extend(layout.spell(self.path).iter());
            prefix.push(if layout.null { 0 } else { separator });
        }
        let (plan, buffer) = (self.plan, &mut page.buffer[..]);
        let mut sheet = Sheet { plan, text, prefix: &prefix, separator, buffer, length: 0 };
        page.length = sheet.hits(found, number).map(|()| sheet.length);
    }
}

/// A page while it is printed. Each method gives `None` once it is full.
struct Sheet<'a> {
    plan: &'a Plan,
    text: &'a [u8],
    prefix: &'a [u8],
    separator: u8,
    buffer: &'a mut [u8],
    length: usize,
}

impl Sheet<'_> {
    #[inline(always)]
    fn hits(&mut self, found: &Found, first_number: u64) -> Option<()> {
        let Plan { layout, scanner, .. } = self.plan;
        let splits_runs = scanner.invert && (layout.line_numbers || !self.prefix.is_empty());
        for hit in found.hits() {
            let (mut number, Range { mut start, end }) =
                (first_number + hit.lines_before, hit.range);
            while splits_runs && start < end {
                let line = start..Breaks(layout.terminator).line_end(self.text, start);
                start = line.end;
                self.line(number, None, line)?;
                number += 1;
            }
            if hit.marks.is_empty() && start < end {
                self.line(number, None, start..end)?;
            }
            for mark in hit.marks {
                let matched = start + mark.start..start + mark.end;
                let shown = if layout.only_matching { matched } else { start..end };
                self.line(number, Some(mark.start).filter(|_| layout.column), shown)?;
                if !layout.only_matching && !layout.per_match {
                    break;
                }
            }
        }
        Some(())
    }

    #[inline(always)]
    fn line(&mut self, number: u64, column: Option<usize>, shown: Range<usize>) -> Option<()> {
        let layout = &self.plan.layout;
        if !self.prefix.is_empty() {
            self.put(self.prefix)?;
        }
        if layout.line_numbers {
            self.field(number)?;
        }
        if let Some(column) = column {
            self.field(column as u64 + 1)?;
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
    fn field(&mut self, number: u64) -> Option<()> {
        match digits(number) {
            Some((digits, count)) => self.put_start(&digits, count)?,
            None => self.put(itoa::Buffer::new().format(number).as_bytes())?,
        }
        self.put_start(&[self.separator], 1)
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

/// The digits of a number that has one to eight, and how many they are.
///
/// The word is split into lanes of four digits, then two, then one. Each multiplication and shift
/// divides all the lanes at once.
#[inline(always)]
fn digits(number: u64) -> Option<([u8; 8], usize)> {
    if !(1..100_000_000).contains(&number) {
        return None;
    }
    let fours = (number / 10_000) | ((number % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007F_0000_007F;
    let twos = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((twos * 103) >> 10) & 0x000F_000F_000F_000F;
    let ones = tens | ((twos - 10 * tens) << 8);
    let zeros = ones.trailing_zeros() as usize / 8;
    let text = (ones | u64::from_le_bytes([b'0'; 8])) >> (8 * zeros);
    Some((text.to_le_bytes(), 8 - zeros))
}

#[cfg(test)]
mod tests {
    use super::digits;

    #[test]
    fn digits_are_those_of_the_standard_library() {
        for number in (1..10_000).flat_map(|lane| [lane, lane * 10_000, lane * 10_001]) {
            let (digits, count) = digits(number).unwrap();
            assert_eq!(&digits[..count], number.to_string().as_bytes());
        }
        assert_eq!([digits(0), digits(100_000_000)], [None, None]);
    }
}
