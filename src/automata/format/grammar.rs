//! Reads a regular grammar as it is typed: `S -> aS | b`.

use std::collections::BTreeSet;

use super::context::{Context, Place};
use super::draft::SYMBOL_BYTES;
use super::list::declared_alphabet;
use super::productions::{Grammar, Item};
use super::statement::{self, Form, Part, Statement, sentence, unpunctuated};
use super::tokens::{lines, outermost, unwrapped, without_remark};
use crate::automata::error::{Error, Result};
use crate::automata::machine::Nfa;
use crate::automata::names::mention;
use crate::automata::scanner::Scanner;
use crate::automata::signs::{self, ARROWS};

/// How many lines tell a grammar from a list or a table.
const SAMPLE: usize = 200;

/// The most bytes in the name of a variable.
const MAX_NAME: usize = 100;

fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || "_'′".contains(c)
}

/// The head of the rule that `text` begins with, and what follows its arrow.
fn rule(text: &str) -> Option<(&str, &str)> {
    let mut scanner = Scanner::new(text.trim_start());
    let length = match scanner.eat("<") {
        true => {
            scanner.take_while(|c| is_name_char(c) || "- ".contains(c)).len()
                * usize::from(scanner.eat(">"))
        }
        false => scanner.take_while(is_name_char).len(),
    };
    let head = &scanner.source()[..scanner.at()];
    scanner.skip_spaces();
    let has_arrow = scanner.eat_any(&ARROWS) || scanner.eat("::=");
    (has_arrow && (1..=MAX_NAME).contains(&length)).then_some((head, scanner.rest()))
}

pub(super) fn begins_with_rule(text: &str) -> bool {
    rule(text).is_some()
}

/// Whether `line` is like `G = (V, T, P, S)` or `V = {S, A}`, which say nothing that the rules do not.
fn is_preamble(line: &str) -> bool {
    let Some((name, value)) = line.split_once('=') else { return false };
    let is_set = value.contains(['(', '{']) && !value.contains(['|', '>', '→']);
    ["G", "V", "N", "T"].contains(&name.trim()) && is_set
}

/// Whether most of `text` is rules, and none of it can only belong to a list of moves.
pub(super) fn is_grammar(text: &str) -> bool {
    let (mut rules, mut others) = (0, 0);
    for (_, line) in lines(text).take(SAMPLE) {
        match statement::parse(line)[0] {
            Statement::Declaration(Part::Accept, _) | Statement::Move(Form::Signed, _) => {
                return false;
            }
            _ if rule(&sentence(line)).is_some() => rules += 1,
            Statement::Declaration(..) => {}
            _ if is_preamble(line) => {}
            _ => others += usize::from(!line.trim_start().starts_with('|')),
        }
    }
    rules > 0 && rules >= others
}

struct Rule {
    line: usize,
    head: String,
    /// The alternatives, with bars between.
    bodies: String,
}

pub(super) fn read(text: &str, context: &mut Context<'_>) -> Result<Nfa> {
    let (mut rules, mut start, mut declared) = (Vec::<Rule>::new(), None, None);
    for (index, (line, typed)) in lines(text).enumerate() {
        context.memory.take(SYMBOL_BYTES * typed.len())?;
        context.place = Place::Line(line);
        let sentence = sentence(without_remark(typed, |it| {
            rule(it).is_some_and(|it| !it.1.is_empty() && !it.1.ends_with('|'))
        }));
        if let Some(found) = rules_in(unpunctuated(&sentence), line) {
            rules.extend(found);
        } else if let (Some(bodies), Some(last)) = (sentence.strip_prefix('|'), rules.last()) {
            rules.push(Rule { line, head: last.head.clone(), bodies: unpunctuated(bodies).into() });
        } else {
            match &statement::parse(typed)[..] {
                [Statement::Declaration(Part::Start, name)] => {
                    start = Some((line, unwrapped(name).to_owned()));
                }
                [Statement::Declaration(Part::Alphabet, symbols)] => {
                    declared =
                        Some(declared_alphabet(symbols, context).map_err(|it| it.on_line(line))?);
                }
                [Statement::Declaration(Part::Caption, _)] => {}
                _ if is_preamble(typed) => {}
                // The first line may be a title.
                _ if index == 0 && !typed.contains(['|', '=', '>', '→', ':']) => {}
                _ => {
                    let found = mention(typed.trim());
                    let cause = format!("expected a rule such as S -> aS | b, found {found}");
                    return Err(Error::invalid(cause).on_line(line));
                }
            }
        }
    }
    let variables: BTreeSet<&str> = rules.iter().map(|it| &*it.head).collect();
    let mut grammar = Grammar::default();
    for Rule { line, head, bodies } in &rules {
        context.place = Place::Line(*line);
        let is_listed = |c: char| declared.as_ref().is_some_and(|it| it.lists(c));
        let mut reader = Bodies { scanner: Scanner::new(bodies), variables: &variables, context };
        while let Some((text, body)) = reader.next(is_listed).map_err(|it| it.on_line(*line))? {
            let text = format!("{head} → {text}");
            grammar.add(head, body, &text, Place::Line(*line)).map_err(|it| it.on_line(*line))?;
        }
    }
    let Rule { line, head, .. } = &rules[0];
    context.place = Place::Line(start.as_ref().map_or(*line, |it| it.0));
    if start.is_none() && head != "S" && variables.contains("S") {
        context
            .note(&format!("{head} is the start variable, as it is first; add start: S if S is"));
    }
    grammar.into_machine(start.as_ref().map(|it| &*it.1), declared, context)
}

/// The rules of a line, which may have commas or semicolons between them.
fn rules_in(sentence: &str, line: usize) -> Option<Vec<Rule>> {
    let is_break =
        |&(at, c): &(usize, char)| ",;".contains(c) && rule(&sentence[at + 1..]).is_some();
    let ends = outermost(sentence).filter(is_break).map(|it| it.0).chain([sentence.len()]);
    let mut start = 0;
    let next = |end: usize| {
        let (head, bodies) = rule(&sentence[std::mem::replace(&mut start, end + 1)..end])?;
        Some(Rule { line, head: head.to_owned(), bodies: bodies.to_owned() })
    };
    ends.map(next).collect()
}

/// Reads the alternatives of a rule.
struct Bodies<'a, 'text> {
    scanner: Scanner<'a>,
    variables: &'a BTreeSet<&'a str>,
    context: &'a mut Context<'text>,
}

impl<'a> Bodies<'a, '_> {
    /// The next alternative, and its text.
    fn next(&mut self, is_listed: impl Fn(char) -> bool) -> Result<Option<(&'a str, Vec<Item>)>> {
        if self.scanner.at() > 0 && !self.scanner.eat_any(&["|", "∣"]) {
            return Ok(None);
        }
        let (start, mut items) = (self.scanner.at(), Vec::new());
        loop {
            self.scanner.skip_spaces();
            match self.scanner.peek() {
                None | Some('|' | '∣') => break,
                Some(c) if is_listed(c) && self.variable().is_none() => {
                    items.push(Item::Terminal(self.scanner.take(c.len_utf8()).to_owned()));
                }
                Some(c) => self.item(c, &mut items)?,
            }
        }
        match self.scanner.source()[start..self.scanner.at()].trim() {
            "" => Err(Error::invalid("an alternative is empty; write ε for the empty word")),
            text => Ok(Some((text, items))),
        }
    }

    /// The longest variable that has a rule and comes next.
    fn variable(&self) -> Option<&'a str> {
        let rest = self.scanner.rest();
        let starts = (1..=rest.len().min(MAX_NAME + 2)).rev().filter_map(|end| rest.get(..end));
        starts.into_iter().find(|it| self.variables.contains(it))
    }

    /// Reads what begins with `first`.
    fn item(&mut self, first: char, items: &mut Vec<Item>) -> Result<()> {
        let word = { self.scanner }.take_while(|c| !c.is_whitespace() && c != '|');
        let is_word_start = !self.scanner.source()[..self.scanner.at()].ends_with(is_name_char);
        if is_word_start && signs::means_epsilon(word) && !self.variables.contains(word) {
            self.scanner.take(word.len());
        } else if let Some(name) = self.variable() {
            items.push(Item::Variable(self.scanner.take(name.len()).to_owned()));
        } else if let Some(close) =
            [('"', "\""), ('\'', "'"), ('‘', "’"), ('“', "”")].iter().find(|it| it.0 == first)
        {
            self.scanner.take_char();
            let unclosed = || Error::invalid(format!("the quote {first} is never closed"));
            let text = self.scanner.take_until(close.1).ok_or_else(unclosed)?;
            items.extend(text.chars().map(|c| Item::Terminal(c.to_string())));
        } else if first.is_uppercase() && !signs::EPSILON_LETTERS.contains(first) {
            let start = self.scanner.at();
            self.scanner.take_char();
            self.scanner.take_while(|c| is_name_char(c) && !c.is_alphabetic());
            items.push(Item::Variable(self.scanner.source()[start..self.scanner.at()].to_owned()));
        } else {
            let symbol = self.scanner.take(first.len_utf8());
            if signs::means_epsilon(symbol) {
                return Ok(());
            } else if first.is_alphanumeric() {
                self.context.saw_symbol(symbol);
            } else {
                let cure = "write | between alternatives and ε for the empty word, or quote it";
                self.context.note(&format!("{} is read as a terminal; {cure}", mention(symbol)));
            }
            items.push(Item::Terminal(symbol.to_owned()));
        }
        Ok(())
    }
}
