//! Interned regular expressions, whose constructors simplify as they go.
//!
//! *Width* is the number of symbol occurrences once an expression uses only union, concatenation,
//! `*` and `?`. It is what the search makes small. `x+` and counts appear only in print.

use std::rc::Rc;

use crate::automata::alphabet::{Alphabet, ColumnId};
use crate::automata::class;
use crate::hash::FastMap;

/// An expression in an [`Algebra`]. Equal trees have equal ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(in crate::automata) struct Expr(u32);

/// ∅, the union of nothing.
pub(super) const NOTHING: Expr = Expr(0);
/// ε, the concatenation of nothing.
pub(super) const EMPTY_WORD: Expr = Expr(1);

/// The count of a star.
pub(super) const MANY: u32 = u32::MAX;

/// Past this depth an expression is made wider rather than deeper. `regex` refuses 250.
const DEEP: u32 = 200;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Symbols(Rc<[ColumnId]>),
    Concat(Rc<[Expr]>),
    Union(Rc<[Expr]>),
    /// From none to so many copies: `?`, `{0,n}` or `*`.
    UpTo(Expr, u32),
}

#[derive(Clone, Copy, Default)]
pub(super) struct Facts {
    pub width: u64,
    /// About how many characters it prints as.
    pub length: u64,
    /// How deep a parser finds it.
    pub depth: u32,
    pub nullable: bool,
}

pub(in crate::automata) struct Algebra {
    pub(super) alphabet: Alphabet,
    /// Whether a class costs what it takes to write, rather than a symbol for each member.
    pub(super) prices_spelling: bool,
    /// A count of steps taken. Searches stop by it rather than by a clock, so results repeat.
    pub(super) work: usize,
    nodes: Vec<(Node, Facts)>,
    ids: FastMap<Node, Expr>,
    concats: FastMap<[Expr; 2], Expr>,
    unions: FastMap<[Expr; 2], Expr>,
}

impl Algebra {
    pub(super) fn new(alphabet: &Alphabet) -> Algebra {
        let mut algebra = Algebra {
            alphabet: alphabet.clone(),
            prices_spelling: alphabet.has_classes(),
            work: 0,
            nodes: Vec::new(),
            ids: FastMap::default(),
            concats: FastMap::default(),
            unions: FastMap::default(),
        };
        algebra.intern(Node::Union([].into()));
        algebra.intern(Node::Concat([].into()));
        algebra
    }

    pub(super) fn node(&self, expr: Expr) -> &Node {
        &self.nodes[expr.0 as usize].0
    }

    pub(super) fn facts(&self, expr: Expr) -> Facts {
        self.nodes[expr.0 as usize].1
    }

    pub(super) fn width(&self, expr: Expr) -> u64 {
        self.facts(expr).width
    }

    /// What the search minimises.
    pub(super) fn cost(&self, expr: Expr) -> (u64, u64) {
        (self.width(expr), self.facts(expr).length)
    }

    /// The cheaper of two expressions, and the first on a tie.
    pub(super) fn cheaper(&self, first: Expr, second: Expr) -> Expr {
        if self.cost(second) < self.cost(first) { second } else { first }
    }

    /// The parts of a concatenation, or else the expression alone.
    pub(super) fn items<'a>(&'a self, expr: &'a Expr) -> &'a [Expr] {
        match self.node(*expr) {
            Node::Concat(items) => items,
            _ => std::slice::from_ref(expr),
        }
    }

    fn intern(&mut self, node: Node) -> Expr {
        self.work += match &node {
            Node::Concat(parts) | Node::Union(parts) => 4 + parts.len() / 4,
            Node::Symbols(columns) => 4 + columns.len() / 4,
            Node::UpTo(..) => 4,
        };
        if let Some(&expr) = self.ids.get(&node) {
            return expr;
        }
        let (expr, facts) = (Expr(self.nodes.len() as u32), self.measure(&node));
        self.nodes.push((node.clone(), facts));
        self.ids.insert(node, expr);
        self.work += 8;
        expr
    }

    fn measure(&mut self, node: &Node) -> Facts {
        let sum = |parts: &[Expr]| {
            parts.iter().map(|&it| self.facts(it)).fold(Facts::default(), |sum, part| Facts {
                width: sum.width.saturating_add(part.width),
                length: sum.length.saturating_add(part.length),
                depth: sum.depth.max(part.depth + 1),
                nullable: sum.nullable || part.nullable,
            })
        };
        match node {
            Node::Symbols(columns) => self.measure_symbols(columns),
            Node::Concat(items) => {
                // A run of one item prints as a count.
                let run = |run: &[Expr]| {
                    let once = self.facts(run[0]).length;
                    once.saturating_mul(run.len() as u64).min(once.saturating_add(3))
                };
                let length = items.chunk_by(Expr::eq).map(run).fold(0, u64::saturating_add);
                let nullable = items.iter().all(|&item| self.facts(item).nullable);
                Facts { length, nullable, ..sum(items) }
            }
            Node::Union(branches) => {
                let sum = sum(branches);
                let length = sum.length.saturating_add(branches.len() as u64 + 1);
                Facts { length, depth: sum.depth + 1, ..sum }
            }
            &Node::UpTo(body, max) => {
                let Facts { width, length, depth, .. } = self.facts(body);
                let is_grouped = matches!(self.node(body), Node::Concat(_));
                Facts {
                    width: width.saturating_mul(if max == MANY { 1 } else { max.into() }),
                    length: length.saturating_add(if is_grouped { 3 } else { 1 }),
                    depth: depth + 1 + u32::from(is_grouped),
                    nullable: true,
                }
            }
        }
    }

    fn measure_symbols(&mut self, columns: &[ColumnId]) -> Facts {
        let count: usize = columns.iter().map(|&id| self.alphabet.column(id).len()).sum();
        let chars = self.alphabet.chars_of(columns.iter().copied());
        self.work += 20 * chars.ranges().len();
        // Looking for names is slow, and a list of symbols seldom has one.
        let is_listed = !self.prices_spelling && count > 1;
        let spelled =
            if is_listed { class::spell_ranges(&chars) } else { class::spell_portably(&chars) };
        let length = spelled.chars().count();
        let width = if self.prices_spelling { count.min(length) } else { count };
        Facts { width: width as u64, length: length as u64, depth: 2, nullable: false }
    }

    /// One symbol from any of `columns`, which are in order.
    pub(super) fn symbols(&mut self, columns: &[ColumnId]) -> Expr {
        if columns.is_empty() { NOTHING } else { self.intern(Node::Symbols(columns.into())) }
    }

    pub(super) fn concat(&mut self, first: Expr, second: Expr) -> Expr {
        match (first, second) {
            (NOTHING, _) | (_, NOTHING) => return NOTHING,
            (EMPTY_WORD, other) | (other, EMPTY_WORD) => return other,
            _ => self.work += 2,
        }
        if let Some(&known) = self.concats.get(&[first, second]) {
            return known;
        }
        let joined = self.sequence(&[first, second]);
        self.concats.insert([first, second], joined);
        joined
    }

    /// The concatenation of `parts`. Neighbouring repeats of one body add up: `x?x*` is `x*`.
    pub(super) fn sequence(&mut self, parts: &[Expr]) -> Expr {
        if parts.contains(&NOTHING) {
            return NOTHING;
        }
        let mut items: Vec<Expr> = Vec::new();
        for part in parts {
            let seam = items.len();
            items.extend(self.items(part));
            if let Some(&[left, right]) = items.get(seam.saturating_sub(1)..seam + 1)
                && let Some(sum) = self.sum(left, right).or_else(|| self.sum(right, left))
            {
                items[seam - 1] = self.intern(sum);
                items.remove(seam);
            }
        }
        match items[..] {
            [only] => only,
            _ => self.intern(Node::Concat(items.into())),
        }
    }

    /// Two repeats as one, if the first fills the gaps between the counts of the second:
    /// `x?(xx)?` is `x{0,3}`.
    fn sum(&self, fine: Expr, coarse: Expr) -> Option<Node> {
        let (&Node::UpTo(a, m), &Node::UpTo(b, n)) = (self.node(fine), self.node(coarse)) else {
            return None;
        };
        let unit = self.items(&a);
        let copies = (self.items(&b).len() / unit.len()) as u32;
        let is_multiple = a == b || self.items(&b).chunks(unit.len()).all(|it| it == unit);
        (is_multiple && copies - 1 <= m)
            .then(|| Node::UpTo(a, m.saturating_add(n.saturating_mul(copies))))
    }

    /// `before around* after`, which is what ripping a state makes of each path through it.
    pub(super) fn path(&mut self, before: Expr, around: Expr, after: Expr) -> Expr {
        let looped = self.star(around);
        let head = self.concat(before, looped);
        if self.facts(after).depth < DEEP {
            return self.concat(head, after);
        }
        let (branches, is_optional) = self.branches(after);
        let paths = branches.into_iter().chain(is_optional.then_some(EMPTY_WORD));
        let paths = paths.map(|branch| self.concat(head, branch)).collect();
        self.union_of(paths, false)
    }

    pub(super) fn star(&mut self, body: Expr) -> Expr {
        match self.under_star(body) {
            NOTHING => EMPTY_WORD,
            body => self.intern(Node::UpTo(body, MANY)),
        }
    }

    /// From none to `max` copies of `body`.
    pub(super) fn up_to(&mut self, body: Expr, max: u32) -> Expr {
        match (body, max) {
            (_, MANY) => self.star(body),
            (NOTHING | EMPTY_WORD, _) => EMPTY_WORD,
            (_, 1) => self.union(body, EMPTY_WORD),
            _ => self.intern(Node::UpTo(body, max)),
        }
    }

    /// Drops what a star around `expr` makes needless: `(x*y?)*` is `(x|y)*`.
    fn under_star(&mut self, expr: Expr) -> Expr {
        match self.node(expr).clone() {
            Node::UpTo(body, _) => self.under_star(body),
            Node::Concat(parts) | Node::Union(parts) if self.facts(expr).nullable => {
                parts.iter().fold(NOTHING, |all, &part| {
                    let part = self.under_star(part);
                    self.union(all, part)
                })
            }
            _ => match self.optional_repeat(expr) {
                Some((body, _)) => self.under_star(body),
                None => expr,
            },
        }
    }

    /// Reads `expr?` as one repeat, if it has the form `u(vu)*v`: that and ε make `(uv)*`.
    fn optional_repeat(&mut self, expr: Expr) -> Option<(Expr, u32)> {
        let Node::Concat(items) = self.node(expr) else { return None };
        let (index, max) = items.iter().enumerate().find_map(|(index, &item)| {
            let Node::UpTo(body, max) = self.node(item) else { return None };
            let rotated = items[index + 1..].iter().chain(&items[..index]);
            rotated.eq(self.items(body)).then_some((index, *max))
        })?;
        let body = [&items[..index], &items[index + 1..]].concat();
        Some((self.sequence(&body), max.saturating_add(1)))
    }

    pub(super) fn union(&mut self, first: Expr, second: Expr) -> Expr {
        match (first, second) {
            (NOTHING, other) | (other, NOTHING) => return other,
            _ if first == second => return first,
            _ => self.work += 2,
        }
        let key = [first.min(second), first.max(second)];
        if let Some(&known) = self.unions.get(&key) {
            return known;
        }
        let joined = self.factor(key[0], key[1]).unwrap_or_else(|| self.merge(key[0], key[1]));
        self.unions.insert(key, joined);
        joined
    }

    /// The alternatives of `expr` other than ε, and whether ε is one.
    fn branches(&self, expr: Expr) -> (Vec<Expr>, bool) {
        match *self.node(expr) {
            _ if expr == EMPTY_WORD => (Vec::new(), true),
            Node::Union(ref branches) => (branches.to_vec(), false),
            Node::UpTo(body, 1) => (self.branches(body).0, true),
            _ => (vec![expr], false),
        }
    }

    /// Adds each branch of one side to those of the other, joining it with the most alike.
    fn merge(&mut self, first: Expr, second: Expr) -> Expr {
        let mut sides = [self.branches(first), self.branches(second)];
        sides.sort_by_key(|side| side.0.len());
        let [(mut pending, a), (mut kept, b)] = sides;
        let mut is_optional = a || b;
        while let Some(branch) = pending.pop() {
            self.work += kept.len();
            let gains = kept.iter().map(|&other| self.shared_width(branch, other)).zip(0..);
            let joined = gains
                .max()
                .filter(|best| best.0 > 0)
                .and_then(|(_, index)| Some((self.join(branch, kept[index])?, index)));
            match joined {
                Some((joined, index)) => {
                    kept.swap_remove(index);
                    let (branches, has_empty) = self.branches(joined);
                    is_optional |= has_empty;
                    pending.extend(branches);
                }
                None => kept.push(branch),
            }
        }
        self.union_of(kept, is_optional)
    }

    /// How much joining two branches saves. Two classes always join.
    fn shared_width(&self, first: Expr, second: Expr) -> u64 {
        if let (Node::Symbols(_), Node::Symbols(_)) = (self.node(first), self.node(second)) {
            return u64::MAX;
        }
        let (a, b) = (self.items(&first), self.items(&second));
        let (head, tail) = common_ends(a, b);
        let shared = a[..head].iter().chain(&a[a.len() - tail..]);
        shared.map(|&item| self.width(item)).fold(0, u64::saturating_add)
    }

    fn join(&mut self, first: Expr, second: Expr) -> Option<Expr> {
        let (Node::Symbols(a), Node::Symbols(b)) = (self.node(first), self.node(second)) else {
            return if first == second { Some(first) } else { self.factor(first, second) };
        };
        let mut columns = [&a[..], &b[..]].concat();
        columns.sort_unstable();
        columns.dedup();
        Some(self.symbols(&columns))
    }

    /// `pxs|pys` as `p(x|y)s`, if the two share an end.
    fn factor(&mut self, first: Expr, second: Expr) -> Option<Expr> {
        let (a, b) = (self.items(&first), self.items(&second));
        let (head, tail) = common_ends(a, b);
        if head + tail == 0 || self.facts(first).depth.max(self.facts(second).depth) >= DEEP {
            return None;
        }
        let (mut items, b) = (a.to_vec(), b[head..b.len() - tail].to_vec());
        let middle = head..items.len() - tail;
        let (a, b) = (self.sequence(&items[middle.clone()]), self.sequence(&b));
        items.splice(middle, [self.union(a, b)]);
        Some(self.sequence(&items))
    }

    /// The union of `branches` as they are, and of ε if `is_optional`.
    fn union_of(&mut self, mut branches: Vec<Expr>, is_optional: bool) -> Expr {
        let mut needs_mark = is_optional && !branches.iter().any(|&it| self.facts(it).nullable);
        for branch in &mut branches {
            if needs_mark && let Some((body, max)) = self.optional_repeat(*branch) {
                *branch = self.intern(Node::UpTo(body, max));
                needs_mark = false;
            }
        }
        branches.sort_unstable();
        let union = match branches[..] {
            [] if needs_mark => return EMPTY_WORD,
            [only] => only,
            _ => self.intern(Node::Union(branches.into())),
        };
        if needs_mark { self.intern(Node::UpTo(union, 1)) } else { union }
    }
}

/// How many items two sequences share at the front, and how many more at the back.
fn common_ends(a: &[Expr], b: &[Expr]) -> (usize, usize) {
    let head = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    let rests = a[head..].iter().rev().zip(b[head..].iter().rev());
    (head, rests.take_while(|(a, b)| a == b).count())
}
