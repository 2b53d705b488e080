//! Picks, from all that a match must contain, what is cheapest to scan for.

use super::column::{Columns, odds_of};
use super::needle::{Grower, Needle};
use super::reach::Reach;
use crate::syntax::hir::{Hir, Node, UNBOUNDED};
use crate::vector::{ByteSet, Stretch};

/// Costs are in hits per byte of text. Above this, the automaton alone does better.
const MAX_COST: f32 = 0.12;
/// Below this, nothing would be gained by looking further.
const NEGLIGIBLE: f32 = 2e-5;
/// What one more needle costs the kernel.
const PER_NEEDLE: f32 = 1e-5;

/// Only so many places in a concatenation are tried.
const MAX_STARTS: usize = 48;

#[derive(Default)]
pub(super) struct Choice {
    pub needles: Vec<Needle>,
    /// In place of needles: so many bytes of a set in a row.
    pub stretch: Option<(ByteSet, usize)>,
    pub reach: Reach,
    cost: f32,
}

pub(super) fn best(patterns: &[Hir], columns: &mut Columns) -> Option<Choice> {
    let choice = match patterns {
        [only] => for_sequence(only, true, columns),
        _ => for_branches(patterns, columns),
    };
    choice.filter(|choice| !choice.is_too_costly())
}

impl Choice {
    fn of(needles: Vec<Needle>) -> Choice {
        let cost = needles.iter().map(|needle| needle.odds + PER_NEEDLE).sum();
        Choice { needles, cost, ..Choice::default() }
    }

    fn is_too_costly(&self) -> bool {
        self.cost - self.needles.len() as f32 * PER_NEEDLE > MAX_COST
    }
}

fn for_branches(branches: &[Hir], columns: &mut Columns) -> Option<Choice> {
    // The shortest branch is the likeliest to have nothing rare, so it may save the other work.
    let shortest = (0..branches.len()).min_by_key(|&index| branches[index].min_len)?;
    let mut all = Choice::default();
    for index in (shortest..branches.len()).chain(0..shortest) {
        let choice = for_sequence(&branches[index], false, columns)?;
        all.needles.extend(choice.needles);
        all.reach.unite(choice.reach);
        all.cost += choice.cost;
        if all.is_too_costly() {
            return None;
        }
    }
    Some(all)
}

/// The best needles that start at some item of `hir`, or lie inside one.
fn for_sequence(hir: &Hir, is_alone: bool, columns: &mut Columns) -> Option<Choice> {
    if hir.min_len == 0 {
        return None;
    }
    let mut items = Vec::new();
    flatten(hir, &mut items);
    let mut best: Option<(usize, Choice)> = None;
    let mut lead: usize = 0;
    for (index, item) in items.iter().enumerate().filter(|(_, it)| it.max_len > 0).take(MAX_STARTS)
    {
        let is_whole_alternation = items.len() == 1 && matches!(item.node, Node::Alternation(_));
        let starts_here =
            item.min_len > 0 && !is_whole_alternation || index == 0 && item.min_len == 0;
        let prefixes = starts_here.then(|| Choice::of(Grower::prefixes(&items[index..], columns)));
        let is_good =
            prefixes.as_ref().is_some_and(|it| it.cost < it.needles.len() as f32 * NEGLIGIBLE);
        let inside = match &item.node {
            _ if is_good => None,
            Node::Alternation(branches) => for_branches(branches, columns),
            Node::Repeat(repeat, body) if repeat.min > 0 => match &body.node {
                Node::Set(_) => is_alone.then(|| stretch(item, columns)),
                _ => for_sequence(body, is_alone, columns),
            },
            _ => None,
        };
        for mut choice in [prefixes, inside].into_iter().flatten() {
            // Whatever comes before the needle is read twice.
            let extra = choice.cost - choice.needles.len() as f32 * PER_NEEDLE;
            choice.cost += extra * if lead == UNBOUNDED { 0.5 } else { 0.02 * lead.min(25) as f32 };
            if best.as_ref().is_none_or(|(_, best)| choice.cost < best.cost) {
                best = Some((index, choice));
            }
        }
        if best.as_ref().is_some_and(|(_, best)| best.cost < NEGLIGIBLE) || is_good && !is_alone {
            break;
        }
        lead = lead.saturating_add(item.max_len);
    }
    let (index, mut choice) = best?;
    choice.reach.precede_with(&items[..index], columns);
    Some(choice)
}

fn flatten<'h>(hir: &'h Hir, items: &mut Vec<&'h Hir>) {
    match hir.node {
        Node::Concat(_) | Node::Capture(..) => {
            hir.children().iter().for_each(|it| flatten(it, items))
        }
        _ => items.push(hir),
    }
}

/// A counted repeat of one set. The automaton reads each stretch whole, so only its start is a hit.
fn stretch(repeat: &Hir, columns: &mut Columns) -> Choice {
    let (bytes, len) = (columns.bytes_in(repeat), repeat.min_len.min(Stretch::MAX_LEN));
    let odds = odds_of(&bytes);
    let cost =
        odds * (1.5 * odds).min(0.2 + 0.8 * odds).powi(len as i32 - 1) * (1.0 - odds).max(0.15);
    // A set that nearly fills the text would stop the scan at once.
    let cost = if odds > 0.9 { 1.0 } else { cost + 2.0 * PER_NEEDLE };
    Choice { stretch: Some((bytes, len)), cost, ..Choice::default() }
}
