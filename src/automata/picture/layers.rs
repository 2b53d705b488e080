//! Lays a graph out from left to right in layers, after Sugiyama.
//!
//! Nodes take the even layers. Every arrow has a waypoint in each layer that it crosses, and one of
//! those in an odd layer carries its label. Items in a layer never overlap.

const LAYER_GAP: f32 = 8.0;
pub(super) const ITEM_GAP: f32 = 18.0;
const SWEEPS: usize = 24;

/// How far something reaches from its own point.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    pub sideways: f32,
    pub above: f32,
    pub below: f32,
}

pub(super) struct Arrow {
    pub from: usize,
    pub to: usize,
    pub label: Extent,
}

#[derive(Clone, Default)]
pub(super) struct Item {
    pub x: f32,
    pub y: f32,
    pub extent: Extent,
    pub layer: usize,
    /// The items that it is joined to in the layer before, and in the layer after.
    neighbours: [Vec<usize>; 2],
}

pub(super) struct Route {
    /// The items from the arrow's tail to its head.
    pub items: Vec<usize>,
    pub label: usize,
}

pub(super) struct Layers {
    /// The nodes, then the waypoints.
    pub items: Vec<Item>,
    pub routes: Vec<Route>,
    /// Half the width of each layer.
    pub half_widths: Vec<f32>,
    layers: Vec<Vec<usize>>,
    node_count: usize,
}

impl Layers {
    /// Each arrow must join nodes of different `ranks`.
    pub fn new(nodes: &[Extent], arrows: &[Arrow], ranks: &[usize]) -> Layers {
        let node = |(&extent, &rank): (&Extent, &usize)| Item {
            extent,
            layer: 2 * rank,
            ..Item::default()
        };
        let mut this = Layers {
            items: nodes.iter().zip(ranks).map(node).collect(),
            routes: Vec::new(),
            half_widths: Vec::new(),
            layers: vec![Vec::new(); 2 * ranks.iter().max().unwrap_or(&0) + 1],
            node_count: nodes.len(),
        };
        arrows.iter().for_each(|arrow| this.add_route(arrow));
        for (id, item) in this.items.iter().enumerate() {
            this.layers[item.layer].push(id);
        }
        this.reduce_crossings();
        this.place();
        this
    }

    fn add_route(&mut self, arrow: &Arrow) {
        let mut ends = [arrow.from, arrow.to];
        ends.sort_by_key(|&end| self.items[end].layer);
        let mut items = vec![ends[0]];
        for layer in self.items[ends[0]].layer + 1..self.items[ends[1]].layer {
            items.push(self.items.len());
            self.items.push(Item { layer, ..Item::default() });
        }
        items.push(ends[1]);
        for pair in items.windows(2) {
            self.items[pair[0]].neighbours[1].push(pair[1]);
            self.items[pair[1]].neighbours[0].push(pair[0]);
        }
        let label = items[(items.len() / 2 - 1) | 1];
        self.items[label].extent = arrow.label;
        if ends[0] != arrow.from {
            items.reverse();
        }
        self.routes.push(Route { items, label });
    }

    /// Sorts each layer by where its items' neighbours are, sweeping back and forth.
    fn reduce_crossings(&mut self) {
        let mut position = vec![0.0; self.items.len()];
        let number = |layer: &[usize], position: &mut [f32]| {
            layer.iter().zip(0_u16..).for_each(|(&id, index)| position[id] = index.into());
        };
        self.layers.iter().for_each(|layer| number(layer, &mut position));
        let mut best = (usize::MAX, Vec::new());
        for sweep in 0..SWEEPS {
            let side = sweep % 2;
            for step in 0..self.layers.len() {
                let index = if side == 0 { step } else { self.layers.len() - 1 - step };
                let layer = &mut self.layers[index];
                let key = |id: usize| {
                    mean(self.items[id].neighbours[side].iter().map(|&it| (position[it], 1.0)))
                        .map_or(position[id], |it| it.0)
                };
                // Ties go the other way now and then, to get out of a rut.
                if sweep % 6 >= 4 {
                    layer.reverse();
                }
                layer.sort_by(|&a, &b| key(a).total_cmp(&key(b)));
                number(layer, &mut position);
            }
            let crossings = self.crossings(&position);
            if crossings < best.0 {
                best = (crossings, self.layers.clone());
            }
        }
        self.layers = best.1;
    }

    fn crossings(&self, position: &[f32]) -> usize {
        let mut count = 0;
        for layer in &self.layers {
            let mut earlier: Vec<f32> = Vec::new();
            for targets in layer.iter().map(|&id| &self.items[id].neighbours[1]) {
                let above =
                    |earlier: &[f32], id: usize| earlier.partition_point(|&it| it <= position[id]);
                count +=
                    targets.iter().map(|&id| earlier.len() - above(&earlier, id)).sum::<usize>();
                targets.iter().for_each(|&id| earlier.insert(above(&earlier, id), position[id]));
            }
        }
        count
    }

    /// Gives every item its point, keeping the order within each layer.
    fn place(&mut self) {
        for sweep in 0..12 * SWEEPS {
            for step in 0..self.layers.len() {
                self.settle(if sweep % 2 == 0 { step } else { self.layers.len() - 1 - step });
            }
        }
        let mut right = 0.0;
        for layer in &self.layers {
            let reach = |&id: &usize| self.items[id].extent.sideways;
            let half_width = layer.iter().map(reach).fold(0.0, f32::max);
            // A steep arrow needs more room to turn in.
            let rises = layer.iter().map(|&id| &self.items[id]).flat_map(|item| {
                item.neighbours[0].iter().map(|&other| (self.items[other].y - item.y).abs())
            });
            let x = right + LAYER_GAP + (rises.fold(0.0, f32::max) * 0.4).min(200.0) + half_width;
            layer.iter().for_each(|&id| self.items[id].x = x);
            self.half_widths.push(half_width);
            right = x + half_width;
        }
    }

    /// Moves one layer's items as near to their neighbours' heights as they can be without
    /// overlapping. Items that push against each other move as one block.
    fn settle(&mut self, layer: usize) {
        let (mut offsets, mut bottom) = (Vec::new(), 0.0);
        let mut blocks: Vec<((f32, f32), usize)> = Vec::new();
        for &id in &self.layers[layer] {
            let item = &self.items[id];
            let offset = bottom + item.extent.above;
            bottom = offset + item.extent.below + ITEM_GAP;
            offsets.push(offset);
            // Long arrows pull less at their ends, so that they bend and short ones stay straight.
            let pulls = item.neighbours.iter().flatten().map(|&other| {
                let waypoint = &self.items[id.max(other)];
                let is_short = waypoint.neighbours.iter().all(|side| side[0] < self.node_count);
                let is_end = id.min(other) < self.node_count;
                let weight = match (is_short, is_end) {
                    (true, _) => 4.0,
                    (false, true) => 0.02,
                    (false, false) => 0.15,
                };
                (self.items[other].y, weight)
            });
            let (y, weight) = mean(pulls).unwrap_or((item.y, 0.01));
            let mut block = ((y - offset, weight), 1);
            while let Some(above) = blocks.pop_if(|above| above.0.0 > block.0.0) {
                block =
                    (mean([above.0, block.0].into_iter()).unwrap_or(block.0), above.1 + block.1);
            }
            blocks.push(block);
        }
        let shifts =
            blocks.iter().flat_map(|&((shift, _), count)| std::iter::repeat_n(shift, count));
        for ((&id, offset), shift) in self.layers[layer].iter().zip(offsets).zip(shifts) {
            self.items[id].y = offset + shift;
        }
    }
}

/// The weighted mean of (value, weight) pairs, and their total weight.
fn mean(pairs: impl Iterator<Item = (f32, f32)>) -> Option<(f32, f32)> {
    let (sum, weight) = pairs.fold((0.0, 0.0), |all, it| (all.0 + it.0 * it.1, all.1 + it.1));
    (weight > 0.0).then(|| (sum / weight, weight))
}

/// A column for each node, such that no arrow stays within one and `start` is alone on the left.
/// No arrow may be a loop. Arrows point right unless they close a cycle.
pub(super) fn rank(count: usize, arrows: &[Arrow], start: usize) -> Vec<usize> {
    let mut successors = vec![Vec::new(); count];
    arrows.iter().for_each(|arrow| successors[arrow.from].push(arrow.to));
    let (mut order, mut visited) = (Vec::new(), vec![false; count]);
    let mut stack: Vec<(usize, bool)> =
        (0..count).rev().chain([start]).map(|it| (it, false)).collect();
    while let Some((node, is_done)) = stack.pop() {
        if is_done {
            order.push(node);
        } else if !std::mem::replace(&mut visited[node], true) {
            stack.push((node, true));
            stack.extend(successors[node].iter().rev().map(|&next| (next, false)));
        }
    }
    order.retain(|&node| node != start);
    arrows.iter().for_each(|arrow| successors[arrow.to].push(arrow.from));
    let mut ranks = vec![None; count];
    ranks[start] = Some(0);
    for &node in order.iter().rev() {
        ranks[node] =
            Some(successors[node].iter().filter_map(|&it| ranks[it]).max().unwrap_or(0) + 1);
    }
    ranks.into_iter().flatten().collect()
}
