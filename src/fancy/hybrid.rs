//! Shares a search between the automata and the backtracker.
//!
//! The automata answer alone if their pattern is exact. Otherwise it matches a superset, and so can
//! only rule text out: no match starts before the first of theirs, and the backtracker goes on from
//! there.

use std::sync::{Arc, OnceLock};

use super::backtrack::{Backtracker, Bytecode, Constraints, compile};
use super::candidates::Candidates;
use super::error::{CompileError, Error, Result, RuntimeError};
use super::input::Scope;
use super::look_arounds::{Delegate, Delegates};
use crate::core::{LocalNames, Settings};
use crate::nfa::{Preference, Slot};
use crate::search::{MatchIter, Plan};
use crate::span::Span;
use crate::syntax::error::ErrorKind;
use crate::syntax::hir::{Look, Node};
use crate::syntax::{self, Options, Parsed};

pub(super) struct Hybrid {
    pub plan: Arc<Plan>,
    settings: Settings,
    constraints: Constraints,
    /// For an exact pattern it is compiled only if some search needs it.
    code: OnceLock<Result<Bytecode>>,
    /// For each of its `far_arounds`.
    delegates: OnceLock<Box<[Delegate]>>,
    /// The automata only rule text out.
    pub is_superset: bool,
    has_text_anchor: bool,
    has_search_anchor: bool,
    moves_start: bool,
}

/// The options as the parser takes them, with the size limit.
fn options(settings: &Settings) -> Options {
    let size_limit = settings.size_limit.unwrap_or(settings.syntax.size_limit);
    Options { size_limit, ..settings.syntax }
}

pub(super) fn parse(pattern: &str, settings: &Settings) -> Result<Parsed> {
    let options = options(settings);
    syntax::parse_as_written(pattern, &options).map_err(|fault| match fault.kind {
        ErrorKind::TooBig => {
            CompileError::InnerError(crate::Error::CompiledTooBig(options.size_limit)).into()
        }
        _ => Error::of_syntax(&fault, pattern),
    })
}

pub(super) fn bytecode(
    pattern: &str,
    settings: &Settings,
    constraints: Constraints,
) -> Result<Bytecode> {
    let is_longest = settings.preference == Preference::Longest;
    compile(&parse(pattern, settings)?, &options(settings), constraints, is_longest)
}

impl Hybrid {
    pub fn new(pattern: String, settings: Settings, constraints: Constraints) -> Result<Hybrid> {
        let plan = Plan::new(vec![pattern.clone()], settings.clone()).map_err(|error| {
            parse(&pattern, &settings)
                .err()
                .unwrap_or_else(|| CompileError::InnerError(error).into())
        })?;
        let is_text_anchor = |it: &Node| matches!(it, Node::Look(Look::TextStart | Look::TextEnd));
        let program = plan.compiled();
        let hybrid = Hybrid {
            has_text_anchor: constraints.allows_overrides
                && program.is_some_and(|it| it.patterns.iter().any(|hir| hir.any(is_text_anchor))),
            has_search_anchor: program.is_some_and(|it| it.uses_search_start),
            is_superset: plan.is_superset(),
            moves_start: pattern.contains(r"\K"),
            plan: Arc::new(plan),
            settings,
            constraints,
            code: OnceLock::new(),
            delegates: OnceLock::new(),
        };
        if hybrid.is_superset {
            hybrid.code()?;
        }
        if constraints.refuses_empty && hybrid.code()?.is_always_empty {
            return Err(CompileError::PatternCanNeverMatch.into());
        }
        Ok(hybrid)
    }

    pub fn pattern(&self) -> &str {
        &self.plan.sources[0]
    }

    #[inline]
    pub fn names(&self) -> Option<LocalNames> {
        self.plan
            .names
            .has_any()
            .then(|| self.plan.cache_for(&[]).matcher().labels.names.clone())?
    }

    fn code(&self) -> Result<&Bytecode> {
        let compile = || bytecode(self.pattern(), &self.settings, self.constraints);
        self.code.get_or_init(compile).as_ref().map_err(Error::clone)
    }

    /// There are none where the backtracker has its own view of the anchors.
    fn delegates<'r>(&'r self, code: &'r Bytecode) -> Option<Delegates<'r>> {
        let Constraints { allows_overrides, refuses_last_line, .. } = self.constraints;
        let whole = self.plan.compiled().filter(|_| !allows_overrides && !refuses_last_line)?;
        let arounds = &code.far_arounds[..];
        let each =
            self.delegates.get_or_init(|| arounds.iter().map(|_| Delegate::default()).collect());
        Some(Delegates { whole, arounds, each })
    }

    #[cfg(feature = "tuning")]
    pub fn steps(&self) -> u64 {
        self.plan.steps()
            + self.delegates.get().into_iter().flatten().map(Delegate::steps).sum::<u64>()
    }

    /// Whether `scope` leaves the automata's anchors as they are.
    #[inline]
    fn keeps_anchors(&self, scope: &Scope) -> bool {
        (!self.has_text_anchor || scope.has_start && scope.has_end)
            && (!self.has_search_anchor
                || scope.has_search_start(self.constraints.allows_overrides))
    }

    #[inline]
    fn is_exact(&self, scope: &Scope) -> bool {
        !self.is_superset && self.keeps_anchors(scope)
    }

    /// Whether the automata's usual searches give the answer, with nothing to check.
    #[inline]
    fn is_plain(&self, text: &[u8], scope: &Scope) -> bool {
        let takes_any = !self.constraints.refuses_empty && !self.constraints.refuses_last_line;
        self.is_exact(scope) && takes_any && !scope.is_anchored && scope.end == text.len()
    }

    #[inline]
    pub fn linear_iteration<'t>(&self, text: &'t [u8], scope: &Scope) -> Option<MatchIter<'_, 't>> {
        (self.is_plain(text, scope) && scope.start() <= text.len())
            .then(|| MatchIter::new(&self.plan, text, scope.start()))
    }

    #[inline]
    pub fn candidates<'t>(&self, text: &'t [u8]) -> Candidates<'_, 't> {
        Candidates::new(&self.plan, text)
    }

    #[inline]
    pub fn is_match(&self, text: &[u8], scope: &Scope) -> Result<bool> {
        match self.is_plain(text, scope) {
            true => Ok(self.plan.earliest(text, scope.start()).is_some()),
            false => self.search(&mut self.candidates(text), scope, &mut [0; 2]),
        }
    }

    #[inline]
    pub fn find<'r>(
        &'r self,
        candidates: &mut Candidates<'r, '_>,
        scope: &Scope,
    ) -> Result<Option<Span>> {
        let text = candidates.text();
        if self.is_plain(text, scope) {
            return Ok(self.plan.find(text, scope.start()));
        }
        let mut slots = [0; 2];
        let is_found = self.search(candidates, scope, &mut slots)?;
        Ok(is_found.then(|| Span { start: slots[0] - 1, end: slots[1] - 1 }))
    }

    /// Sets the groups of the first match in `slots`, which must be unset.
    #[inline]
    pub fn captures<'r>(
        &'r self,
        candidates: &mut Candidates<'r, '_>,
        scope: &Scope,
        slots: &mut [Slot],
    ) -> Result<bool> {
        let text = candidates.text();
        match self.is_plain(text, scope) {
            true => {
                let lead = self.plan.screen(text, scope.start());
                Ok(lead.and_then(|lead| self.plan.captures(text, lead, slots, |_| ())).is_some())
            }
            false => self.search(candidates, scope, slots),
        }
    }

    /// `slots` has room for every group, or for the whole match alone.
    fn search<'r>(
        &'r self,
        candidates: &mut Candidates<'r, '_>,
        scope: &Scope,
        slots: &mut [Slot],
    ) -> Result<bool> {
        let text = candidates.text();
        if scope.start() > scope.end {
            return Ok(false);
        }
        if self.is_exact(scope) {
            let mut cache = self.plan.cache_for(text);
            let matcher = cache.matcher();
            let within = Span { start: scope.start(), end: scope.end };
            let found = if scope.is_anchored {
                matcher.anchored(text, within)
            } else {
                matcher.leftmost_within(text, within)
            };
            let Some(span) = found else {
                return Ok(false);
            };
            if slots.len() > 2 {
                matcher.groups(text, span, slots);
            } else {
                slots.copy_from_slice(&[matcher.reported(text, span).start + 1, span.end + 1]);
            }
            if slots[0] < slots[1]
                || !self.constraints.refuses_empty && !self.constraints.refuses_at(text, span.start)
            {
                return Ok(true);
            }
        }
        let code = self.code()?;
        let mut backtracker = Backtracker::new(code, text, scope);
        let is_found = self
            .backtrack(&mut backtracker, code, candidates, scope)
            .map_err(Error::RuntimeError)?;
        if is_found {
            backtracker.copy_slots(slots);
        }
        Ok(is_found)
    }

    fn backtrack<'r>(
        &'r self,
        backtracker: &mut Backtracker<'_>,
        code: &'r Bytecode,
        candidates: &mut Candidates<'r, '_>,
        scope: &Scope,
    ) -> std::result::Result<bool, RuntimeError> {
        let (mut at, past_end) = (scope.start(), scope.end + 1);
        let try_starts = |it: &mut Backtracker<'_>,
                          candidates: &mut Candidates<'r, '_>,
                          at: &mut usize,
                          until| {
            let text = candidates.text();
            it.search(at, until, &mut |index, at| {
                candidates.look_arounds.ask(self.delegates(code)?, index, text, at)
            })
        };
        if scope.is_anchored || code.is_anchored {
            return try_starts(backtracker, candidates, &mut at, scope.start() + 1);
        }
        // The automata must tell where a match begins to read, whatever search it is a part of.
        let can_ask = self.keeps_anchors(scope)
            && (self.is_superset || !self.moves_start && !self.has_search_anchor);
        if !can_ask {
            return try_starts(backtracker, candidates, &mut at, past_end);
        }
        let mut is_wary = false;
        while at < past_end {
            let next =
                if is_wary { candidates.next_vetted(at) } else { candidates.next_stretch(at) };
            let Some(starts) = next else { break };
            // A start that cannot match can still skip one that could.
            at = if code.skips { at } else { starts.start };
            match try_starts(backtracker, candidates, &mut at, starts.end.min(past_end)) {
                Ok(false) => {}
                // The steps went on a start that the automata rule out. From now on they vet each.
                Err(_) if !is_wary && !code.skips && candidates.rules_out(at) => {
                    is_wary = true;
                    backtracker.renew_steps();
                }
                outcome => return outcome,
            }
        }
        Ok(false)
    }
}
