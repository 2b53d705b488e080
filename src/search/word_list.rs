//! Recognises a huge list of plain words in its source, which is then not parsed at all.

use crate::core::Settings;
use crate::prefilter::Words;
use crate::syntax::Flags;
use crate::syntax::hir::STATE_BYTES;
use crate::tuning::{Engine, Knob, Shortcut};
use crate::unicode::CharSet;

/// With fewer words, the prefilter's stride and the DFA's batches are quicker, and compiling is cheap.
const MIN_WORDS: Knob = Knob::new(6000, 1);

/// Each place in a text may be read this far.
pub(super) const MAX_WORD_LEN: usize = 256;

pub(super) struct WordList {
    pub words: Words,
    pub ignores_case: bool,
}

impl WordList {
    /// Returns `None` for anything but words, and for a list that a parser would refuse.
    pub fn read(sources: &[String], settings: &Settings) -> Option<WordList> {
        let (flags, total) =
            (settings.syntax.flags, sources.iter().map(String::len).sum::<usize>());
        let min_words = if settings.tuning.engine == Engine::Rules { 1 } else { MIN_WORDS.get() };
        let applies = settings.tuning.allows(Shortcut::Dictionary)
            && !settings.is_set
            && settings.syntax.nest_limit > 1;
        (applies && (min_words..1 << 31).contains(&total) && !flags.has(Flags::IGNORE_WHITESPACE))
            .then_some(())?;
        let flagged = if let [only] = sources { only.strip_prefix("(?i)") } else { None };
        let ignores_case = flagged.is_some() || flags.has(Flags::CASE_INSENSITIVE);
        let terminator = settings.lines.map(|_| settings.syntax.line_terminator);
        let mut words = Words { bytes: Vec::new(), bounds: vec![0] };
        for source in sources {
            read_words(flagged.unwrap_or(source), terminator, &mut words)?;
        }
        let fits = settings
            .size_limit
            .is_none_or(|limit| (words.bytes.len() + words.len()) * STATE_BYTES < limit);
        (words.len() >= min_words && fits && !(ignores_case && has_other_cases(&words)))
            .then_some(WordList { words, ignores_case })
    }
}

fn read_words(source: &str, terminator: Option<u8>, words: &mut Words) -> Option<()> {
    let mut bytes = source.bytes();
    while words.bytes.len() - *words.bounds.last()? as usize <= MAX_WORD_LEN {
        match bytes.next() {
            Some(b'\\') => words
                .bytes
                .push(bytes.next().filter(|it| it.is_ascii_punctuation() && !b"<>".contains(it))?),
            Some(b'.' | b'+' | b'*' | b'?' | b'(' | b')' | b'[' | b'{' | b'^' | b'$') => {
                return None;
            }
            end @ (Some(b'|') | None) => {
                let word = &words.bytes[*words.bounds.last()? as usize..];
                let has_terminator = terminator
                    .is_some_and(|it| word.iter().any(|byte| byte.eq_ignore_ascii_case(&it)));
                (!word.is_empty() && !has_terminator).then_some(())?;
                words.bounds.push(words.bytes.len() as u32);
                if end.is_none() {
                    return Some(());
                }
            }
            Some(byte) => words.bytes.push(byte),
        }
    }
    None
}

/// Whether some character beyond ASCII has another case.
fn has_other_cases(words: &Words) -> bool {
    let chars = words.bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    let set = CharSet::from_ranges(chars.filter(|c| !c.is_ascii()).map(|c| (c.into(), c.into())));
    set.units().any(|unit| CharSet::single(unit).case_folded().len() > 1)
}
