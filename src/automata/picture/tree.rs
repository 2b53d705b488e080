//! Lays out a tree from the top down. Each subtree has a strip of its own, so nothing can collide.

use super::geometry::{Curve, Point, point};
use super::pen::{Circle, entry_curve};
use super::{Arrow, Diagram, Layout, Route};

const GAP: f32 = 12.0;

/// The least room between levels, and how much more a wide family needs for each pixel of its width.
const DROP: (f32, f32) = (30.0, 0.07);

/// Each node comes after its `children`. Returns the arrows too, which have no labels.
pub(in crate::automata) fn lay_out_tree(
    children: &[&[usize]],
    radii: Vec<f32>,
) -> (Vec<Arrow>, Layout) {
    let root = radii.len() - 1;
    let mut widths: Vec<f32> = Vec::new();
    for (children, radius) in children.iter().zip(&radii) {
        widths.push(children.iter().map(|&it| widths[it]).sum::<f32>().max(2.0 * radius + GAP));
    }
    let (mut centres, mut arrows) = (vec![point(0.0, 0.0); radii.len()], Vec::new());
    for parent in (0..=root).rev() {
        let family: f32 = children[parent].iter().map(|&child| widths[child]).sum();
        let tallest = children[parent].iter().map(|&child| radii[child]).fold(0.0, f32::max);
        let y = centres[parent].y + radii[parent] + DROP.0 + DROP.1 * family + tallest;
        let mut left = centres[parent].x - family / 2.0;
        for &child in children[parent] {
            centres[child] = point(left + widths[child] / 2.0, y);
            left += widths[child];
            arrows.push(Arrow { from: parent, to: child, label: point(0.0, 0.0) });
        }
    }
    // An arrow ends at the top of its child, and so stays above the child's neighbours.
    let route = |&Arrow { from, to, .. }: &Arrow| {
        let tip = centres[to] - point(0.0, radii[to]);
        let tail = centres[from] + (tip - centres[from]).unit() * radii[from];
        Route { curves: vec![Curve::straight(tail, tip)], label: tail.between(tip, 0.5) }
    };
    let entry =
        entry_curve(Circle { centre: centres[root], radius: radii[root] }, Point::at_angle(90.0));
    let routes = arrows.iter().map(route).collect();
    let layout = Layout { routes, centres, radii: radii.clone(), entry, size: point(0.0, 0.0) };
    let diagram = Diagram { radii, arrows, start: root };
    let layout = layout.fitted(&diagram);
    (diagram.arrows, layout)
}
