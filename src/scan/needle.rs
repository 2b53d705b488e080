//! Needles, and how they grow from the beginning of a piece of a pattern.

use super::column::{ANY, Column, Columns};
use crate::syntax::hir::{Hir, Node, Repeat, UNBOUNDED};
use crate::unicode::{INVALID, utf8};

pub(super) const MAX_LEN: usize = 32;

/// Branching stops at this many needles, unless they are the branches of a single alternation.
pub(super) const MAX_PRODUCT: usize = 64;

/// A small set with no exact spelling is listed, while that makes no more needles than this.
const MAX_LISTED: usize = 8;

/// More branches than this are a crowd.
pub(super) const CROWD: usize = 16;

/// A needle this unlikely is not worth splitting in two to make it rarer.
const RARE: f32 = 1e-4;
/// The same, for one of a crowd of needles, whose odds add up.
const VERY_RARE: f32 = 1e-6;

/// How much less likely an unusually long character is than its bytes suggest.
const LONGER_FORM: f32 = 0.02;

#[derive(Clone, Copy)]
pub(super) struct Needle {
    columns: [Column; MAX_LEN],
    len: u8,
    /// It ends where the piece of pattern read so far ends, and so it can go on.
    pub is_open: bool,
    /// Its last two columns are the start of an unusually long character.
    pub is_longer_form: bool,
    /// The chance that it is at a given place.
    pub odds: f32,
}

impl Needle {
    pub const EMPTY: Needle =
        Needle { columns: [ANY; MAX_LEN], len: 0, is_open: true, is_longer_form: false, odds: 1.0 };

    pub fn of(run: &[Column], columns: &Columns) -> Needle {
        let mut needle = Needle::EMPTY;
        run.iter().for_each(|&column| needle.push(column, columns));
        needle
    }

    pub fn columns(&self) -> &[Column] {
        &self.columns[..self.len.into()]
    }

    /// Past the end, any byte will do.
    pub fn column(&self, offset: usize) -> Column {
        self.columns[offset]
    }

    /// Whether every column is a single byte.
    pub fn is_plain(&self) -> bool {
        self.columns().iter().all(|&column| column < ANY)
    }

    pub fn push(&mut self, column: Column, columns: &Columns) {
        self.is_open &= usize::from(self.len) < MAX_LEN;
        if self.is_open {
            self.columns[usize::from(self.len)] = column;
            // Neighbouring bytes go together, so each tells less than it would alone.
            let odds = columns.odds(column);
            self.odds *= if self.len == 0 { odds } else { (2.0 * odds).min(0.5 + 0.5 * odds) };
            self.len += 1;
        }
    }
}

/// Extends needles so that every match of what they have read begins with one of them.
pub(super) struct Grower<'a> {
    columns: &'a mut Columns,
    /// Whether to keep branching even when the needles are rare already.
    wants_all: bool,
    is_crowded: bool,
    /// Every needle is a whole match, and they are in order of priority.
    is_exact: bool,
    /// The beginnings of the unusually long characters that exact needles leave out.
    exceptions: Vec<[Column; 2]>,
    /// Bounds the work, whatever the nesting.
    fuel: usize,
}

/// The matches of a pattern, in order of priority.
pub(super) struct Listing {
    /// A few of them may be too long, and are left closed.
    pub needles: Vec<Needle>,
    /// Any other match contains one of these.
    pub exceptions: Vec<Needle>,
}

impl<'a> Grower<'a> {
    fn new(columns: &'a mut Columns, wants_all: bool, fuel: usize) -> Grower<'a> {
        let (is_crowded, is_exact, exceptions) = (false, wants_all, Vec::new());
        Grower { columns, wants_all, is_crowded, is_exact, exceptions, fuel }
    }

    /// Needles such that every match of `items` in a row begins with one.
    pub fn prefixes(items: &[&Hir], is_crowded: bool, columns: &mut Columns) -> Vec<Needle> {
        let mut needles = vec![Needle::EMPTY];
        let fuel = items.first().map_or(0, |item| item.states.min(1 << 24)) * 4 + 1000;
        let mut grower = Grower { is_crowded, ..Grower::new(columns, false, fuel) };
        grower.grow_each(items.iter().copied(), &mut needles);
        needles
    }

    /// The matches of `hir` themselves, if they can be listed and depend on nothing else.
    pub fn exact(hir: &Hir, columns: &mut Columns) -> Option<Listing> {
        if hir.min_len == 0 || hir.min_len > MAX_LEN || hir.max_len == UNBOUNDED {
            return None;
        }
        let (mut needles, fuel) = (vec![Needle::EMPTY], hir.states.min(1 << 24) * 2 + 10_000);
        let mut grower = Grower::new(columns, true, fuel);
        grower.grow(hir, &mut needles);
        let whole = needles.iter().filter(|needle| needle.is_open).count();
        (grower.is_exact && 2 * whole > needles.len()).then(|| {
            let exceptions = grower.exceptions.iter().map(|pair| Needle::of(pair, grower.columns));
            Listing { needles, exceptions: exceptions.collect() }
        })
    }

    fn close(&mut self, needles: &mut [Needle]) {
        self.is_exact = false;
        needles.iter_mut().for_each(|needle| needle.is_open = false);
    }

    fn grow_each<'h>(&mut self, items: impl Iterator<Item = &'h Hir>, needles: &mut Vec<Needle>) {
        for item in items {
            if !needles.iter().any(|needle| needle.is_open) {
                break;
            }
            self.grow(item, needles);
        }
    }

    fn grow(&mut self, hir: &Hir, needles: &mut Vec<Needle>) {
        self.fuel = self.fuel.saturating_sub(1);
        if self.fuel == 0 || self.wants_all && !self.is_exact {
            return self.close(needles);
        }
        match &hir.node {
            Node::Literal(units) => {
                for &unit in units.iter().take(MAX_LEN + 1) {
                    for &byte in utf8::encode(unit, &mut [0; 4]) {
                        needles.iter_mut().for_each(|it| it.push(byte.into(), self.columns));
                    }
                }
            }
            Node::Set(set) => {
                let spelling = self.columns.spelling(set);
                let is_listable =
                    !spelling.is_exact && spelling.longer.is_none() && set.len() <= MAX_LISTED;
                if self.wants_all && is_listable && !set.contains(INVALID) {
                    let members = Vec::from_iter(set.units().map(|unit| Hir::literal(vec![unit])));
                    self.branch(needles, members.len(), &mut |this, index, copy| {
                        this.grow(&members[index], copy)
                    });
                    self.is_exact &= needles.len() <= MAX_LISTED;
                    return;
                }
                let is_excepted = self.wants_all && self.is_crowded && spelling.is_nearly_exact;
                self.is_exact &= spelling.is_exact || is_excepted;
                if let Some(longer) = spelling.longer.filter(|_| is_excepted) {
                    self.except(longer);
                } else if let Some(longer) = spelling.longer {
                    let odds = spelling.usual().iter().map(|&it| self.columns.odds(it));
                    let is_broad = odds.product::<f32>() > 0.3;
                    if is_broad || !self.may_branch(needles, 2) {
                        return self.close(needles);
                    }
                    self.add_longer_forms(longer, needles);
                }
                for &column in spelling.usual() {
                    needles.iter_mut().for_each(|needle| needle.push(column, self.columns));
                }
            }
            Node::Look(_) | Node::Around(_) | Node::Keep => self.is_exact = false,
            Node::Capture(..) | Node::Concat(_) => self.grow_each(hir.children().iter(), needles),
            Node::Alternation(branches) => {
                self.branch(needles, branches.len(), &mut |this, index, copy| {
                    this.grow(&branches[index], copy);
                });
            }
            Node::Repeat(repeat, body) => self.repeat(*repeat, body, needles),
        }
    }

    fn except(&mut self, longer: [Column; 2]) {
        if !self.exceptions.contains(&longer) {
            self.exceptions.push(longer);
            self.is_exact &= self.exceptions.len() <= MAX_LISTED;
        }
    }

    fn add_longer_forms(&mut self, longer: [Column; 2], needles: &mut Vec<Needle>) {
        for index in 0..needles.len() {
            let mut form = needles[index];
            if form.is_open {
                longer.iter().for_each(|&column| form.push(column, self.columns));
                (form.is_longer_form, form.is_open) = (form.is_open, false);
                form.odds *= LONGER_FORM;
                needles.push(form);
            }
        }
    }

    fn repeat(&mut self, repeat: Repeat, body: &Hir, needles: &mut Vec<Needle>) {
        let Repeat { min, max, greedy } = repeat;
        self.grow_each(std::iter::repeat_n(body, (min as usize).min(MAX_LEN + 1)), needles);
        if min as usize > MAX_LEN {
            self.close(needles);
        } else if max == Some(min + 1) || min == 0 {
            self.branch(needles, 2, &mut |this, index, copy| {
                if (index == 0) == greedy {
                    this.grow(body, copy);
                    if max != Some(min + 1) {
                        this.close(copy);
                    }
                }
            });
        } else if max != Some(min) {
            self.close(needles);
        }
    }

    fn may_branch(&self, needles: &[Needle], ways: usize) -> bool {
        let open = || needles.iter().filter(|needle| needle.is_open);
        let rare = if self.is_crowded { VERY_RARE } else { RARE };
        let is_first_step = matches!(needles, [only] if only.len == 0);
        (is_first_step || needles.len() + open().count() * (ways - 1) <= MAX_PRODUCT)
            && (self.wants_all || open().any(|needle| needle.odds > rare))
    }

    /// Replaces each open needle, in place, by what `way` grows from it in each of `ways` ways.
    fn branch(
        &mut self,
        needles: &mut Vec<Needle>,
        ways: usize,
        way: &mut dyn FnMut(&mut Self, usize, &mut Vec<Needle>),
    ) {
        if !self.may_branch(needles, ways) {
            return self.close(needles);
        }
        self.is_crowded |= ways > CROWD;
        let mut copy = Vec::new();
        for needle in std::mem::replace(needles, Vec::with_capacity(ways)) {
            for index in 0..if needle.is_open { ways } else { 1 } {
                if self.wants_all && !self.is_exact {
                    return;
                }
                copy.push(needle);
                way(self, index, &mut copy);
                needles.append(&mut copy);
            }
        }
    }
}
