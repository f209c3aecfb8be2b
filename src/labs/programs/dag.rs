//! The drawing of a DAG, whether of an expression or of a basic block.

use crate::backend::dag::Dag;
use crate::report::{Edge, Graph, Id, Kind, Node, Style, Text};

pub fn value_id(number: usize) -> Id {
    Kind::Node.id(number)
}

/// The first `made` nodes, each as `node` gives it. The layout may put operands in any order, so the edges say which
/// is which, unless the operator `commutes` and they differ.
pub fn dag_drawing<'a, L>(
    dag: &'a Dag<L>,
    made: usize,
    commutes: fn(&L) -> bool,
    node: impl Fn(usize) -> Node + 'a,
) -> Graph<'a> {
    let node = move |number| Node { id: Some(value_id(number)), hidden: number >= made, ..node(number) };
    let edges = move |number: usize| {
        let parent = &dag.nodes[number];
        let label = |position: usize| match parent.children[..] {
            [_] => Text::default(),
            [left, right] if commutes(&parent.label) && left != right => Text::default(),
            [_, _] => Style::Dim.of(["L", "R"][position]),
            _ => Style::Dim.of(position + 1),
        };
        let edge = |(position, &to)| Edge { to, label: label(position), hidden: number >= made, ..Edge::default() };
        parent.children.iter().enumerate().map(edge).collect()
    };
    Graph::new(dag.nodes.len(), node, edges).top_to_bottom()
}
