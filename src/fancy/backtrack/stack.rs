//! The backtracker's memory: registers, the choices still open, and what to undo on taking one.

use std::cell::Cell;

use super::bytecode::{Address, Bytecode, Register};
use crate::fancy::error::RuntimeError;

/// No list grows past this many items, so all of them stay within about 200 MiB.
const MAX_ITEMS: usize = 1 << 22;

/// A thread keeps this much for its next search.
const MAX_KEPT_ITEMS: usize = 1 << 12;

/// The registers just after the slots: the end of `frames` that is in use, whether `\z` was passed,
/// and the end of the frame of the current call.
const FRAMES_LEN: usize = 0;
const PASSED_END: usize = 1;
const FRAME: usize = 2;
pub(super) const SPECIAL_REGISTERS: usize = 3;

/// A way that has not been tried yet.
#[derive(Clone, Copy)]
pub(super) struct Alternative {
    /// Where to go on. With [`Alternative::AGAIN`], the instruction there has more ways of its own.
    address: u32,
    undo_len: u32,
    pub at: usize,
    /// What limits those ways.
    pub bound: usize,
}

impl Alternative {
    const AGAIN: u32 = 1 << 31;

    #[inline(always)]
    pub fn address(&self) -> Address {
        (self.address & !Alternative::AGAIN) as Address
    }

    #[inline(always)]
    pub fn is_again(&self) -> bool {
        self.address & Alternative::AGAIN != 0
    }
}

#[derive(Default)]
pub(super) struct Stack {
    pub registers: Vec<usize>,
    choices: Vec<Alternative>,
    undo: Vec<(Register, usize)>,
    /// For each call: the registers before it, its group, and where it returns to.
    frames: Vec<usize>,
    /// The slots of the best match so far.
    pub best: Vec<usize>,
    slots: usize,
}

thread_local!(static SPARE: Cell<Option<Box<Stack>>> = const { Cell::new(None) });

impl Stack {
    #[inline]
    pub fn take(code: &Bytecode) -> Box<Stack> {
        let mut stack = SPARE.try_with(Cell::take).ok().flatten().unwrap_or_default();
        stack.registers.resize(code.registers, 0);
        stack.slots = code.slots;
        stack
    }

    #[inline]
    pub fn give_back(self: Box<Stack>) {
        let lens = [
            self.registers.capacity(),
            self.choices.capacity(),
            self.undo.capacity(),
            self.frames.capacity(),
        ];
        if lens.into_iter().all(|len| len <= MAX_KEPT_ITEMS) {
            _ = SPARE.try_with(|spare| spare.set(Some(self)));
        }
    }

    /// The other registers are written before they are read.
    #[inline(always)]
    pub fn reset(&mut self) {
        self.registers[..self.slots + SPECIAL_REGISTERS].fill(0);
        self.choices.clear();
        self.undo.clear();
    }

    /// It is enough to ask in loops and calls: nothing else adds more than the program's length.
    #[inline(always)]
    pub fn check_room(&self) -> Result<(), RuntimeError> {
        let has_room = self.choices.len() < MAX_ITEMS && self.undo.len() < MAX_ITEMS;
        has_room.then_some(()).ok_or(RuntimeError::StackOverflow)
    }

    #[inline(always)]
    pub fn set(&mut self, register: Register, value: usize) {
        let old = std::mem::replace(&mut self.registers[register], value);
        if !self.choices.is_empty() {
            self.undo.push((register, old));
        }
    }

    #[inline(always)]
    pub fn push(&mut self, address: Address, at: usize) {
        self.choices.push(Alternative {
            address: address as u32,
            undo_len: self.undo.len() as u32,
            at,
            bound: 0,
        });
    }

    #[inline(always)]
    pub fn push_again(&mut self, address: Address, at: usize, bound: usize) {
        let address = address as u32 | Alternative::AGAIN;
        self.choices.push(Alternative { address, undo_len: self.undo.len() as u32, at, bound });
    }

    /// The latest choice, with the registers as they were then.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<Alternative> {
        let choice = self.choices.pop()?;
        while self.undo.len() > choice.undo_len as usize
            && let Some((register, value)) = self.undo.pop()
        {
            self.registers[register] = value;
        }
        Some(choice)
    }

    #[inline(always)]
    pub fn enter(&mut self, register: Register) {
        self.set(register, self.choices.len());
    }

    #[inline(always)]
    pub fn cut(&mut self, register: Register) {
        self.choices.truncate(self.registers[register]);
        if self.choices.is_empty() {
            self.undo.clear();
        }
    }

    pub fn pass_end(&mut self) {
        self.set(self.slots + PASSED_END, 1);
    }

    pub fn has_passed_end(&self) -> bool {
        self.registers[self.slots + PASSED_END] != 0
    }

    /// A frame outlives its call, since backtracking may lead back into that.
    pub fn call(&mut self, group: u32, return_to: Address) -> Result<(), RuntimeError> {
        self.frames.truncate(self.registers[self.slots + FRAMES_LEN]);
        if self.frames.len() >= MAX_ITEMS {
            return Err(RuntimeError::StackOverflow);
        }
        self.frames.extend(&self.registers);
        self.frames.extend([group as usize, return_to]);
        self.set(self.slots + FRAMES_LEN, self.frames.len());
        self.set(self.slots + FRAME, self.frames.len());
        self.check_room()
    }

    /// The group of the current call.
    pub fn callee(&self) -> Option<usize> {
        Some(self.frames[self.registers[self.slots + FRAME].checked_sub(2)?])
    }

    /// Ends the current call, restoring the registers from `first` up, and says where to go on.
    pub fn leave(&mut self, first: Register) -> Address {
        let end = self.registers[self.slots + FRAME];
        let start = end - 2 - self.registers.len();
        for register in (first..self.slots).chain(self.slots + FRAME..self.registers.len()) {
            if self.registers[register] != self.frames[start + register] {
                self.set(register, self.frames[start + register]);
            }
        }
        if self.choices.is_empty() {
            self.registers[self.slots + FRAMES_LEN] = start;
        }
        self.frames[end - 1]
    }
}
