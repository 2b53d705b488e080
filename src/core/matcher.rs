//! Searches with a program: forward for where a match ends, and in reverse for where it starts.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::around_groups::AroundGroups;
use super::names::Labels;
use super::probes::Probes;
use super::program::Program;
use crate::dfa::{Dfa, Input, Learning, NoteKind, Start, Tags, Trail};
use crate::nfa::{PatternId, Preference, Shape, Simulation, Slot};
use crate::span::Span;
use crate::unicode::utf8;

/// What one of a matcher's DFAs is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// Finds where the leftmost match ends.
    Leftmost,
    /// Finds where every match ends.
    Every,
    /// Finds where every match starts.
    Reverse,
    Groups,
    /// Finds, in reverse, where every beginning of a match starts.
    Unfinished,
}

/// How far a forward search is to go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// To the place where the leftmost match is certain.
    Leftmost,
    /// To the first place where some match ends. A set's search can go on from there to the next.
    Earliest,
}

impl Goal {
    /// Whether a search is over after a transition with these tags.
    #[inline(always)]
    pub fn is_reached(self, tags: Tags) -> bool {
        tags.has(Tags::DEAD) || self == Goal::Earliest && tags.has(Tags::MATCH)
    }
}

/// How far the forward search has got.
#[derive(Clone, Copy, Debug)]
pub(super) enum Progress {
    /// No match starts before here, and the DFA has not been started.
    Idle(usize),
    /// The DFA knows.
    Running,
    /// There is no further match.
    Done,
}

/// A program's automata and scratch space, for one search at a time. It keeps no results.
///
/// The forward search can be paused between calls. The other passes have DFAs of their own, so they
/// do not disturb it.
#[derive(Debug)]
pub(crate) struct Matcher {
    pub program: Arc<Program>,
    pub labels: Labels,
    /// For each [`Role`], made when first needed.
    pub(super) dfas: [Option<Box<Dfa>>; 5],
    pub(super) probes: Probes,
    pub(super) progress: Progress,
    goal: Goal,
    /// The DFA that serves the goal.
    role: Role,
    /// In an iteration: the bytes read past the ends of matches, less the bytes passed.
    pub(super) reread: isize,
    pub(super) previous_end: usize,
    /// In the iteration of a set: the pattern of the latest match.
    pub latest_pattern: PatternId,
    pub(super) trail: Trail,
    pub(super) simulation: Option<Box<Simulation>>,
    pub(super) around_groups: Option<Box<AroundGroups>>,
    pub(super) spare_slots: Vec<Slot>,
    /// Copies of what each search asks of the program, which is then not read at all.
    pub(super) facts: Facts,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Facts {
    pub is_set: bool,
    pub decodes: bool,
    pub looks_around: bool,
    pub captures_around: bool,
    pub moves_start: bool,
    pub may_be_empty: bool,
}

impl Matcher {
    pub fn new(program: &Arc<Program>) -> Matcher {
        let checks = &program.alphabet.checks;
        Matcher {
            program: Arc::clone(program),
            labels: Labels::new(&program.names),
            dfas: Default::default(),
            probes: Probes::new(program),
            progress: Progress::Done,
            goal: Goal::Leftmost,
            role: Role::Leftmost,
            reread: 0,
            previous_end: 0,
            latest_pattern: 0,
            trail: Trail::default(),
            simulation: None,
            around_groups: None,
            spare_slots: Vec::new(),
            facts: Facts {
                is_set: program.settings.is_set,
                decodes: program.alphabet.decodes(),
                looks_around: !checks.probes.is_empty() || !checks.capturing.is_empty(),
                captures_around: !checks.capturing.is_empty(),
                moves_start: program.moves_start,
                may_be_empty: program.min_len == 0,
            },
        }
    }

    /// This must come before the first search of each text.
    #[inline(always)]
    pub fn forget_text(&mut self) {
        if self.facts.looks_around {
            self.forget_answers();
        }
    }

    #[inline(never)]
    fn forget_answers(&mut self) {
        self.probes.forget_text();
        self.around_groups.iter_mut().for_each(|groups| groups.forget_text());
    }

    /// The end of some match, found as early as possible.
    #[inline(always)]
    pub fn earliest(&mut self, text: &[u8], start: usize) -> Option<usize> {
        let start = self.align(text, start);
        let (dfa, probes) = self.dfa(self.role_for(Goal::Earliest));
        let end = dfa.earliest_end(text, start, probes);
        self.finish();
        end
    }

    /// The text that the leftmost match reads. [`Matcher::reported`] applies `\K` to it.
    #[inline]
    pub fn leftmost(&mut self, text: &[u8], start: usize) -> Option<Span> {
        self.leftmost_within(text, Span { start, end: usize::MAX - 1 })
    }

    /// The same, of the matches that end by `within.end`, though assertions see the text after that.
    /// Each match that the DFA meets is better than the one before, so the last within reach wins.
    #[inline]
    pub fn leftmost_within(&mut self, text: &[u8], within: Span) -> Option<Span> {
        self.begin(text, within.start, Goal::Leftmost);
        self.run(&Input { text, limit: within.end + 1 }, Tags::NONE);
        self.span(text)
    }

    /// The same, of those that start exactly at `within.start`.
    pub fn anchored(&mut self, text: &[u8], within: Span) -> Option<Span> {
        (self.begin(text, within.start, Goal::Leftmost) == within.start).then_some(())?;
        let (dfa, probes) = self.dfa(Role::Leftmost);
        dfa.start(text, within.start, Start::Anchored);
        dfa.advance(&Input { text, limit: within.end + 1 }, Tags::NONE, probes);
        Some(Span { end: dfa.match_end()?, ..within })
    }

    /// Readies a forward search from `start`, and returns where it begins.
    #[inline(always)]
    pub fn begin(&mut self, text: &[u8], start: usize, goal: Goal) -> usize {
        let start = self.align(text, start);
        (self.progress, self.goal, self.role) = (Progress::Idle(start), goal, self.role_for(goal));
        start
    }

    /// Where a search from `start` begins, which is where `\G` holds. A start that is inside a
    /// character moves to its end, where symbols are characters.
    #[inline(always)]
    pub fn align(&mut self, text: &[u8], mut start: usize) -> usize {
        if start > 0 && self.facts.decodes {
            start = utf8::ceil_boundary(text, start);
        }
        self.probes.search_start = start;
        start
    }

    #[inline(always)]
    fn role_for(&self, goal: Goal) -> Role {
        if goal == Goal::Earliest && self.facts.is_set { Role::Every } else { Role::Leftmost }
    }

    /// Runs the forward search until it reaches its goal or a transition that has one of the tags
    /// `stop`, and returns the last tags. There are none at the input's limit.
    #[inline(always)]
    pub fn run(&mut self, input: &Input<'_>, stop: Tags) -> Tags {
        let (progress, goal) = (self.progress, self.goal);
        if let Progress::Done = progress {
            return Tags::DEAD;
        }
        self.progress = Progress::Running;
        let (dfa, probes) = self.dfa(self.role);
        if let Progress::Idle(at) = progress {
            dfa.start(input.text, at, Start::Unanchored);
        }
        match goal {
            Goal::Leftmost => dfa.advance(input, stop, probes),
            Goal::Earliest => dfa.seek(input, stop, probes),
        }
    }

    /// Takes the caller's word that no match starts before `at`, which starts a symbol.
    #[inline(always)]
    pub fn skip_to(&mut self, at: usize) {
        self.progress = Progress::Idle(at);
    }

    /// Takes the caller's word that no match is left.
    #[inline(always)]
    pub fn finish(&mut self) {
        self.progress = Progress::Done;
    }

    /// Whether its symbols are characters.
    #[inline(always)]
    pub fn decodes(&self) -> bool {
        self.facts.decodes
    }

    #[inline(always)]
    pub fn goal(&self) -> Goal {
        self.goal
    }

    /// Where the forward search stands, if it has no thread and its DFA has not been started.
    #[inline(always)]
    pub fn idle_at(&self) -> Option<usize> {
        if let Progress::Idle(at) = self.progress { Some(at) } else { None }
    }

    /// The DFA of the forward search, once that is running. Only looking is allowed.
    #[inline(always)]
    pub fn running(&self) -> Option<&Dfa> {
        self.dfas[self.role as usize]
            .as_deref()
            .filter(|_| matches!(self.progress, Progress::Running))
    }

    /// Where the forward search stands. One that is done is past any limit.
    #[inline(always)]
    pub fn at(&self) -> usize {
        self.idle_at().unwrap_or_else(|| self.running().map_or(usize::MAX, Dfa::at))
    }

    /// No match that is still to be reported starts before here.
    #[inline(always)]
    pub fn floor(&self) -> usize {
        self.idle_at().unwrap_or_else(|| self.running().map_or(usize::MAX, Dfa::floor))
    }

    #[inline(always)]
    pub fn match_end(&self) -> Option<usize> {
        self.running()?.match_end()
    }

    /// The latest match of a leftmost search.
    #[inline(always)]
    pub fn span(&mut self, text: &[u8]) -> Option<Span> {
        let dfa = self.running()?;
        let end = dfa.match_end()?;
        let start = match dfa.match_start() {
            Some(start) => start,
            None if self.program.min_len == self.program.max_len => end - self.program.min_len,
            // A match from the floor itself would have been known as one.
            None => self.start_of(text, Span { start: dfa.floor() + 1, end }, Goal::Leftmost)?,
        };
        Some(Span { start, end })
    }

    /// The start of a match that ends where `within` does: the leftmost, or the first that is met.
    #[inline(never)]
    pub fn start_of(&mut self, text: &[u8], within: Span, goal: Goal) -> Option<usize> {
        self.search_reverse(Role::Reverse, text, within, goal)
    }

    pub(super) fn search_reverse(
        &mut self,
        role: Role,
        text: &[u8],
        within: Span,
        goal: Goal,
    ) -> Option<usize> {
        let on_match =
            if goal == Goal::Earliest { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
        let (dfa, probes) = self.dfa(role);
        dfa.start(text, within.end, Start::Anchored);
        dfa.search_reverse(text, within.start, probes, |_| on_match)
    }

    /// A DFA, and the oracle to run it with.
    #[inline(always)]
    pub(super) fn dfa(&mut self, role: Role) -> (&mut Dfa, &mut Probes) {
        let dfa = self.dfas[role as usize].get_or_insert_with(|| new_dfa(&self.program, role));
        (dfa, &mut self.probes)
    }

    /// How the DFA that serves `goal` is doing.
    #[inline(always)]
    pub fn learning(&mut self, goal: Goal) -> &mut Learning {
        &mut self.dfa(self.role_for(goal)).0.learning
    }

    /// The bytes that the DFA of the forward search has stepped over, in all searches.
    #[inline(always)]
    pub fn forward_steps(&self) -> u64 {
        self.dfas[self.role as usize].as_ref().map_or(0, |dfa| dfa.steps)
    }

    fn all_dfas(&self) -> impl Iterator<Item = &Dfa> {
        let boxed = self.dfas.iter().chain(&self.probes.runner.dfas).filter_map(Option::as_deref);
        boxed.chain(self.around_groups.iter().map(|groups| &groups.dfa))
    }

    /// The bytes that its automata have stepped over, and the bytes that they have cached.
    pub fn usage(&self) -> (u64, usize) {
        let merged = self.around_groups.as_ref().map_or(0, |groups| groups.merged_steps());
        self.all_dfas()
            .fold((merged, 0), |sum, dfa| (sum.0 + dfa.steps, sum.1 + dfa.cached_bytes()))
    }

    /// Ends the search and frees the DFAs. Returns whether it still holds answers about the text.
    pub fn shed_dfas(&mut self) -> bool {
        (self.progress, self.dfas, self.probes.runner.dfas) =
            (Progress::Done, Default::default(), Vec::new());
        self.probes.knows_text()
    }
}

#[cold]
pub(super) fn new_dfa(program: &Program, role: Role) -> Box<Dfa> {
    let preference = program.settings.preference;
    let patterns = if program.settings.is_set { NoteKind::Patterns } else { NoteKind::None };
    let (nfa, preference, notes) = match role {
        Role::Leftmost => (program.nfa(Shape::Forward), preference, patterns),
        Role::Every => (program.nfa(Shape::Forward), Preference::All, patterns),
        Role::Reverse => (program.nfa(Shape::Reverse), Preference::All, NoteKind::None),
        Role::Groups => (program.nfa(Shape::Capturing), preference, NoteKind::Moves),
        Role::Unfinished => {
            let nfa = program.build_nfa(Shape::Reverse).starting_anywhere();
            (Arc::new(nfa), Preference::All, NoteKind::None)
        }
    };
    Box::new(Dfa::new(nfa, preference, notes, program.dfa_config()))
}
