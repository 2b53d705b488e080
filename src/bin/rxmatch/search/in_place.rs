//! Feeds the blocks of a mapped file to its reporter, for as long as the file stays intact.

use std::io;
use std::iter;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::delivery::{Halt, Rest, deliver, readable};
use super::report::Reporter;
use super::scan::Scanned;
use crate::input::{Block, Mapped};
use crate::threads::{Crew, in_order};

/// So many blocks share a page table, which two threads would take turns at.
const BATCH_BLOCKS: usize = 8;
const BATCH_LEAD: usize = 3;
/// Blocks that keep more than this go one by one, so that their text is still in the cache.
const MOST_KEPT_IN_BATCH: usize = 32 << 10;
/// The file is let go of in steps of this size, and one step behind the search.
const RELEASE_BYTES: u64 = 4 << 20;

enum Stop {
    Halt(Halt),
    /// The rest is to be read, which finds the file's new end or the reason for the damage.
    Damaged,
    /// The file ended in the middle of a line.
    Ended,
}

type Scan<'p> = &'p (dyn Fn(Block<'p>) -> io::Result<Scanned<'p>> + Sync);

struct Progress<'p, 'r> {
    scan: Scan<'p>,
    mapped: &'p Mapped<'p>,
    reporter: &'p mut Reporter<'r>,
    /// Where the first line starts that has not been reported.
    next: u64,
    released: u64,
}

pub fn read<'p>(
    mapped: &'p Mapped<'p>,
    threads: usize,
    scan: Scan<'p>,
    reporter: &'p mut Reporter<'_>,
) -> ControlFlow<Halt, Rest> {
    let mut progress = Progress { scan, mapped, reporter, next: 0, released: 0 };
    match progress.run(threads) {
        Break(Stop::Halt(halt)) => Break(halt),
        Break(Stop::Ended) => Continue(None),
        Break(Stop::Damaged) | Continue(()) => Continue(Some(progress.next)),
    }
}

impl Progress<'_, '_> {
    fn run(&mut self, threads: usize) -> ControlFlow<Stop> {
        let Progress { scan, mapped, .. } = *self;
        let crew = Crew { threads, lead: BATCH_LEAD, stock: 0 };
        let is_sparse = AtomicBool::new(false);
        let mut extents = mapped.extents().enumerate();
        let batches = iter::from_fn(|| {
            let (index, first) = extents.next()?;
            let more =
                if is_sparse.load(Relaxed) { BATCH_BLOCKS - 1 - index % BATCH_BLOCKS } else { 0 };
            Some(iter::once(first).chain(extents.by_ref().take(more).map(|it| it.1)).collect())
        });
        let work = |extents: Vec<_>| -> io::Result<Vec<Scanned<'_>>> {
            let blocks = extents.into_iter().filter_map(|extent| mapped.block(extent));
            blocks.map(scan).collect()
        };
        in_order(crew, batches, work, |batch| {
            let batch = readable(batch).map_break(Stop::Halt)?;
            is_sparse
                .store(batch.iter().all(|it| it.kept.text().len() <= MOST_KEPT_IN_BATCH), Relaxed);
            self.check()?;
            batch.into_iter().try_for_each(|scanned| {
                self.catch_up(scanned.offset)?;
                self.pass_on(scanned)
            })
        })?;
        // If the file has grown, its last line may have too, and is better read.
        if self.check()? == mapped.size() { self.catch_up(mapped.size()) } else { Continue(()) }
    }

    /// Gives the size of the file, if what has been scanned so far can be trusted.
    fn check(&self) -> ControlFlow<Stop, u64> {
        self.mapped.intact_size().map_or(Break(Stop::Damaged), Continue)
    }

    /// Deals with any line before `offset` that was left out of the blocks.
    fn catch_up(&mut self, offset: u64) -> ControlFlow<Stop> {
        if self.next >= offset {
            return Continue(());
        }
        let line = self.mapped.left_out(self.next..offset);
        let scanned = readable((self.scan)(line)).map_break(Stop::Halt)?;
        self.check()?;
        self.pass_on(scanned)
    }

    fn pass_on(&mut self, scanned: Scanned<'_>) -> ControlFlow<Stop> {
        let (prints_from_file, is_last) = (scanned.kept.is_mapped(), scanned.is_unterminated);
        self.next = scanned.end;
        let flow = deliver(self.reporter, Ok(scanned));
        if prints_from_file && self.check().is_break() {
            let error = io::Error::other("the file shrank while a line of it was being printed");
            return Break(Stop::Halt(Halt::ReadFailed(error)));
        }
        flow.map_break(Stop::Halt)?;

        let behind = (self.next / RELEASE_BYTES).saturating_sub(1) * RELEASE_BYTES;
        if self.released < behind {
            self.mapped.release(self.released..behind);
            self.released = behind;
        }
        if is_last { Break(Stop::Ended) } else { Continue(()) }
    }
}
