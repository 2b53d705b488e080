//! Turns a pattern into the grammar's tokens, switching among the modes of grammar/lexer.

use super::ast::{
    Assertion, Atom, Char, FlagChange, Flags, Group, Name, Named, Operator, Quantifier,
};
use super::cursor::Cursor;
use super::error::{Cause, SyntaxError};
use super::escape;
use super::hir::Side;
use super::options::Options;
use crate::generated::lexeme::{GroupHead, InClass, InCount, Outer};
use crate::unicode::property;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Token<'p> {
    Atom(Atom<'p>),
    Flags(FlagChange),
    Quantifier(Quantifier),
    Open(Group<'p>),
    Close,
    Bar,
    /// `[`, and whether `^` follows.
    OpenClass(bool),
    CloseClass,
    Member(Char),
    /// The `-` of a range.
    Dash,
    Named(Named<'p>),
    Operator(Operator),
}

/// What came last in a class, which decides whether `-` and `]` are members.
#[derive(Clone, Copy, PartialEq, Eq)]
enum After {
    Opening,
    LeadingDash,
    Member,
    RangeDash,
    Other,
}

pub(super) struct Lexer<'p> {
    cursor: Cursor<'p>,
    octal: bool,
    nest_limit: u32,
    /// Where each open group began, and whether `(?x)` was in force outside it.
    groups: Vec<(usize, bool)>,
    /// Where each open class began.
    classes: Vec<usize>,
    after: After,
}

type Lexed<T> = Result<T, SyntaxError>;

impl<'p> Iterator for Lexer<'p> {
    type Item = Lexed<(usize, Token<'p>, usize)>;

    fn next(&mut self) -> Option<Self::Item> {
        let start = self.cursor.skip_blanks().at;
        if self.cursor.rest().is_empty() {
            let class = self.classes.pop().map(|at| (Cause::UnclosedClass, at));
            let open = class.or_else(|| Some((Cause::UnclosedGroup, self.groups.pop()?.0)));
            return open.map(|(cause, at)| Err(cause.at(at..at + 1)));
        }
        let token = if self.classes.is_empty() { self.outer(start) } else { self.in_class(start) };
        if self.groups.len() + self.classes.len() > self.nest_limit as usize {
            return Some(self.cursor.error(Cause::TooDeep(self.nest_limit), start));
        }
        Some(token.map(|token| (start, token, self.cursor.at)))
    }
}

impl<'p> Lexer<'p> {
    pub fn new(pattern: &'p str, options: &Options) -> Lexer<'p> {
        Lexer {
            cursor: Cursor { pattern, at: 0, verbose: options.flags.has(Flags::IGNORE_WHITESPACE) },
            octal: options.octal,
            nest_limit: options.nest_limit(),
            groups: Vec::new(),
            classes: Vec::new(),
            after: After::Other,
        }
    }

    fn outer(&mut self, start: usize) -> Lexed<Token<'p>> {
        let Some(lexeme) = self.cursor.lex() else {
            unreachable!("every character begins a lexeme");
        };
        Ok(match lexeme {
            Outer::Text | Outer::Blank => self.text(start),
            Outer::Dot => Token::Atom(Atom::Dot),
            Outer::Caret => Token::Atom(Atom::Assertion(Assertion::Caret)),
            Outer::Dollar => Token::Atom(Atom::Assertion(Assertion::Dollar)),
            Outer::Backslash => Token::Atom(escape::read(&mut self.cursor, self.octal)?),
            Outer::Bar => Token::Bar,
            Outer::Open => self.open_group(start)?,
            Outer::Close => self.close_group(start)?,
            Outer::OpenClass => self.open_class(start),
            Outer::Star => self.quantifier(0, None),
            Outer::Plus => self.quantifier(1, None),
            Outer::Question => self.quantifier(0, Some(1)),
            Outer::OpenCount => self.count().or_else(|cause| self.cursor.error(cause, start))?,
        })
    }

    /// A quantifier takes only the last character of a run, so that one is left for the next token.
    fn text(&mut self, start: usize) -> Token<'p> {
        let mut ahead = self.cursor;
        if ahead.skip_blanks().rest().starts_with(['*', '+', '?', '{'])
            && let Some((last @ 1.., _)) = self.cursor.since(start).char_indices().next_back()
        {
            self.cursor.at = start + last;
        }
        Token::Atom(Atom::Text(self.cursor.since(start)))
    }

    fn quantifier(&mut self, min: u32, max: Option<u32>) -> Token<'p> {
        Token::Quantifier(Quantifier { min, max, lazy: self.cursor.eat('?') })
    }

    fn count(&mut self) -> Result<Token<'p>, Cause> {
        let min = self.number()?;
        let max = match self.cursor.lex() {
            Some(InCount::Close) => Some(min),
            Some(InCount::Comma) if self.cursor.skip_blanks().eat('}') => None,
            Some(InCount::Comma) => match (self.number()?, self.cursor.lex()) {
                (max, Some(InCount::Close)) if max < min => return Err(Cause::CountBackwards),
                (max, Some(InCount::Close)) => Some(max),
                _ => return Err(Cause::BadCount),
            },
            _ => return Err(Cause::BadCount),
        };
        let mut ahead = self.cursor;
        if ahead.skip_blanks().peek() == Some('?') {
            self.cursor = ahead;
        }
        Ok(self.quantifier(min, max))
    }

    /// A number in a count, which may have white space around it even without `(?x)`.
    fn number(&mut self) -> Result<u32, Cause> {
        self.cursor.skip_blanks().take_while(char::is_whitespace);
        let mut digits = String::new();
        let mut ahead = self.cursor;
        while ahead.lex() == Some(InCount::Digits) {
            digits += ahead.since(self.cursor.at);
            self.cursor = *ahead.skip_blanks();
        }
        self.cursor.take_while(char::is_whitespace);
        let cause = if digits.is_empty() { Cause::BadCount } else { Cause::CountTooLarge };
        digits.parse().map_err(|_| cause)
    }

    fn open_group(&mut self, start: usize) -> Lexed<Token<'p>> {
        let was_verbose = self.cursor.verbose;
        let head = self.cursor.skip_blanks().lex();
        let refuse = |what: &'static str| self.cursor.error(Cause::Unsupported(what), start);
        let group = match head {
            None => Group::Capture(None),
            Some(GroupHead::Name) => Group::Capture(Some(self.group_name()?)),
            Some(GroupHead::Ahead) => Group::Around { side: Side::Ahead, negated: false },
            Some(GroupHead::NotAhead) => Group::Around { side: Side::Ahead, negated: true },
            Some(GroupHead::Behind) => Group::Around { side: Side::Behind, negated: false },
            Some(GroupHead::NotBehind) => Group::Around { side: Side::Behind, negated: true },
            Some(GroupHead::Flags) => match self.flags(start)? {
                (change, ')') => return Ok(Token::Flags(change)),
                (change, _) => Group::Plain(change),
            },
            Some(GroupHead::Backreference) => {
                return self.cursor.error(Cause::Backreference, start);
            }
            Some(GroupHead::Atomic) => return refuse("atomic groups"),
            Some(GroupHead::Conditional) => return refuse("conditional groups"),
            Some(GroupHead::Comment) => return refuse("comment groups"),
            Some(GroupHead::Recursion) => return refuse("recursive patterns"),
        };
        self.groups.push((start, was_verbose));
        Ok(Token::Open(group))
    }

    fn close_group(&mut self, start: usize) -> Lexed<Token<'p>> {
        let Some((_, was_verbose)) = self.groups.pop() else {
            return self.cursor.error(Cause::UnopenedGroup, start);
        };
        self.cursor.verbose = was_verbose;
        Ok(Token::Close)
    }

    fn group_name(&mut self) -> Lexed<&'p str> {
        let start = self.cursor.at;
        let name = self.cursor.take_while(|c| c.is_alphanumeric() || "_.[]".contains(c));
        let begins_well = name.starts_with(|c: char| c.is_alphabetic() || c == '_');
        match self.cursor.take() {
            Some('>') if begins_well => Ok(name),
            _ => self.cursor.error(Cause::BadGroupName, start),
        }
    }

    /// The flags after `(?`, and the `:` or `)` that ends them.
    fn flags(&mut self, open: usize) -> Lexed<(FlagChange, char)> {
        let mut change = FlagChange::default();
        let mut turning_off = false;
        loop {
            let (start, none) = (self.cursor.at, Flags::default());
            let letter = self.cursor.take().ok_or(Cause::UnclosedGroup.at(open..open + 1))?;
            let fault = match (letter, Flags::from_letter(letter)) {
                (':' | ')', _) if turning_off && change.off == none => Cause::MissingFlag,
                (')', _) if !turning_off && change.on == none => Cause::MissingFlag,
                (':' | ')', _) => {
                    self.cursor.verbose |= change.on.has(Flags::IGNORE_WHITESPACE);
                    self.cursor.verbose &= !change.off.has(Flags::IGNORE_WHITESPACE);
                    return Ok((change, letter));
                }
                ('-', _) if turning_off => Cause::RepeatedFlag,
                ('-', _) => {
                    turning_off = true;
                    continue;
                }
                (_, None) => Cause::UnknownFlag,
                (_, Some(flag)) if change.on.has(flag) || change.off.has(flag) => {
                    Cause::RepeatedFlag
                }
                (_, Some(flag)) => {
                    if turning_off { &mut change.off } else { &mut change.on }.set(flag, true);
                    continue;
                }
            };
            return self.cursor.error(fault, start);
        }
    }

    fn open_class(&mut self, start: usize) -> Token<'p> {
        self.classes.push(start);
        self.after = After::Opening;
        Token::OpenClass(self.cursor.skip_blanks().eat('^'))
    }

    fn in_class(&mut self, start: usize) -> Lexed<Token<'p>> {
        let after = std::mem::replace(&mut self.after, After::Other);
        match (after, self.cursor.peek()) {
            (After::Opening | After::LeadingDash, Some('-')) => {
                self.after = After::LeadingDash;
                return self.member(start);
            }
            (After::Opening, Some(']')) => return self.member(start),
            (After::Member, _) if self.range_follows() => {
                self.cursor.take();
                self.after = After::RangeDash;
                return Ok(Token::Dash);
            }
            (After::RangeDash, _) => {
                return match self.member(start)? {
                    Token::Named(_) => self.cursor.error(Cause::RangeOfClass, start),
                    member => Ok(member),
                };
            }
            _ => {}
        }
        Ok(match self.cursor.lex() {
            Some(InClass::Open) => self.posix_class().unwrap_or_else(|| self.open_class(start)),
            Some(InClass::Close) => {
                self.classes.pop();
                Token::CloseClass
            }
            Some(InClass::Intersection) => Token::Operator(Operator::Intersection),
            Some(InClass::Difference) => Token::Operator(Operator::Difference),
            Some(InClass::SymmetricDifference) => Token::Operator(Operator::SymmetricDifference),
            None => {
                self.after = After::Member;
                match self.member(start)? {
                    Token::Named(_) if self.range_follows() => {
                        return self.cursor.error(Cause::RangeOfClass, start);
                    }
                    member => member,
                }
            }
        })
    }

    fn range_follows(&self) -> bool {
        let mut ahead = self.cursor;
        ahead.skip_blanks().eat('-') && !matches!(ahead.skip_blanks().peek(), Some(']' | '-'))
    }

    fn member(&mut self, start: usize) -> Lexed<Token<'p>> {
        match self.cursor.take().unwrap_or_default() {
            '\\' => match escape::read(&mut self.cursor, self.octal)? {
                Atom::Char(literal) => Ok(Token::Member(literal)),
                Atom::Named(named) => Ok(Token::Named(named)),
                _ => self.cursor.error(Cause::AssertionInClass, start),
            },
            value => Ok(Token::Member(Char { value, is_byte: false })),
        }
    }

    /// The rest of `[:alpha:]`. With any other name, that is a nested class of those characters.
    fn posix_class(&mut self) -> Option<Token<'p>> {
        let mut ahead = self.cursor;
        let negated = ahead.eat(':').then(|| ahead.eat('^'))?;
        let name = ahead.take_while(|c| c.is_ascii_lowercase());
        (ahead.eat(':') && ahead.eat(']') && property::posix(name).is_some()).then(|| {
            self.cursor = ahead;
            Token::Named(Named { name: Name::Posix(name), negated })
        })
    }
}
