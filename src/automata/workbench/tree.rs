//! An expression's syntax tree, with each node in words.

use crate::automata::construction::{is_branch_mark, parse_with_branches};
use crate::automata::error::Result;
use crate::automata::expression::Notation;
use crate::automata::reader::Reader;
use crate::automata::{class, textbook};
use crate::syntax::hir::{self, Hir, Look, Repeat, Side, WordEdge};
use crate::unicode::CharSet;

/// The most characters of a subexpression that are kept, so that a deep tree is not quadratic.
const MAX_TEXT: usize = 120;

/// The tree is cut off after this many nodes. An atomic group's look-aheads share their bodies, and
/// there may be exponentially many ways down to them.
const MAX_NODES: usize = 20_000;

pub struct Node {
    /// The operator or symbol.
    pub label: String,
    /// The subexpression.
    pub text: String,
    /// What it is, as in "the symbol a".
    pub meaning: String,
    pub children: Vec<usize>,
    binding: Binding,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Union,
    Concat,
    Repeat,
    Atom,
}

/// The nodes, each after its children. Groups are left out, as they do not change the language.
pub fn syntax_tree(reader: &Reader, text: &str, notation: Notation) -> Result<Vec<Node>> {
    let (pattern, mut parsing) = (text.to_owned(), reader.parsing);
    let pattern = match notation {
        Notation::Pattern => pattern,
        Notation::Textbook => textbook::translate(text, reader.listed.as_ref(), "(")?.pattern,
    };
    parsing.is_perl &= notation == Notation::Pattern;
    let parsed = parse_with_branches(&pattern, parsing)?;
    let is_textbook = notation == Notation::Textbook;
    let mut tree = Tree { nodes: Vec::new(), names: &parsed.names, is_textbook };
    tree.add(&parsed.hir);
    Ok(tree.nodes)
}

struct Tree<'a> {
    nodes: Vec<Node>,
    names: &'a [Option<Box<str>>],
    is_textbook: bool,
}

impl Tree<'_> {
    fn add(&mut self, hir: &Hir) -> usize {
        match &hir.node {
            _ if self.nodes.len() > MAX_NODES => self.leaf("…", "left out"),
            hir::Node::Literal(_) | hir::Node::Concat(_) => {
                let mut items = Vec::new();
                self.add_items(hir, &mut items);
                match items[..] {
                    [] => self.leaf("ε", "the empty word"),
                    [only] => only,
                    _ => {
                        let meaning = format!("{} parts in a row", items.len());
                        self.join("concat", "", meaning, items, Binding::Concat)
                    }
                }
            }
            hir::Node::Set(set) => self.symbols(set),
            hir::Node::Capture(_, body) => self.add(body),
            hir::Node::Alternation(branches) => {
                let (sign, count) = (if self.is_textbook { "∪" } else { "|" }, branches.len());
                let branches = branches.iter().map(|branch| self.add(branch)).collect();
                self.join(
                    sign,
                    sign,
                    format!("a choice of {count} branches"),
                    branches,
                    Binding::Union,
                )
            }
            hir::Node::Repeat(repeat, body) => {
                let ((sign, meaning), body) = (self.repeat(*repeat), self.add(body));
                let text = self.operand(body, Binding::Atom) + &sign;
                self.push(&sign, text, meaning, vec![body], Binding::Repeat)
            }
            hir::Node::Around(around) => {
                let (arrow, place) = match around.side {
                    Side::Ahead => ("", "ahead"),
                    Side::Behind => ("<", "behind"),
                };
                let (sign, verb) = if around.negated { ('!', "is not") } else { ('=', "is") };
                let (label, body) = (format!("?{arrow}{sign}"), self.add(&around.body));
                let text = format!("({label}{})", self.nodes[body].text);
                self.push(
                    &label,
                    text,
                    format!("a test that its part {verb} just {place}"),
                    vec![body],
                    Binding::Atom,
                )
            }
            hir::Node::Look(look) => {
                let (label, meaning) = assertion(*look);
                self.leaf(label, meaning)
            }
            _ => self.leaf(r"\G", "the place where the search starts"),
        }
    }

    /// Adds the parts of a concatenation, with each letter of a literal as one.
    fn add_items(&mut self, hir: &Hir, items: &mut Vec<usize>) {
        match &hir.node {
            _ if is_branch_mark(hir, self.names) => {}
            hir::Node::Literal(units) => {
                items.extend(units.iter().map(|&unit| self.symbols(&CharSet::single(unit))));
            }
            hir::Node::Concat(parts) => parts.iter().for_each(|part| self.add_items(part, items)),
            _ => items.push(self.add(hir)),
        }
    }

    fn symbols(&mut self, set: &CharSet) -> usize {
        let label = match set.as_single().and_then(char::from_u32) {
            _ if set.is_empty() => return self.leaf("∅", "the empty language"),
            Some(symbol) if self.is_textbook => textbook::escaped(symbol),
            None if self.is_textbook => return self.leaf("Σ", "any one symbol"),
            _ => class::spell(set),
        };
        match set.len() {
            1 => self.leaf(&label, "one symbol"),
            count => self.leaf(&label, &format!("any one of {count} characters")),
        }
    }

    fn repeat(&self, Repeat { min, max, .. }: Repeat) -> (String, String) {
        let (sign, count) = match (min, max) {
            (0, None) => ("*".into(), "any number of copies".into()),
            (1, None) => {
                (if self.is_textbook { "⁺" } else { "+" }.into(), "one or more copies".into())
            }
            (0, Some(1)) => ("?".into(), "one copy or none".into()),
            (_, None) => (format!("{{{min},}}"), format!("{min} or more copies")),
            (_, Some(max)) if min < max => {
                (format!("{{{min},{max}}}"), format!("{min} to {max} copies"))
            }
            _ if self.is_textbook => (format!("^{{{min}}}"), format!("{min} copies")),
            _ => (format!("{{{min}}}"), format!("{min} copies")),
        };
        (sign, format!("{count} of its part"))
    }

    /// The text of `node`, in brackets if it binds less tightly than `needed`.
    fn operand(&self, node: usize, needed: Binding) -> String {
        let Node { text, binding, .. } = &self.nodes[node];
        if *binding < needed { format!("({text})") } else { text.clone() }
    }

    fn join(
        &mut self,
        label: &str,
        between: &str,
        meaning: String,
        parts: Vec<usize>,
        binding: Binding,
    ) -> usize {
        let texts: Vec<String> = parts.iter().map(|&part| self.operand(part, binding)).collect();
        self.push(label, texts.join(between), meaning, parts, binding)
    }

    fn leaf(&mut self, label: &str, meaning: &str) -> usize {
        self.push(label, label.to_owned(), meaning.to_owned(), Vec::new(), Binding::Atom)
    }

    fn push(
        &mut self,
        label: &str,
        text: String,
        meaning: String,
        children: Vec<usize>,
        binding: Binding,
    ) -> usize {
        let text = shortened(&text, MAX_TEXT);
        self.nodes.push(Node { label: label.to_owned(), text, meaning, children, binding });
        self.nodes.len() - 1
    }
}

pub(super) fn shortened(text: &str, most: usize) -> String {
    match text.char_indices().nth(most - 1).filter(|_| text.chars().nth(most).is_some()) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}

fn assertion(look: Look) -> (&'static str, &'static str) {
    match look {
        Look::TextStart => ("^", "the start of the text"),
        Look::TextEnd => ("$", "the end of the text"),
        Look::LineStart | Look::CrlfStart => ("^", "the start of a line"),
        Look::LineEnd | Look::CrlfEnd => ("$", "the end of a line"),
        Look::AsciiWord(edge) | Look::UnicodeWord(edge) => match edge {
            WordEdge::Either => (r"\b", "the edge of a word"),
            WordEdge::Neither => (r"\B", "a place that is not the edge of a word"),
            WordEdge::Start => (r"\<", "the start of a word"),
            WordEdge::End => (r"\>", "the end of a word"),
            WordEdge::StartHalf => (r"\b{start-half}", "a place with no word before it"),
            WordEdge::EndHalf => (r"\b{end-half}", "a place with no word after it"),
        },
    }
}
