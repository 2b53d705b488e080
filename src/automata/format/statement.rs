//! What one line of a list says: moves such as `δ(p,a) = q` and `p -a-> q`, and declarations such as
//! `start: p`. Tables and grammars may have the declarations too.

use std::borrow::Cow;

use super::cells::{Cell, Marks, Separator};
use super::markup;
use super::tokens::{around, inside, outermost, piece_end, pieces, without_remark};
use crate::automata::scanner::Scanner;
use crate::automata::signs::{self, ARROWS};

/// The most cells of a line that are looked at.
pub(super) const MAX_CELLS: usize = 200;

/// Where statements share a line, each is known by this many of its bytes.
const MAX_LOOKAHEAD: usize = 300;

const MAX_PER_LINE: usize = 10_000;

const DASHES: [char; 4] = ['-', '–', '—', '─'];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    States,
    Alphabet,
    Start,
    Accept,
    /// A line such as `δ:` or `M = (Q, Σ, δ, q0, F)`, which says nothing.
    Caption,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// With `δ`, brackets or an arrow, as only a move is written.
    Signed,
    /// Three cells, which may also be a row of a table.
    Cells,
}

pub(super) enum Statement {
    /// From, symbols and targets.
    Move(Form, [String; 3]),
    Declaration(Part, String),
    Other,
}

impl Statement {
    fn signed(parts: [&str; 3]) -> Statement {
        Statement::Move(Form::Signed, parts.map(|it| it.trim().to_owned()))
    }

    fn is_whole(&self) -> bool {
        match self {
            Statement::Move(_, [.., targets]) => !targets.is_empty(),
            Statement::Declaration(_, value) => !value.is_empty(),
            Statement::Other => false,
        }
    }
}

/// The statements of `line`, of which there is at least one.
pub(super) fn parse(line: &str) -> Vec<Statement> {
    let line = without_remark(line, |before| one(&sentence(before), before).is_whole());
    let sentence = sentence(line);
    let sentence = after_caption(&sentence).unwrap_or(&sentence);
    if let Some(moves) = row(sentence) {
        return moves;
    }
    match split(sentence)[..] {
        [only] => vec![one(only, line)],
        ref several => several.iter().map(|it| one(it, it)).collect(),
    }
}

/// `line` without its bullet or number, and with TeX read.
pub(super) fn sentence(line: &str) -> Cow<'_, str> {
    let mut scanner = Scanner::new(line.trim());
    let is_numbered = !scanner.take_while(|c| c.is_ascii_digit()).is_empty();
    let marks: &[&str] = if is_numbered { &[". ", ") "] } else { &["- ", "• "] };
    let line = if scanner.eat_any(marks) { scanner.rest() } else { line }.trim();
    let is_tex = signs::has_tex(line) || line.contains(r"\{");
    match inside(unpunctuated(line), &[("$$", "$$"), ("$", "$"), ("`", "`")]) {
        Some(math) if !math.contains('$') => signs::without_tex(math),
        _ if is_tex => signs::without_tex(line).replace("&=", "=").replace('$', "").into(),
        _ => line.into(),
    }
}

/// `text` without the comma or full stop that ends it, unless that stands alone as a symbol.
pub(super) fn unpunctuated(text: &str) -> &str {
    let text = text.trim().trim_end_matches([',', ';']);
    text.strip_suffix('.').filter(|it| !it.ends_with([' ', ',', '.'])).unwrap_or(text).trim_end()
}

/// The moves in `δ = {(p,a,q), (q,b,p)}` or `transitions: p -a-> q`.
fn after_caption(sentence: &str) -> Option<&str> {
    let (key, value) = sentence.split_once([':', '='])?;
    let value = unpunctuated(value);
    let is_signature =
        value.contains('×') || value.starts_with(['Q', 'K']) && value.contains(" x ");
    let is_moves = part(key) == Some(Part::Caption) && !["M", "N"].contains(&key.trim());
    let moves = inside(value, &[("{", "}"), ("{", "")]).unwrap_or(value).trim();
    (is_moves && !is_signature && !moves.is_empty()).then_some(moves)
}

/// Cuts `sentence` wherever one statement is whole and another begins.
fn split(sentence: &str) -> Vec<&str> {
    let (mut statements, mut start) = (Vec::new(), 0);
    if sentence.contains(['=', ':', '(', '>', '→', '⟶', '⇒', '↦']) {
        for (at, c) in outermost(sentence).filter(|it| ",; \t".contains(it.1)) {
            if at - start > 4 * MAX_LOOKAHEAD || statements.len() == MAX_PER_LINE {
                break;
            }
            let (head, tail) = (&sentence[start..at], &sentence[at + 1..]);
            let cut = (0..=MAX_LOOKAHEAD.min(tail.len())).rfind(|&it| tail.is_char_boundary(it));
            let tail = tail[..cut.unwrap_or(0)].trim_start();
            let begins = function_head(tail).is_some()
                || declaration(tail).is_some()
                || c != ' ' && arrow(tail).is_some()
                || tail.starts_with('(') && triple(unpunctuated(head)).is_some();
            if begins && signed(head).is_some_and(|it| it.is_whole()) {
                statements.push(head);
                start = at + 1;
            }
        }
    }
    statements.push(&sentence[start..]);
    statements
}

/// One statement. Cells are taken from the `line` as it was typed.
fn one(sentence: &str, line: &str) -> Statement {
    let three = |separator| <[Cell; 3]>::try_from(cells(line.trim_matches(' '), separator, 3)).ok();
    let as_cells = || {
        let cells = Separator::candidates([line].into_iter()).into_iter().find_map(three)?;
        Some(Statement::Move(Form::Cells, cells.map(Cell::into_owned)))
    };
    let is_caption = sentence.trim_end().ends_with(':') || sentence.trim() == "}";
    let caption = || is_caption.then(|| Statement::Declaration(Part::Caption, String::new()));
    signed(sentence).or_else(caption).or_else(as_cells).unwrap_or(Statement::Other)
}

fn signed(sentence: &str) -> Option<Statement> {
    let sentence = unpunctuated(sentence);
    let declared = |(part, value): (Part, &str)| Statement::Declaration(part, value.trim().into());
    (function(sentence).map(Statement::signed))
        .or_else(|| declaration(sentence).map(declared))
        .or_else(|| triple(sentence).or_else(|| arrow(sentence)).map(Statement::signed))
}

fn declaration(sentence: &str) -> Option<(Part, &str)> {
    let worded = || sentence.split_once(" is ").or(sentence.split_once(" are "));
    let (key, value) = sentence.split_once([':', '=']).or_else(worded)?;
    Some((part(key.trim_start_matches("The "))?, value))
}

/// What follows the name in `δ(p,a) = q`. The function may have any short name or none.
fn arguments(sentence: &str) -> Option<&str> {
    let (name, rest) = sentence.split_once('(')?;
    let name = name.trim();
    let is_short =
        name.chars().count() <= 2 && name.chars().all(|c| c.is_alphanumeric() || c == '\'');
    (is_short || name.eq_ignore_ascii_case("delta")).then_some(rest)
}

/// What follows the `=` or the arrow that `text` begins with.
fn after_equals(text: &str) -> Option<&str> {
    let mut scanner = Scanner::new(text.trim_start());
    (scanner.eat_any(&ARROWS) || scanner.eat_any(&[":=", "="])).then_some(scanner.rest())
}

/// The arguments of `δ(p,a) = q`, and what it equals.
fn function_head(sentence: &str) -> Option<(&str, &str)> {
    let rest = arguments(sentence)?;
    rest.match_indices(')').find_map(|(at, _)| Some((&rest[..at], after_equals(&rest[at + 1..])?)))
}

fn function(sentence: &str) -> Option<[&str; 3]> {
    let (arguments, targets) = function_head(sentence)?;
    let (from, label) = around(arguments, &[","])?;
    Some([from, label, targets])
}

/// The parts of `(p,a,q)` or `((p,a),q)`.
fn triple(sentence: &str) -> Option<[&str; 3]> {
    let inner = inside(sentence, &[("(", ")"), ("⟨", "⟩"), ("<", ">")])?;
    match pieces(inner, |c| c == ',').take(4).collect::<Vec<&str>>()[..] {
        [from, label, to] if outermost(sentence).nth(2).is_none() || !sentence.starts_with('(') => {
            Some([from, label, to])
        }
        [pair, to] => {
            around(inside(pair.trim(), &[("(", ")")])?, &[","]).map(|it| [it.0, it.1, to])
        }
        _ => None,
    }
}

/// The parts of `p -a-> q`, `p, a -> q` or `p -> q on a`.
fn arrow(sentence: &str) -> Option<[&str; 3]> {
    let marks = sentence.len() - Marks::split(sentence).1.len();
    let (left, right) = around(&sentence[marks..], &ARROWS)?;
    // In `p,a,->q` and `p a ->q`, the arrow marks the start state.
    let is_mark = left.trim_end().ends_with([',', ';', '|'])
        || left.ends_with([' ', '\t']) && !right.starts_with([' ', '\t']);
    let left = left.trim_end_matches(DASHES).trim_end();
    (!is_mark && !left.is_empty() && !right.trim().is_empty()).then_some(())?;
    let end = piece_end(left, |c| c == ',' || c.is_whitespace());
    let (end, label) = match left[end..].trim_start().trim_start_matches(',').trim_start() {
        "" => left.find(DASHES).map_or((end, ""), |dash| (dash, &left[dash..])),
        label => (end, label),
    };
    let from = &sentence[..marks + end];
    if !label.is_empty() {
        let bare = label.trim_start_matches(DASHES);
        return Some([from, if bare.is_empty() { "-" } else { bare }, right]);
    }
    let bracketed = || {
        let (to, label) = right.trim().split_once(' ')?;
        let label = inside(label.trim(), &[("(", ")"), ("[label=", "]"), ("[", "]")])?;
        Some((to, label))
    };
    let (to, label) = around(right, &[":", " on ", " with ", " via "]).or_else(bracketed)?;
    Some([from, label, to]).filter(|_| !label.trim().is_empty())
}

/// The moves of `p: a -> q, b -> r`.
fn row(sentence: &str) -> Option<Vec<Statement>> {
    let (from, moves) = around(unpunctuated(sentence), &[":"])?;
    let is_one_name = |text: &str| pieces(text, char::is_whitespace).count() == 1;
    (is_one_name(Marks::split(from).1) && around(from, &ARROWS).is_none_or(|it| it.0.is_empty()))
        .then_some(())?;
    let step = |text: &str| {
        let (label, to) = around(text, &ARROWS)?;
        let label = label.trim().trim_start_matches("on ");
        (is_one_name(label) && is_one_name(to)).then(|| Statement::signed([from, label, to]))
    };
    let all: Option<Vec<Statement>> =
        pieces(moves, |c| c == ',' || c == ';').take(MAX_PER_LINE).map(step).collect();
    all.filter(|it| !it.is_empty() && it.len() < MAX_PER_LINE)
}

/// The cells of `line`. While there are more than `width`, a mark that stands alone joins its name.
pub(super) fn cells(line: &str, separator: Separator, width: usize) -> Vec<Cell<'_>> {
    let cells = separator.split(line).take(MAX_CELLS).map(|cell| markup::stripped(cell, separator));
    let mut cells: Vec<Cell> = cells.collect();
    while cells.pop_if(|it| it.is_empty()).is_some() {}
    let is_mark = |cell: &Cell| !cell.is_empty() && Marks::split(cell).1.is_empty();
    while cells.len() > width
        && let Some(at) = cells[..cells.len() - 1].iter().position(is_mark)
    {
        let name = cells.remove(at + 1);
        cells[at].to_mut().push_str(&name);
    }
    cells
}

/// The part of the 5-tuple that `key` names.
pub(super) fn part(key: &str) -> Option<Part> {
    let key = key.trim().trim_matches('*').trim_start_matches('\\');
    let words = key.get(..key.len().min(40))?.to_lowercase().replace(['_', '-'], " ");
    let words =
        words.trim_end_matches("(s)").trim_end_matches(" states").trim_end_matches(" state");
    Some(match (key, words) {
        ("Q" | "K", _) | (_, "states") => Part::States,
        ("Σ" | "∑", _) | (_, "sigma" | "alphabet" | "symbols" | "input symbols" | "inputs") => {
            Part::Alphabet
        }
        ("q0" | "q₀" | "q_0" | "s" | "s0", _)
        | (_, "start" | "starting" | "initial" | "start symbol" | "start variable") => Part::Start,
        ("F", _) | (_, "accept" | "accepts" | "accepting" | "final" | "finals") => Part::Accept,
        ("M" | "N" | "δ" | "Δ", _) | (_, "transitions" | "delta") => Part::Caption,
        _ => return None,
    })
}
