//! Goes from one match to the next, in time that is linear in the whole text.
//!
//! A search can read far past its match, and the next would read that again. Once such rereading
//! outweighs the text passed, the threads that outlived the match are handed on as doomed.

use super::bodies::CONTEXT;
use super::matcher::{Goal, Matcher, Progress, Role};
use crate::dfa::{Batch, Input, Start, Tags};
use crate::nfa::NoProbes;
use crate::span::Span;
use crate::tuning::Knob;

/// Rereading is tolerated up to the length of the text passed, and this much more.
const FREE_REREADING: Knob = Knob::new(32, 0);

impl Matcher {
    /// Every call from here on must be given the same text.
    #[inline(always)]
    pub fn begin_iteration(&mut self, text: &[u8], start: usize) {
        (self.reread, self.previous_end) = (0, self.begin(text, start, Goal::Leftmost));
    }

    /// The next match that is decided within the input's limit.
    pub fn next(&mut self, input: &Input<'_>) -> Option<Span> {
        self.run(input, Tags::NONE).has(Tags::DEAD).then(|| self.conclude(input.text))?
    }

    /// Takes the match of the search, which has finished, and prepares the next one.
    #[inline(always)]
    pub fn conclude(&mut self, text: &[u8]) -> Option<Span> {
        let span = self.span(text);
        self.progress = Progress::Done;
        let (span, facts) = (span?, self.facts);
        let dfa = self.dfa(Role::Leftmost).0;
        let read = dfa.at();
        if facts.is_set {
            self.latest_pattern = dfa.patterns().iter().copied().min().unwrap_or(0);
        }
        self.resume_after(span.end, read);
        if !self.may_start_afresh() {
            self.carry_on(text, span.end);
        }
        Some(span)
    }

    /// Starts the next search in a state that remembers the match before it.
    fn carry_on(&mut self, text: &[u8], end: usize) {
        let start = if self.facts.may_be_empty { Start::AfterMatch } else { Start::Unanchored };
        match self.reread > FREE_REREADING.get() as isize {
            true => self.dfa(Role::Leftmost).0.restart(start),
            false => self.dfa(Role::Leftmost).0.start(text, end, start),
        }
        self.progress = Progress::Running;
    }

    /// Whether the next search need know nothing of those before, and may read what it likes.
    #[inline(always)]
    pub fn may_start_afresh(&self) -> bool {
        !self.facts.may_be_empty && self.reread <= FREE_REREADING.get() as isize
    }

    /// Has the next search start at `next`, after one that read as far as `read`.
    #[inline(always)]
    pub fn resume_after(&mut self, next: usize, read: usize) {
        self.count_search(next, read);
        self.progress = Progress::Idle(next);
    }

    #[inline(always)]
    fn count_search(&mut self, next: usize, read: usize) {
        self.reread += (read - next) as isize - 1 - (next - self.previous_end) as isize;
        self.previous_end = next;
    }

    /// The end of the latest match that has been found.
    #[inline(always)]
    pub fn previous_end(&self) -> usize {
        self.previous_end
    }

    /// Forgets all that was found from `start`, where the iteration could have started afresh.
    pub fn rewind(&mut self, start: usize) {
        (self.progress, self.previous_end) = (Progress::Idle(start), self.previous_end.min(start));
        self.reread = self.reread.min(FREE_REREADING.get() as isize);
    }

    /// As `run` over a short stretch, but goes on through matches that follow closely on each other,
    /// which it leaves in `batch`. The program must be one pattern with no empty match.
    #[inline]
    pub fn collect(&mut self, input: &Input<'_>, batch: &mut Batch) -> Tags {
        let idle_at = self.idle_at();
        self.progress = Progress::Running;
        let (dfa, probes) = self.dfa(Role::Leftmost);
        idle_at.into_iter().for_each(|at| dfa.start(input.text, at, Start::Unanchored));
        let (tags, floor) = (dfa.collect(input, batch, probes), dfa.floor());
        if batch.len() > 0 {
            self.count_search(floor, floor + 1);
        }
        tags
    }
}

/// What a stream needs, whose text is cut off at both ends.
impl Matcher {
    /// So much text before a place must be kept, beside what look-behinds read.
    pub const CONTEXT: usize = CONTEXT;

    /// Where `\G` holds.
    pub fn search_start(&mut self) -> &mut usize {
        &mut self.probes.search_start
    }

    /// Follows the text when its first `count` bytes are dropped.
    pub fn shift(&mut self, count: usize) {
        self.previous_end = self.previous_end.saturating_sub(count);
        match &mut self.progress {
            Progress::Idle(at) => *at -= count,
            Progress::Running => self.dfa(Role::Leftmost).0.shift(count),
            Progress::Done => {}
        }
    }

    /// The match that ends where the search has paused, if no text to come could change it.
    pub fn settle(&mut self, text: &[u8]) -> Option<Span> {
        let at = self.running().filter(|dfa| dfa.is_settled())?.at();
        // Only doomed threads are left to ask a probe.
        self.dfa(Role::Leftmost).0.advance(&Input::whole(&text[..at]), Tags::NONE, &mut NoProbes);
        self.conclude(text)
    }

    /// The earliest place from which the text that the running search has read is the beginning of a
    /// match. The floor rises to just before that.
    pub fn oldest_start(&mut self, text: &[u8]) -> usize {
        let read = Span { start: self.floor(), end: self.at() };
        let oldest =
            self.search_reverse(Role::Unfinished, text, read, Goal::Leftmost).unwrap_or(read.end);
        self.dfa(Role::Leftmost).0.raise_floor(oldest.saturating_sub(1));
        oldest
    }
}
