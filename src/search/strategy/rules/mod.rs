//! A set, or a long alternation, which is a set with priorities.
//!
//! The rules' *joint* DFA is the quickest way while it has few states. When it spends more time
//! learning than reading, it rests, and the rules are searched apart: see [`crate::rules`].

mod apart;
mod compiled;
mod split;

use std::sync::OnceLock;

use super::base::{Strategy, earliest_by_dfa};
use crate::dfa::Tags;
use crate::nfa::{Mark, PatternId};
use crate::payoff::Terms;
use crate::rules::Table;
use crate::search::cache::Role;
use crate::search::core::Core;
use crate::search::iteration::Iteration;
use crate::search::pattern_set::PatternSet;
use crate::search::pool::Pool;
use crate::search::progress::{Goal, Progress};
use crate::search::searcher::Searcher;
use crate::span::Span;
use crate::syntax::hir::Hir;
use crate::tuning::Engine;
use apart::{Apart, RuleCache};
use compiled::Chooser;

/// From this many rules, a set that its index suits does not try the joint DFA for `matches`.
const MANY: usize = 48;

/// The bytes that a DFA could read in the time of one more search, or of one stop at a match.
const SEARCH_PRICE: usize = 8;
const JOINT_MATCHES: Terms =
    Terms { credit: 512, savings: 4096, rest: 1 << 16, longest_rest: 1 << 24 };

/// Searching apart is this many times quicker than a joint DFA that thrashes, so it may reread so
/// many times more before an iteration turns to that for its doomed threads.
const REREADING_DISCOUNT: usize = 256;

pub(super) struct Rules {
    joint: Box<dyn Strategy>,
    /// Picks the strategy of one rule.
    choose: Chooser,
    /// The branches as rules, if it is an alternation.
    branches: OnceLock<Vec<Hir>>,
    table: OnceLock<Table>,
    pool: Pool<RuleCache>,
}

impl Rules {
    pub fn suits(core: &Core, joint: &dyn Strategy) -> bool {
        let is_forced = core.settings.tuning.engine == Engine::Rules;
        match core.patterns() {
            [pattern] if !core.settings.is_set => {
                let branches = split::count_branches(pattern);
                let is_long = branches >= 8 && pattern.states >= 400 && joint.runs_dfa_forward();
                core.min_len > 0
                    && (is_long && core.settings.tuning.shortcuts || is_forced && branches > 1)
            }
            patterns => patterns.len() > 1,
        }
    }

    pub fn new(joint: Box<dyn Strategy>, choose: Chooser) -> Rules {
        Rules {
            joint,
            choose,
            branches: OnceLock::new(),
            table: OnceLock::new(),
            pool: Pool::default(),
        }
    }

    fn hirs<'a>(&'a self, core: &'a Core) -> &'a [Hir] {
        match core.patterns() {
            [pattern] => match split::bare_branches(pattern) {
                Some(branches) => branches,
                None => self.branches.get_or_init(|| split::wrapped_branches(pattern)),
            },
            patterns => patterns,
        }
    }

    #[inline]
    fn table(&self, core: &Core) -> &Table {
        self.table
            .get_or_init(|| Table::new(self.hirs(core), core.settings.lines.is_some(), core.isa()))
    }

    #[inline]
    fn apart<'a>(&'a self, core: &'a Core, text: &'a [u8], start: usize) -> Apart<'a> {
        let (table, hirs) = (self.table(core), self.hirs(core));
        Apart::new(
            table,
            compiled::RuleSource { core, hirs, choose: self.choose },
            self.pool.get(|| RuleCache::new(core, hirs.len())),
            text,
            start,
        )
    }

    /// Whether the index does so well that the joint DFA is not worth a try on a whole text.
    #[inline]
    fn is_selective(&self, core: &Core) -> bool {
        let count = core.patterns().len();
        core.settings.tuning.shortcuts
            && Rules::can_be_apart(core)
            && count >= MANY
            && self.table(core).is_selective()
    }

    /// A rule that is searched apart starts near its factor, where `\G` must not hold.
    fn can_be_apart(core: &Core) -> bool {
        !core.uses_search_start
    }

    /// The answer of the joint DFA for `role`, unless that rests or gives up.
    #[inline(always)]
    fn attempt<T>(
        searcher: &mut Searcher,
        role: Role,
        search: impl FnOnce(&mut Searcher) -> T,
    ) -> Option<T> {
        if !Rules::can_be_apart(searcher.core) {
            return Some(search(searcher));
        }
        let is_forced = searcher.core.settings.tuning.engine == Engine::Rules;
        let dfa = searcher.dfa(role).0;
        (dfa.payoff.is_on() && !is_forced).then_some(())?;
        dfa.may_give_up = true;
        let answer = search(searcher);
        let dfa = searcher.dfa(role).0;
        dfa.may_give_up = false;
        dfa.payoff.is_on().then_some(answer)
    }

    /// Counts bytes that went by while the joint DFA for `role` rested.
    fn count_rest(searcher: &mut Searcher, role: Role, bytes: usize) {
        searcher.dfa(role).0.payoff.advance(bytes);
    }

    /// Returns whether it found them all. It gives up if trying each rule in turn would be quicker.
    fn matches_jointly(
        &self,
        searcher: &mut Searcher,
        start: usize,
        found: &mut PatternSet,
    ) -> bool {
        let (mut progress, rules) = (Progress::Idle(searcher.align(start)), found.capacity);
        searcher.cache.joint_matches.advance(SEARCH_PRICE * rules);
        loop {
            let (from, steps) = (progress.at(), searcher.dfa(Role::Every).0.steps);
            let tags = self.joint.forward(searcher, &mut progress, Goal::AnyEnd(Role::Every));
            let (text, dfa) = (searcher.text(), searcher.dfa(Role::Every).0);
            if let Some(run) = progress.run().filter(|_| tags.has(Tags::MATCH)) {
                dfa.patterns(run).iter().for_each(|&pattern| found.insert(pattern as usize));
            }
            let to = if tags.has(Tags::DEAD) { text.len() } else { progress.at() };
            let (stepped, payoff) =
                ((dfa.steps - steps) as usize, &mut searcher.cache.joint_matches);
            payoff.advance(to.saturating_sub(from) * (1 + (rules - found.len) / 16));
            let pays = !Rules::can_be_apart(searcher.core)
                || payoff.pay(stepped + SEARCH_PRICE, &JOINT_MATCHES);
            if tags.has(Tags::DEAD) || found.is_full() || !pays {
                return tags.has(Tags::DEAD) || found.is_full();
            }
        }
    }

    fn leftmost_apart(&self, searcher: &mut Searcher, start: usize) -> Option<apart::Leftmost> {
        let text = searcher.text();
        let found = self.apart(searcher.core, text, start).leftmost();
        Rules::count_rest(
            searcher,
            Role::Leftmost,
            found.map_or(text.len(), |it| it.span.end) - start,
        );
        found
    }
}

impl Strategy for Rules {
    fn forward(&self, searcher: &mut Searcher, progress: &mut Progress, goal: Goal) -> Tags {
        self.joint.forward(searcher, progress, goal)
    }

    fn earliest(&self, core: &Core, text: &[u8], start: usize) -> Option<usize> {
        if !self.is_selective(core) {
            let (searcher, role) = (&mut Searcher::new(core, text), core.earliest_role());
            if let Some(end) =
                Rules::attempt(searcher, role, |it| earliest_by_dfa(&*self.joint, it, start))
            {
                return end;
            }
            Rules::count_rest(searcher, role, text.len() - start);
        }
        self.apart(core, text, start).any()
    }

    fn leftmost(&self, searcher: &mut Searcher, start: usize) -> Option<Span> {
        Rules::attempt(searcher, Role::Leftmost, |it| self.joint.leftmost(it, start))
            .unwrap_or_else(|| Some(self.leftmost_apart(searcher, start)?.span))
    }

    fn captures(&self, searcher: &mut Searcher, start: usize, marks: &mut [Mark]) -> bool {
        Rules::attempt(searcher, Role::Leftmost, |it| self.joint.captures(it, start, marks))
            .unwrap_or_else(|| {
                marks.fill(0);
                self.leftmost_apart(searcher, start)
                    .map(|it| searcher.groups(it.span, marks))
                    .is_some()
            })
    }

    fn next(&self, searcher: &mut Searcher, iteration: &mut Iteration) -> Option<Span> {
        let Some(start) = iteration.restart_point(searcher) else {
            return self.joint.next(searcher, iteration);
        };
        if let Some(span) =
            Rules::attempt(searcher, Role::Leftmost, |it| self.joint.next(it, iteration))
        {
            return span;
        }
        iteration.restart(searcher, start);
        let found = self.leftmost_apart(searcher, start);
        iteration.progress = found.map_or(Progress::Done, |it| Progress::Idle(it.span.end));
        let apart::Leftmost { span, rule, reread } = found?;
        iteration.count_search(span.end, span.end + reread / REREADING_DISCOUNT);
        iteration.pattern = rule as PatternId;
        Some(span)
    }

    fn next_captures(
        &self,
        searcher: &mut Searcher,
        iteration: &mut Iteration,
        marks: &mut [Mark],
    ) -> bool {
        if let Some(start) = iteration.restart_point(searcher) {
            let jointly = |it: &mut Searcher| self.joint.next_captures(it, iteration, marks);
            if let Some(is_match) = Rules::attempt(searcher, Role::Leftmost, jointly) {
                return is_match;
            }
            marks.fill(0);
            iteration.restart(searcher, start);
        }
        let span = searcher.cache.batch.pop().or_else(|| self.next(searcher, iteration));
        span.map(|span| searcher.groups(span, marks)).is_some()
    }

    fn matches(&self, core: &Core, text: &[u8], start: usize, found: &mut PatternSet) {
        if !self.is_selective(core) {
            let searcher = &mut Searcher::new(core, text);
            let jointly = |it: &mut Searcher| self.matches_jointly(it, start, found);
            if searcher.cache.joint_matches.is_on()
                && Rules::attempt(searcher, Role::Every, jointly) == Some(true)
            {
                return;
            }
            searcher.cache.joint_matches.advance(1 + text.len() - start);
            Rules::count_rest(searcher, Role::Every, text.len() - start);
        }
        self.apart(core, text, start).all(found);
    }

    fn next_line(&self, searcher: &mut Searcher, from: usize) -> Option<usize> {
        Rules::attempt(searcher, Role::Leftmost, |it| self.joint.next_line(it, from))
            .unwrap_or_else(|| {
                let text = searcher.text();
                let place = self.apart(searcher.core, text, from).first_line();
                Rules::count_rest(searcher, Role::Leftmost, place.unwrap_or(text.len()) - from);
                place
            })
    }
}
