//! Finds the factors of a rule: strings of which every match contains one.

use std::sync::Arc;

use crate::hash::FastMap;
use crate::prefilter::Frequencies;
use crate::sort::sort_by;
use crate::syntax::hir::{Hir, Node, Repeat, UNBOUNDED};
use crate::tuning::count_work;
use crate::unicode::{CharSet, INVALID, utf8};
use crate::vector::{ByteSet, Cube};

pub(crate) const MAX_FACTOR: usize = 32;

/// Branching stops at this many factors, unless they are the branches of a single alternation.
const MAX_PRODUCT: usize = 32;

/// So many of a rule's clauses are kept.
const MAX_CLAUSES: usize = 8;

/// Nothing is taken from deeper in a pattern than this, which bounds the stack.
const MAX_DEPTH: usize = 32;

/// No string is rated rarer than this, since a text that has it tends to have it often.
const RAREST: f32 = 1e-6;

/// For each of its bytes, a cube that holds what can be there.
pub(super) type Factor = Vec<Cube>;

/// What can lie between the start of a match and its factor.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Lead {
    pub max_len: usize,
    pub bytes: ByteSet,
}

impl Lead {
    pub fn unite(&mut self, other: &Lead) {
        (self.max_len, self.bytes) =
            (self.max_len.max(other.max_len), self.bytes.union(&other.bytes));
    }
}

/// Every match contains one of these factors.
#[derive(Default)]
pub(super) struct Clause {
    pub factors: Vec<Factor>,
    pub lead: Lead,
    /// The chance that one of them is at a given place.
    pub rate: f32,
}

impl Clause {
    /// A long lead is read again, and one that may cross lines can keep a match undecided for ever.
    pub fn cost(&self) -> f32 {
        match self.lead.max_len {
            UNBOUNDED if b"\n ae".iter().all(|&byte| self.lead.bytes.contains(byte)) => {
                300.0 * self.rate
            }
            len => self.rate * (1.0 + len.min(200) as f32 / 100.0),
        }
    }
}

/// The chance that a place has these bytes. Neighbours go together, so each tells less than alone.
pub(super) fn chance_of(cubes: &[Cube]) -> f32 {
    cubes.iter().map(|&cube| (2.0 * Frequencies::PRIOR.of_cube(cube)).min(0.9)).product::<f32>()
        / 2.0
}

/// A set of characters, as a part of a factor.
#[derive(Clone, Default)]
struct FactorPart {
    /// The members with the fewest bytes. There are none if the set is too broad to help.
    usual: Factor,
    /// Any others, such as the Kelvin sign in `(?i)k`.
    longer: Vec<Factor>,
    bytes: ByteSet,
}

impl FactorPart {
    fn of(set: &CharSet) -> FactorPart {
        let mut spelling = FactorPart { bytes: ByteSet::covering(set), ..FactorPart::default() };
        if set.len() > 32 || set.contains(INVALID) {
            return spelling;
        }
        let shortest = set.units().map(utf8::len).min();
        for unit in set.units() {
            let member =
                Factor::from_iter(utf8::encode(unit, &mut [0; 4]).iter().map(Cube::of_byte));
            match &mut spelling.usual[..] {
                _ if Some(member.len()) != shortest => spelling.longer.push(member),
                [] => spelling.usual = member,
                usual => usual.iter_mut().zip(member).for_each(|(kept, it)| *kept = kept.hull(it)),
            }
        }
        if spelling.longer.len() > 2 || spelling.usual.iter().any(|cube| cube.folded().len() > 16) {
            spelling.usual.clear();
        }
        spelling
    }
}

/// What is known of the part of a match that has been read.
#[derive(Clone)]
struct Path {
    /// It ends with one of these, or else has one of `exceptions` since they began.
    open: Vec<Factor>,
    exceptions: Vec<Factor>,
    before_open: Lead,
    read: Lead,
    /// Whether `open` was ever closed.
    is_broken: bool,
}

impl Path {
    fn clause(&self) -> Option<Clause> {
        self.open.iter().all(|factor| !factor.is_empty()).then(|| Clause {
            factors: [&self.open[..], &self.exceptions].concat(),
            lead: if self.exceptions.is_empty() { self.before_open } else { self.read },
            rate: self.open.iter().map(|factor| chance_of(factor).max(RAREST)).sum(),
        })
    }

    fn close(&mut self, clauses: &mut Vec<Clause>) {
        clauses.extend(self.clause());
        self.open.truncate(1);
        self.open[0].clear();
        self.exceptions.clear();
        (self.before_open, self.is_broken) = (self.read, true);
    }

    fn push(&mut self, cubes: &[Cube], bytes: &ByteSet, max_len: usize, clauses: &mut Vec<Clause>) {
        count_work(self.open.len());
        if self.open.iter().any(|factor| factor.len() + cubes.len() > MAX_FACTOR) {
            self.close(clauses);
        }
        self.open.iter_mut().for_each(|factor| factor.extend(cubes));
        self.pass(bytes, max_len);
    }

    fn pass(&mut self, bytes: &ByteSet, max_len: usize) {
        self.read = Lead {
            max_len: self.read.max_len.saturating_add(max_len),
            bytes: self.read.bytes.union(bytes),
        };
    }

    fn except(&mut self, factors: &[Factor]) {
        for factor in factors {
            if !self.exceptions.contains(factor) {
                self.exceptions.push(factor.clone());
            }
        }
    }
}

#[derive(Default)]
pub(super) struct Factorizer {
    spellings: FastMap<*const CharSet, FactorPart>,
}

impl Factorizer {
    /// The few clauses of `rule` that are the least likely to hold by chance.
    pub fn clauses(&mut self, rule: &Hir) -> Vec<Clause> {
        let (before_open, read, exceptions) = Default::default();
        let mut path = Path {
            open: vec![Factor::with_capacity(MAX_FACTOR)],
            exceptions,
            before_open,
            read,
            is_broken: false,
        };
        let mut clauses = Vec::new();
        self.read(rule, &mut path, &mut clauses, 0);
        path.close(&mut clauses);
        sort_by(&mut clauses, |a, b| a.cost() < b.cost());
        clauses.truncate(MAX_CLAUSES);
        clauses
    }

    fn spelling(&mut self, set: &Arc<CharSet>) -> &FactorPart {
        self.spellings.entry(Arc::as_ptr(set)).or_insert_with(|| FactorPart::of(set))
    }

    fn read(&mut self, hir: &Hir, path: &mut Path, clauses: &mut Vec<Clause>, depth: usize) {
        match &hir.node {
            _ if hir.max_len == 0 => {}
            _ if depth == MAX_DEPTH => self.skip(hir, path, clauses),
            Node::Literal(units) => {
                for &unit in units {
                    for byte in utf8::encode(unit, &mut [0; 4]) {
                        path.push(&[Cube::of_byte(byte)], &ByteSet::from_iter([*byte]), 1, clauses);
                    }
                }
            }
            Node::Set(set) if !self.spelling(set).usual.is_empty() && path.exceptions.len() < 8 => {
                let FactorPart { usual, longer, bytes } = self.spelling(set);
                path.push(usual, bytes, hir.max_len, clauses);
                path.except(longer);
            }
            Node::Capture(..) | Node::Concat(_) => {
                hir.children().iter().for_each(|item| self.read(item, path, clauses, depth + 1));
            }
            Node::Alternation(branches) => self.branch(&mut branches.iter(), path, clauses, depth),
            Node::Repeat(Repeat { min: 0, max: Some(1), .. }, body) if body.states <= 8 => {
                self.branch(&mut [&**body, &Hir::empty()].into_iter(), path, clauses, depth);
            }
            Node::Repeat(Repeat { min: min @ 1.., max, .. }, body) => {
                let is_leaf = matches!(body.node, Node::Literal(_) | Node::Set(_));
                let copies = if is_leaf { (*min).min(MAX_FACTOR as u32) } else { 1 };
                (0..copies).for_each(|_| self.read(body, path, clauses, depth + 1));
                if *max != Some(copies) {
                    self.skip(hir, path, clauses);
                }
            }
            _ => self.skip(hir, path, clauses),
        }
    }

    fn branch(
        &mut self,
        branches: &mut dyn ExactSizeIterator<Item = &Hir>,
        path: &mut Path,
        clauses: &mut Vec<Clause>,
        depth: usize,
    ) {
        let is_rare = path.open.iter().all(|factor| factor.len() >= 8);
        if is_rare || path.open.len() > 1 && path.open.len() * branches.len() > MAX_PRODUCT {
            path.close(clauses);
        }
        clauses.extend(path.clause());
        let fork = Path { is_broken: false, ..path.clone() };
        let (mut any, mut all_whole) = (Some(Clause::default()), true);
        path.open.clear();
        for branch in branches {
            let (mut way, mut own) = (fork.clone(), Vec::new());
            self.read(branch, &mut way, &mut own, depth + 1);
            let best =
                own.into_iter().chain(way.clause()).min_by(|a, b| a.cost().total_cmp(&b.cost()));
            any = any.zip(best).map(|(mut any, best)| {
                any.factors.extend(best.factors);
                any.lead.unite(&best.lead);
                Clause { rate: any.rate + best.rate, ..any }
            });
            all_whole &= !way.is_broken && path.exceptions.len() < 8;
            path.read.unite(&way.read);
            if all_whole {
                path.except(&way.exceptions);
                path.open.append(&mut way.open);
            }
        }
        clauses.extend(any);
        // After a branch that adds nothing, the factor may as well start here.
        if !all_whole || path.open.iter().any(Factor::is_empty) {
            path.open = vec![Factor::new()];
            path.close(clauses);
        }
    }

    /// Passes over a part that has nothing to add to a factor.
    fn skip(&mut self, hir: &Hir, path: &mut Path, clauses: &mut Vec<Clause>) {
        path.close(clauses);
        let mut bytes = ByteSet::default();
        hir.walk(&mut |part| match &part.node {
            Node::Set(set) => bytes = bytes.union(&self.spelling(set).bytes),
            Node::Literal(units) => units.iter().for_each(|&unit| {
                utf8::encode(unit, &mut [0; 4]).iter().for_each(|&byte| bytes.insert(byte));
            }),
            _ => {}
        });
        path.pass(&bytes, hir.max_len);
        path.before_open = path.read;
    }
}
