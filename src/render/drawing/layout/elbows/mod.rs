//! Edges between boxes, which run level and upright as on a circuit diagram, so that they cross at right angles. A
//! label stands on the stub by which its edge leaves.

mod slots;
mod tracks;

pub use slots::with_room_for_doors;

use super::columns::Columns;
use super::{Layout, Plan, Route, labels};
use crate::render::drawing::curve::Curve;
use crate::render::drawing::geometry::{Outline, Point, point};
use crate::report::Flow;
use slots::Slots;
use tracks::Gap;

/// Between two edges.
const SPACING: f64 = 12.0;
/// From a box to the label of an edge that leaves it.
const LABEL_INSET: f64 = 7.0;
const CORNER: f64 = 8.0;

pub fn route(plan: &Plan, columns: &Columns) -> Layout {
    let slots = Slots::of(plan, columns);
    let gaps = tracks::gaps(plan, columns, &slots);
    let xs = columns.xs(plan, &gaps.iter().map(Gap::width).collect::<Vec<_>>());
    let mut layout = columns.layout(plan, &xs);
    let corners = |index: usize| {
        let (first, ys) = (columns.column[columns.chains[index].left], slots.ys(index));
        let mut corners = vec![point(xs[first], ys[0])];
        for (column, pair) in (first..).zip(ys.windows(2)) {
            if let Some(offset) = gaps[column].track_of(index) {
                let x = xs[column] + columns.half_width(plan, column) + offset;
                corners.extend([point(x, pair[0]), point(x, pair[1])]);
            }
        }
        corners.push(point(xs[first + ys.len() - 1], ys[ys.len() - 1]));
        corners
    };
    let mut paths: Vec<Vec<Point>> = (0..columns.chains.len()).map(corners).collect();
    match plan.flow {
        Flow::LeftToRight => even_out_boxes(plan, columns, &mut layout),
        Flow::TopToBottom => use_side_doors(plan, columns, &layout, &mut paths),
    }
    for (chain, mut path) in columns.chains.iter().zip(paths) {
        let link = &plan.links[chain.link];
        if chain.left != link.from {
            path.reverse();
        }
        let curve = Curve::rounded(&path, CORNER).between(layout.outlines[link.from], layout.outlines[link.to]);
        let heading = (path[1] - path[0]).unit();
        let stub = curve.start() + heading * (LABEL_INSET + heading.abs().dot(link.label) / 2.0);
        let label = labels::beside(stub, heading.abs().transposed() * -1.0, link.label, 0.0);
        layout.routes[chain.link] = Route { curve, label };
    }
    layout
}

/// Boxes of a like width in one column are given the same.
fn even_out_boxes(plan: &Plan, columns: &Columns, layout: &mut Layout) {
    for nodes in &columns.nodes {
        let boxes = || nodes.iter().copied().filter(|&node| !plan.bodies[node].round);
        let widest = boxes().map(|node| layout.outlines[node].half.x).fold(0.0, f64::max);
        for node in boxes() {
            if layout.outlines[node].half.x > widest * 0.4 {
                layout.outlines[node].half.x = widest;
            }
        }
    }
}

/// In a flow graph, a jump that passes beside the blocks leaves and enters by their sides, where nothing is in its way.
fn use_side_doors(plan: &Plan, columns: &Columns, layout: &Layout, paths: &mut [Vec<Point>]) {
    let mut jumps: Vec<usize> = (0..paths.len()).filter(|&chain| columns.chains[chain].gaps() > 1).collect();
    jumps.sort_by_key(|&chain| columns.chains[chain].gaps());
    let loops = plan.links.iter().zip(&layout.routes).filter(|(link, _)| link.is_loop());
    let loops: Vec<Outline> =
        loops.flat_map(|(_, route)| [Outline::around(&route.curve.flattened()), route.label]).collect();
    for chain in jumps {
        for node in [columns.chains[chain].left, columns.chains[chain].right] {
            let is_free = |from: Point, to: Point| {
                let run = Outline::around(&[from, to]).grown(SPACING / 2.0);
                let others = layout.outlines.iter().enumerate().filter(|(other, _)| *other != node);
                !others.map(|(_, other)| other).chain(&loops).any(|solid| solid.may_touch(run))
                    && !paths.iter().enumerate().any(|(other, path)| other != chain && run.is_cut_by_path(path))
            };
            if let Some([door, corner]) = side_door(layout.outlines[node], &paths[chain], is_free) {
                paths[chain].splice(..3, [door, corner]);
            }
            paths[chain].reverse();
        }
    }
}

/// Two corners to take the place of the first three of a path that starts in `node`.
fn side_door(node: Outline, path: &[Point], is_free: impl Fn(Point, Point) -> bool) -> Option<[Point; 2]> {
    let &[_, _, turn, _, ..] = path else { return None };
    let edge = node.centre.y + node.half.y.copysign(turn.y - node.centre.y);
    let beside = (turn.y - node.centre.y).abs() >= node.half.y + 16.0;
    let towards = SPACING.copysign(turn.x - node.centre.x);
    let offsets = [0.0, -towards, towards].into_iter().filter(|offset| beside && offset.abs() + 6.0 < node.half.x);
    let mut xs = offsets.map(|offset| node.centre.x + offset);
    let x = xs.find(|&x| is_free(point(x, edge), point(x, turn.y)) && is_free(point(x, turn.y), turn))?;
    Some([point(x, node.centre.y), point(x, turn.y)])
}
