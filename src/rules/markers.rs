//! Runs a rule over a short stretch of text with a bit for each position, as Parabix does.
//!
//! A *marker* is a position that a match can have reached. Each operation moves all the markers at
//! once, so a counted repeat costs a few shifts, where it would cost a DFA a state for each count.
//! That tells where matches end, though not which of them a pattern prefers.

use std::ops::RangeInclusive;
use std::sync::OnceLock;

use super::bits::Bits;
use super::fixed::Fixed;
use super::ops::{
    ByteSetId, CR, Compiler, LF, LONG_RUN, Op, Ops, SEPARATOR, TERMINATOR, WORD, initial,
};
use crate::syntax::hir::{Hir, Look, Side, WordEdge};
use crate::tuning::Knob;
use crate::vector::{ByteSet, Isa};

/// The most words of markers, which have one bit more than their stretch has bytes.
const MAX_WORDS: usize = 16;
/// Enough for most lines.
const FEW_WORDS: usize = 4;

/// A rule that takes more operations than this is left to its DFA.
const FUEL: Knob = Knob::new(2000, 8);

/// The most bytes in a stretch, and how many it has past the last place where a match may start.
const LONGEST_STRETCH: Knob = Knob::new(64 * MAX_WORDS - 1, 1);
const ROOM: Knob = Knob::new(128, 0);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// The first and the last place where a match ends.
    Ends {
        first: usize,
        last: usize,
    },
    NoMatch,
    /// Only the DFA can tell.
    Unknown,
}

/// One thread's operations for the rules that it has tried.
pub(crate) struct Markers {
    compiler: Compiler,
    /// For each rule, compiled when it is first tried.
    rules: Vec<OnceLock<Option<Box<Ops>>>>,
    stretch: Classified,
}

/// The stretch of text that was looked at last, and its classes.
struct Classified {
    isa: Isa,
    /// Where the stretch starts and how many words it has, or `None` before the first.
    place: Option<(usize, usize)>,
    is_ascii: bool,
    /// Counts the stretches.
    stamp: u64,
    /// For each class, the stamp of the stretch that it was last found in, and its place in `members`.
    found: Vec<(u64, usize)>,
    members: Vec<u64>,
}

impl Markers {
    /// `separator` ends each line, if the rules see those as texts of their own.
    pub fn new(rules: usize, terminator: u8, separator: Option<u8>, isa: Isa) -> Markers {
        let (found, members) = Default::default();
        Markers {
            compiler: Compiler::new(terminator, separator),
            rules: (0..rules).map(|_| OnceLock::new()).collect(),
            stretch: Classified { isa, place: None, is_ascii: false, stamp: 0, found, members },
        }
    }

    #[inline]
    pub fn forget_text(&mut self) {
        self.stretch.place = None;
    }

    /// Whether a match of rule number `id`, which is `rule`, starts at one of `starts`.
    pub fn run(
        &mut self,
        id: usize,
        rule: &Hir,
        text: &[u8],
        starts: RangeInclusive<usize>,
    ) -> Verdict {
        let Some(ops) = self.rules[id].get_or_init(|| self.compiler.compile(rule).map(Box::new))
        else {
            return Verdict::Unknown;
        };
        // A short text is one stretch, so that all its rules share their classes.
        let needed = starts.end() + ROOM.get();
        let (base, words) = match self.stretch.place {
            _ if text.len() <= LONGEST_STRETCH.get() => (0, text.len() / 64 + 1),
            Some((base, words)) if base <= *starts.start() && needed < base + 64 * words => {
                (base, words)
            }
            _ => (*starts.start(), (needed - starts.start()) / 64 + 1),
        };
        let run = match words {
            ..=FEW_WORDS => Classified::run::<FEW_WORDS>,
            _ => Classified::run::<MAX_WORDS>,
        };
        run(&mut self.stretch, ops, &self.compiler.classes, text, base, starts)
    }
}

impl Classified {
    /// Finds the members of a class among `bytes`, and returns where in `members` they are put.
    #[inline(never)]
    fn classify(&mut self, class: ByteSetId, set: &ByteSet, bytes: &[u8], words: usize) -> usize {
        let place = self.members.len();
        self.members.resize(place + words, 0);
        self.isa.classify(set, bytes, &mut self.members[place..]);
        self.found[class as usize] = (self.stamp, place);
        place
    }

    fn run<const WORDS: usize>(
        &mut self,
        ops: &Ops,
        classes: &[ByteSet],
        text: &[u8],
        base: usize,
        starts: RangeInclusive<usize>,
    ) -> Verdict {
        let len = (text.len() - base).min(64 * WORDS - 1).min(LONGEST_STRETCH.get());
        if base + len < text.len() && base + len <= *starts.end() {
            return Verdict::Unknown;
        }
        if self.place != Some((base, WORDS)) {
            (self.place, self.stamp) = (Some((base, WORDS)), self.stamp + 1);
            self.is_ascii = text[base.saturating_sub(1)..base + len].is_ascii();
            self.members.clear();
        }
        self.found.resize(classes.len(), (0, 0));
        if ops.needs_ascii && !self.is_ascii {
            return Verdict::Unknown;
        }
        let before = base.checked_sub(1).map(|at| text[at]);
        let mut pass = Pass::<WORDS> {
            stretch: self,
            classes,
            before,
            rest: &text[base..],
            len,
            fuel: FUEL.get(),
        };
        if pass.len == pass.rest.len()
            && ops.long_run.is_some_and(|class| !pass.has_long_run(class))
        {
            return Verdict::NoMatch;
        }
        let ends =
            pass.apply_nested(&ops.root, Bits::between(starts.start() - base, starts.end() - base));
        match ends.first().zip(ends.last()) {
            _ if pass.fuel == 0 => Verdict::Unknown,
            Some((first, last)) => Verdict::Ends { first: base + first, last: base + last },
            None => Verdict::NoMatch,
        }
    }
}

/// One rule on one stretch.
struct Pass<'a, const WORDS: usize> {
    stretch: &'a mut Classified,
    classes: &'a [ByteSet],
    before: Option<u8>,
    /// The text from the start of the stretch, which has `len` of these bytes.
    rest: &'a [u8],
    len: usize,
    /// None is left once the answer cannot be known.
    fuel: usize,
}

impl<const WORDS: usize> Pass<'_, WORDS> {
    #[inline(always)]
    fn members(&mut self, class: ByteSetId) -> Bits<WORDS> {
        let (found_in, mut place) = self.stretch.found[class as usize];
        if found_in != self.stretch.stamp {
            place = self.stretch.classify(
                class,
                &self.classes[class as usize],
                &self.rest[..self.len],
                WORDS,
            );
        }
        self.stretch.members[place..].first_chunk().map_or(Bits::NONE, |&words| Bits(words))
    }

    fn has_long_run(&mut self, class: ByteSetId) -> bool {
        let doubled = |ends: Bits<WORDS>, power: u32| ends & ends.later(1 << power);
        !(0..LONG_RUN.ilog2()).fold(self.members(class), doubled).is_empty()
    }

    #[inline(never)]
    fn apply_each(&mut self, ops: &[Op], mut markers: Bits<WORDS>) -> Bits<WORDS> {
        for op in ops {
            markers = self.apply(op, markers);
            if markers.is_empty() {
                break;
            }
        }
        markers
    }

    /// Where `markers` get to by way of `op`.
    #[inline(always)]
    fn apply(&mut self, op: &Op, markers: Bits<WORDS>) -> Bits<WORDS> {
        if self.len < self.rest.len() && self.may_reach_end(op, markers) {
            self.fuel = 0;
            return Bits::NONE;
        }
        match *op {
            Op::Members { class, min, max } => {
                pass_members(markers, self.members(class), min as usize, max as usize)
            }
            Op::Fixed(ref fixed) => self.pass_fixed(markers, fixed),
            _ => self.apply_nested(op, markers),
        }
    }

    /// Whether `op` itself could move a marker to the end of the stretch. Nothing is known of the
    /// text from there, so this is asked before any marker moves, and none is ever lost over the edge.
    #[inline(never)]
    fn may_reach_end(&mut self, op: &Op, markers: Bits<WORDS>) -> bool {
        let room = markers.last().map_or(usize::MAX, |last| self.len - last);
        match *op {
            Op::Members { class, max, .. } => {
                max as usize >= room && markers.through(self.members(class)).contains(self.len)
            }
            Op::Fixed(ref fixed) => fixed.len >= room,
            _ => false,
        }
    }

    #[inline(always)]
    fn pass_fixed(&mut self, mut markers: Bits<WORDS>, fixed: &Fixed) -> Bits<WORDS> {
        if markers.has_several() {
            markers = markers & self.members(fixed.first);
        }
        let mut moved = Bits::NONE;
        markers.for_each(|at| {
            let rest = &self.rest[at..];
            let suits = |&(offset, class): &(u32, ByteSetId)| {
                self.classes[class as usize].contains(rest[offset as usize])
            };
            if fixed.starts(rest) && fixed.others.iter().all(suits) {
                moved.insert(at + fixed.len);
            }
        });
        moved
    }

    #[inline(never)]
    fn apply_nested(&mut self, op: &Op, mut markers: Bits<WORDS>) -> Bits<WORDS> {
        self.fuel = self.fuel.saturating_sub(1);
        match *op {
            _ if self.fuel == 0 => Bits::NONE,
            Op::Concat(ref items) => self.apply_each(items, markers),
            Op::Any(ref branches) => {
                let mut initials = u64::MAX;
                if branches.len() > 4 {
                    initials = 0;
                    markers.for_each(|at| {
                        initials |= initial(self.rest.get(at).copied().unwrap_or(0))
                    });
                }
                let possible = branches.iter().filter(|branch| branch.0 & initials != 0);
                possible
                    .fold(Bits::NONE, |ends, branch| ends | self.apply_nested(&branch.1, markers))
            }
            Op::Repeat { min, max, ref body } => {
                let mut ends = Bits::NONE;
                for copies in 0..=max {
                    if copies >= min {
                        (markers, ends) = (markers & !ends, ends | markers);
                    }
                    self.fuel = self.fuel.saturating_sub(1);
                    if markers.is_empty() || copies == max || self.fuel == 0 {
                        break;
                    }
                    markers = self.apply_nested(body, markers);
                }
                ends
            }
            Op::Look(look) => markers & self.look(look),
            Op::Neighbor { side, negated, class } => {
                let beside = self.beside(side, class);
                markers & if negated { !beside } else { beside }
            }
            Op::Ahead { negated, ref body } => {
                let mut kept = Bits::NONE;
                markers.for_each(|at| {
                    if self.apply_nested(body, Bits::between(at, at)).is_empty() == negated {
                        kept.insert(at);
                    }
                });
                kept
            }
            Op::Members { .. } | Op::Fixed(_) => self.apply_each(std::slice::from_ref(op), markers),
        }
    }

    /// The positions that have a member of `class` on one side.
    #[inline(never)]
    fn beside(&mut self, side: Side, class: ByteSetId) -> Bits<WORDS> {
        let mut members = self.members(class);
        if side == Side::Behind {
            members = members.next();
            members.0[0] |=
                u64::from(self.before.is_some_and(|it| self.classes[class as usize].contains(it)));
        }
        members
    }

    fn edge(&mut self, side: Side) -> Bits<WORDS> {
        let has_lines = self.classes[SEPARATOR as usize] != ByteSet::default();
        let mut edge = if has_lines { self.beside(side, SEPARATOR) } else { Bits::NONE };
        match side {
            Side::Behind if self.before.is_none() => edge.insert(0),
            Side::Ahead if self.len == self.rest.len() => edge.insert(self.len),
            _ => {}
        }
        edge
    }

    #[inline(never)]
    fn look(&mut self, look: Look) -> Bits<WORDS> {
        use Side::{Ahead, Behind};
        match look {
            Look::TextStart => self.edge(Behind),
            Look::TextEnd => self.edge(Ahead),
            Look::LineStart => self.edge(Behind) | self.beside(Behind, TERMINATOR),
            Look::LineEnd => self.edge(Ahead) | self.beside(Ahead, TERMINATOR),
            Look::CrlfStart | Look::CrlfEnd => {
                let side = if look == Look::CrlfStart { Behind } else { Ahead };
                (self.edge(side) | self.beside(side, CR) | self.beside(side, LF))
                    & !(self.beside(Behind, CR) & self.beside(Ahead, LF))
            }
            Look::AsciiWord(edge) | Look::UnicodeWord(edge) => {
                let (before, after) = (self.beside(Behind, WORD), self.beside(Ahead, WORD));
                match edge {
                    WordEdge::Either => (before | after) & !(before & after),
                    WordEdge::Neither => before & after | !(before | after),
                    WordEdge::Start => !before & after,
                    WordEdge::End => before & !after,
                    WordEdge::StartHalf => !before,
                    WordEdge::EndHalf => !after,
                }
            }
        }
    }
}

/// Where `markers` get to by passing from `min` to `max` of `members`.
#[inline(always)]
fn pass_members<const WORDS: usize>(
    mut markers: Bits<WORDS>,
    members: Bits<WORDS>,
    min: usize,
    max: usize,
) -> Bits<WORDS> {
    for _ in 0..min {
        markers = (markers & members).next();
        if markers.is_empty() {
            return markers;
        }
    }
    match max - min {
        0 => markers,
        1 => markers | (markers & members).next(),
        more if more >= 64 * WORDS => markers.through(members),
        more => pass_at_most(markers, members, more),
    }
}

/// Takes or leaves steps of 1, 2, 4 and so on, and some of them again, to add up to `most`.
#[inline(never)]
fn pass_at_most<const WORDS: usize>(
    mut markers: Bits<WORDS>,
    members: Bits<WORDS>,
    most: usize,
) -> Bits<WORDS> {
    let unbounded = markers.through(members);
    if unbounded.last().zip(markers.first()).is_none_or(|(last, first)| last - first <= most) {
        return unbounded;
    }
    let sizes = (most + 1).ilog2();
    let again = most + 1 - (1 << sizes);
    // The positions that have `step` members before them.
    let mut landings = members.next();
    for step in (0..sizes).map(|power| 1 << power) {
        for _ in 0..1 + usize::from(again & step != 0) {
            markers = markers | markers.later(step) & landings;
        }
        landings = landings & landings.later(step);
    }
    markers
}
