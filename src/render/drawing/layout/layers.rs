//! Arranges nodes in columns, by `dugong`. Nothing else knows of that crate.

use dugong::graphlib::{Graph, GraphOptions};
use dugong::{EdgeLabel, GraphLabel, NodeLabel, RankDir, WorkControl, WorkError};

use super::columns::{Chain, Columns};
use super::fittings::LOOP_REACH;
use super::{Effort, Link, Plan};
use crate::report::Flow;

const NODE_GAP: f64 = 30.0;
const EDGE_GAP: f64 = 16.0;
const MOST_TRIALS: usize = 16;
/// Further edge orders are tried until they have taken this much effort: about five for a dozen item sets. More gain
/// little, and each is felt in every keystroke.
const TRIAL_EFFORT: usize = 90_000;

/// The best of several arrangements, from different orders of the nodes and the edges.
pub fn arrange(plan: &Plan, rankings: &[Vec<usize>], effort: &mut Effort) -> Option<Columns> {
    let mut links: Vec<usize> = (0..plan.links.len()).filter(|&link| !plan.links[link].is_loop()).collect();
    let mut random = fastrand::Rng::with_seed(1);
    let before = effort.left;
    let mut best: Option<(Score, Columns)> = None;
    for (trial, ranking) in rankings.iter().cycle().take(MOST_TRIALS).enumerate() {
        if trial >= rankings.len() {
            if best.as_ref().is_some_and(|(score, _)| score.crossings == 0) {
                break;
            }
            // `Rng::shuffle` draws `usize`s, which differ between wasm and 64 bits.
            (1..links.len()).for_each(|last| links.swap(last, random.u32(..=last as u32) as usize));
        }
        let columns = run_dugong(plan, ranking, &links, effort)?;
        let score = Score::of(plan, &columns);
        if best.as_ref().is_none_or(|(best, _)| score.total < best.total * 0.97) {
            best = Some((score, columns));
        }
        if before - effort.left > TRIAL_EFFORT {
            break;
        }
    }
    best.map(|(_, columns)| columns)
}

/// One or more ways to number the nodes. Each edge is handed over from its lower number to its higher, which is tidier and far
/// quicker than leaving cycles to `dugong`.
pub fn rankings(plan: &Plan) -> Vec<Vec<usize>> {
    let count = plan.bodies.len();
    let as_given: Vec<usize> = (0..count).collect();
    let mut successors = vec![Vec::new(); count];
    plan.links.iter().for_each(|link| successors[link.from].push(link.to));
    let roots: Vec<usize> = (0..count).filter(|&node| plan.bodies[node].start).chain(0..count).collect();
    let deep = numbered(depth_first(&successors, &roots));
    if plan.in_order {
        vec![as_given]
    } else if plan.links.iter().all(|link| deep[link.from] <= deep[link.to]) {
        vec![deep]
    } else if !plan.is_all_round() {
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
    let mut seen = vec![false; successors.len()];
    let mut order = Vec::new();
    for &root in roots {
        let mut next = order.len();
        order.extend(Some(root).filter(|&root| !std::mem::replace(&mut seen[root], true)));
        while let Some(&node) = order.get(next) {
            order.extend(successors[node].iter().filter(|&&to| !std::mem::replace(&mut seen[to], true)));
            next += 1;
        }
    }
    order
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

impl WorkControl for Effort {
    fn charge(&mut self, units: usize) -> Result<(), WorkError> {
        self.spend(units).ok_or(WorkError::Interrupted)
    }
}

fn run_dugong(plan: &Plan, ranking: &[usize], links: &[usize], effort: &mut Effort) -> Option<Columns> {
    let mut graph = Graph::new(GraphOptions { multigraph: true, compound: false, directed: true });
    let nodesep = if plan.in_order { NODE_GAP / 2.0 } else { NODE_GAP };
    graph.set_graph(GraphLabel { rankdir: RankDir::LR, nodesep, edgesep: EDGE_GAP, ..GraphLabel::default() });
    let names: Vec<String> = (0..plan.bodies.len()).map(|node| format!("n{node}")).collect();
    let rooms: Vec<(f64, f64)> = (0..names.len()).map(|node| room_for(plan, node, nodesep)).collect();
    for (name, &(height, _)) in names.iter().zip(&rooms) {
        graph.set_node(name.clone(), NodeLabel { width: 10.0, height, ..NodeLabel::default() });
    }
    let ends =
        |link: &Link| if ranking[link.from] < ranking[link.to] { (link.from, link.to) } else { (link.to, link.from) };
    for &index in links {
        let link = &plan.links[index];
        let (left, right) = ends(link);
        // A curved edge runs through the middle of this, with room for its label on either side.
        let height =
            if link.has_label() && plan.is_all_round() { (2.0 * link.label.y - EDGE_GAP + 4.0).max(1.0) } else { 1.0 };
        let weight = if left == link.from { 2.0 } else { 1.0 };
        let label = EdgeLabel { width: 1.0, height, weight, ..EdgeLabel::default() };
        graph.set_edge_named(names[left].clone(), names[right].clone(), Some(index.to_string()), Some(label));
    }
    dugong::layout_controlled(&mut graph, effort).ok()?;

    let centre =
        |(name, &(_, drop)): (&String, &(f64, f64))| graph.node(name).and_then(|node| Some((node.x?, node.y? + drop)));
    let (x, y): (Vec<f64>, Vec<f64>) = names.iter().zip(&rooms).map(centre).collect::<Option<_>>()?;
    // The nodes of a column have exactly the same x.
    let mut xs = x.clone();
    xs.sort_by(f64::total_cmp);
    xs.dedup();
    let column: Vec<usize> = x.iter().map(|x| xs.partition_point(|other| other < x)).collect();
    let mut nodes = vec![Vec::new(); xs.len()];
    column.iter().enumerate().for_each(|(node, &column)| nodes[column].push(node));
    let chain = |&link: &usize| {
        let (left, right) = ends(&plan.links[link]);
        let points = &graph.edge(&names[left], &names[right], Some(&link.to_string()))?.points;
        let passed = xs.get(column[left] + 1..column[right])?.iter();
        let lanes = passed.map(|&x| points.iter().find(|point| point.x == x).map(|point| point.y));
        let ys = [Some(y[left])].into_iter().chain(lanes).chain([Some(y[right])]).collect::<Option<_>>()?;
        Some(Chain { link, left, right, ys })
    };
    let chains = links.iter().map(chain).collect::<Option<_>>()?;
    Some(Columns { nodes, column, y, chains })
}

/// The height kept for a node with its loop or its bowed edges, and how far below the middle of that the node sits.
fn room_for(plan: &Plan, node: usize, node_gap: f64) -> (f64, f64) {
    let body = plan.bodies[node];
    let extra = plan.loop_at(node).map_or(0.0, |link| LOOP_REACH + link.label.y - node_gap / 4.0);
    let bowed = |link: &Link| link.from == node && plan.reverse_of(link).is_some();
    let extra = if body.round && plan.links.iter().any(bowed) { extra.max(22.0) } else { extra };
    // Circles, and blocks under one another, look best with their centres in line.
    let centred = body.round || plan.flow == Flow::TopToBottom;
    if centred { (body.size.y + 2.0 * extra, 0.0) } else { (body.size.y + extra, extra / 2.0) }
}

struct Score {
    crossings: usize,
    /// Roughly the ink that the edges take, with a crossing as bad as a long detour.
    total: f64,
}

impl Score {
    fn of(plan: &Plan, columns: &Columns) -> Self {
        let steps = columns.chains.iter().flat_map(|chain| chain.ys.windows(2));
        let ink: f64 = steps.map(|step| 80.0 + 0.6 * (step[1] - step[0]).abs()).sum();
        let is_dag = plan.flow == Flow::TopToBottom && plan.is_all_round();
        let crossings = columns.crossings() + if is_dag { 2 * swapped_operands(columns) } else { 0 };
        Self { crossings, total: ink + 200.0 * crossings as f64 }
    }
}

/// Pairs of edges that leave a node in the other order than they were given, which would turn `b - c` into `c - b`.
fn swapped_operands(columns: &Columns) -> usize {
    let swapped = |a: &Chain, b: &Chain| a.left == b.left && a.link < b.link && a.ys[1] > b.ys[1];
    columns.chains.iter().map(|a| columns.chains.iter().filter(|b| swapped(a, b)).count()).sum()
}
