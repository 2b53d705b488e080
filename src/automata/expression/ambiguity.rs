//! In how many ways a pattern can match one text, which is what a backtracking engine pays for.
//!
//! Two runs read the same text side by side. If they can part and both accept, the pattern is
//! ambiguous. If they can part and come back to where they were together, each time round doubles
//! the ways (Weber and Seidl's criterion).

use crate::automata::alphabet::{Alphabet, EPSILON};
use crate::automata::error::Result;
use crate::automata::graph::{ACCEPT, Graph, SetId, State};
use crate::automata::limits::{Budget, Limits};
use crate::automata::machine::Nfa;
use crate::automata::pattern::Parsing;
use crate::hash::FastMap;
use crate::nfa::StateId;
use crate::syntax::hir::{Hir, Node, Repeat};

/// A count that may go this high is as bad as a loop.
const LONG_COUNT: u32 = 20;

/// For telling whether a pattern that is not exponential is ambiguous, in states of a budget.
const EFFORT: usize = 20_000;

/// From best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::automata) enum Ambiguity {
    None,
    /// At most polynomial in the length of the text.
    Some,
    Exponential,
}

impl Ambiguity {
    pub fn of(pattern: &str, parsing: Parsing) -> Result<Ambiguity> {
        let limits = Limits { max_states: parsing.limits.scale(), ..parsing.limits };
        // What the search writes is in the default syntax, whichever its source was in.
        let parsed = parsing.parse(pattern).or_else(|_| Parsing::new(limits).parse(pattern))?;
        let graph = Graph::new(&with_long_counts_as_loops(&parsed.hir));
        let budget = &mut Budget::new(limits);
        let mut positions = Positions::new(&graph, budget)?;
        if positions.is_exponential(budget)? {
            return Ok(Ambiguity::Exponential);
        }
        Ok(match positions.is_ambiguous(&mut Budget::trial(limits, EFFORT)) {
            Ok(false) => Ambiguity::None,
            Ok(true) | Err(_) => Ambiguity::Some,
        })
    }
}

fn with_long_counts_as_loops(hir: &Hir) -> Hir {
    let each = || hir.children().iter().map(with_long_counts_as_loops).collect();
    match &hir.node {
        Node::Concat(_) | Node::Capture(..) => Hir::concat(each()),
        // Unlike `Hir::alternation`, this keeps two branches that read the same symbol apart.
        Node::Alternation(_) => Hir { node: Node::Alternation(each()), ..*hir },
        &Node::Repeat(Repeat { min, max, greedy }, ref body) => {
            // A count of one symbol has but one way through, and loosening it could add more.
            let is_long =
                max >= Some(LONG_COUNT) && !matches!(body.node, Node::Set(_) | Node::Literal(_));
            let (min, max) = if is_long { (min.min(1), None) } else { (min, max) };
            Hir::repeat(Repeat { min, max, greedy }, with_long_counts_as_loops(body))
        }
        _ => hir.clone(),
    }
}

/// Stands for the place before the first symbol.
const START: StateId = StateId::MAX;

/// Glushkov's automaton: its states are those of a graph that read a symbol, and the end.
struct Positions<'a> {
    graph: &'a Graph,
    /// What can come next after each, and whether by more than one path.
    follow: FastMap<StateId, Vec<(StateId, bool)>>,
    overlaps: FastMap<[SetId; 2], bool>,
}

impl<'a> Positions<'a> {
    fn new(graph: &'a Graph, budget: &mut Budget) -> Result<Positions<'a>> {
        let mut follow = FastMap::from_iter([(START, reached(graph, graph.start, budget)?)]);
        for (state, id) in graph.states.iter().zip(0..) {
            if let State::Read(_, next) = *state {
                follow.insert(id, reached(graph, next, budget)?);
            }
        }
        Ok(Positions { graph, follow, overlaps: FastMap::default() })
    }

    fn after(&self, position: StateId) -> &[(StateId, bool)] {
        self.follow.get(&position).map_or(&[], Vec::as_slice)
    }

    /// The graph of where two runs can be together, from the pairs `seeds`, among those that `keeps`.
    /// Also returns the pair that each of its states is.
    fn pairs(
        &mut self,
        seeds: &[[StateId; 2]],
        keeps: impl Fn(StateId, StateId) -> bool,
        budget: &mut Budget,
    ) -> Result<(Nfa, Vec<Option<[StateId; 2]>>)> {
        let mut overlaps = std::mem::take(&mut self.overlaps);
        let mut agree = |p: StateId, q: StateId| match [p, q].map(|it| self.graph.state(it)) {
            [State::Read(a, _), State::Read(b, _)] => {
                *overlaps.entry([a, b]).or_insert_with(|| {
                    !self.graph.sets[a as usize]
                        .intersection(&self.graph.sets[b as usize])
                        .is_empty()
                })
            }
            _ => p == q,
        };
        let explored =
            Nfa::explore(&no_symbols(), budget, None::<[StateId; 2]>, |pair, moves, budget| {
                let Some([p, q]) = pair else {
                    moves.extend(seeds.iter().map(|&seed| (EPSILON, Some(seed))));
                    return Ok(false);
                };
                let [ours, theirs] = [p, q].map(|from| {
                    let targets = self.after(from).iter().map(|it| it.0);
                    targets.filter(|&to| keeps(from, to)).collect::<Vec<StateId>>()
                });
                budget.work(
                    2 * ours.len() * theirs.len() + self.after(p).len() + self.after(q).len(),
                )?;
                for &p in &ours {
                    let pairs = theirs.iter().filter(|&&q| agree(p, q));
                    let before = moves.len();
                    moves.extend(pairs.map(|&q| (EPSILON, Some([p.min(q), p.max(q)]))));
                    budget.store(moves.len() - before)?;
                }
                Ok(p == ACCEPT)
            });
        self.overlaps = overlaps;
        explored
    }

    fn is_exponential(&mut self, budget: &mut Budget) -> Result<bool> {
        let positions = || self.follow.iter().filter(|it| *it.0 != START);
        let edges =
            positions().flat_map(|(&from, all)| all.iter().map(move |it| (from, EPSILON, it.0)));
        let accepting = vec![false; self.graph.states.len()];
        let cycle = Nfa::from_edges(no_symbols(), 0, accepting, edges.collect(), budget.limits)
            .components();
        let in_one_cycle = |p: StateId, q: StateId| cycle[p as usize] == cycle[q as usize];
        if positions().any(|(&from, all)| all.iter().any(|it| it.1 && in_one_cycle(from, it.0))) {
            return Ok(true);
        }
        let together: Vec<[StateId; 2]> = positions().map(|it| [*it.0; 2]).collect();
        let (nfa, pairs) = self.pairs(&together, in_one_cycle, budget)?;
        // Whether each component has a pair that is apart, and one that is together.
        let mut kinds = vec![[false; 2]; pairs.len()];
        for (pair, component) in pairs.iter().zip(nfa.components()) {
            if let Some([p, q]) = pair {
                kinds[component as usize][usize::from(p == q)] = true;
            }
        }
        Ok(kinds.contains(&[true; 2]))
    }

    fn is_ambiguous(&mut self, budget: &mut Budget) -> Result<bool> {
        let (nfa, pairs) = self.pairs(&[[START; 2]], |_, _| true, budget)?;
        let mut useful =
            pairs.into_iter().zip(nfa.useful_states()).filter_map(|it| it.0.filter(|_| it.1));
        Ok(useful.any(|[p, q]| p != q || self.after(p).iter().any(|it| it.1)))
    }
}

fn no_symbols() -> Alphabet {
    Alphabet::from_columns(Vec::new())
}

/// The positions that ε-moves lead to from `origin`, and whether more than one path does.
fn reached(graph: &Graph, origin: StateId, budget: &mut Budget) -> Result<Vec<(StateId, bool)>> {
    let (mut visits, mut paths) =
        (FastMap::<_, u8>::default(), FastMap::<StateId, bool>::default());
    let mut pending = vec![(origin, 0)];
    while let Some((id, fresh)) = pending.pop() {
        budget.work(4)?;
        let (state, visits) = (graph.state(id), visits.entry((id, fresh)).or_default());
        *visits = visits.saturating_add(1);
        match state {
            _ if *visits > 2 => {}
            State::Read(..) | State::End => {
                _ = paths.entry(id).and_modify(|it| *it = true).or_default()
            }
            _ => pending.extend(state.onward(fresh)),
        }
    }
    budget.store(2 * paths.len())?;
    Ok(paths.into_iter().collect())
}
