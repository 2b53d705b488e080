//! Splits a textbook's expression into signs and symbols, however it was typed or pasted.

use crate::automata::error::{Error, Result};
use crate::automata::scanner::Scanner;
use crate::automata::signs;

/// The characters that never stand for themselves, besides white space. Any other sign is a symbol
/// if Σ lists it.
pub(super) const RESERVED: &str = "∪+|∘◦·*∗⁺^()εϵλ∅Σ\\";

/// Signs that mean something only in the right place, and are otherwise symbols.
pub(super) const PUNCTUATION: &str = "{}[],?";

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Kind {
    /// One of `∪∘()ε∅Σ`, or of [`PUNCTUATION`].
    Sign(char),
    /// `\{` or `\}` outside TeX: either a set's brace, or that symbol.
    EscapedBrace(char),
    /// A star or an exponent, as a pattern writes it.
    Power(String),
    Symbol(char),
    /// A symbol that was escaped or is listed in Σ, so that there is no doubt of it.
    Meant(char),
}

#[derive(Clone)]
pub(super) struct Token {
    pub kind: Kind,
    /// The number of its first character.
    pub column: usize,
    /// That character.
    pub typed: char,
}

pub(super) struct Lexer<'a> {
    scanner: Scanner<'a>,
    is_listed: &'a dyn Fn(char) -> bool,
    pub is_tex: bool,
    /// Among other Greek letters, φ is one too.
    is_greek: bool,
    /// The TeX commands that are not known, each with its column.
    pub unknown: Vec<(usize, &'a str)>,
}

pub(super) fn fail(column: usize, cause: &str) -> Error {
    Error::invalid(format!("character {column}: {cause}"))
}

/// Whether `text` has a Greek letter that is not typed for a sign.
pub(super) fn has_greek(text: &str) -> bool {
    text.chars().any(|c| ('Ά'..='ώ').contains(&c) && signs::sign(c).is_none())
}

impl<'a> Lexer<'a> {
    pub fn new(expression: &'a str, is_listed: &'a dyn Fn(char) -> bool) -> Lexer<'a> {
        let trimmed = expression.trim();
        let is_math = trimmed.len() > 2 && trimmed.starts_with('$') && trimmed.ends_with('$');
        let is_tex = signs::has_tex(expression) || is_math && trimmed.contains('^');
        let (scanner, is_greek) = (Scanner::new(expression), has_greek(expression));
        Lexer { scanner, is_listed, is_tex, is_greek, unknown: Vec::new() }
    }

    pub fn tokens(&mut self) -> Result<Vec<Token>> {
        let (mut tokens, mut column) = (Vec::new(), 1);
        while let Some(typed) = self.scanner.peek() {
            let start = self.scanner.at();
            tokens.extend(self.next(column)?.map(|kind| Token { kind, column, typed }));
            column += self.scanner.source()[start..self.scanner.at()].chars().count();
        }
        Ok(tokens)
    }

    /// The next token, or `None` after something that is only space.
    fn next(&mut self, column: usize) -> Result<Option<Kind>> {
        let Some(c) = self.scanner.take_char() else { return Ok(None) };
        Ok(Some(match c {
            _ if c.is_whitespace() => return Ok(None),
            '\\' => return self.after_backslash(column),
            _ if !RESERVED.contains(c) && (self.is_listed)(c) => Kind::Meant(c),
            '$' | '~' if self.is_tex => return Ok(None),
            'φ' | 'ϕ' | 'Φ' if self.is_greek => Kind::Symbol(c),
            '⁺' => Kind::Power("+".to_owned()),
            _ if signs::superscript_digit(c).is_some() => {
                let more = self.scanner.take_while(|c| signs::superscript_digit(c).is_some());
                let digits = [c].into_iter().chain(more.chars());
                let count: String = digits.filter_map(signs::superscript_digit).collect();
                Kind::Power(format!("{{{count}}}"))
            }
            _ if signs::sign(c) == Some('^') => {
                let missing = || fail(column, "`^` needs `*`, `+` or a number after it");
                Kind::Power(self.exponent().ok_or_else(missing)?)
            }
            _ => kind_of(c),
        }))
    }

    fn after_backslash(&mut self, column: usize) -> Result<Option<Kind>> {
        let name = { self.scanner }.take_while(|c| c.is_ascii_alphabetic());
        // A symbol may follow a command with no space between, as in `a\cupb`.
        let lengths = (1..=name.len().min(20)).rev();
        let known = lengths.filter_map(|it| Some((it, signs::tex_command(&name[..it])?))).next();
        if name.len() > 1 && known.is_none_or(|it| it.0 < name.len()) {
            self.unknown.push((column, name));
        }
        if let Some((length, set)) = known {
            self.scanner.take(length);
            return Ok(set.chars().next().map(kind_of));
        }
        let missing = || fail(column, "`\\` needs a symbol after it");
        Ok(match self.scanner.take_char().ok_or_else(missing)? {
            c if (self.is_listed)(c) => Some(Kind::Meant(c)),
            ',' | ';' | ':' | '!' | ' ' if self.is_tex => None,
            c @ ('{' | '}') if self.is_tex => Some(Kind::Sign(c)),
            c @ ('{' | '}') => Some(Kind::EscapedBrace(c)),
            c => Some(Kind::Meant(c)),
        })
    }

    /// What follows `^`. Outside brackets it ends at a space.
    fn exponent(&mut self) -> Option<String> {
        let scanner = &mut self.scanner;
        let text = if scanner.eat("{") {
            scanner.take_until("}")?
        } else if scanner.eat("(") {
            scanner.take_until(")")?
        } else if scanner.eat_any(&[r"\ast", r"\star"]) {
            "*"
        } else {
            match scanner.peek()? {
                '0'..='9' => scanner.take_while(|c| c.is_ascii_digit()),
                sign => scanner.take(sign.len_utf8()),
            }
        };
        match signs::without_tex(text).trim() {
            "+" => Some("+".to_owned()),
            star if signs::only_char(star).and_then(signs::sign) == Some('*') => Some("*".into()),
            count => count.parse::<u64>().ok().map(|count| format!("{{{count}}}")),
        }
    }
}

fn kind_of(c: char) -> Kind {
    match signs::sign(c) {
        Some('*') => Kind::Power("*".to_owned()),
        Some(sign) => Kind::Sign(sign),
        None if PUNCTUATION.contains(c) => Kind::Sign(c),
        None => Kind::Symbol(signs::upright(c)),
    }
}
