//! Decides what the braces, square brackets, commas and question marks of an expression mean.

use super::lexer::{Kind, PUNCTUATION, Token};

struct Open {
    index: usize,
    /// The commas that are directly inside it.
    commas: Vec<usize>,
    has_operator: bool,
}

/// Makes a set `{a,b}` a union, `[a+b]` a group, and `a?` an option. What is left of the punctuation
/// becomes symbols. Returns the columns of the sets that may have been meant as counts.
pub(super) fn resolve(tokens: &mut [Token]) -> Vec<usize> {
    let (mut open, mut counts) = (Vec::<Open>::new(), Vec::new());
    for index in 0..tokens.len() {
        match tokens[index].kind {
            Kind::Sign('(' | '{' | '[') | Kind::EscapedBrace('{') => {
                open.push(Open { index, commas: Vec::new(), has_operator: false });
            }
            Kind::Sign(',') => open.last_mut().into_iter().for_each(|it| it.commas.push(index)),
            Kind::Sign('∪') | Kind::Power(_) => note_operator(&mut open),
            Kind::Sign('?') if ends_operand(&tokens[..index]) => {
                tokens[index].kind = Kind::Power("{0,1}".to_owned());
            }
            Kind::Sign(')' | '}' | ']') | Kind::EscapedBrace('}') => {
                let Some(pair) = open.pop_if(|it| closes(&tokens[it.index], &tokens[index])) else {
                    continue;
                };
                let is_group = match tokens[index].kind {
                    Kind::Sign(']') => pair.has_operator,
                    Kind::EscapedBrace(_) => !pair.commas.is_empty(),
                    _ => true,
                };
                if matches!(tokens[index].kind, Kind::Sign('}') | Kind::EscapedBrace(_)) {
                    let is_count = may_be_count(&tokens[..pair.index], &tokens[pair.index..index]);
                    counts.extend(is_count.then_some(tokens[pair.index].column));
                    pair.commas.iter().for_each(|&comma| tokens[comma].kind = Kind::Sign('∪'));
                }
                if is_group {
                    let is_empty_set =
                        pair.index + 1 == index && tokens[index].kind == Kind::Sign('}');
                    [tokens[pair.index].kind, tokens[index].kind] = match is_empty_set {
                        true => [Kind::Sign('∅'), Kind::Power("{1}".to_owned())],
                        false => [Kind::Sign('('), Kind::Sign(')')],
                    };
                    note_operator(&mut open);
                }
            }
            _ => {}
        }
    }
    for token in tokens {
        if let Kind::Sign(c) | Kind::EscapedBrace(c) = token.kind
            && PUNCTUATION.contains(c)
        {
            token.kind = Kind::Symbol(c);
        }
    }
    counts
}

fn note_operator(open: &mut [Open]) {
    if let Some(innermost) = open.last_mut() {
        innermost.has_operator = true;
    }
}

fn closes(open: &Token, close: &Token) -> bool {
    matches!(
        (&open.kind, &close.kind),
        (Kind::Sign('('), Kind::Sign(')'))
            | (Kind::Sign('{'), Kind::Sign('}'))
            | (Kind::Sign('['), Kind::Sign(']'))
            | (Kind::EscapedBrace(_), Kind::EscapedBrace(_))
    )
}

fn ends_operand(tokens: &[Token]) -> bool {
    tokens
        .last()
        .is_some_and(|it| !matches!(it.kind, Kind::Sign('∪' | '∘' | '(' | '{' | '[' | ',')))
}

/// Whether a set is like the count in a pattern's `a{3}`, and unlike the set in `1{0,1}`.
fn may_be_count(before: &[Token], set: &[Token]) -> bool {
    let text: String = set[1..].iter().take(12).map(|it| it.typed).collect();
    let numbers: Result<Vec<u32>, _> = text.split(',').map(str::parse).collect();
    let follows_letter = before.last().is_some_and(|it| it.typed.is_ascii_alphabetic());
    ends_operand(before)
        && numbers.is_ok_and(|it| it.len() <= 2 && (follows_letter || it.iter().any(|&n| n > 1)))
}
