//! Puts patterns of any syntax into one that the library reads.

use std::collections::HashSet;

use anyhow::Result;

use super::fault::{Complaints, Fault, Flaw};
use super::pieces::{Classes, Piece, named_class_len, pieces};
use super::tokens::{Token, flat_tokens, has_member, members, tokens};
use super::{Charset, Matching, Pattern, PatternList, Syntax, posix, spell};
use crate::program::{self, Manner};

/// Gives the warnings that grep would, or that a likely mistake deserves.
pub fn translate_all(list: &PatternList, matching: Matching) -> Result<Vec<String>> {
    let (mut translated, mut warnings, mut errors) = (Vec::new(), Vec::new(), Vec::new());
    let mut remarked_on = HashSet::new();
    for pattern in list.iter() {
        let mut its_warnings = Vec::new();
        let result = translate(pattern, matching, &mut its_warnings);
        let is_news =
            (result.is_err() || !its_warnings.is_empty()) && remarked_on.insert(pattern.text);
        match result {
            Ok(text) => translated.push(text),
            Err(error) => errors.extend(is_news.then_some(error)),
        }
        warnings.extend(its_warnings.into_iter().filter(|_| is_news));
    }
    if !errors.is_empty() {
        // grep names every bad pattern. Our messages are too long for that.
        errors.truncate(if program::is_grep() { usize::MAX } else { 1 });
        return Err(Complaints(errors).into());
    }
    warnings.iter().for_each(|warning| program::warn(warning));
    Ok(translated)
}

/// `matching` must have settled the question of case. An error is a whole message.
pub fn translate(
    pattern: Pattern<'_>,
    matching: Matching,
    warnings: &mut Vec<String>,
) -> Result<String, String> {
    let Pattern { text, .. } = pattern;
    match matching.syntax {
        Syntax::Fixed => Ok(spell::literal(text, matching.charset)),
        Syntax::Extended | Syntax::Basic => match posix::translate(text, matching) {
            Ok(translation) => {
                let stray = translation.stray_repeats.iter().filter(|_| program::is_grep());
                warnings.extend(stray.map(|repeat| format!("{repeat} at start of expression")));
                Ok(translation.syntax)
            }
            Err(fault) if !program::is_grep() => Err(pattern.blame(fault.render(text))),
            // grep finds these in a later pass, when it no longer knows the file and line.
            Err(Fault { flaw: flaw @ (Flaw::TOO_DEEP | Flaw::BARE_CLASS), .. }) => {
                Err(flaw.in_greps_words.into())
            }
            Err(fault) => Err(pattern.blame(fault.flaw.in_greps_words)),
        },
        Syntax::Native if matching.manner == Manner::Ripgrep => {
            Ok(String::from_utf8_lossy(text).into_owned())
        }
        Syntax::Native | Syntax::Perl => {
            check_stray_bytes(text, matching.charset).map_err(|cause| pattern.blame(cause))?;
            let syntax = spell::native(text, matching.charset);
            match bare_named_class(&syntax) {
                Some(_) if program::is_grep() || matching.manner == Manner::Ripgrep => {
                    return Err("POSIX named classes are supported only within a class".into());
                }
                Some(class) => warnings.push(format!(
                    "`{class}` matches one of its own letters; the named class is `[{class}]`"
                )),
                None => {}
            }
            Ok(syntax)
        }
    }
}

fn check_stray_bytes(pattern: &[u8], charset: Charset) -> Result<(), &'static str> {
    let is_in_class = || {
        let is_stray = |class: &str| class.contains(char::REPLACEMENT_CHARACTER);
        pieces(&String::from_utf8_lossy(pattern), Classes::Nested)
            .any(|piece| matches!(piece, Piece::Class(class) if is_stray(class)))
    };
    match charset {
        _ if str::from_utf8(pattern).is_ok() => Ok(()),
        Charset::Utf8 => Err("UTF-8 error: the pattern has a byte that is not part of a character"),
        Charset::LenientUtf8 if is_in_class() => {
            Err("a class has a byte that is not UTF-8; search bytes with --bytes")
        }
        Charset::LenientUtf8 | Charset::Bytes => Ok(()),
    }
}

fn bare_named_class(pattern: &str) -> Option<&str> {
    pattern.contains("[:").then_some(())?;
    pieces(pattern, Classes::Flat).find_map(|piece| match piece {
        Piece::Class(class) if named_class_len(class).is_some() => Some(class),
        _ => None,
    })
}

/// A valid pattern, made ready for a text of many lines: `$` and a line feed allow for CRLF, and
/// `-x` is spelled.
pub fn across_lines(pattern: &str, matching: Matching) -> String {
    let classes = if matching.syntax == Syntax::Perl { Classes::Flat } else { Classes::Nested };
    let line_end = if matching.crlf { r"(?:$|(?=\r\n))" } else { "$" };
    // A pattern that names CR is telling the two kinds of line end apart.
    let adds_cr = matching.crlf
        && matching.manner == Manner::Grep
        && !flat_tokens(pattern, classes).any(|(token, _)| token == Token::Literal('\r'));
    let takes_line_feed = |class: &str| {
        members(class).any(|(token, _)| token == Token::Literal('\n'))
            && has_member(class, '\n', true)
            && !has_member(class, '\r', true)
    };
    let respell = |(token, text): (Token, &str)| match token {
        Token::Anchor if text == "$" => line_end.to_owned(),
        Token::Literal('\n') if adds_cr => r"(?:\r?\n)".to_owned(),
        Token::Class if adds_cr && takes_line_feed(text) => format!(r"(?:\r\n|{text})"),
        _ => text.to_owned(),
    };
    let respelled: String = tokens(pattern, classes).map(respell).collect();
    // The line feed ends any comment, and the flag makes it mean nothing otherwise.
    if matching.whole_lines { format!("^(?:{respelled}(?x)\n){line_end}") } else { respelled }
}
