//! Lends the scratch space that a search needs, so that threads can share a regex without a lock.
//!
//! Values sit in slots, and a thread goes back to the slot that it last found free. A slot is filled
//! only when all those before it are lent. So threads that take turns share one value, threads that
//! run together settle on one each, and no pool keeps more than [`SLOTS`] and [`SPARES`] allow.

use std::cell::{Cell, UnsafeCell};
use std::ops::{Deref, DerefMut};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

/// A power of two. A thread that is descheduled in a search keeps its slot, so there are more of
/// them than most machines have cores.
const SLOTS: usize = 64;

/// While every slot is lent, so many more values are kept behind a lock.
const SPARES: usize = 8;

thread_local! {
    /// The slot that this thread tries first, in any pool.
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

type Slot<T> = OnceLock<Box<Entry<T>>>;

pub(crate) struct Pool<T> {
    first: Slot<T>,
    /// Covers the numbers of the slots that have been filled.
    mask: AtomicUsize,
    overflow: OnceLock<Box<Overflow<T>>>,
}

/// What only a regex that is used twice at once needs.
struct Overflow<T> {
    /// By their numbers, so the first is never filled.
    slots: [Slot<T>; SLOTS],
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
            number => self.overflow.get().and_then(|it| it.slots[number % SLOTS].get()),
        };
        usual.and_then(|entry| entry.lend()).unwrap_or_else(|| self.get_another(&make))
    }

    #[cold]
    #[inline(never)]
    fn get_another(&self, make: &dyn Fn() -> T) -> Loan<'_, T> {
        let new = || Box::new(Entry { is_lent: AtomicBool::new(false), value: make().into() });
        for number in 0..SLOTS {
            let slot = if number == 0 { &self.first } else { &self.overflow().slots[number] };
            let entry = slot.get_or_init(new);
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
        Loan(Held::Spare(Some(spare.unwrap_or_else(new)), overflow))
    }

    fn overflow(&self) -> &Overflow<T> {
        self.overflow.get_or_init(|| {
            Box::new(Overflow {
                slots: [const { OnceLock::new() }; SLOTS],
                spares: Mutex::default(),
            })
        })
    }
}

impl<T> Entry<T> {
    #[inline(always)]
    fn lend(&self) -> Option<Loan<'_, T>> {
        (!self.is_lent.swap(true, Ordering::Acquire)).then(|| Loan(Held::Slot(self)))
    }
}

/// The sole access to a value. Unlike a mutex's guard, it can be sent to another thread, and
/// giving it back takes no locked instruction.
pub(crate) struct Loan<'p, T>(Held<'p, T>);

enum Held<'p, T> {
    /// This loan is the one that set `is_lent`.
    Slot(&'p Entry<T>),
    /// It is there until the loan is dropped.
    Spare(Option<Box<Entry<T>>>, &'p Overflow<T>),
}

impl<T> Loan<'_, T> {
    #[inline(always)]
    fn value(&self) -> *mut T {
        match &self.0 {
            Held::Slot(entry) => entry.value.get(),
            Held::Spare(entry, _) => entry.as_ref().expect("it is not dropped").value.get(),
        }
    }
}

// `Sync` is asked for because a loan can be shared, and then gives several threads a `&T`.
impl<T: Sync> Deref for Loan<'_, T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: no other loan of this entry exists.
        unsafe { &*self.value() }
    }
}

impl<T: Sync> DerefMut for Loan<'_, T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: as in `deref`.
        unsafe { &mut *self.value() }
    }
}

impl<T> Drop for Loan<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        match &mut self.0 {
            Held::Slot(entry) => entry.is_lent.store(false, Ordering::Release),
            Held::Spare(entry, overflow) => overflow.keep(entry.take()),
        }
    }
}

impl<T> Overflow<T> {
    #[cold]
    #[inline(never)]
    fn keep(&self, spare: Option<Box<Entry<T>>>) {
        let mut spares = self.spares.lock().unwrap_or_else(PoisonError::into_inner);
        if spares.len() < SPARES {
            spares.extend(spare);
        }
    }
}
