//! Where `regex-lite` cuts a pattern otherwise than `regex` does.

use super::{Lexed, Lexer, Lexicon, Token, begins_quantifier};
use crate::syntax::ast::{Atom, Char, FlagChange, Flags, Name, Named};
use crate::syntax::error::{ErrorKind, MAX_NESTING};
use crate::syntax::escape;
use crate::syntax::options::Options;

struct LiteLexicon;

impl Lexicon for LiteLexicon {
    fn token<'p>(&self, lexer: &mut Lexer<'p>, start: usize) -> Lexed<Token<'p>> {
        if lexer.classes.is_empty() {
            return lexer.lite_outer(start);
        }
        let refused = match lexer.token(start)? {
            Token::OpenClass(_) => "nested classes",
            Token::Operator(_) => "operators in classes",
            token => return Ok(token),
        };
        lexer.cursor.error(ErrorKind::Unsupported(refused), start)
    }

    /// Under `(?i)` an escaped letter is a class, and so cannot be the end of a range.
    fn escape<'p>(&self, lexer: &mut Lexer<'p>, _start: usize) -> Lexed<Atom<'p>> {
        Ok(match escape::read(&mut lexer.cursor, false)? {
            Atom::Char(Char { value, .. })
                if value.is_ascii_alphabetic() && lexer.flags.has(Flags::CASE_INSENSITIVE) =>
            {
                Atom::Named(Named { name: Name::BothCases(value as u8), negated: false })
            }
            atom => atom,
        })
    }
}

impl<'p> Lexer<'p> {
    /// It leaves the levels to be counted afterwards, as `regex-lite` counts them.
    pub fn lite(pattern: &'p str, options: &Options) -> Lexer<'p> {
        Lexer { nest_limit: MAX_NESTING, ..Lexer::with(&LiteLexicon, pattern, options) }
    }

    /// `(?i)` is not an item, so `a(?i)*` repeats the `a`. Its token is held back until no
    /// quantifier can follow.
    fn lite_outer(&mut self, mut start: usize) -> Lexed<Token<'p>> {
        loop {
            let goes_on = begins_quantifier(self.cursor.rest()) || self.is_at_flags();
            if !goes_on && self.told_flags.take().is_some() {
                return Ok(Token::Flags(FlagChange::to(self.flags)));
            }
            let told = self.told_flags.unwrap_or(self.flags);
            match self.outer(start)? {
                Token::Flags(_) => self.told_flags = Some(told),
                Token::Quantifier(mut quantifier) => {
                    quantifier.lazy ^=
                        told.has(Flags::SWAP_GREED) != self.flags.has(Flags::SWAP_GREED);
                    return Ok(Token::Quantifier(quantifier));
                }
                token => return Ok(token),
            }
            start = self.cursor.skip_blanks().at;
        }
    }

    fn is_at_flags(&self) -> bool {
        let mut ahead = self.cursor;
        let is_open = ahead.eat('(') && ahead.skip_blanks().eat('?');
        is_open
            && !ahead.take_while(|c| c.is_ascii_alphabetic() || c == '-').is_empty()
            && ahead.eat(')')
    }
}
