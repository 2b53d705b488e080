//! The rules that a thread has had to compile, within one budget for them all.

use crate::dfa::{Start, Tags};
use crate::hash::FastMap;
use crate::rules::RuleId;
use crate::search::cache::Role;
use crate::search::core::Core;
use crate::search::progress::{Goal, Progress};
use crate::search::searcher::Searcher;
use crate::search::settings::Settings;
use crate::search::strategy::base::Strategy;
use crate::span::Span;
use crate::syntax::hir::Hir;
use crate::unicode::utf8;

/// Roughly what a compiled rule takes before it has cached a state, and for each state of its NFA.
const RULE_BYTES: usize = 8 << 10;
const STATE_BYTES: usize = 100;

pub(in crate::search::strategy) type Chooser = fn(&Core) -> Box<dyn Strategy>;

/// What rules are compiled from.
#[derive(Clone, Copy)]
pub(super) struct RuleSource<'a> {
    pub core: &'a Core,
    pub hirs: &'a [Hir],
    pub choose: Chooser,
}

struct CompiledRule {
    core: Core,
    /// Chosen when the rule is first searched for in all of a text.
    strategy: Option<Box<dyn Strategy>>,
    cached_bytes: usize,
}

#[derive(Default)]
pub(super) struct CompiledRules {
    rules: FastMap<RuleId, Box<CompiledRule>>,
    bytes: usize,
}

/// What a rule's DFA found from some place on.
pub(super) struct Finding {
    /// For a goal other than the leftmost match, only its end is known.
    pub span: Option<Span>,
    /// Without a match, none starts before here.
    pub read_to: usize,
    /// The DFA read the edge of the text, or died, so the rule has no later match either.
    pub is_over: bool,
}

impl CompiledRules {
    fn with<T>(
        &mut self,
        source: RuleSource<'_>,
        id: RuleId,
        search: impl FnOnce(&mut CompiledRule) -> T,
    ) -> T {
        let RuleSource { core, hirs, .. } = source;
        let limit = core.dfa_config().size_limit;
        if self.bytes > limit {
            *self = CompiledRules::default();
        }
        let rule = self.rules.entry(id).or_insert_with(|| {
            self.bytes += RULE_BYTES + STATE_BYTES * hirs[id].states;
            let settings = Settings {
                is_set: false,
                dfa_size_limit: Some(limit / 2),
                ..core.settings.clone()
            };
            let core =
                core.part(vec![hirs[id].clone()], settings).expect("it compiled with the others");
            Box::new(CompiledRule { core, strategy: None, cached_bytes: 0 })
        });
        let answer = search(rule);
        let cached = Searcher::new(&rule.core, &[]).cache.dfa_bytes();
        self.bytes = self.bytes + cached - std::mem::replace(&mut rule.cached_bytes, cached);
        answer
    }

    /// The end of some match of a rule, found as a regex of its own would find it.
    pub fn earliest(
        &mut self,
        source: RuleSource<'_>,
        id: RuleId,
        text: &[u8],
        start: usize,
    ) -> Option<usize> {
        (text.len() - start >= source.hirs[id].min_len).then_some(())?;
        self.with(source, id, |CompiledRule { core, strategy, .. }| {
            strategy.get_or_insert_with(|| (source.choose)(core)).earliest(core, text, start)
        })
    }

    /// Runs a rule's DFA from the start of `starts` until it has passed them and has no thread.
    /// No match starts before `floor`.
    pub fn run(
        &mut self,
        source: RuleSource<'_>,
        id: RuleId,
        text: &[u8],
        floor: usize,
        starts: Span,
        goal: Goal,
    ) -> Finding {
        self.with(source, id, |CompiledRule { core, .. }| {
            let searcher = &mut Searcher::new(core, text);
            let start =
                if core.decodes { utf8::floor_boundary(text, starts.start) } else { starts.start };
            let mut progress = Progress::Idle(start.max(searcher.align(floor)));
            // A look-around's answers last only as long as the searcher, so it goes on to the end.
            let stop = if core.program.checks.probes.is_empty() { Tags::IDLE } else { Tags::NONE };
            let mut tags =
                progress.step(searcher, starts.end + 1, Start::Unanchored, goal, Tags::NONE);
            if tags == Tags::NONE {
                tags = progress.step(searcher, usize::MAX, Start::Unanchored, goal, stop);
            }
            let span = match (progress.run(), goal) {
                (Some(run), Goal::Leftmost) => searcher.span_of(run),
                _ => progress.match_end().map(|end| Span { start: end, end }),
            };
            Finding { span, read_to: progress.at(), is_over: tags.has(Tags::DEAD) }
        })
    }
}

pub(super) const ANY_END: Goal = Goal::AnyEnd(Role::Leftmost);
