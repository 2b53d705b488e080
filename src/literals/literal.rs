//! Literals, and how they grow from the beginning of a piece of a pattern.

use super::column::{ANY, Column, Columns};
use crate::syntax::hir::{Hir, Node, Repeat, UNBOUNDED};
use crate::tuning::count_work;
use crate::unicode::{INVALID, utf8};

pub(crate) const MAX_LEN: usize = 32;

/// Branching stops at this many literals, unless they are the branches of a single alternation.
pub(super) const MAX_PRODUCT: usize = 64;

/// Nothing is taken from deeper in a pattern than this, which bounds the stack.
const MAX_DEPTH: usize = 48;

/// A small set with no exact spelling is listed, while that makes no more literals than this.
const MAX_LISTED: usize = 8;

/// More branches than this are many.
pub(super) const MANY_BRANCHES: usize = 16;

/// How rare literals are made: usually, and where that is worth more work.
const RARE: f32 = 1e-4;
const VERY_RARE: f32 = 1e-6;

/// The literals that the other branches of the pattern add.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Siblings {
    None,
    Few,
    Many,
}

#[derive(Clone, Copy)]
pub(crate) struct Literal {
    columns: [Column; MAX_LEN],
    len: u8,
    /// It ends where the piece of pattern read so far ends, and so it can go on.
    pub is_open: bool,
    /// Its last two columns are the start of an unusually long character.
    pub is_longer_form: bool,
    /// The chance that it is at a given place.
    pub chance: f32,
}

impl Literal {
    pub const EMPTY: Literal = Literal {
        columns: [ANY; MAX_LEN],
        len: 0,
        is_open: true,
        is_longer_form: false,
        chance: 1.0,
    };

    pub fn of(run: &[Column], columns: &Columns) -> Literal {
        let mut literal = Literal::EMPTY;
        run.iter().for_each(|&column| literal.push(column, columns));
        literal
    }

    /// This literal with one more column at its start. It is closed.
    pub fn after(&self, first: Column, columns: &Columns) -> Literal {
        let mut literal = Literal::of(&[first], columns);
        self.columns().iter().for_each(|&column| literal.push(column, columns));
        let is_longer_form = self.is_longer_form && literal.is_open;
        Literal { is_open: false, is_longer_form, ..literal }
    }

    /// What makes it a longer form.
    pub fn longer_character(&self, columns: &Columns) -> Literal {
        Literal::of(&self.columns()[self.columns().len() - 2..], columns)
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
            let chance = columns.chance(column);
            self.chance *= self.columns().last().map_or(chance, |&previous| {
                columns.frequencies.after(columns.cube(previous), columns.cube(column), chance)
            });
            self.len += 1;
        }
    }
}

/// Extends literals so that every match of what they have read begins with one of them.
pub(crate) struct Extractor<'a, 'f> {
    columns: &'a mut Columns<'f>,
    /// Whether to keep branching even when the literals are rare already.
    wants_all: bool,
    is_among_many: bool,
    /// A literal this unlikely is not worth splitting in two to make it rarer.
    rare: f32,
    /// Every literal is a whole match, and they are in order of priority.
    is_exact: bool,
    /// The beginnings of the unusually long characters that exact literals leave out.
    exceptions: Vec<[Column; 2]>,
    /// Bounds the work, whatever the nesting.
    fuel: usize,
    depth: usize,
}

/// The matches of a pattern, in order of priority.
pub(crate) struct ExactLiterals {
    /// A few of them may be too long, and are left closed.
    pub literals: Vec<Literal>,
    /// Any other match contains one of these.
    pub exceptions: Vec<Literal>,
}

impl<'a, 'f> Extractor<'a, 'f> {
    fn new(columns: &'a mut Columns<'f>, wants_all: bool, fuel: usize) -> Extractor<'a, 'f> {
        let (is_among_many, is_exact, exceptions) = (false, wants_all, Vec::new());
        Extractor {
            columns,
            wants_all,
            is_among_many,
            rare: RARE,
            is_exact,
            exceptions,
            fuel,
            depth: 0,
        }
    }

    /// Literals such that every match of `items` in a row begins with one.
    pub fn prefixes(items: &[&Hir], siblings: Siblings, columns: &mut Columns) -> Vec<Literal> {
        let mut literals = vec![Literal::EMPTY];
        let fuel = items.first().map_or(0, |item| item.states.min(1 << 24)) * 4 + 1000;
        // The chances of many add up. A text that is sampled is long, but a few must still fit a filter.
        let rare = match siblings {
            Siblings::Many => VERY_RARE,
            Siblings::None if columns.frequencies.is_sampled() => VERY_RARE,
            _ => RARE,
        };
        let mut extractor = Extractor { rare, ..Extractor::new(columns, false, fuel) };
        extractor.grow_each(items.iter().copied(), &mut literals);
        literals
    }

    /// The matches of `hir` themselves, if they can be listed and depend on nothing else.
    pub fn exact(hir: &Hir, columns: &mut Columns) -> Option<ExactLiterals> {
        if hir.min_len == 0 || hir.min_len > MAX_LEN || hir.max_len == UNBOUNDED {
            return None;
        }
        let (mut literals, fuel) = (vec![Literal::EMPTY], hir.states.min(1 << 24) * 2 + 10_000);
        let mut extractor = Extractor::new(columns, true, fuel);
        extractor.grow(hir, &mut literals);
        let whole = literals.iter().filter(|literal| literal.is_open).count();
        (extractor.is_exact && 2 * whole > literals.len()).then(|| {
            let exceptions =
                extractor.exceptions.iter().map(|pair| Literal::of(pair, extractor.columns));
            ExactLiterals { literals, exceptions: exceptions.collect() }
        })
    }

    fn close(&mut self, literals: &mut [Literal]) {
        self.is_exact = false;
        literals.iter_mut().for_each(|literal| literal.is_open = false);
    }

    fn grow_each<'h>(&mut self, items: impl Iterator<Item = &'h Hir>, literals: &mut Vec<Literal>) {
        for item in items {
            if !literals.iter().any(|literal| literal.is_open) {
                break;
            }
            self.grow(item, literals);
        }
    }

    fn grow(&mut self, hir: &Hir, literals: &mut Vec<Literal>) {
        count_work(literals.len());
        self.fuel = self.fuel.saturating_sub(1 + literals.len() / 16);
        if self.fuel == 0 || self.depth == MAX_DEPTH || self.wants_all && !self.is_exact {
            return self.close(literals);
        }
        self.depth += 1;
        self.grow_by_node(hir, literals);
        self.depth -= 1;
    }

    fn grow_by_node(&mut self, hir: &Hir, literals: &mut Vec<Literal>) {
        match &hir.node {
            Node::Literal(units) => {
                for &unit in units.iter().take(MAX_LEN + 1) {
                    for &byte in utf8::encode(unit, &mut [0; 4]) {
                        literals.iter_mut().for_each(|it| it.push(byte.into(), self.columns));
                    }
                }
            }
            Node::Set(set) => {
                let spelling = self.columns.spelling(set);
                let is_listable =
                    !spelling.is_exact && spelling.longer.is_none() && set.len() <= MAX_LISTED;
                if self.wants_all && is_listable && !set.contains(INVALID) {
                    let members = Vec::from_iter(set.units().map(|unit| Hir::literal(vec![unit])));
                    self.branch(literals, members.len(), &mut |this, index, copy| {
                        this.grow(&members[index], copy)
                    });
                    self.is_exact &= literals.len() <= MAX_LISTED;
                    return;
                }
                let is_excepted = self.wants_all && self.is_among_many && spelling.is_nearly_exact;
                self.is_exact &= spelling.is_exact || is_excepted;
                if let Some(longer) = spelling.longer.filter(|_| is_excepted) {
                    self.except(longer);
                } else if let Some(longer) = spelling.longer {
                    let chance = spelling.usual().iter().map(|&it| self.columns.chance(it));
                    // Reading on past a broad set seldom repays the time that it adds to compiling.
                    let is_broad = chance.product::<f32>() > 0.3;
                    if is_broad && !self.columns.frequencies.is_sampled()
                        || !self.may_branch(literals, 2)
                    {
                        return self.close(literals);
                    }
                    self.add_longer_forms(longer, literals);
                }
                for &column in spelling.usual() {
                    literals.iter_mut().for_each(|literal| literal.push(column, self.columns));
                }
            }
            Node::Capture(..) | Node::Concat(_) => self.grow_each(hir.children().iter(), literals),
            Node::Alternation(branches) => {
                self.branch(literals, branches.len(), &mut |this, index, copy| {
                    this.grow(&branches[index], copy);
                });
            }
            Node::Repeat(repeat, body) => self.repeat(*repeat, body, literals),
            _ if hir.max_len == 0 => self.is_exact = false,
            _ => self.close(literals),
        }
    }

    fn except(&mut self, longer: [Column; 2]) {
        if !self.exceptions.contains(&longer) {
            self.exceptions.push(longer);
            self.is_exact &= self.exceptions.len() <= MAX_LISTED;
        }
    }

    fn add_longer_forms(&mut self, longer: [Column; 2], literals: &mut Vec<Literal>) {
        for index in 0..literals.len() {
            let mut form = literals[index];
            if form.is_open {
                longer.iter().for_each(|&column| form.push(column, self.columns));
                (form.is_longer_form, form.is_open) = (form.is_open, false);
                form.chance *= self.columns.frequencies.of_longer_form();
                literals.push(form);
            }
        }
    }

    fn repeat(&mut self, repeat: Repeat, body: &Hir, literals: &mut Vec<Literal>) {
        let Repeat { min, max, greedy } = repeat;
        self.grow_each(std::iter::repeat_n(body, (min as usize).min(MAX_LEN + 1)), literals);
        if min as usize > MAX_LEN {
            self.close(literals);
        } else if max == Some(min + 1) || min == 0 {
            self.branch(literals, 2, &mut |this, index, copy| {
                if (index == 0) == greedy {
                    this.grow(body, copy);
                    if max != Some(min + 1) {
                        this.close(copy);
                    }
                }
            });
        } else if max != Some(min) {
            self.close(literals);
        }
    }

    fn may_branch(&self, literals: &[Literal], ways: usize) -> bool {
        let open = || literals.iter().filter(|literal| literal.is_open);
        let is_first_step = matches!(literals, [only] if only.len == 0);
        (is_first_step || literals.len() + open().count() * (ways - 1) <= MAX_PRODUCT)
            && (self.wants_all || open().any(|literal| literal.chance > self.rare))
    }

    /// Replaces each open literal, in place, by what `way` grows from it in each of `ways` ways.
    fn branch(
        &mut self,
        literals: &mut Vec<Literal>,
        ways: usize,
        way: &mut dyn FnMut(&mut Self, usize, &mut Vec<Literal>),
    ) {
        if !self.may_branch(literals, ways) {
            return self.close(literals);
        }
        if ways > MANY_BRANCHES {
            (self.is_among_many, self.rare) = (true, VERY_RARE);
        }
        let mut copy = Vec::new();
        for literal in std::mem::replace(literals, Vec::with_capacity(ways)) {
            for index in 0..if literal.is_open { ways } else { 1 } {
                if self.wants_all && !self.is_exact {
                    return;
                }
                copy.push(literal);
                way(self, index, &mut copy);
                literals.append(&mut copy);
            }
        }
    }
}
