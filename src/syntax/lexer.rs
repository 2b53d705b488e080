//! Turns a pattern into the grammar's tokens, switching among the modes of grammar/lexer.
//!
//! This file reads the default syntax. Those beside it read what the other dialects do differently,
//! and are reached only through a [`Lexicon`], so that a program links just those that it names.

mod lite;
mod perl;
mod perl_class;
mod perl_escape;
mod perl_group;

use super::ast::{
    Assertion, Atom, Char, FlagChange, Flags, Group, Name, Named, Operator, Quantifier,
};
use super::cursor::Cursor;
use super::error::{ErrorKind, Fault};
use super::escape;
use super::hir::Side;
use super::options::{Dialect, Options};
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

/// What came last outside a class, which decides what a quantifier or a brace is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Previous {
    Repeatable,
    /// Flags that begin an implicit group.
    Flags,
    Other,
}

/// A group that has not been closed yet.
#[derive(Clone)]
struct OpenGroup {
    start: usize,
    outer_flags: Flags,
    /// In a branch reset, the number of groups before it, and the most after any of its branches.
    reset: Option<(u32, u32)>,
    /// It has no `)` of its own, and ends with the group around it.
    is_implicit: bool,
}

/// How a family of dialects is cut into tokens. The defaults read the default syntax.
trait Lexicon {
    /// Moves past whatever is ignored before the next token.
    fn skip(&self, lexer: &mut Lexer<'_>) {
        lexer.cursor.skip_blanks();
    }

    fn token<'p>(&self, lexer: &mut Lexer<'p>, start: usize) -> Lexed<Token<'p>> {
        lexer.token(start)
    }

    /// A cursor past whatever is ignored between tokens outside a class.
    fn past_blanks<'p>(&self, lexer: &Lexer<'p>) -> Cursor<'p> {
        *lexer.cursor.clone().skip_blanks()
    }

    /// Reads what follows the backslash at `start`, inside a class.
    fn escape<'p>(&self, lexer: &mut Lexer<'p>, _start: usize) -> Lexed<Atom<'p>> {
        escape::read(&mut lexer.cursor, lexer.octal)
    }
}

struct RegexLexicon;

impl Lexicon for RegexLexicon {}

#[derive(Clone)]
pub(super) struct Lexer<'p> {
    cursor: Cursor<'p>,
    lexicon: &'static dyn Lexicon,
    dialect: Dialect,
    flags: Flags,
    octal: bool,
    nest_limit: u32,
    /// Whether `+` after a quantifier makes it possessive, or else repeats it.
    has_possessives: bool,
    groups: Vec<OpenGroup>,
    /// The number of the latest capture group.
    captures: u32,
    /// Where each open class began.
    classes: Vec<usize>,
    after: After,
    /// Between `\Q` and `\E`.
    is_quoting: bool,
    previous: Previous,
    /// Where the latest condition that is a pattern begins.
    condition: Option<usize>,
    /// The flags as the tokens so far have them, while a change is held back.
    told_flags: Option<Flags>,
}

type Lexed<T> = Result<T, Fault>;

impl<'p> Iterator for Lexer<'p> {
    type Item = Lexed<(usize, Token<'p>, usize)>;

    fn next(&mut self) -> Option<Self::Item> {
        self.lexicon.skip(self);
        let start = self.cursor.at;
        if self.is_at_implicit_close() {
            return Some(self.close_group(start).map(|token| (start, token, start)));
        } else if self.cursor.rest().is_empty() {
            let class = self.classes.pop().map(|at| (ErrorKind::UnclosedClass, at));
            let open = class.or_else(|| Some((ErrorKind::UnclosedGroup, self.groups.pop()?.start)));
            return open.map(|(kind, at)| Err(kind.at(at..at + 1)));
        }
        let token = self.lexicon.token(self, start);
        if self.groups.len() + self.classes.len() > self.nest_limit as usize {
            return Some(self.cursor.error(ErrorKind::TooDeep(self.nest_limit), start));
        }
        self.previous = match token {
            Ok(Token::Quantifier(_)) if self.dialect != Dialect::Fancy => Previous::Repeatable,
            Ok(Token::Atom(_) | Token::Close | Token::CloseClass) => Previous::Repeatable,
            Ok(Token::Open(_)) if self.is_in_implicit_group() => Previous::Flags,
            _ => Previous::Other,
        };
        Some(token.map(|token| (start, token, self.cursor.at)))
    }
}

impl<'p> Lexer<'p> {
    fn with(lexicon: &'static dyn Lexicon, pattern: &'p str, options: &Options) -> Lexer<'p> {
        let mut lexer = Lexer {
            cursor: Cursor { pattern, at: 0, verbose: false },
            lexicon,
            dialect: options.dialect,
            flags: options.flags,
            octal: options.octal,
            nest_limit: options.nest_limit(),
            has_possessives: options.dialect.is_perl_like(),
            groups: Vec::new(),
            captures: 0,
            classes: Vec::new(),
            after: After::Other,
            is_quoting: false,
            previous: Previous::Other,
            condition: None,
            told_flags: None,
        };
        lexer.set_flags(options.flags);
        lexer
    }

    pub fn new(pattern: &'p str, options: &Options) -> Lexer<'p> {
        let mut lexer = match options.dialect.is_perl_like() {
            true => Lexer::with(&perl::PerlLexicon, pattern, options),
            false => Lexer::with(&RegexLexicon, pattern, options),
        };
        // `regex` never compiled a pattern with one of these, so its author meant Perl's reading.
        let is_beyond_regex = |token: Token<'_>| {
            matches!(
                token,
                Token::Open(Group::Around { .. } | Group::Atomic) | Token::Atom(Atom::Keep)
            )
        };
        if options.dialect == Dialect::Regex && may_have_possessive(pattern) {
            lexer.has_possessives = lexer.has_token(is_beyond_regex);
        }
        let is_named = |token: Token<'_>| matches!(token, Token::Open(Group::Capture(_, Some(_))));
        if options.prefers_named_groups && lexer.has_token(is_named) {
            lexer.flags.set(Flags::NAMED_GROUPS_ONLY, true);
        }
        lexer
    }

    fn has_token(&self, test: fn(Token<'_>) -> bool) -> bool {
        self.clone().map_while(Result::ok).any(|(_, token, _)| test(token))
    }

    fn set_flags(&mut self, flags: Flags) {
        self.flags = flags;
        // Only the default syntax allows blanks within a token.
        self.cursor.verbose = !self.dialect.is_perl_like() && flags.has(Flags::IGNORE_WHITESPACE);
    }

    fn token(&mut self, start: usize) -> Lexed<Token<'p>> {
        if self.classes.is_empty() { self.outer(start) } else { self.in_class(start) }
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
            Outer::Bar => self.next_branch(),
            Outer::Open => self.open_group(start)?,
            Outer::Close => self.close_group(start)?,
            Outer::OpenClass => self.open_class(start),
            Outer::Star => self.quantifier(0, None),
            Outer::Plus => self.quantifier(1, None),
            Outer::Question => self.quantifier(0, Some(1)),
            Outer::OpenCount => self.count().or_else(|kind| self.cursor.error(kind, start))?,
        })
    }

    /// Consumes the next token if it is `modifier`. To Oniguruma, one after a blank is a quantifier.
    fn eat_modifier(&mut self, modifier: char) -> bool {
        let skips_blanks = self.dialect != Dialect::Oniguruma;
        let mut ahead = if skips_blanks { self.lexicon.past_blanks(self) } else { self.cursor };
        let is_there = ahead.eat(modifier);
        self.cursor = if is_there { ahead } else { self.cursor };
        is_there
    }

    /// A quantifier takes only the last character of a run, so that one is left for the next token.
    fn text(&mut self, start: usize) -> Token<'p> {
        let rest = self.lexicon.past_blanks(self).rest();
        // In `regex-lite`, a quantifier reaches back past `(?i)`.
        if (begins_quantifier(rest) || self.dialect == Dialect::Lite && rest.starts_with('('))
            && let Some((last @ 1.., _)) = self.cursor.since(start).char_indices().next_back()
        {
            self.cursor.at = start + last;
        }
        Token::Atom(Atom::Text(self.cursor.since(start)))
    }

    #[inline(never)]
    fn quantifier(&mut self, min: u32, max: Option<u32>) -> Token<'p> {
        let lazy =
            if self.dialect.is_perl_like() { self.eat_modifier('?') } else { self.cursor.eat('?') };
        let may_possess = self.has_possessives && (!lazy || self.dialect == Dialect::Fancy);
        let possessive = may_possess && self.eat_modifier('+');
        Token::Quantifier(Quantifier { min, max, lazy, possessive })
    }

    fn count(&mut self) -> Result<Token<'p>, ErrorKind> {
        let min = self.number()?;
        let max = match self.cursor.lex() {
            Some(InCount::Close) => Some(min),
            Some(InCount::Comma) if self.cursor.skip_blanks().eat('}') => None,
            Some(InCount::Comma) => match (self.number()?, self.cursor.lex()) {
                (max, Some(InCount::Close)) if max < min => return Err(ErrorKind::CountBackwards),
                (max, Some(InCount::Close)) => Some(max),
                _ => return Err(ErrorKind::BadCount),
            },
            _ => return Err(ErrorKind::BadCount),
        };
        let mut ahead = self.cursor;
        if ahead.skip_blanks().peek() == Some('?') {
            self.cursor = ahead;
        }
        Ok(self.quantifier(min, max))
    }

    /// A number in a count, which may have white space around it even without `(?x)`.
    fn number(&mut self) -> Result<u32, ErrorKind> {
        self.cursor.skip_blanks().take_while(char::is_whitespace);
        let mut digits = String::new();
        let mut ahead = self.cursor;
        while ahead.lex() == Some(InCount::Digits) {
            digits += ahead.since(self.cursor.at);
            self.cursor = *ahead.skip_blanks();
        }
        self.cursor.take_while(char::is_whitespace);
        let kind = if digits.is_empty() { ErrorKind::BadCount } else { ErrorKind::CountTooLarge };
        digits.parse().map_err(|_| kind)
    }

    fn open_group(&mut self, start: usize) -> Lexed<Token<'p>> {
        let group = match self.cursor.skip_blanks().lex() {
            None => self.capture(None),
            Some(GroupHead::Name) => self.group_name().map(|name| self.capture(Some(name)))?,
            Some(GroupHead::Ahead) => Group::Around { side: Side::Ahead, negated: false },
            Some(GroupHead::NotAhead) => Group::Around { side: Side::Ahead, negated: true },
            Some(GroupHead::Behind) => Group::Around { side: Side::Behind, negated: false },
            Some(GroupHead::NotBehind) => Group::Around { side: Side::Behind, negated: true },
            Some(GroupHead::Atomic) => Group::Atomic,
            Some(GroupHead::Flags) => {
                return self
                    .flags(start)
                    .map(|(change, end)| self.change_flags(change, end, start));
            }
            Some(GroupHead::Backreference) => {
                return self.cursor.error(ErrorKind::Backreference, start);
            }
            Some(GroupHead::Conditional) => {
                return self.cursor.error(ErrorKind::Conditional, start);
            }
            Some(GroupHead::Recursion) => return self.cursor.error(ErrorKind::Recursion, start),
            Some(GroupHead::Comment) => {
                return self.cursor.error(ErrorKind::Unsupported("comment groups"), start);
            }
        };
        Ok(self.enter(group, start))
    }

    fn capture(&mut self, name: Option<&'p str>) -> Group<'p> {
        self.captures += 1;
        Group::Capture(self.captures, name)
    }

    #[inline(never)]
    fn enter(&mut self, group: Group<'p>, start: usize) -> Token<'p> {
        self.groups.push(OpenGroup {
            start,
            outer_flags: self.flags,
            reset: None,
            is_implicit: false,
        });
        Token::Open(group)
    }

    /// The token for flags that `end` in `)` or `:`.
    fn change_flags(&mut self, change: FlagChange, end: char, start: usize) -> Token<'p> {
        // To Oniguruma, `a(?i)b|c` is `a(?i:b|c)`.
        let is_group = end == ':' || self.dialect == Dialect::Oniguruma;
        let mut token = Token::Flags(change);
        if is_group {
            token = self.enter(Group::Plain(change), start);
            self.groups.last_mut().into_iter().for_each(|group| group.is_implicit = end == ')');
        }
        let mut flags = self.flags;
        flags.apply(change);
        self.set_flags(flags);
        token
    }

    fn is_in_implicit_group(&self) -> bool {
        self.groups.last().is_some_and(|group| group.is_implicit)
    }

    fn is_at_implicit_close(&self) -> bool {
        self.is_in_implicit_group()
            && self.classes.is_empty()
            && matches!(self.cursor.peek(), None | Some(')'))
    }

    fn next_branch(&mut self) -> Token<'p> {
        if let Some(OpenGroup { reset: Some((before, most)), .. }) = self.groups.last_mut() {
            *most = std::mem::replace(&mut self.captures, *before).max(*most);
        }
        Token::Bar
    }

    fn close_group(&mut self, start: usize) -> Lexed<Token<'p>> {
        let Some(OpenGroup { outer_flags, reset, .. }) = self.groups.pop() else {
            return self.cursor.error(ErrorKind::UnopenedGroup, start);
        };
        self.captures = self.captures.max(reset.map_or(0, |(_, most)| most));
        self.set_flags(outer_flags);
        Ok(Token::Close)
    }

    fn group_name(&mut self) -> Lexed<&'p str> {
        let start = self.cursor.at;
        let name =
            self.cursor.take_while(|c| c.is_alphanumeric() || matches!(c, '_' | '.' | '[' | ']'));
        let begins_well = name.starts_with(|c: char| c.is_alphabetic() || c == '_');
        match self.cursor.take() {
            Some('>') if begins_well => Ok(name),
            _ => self.cursor.error(ErrorKind::BadGroupName, start),
        }
    }

    /// The flags after `(?`, and the `:` or `)` that ends them.
    fn flags(&mut self, open: usize) -> Lexed<(FlagChange, char)> {
        let mut change = FlagChange::default();
        let mut turning_off = false;
        loop {
            let (start, none) = (self.cursor.at, Flags::default());
            let letter = self.cursor.take().ok_or(ErrorKind::UnclosedGroup.at(open..open + 1))?;
            let fault = match (letter, Flags::from_letter(letter)) {
                (':' | ')', _) if turning_off && change.off == none => ErrorKind::MissingFlag,
                (')', _) if !turning_off && change.on == none => ErrorKind::MissingFlag,
                (':' | ')', _) => return Ok((change, letter)),
                ('-', _) if turning_off => ErrorKind::RepeatedFlag,
                ('-', _) => {
                    turning_off = true;
                    continue;
                }
                (_, None) => ErrorKind::UnknownFlag,
                (_, Some(flag)) if change.on.has(flag) || change.off.has(flag) => {
                    ErrorKind::RepeatedFlag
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
                    Token::Named(_) => self.cursor.error(ErrorKind::RangeOfClass, start),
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
                        return self.cursor.error(ErrorKind::RangeOfClass, start);
                    }
                    member => member,
                }
            }
        })
    }

    fn range_follows(&self) -> bool {
        let mut ahead = self.cursor;
        let next = |ahead: &mut Cursor<'_>| match self.dialect {
            Dialect::Strict | Dialect::Lite => ahead.peek_into_comment(),
            _ => ahead.skip_blanks().peek(),
        };
        ahead.skip_blanks().eat('-') && !matches!(next(&mut ahead), Some(']' | '-'))
    }

    fn member(&mut self, start: usize) -> Lexed<Token<'p>> {
        match self.cursor.take().unwrap_or_default() {
            '\\' => match self.lexicon.escape(self, start)? {
                Atom::Char(literal) => Ok(Token::Member(literal)),
                Atom::Named(named) => Ok(Token::Named(named)),
                _ => self.cursor.error(ErrorKind::AssertionInClass, start),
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

fn begins_quantifier(text: &str) -> bool {
    matches!(text.as_bytes(), [b'*' | b'+' | b'?' | b'{', ..])
}

/// Whether some `+` might follow a quantifier. Most patterns are spared a second reading by this.
fn may_have_possessive(pattern: &str) -> bool {
    let ends_quantifier = |c: char| c.is_whitespace() || "*+?}".contains(c);
    pattern.match_indices('+').any(|(at, _)| pattern[..at].ends_with(ends_quantifier))
}
