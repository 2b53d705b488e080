//! Reads the notation of textbooks, by rewriting it as a pattern.
//!
//! Notation that has one ordinary meaning is read so. Any other character is a symbol, and gets a
//! note unless it is a letter or a digit, is escaped, or is listed in Σ.

mod brackets;
mod doubts;
mod lexer;

pub(super) use doubts::in_pattern;

use super::alphabet::Alphabet;
use super::class;
use super::error::Result;
use super::names::mention;
use super::signs;
use crate::unicode::{CharSet, Unit};
use lexer::{Kind, Lexer, PUNCTUATION, RESERVED, Token, fail};

/// The most notes on one expression.
const MAX_NOTES: usize = 5;

/// `symbol`, as an expression has to write it.
pub(super) fn escaped(symbol: char) -> String {
    let is_special = RESERVED.contains(symbol)
        || PUNCTUATION.contains(symbol)
        || symbol.is_whitespace()
        || symbol == '$'
        || signs::sign(symbol).or(signs::superscript_digit(symbol)).is_some()
        || signs::upright(symbol) != symbol;
    if is_special { format!("\\{symbol}") } else { symbol.to_string() }
}

pub(super) struct Translation {
    pub pattern: String,
    /// The symbols that the expression mentions.
    pub symbols: CharSet,
    pub uses_sigma: bool,
    pub notes: Vec<String>,
}

/// An expression as a pattern, whose groups begin with `group`. What `listed` has is a symbol,
/// whatever it looks like.
pub(super) fn translate(
    expression: &str,
    listed: Option<&Alphabet>,
    group: &str,
) -> Result<Translation> {
    let is_listed = |c: char| listed.is_some_and(|it| it.lists(c));
    let mut lexer = Lexer::new(expression, &is_listed);
    let mut tokens = lexer.tokens()?;
    let counts = brackets::resolve(&mut tokens);

    let mut notes = doubts::symbols(expression, &tokens);
    notes.extend(counts.into_iter().filter(|_| !lexer.is_tex).map(|column| {
        (column, "the braces are read as a set; write ^3 for three in a row".to_owned())
    }));
    notes.extend(lexer.unknown.iter().map(|&(column, name)| {
        let cure = "write it with ∪, ∘, *, ^, ε, ∅ and Σ";
        (
            column,
            format!(
                "the TeX command {} is not known, so its letters are symbols; {cure}",
                mention(name)
            ),
        )
    }));
    notes.sort();
    let notes = notes.iter().take(MAX_NOTES).map(|it| format!("character {}: {}", it.0, it.1));

    let symbols = tokens.iter().filter_map(|token| match token.kind {
        Kind::Symbol(c) | Kind::Meant(c) => Some((Unit::from(c), Unit::from(c))),
        _ => None,
    });
    Ok(Translation {
        pattern: pattern(&tokens, group, expression.chars().count() + 1)?,
        symbols: CharSet::from_ranges(symbols),
        uses_sigma: tokens.iter().any(|it| it.kind == Kind::Sign('Σ')),
        notes: notes.collect(),
    })
}

/// `end` is the column after the last.
fn pattern(tokens: &[Token], group: &str, end: usize) -> Result<String> {
    let (mut pattern, mut open, mut has_operand) = (String::new(), Vec::new(), false);
    for &Token { ref kind, column, typed } in tokens {
        if !has_operand && matches!(kind, Kind::Power(_) | Kind::Sign('∪' | '∘' | ')')) {
            let sign = if typed == '\\' { "this".to_owned() } else { format!("`{typed}`") };
            return Err(fail(column, &format!("{sign} needs an expression before it")));
        }
        match *kind {
            Kind::Symbol(c) | Kind::Meant(c) | Kind::EscapedBrace(c) => {
                pattern += &class::spell(&CharSet::single(c.into()));
            }
            Kind::Power(ref power) => pattern += power,
            Kind::Sign('∪') => pattern.push('|'),
            Kind::Sign('(') => {
                open.push(column);
                pattern += group;
            }
            Kind::Sign(')') => {
                open.pop().ok_or_else(|| fail(column, "`)` has no `(`"))?;
                pattern.push(')');
            }
            Kind::Sign('ε') => pattern += &format!("{group})"),
            Kind::Sign('∅') => pattern += r"[^\s\S]",
            Kind::Sign('Σ') => pattern += r"[\s\S]",
            Kind::Sign(_) => {}
        }
        has_operand = !matches!(kind, Kind::Sign('∪' | '∘' | '('));
    }
    let missing = "an expression is missing at the end (`+` is union, and ε is the empty word)";
    match open.pop() {
        Some(column) => Err(fail(column, "`(` is never closed")),
        None if !has_operand => Err(fail(end, missing)),
        None => Ok(pattern),
    }
}
