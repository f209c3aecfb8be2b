//! An edge has a *slot* in each rank: a port on a box's side, or a dummy node between boxes. Slots are lined up
//! wherever they can be.

use std::ops::Range;

use super::SPACING;
use crate::render::drawing::layout::ranks::{Chain, Interval, Ranks, SpacedItem, clamp, separate};
use crate::render::drawing::layout::{EdgeSpec, LayoutInput};

/// The input with each box tall enough for its ports. An edge meets the right side of its lower-numbered end.
pub fn with_space_for_ports(input: &LayoutInput, numbering: &[usize]) -> LayoutInput {
    let mut sides = vec![[0.0; 2]; input.nodes.len()];
    for edge in input.edges.iter().filter(|edge| !edge.is_loop()) {
        for (node, other) in [(edge.from, edge.to), (edge.to, edge.from)] {
            sides[node][usize::from(numbering[node] < numbering[other])] += port_space(edge, node);
        }
    }
    let mut input = input.clone();
    for (spec, [left, right]) in input.nodes.iter_mut().zip(sides).filter(|(spec, _)| !spec.round) {
        spec.size.y = spec.size.y.max(f64::max(left, right) + 2.0);
    }
    input
}

fn port_space(edge: &EdgeSpec, node: usize) -> f64 {
    if node == edge.from { SPACING.max(edge.label.y + 7.0) } else { SPACING }
}

#[derive(Clone, Copy)]
struct Slot {
    y: f64,
    limits: Interval,
    /// The room that it needs above, for itself and its label.
    separation: f64,
    /// For a port: the slots above and below it on the same side of the box. For a dummy node: in the same rank.
    above: Option<usize>,
    below: Option<usize>,
    /// It is level with the next or last slot of its edge, and must not be pushed.
    lined_up: bool,
}

pub struct Slots {
    slots: Vec<Slot>,
    /// Each chain's slots, from the left.
    chains: Vec<Range<usize>>,
    /// Slots that compete for room, from the top: each node's left and right ports, then each rank's dummy nodes.
    groups: Vec<Vec<usize>>,
}

impl Slots {
    pub fn of(input: &LayoutInput, ranks: &Ranks) -> Self {
        let mut slots = Self::new(input, ranks);
        slots.space_out();
        let mut shortest_first = slots.chains.clone();
        shortest_first.sort_by_key(Range::len);
        for chain in shortest_first.iter().chain(&shortest_first) {
            slots.line_up(chain.clone());
        }
        slots
    }

    /// A chain's y in each of its ranks.
    pub fn ys(&self, chain: usize) -> Vec<f64> {
        self.slots[self.chains[chain].clone()].iter().map(|slot| slot.y).collect()
    }

    fn new(input: &LayoutInput, ranks: &Ranks) -> Self {
        let ports = 2 * ranks.y.len();
        let mut all =
            Self { slots: Vec::new(), chains: Vec::new(), groups: vec![Vec::new(); ports + ranks.nodes.len()] };
        for chain in &ranks.chains {
            let first = all.slots.len();
            for step in 0..=chain.gaps() {
                let rank = ranks.rank[chain.left] + step;
                let (group, slot) = match chain.end_at(step) {
                    Some(node) => (2 * node + usize::from(step == 0), port(input, ranks, chain, node)),
                    None => (
                        ports + rank,
                        slot(chain.ys[step], ranks.free_interval(input, rank, chain.ys[step], None), SPACING),
                    ),
                };
                all.groups[group].push(all.slots.len());
                all.slots.push(slot);
            }
            all.chains.push(first..all.slots.len());
        }
        for group in &mut all.groups {
            group.sort_by(|&a, &b| all.slots[a].y.total_cmp(&all.slots[b].y));
            for pair in group.windows(2) {
                (all.slots[pair[0]].below, all.slots[pair[1]].above) = (Some(pair[1]), Some(pair[0]));
            }
        }
        all
    }

    /// Brings each slot within its limits and away from its neighbours. On a crowded side the ports move closer.
    fn space_out(&mut self) {
        for group in self.groups.iter().filter(|group| !group.is_empty()) {
            let space = self.slots[group[group.len() - 1]].limits.1 - self.slots[group[0]].limits.0;
            let needed: f64 = group.iter().skip(1).map(|&slot| self.slots[slot].separation).sum();
            group.iter().for_each(|&slot| self.slots[slot].separation *= (space / needed.max(1.0)).min(1.0));
            let item = |&slot: &usize| {
                let Slot { y, limits, separation, .. } = self.slots[slot];
                SpacedItem { preferred: y, limits, separation, weight: 1.0 }
            };
            let items: Vec<SpacedItem> = group.iter().map(item).collect();
            group.iter().zip(separate(&items)).for_each(|(&slot, y)| self.slots[slot].y = y);
        }
    }

    /// Where a slot can move, pushing aside those that are not yet lined up.
    fn movable_range(&self, index: usize) -> Interval {
        let slot = self.slots[index];
        let ((mut min, mut max), mut between) = (slot.limits, 0.0);
        let mut pushed = slot;
        while let Some(above) = pushed.above.filter(|_| !pushed.lined_up) {
            between += pushed.separation;
            pushed = self.slots[above];
            min = min.max(between + if pushed.lined_up { pushed.y } else { pushed.limits.0 });
        }
        (pushed, between) = (slot, 0.0);
        while let Some(below) = pushed.below.filter(|_| !pushed.lined_up) {
            pushed = self.slots[below];
            between += pushed.separation;
            max = max.min(if pushed.lined_up { pushed.y } else { pushed.limits.1 } - between);
        }
        (min.min(slot.y), max.max(slot.y))
    }

    fn push_to(&mut self, index: usize, y: f64) {
        self.slots[index].y = y;
        let mut pusher = self.slots[index];
        while let Some(above) = pusher.above.filter(|&above| !self.slots[above].lined_up) {
            let slot = &mut self.slots[above];
            slot.y = clamp(slot.y.min(pusher.y - pusher.separation), slot.limits);
            pusher = *slot;
        }
        pusher = self.slots[index];
        while let Some(below) = pusher.below.filter(|&below| !self.slots[below].lined_up) {
            let slot = &mut self.slots[below];
            slot.y = clamp(slot.y.max(pusher.y + slot.separation), slot.limits);
            pusher = *slot;
        }
    }

    /// Breaks an edge into the fewest level runs, moving its ports as little as it can.
    fn line_up(&mut self, chain: Range<usize>) {
        self.slots[chain.clone()].iter_mut().for_each(|slot| slot.lined_up = false);
        let mut start = chain.start;
        while start < chain.end {
            let (mut end, mut shared) = (start + 1, self.movable_range(start));
            while end < chain.end {
                let (min, max) = self.movable_range(end);
                if min > shared.1 || max < shared.0 {
                    break;
                }
                (end, shared) = (end + 1, (shared.0.max(min), shared.1.min(max)));
            }
            let preferred = match (start == chain.start, end == chain.end) {
                (true, true) => (self.slots[start].y + self.slots[end - 1].y) / 2.0,
                (false, true) => self.slots[end - 1].y,
                (_, false) => self.slots[start].y,
            };
            for index in start..end {
                self.push_to(index, clamp(preferred, shared));
                self.slots[index].lined_up = end - start > 1;
            }
            start = end;
        }
    }
}

fn slot(y: f64, limits: Interval, separation: f64) -> Slot {
    Slot { y, limits, separation, above: None, below: None, lined_up: false }
}

/// A port starts near the middle of its side, leaning the way that its edge goes.
fn port(input: &LayoutInput, ranks: &Ranks, chain: &Chain, node: usize) -> Slot {
    let (edge, spec, centre) = (&input.edges[chain.edge], input.nodes[node], ranks.y[node]);
    let reach = if spec.round { spec.size.y * 0.3 } else { spec.size.y / 2.0 - 7.0 };
    let next = chain.ys[if node == chain.left { 1 } else { chain.gaps() - 1 }];
    // The two edges of a two-way pair must be in the same order at both ends.
    let nudge = if chain.left == edge.from { 0.0 } else { 0.001 };
    let lean = (next - centre) / ((next - centre).abs() + 4.0 * reach);
    slot(centre + lean * reach + nudge, (centre - reach, centre + reach), port_space(edge, node))
}
