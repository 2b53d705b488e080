//! A slow, obvious matcher: it backtracks through every way to match, best first.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

use regex_syntax::hir::{Class, Hir, HirKind, Look, Repetition};

use super::case::Options;
use super::searcher::{Groups, Span};
use super::tree::{Role, Tree};

/// A step and, last, the step that follows it.
enum Step {
    Byte(u8, usize),
    Class(Class, usize),
    Assert(Look, usize),
    Around {
        body: usize,
        is_ahead: bool,
        is_negated: bool,
        next: usize,
    },
    Save(usize, usize),
    /// Try each of these in turn.
    Fork(Vec<usize>),
    Accept,
}

const ACCEPT: usize = 0;

pub struct Reference {
    steps: Vec<Step>,
    entry: usize,
    roles: Vec<Role>,
    /// As in `regex`, groups at the end that are repeated `{0}` times are not counted.
    slots: usize,
    options: Options,
    pub starts_inside_chars: bool,
}

impl Reference {
    pub fn new(pattern: &str, options: &Options) -> Option<Reference> {
        let Tree { hir, roles, .. } =
            Tree::parse(pattern, options).filter(|tree| !tree.is_perls)?;
        let mut reference = Reference {
            steps: vec![Step::Accept],
            entry: 0,
            roles,
            slots: 2,
            options: *options,
            starts_inside_chars: options.bytes,
        };
        reference.entry = reference.compile(&hir, ACCEPT);
        Some(reference)
    }

    pub fn on<'a>(&'a self, text: &'a [u8]) -> Run<'a> {
        Run { reference: self, text, looks: RefCell::default() }
    }

    /// Whether it has no assertion and no empty class, so that every way through can be completed.
    pub fn is_plain(&self) -> bool {
        self.steps.iter().all(|step| match step {
            Step::Class(class, _) => !class.is_empty(),
            _ => !matches!(step, Step::Assert(..) | Step::Around { .. }),
        })
    }

    fn add(&mut self, step: Step) -> usize {
        self.steps.push(step);
        self.steps.len() - 1
    }

    /// Adds the steps that match `hir` and go on to `next`, and returns the first.
    fn compile(&mut self, hir: &Hir, next: usize) -> usize {
        match hir.kind() {
            HirKind::Empty => next,
            HirKind::Literal(literal) => {
                literal.0.iter().rfold(next, |next, &byte| self.add(Step::Byte(byte, next)))
            }
            HirKind::Class(class) => self.add(Step::Class(class.clone(), next)),
            HirKind::Look(look) => self.add(Step::Assert(*look, next)),
            HirKind::Repetition(repetition) => self.repeat(repetition, next),
            HirKind::Capture(group) => match self.roles[group.index as usize] {
                Role::Atomic => unreachable!("such a pattern has no reference"),
                Role::Keep => self.add(Step::Save(0, next)),
                Role::Capture(number) => {
                    self.slots = self.slots.max(2 * number + 2);
                    let close = self.add(Step::Save(2 * number + 1, next));
                    let body = self.compile(&group.sub, close);
                    self.add(Step::Save(2 * number, body))
                }
                Role::Look { is_ahead, is_negated } => {
                    let body = self.compile(&group.sub, ACCEPT);
                    self.add(Step::Around { body, is_ahead, is_negated, next })
                }
            },
            HirKind::Concat(parts) => {
                parts.iter().rfold(next, |next, part| self.compile(part, next))
            }
            HirKind::Alternation(branches) => {
                let entries = branches.iter().map(|branch| self.compile(branch, next)).collect();
                self.add(Step::Fork(entries))
            }
        }
    }

    fn repeat(&mut self, repetition: &Repetition, exit: usize) -> usize {
        let &Repetition { min, max, greedy, ref sub } = repetition;
        let or_exit = |more| Step::Fork(if greedy { vec![more, exit] } else { vec![exit, more] });
        let (tail, copies) = match max {
            Some(max) => {
                let optional = |next, _| {
                    let copy = self.compile(sub, next);
                    self.add(or_exit(copy))
                };
                ((min..max).fold(exit, optional), min)
            }
            None => {
                let again = self.add(Step::Accept);
                let body = self.compile(sub, again);
                self.steps[again] = or_exit(body);
                match min {
                    0 if self.can_be_empty(sub) => (self.add(or_exit(body)), 0),
                    0 => (again, 0),
                    _ => (body, min - 1),
                }
            }
        };
        (0..copies).fold(tail, |next, _| self.compile(sub, next))
    }

    fn can_be_empty(&self, hir: &Hir) -> bool {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => true,
            HirKind::Literal(_) | HirKind::Class(_) => false,
            HirKind::Repetition(it) => it.min == 0 || self.can_be_empty(&it.sub),
            HirKind::Capture(it) => {
                !matches!(self.roles[it.index as usize], Role::Capture(_))
                    || self.can_be_empty(&it.sub)
            }
            HirKind::Concat(parts) => parts.iter().all(|part| self.can_be_empty(part)),
            HirKind::Alternation(branches) => branches.iter().any(|it| self.can_be_empty(it)),
        }
    }
}

/// A step at a place in the text. The first way to reach one is the best, so none is tried twice.
type Tried = HashSet<(usize, usize)>;

/// The reference at work on one text.
pub struct Run<'a> {
    reference: &'a Reference,
    pub text: &'a [u8],
    /// For the body of each look-around, the places where it matches.
    looks: RefCell<HashMap<usize, HashSet<usize>>>,
}

impl Run<'_> {
    /// The leftmost match that starts at `from` or later.
    pub fn find(&self, from: usize) -> Option<Groups> {
        let mut tried = Tried::new();
        (from..=self.text.len()).find_map(|start| self.best(start, &mut tried))
    }

    pub fn find_anchored(&self, start: usize) -> Option<Groups> {
        self.best(start, &mut Tried::new())
    }

    pub fn find_all(&self) -> Vec<Groups> {
        iterate(|from| self.find(from), |groups| groups[0].clone())
    }

    pub fn is_full_match(&self) -> bool {
        self.ends(self.reference.entry, 0, &mut Tried::new()).contains(&self.text.len())
    }

    /// Whether some way through the pattern reads the whole text.
    pub fn can_be_read(&self) -> bool {
        let mut tried = Tried::new();
        self.ends(self.reference.entry, 0, &mut tried);
        tried.iter().any(|&(_, at)| at == self.text.len())
    }

    fn best(&self, start: usize, tried: &mut Tried) -> Option<Groups> {
        let Reference { entry, slots, options, starts_inside_chars, .. } = self.reference;
        let covers_start = |back: usize| {
            let c = start.checked_sub(back).and_then(|at| first_char(&self.text[at..]));
            c.is_some_and(|c| c.len_utf8() > back)
        };
        if !starts_inside_chars && (1..4).any(covers_start) {
            return None;
        }
        let mut slots = vec![None; *slots];
        slots[0] = Some(start);
        let mut best: Option<Vec<Option<usize>>> = None;
        self.explore(*entry, start, slots, tried, &mut |end, mut slots| {
            slots[1] = Some(end);
            if best.as_ref().is_none_or(|best| best[1] < slots[1]) {
                best = Some(slots);
            }
            options.longest
        });
        Some(best?.chunks(2).map(|pair| Some(pair[0]?..pair[1]?)).collect())
    }

    fn ends(&self, entry: usize, start: usize, tried: &mut Tried) -> Vec<usize> {
        let mut ends = Vec::new();
        self.explore(entry, start, Vec::new(), tried, &mut |end, _| {
            ends.push(end);
            true
        });
        ends
    }

    /// Gives `accept` the end and the slots of each match, for as long as it returns true.
    fn explore(
        &self,
        entry: usize,
        start: usize,
        slots: Vec<Option<usize>>,
        tried: &mut Tried,
        accept: &mut dyn FnMut(usize, Vec<Option<usize>>) -> bool,
    ) {
        let mut stack = vec![(entry, start, slots)];
        while let Some((step, at, mut slots)) = stack.pop() {
            if !tried.insert((step, at)) {
                continue;
            }
            let (width, next) = match &self.reference.steps[step] {
                Step::Byte(byte, next) => ((self.text.get(at) == Some(byte)).then_some(1), next),
                Step::Class(class, next) => (width_in(class, &self.text[at..]), next),
                Step::Assert(look, next) => (self.holds(*look, at).then_some(0), next),
                Step::Around { body, is_ahead, is_negated, next } => {
                    ((self.sees(*body, *is_ahead, at) != *is_negated).then_some(0), next)
                }
                Step::Save(slot, next) => {
                    slots.get_mut(*slot).into_iter().for_each(|slot| *slot = Some(at));
                    (Some(0), next)
                }
                Step::Fork(ways) => {
                    stack.extend(ways.iter().rev().map(|&way| (way, at, slots.clone())));
                    continue;
                }
                Step::Accept => match accept(at, slots) {
                    true => continue,
                    false => return,
                },
            };
            stack.extend(width.map(|width| (*next, at + width, slots)));
        }
    }

    fn sees(&self, body: usize, is_ahead: bool, at: usize) -> bool {
        if !self.looks.borrow().contains_key(&body) {
            let starts = 0..=self.text.len();
            let places = if is_ahead {
                starts
                    .filter(|&start| !self.ends(body, start, &mut Tried::new()).is_empty())
                    .collect()
            } else {
                let mut tried = Tried::new();
                starts.flat_map(|start| self.ends(body, start, &mut tried)).collect()
            };
            self.looks.borrow_mut().insert(body, places);
        }
        self.looks.borrow()[&body].contains(&at)
    }

    fn holds(&self, look: Look, at: usize) -> bool {
        use Look::*;
        let (before, after) = self.text.split_at(at);
        let (last, next) = (before.last().copied(), after.first().copied());
        let terminator = self.reference.options.line_terminator;
        let splits_crlf = last == Some(b'\r') && next == Some(b'\n');
        let is_crlf_edge = |byte| matches!(byte, None | Some(b'\r' | b'\n')) && !splits_crlf;
        let ascii = [last, next].map(|byte| byte.is_some_and(regex_syntax::is_word_byte));
        // `None` stands for bytes that are not UTF-8.
        let unicode = [(before, last_char(before)), (after, first_char(after))].map(|(side, c)| {
            if side.is_empty() { Some(false) } else { c.map(regex_syntax::is_word_character) }
        });
        let is_word = unicode.map(|side| side == Some(true));
        match look {
            Start => last.is_none(),
            End => next.is_none(),
            StartLF => last.is_none_or(|byte| byte == terminator),
            EndLF => next.is_none_or(|byte| byte == terminator),
            StartCRLF => is_crlf_edge(last),
            EndCRLF => is_crlf_edge(next),
            WordAscii => ascii[0] != ascii[1],
            WordAsciiNegate => ascii[0] == ascii[1],
            WordStartAscii => ascii == [false, true],
            WordEndAscii => ascii == [true, false],
            WordStartHalfAscii => !ascii[0],
            WordEndHalfAscii => !ascii[1],
            WordUnicode => is_word[0] != is_word[1],
            WordUnicodeNegate => unicode[0].is_some() && unicode[0] == unicode[1],
            WordStartUnicode => is_word == [false, true],
            WordEndUnicode => is_word == [true, false],
            WordStartHalfUnicode => unicode[0] == Some(false),
            WordEndHalfUnicode => unicode[1] == Some(false),
        }
    }
}

/// Every match that `find` gives, but for an empty one at the end of the match before it.
pub fn iterate<T>(find: impl Fn(usize) -> Option<T>, span: fn(&T) -> Option<Span>) -> Vec<T> {
    let (mut all, mut from, mut last_end) = (Vec::new(), 0, None);
    while let Some(found) = find(from) {
        let end = span(&found).expect("a match has a span").end;
        if last_end == Some(end) {
            from += 1;
        } else {
            (from, last_end) = (end, Some(end));
            all.push(found);
        }
    }
    all
}

/// The length of the member of `class` that `text` starts with.
fn width_in(class: &Class, text: &[u8]) -> Option<usize> {
    match class {
        Class::Bytes(class) => {
            let byte = text.first()?;
            class.iter().any(|range| (range.start()..=range.end()).contains(byte)).then_some(1)
        }
        Class::Unicode(class) => {
            let c = first_char(text)?;
            let range = class.ranges().get(class.ranges().partition_point(|it| it.end() < c))?;
            (range.start() <= c).then_some(c.len_utf8())
        }
    }
}

fn first_char(text: &[u8]) -> Option<char> {
    (1..=4).find_map(|width| str::from_utf8(text.get(..width)?).ok()?.chars().next())
}

fn last_char(text: &[u8]) -> Option<char> {
    let tail = |width: usize| text.get(text.len().checked_sub(width)?..);
    (1..=4).find_map(|width| str::from_utf8(tail(width)?).ok()?.chars().next_back())
}
