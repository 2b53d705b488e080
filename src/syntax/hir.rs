//! The pattern's meaning: a tree with no flags, whose nodes know their lengths and sizes.

use std::sync::Arc;

use crate::memo::Memo;
use crate::unicode::{CharSet, Unit, utf8};

/// A length with no bound. Arithmetic on lengths saturates at it.
pub(crate) const UNBOUNDED: usize = usize::MAX;

/// What each of a node's `states` counts against the size limit.
pub(crate) const STATE_BYTES: usize = 12;

#[derive(Debug)]
pub(crate) struct Hir {
    pub node: Node,
    /// The fewest bytes in a match.
    pub min_len: usize,
    /// The most bytes in a match.
    pub max_len: usize,
    /// An upper bound on its NFA states, but for the bodies of look-arounds. See [`all_states`].
    pub states: usize,
}

impl Clone for Hir {
    #[inline(never)] // Like the constructors, it has many callers and none is in a hurry.
    fn clone(&self) -> Hir {
        Hir { node: self.node.clone(), ..*self }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Node {
    /// These units in order. With none, the empty string.
    Literal(Vec<Unit>),
    Set(Arc<CharSet>),
    Look(Look),
    Around(Arc<Around>),
    /// `\K`: the reported match starts here.
    Keep,
    /// `\G`. It is only ever the whole body of a look-around: see [`Hir::search_start`].
    SearchStart,
    Capture(u32, Box<Hir>),
    Repeat(Repeat, Box<Hir>),
    Concat(Vec<Hir>),
    Alternation(Vec<Hir>),
    /// Only the first way through. Like the next, it is rewritten before any automaton sees it.
    Atomic(Arc<Hir>),
    Irregular(Box<Irregular>, Vec<Hir>),
}

/// What only a backtracker can match.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "fancy"), allow(dead_code))]
pub(crate) enum Irregular {
    /// The text of the first of these groups that is set.
    Backreference(Box<[u32]>, Case),
    /// The pattern of this group.
    Call(u32),
    /// The first child if one of these groups is set, and otherwise the second.
    IfSet(Box<[u32]>),
    /// The first child within a call, to this group if one is given, and otherwise the second.
    IfCalled(Option<u32>),
    /// The first child and the second if the first matches, and otherwise the third.
    IfMatches,
    /// `(*SKIP)`: if what follows fails, so does this start, and the next is here.
    Skip,
}

/// Which letters a backreference takes for the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Case {
    Exact,
    AsciiFolded,
    Folded,
    /// The caller's function says.
    Custom,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Repeat {
    pub min: u32,
    pub max: Option<u32>,
    pub greedy: bool,
}

/// An assertion about the characters on either side of a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Look {
    TextStart,
    TextEnd,
    LineStart,
    LineEnd,
    CrlfStart,
    CrlfEnd,
    AsciiWord(WordEdge),
    UnicodeWord(WordEdge),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WordEdge {
    Either,
    Neither,
    Start,
    End,
    StartHalf,
    EndHalf,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Behind,
    Ahead,
}

impl Side {
    pub fn opposite(self) -> Side {
        if self == Side::Ahead { Side::Behind } else { Side::Ahead }
    }
}

/// A look-around. One may be shared by many places, as those that atomic groups become are.
#[derive(Debug)]
pub(crate) struct Around {
    pub side: Side,
    pub negated: bool,
    pub body: Hir,
    /// How deeply look-arounds are nested in its body.
    pub level: usize,
    /// Passing it can set groups.
    pub captures: bool,
    /// Its answer depends on `\G`.
    pub uses_search_start: bool,
    sights: [usize; 2],
}

impl Around {
    fn new(side: Side, negated: bool, body: Hir) -> Around {
        let (mut level, mut captures, mut uses_search_start) = (0, false, false);
        body.walk_outside_arounds(&mut |hir| match &hir.node {
            Node::Around(inner) => {
                level = level.max(inner.level + 1);
                captures |= inner.captures;
                uses_search_start |= inner.uses_search_start;
            }
            Node::Capture(..) => captures = true,
            Node::SearchStart => uses_search_start = true,
            _ => {}
        });
        let sights = [Side::Behind, Side::Ahead]
            .map(|to| body.sight(to).saturating_add(if to == side { body.max_len } else { 0 }));
        let captures = captures && !negated;
        Around { side, negated, body, level, captures, uses_search_start, sights }
    }

    pub fn sight(&self, side: Side) -> usize {
        self.sights[side as usize]
    }

    /// Whether it is `\G` itself, or its negation.
    pub fn is_search_start(&self) -> bool {
        matches!(self.body.node, Node::SearchStart)
    }
}

/// An upper bound on the states of all the automata for `hirs`.
pub(crate) fn all_states(hirs: &[Hir]) -> usize {
    let mut states = hirs.iter().map(|hir| hir.states).fold(0, usize::saturating_add);
    for hir in hirs {
        hir.walk(&mut |hir| {
            if let Node::Around(around) = &hir.node {
                states = states.saturating_add(around.body.states).saturating_add(1);
            }
        });
    }
    states
}

impl Hir {
    #[inline(never)]
    pub fn empty() -> Hir {
        Hir::literal(Vec::new())
    }

    #[inline(never)]
    pub fn literal(units: Vec<Unit>) -> Hir {
        let len = units.iter().map(|&unit| utf8::len(unit)).sum();
        Hir { min_len: len, max_len: len, states: units.len(), node: Node::Literal(units) }
    }

    pub fn set(set: Arc<CharSet>) -> Hir {
        if let Some(unit) = set.as_single().filter(|&unit| unit != crate::unicode::INVALID) {
            return Hir::literal(vec![unit]);
        }
        let has_length = |&index: &usize| {
            let (low, high) = utf8::BY_LENGTH[index];
            set.overlaps(low, high) || index == 0 && set.overlaps(char::MAX as Unit + 1, Unit::MAX)
        };
        let mut lengths = (0..4).filter(has_length).map(|index| index + 1);
        let min_len = lengths.next().unwrap_or(1);
        let max_len = lengths.next_back().unwrap_or(min_len);
        Hir { node: Node::Set(set), min_len, max_len, states: 1 }
    }

    #[inline(never)]
    pub fn look(look: Look) -> Hir {
        Hir { node: Node::Look(look), min_len: 0, max_len: 0, states: 1 }
    }

    /// `\G`, or its negation. No symbol tells where a search started, so it takes a probe.
    pub fn search_start(negated: bool) -> Hir {
        Hir::around(Side::Ahead, negated, Hir { node: Node::SearchStart, ..Hir::keep() })
    }

    /// What no text matches.
    #[inline(never)]
    pub fn nothing() -> Hir {
        Hir::set(Arc::default())
    }

    pub fn is_empty(&self) -> bool {
        matches!(&self.node, Node::Literal(units) if units.is_empty())
    }

    pub fn keep() -> Hir {
        Hir { node: Node::Keep, min_len: 0, max_len: 0, states: 1 }
    }

    #[inline(never)]
    pub fn around(side: Side, negated: bool, body: Hir) -> Hir {
        let node = Node::Around(Arc::new(Around::new(side, negated, body)));
        Hir { node, min_len: 0, max_len: 0, states: 1 }
    }

    #[inline(never)]
    pub fn atomic(body: Hir) -> Hir {
        let Hir { min_len, max_len, states, .. } = body;
        match body.node {
            Node::Literal(_) | Node::Set(_) | Node::Atomic(_) => body,
            _ => Hir { node: Node::Atomic(Arc::new(body)), min_len, max_len, states },
        }
    }

    pub fn irregular(kind: Irregular, children: Vec<Hir>) -> Hir {
        let states = children.iter().map(|child| child.states).fold(2, usize::saturating_add);
        Hir { node: Node::Irregular(kind.into(), children), min_len: 0, max_len: UNBOUNDED, states }
    }

    #[inline(never)]
    pub fn capture(index: u32, body: Hir) -> Hir {
        let Hir { min_len, max_len, states, .. } = body;
        let node = Node::Capture(index, Box::new(body));
        Hir { node, min_len, max_len, states: states.saturating_add(2) }
    }

    pub fn repeat(mut repeat: Repeat, body: Hir) -> Hir {
        // A second pass changes nothing, unless it can refer to what the first did.
        if body.max_len == 0 && !body.any(|node| matches!(node, Node::Irregular(..))) {
            repeat.min = repeat.min.min(1);
            repeat.max = Some(repeat.max.map_or(1, |max| max.min(1)));
        }
        let (min, max) = (repeat.min as usize, repeat.max.map_or(UNBOUNDED, |max| max as usize));
        let (copies, splits) = if max == UNBOUNDED { (min.max(1), 2) } else { (max, max - min) };
        match (min, max) {
            (0, 0) => Hir::empty(),
            (1, 1) => body,
            _ => Hir {
                min_len: body.min_len.saturating_mul(min),
                max_len: body.max_len.saturating_mul(max),
                states: body.states.saturating_mul(copies).saturating_add(splits),
                node: Node::Repeat(repeat, Box::new(body)),
            },
        }
    }

    /// A greedy repeat.
    #[inline(never)]
    pub fn times(min: u32, max: Option<u32>, body: Hir) -> Hir {
        Hir::repeat(Repeat { min, max, greedy: true }, body)
    }

    pub fn concat(mut items: Vec<Hir>) -> Hir {
        let total = |of: fn(&Hir) -> usize| items.iter().map(of).fold(0, usize::saturating_add);
        let (min_len, max_len) = (total(|item| item.min_len), total(|item| item.max_len));
        let states = total(|item| item.states);
        items.retain(|item| !item.is_empty());
        items = Hir::spliced(items, |node| matches!(node, Node::Concat(_)));
        items.dedup_by(|next, kept| kept.join_literal(next));
        match items.len() {
            0 | 1 => items.pop().unwrap_or_else(Hir::empty),
            _ => Hir { node: Node::Concat(items), min_len, max_len, states },
        }
    }

    /// The concatenation of a few items.
    #[inline(never)]
    pub fn sequence<const N: usize>(items: [Hir; N]) -> Hir {
        Hir::concat(items.into())
    }

    /// The alternation of two branches.
    #[inline(never)]
    pub fn either(first: Hir, second: Hir) -> Hir {
        Hir::alternation(vec![first, second])
    }

    /// `parts`, with the children of each nested one in its place.
    fn spliced(parts: Vec<Hir>, is_nested: fn(&Node) -> bool) -> Vec<Hir> {
        if parts.len() == 1 || !parts.iter().any(|part| is_nested(&part.node)) {
            return parts;
        }
        let len = |part: &Hir| if is_nested(&part.node) { part.children().len() } else { 1 };
        let mut all = Vec::with_capacity(parts.iter().map(len).sum());
        for part in parts {
            match (is_nested(&part.node), part) {
                (true, Hir { node: Node::Concat(inner) | Node::Alternation(inner), .. }) => {
                    all.extend(inner)
                }
                (_, part) => all.push(part),
            }
        }
        all
    }

    /// Appends `next`, if both are literals.
    fn join_literal(&mut self, next: &Hir) -> bool {
        let (Node::Literal(units), Node::Literal(more)) = (&mut self.node, &next.node) else {
            return false;
        };
        units.extend(more);
        self.min_len += next.min_len;
        (self.max_len, self.states) = (self.min_len, units.len());
        true
    }

    pub fn alternation(parts: Vec<Hir>) -> Hir {
        let mut branches = Hir::spliced(parts, |node| matches!(node, Node::Alternation(_)));
        if branches.len() == 1 {
            return branches.remove(0);
        }
        if let Some(set) = Hir::as_one_set(&branches) {
            return Hir::set(Arc::new(set));
        }
        Hir {
            min_len: branches.iter().map(|branch| branch.min_len).min().unwrap_or(0),
            max_len: branches.iter().map(|branch| branch.max_len).max().unwrap_or(0),
            states: branches.iter().map(|b| b.states).fold(branches.len(), usize::saturating_add),
            node: Node::Alternation(branches),
        }
    }

    /// `a|b|[cd]` as `[a-d]`. Large sets stay apart, so that they can be shared.
    fn as_one_set(branches: &[Hir]) -> Option<CharSet> {
        let mut ranges = Vec::new();
        for branch in branches {
            match &branch.node {
                Node::Literal(units) if units.len() == 1 => ranges.push((units[0], units[0])),
                Node::Set(set) if set.ranges().len() <= 16 => ranges.extend(set.ranges()),
                _ => return None,
            }
        }
        // A raw byte can be the start of a character, and then the order of branches matters.
        Some(CharSet::from_ranges(ranges))
            .filter(|set| !(set.has_raw_bytes() && set.needs_decoding()))
    }

    /// Adds what it is a sequence of to `items`, whatever groups those are in.
    pub fn flatten<'h>(&'h self, items: &mut Vec<&'h Hir>) {
        match self.node {
            Node::Concat(_) | Node::Capture(..) => {
                self.children().iter().for_each(|it| it.flatten(items))
            }
            _ => items.push(self),
        }
    }

    /// The nodes directly below, leaving out the bodies of look-arounds.
    pub fn children(&self) -> &[Hir] {
        match &self.node {
            Node::Capture(_, body) | Node::Repeat(_, body) => std::slice::from_ref(body),
            Node::Concat(items) | Node::Alternation(items) | Node::Irregular(_, items) => items,
            Node::Atomic(body) => std::slice::from_ref(body),
            _ => &[],
        }
    }

    /// The children that can hold the first symbol of a match, when it is read towards `side`.
    pub fn nearest_children(&self, side: Side) -> &[Hir] {
        let (children, is_solid) = (self.children(), |item: &Hir| item.min_len > 0);
        let reachable = match (&self.node, side) {
            (Node::Concat(_), Side::Ahead) => {
                children.iter().position(is_solid).map(|it| &children[..=it])
            }
            (Node::Concat(_), Side::Behind) => {
                children.iter().rposition(is_solid).map(|it| &children[it..])
            }
            _ => None,
        };
        reachable.unwrap_or(children)
    }

    /// Visits every node, parents first, those inside look-arounds too. A look-around that is
    /// shared is visited once.
    #[inline(never)]
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Hir)) {
        self.walk_unseen(visit, &mut Memo::default());
    }

    fn walk_unseen<'a>(&'a self, visit: &mut dyn FnMut(&'a Hir), seen: &mut Memo<usize, ()>) {
        let Node::Around(around) = &self.node else {
            visit(self);
            for child in self.children() {
                match child.node {
                    // Most nodes are leaves, and need no call.
                    Node::Literal(_) | Node::Set(_) => visit(child),
                    _ => child.walk_unseen(visit, seen),
                }
            }
            return;
        };
        if seen.insert(Arc::as_ptr(around).addr(), ()) {
            visit(self);
            around.body.walk_unseen(visit, seen);
        }
    }

    /// As `walk`, but leaves out the bodies of look-arounds.
    #[inline(never)]
    pub fn walk_outside_arounds<'a>(&'a self, visit: &mut dyn FnMut(&'a Hir)) {
        visit(self);
        self.children().iter().for_each(|child| child.walk_outside_arounds(visit));
    }

    /// Whether `test` holds for this node or any below it, inside look-arounds too.
    pub fn any(&self, test: fn(&Node) -> bool) -> bool {
        let mut holds = false;
        self.walk(&mut |hir| holds |= test(&hir.node));
        holds
    }

    /// A copy with each node put through `change`, children first. What was shared still is.
    pub fn map(&self, change: &mut dyn FnMut(Hir) -> Hir) -> Hir {
        self.map_unseen(change, &mut Memo::default())
    }

    fn map_unseen(&self, change: &mut dyn FnMut(Hir) -> Hir, seen: &mut Memo<usize, Hir>) -> Hir {
        let Node::Around(around) = &self.node else {
            let mut children = Vec::with_capacity(self.children().len());
            for child in self.children() {
                children.push(child.map_unseen(change, seen));
            }
            return change(self.with_children(children));
        };
        let address = Arc::as_ptr(around).addr();
        if seen.get(&address).is_none() {
            let body = around.body.map_unseen(change, seen);
            seen.insert(address, change(Hir::around(around.side, around.negated, body)));
        }
        seen[&address].clone()
    }

    /// The same kind of node, with these in place of its [`Hir::children`].
    pub fn with_children(&self, mut children: Vec<Hir>) -> Hir {
        match &self.node {
            Node::Concat(_) => Hir::concat(children),
            Node::Alternation(_) => Hir::alternation(children),
            Node::Capture(index, _) => Hir::capture(*index, children.remove(0)),
            Node::Repeat(repeat, _) => Hir::repeat(*repeat, children.remove(0)),
            Node::Atomic(_) => Hir::atomic(children.remove(0)),
            Node::Irregular(kind, _) => Hir::irregular(Irregular::clone(kind), children),
            _ => self.clone(),
        }
    }

    /// Whether every match touches the start (`Behind`) or the end (`Ahead`) of the text.
    pub fn is_anchored(&self, side: Side) -> bool {
        // A part that is anchored leaves no room for anything between it and that edge.
        match &self.node {
            Node::Look(Look::TextStart) => side == Side::Behind,
            Node::Look(Look::TextEnd) => side == Side::Ahead,
            Node::Alternation(branches) => branches.iter().all(|branch| branch.is_anchored(side)),
            Node::Repeat(Repeat { min: 0, .. }, _) | Node::Irregular(..) => false,
            _ => self.children().iter().any(|child| child.is_anchored(side)),
        }
    }

    /// Whether every match starts at `\G`.
    pub fn is_anchored_to_search(&self) -> bool {
        match &self.node {
            Node::Around(around) => around.is_search_start() && !around.negated,
            Node::Alternation(branches) => branches.iter().all(Hir::is_anchored_to_search),
            Node::Repeat(Repeat { min: 0, .. }, _) | Node::Irregular(..) => false,
            _ => self.children().iter().any(Hir::is_anchored_to_search),
        }
    }

    /// How many characters, or raw bytes, are in a match, if that is always the same.
    pub fn fixed_symbols(&self) -> Option<usize> {
        let mut counts = self.children().iter().map(Hir::fixed_symbols);
        match &self.node {
            _ if self.max_len == 0 => Some(0),
            Node::Literal(units) => Some(units.len()),
            Node::Set(_) => Some(1),
            Node::Repeat(Repeat { min, max, .. }, _) if *max == Some(*min) => {
                counts.next()??.checked_mul(*min as usize)
            }
            Node::Repeat(..) | Node::Irregular(..) => None,
            Node::Alternation(_) => counts.next()?.filter(|&n| counts.all(|m| m == Some(n))),
            _ => counts.try_fold(0, |sum: usize, count| sum.checked_add(count?)),
        }
    }

    /// How many bytes to one side of a position its look-arounds can read.
    pub fn sight(&self, side: Side) -> usize {
        match &self.node {
            Node::Around(around) => around.sight(side),
            _ => self.children().iter().map(|child| child.sight(side)).max().unwrap_or(0),
        }
    }

    /// How many groups take part in a match, if that is always the same.
    pub fn static_groups(&self) -> Option<usize> {
        let mut counts = self.children().iter().map(Hir::static_groups);
        match &self.node {
            Node::Capture(_, body) => Some(body.static_groups()? + 1),
            Node::Repeat(Repeat { min: 0, .. }, body) => body.static_groups().filter(|&n| n == 0),
            Node::Around(around) if !around.negated => around.body.static_groups(),
            Node::Irregular(..) => None,
            Node::Alternation(_) => counts.next()?.filter(|&n| counts.all(|m| m == Some(n))),
            _ => counts.sum(),
        }
    }
}
