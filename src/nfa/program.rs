//! Patterns together with the alphabet and assertions that all their automata share.

use std::sync::Arc;

use super::alphabet::Alphabet;
use super::check::Checks;
use super::thompson::{Shape, Thompson};
use super::{Nfa, State, spell};
use crate::Error;
use crate::syntax::Options;
use crate::syntax::hir::{Hir, Look, Node, Side, WordEdge};
use crate::unicode::{CharSet, Unit, byte_unit, unit_byte};

/// State ids must leave a bit free for the DFA, whatever the size limit.
const MAX_STATES: usize = 1 << 30;

/// Where an empty match may lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reading {
    /// Only between characters.
    Chars,
    /// Between any two bytes.
    Bytes,
    /// Only between characters, and the symbols must be characters too.
    #[cfg(feature = "automata")]
    Decoded,
}

#[derive(Debug)]
pub(crate) struct Program {
    /// The patterns as they were given.
    pub patterns: Vec<Hir>,
    /// The patterns over bytes, if they had to be rewritten.
    spelled: Option<Vec<Hir>>,
    pub alphabet: Alphabet,
    pub checks: Checks,
}

impl Program {
    pub fn new(patterns: Vec<Hir>, reading: Reading, options: &Options) -> Result<Program, Error> {
        Program::within_limit(patterns, reading, options)
            .ok_or(Error::CompiledTooBig(options.size_limit))
    }

    fn within_limit(
        mut patterns: Vec<Hir>,
        reading: Reading,
        options: &Options,
    ) -> Option<Program> {
        let max_states = MAX_STATES.min(options.size_limit / size_of::<State>());
        let fits = |hirs: &[Hir]| {
            hirs.iter().map(|hir| hir.states).fold(hirs.len(), usize::saturating_add) <= max_states
        };
        fits(&patterns).then_some(())?;

        let needs = Needs::of(&patterns, reading, options.line_terminator);
        let decodes = needs.decoding && !needs.bytes;
        if options.utf8 && needs.bytes {
            patterns = patterns.into_iter().map(between_chars).collect();
        }
        let spelled = match needs.has_long_chars && !decodes {
            true => Some(spell::in_bytes(&patterns, max_states).filter(|hirs| fits(hirs))?),
            false => None,
        };
        let hirs = spelled.as_ref().unwrap_or(&patterns);
        let checks = Checks::collect(hirs, decodes)?;
        let trait_sets = checks.trait_sets(options.line_terminator);
        let alphabet = Alphabet::new(hirs, &trait_sets, decodes, options.size_limit)?;
        Some(Program { patterns, spelled, alphabet, checks })
    }

    fn over_symbols(&self) -> &[Hir] {
        self.spelled.as_ref().unwrap_or(&self.patterns)
    }

    /// Roughly how many states its automata have.
    pub fn size(&self) -> usize {
        self.over_symbols().iter().map(|hir| hir.states).sum()
    }

    /// The automaton for the patterns, which it prefers in order.
    pub fn nfa(&self, shape: Shape) -> Nfa {
        self.nfa_for(self.over_symbols(), shape)
    }

    /// The automaton for parts of this program, such as the body of a probe.
    pub fn nfa_for(&self, hirs: &[Hir], shape: Shape) -> Nfa {
        Thompson::build(self, hirs, shape)
    }
}

/// What decides whether symbols are bytes or characters.
#[derive(Default)]
struct Needs {
    /// Only bytes give the right matches.
    bytes: bool,
    /// Characters are better, or are needed. Literals alone are read faster as bytes.
    decoding: bool,
    has_long_chars: bool,
}

impl Needs {
    fn of(patterns: &[Hir], reading: Reading, terminator: u8) -> Needs {
        let mut needs = Needs::default();
        let (mut looks_around, mut uses_terminator) = (false, false);
        for pattern in patterns {
            match reading {
                Reading::Chars => needs.decoding |= pattern.min_len == 0,
                #[cfg(feature = "automata")]
                Reading::Decoded => needs.decoding = true,
                Reading::Bytes => needs.bytes |= can_match_inside_char(pattern),
            }
            pattern.walk(&mut |hir| match &hir.node {
                Node::Literal(units) => {
                    let is_raw = |&unit: &Unit| unit >= 0x80 && unit_byte(unit).is_some();
                    needs.bytes |= units.iter().any(is_raw);
                    needs.has_long_chars |= hir.min_len > units.len();
                }
                Node::Set(set) => {
                    needs.bytes |= set.has_raw_bytes();
                    needs.decoding |= set.needs_decoding();
                    needs.has_long_chars |= set.needs_decoding();
                }
                Node::Look(Look::UnicodeWord(_)) => needs.decoding = true,
                Node::Look(Look::LineStart | Look::LineEnd) => uses_terminator = true,
                Node::Around(_) => looks_around = true,
                _ => {}
            });
        }
        needs.bytes |= uses_terminator && !terminator.is_ascii();
        needs.decoding |= looks_around && needs.has_long_chars;
        needs
    }
}

/// Keeps `hir` from matching inside a character of a `str`, though the symbols are bytes.
fn between_chars(hir: Hir) -> Hir {
    let continuations = CharSet::from_ranges([(byte_unit(0x80), byte_unit(0xBF))]);
    Hir::concat(vec![Hir::around(Side::Ahead, true, Hir::set(Arc::new(continuations))), hir])
}

/// Whether `hir` might match the empty string between two bytes of one character.
fn can_match_inside_char(hir: &Hir) -> bool {
    match &hir.node {
        _ if hir.min_len > 0 => false,
        Node::Look(look) => matches!(
            look,
            Look::AsciiWord(WordEdge::Neither | WordEdge::StartHalf | WordEdge::EndHalf)
        ),
        Node::Around(around) => around.negated || can_match_inside_char(&around.body),
        Node::Alternation(branches) => branches.iter().any(can_match_inside_char),
        Node::Repeat(repeat, _) if repeat.min == 0 => true,
        _ => hir.children().iter().all(can_match_inside_char),
    }
}
