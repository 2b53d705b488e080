//! The rules that have had to be compiled, within one budget for them all.

use crate::core::{Goal, Matcher, Program, Settings};
use crate::dfa::{Input, Tags};
use crate::rules::RuleId;
use crate::search::method::Method;
use crate::search::searcher::{Jump, Searcher};
use crate::span::Span;
use crate::syntax::hir::Hir;
use crate::tuning::count_work;
use crate::unicode::utf8;

/// Roughly what a compiled rule takes before it has cached a state, and for each state of its NFA.
const RULE_BYTES: usize = 8 << 10;
const STATE_BYTES: usize = 100;

/// One rule, and the text to try it on.
#[derive(Clone, Copy)]
pub(super) struct Trial<'a> {
    pub whole: &'a Program,
    pub id: RuleId,
    pub hir: &'a Hir,
    pub text: &'a [u8],
    /// Where the search started.
    pub start: usize,
}

struct CompiledRule {
    searcher: Searcher,
    /// It has been used on the current text.
    is_current: bool,
}

#[derive(Default)]
pub(super) struct CompiledRules {
    /// By their numbers, as far as any has been needed.
    rules: Vec<Option<Box<CompiledRule>>>,
    /// Those that are current. They keep their look-arounds' answers, which would take as long as the
    /// text to work out again at each of their literals.
    current: Vec<RuleId>,
    bytes: usize,
    /// The bytes that their automata have stepped over, those of look-arounds included.
    pub steps: u64,
}

/// What a rule's DFA found from some place on.
pub(super) enum Finding {
    /// For a goal other than the leftmost match, only its end is known.
    Match(Span),
    /// No match starts before here.
    NoneBefore(usize),
}

impl CompiledRules {
    #[inline]
    pub fn forget_text(&mut self) {
        while let Some(id) = self.current.pop() {
            if let Some(rule) = &mut self.rules[id] {
                rule.searcher.matcher.forget_text();
                rule.is_current = false;
            }
        }
    }

    /// The end of some match of a rule, found as a regex of its own would find it.
    pub fn earliest(&mut self, trial: Trial<'_>) -> Option<usize> {
        (trial.text.len() - trial.start >= trial.hir.min_len).then_some(())?;
        self.with(trial, |searcher| searcher.earliest(trial.text, Jump::none(trial.start)))
    }

    /// Runs a rule's DFA from the start of `starts` until it has passed them and has no thread.
    pub fn run(&mut self, trial: Trial<'_>, starts: Span, goal: Goal) -> Finding {
        self.with(trial, |searcher| run_past(&mut searcher.matcher, trial, starts, goal))
    }

    fn with<T>(&mut self, trial: Trial<'_>, search: impl FnOnce(&mut Searcher) -> T) -> T {
        let searcher = self.searcher(trial);
        let (before, answer, after) = (searcher.usage(), search(searcher), searcher.usage());
        self.steps += after.0 - before.0;
        count_work((after.0 - before.0) as usize);
        self.bytes = (self.bytes + after.1).saturating_sub(before.1);
        answer
    }

    fn searcher(&mut self, Trial { whole, id, hir, text, .. }: Trial<'_>) -> &mut Searcher {
        let limit = whole.dfa_config().size_limit;
        if self.bytes > limit {
            self.rules.iter_mut().for_each(|rule| _ = rule.take_if(|it| !it.searcher.shed_dfas()));
            self.current.retain(|&id| self.rules[id].is_some());
            self.bytes = 0;
        }
        self.rules.resize_with(self.rules.len().max(id + 1), || None);
        let rule = self.rules[id].get_or_insert_with(|| {
            let settings = Settings {
                is_set: false,
                dfa_size_limit: Some(limit / 2),
                ..whole.settings.clone()
            };
            let searcher = Searcher::new(&Method::choose(whole.part(hir.clone(), settings)));
            self.bytes += RULE_BYTES + STATE_BYTES * hir.states;
            Box::new(CompiledRule { searcher, is_current: false })
        });
        if !std::mem::replace(&mut rule.is_current, true) {
            rule.searcher.begin_text(text);
            self.current.push(id);
        }
        &mut rule.searcher
    }
}

fn run_past(
    matcher: &mut Matcher,
    Trial { text, start, .. }: Trial<'_>,
    starts: Span,
    goal: Goal,
) -> Finding {
    let first =
        if matcher.decodes() { utf8::floor_boundary(text, starts.start) } else { starts.start };
    matcher.begin(text, first.max(start), goal);
    let mut tags = matcher.run(&Input { text, limit: starts.end + 1 }, Tags::NONE);
    if !goal.is_reached(tags) {
        tags = matcher.run(&Input::whole(text), Tags::IDLE);
    }
    let found = match goal {
        Goal::Leftmost => matcher.span(text),
        Goal::Earliest => matcher.match_end().map(|end| Span { start: end, end }),
    };
    // Having read the last symbol is not having read the edge after it, where a match may yet be.
    let cleared = if tags.has(Tags::DEAD) { usize::MAX } else { matcher.at() };
    found.map_or(Finding::NoneBefore(cleared), Finding::Match)
}
