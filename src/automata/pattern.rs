//! From a pattern to an explicit machine. One with no assertions is the engine's Thompson NFA.

use super::alphabet::{Alphabet, Column, ColumnId, EPSILON};
use super::assertions;
use super::error::{Error, Result};
use super::limits::{Budget, Limits};
use super::machine::Nfa;
use super::subset::Stepper;
use crate::nfa::{self, Class, State};
use crate::syntax::hir::{Hir, Node, all_states};
use crate::syntax::{self, Dialect, Options, Parsed};
use crate::unicode::CharSet;

/// How patterns are parsed.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Parsing {
    pub limits: Limits,
    pub is_perl: bool,
}

impl Parsing {
    /// For the default syntax, which is the one that we write.
    pub fn new(limits: Limits) -> Parsing {
        Parsing { limits, is_perl: false }
    }

    fn options(self) -> Options {
        let size_limit = self.limits.scale().saturating_mul(size_of::<State>());
        let dialect = if self.is_perl { Dialect::Perl } else { Dialect::Regex };
        Options { dialect, size_limit, ..Options::default() }
    }

    fn explain(self, error: crate::Error) -> Error {
        match error {
            crate::Error::Syntax(message) => Error::invalid(message),
            crate::Error::CompiledTooBig(_) => self.limits.too_many_states(),
        }
    }

    /// Atomic groups come back as look-aheads. Refuses a pattern whose counts are too large to write out.
    pub fn parse(self, pattern: &str) -> Result<Parsed> {
        let all = syntax::parse(&[pattern.to_owned()], &self.options());
        let parsed = all.map_err(|error| self.explain(error))?.swap_remove(0);
        let fits = all_states(std::slice::from_ref(&parsed.hir)) <= self.limits.scale();
        if fits { Ok(parsed) } else { Err(self.limits.too_many_states()) }
    }
}

/// The machine for the strings that `pattern` matches whole, over all of Unicode.
pub(super) fn convert(pattern: &str, parsing: Parsing) -> Result<Nfa> {
    let hir = parsing.parse(pattern)?.hir;
    if hir.any(|node| matches!(node, Node::Keep)) {
        Err(Error::unsupported(r"\K cannot be converted to an automaton"))
    } else if hir.any(|node| matches!(node, Node::Look(_) | Node::Around(_) | Node::SearchStart)) {
        assertions::resolve(&hir, parsing.limits)
    } else {
        copy_thompson(hir, parsing)
    }
}

/// The engine's NFA as it is, numbered from its start.
fn copy_thompson(hir: Hir, parsing: Parsing) -> Result<Nfa> {
    let thompson =
        nfa::over_chars(hir, &parsing.options()).map_err(|error| parsing.explain(error))?;
    let sets = thompson.alphabet.class_sets().into_iter().filter(|set| !set.is_empty());
    let alphabet = Alphabet::from_classes(sets.map(Column::Chars).collect());
    let class_of = |id| thompson.alphabet.class_of(alphabet.chars_of([id]).ranges()[0].0);
    let classes: Vec<(ColumnId, Class)> = alphabet.ids().map(|id| (id, class_of(id))).collect();
    let budget = &mut Budget::new(parsing.limits);
    let copied = Nfa::explore(&alphabet, budget, thompson.starts[0], |id, moves, budget| {
        match thompson.states[id as usize] {
            State::Symbol(set, next) => {
                budget.work(classes.len() / 4)?;
                let read = classes.iter().filter(|it| thompson.alphabet.contains(set, it.1));
                moves.extend(read.map(|it| (it.0, next)));
            }
            State::Split(first, second) => moves.extend([(EPSILON, first), (EPSILON, second)]),
            State::Save(_, next) | State::Check(_, next) => moves.push((EPSILON, next)),
            State::Match(_) => return Ok(true),
        }
        Ok(false)
    });
    Ok(copied?.0)
}

/// Refuses a pattern that names a character, outside any class, that Σ cannot spell.
pub(super) fn check_literals(pattern: &str, alphabet: &Alphabet) -> Result<()> {
    let spelled = |c: char| alphabet.words().any(|(word, _)| word.contains(c));
    let known = |c: char| alphabet.find_unit(c.into()).is_some() || spelled(c);
    for (c, may_fold) in syntax::literals(pattern) {
        let set = CharSet::single(c.into());
        let forms = if may_fold { set.case_folded() } else { set };
        if !forms.units().filter_map(char::from_u32).any(known) {
            return Err(Error::outside(&c.to_string(), alphabet));
        }
    }
    Ok(())
}

/// The words over `alphabet` whose spelling `nfa` accepts. A whole-word symbol moves as far as its
/// characters would.
pub(super) fn restrict(nfa: &Nfa, alphabet: &Alphabet) -> Result<Nfa> {
    let narrowed = nfa.over(&alphabet.split_by(&nfa.alphabet))?.into_owned();
    if !alphabet.has_words() {
        return Ok(narrowed);
    }
    let (mut stepper, budget) = (Stepper::new(nfa), &mut Budget::new(nfa.limits));
    let spelled = Nfa::explore(&narrowed.alphabet, budget, nfa.start, |state, moves, budget| {
        moves.extend(narrowed.moves(state).iter().map(|it| (it.column, it.target)));
        for (word, column) in narrowed.alphabet.words() {
            let mut set = vec![state];
            for read in word.chars().filter_map(|c| nfa.alphabet.find_unit(c.into())) {
                set = stepper.step_within(&set, read, budget)?.to_vec();
            }
            moves.extend(set.into_iter().map(|target| (column, target)));
        }
        Ok(nfa.accepts_at(state))
    });
    Ok(spelled?.0)
}
