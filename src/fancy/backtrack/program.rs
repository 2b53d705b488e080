//! What the backtracker runs.

use super::class::Class;
use super::compile::Compiler;
use crate::fancy::{ByteSet, Result, engine};
use crate::nfa::Preference;
use crate::search::Settings;
use crate::syntax::Dialect;
use crate::syntax::hir::{Case, Look, STATE_BYTES, Side};

/// The options that only the backtracker can apply.
#[derive(Clone, Copy, Debug)]
pub(in crate::fancy) struct Rules {
    pub step_limit: usize,
    /// The most instructions.
    pub max_len: usize,
    pub fold: Option<fn(char) -> char>,
    pub refuses_empty: bool,
    pub refuses_last_line: bool,
    pub allows_overrides: bool,
}

impl Default for Rules {
    fn default() -> Rules {
        Rules {
            step_limit: 1_000_000,
            max_len: usize::MAX,
            fold: None,
            refuses_empty: false,
            refuses_last_line: false,
            allows_overrides: false,
        }
    }
}

impl Rules {
    /// Whether a match that starts at `start` is ruled out, unless it passes `\z`.
    pub fn refuses_at(&self, text: &[u8], start: usize) -> bool {
        self.refuses_last_line && start == text.len() && text.ends_with(b"\n")
    }
}

/// The index of an instruction.
pub(super) type Address = usize;

/// The index of a number that backtracking restores. The first are the marks of the groups.
pub(super) type Register = usize;

/// An instruction. Unless it fails or says otherwise, the next one follows.
pub(super) enum Op {
    Byte(u8),
    Bytes(Box<[u8]>),
    One(usize),
    /// Up to `most` members of a class.
    Many {
        class: usize,
        most: Option<u32>,
        greed: Greed,
    },
    Look(Look),
    SearchStart,
    /// A look-around at one symbol.
    Neighbor {
        class: usize,
        side: Side,
        negated: bool,
    },
    Backreference(Box<[u32]>, Case),
    /// Goes both ways, preferring the first.
    Split(Address, Address),
    Jump(Address),
    /// Marks this place.
    Mark(Register),
    /// Sets a group, from a mark to here. Until then a backreference sees its former text.
    Close(u32, Register),
    /// Jumps if nothing was read since a mark.
    JumpIfAt(Register, Address),
    /// Jumps if none of these groups is set.
    JumpUnlessSet(Box<[u32]>, Address),
    JumpUnlessCalled(Option<u32>, Address),
    /// Notes how many choices are open.
    Enter(Register),
    /// Drops the choices that were opened since.
    Cut(Register),
    /// Goes back to a mark.
    Rewind(Register),
    /// Tries each place that a look-behind of so many of these bytes could start at, furthest first.
    Back {
        min_len: usize,
        max_len: usize,
        bytes: Box<ByteSet>,
    },
    Call(u32),
    Return,
    Fail,
    Match,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Greed {
    Greedy,
    Lazy,
    Possessive,
}

pub(in crate::fancy) struct Program {
    pub(super) ops: Vec<Op>,
    /// For each instruction, the bytes at which it is worth going there.
    pub(super) firsts: Vec<ByteSet>,
    pub(super) classes: Vec<Class>,
    /// For each group that is called, where its own copy begins.
    pub(super) entries: Vec<Address>,
    pub(super) marks: usize,
    pub(super) registers: usize,
    /// The registers from here up get their values back when a call returns.
    pub(super) first_restored: Register,
    pub(super) rules: Rules,
    pub(super) line_terminator: u8,
    pub(super) is_utf8: bool,
    pub(super) is_longest: bool,
    /// Every match starts where the search does.
    pub(super) is_anchored: bool,
    pub is_always_empty: bool,
}

impl Program {
    pub fn new(pattern: &str, settings: &Settings, rules: Rules) -> Result<Program> {
        let (parsed, options) = (engine::parse(pattern, settings)?, &settings.syntax);
        let marks = 2 * parsed.names.len();
        let most_states = settings.size_limit.unwrap_or(options.size_limit) / STATE_BYTES;
        let mut compiler =
            Compiler::new(&parsed, rules.max_len.min(most_states).min(i32::MAX as usize));
        let entries = compiler.whole()?;
        let mut program = Program {
            firsts: vec![ByteSet::default(); compiler.ops.len()],
            ops: compiler.ops,
            classes: compiler.classes,
            entries,
            marks,
            registers: compiler.registers,
            first_restored: if options.dialect == Dialect::Perl { 2 } else { marks },
            rules,
            line_terminator: options.line_terminator,
            is_utf8: options.utf8,
            is_longest: settings.preference == Preference::Longest,
            is_anchored: parsed.hir.is_anchored_to_search(),
            is_always_empty: parsed.hir.max_len == 0,
        };
        program.find_firsts();
        program.drop_futile_choices();
        Ok(program)
    }

    pub fn first_bytes(&self) -> ByteSet {
        self.firsts[0]
    }

    /// Most jumps lead forward, so a few passes from the end reach the fixed point.
    fn find_firsts(&mut self) {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for address in (0..self.ops.len()).rev() {
                let firsts = self.firsts_of(address);
                has_changed |= std::mem::replace(&mut self.firsts[address], firsts) != firsts;
            }
        }
    }

    fn firsts_of(&self, address: Address) -> ByteSet {
        let next = || self.firsts[address + 1];
        match self.ops[address] {
            Op::Byte(byte) => ByteSet::of([byte]),
            Op::Bytes(ref bytes) => ByteSet::of([bytes[0]]),
            Op::One(class) => self.classes[class].first_bytes,
            Op::Many { class, .. } => self.classes[class].first_bytes.with(next()),
            Op::Split(first, second) => self.firsts[first].with(self.firsts[second]),
            Op::Jump(target) => self.firsts[target],
            Op::JumpIfAt(_, target)
            | Op::JumpUnlessSet(_, target)
            | Op::JumpUnlessCalled(_, target) => self.firsts[target].with(next()),
            Op::Look(_)
            | Op::SearchStart
            | Op::Neighbor { .. }
            | Op::Mark(_)
            | Op::Close(..)
            | Op::Enter(_) => next(),
            Op::Call(group) => self.firsts[self.entries[group as usize]],
            Op::Fail => ByteSet::default(),
            // A cut has its effect even if what follows it fails.
            Op::Cut(_)
            | Op::Rewind(_)
            | Op::Back { .. }
            | Op::Backreference(..)
            | Op::Return
            | Op::Match => ByteSet::ALL,
        }
    }

    /// A repeat need give nothing back if what follows cannot start with one of its members.
    fn drop_futile_choices(&mut self) {
        for (op, follows) in self.ops.iter_mut().zip(&self.firsts[1..]) {
            if let Op::Many { class, greed, .. } = op
                && self.classes[*class].first_bytes.shared_with(*follows).is_empty()
            {
                *greed = Greed::Possessive;
            }
        }
    }
}
