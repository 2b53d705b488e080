//! Tells what each part of a pattern in Perl's or the library's syntax stands for.
//!
//! This is far less than parsing, and takes a malformed pattern too. It serves to answer questions
//! about a pattern's spelling, and to respell single parts.

use std::iter;

use super::pieces::{Classes, Piece, named_class_len, pieces};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Token {
    /// Plain or escaped.
    Literal(char),
    /// `\Q..\E`.
    Quoted,
    /// With its brackets.
    Class,
    /// Such as `\w`, `\p{Lu}`, and in a class `[:alpha:]`.
    Set,
    Dot,
    /// `^`, `$`, `\A`, `\z` and `\Z`.
    Anchor,
    /// From `(?` or `(*` to where the group's body starts, or to its end if it has none.
    GroupHead,
    Other,
}

/// Each token with its text. Together those are the whole pattern.
pub fn tokens(mut rest: &str, classes: Classes) -> impl Iterator<Item = (Token, &str)> {
    // Where the flag ends is not followed.
    let mut ignores_space = false;
    iter::from_fn(move || {
        let piece = pieces(rest, classes).next()?;
        let through = |end: char| rest.find(end).map_or(rest.len(), |at| at + 1);
        let (token, len) = match piece {
            Piece::Class(class) => (Token::Class, class.len()),
            Piece::Escape(escape) => read_escape(rest, escape.len()),
            Piece::Other(".") => (Token::Dot, 1),
            Piece::Other("^" | "$") => (Token::Anchor, 1),
            Piece::Other("(") if rest[1..].starts_with(['?', '*']) => {
                let head = &rest[..group_head_len(rest)];
                ignores_space |= turns_on(head, 'x');
                (Token::GroupHead, head.len())
            }
            Piece::Other("{") => {
                let after =
                    rest[1..].trim_start_matches(|c: char| matches!(c, '0'..='9' | ',' | ' '));
                let is_count = after.starts_with('}');
                if is_count { (Token::Other, through('}')) } else { (Token::Literal('{'), 1) }
            }
            Piece::Other("#") if ignores_space => (Token::Other, through('\n')),
            Piece::Other("(" | ")" | "|" | "*" | "+" | "?") => (Token::Other, 1),
            Piece::Other(text) => match text.chars().next()? {
                c if c.is_whitespace() && ignores_space => (Token::Other, text.len()),
                c => (Token::Literal(c), text.len()),
            },
        };
        let text;
        (text, rest) = rest.split_at(len);
        Some((token, text))
    })
}

/// The tokens of a class. Its brackets and operators are `Other`.
pub fn members(class: &str) -> impl Iterator<Item = (Token, &str)> {
    let mut rest = class;
    iter::from_fn(move || {
        let first = rest.chars().next()?;
        let named = named_class_len(rest).filter(|_| rest.len() < class.len());
        let (token, len) = match (first, named) {
            ('\\', _) => read_escape(rest, super::pieces::escape_len(rest)),
            (_, Some(len)) => (Token::Set, len),
            ('[', _) => (Token::Other, if rest.starts_with("[^") { 2 } else { 1 }),
            (']' | '-' | '&' | '~', _) => (Token::Other, 1),
            _ => (Token::Literal(first), first.len_utf8()),
        };
        let text;
        (text, rest) = rest.split_at(len);
        Some((token, text))
    })
}

/// The tokens of a pattern, with each class taken apart.
pub fn flat_tokens(pattern: &str, classes: Classes) -> impl Iterator<Item = (Token, &str)> {
    tokens(pattern, classes).flat_map(|(token, text)| {
        let is_class = token == Token::Class;
        members(if is_class { text } else { "" }).chain((!is_class).then_some((token, text)))
    })
}

/// Whether a group's head sets `flag`.
pub fn turns_on(head: &str, flag: char) -> bool {
    let flags = head.strip_prefix("(?").filter(|_| head.ends_with([':', ')'])).unwrap_or_default();
    flags.chars().take_while(char::is_ascii_alphabetic).any(|c| c == flag)
}

fn group_head_len(text: &str) -> usize {
    const PLAIN: [&str; 6] = ["(?=", "(?!", "(?<=", "(?<!", "(?>", "(?|"];
    let plain = PLAIN.iter().find(|head| text.starts_with(**head)).map(|head| head.len());
    let ends: &[char] = if text.starts_with("(?#") { &[')'] } else { &[':', ')', '>'] };
    plain.unwrap_or_else(|| text.find(ends).map_or(text.len(), |end| end + 1))
}

/// Reads the escape that `text` starts with, whose backslash and next character are `start` long.
fn read_escape(text: &str, start: usize) -> (Token, usize) {
    let Some(letter) = text[1..].chars().next() else { return (Token::Other, start) };
    let rest = &text[start..];
    let argument = |plain_len: usize| match rest.strip_prefix('{') {
        Some(inner) => inner.find('}').map_or((inner, rest.len()), |end| (&inner[..end], end + 2)),
        None => rest.get(..plain_len).map_or(("", 0), |plain| (plain, plain_len)),
    };
    let code = |digits: usize| {
        let (hexadecimal, len) = argument(digits);
        match u32::from_str_radix(hexadecimal, 16).ok().and_then(char::from_u32) {
            Some(c) => (Token::Literal(c), len),
            None => (Token::Other, 0),
        }
    };
    let (token, more) = match letter {
        'x' => code(2),
        'u' => code(4),
        'U' => code(8),
        'p' | 'P' => (Token::Set, argument(1).1),
        'b' if rest.starts_with("{s") || rest.starts_with("{e") => (Token::Other, argument(0).1),
        'd' | 'D' | 's' | 'S' | 'w' | 'W' | 'h' | 'H' | 'R' | 'X' | 'V' => (Token::Set, 0),
        'A' | 'z' | 'Z' => (Token::Anchor, 0),
        'Q' => (Token::Quoted, 0),
        'n' => (Token::Literal('\n'), 0),
        'r' => (Token::Literal('\r'), 0),
        't' => (Token::Literal('\t'), 0),
        'f' => (Token::Literal('\x0C'), 0),
        'v' => (Token::Literal('\x0B'), 0),
        'a' => (Token::Literal('\x07'), 0),
        '<' | '>' => (Token::Other, 0),
        _ if letter.is_ascii_alphanumeric() => (Token::Other, 0),
        _ => (Token::Literal(letter), 0),
    };
    (token, start + more)
}

/// Whether a class or a set, taken alone in the library's syntax, matches `c`.
pub fn has_member(set: &str, c: char, is_unicode: bool) -> bool {
    let regex = rxmatch::bytes::RegexBuilder::new(set).unicode(is_unicode).build();
    regex.is_ok_and(|regex| regex.is_match(c.encode_utf8(&mut [0; 4]).as_bytes()))
}
