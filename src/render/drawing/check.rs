//! Looks for faults in a drawing, for tests. It measures the finished scene point by point, not as the layout does.

use super::{DrawLimits, Outline, Point, Scene};
use crate::report::{Graph, Tree};

/// Overlapping nodes, edges through nodes, labels on nodes or on each other, and things out of bounds.
pub fn graph_faults(graph: &Graph) -> Vec<String> {
    faults(&Scene::of_graph(graph, DrawLimits::SCREEN))
}

pub fn tree_faults(tree: &Tree) -> Vec<String> {
    faults(&Scene::of_tree(tree, DrawLimits::SCREEN))
}

pub(super) fn faults(scene: &Scene) -> Vec<String> {
    let mut faults = Vec::new();
    let nodes = scene.figures.iter().map(|figure| (format!("node {:?}", figure.index), figure.outline));
    let labels = scene
        .arrows
        .iter()
        .flat_map(|arrow| arrow.label.iter().map(|line| (format!("label of {:?}", arrow.ends), line.extent())));
    let outlines: Vec<(String, Outline)> = nodes.chain(labels).collect();
    for (index, (name, shape)) in outlines.iter().enumerate() {
        let overlapping = outlines[..index].iter().filter(|(_, other)| shape.gap(*other) < -0.01);
        faults.extend(overlapping.map(|(other, _)| format!("{name} overlaps {other}")));
        if shape.corners().iter().any(|&corner| scene.bounds.distance(corner) > 0.0) {
            faults.push(format!("{name} is out of bounds"));
        }
    }
    for arrow in &scene.arrows {
        let mut points: Vec<Point> = arrow.curve.0.iter().flat_map(samples).collect();
        points.extend(arrow.head.map(|head| head[0]));
        let reach = Outline::around(&points);
        let near = scene.figures.iter().filter(|figure| figure.outline.may_touch(reach));
        let hit = near.filter(|figure| points.iter().any(|&at| figure.outline.distance(at) < -0.5));
        faults.extend(hit.map(|figure| format!("edge {:?} runs through node {:?}", arrow.ends, figure.index)));
        if !points.iter().all(|&at| scene.bounds.distance(at) <= 0.0) {
            faults.push(format!("edge {:?} is out of bounds", arrow.ends));
        }
        let outline =
            |node| scene.figures.iter().find(|figure| figure.index == Some(node)).map(|figure| figure.outline);
        let tip = arrow.head.map_or(arrow.curve.end(), |head| head[0]);
        for (node, end) in arrow.ends.into_iter().flat_map(|(from, to)| [(from, arrow.curve.start()), (to, tip)]) {
            if !outline(node).is_some_and(|outline| outline.distance(end).abs() < 2.0) {
                faults.push(format!("edge {:?} does not reach node {node}", arrow.ends));
            }
        }
    }
    faults
}

/// About one point for every three pixels, from the Bernstein form.
fn samples(&[a, b, c, d]: &[Point; 4]) -> impl Iterator<Item = Point> + use<> {
    let steps = (((b - a).length() + (c - b).length() + (d - c).length()) / 3.0) as u32 + 1;
    (0..=steps).map(move |step| {
        let t = f64::from(step) / f64::from(steps);
        let s = 1.0 - t;
        a * (s * s * s) + b * (3.0 * s * s * t) + c * (3.0 * s * t * t) + d * (t * t * t)
    })
}
