//! Arranges nodes in ranks, by `dugong`. Nothing else knows of that crate.

use dugong::graphlib::{Graph, GraphOptions};
use dugong::{EdgeLabel, GraphLabel, NodeLabel, RankDir, WorkControl, WorkError};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::loops::LOOP_REACH;
use super::ranks::{Chain, Ranks};
use super::{EdgeSpec, LayoutInput};
use crate::base::Budget;
use crate::report::Flow;

const NODE_GAP: f64 = 30.0;
const EDGE_GAP: f64 = 16.0;
const MAX_TRIALS: usize = 16;
/// Further edge orders are tried until they have taken this much work: about five for a dozen item sets. More trials
/// gain little, and each one slows every keystroke.
const TRIAL_WORK: i64 = 90_000;

/// The best of several arrangements, from different orders of the nodes and the edges.
pub fn arrange(input: &LayoutInput, numberings: &[Vec<usize>], budget: &Budget) -> Option<Ranks> {
    let mut edges: Vec<usize> = (0..input.edges.len()).filter(|&edge| !input.edges[edge].is_loop()).collect();
    let mut random = fastrand::Rng::with_seed(1);
    let before = budget.remaining();
    let mut best: Option<(Score, Ranks)> = None;
    for (trial, numbering) in numberings.iter().cycle().take(MAX_TRIALS).enumerate() {
        if trial >= numberings.len() {
            if best.as_ref().is_some_and(|(score, _)| score.crossings == 0) {
                break;
            }
            // `Rng::shuffle` draws `usize`s, which differ between wasm and 64 bits.
            (1..edges.len()).for_each(|last| edges.swap(last, random.u32(..=last as u32) as usize));
        }
        let ranks = run_dugong(input, numbering, &edges, budget)?;
        let score = Score::of(input, &ranks);
        if best.as_ref().is_none_or(|(best, _)| score.total < best.total * 0.97) {
            best = Some((score, ranks));
        }
        if before - budget.remaining() > TRIAL_WORK {
            break;
        }
    }
    best.map(|(_, ranks)| ranks)
}

/// One or more ways to number the nodes. Each edge is given to `dugong` from its lower number to its higher,
/// which is tidier and far quicker than letting it break the cycles.
pub fn numberings(input: &LayoutInput) -> Vec<Vec<usize>> {
    let count = input.nodes.len();
    let as_given: Vec<usize> = (0..count).collect();
    let mut successors = vec![Vec::new(); count];
    input.edges.iter().for_each(|edge| successors[edge.from].push(edge.to));
    let roots: Vec<usize> = (0..count).filter(|&node| input.nodes[node].start).chain(0..count).collect();
    let deep = numbered(depth_first(&successors, &roots));
    if input.in_order {
        vec![as_given]
    } else if input.edges.iter().all(|edge| deep[edge.from] <= deep[edge.to]) {
        vec![deep]
    } else if !input.is_all_round() {
        vec![as_given]
    } else {
        vec![numbered(breadth_first(&successors, &roots)), deep]
    }
}

/// Each node's position in `order`.
fn numbered(order: Vec<usize>) -> Vec<usize> {
    let mut numbers = vec![0; order.len()];
    order.into_iter().enumerate().for_each(|(number, node)| numbers[node] = number);
    numbers
}

fn breadth_first(successors: &[Vec<usize>], roots: &[usize]) -> Vec<usize> {
    let (mut order, mut next) = (IndexSet::<usize, FxBuildHasher>::default(), 0);
    for &root in roots {
        order.insert(root);
        while let Some(&node) = order.get_index(next) {
            order.extend(&successors[node]);
            next += 1;
        }
    }
    order.into_iter().collect()
}

/// Reverse postorder, in which only an edge that closes a cycle runs backwards.
fn depth_first(successors: &[Vec<usize>], roots: &[usize]) -> Vec<usize> {
    let mut seen = vec![false; successors.len()];
    let mut order = Vec::new();
    let mut pending: Vec<(usize, bool)> = roots.iter().rev().map(|&root| (root, false)).collect();
    while let Some((node, finished)) = pending.pop() {
        if finished {
            order.push(node);
        } else if !std::mem::replace(&mut seen[node], true) {
            pending.push((node, true));
            pending.extend(successors[node].iter().rev().map(|&to| (to, false)));
        }
    }
    order.reverse();
    order
}

impl WorkControl for &Budget {
    fn charge(&mut self, units: usize) -> Result<(), WorkError> {
        self.spend(units).map_err(|_| WorkError::Interrupted)
    }
}

fn run_dugong(input: &LayoutInput, numbering: &[usize], edges: &[usize], mut budget: &Budget) -> Option<Ranks> {
    let mut graph = Graph::new(GraphOptions { multigraph: true, compound: false, directed: true });
    let nodesep = if input.in_order { NODE_GAP / 2.0 } else { NODE_GAP };
    graph.set_graph(GraphLabel { rankdir: RankDir::LR, nodesep, edgesep: EDGE_GAP, ..GraphLabel::default() });
    let names: Vec<String> = (0..input.nodes.len()).map(|node| format!("n{node}")).collect();
    let heights: Vec<(f64, f64)> = (0..names.len()).map(|node| reserved_height(input, node, nodesep)).collect();
    for (name, &(height, _)) in names.iter().zip(&heights) {
        graph.set_node(name.clone(), NodeLabel { width: 10.0, height, ..NodeLabel::default() });
    }
    let ends = |edge: &EdgeSpec| {
        if numbering[edge.from] < numbering[edge.to] { (edge.from, edge.to) } else { (edge.to, edge.from) }
    };
    for &index in edges {
        let edge = &input.edges[index];
        let (left, right) = ends(edge);
        // A curved edge runs through the middle of this, with room for its label on either side.
        let height =
            if edge.has_label() && input.is_all_round() { (2.0 * edge.label.y - EDGE_GAP + 4.0).max(1.0) } else { 1.0 };
        let weight = if left == edge.from { 2.0 } else { 1.0 };
        let label = EdgeLabel { width: 1.0, height, weight, ..EdgeLabel::default() };
        graph.set_edge_named(names[left].clone(), names[right].clone(), Some(index.to_string()), Some(label));
    }
    dugong::layout_controlled(&mut graph, &mut budget).ok()?;

    let centre =
        |(name, &(_, drop)): (&String, &(f64, f64))| graph.node(name).and_then(|node| Some((node.x?, node.y? + drop)));
    let (x, y): (Vec<f64>, Vec<f64>) = names.iter().zip(&heights).map(centre).collect::<Option<_>>()?;
    // The nodes of a rank have exactly the same x.
    let mut xs = x.clone();
    xs.sort_by(f64::total_cmp);
    xs.dedup();
    let rank: Vec<usize> = x.iter().map(|x| xs.partition_point(|other| other < x)).collect();
    let mut nodes = vec![Vec::new(); xs.len()];
    rank.iter().enumerate().for_each(|(node, &rank)| nodes[rank].push(node));
    let chain = |&edge: &usize| {
        let (left, right) = ends(&input.edges[edge]);
        let points = &graph.edge(&names[left], &names[right], Some(&edge.to_string()))?.points;
        let passed = xs.get(rank[left] + 1..rank[right])?.iter();
        let dummies = passed.map(|&x| points.iter().find(|point| point.x == x).map(|point| point.y));
        let ys = [Some(y[left])].into_iter().chain(dummies).chain([Some(y[right])]).collect::<Option<_>>()?;
        Some(Chain { edge, left, right, ys })
    };
    let chains = edges.iter().map(chain).collect::<Option<_>>()?;
    Some(Ranks { nodes, rank, y, chains })
}

/// The height kept for a node with its loop or its bowed edges, and how far below the middle of that the node sits.
fn reserved_height(input: &LayoutInput, node: usize, node_gap: f64) -> (f64, f64) {
    let spec = input.nodes[node];
    let extra = input.loop_at(node).map_or(0.0, |edge| LOOP_REACH + edge.label.y - node_gap / 4.0);
    let bowed = |edge: &EdgeSpec| edge.from == node && input.reverse_of(edge).is_some();
    let extra = if spec.round && input.edges.iter().any(bowed) { extra.max(22.0) } else { extra };
    // Circles, and blocks under one another, look best with their centres in line.
    let centred = spec.round || input.flow == Flow::TopToBottom;
    if centred { (spec.size.y + 2.0 * extra, 0.0) } else { (spec.size.y + extra, extra / 2.0) }
}

struct Score {
    crossings: usize,
    /// Roughly the total length of the edges. A crossing costs as much as a long detour.
    total: f64,
}

impl Score {
    fn of(input: &LayoutInput, ranks: &Ranks) -> Self {
        let steps = ranks.chains.iter().flat_map(|chain| chain.ys.windows(2));
        let length: f64 = steps.map(|step| 80.0 + 0.6 * (step[1] - step[0]).abs()).sum();
        let is_dag = input.flow == Flow::TopToBottom && input.is_all_round();
        let crossings = ranks.crossings() + if is_dag { 2 * swapped_operands(ranks) } else { 0 };
        Self { crossings, total: length + 200.0 * crossings as f64 }
    }
}

/// Pairs of edges that leave a node in the other order than they were given, which would turn `b - c` into `c - b`.
fn swapped_operands(ranks: &Ranks) -> usize {
    let swapped = |a: &Chain, b: &Chain| a.left == b.left && a.edge < b.edge && a.ys[1] > b.ys[1];
    ranks.chains.iter().map(|a| ranks.chains.iter().filter(|b| swapped(a, b)).count()).sum()
}
