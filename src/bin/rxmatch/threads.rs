//! Does jobs on several threads, and delivers their results in the order of the jobs.
//!
//! No thread waits for its turn. It leaves its result in a queue and takes another job, and
//! whichever thread completes the head of the queue delivers all that is ready.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

#[derive(Clone, Copy)]
pub struct Crew {
    pub threads: usize,
    /// How many jobs each thread may get ahead of delivery, which bounds the memory.
    pub lead: usize,
    /// How many jobs to fetch before they are needed. None, if fetching may block.
    pub stock: usize,
}

pub fn in_order<J: Send, R: Send, B: Send>(
    crew: Crew,
    mut jobs: impl Iterator<Item = J> + Send,
    work: impl Fn(J) -> R + Sync,
    mut deliver: impl FnMut(R) -> ControlFlow<B> + Send,
) -> ControlFlow<B> {
    if crew.threads <= 1 {
        return jobs.try_for_each(|job| deliver(work(job)));
    }
    let pipeline = Pipeline {
        window: crew.threads * crew.lead,
        queue: Mutex::new(Queue {
            results: VecDeque::new(),
            delivered: 0,
            undelivered: 0,
            sleepers: 0,
            deliver: Some(deliver),
            is_closed: false,
            verdict: ControlFlow::Continue(()),
        }),
        room: Condvar::new(),
    };
    let jobs = Supply { source: Mutex::new(jobs.fuse().enumerate()), stock: Mutex::default() };
    let labour = || {
        let _closing = Closing(&pipeline);
        while pipeline.wait_for_room()
            && let Some((index, job)) = jobs.next(crew.stock)
        {
            pipeline.hand_in(index, work(job));
        }
    };
    thread::scope(|scope| {
        for _ in 1..crew.threads {
            // If the system refuses a thread, the others do its share.
            _ = thread::Builder::new().spawn_scoped(scope, labour);
        }
        labour();
    });
    pipeline.queue.into_inner().unwrap_or_else(PoisonError::into_inner).verdict
}

/// Gathers small jobs into batches of up to `most`, so that threads meet at the queue less often.
/// The first batches are small, since there may be few jobs to share out.
pub fn batches<J>(mut jobs: impl Iterator<Item = J>, most: usize) -> impl Iterator<Item = Vec<J>> {
    (0..).map_while(move |index: usize| {
        let len = most.min(1 + index / 2);
        let mut batch = Vec::with_capacity(len);
        batch.extend(jobs.by_ref().take(len));
        (!batch.is_empty()).then_some(batch)
    })
}

/// Hands out jobs in order. While one thread fetches more, the others draw on the stock.
struct Supply<I: Iterator> {
    source: Mutex<I>,
    stock: Mutex<VecDeque<I::Item>>,
}

impl<I: Iterator> Supply<I> {
    fn next(&self, wanted_stock: usize) -> Option<I::Item> {
        let is_low = lock(&self.stock).len() < wanted_stock;
        if is_low && let Ok(mut source) = self.source.try_lock() {
            for job in source.by_ref().take(wanted_stock) {
                lock(&self.stock).push_back(job);
            }
        }
        let from_stock = || lock(&self.stock).pop_front();
        from_stock().or_else(|| {
            // Whoever had the source may have added to the stock meanwhile.
            let mut source = lock(&self.source);
            from_stock().or_else(|| source.next())
        })
    }
}

struct Pipeline<R, D, B> {
    window: usize,
    queue: Mutex<Queue<R, D, B>>,
    room: Condvar,
}

struct Queue<R, D, B> {
    /// From job number `delivered` on.
    results: VecDeque<Option<R>>,
    delivered: usize,
    undelivered: usize,
    sleepers: usize,
    /// Away while a thread is delivering, and after delivery has called a halt.
    deliver: Option<D>,
    /// No further job is to be started.
    is_closed: bool,
    verdict: ControlFlow<B>,
}

impl<R, B, D: FnMut(R) -> ControlFlow<B>> Pipeline<R, D, B> {
    /// Whether to start another job.
    fn wait_for_room(&self) -> bool {
        let mut queue = lock(&self.queue);
        while queue.undelivered >= self.window && !queue.is_closed {
            queue.sleepers += 1;
            queue = self.room.wait(queue).unwrap_or_else(PoisonError::into_inner);
            queue.sleepers -= 1;
        }
        queue.undelivered += 1;
        !queue.is_closed
    }

    fn hand_in(&self, index: usize, result: R) {
        let mut queue = lock(&self.queue);
        let place = index - queue.delivered;
        if queue.results.len() <= place {
            queue.results.resize_with(place + 1, || None);
        }
        queue.results[place] = Some(result);

        let Some(mut deliver) = queue.deliver.take() else { return };
        while let Some(result) = queue.results.front_mut().and_then(Option::take) {
            queue.results.pop_front();
            queue.delivered += 1;
            drop(queue);
            let verdict = deliver(result);
            queue = lock(&self.queue);
            if verdict.is_break() {
                (queue.verdict, queue.is_closed) = (verdict, true);
                return;
            }
            queue.undelivered -= 1;
            if queue.sleepers > 0 {
                self.room.notify_one();
            }
        }
        queue.deliver = Some(deliver);
    }
}

/// When one thread leaves, even by a panic, the others must not go on waiting for room.
struct Closing<'l, R, D, B>(&'l Pipeline<R, D, B>);

impl<R, D, B> Drop for Closing<'_, R, D, B> {
    fn drop(&mut self) {
        lock(&self.0.queue).is_closed = true;
        self.0.room.notify_all();
    }
}

/// A panic on another thread ends the program anyway, so poison is of no interest.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
