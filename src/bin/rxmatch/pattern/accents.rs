//! Finds text that would match if its accents were written as the pattern's are.
//!
//! Unicode has `é` as one character (composed, NFC) or as `e` and a mark (decomposed, NFD).

use std::collections::BTreeSet;

use rxmatch::bytes::{LineRegex, LineRegexBuilder};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::{compose, decompose_canonical};

/// How many lines of one text are tried in the other form.
const MAX_TRIALS: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Accents {
    Composed,
    Decomposed,
}

pub struct OtherForm {
    /// How the text has them, if it differs from the pattern.
    pub accents: Accents,
    /// Finds the lines that have one of the pattern's accents in that form.
    telltales: LineRegex,
}

impl OtherForm {
    /// None, if the patterns read the same in both forms.
    pub fn new<'p>(patterns: impl Iterator<Item = &'p [u8]>, terminator: u8) -> Option<OtherForm> {
        let (mut marks, mut compositions) = (BTreeSet::new(), BTreeSet::new());
        for pattern in patterns.filter(|it| !it.is_ascii()).filter_map(|it| str::from_utf8(it).ok())
        {
            let mut previous = ' ';
            for c in pattern.chars() {
                let mut last_part = c;
                decompose_canonical(c, |part| last_part = part);
                marks.extend((last_part != c && !last_part.is_ascii()).then_some(last_part));
                let composition = compose(previous, c);
                compositions.extend(composition);
                previous = composition.unwrap_or(c);
            }
        }
        let (accents, telltales) = match (marks.is_empty(), compositions.is_empty()) {
            (true, true) => return None,
            (false, true) => (Accents::Decomposed, marks),
            (_, false) => (Accents::Composed, compositions),
        };
        let telltales = LineRegexBuilder::new(telltales.into_iter().map(String::from))
            .case_insensitive(accents == Accents::Composed)
            .line_terminator(terminator)
            .build();
        Some(OtherForm { accents, telltales: telltales.ok()? })
    }

    /// Whether some line of `text` `matches` only once it is put in the patterns' form.
    pub fn hides_match(&self, text: &[u8], matches: impl Fn(&[u8]) -> bool) -> bool {
        self.telltales.matching_lines(text).take(MAX_TRIALS).any(|line| {
            let line = &text[line];
            let respelled: String = match self.accents {
                Accents::Composed => String::from_utf8_lossy(line).nfd().collect(),
                Accents::Decomposed => String::from_utf8_lossy(line).nfc().collect(),
            };
            matches(respelled.as_bytes()) && !matches(line)
        })
    }
}
