//! Lends each thread a value of its own, with no lock and no atomic read-modify-write.
//!
//! Every live thread has a small number, which picks its slot in any pool. A number is reused when
//! its thread ends, so a pool holds no more slots than there have been threads at once.

use std::cell::{Cell, UnsafeCell};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::marker::PhantomData;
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

/// A value that is lent to one borrower at a time. Aligned so that two threads never write to one
/// cache line.
#[repr(align(128))]
pub(super) struct Slot<T> {
    /// Set only by the slot's thread, and cleared by whichever thread drops the loan.
    is_lent: AtomicBool,
    /// It is in no pool, but in a `Box` that its loan owns.
    is_temporary: bool,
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
                let slot = place.get_or_init(|| Slot::new(make()));
                match slot.lend() {
                    Some(loan) => return loan,
                    None => place = &slot.nested,
                }
            }
        }
        let mut slot = Slot::new(make());
        slot.is_temporary = true;
        Loan { slot: NonNull::from(Box::leak(slot)), lender: PhantomData }
    }
}

impl<T> Slot<T> {
    pub fn new(value: T) -> Box<Slot<T>> {
        let (is_lent, value) = (AtomicBool::new(false), UnsafeCell::new(value));
        Box::new(Slot { is_lent, is_temporary: false, value, nested: OnceLock::new() })
    }

    /// Only the slot's own thread calls this, so nothing can come between the load and the store.
    #[inline(always)]
    fn lend(&self) -> Option<Loan<'_, T>> {
        (!self.is_lent.load(Ordering::Acquire)).then(|| {
            self.is_lent.store(true, Ordering::Relaxed);
            Loan { slot: NonNull::from(self), lender: PhantomData }
        })
    }

    /// For a slot that is in no pool.
    pub fn lend_mut(&mut self) -> Loan<'_, T> {
        Loan { slot: NonNull::from(self), lender: PhantomData }
    }
}

/// The sole access to a slot's value. docs/performance.md has the gain over a mutex.
pub(super) struct Loan<'p, T> {
    slot: NonNull<Slot<T>>,
    lender: PhantomData<&'p Slot<T>>,
}

// SAFETY: a loan is as a `&mut T` or a `Box<T>` is.
unsafe impl<T: Send> Send for Loan<'_, T> {}
// SAFETY: as above.
unsafe impl<T: Sync> Sync for Loan<'_, T> {}

impl<T> Loan<'_, T> {
    #[inline(always)]
    fn slot(&self) -> &Slot<T> {
        // SAFETY: the slot is borrowed for as long as the loan lives, or is owned by it.
        unsafe { self.slot.as_ref() }
    }
}

impl<T> Deref for Loan<'_, T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: no other loan of this slot exists.
        unsafe { &*self.slot().value.get() }
    }
}

impl<T> DerefMut for Loan<'_, T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: as in `deref`.
        unsafe { &mut *self.slot().value.get() }
    }
}

impl<T> Drop for Loan<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn free<T>(slot: NonNull<Slot<T>>) {
            // SAFETY: a temporary slot comes from `Box::leak`, and this was its only loan.
            drop(unsafe { Box::from_raw(slot.as_ptr()) });
        }

        match self.slot().is_temporary {
            true => free(self.slot),
            false => self.slot().is_lent.store(false, Ordering::Release),
        }
    }
}
