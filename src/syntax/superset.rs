//! A pattern for the automata that matches wherever one for the backtracker does, and elsewhere too.
//!
//! A backreference becomes its group's own pattern without the assertions, a call becomes the group,
//! and a conditional becomes either branch. Only where a match starts is of use, so every repeat is
//! made lazy, which lets the search stop soonest.

use std::sync::Arc;

use super::hir::{Case, Hir, Irregular, Node, Repeat};
use super::lower::Parsed;
use crate::unicode::{CharSet, INVALID};

/// Groups are copied up to this many states in all, and this deep. Any text stands for the rest.
const MAX_COPIED: usize = 2000;
const MAX_DEPTH: usize = 48;

pub(super) fn superset(parsed: &Parsed) -> Hir {
    let mut has_raw_bytes = false;
    let groups = parsed.groups();
    for hir in [&parsed.hir].into_iter().chain(&parsed.dormant) {
        hir.walk(&mut |hir| match &hir.node {
            Node::Set(set) => has_raw_bytes |= set.has_raw_bytes(),
            Node::Literal(units) => has_raw_bytes |= units.iter().any(|&it| it > char::MAX.into()),
            _ => {}
        });
    }
    let any = match has_raw_bytes {
        true => CharSet::all_bytes(),
        false => CharSet::all_chars().union(&CharSet::single(INVALID)),
    };
    let any = Hir::repeat(Repeat { min: 0, max: None, greedy: false }, Hir::set(Arc::new(any)));
    let mut relaxer =
        Relaxer { groups, any, entered: vec![0], room: MAX_COPIED, depth: 0, copies: 1 };
    relaxer.relax(&parsed.hir, None)
}

struct Relaxer<'h> {
    groups: Vec<Vec<&'h Hir>>,
    any: Hir,
    /// The groups that are being copied.
    entered: Vec<u32>,
    room: usize,
    depth: usize,
    /// How many times the repeats around this place write it out.
    copies: usize,
}

impl Relaxer<'_> {
    /// Within the copy for a backreference, `echo` says how that compares letters.
    fn relax(&mut self, hir: &Hir, echo: Option<Case>) -> Hir {
        self.depth += 1;
        let relaxed = match &hir.node {
            Node::Keep => Hir::empty(),
            Node::Look(_) | Node::Around(_) if echo.is_some() => Hir::empty(),
            Node::Around(around) if around.uses_search_start => Hir::empty(),
            Node::Around(around) if !around.negated => {
                Hir::around(around.side, false, self.relax(&around.body, None))
            }
            Node::Around(_)
                if hir.any(|it| matches!(it, Node::Irregular(..) | Node::Atomic(_))) =>
            {
                Hir::empty()
            }
            Node::Capture(..) | Node::Atomic(_) => self.relax(&hir.children()[0], echo),
            Node::Repeat(repeat, body) => {
                let count = repeat.max.unwrap_or(repeat.min).max(1) as usize;
                let outer = self.copies;
                self.copies = outer.saturating_mul(count);
                let body = self.relax(body, echo);
                self.copies = outer;
                Hir::repeat(Repeat { greedy: false, ..*repeat }, body)
            }
            Node::Irregular(kind, children) => self.irregular(kind, children, echo),
            Node::Literal(_) | Node::Set(_) => folded(hir, echo),
            _ => hir.with_children(self.each(hir.children(), echo)),
        };
        self.depth -= 1;
        relaxed
    }

    fn each(&mut self, hirs: &[Hir], echo: Option<Case>) -> Vec<Hir> {
        hirs.iter().map(|hir| self.relax(hir, echo)).collect()
    }

    #[inline(never)] // Keeps the frames of the recursion small.
    fn irregular(&mut self, kind: &Irregular, children: &[Hir], echo: Option<Case>) -> Hir {
        let mut children = self.each(children, echo);
        match kind {
            Irregular::Backreference(groups, case) => {
                let case = echo.map_or(*case, |outer| outer.max(*case));
                Hir::alternation(groups.iter().map(|&it| self.copy(it, Some(case))).collect())
            }
            Irregular::Call(group) => self.copy(*group, echo),
            Irregular::Skip => Hir::empty(),
            Irregular::IfSet(_) | Irregular::IfCalled(_) => Hir::alternation(children),
            Irregular::IfMatches => {
                let otherwise = children.remove(2);
                Hir::either(Hir::concat(children), otherwise)
            }
        }
    }

    fn copy(&mut self, group: u32, echo: Option<Case>) -> Hir {
        let bodies = self.groups[group as usize].clone();
        let mut size = 0_usize;
        for body in &bodies {
            size = size.saturating_add(super::hir::all_states(std::slice::from_ref(body)) + 1);
        }
        let room = self.room.checked_sub(size.saturating_mul(self.copies));
        let is_allowed = self.depth < MAX_DEPTH && !self.entered.contains(&group);
        let Some(room) = room.filter(|_| is_allowed && echo != Some(Case::Custom)) else {
            return self.any.clone();
        };
        self.room = room;
        self.entered.push(group);
        let copy = Hir::alternation(bodies.iter().map(|body| self.relax(body, echo)).collect());
        self.entered.pop();
        copy
    }
}

fn folded(leaf: &Hir, echo: Option<Case>) -> Hir {
    let fold = match echo {
        Some(Case::AsciiFolded) => CharSet::ascii_case_folded,
        Some(Case::Folded) => CharSet::case_folded,
        _ => return leaf.clone(),
    };
    let class = |set: &CharSet| Hir::set(Arc::new(fold(set)));
    match &leaf.node {
        Node::Literal(units) => {
            Hir::concat(units.iter().map(|&it| class(&CharSet::single(it))).collect())
        }
        Node::Set(set) => class(set),
        _ => leaf.clone(),
    }
}
