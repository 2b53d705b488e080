//! From a pattern to an explicit machine, by way of the engine's Thompson NFA.

use super::alphabet::{Alphabet, Column, ColumnId, EPSILON};
use super::error::{Error, Result};
use super::limits::{Budget, Limits};
use super::machine::Nfa;
use super::subset::{Found, Stepper};
use crate::nfa::{self, Class, Closure, Position, Probe, Program, Reading, Shape, State};
use crate::syntax::hir::{Node, Side};
use crate::syntax::{self, Options};
use crate::unicode::CharSet;

/// The machine for the strings that `pattern` matches whole, over all of Unicode.
pub(super) fn convert(pattern: &str, limits: Limits) -> Result<Nfa> {
    let program = compile(pattern, limits)?;
    let sets = program.alphabet.class_sets().into_iter().filter(|set| !set.is_empty());
    let alphabet = Alphabet::from_classes(sets.map(Column::Chars).collect());
    let class_of = |id| program.alphabet.class_of(alphabet.chars_of([id]).ranges()[0].0);
    let classes = alphabet.ids().map(|id| (id, class_of(id))).collect();
    let source = Source { thompson: program.nfa(Shape::Forward), program, alphabet, classes };
    let budget = &mut Budget::new(limits);
    match source.thompson.states.iter().any(|state| matches!(state, State::Check(..))) {
        true => source.resolve_assertions(budget),
        false => source.copy(budget),
    }
}

fn compile(pattern: &str, limits: Limits) -> Result<Program> {
    let size_limit = limits.scale().saturating_mul(size_of::<State>());
    let options = Options { size_limit, ..Options::default() };
    let explain = |error: crate::Error| match error {
        crate::Error::Syntax(message) => Error::invalid(message),
        crate::Error::CompiledTooBig(_) => limits.too_many_states(),
    };
    let parsed = syntax::parse(&[pattern.to_owned()], &options).map_err(explain)?;
    let hirs: Vec<_> = parsed.into_iter().map(|parsed| parsed.hir).collect();
    let mut keeps = false;
    hirs[0].walk(&mut |hir| keeps |= matches!(hir.node, Node::Keep));
    let program = Program::new(hirs, Reading::Decoded, &options).map_err(explain)?;
    let refused = match program.checks.probes.first() {
        _ if keeps => r"\K",
        None => return Ok(program),
        Some(Probe::Word(_)) => "a word boundary among raw bytes",
        Some(Probe::Around(around)) => match around.side {
            Side::Ahead => "look-ahead at more than one character",
            Side::Behind => "look-behind at more than one character",
        },
    };
    Err(Error::unsupported(format!("{refused} cannot be converted to an automaton")))
}

struct Source {
    program: Program,
    thompson: nfa::Nfa,
    alphabet: Alphabet,
    /// The engine's class for each column.
    classes: Vec<(ColumnId, Class)>,
}

impl Source {
    /// Thompson's NFA as it is, numbered from its start.
    fn copy(&self, budget: &mut Budget) -> Result<Nfa> {
        let copied =
            Nfa::explore(&self.alphabet, budget, self.thompson.starts[0], |id, moves, budget| {
                match self.thompson.states[id as usize] {
                    State::Symbol(set, next) => {
                        budget.work(self.classes.len() / 4)?;
                        let read = self
                            .classes
                            .iter()
                            .filter(|it| self.program.alphabet.contains(set, it.1));
                        moves.extend(read.map(|it| (it.0, next)));
                    }
                    State::Split(first, second) => {
                        moves.extend([(EPSILON, first), (EPSILON, second)])
                    }
                    State::Save(_, next) | State::Check(_, next) => moves.push((EPSILON, next)),
                    State::Match(_) => return Ok(true),
                }
                Ok(false)
            });
        Ok(copied?.0)
    }

    /// An assertion looks at the symbols on both sides. So each state here remembers what is asked
    /// of the last symbol, and takes its ε-moves only when it sees the next.
    fn resolve_assertions(&self, budget: &mut Budget) -> Result<Nfa> {
        let Source { program, thompson, .. } = self;
        let remembered = |class: Class| program.alphabet.traits(class) & thompson.remembered;
        let edge = program.alphabet.edge();
        let (mut closure, start) = (Closure::default(), (thompson.starts[0], remembered(edge)));
        let resolved = Nfa::explore(&self.alphabet, budget, start, |(id, read), moves, budget| {
            let mut step = |next: Class| -> Result<Found> {
                let mut found = Found::default();
                closure.begin_step();
                _ = closure.follow((program, thompson), id, Position { read, next }, &mut found);
                budget.work(1 + closure.visited_count()).map(|()| found)
            };
            for &(column, class) in &self.classes {
                let threads = step(class)?.threads.into_iter();
                moves.extend(threads.map(|thread| (column, (thread, remembered(class)))));
            }
            Ok(!step(edge)?.matches.is_empty())
        });
        Ok(resolved?.0)
    }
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
