//! Texts for a pattern: its matches, damaged copies of them, and filler in between.

use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

use super::case::Options;
use super::dice::Dice;
use super::tree::Tree;

const FILLERS: [&str; 8] = [
    "aab \n",
    "abcAk1_- \n\r",
    "abé яЯſK中😀\n",
    "the quick, brown \"fox\" 12.\n",
    "~",
    "ab",
    "0123456789",
    "съешь же ещё ",
];
/// Stray, cut short, overlong, a surrogate, and past the last code point.
pub const NOT_UTF8: [&[u8]; 8] = [
    b"\xFF",
    b"\x80",
    b"\xC3",
    b"\xE4\xB8",
    b"\xF0\x9F\x98",
    b"\xC0\xAF",
    b"\xED\xA0\x80",
    b"\xF4\x90\x80\x80",
];

/// A few short texts, and some of up to about `longest` bytes.
pub fn around(
    dice: &mut Dice,
    patterns: &[String],
    options: &Options,
    longest: usize,
) -> Vec<Vec<u8>> {
    let trees = patterns.iter().filter_map(|pattern| Tree::parse(pattern, options));
    let hirs: Vec<Hir> = trees.map(|tree| tree.hir).chain([Hir::empty()]).collect();
    let lengths = [0, 4, 12, longest.min(100), longest].map(|most| dice.within(most / 4..=most));
    let text = |length: usize| {
        let is_valid = !options.bytes || dice.one_in(2);
        let text = mixture(dice, &hirs, length, is_valid);
        if is_valid { text.utf8_chunks().flat_map(|it| it.valid().bytes()).collect() } else { text }
    };
    lengths.map(text).into()
}

fn mixture(dice: &mut Dice, hirs: &[Hir], length: usize, is_valid: bool) -> Vec<u8> {
    let filler: Vec<char> = dice.pick(&FILLERS).chars().collect();
    // Dense matches and sparse ones take different paths, and so does a change between the two.
    let gaps = [0, 1, 3, 10, 70, length / 2];
    let mut widest_gap = dice.pick(&gaps);
    let mut text = Vec::new();
    loop {
        let start = text.len();
        let hir = &hirs[dice.below(hirs.len().max(2) - 1)];
        sample(dice, hir, Taste { liked: &filler, is_strict: false, reach: None }, &mut text);
        let place = dice.within(start..=text.len());
        match dice.below(10) {
            0 => text.truncate(place),
            1 => drop(text.drain(start..place)),
            2 if place < text.len() => text[place] ^= dice.pick(&[1, 0x10, 0x20]),
            3 | 4 if !is_valid => drop(text.splice(place..place, dice.pick(&NOT_UTF8).to_vec())),
            _ => {}
        }
        if length > 0 && text.len() < length {
            let gap = dice.within(usize::from(text.len() == start)..=widest_gap.clamp(1, length));
            let gap: String = (0..gap).map(|_| dice.pick(&filler)).collect();
            let place = if start == 0 && dice.one_in(2) { 0 } else { text.len() };
            text.splice(place..place, gap.bytes());
        }
        if text.len() >= length {
            return text;
        }
        if dice.one_in(200) {
            widest_gap = dice.pick(&gaps);
        }
    }
}

/// Makes whole matches of one rule, with its repeats often at their bounds.
pub struct Sampler {
    hir: Hir,
    liked: Vec<char>,
    is_strict: bool,
    reach: usize,
}

impl Sampler {
    /// An unbounded repeat gets up to `reach` copies more than it needs.
    pub fn new(dice: &mut Dice, rule: &str, options: &Options, reach: usize) -> Sampler {
        let hir = Tree::parse(rule, options).map_or_else(Hir::empty, |tree| tree.hir);
        let liked = dice
            .pick(&["a", "abz09", "abz09", "abmnz059 ", "abz09ая ", "aéя中 \n"])
            .chars()
            .collect();
        Sampler { hir, liked, is_strict: !dice.one_in(4), reach }
    }

    /// Bytes that are not UTF-8 are left out.
    pub fn text(&self, dice: &mut Dice) -> String {
        let mut text = Vec::new();
        sample(
            dice,
            &self.hir,
            Taste { liked: &self.liked, is_strict: self.is_strict, reach: Some(self.reach) },
            &mut text,
        );
        text.utf8_chunks().map(|chunk| chunk.valid()).collect()
    }
}

#[derive(Clone, Copy)]
struct Taste<'a> {
    /// The characters to use where a class has them.
    liked: &'a [char],
    /// Whether no other is used then. Without this, a long match of `\w+` is never all ASCII.
    is_strict: bool,
    /// As in [`Sampler::new`]. With none, repeats are kept short, even if that spoils the match.
    reach: Option<usize>,
}

/// How many copies of a repeat to make.
fn copies(dice: &mut Dice, repetition: &Repetition, taste: Taste, written: usize) -> usize {
    let (fewest, most) = (repetition.min as usize, repetition.max.map(|most| most as usize));
    let Some(reach) = taste.reach else {
        let spare = if dice.one_in(12) && written < 5000 { 80 } else { 3 };
        return dice.within(fewest..=most.unwrap_or(usize::MAX).min(fewest + spare)).min(200);
    };
    let most = most.unwrap_or(fewest + reach);
    let between = dice.within(fewest..=most);
    dice.pick(&[fewest, between, between, most])
}

/// Appends a text that `hir` matches if its assertions hold.
fn sample(dice: &mut Dice, hir: &Hir, taste: Taste, text: &mut Vec<u8>) {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => {}
        HirKind::Literal(literal) => text.extend(&literal.0),
        HirKind::Class(class) if class.is_empty() => {}
        HirKind::Class(Class::Bytes(class)) => {
            let range = dice.pick(class.ranges());
            text.push(dice.within(range.start().into()..=range.end().into()) as u8);
        }
        HirKind::Class(Class::Unicode(class)) => {
            let ranges = class.ranges();
            let is_member = |c: &char| ranges.iter().any(|it| (it.start()..=it.end()).contains(c));
            if taste.is_strict {
                let liked = || taste.liked.iter().copied().filter(is_member);
                let chosen = liked().nth(dice.below(liked().count().max(1)));
                let chosen =
                    chosen.or_else(|| (' '..='~').find(is_member)).unwrap_or(ranges[0].start());
                return text.extend(chosen.encode_utf8(&mut [0; 4]).bytes());
            }
            let reach = if dice.one_in(8) { ranges.len() } else { ranges.len().min(3) };
            let (range, wish) = (dice.pick(&ranges[..reach]), dice.pick(taste.liked));
            let chosen = match dice.below(8) {
                0..7 if is_member(&wish) => wish,
                0 | 7 => range.end(),
                _ => (range.start()..=range.end())
                    .nth(dice.below(range.len().min(26)))
                    .unwrap_or(wish),
            };
            text.extend(chosen.encode_utf8(&mut [0; 4]).bytes());
        }
        HirKind::Repetition(repetition) => {
            let first = text.len();
            for made in 1..=copies(dice, repetition, taste, text.len()) {
                let start = text.len();
                sample(dice, &repetition.sub, taste, text);
                // Nested repetitions would multiply.
                let is_enough = match taste.reach {
                    Some(reach) => {
                        made >= repetition.min as usize && text.len() - first > 4 * reach + 4000
                    }
                    None => text.len() - start >= 100,
                };
                if is_enough || text.len() == start {
                    break;
                }
            }
        }
        HirKind::Capture(capture) => {
            let is_mark = capture.name.as_ref().is_some_and(|name| name.contains("__"));
            let is_needed = capture.name.as_ref().is_some_and(|name| !name.starts_with("not_"));
            if !is_mark || dice.one_in(2) || is_needed && taste.is_strict {
                sample(dice, &capture.sub, taste, text);
            }
        }
        HirKind::Concat(parts) => parts.iter().for_each(|part| sample(dice, part, taste, text)),
        HirKind::Alternation(branches) => {
            let branch = &branches[dice.below(branches.len())];
            sample(dice, branch, taste, text);
        }
    }
}
