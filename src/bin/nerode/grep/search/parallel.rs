//! One large file on all cores: it is cut at line ends, the parts are read, scanned and printed at
//! once, and they are reported in order. Between scanning and printing they pass in order too, to
//! learn their line numbers.
//!
//! At the first part that is out of the ordinary this stops, and the [`Reader`] goes on from there.
//! So memory is bounded, and the output is the reader's own.

use std::collections::{BTreeMap, VecDeque};
use std::io::{self, Seek};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::open::Source;
use super::page::{self, Press};
use super::parts::{Cutter, Part};
use super::reader::{Piece, Reader, WINDOW, Watch};
use super::report::Report;
use super::scan::Detail;
use crate::grep::plan::Plan;
use crate::grep::system;

/// With less than this left to read, starting threads costs more than it saves.
const MIN_LENGTH: u64 = 1 << 20;

/// The bytes of a part: few enough to stay in a core's own cache between reading and scanning.
const PART: usize = 256 << 10;

/// The bytes of all the parts that are held at once. Their hits and pages take a few times more.
const IN_FLIGHT: usize = 3 << 20;

/// Parts that may be held for each thread, so that one slow part does not stop the others.
const PARTS_PER_THREAD: usize = 2;

/// A part is boxed, as it passes through many queues.
type Handle = Box<Part>;

/// Held by the one file at a time that is searched on all cores. It has the parts of the last, as
/// the system takes as long to give and take back their memory as a search of some megabytes does.
static ALL_CORES: Mutex<Vec<Handle>> = Mutex::new(Vec::new());

/// Searches on from where `reader` stands, as far as the file is ordinary, and moves it there.
/// The reader must hold less than a [`WINDOW`].
pub fn search(reader: &mut Reader, plan: &Plan, report: &mut Report) -> io::Result<()> {
    let Source::File(source) = &reader.source else { return Ok(()) };
    let (mut file, held) = (source.get_ref(), reader.held().len() as u64);
    let size = file.metadata()?.len();
    if size < MIN_LENGTH {
        return Ok(());
    }
    let position = file.stream_position()? - held;
    let length = size.saturating_sub(position).min(source.limit() + held);
    let threads = plan.threads.unwrap_or_else(system::cores);
    let (MIN_LENGTH.., 2.., Ok(mut spare)) = (length, threads, ALL_CORES.try_lock()) else {
        return Ok(());
    };

    let max_held = threads.saturating_mul(PARTS_PER_THREAD).min(IN_FLIGHT / WINDOW);
    let stretch = (IN_FLIGHT / max_held).min(PART);
    let watched = reader.watch != Watch::Ignore;
    // The reader holds back the lines that it reads together with a NUL, which only a count hides.
    let lookahead = if watched && plan.scanner.detail != Detail::Count { WINDOW } else { 0 };
    let cutter =
        Cutter { file, scanner: &plan.scanner, position, length, stretch, watched, lookahead };
    let crew = Crew {
        cutter,
        press: report.press(),
        max_held,
        offset: reader.offset(),
        queue: Mutex::new(Queue {
            number: report.number(),
            spare: std::mem::take(&mut spare),
            ..Queue::default()
        }),
        change: Condvar::new(),
        desk: Mutex::new((report, Progress { reported: 0, read_end: WINDOW as u64 })),
    };
    let parts = length.div_ceil(stretch as u64).min(max_held as u64) as usize;
    system::on_threads(threads.min(parts), || crew.work());
    let Progress { reported, read_end } = lock(&crew.desk).1;
    *spare = lock(&crew.queue).take_parts();
    drop(crew);
    reader.skip(reported, position + reported, (read_end - reported) as usize)
}

#[derive(Default)]
struct Queue {
    claimed: usize,
    /// Scanned parts that wait for an earlier one, and the index and first line number of that.
    scanned: BTreeMap<usize, Handle>,
    numbered: usize,
    number: u64,
    /// Parts that know their line numbers, for any thread to print.
    to_print: VecDeque<Handle>,
    /// Printed parts that wait for an earlier one, and the index of that.
    printed: BTreeMap<usize, Handle>,
    reported: usize,
    spare: Vec<Handle>,
    waiting: usize,
    stopped: bool,
}

impl Queue {
    /// Takes a scanned part, and numbers those that no longer lack an earlier one.
    fn number(&mut self, part: Handle) {
        self.scanned.insert(part.index, part);
        while let Some(mut part) = self.scanned.remove(&self.numbered) {
            part.number = self.number;
            self.number += part.found.lines;
            self.numbered += 1;
            self.to_print.push_back(part);
        }
    }

    /// All its parts, wherever they wait.
    fn take_parts(&mut self) -> Vec<Handle> {
        let Self { scanned, to_print, printed, spare, .. } = std::mem::take(self);
        scanned.into_values().chain(to_print).chain(printed.into_values()).chain(spare).collect()
    }
}

/// How far the report has come, in bytes from the start of the first part.
#[derive(Clone, Copy)]
struct Progress {
    reported: u64,
    /// Where the reader's next read would end, had it read all that itself.
    read_end: u64,
}

struct Crew<'a, R> {
    cutter: Cutter<'a>,
    press: Press<'a>,
    max_held: usize,
    /// Where the first part starts in the text.
    offset: u64,
    queue: Mutex<Queue>,
    change: Condvar,
    /// Locked by the thread that holds the part whose turn it is, so never waited for.
    desk: Mutex<(R, Progress)>,
}

impl Crew<'_, &mut Report<'_, '_>> {
    fn work(&self) {
        let _guard = StopOnExit(&self.queue, &self.change);
        let mut queue = lock(&self.queue);
        loop {
            queue.waiting += 1;
            let is_idle = |q: &mut Queue| {
                !q.stopped && q.to_print.is_empty() && q.claimed - q.reported >= self.max_held
            };
            queue = self.change.wait_while(queue, is_idle).unwrap_or_else(PoisonError::into_inner);
            queue.waiting -= 1;
            if queue.stopped {
                return drop(queue);
            }
            if let Some(mut part) = queue.to_print.pop_front() {
                if queue.waiting > 0 && !queue.to_print.is_empty() {
                    self.change.notify_one();
                }
                drop(queue);
                part.print(&self.press, page::GROWTH * self.cutter.stretch);
                queue = self.hand_in(part);
            } else {
                let mut part = queue.spare.pop().unwrap_or_default();
                part.index = queue.claimed;
                queue.claimed += 1;
                drop(queue);
                self.cutter.prepare(&mut part);
                queue = lock(&self.queue);
                queue.number(part);
            }
        }
    }

    /// Reports `part` and those ready after it if its turn has come, or else leaves it for another.
    fn hand_in(&self, part: Handle) -> MutexGuard<'_, Queue> {
        let mut queue = lock(&self.queue);
        let mut turn = part.index;
        queue.printed.insert(turn, part);
        while !queue.stopped && turn == queue.reported {
            let Some(part) = queue.printed.remove(&turn) else { break };
            drop(queue);
            let go_on = self.report(&part);
            queue = lock(&self.queue);
            turn += 1;
            queue.reported = turn;
            queue.stopped |= !go_on;
            queue.spare.push(part);
            if queue.waiting > 0 {
                self.change.notify_all();
            }
        }
        queue
    }

    fn report(&self, part: &Part) -> bool {
        let Some(text) = part.text() else { return false };
        let (report, progress) = &mut *lock(&self.desk);
        let (start, end) = (progress.reported, progress.reported + text.len() as u64);
        let Cutter { scanner, lookahead, .. } = &self.cutter;
        while progress.read_end <= end {
            let read = (progress.read_end - start) as usize;
            let finished =
                if *lookahead > 0 { scanner.breaks.line_start(text, read) } else { read };
            progress.read_end += (WINDOW - (read - finished) % WINDOW) as u64;
        }
        progress.reported = end;
        report.take_page(Piece { text, offset: self.offset + start }, &part.found, &part.page);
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
