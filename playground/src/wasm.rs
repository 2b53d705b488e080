//! The boundary with the worker, which writes a request into one buffer and reads the answer from it.
//!
//! The buffer does not move between a call that returns its address and the next call, and no
//! reference to it is alive while the worker uses it. The three names are exported nowhere else.

use std::cell::RefCell;

thread_local!(static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) });

/// Makes room for a request, and returns where to write it.
#[unsafe(no_mangle)]
extern "C" fn reserve(length: usize) -> *mut u8 {
    BUFFER.set(vec![0; length]);
    BUFFER.with_borrow_mut(|buffer| buffer.as_mut_ptr())
}

/// Replaces the request with its answer, and returns where to read that.
#[unsafe(no_mangle)]
extern "C" fn answer() -> *const u8 {
    BUFFER.set(crate::answer(&BUFFER.take()).into_bytes());
    BUFFER.with_borrow(|buffer| buffer.as_ptr())
}

#[unsafe(no_mangle)]
extern "C" fn answer_length() -> usize {
    BUFFER.with_borrow(Vec::len)
}
