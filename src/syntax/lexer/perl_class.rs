//! Classes as PCRE2 reads them: they do not nest, and they have no operators.

use super::{After, Lexed, Lexer, Token};
use crate::syntax::ast::{Char, Flags, Name, Named};
use crate::syntax::cursor::Cursor;
use crate::syntax::error::ErrorKind;
use crate::unicode::property;

impl<'p> Lexer<'p> {
    pub(super) fn past_blanks_in_class(&self, mut cursor: Cursor<'p>) -> Cursor<'p> {
        let skips_spaces = self.flags.has(Flags::IGNORE_SPACES_IN_CLASS);
        while self.skip_empty_quote(&mut cursor)
            || skips_spaces && (cursor.eat(' ') || cursor.eat('\t'))
        {}
        cursor
    }

    pub(super) fn open_perl_class(&mut self, start: usize) -> Lexed<Token<'p>> {
        if self.posix_form().is_some() {
            return self.cursor.error(ErrorKind::UnknownPosixClass, start);
        }
        self.cursor = self.past_blanks_in_class(self.cursor);
        Ok(self.open_class(start))
    }

    pub(super) fn in_perl_class(&mut self, start: usize) -> Lexed<Token<'p>> {
        let after = self.after;
        self.after = if after == After::RangeDash { After::Other } else { After::Member };
        if self.is_quoting {
            let value = self.cursor.take().unwrap_or_default();
            return Ok(Token::Member(Char { value, is_byte: false }));
        }
        if after != After::Opening && self.cursor.eat(']') {
            self.classes.pop();
            return Ok(Token::CloseClass);
        }
        if after == After::Member && self.is_at_range_dash() {
            self.cursor.take();
            self.after = After::RangeDash;
            return Ok(Token::Dash);
        }
        let member = self.perl_member(start)?;
        if let Token::Named(_) = member {
            self.after = After::Other;
            if after == After::RangeDash || self.is_at_range_dash() {
                return self.cursor.error(ErrorKind::RangeOfClass, start);
            }
        }
        Ok(member)
    }

    fn is_at_range_dash(&self) -> bool {
        let mut ahead = self.cursor;
        ahead.eat('-') && !matches!(self.past_blanks_in_class(ahead).peek(), Some(']') | None)
    }

    fn perl_member(&mut self, start: usize) -> Lexed<Token<'p>> {
        if !self.cursor.eat('[') {
            return self.member(start);
        }
        let Some((mark, inside)) = self.posix_form() else {
            return Ok(Token::Member(Char { value: '[', is_byte: false }));
        };
        let name = inside.strip_prefix('^').unwrap_or(inside);
        match (mark, property::posix(name)) {
            (':', Some(_)) => {
                Ok(Token::Named(Named { name: Name::Posix(name), negated: name != inside }))
            }
            (':', None) => self.cursor.error(ErrorKind::UnknownPosixClass, start),
            _ => self.cursor.error(ErrorKind::Unsupported("POSIX collating elements"), start),
        }
    }

    /// Reads the rest of `[:name:]`, `[.name.]` or `[=name=]`, and returns the mark and the name.
    fn posix_form(&mut self) -> Option<(char, &'p str)> {
        let mut ahead = self.cursor;
        let mark = ahead.take().filter(|&c| ":.=".contains(c))?;
        let first = ahead.at;
        loop {
            let name = ahead.since(first);
            match ahead.take()? {
                '\\' => _ = ahead.eat(']') || ahead.eat('\\'),
                ']' => return None,
                '[' if ahead.peek() == Some(mark) => return None,
                c if c == mark && ahead.eat(']') => {
                    self.cursor = ahead;
                    return Some((mark, name));
                }
                _ => {}
            }
        }
    }
}
