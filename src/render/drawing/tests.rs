use std::cell::Cell;

use fastrand::Rng;

use super::check::{faults, graph_faults, tree_faults};
use super::*;
use crate::report::{Edge, Flow, Kind, Node, Shape, Text, TreeNode};

type Parts = Vec<(Node, Vec<Edge>)>;

fn state(index: usize) -> Node {
    Node { label: format!("q{index}").into(), id: Some(Kind::State.id(index)), start: index == 0, ..Node::default() }
}

fn edge(to: usize, label: &str) -> Edge {
    Edge { to, label: label.into(), ..Edge::default() }
}

fn random_machine(random: &mut Rng) -> Parts {
    let states = random.usize(1..=12);
    let labels = &["a", "b", "ε", "[0-9]", "letter"][..random.usize(2..=5)];
    let part = |index| {
        let label = if random.u8(..8) == 0 { "{q0, q1, q2}".into() } else { state(index).label };
        let edges = (0..random.usize(..=3)).map(|_| edge(random.usize(..states), labels[random.usize(..labels.len())]));
        (Node { label, accepting: index % 3 == 1, ..state(index) }, edges.collect())
    };
    (0..states).map(part).collect()
}

fn random_boxes(random: &mut Rng) -> Parts {
    let mut parts = random_machine(random);
    for (node, _) in &mut parts {
        let mut lines = |max| (0..random.usize(..max)).map(|_| Text::from("x".repeat(random.usize(3..30)))).collect();
        (node.shape, node.lines, node.lower_lines) = (Shape::Box, lines(4), lines(8));
    }
    parts
}

/// On a grid, so that many edges have nodes right in their way.
fn random_placed(random: &mut Rng) -> Parts {
    let mut parts = random_machine(random);
    let mut places: Vec<(u8, u8)> = (0..16).map(|place| (place % 4, place / 4)).collect();
    random.shuffle(&mut places);
    for ((node, _), (x, y)) in parts.iter_mut().zip(places) {
        node.at = Some((f64::from(x) * 130.0, f64::from(y) * 110.0));
    }
    parts
}

fn assert_clean(cases: u64, make: fn(&mut Rng) -> Parts, flow: Flow) {
    let faulty = (0..cases).filter_map(|seed| {
        let graph = Graph { flow, ..Graph::of(make(&mut Rng::with_seed(seed))) };
        let scene = Scene::of_graph(&graph, DrawLimits::SCREEN);
        assert_eq!(scene.figures.len(), graph.nodes, "seed {seed}");
        Some(format!("seed {seed}: {}", faults(&scene).first()?))
    });
    assert_eq!(faulty.collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn machines_have_no_edge_through_a_node_and_no_overlap() {
    assert_clean(100, random_machine, Flow::LeftToRight);
    assert_clean(30, random_machine, Flow::TopToBottom);
}

#[test]
fn boxes_have_no_edge_through_a_node_and_no_overlap() {
    assert_clean(80, random_boxes, Flow::LeftToRight);
    assert_clean(40, random_boxes, Flow::TopToBottom);
}

#[test]
fn placed_machines_have_no_edge_through_a_node_and_no_overlap() {
    assert_clean(150, random_placed, Flow::LeftToRight);
}

fn scene(parts: Parts) -> Scene {
    Scene::of_graph(&Graph::of(parts), DrawLimits::SCREEN)
}

fn placed(index: usize, x: f64, y: f64) -> Node {
    Node { at: Some((x, y)), start: false, ..state(index) }
}

#[test]
fn the_checker_sees_an_edge_through_a_node() {
    let mut scene = scene(vec![
        (placed(0, 0.0, 0.0), vec![edge(1, "a")]),
        (placed(1, 200.0, 0.0), vec![]),
        (placed(2, 100.0, 100.0), vec![]),
    ]);
    scene.figures[2].outline.centre.y = 0.0;
    assert_eq!(
        faults(&scene),
        ["label of Some((0, 1)) overlaps node Some(2)", "edge Some((0, 1)) runs through node Some(2)"]
    );
}

#[test]
fn a_placed_graph_keeps_its_places_and_bends() {
    let bent = Edge { bend: Some(40.0), ..edge(1, "a") };
    let scene = scene(vec![(placed(0, -50.0, 10.0), vec![bent]), (placed(1, 150.0, 10.0), vec![edge(0, "b")])]);
    assert_eq!(scene.figures[1].outline.centre, Point { x: 150.0, y: 10.0 });
    assert!((scene.arrows[0].curve.height_at(50.0) + 30.0).abs() < 0.1, "left of travel is up");
    assert!(scene.arrows[1].curve.clone().reversed().height_at(50.0) > 20.0, "the way back bows the other way");
}

#[test]
fn places_that_cannot_be_used_are_fixed() {
    for (x, y) in [(0.0, 0.0), (20.0, 0.0), (f64::NAN, 0.0), (1e300, f64::INFINITY)] {
        let graph =
            Graph::of(vec![(placed(0, 0.0, 0.0), vec![edge(1, "a"), edge(9, "nowhere")]), (placed(1, x, y), vec![])]);
        assert_eq!(graph_faults(&graph), [""; 0], "({x}, {y})");
    }
}

#[test]
fn an_edge_is_routed_through_a_dense_grid() {
    let at = |index: usize| placed(index, (index % 7) as f64 * 62.0, (index / 7) as f64 * 62.0);
    let graph =
        Graph::new(49, at, |from| if from == 15 { vec![edge(33, ""), edge(19, ""), edge(48, "")] } else { vec![] });
    assert_eq!(graph_faults(&graph), [""; 0]);
}

#[test]
fn parallel_edges_are_one_arrow_that_any_of_them_lights() {
    let named = |label, id| Edge { id: Some(Kind::Edge.id(id)), ..edge(1, label) };
    let later = Edge { hidden: true, ..named("c", 2) };
    let scene =
        scene(vec![(Node { start: false, ..state(0) }, vec![named("a", 0), named("b", 1), later]), (state(1), vec![])]);
    let [arrow] = &scene.arrows[..] else { panic!("{} arrows", scene.arrows.len()) };
    assert_eq!(arrow.label[0].text.to_string(), "a, b");
    assert_eq!(arrow.ids, [Kind::Edge.id(0), Kind::Edge.id(1)]);
}

#[test]
fn nodes_keep_their_places_while_a_picture_grows() {
    let finished = random_boxes(&mut Rng::with_seed(3));
    let mut begun = finished.clone();
    for (index, (node, edges)) in begun.iter_mut().enumerate() {
        (node.hidden, node.lines_shown) = (index > 1, Some(1));
        edges.iter_mut().for_each(|edge| edge.hidden = true);
    }
    let (finished, begun) = (scene(finished), scene(begun));
    assert!(finished.figures.len() > 2 && begun.figures.len() == 2 && begun.bounds == finished.bounds);
    assert!(begun.figures.iter().zip(&finished.figures).all(|(early, late)| early.outline == late.outline));
    assert!(begun.arrows.iter().all(|arrow| arrow.ends.is_none()));
}

#[test]
fn a_large_graph_shows_a_neighbourhood_without_making_the_rest() {
    const STATES: usize = 1_000_000;
    let made = Cell::new(0);
    let node = |index| {
        made.set(made.get() + 1);
        Node { shape: Shape::Box, lower_lines: vec!["item".into(); 500], ..state(index) }
    };
    let edges = |from: usize| (1..=100).map(|step| edge((from + step) % STATES, "a")).collect();
    let large = Graph::new(STATES, node, edges).sources(|to| (to - 100..to).collect()).focus(7000);
    let mut out = Markup::default();
    let drawn = graph_in(&mut out, &large, Some(500), None, &[], &mut LayoutCache::default());
    let svg = out.finish();
    assert!(made.get() < 30 && drawn.bounds.focus.is_some());
    assert!(svg.contains("data-node=\"500\"") && !svg.contains("data-travel=\"500\""));
    assert!(svg.contains("data-travel=\"501\"") && svg.contains("data-travel=\"400\"") && svg.contains("… 469 more"));
    let part = drawn.part.unwrap();
    assert!(
        part.contains("19 of 1,000,000 states") && part.contains("to 88 more") && part.contains("from 94 more"),
        "{part}"
    );
    assert_eq!(graph_faults(&large), [""; 0]);
}

#[test]
fn a_dense_graph_shows_a_neighbourhood() {
    let complete = Graph::new(25, state, |_| (0..25).map(|to| edge(to, "a")).collect());
    assert!(graph(&mut Markup::default(), &complete).part.is_some());
    assert_eq!(graph_faults(&complete), [""; 0]);
}

fn random_tree(random: &mut Rng) -> Tree {
    let mut tree = Tree { level_leaves: random.bool(), ..Tree::default() };
    for index in 0..random.usize(1..60) {
        let note = if random.u8(..4) == 0 { "n".repeat(random.usize(1..14)) } else { String::new() };
        tree.nodes.push(TreeNode {
            label: "x".repeat(random.usize(1..9)).into(),
            note: note.into(),
            ..TreeNode::default()
        });
        match index == 0 || random.u8(..15) == 0 {
            true => tree.roots.push(index),
            false => tree.nodes[random.usize(index.saturating_sub(6)..index)].children.push(index),
        }
    }
    tree
}

#[test]
fn trees_are_clean_and_their_leaves_in_order() {
    for seed in 0..200 {
        let tree = random_tree(&mut Rng::with_seed(seed));
        assert_eq!(tree_faults(&tree), [""; 0], "seed {seed}");
        let scene = Scene::of_tree(&tree, DrawLimits::SCREEN);
        let (mut pending, mut leaves) = (tree.roots.iter().rev().copied().collect::<Vec<_>>(), Vec::new());
        while let Some(node) = pending.pop() {
            pending.extend(tree.nodes[node].children.iter().rev());
            let figure = scene.figures.iter().find(|figure| figure.index == Some(node)).unwrap();
            leaves.extend(tree.nodes[node].children.is_empty().then_some(figure.outline));
        }
        assert!(leaves.is_sorted_by(|left, right| left.centre.x < right.centre.x), "seed {seed}");
        assert!(
            !tree.level_leaves || leaves.iter().all(|leaf| leaf.top_left().y == leaves[0].top_left().y),
            "seed {seed}"
        );
    }
}

#[test]
fn a_huge_tree_shows_the_part_round_its_focus() {
    const NODES: usize = 100_000;
    let tree = |children: fn(usize) -> Vec<usize>, roots| {
        let nodes = (0..NODES).map(|node| TreeNode { children: children(node), ..TreeNode::default() }).collect();
        Tree { nodes, roots, focus: Some(50_000), ..Tree::default() }
    };
    let deep = tree(|node| vec![node + 1], vec![0]);
    let wide = tree(|node| if node == 0 { (1..NODES).collect() } else { vec![] }, vec![0]);
    let forest = tree(|_| vec![], (0..NODES).collect());
    for tree in [deep, wide, forest] {
        let scene = Scene::of_tree(&tree, DrawLimits::SCREEN);
        assert!(scene.figures.len() < 200 && scene.figures.iter().any(|figure| figure.index == Some(50_000)));
        assert!(scene.figures.iter().filter(|figure| figure.index.is_none()).count() >= 2, "… on both sides");
        assert!(scene.focus.is_some() && scene.part.unwrap().contains("of 100,000 nodes"));
    }
}

#[test]
fn empty_and_cyclic_things_are_drawn() {
    let cyclic = TreeNode { children: vec![0, 5], ..TreeNode::default() };
    for nodes in [vec![], vec![cyclic]] {
        let tree = Tree { nodes, roots: vec![0, 0], focus: Some(9), level_leaves: true };
        assert_eq!(Scene::of_tree(&tree, DrawLimits::SCREEN).figures.len(), tree.nodes.len());
    }
    assert!(
        graph_in(&mut Markup::default(), &Graph::of(vec![]), Some(3), None, &[], &mut LayoutCache::default())
            .bounds
            .width
            > 0.0
    );
}
