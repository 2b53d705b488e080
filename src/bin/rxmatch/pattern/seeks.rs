//! What a pattern is looking for, as far as its spelling shows.

use memchr::memchr_iter;

use super::pieces::{Classes, Piece, pieces};
use super::tokens::{Token, flat_tokens};
use super::{Charset, Matching, PatternList, Patterns, Syntax};
use crate::input::UTF8_BOM;
use crate::program::Manner;

/// What some pattern of a search has in it.
#[derive(Clone, Copy)]
pub struct Seeks {
    /// Characters beyond ASCII, so the input's encoding matters to it.
    pub non_ascii: bool,
    /// An escape such as `\x89`, which is a character but may be meant as a byte.
    pub high_byte: bool,
    /// A byte-order mark, so the input's is not to be passed over.
    pub bom: bool,
    /// A `\n` that is meant to be matched.
    pub line_feed: bool,
    /// Something that could match a line feed, or an anchor that looks for one.
    pub line_ends: bool,
}

impl Seeks {
    pub fn of(patterns: &Patterns, matching: Matching) -> Seeks {
        let any =
            |has: fn(&[u8], Syntax) -> bool| patterns.sought().any(|it| has(it, matching.syntax));
        let has_characters = matching.charset != Charset::Bytes;
        Seeks {
            non_ascii: has_characters && any(non_ascii),
            high_byte: has_characters && any(high_byte),
            bom: any(bom),
            line_feed: any(line_feed),
            line_ends: matching.is_multiline
                && (matching.manner == Manner::Ripgrep || matching.dot_all || any(line_ends)),
        }
    }
}

/// Whether the pattern is about characters beyond ASCII. One with raw bytes is about those.
fn non_ascii(pattern: &[u8], syntax: Syntax) -> bool {
    let is_beyond_ascii = |escape: &[u8]| match escape {
        [b'p' | b'u' | b'U', ..] | [b'x', b'{', ..] => true,
        [b'x', digit, ..] => *digit >= b'8',
        _ => false,
    };
    str::from_utf8(pattern)
        .is_ok_and(|text| !text.is_ascii() || escapes(pattern, syntax).any(is_beyond_ascii))
}

fn high_byte(pattern: &[u8], syntax: Syntax) -> bool {
    escapes(pattern, syntax).any(|escape| match escape {
        [b'x', b'{', digit, _, b'}', ..] => *digit >= b'8',
        [b'x', digit, ..] => digit.is_ascii_hexdigit() && *digit >= b'8',
        _ => matches!(escape, [b'2' | b'3', b'0'..=b'7', b'0'..=b'7', ..]),
    })
}

fn line_feed(pattern: &[u8], syntax: Syntax) -> bool {
    if syntax == Syntax::Fixed || memchr::memmem::find(pattern, br"\n").is_none() {
        return false;
    }
    let pattern = String::from_utf8_lossy(pattern);
    let mut pieces = pieces(&pattern, Classes::Flat).map(Piece::text).peekable();
    while let Some(piece) = pieces.next() {
        if piece == r"\n" && !matches!(pieces.peek(), Some(&("?" | "*"))) {
            return true;
        }
    }
    false
}

/// Errs towards yes.
fn line_ends(pattern: &[u8], syntax: Syntax) -> bool {
    const SIGNS: [&str; 17] = [
        "^",
        "$",
        "[:space:]",
        "[:cntrl:]",
        "(?s",
        r"\n",
        r"\s",
        r"\D",
        r"\W",
        r"\H",
        r"\R",
        r"\v",
        r"\p",
        r"\P",
        r"\x",
        r"\A",
        r"\z",
    ];
    let has = |sign: &str| memchr::memmem::find(pattern, sign.as_bytes()).is_some();
    has("\n") || syntax != Syntax::Fixed && SIGNS.into_iter().any(has)
}

/// Whether the pattern has a byte-order mark in it, plain or as an escape.
fn bom(pattern: &[u8], syntax: Syntax) -> bool {
    const SPELLINGS: [&str; 5] = ["x{FEFF}", "u{FEFF}", "uFEFF", "U0000FEFF", r"xEF\xBB\xBF"];
    let is_bom = |escape: &[u8]| {
        SPELLINGS.iter().any(|bom| {
            escape.get(..bom.len()).is_some_and(|it| it.eq_ignore_ascii_case(bom.as_bytes()))
        })
    };
    pattern.windows(UTF8_BOM.len()).any(|bytes| bytes == UTF8_BOM)
        || escapes(pattern, syntax).any(is_bom)
}

/// What follows each backslash, in the syntaxes where that can spell a character.
fn escapes(pattern: &[u8], syntax: Syntax) -> impl Iterator<Item = &[u8]> {
    let pattern = if syntax.is_perl_like() { pattern } else { &[] };
    memchr_iter(b'\\', pattern).map(|backslash| &pattern[backslash + 1..])
}

/// Whether the patterns have some literal, and none that is a capital letter. Those in `\W`,
/// `\p{Lu}`, `[:upper:]` and `(?P<Name>..)` are not literals. Only to ripgrep is `\x41` a capital.
pub fn is_lower_case(list: &PatternList, matching: Matching) -> bool {
    let has_capital = |text: &str| text.chars().any(char::is_uppercase);
    let mut has_literal = false;
    for pattern in list.iter().map(|pattern| String::from_utf8_lossy(pattern.text)) {
        let plain = (matching.syntax == Syntax::Fixed).then_some((Token::Quoted, &*pattern));
        let syntax = if plain.is_some() { "" } else { &*pattern };
        for (token, text) in plain.into_iter().chain(flat_tokens(syntax, Classes::Flat)) {
            let is_capital = match token {
                Token::Literal(c) => {
                    c.is_uppercase()
                        && (matching.manner == Manner::Ripgrep || !text.starts_with('\\'))
                }
                Token::Quoted if plain.is_some() => has_capital(text),
                Token::Quoted => has_capital(text[2..].trim_end_matches(r"\E")),
                _ => continue,
            };
            if is_capital {
                return false;
            }
            has_literal = true;
        }
    }
    has_literal
}
