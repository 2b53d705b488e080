//! Chooses whether an automaton reads characters or bytes, and makes its alphabet.

use std::sync::Arc;

use super::alphabet::Alphabet;
use super::check::{Checks, UnicodeWord};
use super::spell;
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

/// The alphabet for some patterns, and the patterns over it.
pub(crate) struct Symbols {
    pub alphabet: Arc<Alphabet>,
    pub patterns: Vec<Hir>,
    /// The patterns over bytes, if they had to be rewritten.
    pub spelled: Option<Vec<Hir>>,
    /// Roughly how many states their automata have.
    pub size: usize,
}

impl Symbols {
    pub fn choose(
        mut patterns: Vec<Hir>,
        reading: Reading,
        options: &Options,
        unicode_word: Option<UnicodeWord>,
    ) -> Result<Symbols, Error> {
        let too_big = || Error::CompiledTooBig(options.size_limit);
        let alphabet = |hirs: &[Hir], decodes: bool| {
            let checks = Checks::collect(hirs, decodes, options.line_terminator, unicode_word)?;
            let separator = if let Reading::Lines(byte) = reading { Some(byte) } else { None };
            Alphabet::new(hirs, checks, separator, decodes, options.size_limit).map(Arc::new)
        };
        let mut size = size_if_it_fits(&patterns, options).ok_or_else(too_big)?;
        let needs = Needs::of(&patterns, reading, options.line_terminator);
        if needs.decoding
            && !needs.bytes
            && let Some(alphabet) = alphabet(&patterns, true)
        {
            return Ok(Symbols { alphabet, patterns, spelled: None, size });
        }

        // Bytes also serve a pattern that tells too many characters apart.
        #[cfg(feature = "automata")]
        (reading != Reading::Decoded || needs.bytes).then_some(()).ok_or_else(too_big)?;
        if options.utf8 && (needs.bytes || needs.decoding) {
            patterns = patterns.into_iter().map(between_chars).collect();
        }
        let mut spelled = None;
        if needs.has_long_chars {
            let bytes = spelled.insert(spell::in_bytes(&patterns, options).ok_or_else(too_big)?);
            size = size_if_it_fits(bytes, options).ok_or_else(too_big)?;
        }
        let alphabet =
            alphabet(spelled.as_ref().unwrap_or(&patterns), false).ok_or_else(too_big)?;
        Ok(Symbols { alphabet, patterns, spelled, size })
    }
}

/// The forward NFA of `hir`, whose symbols are characters.
#[cfg(feature = "automata")]
pub(crate) fn over_chars(hir: Hir, options: &Options) -> Result<super::Nfa, Error> {
    let word = || crate::unicode::property::Perl::Word.unicode();
    let Symbols { alphabet, patterns, spelled, .. } =
        Symbols::choose(vec![hir], Reading::Decoded, options, Some(word))?;
    let thompson = super::Thompson::new(&alphabet, super::Shape::Forward, options);
    Ok(thompson.any_of(&spelled.unwrap_or(patterns)))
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
