//! Patterns, their options, and the texts to search.

use std::fmt;

use rxmatch::tuning::{Engine, Tuning};

use super::dice::Dice;
use super::knobs::{self, Knobs};
use super::patterns::{self, Syntax};
use super::texts;
use super::tree::Tree;

/// The options that bear on what a pattern matches.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Options {
    /// Search with `bytes::Regex`.
    pub bytes: bool,
    /// The builder's flags that are on, by their letters, and `o` for `octal`.
    pub flags: &'static str,
    pub line_terminator: u8,
    pub ascii_classes: bool,
    pub longest: bool,
}

impl Options {
    pub const STR: Options = Options {
        bytes: false,
        flags: "u",
        line_terminator: b'\n',
        ascii_classes: false,
        longest: false,
    };
    pub const BYTES: Options = Options { bytes: true, ..Options::STR };

    pub fn random(dice: &mut Dice) -> Options {
        let bytes = dice.one_in(2);
        let flags = match dice.below(4) {
            0 => dice.word("iu iu mu mu su Ru mRu msRu Uu imsu xu ou"),
            1 if bytes => dice.word("  i m s mR"),
            _ => "u",
        };
        let line_terminator = if dice.one_in(16) { dice.pick(b"\0\ra \xFF") } else { b'\n' };
        Options { bytes, flags, line_terminator, ..Options::STR }
    }

    pub fn has(&self, flag: char) -> bool {
        self.flags.contains(flag)
    }
}

/// The settings that must not change any result.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Setup {
    pub tuning: Tuning,
    pub dfa_size_limit: Option<usize>,
}

impl Setup {
    /// The DFA alone, reading every symbol.
    pub const PLAIN: Setup = Setup::new(Engine::Dfa, false, false);

    pub const fn new(engine: Engine, shortcuts: bool, vectors: bool) -> Setup {
        Setup { tuning: Tuning { engine, shortcuts, vectors }, dfa_size_limit: None }
    }

    pub fn with_cache(self, bytes: usize) -> Setup {
        Setup { dfa_size_limit: Some(bytes), ..self }
    }

    pub fn random(dice: &mut Dice) -> Setup {
        let engine =
            dice.pick(&[Engine::Auto, Engine::Auto, Engine::Dfa, Engine::Nfa, Engine::Rules]);
        let setup = Setup::new(engine, !dice.one_in(3), !dice.one_in(2));
        if dice.one_in(2) { setup.with_cache(dice.pick(&[0, 300, 2000, 20_000])) } else { setup }
    }
}

#[derive(Clone, PartialEq)]
pub struct Case {
    /// One pattern, or those of a set.
    pub patterns: Vec<String>,
    /// Searched in turn with one regex, so that later ones meet warm caches.
    pub texts: Vec<Vec<u8>>,
    pub options: Options,
    /// Each is tried.
    pub setups: Vec<Setup>,
    /// In force while a property is checked.
    pub knobs: Knobs,
    /// For the choices that a property makes, such as offsets and cuts.
    pub seed: u64,
}

impl Case {
    /// A case for `patterns` with texts made to nearly match them, of up to about `longest` bytes.
    pub fn around(
        dice: &mut Dice,
        patterns: Vec<String>,
        options: Options,
        longest: usize,
    ) -> Case {
        let setups = vec![Setup::default(), Setup::random(dice)];
        let (knobs, seed) = (knobs::random(dice), dice.below(1 << 16) as u64);
        let texts = texts::around(dice, &patterns, &options, longest);
        Case { patterns, texts, options, setups, knobs, seed }
    }

    /// A case for a pattern from `make`, with random options.
    pub fn random(
        dice: &mut Dice,
        make: fn(&mut Dice, Syntax) -> String,
        syntax: Syntax,
        longest: usize,
    ) -> Case {
        let (options, pattern) = (Options::random(dice), make(dice, syntax));
        Case::around(dice, vec![pattern], options, longest)
    }

    /// A case for several patterns, all of them valid.
    pub fn random_set(dice: &mut Dice, syntax: Syntax, longest: usize) -> Case {
        let (options, most) = (Options::random(dice), dice.pick(&[2, 3, 3, 3, 5, 5, 8, 70]));
        let make = dice.pick(&[patterns::tree, patterns::shaped, patterns::any]);
        let mut patterns = dice.several(0..=most, |dice| make(dice, syntax));
        patterns.retain(|pattern| pattern.len() < 200 && Tree::parse(pattern, &options).is_some());
        Case::around(dice, patterns, options, longest)
    }

    pub fn dice(&self) -> Dice<'static> {
        Dice::new(self.seed, &[])
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for pattern in &self.patterns {
            writeln!(f, "pattern:  {pattern:?}")?;
        }
        for text in &self.texts {
            writeln!(f, "text:     {}", folded(text))?;
        }
        writeln!(f, "options:  {:?}", self.options)?;
        for setup in self.setups.iter().filter(|&&setup| setup != Setup::default()) {
            writeln!(f, "setup:    {setup:?}")?;
        }
        match self.knobs {
            Some(seed) => writeln!(f, "knobs:    tuning::shrink(Some({seed}))"),
            None => Ok(()),
        }
    }
}

/// Shows a text with its long repeats folded, as in `"ab" * 300 + "c"`.
fn folded(text: &[u8]) -> String {
    let quoted = |text: &[u8]| match str::from_utf8(text) {
        Ok(text) => format!("{text:?}"),
        Err(_) => format!("b\"{}\"", text.escape_ascii()),
    };
    let (mut pieces, mut shown, mut at) = (Vec::new(), 0, 0);
    while at < text.len() {
        let rest = &text[at..];
        let copies = |width| rest.chunks(width).take_while(|it| *it == &rest[..width]).count();
        let repeat = (1..=24.min(rest.len() / 3))
            .map(|width| (width, copies(width)))
            .find(|&(width, copies)| copies >= 3 && width * copies >= 40);
        match repeat.filter(|_| rest[0] & 0xC0 != 0x80) {
            Some((width, copies)) => {
                pieces.extend((shown < at).then(|| quoted(&text[shown..at])));
                pieces.push(format!("{} * {copies}", quoted(&rest[..width])));
                at += width * copies;
                shown = at;
            }
            None => at += 1,
        }
    }
    pieces.extend((shown < at || text.is_empty()).then(|| quoted(&text[shown..])));
    pieces.join(" + ")
}
