//! Reads and scans the blocks of one input, on several threads, and feeds them to its reporter.

use std::fs::File;
use std::io::{self, Read};
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use memchr::memchr;

use super::binary::{BinaryFiles, Nul};
use super::delivery::{Halt, Rest, deliver, readable};
use super::in_place;
use super::open::Opened;
use super::report::Reporter;
use super::scan::Scanned;
use super::scanner::Scanner;
use super::tally::Tally;
use crate::input::{Block, Cuts, Cutter, Mapped, Part, RandomAccess, Stream};
use crate::os;
use crate::program::Manner;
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
/// A small archive can hold a line of many gigabytes.
const LONGEST_UNPACKED_LINE: usize = 256 << 20;

/// Feeds one input.
pub struct Feeder<'s> {
    scanner: Scanner<'s>,
    cutter: Cutter<'s>,
    /// Some block has had a match, so there is no lack of them to explain.
    has_match: AtomicBool,
}

/// What was done for a file before its turn.
pub enum Early<'s> {
    Scanned(Box<Small<'s>>),
    /// It is being unpacked, which must not be started twice.
    Started(io::Result<Opened>),
}

/// A file that is one block.
pub struct Small<'s> {
    pub size: u64,
    pub time: Duration,
    scanned: Scanned<'s>,
}

impl<'s> Feeder<'s> {
    pub fn new(scanner: Scanner<'s>) -> Feeder<'s> {
        Feeder { scanner, cutter: scanner.cutter(), has_match: AtomicBool::new(false) }
    }

    /// Scans a file that is one block as it stands, or starts to unpack one. Anything else awaits
    /// its turn.
    pub fn start_early(&self, entry: &Entry) -> Option<Early<'s>> {
        let (options, started) = (self.scanner.options, Instant::now());
        matches!(entry.source, Source::Regular).then_some(())?;
        let file = match Opened::new(entry, options) {
            Ok(Opened::Random(file)) => file,
            Ok(Opened::Sequential { .. }) => return None,
            unpacked => return options.unpacking.is_some().then_some(Early::Started(unpacked)),
        };
        let scanned = self.scan_small(&file)?;
        Some(Early::Scanned(Box::new(Small { size: file.size, time: started.elapsed(), scanned })))
    }

    fn scan_small(&self, file: &RandomAccess) -> Option<Scanned<'s>> {
        let decoding = self.scanner.options.decoding;
        decoding.named.is_none().then_some(())?;
        if let nul @ Some(_) = self.reason_to_skip(file) {
            return Some(Scanned { binary: Some(Tally::default()), nul, ..Scanned::default() });
        }
        (!file.is_divided() && !file.has_holes).then_some(())?;
        let mut block = file.only_block(self.cutter).ok()?;
        let removed = decoding.removed_from(block.text());
        (decoding.encoding_of(block.text()).is_none() && file.size > removed as u64)
            .then_some(())?;
        block.remove_start(removed);
        self.scan(block).ok()
    }

    /// A NUL at the very start of a large file, which need then not be read.
    fn reason_to_skip(&self, file: &RandomAccess) -> Option<Nul> {
        let Scanner { binary_files, options, .. } = self.scanner;
        (binary_files == BinaryFiles::Skip && self.scanner.heeds_nul()).then_some(())?;
        let head = (file.size > PROBED_BYTES).then(|| file.head().ok())??;
        let at = memchr(0, &head).filter(|_| options.decoding.encoding_of(&head).is_none())?;
        Some(Nul { at: at as u64, taints_from: 0 })
    }

    fn scan<'b>(&self, block: Block<'b>) -> io::Result<Scanned<'b>>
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
    pub fn finish_small(
        &self,
        small: Small<'_>,
        entry: &Entry,
        reporter: &mut Reporter<'_>,
    ) -> ControlFlow<Halt> {
        let Scanned { end, is_unterminated, .. } = small.scanned;
        let may_have_waited = small.size > PROBED_BYTES && !small.scanned.runs.is_empty();
        deliver(reporter, Ok(small.scanned))?;
        if may_have_waited
            && !is_unterminated
            && let Ok(Opened::Random(mut file)) = Opened::new(entry, self.scanner.options)
        {
            self.remove_mark(&mut file)?;
            return self.read_rest(&file, Some(end), reporter);
        }
        Continue(())
    }

    pub fn read(&self, opened: &mut Opened, reporter: &mut Reporter<'_>) -> ControlFlow<Halt> {
        let file = match opened {
            Opened::Sequential { file, .. } => {
                return self.streamed(reporter).read_stream(
                    &*file,
                    Some(file),
                    usize::MAX,
                    reporter,
                );
            }
            Opened::Unpacked(text) => {
                return self.streamed(reporter).read_stream(
                    text,
                    None,
                    LONGEST_UNPACKED_LINE,
                    reporter,
                );
            }
            Opened::Random(file) => file,
        };
        let head = self.remove_mark(file)?;
        if self.scanner.options.decoding.encoding_of(&head).is_some() {
            let text = readable(file.reader_at(0))?;
            self.streamed(reporter).read_stream(text, None, usize::MAX, reporter)
        } else if file.has_holes {
            self.streamed(reporter).read_file(file, reporter)
        } else {
            self.read_file(file, reporter)
        }
    }

    fn streamed(&self, reporter: &mut Reporter<'_>) -> Feeder<'s> {
        reporter.expect_stream();
        Feeder::new(self.scanner.streamed())
    }

    /// Makes `file` start after a byte-order mark that is no part of its text. Gives its head.
    fn remove_mark(&self, file: &mut RandomAccess) -> ControlFlow<Halt, Vec<u8>> {
        let head = readable(file.head())?;
        let removed = file.size.min(self.scanner.options.decoding.removed_from(&head) as u64);
        (file.origin, file.size) = (file.origin + removed, file.size - removed);
        Continue(head)
    }

    fn read_file(&self, file: &RandomAccess, reporter: &mut Reporter<'_>) -> ControlFlow<Halt> {
        let options = self.scanner.options;
        if file.has_holes && self.scanner.heeds_nul() && options.manner == Manner::Grep {
            let binary = Some(Tally::default());
            deliver(reporter, Ok(Scanned { binary, ..Scanned::default() }))?;
        }
        let rest = match options.maps_files.then(|| Mapped::new(file, self.cutter)).flatten() {
            Some(mapped) => {
                in_place::read(&mapped, options.threads, &|it| self.scan(it), reporter)?
            }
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

    /// `pipe` is what `source` reads, if that could be a pipe.
    fn read_stream(
        &self,
        source: impl Read + Send,
        pipe: Option<&File>,
        longest_line: usize,
        reporter: &mut Reporter<'_>,
    ) -> ControlFlow<Halt> {
        let decoding = self.scanner.options.decoding;
        let (reader, head) = readable(decoding.reader(source))?;
        if let Some(encoding) = decoding.encoding_of(&head) {
            reporter.findings.is_decoded = true;
            let hinter = self.scanner.hinter.filter(|_| decoding.named != Some(encoding));
            reporter.findings.hints.extend(hinter.and_then(|hinter| hinter.about_undecoded(&head)));
        }
        self.read_live(
            Stream::new(reader, 0, self.cutter).with_longest_line(longest_line),
            pipe,
            reporter,
        )
    }

    /// Answers each block as it comes.
    fn read_live(
        &self,
        mut blocks: Stream<'s, impl Read + Send>,
        pipe: Option<&File>,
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
        pipe.into_iter().for_each(os::widen_pipe);

        // A thread that is waiting for input would hold up an early end.
        let may_end_early = self.scanner.limit() < u64::MAX || self.scanner.options.stops_at_gap;
        let threads =
            if may_end_early { 1 } else { self.scanner.options.threads.min(MAX_STREAM_THREADS) };
        in_order(Crew { threads, lead: STREAM_LEAD, stock: 0 }, blocks, scan, deliver_at_once)
    }
}
