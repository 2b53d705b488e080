//! A diagram as the page receives it: everything placed, and tagged so that a step can light it.

use rxmatch::automata::workbench::{self, Pace, Picture};
use rxmatch::automata::{Format, Nfa};
use serde::{Deserialize, Serialize};

use crate::problem::Problem;

/// Past these, a diagram cannot be read on a screen.
const MAX_STATES: usize = 80;
const MAX_ARROWS: usize = 200;

/// Something to draw. It is laid out only when it is asked for.
pub struct Subject {
    /// A machine, or else the graph of something that is no machine.
    shape: Shape,
    /// The number that the table and the steps have for each of its states.
    ids: Vec<usize>,
}

enum Shape {
    Machine(Nfa),
    Placed(Box<Picture>),
    TooLarge(String),
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum FileKind {
    Svg,
    Tikz,
    Jff,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Drawing {
    size: [f32; 2],
    entry: Stroke,
    nodes: Vec<Node>,
    arrows: Vec<Arrow>,
    is_machine: bool,
    /// Whether a request that is in no hurry would get a better one.
    is_rough: bool,
}

#[derive(Serialize)]
struct Node {
    id: usize,
    centre: [f32; 2],
    radius: f32,
    lines: Vec<String>,
    accepts: bool,
    starts: bool,
}

#[derive(Serialize)]
struct Stroke {
    /// The data of an SVG path, and the points of a polygon.
    path: String,
    head: String,
}

#[derive(Serialize)]
struct Arrow {
    ends: [usize; 2],
    stroke: Stroke,
    label: String,
    at: [f32; 2],
}

/// Why `states` and `arrows` are too many to draw, if they are.
pub fn excess(states: usize, arrows: usize) -> Option<String> {
    (states > MAX_STATES || arrows > MAX_ARROWS).then(|| {
        format!(
            "This is too large to draw: it has {states} states and {arrows} arrows, and the page \
            draws up to {MAX_STATES} and {MAX_ARROWS}."
        )
    })
}

impl Subject {
    pub fn machine(machine: &Nfa) -> Subject {
        Subject {
            shape: Shape::Machine(machine.clone()),
            ids: (0..machine.state_count()).collect(),
        }
    }

    /// `machine` without its dead states, unless `shows_dead`.
    pub fn live(machine: &Nfa, shows_dead: bool) -> Subject {
        if shows_dead {
            return Subject::machine(machine);
        }
        let (machine, ids) = workbench::without_dead_states(machine);
        Subject { shape: Shape::Machine(machine), ids }
    }

    pub fn placed(picture: Result<Picture, String>, ids: Vec<usize>) -> Subject {
        Subject { shape: picture.map_or_else(Shape::TooLarge, |it| Shape::Placed(it.into())), ids }
    }

    fn picture(&self, pace: Pace) -> Result<Picture, String> {
        match &self.shape {
            Shape::Placed(picture) => Ok(Picture::clone(picture)),
            Shape::TooLarge(reason) => Err(reason.clone()),
            Shape::Machine(machine) => {
                let mut arrows: Vec<_> = machine.transitions().map(|it| (it.0, it.2)).collect();
                arrows.sort_unstable();
                arrows.dedup();
                excess(machine.state_count(), arrows.len()).map_or(Ok(()), Err)?;
                Picture::of_machine(machine, pace).map_err(|error| error.to_string())
            }
        }
    }

    /// The drawing, or a sentence on why there is none.
    pub fn draw(&self, pace: Pace) -> Result<Drawing, String> {
        let picture = self.picture(pace)?;
        let stroke = |[path, head]: [String; 2]| Stroke { path, head };
        let node = |(state, &id): (workbench::State, &usize)| {
            let workbench::State { centre, radius, lines, accepts, starts } = state;
            Node { id, centre, radius, lines, accepts, starts }
        };
        let arrow = |workbench::Arrow { ends, outline, label, at }| Arrow {
            ends: ends.map(|end| self.ids[end]),
            stroke: stroke(outline),
            label,
            at,
        };
        Ok(Drawing {
            size: picture.size(),
            entry: stroke(picture.entry()),
            nodes: picture.states().zip(&self.ids).map(node).collect(),
            arrows: picture.arrows().map(arrow).collect(),
            is_machine: matches!(self.shape, Shape::Machine(_)),
            is_rough: picture.is_rough,
        })
    }

    pub fn export(&self, kind: FileKind) -> Result<String, Problem> {
        let picture = || self.picture(Pace::Careful).map_err(Problem::new);
        Ok(match (&self.shape, kind) {
            (Shape::Machine(machine), FileKind::Jff) => machine.display(Format::Jflap)?.to_string(),
            (_, FileKind::Svg) => picture()?.to_svg(),
            (_, FileKind::Tikz) => picture()?.to_tikz(),
            (_, FileKind::Jff) => return Err(Problem::new("JFLAP’s files hold only machines.")),
        })
    }

    /// What the file of this kind will lack.
    pub fn warnings(&self, kind: FileKind) -> Vec<String> {
        match (&self.shape, kind) {
            (Shape::Machine(machine), FileKind::Jff) => machine.warnings(Format::Jflap),
            _ => Vec::new(),
        }
    }
}
