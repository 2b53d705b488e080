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

/// What the leading rules of a list are like.
#[derive(Clone, Copy, PartialEq)]
pub enum Theme {
    Any,
    /// A keyword and a counted repeat, as a secret has.
    Counted,
    /// A short keyword and a class, with an assertion at each end, which may fall on an edge.
    Hemmed,
    /// They can match an empty text, at some kind of edge.
    Empty,
    LookAround,
    /// They have no literal to look for, so the automaton reads everything.
    Classes,
    /// Their DFA has very many states.
    Tangled,
}

/// What a list may have in it.
#[derive(Clone, Copy)]
pub struct Shape {
    pub most_rules: usize,
    /// Of a counted repeat.
    pub highest_count: usize,
    pub syntax: Syntax,
    pub theme: Theme,
}

impl Shape {
    pub fn new(most_rules: usize, highest_count: usize, syntax: Syntax) -> Shape {
        Shape { most_rules, highest_count, syntax, theme: Theme::Any }
    }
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
    let is_word_list = shape.theme == Theme::Any && dice.one_in(8);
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
        let make = match shape.theme {
            _ if is_word_list => Writer::keyword,
            Theme::Any => Writer::rule,
            _ if !leading.is_empty() && dice.one_in(2) => Writer::rule,
            Theme::Counted => Writer::counted,
            Theme::Hemmed => Writer::hemmed,
            Theme::Empty => Writer::empty,
            Theme::LookAround => Writer::looking,
            Theme::Classes => Writer::classes,
            Theme::Tangled => Writer::tangle,
        };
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
        let value = match self.shape.theme {
            Theme::LookAround => self.valid(dice, options, |it, dice| it.look_around(dice, 2)),
            Theme::Tangled => {
                let has_looks = self.shape.syntax == Syntax::Extended;
                let open = if has_looks { dice.word("(?: (?: (?= (?! (?<=") } else { "(?:" };
                format!("{open}{})", self.valid(dice, options, Writer::tangle))
            }
            _ => self.valid(dice, options, Writer::value),
        };
        self.words(dice, count).iter().map(|word| format!("{lead}{word}(?:{value})")).collect()
    }

    pub fn rule(&self, dice: &mut Dice) -> String {
        let core = match dice.below(14) {
            0 => return self.counted(dice),
            1 => return self.empty(dice),
            2 if self.shape.syntax == Syntax::Extended => return self.looking(dice),
            3 | 4 => return self.classes(dice),
            5 => return patterns::any(dice, self.shape.syntax),
            6 => self.tangle(dice),
            7 => self.part(dice, 2) + &self.keyword(dice) + &self.value(dice),
            8 => self.value(dice) + &self.keyword(dice),
            9 => dice.several(1..=4, |dice| self.part(dice, 2)).concat(),
            10 => self.keyword(dice) + &self.run(dice),
            _ => self.keyword(dice) + &self.value(dice),
        };
        anchored(dice, &core)
    }

    fn counted(&self, dice: &mut Dice) -> String {
        let (keyword, repeat) = (self.keyword(dice), self.repeat(dice));
        let core = if dice.one_in(4) { repeat + &keyword } else { keyword + &repeat };
        anchored(dice, &core)
    }

    fn hemmed(&self, dice: &mut Dice) -> String {
        let keyword = String::from_iter(dice.several(1..=4, |dice| dice.pick(&self.letters)));
        let core = match dice.below(4) {
            0 => keyword,
            1 => self.run(dice) + &keyword,
            _ => keyword + &self.run(dice),
        };
        let hems = [(r"\b", r"\b"), ("(?m:^)", "(?m:$)"), ("", r"\b"), (r"\b", ""), ("", "(?m:$)")];
        let (before, after) = dice.pick(&hems);
        format!("{}{before}{core}{after}", dice.word("    (?i)"))
    }

    fn empty(&self, dice: &mut Dice) -> String {
        let gap = format!("{}{}", dice.word(CLASSES), dice.word("* * ? *? {0} {0,9}"));
        let lead = if dice.one_in(3) { dice.word(ANCHORS) } else { "" };
        format!("{lead}{gap}{}", dice.word(ANCHORS))
    }

    fn looking(&self, dice: &mut Dice) -> String {
        let (keyword, look) = (self.keyword(dice), self.look_around(dice, 2));
        let core = if look.starts_with("(?<") { look + &keyword } else { keyword + &look };
        anchored(dice, &core)
    }

    fn classes(&self, dice: &mut Dice) -> String {
        let core = dice.several(1..=3, |dice| self.run(dice)).concat();
        anchored(dice, &core)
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
        let inner =
            |dice: &mut Dice| dice.several(1..=2, |dice| self.part(dice, depth - 1)).concat();
        match dice.below(14) {
            0 => self.keyword(dice),
            1 => dice.word(ANCHORS).to_owned(),
            2 => self.tangle(dice),
            3 if depth == 2 => format!("({})", inner(dice)),
            4 if depth > 0 => {
                format!("(?:{}){}", dice.several(1..=3, inner).join("|"), dice.word("  ? * + {2}"))
            }
            5..9 if depth > 0 && self.shape.syntax == Syntax::Extended => {
                self.look_around(dice, depth)
            }
            _ => self.run(dice),
        }
    }

    pub fn look_around(&self, dice: &mut Dice, depth: usize) -> String {
        let (open, any_length) =
            (dice.word("(?= (?= (?! (?<= (?<!"), format!("{}*", dice.word(CLASSES)));
        let body = match dice.below(4) {
            0 => self.tangle(dice),
            1 if open.contains('<') => self.keyword(dice) + &any_length,
            1 => any_length + &self.keyword(dice),
            _ => dice.several(1..=2, |dice| self.part(dice, depth - 1)).concat(),
        };
        format!("{open}{body})")
    }

    /// A class, often repeated.
    pub fn run(&self, dice: &mut Dice) -> String {
        match dice.below(12) {
            0..2 => dice.word(CLASSES).to_owned(),
            2..5 => format!("{}{}", dice.word(CLASSES), dice.word("* * * + + ? *? +?")),
            5..7 => format!("{}{{{}}}", dice.word(CLASSES), dice.within(2..=4)),
            _ => self.repeat(dice),
        }
    }

    /// A class with a count.
    fn repeat(&self, dice: &mut Dice) -> String {
        let (class, count) = (dice.word(CLASSES), dice.large_or_small(self.shape.highest_count));
        match dice.below(5) {
            0..2 => format!("{class}{{{count}}}"),
            2 => format!("{class}{{{count},}}"),
            3 => format!("{class}{{0,{count}}}{}", dice.word("  ?")),
            _ => format!("{class}{{{},{count}}}", dice.within(0..=count)),
        }
    }

    /// Its DFA must remember which of the last characters were in a class, so it has very many states.
    fn tangle(&self, dice: &mut Dice) -> String {
        let (whole, part) = dice.pick(&NESTED_CLASSES);
        let lead = if dice.one_in(2) { format!("{whole}*") } else { String::new() };
        let most = self.shape.highest_count.min(24);
        let count = dice.within(most / 3..=most);
        format!("{lead}{part}{whole}{{{count}}}{}", dice.word(r"c ; \d [n-z\x20] \W \s"))
    }
}

/// `core`, at times with assertions round it or in either case.
fn anchored(dice: &mut Dice, core: &str) -> String {
    let (before, after) = match dice.below(8) {
        0 => (dice.word(ANCHORS), ""),
        1 => ("", dice.word(ANCHORS)),
        2 => (dice.word(ANCHORS), dice.word(ANCHORS)),
        3 => dice.pick(&[(r"\b", r"\b"), (r"\b", r"\b"), ("(?m:^)", "(?m:$)")]),
        _ => ("", ""),
    };
    format!("{}{before}{core}{after}", dice.word("       (?i)"))
}
