//! Finds the lines of a buffer that match, without splitting it into lines first.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use memchr::{memchr, memrchr};

use super::find::Search;
use super::pursuit::Pursuit;
use crate::dfa::LANES;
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
    text: &'t [u8],
    terminator: u8,
    /// The start of the first line that has not been searched.
    at: usize,
    /// Lines that the lanes found ahead of need.
    found: VecDeque<Range<usize>>,
    by_lane: [Vec<Range<usize>>; LANES],
}

impl<'r, 't> LineCursor<'r, 't> {
    pub fn new(search: Search<'r>, text: &'t [u8]) -> LineCursor<'r, 't> {
        let terminator = search.plan.settings.syntax.line_terminator;
        LineCursor {
            search,
            text,
            terminator,
            at: 0,
            found: VecDeque::new(),
            by_lane: Default::default(),
        }
    }

    #[inline]
    pub fn next(&mut self) -> Option<Range<usize>> {
        while self.found.is_empty() && self.at < self.text.len() {
            if !self.wants_lanes() {
                let line = self.first_line(self.at..self.text.len());
                self.at = line.as_ref().map_or(self.text.len(), |line| line.end + 1);
                return line;
            }
            self.search_in_lanes();
        }
        self.found.pop_front()
    }

    fn wants_lanes(&mut self) -> bool {
        let plan = self.search.plan;
        let is_scanning = |search: &mut Search<'_>| {
            let Pursuit { dfa, gauge, .. } = search.pursuit(false);
            gauge.rest_left(dfa) == 0
        };
        plan.settings.tuning.shortcuts
            && self.text.len() - self.at >= 64 * LANES
            && !plan
                .scan
                .as_ref()
                .is_some_and(|scan| scan.is_exact || is_scanning(&mut self.search))
    }

    /// The first line that matches among the whole lines in `part`.
    #[inline]
    fn first_line(&mut self, part: Range<usize>) -> Option<Range<usize>> {
        // Without its last terminator, the text has no empty line after its last real one.
        let text = &self.text[..part.end];
        let text = text.strip_suffix(&[self.terminator]).unwrap_or(text);
        (part.start <= text.len() && !part.is_empty()).then_some(())?;
        let end = self.search.earliest(text, part.start)?;
        Some(line_around(text, self.terminator, end))
    }

    fn search_in_lanes(&mut self) {
        let (text, terminator) = (self.text, self.terminator);
        let width = LANE_BYTES.min((text.len() - self.at) / LANES);
        let mut parts: [Range<usize>; LANES] = std::array::from_fn(|_| {
            let rough_end = text.len().min(self.at + width);
            let end =
                memchr(terminator, &text[rough_end..]).map_or(text.len(), |it| rough_end + it + 1);
            std::mem::replace(&mut self.at, end)..end
        });
        let wholes = parts.clone();
        let Pursuit { dfa, probes, .. } = self.search.pursuit(false);
        dfa.in_lanes(text, &mut parts, probes, &mut |lane, end| {
            let line = line_around(text, terminator, end);
            self.by_lane[lane].push(line.clone());
            line.end + 1
        });
        for (lane, (part, whole)) in parts.into_iter().zip(wholes).enumerate() {
            let decided = self.by_lane[lane].last().map_or(whole.start, |line| line.end + 1);
            self.found.extend(self.by_lane[lane].drain(..));
            let undecided = line_around(text, terminator, part.start.min(text.len())).start;
            let mut from = decided.max(undecided);
            while let Some(line) = self.first_line(from..part.end) {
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
