//! Finds the lines of a buffer that match, without splitting it into lines first.

use std::collections::VecDeque;
use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use memchr::{memchr, memrchr};

use super::find::Search;
use super::pursuit::{Goal, Pursuit};
use crate::dfa::{self, Input, LANES, Run, Start};
use crate::hash::FastMap;
use crate::syntax::hir::{Hir, Look, Node, Side};
use crate::syntax::{Flags, Options};
use crate::unicode::property::Perl;
use crate::unicode::{CharSet, byte_unit};

/// How much text each lane gets at a time.
const LANE_BYTES: usize = 8 << 10;

/// What it takes for a pattern to match in a line.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LineRules {
    pub whole_words: bool,
    pub whole_lines: bool,
}

impl LineRules {
    /// One pattern for all of `patterns`, which sees each line of a text as a text of its own.
    pub(super) fn confine(self, patterns: Vec<Hir>, options: &Options) -> Hir {
        let terminator = byte_unit(options.line_terminator);
        let nothing = || Hir::set(Arc::default());
        let line_end = || {
            let (end, cr) = (Hir::look(Look::LineEnd), Hir::literal(vec![b'\r'.into()]));
            let before_cr = Hir::around(Side::Ahead, false, Hir::concat(vec![cr, end.clone()]));
            if options.flags.has(Flags::CRLF) {
                Hir::alternation(vec![end, before_cr])
            } else {
                end
            }
        };
        let or_beside_lf = |edge: Hir, side: Side| {
            let lf = Hir::around(side, false, Hir::literal(vec![b'\n'.into()]));
            if options.line_terminator == b'\n' { edge } else { Hir::alternation(vec![edge, lf]) }
        };
        let mut trimmed: FastMap<usize, Hir> = FastMap::default();
        let mut confine_leaf = |leaf: &Hir| match &leaf.node {
            Node::Literal(units) if units.contains(&terminator) => nothing(),
            Node::Set(set) if set.contains(terminator) => {
                let trim = || Hir::set(Arc::new(set.difference(&CharSet::single(terminator))));
                trimmed.entry(Arc::as_ptr(set).addr()).or_insert_with(trim).clone()
            }
            Node::Look(Look::TextStart) => Hir::look(Look::LineStart),
            Node::Look(Look::TextEnd) => line_end(),
            Node::Look(Look::LineStart | Look::CrlfStart) => {
                or_beside_lf(Hir::look(Look::LineStart), Side::Behind)
            }
            Node::Look(Look::LineEnd | Look::CrlfEnd) => or_beside_lf(line_end(), Side::Ahead),
            _ => leaf.clone(),
        };
        let any = if patterns.is_empty() { nothing() } else { Hir::alternation(patterns) };
        let bounded = match self {
            LineRules { whole_lines: true, .. } => {
                Hir::concat(vec![Hir::look(Look::TextStart), any, Hir::look(Look::TextEnd)])
            }
            LineRules { whole_words: true, .. } => {
                let is_unicode = options.flags.has(Flags::UNICODE) && !options.ascii_classes;
                let word =
                    if is_unicode { Perl::Word.unicode().clone() } else { Perl::Word.ascii() };
                let word = Hir::set(Arc::new(word));
                let gap = |side: Side| Hir::around(side, true, word.clone());
                Hir::concat(vec![gap(Side::Behind), any, gap(Side::Ahead)])
            }
            _ => any,
        };
        bounded.map_leaves(&mut confine_leaf)
    }
}

pub(crate) struct LineCursor<'r, 't> {
    search: Search<'r>,
    /// Without the last line's terminator, so that there is no empty line after it.
    text: &'t [u8],
    terminator: u8,
    /// The start of the first line that has not been searched. Past the end, there is none.
    at: usize,
    /// Lines that the lanes found ahead of need.
    found: VecDeque<Range<usize>>,
    by_lane: [Vec<Range<usize>>; LANES],
}

impl<'r, 't> LineCursor<'r, 't> {
    pub fn new(search: Search<'r>, buffer: &'t [u8]) -> LineCursor<'r, 't> {
        let terminator = search.plan.settings.syntax.line_terminator;
        LineCursor {
            search,
            text: buffer.strip_suffix(&[terminator]).unwrap_or(buffer),
            terminator,
            at: usize::from(buffer.is_empty()),
            found: VecDeque::new(),
            by_lane: Default::default(),
        }
    }

    #[inline]
    pub fn next(&mut self) -> Option<Range<usize>> {
        while self.found.is_empty() && self.at <= self.text.len() {
            if self.is_scanning() {
                if let line @ Some(_) = self.scan_for_line() {
                    return line;
                }
            } else {
                self.search_in_lanes();
            }
        }
        self.found.pop_front()
    }

    #[inline]
    fn is_scanning(&mut self) -> bool {
        let Pursuit { plan, dfa, gauge, .. } = self.search.pursuit(false);
        plan.scan.is_some() && gauge.rest_left(dfa) == 0 || !plan.settings.tuning.shortcuts
    }

    /// The next line that matches, unless the scan stops paying first.
    fn scan_for_line(&mut self) -> Option<Range<usize>> {
        let (text, terminator) = (self.text, self.terminator);
        let end = match self.search.scan_exactly(text, self.at) {
            ControlFlow::Break(span) => span.map(|(_, end)| end),
            ControlFlow::Continue(start) => {
                let (mut run, mut pursuit) = (Run::idle(start), self.search.pursuit(false));
                pursuit.gauge.steps_at_hit = Some(pursuit.dfa.steps);
                let flags = pursuit.run(&mut run, &Input::whole(text), Goal::AnyEndOrRest);
                pursuit.gauge.steps_at_hit = None;
                if !flags.has(dfa::Flags::MATCH | dfa::Flags::DEAD) {
                    self.at = line_around(text, terminator, run.at).start;
                    return None;
                }
                run.has_match().then_some(run.end)
            }
        };
        let line = end.map(|end| line_around(text, terminator, end));
        self.at = line.as_ref().map_or(text.len(), |line| line.end) + 1;
        line
    }

    fn search_in_lanes(&mut self) {
        let (text, terminator) = (self.text, self.terminator);
        let width = LANE_BYTES.min((text.len() - self.at) / LANES);
        let shares: [Range<usize>; LANES] = std::array::from_fn(|_| {
            let rough_end = text.len().min(self.at + width);
            let end =
                memchr(terminator, &text[rough_end..]).map_or(text.len(), |it| rough_end + it);
            std::mem::replace(&mut self.at, end + 1)..end + 1
        });
        let mut parts =
            shares.clone().map(|share| share.start.min(text.len())..share.end.min(text.len()));
        let Pursuit { dfa, probes, .. } = self.search.pursuit(false);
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
                let mut run = dfa.start(text, from, Start::Anywhere);
                let rest = Input { text, limit: share.end };
                if !dfa.seek(&mut run, &rest, dfa::Flags::NONE, probes).has(dfa::Flags::MATCH) {
                    break;
                }
                let line = line_around(text, terminator, run.end);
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
