//! Runs a program on a text: depth first, from one start after another.

use std::sync::{Arc, OnceLock};

use super::bytecode::{Address, Bytecode, Greed, Instruction};
use super::members::MemberTest;
use super::stack::{Alternative, Stack};
use crate::fancy::error::RuntimeError;
use crate::fancy::input::Scope;
use crate::nfa::{Slot, look_holds_at};
use crate::syntax::hir::{Case, Look, Side};
use crate::tuning::count_work;
use crate::unicode::property::Perl;
use crate::unicode::{INVALID, Unit, are_one_letter, utf8};

/// Work is counted in bytes read. Going back to a choice is one *step*, which costs this many.
const STEP: usize = 16;
const JUMP: usize = 4;

/// What each new byte that a search reaches earns it.
const EARNED_PER_BYTE: usize = 64 * STEP;

type Tried<T> = Result<T, RuntimeError>;

/// Says whether one of the bytecode's `far_arounds` holds at a place, or leaves that to the asker.
pub(in crate::fancy) type Ask<'a> = dyn FnMut(usize, usize) -> Option<bool> + 'a;

/// One search.
pub(in crate::fancy) struct Backtracker<'a> {
    code: &'a Bytecode,
    text: &'a [u8],
    scope: &'a Scope,
    /// It is there until the run is dropped.
    stack: Option<Box<Stack>>,
    work: usize,
    allowed: usize,
    /// The bytes before this have earned their steps.
    reached: usize,
    /// The earliest start that `(*SKIP)` has left.
    skipped_to: usize,
}

impl Drop for Backtracker<'_> {
    #[inline]
    fn drop(&mut self) {
        count_work(self.work);
        self.stack.take().into_iter().for_each(Stack::give_back);
    }
}

impl<'a> Backtracker<'a> {
    #[inline]
    pub fn new(code: &'a Bytecode, text: &'a [u8], scope: &'a Scope) -> Backtracker<'a> {
        let mut run = Backtracker {
            code,
            text,
            scope,
            stack: None,
            work: 0,
            allowed: 0,
            reached: scope.start(),
            skipped_to: 0,
        };
        run.renew_steps();
        run
    }

    pub fn renew_steps(&mut self) {
        count_work(self.work);
        (self.work, self.allowed) = (0, self.code.constraints.step_limit.saturating_mul(STEP));
    }

    /// The first slots of the match that was found.
    pub fn copy_slots(&self, slots: &mut [Slot]) {
        self.stack.iter().for_each(|stack| slots.copy_from_slice(&stack.best[..slots.len()]));
    }

    /// Tries each start from `at` that is before `until`, and leaves `at` where it stopped.
    pub fn search(&mut self, at: &mut usize, until: usize, ask: &mut Ask<'_>) -> Tried<bool> {
        let mut stack = self.stack.take().unwrap_or_else(|| Stack::take(self.code));
        let mut outcome = Ok(false);
        stack.best.clear();
        while let Some(start) = self.next_start(*at, until) {
            *at = start;
            outcome = self.attempt(&mut stack, start, ask);
            if !matches!(outcome, Ok(false)) {
                break;
            }
            *at = self.skipped_to.max(start + 1);
        }
        if let Ok(false) = outcome {
            *at = until.max(*at);
        }
        self.stack = Some(stack);
        outcome
    }

    #[inline(always)]
    fn next_start(&self, from: usize, until: usize) -> Option<usize> {
        let (text, Bytecode { instructions, firsts, is_utf8, .. }) = (self.text, self.code);
        let look = if let Instruction::Look(look) = instructions[0] { Some(look) } else { None };
        (from..until).find(|&at| {
            let Some(&byte) = text.get(at) else { return true };
            firsts[0].contains(byte)
                && !(*is_utf8 && utf8::is_continuation(byte))
                && look.is_none_or(|look| self.holds(look, at))
        })
    }

    #[inline(always)]
    fn spend(&mut self, work: usize, at: usize) -> Tried<()> {
        self.work += work;
        if self.work <= self.allowed { Ok(()) } else { self.collect_earnings(at) }
    }

    #[cold]
    fn collect_earnings(&mut self, at: usize) -> Tried<()> {
        let earned = at.saturating_sub(self.reached).saturating_mul(EARNED_PER_BYTE);
        let most = self.code.constraints.step_limit.saturating_mul(STEP);
        let left = earned.checked_sub(self.work - self.allowed).filter(|_| most > 0);
        self.allowed = left.ok_or(RuntimeError::BacktrackLimitExceeded)?.min(most);
        count_work(self.work);
        (self.work, self.reached) = (0, at.max(self.reached));
        Ok(())
    }

    /// Whether it is worth going to `address` at `at`.
    #[inline(always)]
    fn may_pass(&self, address: Address, at: usize) -> bool {
        self.text.get(at).is_none_or(|&byte| self.code.firsts[address].contains(byte))
    }

    #[inline(always)]
    fn attempt(&mut self, stack: &mut Stack, start: usize, ask: &mut Ask<'_>) -> Tried<bool> {
        let (text, code) = (self.text, self.code);
        let (mut address, mut at) = (0, start);
        stack.reset();
        loop {
            let here = address;
            address += 1;
            let stay_if = |holds: bool| holds.then_some(at);
            let moved = match code.instructions[here] {
                Instruction::Byte(byte) => (text.get(at) == Some(&byte)).then_some(at + 1),
                Instruction::Bytes(ref bytes) => {
                    text[at..].starts_with(bytes).then_some(at + bytes.len())
                }
                Instruction::One(class) => code.classes[class].after(text, at),
                Instruction::Many { class, most, greed: Greed::Lazy } => {
                    let most = most.map_or(usize::MAX, |most| most as usize);
                    self.take_fewest(stack, here, &code.classes[class], at, most)
                }
                Instruction::Many { class, most, greed } => {
                    let end = code.classes[class].after_many(text, at, most);
                    self.work += end - at;
                    if greed == Greed::Greedy && end > at {
                        stack.push_again(here, end, at);
                    }
                    Some(end)
                }
                Instruction::Look(look) => {
                    if look == Look::TextEnd && at == text.len() {
                        stack.pass_end();
                    }
                    stay_if(self.holds(look, at))
                }
                Instruction::SearchStart => stay_if(
                    at == self.scope.start()
                        && self.scope.has_search_start(code.constraints.allows_overrides),
                ),
                Instruction::Neighbor { class, side: Side::Ahead, negated } => {
                    stay_if(code.classes[class].after(text, at).is_some() != negated)
                }
                Instruction::Neighbor { class, side: Side::Behind, negated } => {
                    stay_if(code.classes[class].is_before(text, at) != negated)
                }
                Instruction::Ask(index, target) => {
                    let Some(holds) = ask(index, at) else { continue };
                    address = target;
                    stay_if(holds)
                }
                Instruction::Backreference(ref groups, case) => first_set(stack, groups)
                    .and_then(|[start, end]| self.echo(&text[start - 1..end - 1], at, case)),
                Instruction::Split(first, second) => {
                    address = if self.may_pass(first, at) { first } else { second };
                    if address == first && self.may_pass(second, at) {
                        stack.push(second, at);
                    }
                    continue;
                }
                Instruction::Jump(target) => {
                    self.spend(JUMP, at)?;
                    stack.check_room()?;
                    address = target;
                    continue;
                }
                Instruction::Save(register) => {
                    stack.set(register, at + 1);
                    continue;
                }
                Instruction::Close(group, start) => {
                    stack.set(2 * group as usize, stack.registers[start]);
                    stack.set(2 * group as usize + 1, at + 1);
                    continue;
                }
                Instruction::JumpIfAt(register, target) => {
                    address = if stack.registers[register] == at + 1 { target } else { address };
                    continue;
                }
                Instruction::JumpUnlessSet(ref groups, target) => {
                    address = if first_set(stack, groups).is_some() { address } else { target };
                    continue;
                }
                Instruction::JumpUnlessCalled(group, target) => {
                    let is_called = stack
                        .callee()
                        .is_some_and(|it| group.is_none_or(|group| it == group as usize));
                    address = if is_called { address } else { target };
                    continue;
                }
                Instruction::Enter(register) => {
                    stack.enter(register);
                    continue;
                }
                Instruction::Cut(register) => {
                    stack.cut(register);
                    continue;
                }
                Instruction::Rewind(register) => Some(stack.registers[register] - 1),
                Instruction::Back { min_len, max_len, ref bytes } => {
                    let reach = text[..at]
                        .iter()
                        .rev()
                        .take(max_len)
                        .take_while(|&&it| bytes.contains(it))
                        .count();
                    self.work += reach;
                    (reach >= min_len)
                        .then(|| self.start_behind(stack, here, at - reach, at - min_len))
                        .flatten()
                }
                Instruction::Call(group) => {
                    self.spend(JUMP + code.registers / 4, at)?;
                    stack.call(group, address)?;
                    address = code.entries[group as usize];
                    continue;
                }
                Instruction::Return => {
                    self.spend(JUMP + code.registers / 4, at)?;
                    address = stack.leave(code.first_restored);
                    continue;
                }
                Instruction::SkipHere => {
                    self.skipped_to = at;
                    return Ok(!stack.best.is_empty());
                }
                Instruction::Fail => None,
                Instruction::Match if self.accept(stack, start, at) => return Ok(true),
                Instruction::Match => None,
            };
            (address, at) = match moved {
                Some(moved) => (address, moved),
                None => match self.backtrack(stack, at)? {
                    Some(way) => way,
                    None => return Ok(!stack.best.is_empty()),
                },
            };
        }
    }

    /// The next way to try, after a failure at `failed_at`.
    #[inline(always)]
    fn backtrack(
        &mut self,
        stack: &mut Stack,
        failed_at: usize,
    ) -> Tried<Option<(Address, usize)>> {
        while let Some(choice) = stack.pop() {
            self.spend(STEP, failed_at)?;
            if !choice.is_again() {
                return Ok(Some((choice.address(), choice.at)));
            } else if let Some(at) = self.next_way(stack, choice) {
                return Ok(Some((choice.address() + 1, at)));
            }
        }
        self.spend(0, failed_at).map(|()| None)
    }

    /// Where the next way through an instruction that has several ends.
    #[inline(always)]
    fn next_way(&mut self, stack: &mut Stack, choice: Alternative) -> Option<usize> {
        let (address, Alternative { mut at, bound, .. }) = (choice.address(), choice);
        let Instruction::Many { class, greed, .. } = self.code.instructions[address] else {
            return self.start_behind(stack, address, at + 1, bound);
        };
        let class = &self.code.classes[class];
        if greed == Greed::Lazy {
            return self.take_fewest(stack, address, class, class.after(self.text, at)?, bound - 1);
        }
        loop {
            at = class.start_before(self.text, at);
            if at <= bound {
                return Some(bound);
            } else if self.may_pass(address + 1, at) {
                stack.push_again(address, at, bound);
                return Some(at);
            }
        }
    }

    /// Reads at most `most` members of a lazy repeat, until what follows has a chance.
    #[inline(always)]
    fn take_fewest(
        &mut self,
        stack: &mut Stack,
        address: Address,
        class: &MemberTest,
        from: usize,
        mut most: usize,
    ) -> Option<usize> {
        let (text, follows, mut at) = (self.text, &self.code.firsts[address + 1], from);
        while most > 0 && text.get(at).is_some_and(|&byte| !follows.contains(byte)) {
            let Some(next) = class.after(text, at) else { break };
            (at, most) = (next, most - 1);
        }
        self.work += at - from;
        if most > 0 {
            stack.push_again(address, at, most);
        }
        Some(at)
    }

    /// The first start for a look-behind from `from` to `last` that has a chance.
    fn start_behind(
        &self,
        stack: &mut Stack,
        address: Address,
        from: usize,
        last: usize,
    ) -> Option<usize> {
        let at = (from..=last).find(|&at| self.may_pass(address + 1, at))?;
        if at < last {
            stack.push_again(address, at, last);
        }
        Some(at)
    }

    /// Keeps the match from `start` to `end` if it is the best so far, and says whether to stop.
    fn accept(&self, stack: &mut Stack, start: usize, end: usize) -> bool {
        let Bytecode { constraints, slots, is_longest, .. } = self.code;
        // A call from a look-around can pass a `\K` outside the match.
        let kept = stack.registers[0].clamp(start + 1, end + 1);
        let is_refused = end > self.scope.end
            || constraints.refuses_empty && kept == end + 1
            || constraints.refuses_at(self.text, start) && !stack.has_passed_end();
        if is_refused || stack.best.get(1).is_some_and(|&best| best > end) {
            return false;
        }
        stack.best.clear();
        stack.best.extend(&stack.registers[..*slots]);
        (stack.best[0], stack.best[1]) = (kept, end + 1);
        !is_longest || end == self.scope.end
    }

    #[inline(always)]
    fn holds(&self, look: Look, at: usize) -> bool {
        let (scope, may_override) = (self.scope, self.code.constraints.allows_overrides);
        match look {
            Look::TextStart => at == 0 && (scope.has_start || !may_override),
            Look::TextEnd => at == self.text.len() && (scope.has_end || !may_override),
            _ => look_holds_at(look, self.text, at, self.code.line_terminator, is_word),
        }
    }

    /// The end of `earlier`, if it is at `at` again.
    #[inline(always)]
    fn echo(&mut self, earlier: &[u8], at: usize, case: Case) -> Option<usize> {
        let rest = &self.text[at..];
        if matches!(case, Case::Folded | Case::Custom) {
            return self.echo_folded(earlier, at);
        }
        let is_same =
            |(a, b): &(&u8, &u8)| a == b || case == Case::AsciiFolded && a.eq_ignore_ascii_case(b);
        let len = earlier.iter().zip(rest.get(..earlier.len())?).take_while(is_same).count();
        self.work += len;
        (len == earlier.len()).then_some(at + len)
    }

    fn echo_folded(&mut self, mut earlier: &[u8], mut at: usize) -> Option<usize> {
        while let Some(&first) = earlier.first() {
            let is_same_byte = *self.text.get(at)? == first;
            let ((a, a_len), (b, b_len)) = (utf8::decode(earlier), utf8::decode(&self.text[at..]));
            let is_same =
                match (self.code.constraints.fold, char::from_u32(a).zip(char::from_u32(b))) {
                    (_, None) => a == INVALID && b == INVALID && is_same_byte,
                    (Some(fold), Some((a, b))) => fold(a) == fold(b),
                    (None, _) => are_one_letter(a, b),
                };
            is_same.then_some(())?;
            self.work += 1;
            (earlier, at) = (&earlier[a_len..], at + b_len);
        }
        Some(at)
    }
}

/// The slots of the first of `groups` that is set.
#[inline(always)]
fn first_set(stack: &Stack, groups: &[u32]) -> Option<[Slot; 2]> {
    let pairs = stack.registers.as_chunks().0;
    groups.iter().map(|&group| pairs[group as usize]).find(|&[_, end]| end > 0)
}

fn is_word(unit: Unit) -> bool {
    static WORD: OnceLock<MemberTest> = OnceLock::new();
    WORD.get_or_init(|| MemberTest::new(&Arc::new(Perl::Word.unicode().clone()))).contains(unit)
}
