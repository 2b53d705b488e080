//! What the backtracker runs.

use std::sync::Arc;

use super::members::MemberTest;
use crate::fancy::byte_set::ByteSet;
use crate::syntax::hir::{Around, Case, Look, Side};

/// The options that only the backtracker can apply.
#[derive(Clone, Copy, Debug)]
pub(in crate::fancy) struct Constraints {
    pub step_limit: usize,
    /// The most instructions.
    pub max_len: usize,
    pub fold: Option<fn(char) -> char>,
    pub refuses_empty: bool,
    pub refuses_last_line: bool,
    pub allows_overrides: bool,
}

impl Default for Constraints {
    fn default() -> Constraints {
        Constraints {
            step_limit: 1_000_000,
            max_len: usize::MAX,
            fold: None,
            refuses_empty: false,
            refuses_last_line: false,
            allows_overrides: false,
        }
    }
}

impl Constraints {
    /// Whether a match that starts at `start` is ruled out, unless it passes `\z`.
    pub fn refuses_at(&self, text: &[u8], start: usize) -> bool {
        self.refuses_last_line && start == text.len() && text.ends_with(b"\n")
    }
}

/// The index of an instruction.
pub(super) type Address = usize;

/// The index of a number that backtracking restores. The first are the slots of the groups.
pub(super) type Register = usize;

/// An instruction. Unless it fails or says otherwise, the next one follows.
pub(super) enum Instruction {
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
    /// Asks about one of the `far_arounds`, and jumps if it holds. With no answer it goes on.
    Ask(usize, Address),
    Backreference(Box<[u32]>, Case),
    /// Goes both ways, preferring the first.
    Split(Address, Address),
    Jump(Address),
    /// Saves this place.
    Save(Register),
    /// Sets a group, from a saved place to here. Until then a backreference sees its former text.
    Close(u32, Register),
    /// Jumps if nothing was read since a saved place.
    JumpIfAt(Register, Address),
    /// Jumps if none of these groups is set.
    JumpUnlessSet(Box<[u32]>, Address),
    JumpUnlessCalled(Option<u32>, Address),
    /// Notes how many choices are open.
    Enter(Register),
    /// Drops the choices that were opened since.
    Cut(Register),
    /// Goes back to a saved place.
    Rewind(Register),
    /// Tries each place that a look-behind of so many of these bytes could start at, furthest first.
    Back {
        min_len: usize,
        max_len: usize,
        bytes: Box<ByteSet>,
    },
    Call(u32),
    Return,
    /// Gives up this start, and lets no other come before this place.
    SkipHere,
    Fail,
    Match,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Greed {
    Greedy,
    Lazy,
    Possessive,
}

pub(in crate::fancy) struct Bytecode {
    pub(super) instructions: Vec<Instruction>,
    /// For each instruction, the bytes at which it is worth going there.
    pub(super) firsts: Vec<ByteSet>,
    pub(super) classes: Vec<MemberTest>,
    /// The look-arounds that can read without bound, and that an automaton could answer.
    pub far_arounds: Vec<Arc<Around>>,
    /// For each group that is called, where its own copy begins.
    pub(super) entries: Vec<Address>,
    pub(super) slots: usize,
    pub(super) registers: usize,
    /// The registers from here up get their values back when a call returns.
    pub(super) first_restored: Register,
    pub(super) constraints: Constraints,
    pub(super) line_terminator: u8,
    pub(super) is_utf8: bool,
    pub(super) is_longest: bool,
    /// Every match starts where the search does.
    pub is_anchored: bool,
    /// It has `(*SKIP)`, so a start that fails can rule out later ones.
    pub skips: bool,
    pub is_always_empty: bool,
}

impl Bytecode {
    pub fn first_bytes(&self) -> ByteSet {
        self.firsts[0]
    }
}
