//! Standard output, shared by threads: each file's bytes go in through an [`Outbox`], and come out
//! whole, one file after another.
//!
//! Files take turns by [`Ticket`]. One that must keep its place draws a ticket before it is
//! searched; any other draws one when it first has something to write. A file that finishes before
//! its turn parks its bytes, and one with too much to hold waits, so memory is bounded however
//! much is printed.

mod outbox;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::mem;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

pub use self::outbox::Outbox;

/// What a parked file costs beyond its bytes, so that empty ones cannot pile up without end.
const PARKED_OVERHEAD: usize = 64;

/// How long finished files may wait to share a write. An editor shows results while the search
/// goes on, and nobody sees a delay shorter than a frame.
const PATIENCE: Duration = Duration::from_millis(10);

/// A place in the order of the output.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Ticket(u64);

pub struct Output {
    desk: Mutex<Desk>,
    turn_passed: Condvar,
    /// Set once nothing more should be searched: a write failed, or the answer is known.
    closed: AtomicBool,
    /// Whether the writer may hold bytes that it has not passed on.
    unflushed: AtomicBool,
    patience: Duration,
}

struct Desk {
    writer: Box<dyn Write + Send>,
    /// What stands between the lines of two files.
    divider: Vec<u8>,
    divider_bytes: u64,
    anything_written: bool,
    last_flush: Instant,
    error: Option<io::Error>,
    next_ticket: Ticket,
    serving: Ticket,
    parked: BTreeMap<Ticket, Parcel>,
    parked_size: usize,
    waiting: usize,
}

#[derive(Default)]
struct Parcel {
    bytes: Vec<u8>,
    /// Whether the divider goes before these bytes, if anything has been written.
    divided: bool,
}

impl Output {
    /// An `eager` output passes on each file's bytes as soon as it has them.
    pub fn new(writer: Box<dyn Write + Send>, divider: Vec<u8>, eager: bool) -> Output {
        let desk = Desk {
            writer,
            divider,
            divider_bytes: 0,
            anything_written: false,
            last_flush: Instant::now(),
            error: None,
            next_ticket: Ticket::default(),
            serving: Ticket::default(),
            parked: BTreeMap::new(),
            parked_size: 0,
            waiting: 0,
        };
        Output {
            desk: Mutex::new(desk),
            turn_passed: Condvar::new(),
            closed: false.into(),
            unflushed: false.into(),
            patience: if eager { Duration::ZERO } else { PATIENCE },
        }
    }

    pub fn outbox(&self) -> Outbox<'_> {
        Outbox::new(self)
    }

    /// Asks every search to stop.
    pub fn close(&self) {
        self.closed.store(true, Ordering::Relaxed);
    }

    pub fn is_closed(&self) -> bool {
        self.closed.load(Ordering::Relaxed)
    }

    /// The bytes written so far as dividers.
    pub fn divider_bytes(&self) -> u64 {
        self.desk().divider_bytes
    }

    /// Writes what is left, and gives the first write that failed, if one did.
    pub fn finish(&self) -> io::Result<()> {
        let mut desk = self.desk();
        self.flush_after(Duration::ZERO, &mut desk);
        desk.error.take().map_or(Ok(()), Err)
    }

    fn desk(&self) -> MutexGuard<'_, Desk> {
        self.desk.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wait_for<'a>(&self, ticket: Ticket, mut desk: MutexGuard<'a, Desk>) -> MutexGuard<'a, Desk> {
        desk.waiting += 1;
        let woken = self.turn_passed.wait_while(desk, |desk| desk.serving != ticket);
        desk = woken.unwrap_or_else(PoisonError::into_inner);
        desk.waiting -= 1;
        desk
    }

    /// Flushes if the last flush is `patience` ago, and closes if any write has failed.
    fn flush_after(&self, patience: Duration, desk: &mut Desk) {
        let now = Instant::now();
        let due = now - desk.last_flush >= patience;
        if due {
            desk.last_flush = now;
            desk.error = desk.error.take().or_else(|| desk.writer.flush().err());
        }
        self.unflushed.store(!due, Ordering::Relaxed);
        if desk.error.is_some() {
            self.close();
        }
    }
}

impl Desk {
    fn draw(&mut self) -> Ticket {
        let ticket = self.next_ticket;
        self.next_ticket.0 += 1;
        ticket
    }

    fn write(&mut self, bytes: &[u8]) {
        self.anything_written |= !bytes.is_empty();
        self.error = self.error.take().or_else(|| self.writer.write_all(bytes).err());
    }

    fn deliver(&mut self, parcel: &mut Parcel) {
        if mem::take(&mut parcel.divided) && self.anything_written {
            let divider = mem::take(&mut self.divider);
            self.write(&divider);
            self.divider_bytes += divider.len() as u64;
            self.divider = divider;
        }
        self.write(&parcel.bytes);
        parcel.bytes.clear();
    }

    /// Ends the present turn, and those of the parked files that follow it.
    fn pass_turn(&mut self) {
        self.serving.0 += 1;
        while let Some(mut parcel) = self.parked.remove(&self.serving) {
            self.parked_size -= parcel.bytes.len() + PARKED_OVERHEAD;
            self.deliver(&mut parcel);
            self.serving.0 += 1;
        }
    }
}
