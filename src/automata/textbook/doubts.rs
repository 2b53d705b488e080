//! What an expression has that may not have been meant as it is read, in either notation.

use super::lexer::{Kind, Token, has_greek};
use crate::automata::alphabet::Alphabet;
use crate::automata::names::mention;
use crate::automata::signs;
use crate::syntax;

/// Words that are typed for a sign, and the sign.
const WORDS: [(&str, char); 7] = [
    ("eps", 'ε'),
    ("lambda", 'ε'),
    ("empty", '∅'),
    ("phi", '∅'),
    ("sigma", 'Σ'),
    ("union", '∪'),
    (" or ", '∪'),
];

/// A note, with its column, for each symbol that looks like notation.
pub(super) fn symbols(expression: &str, tokens: &[Token]) -> Vec<(usize, String)> {
    let symbol = |token: &Token| match token.kind {
        Kind::Symbol(c) | Kind::Meant(c) => Some(c),
        _ => None,
    };
    let mut all: Vec<char> = tokens.iter().filter_map(symbol).collect();
    all.sort_unstable();
    all.dedup();
    let (mut notes, mut noted) = (Vec::new(), std::collections::BTreeSet::new());
    let chars: Vec<char> = expression.chars().collect();
    for token in tokens {
        let Kind::Symbol(c) = token.kind else { continue };
        let cure = match c {
            _ if noted.contains(&c) => continue,
            'U' | 'u' if may_be_union(&chars, token.column - 1, &all) => "union is ∪ or +".into(),
            _ if signs::may_be_epsilon(c, all.iter().copied()) => "the empty word is ε".into(),
            '{' | '}' => "write a set as {a,b}, or list the brace in the alphabet".into(),
            '[' | ']' | ',' => format!("write a choice as (a∪b), or \\{c} for the symbol"),
            '.' => r"write ∘ to concatenate, Σ for any symbol, or \. for the symbol".into(),
            _ if is_ordinary(c) => continue,
            _ => format!("the operators are ∪, ∘, * and ^, and \\{c} is the symbol"),
        };
        noted.insert(c);
        let shown = if c.is_alphanumeric() { c.to_string() } else { mention(&c.to_string()) };
        notes.push((token.column, format!("{shown} is read as a symbol; {cure}")));
    }
    let lowered = expression.to_ascii_lowercase();
    for (word, sign) in WORDS {
        let Some(at) = lowered.find(word) else { continue };
        let column = 1 + lowered[..at].chars().count() + usize::from(word.starts_with(' '));
        if tokens.iter().any(|it| it.column == column && matches!(it.kind, Kind::Symbol(_))) {
            let word = mention(word.trim());
            notes.push((column, format!("{word} is read as letters; write {sign} for the sign")));
        }
    }
    notes
}

/// Whether `c` is a letter or digit on the line, or the marker that textbooks use beside those.
fn is_ordinary(c: char) -> bool {
    let is_raised_or_lowered = matches!(c, 'ʰ'..='˿' | 'ᴬ'..='ᶿ' | '⁰'..='ₜ');
    c == '#' || c.is_alphanumeric() && !is_raised_or_lowered
}

/// Whether a `U` or `u` is between two operands, and has spaces round it or is the only letter of
/// its case.
fn may_be_union(chars: &[char], at: usize, symbols: &[char]) -> bool {
    let Some(&[before, letter, after]) = chars.get(at.wrapping_sub(1)..at + 2) else {
        return false;
    };
    let is_peer = |&c: &char| {
        c != letter && c.is_ascii_alphabetic() && c.is_uppercase() == letter.is_uppercase()
    };
    let is_between = !"∪+|(".contains(before) && !"∪+|)*^".contains(after);
    before == ' ' && after == ' ' || is_between && !symbols.iter().any(is_peer)
}

/// The first thing in `pattern` that a textbook would read otherwise, and how it is read. What
/// `listed` has is taken to be meant.
pub(in crate::automata) fn in_pattern(pattern: &str, listed: Option<&Alphabet>) -> Option<String> {
    // Greek text has these letters, and whoever writes an empty branch has no use for ε.
    let is_text = has_greek(pattern) || pattern.starts_with('|');
    let is_sign = |c: char| {
        "∪∘∅⁺∗⋆⋅∑ϵ".contains(c)
            || signs::superscript_digit(c).is_some()
            || "ελΣ".contains(c) && !is_text
    };
    let column = |at: usize| 1 + pattern[..at].chars().count();
    let literal = pattern.contains(is_sign).then(|| syntax::literals(pattern));
    if let Some((sign, _)) = literal
        .into_iter()
        .flatten()
        .find(|it| is_sign(it.0) && !listed.is_some_and(|all| all.lists(it.0)))
        && let Some(at) = pattern.find(sign)
    {
        return Some(format!("character {}: {sign} is read as itself", column(at)));
    } else if pattern.contains(['|', '[', '\\', '?']) {
        return None;
    }
    let is_union = |it: &[u8]| match *it {
        [b'(', a, b'+', b, b')' | b'+'] => a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric(),
        [_, b' ', b'+', b' ', _] => true,
        _ => false,
    };
    let plus = pattern.as_bytes().windows(5).position(is_union);
    let plus = plus.map(|at| format!("character {}: + is read as one or more", column(at + 2)));
    let caret = pattern.find("^*").or(pattern.find("^+"));
    plus.or(caret.map(|at| format!("character {}: ^ is read as the start of the text", column(at))))
}
