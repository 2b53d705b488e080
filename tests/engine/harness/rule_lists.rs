//! Lists of one to thousands of rules, like those of scanners, lexers and block lists.

use super::case::Options;
use super::dice::Dice;
use super::patterns::{self, Syntax};
use super::tree::Tree;

const CLASSES: &str = concat!(
    r"[a-z] [a-z] [a-z] [ab] [0-9a-f] [A-Za-z0-9+/] [\w.-] \d \w \w \w \W \s \s \S . . (?s:.) [^,] ",
    r"[^a\n] [а-я] [à-ü]",
);
const ANCHORS: &str = r"^ $ $ \b \b \b \B (?m:^) (?m:$) (?m:$) (?:^|\s) (?:\s|$) \< \>";
const SPELLINGS: [&str; 6] =
    ["abcdefghijklmnopqrstuvwxyz", "etaoinks", "ab", "aksAKS019_=/", "шерлокХя", "aé中😀ſ"];

/// A class, and a part of it.
const NESTED_CLASSES: [(&str, &str); 6] = [
    ("[ab]", "a"),
    ("[a-z]", "[a-m]"),
    (r"\w", "[a-k0-4]"),
    (".", "[^b-y]"),
    (r"\d", "[0-4]"),
    ("[а-я]", "[а-п]"),
];

/// What a list may have in it.
#[derive(Clone, Copy)]
pub struct Shape {
    pub most_rules: usize,
    /// Of a counted repeat.
    pub highest_count: usize,
    pub syntax: Syntax,
}

pub struct RuleList {
    pub rules: Vec<String>,
    /// A few of the rules, for texts to be made from.
    pub leading: Vec<String>,
}

/// A few rules of any kind, among a crowd of others. Each is valid.
pub fn list(dice: &mut Dice, shape: Shape, options: &Options) -> RuleList {
    let mut writer = Writer::new(dice, shape);
    let crowd_size = dice.large_or_small(shape.most_rules - 1);
    let is_word_list = dice.one_in(8);
    let mut rules = match dice.below(5) {
        _ if is_word_list => writer.words(dice, crowd_size),
        0..3 => writer.words(dice, crowd_size),
        3 => writer.family(dice, crowd_size, options),
        _ => {
            // The whole list must stay within the size limit.
            writer.shape.highest_count = shape.highest_count.min(20_000 / (crowd_size + 1));
            (0..crowd_size).map(|_| writer.valid(dice, options, Writer::rule)).collect()
        }
    };
    writer.shape = shape;
    let mut leading = Vec::new();
    for _ in 0..dice.pick(&[1, 1, 2, 3]).min(shape.most_rules - crowd_size) {
        let make = if is_word_list { Writer::keyword } else { Writer::rule };
        let rule = writer.valid(dice, options, make);
        let anywhere = dice.within(0..=rules.len());
        rules.insert(dice.pick(&[0, anywhere, rules.len()]), rule.clone());
        leading.push(rule);
    }
    if dice.one_in(3) {
        leading.push(rules[dice.below(rules.len())].clone());
    }
    RuleList { rules, leading }
}

/// Writes rules whose keywords share an alphabet.
pub struct Writer {
    shape: Shape,
    letters: Vec<char>,
}

impl Writer {
    pub fn new(dice: &mut Dice, shape: Shape) -> Writer {
        let spelling = if dice.one_in(2) { SPELLINGS[0] } else { dice.pick(&SPELLINGS) };
        Writer { shape, letters: spelling.chars().collect() }
    }

    /// What `make` writes, or a keyword if the options make that invalid.
    pub fn valid(
        &self,
        dice: &mut Dice,
        options: &Options,
        make: fn(&Writer, &mut Dice) -> String,
    ) -> String {
        let is_valid = |rule: &String| {
            rule.len() < 300
                && !rule.contains("(?<n")
                && Tree::parse(rule, options).is_some_and(|tree| !tree.is_perls)
        };
        Some(make(self, dice)).filter(is_valid).unwrap_or_else(|| self.keyword(dice))
    }

    /// Plain words, numbered or not.
    fn words(&self, dice: &mut Dice, count: usize) -> Vec<String> {
        let stem = self.keyword(dice) + &self.keyword(dice);
        match dice.below(5) {
            0 => (0..count).map(|_| self.keyword(dice)).collect(),
            1 | 2 => (0..count).map(|_| self.keyword(dice) + &self.keyword(dice)).collect(),
            _ => (0..count).map(|number| format!("{stem}{number}")).collect(),
        }
    }

    /// Rules that differ only in their keywords.
    pub fn family(&mut self, dice: &mut Dice, count: usize, options: &Options) -> Vec<String> {
        self.shape.highest_count = self.shape.highest_count.min(20_000 / (count + 1));
        let lead = if dice.one_in(3) { self.valid(dice, options, Writer::run) } else { "".into() };
        let value = self.valid(dice, options, Writer::value);
        self.words(dice, count).iter().map(|word| format!("{lead}{word}(?:{value})")).collect()
    }

    pub fn rule(&self, dice: &mut Dice) -> String {
        let anchor = |dice: &mut Dice| if dice.one_in(3) { dice.word(ANCHORS) } else { "" };
        let core = match dice.below(14) {
            0 | 1 | 12 => self.keyword(dice) + &self.run(dice),
            2 => self.keyword(dice) + &self.value(dice),
            3 => self.part(dice, 2) + &self.keyword(dice) + &self.value(dice),
            4 => self.value(dice) + &self.keyword(dice),
            // With no literal to look for.
            5..8 => dice.several(1..=3, |dice| self.run(dice)).concat(),
            8 => self.tangle(dice),
            // These can match an empty text.
            9 | 13 => {
                let gap = format!("{}{}", dice.word(CLASSES), dice.word("* * ? *? {0} {0,9}"));
                return format!("{}{gap}{}", anchor(dice), dice.word(ANCHORS));
            }
            10 => dice.several(1..=4, |dice| self.part(dice, 2)).concat(),
            _ => return patterns::any(dice, self.shape.syntax),
        };
        format!("{}{}{core}{}", dice.word("       (?i)"), anchor(dice), anchor(dice))
    }

    fn keyword(&self, dice: &mut Dice) -> String {
        let lengths = dice.pick(&[(1, 3), (3, 8), (3, 8), (3, 8), (4, 12), (4, 40)]);
        dice.several(lengths.0..=lengths.1, |dice| dice.pick(&self.letters)).into_iter().collect()
    }

    /// What follows a keyword.
    pub fn value(&self, dice: &mut Dice) -> String {
        dice.several(1..=2, |dice| self.part(dice, 2)).concat()
    }

    fn part(&self, dice: &mut Dice, depth: usize) -> String {
        let inner = |dice: &mut Dice| dice.several(1..=2, |dice| self.part(dice, depth - 1)).concat();
        match dice.below(14) {
            0 => self.keyword(dice),
            1 => dice.word(ANCHORS).to_owned(),
            2 => self.tangle(dice),
            3 if depth == 2 => format!("({})", inner(dice)),
            4 if depth > 0 => {
                format!("(?:{}){}", dice.several(1..=3, inner).join("|"), dice.word("  ? * + {2}"))
            }
            5..9 if depth > 0 && self.shape.syntax == Syntax::Extended => {
                let body = match dice.below(4) {
                    0 => self.tangle(dice),
                    1 => self.run(dice) + &self.keyword(dice),
                    _ => inner(dice),
                };
                format!("{}{body})", dice.word("(?= (?= (?! (?<= (?<!"))
            }
            _ => self.run(dice),
        }
    }

    /// A class, often repeated.
    pub fn run(&self, dice: &mut Dice) -> String {
        let class = dice.word(CLASSES);
        let count = dice.large_or_small(self.shape.highest_count);
        match dice.below(12) {
            0..2 => class.to_owned(),
            2..5 => format!("{class}{}", dice.word("* * * + + ? *? +?")),
            5..7 => format!("{class}{{{}}}", dice.within(2..=4)),
            7..9 => format!("{class}{{{count}}}"),
            9 => format!("{class}{{{count},}}"),
            10 => format!("{class}{{0,{count}}}{}", dice.word("  ?")),
            _ => format!("{class}{{{},{count}}}", dice.within(0..=count)),
        }
    }

    /// Its DFA must remember which of the last characters were in a class, so it has very many states.
    fn tangle(&self, dice: &mut Dice) -> String {
        let (whole, part) = dice.pick(&NESTED_CLASSES);
        let lead = if dice.one_in(2) { format!("{whole}*") } else { String::new() };
        let count = dice.within(2..=self.shape.highest_count.clamp(2, 24));
        format!("{lead}{part}{whole}{{{count}}}{}", dice.word(r"c ; \d [n-z\x20] \W \s"))
    }
}
