//! Parses Graphviz's language into nodes and edges, with the attributes that an automaton has.

use std::collections::HashMap;
use std::rc::Rc;

use super::super::decode::line_of;
use crate::automata::error::{Error, Result};
use crate::automata::limits::Memory;
use crate::automata::names::mention;
use crate::automata::scanner::Scanner;

const MAX_NESTING: usize = 100;

/// About what a node or an edge takes to hold.
const ITEM_BYTES: usize = 400;

#[derive(Clone, PartialEq)]
enum Token {
    /// A name or a number, which may be a keyword.
    Bare(String),
    /// A string, or the text of an HTML label.
    Quoted(String),
    Arrow,
    Mark(char),
    End,
}

#[derive(Clone, Default)]
pub(super) struct Attributes {
    pub label: Option<Rc<str>>,
    pub shape: Option<Rc<str>>,
    pub style: Option<Rc<str>>,
    pub peripheries: Option<Rc<str>>,
    pub dir: Option<Rc<str>>,
    /// Ours: Σ for the graph, and for an edge whatever its label leaves unclear.
    pub symbols: Option<Rc<str>>,
}

impl Attributes {
    fn slots(&mut self) -> [(&str, &mut Option<Rc<str>>); 6] {
        [
            ("label", &mut self.label),
            ("shape", &mut self.shape),
            ("style", &mut self.style),
            ("peripheries", &mut self.peripheries),
            ("dir", &mut self.dir),
            ("symbols", &mut self.symbols),
        ]
    }

    fn set(&mut self, name: &str, value: &str) {
        self.slots()
            .into_iter()
            .filter(|it| it.0 == name)
            .for_each(|it| *it.1 = Some(value.into()));
    }

    fn extend(&mut self, mut newer: Attributes) {
        for ((_, slot), (_, value)) in self.slots().into_iter().zip(newer.slots()) {
            *slot = value.take().or(slot.take());
        }
    }
}

pub(super) struct Edge {
    pub ends: [usize; 2],
    pub attributes: Attributes,
    /// The byte of the source where its statement begins.
    pub at: usize,
}

pub(super) struct Node {
    pub id: String,
    pub attributes: Attributes,
    /// The byte of the source where it is first mentioned.
    pub at: usize,
}

#[derive(Default)]
pub(super) struct Graph {
    pub attributes: Attributes,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
}

/// What new nodes and edges begin with. A subgraph's changes to them end with it.
#[derive(Clone, Default)]
struct Defaults {
    node: Attributes,
    edge: Attributes,
    depth: usize,
}

/// Whether `text` begins as a graph does, and not as a table whose first symbol is `digraph`.
pub(in crate::automata) fn is_dot(text: &str) -> bool {
    let mut lexer = Lexer { scanner: Scanner::new(text) };
    let tokens: Vec<Token> = (0..4).map_while(|_| lexer.next().ok()).collect();
    let tokens = &tokens[usize::from(tokens.first().is_some_and(|it| it.is("strict")))..];
    let opens = matches!(
        tokens,
        [_, Token::Mark('{'), ..] | [_, Token::Bare(_) | Token::Quoted(_), Token::Mark('{'), ..]
    );
    opens && !text.contains("\n→") && (tokens[0].is("digraph") || tokens[0].is("graph"))
}

impl Token {
    fn is(&self, keyword: &str) -> bool {
        matches!(self, Token::Bare(word) if word.eq_ignore_ascii_case(keyword))
    }
}

#[derive(Clone, Copy)]
struct Lexer<'a> {
    scanner: Scanner<'a>,
}

impl Lexer<'_> {
    fn fail(&self, cause: &str) -> Error {
        let line = line_of(self.scanner.source(), self.scanner.at());
        Error::invalid(format!("bad DOT: {cause}")).on_line(line)
    }

    fn skip_blanks(&mut self) -> Result<()> {
        loop {
            self.scanner.skip_spaces();
            if self.scanner.eat_any(&["//", "#"]) {
                self.scanner.take_while(|c| c != '\n');
            } else if !self.scanner.eat("/*") {
                return Ok(());
            } else if self.scanner.take_until("*/").is_none() {
                return Err(self.fail("a comment is never closed"));
            }
        }
    }

    fn next(&mut self) -> Result<Token> {
        self.skip_blanks()?;
        let is_name = |c: char| {
            c.is_alphanumeric() || "_.".contains(c) || !c.is_ascii() && !c.is_whitespace()
        };
        let (token, length) = match self.scanner.peek() {
            None => (Token::End, 0),
            Some('"') => self.string()?,
            Some('<') => self.html()?,
            Some('-') if self.scanner.eat("->") => return Ok(Token::Arrow),
            Some('-') if self.scanner.eat("--") => {
                return Err(self.fail("an automaton's edges are ->, not --"));
            }
            Some(first) if is_name(first) || first == '-' => {
                let first = self.scanner.take(first.len_utf8());
                return Ok(Token::Bare([first, self.scanner.take_while(is_name)].concat()));
            }
            Some(mark) => (Token::Mark(mark), 1),
        };
        self.scanner.take(length);
        Ok(token)
    }

    /// Only `\"` and a backslash that ends a line are DOT's. Other escapes belong to labels.
    fn string(&self) -> Result<(Token, usize)> {
        let (mut text, mut chars) = (String::new(), self.scanner.rest().char_indices().skip(1));
        while let Some((at, c)) = chars.next() {
            match c {
                '"' => return Ok((Token::Quoted(text), at + 1)),
                '\\' => match chars.next().map(|it| it.1) {
                    Some('"') => text.push('"'),
                    Some('\n') | None => {}
                    Some(other) => text.extend(['\\', other]),
                },
                _ => text.push(c),
            }
        }
        Err(self.fail("a string is never closed"))
    }

    /// The text between the tags, with the escapes that a string would have.
    fn html(&self) -> Result<(Token, usize)> {
        let (mut text, mut depth) = (String::new(), 0);
        for (at, c) in self.scanner.rest().char_indices() {
            match c {
                '<' => {
                    let is_break = self
                        .scanner
                        .rest()
                        .get(at..at + 3)
                        .is_some_and(|it| it.eq_ignore_ascii_case("<br"));
                    text += if is_break && depth > 0 { r"\n" } else { "" };
                    depth += 1;
                }
                '>' if depth == 1 => return Ok((Token::Quoted(text.trim().to_owned()), at + 1)),
                '>' => depth -= 1,
                '\\' if depth == 1 => text += r"\\",
                _ if depth == 1 => text.push(c),
                _ => {}
            }
        }
        Err(self.fail("an HTML label is never closed"))
    }
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    token: Token,
    graph: Graph,
    ids: HashMap<String, usize>,
    memory: &'a mut Memory,
}

pub(super) fn parse(source: &str, memory: &mut Memory) -> Result<Graph> {
    let mut lexer = Lexer { scanner: Scanner::new(source) };
    while !matches!(lexer.next()?, Token::Mark('{') | Token::End) {}
    let mut parser = Parser {
        token: lexer.next()?,
        lexer,
        graph: Graph::default(),
        ids: HashMap::new(),
        memory,
    };
    parser.statements(Defaults::default())?;
    parser.takes(Token::Mark(';'))?;
    match &parser.token {
        Token::End => Ok(parser.graph),
        next if next.is("digraph") || next.is("strict") => {
            Err(parser.lexer.fail("a second graph begins here"))
        }
        _ => Err(parser.unexpected("the end of the file")),
    }
}

impl Parser<'_> {
    fn advance(&mut self) -> Result<Token> {
        Ok(std::mem::replace(&mut self.token, self.lexer.next()?))
    }

    fn takes(&mut self, token: Token) -> Result<bool> {
        if self.token == token { self.advance().map(|_| true) } else { Ok(false) }
    }

    fn unexpected(&self, expected: &str) -> Error {
        let found = match &self.token {
            Token::Bare(text) | Token::Quoted(text) => mention(text),
            Token::Arrow => "->".to_owned(),
            Token::Mark(mark) => mention(&mark.to_string()),
            Token::End => "the end of the file".to_owned(),
        };
        self.lexer.fail(&format!("expected {expected}, found {found}"))
    }

    /// Strings may be joined with `+`.
    fn name(&mut self) -> Result<String> {
        let mut name = String::new();
        loop {
            let (Token::Bare(text) | Token::Quoted(text)) = &self.token else {
                return Err(self.unexpected("a name"));
            };
            name += text;
            self.advance()?;
            if !self.takes(Token::Mark('+'))? {
                return self.memory.take(2 * name.len()).map(|()| name);
            }
        }
    }

    /// Reads up to and past a closing brace. Returns the nodes that were named.
    fn statements(&mut self, mut defaults: Defaults) -> Result<Vec<usize>> {
        let mut named = Vec::new();
        while !self.takes(Token::Mark('}'))? {
            if self.takes(Token::Mark(';'))? {
                continue;
            }
            match ["node", "edge", "graph"].into_iter().find(|keyword| self.token.is(keyword)) {
                None if self.token == Token::End => return Err(self.unexpected("}")),
                None => named.extend(self.statement(&defaults)?),
                Some(keyword) => {
                    self.advance()?;
                    let list = self.attributes()?;
                    match keyword {
                        "node" => defaults.node.extend(list),
                        "edge" => defaults.edge.extend(list),
                        _ => self.graph.attributes.extend(list),
                    }
                }
            }
        }
        Ok(named)
    }

    /// An attribute of the graph, some nodes, or a chain of edges.
    fn statement(&mut self, defaults: &Defaults) -> Result<Vec<usize>> {
        let (at, mut ahead) = (self.lexer.scanner.at(), self.lexer);
        if ahead.next()? == Token::Mark('=') {
            let name = self.name()?;
            self.advance()?;
            let value = self.name()?;
            self.graph.attributes.set(&name, &value);
            return Ok(Vec::new());
        }
        let mut chain = vec![self.nodes(defaults)?];
        while self.takes(Token::Arrow)? {
            chain.push(self.nodes(defaults)?);
        }
        let (list, mut attributes) = (self.attributes()?, defaults.edge.clone());
        attributes.extend(list.clone());
        if let [nodes] = &chain[..] {
            nodes.iter().for_each(|&node| self.graph.nodes[node].attributes.extend(list.clone()));
        }
        for pair in chain.windows(2) {
            self.memory.take(ITEM_BYTES.saturating_mul(pair[0].len() * pair[1].len()))?;
            let ends = pair[0].iter().flat_map(|&from| pair[1].iter().map(move |&to| [from, to]));
            self.graph.edges.extend(ends.map(|ends| Edge {
                ends,
                attributes: attributes.clone(),
                at,
            }));
        }
        Ok(chain.concat())
    }

    /// A subgraph, or nodes with commas between.
    fn nodes(&mut self, defaults: &Defaults) -> Result<Vec<usize>> {
        if self.token.is("subgraph") {
            self.advance()?;
            if self.token != Token::Mark('{') {
                self.name()?;
            }
        }
        if self.takes(Token::Mark('{'))? {
            return match defaults.depth < MAX_NESTING {
                true => self.statements(Defaults { depth: defaults.depth + 1, ..defaults.clone() }),
                false => Err(self.lexer.fail("subgraphs are nested too deeply")),
            };
        }
        let mut nodes = Vec::new();
        while nodes.is_empty() || self.takes(Token::Mark(','))? {
            let (at, name) = (self.lexer.scanner.at(), self.name()?);
            // A port says where on the node an edge ends.
            while self.takes(Token::Mark(':'))? {
                self.name()?;
            }
            self.memory.take(if self.ids.contains_key(&name) { 32 } else { ITEM_BYTES })?;
            nodes.push(*self.ids.entry(name).or_insert_with_key(|name| {
                self.graph.nodes.push(Node {
                    id: name.clone(),
                    attributes: defaults.node.clone(),
                    at,
                });
                self.graph.nodes.len() - 1
            }));
        }
        Ok(nodes)
    }

    fn attributes(&mut self) -> Result<Attributes> {
        let mut list = Attributes::default();
        while self.takes(Token::Mark('['))? {
            while !self.takes(Token::Mark(']'))? {
                let name = self.name()?;
                if !self.takes(Token::Mark('='))? {
                    return Err(self.unexpected("="));
                }
                list.set(&name, &self.name()?);
                _ = self.takes(Token::Mark(','))? || self.takes(Token::Mark(';'))?;
            }
        }
        Ok(list)
    }
}
