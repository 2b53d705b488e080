//! Searches the rules apart: each is tried only near its literals, by markers and then by its own DFA.
//!
//! A rule remembers how far it has been tried, so however often its literals occur, it reads the
//! text about once.

use std::ops::{ControlFlow, Range};

use super::compiled::{CompiledRules, Finding, Trial};
use super::set::RuleSet;
use crate::core::{Goal, Program};
use crate::nfa::Preference;
use crate::rules::{Markers, RuleId, Table, Trigger, Verdict};
use crate::search::pattern_set::PatternSet;
use crate::span::Span;
use crate::syntax::hir::Hir;
use crate::tuning::{Knob, Shortcut, count_work};

/// Markers take a text that is shorter than this whole.
const SHORT_TEXT: Knob = Knob::new(1000, 1);

/// Markers take this much of a longer text at a time, and leave room for matches to end. A search
/// for the first match begins with less.
const LONGEST_CHUNK: Knob = Knob::new(800, 1);
const FIRST_CHUNK: Knob = Knob::new(128, 1);

/// With fewer rules than these, their own prefilters together beat the index: on a short text, and on
/// a long one.
const FEW: [Knob; 2] = [Knob::new(4, 0), Knob::new(24, 0)];

/// A rule that is set off again within this many bytes is tried at all the places so far ahead.
const NEAR: Knob = Knob::new(96, 0);

/// Places on a clock that runs on from one search to the next, so that nothing needs clearing.
#[derive(Clone, Copy, Default)]
struct RuleState {
    /// It needs no trying before here.
    cleared_to: u64,
    /// Just past its latest trigger.
    triggered_at: u64,
}

pub(super) struct RuleCache {
    states: Vec<RuleState>,
    /// Where the latest search's text ended, on the states' clock.
    clock: u64,
    selected: Vec<u64>,
    markers: Markers,
    compiled: CompiledRules,
}

impl RuleCache {
    #[cold]
    pub fn new(set: &RuleSet) -> Box<RuleCache> {
        let (settings, rules) = (&set.program.settings, set.hirs().len());
        let terminator = settings.options(0).line_terminator;
        Box::new(RuleCache {
            states: vec![RuleState::default(); rules],
            clock: 0,
            selected: Vec::new(),
            markers: Markers::new(rules, terminator, settings.separator(), set.isa()),
            compiled: CompiledRules::default(),
        })
    }

    #[inline]
    pub fn forget_text(&mut self) {
        self.markers.forget_text();
        self.compiled.forget_text();
    }
}

#[derive(Clone, Copy)]
pub(super) struct Leftmost {
    pub span: Span,
    pub rule: RuleId,
    /// The bytes past the match that were read, which the next search may read again.
    pub reread: usize,
}

/// One search.
pub(super) struct Apart<'a> {
    table: &'a Table,
    program: &'a Program,
    hirs: &'a [Hir],
    cache: &'a mut RuleCache,
    text: &'a [u8],
    start: usize,
    /// Where the text starts, on the states' clock.
    base: u64,
}

impl<'a> Apart<'a> {
    #[inline]
    pub fn new(
        set: &'a RuleSet,
        cache: &'a mut RuleCache,
        text: &'a [u8],
        start: usize,
    ) -> Apart<'a> {
        let base = cache.clock + 2 * NEAR.real() as u64;
        (cache.clock, cache.compiled.steps) = (base + text.len() as u64 + 8, 0);
        Apart {
            table: set.table(),
            program: &set.program,
            hirs: set.hirs(),
            cache,
            text,
            start,
            base,
        }
    }

    /// The end of some match.
    pub fn any(mut self) -> Option<usize> {
        self.each_match(&mut PatternSet::new(0))
    }

    /// Adds the rules that match to `found`.
    pub fn all(mut self, found: &mut PatternSet) {
        self.each_match(found);
    }

    /// Adds each rule that matches to `found`, in no order. Returns the end of the match that fills
    /// it, which with no room is the first.
    fn each_match(&mut self, found: &mut PatternSet) -> Option<usize> {
        let Apart { table, text, .. } = *self;
        let is_short = text.len() < SHORT_TEXT.get();
        let fills = |found: &mut PatternSet, rule: RuleId| {
            (rule < found.capacity).then(|| found.insert(rule));
            found.is_full()
        };
        let is_loop = table.len() < FEW[usize::from(!is_short)].get();
        let unindexed = if is_short || table.unindexed.len() < FEW[0].get() {
            &[]
        } else {
            &table.unindexed[..]
        };
        for rule in (0..if is_loop { table.len() } else { 0 }).chain(unindexed.iter().copied()) {
            if !found.contains(rule) && self.cleared_to(rule) <= text.len() {
                let end = self.cache.compiled.earliest(self.trial(rule));
                if end.is_some() && fills(found, rule) {
                    return end;
                }
            }
            self.clear(rule, usize::MAX);
        }
        (!is_loop).then_some(())?;
        let mut last = None;
        self.each_candidate(
            if is_short { SHORT_TEXT } else { LONGEST_CHUNK },
            |this, rule, starts| {
                if !found.contains(rule) {
                    last = this.try_for_end(rule, starts).filter(|_| fills(found, rule));
                }
                if last.is_some() { 0 } else { usize::MAX }
            },
        );
        last
    }

    /// A place in the first line that has a match. Lines end the reading of every rule.
    pub fn first_line(mut self) -> Option<usize> {
        let mut first = None;
        self.each_candidate(FIRST_CHUNK, |this, rule, starts| {
            if first.is_none_or(|first| starts.start < first)
                && let Some(end) = this.try_for_end(rule, starts)
            {
                first = Some(first.map_or(end, |first: usize| first.min(end)));
            }
            first.map_or(usize::MAX, |end| end + 1)
        });
        first
    }

    pub fn leftmost(mut self) -> Option<Leftmost> {
        let is_longest = self.program.settings.preference == Preference::Longest;
        let rank = |(span, rule): (Span, RuleId)| {
            (span.start, if is_longest { usize::MAX - span.end } else { 0 }, rule)
        };
        let (mut best, mut horizon) = (None::<(Span, RuleId)>, usize::MAX);
        let scanned_to = self.each_candidate(FIRST_CHUNK, |this, rule, starts| {
            if best.is_none_or(|best| starts.start <= best.0.start)
                && let Some(span) = this.try_for_span(rule, starts, is_longest)
                && best.is_none_or(|best| rank((span, rule)) < rank(best))
            {
                best = Some((span, rule));
                horizon = this.table.horizon(this.text, span.start);
            }
            horizon
        });
        let (span, rule) = best?;
        Some(Leftmost {
            span,
            rule,
            reread: self.cache.compiled.steps as usize + scanned_to.saturating_sub(span.end),
        })
    }

    /// Offers `try_rule` each rule with the places, from `start` to `end` inclusive, where it may
    /// match. That returns how far the text still matters. Returns how far it was scanned.
    #[inline(always)]
    fn each_candidate(
        &mut self,
        first_chunk: Knob,
        mut try_rule: impl FnMut(&mut Self, RuleId, Span) -> usize,
    ) -> usize {
        let Apart { table, text, start, .. } = *self;
        let (mut selected, mut horizon) = (std::mem::take(&mut self.cache.selected), usize::MAX);
        table.select_anchored(text, start, &mut selected);
        // In a long text, an anchored rule is over sooner than a scan for its literals.
        let waits = text.len() < SHORT_TEXT.get() && table.is_worth_scanning(&selected);
        for rule in table.each_selected(&selected, waits) {
            horizon = if horizon > 0 { try_rule(self, rule, Span::default()) } else { 0 };
            self.clear(rule, usize::MAX);
        }
        let needs_scan = waits || table.has_floating_literals();
        let mut chunk = Range { start, end: start };
        while chunk.start < horizon && (needs_scan || !table.unindexed.is_empty()) {
            // Chunks double, so that little is read past the first match, as far as markers can reach.
            chunk.end = text.len().min(horizon).min(
                chunk.start + first_chunk.get().max((chunk.start - start).min(LONGEST_CHUNK.get())),
            );
            for &rule in &table.unindexed {
                let from = self.cleared_to(rule).max(chunk.start);
                if from <= chunk.end && horizon > 0 {
                    self.clear(rule, chunk.end + 1);
                    horizon = try_rule(self, rule, Span { start: from, end: chunk.end });
                }
            }
            let _ = table.scan(
                text,
                if needs_scan { chunk.clone() } else { 0..0 },
                &selected,
                |trigger| {
                    if let Some(starts) = self.starts_for(trigger).filter(|_| horizon > 0) {
                        horizon = try_rule(self, trigger.rule, starts);
                    }
                    if trigger.at < horizon {
                        ControlFlow::Continue(())
                    } else {
                        ControlFlow::Break(())
                    }
                },
            );
            horizon = if chunk.end == text.len() { 0 } else { horizon };
            chunk.start = chunk.end;
        }
        self.cache.selected = selected;
        count_work(chunk.end - start);
        chunk.end
    }

    #[inline(always)]
    fn cleared_to(&self, rule: RuleId) -> usize {
        (self.cache.states[rule].cleared_to.saturating_sub(self.base) as usize).max(self.start)
    }

    /// Notes that `rule` needs no trying before `to`.
    #[inline(always)]
    fn clear(&mut self, rule: RuleId, to: usize) {
        self.cache.states[rule].cleared_to = self.base + to.min(self.text.len() + 1) as u64;
    }

    /// Where the matches may start that have this literal or one that is still to be reported, unless
    /// they have all been offered. None is offered twice, even if it was not worth trying, so a rule
    /// backs up over each byte once.
    #[inline(always)]
    fn starts_for(&mut self, Trigger { rule, at, frontier }: Trigger) -> Option<Span> {
        let floor = self.cleared_to(rule);
        (at >= floor).then_some(())?;
        if self.table.is_anchored(rule) {
            self.clear(rule, usize::MAX);
            return Some(Span::default());
        }
        let now = self.base + at as u64;
        let is_again = std::mem::replace(&mut self.cache.states[rule].triggered_at, now)
            + NEAR.get() as u64
            > now;
        let end = if is_again { self.text.len().min(at + NEAR.get()) } else { at };
        self.clear(rule, end + 1);
        Some(Span { start: self.table.back_up(rule, self.text, floor, frontier), end })
    }

    #[inline(always)]
    fn try_markers(&mut self, rule: RuleId, starts: Span) -> Verdict {
        let hir = &self.hirs[rule];
        match self.text.len() - starts.start {
            room if room < hir.min_len => Verdict::NoMatch,
            _ if !Shortcut::Markers.is_on() => Verdict::Unknown,
            _ => self.cache.markers.run(rule, hir, self.text, starts.start..=starts.end),
        }
    }

    /// The end of a match that starts at one of `starts`, or perhaps later.
    #[inline(always)]
    fn try_for_end(&mut self, rule: RuleId, starts: Span) -> Option<usize> {
        match self.try_markers(rule, starts) {
            Verdict::Ends { first, .. } => {
                self.clear(rule, usize::MAX);
                Some(first)
            }
            Verdict::NoMatch => None,
            Verdict::Unknown => Some(self.run_dfa(rule, starts, Goal::Earliest)?.end),
        }
    }

    /// The rule's leftmost match, if that starts at one of `starts`, and perhaps if it starts later.
    fn try_for_span(&mut self, rule: RuleId, mut starts: Span, is_longest: bool) -> Option<Span> {
        let mut verdict = self.try_markers(rule, starts);
        if verdict == Verdict::NoMatch {
            return None;
        }
        while verdict != Verdict::Unknown && starts.start < starts.end {
            let earlier = Span { end: starts.start.midpoint(starts.end), ..starts };
            match self.try_markers(rule, earlier) {
                Verdict::NoMatch => starts.start = earlier.end + 1,
                Verdict::Unknown => verdict = Verdict::Unknown,
                ends => (starts, verdict) = (earlier, ends),
            }
        }
        match verdict {
            Verdict::Ends { first, last } if first == last || is_longest => {
                self.clear(rule, usize::MAX);
                Some(Span { start: starts.start, end: last })
            }
            _ => self.run_dfa(rule, starts, Goal::Leftmost),
        }
    }

    #[inline(never)]
    fn run_dfa(&mut self, rule: RuleId, starts: Span, goal: Goal) -> Option<Span> {
        let (span, cleared) = match self.cache.compiled.run(self.trial(rule), starts, goal) {
            Finding::Match(span) => (Some(span), usize::MAX),
            Finding::NoneBefore(at) => (None, at.max(self.cleared_to(rule))),
        };
        self.clear(rule, cleared);
        span
    }

    fn trial(&self, id: RuleId) -> Trial<'a> {
        Trial { whole: self.program, id, hir: &self.hirs[id], text: self.text, start: self.start }
    }
}
