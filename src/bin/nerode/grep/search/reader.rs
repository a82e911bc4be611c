//! A source goes in, and its text comes out in order, as pieces of whole lines.
//!
//! The byte order mark is dealt with here, and so are NUL bytes where they are watched for. Which
//! lines before a NUL are still searched depends on where reads end, so reads end where ripgrep's
//! do.

use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use encoding_rs::{Encoding, UTF_8};
use memchr::{memchr, memrchr};

use super::open::{Opened, Source};
use super::program::Program;
use crate::grep::options::Charset;

/// The length of a read together with the unfinished line before it.
pub const WINDOW: usize = 64 << 10;

/// A line longer than this is held by only one thread at a time.
const LONG_LINE: usize = 1 << 20;

/// A line longer than this may be a disk image of zeros, which must not be read into memory.
const SUSPECT_LINE: usize = 16 << 20;

/// The longest byte order mark.
const MARK_LENGTH: usize = 3;

/// What to do on reading a NUL byte.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Watch {
    /// Nothing, so do not look for one.
    Ignore,
    /// End the text, before the lines that were read together with it.
    Stop,
    /// Take it for a terminator, so that a binary file is not one endless line.
    Split,
}

/// Whole lines. Only the last of a file may lack its terminator.
#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub text: &'a [u8],
    /// Where it starts in the file's text.
    pub offset: u64,
}

pub enum Step<'a> {
    /// Lines, and the first NUL byte that has been seen.
    Lines(Piece<'a>, Option<u64>),
    /// The next step will hold a very long line.
    LongLine,
    End,
}

pub struct Reader<'b> {
    pub source: Source,
    pub watch: Watch,
    /// The watch to take up on meeting a [suspect line](SUSPECT_LINE), if there is none yet.
    pub last_resort: Watch,
    /// Where the first NUL byte is, if it has been watched for and seen.
    pub nul: Option<u64>,
    /// Whether the text is just the bytes of a regular file.
    pub verbatim: bool,
    /// Why the text ends early, if it does. What was read before that is still handed out.
    pub fault: Option<io::Error>,
    program: Option<Program>,
    terminator: u8,
    buffer: &'b mut Vec<u8>,
    /// The part of the buffer that has not been handed out, and how far it has been looked at.
    start: usize,
    seen: usize,
    end: usize,
    /// Where `start` is in the text.
    offset: u64,
    /// The length of the next read, if it must be short to end where an unbroken series would.
    catch_up: Option<usize>,
    at_end: bool,
    warned: bool,
}

impl<'b> Reader<'b> {
    /// Reads as far as it takes to know the encoding.
    pub fn new(
        Opened { source, first_read, program, .. }: Opened,
        charset: Charset,
        terminator: u8,
        buffer: &'b mut Vec<u8>,
    ) -> io::Result<Self> {
        let mut reader = Reader {
            verbatim: matches!(source, Source::File(_)),
            source,
            watch: Watch::Ignore,
            last_resort: Watch::Ignore,
            nul: None,
            program,
            fault: None,
            terminator,
            buffer,
            start: 0,
            seen: 0,
            end: 0,
            offset: 0,
            catch_up: first_read,
            at_end: false,
            warned: false,
        };
        match charset {
            Charset::Raw => {}
            Charset::Assume(encoding) => reader.decode(Some(encoding)),
            Charset::Detect => reader.detect()?,
        }
        Ok(reader)
    }

    fn detect(&mut self) -> io::Result<()> {
        // A short first line from a slow pipe must not wait for a third byte.
        let marks: [&[u8]; 3] = [b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"];
        let undecided = |head: &[u8]| {
            marks.iter().any(|mark| mark.len() > head.len() && mark.starts_with(head))
        };
        while !self.at_end && undecided(&self.buffer[..self.end]) {
            self.read()?;
        }
        match Encoding::for_bom(&self.buffer[..self.end]) {
            Some((encoding, length)) if encoding == UTF_8 => {
                (self.start, self.seen, self.verbatim) = (length, length, false);
            }
            Some(_) => self.decode(None),
            None => {}
        }
        Ok(())
    }

    fn decode(&mut self, assumed: Option<&'static Encoding>) {
        self.source.decode(self.buffer[..self.end].to_vec(), assumed);
        (self.end, self.at_end, self.verbatim) = (0, false, false);
    }

    /// The first read, before any piece has been taken.
    pub fn head(&mut self) -> io::Result<&[u8]> {
        if self.end == 0 && !self.at_end {
            self.read()?;
        }
        Ok(self.held())
    }

    /// Where the next piece starts in the text.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// The bytes that have been read from that point on.
    pub fn held(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    pub fn next(&mut self) -> io::Result<Step<'_>> {
        loop {
            if self.seen == self.end && !self.at_end {
                if self.held().len() > LONG_LINE && !std::mem::replace(&mut self.warned, true) {
                    return Ok(Step::LongLine);
                }
                if self.held().len() > SUSPECT_LINE && self.watch == Watch::Ignore {
                    self.watch = self.last_resort;
                }
                self.read()?;
            }
            let fresh = self.look();
            let end = match memrchr(self.terminator, &self.buffer[fresh.clone()]) {
                Some(at) => fresh.start + at + 1,
                None if !self.at_end || self.seen < self.end => continue,
                None if self.start < self.end => self.end,
                None => return Ok(Step::End),
            };
            let piece = Piece { text: &self.buffer[self.start..end], offset: self.offset };
            self.start = end;
            self.offset += piece.text.len() as u64;
            return Ok(Step::Lines(piece, self.nul));
        }
    }

    /// Deals with any NUL among the bytes not yet seen, and gives those that are now fit to search.
    fn look(&mut self) -> Range<usize> {
        let fresh = &mut self.buffer[self.seen..self.end];
        let from = std::mem::replace(&mut self.seen, self.end);
        let nul = if self.watch == Watch::Ignore { None } else { memchr(0, fresh) };
        let Some(at) = nul else { return from..self.end };
        // ripgrep reads where a byte order mark could be by itself, so `a\n` is searched in `a\nb\0`.
        if self.offset == 0 && from == 0 && at >= MARK_LENGTH {
            self.seen = MARK_LENGTH;
            return 0..MARK_LENGTH;
        }
        self.nul.get_or_insert(self.offset + (from - self.start + at) as u64);
        if self.watch == Watch::Split {
            let terminator = self.terminator;
            for byte in &mut fresh[at..] {
                *byte = if *byte == 0 { terminator } else { *byte };
            }
            return from..self.end;
        }
        (self.seen, self.end, self.at_end) = (self.start, self.start, true);
        self.start..self.end
    }

    /// All the text as one piece, and the fault that ended it early if one did.
    pub fn whole(&mut self) -> io::Result<(Piece<'_>, Option<io::Error>)> {
        self.buffer.truncate(self.end);
        if !self.at_end {
            if let Source::File(file) = &self.source {
                let length = file.get_ref().metadata()?.len().try_into().unwrap_or(usize::MAX);
                self.buffer.try_reserve_exact(length)?;
            }
            self.fault = self.source.read_to_end(self.buffer).and_then(|_| self.close(true)).err();
        }
        Ok((Piece { text: &self.buffer[self.start..], offset: 0 }, self.fault.take()))
    }

    /// If a program writes the source, closes its pipe and takes its verdict.
    pub fn close(&mut self, read_to_end: bool) -> io::Result<()> {
        let Some(program) = self.program.take() else { return Ok(()) };
        self.source = Source::Stream(Box::new(io::empty()));
        program.finish(read_to_end)
    }

    /// Goes on from the start of a line `distance` bytes after [`Self::offset`], which is at
    /// `position` in a regular file, with a first read of `catch_up` bytes.
    pub fn skip(&mut self, distance: u64, position: u64, catch_up: usize) -> io::Result<()> {
        let held = self.held().len() as u64;
        if let Source::File(file) = &mut self.source {
            file.get_mut().seek(SeekFrom::Start(position))?;
            file.set_limit((file.limit() + held).saturating_sub(distance));
        }
        (self.start, self.seen, self.end) = (0, 0, 0);
        self.offset += distance;
        self.catch_up = Some(catch_up);
        Ok(())
    }

    fn read(&mut self) -> io::Result<()> {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.seen, self.end) = (0, self.seen - self.start, self.end - self.start);
        }
        let room = self.end + self.catch_up.take().unwrap_or(WINDOW - self.end % WINDOW);
        if self.buffer.len() < room {
            self.buffer.try_reserve(room - self.buffer.len())?;
            self.buffer.resize(room, 0);
        }
        let length = loop {
            match self.source.read(&mut self.buffer[self.end..room]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Ok(length @ 1..) => break length,
                outcome => {
                    self.fault = outcome.and_then(|_| self.close(true)).err();
                    break 0;
                }
            }
        };
        self.end += length;
        self.at_end = length == 0;
        Ok(())
    }
}

/// Leaves no program behind, and gives back what a long line or a whole file took.
impl Drop for Reader<'_> {
    fn drop(&mut self) {
        // A program is still there only after another error, which is the one to report.
        let _ = self.close(false);
        if self.buffer.capacity() > LONG_LINE {
            *self.buffer = Vec::new();
        }
    }
}
