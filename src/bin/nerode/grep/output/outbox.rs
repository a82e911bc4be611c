//! The bytes of one file go in, and are gathered until there are enough and it is the file's turn.

use std::io::{self, Write};
use std::mem;
use std::sync::MutexGuard;
use std::sync::atomic::Ordering;
use std::time::Duration;

use super::{Desk, Output, PARKED_OVERHEAD, Parcel, Ticket};

/// Bytes gathered for one write: the capacity of a Linux pipe.
const WRITE_SIZE: usize = 64 << 10;

/// Bytes that a file may gather while another has the turn, before its thread waits.
const HELD_LIMIT: usize = 512 << 10;

/// Bytes parked by all finished files together, before their threads wait.
const PARKED_LIMIT: usize = 8 << 20;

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
    pub(super) fn new(output: &'o Output) -> Self {
        let parcel = Parcel::default();
        Outbox { output, parcel, ticket: None, limit: WRITE_SIZE, sent: 0, codes: 0 }
    }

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
