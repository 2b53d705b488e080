//! Graphviz's DOT, both ways.
//!
//! A label is for people, and may be cut short or read in two ways. So the attribute `symbols`, which
//! Graphviz ignores, lists Σ for the graph, and the moves for any edge whose label does not.

mod syntax;

use std::fmt;

pub(super) use syntax::is_dot;

use super::context::{Context, Naming, Place};
use super::decode::line_of;
use super::diagram::{arrow_label, visible};
use super::draft::{Draft, SYMBOL_BYTES};
use super::labels::{self, Sequence, literal_heading};
use crate::automata::alphabet::{Alphabet, COLUMN_BYTES, ColumnId, EPSILON};
use crate::automata::error::{Error, Result};
use crate::automata::limits::Memory;
use crate::automata::machine::Nfa;
use crate::automata::names::{mention, quote};
use crate::hash::FastMap;
use syntax::{Attributes, Edge, Graph, Node};

pub(super) fn write(nfa: &Nfa, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    // Graphviz expands backslashes and entities even in a quoted label.
    let escape = |text: &str| text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    let symbols = |columns: &[ColumnId]| {
        let headings: Vec<String> =
            columns.iter().map(|&id| quote(&nfa.alphabet.heading(id))).collect();
        // Graphviz has no string of over 16,384 bytes, but joins shorter ones.
        let chars: Vec<char> = format!("[{}]", headings.join(",")).chars().collect();
        let pieces: Vec<String> =
            chars.chunks(2000).map(|it| escape(&String::from_iter(it))).collect();
        format!("symbols=\"{}\"", pieces.join("\" + \""))
    };
    let attributes = |columns: &Vec<ColumnId>| {
        let label = arrow_label(nfa, columns);
        let exact = if says_exactly(&label, columns, &nfa.alphabet) {
            String::new()
        } else {
            format!(", {}", symbols(columns))
        };
        format!("label=\"{}\"{exact}", escape(&label))
    };
    writeln!(f, "digraph automaton {{\n  {};", symbols(&Vec::from_iter(nfa.alphabet.ids())))?;
    writeln!(f, "  rankdir=LR;\n  node [shape=circle];\n  start [shape=point, style=invis];")?;
    for state in nfa.states() {
        let shape = if nfa.accepts_at(state) { ", shape=doublecircle" } else { "" };
        writeln!(f, "  {state} [label=\"{}\"{shape}];", escape(&visible(&nfa.names.get(state))))?;
    }
    writeln!(f, "  start -> {};", nfa.start)?;
    let mut known = FastMap::default();
    for from in nfa.states() {
        for (to, columns) in nfa.arrows(from) {
            writeln!(
                f,
                "  {from} -> {to} [{}];",
                known.entry(columns).or_insert_with_key(attributes)
            )?;
        }
    }
    f.write_str("}\n")
}

/// Whether reading `label` gives just `columns`.
fn says_exactly(label: &str, columns: &[ColumnId], alphabet: &Alphabet) -> bool {
    let (mut ids, mut size) = (Vec::new(), 0);
    for read in labels::alternatives(label, None).unwrap_or_default() {
        size += read.iter().map(|it| it.len()).sum::<usize>();
        ids.extend(read.first().map_or(vec![EPSILON], |it| alphabet.parts_of(it)));
    }
    ids.sort_unstable();
    let symbols = columns.iter().filter(|&&id| id != EPSILON).map(|&id| alphabet.column(id).len());
    ids == columns && size == symbols.sum::<usize>()
}

pub(super) fn read(text: &str, context: &mut Context) -> Result<Nfa> {
    let Graph { attributes, nodes, mut edges } = syntax::parse(text, &mut context.memory)?;
    let mut draft = Draft::default();
    (context.is_saved, context.naming) = (attributes.symbols.is_some(), Naming::Mentioned);
    context.accept_cure = "give shape=doublecircle to each that should";
    if let Some(list) = &attributes.symbols {
        let columns = listed(list, &mut context.memory).map_err(|error| error.at("symbols"))?;
        draft.declared = Some(Alphabet::checked(columns.concat()).map_err(|it| it.at("symbols"))?);
    }
    // An invisible edge only steers the layout.
    edges.retain(|edge| !is_invisible(&edge.attributes));
    for edge in edges.iter_mut().filter(|it| it.attributes.dir.as_deref() == Some("back")) {
        edge.ends.reverse();
    }
    let is_pointer = pointers(&nodes, &edges);
    let mut states = Vec::new();
    for (Node { id, attributes, at }, is_pointer) in nodes.iter().zip(is_pointer) {
        context.place = Place::Byte(*at);
        let label = attributes.label.as_deref().filter(|&label| label != r"\N").map(shown);
        let name = label.filter(|it| !it.is_empty()).unwrap_or_else(|| id.clone());
        let state = (!is_pointer).then(|| draft.state(id, &name, context)).transpose()?;
        let is_double = attributes.shape.as_deref().is_some_and(|it| it.starts_with("double"))
            || attributes.peripheries.as_deref() == Some("2");
        state.into_iter().filter(|_| is_double).for_each(|state| draft.accept(state));
        states.push(state);
    }
    for Edge { ends, attributes, at } in &edges {
        context.place = Place::Byte(*at);
        let mut add = || match ends.map(|end| states[end]) {
            [None, Some(start)] => draft.set_start(start),
            [Some(from), Some(to)] => {
                let unlabelled = || {
                    let [from, to] = ends.map(|end| mention(&nodes[end].id));
                    Error::invalid(format!(
                        "the edge from {from} to {to} has no label; write ε for an ε-move"
                    ))
                };
                for read in readings(attributes, draft.declared.as_ref(), context)?
                    .ok_or_else(unlabelled)?
                {
                    if attributes.dir.as_deref() == Some("both") {
                        draft.add_move(to, read.clone(), from, &mut context.memory)?;
                    }
                    draft.add_move(from, read, to, &mut context.memory)?;
                }
                Ok(())
            }
            [_, None] => Ok(()),
        };
        add().map_err(|error| error.on_line(line_of(text, *at)))?;
    }
    let remedy = "add an edge to it from an invisible node, as in start [shape=point]; start -> q0";
    draft.finish(remedy, context)
}

fn is_invisible(attributes: &Attributes) -> bool {
    attributes.style.as_deref().is_some_and(|style| style.contains("invis"))
}

/// For each node, whether it is no state, but only somewhere for the start arrow to come from.
fn pointers(nodes: &[Node], edges: &[Edge]) -> Vec<bool> {
    let (mut has_moves, mut points) = (vec![false; nodes.len()], vec![false; nodes.len()]);
    let has_no_shape = |node: usize| {
        let attributes = &nodes[node].attributes;
        is_invisible(attributes)
            || matches!(attributes.shape.as_deref(), Some("point" | "none" | "plain" | "plaintext"))
    };
    for Edge { ends: [from, to], attributes, .. } in edges {
        let label = attributes.label.as_deref().unwrap_or("").trim();
        let is_bare =
            label.is_empty() || has_no_shape(*from) && label.eq_ignore_ascii_case("start");
        (has_moves[*from], points[*from]) = (has_moves[*from] || !is_bare, true);
        has_moves[*to] = true;
    }
    let is_pointer = |(node, Node { id, attributes, .. }): (usize, &Node)| {
        let name = attributes.label.as_deref().unwrap_or(id).trim().to_ascii_lowercase();
        let is_named_so = name.is_empty() || name.contains("start") || name.contains("init");
        !has_moves[node] && (has_no_shape(node) || points[node] && is_named_so)
    };
    nodes.iter().enumerate().map(is_pointer).collect()
}

/// What an edge reads, if it says.
fn readings(
    attributes: &Attributes,
    declared: Option<&Alphabet>,
    context: &mut Context<'_>,
) -> Result<Option<Vec<Sequence>>> {
    if let Some(list) = &attributes.symbols {
        return listed(list, &mut context.memory).map(Some);
    }
    let Some(label) = attributes.label.as_deref() else { return Ok(None) };
    context.memory.take(SYMBOL_BYTES * label.len())?;
    let label = shown(label);
    let lines = label.split('\n').filter(|line| !line.trim().is_empty() || *line == label);
    let all: Result<Vec<_>> = lines.map(|line| labels::typed(line, declared, context)).collect();
    Ok(Some(all?.concat()).filter(|it| !it.is_empty()))
}

/// The columns in an attribute `symbols`.
fn listed(list: &str, memory: &mut Memory) -> Result<Vec<Sequence>> {
    memory.take(COLUMN_BYTES / 4 * list.len())?;
    let headings: Vec<String> = serde_json::from_str(&shown(list))
        .map_err(|_| Error::invalid("expected a list of strings in JSON"))?;
    let mut all = Vec::new();
    for heading in &headings {
        let column = literal_heading(heading)?;
        memory.take(
            16 * column.as_ref().and_then(|it| it.chars()).map_or(0, |set| set.ranges().len()),
        )?;
        all.push(Vec::from_iter(column));
    }
    Ok(all)
}

/// The text that Graphviz draws for a label.
fn shown(label: &str) -> String {
    let (mut text, mut rest) = (String::new(), label);
    while let Some(c) = rest.chars().next() {
        let entity = (c == '&').then(|| entity(rest)).flatten();
        let (c, length) = match (rest.as_bytes(), entity) {
            (_, Some(entity)) => entity,
            ([b'\\', b'\\', ..], _) => ('\\', 2),
            ([b'\\', b'n' | b'l' | b'r', ..], _) if !rest.starts_with(r"\lambda") => ('\n', 2),
            _ => (c, c.len_utf8()),
        };
        text.push(c);
        rest = &rest[length..];
    }
    text
}

/// The character of the HTML entity that `text` begins with, and its length.
fn entity(text: &str) -> Option<(char, usize)> {
    let end = text.bytes().take(12).position(|byte| byte == b';')?;
    let c = match &text[1..end] {
        "amp" => '&',
        "lt" => '<',
        "gt" => '>',
        "quot" => '"',
        "nbsp" => ' ',
        "epsilon" => 'ε',
        "lambda" => 'λ',
        "empty" => '∅',
        name => {
            let number = name.strip_prefix('#')?;
            let hex = number.strip_prefix(['x', 'X']);
            char::from_u32(
                u32::from_str_radix(hex.unwrap_or(number), if hex.is_some() { 16 } else { 10 })
                    .ok()?,
            )?
        }
    };
    Some((c, end + 1))
}
