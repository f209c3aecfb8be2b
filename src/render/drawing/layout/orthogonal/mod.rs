//! Edges between boxes run horizontally and vertically as on a circuit diagram, so that they cross at right angles.
//! A label stands on the stub by which its edge leaves.

mod slots;
mod tracks;

pub use slots::with_space_for_ports;

use super::ranks::Ranks;
use super::{Layout, LayoutInput, Route, labels};
use crate::render::drawing::curve::Curve;
use crate::render::drawing::geometry::{Outline, Point, point};
use crate::report::Flow;
use slots::Slots;
use tracks::Channel;

/// Between two edges.
const SPACING: f64 = 12.0;
/// From a box to the label of an edge that leaves it.
const LABEL_INSET: f64 = 7.0;
const CORNER: f64 = 8.0;

pub fn route(input: &LayoutInput, ranks: &Ranks) -> Layout {
    let slots = Slots::of(input, ranks);
    let channels = tracks::channels(input, ranks, &slots);
    let xs = ranks.xs(input, &channels.iter().map(Channel::width).collect::<Vec<_>>());
    let mut layout = ranks.layout(input, &xs);
    let corners = |index: usize| {
        let (first, ys) = (ranks.rank[ranks.chains[index].left], slots.ys(index));
        let mut corners = vec![point(xs[first], ys[0])];
        for (rank, pair) in (first..).zip(ys.windows(2)) {
            if let Some(offset) = channels[rank].track_of(index) {
                let x = xs[rank] + ranks.half_width(input, rank) + offset;
                corners.extend([point(x, pair[0]), point(x, pair[1])]);
            }
        }
        corners.push(point(xs[first + ys.len() - 1], ys[ys.len() - 1]));
        corners
    };
    let mut paths: Vec<Vec<Point>> = (0..ranks.chains.len()).map(corners).collect();
    match input.flow {
        Flow::LeftToRight => even_out_boxes(input, ranks, &mut layout),
        Flow::TopToBottom => use_side_ports(input, ranks, &layout, &mut paths),
    }
    for (chain, mut path) in ranks.chains.iter().zip(paths) {
        let edge = &input.edges[chain.edge];
        if chain.left != edge.from {
            path.reverse();
        }
        let curve = Curve::rounded(&path, CORNER).between(layout.outlines[edge.from], layout.outlines[edge.to]);
        let heading = (path[1] - path[0]).unit();
        let stub = curve.start() + heading * (LABEL_INSET + heading.abs().dot(edge.label) / 2.0);
        let label = labels::beside(stub, heading.abs().transposed() * -1.0, edge.label, 0.0);
        layout.routes[chain.edge] = Route { curve, label };
    }
    layout
}

/// Boxes of a like width in one rank are given the same.
fn even_out_boxes(input: &LayoutInput, ranks: &Ranks, layout: &mut Layout) {
    for nodes in &ranks.nodes {
        let boxes = || nodes.iter().copied().filter(|&node| !input.nodes[node].round);
        let widest = boxes().map(|node| layout.outlines[node].half.x).fold(0.0, f64::max);
        for node in boxes() {
            if layout.outlines[node].half.x > widest * 0.4 {
                layout.outlines[node].half.x = widest;
            }
        }
    }
}

/// In a flow graph, a jump that passes beside the blocks leaves and enters by their sides, where nothing is in its way.
fn use_side_ports(input: &LayoutInput, ranks: &Ranks, layout: &Layout, paths: &mut [Vec<Point>]) {
    let mut jumps: Vec<usize> = (0..paths.len()).filter(|&chain| ranks.chains[chain].gaps() > 1).collect();
    jumps.sort_by_key(|&chain| ranks.chains[chain].gaps());
    let loops = input.edges.iter().zip(&layout.routes).filter(|(edge, _)| edge.is_loop());
    let loops: Vec<Outline> =
        loops.flat_map(|(_, route)| [Outline::around(&route.curve.flattened()), route.label]).collect();
    for chain in jumps {
        for node in [ranks.chains[chain].left, ranks.chains[chain].right] {
            let is_free = |from: Point, to: Point| {
                let run = Outline::around(&[from, to]).grown(SPACING / 2.0);
                let others = layout.outlines.iter().enumerate().filter(|(other, _)| *other != node);
                !others.map(|(_, other)| other).chain(&loops).any(|obstacle| obstacle.may_touch(run))
                    && !paths.iter().enumerate().any(|(other, path)| other != chain && run.is_cut_by_path(path))
            };
            if let Some([port, corner]) = side_port(layout.outlines[node], &paths[chain], is_free) {
                paths[chain].splice(..3, [port, corner]);
            }
            paths[chain].reverse();
        }
    }
}

/// Two corners to take the place of the first three of a path that starts in `node`.
fn side_port(node: Outline, path: &[Point], is_free: impl Fn(Point, Point) -> bool) -> Option<[Point; 2]> {
    let &[_, _, turn, _, ..] = path else { return None };
    let border = node.centre.y + node.half.y.copysign(turn.y - node.centre.y);
    let beside = (turn.y - node.centre.y).abs() >= node.half.y + 16.0;
    let towards = SPACING.copysign(turn.x - node.centre.x);
    let offsets = [0.0, -towards, towards].into_iter().filter(|offset| beside && offset.abs() + 6.0 < node.half.x);
    let mut xs = offsets.map(|offset| node.centre.x + offset);
    let x = xs.find(|&x| is_free(point(x, border), point(x, turn.y)) && is_free(point(x, turn.y), turn))?;
    Some([point(x, node.centre.y), point(x, turn.y)])
}
