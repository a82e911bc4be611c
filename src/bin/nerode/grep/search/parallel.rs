//! One large file on all cores: it is cut at line ends, the parts are read and scanned at once, and
//! they are reported in order.
//!
//! Only the ordinary case is handled here. At a part that has a very long line or a NUL byte that
//! matters, or that cannot be read in full because the file ends or has shrunk, this stops and the
//! [`Reader`] goes on from there. So memory is bounded, and the output is the reader's own.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Seek};
use std::ops::Range;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use memchr::memchr;

use super::open::Source;
use super::reader::{Piece, Reader, WINDOW, Watch};
use super::report::Report;
use super::scan::{Found, Scanner};
use crate::grep::system;

/// With less than this left to read, starting threads costs more than it saves.
const MIN_LENGTH: u64 = 1 << 20;

/// The bytes of a part: few enough to stay in a core's own cache between reading and scanning.
const PART: usize = 256 << 10;

/// The bytes of all the parts that are held at once. Their lists of hits can take a few times more.
const IN_FLIGHT: usize = 3 << 20;

/// Parts that may be held for each thread, so that one slow part does not stop the others.
const PARTS_PER_THREAD: usize = 4;

/// What is read past a part in the hope that its last line ends there.
const SLACK: usize = 1 << 10;

/// Searches on from where `reader` stands, as far as the file is ordinary, and moves it there.
/// The reader must hold less than a [`WINDOW`].
pub fn search(
    reader: &mut Reader,
    scanner: &Scanner,
    report: &mut Report,
    threads: usize,
) -> io::Result<()> {
    let Source::File(source) = &reader.source else { return Ok(()) };
    let (mut file, held) = (source.get_ref(), reader.held().len() as u64);
    let position = file.stream_position()? - held;
    let length = file.metadata()?.len().saturating_sub(position).min(source.limit() + held);
    if length < MIN_LENGTH {
        return Ok(());
    }
    let max_held = threads.saturating_mul(PARTS_PER_THREAD).min(IN_FLIGHT / WINDOW);
    let part = (IN_FLIGHT / max_held).min(PART);
    let watched = reader.watch != Watch::Ignore;
    let cutter = Cutter {
        file,
        position,
        length,
        part,
        terminator: scanner.terminator.byte(),
        watched,
        // The reader would hold back the lines that it read together with a NUL.
        lookahead: if watched && report.depends_on_reads() { WINDOW } else { 0 },
    };
    let progress = Progress { reported: 0, read_end: WINDOW as u64 };
    let crew = Crew {
        cutter,
        scanner,
        max_held,
        offset: reader.offset(),
        queue: Mutex::default(),
        room: Condvar::new(),
        desk: Mutex::new((report, progress)),
    };
    system::on_threads(threads.min(max_held).min(length.div_ceil(part as u64) as usize), || {
        crew.work()
    });
    let (_, Progress { reported, read_end }) =
        crew.desk.into_inner().unwrap_or_else(PoisonError::into_inner);
    reader.skip(reported, position + reported, (read_end - reported) as usize)
}

/// Reads parts. Part `n` is the lines that start within the `n`th stretch of `part` bytes.
struct Cutter<'a> {
    file: &'a File,
    /// Where the first part starts in the file, and the bytes from there to its end.
    position: u64,
    length: u64,
    part: usize,
    terminator: u8,
    /// Whether a part must be free of NUL bytes, and how many bytes after it too.
    watched: bool,
    lookahead: usize,
}

impl Cutter<'_> {
    /// Reads a part into `buffer` and says where its lines are, unless it is out of the ordinary.
    fn cut(&self, index: usize, buffer: &mut Vec<u8>) -> Option<Range<usize>> {
        // The byte before the stretch says whether a line starts with it.
        let before = usize::from(index > 0);
        let from = index as u64 * self.part as u64 - before as u64;
        let last = before + self.part - 1;
        let mut filled = 0;
        let mut fill = |buffer: &mut Vec<u8>, wanted: usize| {
            let wanted = self.length.checked_sub(from)?.min(wanted as u64) as usize;
            buffer.resize(buffer.len().max(wanted), 0);
            while filled < wanted {
                let position = self.position + from + filled as u64;
                let read = system::read_at(self.file, &mut buffer[filled..wanted], position);
                filled += read.ok().filter(|&length| length > 0)?;
            }
            Some(filled)
        };
        let end = [SLACK, 2 * self.part].into_iter().find_map(|overrun| {
            let filled = fill(buffer, last + overrun + self.lookahead)?;
            let rest = buffer[..filled].get(last..)?;
            memchr(self.terminator, rest).map(|at| last + at + 1)
        })?;
        let start = if index > 0 { memchr(self.terminator, &buffer[..end])? + 1 } else { 0 };
        let checked = fill(buffer, end + self.lookahead)?.min(end + self.lookahead);
        (!self.watched || memchr(0, &buffer[start..checked]).is_none()).then_some(start..end)
    }
}

#[derive(Default)]
struct Part {
    buffer: Vec<u8>,
    /// `None` if the part is out of the ordinary.
    lines: Option<Range<usize>>,
    found: Found,
}

#[derive(Default)]
struct Queue {
    claimed: usize,
    reported: usize,
    /// Parts that are ready before their turn.
    ready: BTreeMap<usize, Part>,
    spare: Vec<Part>,
    waiting: usize,
    stopped: bool,
}

/// How far the report has come, in bytes from the start of the first part.
struct Progress {
    reported: u64,
    /// Where the reader's next read would end, had it read all that itself.
    read_end: u64,
}

struct Crew<'a, R> {
    cutter: Cutter<'a>,
    scanner: &'a Scanner,
    max_held: usize,
    /// Where the first part starts in the text.
    offset: u64,
    queue: Mutex<Queue>,
    room: Condvar,
    /// Locked by the thread that holds the part whose turn it is, so never waited for.
    desk: Mutex<(R, Progress)>,
}

impl Crew<'_, &mut Report<'_, '_>> {
    fn work(&self) {
        let _guard = StopOnExit(&self.queue, &self.room);
        let mut queue = lock(&self.queue);
        loop {
            queue.waiting += 1;
            let is_full = |q: &mut Queue| !q.stopped && q.claimed - q.reported >= self.max_held;
            queue = self.room.wait_while(queue, is_full).unwrap_or_else(PoisonError::into_inner);
            queue.waiting -= 1;
            if queue.stopped {
                return drop(queue);
            }
            let (index, mut part) = (queue.claimed, queue.spare.pop().unwrap_or_default());
            queue.claimed += 1;
            drop(queue);

            part.lines = self.cutter.cut(index, &mut part.buffer);
            if let Some(lines) = part.lines.clone() {
                self.scanner.scan(&part.buffer[lines], &mut part.found);
            }
            queue = self.hand_in(index, part);
        }
    }

    /// Reports `part` and those ready after it if its turn has come, or else leaves it for another.
    fn hand_in(&self, index: usize, part: Part) -> MutexGuard<'_, Queue> {
        let mut queue = lock(&self.queue);
        queue.ready.insert(index, part);
        let mut turn = index;
        while !queue.stopped && turn == queue.reported {
            let Some(part) = queue.ready.remove(&turn) else { break };
            drop(queue);
            let go_on = self.report(&part);
            queue = lock(&self.queue);
            turn += 1;
            queue.reported = turn;
            queue.stopped |= !go_on;
            queue.spare.push(part);
            if queue.waiting > 0 {
                self.room.notify_all();
            }
        }
        queue
    }

    fn report(&self, part: &Part) -> bool {
        let Some(lines) = part.lines.clone() else { return false };
        let (report, progress) = &mut *lock(&self.desk);
        let text = &part.buffer[lines];
        let piece = Piece { text, offset: self.offset + progress.reported };
        let (window, end) = (WINDOW as u64, progress.reported + text.len() as u64);
        while progress.read_end <= end {
            let read = (progress.read_end - progress.reported) as usize;
            let unfinished = (read - self.scanner.terminator.line_start(text, read)) as u64;
            progress.read_end += window - unfinished % window;
        }
        progress.reported = end;
        report.take(piece, &part.found);
        report.outbox().offer();
        report.wants_more()
    }
}

/// Ends the work of all threads when one ends, so that a panic leaves none waiting.
struct StopOnExit<'a>(&'a Mutex<Queue>, &'a Condvar);

impl Drop for StopOnExit<'_> {
    fn drop(&mut self) {
        lock(self.0).stopped = true;
        self.1.notify_all();
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
