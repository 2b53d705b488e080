//! From a pattern's tree to the backtracker's instructions.

use std::sync::Arc;

use super::bytecode::{Address, Bytecode, Constraints, Greed, Instruction, Register};
use super::members::MemberTest;
use super::stack::SPECIAL_REGISTERS;
use crate::fancy::byte_set::ByteSet;
use crate::fancy::error::{CompileError, Result};
use crate::memo::Memo;
use crate::syntax::hir::{
    Around, Case, Hir, Irregular, Node, Repeat, STATE_BYTES, Side, UNBOUNDED, all_states,
};
use crate::syntax::{Dialect, Options, Parsed};
use crate::unicode::{CharSet, utf8};

/// The target of a jump that is written before what it leads to.
const LATER: Address = 0;

/// These bound the automata that are made for look-arounds. The backtracker reads any others itself.
const MAX_FAR_AROUNDS: usize = 32;
const MAX_FAR_STATES: usize = 10_000;

/// With `is_longest`, the longest match from a start wins, and not the first.
pub(in crate::fancy) fn compile(
    parsed: &Parsed,
    options: &Options,
    constraints: Constraints,
    is_longest: bool,
) -> Result<Bytecode> {
    let slots = 2 * parsed.names.len();
    let groups = parsed.groups();
    let mut assembler = Assembler {
        registers: slots + SPECIAL_REGISTERS,
        max_len: constraints.max_len.min(options.size_limit / STATE_BYTES).min(i32::MAX as usize),
        callee_firsts: vec![ByteSet::ALL; groups.len()],
        groups,
        ..Assembler::default()
    };
    let entries = assembler.whole()?;
    let Assembler { instructions, mut firsts, classes, far_arounds, registers, .. } = assembler;
    firsts.resize(instructions.len(), ByteSet::ALL);
    Ok(Bytecode {
        instructions,
        firsts,
        classes,
        far_arounds,
        entries,
        slots,
        registers,
        first_restored: if options.dialect == Dialect::Perl { 2 } else { slots },
        constraints,
        line_terminator: options.line_terminator,
        is_utf8: options.utf8,
        is_longest,
        is_anchored: parsed.hir.is_anchored_to_search(),
        skips: parsed.hir.any(is_skip),
        is_always_empty: parsed.hir.max_len == 0,
    })
}

fn is_skip(node: &Node) -> bool {
    matches!(node, Node::Irregular(kind, _) if matches!(**kind, Irregular::Skip))
}

/// Each method that writes a node is told what `follows` it: the bytes at which it is worth going
/// on. Where going on has an effect even if it then fails, as a cut has, that is every byte.
#[derive(Default)]
struct Assembler<'h> {
    instructions: Vec<Instruction>,
    /// As in [`Bytecode`], as far as the last instruction of which anything is known.
    firsts: Vec<ByteSet>,
    classes: Vec<MemberTest>,
    far_arounds: Vec<Arc<Around>>,
    registers: usize,
    class_indexes: Memo<Arc<CharSet>, usize>,
    groups: Vec<Vec<&'h Hir>>,
    /// For each group, the bytes at which it is worth calling.
    callee_firsts: Vec<ByteSet>,
    called: Vec<u32>,
    /// While a called group with `(*SKIP)` is written, how many choices were open at the call.
    choices_at_call: Option<Register>,
    max_len: usize,
}

impl Assembler<'_> {
    /// Writes the pattern, and then a copy of each group that is called. Returns where those begin.
    fn whole(&mut self) -> Result<Vec<Address>> {
        for group in (0..self.groups.len()).rev() {
            if let Some(body) = self.groups[group].first().copied() {
                self.callee_firsts[group] = self.firsts_before(body, ByteSet::ALL);
            }
        }
        self.expect_node(self.groups[0][0]);
        self.node(self.groups[0][0], ByteSet::ALL)?;
        self.add(Instruction::Match);
        let mut entries = vec![LATER; self.groups.len()];
        while let Some(group) = self.called.pop() {
            if entries[group as usize] == LATER {
                entries[group as usize] = self.instructions.len();
                self.callee(group)?;
            }
        }
        self.check_len().map(|()| entries)
    }

    fn callee(&mut self, group: u32) -> Result<()> {
        let body = self.groups[group as usize].first().copied();
        let skips = body.is_some_and(|body| body.any(is_skip));
        self.choices_at_call = skips.then(|| self.add_with_register(Instruction::Enter));
        match body {
            Some(body) if group == 0 => self.node(body, ByteSet::ALL)?,
            Some(body) => self.capture(group, body, ByteSet::ALL)?,
            None => _ = self.add(Instruction::Fail),
        }
        self.add(Instruction::Return);
        Ok(())
    }

    /// The bytes at which it is worth trying `hir` and what `follows` it.
    #[inline(never)]
    fn firsts_before(&mut self, hir: &Hir, follows: ByteSet) -> ByteSet {
        let mut firsts = ByteSet::default();
        let may_be_empty = hir.first_leaves(&mut |leaf| match &leaf.node {
            Node::Literal(units) => {
                units.iter().take(1).for_each(|&it| firsts.insert(utf8::encode(it, &mut [0; 4])[0]))
            }
            Node::Set(_) => {
                let class = self.class(leaf);
                class.into_iter().for_each(|class| firsts.union(&self.classes[class].first_bytes));
            }
            Node::Irregular(kind, _) => firsts.union(match **kind {
                Irregular::Call(group) => &self.callee_firsts[group as usize],
                _ => &ByteSet::ALL,
            }),
            _ => {}
        });
        if may_be_empty { firsts.with(follows) } else { firsts }
    }

    /// Notes the bytes at which it is worth going to the next instruction.
    fn expect(&mut self, firsts: ByteSet) {
        self.firsts.resize(self.instructions.len() + 1, ByteSet::ALL);
        self.firsts[self.instructions.len()] = firsts;
    }

    /// The same, where the next instructions are for `hir`, and anything may follow it.
    fn expect_node(&mut self, hir: &Hir) {
        let firsts = self.firsts_before(hir, ByteSet::ALL);
        self.expect(firsts);
    }

    fn check_len(&self) -> Result<()> {
        (self.instructions.len() <= self.max_len)
            .then_some(())
            .ok_or_else(|| CompileError::PatternTooComplex.into())
    }

    fn add(&mut self, instruction: Instruction) -> Address {
        self.instructions.push(instruction);
        self.instructions.len() - 1
    }

    /// Adds an instruction that writes to a register of its own.
    fn add_with_register(&mut self, write: fn(Register) -> Instruction) -> Register {
        self.add(write(self.registers));
        self.registers += 1;
        self.registers - 1
    }

    /// Adds a choice between the next instruction and a later one.
    fn add_split(&mut self, prefers_next: bool) -> Address {
        let next = self.instructions.len() + 1;
        self.add(if prefers_next {
            Instruction::Split(next, LATER)
        } else {
            Instruction::Split(LATER, next)
        })
    }

    /// Makes the jump at `address` lead here.
    fn land(&mut self, address: Address) {
        let here = self.instructions.len();
        match &mut self.instructions[address] {
            Instruction::Split(target @ LATER, _)
            | Instruction::Split(_, target)
            | Instruction::Jump(target)
            | Instruction::Ask(_, target)
            | Instruction::JumpIfAt(_, target)
            | Instruction::JumpUnlessSet(_, target)
            | Instruction::JumpUnlessCalled(_, target) => *target = here,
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
        Some(*self.class_indexes.get_or_insert_with(Arc::clone(&set), || {
            self.classes.push(MemberTest::new(&set));
            self.classes.len() - 1
        }))
    }

    fn node(&mut self, hir: &Hir, follows: ByteSet) -> Result<()> {
        self.check_len()?;
        match &hir.node {
            Node::Concat(items) => self.concat(items, follows),
            Node::Alternation(branches) => self.alternation(branches, follows),
            Node::Capture(group, body) => self.capture(*group, body, follows),
            Node::Repeat(repeat, body) => self.repeat(*repeat, body, follows),
            Node::Atomic(body) => self.atomic(body),
            Node::Around(around) => self.around(around),
            Node::Irregular(kind, children) => self.irregular(kind, children, follows),
            Node::Literal(_) | Node::Set(_) | Node::Look(_) | Node::Keep | Node::SearchStart => {
                self.leaf(hir);
                Ok(())
            }
        }
    }

    fn concat(&mut self, items: &[Hir], mut follows: ByteSet) -> Result<()> {
        let mut each_follows = Vec::with_capacity(items.len());
        for item in items.iter().rev() {
            each_follows.push(follows);
            follows = self.firsts_before(item, follows);
        }
        let mut pairs = items.iter().zip(each_follows.into_iter().rev());
        pairs.try_for_each(|(item, follows)| self.node(item, follows))
    }

    #[inline(never)] // Keeps the frames of the recursion small.
    fn leaf(&mut self, hir: &Hir) {
        match &hir.node {
            Node::Literal(units) => {
                let bytes = Vec::from_iter(
                    units.iter().flat_map(|&it| utf8::encode(it, &mut [0; 4]).to_vec()),
                );
                match bytes[..] {
                    [_, _, _, _, ..] => self.instructions.push(Instruction::Bytes(bytes.into())),
                    _ => self.instructions.extend(bytes.into_iter().map(Instruction::Byte)),
                }
            }
            Node::Look(look) => self.instructions.push(Instruction::Look(*look)),
            Node::SearchStart => self.instructions.push(Instruction::SearchStart),
            Node::Keep => self.instructions.push(Instruction::Save(0)),
            _ => {
                let class = self.class(hir);
                self.instructions.extend(class.map(Instruction::One));
            }
        }
    }

    fn alternation(&mut self, branches: &[Hir], follows: ByteSet) -> Result<()> {
        let firsts = Vec::from_iter(branches.iter().map(|it| self.firsts_before(it, follows)));
        self.branches(&firsts, &|this, index| this.node(&branches[index], follows))
    }

    /// Writes a choice among as many branches as there are `firsts`.
    fn branches(
        &mut self,
        firsts: &[ByteSet],
        write: &dyn Fn(&mut Self, usize) -> Result<()>,
    ) -> Result<()> {
        let mut from_each = firsts.to_vec();
        for index in (1..firsts.len()).rev() {
            from_each[index - 1] = from_each[index - 1].with(from_each[index]);
        }
        let mut exits = Vec::new();
        for index in 1..firsts.len() {
            let split = self.add_split(true);
            self.expect(firsts[index - 1]);
            write(self, index - 1)?;
            exits.push(self.add(Instruction::Jump(LATER)));
            self.land(split);
            self.expect(from_each[index]);
        }
        firsts.len().checked_sub(1).map_or(Ok(()), |last| write(self, last))?;
        exits.into_iter().for_each(|exit| self.land(exit));
        Ok(())
    }

    fn capture(&mut self, group: u32, body: &Hir, follows: ByteSet) -> Result<()> {
        let start = self.add_with_register(Instruction::Save);
        self.node(body, follows)?;
        self.add(Instruction::Close(group, start));
        Ok(())
    }

    fn repeat(&mut self, repeat: Repeat, body: &Hir, follows: ByteSet) -> Result<()> {
        let (Repeat { min, max, greedy }, class) = (repeat, self.class(body));
        let firsts = self.firsts_before(body, follows);
        let after_pass = if max == Some(1) { follows } else { firsts.with(follows) };
        let is_loop = max.is_none() && class.is_none();
        (0..min.saturating_sub(is_loop.into())).try_for_each(|_| self.node(body, after_pass))?;
        let mut exits = Vec::new();
        let mut add_choice = |this: &mut Self| {
            exits.push(this.add_split(greedy));
            this.expect(firsts);
        };
        match (class, max) {
            _ if max == Some(min) => {}
            (Some(class), _) => {
                // It need give nothing back if what follows cannot start with one of its members.
                let greed = match greedy {
                    _ if firsts.shared_with(follows).is_empty() => Greed::Possessive,
                    true => Greed::Greedy,
                    false => Greed::Lazy,
                };
                self.add(Instruction::Many { class, most: max.map(|max| max - min), greed });
            }
            (None, Some(max)) => {
                for _ in min..max {
                    add_choice(self);
                    self.node(body, after_pass)?;
                }
            }
            (None, None) => {
                if min == 0 {
                    add_choice(self);
                }
                let top = self.instructions.len();
                let start = (body.min_len == 0).then(|| self.add_with_register(Instruction::Save));
                self.node(body, after_pass)?;
                let if_empty = start.map(|start| self.add(Instruction::JumpIfAt(start, LATER)));
                add_choice(self);
                self.add(Instruction::Jump(top));
                exits.extend(if_empty);
            }
        }
        exits.into_iter().for_each(|exit| self.land(exit));
        self.expect(follows);
        Ok(())
    }

    fn atomic(&mut self, body: &Hir) -> Result<()> {
        if let Node::Repeat(repeat @ Repeat { greedy: true, .. }, member) = &body.node
            && self.class(member).is_some()
            && repeat.max != Some(repeat.min)
        {
            self.node(body, ByteSet::ALL)?;
            if let Some(Instruction::Many { greed, .. }) = self.instructions.last_mut() {
                *greed = Greed::Possessive;
            }
            return Ok(());
        }
        let choices = self.add_with_register(Instruction::Enter);
        self.node(body, ByteSet::ALL)?;
        self.add(Instruction::Cut(choices));
        Ok(())
    }

    fn around(&mut self, around: &Arc<Around>) -> Result<()> {
        let Around { side, negated, ref body, .. } = **around;
        if let Some(class) = self.class(body) {
            self.add(Instruction::Neighbor { class, side, negated });
            return Ok(());
        } else if around.is_search_start() && !negated {
            return self.node(body, ByteSet::ALL);
        }
        let asked = self.far_index(around).map(|index| self.add(Instruction::Ask(index, LATER)));
        let start = self.add_with_register(Instruction::Save);
        let choices = self.add_with_register(Instruction::Enter);
        let escape = negated.then(|| self.add_split(true));
        match (side, &body.node) {
            (Side::Ahead, _) => {
                self.expect_node(body);
                self.node(body, ByteSet::ALL)?;
            }
            (Side::Behind, Node::Alternation(branches)) => {
                let anywhere = vec![ByteSet::ALL; branches.len()];
                self.branches(&anywhere, &|this, index| this.behind(&branches[index], start))?;
            }
            (Side::Behind, _) => self.behind(body, start)?,
        }
        self.add(Instruction::Cut(choices));
        self.add(if negated { Instruction::Fail } else { Instruction::Rewind(start) });
        escape.into_iter().chain(asked).for_each(|jump| self.land(jump));
        Ok(())
    }

    /// Its place among the `far_arounds`, if it is one.
    #[inline(never)]
    fn far_index(&mut self, around: &Arc<Around>) -> Option<usize> {
        let known = self.far_arounds.iter().position(|it| Arc::ptr_eq(it, around));
        let is_ours = |node: &Node| {
            matches!(
                node,
                Node::Capture(..) | Node::Atomic(_) | Node::Irregular(..) | Node::SearchStart
            )
        };
        known.or_else(|| {
            let is_far = self.far_arounds.len() < MAX_FAR_AROUNDS
                && around.body.max_len == UNBOUNDED
                && all_states(std::slice::from_ref(&around.body)) <= MAX_FAR_STATES
                && !around.body.any(is_ours);
            self.far_arounds.extend(is_far.then(|| Arc::clone(around)));
            is_far.then(|| self.far_arounds.len() - 1)
        })
    }

    /// One branch of a look-behind, which must end at the place saved in `end`.
    fn behind(&mut self, branch: &Hir, end: Register) -> Result<()> {
        let (min_len, max_len) = (branch.min_len, self.max_len_of(branch));
        self.add(Instruction::Back { min_len, max_len, bytes: Box::new(bytes_in(branch)) });
        self.expect_node(branch);
        self.node(branch, ByteSet::ALL)?;
        let arrived = self.add(Instruction::JumpIfAt(end, LATER));
        self.add(Instruction::Fail);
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
    fn irregular(&mut self, kind: &Irregular, children: &[Hir], follows: ByteSet) -> Result<()> {
        let test = match kind {
            Irregular::Backreference(groups, case) => {
                self.add(Instruction::Backreference(groups.clone(), *case));
                return Ok(());
            }
            Irregular::Call(group) => {
                self.called.push(*group);
                self.add(Instruction::Call(*group));
                return Ok(());
            }
            Irregular::Skip => {
                self.skip();
                return Ok(());
            }
            Irregular::IfSet(groups) => self.add(Instruction::JumpUnlessSet(groups.clone(), LATER)),
            Irregular::IfCalled(group) => self.add(Instruction::JumpUnlessCalled(*group, LATER)),
            Irregular::IfMatches => {
                let choices = self.add_with_register(Instruction::Enter);
                let split = self.add_split(true);
                self.node(&children[0], ByteSet::ALL)?;
                self.add(Instruction::Cut(choices));
                split
            }
        };
        self.node(&children[children.len() - 2], follows)?;
        let exit = self.add(Instruction::Jump(LATER));
        self.land(test);
        self.node(&children[children.len() - 1], follows)?;
        self.land(exit);
        Ok(())
    }

    /// `(*SKIP)` acts when what follows it has failed. Inside a call, it only makes that call fail.
    fn skip(&mut self) {
        let split = self.add_split(false);
        match self.choices_at_call {
            Some(choices) => {
                self.instructions.extend([Instruction::Cut(choices), Instruction::Fail])
            }
            None => self.instructions.push(Instruction::SkipHere),
        }
        self.land(split);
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
