//! A position in the pattern, which knows what `(?x)` skips.
//!
//! Its methods are called from hundreds of places, and inlining them would double the lexer's size.

use logos::Logos;

use super::error::{ErrorKind, Fault};

#[derive(Clone, Copy)]
pub(super) struct Cursor<'p> {
    pub pattern: &'p str,
    pub at: usize,
    /// Whether `(?x)` is in force.
    pub verbose: bool,
}

impl<'p> Cursor<'p> {
    #[inline(never)]
    pub fn rest(&self) -> &'p str {
        &self.pattern[self.at..]
    }

    #[inline(never)]
    pub fn since(&self, start: usize) -> &'p str {
        &self.pattern[start..self.at]
    }

    #[inline(never)]
    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    #[inline(never)]
    pub fn take(&mut self) -> Option<char> {
        self.peek().inspect(|c| self.at += c.len_utf8())
    }

    #[inline(never)]
    pub fn eat(&mut self, expected: char) -> bool {
        self.peek() == Some(expected) && self.take().is_some()
    }

    #[inline(never)]
    pub fn eat_str(&mut self, expected: &str) -> bool {
        let is_there = self.rest().starts_with(expected);
        self.at += if is_there { expected.len() } else { 0 };
        is_there
    }

    /// The value of the first of `choices` whose text is here. That text is consumed.
    pub fn choose<T: Copy>(&mut self, choices: &[(&str, T)]) -> Option<T> {
        choices.iter().find(|choice| self.eat_str(choice.0)).map(|choice| choice.1)
    }

    /// The value of at most `most` digits, which is zero if there are none.
    #[inline(never)]
    pub fn digits(&mut self, radix: u32, most: usize) -> u32 {
        let digits = self.rest().chars().take(most).map_while(|c| c.to_digit(radix));
        digits.fold(0, |number: u32, digit| {
            self.at += 1;
            number.saturating_mul(radix).saturating_add(digit)
        })
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'p str {
        self.take_run(&wanted)
    }

    #[inline(never)]
    fn take_run(&mut self, wanted: &dyn Fn(char) -> bool) -> &'p str {
        let start = self.at;
        self.at += self.rest().find(|c| !wanted(c)).unwrap_or(self.rest().len());
        self.since(start)
    }

    /// Reads a lexeme of the mode `M`, or stays put if none begins here.
    pub fn lex<M: Logos<'p, Source = str, Extras = ()>>(&mut self) -> Option<M> {
        let mut lexer = M::lexer(self.rest());
        let lexeme = lexer.next()?.ok()?;
        self.at += lexer.span().end;
        Some(lexeme)
    }

    /// Under `(?x)`, moves past white space and comments.
    #[inline(never)]
    pub fn skip_blanks(&mut self) -> &mut Self {
        while self.verbose {
            self.take_while(char::is_whitespace);
            if !self.eat('#') {
                break;
            }
            self.take_while(|c| c != '\n');
        }
        self
    }

    /// The next character past blanks, as `regex` sees it after a `-` in a class: that may be the
    /// first of a comment.
    pub fn peek_into_comment(mut self) -> Option<char> {
        if self.verbose {
            self.take_while(char::is_whitespace);
            self.eat('#');
            self.take_while(char::is_whitespace);
        }
        self.peek()
    }

    /// The text up to the next `}`, less what `(?x)` skips. The brace is consumed.
    pub fn braced(&mut self) -> Option<String> {
        let mut text = String::new();
        loop {
            match self.skip_blanks().take()? {
                '}' => return Some(text),
                c => text.push(c),
            }
        }
    }

    /// An error in the text from `start` to here.
    pub fn error<T>(&self, kind: ErrorKind, start: usize) -> Result<T, Fault> {
        Err(kind.at(start..self.at))
    }
}
