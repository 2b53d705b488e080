//! Searches the rules apart: each is tried only near its factors, by markers and then by its own DFA.
//!
//! A rule remembers before where none of its matches starts, so however often its factors occur, it
//! reads the text about once.

use std::ops::{ControlFlow, Range};

use super::compiled::{ANY_END, CompiledRules, RuleSource};
use crate::nfa::Preference;
use crate::rules::{Census, MAX_FACTOR, Matcher, RuleId, Table, Trigger, Verdict};
use crate::search::core::Core;
use crate::search::pattern_set::PatternSet;
use crate::search::pool::Loan;
use crate::search::progress::Goal;
use crate::span::Span;
use crate::tuning::count_work;

/// Markers take a text of this length whole.
const SHORT_TEXT: usize = 1000;

/// Markers take this much of a longer text at a time, and leave room for matches to end.
const LONGEST_CHUNK: usize = 800;

/// With fewer rules than this, their own prefilters together beat the index on a long text.
const FEW: usize = 24;

/// A rule that is set off again within this many bytes is tried at all the places so far ahead.
const NEAR: usize = 96;

/// Places on a clock that runs on from one search to the next, so that nothing needs clearing.
#[derive(Clone, Copy, Default)]
struct RuleState {
    /// No match starts before here.
    cleared_to: u64,
    /// Just past its latest trigger.
    triggered_at: u64,
}

pub(super) struct RuleCache {
    states: Vec<RuleState>,
    /// Where the latest search's text ended, on the states' clock.
    clock: u64,
    selected: Vec<u64>,
    census: Census,
    matcher: Matcher,
    compiled: CompiledRules,
}

impl RuleCache {
    pub fn new(core: &Core, rules: usize) -> RuleCache {
        let given = core.settings.syntax.line_terminator;
        let separator = core.settings.lines.map(|_| given);
        let matcher =
            Matcher::new(rules, separator.map_or(given, |_| b'\n'), separator, core.isa());
        let (selected, census, compiled) = Default::default();
        RuleCache {
            states: vec![RuleState::default(); rules],
            clock: 0,
            selected,
            census,
            matcher,
            compiled,
        }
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
    source: RuleSource<'a>,
    cache: Loan<'a, RuleCache>,
    text: &'a [u8],
    start: usize,
    /// Where the text starts, on the states' clock.
    base: u64,
    /// The bytes that the rules' DFAs have read.
    read: usize,
}

impl<'a> Apart<'a> {
    #[inline]
    pub fn new(
        table: &'a Table,
        source: RuleSource<'a>,
        mut cache: Loan<'a, RuleCache>,
        text: &'a [u8],
        start: usize,
    ) -> Apart<'a> {
        let base = cache.clock + 2 * NEAR as u64;
        cache.clock = base + text.len() as u64 + 8;
        cache.census.forget_text();
        cache.matcher.forget_text();
        Apart { table, source, cache, text, start, base, read: 0 }
    }

    /// The end of some match.
    pub fn any(mut self) -> Option<usize> {
        self.each_match(&mut PatternSet::new(0), |_, _, end| ControlFlow::Break(end)).break_value()
    }

    /// Adds the rules that match to `found`.
    pub fn all(mut self, found: &mut PatternSet) {
        let _ = self.each_match(found, |found, rule, end| {
            found.insert(rule);
            if found.is_full() { ControlFlow::Break(end) } else { ControlFlow::Continue(()) }
        });
    }

    /// Reports a match of each rule that has one and is not `known` to, in no order.
    #[inline(always)]
    fn each_match(
        &mut self,
        known: &mut PatternSet,
        mut report: impl FnMut(&mut PatternSet, RuleId, usize) -> ControlFlow<usize>,
    ) -> ControlFlow<usize> {
        let Apart { table, source, text, start, .. } = *self;
        let is_short = text.len() < SHORT_TEXT;
        let is_loop = table.len() < if is_short { 4 } else { FEW };
        let unindexed =
            if is_short || table.unindexed.len() < 4 { &[] } else { &table.unindexed[..] };
        for rule in (0..if is_loop { table.len() } else { 0 }).chain(unindexed.iter().copied()) {
            if !known.contains(rule)
                && self.cleared_to(rule) <= text.len()
                && let Some(end) = self.cache.compiled.earliest(source, rule, text, start)
            {
                report(known, rule, end)?;
            }
            self.clear(rule, usize::MAX);
        }
        if is_loop {
            return ControlFlow::Continue(());
        }
        let mut stopped = ControlFlow::Continue(());
        self.each_candidate(
            if is_short { SHORT_TEXT } else { LONGEST_CHUNK },
            |this, rule, starts| {
                if !known.contains(rule)
                    && let Some(end) = this.try_for_end(rule, starts)
                {
                    stopped = report(known, rule, end);
                }
                if stopped.is_break() { 0 } else { usize::MAX }
            },
        );
        stopped
    }

    /// A place in the first line that has a match. Lines end the reading of every rule.
    pub fn first_line(mut self) -> Option<usize> {
        let mut first = None;
        self.each_candidate(128, |this, rule, starts| {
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
        let is_longest = self.source.core.settings.preference == Preference::Longest;
        let rank = |(span, rule): (Span, RuleId)| {
            (span.start, if is_longest { usize::MAX - span.end } else { 0 }, rule)
        };
        let (mut best, mut horizon) = (None::<(Span, RuleId)>, usize::MAX);
        let scanned_to = self.each_candidate(128, |this, rule, starts| {
            if best.is_none_or(|best| starts.start <= best.0.start)
                && let Some(span) = this.try_for_span(rule, starts, is_longest)
                && best.is_none_or(|best| rank((span, rule)) < rank(best))
            {
                best = Some((span, rule));
                horizon = this.table.horizon(this.text, span.start).saturating_add(MAX_FACTOR);
            }
            horizon
        });
        let (span, rule) = best?;
        Some(Leftmost { span, rule, reread: self.read + scanned_to.saturating_sub(span.end) })
    }

    /// Offers `try_rule` each rule with the places, from `start` to `end` inclusive, where it may
    /// match. That returns how far the text still matters. Returns how far it was scanned.
    #[inline(always)]
    fn each_candidate(
        &mut self,
        first_chunk: usize,
        mut try_rule: impl FnMut(&mut Self, RuleId, Span) -> usize,
    ) -> usize {
        let Apart { table, text, start, .. } = *self;
        let (mut selected, mut horizon) = (std::mem::take(&mut self.cache.selected), usize::MAX);
        table.select_anchored(text, start, &mut selected);
        // In a long text, an anchored rule is over sooner than a scan for its factors.
        let waits = text.len() < SHORT_TEXT && table.is_worth_scanning(&selected);
        for rule in table.each_selected(&selected, waits) {
            horizon = if horizon > 0 { try_rule(self, rule, Span::default()) } else { 0 };
            self.clear(rule, usize::MAX);
        }
        let needs_scan = waits || table.has_floating_factors();
        let mut chunk = Range { start, end: start };
        while chunk.start < horizon && (needs_scan || !table.unindexed.is_empty()) {
            // Chunks double, so that little is read past the first match, as far as markers can reach.
            chunk.end = text
                .len()
                .min(horizon)
                .min(chunk.start + first_chunk.max((chunk.start - start).min(LONGEST_CHUNK)));
            for &rule in &table.unindexed {
                let from = self.cleared_to(rule).max(chunk.start);
                if from <= chunk.end && horizon > 0 {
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
        count_work(self.read + chunk.end - start);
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

    /// Where the matches may start that have this factor or one that is still to be reported, unless
    /// they have all been tried.
    #[inline(always)]
    fn starts_for(&mut self, Trigger { rule, at, frontier }: Trigger) -> Option<Span> {
        let floor = self.cleared_to(rule);
        (at >= floor).then_some(())?;
        if self.table.is_anchored(rule) {
            self.clear(rule, usize::MAX);
            return Some(Span::default());
        }
        let now = self.base + at as u64;
        let is_again =
            std::mem::replace(&mut self.cache.states[rule].triggered_at, now) + NEAR as u64 > now;
        let end = if is_again { self.text.len().min(at + NEAR) } else { at };
        Some(Span { start: self.table.back_up(rule, self.text, floor, frontier), end })
    }

    #[inline(always)]
    fn try_markers(&mut self, rule: RuleId, starts: Span) -> Verdict {
        let hir = &self.source.hirs[rule];
        if self.text.len() - starts.start < hir.min_len {
            return Verdict::NoMatch;
        }
        if self.text.len() < SHORT_TEXT
            && !self.table.admits(rule, self.text, &mut self.cache.census)
        {
            self.clear(rule, usize::MAX);
            return Verdict::NoMatch;
        }
        self.cache.matcher.run(rule, hir, self.text, starts.start..=starts.end)
    }

    /// The end of a match that starts at one of `starts`, or perhaps later.
    #[inline(always)]
    fn try_for_end(&mut self, rule: RuleId, starts: Span) -> Option<usize> {
        match self.try_markers(rule, starts) {
            Verdict::Ends { first, .. } => {
                self.clear(rule, usize::MAX);
                Some(first)
            }
            Verdict::NoMatch => self.rule_out(rule, starts),
            Verdict::Unknown => Some(self.run_dfa(rule, starts, ANY_END)?.end),
        }
    }

    /// The rule's leftmost match, if that starts at one of `starts`, and perhaps if it starts later.
    fn try_for_span(&mut self, rule: RuleId, mut starts: Span, is_longest: bool) -> Option<Span> {
        let mut verdict = self.try_markers(rule, starts);
        if verdict == Verdict::NoMatch {
            return self.rule_out(rule, starts);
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

    #[inline(always)]
    fn rule_out<T>(&mut self, rule: RuleId, starts: Span) -> Option<T> {
        self.clear(rule, self.cleared_to(rule).max(starts.end + 1));
        None
    }

    #[inline(never)]
    fn run_dfa(&mut self, rule: RuleId, starts: Span, goal: Goal) -> Option<Span> {
        let found = self.cache.compiled.run(self.source, rule, self.text, self.start, starts, goal);
        self.read += found.read_to.saturating_sub(starts.start);
        let is_over = found.span.is_some() || found.is_over;
        self.clear(
            rule,
            if is_over { usize::MAX } else { self.cleared_to(rule).max(found.read_to) },
        );
        found.span
    }
}
