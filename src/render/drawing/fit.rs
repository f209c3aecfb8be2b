//! Chooses a graph's direction, and how much its boxes show, for the panel that it is in.

use super::geometry::{Point, point};
use super::layout::LayoutInput;
use super::text::Role;
use crate::report::Flow;

/// A graph is turned only if that makes it this much larger on screen.
const WORTH_TURNING: f64 = 1.25;

/// The room that a panel has.
#[derive(Clone, Copy, Debug)]
pub struct Fit {
    /// In the drawing's own units, at the smallest scale at which its text can be read.
    room: Point,
    /// Whether a finished graph that is too tall may leave out its boxes' lower lines.
    pub(super) may_fold: bool,
}

impl Fit {
    /// For a panel of `width` by `height` pixels, whose text must be at least `min_text` pixels high.
    pub fn new(width: f64, height: f64, min_text: f64, may_fold: bool) -> Self {
        Self { room: point(width, height) * (Role::Item.font_size() / min_text.max(1.0)), may_fold }
    }

    pub(super) fn is_too_tall(self, size: Point) -> bool {
        size.y > self.room.y
    }

    fn scale(self, size: Point) -> f64 {
        (self.room.x / size.x).min(self.room.y / size.y)
    }

    /// The graph's own direction, unless it is too large from left to right and fits clearly better downwards. A graph
    /// that runs downwards, such as a DAG or a flow graph, is never turned, because books do not draw those sideways.
    pub(super) fn flow(self, input: &LayoutInput) -> Flow {
        let [own, down] = [input.flow, Flow::TopToBottom].map(|flow| self.scale(input.estimated_size(flow)));
        let is_placed = input.nodes.iter().all(|node| node.at.is_some());
        if !is_placed && own < 1.0 && down > own * WORTH_TURNING { Flow::TopToBottom } else { input.flow }
    }
}

#[cfg(test)]
mod tests {
    use super::super::{DrawLimits, LayoutCache, Scene};
    use super::*;
    use crate::report::{Edge, Graph, Node, Shape};

    fn chain(node: &Node, length: usize, fit: Fit) -> Scene {
        let next = |index| Vec::from_iter((index + 1 < length).then(|| Edge { to: index + 1, ..Edge::default() }));
        let graph = Graph::new(length, |_| node.clone(), next);
        Scene::of_graph_in(&graph, None, Some(fit), DrawLimits::SCREEN, &mut LayoutCache::default())
    }

    #[test]
    fn a_chain_runs_across_a_wide_panel_and_down_a_tall_one() {
        let size = |width, height| chain(&Node::default(), 7, Fit::new(width, height, 11.0, true)).size();
        let (wide, tall) = (size(900.0, 300.0), size(300.0, 900.0));
        assert!(wide.x > 3.0 * wide.y && tall.y > 3.0 * tall.x, "{wide:?}, {tall:?}");
    }

    #[test]
    fn boxes_fold_only_where_they_do_not_fit() {
        let node =
            Node { shape: Shape::Box, lines: vec!["a".into()], lower_lines: vec!["b".into(); 12], ..Node::default() };
        let is_folded = |height, may_fold| chain(&node, 3, Fit::new(900.0, height, 11.0, may_fold)).is_folded();
        assert_eq!([is_folded(600.0, true), is_folded(150.0, true), is_folded(150.0, false)], [false, true, false]);
    }
}
