//! From pattern text to [`Hir`]: the lexer, the generated parser, and lowering.

pub(crate) mod ast;
mod budget;
mod class;
mod cursor;
pub(crate) mod error;
mod escape;
pub(crate) mod hir;
pub(crate) mod lexer;
mod lower;
mod options;

use lalrpop_util::ParseError;

pub(crate) use ast::Flags;
pub(crate) use budget::default_size_limit;
pub(crate) use error::SyntaxError;
pub use escape::escape;
pub(crate) use lower::Parsed;
pub(crate) use options::Options;

use crate::Error;
use crate::generated::parser::AlternationParser;
use budget::Budget;
use error::Cause;

/// Parses each of `patterns` on its own.
pub(crate) fn parse(patterns: &[String], options: &Options) -> Result<Vec<Parsed>, Error> {
    let mut lowerer = lower::Lowerer::new(options);
    let mut all = Vec::with_capacity(patterns.len());
    let mut budget = Budget::new(options.size_limit);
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
    use lexer::Token;
    let (mut literals, mut folds) = (Vec::new(), false);
    for (_, token, _) in lexer::Lexer::new(pattern, &Options::default()).map_while(Result::ok) {
        match token {
            Token::Atom(Atom::Text(text)) => literals.extend(text.chars().map(|c| (c, folds))),
            Token::Atom(Atom::Char(literal)) => literals.push((literal.value, folds)),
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
    budget: &mut Budget,
) -> Result<ast::Pattern<'p>, SyntaxError> {
    let tokens = lexer::Lexer::new(pattern, options)
        .map(|token| token.and_then(|token| budget.charge(token.1).map(|()| token)));
    AlternationParser::new().parse(options.nest_limit(), tokens).map_err(|error| {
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
