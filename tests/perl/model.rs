//! Random patterns as trees, and what Perl makes of them, by the most obvious backtracking. It shares
//! nothing with the library, not even a parser.

use std::cell::Cell;
use std::fmt;
use std::ops::Range;

use fastrand::Rng;

pub type Groups = Vec<Option<Range<usize>>>;

/// Each class as it is written, and its members among [`LETTERS`].
const CLASSES: [(&str, &str); 12] = [
    ("a", "a"),
    ("a", "a"),
    ("a", "a"),
    ("b", "b"),
    ("b", "b"),
    ("c", "c"),
    ("é", "é"),
    ("[ab]", "ab"),
    ("[^a]", "bcé \n"),
    (".", "abcé "),
    (r"\w", "abcé"),
    (r"\s", " \n"),
];
const LETTERS: [char; 11] = ['a', 'a', 'a', 'a', 'b', 'b', 'b', 'c', 'é', ' ', '\n'];
const ASSERTIONS: [&str; 8] = ["^", "$", r"\b", r"\B", r"\z", "(?m:^)", "(?m:$)", r"\G"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Greed {
    Greedy,
    Lazy,
    Possessive,
}

enum Tree {
    Class(&'static str, &'static str),
    Assertion(&'static str),
    Keep,
    Sequence(Vec<Tree>),
    Either(Vec<Tree>),
    Group(usize, Box<Tree>),
    Atomic(Box<Tree>),
    Around { is_ahead: bool, is_negated: bool, body: Box<Tree> },
    Repeat { min: usize, max: Option<usize>, greed: Greed, body: Box<Tree> },
    Backreference(usize),
    Call(usize),
    IfSet(usize, Box<[Tree; 2]>),
}

pub struct Pattern {
    tree: Tree,
    groups: usize,
}

struct Grower<'r> {
    rng: &'r mut Rng,
    groups: usize,
    may_backtrack: bool,
}

impl Grower<'_> {
    fn several(&mut self, mut make: impl FnMut(&mut Self) -> Tree) -> Vec<Tree> {
        (0..self.rng.usize(2..=3)).map(|_| make(self)).collect()
    }

    fn class(&mut self) -> Tree {
        let (written, members) = CLASSES[self.rng.usize(..CLASSES.len())];
        Tree::Class(written, members)
    }

    fn group(&mut self, make: impl FnOnce(&mut Self) -> Tree) -> Tree {
        self.groups += 1;
        Tree::Group(self.groups, Box::new(make(self)))
    }

    /// `is_open` is false inside whatever `\K` or `\G` must stay out of.
    fn tree(&mut self, depth: usize, is_open: bool) -> Tree {
        let inner = |this: &mut Self| this.tree(depth - 1, is_open);
        let enclosed = |this: &mut Self| Box::new(this.tree(depth - 1, false));
        let may_refer = self.may_backtrack && self.groups > 0;
        match self.rng.usize(if depth == 0 { 0..8 } else { 4..30 }) {
            0 if is_open && self.rng.usize(..4) == 0 => Tree::Keep,
            0 => Tree::Sequence(Vec::new()),
            4 => Tree::Assertion(
                ASSERTIONS[self.rng.usize(..ASSERTIONS.len() - usize::from(!is_open))],
            ),
            1 | 5 | 6 if may_refer => Tree::Backreference(self.rng.usize(1..=self.groups)),
            2 if may_refer => Tree::Call(self.rng.usize(1..=self.groups)),
            1..8 => self.class(),
            8 if may_refer => {
                Tree::IfSet(self.rng.usize(1..=self.groups), Box::new([inner(self), inner(self)]))
            }
            8..13 => Tree::Sequence(self.several(inner)),
            13..16 => Tree::Either(self.several(inner)),
            16..19 => self.group(|this| this.tree(depth - 1, is_open && !this.may_backtrack)),
            19..21 => Tree::Atomic(enclosed(self)),
            21..23 => Tree::Around {
                is_ahead: true,
                is_negated: self.rng.usize(..3) == 0,
                body: enclosed(self),
            },
            23 => {
                let branch = |this: &mut Self| {
                    let width = this.rng.usize(1..=2);
                    this.fixed(depth - 1, width)
                };
                let body =
                    if self.rng.bool() { branch(self) } else { Tree::Either(self.several(branch)) };
                Tree::Around {
                    is_ahead: false,
                    is_negated: self.rng.usize(..3) == 0,
                    body: Box::new(body),
                }
            }
            _ => {
                let counts = [
                    (0, None),
                    (0, None),
                    (1, None),
                    (1, None),
                    (0, Some(1)),
                    (2, None),
                    (2, Some(2)),
                    (0, Some(2)),
                    (1, Some(3)),
                ];
                let (min, max) = counts[self.rng.usize(..counts.len())];
                let greed = [Greed::Greedy, Greed::Greedy, Greed::Lazy, Greed::Possessive]
                    [self.rng.usize(..4)];
                let body = Box::new(self.tree(depth - 1, is_open && greed != Greed::Possessive));
                Tree::Repeat { min, max, greed, body }
            }
        }
    }

    /// A tree that reads exactly `width` characters, as a look-behind must in Perl.
    fn fixed(&mut self, depth: usize, width: usize) -> Tree {
        match self.rng.usize(if depth == 0 { 0..1 } else { 0..6 }) {
            1 | 2 => self.group(|this| this.fixed(depth - 1, width)),
            3 => Tree::Sequence(vec![Tree::Either(
                self.several(|this| this.fixed(depth - 1, width)),
            )]),
            4 => {
                let body = Box::new(self.tree(depth - 1, false));
                let ahead = Tree::Around { is_ahead: true, is_negated: self.rng.bool(), body };
                Tree::Sequence(vec![ahead, self.fixed(depth - 1, width)])
            }
            5 => {
                let body = Box::new(self.fixed(depth - 1, 1));
                Tree::Repeat { min: width, max: Some(width), greed: Greed::Greedy, body }
            }
            _ => Tree::Sequence((0..width).map(|_| self.class()).collect()),
        }
    }
}

pub fn random_text(rng: &mut Rng, longest: usize) -> String {
    let letters = &LETTERS[..[7, LETTERS.len()][rng.usize(..2)]];
    (0..rng.usize(..=longest)).map(|_| letters[rng.usize(..letters.len())]).collect()
}

impl Pattern {
    /// With `may_backtrack`, it can have backreferences, conditionals and calls.
    pub fn random(rng: &mut Rng, may_backtrack: bool) -> Pattern {
        let depth = rng.usize(1..=4);
        let mut grower = Grower { rng, groups: 0, may_backtrack };
        let mut items =
            Vec::from_iter(may_backtrack.then(|| grower.group(|it| it.tree(depth - 1, false))));
        items.extend([grower.tree(depth, true), grower.tree(depth - 1, true)]);
        Pattern { tree: Tree::Sequence(items), groups: grower.groups }
    }

    /// The first match from `from`. The outer `None` means that finding out takes too long.
    pub fn captures_at(&self, text: &str, from: usize) -> Option<Option<Groups>> {
        let run =
            Run { root: &self.tree, text, from, fuel: Cell::new(20_000), depth: Cell::new(0) };
        let mut found = None;
        let _ = (from..=text.len()).filter(|&at| text.is_char_boundary(at)).any(|start| {
            let mut groups = vec![None; self.groups + 1];
            groups[0] = Some(start..start);
            run.matches(&self.tree, start, &groups, &mut |end, groups| {
                found.insert(groups.clone())[0].as_mut().map(|whole| whole.end = end).is_some()
            })
        });
        (run.fuel.get() > 0).then_some(found)
    }

    /// Every match, but for an empty one that touches the one before.
    pub fn captures_iter(&self, text: &str) -> Option<Vec<Groups>> {
        let (mut all, mut from, mut previous_end) = (Vec::new(), 0, None);
        while let Some(groups) = self.captures_at(text, from)? {
            let end = groups[0].as_ref()?.end;
            if previous_end.replace(end) != Some(end) {
                from = end;
                all.push(groups);
                continue;
            }
            // The search goes on, but `\G` stays behind.
            let Some(next) = text[end..].chars().next() else { break };
            if self.to_string().contains(r"\G") {
                return None;
            }
            from = end + next.len_utf8();
        }
        Some(all)
    }
}

impl Tree {
    fn children(&self) -> &[Tree] {
        match self {
            Tree::Sequence(items) | Tree::Either(items) => items,
            Tree::IfSet(_, branches) => &branches[..],
            Tree::Group(_, body)
            | Tree::Atomic(body)
            | Tree::Around { body, .. }
            | Tree::Repeat { body, .. } => std::slice::from_ref(body),
            _ => &[],
        }
    }

    fn group(&self, number: usize) -> Option<&Tree> {
        match self {
            Tree::Group(own, body) if *own == number => Some(body),
            _ => self.children().iter().find_map(|child| child.group(number)),
        }
    }
}

/// What is left to match. It is given the place and the groups so far.
type Then<'a> = &'a mut dyn FnMut(usize, &Groups) -> bool;

struct Run<'a> {
    root: &'a Tree,
    text: &'a str,
    from: usize,
    fuel: Cell<usize>,
    depth: Cell<usize>,
}

impl Run<'_> {
    fn matches(&self, tree: &Tree, at: usize, groups: &Groups, then: Then) -> bool {
        self.fuel.set(if self.depth.get() > 300 { 0 } else { self.fuel.get().saturating_sub(1) });
        self.depth.set(self.depth.get() + 1);
        let matches = self.fuel.get() > 0 && self.step(tree, at, groups, then);
        self.depth.set(self.depth.get() - 1);
        matches
    }

    fn step(&self, tree: &Tree, at: usize, groups: &Groups, then: Then) -> bool {
        let with = |groups: &Groups, number: usize, span: Range<usize>| {
            let mut groups = groups.clone();
            groups[number] = Some(span);
            groups
        };
        match tree {
            Tree::Class(_, members) => {
                let next = self.text[at..].chars().next().filter(|&c| members.contains(c));
                next.is_some_and(|c| then(at + c.len_utf8(), groups))
            }
            Tree::Assertion(written) => self.holds(written, at) && then(at, groups),
            Tree::Keep => then(at, &with(groups, 0, at..at)),
            Tree::Sequence(items) => self.sequence(items, at, groups, then),
            Tree::Either(branches) => branches.iter().any(|it| self.matches(it, at, groups, then)),
            Tree::Group(number, body) => self.matches(body, at, groups, &mut |end, groups| {
                then(end, &with(groups, *number, at..end))
            }),
            Tree::Atomic(body) => first(|keep| self.matches(body, at, groups, keep))
                .is_some_and(|(end, groups)| then(end, &groups)),
            Tree::Around { is_ahead, is_negated, body } => {
                let seen = first(|keep| match is_ahead {
                    true => self.matches(body, at, groups, keep),
                    false => self.ends_at(body, at, groups, keep),
                });
                match seen {
                    Some((_, groups)) => !is_negated && then(at, &groups),
                    None => *is_negated && then(at, groups),
                }
            }
            Tree::Repeat { greed: Greed::Possessive, .. } => {
                first(|keep| self.repeat(tree, 0, at, groups, keep))
                    .is_some_and(|(end, groups)| then(end, &groups))
            }
            Tree::Repeat { .. } => self.repeat(tree, 0, at, groups, then),
            Tree::Backreference(number) => groups[*number].clone().is_some_and(|span| {
                self.text[at..].starts_with(&self.text[span.clone()])
                    && then(at + span.len(), groups)
            }),
            Tree::Call(number) => {
                let body = self.root.group(*number).expect("the group exists");
                self.matches(body, at, groups, &mut |end, _| then(end, groups))
            }
            Tree::IfSet(number, branches) => {
                self.matches(&branches[usize::from(groups[*number].is_none())], at, groups, then)
            }
        }
    }

    fn sequence(&self, items: &[Tree], at: usize, groups: &Groups, then: Then) -> bool {
        let Some((item, rest)) = items.split_first() else { return then(at, groups) };
        self.matches(item, at, groups, &mut |at, groups| self.sequence(rest, at, groups, then))
    }

    fn ends_at(&self, body: &Tree, at: usize, groups: &Groups, then: Then) -> bool {
        let branches =
            if let Tree::Either(branches) = body { branches } else { std::slice::from_ref(body) };
        branches.iter().any(|branch| {
            self.text[..at].char_indices().rev().take(2).any(|(start, _)| {
                self.matches(branch, start, groups, &mut |end, groups| {
                    end == at && then(at, groups)
                })
            })
        })
    }

    fn repeat(&self, tree: &Tree, done: usize, at: usize, groups: &Groups, then: Then) -> bool {
        let Tree::Repeat { min, max, greed, body } = tree else { unreachable!() };
        let more = |then: Then| {
            Some(done) != *max
                && self.matches(body, at, groups, &mut |end, groups| match end == at
                    && max.is_none()
                    && done + 1 >= *min
                {
                    true => then(end, groups),
                    false => self.repeat(tree, done + 1, end, groups, then),
                })
        };
        let tries_more_first = done < *min || *greed != Greed::Lazy;
        tries_more_first && more(then)
            || done >= *min && then(at, groups)
            || !tries_more_first && more(then)
    }

    fn holds(&self, assertion: &str, at: usize) -> bool {
        let (before, after) = self.text.split_at(at);
        let is_edge =
            before.ends_with(char::is_alphabetic) != after.starts_with(char::is_alphabetic);
        match assertion {
            "^" => at == 0,
            "$" => after.is_empty() || after == "\n",
            r"\b" => is_edge,
            r"\B" => !is_edge,
            r"\z" => after.is_empty(),
            "(?m:^)" => at == 0 || before.ends_with('\n') && !after.is_empty(),
            "(?m:$)" => after.is_empty() || after.starts_with('\n'),
            _ => at == self.from,
        }
    }
}

/// The first way that `search` finds.
fn first(search: impl FnOnce(Then) -> bool) -> Option<(usize, Groups)> {
    let mut found = None;
    search(&mut |end, groups| {
        found = Some((end, groups.clone()));
        true
    });
    found
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.tree.in_sequence())
    }
}

impl Tree {
    fn in_sequence(&self) -> String {
        if let Tree::Either(_) = self { format!("(?:{})", self.written()) } else { self.written() }
    }

    fn written(&self) -> String {
        match self {
            Tree::Class(written, _) | Tree::Assertion(written) => (*written).to_owned(),
            Tree::Keep => r"\K".to_owned(),
            Tree::Sequence(items) => items.iter().map(Tree::in_sequence).collect(),
            Tree::Either(branches) => Vec::from_iter(branches.iter().map(Tree::written)).join("|"),
            Tree::Group(_, body) => format!("({})", body.written()),
            Tree::Atomic(body) => format!("(?>{})", body.written()),
            Tree::Around { is_ahead, is_negated, body } => {
                let (side, sign) =
                    (if *is_ahead { "" } else { "<" }, if *is_negated { '!' } else { '=' });
                format!("(?{side}{sign}{})", body.written())
            }
            Tree::Repeat { min, max, greed, body } => {
                let body = match **body {
                    Tree::Class(..) | Tree::Group(..) | Tree::Atomic(_) => body.written(),
                    _ => format!("(?:{})", body.written()),
                };
                let count = match (min, max) {
                    (0, None) => "*".to_owned(),
                    (1, None) => "+".to_owned(),
                    (0, Some(1)) => "?".to_owned(),
                    (_, None) => format!("{{{min},}}"),
                    (_, Some(max)) => format!("{{{min},{max}}}"),
                };
                body + &count + ["", "?", "+"][*greed as usize]
            }
            Tree::Backreference(number) => format!(r"\g{{{number}}}"),
            Tree::Call(number) => format!(r"\g<{number}>"),
            Tree::IfSet(number, branches) => {
                format!("(?({number}){}|{})", branches[0].in_sequence(), branches[1].in_sequence())
            }
        }
    }
}
