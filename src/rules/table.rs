//! All that is known of a set's rules before any of them is compiled.

use std::ops::{ControlFlow, Range};

use super::prefixes::Prefixes;
use crate::literals::{Column, Columns, Frequencies, Literal, MAX_LEN, Reach, Required};
use crate::memo::Memo;
use crate::prefilter::Index;
use crate::sort::sort_by;
use crate::syntax::hir::{Hir, Side, UNBOUNDED};
use crate::tuning::Knob;
use crate::vector::{ByteSet, Isa, ones};

/// A rule whose literals are expected at more than this share of places is tried everywhere.
const MAX_RATE: f32 = 0.02;
/// One that is anchored is tried only once, so its literals must be rarer to be worth finding.
const MAX_ANCHORED_RATE: f32 = 2e-4;

/// No literal is rated rarer than this, since a text that has it tends to have it often.
const RAREST: f32 = 1e-6;

/// Trying so many anchored rules takes about as long as a scan.
const MAX_UNSCANNED: Knob = Knob::new(6, 0);

pub(crate) type RuleId = usize;

#[derive(Debug, Default)]
struct Rule {
    reach: Reach,
    /// The furthest that one of its literals starts before the index reports it.
    max_offset: usize,
    /// Its number among those that are anchored at the start of the text.
    anchor: Option<usize>,
    is_indexed: bool,
}

/// A place where a rule has one of its literals.
#[derive(Clone, Copy)]
pub(crate) struct Trigger {
    pub rule: RuleId,
    pub at: usize,
    /// No literal of this rule that is still to be reported starts before here.
    pub frontier: usize,
}

#[derive(Debug)]
pub(crate) struct Table {
    rules: Vec<Rule>,
    index: Option<Index>,
    /// For each literal, where its rules begin in `owners`.
    first_owners: Vec<u32>,
    owners: Vec<u32>,
    prefixes: Prefixes,
    anchored: Vec<RuleId>,
    /// The rules that have no literal and are not anchored.
    pub unindexed: Vec<RuleId>,
    /// How many rules must be looked at one by one.
    unscreened: usize,
    /// The longest reach that is bounded, and the bytes of all the others.
    longest_lead: usize,
    endless_leads: ByteSet,
    isa: Isa,
}

impl Table {
    /// With `in_lines`, the rules see each line as a text of its own.
    pub fn new(hirs: &[Hir], in_lines: bool, isa: Isa) -> Table {
        let columns = &mut Columns::new(Frequencies::PRIOR);
        let is_anchored = |hir: &Hir| !in_lines && hir.is_anchored(Side::Behind);
        let (mut anchored, mut unindexed, mut rules) = (Vec::new(), Vec::new(), Vec::new());
        let (mut longest_lead, mut endless_leads) = (0, ByteSet::default());
        let mut owned: Vec<(Literal, u32)> = Vec::new();
        for (id, required) in choose_literals(hirs, &is_anchored, columns).into_iter().enumerate() {
            let anchor = is_anchored(&hirs[id]).then_some(anchored.len());
            anchored.extend(anchor.map(|_| id));
            unindexed.extend((anchor.is_none() && required.is_none()).then_some(id));
            let Some(mut required) = required else {
                rules.push(Rule { anchor, ..Rule::default() });
                continue;
            };
            match required.reach.extent() {
                (UNBOUNDED, bytes) => endless_leads = endless_leads.union(&bytes),
                (len, _) => longest_lead = len.max(longest_lead),
            }
            required.isolate_longer_characters(columns, is_rare);
            owned.extend(required.literals.iter().map(|&literal| (literal, id as u32)));
            rules.push(Rule { reach: required.reach, max_offset: 0, anchor, is_indexed: true });
        }

        sort_by(&mut owned, |a, b| a.0.columns() < b.0.columns());
        let sharers = || owned.chunk_by(|a, b| a.0.columns() == b.0.columns());
        let literals = Vec::from_iter(sharers().map(|alike| alike[0].0));
        let index = (!literals.is_empty()).then(|| Index::new(&literals, columns));
        let mut first_owners = vec![0];
        for (literal, alike) in sharers().enumerate() {
            first_owners.push(first_owners[literal] + alike.len() as u32);
            let offset = index.as_ref().map_or(0, |index| index.offset(literal));
            for &(_, id) in alike {
                rules[id as usize].max_offset = rules[id as usize].max_offset.max(offset);
            }
        }

        let prefixes = Prefixes::new(&Vec::from_iter(anchored.iter().map(|&id| &hirs[id])));
        let is_unscreened =
            |rule: &&Rule| !rule.is_indexed && rule.anchor.is_none_or(|it| prefixes.is_open[it]);
        Table {
            unscreened: rules.iter().filter(is_unscreened).count(),
            owners: owned.iter().map(|it| it.1).collect(),
            rules,
            index,
            first_owners,
            prefixes,
            anchored,
            unindexed,
            longest_lead,
            endless_leads,
            isa,
        }
    }

    pub fn len(&self) -> usize {
        self.rules.len()
    }

    /// Whether all but a few rules can be ruled out together, by their literals or first bytes.
    pub fn is_selective(&self) -> bool {
        self.unscreened <= self.len() / 8
    }

    #[inline(always)]
    pub fn is_anchored(&self, rule: RuleId) -> bool {
        self.rules[rule].anchor.is_some()
    }

    /// Leaves in `selected` the anchored rules that a search of `text` from `start` may match.
    #[inline]
    pub fn select_anchored(&self, text: &[u8], start: usize, selected: &mut Vec<u64>) {
        self.prefixes.select(text, selected);
        if start > 0 {
            selected.fill(0);
        }
    }

    /// The selected rules, but for those that `scan` will report if `will_scan`.
    #[inline]
    pub fn each_selected<'a>(
        &'a self,
        selected: &'a [u64],
        will_scan: bool,
    ) -> impl Iterator<Item = RuleId> + 'a {
        let numbers = selected
            .iter()
            .enumerate()
            .flat_map(|(word, &bits)| ones(bits).map(move |bit| 64 * word + bit));
        numbers
            .filter_map(|number| self.anchored.get(number).copied())
            .filter(move |&id| !(will_scan && self.rules[id].is_indexed))
    }

    /// Whether a scan could report a rule that is not anchored.
    #[inline]
    pub fn has_floating_literals(&self) -> bool {
        self.anchored.len() + self.unindexed.len() < self.len()
    }

    /// Whether a scan of a short text is a quicker way to rule out the selected rules than trying them.
    #[inline]
    pub fn is_worth_scanning(&self, selected: &[u64]) -> bool {
        self.has_floating_literals()
            || self.index.is_some()
                && selected.iter().map(|it| it.count_ones()).sum::<u32>() as usize
                    > MAX_UNSCANNED.get()
    }

    /// Reports the literals that the index finds in `within`, but none of an anchored rule that is
    /// not selected.
    #[inline(always)]
    pub fn scan(
        &self,
        text: &[u8],
        within: Range<usize>,
        selected: &[u64],
        mut visit: impl FnMut(Trigger) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let Some(index) = &self.index else { return ControlFlow::Continue(()) };
        index.scan(text, within, &mut |literal, at| {
            for &id in &self.owners
                [self.first_owners[literal] as usize..self.first_owners[literal + 1] as usize]
            {
                let Rule { anchor, max_offset, .. } = self.rules[id as usize];
                if anchor.is_none_or(|number| selected[number / 64] >> (number % 64) & 1 != 0) {
                    let frontier = (at + index.offset(literal)).saturating_sub(max_offset);
                    visit(Trigger { rule: id as RuleId, at, frontier })?;
                }
            }
            ControlFlow::Continue(())
        })
    }

    /// The earliest place from `floor` where a match of `rule` starts, if its literal is at `at` or later.
    #[inline(always)]
    pub fn back_up(&self, rule: RuleId, text: &[u8], floor: usize, at: usize) -> usize {
        self.rules[rule].reach.earliest(self.isa, &text[..at.max(floor)], floor)
    }

    /// The furthest place where a match that starts by `start` can have its literal reported.
    pub fn horizon(&self, text: &[u8], start: usize) -> usize {
        let endless =
            text[start..].iter().take_while(|&&byte| self.endless_leads.contains(byte)).count();
        // An unusually long character may stand for a literal that began before it.
        start.saturating_add(endless.max(self.longest_lead)).saturating_add(2 * MAX_LEN)
    }
}

/// The literals to look for, for each rule that has some that are worth it. One that many rules have
/// is taken to be common in their texts, and would set them all off.
fn choose_literals(
    hirs: &[Hir],
    is_anchored: &dyn Fn(&Hir) -> bool,
    columns: &mut Columns,
) -> Vec<Option<Required>> {
    let choices = |hir: &Hir| {
        let parts = Required::of_each_part(hir, columns);
        let priced = |it: Required| Some((cost(&it, is_anchored(hir), columns)?, it));
        Vec::from_iter(parts.into_iter().filter_map(priced))
    };
    let all = Vec::from_iter(hirs.iter().map(choices));
    let mut sharers: Memo<[Column; 8], f32> = Memo::default();
    let key = |it: &Required| std::array::from_fn(|offset| it.literals[0].column(offset));
    for (_, required) in all.iter().filter(|choices| choices.len() > 1).flatten() {
        *sharers.get_or_insert_with(key(required), Default::default) += 1.0;
    }
    let shared_cost = |it: &(f32, Required)| it.0 * sharers.get(&key(&it.1)).unwrap_or(&1.0);
    let best = |choices: Vec<(f32, Required)>| {
        Some(choices.into_iter().min_by(|a, b| shared_cost(a).total_cmp(&shared_cost(b)))?.1)
    };
    all.into_iter().map(best).collect()
}

/// Roughly the work that `required` would set off for each byte of a text, unless that is too much.
fn cost(required: &Required, is_anchored: bool, columns: &Columns) -> Option<f32> {
    // The index cannot test a broad column. The digits and signs of an anchored rule, as in a time,
    // are on every line of its texts, so that needs a word.
    let is_broad =
        |&it: &Column| columns.cube(it).folded().len() > if is_anchored { 1 } else { 16 };
    let chance = |literal: &Literal| match literal.is_longer_form
        && is_rare(&literal.longer_character(columns), columns)
    {
        true => 0.0,
        false => {
            let runs = literal.columns().split(is_broad);
            let of_run = |run: &[Column]| {
                Frequencies::PRIOR.of_cubes(run.iter().map(|&it| columns.cube(it)))
            };
            runs.map(of_run).fold(1.0, f32::min).max(RAREST)
        }
    };
    let rate: f32 = required.literals.iter().map(chance).sum();
    // A long lead is read again, and one that may cross lines can keep a match undecided for ever.
    let lead = match required.reach.extent() {
        (UNBOUNDED, bytes) if b"\n ae".iter().all(|&byte| bytes.contains(byte)) => 300.0,
        (len, _) => 1.0 + len.min(200) as f32 / 100.0,
    };
    (rate <= if is_anchored { MAX_ANCHORED_RATE } else { MAX_RATE }).then_some(rate * lead)
}

/// Whether an unusually long character is one of a few, such as the Kelvin sign, and not any of a script.
fn is_rare(character: &Literal, columns: &Columns) -> bool {
    character.columns().iter().all(|&column| columns.set(column).len() <= 2)
}
