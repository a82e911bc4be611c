//! A file mapped into memory, which spares copying it, and which is safe to read if it shrinks.
//!
//! Reading a page that the file no longer has raises `SIGBUS`. The handler here puts zeros in the
//! place of the whole mapping, and the read goes on. So the bytes can change while they are looked
//! at: a caller must copy what it keeps, and then check with [`Mapping::still_has`].
#![allow(unsafe_code)]

use std::ffi::{c_int, c_void};
use std::fs::File;
use std::os::fd::AsRawFd;
use std::sync::OnceLock;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;
use std::{mem, ptr};

/// The one mapping that the handler guards. A length of 0 is none.
static START: AtomicUsize = AtomicUsize::new(0);
static LENGTH: AtomicUsize = AtomicUsize::new(0);

/// The handler that ours took the place of, or `None` if ours could not be set.
static PREVIOUS: OnceLock<Option<libc::sigaction>> = OnceLock::new();

pub struct Mapping {
    start: usize,
    length: usize,
}

impl Mapping {
    /// The first `length` bytes of `file`, unless the system refuses or another is mapped now.
    pub fn new(file: &File, length: u64) -> Option<Mapping> {
        let length = isize::try_from(length).ok().filter(|&length| length > 0)? as usize;
        PREVIOUS.get_or_init(set_handler).as_ref()?;
        LENGTH.compare_exchange(0, length, SeqCst, SeqCst).ok()?;
        let (access, kind) = (libc::PROT_READ, libc::MAP_SHARED);
        // SAFETY: the kernel chooses the address, so no memory of ours is replaced.
        let start =
            unsafe { libc::mmap(ptr::null_mut(), length, access, kind, file.as_raw_fd(), 0) };
        if start == libc::MAP_FAILED {
            LENGTH.store(0, SeqCst);
            return None;
        }
        let start = start.expose_provenance();
        START.store(start, SeqCst);
        Some(Mapping { start, length })
    }

    fn pointer(&self) -> *mut c_void {
        ptr::with_exposed_provenance_mut(self.start)
    }

    pub fn bytes(&self) -> &[u8] {
        // SAFETY: the range stays readable until the drop, thanks to the handler. That another
        // process may write to the file is the risk of every mapping; no address depends unchecked
        // on what is read.
        unsafe { std::slice::from_raw_parts(self.pointer().cast(), self.length) }
    }

    /// Whether `byte`, which is not 0, is at `position` now. If so, the file has not been cut
    /// before there.
    pub fn still_has(&self, position: usize, byte: u8) -> bool {
        // SAFETY: it comes from a reference. The read is volatile so that no earlier one stands in.
        unsafe { ptr::read_volatile(&self.bytes()[position]) == byte }
    }

    /// Stops the first `length` bytes counting as this process's memory. They can still be read.
    pub fn release(&self, length: usize) {
        // SAFETY: the range is ours, and its pages come back from the file with the same bytes.
        unsafe { libc::madvise(self.pointer(), length.min(self.length), libc::MADV_DONTNEED) };
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        START.store(0, SeqCst);
        // SAFETY: the range is ours, and no borrow of it outlives `self`.
        unsafe { libc::munmap(self.pointer(), self.length) };
        LENGTH.store(0, SeqCst);
    }
}

fn set_handler() -> Option<libc::sigaction> {
    // SAFETY: all zeros is a valid `sigaction`, and the handler has the form that `SA_SIGINFO` needs.
    unsafe {
        let (mut ours, mut previous): (libc::sigaction, libc::sigaction) = mem::zeroed();
        ours.sa_sigaction = on_bus_error as *const () as usize;
        ours.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
        (libc::sigaction(libc::SIGBUS, &ours, &mut previous) == 0).then_some(previous)
    }
}

extern "C" fn on_bus_error(signal: c_int, info: *mut libc::siginfo_t, _: *mut c_void) {
    let (start, length) = (START.load(SeqCst), LENGTH.load(SeqCst));
    let zeros = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_FIXED;
    // SAFETY: the kernel passes a valid `info`. The range that is replaced is the mapping's, which
    // the faulting thread has borrowed. Both calls are bare system calls, and take no lock.
    unsafe {
        let is_ours = start != 0 && (*info).si_addr().addr().wrapping_sub(start) < length;
        let place = ptr::with_exposed_provenance_mut(start);
        if is_ours && libc::mmap(place, length, libc::PROT_READ, zeros, -1, 0) != libc::MAP_FAILED {
            return;
        }
        // The fault will come again, and meet the handler that it would have met without us.
        if let Some(Some(previous)) = PREVIOUS.get() {
            libc::sigaction(signal, previous, ptr::null_mut());
        }
    }
}
