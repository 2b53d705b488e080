//! Reads the notation of textbooks, by rewriting it as a pattern.

use super::class;
use super::error::{Error, Result};
use crate::unicode::CharSet;

/// The characters that do not stand for themselves, besides white space.
pub(super) const OPERATORS: &str = "∪+|∘◦·*∗⁺^()εϵλ∅Σ\\";

/// An expression as a pattern, and the symbols that it mentions.
pub(super) fn translate(expression: &str) -> Result<(String, CharSet)> {
    let (mut pattern, mut symbols) = (String::new(), Vec::new());
    let mut open = Vec::new();
    let mut has_operand = false;
    let mut chars = expression.chars().zip(1..).peekable();
    let fail = |column: usize, cause: &str| Error::invalid(format!("character {column}: {cause}"));
    while let Some((c, column)) = chars.next() {
        if "∪+|∘◦·*∗⁺^)".contains(c) && !has_operand {
            return Err(fail(column, &format!("`{c}` needs an expression before it")));
        }
        match c {
            _ if c.is_whitespace() => continue,
            '∪' | '+' | '|' => pattern.push('|'),
            '∘' | '◦' | '·' => {}
            '*' | '∗' => pattern.push('*'),
            '⁺' => pattern.push('+'),
            '^' => match chars.next_if(|next| matches!(next.0, '*' | '+')) {
                Some((operator, _)) => pattern.push(operator),
                None => {
                    let digit = || Some(chars.next_if(|next| next.0.is_ascii_digit())?.0);
                    let count: String = std::iter::from_fn(digit).collect();
                    if count.is_empty() {
                        return Err(fail(column, "`^` needs `*`, `+` or a number after it"));
                    }
                    pattern += &format!("{{{count}}}");
                }
            },
            '(' => {
                open.push(column);
                pattern += "(?:";
            }
            ')' => {
                open.pop().ok_or_else(|| fail(column, "`)` has no `(`"))?;
                pattern.push(')');
            }
            'ε' | 'ϵ' | 'λ' => pattern += "(?:)",
            '∅' => pattern += r"[^\s\S]",
            'Σ' => pattern += r"[\s\S]",
            _ => {
                let symbol = if c == '\\' { chars.next().map(|next| next.0) } else { Some(c) };
                let unit =
                    symbol.ok_or_else(|| fail(column, "`\\` needs a symbol after it"))?.into();
                symbols.push((unit, unit));
                pattern += &class::spell(&CharSet::single(unit));
            }
        }
        has_operand = !"∪+|∘◦·(".contains(c);
    }
    match open.pop() {
        Some(column) => Err(fail(column, "`(` is never closed")),
        None if !has_operand => {
            let cause =
                "an expression is missing at the end (`+` is union, and ε is the empty word)";
            Err(fail(expression.chars().count() + 1, cause))
        }
        None => Ok((pattern, CharSet::from_ranges(symbols))),
    }
}
