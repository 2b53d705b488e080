//! Takes each input through reading, scanning and reporting.

use std::fs::File;
use std::io::{self, Write};
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::form::Form;
use super::open::Opened;
use super::order::{Crew, in_order};
use super::report::{Reporter, Summary};
use super::scan::{Scanned, Scanner};
use super::{BinaryFiles, Input, Outcome, Searching, Sink};
use crate::input::{Block, Buffers, Cutter, Entry, RandomAccess, Source, Stream, Walk};
use crate::os;
use crate::pattern::Matcher;

/// How many files, or blocks of one file, a thread may scan before their turn.
const FILE_LEAD: usize = 32;
const BLOCK_LEAD: usize = 4;
/// A stream gets more threads once it has proved this long, and cannot feed more than a few.
const STREAM_TRIAL_BYTES: u64 = 2 << 20;
const MAX_STREAM_THREADS: usize = 8;

pub struct Searcher<'s> {
    scanner: Scanner<'s>,
    sink: &'s mut dyn Sink,
    outcome: Outcome,
    has_output: bool,
}

/// What the threads of a search have in common.
#[derive(Clone, Copy)]
struct Shared<'s> {
    scanner: Scanner<'s>,
    cutter: Cutter<'s>,
    /// A run gives one hint at most.
    may_hint: &'s AtomicBool,
}

/// A small file that was scanned before its turn.
struct Early<'s> {
    size: u64,
    scanned: Scanned<'s>,
}

/// Why an input is left before its end.
enum Halt {
    Satisfied,
    ReadFailed(io::Error),
    WriteFailed(io::Error),
}

impl<'s> Searcher<'s> {
    pub fn new(
        matcher: &'s Matcher,
        options: &'s Searching,
        sink: &'s mut dyn Sink,
    ) -> Searcher<'s> {
        let scanner = Scanner { matcher, options, needs: sink.needs() };
        Searcher { scanner, sink, outcome: Outcome::default(), has_output: false }
    }

    /// An input that cannot be read is reported and passed over. An error is a failure to write.
    pub fn search(mut self, walk: &Walk) -> io::Result<Outcome> {
        let Searching { threads, terminator, binary_files, gives_hints, is_quiet, .. } =
            *self.scanner.options;
        let (buffers, may_hint) = (Buffers::default(), AtomicBool::new(gives_hints));
        let cutter = Cutter {
            buffers: &buffers,
            terminator,
            cuts_at_nul: binary_files != BinaryFiles::Text,
        };
        let shared = Shared { scanner: self.scanner, cutter, may_hint: &may_hint };

        let mut entries = walk.entries().peekable();
        let is_one_of_many = entries.peek().is_some_and(|entry| entry.is_one_of_many);
        let crew = Crew { threads: if is_one_of_many { threads } else { 1 }, lead: FILE_LEAD };
        let flow = in_order(
            crew,
            entries,
            |entry| (shared.scan_early(&entry), entry),
            |(early, entry)| match self.search_entry(shared, &entry, early) {
                Ok(()) if is_quiet && self.outcome.selected => Break(Ok(())),
                Ok(()) => Continue(()),
                Err(error) => Break(Err(error)),
            },
        );
        flow.break_value().transpose()?;
        self.sink.flush()?;
        Ok(self.outcome)
    }

    fn search_entry(
        &mut self,
        shared: Shared<'_>,
        entry: &Entry,
        early: Option<Early<'_>>,
    ) -> io::Result<()> {
        if let Some(Early { size, scanned }) = early {
            return self.search_input(shared, entry, Some(size), |reporter| {
                deliver(reporter, Ok(scanned))
            });
        }
        match &entry.source {
            Source::Unreachable(error) => return self.fault(entry, error),
            Source::Stdin | Source::Special => self.sink.flush()?,
            Source::Regular => {}
        }
        match Opened::new(entry, self.scanner.options) {
            Err(error) => self.fault(entry, &error),
            Ok(opened) => {
                self.search_input(shared, entry, opened.size(), |reporter| match opened {
                    Opened::Random(file) => shared.read_file(&file, reporter),
                    Opened::Sequential(file, _) => shared.read_stream(&file, reporter),
                })
            }
        }
    }

    fn search_input(
        &mut self,
        shared: Shared<'_>,
        entry: &Entry,
        size: Option<u64>,
        read: impl FnOnce(&mut Reporter<'_>) -> ControlFlow<Halt>,
    ) -> io::Result<()> {
        let name = entry.path.as_os_str().as_encoded_bytes();
        self.sink.begin(&Input { name, is_one_of_many: entry.is_one_of_many, size });
        let mut reporter = Reporter::new(self.scanner, self.sink, self.has_output);
        let flow = read(&mut reporter);
        let Summary { selected, has_match, is_binary, has_binary_match, form, .. } =
            reporter.summary;
        match flow {
            Break(Halt::WriteFailed(error)) => return Err(error),
            Break(Halt::ReadFailed(error)) => self.fault(entry, &error)?,
            Break(Halt::Satisfied) | Continue(()) => {}
        }
        self.outcome.selected |= selected > 0;
        self.has_output |= selected > 0;
        self.sink.end(selected)?;

        if has_binary_match && self.scanner.options.reports_binary_matches {
            self.tell(entry, "binary file matches")?;
        }
        let likely_cause = form.filter(|&form| !(has_match || is_binary && form == Form::NotUtf8));
        match likely_cause {
            Some(form) if shared.may_hint.swap(false, Relaxed) => self.tell(entry, form.hint()),
            _ => Ok(()),
        }
    }

    fn fault(&mut self, entry: &Entry, error: &io::Error) -> io::Result<()> {
        self.outcome.failed = true;
        if self.scanner.options.reports_faults {
            self.tell(entry, &os::describe(error))
        } else {
            Ok(())
        }
    }

    /// Writes a line about an input to standard error, after the output so far.
    fn tell(&mut self, entry: &Entry, message: &str) -> io::Result<()> {
        self.sink.flush()?;
        let name = entry.path.as_os_str().as_encoded_bytes();
        _ = io::stderr()
            .write_all(&[b"rxmatch: ", name, b": ", message.as_bytes(), b"\n"].concat());
        Ok(())
    }
}

impl<'s> Shared<'s> {
    /// Scans a file that is one block as it stands. Anything else, faults too, awaits its turn.
    fn scan_early(self, entry: &Entry) -> Option<Early<'s>> {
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

    fn read_file(self, file: &RandomAccess, reporter: &mut Reporter<'_>) -> ControlFlow<Halt> {
        let options = self.scanner.options;
        if options.decoding.encoding_of(&readable(file.head())?).is_some() {
            return self.read_stream(&file.file, reporter);
        }
        let crew = Crew { threads: file.extents().take(options.threads).count(), lead: BLOCK_LEAD };
        let scan = self.block_scanner();
        let work = |extent| scan(file.block(extent, self.cutter));
        let flow = in_order(crew, file.extents(), work, |scanned| deliver(reporter, scanned));

        // A script may go on reading standard input after the lines that `-m` took.
        let Summary { selected, selected_to, .. } = reporter.summary;
        readable(file.leave_at(if options.max_count == Some(selected) {
            selected_to
        } else {
            file.size
        }))?;
        flow
    }

    fn read_stream(self, file: &File, reporter: &mut Reporter<'_>) -> ControlFlow<Halt> {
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
        in_order(Crew { threads, lead: BLOCK_LEAD }, blocks, scan, deliver_at_once)
    }
}

fn readable<T>(result: io::Result<T>) -> ControlFlow<Halt, T> {
    result.map_or_else(|error| Break(Halt::ReadFailed(error)), Continue)
}

fn deliver(reporter: &mut Reporter<'_>, scanned: io::Result<Scanned<'_>>) -> ControlFlow<Halt> {
    match reporter.report(&readable(scanned)?) {
        Ok(true) => Continue(()),
        Ok(false) => Break(Halt::Satisfied),
        Err(error) => Break(Halt::WriteFailed(error)),
    }
}
