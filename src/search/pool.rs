//! Lends each thread a value of its own, with no lock and no atomic read-modify-write.
//!
//! Every live thread has a small number, which picks its slot in any pool. A number is reused when
//! its thread ends, so a pool holds no more slots than there have been threads at once.

use std::cell::{Cell, UnsafeCell};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::{Deref, DerefMut};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::ptr::NonNull;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

const FANOUT: usize = 4;

/// The most values that a thread's slots keep for nested searches.
const MAX_NESTED: usize = 4;

const UNNUMBERED: usize = usize::MAX;

thread_local! {
    static NUMBER: Cell<usize> = const { Cell::new(UNNUMBERED) };
    static LEASE: Lease = Lease::take();
}

/// How many numbers have been made, and those that are free again.
static NUMBERS: Mutex<(usize, BinaryHeap<Reverse<usize>>)> = Mutex::new((0, BinaryHeap::new()));

struct Lease(usize);

impl Lease {
    fn take() -> Lease {
        let (made, free) = &mut *NUMBERS.lock().unwrap_or_else(PoisonError::into_inner);
        Lease(free.pop().map_or_else(|| std::mem::replace(made, *made + 1), |number| number.0))
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        NUMBER.set(UNNUMBERED);
        NUMBERS.lock().unwrap_or_else(PoisonError::into_inner).1.push(Reverse(self.0));
    }
}

/// Aligned so that two threads never write to one cache line.
#[repr(align(128))]
struct Slot<T> {
    /// Set only by the slot's thread, and cleared by whichever thread drops the loan.
    is_lent: AtomicBool,
    value: UnsafeCell<T>,
    /// For a search that starts while this slot is lent.
    nested: OnceLock<Box<Slot<T>>>,
}

/// A tree of slots that only grows. A thread's number spells the path to its slot.
pub(super) struct Pool<T> {
    slot: OnceLock<Box<Slot<T>>>,
    children: OnceLock<Box<[Pool<T>; FANOUT]>>,
}

// SAFETY: a value is reached only through its one loan, so sharing the pool only sends values.
unsafe impl<T: Send> Sync for Slot<T> {}

// A user's code runs only between searches, so its panic never leaves a value half changed.
impl<T> RefUnwindSafe for Slot<T> {}
impl<T> UnwindSafe for Slot<T> {}

impl<T> Default for Pool<T> {
    fn default() -> Pool<T> {
        Pool { slot: OnceLock::new(), children: OnceLock::new() }
    }
}

impl<T> Pool<T> {
    #[inline(always)]
    pub fn get(&self, make: impl Fn() -> T) -> Loan<'_, T> {
        let number = NUMBER.get();
        if number != UNNUMBERED
            && let Some(loan) = self.node(number).slot.get().and_then(|slot| slot.lend())
        {
            return loan;
        }
        self.get_slowly(&make)
    }

    #[inline]
    fn node(&self, mut number: usize) -> &Pool<T> {
        let mut node = self;
        while number > 0 {
            node = &node.children.get_or_init(Box::default)[(number - 1) % FANOUT];
            number = (number - 1) / FANOUT;
        }
        node
    }

    #[cold]
    fn get_slowly(&self, make: &dyn Fn() -> T) -> Loan<'_, T> {
        // A thread that is ending has given up its number.
        if let Ok(number) = LEASE.try_with(|lease| lease.0) {
            NUMBER.set(number);
            let mut place = &self.node(number).slot;
            for _ in 0..MAX_NESTED {
                let slot = place.get_or_init(|| {
                    let (is_lent, value) = (AtomicBool::new(false), UnsafeCell::new(make()));
                    Box::new(Slot { is_lent, value, nested: OnceLock::new() })
                });
                match slot.lend() {
                    Some(loan) => return loan,
                    None => place = &slot.nested,
                }
            }
        }
        Loan::owning(make())
    }
}

impl<T> Slot<T> {
    /// Only the slot's own thread calls this, so nothing can come between the load and the store.
    #[inline]
    fn lend(&self) -> Option<Loan<'_, T>> {
        let value =
            NonNull::new(self.value.get()).filter(|_| !self.is_lent.load(Ordering::Acquire))?;
        self.is_lent.store(true, Ordering::Relaxed);
        Some(Loan { value, lender: Lender::Slot(&self.is_lent) })
    }
}

/// The sole access to a value. Against a mutex, it saves a fifth of a short search.
pub(super) struct Loan<'p, T> {
    value: NonNull<T>,
    lender: Lender<'p>,
}

enum Lender<'p> {
    /// The flag of the slot that the value is in.
    Slot(&'p AtomicBool),
    Caller,
    /// The value is a `Box` that the loan owns.
    Nobody,
}

// SAFETY: a loan is as a `&mut T` or a `Box<T>` is.
unsafe impl<T: Send> Send for Loan<'_, T> {}
// SAFETY: as above.
unsafe impl<T: Sync> Sync for Loan<'_, T> {}

impl<'p, T> Loan<'p, T> {
    fn owning(value: T) -> Self {
        Loan { value: NonNull::from(Box::leak(Box::new(value))), lender: Lender::Nobody }
    }

    #[cold]
    #[inline(never)]
    fn free(&mut self) {
        // SAFETY: only `drop` calls this, and only on a pointer from `Box::leak` in `owning`.
        drop(unsafe { Box::from_raw(self.value.as_ptr()) });
    }

    pub fn of(value: &'p mut T) -> Self {
        Loan { value: NonNull::from(value), lender: Lender::Caller }
    }
}

impl<T> UnwindSafe for Loan<'_, T> {}
impl<T> RefUnwindSafe for Loan<'_, T> {}

impl<T> Deref for Loan<'_, T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        // SAFETY: the value outlives the loan, and no other loan of it exists.
        unsafe { self.value.as_ref() }
    }
}

impl<T> DerefMut for Loan<'_, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: as in `deref`.
        unsafe { self.value.as_mut() }
    }
}

impl<T> Drop for Loan<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        match self.lender {
            Lender::Slot(flag) => flag.store(false, Ordering::Release),
            Lender::Caller => {}
            Lender::Nobody => self.free(),
        }
    }
}
