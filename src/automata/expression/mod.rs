//! From a machine to a short regular expression.
//!
//! Ripping states always gives an expression, but its size depends on the machine and the order.
//! So the search tries several machines for the language, and many orders on the best of them.

mod algebra;
mod core;
mod gnfa;
mod paths;
mod print;
mod random;
mod residual;
mod ripping;
mod search;
mod universal;

pub(super) use ripping::Ripping;

use super::error::Result;
use super::limits::Limits;
use super::machine::Nfa;
use crate::syntax::{self, Options};
use algebra::{Algebra, Expr};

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
        let found = search::candidates(self, &mut algebra)?;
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

/// The best of `found` that can be written. Over classes, where width means little to a reader,
/// that is the one with the fewest characters.
fn shortest(
    found: &[Expr],
    algebra: &mut Algebra,
    notation: Notation,
    limits: Limits,
) -> Result<String> {
    let written = |&expr: &Expr| {
        let text =
            print::print(algebra, expr, notation, limits).and_then(|it| checked(it, notation));
        let width = if algebra.prices_spelling { 0 } else { algebra.width(expr) };
        ((text.is_err(), width, text.as_ref().map_or(0, |text| text.chars().count())), text)
    };
    found
        .iter()
        .map(written)
        .min_by_key(|it| it.0)
        .map_or_else(|| Err(limits.too_long()), |it| it.1)
}

/// Refuses a pattern that the parser would.
fn checked(text: String, notation: Notation) -> Result<String> {
    let options = Options { size_limit: usize::MAX, ..Options::default() };
    let is_refused = notation == Notation::Pattern
        && syntax::parse(std::slice::from_ref(&text), &options).is_err();
    if is_refused { Err(gnfa::too_deep()) } else { Ok(text) }
}
