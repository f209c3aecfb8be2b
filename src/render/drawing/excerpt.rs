//! Chooses what to show of a graph: all of it, or one node's neighbourhood.

use super::DrawLimits;
use crate::base::thousands;
use crate::report::{Edge, Graph, Kind, Node, Shape};

const MAX_TARGETS: usize = 12;
const MAX_SOURCES: usize = 6;
/// Around a small state there is room for its neighbours' neighbours.
const MAX_NEAR_STATES: usize = 20;
const MAX_NEAR_EDGES: usize = 40;
/// A graph that cannot name a node's sources is searched for them up to this size.
const MAX_SEARCHED: usize = 5000;

/// Some nodes of a graph, and the edges between them.
pub struct Excerpt {
    /// Each with its index in the graph.
    pub nodes: Vec<(usize, Node)>,
    pub bundles: Vec<Bundle>,
    /// In a neighbourhood, the position in `nodes` of its centre.
    pub centre: Option<usize>,
    pub part: Option<String>,
}

/// The parallel edges from one node to another. `from` and `to` are positions in the excerpt.
pub struct Bundle {
    pub from: usize,
    pub to: usize,
    pub edges: Vec<Edge>,
}

impl Excerpt {
    /// All of the graph, if there is room for it.
    pub fn whole(graph: &Graph, limits: DrawLimits) -> Option<Self> {
        let large = graph.nodes > limits.nodes;
        if graph.nodes > limits.placed_nodes || (large && (graph.node)(0).at.is_none()) {
            return None;
        }
        let all: Vec<usize> = (0..graph.nodes).collect();
        let bundles = bundles(graph, &all, None, limits.edges.max(2 * graph.nodes))?;
        Some(Self { nodes: nodes(graph, &all), bundles, centre: None, part: None })
    }

    /// The nodes around `centre`, with sources before it and targets after it.
    pub fn around(graph: &Graph, centre: usize) -> Self {
        let (targets, all_targets) = visible_targets(graph, centre);
        let sources = Sources::of(graph);
        let mut shown = sources.of_node(centre);
        shown.retain(|source| *source != centre && !targets.contains(source));
        let more_sources = shown.len().saturating_sub(MAX_SOURCES);
        shown.truncate(MAX_SOURCES);
        let position = shown.len();
        shown.push(centre);
        shown.extend(&targets);

        let node = (graph.node)(centre);
        let more_targets = all_targets - targets.len();
        let wider = (node.shape == Shape::Circle && more_sources + more_targets == 0)
            .then(|| widen(graph, &sources, &mut shown))
            .flatten();
        let noun = if node.id.is_none_or(|id| id.kind == Kind::State) { "states" } else { "nodes" };
        let name: String = node.label.to_string().chars().take(40).collect();
        let mut part = format!("Showing {} of {} {noun}: ", shown.len(), thousands(graph.nodes));
        part += &match wider {
            Some(_) => format!("those near {name}, with the edges among them."),
            None => format!("{name} and its neighbours, with only its own edges."),
        };
        for (more, way) in [(more_targets, "to"), (more_sources, "from")].into_iter().filter(|(more, _)| *more > 0) {
            part += &format!(" It also has edges {way} {} more.", thousands(more));
        }
        let bundles = wider.or_else(|| bundles(graph, &shown, Some(position), usize::MAX)).unwrap_or_default();
        Self { nodes: nodes(graph, &shown), bundles, centre: Some(position), part: Some(part) }
    }
}

fn nodes(graph: &Graph, indices: &[usize]) -> Vec<(usize, Node)> {
    indices.iter().map(|&index| (index, (graph.node)(index))).collect()
}

/// The edges among `shown`, or just those that touch `only`. None if they pass `max`.
fn bundles(graph: &Graph, shown: &[usize], only: Option<usize>, max: usize) -> Option<Vec<Bundle>> {
    let mut bundles: Vec<Bundle> = Vec::new();
    for (from, &index) in shown.iter().enumerate() {
        let first = bundles.len();
        for edge in (graph.edges)(index) {
            let to = shown.iter().position(|&other| other == edge.to);
            let Some(to) = to.filter(|&to| only.is_none_or(|only| only == from || only == to)) else { continue };
            match bundles[first..].iter_mut().find(|bundle| bundle.to == to) {
                Some(bundle) => bundle.edges.push(edge),
                None => bundles.push(Bundle { from, to, edges: vec![edge] }),
            }
        }
        if bundles.len() > max {
            return None;
        }
    }
    Some(bundles)
}

/// A page of the node's targets, and how many it has. While edges are being added, it is the page of the newest.
fn visible_targets(graph: &Graph, centre: usize) -> (Vec<usize>, usize) {
    let mut seen = rustc_hash::FxHashSet::default();
    let mut edges = (graph.edges)(centre);
    edges.retain(|edge| edge.to != centre && edge.to < graph.nodes && seen.insert(edge.to));
    let growing = edges.iter().any(|edge| edge.hidden);
    let newest = edges.iter().rposition(|edge| growing && !edge.hidden).unwrap_or(0);
    let page = edges.iter().skip(newest - newest % MAX_TARGETS).take(MAX_TARGETS);
    (page.map(|edge| edge.to).collect(), edges.len())
}

/// Adds whole rings of further neighbours while they fit, and gives all edges among the nodes if those fit.
fn widen(graph: &Graph, sources: &Sources, shown: &mut Vec<usize>) -> Option<Vec<Bundle>> {
    let mut edges = bundles(graph, shown, None, MAX_NEAR_EDGES)?;
    loop {
        let mut wider = shown.clone();
        for &node in shown.iter() {
            for next in (graph.edges)(node).iter().map(|edge| edge.to).chain(sources.of_node(node)) {
                if next < graph.nodes && !wider.contains(&next) {
                    wider.push(next);
                }
                if wider.len() > MAX_NEAR_STATES {
                    return Some(edges);
                }
            }
        }
        match bundles(graph, &wider, None, MAX_NEAR_EDGES) {
            Some(more) if wider.len() > shown.len() => (*shown, edges) = (wider, more),
            _ => return Some(edges),
        }
    }
}

/// Finds the nodes with an edge into a node.
struct Sources<'a> {
    graph: &'a Graph<'a>,
    /// By target, where the graph cannot say.
    found: Vec<Vec<usize>>,
}

impl<'a> Sources<'a> {
    fn of(graph: &'a Graph<'a>) -> Self {
        let searched = if graph.sources.is_none() && graph.nodes <= MAX_SEARCHED { graph.nodes } else { 0 };
        let mut found = vec![Vec::new(); searched];
        for from in 0..searched {
            for edge in (graph.edges)(from) {
                found.get_mut(edge.to).into_iter().for_each(|sources| sources.push(from));
            }
        }
        Self { graph, found }
    }

    fn of_node(&self, node: usize) -> Vec<usize> {
        let mut sources = match &self.graph.sources {
            Some(sources) => sources(node),
            None => self.found.get(node).cloned().unwrap_or_default(),
        };
        sources.sort_unstable();
        sources.dedup();
        sources.retain(|&source| source < self.graph.nodes);
        sources
    }
}
