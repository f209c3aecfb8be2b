//! A small automaton whose states follow one another is set in a straight row with arcs over and under it, as
//! textbooks draw it.

use super::LayoutInput;
use super::ranks::Ranks;
use crate::render::drawing::geometry::point;
use crate::report::Flow;

const MAX_STATES: usize = 12;
const MIN_GAP: f64 = 44.0;
/// The most that an arc may stand out.
const MAX_BEND: f64 = 150.0;

/// An edge that passes over states, from the rank `left` to the rank `right`.
struct Arc {
    edge: usize,
    left: usize,
    right: usize,
    over: bool,
    /// How far it stands out, as a share of its length.
    depth: f64,
}

impl Arc {
    fn crosses(&self, other: &Arc) -> bool {
        let enters = |a: &Arc, b: &Arc| a.left < b.left && b.left < a.right && a.right < b.right;
        enters(self, other) || enters(other, self)
    }
}

/// The input with every place and bend set, if a row has no more crossings than `ranks`.
pub fn placed(input: &LayoutInput, ranks: &Ranks) -> Option<LayoutInput> {
    if input.flow != Flow::LeftToRight || input.nodes.len() > MAX_STATES || ranks.nodes.len() != input.nodes.len() {
        return None;
    }
    let mut gaps = vec![MIN_GAP; ranks.nodes.len()];
    let mut arcs = Vec::new();
    for chain in &ranks.chains {
        let (edge, left, right) = (chain.edge, ranks.rank[chain.left], ranks.rank[chain.right]);
        match chain.gaps() {
            1 => gaps[left] = gaps[left].max(MIN_GAP + input.edges[edge].label.x),
            _ => arcs.push(Arc { edge, left, right, over: chain.left == input.edges[edge].from, depth: 0.0 }),
        }
    }
    arcs.sort_by_key(|arc| arc.right - arc.left);
    if choose_sides(input, ranks, &mut arcs) > ranks.crossings() {
        return None;
    }
    let xs = ranks.xs(input, &gaps);
    let mut placed = input.clone();
    placed.nodes.iter_mut().zip(&ranks.rank).for_each(|(spec, &rank)| spec.at = Some(point(xs[rank], 0.0)));
    for index in 0..arcs.len() {
        let Arc { edge, left, right, over, .. } = arcs[index];
        let length = |arc: &Arc| xs[arc.right] - xs[arc.left];
        let own = length(&arcs[index]);
        // An arc leaves more steeply than those inside it, and stands clear of their labels.
        let inside = arcs[..index].iter().filter(|arc| arc.over == over && left <= arc.left && arc.right <= right);
        let clear = |arc: &Arc| {
            let steeper = if arc.left == left || arc.right == right { arc.depth + 0.045 } else { 0.0 };
            steeper.max((arc.depth * length(arc) + input.edges[arc.edge].label.y + 14.0) / own)
        };
        let min = if over && has_loop_between(input, ranks, &arcs[index]) { 80.0 } else { 42.0 };
        arcs[index].depth = inside.map(clear).fold((min / own).max(0.16), f64::max);
        let bend = Some(arcs[index].depth * own).filter(|&bend| bend <= MAX_BEND)?;
        let forwards = ranks.rank[input.edges[edge].from] == left;
        placed.edges[edge].bend = Some(if over == forwards { bend } else { -bend });
    }
    Some(placed)
}

fn has_loop_between(input: &LayoutInput, ranks: &Ranks, arc: &Arc) -> bool {
    ranks.nodes[arc.left + 1..arc.right].iter().flatten().any(|&node| input.loop_at(node).is_some())
}

/// Flips arcs while that saves crossings, avoids a loop or evens out the sides. Returns the crossings that are left.
fn choose_sides(input: &LayoutInput, ranks: &Ranks, arcs: &mut [Arc]) -> usize {
    let crossings = |arcs: &[Arc], index: usize, over: bool| {
        arcs.iter().filter(|other| other.over == over && other.crosses(&arcs[index])).count()
    };
    for index in (0..3).flat_map(|_| 0..arcs.len()).collect::<Vec<_>>() {
        let over_loop = has_loop_between(input, ranks, &arcs[index]);
        let Arc { left, right, .. } = arcs[index];
        let crowd = |over: bool| {
            arcs.iter().filter(|arc| arc.over == over && (arc.left == left) != (arc.right == right)).count()
        };
        let cost = |over: bool| 8 * crossings(arcs, index, over) + 2 * usize::from(over && over_loop) + crowd(over) / 2;
        let over = arcs[index].over;
        arcs[index].over = over != (cost(!over) < cost(over));
    }
    (0..arcs.len()).map(|index| crossings(arcs, index, arcs[index].over)).sum::<usize>() / 2
}
