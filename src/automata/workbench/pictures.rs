//! Diagrams as data: of a machine, of a GNFA, and of a syntax tree.

use std::fmt;

use super::stages::Gnfa;
use super::tree::{Node, shortened};
use crate::automata::alphabet::{Alphabet, ColumnId};
use crate::automata::error::Result;
use crate::automata::format::{Figure, outline, write_svg, write_tikz};
use crate::automata::limits::Limits;
use crate::automata::machine::Nfa;
use crate::automata::picture::{self, Diagram, Layout, Pen, Point};
use crate::nfa::StateId;

/// The most characters on a GNFA's arrow, and in a tree's node.
const MAX_LABEL: usize = 28;
const MAX_NODE_LABEL: usize = 12;

#[derive(Clone)]
pub struct Picture {
    figure: Figure,
    /// Whether it was made in a hurry, and would gain by more time.
    pub is_rough: bool,
}

/// A sketch that is clean is kept whatever the pace, so that only a rough picture ever changes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    Hurried,
    Careful,
}

impl Pace {
    fn lay_out(self, diagram: &Diagram, nfa: &Nfa, is_rough: &mut bool) -> Option<Layout> {
        let (sketch, is_clean) = diagram.sketch(nfa)?;
        *is_rough = !is_clean && self == Pace::Hurried;
        if is_clean || *is_rough { Some(sketch) } else { diagram.lay_out(nfa, Pen::Free) }
    }
}

pub struct State {
    pub centre: [f32; 2],
    pub radius: f32,
    pub lines: Vec<String>,
    pub accepts: bool,
    pub starts: bool,
}

pub struct Arrow {
    pub ends: [usize; 2],
    /// The data of its SVG path, and the points of its head.
    pub outline: [String; 2],
    pub label: String,
    /// The centre of its label.
    pub at: [f32; 2],
}

impl Picture {
    pub fn of_machine(nfa: &Nfa, pace: Pace) -> Result<Picture> {
        let mut is_rough = false;
        let figure =
            Figure::placed_by(nfa, str::to_owned, |it| pace.lay_out(it, nfa, &mut is_rough))?;
        Ok(Picture { figure, is_rough })
    }

    /// If there is an `earlier` GNFA with all these states, they stay about where they were in its picture.
    pub fn of_gnfa(gnfa: &Gnfa, earlier: Option<&(&Gnfa, Picture)>, pace: Pace) -> Result<Picture> {
        let index = |gnfa: &Gnfa, state: usize| gnfa.states.partition_point(|it| it.0 < state);
        let arrows: Vec<([usize; 2], String)> = (gnfa.arrows.iter())
            .map(|(from, label, to)| {
                ([index(gnfa, *from), index(gnfa, *to)], shortened(label, MAX_LABEL))
            })
            .collect();
        // The placements look at a machine, so there is one in which each arrow has its own symbol.
        let count = gnfa.states.len();
        let edge = |(column, (ends, _)): (usize, &([usize; 2], String))| {
            (ends[0] as StateId, column as ColumnId, ends[1] as StateId)
        };
        let shape = Nfa::from_edges(
            Alphabet::new((0..arrows.len()).map(|column| column.to_string()))?,
            count as StateId - 2,
            (0..count).map(|state| state + 1 == count).collect(),
            arrows.iter().enumerate().map(edge).collect(),
            Limits::default(),
        );
        let places: Option<Vec<Point>> = earlier.map(|(whole, Picture { figure, .. })| {
            gnfa.states.iter().map(|it| figure.layout.centres[index(whole, it.0)]).collect()
        });
        let names = gnfa.states.iter().map(|it| it.1.clone()).collect();
        let mut is_rough = false;
        let figure = Figure::with_text(&shape, names, arrows, |diagram| {
            let kept = places.and_then(|places| diagram.lay_out_at(&places));
            kept.or_else(|| pace.lay_out(diagram, &shape, &mut is_rough))
        })?;
        Ok(Picture { figure, is_rough })
    }

    /// The root is the last of `nodes`.
    pub fn of_tree(nodes: &[Node]) -> Picture {
        let names = nodes.iter().map(|node| shortened(&node.label, MAX_NODE_LABEL)).collect();
        let children: Vec<&[usize]> = nodes.iter().map(|node| &node.children[..]).collect();
        let figure = Figure::of_tree(names, |radii| picture::lay_out_tree(&children, radii));
        Picture { figure, is_rough: false }
    }

    pub fn size(&self) -> [f32; 2] {
        pair(self.figure.layout.size)
    }

    /// The outline of the arrow into the start state.
    pub fn entry(&self) -> [String; 2] {
        outline(&[self.figure.layout.entry])
    }

    pub fn states(&self) -> impl Iterator<Item = State> {
        let Figure { names, accepting, start, layout, .. } = &self.figure;
        (0..names.len()).map(move |state| State {
            centre: pair(layout.centres[state]),
            radius: layout.radii[state],
            lines: names[state].clone(),
            accepts: accepting[state],
            starts: state == *start,
        })
    }

    pub fn arrows(&self) -> impl Iterator<Item = Arrow> {
        let Figure { arrows, labels, layout, .. } = &self.figure;
        arrows.iter().zip(labels).zip(&layout.routes).map(|((arrow, label), route)| Arrow {
            ends: [arrow.from, arrow.to],
            outline: outline(&route.curves),
            label: label.clone(),
            at: pair(route.label),
        })
    }

    pub fn to_svg(&self) -> String {
        Written(&self.figure, write_svg).to_string()
    }

    pub fn to_tikz(&self) -> String {
        Written(&self.figure, write_tikz).to_string()
    }
}

struct Written<'a>(&'a Figure, fn(&Figure, &mut fmt::Formatter<'_>) -> fmt::Result);

impl fmt::Display for Written<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.1)(self.0, f)
    }
}

fn pair(Point { x, y }: Point) -> [f32; 2] {
    [x, y].map(|it| (it * 10.0).round() / 10.0)
}
