//! What the module exports. The worker writes a question into one buffer, and reads the answer from
//! the same one, so no pointer of its own is ever trusted here.

// `no_mangle` is unsafe because two symbols of one name would clash. These three are the only
// symbols that the module exports, and neither `std` nor a dependency defines any of them.
#![allow(unsafe_code)]

use std::cell::RefCell;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Makes room for a question of `length` bytes, and says where to write it.
#[unsafe(no_mangle)]
extern "C" fn nerode_reserve(length: usize) -> *mut u8 {
    BUFFER.set(vec![0; length]);
    BUFFER.with_borrow_mut(|buffer| buffer.as_mut_ptr())
}

/// Replaces the question with its answer, and says where that starts.
#[unsafe(no_mangle)]
extern "C" fn nerode_answer() -> *const u8 {
    BUFFER.set(crate::answer(&BUFFER.take()));
    BUFFER.with_borrow(|buffer| buffer.as_ptr())
}

/// The length of the answer.
#[unsafe(no_mangle)]
extern "C" fn nerode_length() -> usize {
    BUFFER.with_borrow(Vec::len)
}
