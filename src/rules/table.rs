//! All that is known of a set's rules before any of them is compiled.

use std::ops::{ControlFlow, Range};

use super::factors::{Clause, Factor, Factorizer, Lead};
use super::guards::{Census, Guard, Guards};
use super::index::Index;
use super::prefixes::Prefixes;
use crate::hash::FastMap;
use crate::sort::sort_by;
use crate::syntax::hir::{Hir, Side, UNBOUNDED};
use crate::vector::{ByteSet, Isa, ones};

/// A rule whose factors are expected at more than this share of places is tried everywhere.
const MAX_RATE: f32 = 0.02;
/// One that is anchored is tried only once, so its factors must be rarer to be worth finding.
const MAX_ANCHORED_RATE: f32 = 2e-4;

/// So many guards take about as long as a scan.
const MAX_GUARDED: u32 = 48;

pub(crate) type RuleId = usize;

#[derive(Debug)]
struct Rule {
    lead: Lead,
    /// The furthest that one of its factors starts before the index reports it.
    max_offset: usize,
    /// Its number among those that are anchored at the start of the text.
    anchor: Option<usize>,
    is_indexed: bool,
    guard: Guard,
}

/// A place where a rule has one of its factors.
#[derive(Clone, Copy)]
pub(crate) struct Trigger {
    pub rule: RuleId,
    pub at: usize,
    /// No factor of this rule that is still to be reported starts before here.
    pub frontier: usize,
}

#[derive(Debug)]
pub(crate) struct Table {
    rules: Vec<Rule>,
    index: Option<Index>,
    /// For each factor, where its rules begin in `owners`.
    first_owners: Vec<u32>,
    owners: Vec<u32>,
    prefixes: Prefixes,
    guards: Guards,
    anchored: Vec<RuleId>,
    /// The rules that have no factor and are not anchored.
    pub unindexed: Vec<RuleId>,
    /// How many rules must be looked at one by one.
    unscreened: usize,
    /// The longest bounded lead, and the bytes of all the others.
    longest_lead: usize,
    endless_leads: ByteSet,
    isa: Isa,
}

impl Table {
    /// With `in_lines`, the rules see each line as a text of its own.
    pub fn new(hirs: &[Hir], in_lines: bool, isa: Isa) -> Table {
        let (mut anchored, mut unindexed, mut rules) =
            (Vec::new(), Vec::new(), Vec::with_capacity(hirs.len()));
        let mut owned: Vec<(Factor, u32)> = Vec::new();
        let mut guards = Guards::default();
        for (id, (hir, mut clauses)) in hirs.iter().zip(ranked_clauses(hirs)).enumerate() {
            let anchor = (!in_lines && hir.is_anchored(Side::Behind)).then_some(anchored.len());
            let is_indexed =
                clauses.first().is_some_and(|it| is_worth_indexing(it, anchor.is_some()));
            // An anchored rule may be tried with no scan, but its first bytes have been judged.
            let guarded = clauses.iter().skip(usize::from(is_indexed && anchor.is_none()));
            let guard = guards.add(guarded.filter(|it| anchor.is_none() || it.lead.max_len > 0));
            let Clause { factors, lead, .. } =
                if is_indexed { clauses.swap_remove(0) } else { Clause::default() };
            anchored.extend(anchor.map(|_| id));
            unindexed.extend((anchor.is_none() && factors.is_empty()).then_some(id));
            rules.push(Rule { lead, max_offset: 0, anchor, is_indexed, guard });
            owned.extend(factors.into_iter().map(|factor| (factor, id as u32)));
        }
        sort_by(&mut owned, |a, b| a < b);
        owned.dedup();
        let (mut factors, mut first_owners, mut owners) = (Vec::new(), Vec::new(), Vec::new());
        for (factor, rule) in owned {
            if factors.last() != Some(&factor) {
                first_owners.push(owners.len() as u32);
                factors.push(factor);
            }
            owners.push(rule);
        }
        first_owners.push(owners.len() as u32);
        let (endless, bounded): (Vec<&Lead>, _) =
            rules.iter().map(|rule| &rule.lead).partition(|it| it.max_len == UNBOUNDED);
        let prefixes = Prefixes::new(&Vec::from_iter(anchored.iter().map(|&id| &hirs[id])));
        let is_unscreened =
            |rule: &&Rule| !rule.is_indexed && rule.anchor.is_none_or(|it| prefixes.is_open[it]);
        let mut table = Table {
            longest_lead: bounded.iter().map(|lead| lead.max_len).max().unwrap_or(0),
            endless_leads: endless
                .iter()
                .fold(ByteSet::default(), |all, lead| all.union(&lead.bytes)),
            index: (!factors.is_empty()).then(|| Index::new(&factors)),
            unscreened: rules.iter().filter(is_unscreened).count(),
            prefixes,
            guards,
            rules,
            first_owners,
            owners,
            anchored,
            unindexed,
            isa,
        };
        for (factor, owners) in table.first_owners.windows(2).enumerate() {
            let offset = table.index.as_ref().map_or(0, |index| index.offset(factor));
            for &id in &table.owners[owners[0] as usize..owners[1] as usize] {
                table.rules[id as usize].max_offset =
                    table.rules[id as usize].max_offset.max(offset);
            }
        }
        table
    }

    pub fn len(&self) -> usize {
        self.rules.len()
    }

    /// Whether all but a few rules can be ruled out together, by their factors or first bytes.
    pub fn is_selective(&self) -> bool {
        self.unscreened <= self.len() / 8
    }

    #[inline(always)]
    pub fn is_anchored(&self, rule: RuleId) -> bool {
        self.rules[rule].anchor.is_some()
    }

    /// Whether a short text may have what `rule` needs.
    #[inline(always)]
    pub fn admits(&self, rule: RuleId, text: &[u8], census: &mut Census) -> bool {
        self.guards.admit(&self.rules[rule].guard, text, census)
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
    pub fn has_floating_factors(&self) -> bool {
        self.anchored.len() + self.unindexed.len() < self.len()
    }

    /// Whether a scan of a short text is a quicker way to rule out the selected rules than their guards.
    #[inline]
    pub fn is_worth_scanning(&self, selected: &[u64]) -> bool {
        self.has_floating_factors()
            || self.index.is_some()
                && selected.iter().map(|it| it.count_ones()).sum::<u32>() > MAX_GUARDED
    }

    /// Reports the factors that the index finds in `within`, but none of an anchored rule that is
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
        index.scan(text, within, &mut |factor, at| {
            for &id in &self.owners
                [self.first_owners[factor] as usize..self.first_owners[factor + 1] as usize]
            {
                let Rule { anchor, max_offset, .. } = self.rules[id as usize];
                if anchor.is_none_or(|number| selected[number / 64] >> (number % 64) & 1 != 0) {
                    let frontier = (at + index.offset(factor)).saturating_sub(max_offset);
                    visit(Trigger { rule: id as RuleId, at, frontier })?;
                }
            }
            ControlFlow::Continue(())
        })
    }

    /// The earliest place from `floor` where a match of `rule` starts, if its factor is at `at` or later.
    #[inline(always)]
    pub fn back_up(&self, rule: RuleId, text: &[u8], floor: usize, at: usize) -> usize {
        let Lead { max_len, ref bytes } = self.rules[rule].lead;
        match at.saturating_sub(max_len).max(floor) {
            floor if floor >= at => floor,
            floor => self.isa.start_of_run(bytes, &text[..at], floor),
        }
    }

    /// The furthest place where a match that starts by `start` can have its factor.
    pub fn horizon(&self, text: &[u8], start: usize) -> usize {
        let endless =
            text[start..].iter().take_while(|&&byte| self.endless_leads.contains(byte)).count();
        start.saturating_add(endless.max(self.longest_lead))
    }
}

/// An anchored rule needs a word. Its digits and signs, as in a time, are on every line of its texts.
fn is_worth_indexing(clause: &Clause, is_anchored: bool) -> bool {
    let is_word = |factor: &Factor| factor.iter().all(|cube| cube.folded().len() == 1);
    match is_anchored {
        true => clause.rate <= MAX_ANCHORED_RATE && clause.factors.iter().all(is_word),
        false => clause.rate <= MAX_RATE,
    }
}

/// The clauses of each rule, the best first. A factor that many rules have is taken to be common in their texts,
/// and would set them all off.
fn ranked_clauses(hirs: &[Hir]) -> Vec<Vec<Clause>> {
    let mut factorizer = Factorizer::default();
    let mut all = Vec::from_iter(hirs.iter().map(|hir| factorizer.clauses(hir)));
    let mut sharers: FastMap<&Factor, u32> = FastMap::default();
    for clauses in all.iter().filter(|clauses| clauses.len() > 1) {
        clauses.iter().for_each(|clause| *sharers.entry(&clause.factors[0]).or_default() += 1);
    }
    let best = Vec::from_iter(all.iter().map(|clauses| {
        let cost = |clause: &Clause| {
            clause.cost() * sharers.get(&clause.factors[0]).map_or(1.0, |&it| it as f32)
        };
        (0..clauses.len()).min_by(|&a, &b| cost(&clauses[a]).total_cmp(&cost(&clauses[b])))
    }));
    for (clauses, best) in all.iter_mut().zip(best) {
        best.into_iter().for_each(|best| clauses[..=best].rotate_right(1));
    }
    all
}
