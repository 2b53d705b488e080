//! JFLAP's files. Those of version 7 are written. Automata, regular expressions and regular grammars
//! are read, from versions 7 and 8, whose schemas are unrelated.

mod automaton;
mod grammar;
mod parts;
mod ranges;
mod writer;

pub(super) use writer::{File, warnings};

use super::context::Context;
use super::xml::{Document, Element};
use crate::automata::alphabet::Alphabet;
use crate::automata::error::{Error, Result};
use crate::automata::machine::Nfa;
use crate::automata::names::mention;
use crate::automata::pattern::{self, Parsing};
use crate::automata::textbook;
use parts::{listed, part};

pub(super) fn read(text: &str, context: &mut Context) -> Result<Nfa> {
    let document = &Document::parse(text, &mut context.memory)?;
    let root = document.root().ok_or_else(|| Error::invalid("the XML has no element"))?;
    let refuse =
        |element: &Element, cause: &str| Err(document.place(element, Error::unsupported(cause)));
    if root.name != "structure" {
        return refuse(root, &format!("this is not a JFLAP file: it begins with <{}>", root.name));
    }
    // Version 8 wraps an automaton in what its editor needs.
    let mut inner = root;
    while matches!(inner.attribute("type"), Some("editor_panel" | "transition_graph"))
        && let Some(wrapped) = document.child(inner, "structure")
    {
        inner = wrapped;
    }
    let (place, kind) = match (document.child(root, "type"), inner.attribute("type")) {
        (Some(kind), _) => (kind, kind.text.trim()),
        (None, Some(kind)) => (inner, kind),
        (None, None) => return refuse(root, "the file has no <type>"),
    };
    let found = match kind {
        "fa" => return automaton::read_version_7(document, root, context),
        "fsa" => return automaton::read_version_8(document, inner, context),
        "re" | "regex" => return read_expression(document, inner, context),
        "grammar" => return grammar::read(document, inner, context),
        "pda" => "a pushdown automaton (pda)".to_owned(),
        "turing" | "turingbb" | "block_tm" => "a Turing machine".to_owned(),
        "mealy" | "mealy_machine" => "a Mealy machine".to_owned(),
        "moore" | "moore_machine" => "a Moore machine".to_owned(),
        other => format!("of type {}", mention(other)),
    };
    refuse(place, &format!("this is {found}, not a finite automaton"))
}

/// JFLAP has `+`, `*` and brackets, `!` for the empty word, and no other operator or escape.
fn read_expression(
    document: &Document<'_>,
    root: &Element,
    context: &mut Context<'_>,
) -> Result<Nfa> {
    let element = document
        .child(root, "expression")
        .or_else(|| document.child(part(document, root, "exp")?, "exp"));
    let element = element
        .ok_or_else(|| document.place(root, Error::invalid("the file has no expression")))?;
    let spelled = |c: char| match c {
        '+' | '*' | '(' | ')' | 'λ' | 'ε' | '∅' | 'ø' | 'Ø' => c.to_string(),
        '!' => "ε".to_owned(),
        _ => textbook::escaped(c),
    };
    let source = element.text.trim_matches(['\n', '\r', '\t']);
    if let Some(sign) = source.chars().find(|&c| " |∪^{[,?⁺Σ".contains(c)) {
        let (sign, cure) = (mention(&sign.to_string()), "its only operators are + and *");
        context.note_at(
            element.place(),
            &format!("{sign} is read as a symbol, as JFLAP reads it; {cure}"),
        );
    }
    let text: String = source.chars().map(spelled).collect();
    let declared = listed(document, root, "input_alph")?.filter(|it| it.symbol_count() > 0);
    context.lists_alphabet = declared.is_some();
    context.accept_cure = "write an expression other than ∅";
    let machine = || {
        let text = if text.is_empty() { "ε" } else { &text };
        let translation = textbook::translate(text, declared.as_ref(), "(?:")?;
        let alphabet = declared.clone().unwrap_or_else(|| Alphabet::from_set(translation.symbols));
        pattern::check_literals(&translation.pattern, &alphabet)?;
        let nfa = pattern::convert(&translation.pattern, Parsing::new(context.memory.limits()))?;
        pattern::restrict(&nfa, &alphabet)
    };
    machine().map_err(|error| document.place(element, error))
}
