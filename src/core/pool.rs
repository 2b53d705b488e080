//! Lends the scratch space that a search needs, so that threads can share a regex without a lock.
//!
//! Values sit on shelves, and a thread goes back to the shelf that it last found free. A shelf is filled
//! only when all those before it are lent. So threads that take turns share one value, threads that
//! run together settle on one each, and no pool keeps more than [`SHELVES`] and [`SPARES`] allow.

use std::cell::{Cell, UnsafeCell};
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::ptr::NonNull;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

/// A power of two. A thread that is descheduled in a search keeps its shelf, so there are more of
/// them than most machines have cores.
const SHELVES: usize = 64;

/// While every shelf is lent, so many more values are kept behind a lock.
const SPARES: usize = 8;

thread_local! {
    /// The shelf that this thread tries first, in any pool.
    static HABIT: Cell<usize> = const { Cell::new(0) };
}

/// Aligned so that two threads never write to one cache line.
#[repr(align(128))]
struct Entry<T> {
    is_lent: AtomicBool,
    value: UnsafeCell<T>,
}

// SAFETY: a value is reached only through its one loan, so sharing an entry only sends the value.
unsafe impl<T: Send> Sync for Entry<T> {}

// A user's code runs only between searches, so its panic never leaves a value half changed.
impl<T> RefUnwindSafe for Entry<T> {}
impl<T> UnwindSafe for Entry<T> {}

type Shelf<T> = OnceLock<Box<Entry<T>>>;

pub(crate) struct Pool<T> {
    first: Shelf<T>,
    /// Covers the numbers of the shelves that have been filled.
    mask: AtomicUsize,
    overflow: OnceLock<Box<Overflow<T>>>,
}

/// What only a regex that is used twice at once needs.
struct Overflow<T> {
    /// By their numbers, so the first is never filled.
    shelves: [Shelf<T>; SHELVES],
    spares: Mutex<Vec<Box<Entry<T>>>>,
}

impl<T> Default for Pool<T> {
    fn default() -> Pool<T> {
        Pool { first: OnceLock::new(), mask: AtomicUsize::new(0), overflow: OnceLock::new() }
    }
}

impl<T> Pool<T> {
    #[inline(always)]
    pub fn get(&self, make: impl Fn() -> T) -> Loan<'_, T> {
        let usual = match HABIT.get() & self.mask.load(Ordering::Relaxed) {
            0 => self.first.get(),
            number => self.overflow.get().and_then(|it| it.shelves[number % SHELVES].get()),
        };
        usual.and_then(|entry| entry.lend()).unwrap_or_else(|| self.get_another(&make))
    }

    #[cold]
    #[inline(never)]
    fn get_another(&self, make: &dyn Fn() -> T) -> Loan<'_, T> {
        let new = || Box::new(Entry { is_lent: AtomicBool::new(false), value: make().into() });
        for number in 0..SHELVES {
            let shelf = if number == 0 { &self.first } else { &self.overflow().shelves[number] };
            let entry = shelf.get_or_init(new);
            // Reading first leaves a busy entry's cache line with its borrower.
            if !entry.is_lent.load(Ordering::Relaxed)
                && let Some(loan) = entry.lend()
            {
                let needed = (number + 1).next_power_of_two() - 1;
                let mask = self.mask.fetch_or(needed, Ordering::Relaxed) | needed;
                // The higher bits are what the thread has learnt from busier pools.
                HABIT.set(HABIT.get() & !mask | number);
                return loan;
            }
        }
        let overflow = self.overflow();
        let spare = overflow.spares.lock().unwrap_or_else(PoisonError::into_inner).pop();
        let entry = NonNull::from(Box::leak(spare.unwrap_or_else(new)));
        Loan { entry, spare_of: Some(overflow), lender: PhantomData }
    }

    fn overflow(&self) -> &Overflow<T> {
        self.overflow.get_or_init(|| {
            Box::new(Overflow {
                shelves: [const { OnceLock::new() }; SHELVES],
                spares: Mutex::default(),
            })
        })
    }
}

impl<T> Entry<T> {
    #[inline(always)]
    fn lend(&self) -> Option<Loan<'_, T>> {
        (!self.is_lent.swap(true, Ordering::Acquire)).then(|| Loan {
            entry: NonNull::from(self),
            spare_of: None,
            lender: PhantomData,
        })
    }
}

/// The sole access to a value. Unlike a mutex's guard, it can be sent to another thread, and
/// giving it back takes no locked instruction.
pub(crate) struct Loan<'p, T> {
    entry: NonNull<Entry<T>>,
    /// Where it goes back to, if it is a spare: the loan then owns its box. Otherwise this loan is
    /// the one that set `is_lent`.
    spare_of: Option<&'p Overflow<T>>,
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
        fn give_back<T>(entry: NonNull<Entry<T>>, overflow: &Overflow<T>) {
            // SAFETY: a spare comes from `Box::leak`, and this was its only loan.
            let entry = unsafe { Box::from_raw(entry.as_ptr()) };
            let mut spares = overflow.spares.lock().unwrap_or_else(PoisonError::into_inner);
            if spares.len() < SPARES {
                spares.push(entry);
            }
        }

        match self.spare_of {
            Some(overflow) => give_back(self.entry, overflow),
            None => self.entry().is_lent.store(false, Ordering::Release),
        }
    }
}
