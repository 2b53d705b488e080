//! Picks, from all that a match must contain, what is cheapest to scan for.

use std::ops::{Range, RangeInclusive};

use super::column::{Column, Columns};
use super::context;
use super::literal::{Extractor, Literal, MANY_BRANCHES, MAX_LEN, Siblings};
use super::reach::Reach;
use crate::sort::sort_by;
use crate::syntax::hir::{Hir, Node, UNBOUNDED};
use crate::vector::{ByteSet, Cube, Stretch};

/// The most literals that a vector filter takes.
pub(crate) const MAX_FILTERED: usize = 64;

/// With more candidates than this for each byte of text, the automaton alone does better.
const MAX_RATE: f32 = 0.12;

// Costs are in false positives of a filter, for each byte of text.

/// What it costs to hand a candidate to the automaton.
const CANDIDATE: f32 = 3.0;
/// With no sample, candidates are feared this many times more. A guess at their rate is often far too
/// low, and on the short texts that are never sampled, a deeper filter costs next to nothing.
const UNSAMPLED: f32 = 8.0;
/// What a second column costs the kernel, and what a filter with buckets does.
const SECOND_COLUMN: f32 = 6e-4;
const BUCKETED: f32 = 4.0 * SECOND_COLUMN;
/// What one more literal costs in verifying, and in blurring its bucket.
const PER_LITERAL: f32 = 2e-5;

/// One candidate can make the automaton read all the text before it, and no sample rules one out.
const ENDLESS_LEAD: f32 = 0.01;

/// The risk that a literal of one column, or two, is common in a part that the sample missed.
const SHORT_LITERAL: [f32; 2] = [SECOND_COLUMN, SECOND_COLUMN / 3.0];

/// With fewer candidates than this for each literal, little would be gained by looking further.
const NEGLIGIBLE: f32 = 1e-5;

/// Only so many places in a concatenation are tried.
const MAX_STARTS: usize = 48;

/// Literals are not looked for deeper than this in a pattern, which spares the stack.
const MAX_DEPTH: usize = 32;

/// Every match contains one of these literals.
#[derive(Default)]
pub(crate) struct Required {
    pub literals: Vec<Literal>,
    /// In place of literals: so many bytes of a set in a row.
    pub stretch: Option<(ByteSet, usize)>,
    pub reach: Reach,
    /// The literals and reach are those of the match with so many bytes before it.
    pub behind: Option<RangeInclusive<usize>>,
    pub rate: f32,
}

impl Required {
    /// What is cheapest to scan for, unless nothing is rare enough.
    pub fn best(patterns: &[Hir], columns: &mut Columns) -> Option<Required> {
        let choice = match patterns {
            [only] => for_pattern(only, columns),
            _ => for_branches(patterns, Siblings::None, 0, columns),
        };
        choice.filter(|choice| choice.rate <= MAX_RATE)
    }

    /// The best of each part of a rule, for a caller that knows what other rules have. A part ends
    /// where the rule branches or repeats.
    pub fn of_each_part(rule: &Hir, columns: &mut Columns) -> Vec<Required> {
        let (mut items, mut starts) = (Vec::new(), 0..0);
        rule.flatten(&mut items);
        let parts =
            items.split_inclusive(|it| matches!(it.node, Node::Repeat(..) | Node::Alternation(_)));
        let best = |part: &[&Hir]| {
            starts = starts.end..starts.end + part.len();
            for_items(&items, starts.clone(), Siblings::Many, 0, columns)
        };
        parts.take(MAX_STARTS).filter_map(best).collect()
    }

    /// Drops each literal that starts with another.
    pub fn deduplicate(&mut self) {
        sort_by(&mut self.literals, |a, b| a.columns() < b.columns());
        self.literals.dedup_by(|longer, kept| longer.columns().starts_with(kept.columns()));
    }

    /// Under `(?i)` there is a literal for each `k` and `s` that could be unusually long. Where such a
    /// character `is_rare`, it stands for them by itself, and may lie [`MAX_LEN`] past the reach.
    pub fn isolate_longer_characters(
        &mut self,
        columns: &Columns,
        is_rare: fn(&Literal, &Columns) -> bool,
    ) {
        let mut characters = Required::default();
        self.literals.retain(|literal| {
            let alone = literal.is_longer_form.then(|| literal.longer_character(columns));
            alone.filter(|it| is_rare(it, columns)).map(|it| characters.literals.push(it)).is_none()
        });
        if !characters.literals.is_empty() {
            characters.deduplicate();
            self.literals.append(&mut characters.literals);
            self.reach.allow_inside(MAX_LEN);
        }
    }

    fn of(literals: Vec<Literal>) -> Required {
        Required {
            rate: literals.iter().map(|literal| literal.chance).sum(),
            literals,
            ..Required::default()
        }
    }

    /// Its candidates, and what a filter for it takes over the cheapest that there is.
    fn cost(&self, columns: &Columns) -> f32 {
        let filter = match &self.stretch {
            Some((members, _)) => stretch_cost(members, columns),
            None => filter_cost(&self.literals, columns),
        };
        let shortest = self.literals.iter().map(|literal| literal.columns().len()).min();
        let risk = match shortest.filter(|_| columns.frequencies.is_sampled()) {
            Some(len @ 1..=2) => SHORT_LITERAL[len - 1],
            _ => 0.0,
        };
        let doubt = if columns.frequencies.is_sampled() { 1.0 } else { UNSAMPLED };
        doubt * CANDIDATE * self.rate + risk + filter + PER_LITERAL * self.literals.len() as f32
    }

    /// What its literals all start with, if that is about as rare, or they are too many to filter well
    /// and there is a sample to price it by. One literal is quicker to verify.
    fn common_prefix(&self, columns: &Columns) -> Option<Required> {
        let (first, others) = self.literals.split_first().filter(|it| !it.1.is_empty())?;
        let shared = |other: &Literal| {
            first.columns().iter().zip(other.columns()).take_while(|(a, b)| a == b).count()
        };
        let len = others.iter().map(shared).min().filter(|&len| len > 0)?;
        let prefix = Literal::of(&first.columns()[..len], columns);
        let is_as_rare = prefix.chance < 1.5 * self.rate + NEGLIGIBLE / 100.0;
        let are_too_many = self.literals.len() > MANY_BRANCHES && columns.frequencies.is_sampled();
        (is_as_rare || are_too_many).then(|| Required::of(vec![prefix]))
    }

    fn is_rare(&self) -> bool {
        self.rate < NEGLIGIBLE * self.literals.len() as f32
    }
}

/// What a look-around at either end of a pattern demands is as sure to be there as the match is.
fn for_pattern(pattern: &Hir, columns: &mut Columns) -> Option<Required> {
    let extended = context::with_look_ahead(pattern);
    let (mut items, behind) = (Vec::new(), context::look_behind(pattern));
    let parts = behind.into_iter().chain([extended.as_ref().unwrap_or(pattern)]);
    parts.for_each(|part| part.flatten(&mut items));
    let choice = for_items(&items, 0..items.len(), Siblings::None, 0, columns)?;
    Some(Required { behind: behind.map(|body| body.min_len..=body.max_len), ..choice })
}

fn for_branches(
    branches: &[Hir],
    siblings: Siblings,
    depth: usize,
    columns: &mut Columns,
) -> Option<Required> {
    let are_many = siblings == Siblings::Many || branches.len() > MANY_BRANCHES;
    let siblings = if are_many { Siblings::Many } else { Siblings::Few };
    // The shortest branch is the likeliest to have nothing rare, so it may save the other work.
    let shortest = (0..branches.len()).min_by_key(|&index| branches[index].min_len)?;
    let mut all = Required::default();
    for index in (shortest..branches.len()).chain(0..shortest) {
        let choice = for_sequence(&branches[index], siblings, depth, columns)?;
        all.literals.extend(choice.literals);
        all.reach.unite(choice.reach);
        all.rate += choice.rate;
        if all.rate > MAX_RATE {
            return None;
        }
    }
    Some(all)
}

fn for_sequence(
    hir: &Hir,
    siblings: Siblings,
    depth: usize,
    columns: &mut Columns,
) -> Option<Required> {
    let mut items = Vec::new();
    hir.flatten(&mut items);
    for_items(&items, 0..items.len(), siblings, depth, columns)
}

/// The best literals that start at one of `items` in `starts`, or lie inside one.
fn for_items(
    items: &[&Hir],
    starts: Range<usize>,
    siblings: Siblings,
    depth: usize,
    columns: &mut Columns,
) -> Option<Required> {
    if items.iter().all(|item| item.min_len == 0) {
        return None;
    }
    let (is_alone, is_among_many) = (siblings == Siblings::None, siblings == Siblings::Many);
    // Without a sample, there is no telling whether one column will do.
    let good_enough = if columns.frequencies.is_sampled() { 0.2 } else { 1.1 } * SECOND_COLUMN;
    let mut best: Option<(usize, Required, f32)> = None;
    // The caller weighs what comes before `starts`.
    let (mut lead, mut has_endless_lead) = (0_usize, false);
    for (index, item) in
        starts.map(|it| (it, items[it])).filter(|it| it.1.max_len > 0).take(MAX_STARTS)
    {
        let is_whole_alternation = items.len() == 1 && matches!(item.node, Node::Alternation(_));
        let starts_here =
            item.min_len > 0 && !is_whole_alternation || index == 0 && item.min_len == 0;
        let prefixes = starts_here.then(|| {
            let mut literals = Extractor::prefixes(&items[index..], siblings, columns);
            if !is_among_many && let Some(before) = last_column(&items[..index], columns) {
                literals.iter_mut().for_each(|literal| *literal = literal.after(before, columns));
            }
            Required::of(literals)
        });
        let is_good = prefixes.as_ref().is_some_and(Required::is_rare);
        let inside = match &item.node {
            _ if is_good || depth == MAX_DEPTH => None,
            Node::Alternation(branches) => for_branches(branches, siblings, depth + 1, columns),
            Node::Repeat(repeat, body) if repeat.min > 0 => match &body.node {
                Node::Set(_) => is_alone.then(|| stretch(item, columns)),
                _ => for_sequence(body, siblings, depth + 1, columns),
            },
            _ => None,
        };
        // Literals that are only the stretch would have a candidate for each of its members.
        let stretch_rate = inside.as_ref().filter(|it| it.stretch.is_some()).map(|it| it.rate);
        let is_beaten = |it: &Required| stretch_rate.is_some_and(|rate| rate < 2.0 * it.rate);
        let prefixes = prefixes.filter(|it| index + 1 < items.len() || !is_beaten(it));
        let common =
            prefixes.as_ref().filter(|_| is_alone).and_then(|it| it.common_prefix(columns));
        for mut choice in [prefixes, common, inside].into_iter().flatten() {
            // Whatever comes before the literal is read twice.
            choice.rate *= if has_endless_lead { 4.0 } else { 1.0 + 0.02 * lead.min(25) as f32 };
            let cost = choice.cost(columns) + if has_endless_lead { ENDLESS_LEAD } else { 0.0 };
            if best.as_ref().is_none_or(|best| cost < best.2) {
                best = Some((index, choice, cost));
            }
        }
        if best.as_ref().is_some_and(|best| best.1.is_rare() && best.2 < good_enough)
            || is_good && !is_alone
        {
            break;
        }
        lead = lead.saturating_add(item.max_len);
        has_endless_lead |= is_endless(item, columns);
    }
    let (index, mut choice, _) = best?;
    choice.reach.precede_with(&items[..index], columns);
    Some(choice)
}

/// What the last byte of `items` can be, if they must have one and a sample shows that it tells much.
/// Their reach is as good from that byte as from the next.
fn last_column(items: &[&Hir], columns: &mut Columns) -> Option<Column> {
    columns.frequencies.is_sampled().then_some(())?;
    let nearest = &items[items.iter().rposition(|item| item.min_len > 0)?..];
    let bytes = nearest.iter().fold(ByteSet::default(), |all, it| all.union(&columns.bytes_in(it)));
    (columns.frequencies.of_set(&bytes) < 0.4).then(|| columns.add(bytes))
}

/// Whether backing up over `item` may well cross the whole text, as with `[^;]*`.
fn is_endless(item: &Hir, columns: &mut Columns) -> bool {
    item.max_len == UNBOUNDED && {
        let bytes = columns.bytes_in(item);
        // Line ends, spaces and common letters: little else in a text would stop it.
        b"\n ae".iter().all(|&byte| bytes.contains(byte))
    }
}

/// A counted repeat of one set. The automaton reads each stretch whole, so only its start is a candidate.
fn stretch(repeat: &Hir, columns: &mut Columns) -> Required {
    let (bytes, len) = (columns.bytes_in(repeat), repeat.min_len.min(Stretch::MAX_LEN));
    if len == 1 {
        let column = columns.add(bytes);
        return Required::of(vec![Literal::of(&[column], columns)]);
    }
    let chance = columns.frequencies.of_set(&bytes);
    let cube = Cube::around(&bytes.difference(&ByteSet::NON_ASCII));
    // Members come in runs, however rare they are.
    let of_another = (1.5 * chance).min(0.2 + 0.8 * chance).max(0.25);
    let of_another = match columns.frequencies.is_sampled() {
        true => of_another.max(columns.frequencies.after(cube, cube, chance)),
        false => of_another,
    };
    let rate = chance * of_another.powi(len as i32 - 1) * (1.0 - chance).max(0.15);
    // A set that nearly fills the text would stop the scan at once.
    let rate = if chance > 0.9 { 1.0 } else { rate };
    Required { stretch: Some((bytes, len)), rate, ..Required::default() }
}

/// The kernel has more to do in each block that has a member of the set.
fn stretch_cost(members: &ByteSet, columns: &Columns) -> f32 {
    SECOND_COLUMN * (2.0 + 4.0 * (32.0 * columns.frequencies.of_set(members)).min(1.0))
}

/// That of the best filter for `literals`, with its false positives.
fn filter_cost(literals: &[Literal], columns: &Columns) -> f32 {
    let passing = |literal: &Literal| {
        let chances = literal.columns().iter().map(|&column| columns.chance_by_nibbles(column));
        // What the literal's own rate counts is not counted again.
        (rarest_three(chances) - literal.chance).max(0.0)
    };
    let bucketed = BUCKETED + literals.iter().map(passing).sum::<f32>();
    if literals.len() > MAX_FILTERED && columns.frequencies.is_sampled() {
        // Among so many, an unusually long character is a candidate by itself.
        let forms = literals.iter().filter(|literal| literal.is_longer_form);
        let chances = forms.map(|form| form.longer_character(columns).chance);
        return bucketed + CANDIDATE * chances.fold(0.0, f32::max);
    }
    let ([first, ..], ..=MANY_BRANCHES) = (literals, literals.len()) else { return bucketed };
    let offsets = 0..literals.iter().map(|literal| literal.columns().len()).min().unwrap_or(0);
    let chance_at = |offset: usize| -> f32 {
        let column = |index: usize| literals[index].column(offset);
        let is_new = |&index: &usize| (0..index).all(|earlier| column(earlier) != column(index));
        (0..literals.len()).filter(is_new).map(|index| columns.chance(column(index))).sum()
    };
    let is_shared_cube = |&offset: &usize| {
        columns.is_cube(first.column(offset))
            && literals.iter().all(|it| it.column(offset) == first.column(offset))
    };
    let cubes = SECOND_COLUMN + rarest_three(offsets.clone().filter(is_shared_cube).map(chance_at));
    offsets.map(chance_at).fold(bucketed.min(cubes), f32::min)
}

/// The share of positions that pass a filter, which tests only its rarest columns.
fn rarest_three(chances: impl Iterator<Item = f32>) -> f32 {
    let mut rarest = [1.0_f32; 3];
    for mut chance in chances {
        for kept in &mut rarest {
            (*kept, chance) = (kept.min(chance), kept.max(chance));
        }
    }
    rarest.iter().product()
}
