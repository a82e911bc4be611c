//! One large file on all cores: it is cut at line ends, the parts are read and scanned at once, and
//! they are reported in order.
//!
//! At the first part that is out of the ordinary this stops, and the [`Reader`] goes on from there.
//! So memory is bounded, and the output is the reader's own.

use std::collections::BTreeMap;
use std::io::{self, Seek};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::open::Source;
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

/// The bytes of all the parts that are held at once. Their lists of hits can take a few times more.
const IN_FLIGHT: usize = 3 << 20;

/// Parts that may be held for each thread, so that one slow part does not stop the others.
const PARTS_PER_THREAD: usize = 4;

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
    let (MIN_LENGTH.., 2.., Ok(_sole)) = (length, threads, plan.all_cores.try_lock()) else {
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
        max_held,
        offset: reader.offset(),
        queue: Mutex::default(),
        room: Condvar::new(),
        desk: Mutex::new((report, Progress { reported: 0, read_end: WINDOW as u64 })),
    };
    let parts = length.div_ceil(stretch as u64).min(max_held as u64) as usize;
    system::on_threads(threads.min(parts), || crew.work());
    let Progress { reported, read_end } = lock(&crew.desk).1;
    drop(crew);
    reader.skip(reported, position + reported, (read_end - reported) as usize)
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
#[derive(Clone, Copy)]
struct Progress {
    reported: u64,
    /// Where the reader's next read would end, had it read all that itself.
    read_end: u64,
}

struct Crew<'a, R> {
    cutter: Cutter<'a>,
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

            self.cutter.prepare(index, &mut part);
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
        let Some(text) = part.text() else { return false };
        let (report, progress) = &mut *lock(&self.desk);
        let (start, end) = (progress.reported, progress.reported + text.len() as u64);
        let Cutter { scanner, lookahead, .. } = &self.cutter;
        while progress.read_end <= end {
            let read = (progress.read_end - start) as usize;
            let finished =
                if *lookahead > 0 { scanner.terminator.line_start(text, read) } else { read };
            progress.read_end += (WINDOW - (read - finished) % WINDOW) as u64;
        }
        progress.reported = end;
        report.take(Piece { text, offset: self.offset + start }, &part.found);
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
