//! From a machine to a short regular expression.
//!
//! Ripping states always gives an expression, but its size depends on the machine and the order.
//! So the search tries several machines for the language, and many orders on the best of them.

mod algebra;
mod ambiguity;
mod bits;
mod core;
mod gnfa;
mod kinds;
mod paths;
mod preimage;
mod print;
mod pruning;
mod residual;
mod ripping;
mod search;
mod source;
mod tighten;
mod universal;

pub(super) use ambiguity::Ambiguity;
pub(super) use ripping::Ripping;
pub(super) use source::shorten;

use super::error::Result;
use super::limits::Limits;
use super::machine::Nfa;
use super::pattern::Parsing;
use crate::syntax::{self, Options};
use algebra::{Algebra, Expr};
use tighten::tighten;

/// How many of the best expressions are searched for needless parts.
const TIGHTENED: usize = 3;

/// How an expression is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// A pattern that `rxmatch` and `regex` accept.
    #[default]
    Pattern,
    /// `∪`, `*`, `ε`, `∅` and `Σ`, as [`Reader::textbook`](super::Reader::textbook) reads them.
    Textbook,
}

impl Nfa {
    /// A short pattern that matches, whole, just the words of this machine. The same machine always
    /// gives the same pattern, though a later release may find a shorter one.
    ///
    /// ```
    /// use rxmatch::automata::Nfa;
    ///
    /// let third_from_end = Nfa::from_pattern("(0|1)*1(0|1)(0|1)")?.minimize()?;
    /// assert_eq!(third_from_end.to_regex()?, "[01]*1[01]{2}");
    /// # Ok::<(), rxmatch::automata::Error>(())
    /// ```
    pub fn to_regex(&self) -> Result<String> {
        self.to_expression(Notation::Pattern)
    }

    /// [`Nfa::to_regex`] in either notation.
    pub fn to_expression(&self, notation: Notation) -> Result<String> {
        let mut algebra = Algebra::new(&self.alphabet);
        let mut found = search::candidates(self, &mut algebra)?;
        let within_reach = algebra.width(found[0]).saturating_mul(2);
        for expr in found.iter_mut().take(TIGHTENED) {
            if algebra.width(*expr) <= within_reach {
                *expr = tighten(*expr, self, &mut algebra);
            }
        }
        shortest(&found, &mut algebra, notation, self.limits)
    }

    /// GNFA state elimination on the machine as it stands. The states in `order` are ripped first,
    /// and the rest in a good order. [`Nfa::to_regex`] tries more, and is often shorter.
    ///
    /// ```
    /// use rxmatch::automata::{Nfa, Notation};
    ///
    /// let moves = [("p", "a", "q"), ("q", "b", "p")];
    /// let machine = Nfa::new(["p", "q"], ["a", "b"], moves, "p", ["q"])?;
    /// assert_eq!(machine.rip(&[0, 1], Notation::Textbook)?, "a(ba)*");
    /// assert_eq!(machine.rip(&[1, 0], Notation::Textbook)?, "(ab)*a");
    /// # Ok::<(), rxmatch::automata::Error>(())
    /// ```
    pub fn rip(&self, order: &[usize], notation: Notation) -> Result<String> {
        Ripping::run(self, order, notation, |_, _| Ok(()))
    }
}

/// The best of `found` that can be written: the narrowest, then the least ambiguous, then the
/// shortest. Over classes, where width means little to a reader, characters are counted instead.
fn shortest(
    found: &[Expr],
    algebra: &mut Algebra,
    notation: Notation,
    limits: Limits,
) -> Result<String> {
    let (mut written, mut failure) = (Vec::new(), None);
    for &expr in found {
        match print::print(algebra, expr, notation, limits).and_then(|it| checked(it, notation)) {
            Ok(text) if algebra.prices_spelling => written.push((length(&text) as u64, text)),
            Ok(text) => written.push((algebra.width(expr), text)),
            Err(error) => failure = failure.or(Some(error)),
        }
    }
    let least = written.iter().map(|it| it.0).min();
    let narrowest = written.into_iter().filter(|it| Some(it.0) == least).map(|it| it.1);
    let parsing = Parsing::new(limits);
    least_ambiguous(narrowest.collect(), notation, parsing)
        .ok_or_else(|| failure.unwrap_or_else(|| limits.too_long()))
}

/// On a tie, the shortest, and then the first.
fn least_ambiguous(mut texts: Vec<String>, notation: Notation, parsing: Parsing) -> Option<String> {
    texts.dedup();
    let is_open = texts.len() > 1 && notation == Notation::Pattern;
    let ambiguity = |text: &str| Ambiguity::of(text, parsing).unwrap_or(Ambiguity::Exponential);
    texts.into_iter().min_by_key(|text| (is_open.then(|| ambiguity(text)), length(text)))
}

fn length(text: &str) -> usize {
    text.chars().count()
}

/// Refuses a pattern that the parser would.
fn checked(text: String, notation: Notation) -> Result<String> {
    let options = Options { size_limit: usize::MAX, ..Options::default() };
    let is_refused = notation == Notation::Pattern
        && syntax::parse(std::slice::from_ref(&text), &options).is_err();
    if is_refused { Err(gnfa::too_deep()) } else { Ok(text) }
}
