//! The compiled patterns, which every search works from.

use std::sync::{Arc, OnceLock};

use super::bodies::Bodies;
use super::names::Names;
use super::settings::Settings;
use crate::Error;
use crate::dfa;
use crate::nfa::{Alphabet, Nfa, Probe, Reading, Shape, Symbols, Thompson, UnicodeWord};
use crate::syntax::hir::{Hir, Side, UNBOUNDED};
use crate::vector::{ByteSet, Kernel};

/// What the core can use if it is lent. A program that lends neither links neither.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extras {
    /// Needed for Unicode's `\b`.
    pub unicode_word: Option<UnicodeWord>,
    /// Lets a DFA cross a looping state with vectors.
    pub accelerator: Option<Kernel<ByteSet>>,
}

#[derive(Debug)]
pub(crate) struct Program {
    pub patterns: Vec<Hir>,
    /// The patterns over bytes, if they had to be rewritten.
    spelled: Option<Vec<Hir>>,
    pub alphabet: Arc<Alphabet>,
    /// For the first three of the [`Shape`]s, each built when first needed.
    nfas: [OnceLock<Arc<Nfa>>; 3],
    pub(super) bodies: Bodies,
    pub names: Arc<Names>,
    pub settings: Settings,
    extras: Extras,
    /// Roughly how many states its automata have.
    pub size: usize,
    pub min_len: usize,
    pub max_len: usize,
    /// Whether every match touches each [`Side`] of the text.
    anchors: [bool; 2],
    /// It has `\K`, so only finding its groups tells where a match starts.
    pub moves_start: bool,
    /// It has `\G`, whose place only its own matcher knows, so it cannot be searched in parts.
    pub uses_search_start: bool,
}

impl Program {
    pub fn new(
        patterns: Vec<Hir>,
        names: Arc<Names>,
        mut settings: Settings,
        size_limit: usize,
        mut extras: Extras,
    ) -> Result<Program, Error> {
        let whole_text = if settings.syntax.utf8 { Reading::Chars } else { Reading::Bytes };
        let reading = settings.separator().map_or(whole_text, Reading::Lines);
        let Symbols { alphabet, patterns, spelled, size } =
            Symbols::choose(patterns, reading, &settings.options(size_limit), extras.unicode_word)?;
        let bodies = Bodies::new(&alphabet.checks.probes);
        if bodies.nesting_size(&alphabet) > size_limit {
            return Err(Error::CompiledTooBig(size_limit));
        }
        let is_search_start = |it: &Probe| matches!(it, Probe::Around(it) if it.uses_search_start);
        let uses_search_start = alphabet.checks.probes.iter().any(is_search_start);
        // A shortcut may start the DFA where no search starts, or find several matches at once.
        settings.tuning.shortcuts &= !uses_search_start;
        extras.accelerator.take_if(|_| !settings.tuning.shortcuts);
        let is_anchored =
            |side| settings.lines.is_none() && patterns.iter().all(|hir| hir.is_anchored(side));
        Ok(Program {
            min_len: patterns.iter().map(|hir| hir.min_len).min().unwrap_or(UNBOUNDED),
            max_len: patterns.iter().map(|hir| hir.max_len).max().unwrap_or(0),
            anchors: [Side::Behind, Side::Ahead].map(is_anchored),
            moves_start: alphabet.checks.moves_start,
            nfas: Default::default(),
            patterns,
            spelled,
            alphabet,
            bodies,
            names,
            settings,
            extras,
            size,
            uses_search_start,
        })
    }

    /// A program for one of this one's patterns, or for a branch of its pattern.
    pub fn part(&self, pattern: Hir, settings: Settings) -> Program {
        Program::new(vec![pattern], Arc::clone(&self.names), settings, usize::MAX, self.extras)
            .expect("it compiled with the others")
    }

    /// Whether every match touches the start (`Behind`) or the end (`Ahead`) of the text.
    #[inline(always)]
    pub fn is_anchored(&self, side: Side) -> bool {
        self.anchors[side as usize]
    }

    pub(super) fn thompson(&self, shape: Shape) -> Thompson<'_> {
        Thompson::new(&self.alphabet, shape, &self.settings.syntax)
    }

    pub(super) fn build_nfa(&self, shape: Shape) -> Nfa {
        self.thompson(shape).any_of(self.spelled.as_ref().unwrap_or(&self.patterns))
    }

    /// The automaton for the patterns, which it prefers in order.
    pub fn nfa(&self, shape: Shape) -> Arc<Nfa> {
        Arc::clone(self.nfas[shape as usize].get_or_init(|| Arc::new(self.build_nfa(shape))))
    }

    pub fn dfa_config(&self) -> dfa::Config {
        let Settings { dfa_size_limit, trusts_utf8, tuning, ref syntax, .. } = self.settings;
        dfa::Config {
            size_limit: dfa_size_limit
                .unwrap_or_else(|| dfa::suitable_limit(self.size, &self.alphabet)),
            utf8: syntax.utf8 && trusts_utf8,
            engine: tuning.engine,
            accelerator: self.extras.accelerator,
        }
    }
}
