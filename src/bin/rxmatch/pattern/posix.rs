//! Translates POSIX basic and extended syntax, with GNU's extensions, into the library's.

use super::bracket::{self, ALNUM, Flavour, SPACE};
use super::spell::{Fault, Reader, Unit};

/// The most that a repetition may count, as in GNU grep.
const MAX_COUNT: u32 = 32767;
/// The most groups round a place, and the most repetitions of one piece.
const MAX_DEPTH: usize = 100;

#[derive(Clone, Copy)]
pub struct Dialect {
    pub is_extended: bool,
    pub ignores_case: bool,
    pub captures: bool,
}

enum Token {
    Literal(Unit),
    /// Syntax for one character out of several.
    Set(String),
    Assertion(&'static str),
    Repeat(String),
    Open,
    Close,
    Or,
}

/// What a repetition would apply to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Last {
    /// The start of the pattern, of a group or of an alternative.
    Nothing,
    /// Only assertions since then.
    Anchor,
    Piece,
}

struct Translator<'p> {
    reader: Reader<'p>,
    dialect: Dialect,
    out: String,
    last: Last,
    /// Where the last piece starts in `out`, and how many repetitions it has.
    piece: usize,
    repeats: usize,
    /// Where each open group starts in the pattern and in `out`.
    groups: Vec<(usize, usize)>,
}

pub fn translate(pattern: &[u8], dialect: Dialect) -> Result<String, Fault> {
    let mut translator = Translator {
        reader: Reader::new(pattern),
        dialect,
        out: String::new(),
        last: Last::Nothing,
        piece: 0,
        repeats: 0,
        groups: Vec::new(),
    };
    loop {
        let start = translator.reader.at;
        let Some(unit) = translator.reader.unit() else { return translator.finish() };
        let token = translator.token(unit, start)?;
        translator.emit(token, start)?;
    }
}

impl Translator<'_> {
    /// Reads the rest of the token that begins with `first`.
    fn token(&mut self, first: Unit, start: usize) -> Result<Token, Fault> {
        let is_escaped = first == Unit::Char('\\');
        let unit = if is_escaped { self.reader.unit() } else { Some(first) };
        let trailing =
            || self.reader.fault(start, "trailing backslash", r"write `\\` for a backslash");
        let unit = unit.ok_or_else(trailing)?;
        let Unit::Char(c) = unit else { return Ok(Token::Literal(unit)) };

        let Dialect { is_extended, ignores_case, .. } = self.dialect;
        // These are operators when bare in extended syntax, and when escaped in basic syntax.
        let is_operator = is_escaped != is_extended;
        let can_repeat = is_extended || self.last == Last::Piece;
        Ok(match c {
            '(' if is_operator => Token::Open,
            ')' if is_operator && !(is_extended && self.groups.is_empty()) => Token::Close,
            '|' if is_operator => Token::Or,
            '+' | '?' if is_operator && can_repeat => Token::Repeat(c.into()),
            '{' if is_operator && can_repeat => {
                self.interval(start)?.map_or(Token::Literal(unit), Token::Repeat)
            }
            _ if is_escaped => self.escape(c, start)?,
            '*' if can_repeat => Token::Repeat(c.into()),
            '^' if is_extended || self.last == Last::Nothing => Token::Assertion("^"),
            '$' if is_extended || self.is_at_end_of_branch() => Token::Assertion("$"),
            '.' => Token::Set(".".into()),
            '[' => {
                Token::Set(bracket::translate(&mut self.reader, Flavour::Regex { ignores_case })?)
            }
            _ => Token::Literal(unit),
        })
    }

    fn is_at_end_of_branch(&self) -> bool {
        self.reader.rest().is_empty() || self.reader.is_at(r"\)") || self.reader.is_at(r"\|")
    }

    fn escape(&self, c: char, start: usize) -> Result<Token, Fault> {
        Ok(match c {
            '1'..='9' => {
                let cause =
                    "backreferences are not supported: they cannot be matched in linear time";
                return Err(self.reader.fault(start, cause, "spell out the alternatives"));
            }
            'w' => Token::Set(format!("[_{ALNUM}]")),
            'W' => Token::Set(format!("[^_{ALNUM}]")),
            's' => Token::Set(SPACE.into()),
            'S' => Token::Set(format!("[^{SPACE}]")),
            'b' => Token::Assertion(r"(?:\b)"),
            'B' => Token::Assertion(r"\B"),
            '<' => Token::Assertion(r"\<"),
            '>' => Token::Assertion(r"\>"),
            '`' => Token::Assertion("^"),
            '\'' => Token::Assertion("$"),
            _ => Token::Literal(Unit::Char(c)),
        })
    }

    /// Reads what follows `{`. In extended syntax, a brace that starts no interval is itself.
    fn interval(&mut self, start: usize) -> Result<Option<String>, Fault> {
        let mut ahead = self.reader;
        let min = number(&mut ahead);
        let has_comma = ahead.eat(",");
        let max = if has_comma { number(&mut ahead) } else { min };
        let is_closed = ahead.eat(if self.dialect.is_extended { "}" } else { r"\}" });
        if self.dialect.is_extended && !is_closed && !ahead.is_at(",") {
            return Ok(None);
        }
        let fault = if !is_closed || (min.is_none() && !has_comma) {
            let fix = "put `n`, `n,`, `,m` or `n,m` between the braces";
            ahead.fault(start, "malformed counted repetition", fix)
        } else if max.is_some() && min > max {
            ahead.fault(
                start,
                "repetition's minimum is above its maximum",
                "put the smaller number first",
            )
        } else if min.max(max) > Some(MAX_COUNT) {
            ahead.fault(start, "repetition count is too large", "count to 32767 at most")
        } else {
            self.reader = ahead;
            let max = max.map_or(String::new(), |max| max.to_string());
            return Ok(Some(format!("{{{},{max}}}", min.unwrap_or(0))));
        };
        if self.last == Last::Piece { Err(fault) } else { Ok(None) }
    }

    fn emit(&mut self, token: Token, start: usize) -> Result<(), Fault> {
        let here = self.out.len();
        match token {
            Token::Literal(unit) => {
                unit.spell(&mut self.out);
                self.ended(Last::Piece, here);
            }
            Token::Set(syntax) => {
                self.out += &syntax;
                self.ended(Last::Piece, here);
            }
            Token::Assertion(syntax) => {
                self.out += syntax;
                self.ended(if self.last == Last::Piece { Last::Piece } else { Last::Anchor }, here);
            }
            Token::Repeat(syntax) => self.repeat(&syntax),
            Token::Open => {
                self.groups.push((start, here));
                self.out += if self.dialect.captures { "(" } else { "(?:" };
                self.last = Last::Nothing;
            }
            Token::Close => {
                let unopened =
                    || self.reader.fault(start, "unopened group", "write `)` for a parenthesis");
                let (_, group) = self.groups.pop().ok_or_else(unopened)?;
                self.out.push(')');
                self.ended(Last::Piece, group);
            }
            Token::Or => {
                self.out.push('|');
                self.last = Last::Nothing;
            }
        }
        if self.groups.len() + self.repeats > MAX_DEPTH {
            return Err(self.reader.fault(
                start,
                "nested more than 100 levels deep",
                "flatten the pattern",
            ));
        }
        Ok(())
    }

    fn ended(&mut self, last: Last, piece: usize) {
        (self.last, self.piece, self.repeats) = (last, piece, 0);
    }

    fn repeat(&mut self, syntax: &str) {
        if self.last == Last::Nothing {
            return;
        }
        // `a+?` repeats a repetition, where the library would read a lazy one.
        if self.repeats > 0 {
            self.out.insert_str(self.piece, "(?:");
            self.out.push(')');
        }
        self.out += syntax;
        self.repeats += 1;
    }

    fn finish(self) -> Result<String, Fault> {
        let Some(&(open, _)) = self.groups.last() else { return Ok(self.out) };
        let (width, fix) = if self.dialect.is_extended {
            (1, r"add `)`, or write `\(` for a parenthesis")
        } else {
            (2, r"add `\)`, or write `(` for a parenthesis")
        };
        Err(Fault { span: open..open + width, cause: "unclosed group", fix })
    }
}

fn number(reader: &mut Reader<'_>) -> Option<u32> {
    let mut value = None;
    while let Some(digit) = reader.rest().first().filter(|byte| byte.is_ascii_digit()) {
        value =
            Some(value.unwrap_or(0u32).saturating_mul(10).saturating_add((digit - b'0').into()));
        reader.at += 1;
    }
    value
}
