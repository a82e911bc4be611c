//! A large file and a number go in, and that [`Part`] of the file comes out, scanned.
//!
//! Part `n` is the lines that start within the `n`th stretch of the file, so any thread can find it
//! without knowing the others. A part is out of the ordinary if it has a very long line or a NUL
//! byte that matters, or if the file ends or has shrunk before the part does.

use std::fs::File;
use std::ops::Range;

use memchr::memchr;

use super::found::Found;
use super::page::{Page, Press};
use super::scan::Scanner;
use crate::grep::system;

/// What is read past a stretch in the hope that its last line ends there.
const SLACK: usize = 1 << 10;

/// Bytes are read to addresses that match their offsets in the file, modulo this. The kernel's copy
/// is up to four times slower on AMD's processors if they are just a little greater.
const CACHE_LINE: usize = 64;

#[derive(Default)]
pub struct Part {
    pub index: usize,
    /// The number of its first line, once the parts before it have been scanned.
    pub number: u64,
    buffer: Vec<u8>,
    /// Where its lines are in the buffer, unless it is out of the ordinary.
    lines: Option<Range<usize>>,
    pub found: Found,
    pub page: Page,
}

impl Part {
    /// Its lines.
    pub fn text(&self) -> Option<&[u8]> {
        Some(&self.buffer[self.lines.clone()?])
    }

    /// Prints its page, in at most `room` bytes.
    pub fn print(&mut self, press: &Press, room: usize) {
        if let Some(lines) = self.lines.clone() {
            press.print(&self.buffer[lines], &self.found, self.number, room, &mut self.page);
        }
    }
}

pub struct Cutter<'a> {
    pub file: &'a File,
    pub scanner: &'a Scanner,
    /// Where the first part starts in the file, and the bytes from there to its end.
    pub position: u64,
    pub length: u64,
    pub stretch: usize,
    /// Whether a part must be free of NUL bytes, and how many bytes after it too.
    pub watched: bool,
    pub lookahead: usize,
}

impl Cutter<'_> {
    pub fn prepare(&self, part: &mut Part) {
        // The byte before the stretch says whether a line starts with it.
        let from = (part.index as u64 * self.stretch as u64).saturating_sub(1);
        part.lines = if from < self.length { self.read_and_scan(from, part) } else { None };
    }

    /// The most bytes from the start of a stretch that an ordinary part takes.
    fn reach(&self) -> usize {
        3 * self.stretch + self.lookahead
    }

    /// The lines of the part in `bytes`, which were taken at `from`, if they are all there.
    fn locate(&self, bytes: &[u8], from: u64) -> Option<Range<usize>> {
        let terminator = self.scanner.breaks.0.byte();
        let last = self.stretch - usize::from(from == 0);
        let end = last + memchr(terminator, bytes.get(last..)?)? + 1;
        let start = if from == 0 { 0 } else { memchr(terminator, &bytes[..end])? + 1 };
        let checked = bytes.get(start..end + self.lookahead)?;
        (!self.watched || memchr(0, checked).is_none()).then_some(start..end)
    }

    fn read_and_scan(&self, from: u64, part: &mut Part) -> Option<Range<usize>> {
        let Part { buffer, found, .. } = part;
        let position = self.position + from;
        // With all its room reserved, the buffer stays where it is.
        buffer.reserve((CACHE_LINE + self.reach()).saturating_sub(buffer.len()));
        let start = (position as usize).wrapping_sub(buffer.as_ptr().addr()) % CACHE_LINE;
        let mut end = start;
        let lines = [self.stretch + SLACK + self.lookahead, self.reach()].into_iter().find_map(
            |wanted| {
                let wanted = start + (self.length - from).min(wanted as u64) as usize;
                buffer.resize(buffer.len().max(wanted), 0);
                while end < wanted {
                    let position = position + (end - start) as u64;
                    let read = system::read_at(self.file, &mut buffer[end..wanted], position);
                    end += read.ok().filter(|&length| length > 0)?;
                }
                self.locate(&buffer[start..end], from)
            },
        )?;
        let lines = start + lines.start..start + lines.end;
        self.scanner.scan(&buffer[lines.clone()], found);
        Some(lines)
    }
}
