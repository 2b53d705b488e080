//! Recognises a file's format, reads it, and reviews the machine.

use super::context::{Context, Labels};
use super::{decode, dot, doubts, grammar, jflap, json, list, table_reader, tokens};
use crate::automata::error::{Error, Result};
use crate::automata::limits::Limits;
use crate::automata::machine::Nfa;

/// A machine, and what else is known from reading it.
pub(in crate::automata) struct Reading {
    pub nfa: Nfa,
    /// Sentences on where the source may not have been meant as it is read.
    pub notes: Vec<String>,
    /// Whether the source lists Σ. Otherwise Σ is the symbols that it happens to mention.
    pub lists_alphabet: bool,
}

type Read = fn(&str, &mut Context<'_>) -> Result<Nfa>;

pub(in crate::automata) fn read(
    contents: &[u8],
    labels: Option<Labels>,
    limits: Limits,
) -> Result<Reading> {
    let text = decode::text(contents)?;
    // The readers of free text pass over fences, and may need the lines outside them.
    let block = decode::fenced(&text).filter(|it| formal(&text).is_none() && formal(it).is_some());
    let text = block.as_deref().unwrap_or(&text);
    let mut context = Context::new(text, labels, limits);
    let nfa = formal(text).unwrap_or(free_text)(text, &mut context)?.with_limits(limits);
    doubts::review(&nfa, &mut context);
    Ok(Reading { nfa, notes: context.notes, lists_alphabet: context.lists_alphabet })
}

/// `text` from its first line that is no comment.
fn opening(text: &str) -> &str {
    let mut opening = text.trim_start();
    while tokens::is_comment(opening) {
        opening = opening.split_once('\n').map_or("", |(_, rest)| rest.trim_start());
    }
    opening
}

/// The reader for `text`, if it is in a format that has a syntax of its own.
fn formal(text: &str) -> Option<Read> {
    let is_tag = |rest: &str| rest.starts_with(|c: char| c.is_alphabetic() || "?!".contains(c));
    let opening = opening(text);
    let is_fenced = ["```", "~~~"].iter().any(|it| text[..text.len() - opening.len()].contains(it));
    if is_fenced {
        None
    } else if opening.strip_prefix('<').is_some_and(is_tag) && !grammar::begins_with_rule(opening) {
        Some(jflap::read)
    } else if json::is_json(opening) {
        Some(json::read)
    } else {
        dot::is_dot(text).then_some(dot::read)
    }
}

fn free_text(text: &str, context: &mut Context<'_>) -> Result<Nfa> {
    let opening = opening(text);
    let is_unreadable = ["flowchart ", "stateDiagram", r"\documentclass", r"\begin{"]
        .iter()
        .any(|it| opening.starts_with(it));
    let may_be_list = !table_reader::looks_saved(text);
    if opening.is_empty() {
        Err(Error::invalid("the file is empty"))
    } else if is_unreadable && may_be_list {
        Err(Error::unsupported(
            "Mermaid and LaTeX cannot be read; a table, JSON, DOT or a JFLAP file can",
        ))
    } else if may_be_list && grammar::is_grammar(text) {
        grammar::read(text, context)
    } else if may_be_list && list::is_surely_list(text) {
        list::read(text, context)
    } else {
        table_reader::read(text, context).or_else(|error| {
            context.forget();
            if list::is_likely_list(text) { list::read(text, context) } else { Err(error) }
        })
    }
}
