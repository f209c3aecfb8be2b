//! An edge has a *slot* in each column: a door on a box's side, or a lane between boxes. Slots are lined up wherever
//! they can be.

use std::ops::Range;

use super::SPACING;
use crate::render::drawing::layout::columns::{Bead, Chain, Columns, Limits, spread, within};
use crate::render::drawing::layout::{Link, Plan};

/// The plan with each box tall enough for its doors. An edge meets the right side of its end that is first in `ranking`.
pub fn with_room_for_doors(plan: &Plan, ranking: &[usize]) -> Plan {
    let mut sides = vec![[0.0; 2]; plan.bodies.len()];
    for link in plan.links.iter().filter(|link| !link.is_loop()) {
        for (node, other) in [(link.from, link.to), (link.to, link.from)] {
            sides[node][usize::from(ranking[node] < ranking[other])] += door_room(link, node);
        }
    }
    let mut plan = plan.clone();
    for (body, [left, right]) in plan.bodies.iter_mut().zip(sides).filter(|(body, _)| !body.round) {
        body.size.y = body.size.y.max(f64::max(left, right) + 2.0);
    }
    plan
}

fn door_room(link: &Link, node: usize) -> f64 {
    if node == link.from { SPACING.max(link.label.y + 7.0) } else { SPACING }
}

#[derive(Clone, Copy)]
struct Slot {
    y: f64,
    limits: Limits,
    /// The room that it needs above, for itself and its label.
    apart: f64,
    /// For a door: the slots above and below it on the same side of the box. For a lane: in the same column.
    above: Option<usize>,
    below: Option<usize>,
    /// It is level with the next or last slot of its edge, and must not be pushed.
    lined_up: bool,
}

pub struct Slots {
    slots: Vec<Slot>,
    /// Each chain's slots, from the left.
    chains: Vec<Range<usize>>,
    /// The slots that compete for room, from the top: each node's left doors and right doors, then each column's lanes.
    groups: Vec<Vec<usize>>,
}

impl Slots {
    pub fn of(plan: &Plan, columns: &Columns) -> Self {
        let mut slots = Self::new(plan, columns);
        slots.space_out();
        let mut shortest_first = slots.chains.clone();
        shortest_first.sort_by_key(Range::len);
        for chain in shortest_first.iter().chain(&shortest_first) {
            slots.line_up(chain.clone());
        }
        slots
    }

    /// A chain's y in each of its columns.
    pub fn ys(&self, chain: usize) -> Vec<f64> {
        self.slots[self.chains[chain].clone()].iter().map(|slot| slot.y).collect()
    }

    fn new(plan: &Plan, columns: &Columns) -> Self {
        let doors = 2 * columns.y.len();
        let mut all =
            Self { slots: Vec::new(), chains: Vec::new(), groups: vec![Vec::new(); doors + columns.nodes.len()] };
        for chain in &columns.chains {
            let first = all.slots.len();
            for step in 0..=chain.gaps() {
                let column = columns.column[chain.left] + step;
                let (group, slot) = match chain.end_at(step) {
                    Some(node) => (2 * node + usize::from(step == 0), door(plan, columns, chain, node)),
                    None => (
                        doors + column,
                        slot(chain.ys[step], columns.lane(plan, column, chain.ys[step], None), SPACING),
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

    /// Brings each slot within its limits and away from its neighbours. On a crowded side the doors move closer.
    fn space_out(&mut self) {
        for group in self.groups.iter().filter(|group| !group.is_empty()) {
            let room = self.slots[group[group.len() - 1]].limits.1 - self.slots[group[0]].limits.0;
            let needed: f64 = group.iter().skip(1).map(|&slot| self.slots[slot].apart).sum();
            group.iter().for_each(|&slot| self.slots[slot].apart *= (room / needed.max(1.0)).min(1.0));
            let bead = |&slot: &usize| {
                let Slot { y, limits, apart, .. } = self.slots[slot];
                Bead { wish: y, limits, apart, weight: 1.0 }
            };
            let beads: Vec<Bead> = group.iter().map(bead).collect();
            group.iter().zip(spread(&beads)).for_each(|(&slot, y)| self.slots[slot].y = y);
        }
    }

    /// Where a slot can move, pushing aside those that are not yet lined up.
    fn freedom(&self, index: usize) -> Limits {
        let slot = self.slots[index];
        let ((mut least, mut most), mut between) = (slot.limits, 0.0);
        let mut pushed = slot;
        while let Some(above) = pushed.above.filter(|_| !pushed.lined_up) {
            between += pushed.apart;
            pushed = self.slots[above];
            least = least.max(between + if pushed.lined_up { pushed.y } else { pushed.limits.0 });
        }
        (pushed, between) = (slot, 0.0);
        while let Some(below) = pushed.below.filter(|_| !pushed.lined_up) {
            pushed = self.slots[below];
            between += pushed.apart;
            most = most.min(if pushed.lined_up { pushed.y } else { pushed.limits.1 } - between);
        }
        (least.min(slot.y), most.max(slot.y))
    }

    fn push_to(&mut self, index: usize, y: f64) {
        self.slots[index].y = y;
        let mut pusher = self.slots[index];
        while let Some(above) = pusher.above.filter(|&above| !self.slots[above].lined_up) {
            let slot = &mut self.slots[above];
            slot.y = within(slot.y.min(pusher.y - pusher.apart), slot.limits);
            pusher = *slot;
        }
        pusher = self.slots[index];
        while let Some(below) = pusher.below.filter(|&below| !self.slots[below].lined_up) {
            let slot = &mut self.slots[below];
            slot.y = within(slot.y.max(pusher.y + slot.apart), slot.limits);
            pusher = *slot;
        }
    }

    /// Breaks an edge into the fewest level runs, moving its doors as little as it can.
    fn line_up(&mut self, chain: Range<usize>) {
        self.slots[chain.clone()].iter_mut().for_each(|slot| slot.lined_up = false);
        let mut start = chain.start;
        while start < chain.end {
            let (mut end, mut shared) = (start + 1, self.freedom(start));
            while end < chain.end {
                let (least, most) = self.freedom(end);
                if least > shared.1 || most < shared.0 {
                    break;
                }
                (end, shared) = (end + 1, (shared.0.max(least), shared.1.min(most)));
            }
            let wish = match (start == chain.start, end == chain.end) {
                (true, true) => (self.slots[start].y + self.slots[end - 1].y) / 2.0,
                (false, true) => self.slots[end - 1].y,
                (_, false) => self.slots[start].y,
            };
            for index in start..end {
                self.push_to(index, within(wish, shared));
                self.slots[index].lined_up = end - start > 1;
            }
            start = end;
        }
    }
}

fn slot(y: f64, limits: Limits, apart: f64) -> Slot {
    Slot { y, limits, apart, above: None, below: None, lined_up: false }
}

/// A door starts near the middle of its side, leaning the way that its edge goes.
fn door(plan: &Plan, columns: &Columns, chain: &Chain, node: usize) -> Slot {
    let (link, body, centre) = (&plan.links[chain.link], plan.bodies[node], columns.y[node]);
    let reach = if body.round { body.size.y * 0.3 } else { body.size.y / 2.0 - 7.0 };
    let next = chain.ys[if node == chain.left { 1 } else { chain.gaps() - 1 }];
    // The two edges of a two-way pair must be in the same order at both ends.
    let nudge = if chain.left == link.from { 0.0 } else { 0.001 };
    let lean = (next - centre) / ((next - centre).abs() + 4.0 * reach);
    slot(centre + lean * reach + nudge, (centre - reach, centre + reach), door_room(link, node))
}
