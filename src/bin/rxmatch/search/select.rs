//! Selects the lines of a text.

use std::cell::RefCell;
use std::ops::Range;

use memchr::{memchr, memchr_iter, memrchr};

use super::matches::{Found, Matches};
use super::options::Searching;
use super::scanner::Scanner;
use super::tally::{Count, Tally};
use crate::program::Manner;

/// Whole lines, each with its terminator.
#[derive(Clone, Copy)]
pub struct Lines<'t> {
    pub text: &'t [u8],
    /// Where in the input they start, and the length of a byte-order mark there.
    pub offset: u64,
    pub bom: usize,
    /// The last terminator is not in the input.
    pub is_unterminated: bool,
    pub is_one_line: bool,
}

/// Selected lines that are neighbours. Under `--multiline`, ones that matches join.
pub struct Run {
    /// Within the kept text, with the last terminator.
    pub bytes: Range<usize>,
    /// Where in the input it starts.
    pub offset: u64,
    /// How many lines of the block come before it, if lines are being numbered.
    pub lines_before: u64,
}

#[derive(Default)]
pub struct Selection {
    pub tally: Tally,
    /// Only if the sink needs lines, or a gap between them matters.
    pub runs: Vec<Run>,
    /// Under `--multiline`, the matches in the runs. Out of their text they might not be found again.
    pub matches: Option<Vec<Found<'static>>>,
}

/// Lines that matches join, with the last terminator.
struct Passage {
    bytes: Range<usize>,
    matches: Vec<Found<'static>>,
}

impl<'s> Scanner<'s> {
    /// Stops once at least `limit` lines are selected.
    pub fn select(self, lines: Lines<'_>, limit: u64) -> Selection {
        let Lines { text, bom, .. } = lines;
        // The mark is printed with the first line.
        let start = |at: usize| if at == 0 { 0 } else { at + bom };
        let undecided = RefCell::new(Vec::new());
        let shows_matches = !self.options.inverts && (self.needs.matches || self.needs.match_count);
        // A line that is left open is not selected, even by `-v`.
        let settle = |line: Result<Range<usize>, Range<usize>>| {
            let is_cut_short = |span: &Range<usize>| {
                shows_matches
                    && self.matcher.main.undecided_from(&text[bom..][span.clone()]).is_some()
            };
            let span = match line {
                Ok(span) if !is_cut_short(&span) => span,
                Ok(span) | Err(span) => {
                    undecided.borrow_mut().push(start(span.start));
                    self.options.inverts.then_some(span)?
                }
            };
            Some(start(span.start)..span.end + bom + 1)
        };
        let mut selection = if text.is_empty() {
            Selection::default()
        } else if self.options.is_multiline {
            let cut = self
                .matcher
                .main
                .undecided_from(&text[bom..text.len() - usize::from(lines.is_unterminated)]);
            undecided.borrow_mut().extend(cut.map(start));
            let passages = self.passages(lines).filter(|it| {
                let verdict =
                    self.matcher.meets_conditions(&text[it.bytes.start..it.bytes.end - 1]);
                undecided.borrow_mut().extend(verdict.is_err().then_some(it.bytes.start));
                verdict.unwrap_or(self.options.inverts)
            });
            if self.options.inverts {
                self.select_from(lines, passages.flat_map(|it| self.split(text, it.bytes)), limit)
            } else {
                self.select_passages(lines, passages, limit)
            }
        } else if lines.is_one_line {
            // This spares a huge line the search for its ends.
            let all = 0..text.len() - bom - 1;
            let line = match self.matcher.matches_line(&text[bom..text.len() - 1]) {
                Ok(is_match) => is_match.then_some(Ok(all)),
                Err(_) => Some(Err(all)),
            };
            self.select_from(lines, line.and_then(settle).into_iter(), limit)
        } else {
            self.select_from(lines, self.matcher.lines(&text[bom..]).filter_map(settle), limit)
        };
        let place =
            |at: usize| (lines.offset + at as u64, self.count_lines(&text[..at.min(text.len())]));
        selection.tally.undecided = undecided.take().into_iter().map(place).collect();
        selection
    }

    /// `matching` has the lines that match, with their terminators.
    #[inline]
    fn select_from(
        self,
        lines: Lines<'_>,
        matching: impl Iterator<Item = Range<usize>>,
        limit: u64,
    ) -> Selection {
        let goes_by_line = self.counts_matches() || self.options.may_stop_midway();
        let (keeps_runs, mut runs) = (self.needs.lines || goes_by_line, Vec::<Run>::new());
        let mut keep = |bytes: Range<usize>| match runs.last_mut() {
            Some(run) if run.bytes.end == bytes.start => run.bytes.end = bytes.end,
            _ if keeps_runs => runs.push(Run::new(lines, bytes)),
            _ => {}
        };
        let (selected, has_match) = if self.options.inverts {
            self.keep_others(lines.text, matching, limit, &mut keep)
        } else {
            let selected = matching.take(saturated(limit)).map(keep).count() as u64;
            (selected, selected > 0)
        };

        let mut tally = Tally { has_match, ..Tally::default() };
        if goes_by_line {
            let each = runs.iter().flat_map(|run| self.split(lines.text, run.bytes.clone()));
            for line in each.take(saturated(limit)) {
                let count =
                    Count { matches: self.count_matches(lines, &line), ..Count::of_lines(1) };
                self.add(&mut tally, lines, line.end, count);
            }
        } else {
            tally.count = Count::of_lines(selected);
        }
        runs.truncate(if self.needs.lines || self.options.stops_at_gap { usize::MAX } else { 0 });
        Selection { tally, runs, matches: None }
    }

    /// Passes on the lines between those that match. Gives their number, and whether any matched.
    #[inline]
    fn keep_others(
        self,
        text: &[u8],
        matching: impl Iterator<Item = Range<usize>>,
        limit: u64,
        mut keep: impl FnMut(Range<usize>),
    ) -> (u64, bool) {
        let (mut at, mut matched, mut gaps) = (0, 0, 0);
        for line in matching {
            if at < line.start {
                keep(at..line.start);
                gaps += 1;
            }
            (at, matched) = (line.end, matched + 1);
            if gaps >= limit {
                break;
            }
        }
        if gaps < limit && at < text.len() {
            keep(at..text.len());
            at = text.len();
        }
        (self.count_lines(&text[..at]).saturating_sub(matched), matched > 0)
    }

    fn select_passages(
        self,
        lines: Lines<'_>,
        passages: impl Iterator<Item = Passage>,
        limit: u64,
    ) -> Selection {
        let (mut tally, mut runs, mut all_matches) = (Tally::default(), Vec::new(), Vec::new());
        let mut last_end = None;
        for Passage { bytes, matches } in passages.take(saturated(limit)) {
            let line_count = self.count_lines(&lines.text[bytes.clone()]);
            let is_terminated = !lines.is_unterminated || bytes.end < lines.text.len();
            let horizon = self.horizon(&lines.text[..bytes.end - 1], is_terminated);
            let seen = matches.partition_point(|found| found.span.start < horizon);
            let seen =
                if last_end.replace(bytes.end) == Some(bytes.start) { seen } else { seen.max(1) };
            let count = Count { selected: 1, lines: line_count, matches: seen as u64 };
            self.add(&mut tally, lines, bytes.end, count);
            tally.has_match = true;
            if self.needs.lines {
                runs.push(Run::new(lines, bytes));
                all_matches.extend(matches);
            }
        }
        Selection { tally, runs, matches: Some(all_matches) }
    }

    fn passages<'t>(self, lines: Lines<'t>) -> impl Iterator<Item = Passage> + use<'s, 't>
    where
        's: 't,
    {
        let (text, terminator) = (lines.text, self.options.terminator);
        let input = &text[..text.len() - usize::from(lines.is_unterminated)];
        let template = self.options.template.as_ref();
        let mut matches = Matches::sought(&self.matcher.main, input, lines.bom, template)
            .take_while(move |found| found.span.start < text.len())
            .peekable();
        // To ripgrep, `-m` limits the matches that bring lines in.
        let Searching { manner, inverts, max_count, .. } = *self.options;
        let mut room =
            max_count.filter(|_| manner == Manner::Ripgrep && !inverts).unwrap_or(u64::MAX);
        std::iter::from_fn(move || {
            let first = matches.peek().filter(|_| room > 0)?.span.start;
            let start = memrchr(terminator, &text[..first]).map_or(0, |index| index + 1);
            let mut passage = Passage { bytes: start..first + 1, matches: Vec::new() };
            while let Some(found) = matches.next_if(|found| found.span.start < passage.bytes.end) {
                if passage.matches.is_empty() || room > 0 && found.span.end > passage.bytes.end {
                    let last = found.span.start.max(found.span.end.saturating_sub(1));
                    let rest = memchr(terminator, &text[last..]);
                    passage.bytes.end = rest.map_or(text.len(), |len| last + len + 1);
                }
                room = room.saturating_sub(1);
                passage.matches.push(found.into_owned());
            }
            Some(passage)
        })
    }

    /// Counts what ends at `end`.
    fn add(self, tally: &mut Tally, lines: Lines<'_>, end: usize, count: Count) {
        tally.count += count;
        if self.options.may_stop_midway() {
            let end = end.min(lines.text.len() - usize::from(lines.is_unterminated));
            tally.steps.push((lines.offset + end as u64, tally.count));
        }
    }

    fn counts_matches(self) -> bool {
        self.needs.match_count && !self.counts_as_reported()
    }

    fn count_matches(self, lines: Lines<'_>, line: &Range<usize>) -> u64 {
        // To ripgrep a selected line has a match, even under `-v` or if it is beyond the horizon.
        let least = u64::from(self.options.manner == Manner::Ripgrep);
        if !self.counts_matches() || self.options.inverts {
            return least;
        }
        let bom = if line.start == 0 { lines.bom } else { 0 };
        let is_terminated = !lines.is_unterminated || line.end < lines.text.len();
        let line = &lines.text[line.start..line.end - 1];
        let mut matches = Matches::sought(&self.matcher.main, line, bom, None);
        matches.end_before(self.horizon(line, is_terminated));
        least.max(matches.count() as u64)
    }

    /// Each line of `part`, with its terminator.
    fn split(self, text: &[u8], part: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let (origin, mut start) = (part.start, part.start);
        memchr_iter(self.options.terminator, &text[part]).map(move |index| {
            let end = origin + index + 1;
            std::mem::replace(&mut start, end)..end
        })
    }
}

impl Run {
    fn new(lines: Lines<'_>, bytes: Range<usize>) -> Run {
        Run { offset: lines.offset + bytes.start as u64, bytes, lines_before: 0 }
    }
}

fn saturated(limit: u64) -> usize {
    limit.try_into().unwrap_or(usize::MAX)
}
