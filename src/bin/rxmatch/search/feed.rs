//! Reads and scans the blocks of one input, on several threads, and feeds them to its reporter.

use std::fs::File;
use std::io::{self, Read};
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use memchr::memchr;

use super::open::Opened;
use super::report::Reporter;
use super::scan::{Scanned, Scanner};
use super::tally::Tally;
use super::{BinaryFiles, in_place};
use crate::input::{Block, Cuts, Cutter, Mapped, Part, RandomAccess, Stream};
use crate::os;
use crate::threads::{Crew, in_order};
use crate::walk::{Entry, Source};

/// How many blocks a thread may scan before their turn. Fewer of a stream, to spare memory.
const BLOCK_LEAD: usize = 4;
const STREAM_LEAD: usize = 2;
/// A stream gets more threads once it has proved this long, and cannot feed more than a few.
const STREAM_TRIAL_BYTES: u64 = 2 << 20;
const MAX_STREAM_THREADS: usize = 8;
/// A larger file is worth a look at its start, if it is to be skipped for being binary.
const PROBED_BYTES: u64 = 64 << 10;

/// Feeds one input.
pub struct Feeder<'s> {
    pub scanner: Scanner<'s>,
    cutter: Cutter<'s>,
    /// Some block has had a match, so there is no lack of them to explain.
    has_match: AtomicBool,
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

/// Where the blocks of a file stopped, if more could follow.
pub type Rest = Option<u64>;

impl<'s> Feeder<'s> {
    pub fn new(scanner: Scanner<'s>) -> Feeder<'s> {
        let cuts = match () {
            _ if scanner.options.is_multiline => Cuts::Nowhere,
            _ if scanner.heeds_nul() => Cuts::AtNulToo,
            _ => Cuts::AtTerminators,
        };
        let cutter =
            Cutter { buffers: scanner.buffers, terminator: scanner.options.terminator, cuts };
        Feeder { scanner, cutter, has_match: AtomicBool::new(false) }
    }

    /// Scans a file that is one block as it stands. Anything else, faults too, awaits its turn.
    pub fn scan_early(&self, entry: &Entry) -> Option<Early<'s>> {
        let options = self.scanner.options;
        (matches!(entry.source, Source::Regular) && options.decoding.named.is_none())
            .then_some(())?;
        let Opened::Random(file) = Opened::new(entry, options).ok()? else { return None };
        if self.is_skipped(&file) {
            let scanned = Scanned { binary: Some(Tally::default()), ..Scanned::default() };
            return Some(Early { size: file.size, scanned });
        }
        (!file.is_divided() && !file.has_holes).then_some(())?;
        let block = file.only_block(self.cutter).ok()?;
        options.decoding.encoding_of(block.text()).is_none().then_some(())?;
        Some(Early { size: file.size, scanned: self.scan(block).ok()? })
    }

    fn is_skipped(&self, file: &RandomAccess) -> bool {
        let is_binary = |head: Vec<u8>| {
            memchr(0, &head).is_some() && self.scanner.options.decoding.encoding_of(&head).is_none()
        };
        self.scanner.binary_files == BinaryFiles::Skip
            && self.scanner.heeds_nul()
            && file.size > PROBED_BYTES
            && file.head().is_ok_and(is_binary)
    }

    pub fn scan<'b>(&self, block: Block<'b>) -> io::Result<Scanned<'b>>
    where
        's: 'b,
    {
        let had_match = self.has_match.load(Relaxed);
        let scanned = self.scanner.scan(block, had_match)?;
        if scanned.has_match() && !had_match {
            self.has_match.store(true, Relaxed);
        }
        Ok(scanned)
    }

    /// Reports a file that was scanned early, and whatever it has gained while that was printed.
    pub fn finish_early(
        &self,
        early: Early<'_>,
        entry: &Entry,
        reporter: &mut Reporter<'_>,
    ) -> ControlFlow<Halt> {
        let Scanned { end, is_unterminated, .. } = early.scanned;
        let may_have_waited = early.size > PROBED_BYTES && !early.scanned.runs.is_empty();
        deliver(reporter, Ok(early.scanned))?;
        if may_have_waited
            && !is_unterminated
            && let Ok(Opened::Random(file)) = Opened::new(entry, self.scanner.options)
        {
            return self.read_rest(&file, Some(end), reporter);
        }
        Continue(())
    }

    pub fn read(&self, opened: &Opened, reporter: &mut Reporter<'_>) -> ControlFlow<Halt> {
        let file = match opened {
            Opened::Sequential { file, .. } => return self.read_stream(file, reporter),
            Opened::Random(file) => file,
        };
        if self.scanner.options.decoding.encoding_of(&readable(file.head())?).is_some() {
            return self.read_stream(readable(file.reader_at(0))?, reporter);
        }
        if file.has_holes && self.scanner.heeds_nul() {
            deliver(
                reporter,
                Ok(Scanned { binary: Some(Tally::default()), ..Scanned::default() }),
            )?;
        }
        let rest = match Mapped::new(file, self.cutter) {
            Some(mapped) => in_place::read(self, &mapped, reporter)?,
            None if self.cutter.cuts == Cuts::Nowhere => Some(0),
            None => self.read_parts(file, reporter)?,
        };
        self.read_rest(file, rest, reporter)
    }

    fn read_parts(
        &self,
        file: &RandomAccess,
        reporter: &mut Reporter<'_>,
    ) -> ControlFlow<Halt, Rest> {
        let threads = if file.is_divided() { self.scanner.options.threads } else { 1 };
        let parts = file.parts(file.has_holes && self.scanner.can_skip_holes());
        let work = |part: Part| match part {
            Part::Extent(extent) => self.scan(file.block(extent, self.cutter)?),
            Part::Hole { start, len } => Ok(self.scanner.scan_hole(start, len)),
        };
        let mut rest = Some(0);
        in_order(Crew { threads, lead: BLOCK_LEAD, stock: 0 }, parts, work, |scanned| {
            let scanned = readable(scanned)?;
            if scanned.end > scanned.offset {
                rest = (!scanned.is_unterminated).then_some(scanned.end);
            }
            deliver(reporter, Ok(scanned))
        })?;
        Continue(rest)
    }

    /// Reads on to wherever the end of the file is by now.
    fn read_rest(
        &self,
        file: &RandomAccess,
        rest: Rest,
        reporter: &mut Reporter<'_>,
    ) -> ControlFlow<Halt> {
        let Some(offset) = rest.filter(|&offset| !file.ends_before(offset)) else {
            return Continue(());
        };
        let mut blocks = Stream::new(readable(file.reader_at(offset))?, offset, self.cutter);
        blocks.try_for_each(|block| deliver(reporter, block.and_then(|block| self.scan(block))))
    }

    fn read_stream(&self, file: &File, reporter: &mut Reporter<'_>) -> ControlFlow<Halt> {
        let decoding = self.scanner.options.decoding;
        let (reader, head) = readable(decoding.reader(file))?;
        if let Some(encoding) = decoding.encoding_of(&head) {
            reporter.findings.is_decoded = true;
            let hinter = self.scanner.hinter.filter(|_| decoding.named != Some(encoding));
            reporter.findings.hints.extend(hinter.and_then(|hinter| hinter.about_undecoded(&head)));
        }
        self.read_live(file, Stream::new(reader, 0, self.cutter), reporter)
    }

    /// Answers each block of `file` as it comes.
    fn read_live(
        &self,
        file: &File,
        mut blocks: Stream<'s, impl Read + Send>,
        reporter: &mut Reporter<'_>,
    ) -> ControlFlow<Halt> {
        let scan = |block: io::Result<Block<'s>>| self.scan(block?);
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
        let threads =
            if may_end_early { 1 } else { self.scanner.options.threads.min(MAX_STREAM_THREADS) };
        in_order(Crew { threads, lead: STREAM_LEAD, stock: 0 }, blocks, scan, deliver_at_once)
    }
}

pub fn readable<T>(result: io::Result<T>) -> ControlFlow<Halt, T> {
    result.map_or_else(|error| Break(Halt::ReadFailed(error)), Continue)
}

pub fn deliver(reporter: &mut Reporter<'_>, scanned: io::Result<Scanned<'_>>) -> ControlFlow<Halt> {
    match reporter.report(&readable(scanned)?) {
        Ok(true) => Continue(()),
        Ok(false) => Break(Halt::Satisfied),
        Err(error) => Break(Halt::WriteFailed(error)),
    }
}
