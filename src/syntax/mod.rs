//! From pattern text to [`Hir`]: the lexer, the generated parser, lowering, and the rewriting of
//! what an automaton cannot take as it is.

pub(crate) mod ast;
mod atomic;
mod budget;
mod class;
mod cursor;
pub(crate) mod error;
mod escape;
mod groups;
pub(crate) mod hir;
mod idioms;
pub(crate) mod lexer;
mod lite;
mod lower;
mod message;
mod opening;
mod options;
mod revisited;
mod search_start;
mod superset;
mod unicode_classes;

use lalrpop_util::ParseError;

pub(crate) use ast::Flags;
pub(crate) use budget::default_size_limit;
pub use error::ErrorKind;
pub(crate) use error::Fault;
pub use escape::escape;
pub(crate) use lite::parse_lite;
pub(crate) use lower::Parsed;
pub(crate) use options::{Dialect, Options};

use crate::generated::parser::AlternationParser;
use crate::{Error, SyntaxError};
use atomic::Rewriter;
use budget::Budget;
use error::MAX_LOOK_AROUND_DEPTH;
use hir::{Hir, Node};
use lexer::Lexer;

/// A bad pattern that is longer than this is not read again to improve its error.
const MAX_REREAD: usize = 64 << 10;

/// Parses each of `patterns` on its own, into the nodes that an automaton can match.
pub(crate) fn parse(patterns: &[String], options: &Options) -> Result<Vec<Parsed>, Error> {
    let mut all = Vec::with_capacity(patterns.len());
    parse_each(patterns, options, &mut |parsed| all.push(parsed))?;
    Ok(all)
}

/// The first fault that [`parse`] would find. With no `size_limit`, it suits the patterns.
pub(crate) fn check(
    patterns: &[String],
    options: &Options,
    size_limit: Option<usize>,
) -> Result<(), SyntaxError> {
    let size_limit = size_limit.unwrap_or_else(|| default_size_limit(patterns, options));
    parse_each(patterns, &Options { size_limit, ..*options }, &mut drop)
}

fn parse_each(
    patterns: &[String],
    options: &Options,
    take: &mut dyn FnMut(Parsed),
) -> Result<(), SyntaxError> {
    let mut lowerer = lower::Lowerer::new(options);
    let mut rewriter = Rewriter::new(options.size_limit);
    let mut budget = Budget::new(options.size_limit);
    for (index, pattern) in patterns.iter().enumerate() {
        let parsed = parse_ast(pattern, options, &mut budget)
            .and_then(|ast| lowerer.lower(pattern, &ast))
            .and_then(|parsed| for_automata(parsed, pattern, options, &mut rewriter));
        take(parsed.map_err(|fault| {
            let error = explain(&fault, pattern, (patterns.len() > 1).then_some(index), options);
            with_note_on_perl(error, pattern, options)
        })?);
    }
    Ok(())
}

/// Parses `pattern`, and rewrites nothing.
pub(crate) fn parse_as_written(pattern: &str, options: &Options) -> Result<Parsed, Fault> {
    let ast = parse_ast(pattern, options, &mut Budget::new(options.size_limit))?;
    lower::Lowerer::new(options).lower(pattern, &ast)
}

fn for_automata(
    mut parsed: Parsed,
    pattern: &str,
    options: &Options,
    rewriter: &mut Rewriter,
) -> Result<Parsed, Fault> {
    let exact = (!parsed.uses.backtracking).then(|| rewritten(&parsed, pattern, rewriter));
    match exact {
        Some(Ok(None)) => {}
        Some(Ok(Some(hir))) => parsed.hir = hir,
        Some(Err(error)) if !options.approximates => return Err(error),
        _ => {
            parsed.hir = superset::superset(&parsed);
            parsed.uses = lower::Uses { backtracking: true, ..Default::default() };
        }
    }
    Ok(parsed)
}

/// The pattern in the nodes that an automaton takes, unless it is in those already.
fn rewritten(
    parsed: &Parsed,
    pattern: &str,
    rewriter: &mut Rewriter,
) -> Result<Option<Hir>, Fault> {
    let (Parsed { hir, uses, .. }, mut latest) = (parsed, None);
    if uses.groups_in_look_around {
        latest = Some(revisited::separate_groups(rewriter, hir, false)?);
    }
    if uses.atomic_groups {
        let guarded = rewriter.rewrite(latest.as_ref().unwrap_or(hir))?;
        let is_too_deep = |node: &Node| matches!(node, Node::Around(it) if it.level > MAX_LOOK_AROUND_DEPTH as usize);
        if guarded.any(is_too_deep) {
            return Err(ErrorKind::LookAroundTooDeep.at(0..pattern.len()));
        }
        latest = Some(guarded);
    }
    if let Some(place) = &uses.search_start {
        let hoisted = search_start::hoist(rewriter, latest.as_ref().unwrap_or(hir))?;
        latest = Some(hoisted.ok_or(ErrorKind::SearchStartInLookAround.at(place.clone()))?);
    }
    Ok(latest)
}

#[cold]
fn explain(
    fault: &Fault,
    pattern: &str,
    index_in_set: Option<usize>,
    options: &Options,
) -> SyntaxError {
    let (span, shown) = match fault.kind {
        ErrorKind::TooBig => (0..pattern.len(), Error::CompiledTooBig(options.size_limit)),
        _ => (fault.span.clone(), Error::Syntax(fault.render(pattern, index_in_set))),
    };
    SyntaxError { kind: fault.kind, span, pattern_index: index_in_set.unwrap_or(0), shown }
}

#[cold]
fn with_note_on_perl(mut error: SyntaxError, pattern: &str, options: &Options) -> SyntaxError {
    let as_perl = Options { dialect: Dialect::Perl, ..*options };
    if let Error::Syntax(message) = &mut error.shown
        && options.dialect == Dialect::Regex
        && pattern.len() <= MAX_REREAD
        && parse_as_written(pattern, &as_perl).is_ok()
    {
        *message += "\nnote: the option `perl(true)` reads this pattern, as PCRE2 does";
    }
    error
}

/// The characters that a valid `pattern` names outside classes, and whether a `(?i)` came before.
#[cfg(feature = "automata")]
pub(crate) fn literals(pattern: &str) -> Vec<(char, bool)> {
    use ast::{Atom, Group};
    use lexer::Token;
    let (mut literals, mut folds) = (Vec::new(), false);
    for (_, token, _) in Lexer::new(pattern, &Options::default()).map_while(Result::ok) {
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
) -> Result<ast::Pattern<'p>, Fault> {
    parse_tokens(Lexer::new(pattern, options), options.nest_limit(), budget)
}

fn parse_tokens<'p>(
    lexer: Lexer<'p>,
    nest_limit: u32,
    budget: &mut Budget,
) -> Result<ast::Pattern<'p>, Fault> {
    let tokens = lexer.map(|token| token.and_then(|token| budget.charge(token.1).map(|()| token)));
    AlternationParser::new().parse(nest_limit, tokens).map_err(|error| {
        match error {
            ParseError::User { error } => error,
            // The lexer pairs the brackets, so only a quantifier can be out of place.
            ParseError::UnrecognizedToken { token: (start, _, end), .. }
            | ParseError::ExtraToken { token: (start, _, end) } => {
                ErrorKind::NothingToRepeat.at(start..end)
            }
            ParseError::InvalidToken { location }
            | ParseError::UnrecognizedEof { location, .. } => {
                ErrorKind::UnclosedGroup.at(location..location)
            }
        }
    })
}
