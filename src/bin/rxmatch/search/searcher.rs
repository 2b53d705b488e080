//! Takes the inputs in turn, and says what became of each.

use std::io::{self, Write};
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::feed::{Early, Feeder, Halt, deliver};
use super::form::Form;
use super::open::Opened;
use super::report::{Findings, Reporter};
use super::scan::Scanner;
use super::{BinaryFiles, Input, Outcome, Searching, Sink};
use crate::input::{Buffers, Cutter, Entry, Source, Walk};
use crate::os;
use crate::pattern::Matcher;
use crate::threads::{Crew, in_order};

/// How many files a thread may scan before their turn.
const FILE_LEAD: usize = 32;
/// How many names are listed ahead, so that no thread waits while another reads a directory.
const FILE_STOCK: usize = 128;

pub struct Searcher<'s> {
    scanner: Scanner<'s>,
    sink: &'s mut dyn Sink,
    outcome: Outcome,
    has_output: bool,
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
        let feeder = Feeder { scanner: self.scanner, cutter, may_hint: &may_hint };

        let mut entries = walk.entries().peekable();
        let is_one_of_many = entries.peek().is_some_and(|entry| entry.is_one_of_many);
        let threads = if is_one_of_many { threads } else { 1 };
        let flow = in_order(
            Crew { threads, lead: FILE_LEAD, stock: FILE_STOCK },
            entries,
            |entry| (feeder.scan_early(&entry), entry),
            |(early, entry)| match self.search_entry(feeder, &entry, early) {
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
        feeder: Feeder<'_>,
        entry: &Entry,
        early: Option<Early<'_>>,
    ) -> io::Result<()> {
        if let Some(Early { size, scanned }) = early {
            return self.search_input(feeder, entry, Some(size), |reporter| {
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
                self.search_input(feeder, entry, opened.size(), |reporter| match opened {
                    Opened::Random(file) => feeder.read_file(&file, reporter),
                    Opened::Sequential(file, _) => feeder.read_stream(&file, reporter),
                })
            }
        }
    }

    fn search_input(
        &mut self,
        feeder: Feeder<'_>,
        entry: &Entry,
        size: Option<u64>,
        read: impl FnOnce(&mut Reporter<'_>) -> ControlFlow<Halt>,
    ) -> io::Result<()> {
        let name = entry.path.as_os_str().as_encoded_bytes();
        self.sink.begin(&Input { name, is_one_of_many: entry.is_one_of_many, size });
        let mut reporter = Reporter::new(self.scanner, self.sink, self.has_output);
        let flow = read(&mut reporter);
        let Findings { selected, has_match, is_binary, has_binary_match, form, .. } =
            reporter.findings;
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
            Some(form) if feeder.may_hint.swap(false, Relaxed) => self.tell(entry, form.hint()),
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
