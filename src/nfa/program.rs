//! Patterns together with the alphabet and assertions that all their automata share.

use std::sync::Arc;

use super::alphabet::Alphabet;
use super::check::Checks;
use super::thompson::{Shape, Thompson};
use super::{Nfa, spell};
use crate::Error;
use crate::syntax::hir::{Hir, Look, Node, STATE_BYTES, Side, WordEdge, all_states};
use crate::syntax::{Dialect, Options};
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
    /// Only between characters, in lines that end with this byte. To assertions, it is an edge.
    Lines(u8),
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
    pub reading: Reading,
    /// A loop ends after a pass that reads nothing, as in Perl. Otherwise that pass is not taken.
    pub(super) has_perl_loops: bool,
    size: usize,
}

impl Program {
    pub fn new(patterns: Vec<Hir>, reading: Reading, options: &Options) -> Result<Program, Error> {
        let too_big = || Error::CompiledTooBig(options.size_limit);
        let size = size_if_it_fits(&patterns, options).ok_or_else(too_big)?;
        let needs = Needs::of(&patterns, reading, options.line_terminator);
        if needs.decoding
            && !needs.bytes
            && let Some((alphabet, checks)) = symbols(&patterns, true, reading, options)
        {
            let (spelled, has_perl_loops) = (None, options.dialect == Dialect::Perl);
            return Ok(Program {
                patterns,
                spelled,
                alphabet,
                checks,
                reading,
                has_perl_loops,
                size,
            });
        }
        // Bytes also serve a pattern that tells too many characters apart.
        Program::over_bytes(patterns, size, &needs, reading, options).ok_or_else(too_big)
    }

    fn over_bytes(
        mut patterns: Vec<Hir>,
        mut size: usize,
        needs: &Needs,
        reading: Reading,
        options: &Options,
    ) -> Option<Program> {
        #[cfg(feature = "automata")]
        (reading != Reading::Decoded || needs.bytes).then_some(())?;
        if options.utf8 && (needs.bytes || needs.decoding) {
            patterns = patterns.into_iter().map(between_chars).collect();
        }
        let spelled = match needs.has_long_chars {
            true => {
                let spelled = spell::in_bytes(&patterns, options)?;
                size = size_if_it_fits(&spelled, options)?;
                Some(spelled)
            }
            false => None,
        };
        let (alphabet, checks) =
            symbols(spelled.as_ref().unwrap_or(&patterns), false, reading, options)?;
        let has_perl_loops = options.dialect == Dialect::Perl;
        Some(Program { patterns, spelled, alphabet, checks, reading, has_perl_loops, size })
    }

    fn over_symbols(&self) -> &[Hir] {
        self.spelled.as_ref().unwrap_or(&self.patterns)
    }

    /// Roughly how many states its automata have.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The automaton for the patterns, which it prefers in order.
    pub fn nfa(&self, shape: Shape) -> Nfa {
        let patterns = self.over_symbols();
        Thompson::new(self, shape, self.size() + 2 * patterns.len()).any_of(patterns)
    }

    /// An automaton with a start for each of `bodies`, which are those of this program's probes.
    pub fn nfa_for<'h>(&self, bodies: impl Iterator<Item = &'h Hir>, shape: Shape) -> Nfa {
        Thompson::new(self, shape, 0).each_of(bodies)
    }
}

fn size_if_it_fits(hirs: &[Hir], options: &Options) -> Option<usize> {
    let mut states = all_states(hirs);
    for hir in hirs.iter().filter(|_| options.dialect == Dialect::Perl) {
        states = states.saturating_add(states_for_empty_passes(hir));
        hir.walk(&mut |hir| {
            if let Node::Around(around) = &hir.node {
                states = states.saturating_add(states_for_empty_passes(&around.body));
            }
        });
    }
    let limit = MAX_STATES.min(options.size_limit / STATE_BYTES);
    (states.saturating_add(hirs.len()) <= limit).then_some(states)
}

/// Perl's loops need a second copy of a body that can be empty.
fn states_for_empty_passes(hir: &Hir) -> usize {
    let inner = hir.children().iter().map(states_for_empty_passes).fold(0, usize::saturating_add);
    let Node::Repeat(repeat, body) = &hir.node else { return inner };
    let own = if repeat.max.is_none() && body.min_len == 0 { body.states } else { 0 };
    inner.saturating_mul(repeat.max.unwrap_or(repeat.min).max(1) as usize).saturating_add(own)
}

fn symbols(
    hirs: &[Hir],
    decodes: bool,
    reading: Reading,
    options: &Options,
) -> Option<(Alphabet, Checks)> {
    let checks = Checks::collect(hirs, decodes)?;
    let mut trait_sets = checks.trait_sets(options.line_terminator);
    let separator = if let Reading::Lines(byte) = reading { Some(byte_unit(byte)) } else { None };
    trait_sets.extend(separator.map(|unit| (0, CharSet::single(unit))));
    let mut alphabet = Alphabet::new(hirs, &trait_sets, decodes, options.size_limit)?;
    separator.into_iter().for_each(|unit| alphabet.treat_as_edge(unit));
    Some((alphabet, checks))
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
                Reading::Lines(0x80..) => needs.bytes = true,
                Reading::Chars | Reading::Lines(_) => needs.decoding |= pattern.min_len == 0,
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
    if hir.min_len > 0 {
        return hir;
    }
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
        Node::Around(around) if around.is_search_start() => true,
        Node::Around(around) => around.negated || can_match_inside_char(&around.body),
        Node::Alternation(branches) => branches.iter().any(can_match_inside_char),
        Node::Repeat(repeat, _) if repeat.min == 0 => true,
        _ => hir.children().iter().all(can_match_inside_char),
    }
}
