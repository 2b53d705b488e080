//! Lends each thread a value of its own, with no lock and no atomic read-modify-write.
//!
//! A thread's number picks its entry, so a pool holds no more than there have been searches at once.

use std::cell::UnsafeCell;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::ptr::NonNull;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

use super::thread_number;

const FANOUT: usize = 4;

/// A value that is lent to one borrower at a time. Aligned so that two threads never write to one
/// cache line.
#[repr(align(128))]
pub(super) struct Entry<T> {
    /// Set only by the entry's thread, and cleared by whichever thread drops the loan.
    is_lent: AtomicBool,
    value: UnsafeCell<T>,
}

/// For the searches that start while a thread's own entry is lent. Only that thread takes from it.
type Spares<T> = Mutex<Vec<Box<Entry<T>>>>;

/// A tree of entries that only grows. A thread's number spells the path to its own.
pub(super) struct Pool<T> {
    own: OnceLock<Box<Entry<T>>>,
    spares: Spares<T>,
    children: OnceLock<Box<[Pool<T>; FANOUT]>>,
}

// SAFETY: a value is reached only through its one loan, so sharing the pool only sends values.
unsafe impl<T: Send> Sync for Entry<T> {}

// A user's code runs only between searches, so its panic never leaves a value half changed.
impl<T> RefUnwindSafe for Entry<T> {}
impl<T> UnwindSafe for Entry<T> {}

impl<T> Default for Pool<T> {
    fn default() -> Pool<T> {
        Pool { own: OnceLock::new(), spares: Mutex::default(), children: OnceLock::new() }
    }
}

impl<T> Pool<T> {
    #[inline(always)]
    pub fn get(&self, make: impl Fn() -> T) -> Loan<'_, T> {
        let own = thread_number::current().and_then(|number| self.node(number).own.get());
        own.and_then(|entry| entry.lend()).unwrap_or_else(|| self.get_slowly(&make))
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
        let node = thread_number::claim().map(|number| self.node(number));
        if let Some(loan) = node.and_then(|node| node.own.get_or_init(|| Entry::new(make())).lend())
        {
            return loan;
        }
        let spares = &node.unwrap_or(self).spares;
        let spare = spares.lock().unwrap_or_else(PoisonError::into_inner).pop();
        let entry = NonNull::from(Box::leak(spare.unwrap_or_else(|| Entry::new(make()))));
        Loan { entry, spares: Some(spares), lender: PhantomData }
    }
}

impl<T> Entry<T> {
    pub fn new(value: T) -> Box<Entry<T>> {
        Box::new(Entry { is_lent: AtomicBool::new(false), value: UnsafeCell::new(value) })
    }

    /// Only the entry's own thread calls this, so nothing can come between the load and the store.
    #[inline(always)]
    fn lend(&self) -> Option<Loan<'_, T>> {
        (!self.is_lent.load(Ordering::Acquire)).then(|| {
            self.is_lent.store(true, Ordering::Relaxed);
            Loan { entry: NonNull::from(self), spares: None, lender: PhantomData }
        })
    }

    /// For an entry that is in no pool.
    pub fn lend_mut(&mut self) -> Loan<'_, T> {
        Loan { entry: NonNull::from(self), spares: None, lender: PhantomData }
    }
}

/// The sole access to an entry's value. docs/performance.md has the gain over a mutex.
pub(super) struct Loan<'p, T> {
    entry: NonNull<Entry<T>>,
    /// Where it goes back to, if it is a spare. The loan then owns its box.
    spares: Option<&'p Spares<T>>,
    lender: PhantomData<&'p Entry<T>>,
}

// SAFETY: a loan is as a `&mut T` or a `Box<T>` is.
unsafe impl<T: Send> Send for Loan<'_, T> {}
// SAFETY: as above.
unsafe impl<T: Sync> Sync for Loan<'_, T> {}

impl<T> Loan<'_, T> {
    #[inline(always)]
    fn entry(&self) -> &Entry<T> {
        // SAFETY: the entry is borrowed for as long as the loan lives, or is owned by it.
        unsafe { self.entry.as_ref() }
    }
}

impl<T> Deref for Loan<'_, T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: no other loan of this entry exists.
        unsafe { &*self.entry().value.get() }
    }
}

impl<T> DerefMut for Loan<'_, T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: as in `deref`.
        unsafe { &mut *self.entry().value.get() }
    }
}

impl<T> Drop for Loan<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn give_back<T>(entry: NonNull<Entry<T>>, spares: &Spares<T>) {
            // SAFETY: a spare comes from `Box::leak`, and this was its only loan.
            let entry = unsafe { Box::from_raw(entry.as_ptr()) };
            spares.lock().unwrap_or_else(PoisonError::into_inner).push(entry);
        }

        match self.spares {
            Some(spares) => give_back(self.entry, spares),
            None => self.entry().is_lent.store(false, Ordering::Release),
        }
    }
}
