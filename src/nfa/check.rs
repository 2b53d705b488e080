//! Assertions. Most are decided by the traits of the symbols on either side of a position.
//! The rest are *probes*, which an [`Oracle`] answers by looking at the text.

use std::ops::BitOr;
use std::sync::Arc;

use super::SlotId;
use crate::memo::Memo;
use crate::syntax::hir::{Around, Hir, Look, Node, Side, WordEdge};
use crate::tuning::count_work;
use crate::unicode::property::Perl;
use crate::unicode::{CharSet, INVALID, Unit, byte_unit, utf8};

/// One bit for each fact about a symbol that some assertion asks.
pub(crate) type Traits = u32;

/// Not a symbol, but the start or end of the text.
pub(super) const EDGE: Traits = 1;
const TERMINATOR: Traits = 1 << 1;
const LF: Traits = 1 << 2;
const CR: Traits = 1 << 3;
const ASCII_WORD: Traits = 1 << 4;
const WORD: Traits = 1 << 5;
const NOT_UTF8: Traits = 1 << 6;
/// The bits from here up say whether a symbol is in a set that a look-around names.
const FIRST_CUSTOM_BIT: u8 = 7;
const MAX_CUSTOM: usize = Traits::BITS as usize - FIRST_CUSTOM_BIT as usize;

pub(crate) type ProbeId = u16;

/// Gives Unicode's `\w`. It is handed in, so that a program with no Unicode classes links no table.
pub(crate) type UnicodeWord = fn() -> &'static CharSet;

/// Answers the probes.
pub(crate) trait Oracle {
    fn holds(&mut self, probe: ProbeId, text: &[u8], at: usize) -> bool;
}

/// The oracle for a step that asks nothing, or whose answers do not matter.
pub(crate) struct NoProbes;

impl Oracle for NoProbes {
    fn holds(&mut self, _: ProbeId, _: &[u8], _: usize) -> bool {
        false
    }
}

#[derive(Debug)]
pub(crate) enum Probe {
    /// Unicode `\b` where the symbols are bytes.
    Word(WordEdge),
    Around(Arc<Around>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Check {
    Look(Look),
    /// A look-around at a single symbol.
    Neighbor(Neighbor),
    Probe(ProbeId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Neighbor {
    side: Side,
    bit: u8,
    negated: bool,
}

impl Neighbor {
    fn is_present(self, before: Traits, after: Traits) -> bool {
        (if self.side == Side::Behind { before } else { after }) >> self.bit & 1 != 0
    }
}

/// The assertions of a program.
#[derive(Debug, Default)]
pub(crate) struct Checks {
    terminator: u8,
    unicode_word: Option<UnicodeWord>,
    pub probes: Vec<Probe>,
    /// For each probe, a symbol without which its body can read nothing.
    guards: Vec<Option<Neighbor>>,
    by_address: Memo<usize, Check>,
    /// The look-arounds that can set groups, and where in that list the one at each address is.
    pub capturing: Vec<Arc<Around>>,
    capturing_by_address: Memo<usize, SlotId>,
    /// The slots from here up say where each of those was last passed.
    pub first_pass_slot: SlotId,
    /// There is a `\K`.
    pub moves_start: bool,
    word_probes: [Option<ProbeId>; 6],
    custom_sets: Vec<CharSet>,
    /// Every trait that is asked.
    asked: Traits,
}

impl Checks {
    /// Returns `None` if there are too many probes to number.
    pub fn collect(
        hirs: &[Hir],
        decodes: bool,
        terminator: u8,
        unicode_word: Option<UnicodeWord>,
    ) -> Option<Checks> {
        let mut checks = Checks { terminator, unicode_word, ..Checks::default() };
        for hir in hirs {
            hir.walk(&mut |hir| match &hir.node {
                Node::Look(Look::UnicodeWord(edge)) if !decodes => checks.add_word_probe(*edge),
                Node::Look(look) => {
                    checks.asked |= asked_by(*look).into_iter().fold(0, BitOr::bitor)
                }
                Node::Around(around) => checks.add_around(around),
                Node::Keep => checks.moves_start = true,
                Node::Capture(index, _) => {
                    checks.first_pass_slot = checks.first_pass_slot.max(2 * index + 2);
                }
                _ => {}
            });
        }
        (checks.probes.len() <= ProbeId::MAX.into()).then_some(checks)
    }

    fn add_probe(&mut self, probe: Probe, guard: Option<Neighbor>) -> ProbeId {
        self.probes.push(probe);
        self.guards.push(guard);
        (self.probes.len() - 1) as ProbeId
    }

    fn add_word_probe(&mut self, edge: WordEdge) {
        if self.word_probes[edge as usize].is_none() {
            self.word_probes[edge as usize] = Some(self.add_probe(Probe::Word(edge), None));
        }
    }

    fn add_around(&mut self, around: &Arc<Around>) {
        let Around { negated, ref body, .. } = **around;
        if around.captures {
            let index = self.capturing.len() as SlotId;
            self.capturing_by_address.insert(Arc::as_ptr(around).addr(), index);
            self.capturing.push(Arc::clone(around));
        }
        let edge =
            |side: Side| Check::Neighbor(Neighbor { side, bit: EDGE.ilog2() as u8, negated });
        let check = match body.node {
            Node::Look(Look::TextStart) => edge(Side::Behind),
            Node::Look(Look::TextEnd) => edge(Side::Ahead),
            _ => self.neighbor_or_probe(around),
        };
        self.by_address.insert(Arc::as_ptr(around).addr(), check);
    }

    fn neighbor_or_probe(&mut self, around: &Arc<Around>) -> Check {
        let Around { side, negated, ref body, .. } = **around;
        let is_one_symbol = is_one_symbol(body);
        // A search that reads forward sees the symbol ahead exactly, so it has less need of a bit.
        let room = if side == Side::Ahead { MAX_CUSTOM / 2 } else { MAX_CUSTOM };
        let is_wanted = body.max_len > 0 && (self.custom_sets.len() < room || is_one_symbol);
        let nearest = is_wanted.then(|| nearest_symbols(body, side)).flatten();
        let bit = nearest.and_then(|set| self.trait_bit(set));
        match bit.map(|bit| Neighbor { side, bit, negated }) {
            Some(neighbor) if is_one_symbol => Check::Neighbor(neighbor),
            guard => Check::Probe(self.add_probe(Probe::Around(Arc::clone(around)), guard)),
        }
    }

    /// The bit that tells whether a symbol is in `set`, while bits last.
    fn trait_bit(&mut self, set: CharSet) -> Option<u8> {
        let known = self.custom_sets.iter().position(|known| *known == set);
        let bit = FIRST_CUSTOM_BIT + known.unwrap_or(self.custom_sets.len()) as u8;
        self.asked |= Traits::checked_shl(1, bit.into())?;
        if known.is_none() {
            self.custom_sets.push(set);
        }
        Some(bit)
    }

    /// The traits that `check` asks of the symbol on one side.
    pub(super) fn asked_by(&self, check: Check, side: Side) -> Traits {
        let neighbor = match check {
            Check::Look(look) => return asked_by(look)[side as usize],
            Check::Neighbor(neighbor) => Some(neighbor),
            Check::Probe(probe) => self.guards[usize::from(probe)],
        };
        neighbor.filter(|it| it.side == side).map_or(0, |it| 1 << it.bit)
    }

    /// Each trait that is asked, with the symbols that have it.
    pub(super) fn trait_sets(&self) -> Vec<(Traits, CharSet)> {
        let asked = self.asked;
        let set_for = |bit: u8| match 1 << bit {
            TERMINATOR => CharSet::single(byte_unit(self.terminator)),
            LF => CharSet::single(b'\n'.into()),
            CR => CharSet::single(b'\r'.into()),
            ASCII_WORD => Perl::Word.ascii(),
            WORD => self.unicode_word.map(|word| word().clone()).unwrap_or_default(),
            NOT_UTF8 => CharSet::single(INVALID),
            _ => self.custom_sets[usize::from(bit - FIRST_CUSTOM_BIT)].clone(),
        };
        (1..32).filter(|bit| asked >> bit & 1 != 0).map(|bit| (1 << bit, set_for(bit))).collect()
    }

    pub(super) fn for_look(&self, look: Look) -> Check {
        match look {
            Look::UnicodeWord(edge) => self.word_probes[edge as usize].map(Check::Probe),
            _ => None,
        }
        .unwrap_or(Check::Look(look))
    }

    pub(super) fn for_around(&self, around: &Arc<Around>) -> Check {
        self.by_address[&Arc::as_ptr(around).addr()]
    }

    /// The slot that says where `around` was last passed, if it can set groups.
    pub(super) fn pass_slot(&self, around: &Arc<Around>) -> Option<SlotId> {
        Some(self.first_pass_slot + self.capturing_by_address.get(&Arc::as_ptr(around).addr())?)
    }

    /// If `probe` is `\G` or its negation, its answer anywhere but where the search started.
    pub fn past_search_start(&self, probe: ProbeId) -> Option<bool> {
        match &self.probes[usize::from(probe)] {
            Probe::Around(around) if around.is_search_start() => Some(around.negated),
            _ => None,
        }
    }

    /// Decides `check` between two symbols, or names the probe that must be asked.
    pub(super) fn decide(
        &self,
        check: Check,
        before: Traits,
        after: Traits,
    ) -> Result<bool, ProbeId> {
        match check {
            Check::Look(look) => Ok(look_holds(look, before, after)),
            Check::Neighbor(it) => Ok(it.is_present(before, after) != it.negated),
            Check::Probe(probe) => match &self.probes[usize::from(probe)] {
                Probe::Around(it)
                    if it.body.min_len > 0 && !self.may_read(probe, before, after) =>
                {
                    Ok(it.negated)
                }
                _ => Err(probe),
            },
        }
    }

    /// Answers [`Probe::Word`] between `before` and `after`.
    pub fn unicode_word_holds(&self, edge: WordEdge, before: &[u8], after: &[u8]) -> bool {
        let traits = |side: &[u8], decode: fn(&[u8]) -> (Unit, usize)| match decode(side).0 {
            _ if side.is_empty() => EDGE,
            INVALID => NOT_UTF8,
            unit if self.unicode_word.is_some_and(|word| word().contains(unit)) => WORD,
            _ => 0,
        };
        let (before, after) = (traits(before, utf8::decode_last), traits(after, utf8::decode));
        look_holds(Look::UnicodeWord(edge), before, after)
    }

    /// Whether the body of `probe` might read the symbol beside it.
    pub(super) fn may_read(&self, probe: ProbeId, before: Traits, after: Traits) -> bool {
        self.guards[usize::from(probe)].is_none_or(|guard| guard.is_present(before, after))
    }
}

/// The traits of the text's edges. An edge ends a line as a terminator does.
pub(super) const EDGE_TRAITS: Traits = EDGE | TERMINATOR;

/// The traits that `look` asks of the symbol on each [`Side`].
fn asked_by(look: Look) -> [Traits; 2] {
    match look {
        Look::TextStart => [EDGE, 0],
        Look::TextEnd => [0, EDGE],
        Look::LineStart => [TERMINATOR, 0],
        Look::LineEnd => [0, TERMINATOR],
        Look::CrlfStart => [EDGE | CR | LF, LF],
        Look::CrlfEnd => [CR, EDGE | CR | LF],
        Look::AsciiWord(_) => [ASCII_WORD; 2],
        Look::UnicodeWord(WordEdge::Either | WordEdge::Start | WordEdge::End) => [WORD; 2],
        Look::UnicodeWord(_) => [WORD | NOT_UTF8; 2],
    }
}

#[inline]
fn look_holds(look: Look, before: Traits, after: Traits) -> bool {
    let inside_crlf = before & CR != 0 && after & LF != 0;
    match look {
        Look::TextStart => before & EDGE != 0,
        Look::TextEnd => after & EDGE != 0,
        Look::LineStart => before & TERMINATOR != 0,
        Look::LineEnd => after & TERMINATOR != 0,
        Look::CrlfStart => before & (EDGE | CR | LF) != 0 && !inside_crlf,
        Look::CrlfEnd => after & (EDGE | CR | LF) != 0 && !inside_crlf,
        Look::AsciiWord(edge) => word_holds(edge, before, after, ASCII_WORD, ASCII_WORD),
        Look::UnicodeWord(edge) => word_holds(edge, before, after, WORD, WORD | NOT_UTF8),
    }
}

/// A side counts as a gap between words only if it has none of the traits `not_gap`.
fn word_holds(
    edge: WordEdge,
    before: Traits,
    after: Traits,
    word: Traits,
    not_gap: Traits,
) -> bool {
    let (word_before, word_after) = (before & word != 0, after & word != 0);
    match edge {
        WordEdge::Either => word_before != word_after,
        WordEdge::Neither => word_before && word_after || (before | after) & not_gap == 0,
        WordEdge::Start => !word_before && word_after,
        WordEdge::End => word_before && !word_after,
        WordEdge::StartHalf => before & not_gap == 0,
        WordEdge::EndHalf => after & not_gap == 0,
    }
}

/// Decides `look` from the text itself. `is_word` is asked only about what is not ASCII.
#[cfg(feature = "fancy")]
#[inline(always)]
pub(crate) fn look_holds_at(
    look: Look,
    text: &[u8],
    at: usize,
    terminator: u8,
    is_word: fn(Unit) -> bool,
) -> bool {
    const OF_BYTE: [u8; 256] = {
        let (mut traits, mut byte) = ([0; 256], 0_u8);
        while byte.is_ascii() {
            traits[byte as usize] = match byte {
                b'\n' => LF,
                b'\r' => CR,
                b'0'..=b'9' | b'A'..=b'Z' | b'_' | b'a'..=b'z' => ASCII_WORD | WORD,
                _ => 0,
            } as u8;
            byte += 1;
        }
        traits
    };
    let traits = |byte: Option<&u8>, decode: &dyn Fn() -> Unit| match (byte, look) {
        (None, _) => EDGE_TRAITS,
        (Some(0x80..), Look::UnicodeWord(_)) => match decode() {
            INVALID => NOT_UTF8,
            unit => Traits::from(is_word(unit)) * WORD,
        },
        (Some(&byte), _) => {
            Traits::from(OF_BYTE[usize::from(byte)])
                | (Traits::from(byte == terminator) * TERMINATOR)
        }
    };
    let (before, after) = text.split_at(at);
    let before = traits(before.last(), &|| utf8::decode_last(before).0);
    look_holds(look, before, traits(after.first(), &|| utf8::decode(after).0))
}

fn is_one_symbol(hir: &Hir) -> bool {
    match &hir.node {
        Node::Literal(units) => units.len() == 1,
        Node::Capture(..) | Node::Alternation(_) => hir.children().iter().all(is_one_symbol),
        node => matches!(node, Node::Set(_)),
    }
}

/// Exactly the symbols that a look-around with this body can meet first, unless they are very many.
fn nearest_symbols(body: &Hir, side: Side) -> Option<CharSet> {
    const MAX_RANGES: usize = 1 << 16;
    let (mut ranges, mut pending) = (Vec::new(), vec![body]);
    while let Some(hir) = pending.pop() {
        match &hir.node {
            Node::Set(set) if ranges.len() + set.ranges().len() > MAX_RANGES => return None,
            Node::Set(set) => ranges.extend(set.ranges()),
            Node::Literal(units) => {
                let nearest = if side == Side::Ahead { units.first() } else { units.last() };
                ranges.extend(nearest.map(|&unit| (unit, unit)));
            }
            _ => pending.extend(hir.nearest_children(side)),
        }
    }
    count_work(ranges.len());
    Some(CharSet::from_ranges(ranges))
}
