//! Takes the inputs in turn, and says what became of each.

use std::io;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::binary::BinaryFiles;
use super::delivery::Halt;
use super::feed::{Early, Feeder};
use super::findings::Findings;
use super::hint::Hinter;
use super::open::Opened;
use super::options::Searching;
use super::report::Reporter;
use super::scanner::Scanner;
use super::sink::{Ending, Input, Sink};
use super::tally::{Count, Totals};
use crate::input::Buffers;
use crate::pattern::Matcher;
use crate::program;
use crate::program::Manner;
use crate::threads::{Crew, batches, in_order};
use crate::walk::{Entry, Origin, Source, Walk};

/// How many files a thread takes at a time.
const BATCH_FILES: usize = 16;
/// How many batches a thread may scan before their turn.
const BATCH_LEAD: usize = 4;
/// How many are listed ahead, so that no thread waits while another reads a directory.
const BATCH_STOCK: usize = 8;
/// An editor shows results as they come, so a few must not wait for a buffer to fill.
const LONGEST_DELAY: Duration = Duration::from_millis(30);

#[derive(Clone, Copy, Default)]
pub struct Outcome {
    pub succeeded: bool,
    /// Some input could not be searched.
    pub failed: bool,
}

pub struct Searcher<'s> {
    matcher: &'s Matcher,
    options: &'s Searching,
    hinter: Option<&'s Hinter<'s>>,
    sink: &'s mut dyn Sink,
    outcome: Outcome,
    totals: Totals,
    has_match: bool,
    has_output: bool,
    /// A run gives one hint at most.
    has_hinted: bool,
}

impl<'s> Searcher<'s> {
    pub fn new(
        matcher: &'s Matcher,
        options: &'s Searching,
        hinter: Option<&'s Hinter<'s>>,
        sink: &'s mut dyn Sink,
    ) -> Searcher<'s> {
        let (outcome, totals) = Default::default();
        Searcher {
            matcher,
            options,
            hinter,
            sink,
            outcome,
            totals,
            has_match: false,
            has_output: false,
            has_hinted: false,
        }
    }

    /// Reports each input as if it had a match, and reads none.
    pub fn list(mut self, walk: &Walk) -> io::Result<Outcome> {
        for entry in walk.entries() {
            if !self.is_beyond_reach(&entry)? {
                self.begin(&entry, None);
                self.sink.end(Ending { count: Count::of_lines(1), ..Ending::default() })?;
                self.outcome.succeeded = true;
                if self.options.is_quiet {
                    break;
                }
            }
        }
        self.sink.flush()?;
        Ok(self.outcome)
    }

    /// An input that cannot be read is reported and passed over. An error is a failure to write.
    pub fn search(mut self, walk: &Walk) -> io::Result<Outcome> {
        let (started, buffers, has_hinted) =
            (Instant::now(), Buffers::default(), AtomicBool::new(false));
        let Searcher { matcher, options, hinter, .. } = self;
        let needs = self.sink.needs();
        let scanner = |entry: &Entry| {
            let hinter = hinter.filter(|_| !has_hinted.load(Relaxed));
            Scanner::new(matcher, options, needs, entry, &buffers, hinter)
        };

        let mut entries = walk.entries().peekable();
        let is_alone = entries.peek().is_none_or(|entry| entry.origin == Origin::OnlyOperand);
        let is_all_filtered = entries.peek().is_none() && walk.is_project;
        // Whatever writes to a pipe may be writing to the files after it as well.
        let mut follows_pipe = false;
        let jobs = entries.map(|entry| {
            follows_pipe |= matches!(entry.source, Source::Stdin | Source::Special);
            (entry, !is_alone && !follows_pipe)
        });
        let threads = if is_alone { 1 } else { options.threads };
        let scan = |(entry, is_early): (Entry, bool)| {
            (is_early.then(|| Feeder::new(scanner(&entry)).start_early(&entry)).flatten(), entry)
        };
        let work = |batch: Vec<_>| batch.into_iter().map(scan).collect::<Vec<_>>();
        let crew = Crew { threads, lead: BATCH_LEAD, stock: BATCH_STOCK };
        // A file that is being unpacked holds much memory, or a process, until its turn.
        let batch_files = if options.unpacking.is_some() { 1 } else { BATCH_FILES };
        let mut flushed = started;
        let flow = in_order(crew, batches(jobs, batch_files), work, |batch| {
            if flushed.elapsed() > LONGEST_DELAY {
                flushed = Instant::now();
                self.sink.flush().map_or_else(|error| Break(Err(error)), Continue)?;
            }
            batch.into_iter().try_for_each(|(early, entry)| {
                let result = self.search_entry(scanner(&entry), &entry, early);
                if self.has_hinted {
                    has_hinted.store(true, Relaxed);
                }
                let is_over = options.is_quiet && self.outcome.succeeded && !needs.count;
                if result.is_err() || is_over { Break(result) } else { Continue(()) }
            })
        });
        flow.break_value().transpose()?;
        self.sink.finish(&Totals { time: started.elapsed(), ..self.totals })?;
        self.sink.flush()?;

        if options.needs_input && is_all_filtered {
            self.outcome.failed = true;
            if options.reports_faults {
                program::say("No files were searched, as the filters left none; --debug says why");
            }
        }
        match hinter.filter(|_| !self.has_match && !self.has_hinted) {
            Some(_) if is_all_filtered => program::say(
                "no file was searched; --files lists them, and --hidden and --ignored bring more",
            ),
            Some(hinter) => hinter.about_patterns().into_iter().for_each(program::say),
            None => {}
        }
        Ok(self.outcome)
    }

    fn search_entry(
        &mut self,
        scanner: Scanner<'_>,
        entry: &Entry,
        early: Option<Early<'_>>,
    ) -> io::Result<()> {
        let feeder = Feeder::new(scanner);
        let opened = match early {
            Some(Early::Scanned(small)) => {
                let (size, time) = (Some(small.size), small.time);
                let read = |it: &mut Reporter<'_>| feeder.finish_small(*small, entry, it);
                return self.search_input(scanner, entry, size, time, read).map(drop);
            }
            Some(Early::Started(opened)) => opened,
            None if self.is_beyond_reach(entry)? => return Ok(()),
            None => {
                if !matches!(entry.source, Source::Regular) {
                    self.sink.flush()?;
                }
                Opened::new(entry, self.options)
            }
        };
        let mut opened = match opened {
            Ok(opened) => opened,
            Err(error) => return self.fault(entry, &error),
        };
        let size = opened.size();
        let read = |it: &mut Reporter<'_>| feeder.read(&mut opened, it);
        let findings = self.search_input(scanner, entry, size, Duration::ZERO, read)?;
        if matches!(entry.source, Source::Stdin) {
            self.leave_stdin(entry, &opened, &findings)
        } else {
            Ok(())
        }
    }

    /// Reports an entry that the walk could not follow.
    fn is_beyond_reach(&mut self, entry: &Entry) -> io::Result<bool> {
        match &entry.source {
            Source::Unreachable(error) => self.fault(entry, error)?,
            Source::Loop if !program::is_grep() => {
                self.fault(entry, &io::Error::other("recursive directory loop"))?
            }
            Source::Loop if self.options.reports_faults => {
                self.tell(entry, "warning: recursive directory loop")?
            }
            Source::Loop => {}
            Source::Stdin | Source::Regular | Source::Special => return Ok(false),
        }
        Ok(true)
    }

    fn begin(&mut self, entry: &Entry, size: Option<u64>) {
        let name = entry.path.as_os_str().as_encoded_bytes();
        let path = Some(&*entry.path).filter(|_| !matches!(entry.source, Source::Stdin));
        self.sink.begin(&Input {
            name,
            path,
            is_one_of_many: entry.origin != Origin::OnlyOperand,
            size,
        });
    }

    /// `time` is what has been spent on the input so far.
    fn search_input(
        &mut self,
        scanner: Scanner<'_>,
        entry: &Entry,
        size: Option<u64>,
        time: Duration,
        read: impl FnOnce(&mut Reporter<'_>) -> ControlFlow<Halt>,
    ) -> io::Result<Findings> {
        let started = Instant::now();
        self.begin(entry, size);
        let mut reporter = Reporter::new(
            scanner,
            entry.path.as_os_str().as_encoded_bytes(),
            self.sink,
            self.has_output,
        );
        let flow = read(&mut reporter);
        let findings = reporter.into_findings(matches!(flow, Break(Halt::Satisfied)));
        let Findings { count, nul, searched_to: bytes_searched, .. } = findings;
        let time = time + started.elapsed();
        let mut ending = Ending { count, bytes_searched, nul, is_abandoned: false, time };
        match flow {
            Break(Halt::WriteFailed(error)) => return Err(error),
            Break(Halt::ReadFailed(error)) => {
                self.fault(entry, &error)?;
                ending.is_abandoned = self.options.manner == Manner::Ripgrep;
            }
            Break(Halt::Satisfied) | Continue(()) => {}
        }
        self.conclude(scanner, &findings, ending)?;
        if self.options.manner == Manner::Grep {
            self.remark(scanner, entry, &findings)?;
        }
        Ok(findings)
    }

    /// Adds an input to the totals, and tells the sink that it has ended.
    fn conclude(
        &mut self,
        scanner: Scanner<'_>,
        findings: &Findings,
        mut ending: Ending,
    ) -> io::Result<()> {
        self.has_output |= findings.count.selected > 0;
        self.has_match |= findings.has_match;
        self.outcome.failed |= findings.has_undecided;
        self.totals.inputs += 1;
        match scanner.binary_files {
            BinaryFiles::Skip if findings.is_binary => ending.is_abandoned = true,
            BinaryFiles::WithoutMatch if findings.is_binary => ending.count = Count::default(),
            _ => {}
        }
        let has_selection = ending.count.selected > 0;
        let shows_selection = has_selection && (!ending.is_abandoned || self.sink.needs().lines);
        self.outcome.succeeded |=
            if self.options.seeks_absence { !has_selection } else { shows_selection };
        if shows_selection || !ending.is_abandoned || self.options.manner == Manner::Ripgrep {
            self.totals.count += ending.count;
            self.totals.inputs_with_selection += u64::from(has_selection);
            self.totals.bytes += ending.bytes_searched;
        }
        self.sink.end(ending)
    }

    /// Says what the output does not show of an input.
    fn remark(
        &mut self,
        scanner: Scanner<'_>,
        entry: &Entry,
        findings: &Findings,
    ) -> io::Result<()> {
        let &Findings { count, has_match, is_binary, .. } = findings;
        if is_binary && scanner.binary_files == BinaryFiles::Skip {
            if !(scanner.needs.lines && count.selected > 0) {
                return Ok(());
            } else if self.options.reports_faults {
                self.tell(entry, "the rest is binary, and was skipped; search it with -a")?;
            }
        } else if findings.has_binary_match && scanner.binary_files == BinaryFiles::Binary {
            self.tell(entry, "binary file matches")?;
        }
        let mut hints = findings.hints.iter();
        match hints.find(|hint| if hint.outlasts_matches() { !is_binary } else { !has_match }) {
            Some(hint) if !self.has_hinted => {
                self.has_hinted = true;
                self.tell(entry, &hint.message(has_match))
            }
            _ => Ok(()),
        }
    }

    /// A script may go on reading standard input after the lines that `-m` took.
    fn leave_stdin(
        &mut self,
        entry: &Entry,
        opened: &Opened,
        findings: &Findings,
    ) -> io::Result<()> {
        let has_enough = self.options.max_count == Some(findings.count.selected);
        if has_enough && !findings.is_decoded {
            opened.leave_at(findings.selected_to);
            return Ok(());
        }
        self.sink.flush()?;
        let drains = self.options.drains_stdin && findings.has_unread_rest && !has_enough;
        opened.leave_at_end(drains).or_else(|error| self.fault(entry, &error))
    }

    fn fault(&mut self, entry: &Entry, error: &io::Error) -> io::Result<()> {
        self.outcome.failed = true;
        if self.options.reports_faults {
            self.tell(entry, &program::describe(error))
        } else {
            Ok(())
        }
    }

    /// Writes a line about an input to standard error, after the output so far.
    fn tell(&mut self, entry: &Entry, message: &str) -> io::Result<()> {
        self.sink.flush()?;
        program::say(
            [entry.path.as_os_str().as_encoded_bytes(), b": ", message.as_bytes()].concat(),
        );
        Ok(())
    }
}
