//! Finds up to a few dozen literals, by testing their rarest columns with a vector filter.
//!
//! How many columns pay depends on the text. So there is a filter for each of several depths, and
//! a search takes up the next when it has too many false positives.

use std::ops::ControlFlow;

use super::accounts::Accounts;
use super::candidate::Candidate;
use super::filters::FilterBank;
use super::verify::{Rest, Verifier};
use crate::literals::{Columns, Literal, MAX_LEN};
use crate::span::Span;
use crate::vector::{Isa, Passed, ones};

#[derive(Debug)]
pub(super) struct Packed {
    bank: FilterBank,
    verifier: Verifier,
}

impl Packed {
    pub fn new(literals: &[Literal], columns: &Columns, isa: Isa) -> Packed {
        let verifier = Verifier::new(literals, true, columns);
        Packed { bank: FilterBank::new(literals, columns, isa), verifier }
    }

    pub fn len(&self) -> usize {
        self.verifier.len()
    }

    #[inline(always)]
    pub fn find(&self, text: &[u8], from: usize, accounts: &mut Accounts) -> Option<Candidate> {
        // In most short texts nothing passes the filter, and they need no more than this.
        let first = self.scan(text, from, accounts).first()?;
        self.verify(text, first).or_else(|| self.find_after(text, first, accounts))
    }

    /// The first few positions that pass the filter in use. Counts the bytes before them.
    #[inline(always)]
    fn scan(&self, text: &[u8], mut from: usize, accounts: &mut Accounts) -> Passed {
        loop {
            let stop = from.saturating_add(accounts.until_retry().max(MAX_LEN));
            let is_last = stop >= text.len().saturating_sub(MAX_LEN);
            let part = if is_last { text } else { &text[..stop + MAX_LEN] };
            let passed = self.bank.find(accounts.depth, part, from);
            let end = passed.first().unwrap_or(if is_last { text.len() } else { stop });
            accounts.advance(end.saturating_sub(from));
            if passed.bits != 0 || is_last {
                return passed;
            }
            from = stop;
        }
    }

    #[inline(never)]
    fn find_after(&self, text: &[u8], at: usize, accounts: &mut Accounts) -> Option<Candidate> {
        match self.count_false_positive(accounts) {
            ControlFlow::Break(()) => Some(Candidate::Unverified(at)),
            _ => self.each(text, at + 1, accounts, |_| ControlFlow::Break(())),
        }
    }

    /// Offers `visit` the literals that do not overlap, and returns the candidate where it breaks
    /// or that is unverified.
    #[inline(always)]
    pub fn each(
        &self,
        text: &[u8],
        from: usize,
        accounts: &mut Accounts,
        mut visit: impl FnMut(Span) -> ControlFlow<()>,
    ) -> Option<Candidate> {
        let mut next = from;
        loop {
            let passed = self.scan(text, next, accounts);
            let first = passed.first()?;
            for at in passed {
                if at < next {
                    continue;
                }
                match self.verify(text, at) {
                    Some(Candidate::Literal(span)) if visit(span).is_continue() => next = span.end,
                    found @ Some(_) => return found,
                    None if self.count_false_positive(accounts).is_break() => {
                        return Some(Candidate::Unverified(at));
                    }
                    None => next = at + 1,
                }
            }
            accounts.advance(next - first);
        }
    }

    /// Breaks if the search should give up.
    #[inline(always)]
    fn count_false_positive(&self, accounts: &mut Accounts) -> ControlFlow<()> {
        let stops = match self.bank.price_of_deepening(accounts.depth) {
            Some(price) => accounts.consider_deepening(price),
            None => accounts.should_give_up(6 + self.len().min(20)),
        };
        if stops { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// For a text so short that false positives do not matter.
    #[inline(always)]
    pub fn find_in_short(&self, text: &[u8], mut from: usize) -> Option<Candidate> {
        loop {
            let at = self.bank.find(self.bank.usual, text, from).first()?;
            match self.verify(text, at) {
                None => from = at + 1,
                found => return found,
            }
        }
    }

    /// The first literal that is at `at`.
    #[inline(always)]
    fn verify(&self, text: &[u8], at: usize) -> Option<Candidate> {
        match self.len() {
            1 => self.verifier.check(0, &Rest::new(text, at)),
            _ => self.verify_each(text, at),
        }
    }

    #[inline(never)]
    fn verify_each(&self, text: &[u8], at: usize) -> Option<Candidate> {
        let rest = Rest::new(text, at);
        for index in ones(self.bank.literals_in_buckets(&text[at..])) {
            if let found @ Some(_) = self.verifier.check(index, &rest) {
                return found;
            }
        }
        None
    }
}
