//! Shares a search between the automata and the backtracker.
//!
//! The automata answer alone if their pattern is exact. Otherwise it matches a superset, and so can
//! only rule text out: no match starts before the first of theirs, and the backtracker goes on from
//! there.

use std::sync::{Arc, OnceLock};

use super::backtrack::{Program, Rules, Run};
use super::input::Scope;
use super::{CompileError, Error, Result, RuntimeError};
use crate::nfa::Mark;
use crate::search::{LocalNames, MatchIter, Plan, Settings};
use crate::span::Span;
use crate::syntax::error::Cause;
use crate::syntax::hir::{Look, Node};
use crate::syntax::{self, Options, Parsed};

/// Asking the automata for a candidate pays only if it saves the backtracker this many bytes.
const CANDIDATE_PRICE: usize = 24;
const LONGEST_REST: usize = 4 << 10;

pub(super) struct Engine {
    pub plan: Arc<Plan>,
    settings: Settings,
    rules: Rules,
    /// For an exact pattern it is compiled only if some search needs it.
    program: OnceLock<Result<Program>>,
    has_text_anchor: bool,
    has_search_anchor: bool,
    moves_start: bool,
}

/// When to ask for the next candidate. An iteration carries it from one search to the next.
#[derive(Clone, Copy, Default)]
pub(super) struct Pace {
    /// Up to here the backtracker tries each start by itself.
    unasked_until: usize,
    /// How far that is past the latest candidate. It doubles while they come close together.
    rest: usize,
}

pub(super) fn parse(pattern: &str, settings: &Settings) -> Result<Parsed> {
    let size_limit = settings.size_limit.unwrap_or(settings.syntax.size_limit);
    syntax::parse_as_written(pattern, &Options { size_limit, ..settings.syntax }).map_err(|error| {
        match error.cause {
            Cause::TooBig => {
                CompileError::InnerError(crate::Error::CompiledTooBig(size_limit)).into()
            }
            _ => Error::of_syntax(&error, pattern),
        }
    })
}

impl Engine {
    pub fn new(pattern: String, settings: Settings, rules: Rules) -> Result<Engine> {
        let plan = Plan::new(vec![pattern.clone()], settings.clone()).map_err(|error| {
            parse(&pattern, &settings)
                .err()
                .unwrap_or_else(|| CompileError::InnerError(error).into())
        })?;
        let is_text_anchor = |it: &Node| matches!(it, Node::Look(Look::TextStart | Look::TextEnd));
        let engine = Engine {
            has_text_anchor: rules.allows_overrides && plan.core.has_node(is_text_anchor),
            has_search_anchor: plan.core.uses_search_start,
            moves_start: pattern.contains(r"\K"),
            plan: Arc::new(plan),
            settings,
            rules,
            program: OnceLock::new(),
        };
        if engine.plan.core.is_superset {
            engine.program()?;
        }
        if rules.refuses_empty && engine.program()?.is_always_empty {
            return Err(CompileError::PatternCanNeverMatch.into());
        }
        Ok(engine)
    }

    pub fn pattern(&self) -> &str {
        &self.plan.sources[0]
    }

    #[inline]
    pub fn names(&self) -> Option<LocalNames> {
        self.plan.core.names.has_any().then(|| self.plan.searcher(&[]).names())?
    }

    fn program(&self) -> Result<&Program> {
        let compile = || Program::new(self.pattern(), &self.settings, self.rules);
        self.program.get_or_init(compile).as_ref().map_err(Error::clone)
    }

    /// Whether `scope` leaves the automata's anchors as they are.
    #[inline]
    fn keeps_anchors(&self, scope: &Scope) -> bool {
        (!self.has_text_anchor || scope.has_start && scope.has_end)
            && (!self.has_search_anchor || scope.has_search_start(self.rules.allows_overrides))
    }

    #[inline]
    fn is_exact(&self, scope: &Scope) -> bool {
        !self.plan.core.is_superset && self.keeps_anchors(scope)
    }

    /// Whether the automata's usual searches give the answer, with nothing to check.
    #[inline]
    fn is_plain(&self, text: &[u8], scope: &Scope) -> bool {
        let takes_any = !self.rules.refuses_empty && !self.rules.refuses_last_line;
        self.is_exact(scope) && takes_any && !scope.is_anchored && scope.end == text.len()
    }

    #[inline]
    pub fn linear_iteration<'t>(&self, text: &'t [u8], scope: &Scope) -> Option<MatchIter<'_, 't>> {
        (self.is_plain(text, scope) && scope.start() == 0).then(|| MatchIter::new(&self.plan, text))
    }

    #[inline]
    pub fn is_match(&self, text: &[u8], scope: &Scope) -> Result<bool> {
        match self.is_plain(text, scope) {
            true => Ok(self.plan.earliest(text, scope.start()).is_some()),
            false => self.search(text, scope, &mut Pace::default(), &mut [0; 2]),
        }
    }

    #[inline]
    pub fn find(&self, text: &[u8], scope: &Scope, pace: &mut Pace) -> Result<Option<Span>> {
        if self.is_plain(text, scope) {
            return Ok(self.plan.find(text, scope.start()));
        }
        let mut marks = [0; 2];
        let is_found = self.search(text, scope, pace, &mut marks)?;
        Ok(is_found.then(|| Span { start: marks[0] - 1, end: marks[1] - 1 }))
    }

    /// Sets the groups of the first match in `marks`, which must be unset.
    #[inline]
    pub fn captures(
        &self,
        text: &[u8],
        scope: &Scope,
        pace: &mut Pace,
        marks: &mut [Mark],
    ) -> Result<bool> {
        match self.is_plain(text, scope) {
            true => Ok(self.plan.admits(text, scope.start())
                && self.plan.captures(text, scope.start(), marks).is_some()),
            false => self.search(text, scope, pace, marks),
        }
    }

    /// `marks` has room for every group, or for the whole match alone.
    fn search(
        &self,
        text: &[u8],
        scope: &Scope,
        pace: &mut Pace,
        marks: &mut [Mark],
    ) -> Result<bool> {
        if scope.start() > scope.end {
            return Ok(false);
        }
        if self.is_exact(scope) {
            let mut searcher = self.plan.with_automata().searcher(text);
            let within = Span { start: scope.start(), end: scope.end };
            let Some(span) = searcher.leftmost_within(within, scope.is_anchored) else {
                return Ok(false);
            };
            if marks.len() > 2 {
                searcher.groups(span, marks);
            } else {
                marks.copy_from_slice(&[searcher.reported(span).start + 1, span.end + 1]);
            }
            if marks[0] < marks[1]
                || !self.rules.refuses_empty && !self.rules.refuses_at(text, span.start)
            {
                return Ok(true);
            }
        }
        let mut run = Run::new(self.program()?, text, scope);
        let is_found = self.backtrack(&mut run, text, scope, pace).map_err(Error::RuntimeError)?;
        if is_found {
            run.copy_marks(marks);
        }
        Ok(is_found)
    }

    fn backtrack(
        &self,
        run: &mut Run<'_>,
        text: &[u8],
        scope: &Scope,
        pace: &mut Pace,
    ) -> std::result::Result<bool, RuntimeError> {
        let (mut at, past_end) = (scope.start(), scope.end + 1);
        if scope.is_anchored || run.is_anchored() {
            return run.search(&mut at, scope.start() + 1);
        }
        // The automata must tell where a match begins to read, whatever search it is a part of.
        let can_ask = self.keeps_anchors(scope)
            && (self.plan.core.is_superset || !self.moves_start && !self.has_search_anchor);
        if !can_ask {
            return run.search(&mut at, past_end);
        }
        let mut is_wary = false;
        while at < past_end {
            if at >= pace.unasked_until || is_wary {
                let Some(candidate) = self.plan.find(text, at) else { break };
                let has_paid = candidate.start - at >= CANDIDATE_PRICE;
                pace.rest =
                    if has_paid { 0 } else { (2 * pace.rest).clamp(CANDIDATE_PRICE, LONGEST_REST) };
                at = candidate.start;
                pace.unasked_until =
                    if is_wary { at + 1 } else { candidate.end.max(at + 1) + pace.rest };
            }
            match run.search(&mut at, pace.unasked_until.min(past_end)) {
                Ok(false) => {}
                // The steps went on a start that the automata rule out. From now on they vet each.
                Err(_) if !is_wary && self.plan.find(text, at).is_none_or(|it| it.start > at) => {
                    is_wary = true;
                    run.renew_steps();
                }
                outcome => return outcome,
            }
        }
        Ok(false)
    }
}
