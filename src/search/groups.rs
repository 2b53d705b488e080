//! Finds the groups of a match.
//!
//! The sure way takes two passes: one for the match, and one over it for the groups. But the
//! groups' DFA finds the end as well, so where the start can be guessed, one pass does both.

use super::Span;
use super::cache::Cache;
use super::find::Search;
use super::pursuit::candidate;
use crate::dfa::Input;
use crate::nfa::{Mark, Shape};

/// How a bet on the start of the next match turned out.
pub(super) enum Bet {
    /// The groups are set. The DFA read as far as the second offset.
    Won(Span, usize),
    /// No match starts before the first offset. The DFA read as far as the second.
    Lost(usize, usize),
    NoMatch,
}

impl Search<'_> {
    /// Finds the leftmost match and sets its groups in `marks`, which must be unset.
    #[inline]
    pub fn captures(&mut self, text: &[u8], start: usize, marks: &mut [Mark]) -> bool {
        let start = match self.bet(text, self.align(text, start), marks) {
            Bet::Won(..) => return true,
            Bet::NoMatch => return false,
            Bet::Lost(start, _) => start,
        };
        self.consumed(text, start).map(|span| self.groups(text, span, marks)).is_some()
    }

    /// Tries for groups at the first place from `from` where a match could start. If one does
    /// start there, it is the leftmost.
    #[inline]
    pub(super) fn bet(&mut self, text: &[u8], from: usize, marks: &mut [Mark]) -> Bet {
        let (plan, input) = (self.plan, Input::whole(text));
        let Cache { dfas, trail, probes, gauge, odds, .. } = &mut *self.cache;
        if !plan.may_bet || !(plan.starts_at_edge() || odds.favour_betting()) {
            return Bet::Lost(from, from);
        }
        let mut start = from;
        if let Some(scan) = &plan.scan {
            let Some(it) = candidate(plan, scan, gauge, &input, from, dfas.leftmost(plan)) else {
                return Bet::NoMatch;
            };
            start = it.start;
        }
        let outcome = dfas.groups(plan).groups((&input, start), trail, probes, marks);
        odds.record(outcome.is_ok_and(|run| run.has_match()));
        if let Ok(run) = outcome
            && run.has_match()
        {
            mark_whole(marks, (start, run.end));
            return Bet::Won((start, run.end), run.at);
        }
        marks.fill(0);
        match outcome {
            Ok(_) if plan.starts_at_edge() => Bet::NoMatch,
            _ => Bet::Lost(start, outcome.map_or_else(|read| read, |run| run.at)),
        }
    }

    /// Sets the groups of the match that read `span` in `marks`, which must be unset.
    #[inline]
    pub fn groups(&mut self, text: &[u8], span: Span, marks: &mut [Mark]) {
        if marks.len() > 2 || self.plan.moves_start {
            self.inner_groups(text, span, marks);
        }
        mark_whole(marks, span);
    }

    fn inner_groups(&mut self, text: &[u8], (start, end): Span, marks: &mut [Mark]) {
        let (plan, input) = (self.plan, Input { text, limit: end + 1 });
        let Cache { dfas, trail, probes, simulation, .. } = &mut *self.cache;
        if dfas.groups(plan).groups((&input, start), trail, probes, marks).is_err() {
            let machine = (&*plan.program, &**plan.nfa(Shape::Capturing));
            simulation.get_or_insert_default().groups(machine, (text, start..end), probes, marks);
        }
    }

    /// Applies `\K` to a match.
    #[inline]
    pub fn reported(&mut self, text: &[u8], span: Span) -> Span {
        if self.plan.moves_start { (self.kept_start(text, span), span.1) } else { span }
    }

    fn kept_start(&mut self, text: &[u8], span: Span) -> usize {
        let mut marks = std::mem::take(&mut self.cache.spare_marks);
        marks.clear();
        marks.resize(2 * self.plan.names.len(), 0);
        self.groups(text, span, &mut marks);
        let start = marks[0] - 1;
        self.cache.spare_marks = marks;
        start
    }
}

/// Sets group 0, whose start `\K` may have set already.
#[inline]
fn mark_whole(marks: &mut [Mark], (start, end): Span) {
    (marks[0], marks[1]) = (marks[0].max(start + 1), end + 1);
}
