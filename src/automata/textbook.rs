//! Reads the notation of textbooks, by rewriting it as a pattern.

use super::alphabet::{Alphabet, EPSILON_LETTERS};
use super::class;
use super::error::{Error, Result};
use crate::unicode::{CharSet, Unit};

/// The characters that never stand for themselves, besides white space.
const OPERATORS: &str = "∪+|∘◦·*∗⁺^()εϵλ∅Σ\\";

/// What is typed for ∅. Like the rarer forms of ε, each is a symbol if Σ has it.
const EMPTY_SET_LETTERS: &str = "Øø";

const TEX_COMMANDS: [(&str, char); 10] = [
    ("varepsilon", 'ε'),
    ("epsilon", 'ε'),
    ("lambda", 'ε'),
    ("Lambda", 'ε'),
    ("varnothing", '∅'),
    ("emptyset", '∅'),
    ("Sigma", 'Σ'),
    ("cup", '∪'),
    ("circ", '∘'),
    ("cdot", '∘'),
];

/// `symbol`, as an expression has to write it.
pub(super) fn escaped(symbol: char) -> String {
    let is_special =
        [OPERATORS, EPSILON_LETTERS, EMPTY_SET_LETTERS].iter().any(|it| it.contains(symbol));
    if is_special || symbol.is_whitespace() { format!("\\{symbol}") } else { symbol.to_string() }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Token {
    Operator(char),
    Symbol(char),
}

pub(super) struct Translation {
    pub pattern: String,
    /// The symbols that the expression mentions.
    pub symbols: CharSet,
    /// Where it has a letter that was probably typed for `∪`.
    pub doubtful_union: Option<(char, usize)>,
}

/// An expression as a pattern, whose groups begin with `group`.
pub(super) fn translate(
    expression: &str,
    alphabet: Option<&Alphabet>,
    group: &str,
) -> Result<Translation> {
    let is_listed = |c: char| alphabet.is_some_and(|it| it.contains(&c.to_string()));
    let (mut pattern, mut symbols) = (String::new(), Vec::new());
    let mut open = Vec::new();
    let mut has_operand = false;
    let all = tokens(expression, is_listed)?;
    let mut tokens = all.iter().copied().peekable();
    while let Some((token, column)) = tokens.next() {
        let c = match token {
            Token::Operator(c) => c,
            Token::Symbol(c) => {
                symbols.push((Unit::from(c), Unit::from(c)));
                pattern += &class::spell(&CharSet::single(c.into()));
                has_operand = true;
                continue;
            }
        };
        if "∪+|∘◦·*∗⁺^)".contains(c) && !has_operand {
            return Err(fail(column, &format!("`{c}` needs an expression before it")));
        }
        match c {
            '∪' | '+' | '|' => pattern.push('|'),
            '*' | '∗' => pattern.push('*'),
            '⁺' => pattern.push('+'),
            '^' => {
                // An exponent ends at a space.
                let (mut exponent, mut end) = (String::new(), column + 1);
                while let Some(&(Token::Operator(c) | Token::Symbol(c), at)) = tokens.peek()
                    && at == end
                    && !exponent.ends_with(['*', '+'])
                    && (c.is_ascii_digit() || exponent.is_empty() && "*+".contains(c))
                {
                    exponent.push(c);
                    end += 1;
                    tokens.next();
                }
                match exponent.as_str() {
                    "" => return Err(fail(column, "`^` needs `*`, `+` or a number after it")),
                    "*" | "+" => pattern += &exponent,
                    count => pattern += &format!("{{{count}}}"),
                }
            }
            '(' => {
                open.push(column);
                pattern += group;
            }
            ')' => {
                open.pop().ok_or_else(|| fail(column, "`)` has no `(`"))?;
                pattern.push(')');
            }
            'ε' | 'ϵ' | 'λ' => pattern += &format!("{group})"),
            '∅' => pattern += r"[^\s\S]",
            'Σ' => pattern += r"[\s\S]",
            _ => {}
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
        None => Ok(Translation {
            pattern,
            symbols: CharSet::from_ranges(symbols),
            doubtful_union: doubtful_union(expression).filter(|it| !is_listed(it.0)),
        }),
    }
}

fn fail(column: usize, cause: &str) -> Error {
    Error::invalid(format!("character {column}: {cause}"))
}

/// Each token, with the number of its first character.
fn tokens(expression: &str, is_listed: impl Fn(char) -> bool) -> Result<Vec<(Token, usize)>> {
    let mut tokens = Vec::new();
    let mut chars = expression.char_indices().zip(1..);
    while let Some(((at, c), column)) = chars.next() {
        let token = match c {
            _ if c.is_whitespace() => continue,
            '\\' => match TEX_COMMANDS.iter().find(|it| expression[at + 1..].starts_with(it.0)) {
                Some(&(name, operator)) => {
                    chars.nth(name.len() - 1);
                    Token::Operator(operator)
                }
                None => {
                    let missing = || fail(column, "`\\` needs a symbol after it");
                    Token::Symbol(chars.next().ok_or_else(missing)?.0.1)
                }
            },
            _ if OPERATORS.contains(c) => Token::Operator(c),
            _ if EPSILON_LETTERS.contains(c) && !is_listed(c) => Token::Operator('ε'),
            _ if EMPTY_SET_LETTERS.contains(c) && !is_listed(c) => Token::Operator('∅'),
            _ => Token::Symbol(c),
        };
        tokens.push((token, column));
    }
    Ok(tokens)
}

/// A `U` or `u` between two operands, which has spaces round it or is the only letter of its case.
fn doubtful_union(expression: &str) -> Option<(char, usize)> {
    let chars: Vec<char> = expression.chars().collect();
    let is_peer = |letter: char, c: char| {
        c != letter && c.is_ascii_alphabetic() && c.is_uppercase() == letter.is_uppercase()
    };
    let is_alone = ['U', 'u'].map(|letter| !chars.iter().any(|&c| is_peer(letter, c)));
    chars.windows(3).zip(2..).find_map(|(near, column)| {
        let letter = ['U', 'u'].iter().position(|&it| it == near[1])?;
        let is_spaced = near[0] == ' ' && near[2] == ' ';
        let is_between = !"∪+|(\\".contains(near[0]) && !"∪+|)*^".contains(near[2]);
        (is_spaced || is_between && is_alone[letter]).then_some((near[1], column))
    })
}
