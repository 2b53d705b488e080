//! Takes the inputs in turn, and says what became of each.

use std::io;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

use super::feed::{Early, Feeder, Halt};
use super::open::Opened;
use super::report::{Findings, Reporter};
use super::scan::Scanner;
use super::{BinaryFiles, Count, Hinter, Input, Outcome, Searching, Sink, Totals};
use crate::input::Buffers;
use crate::pattern::Matcher;
use crate::threads::{Crew, batches, in_order};
use crate::walk::{Entry, Origin, Source, Walk};
use crate::{os, program};

/// How many files a thread takes at a time.
const BATCH_FILES: usize = 16;
/// How many batches a thread may scan before their turn.
const BATCH_LEAD: usize = 4;
/// How many are listed ahead, so that no thread waits while another reads a directory.
const BATCH_STOCK: usize = 8;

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
                self.sink.end(Count::of_lines(1))?;
                self.outcome.selected = true;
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
        let mut needs = self.sink.needs();
        needs.numbers |= matcher.has_step_limit();
        let scanner = |entry: &Entry| {
            let binary_files = options.binary_files_for(entry);
            let hinter = hinter.filter(|_| !has_hinted.load(Relaxed));
            Scanner { matcher, options, needs, binary_files, buffers: &buffers, hinter }
        };

        let mut entries = walk.entries().peekable();
        let is_alone = entries.peek().is_none_or(|entry| entry.origin == Origin::OnlyOperand);
        let is_all_filtered = entries.peek().is_none() && walk.project.is_some();
        // Whatever writes to a pipe may be writing to the files after it as well.
        let mut follows_pipe = false;
        let jobs = entries.map(|entry| {
            follows_pipe |= matches!(entry.source, Source::Stdin | Source::Special);
            (entry, !is_alone && !follows_pipe)
        });
        let threads = if is_alone { 1 } else { options.threads };
        let scan = |(entry, is_early): (Entry, bool)| {
            (is_early.then(|| Feeder::new(scanner(&entry)).scan_early(&entry)).flatten(), entry)
        };
        let work = |batch: Vec<_>| batch.into_iter().map(scan).collect::<Vec<_>>();
        let crew = Crew { threads, lead: BATCH_LEAD, stock: BATCH_STOCK };
        let flow = in_order(crew, batches(jobs, BATCH_FILES), work, |batch| {
            batch.into_iter().try_for_each(|(early, entry)| {
                let result = self.search_entry(scanner(&entry), &entry, early);
                if self.has_hinted {
                    has_hinted.store(true, Relaxed);
                }
                let is_over = options.is_quiet && self.outcome.selected && !needs.count;
                if result.is_err() || is_over { Break(result) } else { Continue(()) }
            })
        });
        flow.break_value().transpose()?;
        self.sink.finish(&Totals { time: started.elapsed(), ..self.totals })?;
        self.sink.flush()?;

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
        if let Some(early) = early {
            let size = Some(early.size);
            let read = |reporter: &mut Reporter<'_>| feeder.finish_early(early, entry, reporter);
            return self.search_input(scanner, entry, size, read).map(drop);
        }
        if self.is_beyond_reach(entry)? {
            return Ok(());
        }
        if !matches!(entry.source, Source::Regular) {
            self.sink.flush()?;
        }
        let opened = match Opened::new(entry, self.options) {
            Ok(opened) => opened,
            Err(error) => return self.fault(entry, &error),
        };
        let findings =
            self.search_input(scanner, entry, opened.size(), |it| feeder.read(&opened, it))?;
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
        self.sink.begin(&Input { name, is_one_of_many: entry.origin != Origin::OnlyOperand, size });
    }

    fn search_input(
        &mut self,
        scanner: Scanner<'_>,
        entry: &Entry,
        size: Option<u64>,
        read: impl FnOnce(&mut Reporter<'_>) -> ControlFlow<Halt>,
    ) -> io::Result<Findings> {
        self.begin(entry, size);
        let mut reporter = Reporter::new(
            scanner,
            entry.path.as_os_str().as_encoded_bytes(),
            self.sink,
            self.has_output,
        );
        let flow = read(&mut reporter);
        let mut findings = reporter.findings;
        match flow {
            Break(Halt::WriteFailed(error)) => return Err(error),
            Break(Halt::ReadFailed(error)) => self.fault(entry, &error)?,
            Break(Halt::Satisfied) => findings.has_unread_rest = true,
            Continue(()) => {}
        }
        self.conclude(scanner, entry, &findings)?;
        Ok(findings)
    }

    fn conclude(
        &mut self,
        scanner: Scanner<'_>,
        entry: &Entry,
        findings: &Findings,
    ) -> io::Result<()> {
        let &Findings { mut count, has_match, is_binary, .. } = findings;
        self.has_output |= count.selected > 0;
        self.has_match |= has_match;
        self.outcome.failed |= findings.has_undecided;
        self.totals.inputs += 1;
        let is_skipped = is_binary && scanner.binary_files == BinaryFiles::Skip;
        if is_skipped && !(scanner.needs.lines && count.selected > 0) {
            return Ok(());
        }
        if is_binary && scanner.binary_files == BinaryFiles::WithoutMatch {
            count = Count::default();
        }
        self.outcome.selected |= count.selected > 0;
        self.totals.count += count;
        self.totals.inputs_with_selection += u64::from(count.selected > 0);
        self.totals.bytes += findings.searched_to;
        self.sink.end(count)?;

        if is_skipped && self.options.reports_faults {
            self.tell(entry, "the rest is binary, and was skipped; search it with -a")?;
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
        if self.options.reports_faults { self.tell(entry, &os::describe(error)) } else { Ok(()) }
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
