//! Cases in which a match, made from a rule, is slid through a filler.
//!
//! Random text almost never matches a real rule, so it cannot show a miss. And a shortcut is most
//! often wrong only where a match lies across the edge of its window.

use rxmatch::tuning::Engine;

use super::case::{Case, Options, Setup};
use super::dice::Dice;
use super::fillers;
use super::knobs::{self, Knobs};
use super::patterns::Syntax;
use super::reference::Reference;
use super::rule_lists::{self, RuleList, Shape, Theme};
use super::texts::Sampler;

/// How large a case may be.
#[derive(Clone, Copy)]
pub struct Scale {
    pub most_rules: usize,
    pub highest_count: usize,
    pub longest_text: usize,
    /// The bytes in all the texts. If a match cannot be put at every offset, some are chosen.
    pub bytes: usize,
    pub shrinks_knobs: bool,
}

impl Scale {
    /// Enough to cross the engine's thresholds once they are shrunk.
    pub const SMALL: Scale = Scale {
        most_rules: 24,
        highest_count: 24,
        longest_text: 160,
        bytes: 30_000,
        shrinks_knobs: true,
    };
    /// So cheap that thousands of draws of the knobs can be tried.
    pub const TINY: Scale =
        Scale { most_rules: 3, highest_count: 6, longest_text: 48, bytes: 1500, ..Scale::SMALL };
    /// Enough to cross most of the real thresholds.
    pub const REAL: Scale = Scale {
        most_rules: 200,
        highest_count: 600,
        longest_text: 32_000,
        bytes: 1_500_000,
        shrinks_knobs: false,
    };
    /// With room for a match at every offset, or nearly.
    pub const PAGES: Scale = Scale { longest_text: 4000, bytes: 2_000_000, ..Scale::REAL };
    pub const MANY_RULES: Scale = Scale { most_rules: 10_000, bytes: 300_000, ..Scale::REAL };
    /// Enough to fill a cache of the default size.
    pub const LONG_TEXTS: Scale =
        Scale { most_rules: 8, longest_text: 2_000_000, bytes: 6_000_000, ..Scale::REAL };
}

/// A text's length times the size of the rules stays under this, as an NFA takes that many steps.
const MOST_STEPS: usize = 100_000_000;

pub fn case(dice: &mut Dice, scale: Scale, theme: Theme) -> Case {
    let has_look_around = theme == Theme::LookAround || dice.one_in(3);
    case_in(dice, scale, theme, if has_look_around { Syntax::Extended } else { Syntax::Full })
}

pub fn case_in(dice: &mut Dice, scale: Scale, theme: Theme, syntax: Syntax) -> Case {
    let options = match dice.below(4) {
        0 => Options { longest: dice.one_in(3), ..Options::random(dice) },
        _ => Options { bytes: dice.one_in(3), ..Options::STR },
    };
    let mut setups = vec![Setup::default(), setup(dice)];
    setups.extend(dice.one_in(2).then(|| Setup::new(Engine::Rules, true, dice.one_in(2))));
    let knobs: Knobs = if scale.shrinks_knobs { knobs::shrunk(dice) } else { None };
    let seed = dice.below(1 << 16) as u64;
    let shape =
        Shape { most_rules: scale.most_rules, highest_count: scale.highest_count, syntax, theme };
    let list = rule_lists::list(dice, shape, &options);
    let texts = texts(dice, &list, &options, scale);
    Case { patterns: list.rules, texts, options, setups, knobs, seed }
}

/// Mostly what a user can ask for: a cache of any size.
fn setup(dice: &mut Dice) -> Setup {
    match dice.below(5) {
        0 => Setup::random(dice),
        1 => Setup::default().with_cache(0),
        2 => Setup::default().with_cache(dice.within(0..=4000)),
        _ => Setup::default().with_cache(100 * dice.size(3000)),
    }
}

/// The filler alone, some texts that leave their mark on the caches, and then the slide.
pub fn texts(dice: &mut Dice, list: &RuleList, options: &Options, scale: Scale) -> Vec<Vec<u8>> {
    let longest = scale.longest_text.min(MOST_STEPS / (list.rules.len() + 40));
    let length = dice.large_or_small(longest);
    let reach = dice.size(scale.highest_count);
    let samplers = |dice: &mut Dice, rules: &[String]| -> Vec<Sampler> {
        rules.iter().map(|rule| Sampler::new(dice, rule, options, reach)).collect()
    };
    let leading = samplers(dice, &list.leading);

    // A miss shows best if the rule matches what is slid, and nothing else.
    let judge = Reference::new(&list.leading[0], options).expect("the rules are valid");
    let is_matched = |text: &[u8]| judge.on(text).find(0).is_some();
    let mut planted =
        dice.retry(4, |dice| padded(dice, &leading[0]), |it| is_matched(it.as_bytes()));
    // A false match shows best if it is one character short.
    if dice.one_in(6)
        && let Some((at, _)) = planted.char_indices().nth(planted.chars().count() * 3 / 4)
    {
        planted.remove(at);
    }
    let filler = dice.retry(
        6,
        |dice| fillers::any(dice, &leading, length),
        |it| !is_matched(&it.as_bytes()[..it.len().min(100)]),
    );
    let mut filler = filler.into_bytes();
    if options.bytes && dice.one_in(3) {
        fillers::spoil(dice, &mut filler);
    }

    let mut texts = Vec::from_iter(dice.one_in(2).then(|| filler.clone()));
    for _ in 0..dice.pick(&[0, 0, 1, 1, 3]) {
        let some = dice.several(1..=8, |dice| list.rules[dice.below(list.rules.len())].clone());
        let others = samplers(dice, &some);
        let (rules, length) = (dice.pick(&[&leading, &others]), dice.within(0..=longest));
        texts.push(match dice.below(3) {
            0 => fillers::any(dice, rules, length).into_bytes(),
            _ => fillers::near_matches(dice, rules, "", length).into_bytes(),
        });
    }

    // Either the text keeps its length, or it ends soon after the match, as some rules need it to.
    let ends_soon = dice.one_in(2) || list.leading[0].ends_with('$');
    let tail = if ends_soon { dice.pick(&[0, 0, 0, 1, 20, 300]) } else { filler.len() };
    let is_boundary =
        |at: usize| options.bytes || filler.get(at).is_none_or(|it| it & 0xC0 != 0x80);
    let boundary = |at: usize| (at.min(filler.len())..).find(|&at| is_boundary(at)).unwrap();
    let count = (scale.bytes / (filler.len() + planted.len() + 1)).max(2);
    let mut places = Vec::from_iter(offsets(dice, filler.len(), count).into_iter().map(boundary));
    places.dedup();
    let slid =
        |at: usize| [&filler[..at], planted.as_bytes(), &filler[at..boundary(at + tail)]].concat();
    texts.extend(places.into_iter().map(slid));
    texts
}

/// A match, with what its assertions may need on each side.
fn padded(dice: &mut Dice, rule: &Sampler) -> String {
    let pad = dice.pick(&["", "", " ", "\n"]);
    [pad, &rule.text(dice), dice.pick(&[pad, pad, ""])].concat()
}

/// Every offset up to `length`, or if that is more than `count`, about as many of them. Half are
/// round the powers of two, where windows tend to end. The rest are spread evenly, or lie together.
fn offsets(dice: &mut Dice, length: usize, count: usize) -> Vec<usize> {
    if length < count {
        return (0..=length).collect();
    }
    let dice = &mut dice.fork();
    let mut centres = Vec::from_iter((6..=length.ilog2()).map(|bits| 1 << bits));
    centres.extend([0, length, length.saturating_sub(dice.size(length)), dice.within(0..=length)]);
    let run = (count / 2 / centres.len()).max(3);
    let mut spread = (dice.below(length / count + 1)..=length).step_by((2 * length / count) | 1);
    let mut offsets = Vec::new();
    // In no order, since a slow regex is not given all of them.
    while !centres.is_empty() && offsets.len() < count {
        let centre = centres.swap_remove(dice.below(centres.len()));
        offsets.extend((centre.saturating_sub(run * 2 / 3)..=length).take(run));
        offsets.extend(spread.by_ref().take(run));
    }
    offsets
}
