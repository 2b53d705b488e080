//! Picks, from all that a match must contain, what is cheapest to scan for.

use super::column::{Columns, odds_of};
use super::needle::{CROWD, Grower, Needle};
use super::reach::Reach;
use crate::syntax::hir::{Hir, Node, Side, UNBOUNDED};
use crate::vector::{ByteSet, Stretch};

/// Costs are in hits per byte of text. Above this, the automaton alone does better.
const MAX_HITS: f32 = 0.12;
/// What one more needle costs the kernel.
const PER_NEEDLE: f32 = 1e-4;
/// With fewer hits than this for each needle, little would be gained by looking further.
const NEGLIGIBLE: f32 = 1e-5;

/// Only so many places in a concatenation are tried.
const MAX_STARTS: usize = 48;

/// A needle in a look-around can be found again by the next search. This bounds the rereading.
const MAX_CONTEXT: usize = 64;

#[derive(Default)]
pub(super) struct Choice {
    pub needles: Vec<Needle>,
    /// In place of needles: so many bytes of a set in a row.
    pub stretch: Option<(ByteSet, usize)>,
    pub reach: Reach,
    /// The needles and reach are those of the match with so many bytes before it: fewest, most.
    pub behind: (usize, usize),
    hits: f32,
}

/// The needles that the other branches of the pattern add.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Company {
    None,
    Few,
    Crowd,
}

pub(super) fn best(patterns: &[Hir], columns: &mut Columns) -> Option<Choice> {
    let choice = match patterns {
        [only] => for_pattern(only, columns),
        _ => for_branches(patterns, Company::None, columns),
    };
    choice.filter(|choice| choice.hits <= MAX_HITS)
}

impl Choice {
    fn of(needles: Vec<Needle>) -> Choice {
        Choice {
            hits: needles.iter().map(|needle| needle.odds).sum(),
            needles,
            ..Choice::default()
        }
    }

    fn cost(&self) -> f32 {
        self.hits
            + PER_NEEDLE * if self.stretch.is_some() { 2.0 } else { self.needles.len() as f32 }
    }

    fn has_few_hits(&self) -> bool {
        self.hits < NEGLIGIBLE * self.needles.len() as f32
    }
}

/// What a look-around at either end of a pattern demands is as sure to be there as the match is.
fn for_pattern(pattern: &Hir, columns: &mut Columns) -> Option<Choice> {
    let mut items = Vec::new();
    flatten(pattern, &mut items);
    let behind = context(items.iter().copied(), Side::Behind);
    let ahead = context(items.iter().rev().copied(), Side::Ahead);
    if behind.is_some() || ahead.is_some() {
        items.clear();
        [behind, Some(pattern), ahead].into_iter().flatten().for_each(|it| flatten(it, &mut items));
    }
    let choice = for_items(&items, Company::None, columns)?;
    Some(Choice { behind: behind.map_or((0, 0), |body| (body.min_len, body.max_len)), ..choice })
}

/// The body of a short look-around towards `side` that must hold before `items` read anything.
fn context<'h>(items: impl Iterator<Item = &'h Hir>, side: Side) -> Option<&'h Hir> {
    items.take_while(|item| item.max_len == 0).find_map(|item| match &item.node {
        Node::Around(around) if around.side == side && !around.negated => {
            Some(&around.body).filter(|body| body.max_len <= MAX_CONTEXT)
        }
        _ => None,
    })
}

fn for_branches(branches: &[Hir], company: Company, columns: &mut Columns) -> Option<Choice> {
    let is_crowd = company == Company::Crowd || branches.len() > CROWD;
    let company = if is_crowd { Company::Crowd } else { Company::Few };
    // The shortest branch is the likeliest to have nothing rare, so it may save the other work.
    let shortest = (0..branches.len()).min_by_key(|&index| branches[index].min_len)?;
    let mut all = Choice::default();
    for index in (shortest..branches.len()).chain(0..shortest) {
        let choice = for_sequence(&branches[index], company, columns)?;
        all.needles.extend(choice.needles);
        all.reach.unite(choice.reach);
        all.hits += choice.hits;
        if all.hits > MAX_HITS {
            return None;
        }
    }
    Some(all)
}

fn for_sequence(hir: &Hir, company: Company, columns: &mut Columns) -> Option<Choice> {
    let mut items = Vec::new();
    flatten(hir, &mut items);
    for_items(&items, company, columns)
}

/// The best needles that start at one of `items`, or lie inside one.
fn for_items(items: &[&Hir], company: Company, columns: &mut Columns) -> Option<Choice> {
    if items.iter().all(|item| item.min_len == 0) {
        return None;
    }
    let (is_alone, is_crowded) = (company == Company::None, company == Company::Crowd);
    let mut best: Option<(usize, Choice)> = None;
    let (mut lead, mut has_endless_lead) = (0_usize, false);
    for (index, item) in items.iter().enumerate().filter(|(_, it)| it.max_len > 0).take(MAX_STARTS)
    {
        let is_whole_alternation = items.len() == 1 && matches!(item.node, Node::Alternation(_));
        let starts_here =
            item.min_len > 0 && !is_whole_alternation || index == 0 && item.min_len == 0;
        let prefixes =
            starts_here.then(|| Choice::of(Grower::prefixes(&items[index..], is_crowded, columns)));
        let is_good = prefixes.as_ref().is_some_and(Choice::has_few_hits);
        let inside = match &item.node {
            _ if is_good => None,
            Node::Alternation(branches) => for_branches(branches, company, columns),
            Node::Repeat(repeat, body) if repeat.min > 0 => match &body.node {
                Node::Set(_) => is_alone.then(|| stretch(item, columns)),
                _ => for_sequence(body, company, columns),
            },
            _ => None,
        };
        for mut choice in [prefixes, inside].into_iter().flatten() {
            // Whatever comes before the needle is read twice.
            choice.hits *= if has_endless_lead { 4.0 } else { 1.0 + 0.02 * lead.min(25) as f32 };
            if best.as_ref().is_none_or(|(_, best)| choice.cost() < best.cost()) {
                best = Some((index, choice));
            }
        }
        if best.as_ref().is_some_and(|(_, best)| best.cost() < PER_NEEDLE + NEGLIGIBLE)
            || is_good && !is_alone
        {
            break;
        }
        lead = lead.saturating_add(item.max_len);
        has_endless_lead |= is_endless(item, columns);
    }
    let (index, mut choice) = best?;
    choice.reach.precede_with(&items[..index], columns);
    Some(choice)
}

/// Whether backing up over `item` may well cross the whole text, as with `[^;]*`.
fn is_endless(item: &Hir, columns: &mut Columns) -> bool {
    item.max_len == UNBOUNDED && {
        let bytes = columns.bytes_in(item);
        // Line ends, spaces and common letters: little else in a text would stop it.
        b"\n ae".iter().all(|&byte| bytes.contains(byte))
    }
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
    let hits =
        odds * (1.5 * odds).min(0.2 + 0.8 * odds).powi(len as i32 - 1) * (1.0 - odds).max(0.15);
    // A set that nearly fills the text would stop the scan at once.
    let hits = if odds > 0.9 { 1.0 } else { hits };
    Choice { stretch: Some((bytes, len)), hits, ..Choice::default() }
}
