//! Tries several machines for a language, and many orders on the best of them.

use super::algebra::{Algebra, Expr};
use super::core::{Core, MAX_STATES};
use super::gnfa::Gnfa;
use super::universal::Universal;
use super::{paths, residual};
use crate::automata::error::Result;
use crate::automata::limits::{Budget, Limits};
use crate::automata::machine::Nfa;

// Most efforts are in steps of the algebra. Three times as much narrows results by under 1%.

/// For finding NFAs from a DFA: so much for each of its states, up to a most.
const NFA_EFFORT: (usize, usize) = (400_000, 4_000_000);
/// For each promising machine's order, and again for its pivots.
const ORDER_EFFORT: usize = 400_000;
/// For the pivots of the best machine.
const PIVOT_EFFORT: usize = 2_000_000;

/// For the NFAs of prime residuals, in states of a budget: the least and the most.
const PRIME_EFFORT: (usize, usize) = (20_000, 7_000_000);

/// Expressions for the language of `nfa`, cheapest first. There is at least one.
pub(super) fn candidates(nfa: &Nfa, algebra: &mut Algebra) -> Result<Vec<Expr>> {
    let (mut ripped, mut failure) = (Vec::<(Expr, Gnfa)>::new(), None);
    for gnfa in machines(nfa, algebra) {
        match gnfa.clone().into_expr(algebra, nfa.limits) {
            Ok(expr) if ripped.iter().any(|known| known.0 == expr) => {}
            Ok(expr) => ripped.push((expr, gnfa)),
            Err(error) => failure = Some(error),
        }
    }
    let mut found: Vec<Expr> = ripped.iter().map(|it| it.0).collect();
    let narrowest = found.iter().map(|&expr| algebra.width(expr)).min();
    let narrowest = narrowest.ok_or_else(|| failure.unwrap_or_else(|| nfa.limits.too_long()))?;

    ripped.retain(|it| algebra.width(it.0) / 2 <= narrowest);
    let mut cores = Vec::new();
    for (_, gnfa) in ripped {
        if let Ok((_, core)) = best_order(gnfa, algebra, nfa.limits) {
            cores.push((paths::solve(&core, algebra, ORDER_EFFORT), core));
        }
    }
    found.extend(cores.iter().map(|it| it.0));
    if let Some((_, core)) = cores.iter().min_by_key(|it| algebra.cost(it.0)) {
        found.push(paths::solve(core, algebra, PIVOT_EFFORT));
    }
    found.sort_by_key(|&expr| algebra.cost(expr));
    found.dedup();
    Ok(found)
}

/// The machine itself, the minimal DFAs that read forwards and backwards if they are affordable,
/// and NFAs made from each.
fn machines(source: &Nfa, algebra: &mut Algebra) -> Vec<Gnfa> {
    let affordable = (4 * source.state_count()).clamp(4000, 60_000);
    let minimal =
        |nfa: &Nfa| nfa.minimize_within(&mut Budget::trial(source.limits, affordable)).ok();
    let forward = minimal(source);
    let backward = minimal(&forward.as_deref().unwrap_or(source).reverse());
    let forward = forward.or_else(|| minimal(&backward.as_ref()?.reverse()));

    let trimmed = |nfa: &Nfa, algebra: &mut Algebra| Gnfa::new(nfa, &nfa.useful_states(), algebra);
    let width = |gnfa: Gnfa, algebra: &mut Algebra| {
        gnfa.into_expr(algebra, source.limits).ok().map(|expr| algebra.width(expr))
    };
    let mut all = vec![trimmed(source, algebra)];
    for (dfa, is_backward) in [(forward, false), (backward, true)] {
        let Some(dfa) = dfa else { continue };
        let mut found = vec![trimmed(&dfa, algebra)];
        let primes =
            residual::prime_nfas(&dfa, &mut Budget::trial(source.limits, prime_effort(&dfa)));
        found.extend(primes.iter().flatten().map(|nfa| trimmed(nfa, algebra)));
        if let Some(mut universal) = Universal::new(&dfa, algebra) {
            found.extend(universal.search(
                algebra,
                NFA_EFFORT.1.min(NFA_EFFORT.0 * dfa.state_count()),
                width,
            ));
        }
        all.extend(found.into_iter().map(|gnfa| if is_backward { gnfa.mirrored() } else { gnfa }));
    }
    all
}

/// A long count makes a minimal DFA deep, and takes time in proportion to its depth and its size.
fn prime_effort(dfa: &Nfa) -> usize {
    // Its states are numbered breadth first.
    let mut depths = vec![0];
    for (from, _, to) in dfa.edges() {
        if to as usize == depths.len() {
            depths.push(depths[from as usize] + 1);
        }
    }
    let size = depths.len().saturating_mul(depths[depths.len() - 1]);
    (size / 6).saturating_add(PRIME_EFFORT.0).min(PRIME_EFFORT.1)
}

/// Rips the states that cost nothing, and as many more as it takes for the rest to fit a [`Core`].
/// Returns their order, and the core in the best order found for it.
pub(super) fn best_order(
    mut gnfa: Gnfa,
    algebra: &mut Algebra,
    limits: Limits,
) -> Result<(Vec<usize>, Core)> {
    let room = gnfa.room(algebra, limits);
    let easy = gnfa.rip_greedily(algebra, room, |weight, left| weight == 0 || left > MAX_STATES)?;
    let greedy = gnfa.clone().rip_greedily(algebra, room, |_, _| true)?;
    let order = Core::new(&gnfa, &greedy).improved_order(algebra, ORDER_EFFORT);
    Ok((easy, Core::new(&gnfa, &order)))
}
