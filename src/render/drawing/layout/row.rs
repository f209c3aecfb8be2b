//! A small automaton whose states follow one another is set in a straight row with arcs over and under it, as
//! textbooks draw it.

use super::Plan;
use super::columns::Columns;
use crate::render::drawing::geometry::point;
use crate::report::Flow;

const MOST_STATES: usize = 12;
const LEAST_GAP: f64 = 44.0;
/// The most that an arc may stand out.
const MOST_BEND: f64 = 150.0;

/// An edge that passes over states, from the column `left` to the column `right`.
struct Arc {
    link: usize,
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

/// The plan with every place and bend set, if a row has no more crossings than `columns`.
pub fn placed(plan: &Plan, columns: &Columns) -> Option<Plan> {
    if plan.flow != Flow::LeftToRight || plan.bodies.len() > MOST_STATES || columns.nodes.len() != plan.bodies.len() {
        return None;
    }
    let mut gaps = vec![LEAST_GAP; columns.nodes.len()];
    let mut arcs = Vec::new();
    for chain in &columns.chains {
        let (link, left, right) = (chain.link, columns.column[chain.left], columns.column[chain.right]);
        match chain.gaps() {
            1 => gaps[left] = gaps[left].max(LEAST_GAP + plan.links[link].label.x),
            _ => arcs.push(Arc { link, left, right, over: chain.left == plan.links[link].from, depth: 0.0 }),
        }
    }
    arcs.sort_by_key(|arc| arc.right - arc.left);
    if choose_sides(plan, columns, &mut arcs) > columns.crossings() {
        return None;
    }
    let xs = columns.xs(plan, &gaps);
    let mut placed = plan.clone();
    placed.bodies.iter_mut().zip(&columns.column).for_each(|(body, &column)| body.at = Some(point(xs[column], 0.0)));
    for index in 0..arcs.len() {
        let Arc { link, left, right, over, .. } = arcs[index];
        let length = |arc: &Arc| xs[arc.right] - xs[arc.left];
        let own = length(&arcs[index]);
        // An arc leaves more steeply than those inside it, and stands clear of their labels.
        let inside = arcs[..index].iter().filter(|arc| arc.over == over && left <= arc.left && arc.right <= right);
        let clear = |arc: &Arc| {
            let steeper = if arc.left == left || arc.right == right { arc.depth + 0.045 } else { 0.0 };
            steeper.max((arc.depth * length(arc) + plan.links[arc.link].label.y + 14.0) / own)
        };
        let least = if over && has_loop_between(plan, columns, &arcs[index]) { 80.0 } else { 42.0 };
        arcs[index].depth = inside.map(clear).fold((least / own).max(0.16), f64::max);
        let bend = Some(arcs[index].depth * own).filter(|&bend| bend <= MOST_BEND)?;
        let forwards = columns.column[plan.links[link].from] == left;
        placed.links[link].bend = Some(if over == forwards { bend } else { -bend });
    }
    Some(placed)
}

fn has_loop_between(plan: &Plan, columns: &Columns, arc: &Arc) -> bool {
    columns.nodes[arc.left + 1..arc.right].iter().flatten().any(|&node| plan.loop_at(node).is_some())
}

/// Turns arcs over while that saves crossings, spares a loop or thins a crowd, and counts the crossings that are left.
fn choose_sides(plan: &Plan, columns: &Columns, arcs: &mut [Arc]) -> usize {
    let crossings = |arcs: &[Arc], index: usize, over: bool| {
        arcs.iter().filter(|other| other.over == over && other.crosses(&arcs[index])).count()
    };
    for index in (0..3).flat_map(|_| 0..arcs.len()).collect::<Vec<_>>() {
        let over_loop = has_loop_between(plan, columns, &arcs[index]);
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
