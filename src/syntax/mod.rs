//! From pattern text to [`Hir`]: the lexer, the generated parser, and lowering.

mod ast;
mod class;
mod cursor;
mod error;
mod escape;
pub(crate) mod hir;
#[rustfmt::skip]
#[allow(clippy::all, unused)]
mod lexeme;
mod lexer;
mod lower;
#[rustfmt::skip]
#[allow(clippy::all, unreachable_pub, unused)]
mod parser;

use lalrpop_util::ParseError;

pub(crate) use ast::Flags;
pub(crate) use error::SyntaxError;
pub use escape::escape;

use crate::Error;
use error::Cause;
use hir::Hir;
use lexer::Token;

/// The most that `nest_limit` can be raised to. Every later pass recurses over the tree.
const MAX_NESTING: u32 = 500;

/// A search recurses once for each look-around that is inside another.
const MAX_LOOK_AROUND_DEPTH: u32 = 128;

/// What a token and a literal character count against the size limit while they are parsed.
const TOKEN_COST: usize = 32;
const CHAR_COST: usize = 8;

/// However low the size limit, this much is parsed. The limit is then applied to the result.
const FREE_PARSING: usize = 1 << 20;

/// The builder's settings that bear on what a pattern means.
#[derive(Clone, Debug)]
pub(crate) struct Options {
    pub flags: Flags,
    /// Matches must be `str`.
    pub utf8: bool,
    pub ascii_classes: bool,
    /// `.` and negated classes match a byte that is not UTF-8.
    pub match_invalid: bool,
    pub octal: bool,
    pub line_terminator: u8,
    pub nest_limit: u32,
    pub size_limit: usize,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            flags: Flags::UNICODE,
            utf8: true,
            ascii_classes: false,
            match_invalid: false,
            octal: false,
            line_terminator: b'\n',
            nest_limit: 250,
            size_limit: 10 << 20,
        }
    }
}

impl Options {
    fn nest_limit(&self) -> u32 {
        self.nest_limit.min(MAX_NESTING)
    }
}

pub(crate) struct Parsed {
    pub hir: Hir,
    /// The name of each group, from group 0.
    pub names: Vec<Option<Box<str>>>,
}

/// Parses each of `patterns` on its own.
pub(crate) fn parse(patterns: &[String], options: &Options) -> Result<Vec<Parsed>, Error> {
    let mut lowerer = lower::Lowerer::new(options);
    let mut all = Vec::with_capacity(patterns.len());
    let mut budget = options.size_limit.max(FREE_PARSING);
    for (index, pattern) in patterns.iter().enumerate() {
        match parse_ast(pattern, options, &mut budget).and_then(|ast| lowerer.lower(pattern, &ast))
        {
            Ok(parsed) => all.push(parsed),
            Err(SyntaxError { cause: Cause::TooBig, .. }) => {
                return Err(Error::CompiledTooBig(options.size_limit));
            }
            Err(error) => {
                let index_in_set = (patterns.len() > 1).then_some(index);
                return Err(Error::Syntax(error.render(pattern, index_in_set)));
            }
        }
    }
    Ok(all)
}

/// The characters that a valid `pattern` names outside classes, and whether a `(?i)` came before.
#[cfg(feature = "automata")]
pub(crate) fn literals(pattern: &str) -> Vec<(char, bool)> {
    use ast::{Atom, Group};
    let (mut literals, mut folds) = (Vec::new(), false);
    for (_, token, _) in lexer::Lexer::new(pattern, &Options::default()).map_while(Result::ok) {
        match token {
            Token::Atom(Atom::Text(text)) => literals.extend(text.chars().map(|c| (c, folds))),
            Token::Atom(Atom::Literal(literal)) => literals.push((literal.value, folds)),
            Token::Flags(change) | Token::Open(Group::Plain(change)) => {
                folds |= change.on.has(Flags::CASE_INSENSITIVE);
            }
            _ => {}
        }
    }
    literals
}

fn parse_ast<'p>(
    pattern: &'p str,
    options: &Options,
    budget: &mut usize,
) -> Result<ast::Pattern<'p>, SyntaxError> {
    let tokens = lexer::Lexer::new(pattern, options).map(|token| {
        let cost = match token {
            Ok((_, Token::Atom(ast::Atom::Text(text)), _)) => {
                TOKEN_COST.max(CHAR_COST.saturating_mul(text.chars().count()))
            }
            _ => TOKEN_COST,
        };
        *budget = budget.checked_sub(cost).ok_or(Cause::TooBig.at(0..0))?;
        token
    });
    parser::AlternationParser::new().parse(options.nest_limit(), tokens).map_err(|error| {
        match error {
            ParseError::User { error } => error,
            // The lexer pairs the brackets, so only a quantifier can be out of place.
            ParseError::UnrecognizedToken { token: (start, _, end), .. }
            | ParseError::ExtraToken { token: (start, _, end) } => {
                Cause::NothingToRepeat.at(start..end)
            }
            ParseError::InvalidToken { location }
            | ParseError::UnrecognizedEof { location, .. } => {
                Cause::UnclosedGroup.at(location..location)
            }
        }
    })
}
