//! A cursor over text, which every reader that goes a token at a time is written with.

#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    source: &'a str,
    rest: &'a str,
}

impl<'a> Scanner<'a> {
    pub fn new(source: &'a str) -> Scanner<'a> {
        Scanner { source, rest: source }
    }

    pub fn source(self) -> &'a str {
        self.source
    }

    pub fn rest(self) -> &'a str {
        self.rest
    }

    /// The number of bytes that have been read.
    pub fn at(self) -> usize {
        self.source.len() - self.rest.len()
    }

    pub fn peek(self) -> Option<char> {
        self.rest.chars().next()
    }

    pub fn take(&mut self, bytes: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(bytes);
        taken
    }

    pub fn take_char(&mut self) -> Option<char> {
        self.peek().inspect(|c| _ = self.take(c.len_utf8()))
    }

    pub fn take_while(&mut self, is_wanted: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|c| !is_wanted(c)).unwrap_or(self.rest.len()))
    }

    /// The text before the next `end`, which is passed too. Without one, nothing is read.
    pub fn take_until(&mut self, end: &str) -> Option<&'a str> {
        let taken;
        (taken, self.rest) = self.rest.split_once(end)?;
        Some(taken)
    }

    /// Passes `sign`, if it comes next.
    pub fn eat(&mut self, sign: &str) -> bool {
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    /// Passes the first of `signs` that comes next.
    pub fn eat_any(&mut self, signs: &[&str]) -> bool {
        signs.iter().any(|sign| self.eat(sign))
    }

    pub fn skip_spaces(&mut self) {
        self.rest = self.rest.trim_start();
    }
}
