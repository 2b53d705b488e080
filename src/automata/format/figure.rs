//! A machine's state diagram with its text set and everything placed, for SVG and TikZ to write.

use unicode_width::UnicodeWidthStr;

use super::diagram::{arrow_label, visible};
use crate::automata::error::{Error, Result};
use crate::automata::machine::Nfa;
use crate::automata::names::quote;
use crate::automata::picture::{Arrow, Diagram, Layout, MAX_STATES, Pen, Point};

pub(super) const FONT_SIZE: f32 = 14.0;
/// The advance of the monospaced font, which is what lets text be measured without the font.
const CHAR_WIDTH: f32 = 0.61 * FONT_SIZE;
pub(super) const LINE_HEIGHT: f32 = 16.0;
/// Between the two rings of an accept state.
pub(super) const RING_GAP: f32 = 4.0;
/// The radius of a state with a short name, where arrows are few and where they crowd.
const RADII: (f32, f32) = (21.0, 30.0);
/// States up to this radius are all drawn as large as the largest of them.
const MAX_SHARED_RADIUS: f32 = 48.0;

#[derive(Clone)]
pub(in crate::automata) struct Figure {
    /// The lines of each state's name.
    pub names: Vec<Vec<String>>,
    pub accepting: Vec<bool>,
    pub start: usize,
    pub arrows: Vec<Arrow>,
    pub labels: Vec<String>,
    pub layout: Layout,
}

fn too_many(what: &str) -> Error {
    Error::unsupported(format!("the machine has too many {what} to draw; DOT has no limit"))
}

impl Figure {
    /// `spell` gives the characters that some text will be set as.
    pub fn new(nfa: &Nfa, spell: fn(&str) -> String) -> Result<Figure> {
        Figure::placed_by(nfa, spell, |diagram| diagram.lay_out(nfa, Pen::Free))
    }

    pub fn placed_by(
        nfa: &Nfa,
        spell: fn(&str) -> String,
        lay_out: impl FnOnce(&Diagram) -> Option<Layout>,
    ) -> Result<Figure> {
        if nfa.state_count() > MAX_STATES {
            return Err(too_many(&format!("states (over {MAX_STATES})")));
        }
        let names = nfa.states().map(|state| spell(&visible(&nfa.names.get(state)))).collect();
        let mut arrows = Vec::new();
        for from in nfa.states() {
            for (to, columns) in nfa.arrows(from) {
                // Alone beside a line, a full stop would pass for a speck.
                let text = spell(&arrow_label(nfa, &columns));
                let text = if text == "." { quote(&text) } else { text };
                arrows.push(([from as usize, to as usize], text));
            }
        }
        Figure::with_text(nfa, names, arrows, lay_out)
    }

    /// The figure of `nfa` with other names and labels.
    pub fn with_text(
        nfa: &Nfa,
        names: Vec<String>,
        arrows: Vec<([usize; 2], String)>,
        lay_out: impl FnOnce(&Diagram) -> Option<Layout>,
    ) -> Result<Figure> {
        let names: Vec<Vec<String>> = names.iter().map(|name| wrap(name)).collect();
        let measured = |([from, to], text): ([usize; 2], String)| {
            (Arrow { from, to, label: Point { x: text_width(&text), y: FONT_SIZE } }, text)
        };
        let (arrows, labels): (Vec<Arrow>, Vec<String>) = arrows.into_iter().map(measured).unzip();
        let diagram = Diagram { radii: radii(&names, &arrows), arrows, start: nfa.start() };
        let layout = lay_out(&diagram).ok_or_else(|| too_many("arrows"))?;
        let (Diagram { arrows, start, .. }, accepting) = (diagram, nfa.accepting.clone());
        Ok(Figure { names, accepting, start, arrows, labels, layout })
    }

    /// The figure of a tree whose root is last. `lay_out` is given the radius of each node.
    pub fn of_tree(
        names: Vec<String>,
        lay_out: impl FnOnce(Vec<f32>) -> (Vec<Arrow>, Layout),
    ) -> Figure {
        let radius = |name: &String| (text_width(name) / 2.0 + 7.0).ceil().max(RADII.0 - RING_GAP);
        let (arrows, layout) = lay_out(names.iter().map(radius).collect());
        Figure {
            accepting: vec![false; names.len()],
            start: names.len() - 1,
            names: names.into_iter().map(|name| vec![name]).collect(),
            labels: vec![String::new(); arrows.len()],
            arrows,
            layout,
        }
    }
}

/// Each state has room for its name, and the rim for its arrows.
fn radii(names: &[Vec<String>], arrows: &[Arrow]) -> Vec<f32> {
    let mut ends = vec![0_u16; names.len()];
    arrows.iter().flat_map(|it| [it.from, it.to]).for_each(|state| ends[state] += 1);
    let busiest = f32::from(ends.into_iter().max().unwrap_or(0));
    let needed = |lines: &Vec<String>| {
        let width = lines.iter().map(|line| text_width(line)).fold(0.0, f32::max);
        let diagonal = Point { x: width, y: lines.len() as f32 * LINE_HEIGHT - 4.0 };
        (diagonal.length() / 2.0 + RING_GAP + 2.0).ceil()
    };
    let small = names.iter().map(needed).filter(|&radius| radius <= MAX_SHARED_RADIUS);
    let shared = small.fold((1.8 * busiest).ceil().clamp(RADII.0, RADII.1), f32::max);
    names.iter().map(|lines| needed(lines).max(shared)).collect()
}

fn text_width(text: &str) -> f32 {
    text.width() as f32 * CHAR_WIDTH
}

/// Breaks a long set after commas, so that it fills a circle rather than stretching it.
fn wrap(name: &str) -> Vec<String> {
    let limit = (2 * name.width()).isqrt().max(9);
    let mut lines = vec![String::new()];
    for piece in name.split_inclusive(',') {
        match lines.last_mut() {
            Some(line) if line.is_empty() || line.width() + piece.width() <= limit => {
                *line += piece
            }
            _ => lines.push(piece.to_owned()),
        }
    }
    lines
}
