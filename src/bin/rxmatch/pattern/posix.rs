//! Translates POSIX basic and extended syntax, with GNU's extensions, into the library's.

use super::bracket::{self, Flavour, named_class};
use super::fault::{Fault, Flaw};
use super::spell::{Reader, Unit};
use super::{Case, Matching, Syntax};

/// The most that a repetition may count, as in GNU grep.
const MAX_COUNT: u32 = 32767;
/// The most groups round a place, and the most repetitions of one piece.
const MAX_DEPTH: usize = 100;

pub struct Translation {
    pub syntax: String,
    /// The repetitions that had nothing to repeat, as grep's warning names them.
    pub stray_repeats: Vec<&'static str>,
}

enum Token {
    Literal(Unit),
    /// Syntax for one character out of several.
    Set(String),
    Assertion(&'static str),
    Repeat(String),
    Backreference(u32),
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

/// A bit for each of the groups 1 to 9.
type GroupSet = u16;

struct OpenGroup {
    number: u32,
    /// Where it starts in the pattern and in the output.
    start: usize,
    out_start: usize,
    /// The groups that ended before it, and those that ended in its earlier alternatives.
    closed_before: GroupSet,
    closed_in_alternatives: GroupSet,
}

struct Translator<'p> {
    reader: Reader<'p>,
    is_extended: bool,
    ignores_case: bool,
    captures: bool,
    out: String,
    stray_repeats: Vec<&'static str>,
    last: Last,
    /// Where the last piece starts in `out`, and how many repetitions it has.
    piece: usize,
    repeats: usize,
    groups: Vec<OpenGroup>,
    group_count: u32,
    /// The groups that a backreference may name here.
    closed: GroupSet,
}

pub fn translate(pattern: &[u8], matching: Matching) -> Result<Translation, Fault> {
    let may_refer_back = pattern.windows(2).any(|pair| matches!(pair, [b'\\', b'1'..=b'9']));
    let mut translator = Translator {
        reader: Reader::new(pattern, matching.charset),
        is_extended: matching.syntax == Syntax::Extended,
        ignores_case: matching.case == Case::Insensitive,
        captures: matching.needs_groups || may_refer_back,
        out: String::new(),
        stray_repeats: Vec::new(),
        last: Last::Nothing,
        piece: 0,
        repeats: 0,
        groups: Vec::new(),
        group_count: 0,
        closed: 0,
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
        let unit = unit.ok_or_else(|| self.reader.fault(start, Flaw::TRAILING_BACKSLASH))?;
        let Unit::Char(c) = unit else { return Ok(Token::Literal(unit)) };

        let Translator { is_extended, ignores_case, .. } = *self;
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
        let class = |name: &str| named_class(name, self.reader.charset);
        Ok(match c {
            '1'..='9' => {
                let number = c.to_digit(10).filter(|number| self.closed & 1 << number != 0);
                Token::Backreference(
                    number.ok_or_else(|| self.reader.fault(start, Flaw::BAD_BACKREFERENCE))?,
                )
            }
            'w' => Token::Set(format!("[_{}]", class("alnum"))),
            'W' => Token::Set(format!("[^_{}]", class("alnum"))),
            's' => Token::Set(format!("[{}]", class("space"))),
            'S' => Token::Set(format!("[^{}]", class("space"))),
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
        let is_closed = ahead.eat(if self.is_extended { "}" } else { r"\}" });
        if self.is_extended && !is_closed && !ahead.is_at(",") {
            return Ok(None);
        }
        let never_closes =
            || !ahead.rest().contains(&b',') && !ahead.rest().windows(2).any(|it| it == br"\}");
        let flaw = if !is_closed && !self.is_extended && never_closes() {
            Flaw::UNCLOSED_COUNT
        } else if !is_closed || (min.is_none() && !has_comma) {
            Flaw::BAD_COUNT
        } else if max.is_some() && min > max {
            Flaw::BACKWARD_COUNT
        } else if min.max(max) > Some(MAX_COUNT) {
            Flaw::HUGE_COUNT
        } else {
            self.reader = ahead;
            let max = max.map_or(String::new(), |max| max.to_string());
            return Ok(Some(format!("{{{},{max}}}", min.unwrap_or(0))));
        };
        if self.last == Last::Piece { Err(ahead.fault(start, flaw)) } else { Ok(None) }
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
            Token::Backreference(number) => {
                self.out += &format!(r"(?:\{number})");
                self.ended(Last::Piece, here);
            }
            Token::Open => self.open(start),
            Token::Close => self.close(start)?,
            Token::Or => self.or(),
        }
        if self.groups.len() + self.repeats > MAX_DEPTH {
            return Err(self.reader.fault(start, Flaw::TOO_DEEP));
        }
        Ok(())
    }

    fn open(&mut self, start: usize) {
        self.group_count = self.group_count.saturating_add(1);
        self.groups.push(OpenGroup {
            number: self.group_count,
            start,
            out_start: self.out.len(),
            closed_before: self.closed,
            closed_in_alternatives: 0,
        });
        self.out += if self.captures { "(" } else { "(?:" };
        self.last = Last::Nothing;
    }

    fn close(&mut self, start: usize) -> Result<(), Fault> {
        let group =
            self.groups.pop().ok_or_else(|| self.reader.fault(start, Flaw::UNOPENED_GROUP))?;
        self.closed |=
            group.closed_in_alternatives | GroupSet::checked_shl(1, group.number).unwrap_or(0);
        self.out.push(')');
        self.ended(Last::Piece, group.out_start);
        Ok(())
    }

    fn or(&mut self) {
        self.closed = self.groups.last_mut().map_or(0, |group| {
            group.closed_in_alternatives |= self.closed;
            group.closed_before
        });
        self.out.push('|');
        self.last = Last::Nothing;
    }

    fn ended(&mut self, last: Last, piece: usize) {
        (self.last, self.piece, self.repeats) = (last, piece, 0);
    }

    fn repeat(&mut self, syntax: &str) {
        if self.last != Last::Piece {
            let name = ["*", "+", "?"].into_iter().find(|&name| name == syntax);
            self.stray_repeats.push(name.unwrap_or("{...}"));
        }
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

    fn finish(self) -> Result<Translation, Fault> {
        let Some(&OpenGroup { start, .. }) = self.groups.last() else {
            return Ok(Translation { syntax: self.out, stray_repeats: self.stray_repeats });
        };
        let (width, flaw) = if self.is_extended {
            (1, Flaw::UNCLOSED_GROUP)
        } else {
            (2, Flaw::UNCLOSED_BASIC_GROUP)
        };
        Err(Fault { span: start..start + width, flaw })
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
