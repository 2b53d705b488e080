//! Everything about a regex that is fixed once it is compiled, and the searches that it offers.

use std::sync::{Arc, OnceLock};

use super::core::Core;
use super::iteration::Iteration;
use super::pattern_set::PatternSet;
use super::progress::Progress;
use super::screen::Screen;
use super::searcher::Searcher;
use super::settings::Settings;
use super::strategy::{self, Strategy, WordsOnly};
use super::word_list::WordList;
use crate::Error;
use crate::nfa::Mark;
use crate::span::Span;

pub(crate) struct Plan {
    pub sources: Vec<String>,
    pub core: Core,
    screen: Screen,
    pub(super) strategy: Box<dyn Strategy>,
    /// For a plan that has no automata, one that does, compiled when it is first needed.
    with_automata: Option<OnceLock<Arc<Plan>>>,
}

impl Plan {
    pub fn new(sources: Vec<String>, settings: Settings) -> Result<Plan, Error> {
        let Some(list) = WordList::read(&sources, &settings) else {
            return Plan::parse(sources, settings);
        };
        let strategy = Box::new(WordsOnly::new(list, &settings));
        let mut core = Core::new(&[], settings)?;
        core.min_len = strategy.min_len();
        Ok(Plan {
            sources,
            core,
            screen: Screen::None,
            strategy,
            with_automata: Some(OnceLock::new()),
        })
    }

    fn parse(sources: Vec<String>, settings: Settings) -> Result<Plan, Error> {
        let core = Core::new(&sources, settings)?;
        let strategy = strategy::choose(&core);
        let screen = Screen::new(&core, &*strategy);
        Ok(Plan { sources, core, screen, strategy, with_automata: None })
    }

    /// This plan, or its like, for a question that only a DFA can answer.
    #[inline]
    pub fn with_automata(self: &Arc<Plan>) -> &Arc<Plan> {
        let parse = || {
            let settings = Settings { size_limit: Some(usize::MAX), ..self.core.settings.clone() };
            Arc::new(Plan::parse(self.sources.clone(), settings).expect("plain words are valid"))
        };
        self.with_automata.as_ref().map_or(self, |plan| plan.get_or_init(parse))
    }

    /// The plan of one pattern of a set.
    pub fn alone(&self, index: usize) -> Plan {
        let compile = |size_limit: Option<usize>| {
            let settings = Settings { is_set: false, size_limit, ..self.core.settings.clone() };
            Plan::new(vec![self.sources[index].clone()], settings)
        };
        // The default limit may be lower for it than for the set.
        let plan = compile(self.core.settings.size_limit).or_else(|_| compile(Some(usize::MAX)));
        plan.expect("it compiled with the others")
    }

    #[inline(always)]
    fn has_room(&self, text: &[u8], start: usize) -> bool {
        text.len().checked_sub(start).is_some_and(|room| room >= self.core.min_len)
    }

    /// Whether the text from `start` is worth a search.
    #[inline(always)]
    pub fn admits(&self, text: &[u8], start: usize) -> bool {
        self.has_room(text, start) && self.screen.admits(text, start)
    }

    /// As `admits`, for a search that would not be spared a scan of the text.
    #[inline(always)]
    pub fn admits_head(&self, text: &[u8], start: usize) -> bool {
        self.has_room(text, start) && self.screen.admits_head(text, start)
    }

    /// Begins a search, or a series of them over one text.
    #[inline(always)]
    pub fn searcher<'t>(&self, text: &'t [u8]) -> Searcher<'_, 't> {
        Searcher::new(&self.core, text)
    }

    /// The end of some match, found as early as possible.
    #[inline]
    pub fn earliest(&self, text: &[u8], start: usize) -> Option<usize> {
        self.admits(text, start).then(|| self.strategy.earliest(&self.core, text, start))?
    }

    /// The leftmost match.
    #[inline]
    pub fn find(&self, text: &[u8], start: usize) -> Option<Span> {
        self.admits(text, start).then(|| self.strategy.find(&self.core, text, start))?
    }

    /// Sets the groups of the leftmost match in `marks`, which must be unset. The caller asks
    /// `admits` first, before it makes them so.
    #[inline(always)]
    pub fn captures<'t>(
        &self,
        text: &'t [u8],
        start: usize,
        marks: &mut [Mark],
    ) -> Option<Searcher<'_, 't>> {
        let mut searcher = self.has_room(text, start).then(|| self.searcher(text))?;
        self.strategy.captures(&mut searcher, start, marks).then_some(searcher)
    }

    #[inline]
    pub fn matches(&self, text: &[u8], start: usize) -> PatternSet {
        let mut found = PatternSet::new(self.sources.len());
        if self.admits(text, start) {
            self.strategy.matches(&self.core, text, start, &mut found);
        }
        found
    }
}

/// The matches of a text.
pub(crate) struct MatchIter<'r, 't> {
    strategy: &'r dyn Strategy,
    pub searcher: Searcher<'r, 't>,
    iteration: Iteration,
}

impl<'r, 't> MatchIter<'r, 't> {
    #[inline]
    pub fn new(plan: &'r Plan, text: &'t [u8]) -> MatchIter<'r, 't> {
        MatchIter::starting_at(plan, text, 0)
    }

    /// The matches from `start`. Assertions still see the text before it.
    #[inline]
    pub fn starting_at(plan: &'r Plan, text: &'t [u8], start: usize) -> MatchIter<'r, 't> {
        let mut searcher = plan.searcher(text);
        let mut iteration = Iteration::new(&mut searcher);
        if !plan.admits_head(text, start) {
            iteration.progress = Progress::Done;
        } else if start > 0 {
            iteration.start_at(searcher.align(start));
        }
        MatchIter { strategy: &*plan.strategy, iteration, searcher }
    }

    #[inline]
    pub fn next(&mut self) -> Option<Span> {
        let span = self.strategy.next_or_batched(&mut self.searcher, &mut self.iteration)?;
        Some(self.searcher.reported(span))
    }

    /// Sets the groups of the next match in `marks`, which must be unset.
    #[inline]
    pub fn next_captures(&mut self, marks: &mut [Mark]) -> bool {
        self.strategy.next_captures(&mut self.searcher, &mut self.iteration, marks)
    }

    /// The pattern of the latest match, in a set.
    pub fn pattern(&self) -> usize {
        self.iteration.pattern as usize
    }
}
