//! Standard output, shared by threads: each file's bytes go in through an [`Outbox`], and come out
//! whole, one file after another.
//!
//! Files take turns by [`Ticket`]. One that must keep its place draws a ticket before it is
//! searched; any other draws one when it first has something to write. A file that finishes before
//! its turn parks its bytes, and one with too much to hold waits, so memory is bounded however
//! much is printed.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::mem;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// Bytes gathered for one write: the capacity of a Linux pipe.
const WRITE_SIZE: usize = 64 << 10;

/// Bytes that a file may gather while another has the turn, before its thread waits.
const HELD_LIMIT: usize = 512 << 10;

/// Bytes parked by all finished files together, before their threads wait.
const PARKED_LIMIT: usize = 8 << 20;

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
        Outbox {
            output: self,
            parcel: Parcel::default(),
            ticket: None,
            limit: WRITE_SIZE,
            sent: 0,
            codes: 0,
        }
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

/// One thread's way to the output, used for one file after another.
///
/// Writing cannot fail here: the first error is kept by the [`Output`], which closes.
pub struct Outbox<'o> {
    output: &'o Output,
    parcel: Parcel,
    ticket: Option<Ticket>,
    /// How large the parcel may grow before it is next offered.
    limit: usize,
    sent: u64,
    codes: u64,
}

impl<'o> Outbox<'o> {
    /// Fixes the next file's place: after every file that has a place already.
    pub fn take_place(&mut self) {
        self.ticket = Some(self.output.desk().draw());
    }

    /// Asks for the divider before this file, which must not have written yet.
    pub fn divide(&mut self) {
        self.parcel.divided = true;
    }

    #[inline]
    pub fn put(&mut self, bytes: &[u8]) {
        if self.parcel.bytes.len() + bytes.len() > self.limit {
            self.overflow(bytes);
        } else if let [byte] = bytes {
            self.parcel.bytes.push(*byte);
        } else {
            self.parcel.bytes.extend_from_slice(bytes);
        }
    }

    /// Puts a terminal's escape code, which does not count as [written](Self::written).
    #[inline]
    pub fn put_code(&mut self, code: &[u8]) {
        if !code.is_empty() {
            self.put(code);
            self.codes += code.len() as u64;
        }
    }

    #[inline]
    pub fn put_number(&mut self, number: u64) {
        self.put(itoa::Buffer::new().format(number).as_bytes());
    }

    /// Lets `write!` be used, with no result to check.
    pub fn write_fmt(&mut self, text: std::fmt::Arguments) {
        self.put(text.to_string().as_bytes());
    }

    /// The bytes written through this outbox since it was made.
    pub fn written(&self) -> u64 {
        self.sent + self.parcel.bytes.len() as u64 - self.codes
    }

    pub fn is_closed(&self) -> bool {
        self.output.is_closed()
    }

    #[cold]
    fn overflow(&mut self, bytes: &[u8]) {
        let mut desk = self.output.desk();
        let ticket = *self.ticket.get_or_insert_with(|| desk.draw());
        if desk.serving != ticket && self.parcel.bytes.len() + bytes.len() <= HELD_LIMIT {
            self.limit = HELD_LIMIT;
            return self.parcel.bytes.extend_from_slice(bytes);
        }
        desk = self.send(desk);
        if bytes.len() < WRITE_SIZE {
            self.parcel.bytes.extend_from_slice(bytes);
        } else {
            self.sent += bytes.len() as u64;
            desk.write(bytes);
        }
        self.output.flush_after(self.output.patience, &mut desk);
    }

    /// Waits for this file's turn, and delivers what has been gathered.
    fn send(&mut self, mut desk: MutexGuard<'o, Desk>) -> MutexGuard<'o, Desk> {
        let ticket = *self.ticket.get_or_insert_with(|| desk.draw());
        desk = self.output.wait_for(ticket, desk);
        self.limit = WRITE_SIZE;
        self.sent += self.parcel.bytes.len() as u64;
        desk.deliver(&mut self.parcel);
        desk
    }

    /// Waits for this file's turn, which it keeps to its end, and passes on all that it has put.
    pub fn insist(&mut self) {
        let mut desk = self.send(self.output.desk());
        self.output.flush_after(Duration::ZERO, &mut desk);
    }

    /// Passes on what has waited long enough, if that takes no waiting.
    #[inline]
    pub fn offer(&mut self) {
        let own = !self.parcel.bytes.is_empty();
        if !own && !self.output.unflushed.load(Ordering::Relaxed) {
            return;
        }
        let Ok(mut desk) = self.output.desk.try_lock() else { return };
        if desk.last_flush.elapsed() >= self.output.patience {
            if own && desk.serving == self.ticket.unwrap_or(desk.next_ticket) {
                desk = self.send(desk);
            }
            self.output.flush_after(Duration::ZERO, &mut desk);
        }
    }

    /// Ends the present file, and gives up its place.
    pub fn end_file(&mut self) {
        if self.ticket.is_none() && self.parcel.bytes.is_empty() {
            return;
        }
        let mut desk = self.output.desk();
        let ticket = *self.ticket.get_or_insert_with(|| desk.draw());
        let size = self.parcel.bytes.len() + PARKED_OVERHEAD;
        if desk.serving != ticket && desk.parked_size + size <= PARKED_LIMIT {
            let bytes = self.parcel.bytes.clone();
            self.sent += bytes.len() as u64;
            self.parcel.bytes.clear();
            desk.parked_size += size;
            desk.parked
                .insert(ticket, Parcel { bytes, divided: mem::take(&mut self.parcel.divided) });
        } else {
            desk = self.send(desk);
            desk.pass_turn();
            self.output.flush_after(self.output.patience, &mut desk);
            if desk.waiting > 0 {
                self.output.turn_passed.notify_all();
            }
        }
        (self.ticket, self.limit) = (None, WRITE_SIZE);
    }
}

/// A thread that panics must not keep the others waiting for its turn.
impl Drop for Outbox<'_> {
    fn drop(&mut self) {
        self.end_file();
    }
}

/// For encoders that want a writer. It never fails.
impl Write for Outbox<'_> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.put(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
