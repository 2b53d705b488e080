//! A set, or a long alternation, which is a set with priorities.
//!
//! The rules' *joint* DFA is the quickest way while it has few states. When it spends more time
//! learning than reading, it rests, and the rules are searched apart: see [`crate::rules`].

mod apart;
mod compiled;
mod set;
mod split;

use std::sync::Arc;

use super::pattern_set::PatternSet;
use super::searcher::{Jump, Searcher};
use crate::core::Goal;
use crate::dfa::Input;
use crate::nfa::{PatternId, Slot};
use crate::payoff::{Payoff, Terms};
use crate::span::Span;
use crate::tuning::{Engine, Knob};
use apart::{Apart, Leftmost, RuleCache};
pub(super) use set::RuleSet;

/// From this many rules, a set that its index suits does not try the joint DFA on a whole text.
const MANY: Knob = Knob::new(48, 2);

/// The bytes that a DFA could read in the time of one more search, or of one stop at a match.
const SEARCH_PRICE: usize = 8;
const JOINT_MATCHES: Terms =
    Terms { credit: 512, savings: 4096, rest: 1 << 16, longest_rest: 1 << 24 };

/// Searching apart is this many times quicker than a joint DFA that thrashes, so it may reread so
/// many times more before an iteration turns to that for its doomed threads.
const REREADING_DISCOUNT: Knob = Knob::new(256, 1);

/// Asks each question of the `joint` searcher while that pays, and otherwise of the rules apart.
pub(super) struct RuleSearcher {
    set: Arc<RuleSet>,
    is_forced: bool,
    /// Of finding all the patterns of a set with one DFA, and not one by one.
    joint_matches: Payoff,
    cache: Option<Box<RuleCache>>,
}

impl RuleSearcher {
    pub fn new(set: &Arc<RuleSet>) -> RuleSearcher {
        let is_forced = set.program.settings.tuning.engine == Engine::Rules;
        RuleSearcher {
            set: Arc::clone(set),
            is_forced,
            joint_matches: Payoff::default(),
            cache: None,
        }
    }

    #[inline(always)]
    pub fn forget_text(&mut self) {
        self.cache.iter_mut().for_each(|cache| cache.forget_text());
    }

    pub fn earliest(&mut self, joint: &mut Searcher, text: &[u8], from: Jump) -> Option<usize> {
        if !self.is_selective() {
            if let Some(end) = self.attempt(joint, Goal::Earliest, |it| it.earliest(text, from)) {
                return end;
            }
            count_rest(joint, Goal::Earliest, text.len() - from.start);
        }
        self.apart(text, from.start).any()
    }

    pub fn matches(
        &mut self,
        joint: &mut Searcher,
        text: &[u8],
        from: Jump,
        found: &mut PatternSet,
    ) {
        if !self.is_selective() {
            let mut payoff = std::mem::take(&mut self.joint_matches);
            let is_done = payoff.is_on() && {
                payoff.advance(SEARCH_PRICE * found.capacity);
                let pays = |found: &PatternSet, passed: usize, stepped: usize| {
                    payoff.advance(passed * (1 + (found.capacity - found.len) / 16));
                    payoff.pay(stepped + SEARCH_PRICE, &JOINT_MATCHES)
                };
                self.attempt(joint, Goal::Earliest, |it| it.matches(text, from, found, pays))
                    == Some(true)
            };
            self.joint_matches = payoff;
            if is_done {
                return;
            }
            self.joint_matches.advance(1 + text.len() - from.start);
            count_rest(joint, Goal::Earliest, text.len() - from.start);
        }
        self.apart(text, from.start).all(found);
    }

    pub fn leftmost(&mut self, joint: &mut Searcher, text: &[u8], from: Jump) -> Option<Span> {
        self.attempt(joint, Goal::Leftmost, |it| it.leftmost(text, from))
            .unwrap_or_else(|| Some(self.leftmost_apart(joint, text, from.start)?.span))
    }

    pub fn captures(
        &mut self,
        joint: &mut Searcher,
        text: &[u8],
        from: Jump,
        slots: &mut [Slot],
    ) -> bool {
        self.attempt(joint, Goal::Leftmost, |it| it.captures(text, from, slots)).unwrap_or_else(
            || {
                slots.fill(0);
                let found = self.leftmost_apart(joint, text, from.start);
                found.map(|it| joint.matcher.groups(text, it.span, slots)).is_some()
            },
        )
    }

    pub fn next(&mut self, joint: &mut Searcher, text: &[u8]) -> Option<Span> {
        let input = &Input::whole(text);
        let Some(start) = joint.restart_point() else { return joint.next(input) };
        self.attempt(joint, Goal::Leftmost, |it| it.next(input))
            .unwrap_or_else(|| self.next_apart(joint, text, start))
    }

    pub fn next_captures(&mut self, joint: &mut Searcher, text: &[u8], slots: &mut [Slot]) -> bool {
        let Some(start) = joint.restart_point() else { return joint.next_captures(text, slots) };
        self.attempt(joint, Goal::Leftmost, |it| it.next_captures(text, slots)).unwrap_or_else(
            || {
                slots.fill(0);
                self.next_apart(joint, text, start)
                    .map(|it| joint.matcher.groups(text, it, slots))
                    .is_some()
            },
        )
    }

    /// A place in the first line from `from` that matches.
    pub fn next_line(&mut self, joint: &mut Searcher, text: &[u8], from: usize) -> Option<usize> {
        self.attempt(joint, Goal::Earliest, |it| it.earliest(text, Jump::none(from)))
            .unwrap_or_else(|| {
                let place = self.apart(text, from).first_line();
                count_rest(joint, Goal::Earliest, place.unwrap_or(text.len()) - from);
                place
            })
    }

    /// The answer of the joint DFA for `goal`, unless that rests or gives up.
    #[inline(always)]
    fn attempt<T>(
        &self,
        joint: &mut Searcher,
        goal: Goal,
        search: impl FnOnce(&mut Searcher) -> T,
    ) -> Option<T> {
        let learning = joint.matcher.learning(goal);
        (learning.payoff.is_on() && !self.is_forced).then_some(())?;
        learning.may_give_up = true;
        let answer = search(joint);
        let learning = joint.matcher.learning(goal);
        learning.may_give_up = false;
        learning.payoff.is_on().then_some(answer)
    }

    /// Whether the index does so well that the joint DFA is not worth a try on a whole text.
    #[inline]
    fn is_selective(&self) -> bool {
        self.set.program.patterns.len() >= MANY.get() && self.set.table().is_selective()
    }

    fn next_apart(&mut self, joint: &mut Searcher, text: &[u8], start: usize) -> Option<Span> {
        joint.rewind(start);
        joint.matcher.finish();
        let Leftmost { span, rule, reread } = self.leftmost_apart(joint, text, start)?;
        joint.matcher.resume_after(span.end, span.end + reread / REREADING_DISCOUNT.get());
        joint.matcher.latest_pattern = rule as PatternId;
        Some(span)
    }

    fn leftmost_apart(
        &mut self,
        joint: &mut Searcher,
        text: &[u8],
        start: usize,
    ) -> Option<Leftmost> {
        let found = self.apart(text, start).leftmost();
        count_rest(joint, Goal::Leftmost, found.map_or(text.len(), |it| it.span.end) - start);
        found
    }

    #[inline]
    fn apart<'a>(&'a mut self, text: &'a [u8], start: usize) -> Apart<'a> {
        let cache = self.cache.get_or_insert_with(|| RuleCache::new(&self.set));
        Apart::new(&self.set, cache, text, start)
    }
}

/// Counts bytes that went by while the joint DFA for `goal` rested.
fn count_rest(joint: &mut Searcher, goal: Goal, bytes: usize) {
    joint.matcher.learning(goal).payoff.advance(bytes);
}
