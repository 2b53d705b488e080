//! What look-arounds at the ends of a pattern say of the text beside a match.

use crate::syntax::hir::{Around, Hir, Node, Side};

/// A literal in a look-around can be found again by the next search. This bounds the rereading.
const MAX_CONTEXT: usize = 64;

/// No deeper look-ahead is used, nor more parts of their bodies than this.
const MAX_DEPTH: usize = 12;
const FUEL: usize = 400;

/// The body of a short look-behind that must hold before `pattern` reads anything.
pub(super) fn look_behind(pattern: &Hir) -> Option<&Hir> {
    let mut items = Vec::new();
    pattern.flatten(&mut items);
    items.into_iter().take_while(|item| item.max_len == 0).find_map(|item| match &item.node {
        Node::Around(around) if demands(around, Side::Behind) => {
            Some(&around.body).filter(|body| body.max_len <= MAX_CONTEXT)
        }
        _ => None,
    })
}

/// A pattern that matches wherever `pattern` does, and goes on over the start of a look-ahead that
/// ends it or its branches. There is none if it has no look-ahead.
pub(super) fn with_look_ahead(pattern: &Hir) -> Option<Hir> {
    let is_ahead = |node: &Node| matches!(node, Node::Around(it) if demands(it, Side::Ahead));
    pattern.any(is_ahead).then(|| Extender { fuel: FUEL }.extend(pattern, MAX_DEPTH))?
}

fn demands(around: &Around, side: Side) -> bool {
    around.side == side && !around.negated
}

struct Extender {
    fuel: usize,
}

impl Extender {
    fn extend(&mut self, hir: &Hir, depth: usize) -> Option<Hir> {
        let depth = depth.checked_sub(1)?;
        match &hir.node {
            Node::Around(around) if demands(around, Side::Ahead) => {
                Some(self.opening(&[&around.body], MAX_CONTEXT, depth))
            }
            Node::Capture(_, body) => self.extend(body, depth),
            Node::Alternation(branches) => {
                let extended = Vec::from_iter(branches.iter().map(|it| self.extend(it, depth)));
                extended.iter().any(Option::is_some).then_some(())?;
                let either = |(new, old): (Option<Hir>, &Hir)| new.unwrap_or_else(|| old.clone());
                Some(Hir::alternation(extended.into_iter().zip(branches).map(either).collect()))
            }
            Node::Concat(items) => {
                let last_read = items.iter().rposition(|item| item.max_len > 0).unwrap_or(0);
                let ends = (last_read..items.len())
                    .filter_map(|index| Some((index, self.extend(&items[index], depth)?)));
                let (index, end) = ends
                    .max_by_key(|(index, end)| end.min_len.saturating_sub(items[*index].min_len))?;
                Some(Hir::concat(items[..index].iter().cloned().chain([end]).collect()))
            }
            _ => None,
        }
    }

    /// What every match of `parts` in a row starts with, in at most `room` bytes.
    fn opening(&mut self, parts: &[&Hir], mut room: usize, depth: usize) -> Hir {
        let (mut items, mut taken) = (Vec::new(), Vec::new());
        parts.iter().for_each(|part| part.flatten(&mut items));
        for (index, item) in items.iter().enumerate().filter(|(_, item)| item.max_len > 0) {
            self.fuel = self.fuel.saturating_sub(item.states.min(room).max(1));
            if self.fuel == 0 || depth == 0 {
                break;
            } else if item.max_len <= room {
                taken.push((*item).clone());
                room -= item.max_len;
                continue;
            }
            let mut opening = |parts: &[&Hir]| self.opening(parts, room, depth - 1);
            taken.push(match &item.node {
                Node::Alternation(all) => {
                    Hir::alternation(all.iter().map(|it| opening(&[it])).collect())
                }
                Node::Repeat(repeat, body) if repeat.min > 0 => opening(&[body]),
                Node::Repeat(_, body) => {
                    Hir::alternation(vec![opening(&[body]), opening(&items[index + 1..])])
                }
                _ => Hir::empty(),
            });
            break;
        }
        Hir::concat(taken)
    }
}
