//! Writes a state diagram as SVG.

use std::fmt;

use super::figure::{FONT_SIZE, Figure, LINE_HEIGHT, RING_GAP};
use super::xml::escape;
use crate::automata::picture::{Curve, Point};

const HEAD_LENGTH: f32 = 9.0;
const HEAD_WIDTH: f32 = 6.4;

pub(in crate::automata) fn write(figure: &Figure, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let Figure { names, accepting, labels, layout, .. } = figure;
    let Point { x: width, y: height } = layout.size;
    write!(f, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}""#)?;
    writeln!(f, r#" viewBox="0 0 {width} {height}">"#)?;
    writeln!(f, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
    writeln!(f, r#"<g fill="none" stroke="black" stroke-width="1.2">"#)?;
    for (state, (Point { x, y }, &outer)) in layout.centres.iter().zip(&layout.radii).enumerate() {
        for radius in [outer].into_iter().chain(accepting[state].then_some(outer - RING_GAP)) {
            writeln!(f, r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}"/>"#)?;
        }
    }
    write_arrow(f, &[layout.entry])?;
    layout.routes.iter().try_for_each(|route| write_arrow(f, &route.curves))?;
    writeln!(f, "</g>")?;
    write!(f, r#"<g font-family="DejaVu Sans Mono, Menlo, Consolas, monospace""#)?;
    writeln!(f, r#" font-size="{FONT_SIZE}" text-anchor="middle">"#)?;
    for (lines, &centre) in names.iter().zip(&layout.centres) {
        for (index, line) in lines.iter().enumerate() {
            let y = (index as f32 - (lines.len() - 1) as f32 / 2.0) * LINE_HEIGHT;
            write_text(f, centre + Point { x: 0.0, y }, line)?;
        }
    }
    layout
        .routes
        .iter()
        .zip(labels)
        .try_for_each(|(route, text)| write_text(f, route.label, text))?;
    f.write_str("</g>\n</svg>\n")
}

fn write_text(f: &mut fmt::Formatter<'_>, centre: Point, text: &str) -> fmt::Result {
    let baseline = centre.y + 0.3 * FONT_SIZE;
    writeln!(f, r#"<text x="{:.1}" y="{baseline:.1}">{}</text>"#, centre.x, escape(text))
}

fn write_arrow(f: &mut fmt::Formatter<'_>, curves: &[Curve]) -> fmt::Result {
    let [path, corners] = outline(curves);
    writeln!(f, r#"<path d="{path}"/>"#)?;
    writeln!(f, r#"<polygon points="{corners}" fill="black" stroke="none"/>"#)
}

/// The path of curves in a row, and the corners of the arrowhead that their last stretch gives way to.
pub(in crate::automata) fn outline(curves: &[Curve]) -> [String; 2] {
    let Some((&last, others)) = curves.split_last() else { return Default::default() };
    let tip = last.0[3];
    let cuts = (1..100_u8).rev().map(|percent| last.until(f32::from(percent) / 100.0));
    let shaft = cuts.into_iter().find(|it| (it.0[3] - tip).length() >= HEAD_LENGTH).unwrap_or(last);
    let back = (shaft.0[3] - tip).unit();
    let (base, aside) = (tip + back * HEAD_LENGTH, back.left() * (HEAD_WIDTH / 2.0));
    let mut points: Vec<Point> =
        others.iter().chain([&shaft]).flat_map(|it| &it.0[1..]).copied().collect();
    points.pop();
    points.push(base);
    let path = format!("M{} C{}", listed(&curves[0].0[..1]), listed(&points));
    [path, listed(&[tip, base + aside, base - aside])]
}

fn listed(points: &[Point]) -> String {
    points.iter().map(|Point { x, y }| format!("{x:.1},{y:.1}")).collect::<Vec<String>>().join(" ")
}
