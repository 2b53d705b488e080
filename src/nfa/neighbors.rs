//! Decides a look-around from the symbols beside the place, where those are enough.
//!
//! At most places a body fails at its first symbol, or needs no more than that one. The answer is
//! then a part of a plain transition, and the search need not stop to ask the oracle.

use super::check::{Check, Probe, ProbeId, Traits};
use super::{Alphabet, Class, Direction, Position};
use crate::syntax::hir::{Around, Hir, Node, Repeat, Side};

/// How many nodes of a body are looked at, and how deep. Nothing is known of the rest.
const FUEL: usize = 400;
const MAX_DEPTH: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Truth {
    No,
    Maybe,
    Yes,
}

impl Truth {
    fn of(fact: Option<bool>) -> Truth {
        fact.map_or(Truth::Maybe, |it| if it { Truth::Yes } else { Truth::No })
    }
}

/// What a part of a body does at the place.
#[derive(Clone, Copy)]
struct Outlook {
    matches_empty: Truth,
    may_read: bool,
    /// It surely matches the nearest symbol alone.
    matches_one: bool,
}

impl Outlook {
    const UNKNOWN: Outlook =
        Outlook { matches_empty: Truth::Maybe, may_read: true, matches_one: false };

    fn assertion(matches_empty: Truth) -> Outlook {
        Outlook { matches_empty, may_read: false, matches_one: false }
    }
}

pub(super) struct Neighbors<'a> {
    alphabet: &'a Alphabet,
    /// The side whose symbol is known exactly. Of the other, only the `remembered` traits are.
    unread: Side,
    next: Class,
    remembered: Traits,
    /// On each [`Side`].
    traits: [Traits; 2],
    fuel: usize,
}

impl<'a> Neighbors<'a> {
    pub fn new(
        alphabet: &'a Alphabet,
        direction: Direction,
        remembered: Traits,
        Position { read, next }: Position,
    ) -> Neighbors<'a> {
        let (unread, traits) = match direction {
            Direction::Forward => (Side::Ahead, [read, alphabet.traits(next)]),
            Direction::Reverse => (Side::Behind, [alphabet.traits(next), read]),
        };
        Neighbors { alphabet, unread, next, remembered, traits, fuel: FUEL }
    }

    pub fn decide(mut self, probe: ProbeId) -> Option<bool> {
        self.probe(probe, 0)
    }

    fn remembers_enough(&self, check: Check) -> bool {
        self.alphabet.checks.asked_by(check, self.unread.opposite()) & !self.remembered == 0
    }

    fn check(&mut self, check: Check, depth: usize) -> Option<bool> {
        let [before, after] = self.traits;
        match self
            .remembers_enough(check)
            .then(|| self.alphabet.checks.decide(check, before, after))?
        {
            Ok(holds) => Some(holds),
            Err(probe) => self.probe(probe, depth),
        }
    }

    fn probe(&mut self, probe: ProbeId, depth: usize) -> Option<bool> {
        let Probe::Around(around) = &self.alphabet.checks.probes[usize::from(probe)] else {
            return None;
        };
        let Around { side, negated, ref body, .. } = **around;
        let [before, after] = self.traits;
        let outlook = self.outlook(body, side, depth);
        let may_read = outlook.may_read && self.alphabet.checks.may_read(probe, before, after);
        match outlook.matches_empty {
            _ if outlook.matches_one => Some(!negated),
            Truth::Yes => Some(!negated),
            Truth::No if !may_read => Some(negated),
            _ => None,
        }
    }

    fn outlook(&mut self, hir: &Hir, side: Side, depth: usize) -> Outlook {
        if self.fuel == 0 || depth > MAX_DEPTH {
            return Outlook::UNKNOWN;
        }
        self.fuel -= 1;
        let (alphabet, checks, is_known) =
            (self.alphabet, &self.alphabet.checks, side == self.unread);
        let symbol = |is_next: bool, is_all: bool| Outlook {
            matches_empty: Truth::No,
            may_read: is_next || !is_known,
            matches_one: is_next && is_known && is_all,
        };
        match &hir.node {
            Node::Literal(units) => {
                match if side == Side::Ahead { units.first() } else { units.last() } {
                    Some(&unit) => symbol(alphabet.class_of(unit) == self.next, units.len() == 1),
                    None => Outlook::assertion(Truth::Yes),
                }
            }
            Node::Set(set) => symbol(alphabet.contains(alphabet.set_id(set), self.next), true),
            Node::Look(look) => {
                Outlook::assertion(Truth::of(self.check(checks.for_look(*look), depth + 1)))
            }
            Node::Around(it) => {
                Outlook::assertion(Truth::of(self.check(checks.for_around(it), depth + 1)))
            }
            Node::Capture(_, body) => self.outlook(body, side, depth + 1),
            Node::Repeat(Repeat { min, .. }, body) => {
                let once = self.outlook(body, side, depth + 1);
                let matches_empty = if *min == 0 { Truth::Yes } else { once.matches_empty };
                Outlook { matches_empty, matches_one: once.matches_one && *min <= 1, ..once }
            }
            Node::Alternation(branches) => {
                let mut any = Outlook::assertion(Truth::No);
                for branch in branches.iter().take(FUEL) {
                    let one = self.outlook(branch, side, depth + 1);
                    any.matches_empty = any.matches_empty.max(one.matches_empty);
                    any.may_read |= one.may_read;
                    any.matches_one |= one.matches_one;
                }
                any
            }
            Node::Concat(items) if side == Side::Ahead => {
                self.sequence(&mut items.iter(), side, depth)
            }
            Node::Concat(items) => self.sequence(&mut items.iter().rev(), side, depth),
            _ => Outlook::UNKNOWN,
        }
    }

    fn sequence(
        &mut self,
        items: &mut dyn Iterator<Item = &Hir>,
        side: Side,
        depth: usize,
    ) -> Outlook {
        let mut all = Outlook::assertion(Truth::Yes);
        for item in items {
            all.matches_one &= matches!(item.node, Node::Repeat(Repeat { min: 0, .. }, _));
            if all.matches_empty != Truth::No {
                let one = self.outlook(item, side, depth + 1);
                all.may_read |= one.may_read;
                all.matches_one |= one.matches_one && all.matches_empty == Truth::Yes;
                all.matches_empty = all.matches_empty.min(one.matches_empty);
            } else if !all.matches_one {
                break;
            }
        }
        all
    }
}

/// The traits of the symbol on side `of` that deciding `probe` would use.
pub(super) fn wanted_traits(alphabet: &Alphabet, probe: ProbeId, of: Side) -> Traits {
    let checks = &alphabet.checks;
    let Probe::Around(around) = &checks.probes[usize::from(probe)] else { return 0 };
    let (mut pending, mut traits) = (vec![(&around.body, around.side)], 0);
    for _ in 0..FUEL {
        let Some((hir, side)) = pending.pop() else { break };
        match &hir.node {
            Node::Look(look) => traits |= checks.asked_by(checks.for_look(*look), of),
            Node::Around(inner) => {
                traits |= checks.asked_by(checks.for_around(inner), of);
                pending.push((&inner.body, inner.side));
            }
            _ => pending.extend(hir.nearest_children(side).iter().take(FUEL).map(|it| (it, side))),
        }
    }
    traits
}
