//! Finds up to a few dozen literals, by testing their rarest columns with a vector filter.
//!
//! How many columns pay depends on the text. So there is a filter for each of several depths, and
//! a search takes up the next when it has too many false positives.

use std::ops::ControlFlow;

use super::accounts::Accounts;
use super::candidate::Candidate;
use super::column::Columns;
use super::filters::FilterBank;
use super::literal::Literal;
use super::verify::{Rest, Verifier};
use crate::span::Span;
use crate::vector::{Isa, ones};

pub(super) const MAX_LITERALS: usize = 64;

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
        let Some(first) = self.bank.find(accounts.depth, text, from).first() else {
            accounts.advance(text.len().saturating_sub(from));
            return None;
        };
        accounts.advance(first - from);
        self.verify(text, first).or_else(|| self.find_after(text, first, accounts))
    }

    #[inline(never)]
    fn find_after(&self, text: &[u8], at: usize, accounts: &mut Accounts) -> Option<Candidate> {
        match self.count_false_positive(text.len() - at, accounts) {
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
        let (mut next, mut counted) = (from, from);
        let last = 'scan: loop {
            let passed = self.bank.find(accounts.depth, text, next);
            if passed.bits == 0 {
                break None;
            }
            for at in passed {
                if at < next {
                    continue;
                }
                match self.verify(text, at) {
                    Some(Candidate::Literal(span)) if visit(span).is_continue() => next = span.end,
                    found @ Some(_) => break 'scan found,
                    None => {
                        accounts.advance(at - std::mem::replace(&mut counted, at));
                        if self.count_false_positive(text.len() - at, accounts).is_break() {
                            break 'scan Some(Candidate::Unverified(at));
                        }
                        next = at + 1;
                    }
                }
            }
        };
        accounts.advance(last.map_or(text.len(), Candidate::start).saturating_sub(counted));
        last
    }

    /// Breaks if the search should give up.
    #[inline(always)]
    fn count_false_positive(&self, ahead: usize, accounts: &mut Accounts) -> ControlFlow<()> {
        let stops = match accounts.depth + 1 < self.bank.depths.len() {
            true => accounts.consider_deepening(ahead),
            false => accounts.should_give_up(6 + self.len().min(20)),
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
