//! Maps a file into memory, and survives its shrinking.
//!
//! A large file is searched about a quarter faster in place than through copies, and one huge line
//! five times as fast. The price is that a page which the file has lost raises `SIGBUS`. The handler
//! here puts zeros in its place and leaves a note, and the reader then discards what it found.
//!
//! Another program can also change the bytes while they are borrowed. So they are only ever read
//! as plain bytes, of which every value is valid, and no `str` is made of them.

use std::ffi::{c_int, c_void};
use std::fs::File;
use std::ops::Range;
use std::os::fd::AsRawFd;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::{mem, ptr, slice};

use libc::{MAP_ANON, MAP_FAILED, MAP_FIXED, MAP_PRIVATE, PROT_READ, PROT_WRITE};
use rustix::param::page_size;

/// The addresses of the only mapping that there may be at a time, for the handler.
static START: AtomicUsize = AtomicUsize::new(0);
static END: AtomicUsize = AtomicUsize::new(0);
static PAGE_BYTES: AtomicUsize = AtomicUsize::new(0);
static HAS_FAULTED: AtomicBool = AtomicBool::new(false);

pub struct Mapping {
    /// The first of `len` bytes that stay readable until this is dropped.
    start: *mut u8,
    len: usize,
}

// SAFETY: nothing is written through `start` after `new`.
unsafe impl Sync for Mapping {}

impl Mapping {
    /// The first `size` bytes of `file` and then `sentinel`, if the system allows.
    pub fn new(file: &File, size: u64, sentinel: u8) -> Option<Mapping> {
        static IS_GUARDED: LazyLock<bool> = LazyLock::new(install_handler);
        let size = usize::try_from(size).ok().filter(|&size| size < isize::MAX as usize)?;
        let len = size + 1;
        // SAFETY: the system chooses addresses that are not in use.
        let start = unsafe {
            libc::mmap(ptr::null_mut(), len, PROT_READ, MAP_PRIVATE, file.as_raw_fd(), 0)
        };
        let mapping = (start != MAP_FAILED).then(|| Mapping { start: start.cast(), len })?;
        if !*IS_GUARDED || START.compare_exchange(0, start.addr(), SeqCst, SeqCst).is_err() {
            return None;
        }
        END.store(start.addr() + len, SeqCst);
        HAS_FAULTED.store(false, SeqCst);

        // SAFETY: the last page is within the `len` bytes just mapped, which nobody has borrowed.
        // The mapping is private, so the sentinel does not reach the file.
        unsafe {
            let (last_page, access) = (start.add(page_start(size)), PROT_READ | PROT_WRITE);
            let is_writable = if page_start(size) < size {
                libc::mprotect(last_page, 1, access) == 0
            } else {
                // The file has no such page.
                libc::mmap(last_page, 1, access, MAP_PRIVATE | MAP_ANON | MAP_FIXED, -1, 0)
                    != MAP_FAILED
            };
            is_writable.then_some(())?;
            mapping.start.add(size).write(sentinel);
        }
        Some(mapping)
    }

    pub fn bytes(&self) -> &[u8] {
        // SAFETY: the range is mapped while `self` lives, and the handler mends any page that fails.
        unsafe { slice::from_raw_parts(self.start, self.len) }
    }

    /// Whether zeros have taken the place of some of the file.
    pub fn has_faulted(&self) -> bool {
        HAS_FAULTED.load(SeqCst)
    }

    /// Stops the pages of `part` from counting as the program's memory. They can still be read.
    pub fn release(&self, part: Range<usize>) {
        let (start, end) = (page_start(part.start), page_start(part.end.min(self.len - 1)));
        if start < end {
            // SAFETY: the pages are in the mapping and before the sentinel's, so they hold only
            // what the file does, and come back when they are read.
            unsafe {
                libc::madvise(self.start.add(start).cast(), end - start, libc::MADV_DONTNEED)
            };
        }
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        if START.load(SeqCst) == self.start.addr() {
            END.store(0, SeqCst);
            START.store(0, SeqCst);
        }
        // SAFETY: `new` mapped this range, and no borrow of it outlives `self`.
        unsafe { libc::munmap(self.start.cast(), self.len) };
    }
}

fn page_start(offset: usize) -> usize {
    offset - offset % page_size()
}

fn install_handler() -> bool {
    PAGE_BYTES.store(page_size(), SeqCst);
    // SAFETY: zeros are a valid `sigaction`, and the handler has the type that `SA_SIGINFO` asks for.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        action.sa_sigaction = mend as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO;
        libc::sigaction(libc::SIGBUS, &action, ptr::null_mut()) == 0
    }
}

/// Replaces the mapping with zeros from the faulty page on. Any other `SIGBUS` ends the program.
extern "C" fn mend(signal: c_int, info: *mut libc::siginfo_t, _: *mut c_void) {
    // SAFETY: the system passes a valid `info`. Only atomics and bare system calls are used, as a
    // handler must, and only pages of the live mapping are replaced.
    unsafe {
        let (address, end) = ((*info).si_addr(), END.load(SeqCst));
        if (START.load(SeqCst)..end).contains(&address.addr()) {
            HAS_FAULTED.store(true, SeqCst);
            let page = address.map_addr(|at| at - at % PAGE_BYTES.load(SeqCst));
            // `new` may be about to write its sentinel, which is the last byte.
            let access = if address.addr() + 1 == end { PROT_READ | PROT_WRITE } else { PROT_READ };
            let flags = MAP_PRIVATE | MAP_ANON | MAP_FIXED;
            if libc::mmap(page, end - page.addr(), access, flags, -1, 0) != MAP_FAILED {
                return;
            }
        }
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
}
