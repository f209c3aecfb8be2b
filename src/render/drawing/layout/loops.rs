//! What every kind of layout draws alike: loops, start arrows and two-way pairs.

use std::f64::consts::FRAC_1_SQRT_2 as DIAGONAL;

use super::{Layout, LayoutInput, Route};
use crate::render::drawing::curve::Curve;
use crate::render::drawing::geometry::{Outline, Point, point};
use crate::report::Flow;

pub const UP: Point = point(0.0, -1.0);
const DOWN: Point = point(0.0, 1.0);
const LEFT: Point = point(-1.0, 0.0);
const RIGHT: Point = point(1.0, 0.0);
const UP_LEFT: Point = point(-DIAGONAL, -DIAGONAL);
const UP_RIGHT: Point = point(DIAGONAL, -DIAGONAL);
const DOWN_LEFT: Point = point(-DIAGONAL, DIAGONAL);
const DOWN_RIGHT: Point = point(DIAGONAL, DIAGONAL);

/// How far a loop stands out from its node, with the gap before its label.
pub const LOOP_REACH: f64 = 27.0;
const START_LENGTH: f64 = 28.0;

/// How far each edge of a two-way pair bows to its left.
pub fn two_way_bend(length: f64) -> f64 {
    (length * 0.12).clamp(13.0, 26.0)
}

/// A loop on the side of `node` that faces `direction`, with its label beyond it.
pub fn self_loop(node: Outline, direction: Point, label: Point) -> Route {
    let (foot, side) = (node.exit(direction), direction.left());
    let at = |across: f64, out: f64| foot + side * across + direction * out;
    let inset = if node.distance(at(5.0, -6.0)) < 0.0 { -6.0 } else { -12.0 };
    let curve = Curve(vec![[at(5.0, inset), at(30.0, 35.0), at(-30.0, 35.0), at(-5.0, inset)]]).between(node, node);
    Route { curve, label: Outline::rectangle(at(0.0, LOOP_REACH + direction.abs().dot(label) / 2.0), label) }
}

/// Sets each loop on its node's emptiest side, once the other edges are there.
pub fn add_loops(input: &LayoutInput, layout: &mut Layout) {
    let edges = input.edges.iter().zip(&layout.routes).filter(|(edge, _)| !edge.is_loop());
    let mut paths: Vec<Vec<Point>> = edges.map(|(_, route)| route.curve.flattened()).collect();
    for (index, edge) in input.edges.iter().enumerate().filter(|(_, edge)| edge.is_loop()) {
        let node = layout.outlines[edge.from];
        let reach = node.grown(LOOP_REACH + edge.label.x + edge.label.y);
        let near: Vec<&[Point]> = paths.iter().map(Vec::as_slice).filter(|path| reach.is_cut_by_path(path)).collect();
        let route = best_loop(edge.from, edge.label, layout, &near);
        paths.extend([route.curve.flattened(), route.label.corners().to_vec()]);
        layout.routes[index] = route;
    }
}

fn best_loop(index: usize, label: Point, layout: &Layout, paths: &[&[Point]]) -> Route {
    let sides = [UP, DOWN, RIGHT, LEFT, UP_RIGHT, UP_LEFT, DOWN_RIGHT, DOWN_LEFT];
    let loops = sides.into_iter().map(|side| self_loop(layout.outlines[index], side, label));
    let cost = |route: &Route| {
        let ring = Outline::around(&route.curve.flattened());
        let others = layout.outlines.iter().enumerate().filter(|(other, _)| *other != index);
        let nodes: usize = others
            .map(|(_, node)| 100 * usize::from(node.gap(ring) < 2.0) + 10 * usize::from(node.gap(route.label) < 2.0))
            .sum();
        nodes + paths.iter().filter(|path| ring.is_cut_by_path(path) || route.label.is_cut_by_path(path)).count()
    };
    loops.min_by_key(cost).unwrap_or_default()
}

/// Each start arrow comes with the flow, unless something is in its way.
pub fn add_start_arrows(input: &LayoutInput, layout: &mut Layout) {
    let sides = match input.flow {
        Flow::LeftToRight => [LEFT, UP_LEFT, DOWN_LEFT, UP, DOWN, UP_RIGHT, DOWN_RIGHT, RIGHT],
        Flow::TopToBottom => [UP, UP_LEFT, UP_RIGHT, LEFT, RIGHT, DOWN_LEFT, DOWN_RIGHT, DOWN],
    };
    let paths = layout.paths();
    for index in (0..input.nodes.len()).filter(|&index| input.nodes[index].start) {
        let arrows = sides.into_iter().map(|side| {
            let tip = layout.outlines[index].exit(side) + side;
            (tip + side * START_LENGTH, tip)
        });
        let cost = |&(tail, tip): &(Point, Point)| {
            let others = layout.outlines.iter().enumerate().filter(|(other, _)| *other != index);
            let nodes = others.filter(|(_, node)| node.grown(4.0).is_cut_by(tail, tip)).count();
            let clear_spots = [0.15, 0.5, 0.85].map(|share| Outline::circle(tail.towards(tip, share), 6.0));
            100 * nodes + paths.iter().filter(|path| clear_spots.iter().any(|spot| spot.is_cut_by_path(path))).count()
        };
        if let Some((tail, tip)) = arrows.min_by_key(cost) {
            layout.starts.push((index, Curve::line(tail, tip)));
        }
    }
}
