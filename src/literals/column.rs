//! The byte sets that literals are made of, and how a set of characters is spelled in them.

use std::sync::Arc;

use super::frequency::Frequencies;
use crate::memo::Memo;
use crate::syntax::hir::{Hir, Node};
use crate::unicode::{CharSet, INVALID, Unit, byte_unit, utf8};
use crate::vector::{ByteSet, Cube, Halves};

/// A set of bytes. The numbers below 256 are those bytes alone.
pub(crate) type Column = u16;

/// Stands for any byte.
pub(super) const ANY: Column = 256;

static EVERY_BYTE: [u8; 256] = {
    let mut bytes = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        bytes[byte] = byte as u8;
        byte += 1;
    }
    bytes
};

/// A set with more ranges than this is described only by its lead bytes.
const MAX_SPELLED_RANGES: usize = 8;

#[derive(Clone, Copy)]
pub(crate) struct Spelling {
    /// The members with the fewest bytes.
    usual: [Column; 4],
    usual_len: usize,
    /// The first two bytes of all longer members, such as the Kelvin sign in `(?i)k`.
    pub longer: Option<[Column; 2]>,
    /// `usual` spells the members and nothing else.
    pub is_exact: bool,
    /// The same, but for one or two longer members.
    pub is_nearly_exact: bool,
    /// Every byte of every member.
    pub bytes: ByteSet,
}

impl Spelling {
    pub fn usual(&self) -> &[Column] {
        &self.usual[..self.usual_len]
    }
}

struct Described {
    set: ByteSet,
    cube: Cube,
    chance: f32,
    halves: Halves,
    chance_by_nibbles: f32,
    /// The members with the case bit set, each once, unless it has most bytes.
    folded: Vec<u8>,
}

impl Described {
    fn new(set: ByteSet, frequencies: &Frequencies) -> Described {
        let folded =
            if set.len() > 128 { Vec::new() } else { set.with_case_bit().bytes().collect() };
        let (chance, halves) = (frequencies.of_set(&set), Halves::around(&set));
        // The prior cannot tell which other bytes of a script are in the text.
        let is_blurred = frequencies.is_sampled() && halves.len() > set.len();
        let chance_by_nibbles = if is_blurred { frequencies.of_halves(halves) } else { chance };
        Described { set, cube: Cube::around(&set), chance, halves, chance_by_nibbles, folded }
    }
}

static ANY_BYTE: Described = Described {
    set: ByteSet::ALL,
    cube: Cube { mask: 0, value: 0 },
    chance: 1.0,
    halves: Halves::ANY,
    chance_by_nibbles: 1.0,
    folded: Vec::new(),
};

pub(crate) struct Columns<'f> {
    pub frequencies: &'f Frequencies,
    described: Vec<Described>,
    spellings: Memo<usize, Spelling>,
}

impl<'f> Columns<'f> {
    pub fn new(frequencies: &'f Frequencies) -> Columns<'f> {
        Columns { frequencies, described: Vec::new(), spellings: Memo::default() }
    }

    fn described(&self, column: Column) -> Result<&Described, u8> {
        match column {
            ..ANY => Err(column as u8),
            ANY => Ok(&ANY_BYTE),
            _ => Ok(&self.described[usize::from(column - ANY - 1)]),
        }
    }

    /// The column's bytes, leaving out those that differ from another only in case.
    pub fn folded(&self, column: Column) -> &[u8] {
        match self.described(column) {
            Err(byte) => std::slice::from_ref(&EVERY_BYTE[usize::from(byte)]),
            Ok(described) if described.set.len() > 128 => &EVERY_BYTE,
            Ok(described) => &described.folded,
        }
    }

    pub fn set(&self, column: Column) -> ByteSet {
        self.described(column).map_or_else(|byte| ByteSet::from_iter([byte]), |it| it.set)
    }

    pub fn cube(&self, column: Column) -> Cube {
        self.described(column).map_or_else(|value| Cube { mask: 0xFF, value }, |it| it.cube)
    }

    /// Whether the column's cube holds nothing else.
    pub fn is_cube(&self, column: Column) -> bool {
        self.described(column).map_or(true, |it| it.cube.len() == it.set.len())
    }

    pub fn chance(&self, column: Column) -> f32 {
        self.described(column).map_or_else(|byte| self.frequencies.of_byte(byte), |it| it.chance)
    }

    pub fn halves(&self, column: Column) -> Halves {
        self.described(column).map_or_else(Halves::of_byte, |it| it.halves)
    }

    /// The chance that a byte suits the column in a filter that tests its halves apart.
    pub fn chance_by_nibbles(&self, column: Column) -> f32 {
        self.described(column)
            .map_or_else(|byte| self.frequencies.of_byte(byte), |it| it.chance_by_nibbles)
    }

    pub fn add(&mut self, set: ByteSet) -> Column {
        let next = usize::from(ANY) + 1 + self.described.len();
        match (set.bytes().next(), Column::try_from(next)) {
            (Some(byte), _) if set.len() == 1 => byte.into(),
            (_, Err(_)) => ANY,
            (_, Ok(column)) => {
                self.described.push(Described::new(set, self.frequencies));
                column
            }
        }
    }

    pub fn spelling(&mut self, set: &Arc<CharSet>) -> Spelling {
        let address = Arc::as_ptr(set).addr();
        self.spellings.get(&address).copied().unwrap_or_else(|| {
            let spelling = self.spell(set);
            self.spellings.insert(address, spelling);
            spelling
        })
    }

    fn spell(&mut self, set: &CharSet) -> Spelling {
        // For members of each length, the bytes at each place.
        let mut by_len = [[ByteSet::default(); 4]; 4];
        let mut add = |ranges: &[(u8, u8)]| {
            for (bytes, &(low, high)) in by_len[ranges.len() - 1].iter_mut().zip(ranges) {
                *bytes = bytes.union(&ByteSet::range(low, high));
            }
        };
        if set.ranges().iter().filter(|range| range.1 >= 0x80).count() <= MAX_SPELLED_RANGES {
            utf8::spell(set, &mut add);
        } else {
            let one_byte = CharSet::from_ranges([(0, 0x7F), (byte_unit(0x80), INVALID)]);
            utf8::spell(&set.intersection(&one_byte), &mut add);
            for lead in 0xC2..=0xF4_u8 {
                let len = lead.leading_ones() as usize;
                let tail_bits = 6 * (len - 1);
                let first = Unit::from(lead & 0x7F >> len) << tail_bits;
                if set.overlaps(first.max(utf8::BY_LENGTH[len - 1].0), first + (1 << tail_bits) - 1)
                {
                    add(&[(lead, lead), (0x80, 0xBF), (0x80, 0xBF), (0x80, 0xBF)][..len]);
                }
            }
        }

        let bytes = by_len.as_flattened().iter().fold(ByteSet::default(), |all, it| all.union(it));
        let shortest = by_len.iter().position(|places| places[0].len() > 0).unwrap_or(0);
        let (usual_sets, mut usual) = (&by_len[shortest][..=shortest], [ANY; 4]);
        usual.iter_mut().zip(usual_sets).for_each(|(column, set)| *column = self.add(*set));
        let longer = [0, 1].map(|place| {
            by_len[shortest + 1..].iter().fold(ByteSet::default(), |all, it| all.union(&it[place]))
        });
        let longer = (longer[0].len() > 0).then(|| longer.map(|set| self.add(set)));
        let spelled: usize = usual_sets.iter().map(ByteSet::len).product();
        let is_whole = !set.contains(INVALID) && !usual[..=shortest].contains(&ANY);
        let is_exact = longer.is_none() && spelled == set.len() && is_whole;
        let is_usual = |&unit: &Unit| utf8::encode(unit, &mut [0; 4]).len() == shortest + 1;
        let is_nearly_exact = is_whole
            && (spelled..=spelled + 2).contains(&set.len())
            && set.len() <= 8
            && set.units().filter(is_usual).count() == spelled;
        Spelling { usual, usual_len: shortest + 1, longer, is_exact, is_nearly_exact, bytes }
    }

    /// Every byte that `hir` can consume.
    pub fn bytes_in(&mut self, hir: &Hir) -> ByteSet {
        let mut bytes = ByteSet::default();
        match &hir.node {
            Node::Set(set) => bytes = self.spelling(set).bytes,
            Node::Literal(units) => units.iter().for_each(|&unit| {
                utf8::encode(unit, &mut [0; 4]).iter().for_each(|&byte| bytes.insert(byte));
            }),
            _ => hir.children().iter().for_each(|it| bytes = bytes.union(&self.bytes_in(it))),
        }
        bytes
    }
}
