//! Rewrites atomic groups as look-aheads, which every automaton already runs in linear time.
//!
//! An atomic group takes the first way through it. So at each choice inside, an option is allowed
//! only if no earlier one can reach the group's end from here: `(?>(?:a|b)c)` is `(?:a|(?!ac)b)c`.
//! That *guard* is left out where the options cannot read the same text, and it is cut short where
//! the rest cannot fail, so `x++` is `x+(?!x)`. The result has at most one way through it.
//!
//! Within a group, a loop ends after a pass that reads nothing, as it does in Perl.

use std::slice::from_ref;
use std::sync::Arc;

use super::error::{ErrorKind, Fault};
use super::hir::{Hir, Node, Repeat, STATE_BYTES, Side};
use super::opening::{Opening, Remainder};
use crate::memo::Memo;
use crate::unicode::CharSet;

/// Building a node costs as much as this many comparisons of two options.
const NODE_PRICE: usize = 32;

pub(super) type Rewritten<T = Hir> = Result<T, Fault>;

pub(super) struct Rewriter {
    fuel: usize,
    /// How many choices have needed a guard so far.
    guards: usize,
    /// Each atomic group and look-around by its address, kept alive, and what it became.
    known: Memo<usize, (Hir, Hir)>,
}

impl Rewriter {
    pub fn new(size_limit: usize) -> Rewriter {
        let fuel = (size_limit / STATE_BYTES).saturating_mul(NODE_PRICE);
        Rewriter { fuel, guards: 0, known: Memo::default() }
    }

    fn spend(&mut self, comparisons: usize) -> Rewritten<()> {
        self.fuel = self.fuel.checked_sub(comparisons).ok_or(ErrorKind::TooBig.at(0..0))?;
        Ok(())
    }

    #[inline(never)]
    pub fn copy(&mut self, hir: &Hir) -> Rewritten {
        let mut nodes = 0;
        hir.walk_outside_arounds(&mut |hir| {
            nodes += 1 + if let Node::Literal(units) = &hir.node { units.len() / 8 } else { 0 };
        });
        self.spend(nodes * NODE_PRICE).map(|()| hir.clone())
    }

    /// `hir` with its atomic groups rewritten, and its other choices left open.
    pub fn rewrite(&mut self, hir: &Hir) -> Rewritten {
        let address = match &hir.node {
            Node::Atomic(body) => Arc::as_ptr(body).addr(),
            Node::Around(around) => Arc::as_ptr(around).addr(),
            _ if hir.children().is_empty() => return self.copy(hir),
            _ => return self.each(hir, &mut Self::rewrite),
        };
        if self.known.get(&address).is_none() {
            let guards = self.guards;
            let result = match &hir.node {
                Node::Around(it) => Hir::around(it.side, it.negated, self.rewrite(&it.body)?),
                _ => self.first_way(&hir.children()[0], &Remainder::END)?,
            };
            self.guards = guards;
            self.known.insert(address, (hir.clone(), result));
        }
        let result = self.known[&address].1.clone();
        self.copy(&result)
    }

    /// `hir` with each child put through `change`.
    pub fn each(
        &mut self,
        hir: &Hir,
        change: &mut dyn FnMut(&mut Self, &Hir) -> Rewritten,
    ) -> Rewritten {
        self.spend(NODE_PRICE)?;
        let mut children = Vec::with_capacity(hir.children().len());
        for child in hir.children() {
            children.push(change(self, child)?);
        }
        Ok(hir.with_children(children))
    }

    /// `hir`, left with only the first way through it after which `rest` matches.
    fn first_way(&mut self, hir: &Hir, rest: &Remainder<'_>) -> Rewritten {
        match &hir.node {
            Node::Capture(..) => self.each(hir, &mut |this, body| this.first_way(body, rest)),
            Node::Concat(items) => {
                let mut later = &items[..];
                self.each(hir, &mut |this, item| {
                    later = &later[1..];
                    this.first_way(item, &rest.after(later))
                })
            }
            Node::Alternation(branches) => self.first_branch(branches, rest),
            Node::Repeat(repeat, body) => self.first_count(*repeat, body, rest),
            _ => self.rewrite(hir),
        }
    }

    #[inline(never)] // Keeps the frames of the recursion small.
    fn first_branch(&mut self, branches: &[Hir], rest: &Remainder<'_>) -> Rewritten {
        let mut allowed = Vec::new();
        for (branch, guard) in branches.iter().zip(self.guards_for(branches, rest)?) {
            if let Some(guard) = guard {
                allowed.push(Hir::sequence([guard, self.first_way(branch, rest)?]));
            }
        }
        Ok(Hir::alternation(allowed))
    }

    /// For each of `options` its guard, or `None` if an earlier one never fails.
    #[inline(never)]
    fn guards_for(&mut self, options: &[Hir], rest: &Remainder<'_>) -> Rewritten<Vec<Option<Hir>>> {
        let (mut openings, mut guards) = (Vec::<Opening>::new(), Vec::new());
        for option in options {
            let opening = self.opening(&rest.after(from_ref(option)))?;
            self.spend(openings.len())?;
            let mut rivals = Vec::new();
            for (earlier, _) in options.iter().zip(&openings).filter(|it| it.1.meets(&opening)) {
                rivals.push(self.copy(earlier)?);
            }
            guards.push(match rivals.is_empty() {
                true => Some(Hir::empty()),
                false => self.unless(&rest.after(&[Hir::alternation(rivals)]))?,
            });
            openings.push(opening);
        }
        Ok(guards)
    }

    #[inline(never)]
    fn opening(&mut self, rest: &Remainder<'_>) -> Rewritten<Opening> {
        let (opening, work) = Opening::of(rest);
        self.spend(work).map(|()| opening)
    }

    /// The assertion that `rest` does not match, or `None` if it always does.
    #[inline(never)]
    fn unless(&mut self, rest: &Remainder<'_>) -> Rewritten<Option<Hir>> {
        self.guards += 1;
        let body = self.needed(rest)?;
        Ok((!body.is_empty()).then(|| Hir::around(Side::Ahead, true, body)))
    }

    /// As little of `rest` as tells whether it matches. That is empty if it cannot fail.
    fn needed(&mut self, rest: &Remainder<'_>) -> Rewritten {
        let mut reversed = Vec::new();
        for item in Vec::from_iter(rest.items()).into_iter().rev() {
            let item =
                if reversed.is_empty() { self.needed_of(item)? } else { self.rewrite(item)? };
            reversed.extend(Some(item).filter(|item| !item.is_empty()));
        }
        reversed.reverse();
        Ok(Hir::concat(reversed))
    }

    fn needed_of(&mut self, last: &Hir) -> Rewritten {
        self.spend(1)?;
        match &last.node {
            Node::Keep | Node::Repeat(Repeat { min: 0, .. }, _) => Ok(Hir::empty()),
            Node::Repeat(Repeat { min: 1, .. }, _)
            | Node::Capture(..)
            | Node::Atomic(_)
            | Node::Concat(_) => self.needed(&Remainder::END.after(last.children())),
            Node::Repeat(repeat, body) => {
                let tail = self.needed_of(body)?;
                let count = if tail.is_empty() { 0 } else { repeat.min - 1 };
                Ok(Hir::sequence([Hir::times(count, Some(count), self.rewrite(body)?), tail]))
            }
            Node::Alternation(_) => self.each(last, &mut Self::needed_of).map(simplest_of),
            _ => self.rewrite(last),
        }
    }

    #[inline(never)]
    fn first_count(&mut self, repeat: Repeat, body: &Hir, rest: &Remainder<'_>) -> Rewritten {
        let Repeat { min, max, .. } = repeat;
        if max.is_none() && body.min_len == 0 {
            return self.first_count_of_nullable(repeat, body, rest);
        }
        // One pass serves for all, if its guards do not depend on how many are left.
        let cannot_fail = self.needed(rest)?.is_empty();
        let guards = self.guards;
        let more = self.left_after(min.max(1), Repeat { max: None, ..repeat }, body)?;
        let pass = self.first_way(body, &rest.after(from_ref(&more)))?;
        let is_unguarded = guards == self.guards;
        let serves_optional = is_unguarded || cannot_fail || max.is_none();
        let distinct = match () {
            _ if is_unguarded => 0,
            _ if serves_optional => min.saturating_sub(1),
            _ => min,
        };
        let mut items = self.passes(distinct, repeat, body, rest)?;
        if !serves_optional {
            items.push(self.optional_passes(repeat, body, rest)?);
            return Ok(Hir::concat(items));
        }
        let alike = Repeat { min: min - distinct, max: max.map(|max| max - distinct), ..repeat };
        let again = [self.copy(body)?, more];
        let is_forced =
            max == Some(min) || !self.opening(&rest.after(&again))?.meets(&self.opening(rest)?);
        items.push(match () {
            _ if is_forced => Hir::repeat(alike, pass),
            _ if cannot_fail || max.is_none() => self.alike_passes(alike, pass, &again, rest)?,
            _ => Hir::sequence([
                Hir::times(min, Some(min), pass),
                self.optional_passes(repeat, body, rest)?,
            ]),
        });
        Ok(Hir::concat(items))
    }

    /// What is left of `repeat` after `done` passes.
    #[inline(never)]
    pub fn left_after(&mut self, done: u32, repeat: Repeat, body: &Hir) -> Rewritten {
        let (min, max) = (repeat.min.saturating_sub(done), repeat.max.map(|max| max - done));
        Ok(Hir::repeat(Repeat { min, max, ..repeat }, self.copy(body)?))
    }

    /// The first `count` passes, which are required.
    fn passes(
        &mut self,
        count: u32,
        repeat: Repeat,
        body: &Hir,
        rest: &Remainder<'_>,
    ) -> Rewritten<Vec<Hir>> {
        let mut passes = Vec::new();
        for done in 1..=count {
            let left = self.left_after(done, repeat, body)?;
            passes.push(self.first_way(body, &rest.after(&[left]))?);
        }
        Ok(passes)
    }

    /// A repeat whose choice is the same after every pass. `again` is one more pass and the loop.
    #[inline(never)]
    fn alike_passes(
        &mut self,
        Repeat { min, max, greedy }: Repeat,
        pass: Hir,
        again: &[Hir],
        rest: &Remainder<'_>,
    ) -> Rewritten {
        if !greedy {
            let Some(guard) = self.unless(rest)? else {
                return Ok(Hir::times(min, Some(min), pass));
            };
            let required =
                if min > 0 { Hir::times(min, Some(min), self.copy(&pass)?) } else { Hir::empty() };
            return Ok(Hir::sequence([
                required,
                Hir::times(0, None, Hir::sequence([guard, pass])),
            ]));
        }
        let guard = self.unless(&rest.after(again))?;
        Ok(match (guard, max) {
            (guard, None) => {
                Hir::sequence([Hir::times(min, None, pass), guard.unwrap_or_else(Hir::nothing)])
            }
            (None, Some(max)) => Hir::times(max, Some(max), pass),
            (Some(guard), Some(max)) => {
                let early = Hir::times(0, Some(max - min - 1), self.copy(&pass)?);
                let all = Hir::times(max - min, Some(max - min), self.copy(&pass)?);
                let optional = Hir::either(all, Hir::sequence([early, guard]));
                Hir::sequence([Hir::times(min, Some(min), pass), optional])
            }
        })
    }

    /// The passes of a bounded repeat that may be left out, each with a choice of its own. They need
    /// not nest: once one is left out, a later one could not lead to a match, or is not allowed.
    #[inline(never)]
    fn optional_passes(&mut self, repeat: Repeat, body: &Hir, rest: &Remainder<'_>) -> Rewritten {
        let mut choices = Vec::new();
        for done in repeat.min..repeat.max.unwrap_or(repeat.min) {
            let again = [self.copy(body)?, self.left_after(done + 1, repeat, body)?];
            let pass = self.first_way(body, &rest.after(&again[1..]))?;
            choices.push(if repeat.greedy {
                match self.unless(&rest.after(&again))? {
                    Some(guard) => Hir::either(pass, guard),
                    None => pass,
                }
            } else {
                let Some(guard) = self.unless(rest)? else { break };
                let stop = Hir::around(Side::Ahead, false, self.needed(rest)?);
                Hir::either(stop, Hir::sequence([guard, pass]))
            });
        }
        Ok(Hir::concat(choices))
    }

    /// An endless repeat of what may be empty: any passes that read something, then a way out.
    #[inline(never)]
    fn first_count_of_nullable(
        &mut self,
        repeat: Repeat,
        body: &Hir,
        rest: &Remainder<'_>,
    ) -> Rewritten {
        let star = Hir::repeat(Repeat { min: 0, ..repeat }, self.copy(body)?);
        if repeat.min > 0 {
            let mut items = self.passes(repeat.min - 1, repeat, body, rest)?;
            let ways = self.ways(body)?;
            let options = self.looping(&ways, &star)?;
            items.push(self.first_branch(&options, rest)?);
            return Ok(Hir::concat(items));
        }
        let ways = with_exit(self.ways(body)?, repeat.greedy);
        let options = self.looping(&ways, &star)?;
        let (mut passes, mut exits) = (Vec::new(), Vec::new());
        for (way, guard) in ways.iter().zip(self.guards_for(&options, rest)?) {
            let Some(guard) = guard else { continue };
            let (kind, after) = if way.min_len > 0 {
                (&mut passes, from_ref(&star))
            } else {
                (&mut exits, &[][..])
            };
            kind.push(Hir::sequence([guard, self.first_way(way, &rest.after(after))?]));
        }
        Ok(Hir::sequence([Hir::times(0, None, Hir::alternation(passes)), Hir::alternation(exits)]))
    }

    /// Each of `ways`, followed by `star` if it reads something.
    fn looping(&mut self, ways: &[Hir], star: &Hir) -> Rewritten<Vec<Hir>> {
        self.followed(ways, from_ref(star), &[Hir::empty()])
    }

    /// `hir` as branches in order of priority, each of which always or never reads something.
    fn ways(&mut self, hir: &Hir) -> Rewritten<Vec<Hir>> {
        if hir.min_len > 0 || hir.max_len == 0 {
            return Ok(vec![self.copy(hir)?]);
        }
        let mut all = Vec::new();
        match &hir.node {
            Node::Atomic(_) => {
                let rewritten = self.rewrite(hir)?;
                all.extend(self.ways(&rewritten)?.into_iter().map(Hir::atomic));
            }
            Node::Concat(items) => {
                all.push(Hir::empty());
                for (index, item) in items.iter().enumerate().rev() {
                    let ways = self.ways(item)?;
                    all = self.followed(&ways, &items[index + 1..], &all)?;
                }
            }
            Node::Repeat(repeat, body) => {
                let ways = self.ways(body)?;
                all.push(Hir::empty());
                let counted = if body.min_len > 0 { None } else { repeat.max };
                for done in (1..=counted.unwrap_or(repeat.min.max(1))).rev() {
                    let left = self.left_after(done, *repeat, body)?;
                    all = self.followed(&ways, &[left], &all)?;
                    all = if done > repeat.min { with_exit(all, repeat.greedy) } else { all };
                }
            }
            _ => {
                for child in hir.children() {
                    all.extend(
                        self.ways(child)?.into_iter().map(|way| hir.with_children(vec![way])),
                    );
                }
            }
        }
        // After an empty way that cannot fail, no other is ever taken.
        let mut is_over = false;
        all.retain(|way| {
            let is_reached = way.min_len > 0 || !is_over;
            is_over |= way.is_empty();
            is_reached
        });
        Ok(all)
    }

    /// The ways through one of `firsts` and then `later`, whose own ways are `later_ways`.
    fn followed(
        &mut self,
        firsts: &[Hir],
        later: &[Hir],
        later_ways: &[Hir],
    ) -> Rewritten<Vec<Hir>> {
        let mut all = Vec::new();
        for first in firsts {
            let tails =
                if first.min_len > 0 { vec![later] } else { later_ways.chunks(1).collect() };
            for tail in tails {
                let mut items = Vec::with_capacity(1 + tail.len());
                for item in [first].into_iter().chain(tail) {
                    items.push(self.copy(item)?);
                }
                all.push(Hir::concat(items));
            }
        }
        Ok(all)
    }
}

fn with_exit(mut ways: Vec<Hir>, is_last: bool) -> Vec<Hir> {
    ways.insert(if is_last { ways.len() } else { 0 }, Hir::empty());
    ways
}

/// An alternation of which all that matters is whether it matches. One symbol needs no probe.
fn simplest_of(hir: Hir) -> Hir {
    let Node::Alternation(branches) = &hir.node else { return hir };
    if branches.iter().any(Hir::is_empty) {
        return Hir::empty();
    }
    let symbols = branches.iter().try_fold(CharSet::default(), |all, branch| match &branch.node {
        Node::Set(set) => Some(all.union(set)),
        Node::Literal(units) if units.len() == 1 => Some(all.union(&CharSet::single(units[0]))),
        _ => None,
    });
    let symbols = symbols.filter(|set| !(set.has_raw_bytes() && set.needs_decoding()));
    symbols.map_or(hir, |set| Hir::set(Arc::new(set)))
}
