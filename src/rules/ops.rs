//! A rule as operations on markers.

use std::sync::Arc;

use super::fixed::{Fixed, MaskedRange};
use crate::memo::Memo;
use crate::syntax::hir::{Hir, Look, Node, Repeat, Side};
use crate::unicode::property::Perl;
use crate::unicode::{CharSet, utf8};
use crate::vector::ByteSet;

/// A rule that nests deeper is left to its DFA, which bounds the stack.
const MAX_DEPTH: usize = 24;

pub(super) const LONG_RUN: u32 = 16;

/// The number of a set of bytes. Rules share them, so that a text is classified once for each.
pub(super) type ByteSetId = u32;

/// The classes that assertions ask about. None has the separator of lines, but for the first.
pub(super) const SEPARATOR: ByteSetId = 0;
pub(super) const TERMINATOR: ByteSetId = 1;
pub(super) const CR: ByteSetId = 2;
pub(super) const LF: ByteSetId = 3;
pub(super) const WORD: ByteSetId = 4;

#[derive(Debug)]
pub(super) enum Op {
    Fixed(Fixed),
    /// From `min` to `max` bytes of a set.
    Members {
        class: ByteSetId,
        min: u32,
        max: u32,
    },
    Look(Look),
    /// A look-around at one byte.
    Neighbor {
        side: Side,
        negated: bool,
        class: ByteSetId,
    },
    Ahead {
        negated: bool,
        body: Box<Op>,
    },
    Repeat {
        min: u32,
        max: u32,
        body: Box<Op>,
    },
    Concat(Box<[Op]>),
    /// Each branch has the [`initial`] of every byte that it can start with.
    Any(Box<[(u64, Op)]>),
}

/// A bit that a byte shares with few others, its other case among them.
#[inline(always)]
pub(super) fn initial(byte: u8) -> u64 {
    1 << (byte & 0x1F | (byte & 0x40) >> 1)
}

#[derive(Debug)]
pub(super) struct Ops {
    pub root: Op,
    /// A class of which every match has [`LONG_RUN`] members in a row, as most secrets do.
    pub long_run: Option<ByteSetId>,
    /// It takes each byte for a character, and so is right only on ASCII.
    pub needs_ascii: bool,
}

/// A set of characters, as the bytes that are one by themselves.
#[derive(Clone, Copy)]
struct ByteClass {
    id: ByteSetId,
    range: MaskedRange,
    /// Its range holds nothing else.
    is_exact: bool,
    len: usize,
    has_long_chars: bool,
}

pub(super) struct Compiler {
    pub classes: Vec<ByteSet>,
    ids: Memo<ByteSet, ByteSetId>,
    known: Memo<usize, ByteClass>,
    needs_ascii: bool,
}

impl Compiler {
    pub fn new(terminator: u8, separator: Option<u8>) -> Compiler {
        let separator = ByteSet::from_iter(separator);
        let others = [terminator, b'\r', b'\n'].map(|byte| ByteSet::from_iter([byte]));
        let others = others.into_iter().chain([ByteSet::single_bytes(&Perl::Word.ascii())]);
        let classes =
            [separator].into_iter().chain(others.map(|set| set.difference(&separator))).collect();
        Compiler { classes, ids: Memo::default(), known: Memo::default(), needs_ascii: false }
    }

    /// Returns `None` if markers cannot run `rule`.
    pub fn compile(&mut self, rule: &Hir) -> Option<Ops> {
        // An empty match may have to keep out of characters.
        self.needs_ascii = rule.min_len == 0;
        let root = self.op(rule, 0)?;
        Some(Ops { long_run: long_runs(&root).pop(), root, needs_ascii: self.needs_ascii })
    }

    fn intern(&mut self, set: ByteSet) -> ByteSetId {
        *self.ids.get_or_insert_with(set, || {
            self.classes.push(set);
            self.classes.len() as ByteSetId - 1
        })
    }

    fn class_of_set(&mut self, set: &Arc<CharSet>) -> ByteClass {
        let class = self.known.get(&Arc::as_ptr(set).addr()).copied().unwrap_or_else(|| {
            let bytes = ByteSet::single_bytes(set);
            let (range, len) = (MaskedRange::around(&bytes), bytes.len());
            let class = ByteClass {
                id: self.intern(bytes),
                range,
                is_exact: ByteSet::from_fn(|byte| range.contains(byte)) == bytes,
                len,
                has_long_chars: set.needs_decoding(),
            };
            self.known.insert(Arc::as_ptr(set).addr(), class);
            class
        });
        self.needs_ascii |= class.has_long_chars;
        class
    }

    /// The class that `hir` is, if it reads one byte.
    fn class(&mut self, hir: &Hir) -> Option<ByteSetId> {
        match &hir.node {
            Node::Set(set) => Some(self.class_of_set(set).id),
            Node::Literal(units) if hir.max_len == 1 => {
                Some(self.intern(ByteSet::from_iter([units[0] as u8])))
            }
            Node::Capture(_, body) => self.class(body),
            _ => None,
        }
    }

    fn op(&mut self, hir: &Hir, depth: usize) -> Option<Op> {
        (depth < MAX_DEPTH).then_some(())?;
        if let Some(class) = self.class(hir) {
            return Some(Op::Members { class, min: 1, max: 1 });
        }
        Some(match &hir.node {
            Node::Look(look) => {
                self.needs_ascii |= matches!(look, Look::UnicodeWord(_));
                Op::Look(*look)
            }
            Node::Around(it) => match self.class(&it.body) {
                Some(class) => Op::Neighbor { side: it.side, negated: it.negated, class },
                None if it.side == Side::Behind || !is_small(&it.body) => return None,
                None => {
                    Op::Ahead { negated: it.negated, body: Box::new(self.op(&it.body, depth + 1)?) }
                }
            },
            &Node::Repeat(Repeat { min, max, .. }, ref body) => {
                match (self.class(body), max.unwrap_or(u32::MAX)) {
                    (Some(class), max) => Op::Members { class, min, max },
                    (None, max) => {
                        Op::Repeat { min, max, body: Box::new(self.op(body, depth + 1)?) }
                    }
                }
            }
            Node::Alternation(branches) => {
                let branch = |hir: &Hir| self.op(hir, depth + 1).map(|op| (self.initials(&op), op));
                Op::Any(branches.iter().map(branch).collect::<Option<_>>()?)
            }
            Node::Literal(_) | Node::Keep | Node::Capture(..) | Node::Concat(_) => {
                let (mut ops, mut fixed) = (Vec::new(), Fixed::default());
                self.sequence(hir, &mut ops, &mut fixed, depth)?;
                self.end_fixed(&mut ops, &mut fixed);
                if ops.len() == 1 { ops.pop()? } else { Op::Concat(ops.into()) }
            }
            #[allow(unreachable_patterns, reason = "a new kind of node is left to the DFA")]
            _ => return None,
        })
    }

    /// Adds the items of `hir` to `ops`, gathering neighbouring bytes in `fixed`.
    fn sequence(
        &mut self,
        hir: &Hir,
        ops: &mut Vec<Op>,
        fixed: &mut Fixed,
        depth: usize,
    ) -> Option<()> {
        match &hir.node {
            _ if depth == MAX_DEPTH => return None,
            Node::Keep => {}
            Node::Literal(units) => {
                if fixed.len == 0
                    && let Some(&unit) = units.first()
                {
                    fixed.first =
                        self.intern(ByteSet::from_iter([utf8::encode(unit, &mut [0; 4])[0]]));
                }
                for &unit in units {
                    utf8::encode(unit, &mut [0; 4])
                        .iter()
                        .for_each(|&byte| fixed.push(MaskedRange::of_byte(byte)));
                }
            }
            Node::Set(set) if self.is_narrow(hir) => {
                let ByteClass { id, range, is_exact, .. } = self.class_of_set(set);
                fixed.first = if fixed.len == 0 { id } else { fixed.first };
                fixed.others.extend((!is_exact).then_some((fixed.len as u32, id)));
                fixed.push(range);
            }
            Node::Repeat(Repeat { min: count @ ..=6, max, .. }, body)
                if *max == Some(*count) && self.is_narrow(body) =>
            {
                (0..*count).try_for_each(|_| self.sequence(body, ops, fixed, depth + 1))?;
            }
            Node::Capture(..) | Node::Concat(_) => {
                hir.children()
                    .iter()
                    .try_for_each(|item| self.sequence(item, ops, fixed, depth + 1))?;
            }
            _ => {
                self.end_fixed(ops, fixed);
                ops.push(self.op(hir, depth + 1)?);
            }
        }
        Some(())
    }

    fn is_narrow(&mut self, hir: &Hir) -> bool {
        matches!(&hir.node, Node::Set(set) if (1..=16).contains(&self.class_of_set(set).len))
    }

    fn end_fixed(&mut self, ops: &mut Vec<Op>, fixed: &mut Fixed) {
        match std::mem::take(fixed) {
            Fixed { len: 0, .. } => {}
            Fixed { len: 1, first, .. } => ops.push(Op::Members { class: first, min: 1, max: 1 }),
            fixed => ops.push(Op::Fixed(fixed)),
        }
    }

    fn initials(&self, op: &Op) -> u64 {
        match op {
            Op::Fixed(Fixed { first: class, .. }) | Op::Members { class, min: 1.., .. } => {
                self.classes[*class as usize].bytes().fold(0, |all, byte| all | initial(byte))
            }
            Op::Concat(items) => items.first().map_or(u64::MAX, |first| self.initials(first)),
            _ => u64::MAX,
        }
    }
}

/// The classes of which every way through `op` has a long run.
fn long_runs(op: &Op) -> Vec<ByteSetId> {
    match op {
        Op::Members { class, min: LONG_RUN.., .. } => vec![*class],
        Op::Repeat { min: 1.., body, .. } => long_runs(body),
        Op::Concat(items) => items.iter().flat_map(long_runs).take(4).collect(),
        Op::Any(branches) => {
            let shared = |mut all: Vec<ByteSetId>, own: Vec<ByteSetId>| {
                all.retain(|class| own.contains(class));
                all
            };
            branches.iter().map(|branch| long_runs(&branch.1)).reduce(shared).unwrap_or_default()
        }
        _ => Vec::new(),
    }
}

/// Look-arounds may share a body, which is copied for each here.
fn is_small(body: &Hir) -> bool {
    body.states <= 256
        && body.children().iter().all(is_small)
        && !matches!(&body.node, Node::Around(it) if it.body.states > 1)
}
