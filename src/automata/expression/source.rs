//! The expression that a machine was made from, as a rival to what the search finds.

use super::{Notation, least_ambiguous, length, print};
use crate::automata::error::Result;
use crate::automata::machine::Nfa;
use crate::automata::pattern::{self, Parsing};

/// The shorter of what the search finds for `nfa`, and the `source` that it was made from.
pub(in crate::automata) fn shorten(
    source: &str,
    nfa: &Nfa,
    notation: Notation,
    parsing: Parsing,
) -> Result<String> {
    let found = nfa.to_expression(notation);
    let own = match notation {
        Notation::Textbook => Some(source.to_owned()),
        Notation::Pattern => restated(source, nfa, parsing),
    };
    let Some(own) = own.filter(|it| length(it) <= parsing.limits.max_pattern_length) else {
        return found;
    };
    let mut texts: Vec<String> =
        found.into_iter().chain([own]).filter(|it| !it.is_empty()).collect();
    let least = texts.iter().map(|it| length(it)).min();
    texts.retain(|it| Some(length(it)) == least);
    least_ambiguous(texts, notation, parsing).ok_or_else(|| parsing.limits.too_long())
}

/// `source` without the escapes that it does not need, if it has just the words of `nfa`. With a
/// fixed Σ it may have more.
fn restated(source: &str, nfa: &Nfa, parsing: Parsing) -> Option<String> {
    let is_same = |text: &String| {
        pattern::convert(text, parsing)
            .is_ok_and(|it| it.equivalence_counterexample(nfa) == Ok(None))
    };
    // PCRE2 has other escapes than JavaScript's.
    let bare = if parsing.is_perl { source.to_owned() } else { without_needless_escapes(source) };
    let operand =
        Some(print::as_operand(&bare, Notation::Pattern)).filter(|it| length(it) <= length(source));
    let is_unrestricted = nfa.alphabet.is_all_of_unicode();
    let mut forms = [operand.unwrap_or(bare), source.to_owned()].into_iter();
    forms.find(|text| is_unrestricted && text == source || is_same(text))
}

/// JavaScript's `u` mode refuses a backslash before punctuation that means nothing.
fn without_needless_escapes(pattern: &str) -> String {
    let (mut bare, mut classes) = (String::new(), 0_usize);
    let mut chars = pattern.chars().peekable();
    while let Some(c) = chars.next() {
        let is_needless =
            |next: &char| " !\"#%&',:;=@_`~".contains(*next) || *next == '-' && classes == 0;
        match c {
            '\\' if chars.peek().is_some_and(is_needless) => bare.extend(chars.next()),
            '\\' => match chars.next() {
                Some('x') if chars.peek() == Some(&'{') => bare += r"\u",
                escaped => bare.extend([c].into_iter().chain(escaped)),
            },
            _ => {
                classes = (classes + usize::from(c == '[')).saturating_sub(usize::from(c == ']'));
                bare.push(c);
            }
        }
    }
    bare
}
