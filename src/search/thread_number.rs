//! Gives every live thread a small number. One is reused when its thread ends.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::BuildHasherDefault;
use std::sync::{Mutex, PoisonError};

use crate::hash::FastMap;

thread_local! {
    static NUMBER: Cell<Option<usize>> = const { Cell::new(None) };
    static LEASE: Lease = Lease::take();
}

struct Numbers {
    /// By the address of each holder's `NUMBER`, which no two live threads share.
    held: FastMap<usize, usize>,
    free: BinaryHeap<Reverse<usize>>,
}

static NUMBERS: Mutex<Numbers> = Mutex::new(Numbers {
    held: FastMap::with_hasher(BuildHasherDefault::new()),
    free: BinaryHeap::new(),
});

fn own_address() -> usize {
    NUMBER.with(|cell| cell.as_ptr().addr())
}

struct Lease(usize);

impl Lease {
    /// A lease that is taken in a thread's last destructors is never dropped. The next thread to be
    /// given the same memory takes it over.
    fn take() -> Lease {
        let Numbers { held, free } = &mut *NUMBERS.lock().unwrap_or_else(PoisonError::into_inner);
        let unused = held.len();
        Lease(*held.entry(own_address()).or_insert_with(|| free.pop().map_or(unused, |it| it.0)))
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        NUMBER.set(None);
        let Numbers { held, free } = &mut *NUMBERS.lock().unwrap_or_else(PoisonError::into_inner);
        free.extend(held.remove(&own_address()).map(Reverse));
    }
}

/// This thread's number, if it has been given one.
#[inline(always)]
pub(super) fn current() -> Option<usize> {
    NUMBER.get()
}

/// This thread's number, unless it is ending and has given that up.
pub(super) fn claim() -> Option<usize> {
    NUMBER.set(LEASE.try_with(|lease| lease.0).ok());
    current()
}
