//! Reads and scans the blocks of one input, on several threads, and feeds them to its reporter.

use std::fs::File;
use std::io;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::open::Opened;
use super::report::{Findings, Reporter};
use super::scan::{Scanned, Scanner};
use crate::input::{Block, Cutter, Entry, RandomAccess, Source, Stream};
use crate::os;
use crate::threads::{Crew, in_order};

/// How many blocks a thread may scan before their turn. Fewer of a stream, to spare memory.
const BLOCK_LEAD: usize = 4;
const STREAM_LEAD: usize = 2;
/// A stream gets more threads once it has proved this long, and cannot feed more than a few.
const STREAM_TRIAL_BYTES: u64 = 2 << 20;
const MAX_STREAM_THREADS: usize = 8;

/// What the threads of a search have in common.
#[derive(Clone, Copy)]
pub struct Feeder<'s> {
    pub scanner: Scanner<'s>,
    pub cutter: Cutter<'s>,
    /// A run gives one hint at most.
    pub may_hint: &'s AtomicBool,
}

/// A small file that was scanned before its turn.
pub struct Early<'s> {
    pub size: u64,
    pub scanned: Scanned<'s>,
}

/// Why an input is left before its end.
pub enum Halt {
    Satisfied,
    ReadFailed(io::Error),
    WriteFailed(io::Error),
}

impl<'s> Feeder<'s> {
    /// Scans a file that is one block as it stands. Anything else, faults too, awaits its turn.
    pub fn scan_early(self, entry: &Entry) -> Option<Early<'s>> {
        let options = self.scanner.options;
        (matches!(entry.source, Source::Regular) && options.decoding.named.is_none())
            .then_some(())?;
        let Opened::Random(file) = Opened::new(entry, options).ok()? else { return None };
        let extent = file.extents().next().filter(|_| !file.is_divided())?;
        let block = file.block(extent, self.cutter).ok()?;
        options.decoding.encoding_of(block.text()).is_none().then_some(())?;
        Some(Early {
            size: file.size,
            scanned: self.scanner.scan(block, self.may_hint.load(Relaxed)),
        })
    }

    /// Scans the blocks of one input, and stops looking into its form once it has a match.
    fn block_scanner(self) -> impl Fn(io::Result<Block<'s>>) -> io::Result<Scanned<'s>> {
        let diagnoses = AtomicBool::new(self.may_hint.load(Relaxed));
        move |block| {
            let scanned = self.scanner.scan(block?, diagnoses.load(Relaxed));
            if scanned.has_match {
                diagnoses.store(false, Relaxed);
            }
            Ok(scanned)
        }
    }

    pub fn read_file(self, file: &RandomAccess, reporter: &mut Reporter<'_>) -> ControlFlow<Halt> {
        let options = self.scanner.options;
        if options.decoding.encoding_of(&readable(file.head())?).is_some() {
            return self.read_stream(&file.file, reporter);
        }
        let threads = file.extents().take(options.threads).count();
        let crew = Crew { threads, lead: BLOCK_LEAD, stock: 0 };
        let scan = self.block_scanner();
        let work = |extent| scan(file.block(extent, self.cutter));
        let flow = in_order(crew, file.extents(), work, |scanned| deliver(reporter, scanned));

        // A script may go on reading standard input after the lines that `-m` took.
        let Findings { selected, selected_to, .. } = reporter.findings;
        readable(file.leave_at(if options.max_count == Some(selected) {
            selected_to
        } else {
            file.size
        }))?;
        flow
    }

    pub fn read_stream(self, file: &File, reporter: &mut Reporter<'_>) -> ControlFlow<Halt> {
        let options = self.scanner.options;
        let mut blocks = Stream::new(readable(options.decoding.reader(file))?, self.cutter);
        let scan = self.block_scanner();
        let mut deliver_at_once = |scanned| {
            deliver(reporter, scanned)?;
            reporter.flush().map_or_else(|error| Break(Halt::WriteFailed(error)), Continue)
        };
        while blocks.offset() < STREAM_TRIAL_BYTES
            && let Some(block) = blocks.next()
        {
            deliver_at_once(scan(block))?;
        }

        if blocks.has_ended() {
            return Continue(());
        }
        os::widen_pipe(file);

        // A thread that is waiting for input would hold up an early end.
        let may_end_early = self.scanner.limit() < u64::MAX;
        let threads = if may_end_early { 1 } else { options.threads.min(MAX_STREAM_THREADS) };
        in_order(Crew { threads, lead: STREAM_LEAD, stock: 0 }, blocks, scan, deliver_at_once)
    }
}

fn readable<T>(result: io::Result<T>) -> ControlFlow<Halt, T> {
    result.map_or_else(|error| Break(Halt::ReadFailed(error)), Continue)
}

pub fn deliver(reporter: &mut Reporter<'_>, scanned: io::Result<Scanned<'_>>) -> ControlFlow<Halt> {
    match reporter.report(&readable(scanned)?) {
        Ok(true) => Continue(()),
        Ok(false) => Break(Halt::Satisfied),
        Err(error) => Break(Halt::WriteFailed(error)),
    }
}
