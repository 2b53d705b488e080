//! From an expression to an NFA by the rules that courses teach, with no shortcut.

use std::ops::Range;

use super::alphabet::{Alphabet, EPSILON};
use super::class;
use super::error::{Error, Result};
use super::expression::Notation;
use super::limits::{Budget, Limits};
use super::machine::{Edge, Nfa};
use super::pattern::Parsing;
use super::textbook;
use crate::hash::FastSet;
use crate::nfa::StateId;
use crate::syntax::Parsed;
use crate::syntax::hir::{Hir, Node, Repeat};
use crate::unicode::CharSet;

/// The name of the empty groups that mark the branches of a union.
const BRANCH_MARK: &str = "__branch";

/// A textbook's way from an expression to an NFA. Unions and concatenations group from the left.
/// `R+` is built as `RR*`, `R?` as `R∪ε`, and a count as so many copies.
///
/// ```
/// use rxmatch::automata::{Construction, Reader};
///
/// let sipser = Reader::new().construction(Construction::Sipser);
/// assert_eq!(sipser.textbook("(ab∪a)*")?.state_count(), 8);
/// let thompson = Reader::new().construction(Construction::Thompson);
/// assert_eq!(thompson.pattern("(a|b)*abb")?.state_count(), 11);
/// # Ok::<(), rxmatch::automata::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Construction {
    /// Two states for a symbol, a new start for each union and star, and ε-moves for each
    /// concatenation.
    Sipser,
    /// One start and one accept state in every piece. A concatenation makes one state of the first
    /// piece's accept state and the second's start.
    Thompson,
}

/// Is shown each subexpression and its machine, whose states have the names that they end up with.
pub(super) type Watch<'a> = &'a mut dyn FnMut(&str, &Nfa);

/// An expression in the textbook's operators.
enum Term {
    EmptyWord,
    Symbols(CharSet),
    Union(Vec<Term>),
    Concat(Vec<Term>),
    Star(Box<Term>),
}

/// An expression, ready to be built.
pub(super) struct Expression {
    term: Term,
    notation: Notation,
    alphabet: Alphabet,
    limits: Limits,
}

impl Expression {
    /// `notation` is how subexpressions are shown. Σ is all of Unicode unless it is given.
    pub fn new(
        pattern: &str,
        parsing: Parsing,
        notation: Notation,
        alphabet: Option<&Alphabet>,
    ) -> Result<Expression> {
        let (parsed, limits) = (parse_with_branches(pattern, parsing)?, parsing.limits);
        let mut lowering = Lowering {
            names: &parsed.names,
            sets: FastSet::default(),
            budget: Budget::new(limits),
        };
        let term = lowering.term(&parsed.hir)?;
        let own = Alphabet::telling_apart(&lowering.sets, &mut lowering.budget)?;
        let alphabet = alphabet.map_or_else(|| own.clone(), |fixed| fixed.split_by(&own));
        Ok(Expression { term, notation, alphabet, limits })
    }

    pub fn build(&self, construction: Construction, watch: Option<Watch<'_>>) -> Result<Nfa> {
        let budget = Budget::new(self.limits);
        let mut builder =
            Builder { expression: self, construction, watch, states: 1, edges: Vec::new(), budget };
        let accept = builder.piece(&self.term, 0)?;
        let mut accepting = vec![false; builder.states as usize];
        accept.into_iter().for_each(|state| accepting[state as usize] = true);
        Ok(Nfa::from_edges(self.alphabet.clone(), 0, accepting, builder.edges, self.limits))
    }

    fn text(&self, term: &Term) -> String {
        let is_textbook = self.notation == Notation::Textbook;
        match term {
            Term::EmptyWord => "ε".to_owned(),
            Term::Symbols(set) if is_textbook => match set.as_single().and_then(char::from_u32) {
                Some(symbol) => textbook::escaped(symbol),
                None => if set.is_empty() { "∅" } else { "Σ" }.to_owned(),
            },
            Term::Symbols(set) => class::spell(set),
            Term::Union(branches) => self.union_text(branches),
            Term::Concat(items) => self.concat_text(items),
            Term::Star(body) => match **body {
                Term::EmptyWord | Term::Symbols(_) => self.text(body) + "*",
                _ => format!("({})*", self.text(body)),
            },
        }
    }

    fn union_text(&self, branches: &[Term]) -> String {
        let texts: Vec<String> = branches.iter().map(|it| self.operand_text(it)).collect();
        texts.join(if self.notation == Notation::Textbook { "∪" } else { "|" })
    }

    fn concat_text(&self, items: &[Term]) -> String {
        items.iter().map(|it| self.operand_text(it)).collect()
    }

    fn operand_text(&self, term: &Term) -> String {
        match term {
            Term::Union(_) => format!("({})", self.text(term)),
            _ => self.text(term),
        }
    }
}

/// The parser makes one class of `a|b`, but not if a branch begins with a group. So each `|` gets
/// an empty group after it, and those that the parser reports are the ones outside all classes.
pub(super) fn parse_with_branches(pattern: &str, parsing: Parsing) -> Result<Parsed> {
    let plain = parsing.parse(pattern)?;
    let marked = |is_wanted: &dyn Fn(&str) -> bool| {
        let mut text = String::new();
        for (index, piece) in pattern.split_inclusive('|').enumerate() {
            text += piece;
            let name = format!("{BRANCH_MARK}{index}");
            let is_escaped =
                || piece.bytes().rev().skip(1).take_while(|&it| it == b'\\').count() % 2 == 1;
            if piece.ends_with('|') && !is_escaped() && !piece.ends_with("(?|") && is_wanted(&name)
            {
                text += &format!("(?<{name}>)");
            }
        }
        parsing.parse(&text)
    };
    let Ok(trial) = marked(&|_| true) else { return Ok(plain) };
    let reported: FastSet<&str> = trial.names.iter().flatten().map(|name| &**name).collect();
    marked(&|name| reported.contains(name))
}

/// Whether `hir` is one of those empty groups. `names` are those of all the groups.
pub(super) fn is_branch_mark(hir: &Hir, names: &[Option<Box<str>>]) -> bool {
    let Node::Capture(index, _) = hir.node else { return false };
    let name = names.get(index as usize).and_then(Option::as_ref);
    name.is_some_and(|name| name.starts_with(BRANCH_MARK))
}

struct Lowering<'a> {
    names: &'a [Option<Box<str>>],
    sets: FastSet<CharSet>,
    budget: Budget,
}

impl Lowering<'_> {
    fn term(&mut self, hir: &Hir) -> Result<Term> {
        self.budget.store(size_of::<Term>() / 4)?;
        match &hir.node {
            Node::Literal(units) => {
                concat(units.iter().map(|&unit| self.symbols(CharSet::single(unit))))
            }
            Node::Set(set) => self.symbols(CharSet::clone(set)),
            Node::Capture(_, body) => self.term(body),
            Node::Concat(items) => {
                let items: Vec<&Hir> =
                    items.iter().filter(|it| !is_branch_mark(it, self.names)).collect();
                concat(items.into_iter().map(|item| self.term(item)))
            }
            Node::Alternation(branches) => {
                branches.iter().map(|it| self.term(it)).collect::<Result<_>>().map(Term::Union)
            }
            Node::Repeat(repeat, body) => self.repeat(*repeat, body),
            _ => Err(Error::unsupported(
                "a textbook's construction has no rule for anchors, look-around or atomic groups",
            )),
        }
    }

    fn symbols(&mut self, set: CharSet) -> Result<Term> {
        self.budget.store(2 * set.ranges().len())?;
        self.sets.insert(set.clone());
        Ok(Term::Symbols(set))
    }

    fn repeat(&mut self, Repeat { min, max, .. }: Repeat, body: &Hir) -> Result<Term> {
        // The parser turns the star of ε into `?`.
        let max = max.filter(|_| body.max_len > 0);
        concat((0..max.unwrap_or(min.saturating_add(1))).map(|copy| {
            let term = self.term(body)?;
            Ok(match max {
                _ if copy < min => term,
                Some(_) => Term::Union(vec![term, Term::EmptyWord]),
                None => Term::Star(Box::new(term)),
            })
        }))
    }
}

fn concat(items: impl Iterator<Item = Result<Term>>) -> Result<Term> {
    let mut items: Vec<Term> = items.collect::<Result<_>>()?;
    Ok(if items.len() < 2 { items.pop().unwrap_or(Term::EmptyWord) } else { Term::Concat(items) })
}

/// Each piece is given its start state, and returns its accept states. So states are numbered from
/// left to right, as in a textbook's figure.
struct Builder<'a, 'w> {
    expression: &'a Expression,
    construction: Construction,
    watch: Option<Watch<'w>>,
    states: StateId,
    edges: Vec<Edge>,
    budget: Budget,
}

/// Where a piece began: all later states and edges are its own.
#[derive(Clone, Copy)]
struct Origin {
    start: StateId,
    states: StateId,
    edges: usize,
}

impl Builder<'_, '_> {
    fn add_state(&mut self) -> Result<StateId> {
        self.states += 1;
        self.budget.allow_states(self.states as usize).map(|()| self.states - 1)
    }

    fn link(&mut self, sources: &[StateId], to: StateId) -> Result<()> {
        self.edges.extend(sources.iter().map(|&from| (from, EPSILON, to)));
        self.budget.store(3 * sources.len())
    }

    /// The accept states of a piece whose words end at `ends`.
    fn finish(&mut self, ends: Vec<StateId>) -> Result<Vec<StateId>> {
        if self.construction == Construction::Sipser {
            return Ok(ends);
        }
        let accept = self.add_state()?;
        self.link(&ends, accept).map(|()| vec![accept])
    }

    fn piece(&mut self, term: &Term, start: StateId) -> Result<Vec<StateId>> {
        let origin = Origin { start, states: self.states, edges: self.edges.len() };
        let accept = match term {
            Term::EmptyWord => self.finish(vec![start])?,
            Term::Symbols(set) if set.is_empty() => self.finish(Vec::new())?,
            Term::Symbols(set) => vec![self.symbols(set, start)?],
            Term::Union(branches) => return self.union(branches, origin),
            Term::Concat(items) => return self.concat(items, origin),
            Term::Star(body) => {
                let inner = self.add_state()?;
                let mut ends = self.piece(body, inner)?;
                ends.push(start);
                self.link(&ends, inner)?;
                self.finish(ends)?
            }
        };
        self.show(|it| it.text(term), origin, &accept).map(|()| accept)
    }

    fn symbols(&mut self, set: &CharSet, start: StateId) -> Result<StateId> {
        let (alphabet, accept) = (&self.expression.alphabet, self.add_state()?);
        let is_read = |&id: &u32| {
            alphabet.column(id).chars().is_some_and(|chars| set.contains(chars.ranges()[0].0))
        };
        let before = self.edges.len();
        self.edges.extend(alphabet.ids().filter(is_read).map(|column| (start, column, accept)));
        self.budget.work(alphabet.columns().len())?;
        self.budget.store(3 * (self.edges.len() - before)).map(|()| accept)
    }

    fn concat(&mut self, items: &[Term], origin: Origin) -> Result<Vec<StateId>> {
        let mut accept = self.piece(&items[0], origin.start)?;
        for (index, item) in items.iter().enumerate().skip(1) {
            let start = match self.construction {
                Construction::Sipser => self.add_state()?,
                Construction::Thompson => accept.remove(0),
            };
            self.link(&accept, start)?;
            accept = self.piece(item, start)?;
            self.show(|it| it.concat_text(&items[..=index]), origin, &accept)?;
        }
        Ok(accept)
    }

    fn union(&mut self, branches: &[Term], origin: Origin) -> Result<Vec<StateId>> {
        // The start of the whole, then of the union of all but the last branch, and so on.
        let mut starts = vec![origin.start];
        for _ in 1..branches.len() {
            starts.push(self.add_state()?);
        }
        starts.reverse();
        let mut accept = self.piece(&branches[0], starts[0])?;
        for (index, branch) in branches.iter().enumerate().skip(1) {
            let (start, left, right) = (starts[index], starts[index - 1], self.add_state()?);
            accept.extend(self.piece(branch, right)?);
            self.link(&[start], left)?;
            self.link(&[start], right)?;
            accept = self.finish(accept)?;
            let origin = Origin { start, states: left, ..origin };
            self.show(|it| it.union_text(&branches[..=index]), origin, &accept)?;
        }
        Ok(accept)
    }

    fn show(
        &mut self,
        text: impl Fn(&Expression) -> String,
        origin: Origin,
        accept: &[StateId],
    ) -> Result<()> {
        let Some(watch) = &mut self.watch else { return Ok(()) };
        let Expression { alphabet, limits, .. } = self.expression;
        let own: Range<StateId> = origin.states..self.states;
        self.budget.store((own.len() + 1) * (alphabet.columns().len() + 4))?;
        let states: Vec<StateId> = [origin.start].into_iter().chain(own).collect();
        let local = |state: StateId| (state + 1).saturating_sub(origin.states);
        let edges = self.edges[origin.edges..].iter();
        let edges = edges.map(|&(from, column, to)| (local(from), column, local(to))).collect();
        let mut accepting = vec![false; states.len()];
        accept.iter().for_each(|&state| accepting[local(state) as usize] = true);
        let piece = Nfa::from_edges(alphabet.clone(), 0, accepting, edges, *limits);
        let names = piece.names.select(states);
        watch(&text(self.expression), &piece.named(names));
        Ok(())
    }
}
