//! The escapes of Perl's dialects that the default syntax lacks, or reads otherwise.

use super::{Lexed, Lexer};
use crate::syntax::ast::{Assertion, Atom, Char, Name, Named, Target};
use crate::syntax::error::ErrorKind;
use crate::syntax::escape;
use crate::syntax::hir::WordEdge;
use crate::syntax::options::Dialect;

type Escaped<'p> = Result<Atom<'p>, ErrorKind>;

impl<'p> Lexer<'p> {
    /// Reads what follows the backslash at `start`.
    pub(super) fn perl_escape(&mut self, start: usize) -> Lexed<Atom<'p>> {
        self.perl_sequence().or_else(|kind| self.cursor.error(kind, start))
    }

    fn perl_sequence(&mut self) -> Escaped<'p> {
        let (is_perl, in_class) = (self.dialect == Dialect::Perl, !self.classes.is_empty());
        let before = self.cursor;
        let letter = self.cursor.take().ok_or(ErrorKind::UnfinishedEscape)?;
        let class = |name| Ok(Atom::Named(Named { name, negated: letter.is_ascii_uppercase() }));
        let assertion = |assertion| Ok(Atom::Assertion(assertion));
        match letter {
            'b' if in_class => character(0x08),
            'b' if is_perl => assertion(Assertion::Word(WordEdge::Either)),
            'e' => character(0x1B),
            'c' if self.dialect != Dialect::Fancy => self.control(),
            'C' if self.dialect == Dialect::Oniguruma && self.cursor.eat('-') => self.control(),
            'C' if is_perl => Err(ErrorKind::Unsupported(r"single bytes of a character, `\C`,")),
            'o' if self.cursor.eat('{') => self.braced_number(8),
            'x' if is_perl && self.cursor.peek() != Some('{') => self.byte(16, 2),
            'N' if is_perl && self.cursor.eat_str("{U+") => self.braced_number(16),
            '0'..='9' => {
                self.cursor = before;
                self.numbered(letter)
            }
            'h' | 'H' => class(Name::Posix(if is_perl { "blank" } else { "xdigit" })),
            'v' | 'V' if is_perl => class(Name::VerticalSpace),
            '<' | '>' if in_class || self.dialect != Dialect::Fancy => character(letter.into()),
            'g' if in_class => character(letter.into()),
            _ if in_class && !is_perl && "ABGKNORZkz".contains(letter) => character(letter.into()),
            'N' if is_perl && self.is_at_character_name() => {
                Err(ErrorKind::Unsupported("names of characters"))
            }
            'N' => Ok(Atom::Any { line_feeds: false }),
            'O' if !is_perl => Ok(Atom::Any { line_feeds: true }),
            'R' => Ok(Atom::LineBreak),
            'X' => Ok(Atom::Grapheme),
            'G' => assertion(Assertion::SearchStart),
            'Z' => assertion(Assertion::LastLineEnd),
            'k' => self.delimited_target("<'{").map(Atom::Backreference),
            'g' if self.cursor.rest().starts_with(['<', '\'']) => {
                self.delimited_target("<'").map(Atom::Call)
            }
            'g' if self.cursor.peek() == Some('{') => {
                self.delimited_target("{").map(Atom::Backreference)
            }
            'g' => {
                let target = Target::Number(self.group_number()?.ok_or(ErrorKind::BadReference)?);
                Ok(if is_perl { Atom::Backreference(target) } else { Atom::Call(target) })
            }
            _ if !letter.is_ascii() => character(letter.into()),
            _ => {
                self.cursor = before;
                escape::sequence(&mut self.cursor, false)
            }
        }
    }

    /// Whether a brace follows that does not begin a count.
    fn is_at_character_name(&mut self) -> bool {
        let before = self.cursor;
        let is_name = self.cursor.eat('{') && self.bounds().is_none();
        self.cursor = before;
        is_name
    }

    fn control(&mut self) -> Escaped<'p> {
        let letter = self.cursor.take().filter(|c| (' '..='~').contains(c));
        let letter = letter.ok_or(ErrorKind::BadControl)?;
        if self.dialect == Dialect::Perl || letter == '?' {
            return character(u32::from(letter.to_ascii_uppercase()) ^ 0x40);
        }
        if letter == '\\' && !self.cursor.eat('\\') {
            return Err(ErrorKind::BadControl);
        }
        character(u32::from(letter) & 0x1F)
    }

    fn braced_number(&mut self, radix: u32) -> Escaped<'p> {
        let start = self.cursor.at;
        let number = self.cursor.digits(radix, usize::MAX);
        if self.cursor.at > start && self.cursor.eat('}') {
            character(number)
        } else {
            Err(ErrorKind::BadHex)
        }
    }

    /// A number of at most so many digits, which is a byte when Unicode is off.
    fn byte(&mut self, radix: u32, most: usize) -> Escaped<'p> {
        let number = self.cursor.digits(radix, most);
        let value = char::from_u32(number).ok_or(ErrorKind::NotAChar)?;
        Ok(Atom::Char(Char { value, is_byte: number <= 0xFF }))
    }

    /// Digits are a backreference, unless they can be octal and there is no such group yet.
    fn numbered(&mut self, first: char) -> Escaped<'p> {
        let mut ahead = self.cursor;
        let number = ahead.digits(10, usize::MAX);
        let may_be_octal = self.dialect != Dialect::Fancy && number > self.captures.max(9);
        match (first, self.classes.is_empty()) {
            ('8' | '9', false) => character(self.cursor.take().unwrap_or(first).into()),
            ('0', _) | (_, false) => self.byte(8, 3),
            ('1'..='7', _) if may_be_octal => self.byte(8, 3),
            _ if may_be_octal && self.dialect == Dialect::Oniguruma => {
                character(self.cursor.take().unwrap_or(first).into())
            }
            _ => {
                self.cursor = ahead;
                Ok(Atom::Backreference(Target::Number(number)))
            }
        }
    }
}

fn character<'p>(number: u32) -> Escaped<'p> {
    Ok(Atom::Char(Char {
        value: char::from_u32(number).ok_or(ErrorKind::NotAChar)?,
        is_byte: false,
    }))
}
