//! Texts for a pattern: its matches, damaged copies of them, and filler in between.

use regex_syntax::hir::{Class, Hir, HirKind};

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
const NOT_UTF8: [&[u8]; 8] = [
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
        sample(dice, hir, &filler, &mut text);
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

/// Appends a text that `hir` matches if its assertions hold, of `liked` characters where it can.
fn sample(dice: &mut Dice, hir: &Hir, liked: &[char], text: &mut Vec<u8>) {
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
            let reach = if dice.one_in(8) { ranges.len() } else { ranges.len().min(3) };
            let (range, wish) = (dice.pick(&ranges[..reach]), dice.pick(liked));
            let holds_wish =
                ranges.iter().any(|range| (range.start()..=range.end()).contains(&wish));
            let chosen = match dice.below(8) {
                0..7 if holds_wish => wish,
                0 | 7 => range.end(),
                _ => (range.start()..=range.end())
                    .nth(dice.below(range.len().min(26)))
                    .unwrap_or(wish),
            };
            text.extend(chosen.encode_utf8(&mut [0; 4]).bytes());
        }
        HirKind::Repetition(repetition) => {
            let spare = if dice.one_in(12) && text.len() < 5000 { 80 } else { 3 };
            let fewest = repetition.min as usize;
            let most = repetition.max.map_or(usize::MAX, |most| most as usize).min(fewest + spare);
            for _ in 0..dice.within(fewest..=most).min(200) {
                let start = text.len();
                sample(dice, &repetition.sub, liked, text);
                // Nested repetitions would multiply.
                if !(1..100).contains(&(text.len() - start)) {
                    break;
                }
            }
        }
        HirKind::Capture(capture) => {
            let is_mark = capture.name.as_ref().is_some_and(|name| name.contains("__"));
            if !is_mark || dice.one_in(2) {
                sample(dice, &capture.sub, liked, text);
            }
        }
        HirKind::Concat(parts) => parts.iter().for_each(|part| sample(dice, part, liked, text)),
        HirKind::Alternation(branches) => {
            let branch = &branches[dice.below(branches.len())];
            sample(dice, branch, liked, text);
        }
    }
}
