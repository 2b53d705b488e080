//! From a pattern's tree to the backtracker's instructions.

use std::sync::Arc;

use super::class::Class;
use super::program::{Address, Greed, Op, Register};
use super::stack::SPECIAL_REGISTERS;
use crate::fancy::{ByteSet, CompileError, Result};
use crate::hash::FastMap;
use crate::syntax::Parsed;
use crate::syntax::hir::{Around, Case, Hir, Irregular, Node, Repeat, Side, UNBOUNDED};
use crate::unicode::{CharSet, utf8};

/// The target of a jump that is written before what it leads to.
const LATER: Address = 0;

pub(super) struct Compiler<'h> {
    pub ops: Vec<Op>,
    pub classes: Vec<Class>,
    pub registers: usize,
    class_indexes: FastMap<Arc<CharSet>, usize>,
    groups: Vec<Vec<&'h Hir>>,
    called: Vec<u32>,
    max_len: usize,
}

impl<'h> Compiler<'h> {
    pub fn new(parsed: &'h Parsed, max_len: usize) -> Compiler<'h> {
        let (ops, classes, class_indexes, called) = Default::default();
        let registers = 2 * parsed.names.len() + SPECIAL_REGISTERS;
        Compiler {
            ops,
            classes,
            registers,
            class_indexes,
            groups: parsed.groups(),
            called,
            max_len,
        }
    }

    /// Writes the pattern, and then a copy of each group that is called. Returns where those begin.
    pub fn whole(&mut self) -> Result<Vec<Address>> {
        self.node(self.groups[0][0])?;
        self.add(Op::Match);
        let mut entries = vec![LATER; self.groups.len()];
        while let Some(group) = self.called.pop() {
            if entries[group as usize] == LATER {
                entries[group as usize] = self.ops.len();
                match self.groups[group as usize].first() {
                    Some(body) if group == 0 => self.node(body)?,
                    Some(body) => self.capture(group, body)?,
                    None => _ = self.add(Op::Fail),
                }
                self.add(Op::Return);
            }
        }
        self.check_len().map(|()| entries)
    }

    fn check_len(&self) -> Result<()> {
        (self.ops.len() <= self.max_len)
            .then_some(())
            .ok_or_else(|| CompileError::PatternTooComplex.into())
    }

    fn add(&mut self, op: Op) -> Address {
        self.ops.push(op);
        self.ops.len() - 1
    }

    /// Adds an instruction that writes to a register of its own.
    fn add_with_register(&mut self, op: fn(Register) -> Op) -> Register {
        self.add(op(self.registers));
        self.registers += 1;
        self.registers - 1
    }

    /// Adds a choice between the next instruction and a later one.
    fn add_split(&mut self, prefers_next: bool) -> Address {
        let next = self.ops.len() + 1;
        self.add(if prefers_next { Op::Split(next, LATER) } else { Op::Split(LATER, next) })
    }

    /// Makes the jump at `address` lead here.
    fn land(&mut self, address: Address) {
        let here = self.ops.len();
        match &mut self.ops[address] {
            Op::Split(target @ LATER, _)
            | Op::Split(_, target)
            | Op::Jump(target)
            | Op::JumpIfAt(_, target)
            | Op::JumpUnlessSet(_, target)
            | Op::JumpUnlessCalled(_, target) => *target = here,
            _ => unreachable!("only jumps have targets"),
        }
    }

    /// The class, if `hir` is one symbol.
    fn class(&mut self, hir: &Hir) -> Option<usize> {
        let set = match &hir.node {
            Node::Set(set) => Arc::clone(set),
            Node::Literal(units) if units.len() == 1 => Arc::new(CharSet::single(units[0])),
            _ => return None,
        };
        Some(*self.class_indexes.entry(set).or_insert_with_key(|set| {
            self.classes.push(Class::new(set));
            self.classes.len() - 1
        }))
    }

    fn node(&mut self, hir: &Hir) -> Result<()> {
        self.check_len()?;
        match &hir.node {
            Node::Concat(items) => items.iter().try_for_each(|item| self.node(item)),
            Node::Alternation(branches) => self.alternation(branches, &Self::node),
            Node::Capture(group, body) => self.capture(*group, body),
            Node::Repeat(repeat, body) => self.repeat(*repeat, body),
            Node::Atomic(body) => self.atomic(body),
            Node::Around(around) => self.around(around),
            Node::Irregular(kind, children) => self.irregular(kind, children),
            Node::Literal(_) | Node::Set(_) | Node::Look(_) | Node::Keep | Node::SearchStart => {
                self.leaf(hir);
                Ok(())
            }
        }
    }

    #[inline(never)] // Keeps the frames of the recursion small.
    fn leaf(&mut self, hir: &Hir) {
        match &hir.node {
            Node::Literal(units) => {
                let bytes = Vec::from_iter(
                    units.iter().flat_map(|&it| utf8::encode(it, &mut [0; 4]).to_vec()),
                );
                match bytes[..] {
                    [_, _, _, _, ..] => self.ops.push(Op::Bytes(bytes.into())),
                    _ => self.ops.extend(bytes.into_iter().map(Op::Byte)),
                }
            }
            Node::Look(look) => self.ops.push(Op::Look(*look)),
            Node::SearchStart => self.ops.push(Op::SearchStart),
            Node::Keep => self.ops.push(Op::Mark(0)),
            _ => {
                let class = self.class(hir);
                self.ops.extend(class.map(Op::One));
            }
        }
    }

    fn alternation(
        &mut self,
        branches: &[Hir],
        write: &dyn Fn(&mut Self, &Hir) -> Result<()>,
    ) -> Result<()> {
        let Some((last, others)) = branches.split_last() else { return Ok(()) };
        let mut exits = Vec::new();
        for branch in others {
            let split = self.add_split(true);
            write(self, branch)?;
            exits.push(self.add(Op::Jump(LATER)));
            self.land(split);
        }
        write(self, last)?;
        exits.into_iter().for_each(|exit| self.land(exit));
        Ok(())
    }

    fn capture(&mut self, group: u32, body: &Hir) -> Result<()> {
        let start = self.add_with_register(Op::Mark);
        self.node(body)?;
        self.add(Op::Close(group, start));
        Ok(())
    }

    fn repeat(&mut self, Repeat { min, max, greedy }: Repeat, body: &Hir) -> Result<()> {
        let class = self.class(body);
        let is_loop = max.is_none() && class.is_none();
        (0..min.saturating_sub(is_loop.into())).try_for_each(|_| self.node(body))?;
        let mut exits = Vec::new();
        match (class, max) {
            _ if max == Some(min) => {}
            (Some(class), _) => {
                let greed = if greedy { Greed::Greedy } else { Greed::Lazy };
                self.add(Op::Many { class, most: max.map(|max| max - min), greed });
            }
            (None, Some(max)) => {
                for _ in min..max {
                    exits.push(self.add_split(greedy));
                    self.node(body)?;
                }
            }
            (None, None) => {
                exits.extend((min == 0).then(|| self.add_split(greedy)));
                let top = self.ops.len();
                let start = (body.min_len == 0).then(|| self.add_with_register(Op::Mark));
                self.node(body)?;
                exits.extend(start.map(|start| self.add(Op::JumpIfAt(start, LATER))));
                exits.push(self.add_split(greedy));
                self.add(Op::Jump(top));
            }
        }
        exits.into_iter().for_each(|exit| self.land(exit));
        Ok(())
    }

    fn atomic(&mut self, body: &Hir) -> Result<()> {
        if let Node::Repeat(repeat @ Repeat { greedy: true, .. }, member) = &body.node
            && self.class(member).is_some()
            && repeat.max != Some(repeat.min)
        {
            self.node(body)?;
            if let Some(Op::Many { greed, .. }) = self.ops.last_mut() {
                *greed = Greed::Possessive;
            }
            return Ok(());
        }
        let choices = self.add_with_register(Op::Enter);
        self.node(body)?;
        self.add(Op::Cut(choices));
        Ok(())
    }

    fn around(&mut self, around: &Around) -> Result<()> {
        let Around { side, negated, ref body, .. } = *around;
        if let Some(class) = self.class(body) {
            self.add(Op::Neighbor { class, side, negated });
            return Ok(());
        } else if around.is_search_start() && !negated {
            return self.node(body);
        }
        let start = self.add_with_register(Op::Mark);
        let choices = self.add_with_register(Op::Enter);
        let escape = negated.then(|| self.add_split(true));
        let behind = |this: &mut Self, branch: &Hir| this.behind(branch, start);
        match (side, &body.node) {
            (Side::Ahead, _) => self.node(body)?,
            (Side::Behind, Node::Alternation(branches)) => self.alternation(branches, &behind)?,
            (Side::Behind, _) => behind(self, body)?,
        }
        self.add(Op::Cut(choices));
        self.add(if negated { Op::Fail } else { Op::Rewind(start) });
        escape.into_iter().for_each(|split| self.land(split));
        Ok(())
    }

    /// One branch of a look-behind, which must end at the mark in `end`.
    fn behind(&mut self, branch: &Hir, end: Register) -> Result<()> {
        let (min_len, max_len) = (branch.min_len, self.max_len_of(branch));
        self.add(Op::Back { min_len, max_len, bytes: Box::new(bytes_in(branch)) });
        self.node(branch)?;
        let arrived = self.add(Op::JumpIfAt(end, LATER));
        self.add(Op::Fail);
        self.land(arrived);
        Ok(())
    }

    /// As `Hir::max_len`, but a reference is no longer than its group.
    fn max_len_of(&self, hir: &Hir) -> usize {
        let longest = |group: &u32| self.groups[*group as usize].iter().map(|it| it.max_len).max();
        let each = hir.children().iter().map(|child| self.max_len_of(child));
        match &hir.node {
            _ if hir.max_len < UNBOUNDED => hir.max_len,
            Node::Irregular(kind, _) => match &**kind {
                Irregular::Backreference(groups, case) => {
                    let len = groups.iter().filter_map(longest).max().unwrap_or(0);
                    len.saturating_mul(if *case == Case::Exact { 1 } else { 4 })
                }
                Irregular::Call(group) => longest(group).unwrap_or(0),
                _ => each.fold(0, usize::saturating_add),
            },
            Node::Repeat(repeat, _) => {
                each.fold(repeat.max.map_or(UNBOUNDED, |it| it as usize), usize::saturating_mul)
            }
            _ => each.fold(0, usize::saturating_add),
        }
    }

    #[inline(never)]
    fn irregular(&mut self, kind: &Irregular, children: &[Hir]) -> Result<()> {
        let test = match kind {
            Irregular::Backreference(groups, case) => {
                self.add(Op::Backreference(groups.clone(), *case));
                return Ok(());
            }
            Irregular::Call(group) => {
                self.called.push(*group);
                self.add(Op::Call(*group));
                return Ok(());
            }
            Irregular::IfSet(groups) => self.add(Op::JumpUnlessSet(groups.clone(), LATER)),
            Irregular::IfCalled(group) => self.add(Op::JumpUnlessCalled(*group, LATER)),
            Irregular::IfMatches => {
                let choices = self.add_with_register(Op::Enter);
                let split = self.add_split(true);
                self.node(&children[0])?;
                self.add(Op::Cut(choices));
                split
            }
        };
        self.node(&children[children.len() - 2])?;
        let exit = self.add(Op::Jump(LATER));
        self.land(test);
        self.node(&children[children.len() - 1])?;
        self.land(exit);
        Ok(())
    }
}

/// Every byte that `hir` can read, and perhaps more.
fn bytes_in(hir: &Hir) -> ByteSet {
    let of = |set: &CharSet| {
        let has_others = set.needs_decoding() || set.has_raw_bytes();
        ByteSet::of(
            (0..=u8::MAX)
                .filter(|&it| if it.is_ascii() { set.contains(it.into()) } else { has_others }),
        )
    };
    match &hir.node {
        Node::Set(set) => of(set),
        Node::Literal(units) => of(&CharSet::from_ranges(units.iter().map(|&unit| (unit, unit)))),
        Node::Irregular(..) => ByteSet::ALL,
        _ => hir.children().iter().map(bytes_in).fold(ByteSet::default(), ByteSet::with),
    }
}
