//! Everything about a regex that is fixed once it is compiled, and the searches that it offers.

use std::sync::{Arc, OnceLock};

use super::method::Method;
use super::pattern_set::PatternSet;
use super::rules::{RuleSearcher, RuleSet};
use super::screen::{Head, Lead, Screen};
use super::searcher::{Jump, Searcher};
use super::shared_groups::share_groups;
use super::word_list::WordList;
use super::words::WordSearch;
use crate::Error;
use crate::core::{Extras, Labels, Loan, Matcher, Names, Pool, Program, Settings};
use crate::nfa::Slot;
use crate::span::Span;
use crate::syntax;
use crate::tuning::Shortcut;
use crate::unicode::property::Perl;
use crate::vector::{ByteSet, Isa};

#[repr(C)]
pub(crate) struct Plan {
    // A text that is turned away reads only these two, so they come first.
    min_len: usize,
    pub(super) screen: Screen,
    pool: Pool<Cache>,
    pub names: Arc<Names>,
    pub sources: Vec<String>,
    pub settings: Settings,
    /// A huge list of words has none, until a question comes that a dictionary cannot answer.
    automata: OnceLock<Automata>,
    /// For searches that are anchored where they start.
    head: OnceLock<Head>,
}

struct Automata {
    method: Method,
    /// For a set or a long alternation.
    rules: Option<Arc<RuleSet>>,
    /// They only rule text out, for a pattern that needs a backtracker.
    #[cfg_attr(not(feature = "fancy"), allow(dead_code))]
    is_superset: bool,
}

/// What one search at a time works with, and leaves for the next: automata and accounts, no results.
pub(crate) struct Cache {
    pub(super) searcher: Searcher,
    pub(super) rules: Option<RuleSearcher>,
}

impl Cache {
    #[inline(always)]
    pub fn matcher(&mut self) -> &mut Matcher {
        &mut self.searcher.matcher
    }
}

impl Automata {
    fn compile(sources: &[String], settings: Settings) -> Result<Automata, Error> {
        let options = settings.options_for(sources);
        let mut parsed = syntax::parse(sources, &options)?;
        if settings.is_set {
            parsed.iter_mut().for_each(|parsed| parsed.names.fill(None));
        }
        let is_superset = parsed.iter().any(|it| it.uses.backtracking);
        let (mut patterns, names) = share_groups(parsed);
        if let Some(rules) = settings.lines {
            let confined = rules.confine(patterns, settings.syntax.line_terminator, &options);
            patterns = vec![confined.ok_or(Error::CompiledTooBig(options.size_limit))?];
        }
        let kernel = Isa::detect(settings.tuning.vectors).kernel::<ByteSet, ByteSet>();
        let extras = Extras {
            unicode_word: Some(|| Perl::Word.unicode()),
            accelerator: Shortcut::Acceleration.is_on().then_some(kernel),
        };
        let program =
            Program::new(patterns, Arc::new(names), settings, options.size_limit, extras)?;
        let method = Method::choose(program);
        Ok(Automata { rules: RuleSet::of(&method).map(Arc::new), method, is_superset })
    }
}

impl Plan {
    pub fn new(sources: Vec<String>, settings: Settings) -> Result<Plan, Error> {
        let (min_len, screen, names, automata) = match WordList::read(&sources, &settings) {
            Some(list) => {
                let (words, names) =
                    (WordSearch::new(list, &settings), Names::new(vec![None], Some(0)));
                (words.min_len(), Screen::Words(Box::new(words)), Arc::new(names), OnceLock::new())
            }
            None => {
                let automata = Automata::compile(&sources, settings.clone())?;
                let Automata { method, .. } = &automata;
                (
                    method.program.min_len,
                    Screen::new(method),
                    Arc::clone(&method.program.names),
                    automata.into(),
                )
            }
        };
        Ok(Plan {
            min_len,
            screen,
            pool: Pool::default(),
            names,
            sources,
            settings,
            automata,
            head: OnceLock::new(),
        })
    }

    /// The plan of one pattern of a set.
    pub fn alone(&self, index: usize) -> Plan {
        let compile = |size_limit: Option<usize>| {
            let settings = Settings { is_set: false, size_limit, ..self.settings.clone() };
            Plan::new(vec![self.sources[index].clone()], settings)
        };
        // The default limit may be lower for it than for the set.
        let plan = compile(self.settings.size_limit).or_else(|_| compile(Some(usize::MAX)));
        plan.expect("it compiled with the others")
    }

    /// The leftmost match.
    #[inline]
    pub fn find(&self, text: &[u8], start: usize) -> Option<Span> {
        match self.screen(text, start)? {
            Lead::Match(span) => Some(span),
            Lead::Search(from) => self.search_leftmost(text, from),
        }
    }

    #[inline(never)]
    fn search_leftmost(&self, text: &[u8], from: Jump) -> Option<Span> {
        let Cache { searcher, rules } = &mut *self.cache_for(text);
        let span = match rules {
            None => searcher.leftmost(text, from),
            Some(rules) => rules.leftmost(searcher, text, from),
        };
        Some(searcher.matcher.reported(text, span?))
    }

    /// The end of some match, found as early as possible.
    #[inline]
    pub fn earliest(&self, text: &[u8], start: usize) -> Option<usize> {
        match self.screen(text, start)? {
            Lead::Match(span) => Some(span.end),
            Lead::Search(from) => self.search_earliest(text, from),
        }
    }

    #[inline(never)]
    fn search_earliest(&self, text: &[u8], from: Jump) -> Option<usize> {
        let Cache { searcher, rules } = &mut *self.cache_for(text);
        match rules {
            None => searcher.earliest(text, from),
            Some(rules) => rules.earliest(searcher, text, from),
        }
    }

    /// Finds the leftmost match from the screen's `lead`, and sets its groups in `slots`, which must be
    /// unset. Returns what `label` makes of the groups' labels.
    #[inline(always)]
    pub fn captures<T>(
        &self,
        text: &[u8],
        lead: Lead,
        slots: &mut [Slot],
        label: fn(&Labels) -> T,
    ) -> Option<T> {
        let from = match lead {
            Lead::Match(span) => Jump::to_match(span),
            Lead::Search(from) => from,
        };
        if slots.len() > 2 {
            return Some(label(&self.search_captures(text, from, slots)?.searcher.matcher.labels));
        }
        let span =
            if let Lead::Match(span) = lead { span } else { self.search_leftmost(text, from)? };
        slots.copy_from_slice(&[span.start + 1, span.end + 1]);
        Some(label(&Labels::PLAIN))
    }

    #[inline(never)]
    fn search_captures(
        &self,
        text: &[u8],
        from: Jump,
        slots: &mut [Slot],
    ) -> Option<Loan<'_, Cache>> {
        let mut cache = self.cache_for(text);
        let is_match = match &mut *cache {
            Cache { searcher, rules: None } => searcher.captures(text, from, slots),
            Cache { searcher, rules: Some(rules) } => rules.captures(searcher, text, from, slots),
        };
        is_match.then_some(cache)
    }

    /// The patterns of a set that match.
    #[inline]
    pub fn matches(&self, text: &[u8], start: usize) -> PatternSet {
        let mut found = PatternSet::new(self.sources.len());
        // A set's screen never finds a match by itself.
        if let Some(Lead::Search(from)) = self.screen(text, start) {
            match &mut *self.cache_for(text) {
                Cache { searcher, rules: None } => {
                    _ = searcher.matches(text, from, &mut found, |_, _, _| true)
                }
                Cache { searcher, rules: Some(rules) } => {
                    rules.matches(searcher, text, from, &mut found)
                }
            }
        }
        found
    }

    /// Returns `None` if it is plain that no match starts at `start` or later.
    #[inline(always)]
    pub fn screen(&self, text: &[u8], start: usize) -> Option<Lead> {
        if self.has_room(text, start) { self.screen.lead(text, start) } else { None }
    }

    #[inline(always)]
    pub(super) fn has_room(&self, text: &[u8], start: usize) -> bool {
        text.len().checked_sub(start).is_some_and(|room| room >= self.min_len)
    }

    /// Whether a match might start exactly at `start`. Most of a lexer's attempts end here.
    #[inline]
    pub fn may_start_at(&self, text: &[u8], start: usize) -> bool {
        let head = || self.head.get_or_init(|| Head::new(self.program()));
        self.has_room(text, start) && head().admits(&text[start..])
    }

    /// Begins a search, or a series of them over one text.
    #[inline(always)]
    pub fn cache_for(&self, text: &[u8]) -> Loan<'_, Cache> {
        let mut loan = self.pool.get(|| self.new_cache());
        let Cache { searcher, rules } = &mut *loan;
        searcher.begin_text(text);
        rules.iter_mut().for_each(RuleSearcher::forget_text);
        loan
    }

    #[cold]
    fn new_cache(&self) -> Cache {
        let Automata { method, rules, .. } = self.automata();
        Cache { searcher: Searcher::new(method), rules: rules.as_ref().map(RuleSearcher::new) }
    }

    fn automata(&self) -> &Automata {
        self.automata.get_or_init(|| {
            let settings = Settings { size_limit: Some(usize::MAX), ..self.settings.clone() };
            Automata::compile(&self.sources, settings).expect("plain words are valid")
        })
    }

    pub(super) fn method(&self) -> &Method {
        &self.automata().method
    }

    fn program(&self) -> &Program {
        &self.method().program
    }

    /// The program, unless it is a list of words that has needed none.
    #[cfg(feature = "fancy")]
    pub fn compiled(&self) -> Option<&Program> {
        self.automata.get().map(|automata| &*automata.method.program)
    }

    #[cfg(feature = "fancy")]
    pub fn is_superset(&self) -> bool {
        self.automata.get().is_some_and(|automata| automata.is_superset)
    }

    /// The bytes that the automata of one cache have stepped over.
    #[cfg(feature = "tuning")]
    pub fn steps(&self) -> u64 {
        self.automata.get().map_or(0, |_| self.cache_for(&[]).searcher.usage().0)
    }
}
