//! Finds the lines of a buffer that match, without splitting it into lines first.

use std::collections::VecDeque;
use std::ops::{ControlFlow, Range};

use memchr::{memchr, memrchr};

use super::cache::Role;
use super::plan::Plan;
use super::searcher::Searcher;
use super::strategy::Strategy;
use crate::dfa::{Input, LANES, Start, Tags};

/// How much text each lane gets at a time.
const LANE_BYTES: usize = 8 << 10;

pub(crate) struct LineSearch<'r, 't> {
    strategy: &'r dyn Strategy,
    /// Its text lacks the last line's terminator, so that there is no empty line after that.
    searcher: Searcher<'r, 't>,
    terminator: u8,
    /// The start of the first line that has not been searched. Past the end, there is none.
    at: usize,
    /// Lines that the lanes found ahead of need.
    found: VecDeque<Range<usize>>,
    by_lane: [Vec<Range<usize>>; LANES],
}

impl<'r, 't> LineSearch<'r, 't> {
    pub fn new(plan: &'r Plan, buffer: &'t [u8]) -> LineSearch<'r, 't> {
        let terminator = plan.core.settings.syntax.line_terminator;
        LineSearch {
            strategy: &*plan.strategy,
            searcher: plan.searcher(buffer.strip_suffix(&[terminator]).unwrap_or(buffer)),
            terminator,
            at: usize::from(buffer.is_empty()),
            found: VecDeque::new(),
            by_lane: Default::default(),
        }
    }

    #[inline]
    pub fn next(&mut self) -> Option<Range<usize>> {
        let (text, terminator) = (self.searcher.text(), self.terminator);
        while self.found.is_empty() && self.at <= text.len() {
            match self.strategy.next_line(&mut self.searcher, self.at) {
                ControlFlow::Break(place) => {
                    let line = place.map(|place| line_around(text, terminator, place));
                    self.at = line.as_ref().map_or(text.len(), |line| line.end) + 1;
                    return line;
                }
                ControlFlow::Continue(place) => {
                    let from = line_around(text, terminator, place).start;
                    self.at = from;
                    self.search_in_lanes();
                    self.searcher.cache.prefilter.payoff.advance(self.at - from);
                }
            }
        }
        self.found.pop_front()
    }

    fn search_in_lanes(&mut self) {
        let (text, terminator) = (self.searcher.text(), self.terminator);
        let width = LANE_BYTES.min((text.len() - self.at) / LANES);
        let shares: [Range<usize>; LANES] = std::array::from_fn(|_| {
            let rough_end = text.len().min(self.at + width);
            let end =
                memchr(terminator, &text[rough_end..]).map_or(text.len(), |it| rough_end + it);
            std::mem::replace(&mut self.at, end + 1)..end + 1
        });
        let mut parts =
            shares.clone().map(|share| share.start.min(text.len())..share.end.min(text.len()));
        let (dfa, probes) = self.searcher.dfa(Role::Leftmost);
        dfa.in_lanes(text, &mut parts, probes, &mut |lane, end| {
            let line = line_around(text, terminator, end);
            self.by_lane[lane].push(line.clone());
            line.end + 1
        });
        for ((part, share), lines) in parts.into_iter().zip(shares).zip(&mut self.by_lane) {
            let decided = lines.last().map_or(share.start, |line| line.end + 1);
            self.found.extend(lines.drain(..));
            let mut from =
                decided.max(line_around(text, terminator, part.start.min(text.len())).start);
            while from < share.end {
                let mut run = dfa.start(text, from, Start::Unanchored);
                let rest = Input { text, limit: share.end };
                dfa.seek(&mut run, &rest, Tags::NONE, probes);
                let Some(end) = run.match_end() else { break };
                let line = line_around(text, terminator, end);
                from = line.end + 1;
                self.found.push_back(line);
            }
        }
    }
}

#[inline]
fn line_around(text: &[u8], terminator: u8, at: usize) -> Range<usize> {
    let start = memrchr(terminator, &text[..at]).map_or(0, |index| index + 1);
    start..memchr(terminator, &text[at..]).map_or(text.len(), |index| at + index)
}
