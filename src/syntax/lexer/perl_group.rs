//! What can follow `(` in the dialects of Perl, and how they refer to groups.

use super::{Lexed, Lexer, Token};
use crate::syntax::ast::{Atom, Condition, FlagChange, Flags, Group, Target};
use crate::syntax::error::ErrorKind;
use crate::syntax::hir::Side;
use crate::syntax::options::Dialect;

const AHEAD: Group<'_> = Group::Around { side: Side::Ahead, negated: false };
const NOT_AHEAD: Group<'_> = Group::Around { side: Side::Ahead, negated: true };
const BEHIND: Group<'_> = Group::Around { side: Side::Behind, negated: false };
const NOT_BEHIND: Group<'_> = Group::Around { side: Side::Behind, negated: true };

const HEADS: [(&str, Group<'_>); 14] = [
    ("?=", AHEAD),
    ("?!", NOT_AHEAD),
    ("?<=", BEHIND),
    ("?<!", NOT_BEHIND),
    ("?>", Group::Atomic),
    ("*pla:", AHEAD),
    ("*nla:", NOT_AHEAD),
    ("*plb:", BEHIND),
    ("*nlb:", NOT_BEHIND),
    ("*positive_lookahead:", AHEAD),
    ("*negative_lookahead:", NOT_AHEAD),
    ("*positive_lookbehind:", BEHIND),
    ("*negative_lookbehind:", NOT_BEHIND),
    ("*atomic:", Group::Atomic),
];

const REFUSED: [(&str, &str); 4] = [
    ("?*", "non-atomic assertions"),
    ("?<*", "non-atomic assertions"),
    ("?C", "callouts"),
    ("?~|", "absent expressions and stoppers"),
];

impl<'p> Lexer<'p> {
    /// Reads what follows the `(` at `start`.
    pub(super) fn perl_group(&mut self, start: usize) -> Lexed<Token<'p>> {
        self.perl_head(start).or_else(|kind| self.cursor.error(kind, start))
    }

    fn perl_head(&mut self, start: usize) -> Result<Token<'p>, ErrorKind> {
        let is_perl = self.dialect == Dialect::Perl;
        if !is_perl {
            self.cursor = self.past_perl_blanks();
        }
        if let Some(atom) = self.parenthesized_atom()? {
            return Ok(Token::Atom(atom));
        }
        let group = if let Some(group) = self.cursor.choose(&HEADS) {
            group
        } else if let Some(what) = self.cursor.choose(&REFUSED) {
            return Err(ErrorKind::Unsupported(what));
        } else if let Some(end) = self.cursor.choose(&[("?<", '>'), ("?P<", '>'), ("?'", '\'')]) {
            let name =
                self.name().filter(|_| self.cursor.eat(end)).ok_or(ErrorKind::BadGroupName)?;
            self.capture(Some(name))
        } else if self.cursor.eat_str("?|") {
            let token = self.enter(Group::Plain(FlagChange::default()), start);
            let reset = Some((self.captures, self.captures));
            self.groups.last_mut().into_iter().for_each(|group| group.reset = reset);
            return Ok(token);
        } else if self.cursor.eat_str("?(") {
            Group::Conditional(self.condition()?)
        } else if !is_perl && self.cursor.eat_str("?~") {
            Group::Absent
        } else if self.cursor.eat_str("?#") {
            return Err(ErrorKind::UnclosedGroup);
        } else if self.cursor.eat('?') {
            let (change, end) = self.perl_flags()?;
            return Ok(self.change_flags(change, end, start));
        } else if self.cursor.eat('*') {
            return Err(match self.cursor.take_while(|c| c.is_ascii_alphabetic() || c == '_') {
                "" => ErrorKind::NothingToRepeat,
                _ => ErrorKind::Unsupported("backtracking verbs and settings"),
            });
        } else if self.flags.has(Flags::NAMED_GROUPS_ONLY) || self.condition == Some(start) {
            Group::Plain(FlagChange::default())
        } else {
            self.capture(None)
        };
        Ok(self.enter(group, start))
    }

    /// The rest of something that has parentheses and no body.
    fn parenthesized_atom(&mut self) -> Result<Option<Atom<'p>>, ErrorKind> {
        let before = self.cursor;
        let atom = if self.cursor.eat_str("*FAIL)") || self.cursor.eat_str("*F)") {
            return Ok(Some(Atom::Fail));
        } else if self.dialect == Dialect::Perl && self.cursor.eat_str("*SKIP)") {
            return Ok(Some(Atom::Skip));
        } else if self.dialect == Dialect::Perl && self.cursor.eat_str("?R)") {
            return Ok(Some(Atom::Call(Target::Number(0))));
        } else if self.cursor.eat_str("?P=") {
            Atom::Backreference(self.target()?)
        } else if self.cursor.eat_str("?P>") || self.cursor.eat_str("?&") {
            Atom::Call(self.target()?)
        } else if self.cursor.eat('?')
            && let Some(number) = self.group_number()?
        {
            Atom::Call(Target::Number(number))
        } else {
            self.cursor = before;
            return Ok(None);
        };
        self.cursor.eat(')').then_some(Some(atom)).ok_or(ErrorKind::BadReference)
    }

    /// Reads what follows `(?(`. A condition that is a pattern is left to be read as a group.
    fn condition(&mut self) -> Result<Condition<'p>, ErrorKind> {
        let (inside, is_perl) = (self.cursor, self.dialect == Dialect::Perl);
        let condition = if self.cursor.eat_str("DEFINE)") {
            return Ok(Condition::Never);
        } else if is_perl && self.cursor.eat_str("R)") {
            return Ok(Condition::IsCalled(None));
        } else if is_perl && (self.cursor.eat_str("R&") || self.eat_r_before_digit()) {
            Condition::IsCalled(Some(self.target()?))
        } else if inside.rest().starts_with(['<', '\'']) {
            Condition::IsSet(self.delimited_target("<'")?)
        } else if let Some(number) = self.group_number()? {
            Condition::IsSet(Target::Number(number))
        } else if is_perl && !inside.rest().starts_with(['?', '*']) {
            Condition::IsSet(self.target()?)
        } else {
            self.cursor.at -= 1;
            self.condition = Some(self.cursor.at);
            return Ok(Condition::Matches);
        };
        self.cursor.eat(')').then_some(condition).ok_or(ErrorKind::BadReference)
    }

    fn eat_r_before_digit(&mut self) -> bool {
        matches!(self.cursor.rest().as_bytes(), [b'R', b'0'..=b'9', ..]) && self.cursor.eat('R')
    }

    fn name(&mut self) -> Option<&'p str> {
        let is_perl = self.dialect == Dialect::Perl;
        let name = self
            .cursor
            .take_while(|c| c.is_alphanumeric() || c == '_' || !is_perl && "-.[]".contains(c));
        name.starts_with(|c: char| !(is_perl && c.is_ascii_digit())).then_some(name)
    }

    /// A group's number, if one is here. With a sign, it is counted from this place.
    pub(super) fn group_number(&mut self) -> Result<Option<u32>, ErrorKind> {
        let mut ahead = self.cursor;
        let is_forward = ahead.choose(&[("+", true), ("-", false)]);
        if !ahead.peek().is_some_and(|c| c.is_ascii_digit()) {
            return Ok(None);
        }
        let number = ahead.digits(10, usize::MAX);
        self.cursor = ahead;
        let number = match is_forward {
            None => Some(number),
            Some(_) if number == 0 => None,
            Some(true) => self.captures.checked_add(number),
            Some(false) => self.captures.checked_sub(number).map(|before| before + 1),
        };
        number.map(Some).ok_or(ErrorKind::NoSuchGroup)
    }

    fn target(&mut self) -> Result<Target<'p>, ErrorKind> {
        match self.group_number()? {
            Some(number) => Ok(Target::Number(number)),
            None => self.name().map(Target::Name).ok_or(ErrorKind::BadReference),
        }
    }

    /// A target after one of `openers`, and before its partner.
    pub(super) fn delimited_target(&mut self, openers: &str) -> Result<Target<'p>, ErrorKind> {
        let closer = match self.cursor.take().filter(|&c| openers.contains(c)) {
            Some('<') => '>',
            Some('{') => '}',
            quote => quote.ok_or(ErrorKind::BadReference)?,
        };
        let target = self.target()?;
        self.cursor.eat(closer).then_some(target).ok_or(ErrorKind::BadReference)
    }

    /// The flags after `(?`, and the `:` or `)` that ends them.
    fn perl_flags(&mut self) -> Result<(FlagChange, char), ErrorKind> {
        let (mut change, mut turning_on) = (FlagChange::default(), true);
        let mut set = |flag: Flags, on: bool| {
            change.on.set(flag, on);
            change.off.set(flag, !on);
        };
        if self.cursor.eat('^') {
            "imsx".chars().filter_map(Flags::from_letter).for_each(|flag| set(flag, false));
            set(Flags::NAMED_GROUPS_ONLY, false);
            set(Flags::IGNORE_SPACES_IN_CLASS, false);
        }
        loop {
            match self.cursor.take().ok_or(ErrorKind::UnclosedGroup)? {
                end @ (':' | ')') => return Ok((change, end)),
                '-' if turning_on => turning_on = false,
                // Groups may always share a name.
                'J' => {}
                'n' => set(Flags::NAMED_GROUPS_ONLY, turning_on),
                'x' => {
                    set(Flags::IGNORE_WHITESPACE, turning_on);
                    let is_doubled = self.dialect == Dialect::Perl && self.cursor.eat('x');
                    set(Flags::IGNORE_SPACES_IN_CLASS, is_doubled && turning_on);
                }
                letter => {
                    set(Flags::from_letter(letter).ok_or(ErrorKind::UnknownFlag)?, turning_on)
                }
            }
        }
    }
}
