//! Outside a class, in the dialects of Perl: blanks, comments, quoting and counts.

use super::{Lexed, Lexer, Lexicon, Previous, Token};
use crate::syntax::ast::{Assertion, Atom, Flags, Quantifier};
use crate::syntax::cursor::Cursor;
use crate::syntax::error::ErrorKind;
use crate::syntax::hir::WordEdge;
use crate::syntax::options::Dialect;

/// Settings that a pattern may begin with, and that ask for nothing but what is done anyway.
const IDLE_SETTINGS: [&str; 8] = [
    "(*UTF)",
    "(*UCP)",
    "(*LF)",
    "(*BSR_UNICODE)",
    "(*NO_JIT)",
    "(*NO_START_OPT)",
    "(*NO_AUTO_POSSESS)",
    "(*NO_DOTSTAR_ANCHOR)",
];

pub(super) struct PerlLexicon;

impl Lexicon for PerlLexicon {
    fn skip(&self, lexer: &mut Lexer<'_>) {
        lexer.skip_to_perl_token();
    }

    fn token<'p>(&self, lexer: &mut Lexer<'p>, start: usize) -> Lexed<Token<'p>> {
        match (lexer.dialect, lexer.classes.is_empty()) {
            (_, true) => lexer.perl_outer(start),
            (Dialect::Perl, false) => lexer.in_perl_class(start),
            (_, false) => lexer.in_class(start),
        }
    }

    fn past_blanks<'p>(&self, lexer: &Lexer<'p>) -> Cursor<'p> {
        lexer.past_perl_blanks()
    }

    fn escape<'p>(&self, lexer: &mut Lexer<'p>, start: usize) -> Lexed<Atom<'p>> {
        lexer.perl_escape(start)
    }
}

impl<'p> Lexer<'p> {
    fn skip_to_perl_token(&mut self) {
        if self.cursor.at == 0 && self.dialect == Dialect::Perl {
            while IDLE_SETTINGS.iter().any(|setting| self.cursor.eat_str(setting)) {}
        }
        loop {
            if self.is_quoting && !self.cursor.eat_str(r"\E") {
                return;
            }
            self.cursor = match self.classes.is_empty() {
                true => self.past_perl_blanks(),
                false => self.past_blanks_in_class(self.cursor),
            };
            self.is_quoting = self.dialect == Dialect::Perl && self.cursor.eat_str(r"\Q");
            if !self.is_quoting {
                return;
            }
        }
    }

    pub(super) fn past_perl_blanks(&self) -> Cursor<'p> {
        let mut ahead = self.cursor;
        loop {
            let start = ahead.at;
            if self.flags.has(Flags::IGNORE_WHITESPACE) {
                ahead.take_while(|c| self.is_blank(c));
                if ahead.eat('#') {
                    ahead.take_while(|c| c != '\n');
                }
            }
            self.skip_empty_quote(&mut ahead);
            ahead.at += self.comment_len(ahead.rest()).unwrap_or(0);
            if ahead.at == start {
                return ahead;
            }
        }
    }

    pub(super) fn skip_empty_quote(&self, cursor: &mut Cursor<'p>) -> bool {
        self.dialect == Dialect::Perl && (cursor.eat_str(r"\E") || cursor.eat_str(r"\Q\E"))
    }

    fn is_blank(&self, c: char) -> bool {
        match self.dialect {
            Dialect::Perl => "\t\n\x0B\x0C\r \u{85}\u{200E}\u{200F}\u{2028}\u{2029}".contains(c),
            _ => matches!(c, '\t' | '\n' | '\r' | ' '),
        }
    }

    /// The length of the `(?#..)` that `text` begins with. Only Perl has no escapes in one.
    fn comment_len(&self, text: &str) -> Option<usize> {
        let mut bytes = text.strip_prefix("(?#")?.bytes();
        loop {
            match bytes.next()? {
                b')' => return Some(text.len() - bytes.len()),
                b'\\' if self.dialect != Dialect::Perl => _ = bytes.next(),
                _ => {}
            }
        }
    }

    fn perl_outer(&mut self, start: usize) -> Lexed<Token<'p>> {
        if self.is_quoting {
            return Ok(self.quoted(start));
        }
        // Flags may be repeated, to no effect, as in `fancy-regex` before 0.22.
        if self.previous == Previous::Flags && self.cursor.rest().starts_with(['*', '+', '?']) {
            return Ok(Token::Atom(Atom::Text("")));
        }
        let word_edges = [("[[:<:]]", WordEdge::Start), ("[[:>:]]", WordEdge::End)];
        if self.dialect == Dialect::Perl
            && let Some(edge) = self.cursor.choose(&word_edges)
        {
            return Ok(Token::Atom(Atom::Assertion(Assertion::Word(edge))));
        }
        match self.cursor.take() {
            Some('\\') => self.perl_escape(start).map(Token::Atom),
            Some('(') => self.perl_group(start),
            Some('[') if self.dialect == Dialect::Perl => self.open_perl_class(start),
            Some('{') => self.count_or_brace(start),
            Some('.' | '^' | '$' | '|' | ')' | '[' | '*' | '+' | '?') => {
                self.cursor.at = start;
                self.outer(start)
            }
            _ => {
                let mut ahead = self.cursor;
                ahead.take_while(|c| !r"\.+*?()|[{^$#".contains(c) && !self.is_blank(c));
                self.cursor = ahead;
                Ok(self.text(start))
            }
        }
    }

    /// The last character of a quotation is a token of its own, since a quantifier may follow.
    fn quoted(&mut self, start: usize) -> Token<'p> {
        let rest = self.cursor.rest();
        let text = &rest[..rest.find(r"\E").unwrap_or(rest.len())];
        self.cursor.at += match text.char_indices().next_back() {
            Some((last @ 1.., _)) => last,
            _ => text.len(),
        };
        Token::Atom(Atom::Text(self.cursor.since(start)))
    }

    fn count_or_brace(&mut self, start: usize) -> Lexed<Token<'p>> {
        let after_brace = self.cursor;
        let may_be_count = self.previous == Previous::Repeatable || self.dialect == Dialect::Perl;
        let Some((min, max)) = self.bounds().filter(|_| may_be_count) else {
            self.cursor = after_brace;
            return Ok(Token::Atom(Atom::Text("{")));
        };
        if min == u32::MAX || max == Some(u32::MAX) {
            return self.cursor.error(ErrorKind::CountTooLarge, start);
        }
        let backwards = max.filter(|&max| max < min);
        if self.dialect != Dialect::Oniguruma {
            return match backwards {
                Some(_) => self.cursor.error(ErrorKind::CountBackwards, start),
                None => Ok(self.quantifier(min, max)),
            };
        }
        // In Oniguruma, `{3,1}` is the possessive form. A `+` after a count is a further repeat, and
        // so is a `?` that could change nothing.
        Ok(Token::Quantifier(match backwards {
            Some(max) => Quantifier { min: max, max: Some(min), lazy: false, possessive: true },
            None => {
                let lazy = self.cursor.since(start).contains(',') && self.eat_modifier('?');
                Quantifier { min, max, lazy, possessive: false }
            }
        }))
    }

    /// The inside and the end of `{n}`, `{n,}` or `{n,m}`. Only Perl does not have `{,m}`.
    pub(super) fn bounds(&mut self) -> Option<(u32, Option<u32>)> {
        let min = self.bound();
        let has_comma = self.cursor.eat(',');
        let max = if has_comma { self.bound() } else { min };
        let may_lack_min = match self.dialect {
            Dialect::Fancy => has_comma,
            Dialect::Oniguruma => max.is_some(),
            _ => false,
        };
        ((min.is_some() || may_lack_min) && self.cursor.eat('}')).then(|| (min.unwrap_or(0), max))
    }

    fn bound(&mut self) -> Option<u32> {
        let skip_blanks = |this: &mut Self| {
            if this.dialect == Dialect::Fancy {
                this.cursor = this.past_perl_blanks();
            }
        };
        skip_blanks(self);
        let start = self.cursor.at;
        let number = Some(self.cursor.digits(10, usize::MAX)).filter(|_| self.cursor.at > start);
        skip_blanks(self);
        number
    }
}
