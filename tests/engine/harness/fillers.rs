//! The text round a match. Each kind keeps the engine in another mood: idle, busy, or thrashing.

use super::dice::Dice;
use super::texts::{NOT_UTF8, Sampler};

const ALPHABETS: [&str; 14] = [
    " ",
    "ab",
    "az ",
    "ab, ",
    "ab, \n",
    "etaoinshrdlu   ,.\n",
    "09afAZ_-=/ ",
    "-\r\n",
    "é",
    "中",
    "я ",
    "é\n",
    "съешь её ",
    "aé中😀 \n",
];

/// About `length` bytes of UTF-8. Some kinds are made of what nearly matches `rules`.
pub fn any(dice: &mut Dice, rules: &[Sampler], length: usize) -> String {
    if !dice.one_in(4) {
        return uniform(dice, rules, length);
    }
    let mut sources =
        [0; 2].map(|_| uniform(dice, rules, length)).map(|it| (it, dice.size(length)));
    let (mut text, mut used) = (String::new(), [0; 2]);
    while text.len() < length {
        for ((source, widest), used) in sources.iter_mut().zip(&mut used) {
            let end = boundary(source, *used + dice.within(*widest / 2..=*widest) + 4);
            text += &source[*used..end];
            *used = end;
        }
    }
    cut(text, length)
}

fn uniform(dice: &mut Dice, rules: &[Sampler], length: usize) -> String {
    let letters: Vec<char> = dice.pick(&ALPHABETS).chars().collect();
    let mut draw = |count| String::from_iter(dice.several(count, |dice| dice.pick(&letters)));
    let (unit, gap) = (draw(1..=6), draw(0..=2));
    let text = match dice.below(8) {
        0..4 => unit.repeat(length / unit.len() + 1),
        4 => {
            let dice = &mut dice.fork();
            (0..length).map(|_| dice.pick(&letters)).collect()
        }
        _ if rules.is_empty() => " ".repeat(length),
        _ => near_matches(dice, rules, &gap, length),
    };
    cut(text, length)
}

/// Matches that are cut short, so that the engine is always in the middle of one.
pub fn near_matches(dice: &mut Dice, rules: &[Sampler], gap: &str, length: usize) -> String {
    let (gap, lost) = (gap.to_owned() + dice.pick(&["", " ", "\n", "~"]), dice.pick(&[1, 2, 2, 9]));
    let rules = if dice.one_in(2) { rules } else { &rules[dice.below(rules.len())..][..1] };
    let (dice, mut text) = (&mut dice.fork(), String::new());
    while text.len() < length {
        let whole = rules[dice.below(rules.len())].text(dice);
        let kept = whole.chars().count().saturating_sub(lost);
        text.extend(whole.chars().take(kept).chain((kept == 0).then_some('~')));
        text += &gap;
    }
    cut(text, length)
}

/// Puts a few sequences that are not UTF-8 into `text`.
pub fn spoil(dice: &mut Dice, text: &mut Vec<u8>) {
    for _ in 0..dice.size(text.len().min(300) / 4 + 1) {
        let at = dice.within(0..=text.len());
        text.splice(at..at, dice.pick(&NOT_UTF8).iter().copied());
    }
}

/// The first place from `at` on that is not inside a character, or the end.
fn boundary(text: &str, at: usize) -> usize {
    (at..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len())
}

fn cut(mut text: String, length: usize) -> String {
    text.truncate(boundary(&text, length));
    text
}
