//! Smooth edges between circles, which cannot touch a node.
//!
//! A *gate* is an upright line: one on each side of a column, and one in the middle of each gap. An edge has a
//! *station* on each gate that it passes, free to slide between the nodes above and below. The edges are pulled taut
//! like strings, and each is then drawn through as few of its stations as keeps it near them all.

use std::ops::Range;

use super::columns::{Bead, Chain, Columns, Limits, spread};
use super::{Layout, Plan, Route, fittings, labels};
use crate::render::drawing::curve::Curve;
use crate::render::drawing::geometry::{Outline, Point, point};
use crate::report::Flow;

/// Between two edges.
const SPACING: f64 = 11.0;
/// Between the middles of a two-way pair.
const PAIR_SPACING: f64 = 26.0;
/// How far past its leeway an edge may go, for the sake of being one arc.
const ARC_TOLERANCE: f64 = 3.0;
const SWEEPS: usize = 20;
/// For each column: its left side, its right side, and the gap after it.
const GATES: usize = 3;

pub fn route(plan: &Plan, columns: &Columns) -> Layout {
    let xs = columns.xs(plan, &gaps(plan, columns));
    let mut layout = columns.layout(plan, &xs);
    let mut lanes = Lanes { stations: Vec::new(), strands: Vec::new(), gates: vec![Vec::new(); GATES * xs.len()] };
    columns.chains.iter().for_each(|chain| lanes.add(plan, columns, &xs, chain));
    lanes.pull_taut();
    let leeway = lanes.leeway();
    for (chain, strand) in columns.chains.iter().zip(&lanes.strands) {
        let link = &plan.links[chain.link];
        let others = layout.outlines.iter().enumerate().filter(|(node, _)| ![link.from, link.to].contains(node));
        let nodes: Vec<Outline> = others.map(|(_, node)| node.grown(6.0)).collect();
        let curve = lanes.arc(strand, &leeway, &nodes).unwrap_or_else(|| lanes.curve(strand, &leeway));
        let label = strand.label_beside(&curve, link.label);
        let curve = if chain.left == link.from { curve } else { curve.reversed() };
        layout.routes[chain.link] =
            Route { curve: curve.between(layout.outlines[link.from], layout.outlines[link.to]), label };
    }
    fittings::add_loops(plan, &mut layout);
    layout
}

/// Each gap is wide enough for its labels, and for its steepest edge.
fn gaps(plan: &Plan, columns: &Columns) -> Vec<f64> {
    let (least, steepness) = if plan.flow == Flow::LeftToRight { (44.0, 0.4) } else { (28.0, 0.2) };
    let mut gaps = vec![least; columns.nodes.len()];
    for chain in &columns.chains {
        for (step, (gap, ys)) in gaps[columns.column[chain.left]..].iter_mut().zip(chain.ys.windows(2)).enumerate() {
            let label = if step == chain.gaps() / 2 { plan.links[chain.link].label.x } else { 0.0 };
            let bows = if plan.reverse_of(&plan.links[chain.link]).is_some() { 14.0 } else { 0.0 };
            *gap = f64::max(*gap, least + label + bows).max(((ys[1] - ys[0]).abs() * steepness).min(220.0));
        }
    }
    gaps
}

#[derive(Clone, Copy)]
struct Station {
    at: Point,
    strand: usize,
    /// Beside a column, its rank from the top: the y in that column, then in the one across the gap.
    order: (f64, f64),
    limits: Limits,
    /// The node at which the edge ends here.
    door_of: Option<usize>,
}

/// An edge, as the stations that it passes.
struct Strand {
    stations: Range<usize>,
    /// The centres of its left and right nodes.
    ends: [Point; 2],
    /// The station at its label.
    label: usize,
    label_height: f64,
    label_below: bool,
    /// Another edge joins the same nodes the other way.
    two_way: bool,
}

impl Strand {
    fn is_short(&self) -> bool {
        self.stations.len() == GATES
    }

    /// Beside the middle of `curve`, which runs from left to right.
    fn label_beside(&self, curve: &Curve, size: Point) -> Outline {
        let [left, right] = self.ends;
        if self.two_way && self.is_short() {
            return labels::at_middle(&curve.flattened(), left, right, size);
        }
        let (on, middle) = (|x: f64| point(x, curve.height_at(x)), (left.x + right.x) / 2.0);
        let above = (on(middle + 1.0) - on(middle - 1.0)).unit().left();
        labels::beside(on(middle), above * if self.label_below { -1.0 } else { 1.0 }, size, 0.0)
    }
}

struct Lanes {
    stations: Vec<Station>,
    strands: Vec<Strand>,
    /// The stations on each gate, from the top.
    gates: Vec<Vec<usize>>,
}

impl Lanes {
    fn add(&mut self, plan: &Plan, columns: &Columns, xs: &[f64], chain: &Chain) {
        let (first, link) = (self.stations.len(), &plan.links[chain.link]);
        let two_way = plan.reverse_of(link).is_some();
        // Of a two-way pair, the edge that runs back goes underneath.
        let backwards = chain.left != link.from;
        let nudge = if two_way && backwards { 0.01 } else { 0.0 };
        for (step, ys) in chain.ys.windows(2).enumerate() {
            let column = columns.column[chain.left] + step;
            let side = |offset: usize, outwards: f64| {
                let (column, door_of, y) = (column + offset, chain.end_at(step + offset), ys[offset]);
                let reach = columns.half_width(plan, column);
                let (mut least, most) = columns.lane(plan, column, y, door_of);
                if door_of.is_some_and(|node| plan.loop_at(node).is_some()) {
                    least = least.max(y - 0.9 * reach);
                }
                let (at, order) = (point(xs[column] + outwards * reach, y + nudge), (y, ys[1 - offset] + nudge));
                Station { at, strand: self.strands.len(), order, limits: (least, most), door_of }
            };
            let (left, right) = (side(0, 1.0), side(1, -1.0));
            let middle =
                Station { at: left.at.towards(right.at, 0.5), limits: (f64::MIN, f64::MAX), door_of: None, ..left };
            for (gate, station) in (GATES * column + 1..).zip([left, middle, right]) {
                self.gates[gate].push(self.stations.len());
                self.stations.push(station);
            }
        }
        let ends = [chain.left, chain.right].map(|node| point(xs[columns.column[node]], columns.y[node]));
        let sag = chain.ys[chain.ys.len() / 2] - ends[0].y.max(ends[1].y);
        self.strands.push(Strand {
            stations: first..self.stations.len(),
            ends,
            label: (first + self.stations.len()) / 2,
            label_height: link.label.y,
            label_below: match chain.gaps() {
                1 if two_way => backwards,
                1 => plan.flow == Flow::TopToBottom && ends[1].y >= ends[0].y,
                _ => sag > 1.0,
            },
            two_way,
        });
    }

    fn pull_taut(&mut self) {
        let gates = self.gates.len();
        for gate in (0..SWEEPS).flat_map(|_| (0..gates).chain((0..gates).rev())) {
            let mut wishes: Vec<(usize, f64)> =
                self.gates[gate].iter().map(|&station| (station, self.in_line(station))).collect();
            // In a gap there is no node to keep to one side of, so the order is free.
            let in_gap = gate % GATES == 2;
            let key = |&(station, wish): &(usize, f64)| if in_gap { (wish, 0.0) } else { self.stations[station].order };
            wishes.sort_by(|a, b| key(a).0.total_cmp(&key(b).0).then(key(a).1.total_cmp(&key(b).1)));
            self.gates[gate] = wishes.iter().map(|&(station, _)| station).collect();
            let bead = |(position, &(station, wish)): (usize, &(usize, f64))| {
                let strand = &self.strands[self.stations[station].strand];
                let weight = if strand.is_short() && !strand.two_way { 30.0 } else { 1.0 };
                Bead { wish, limits: self.stations[station].limits, apart: self.apart(gate, position), weight }
            };
            let beads: Vec<Bead> = wishes.iter().enumerate().map(bead).collect();
            wishes.iter().zip(spread(&beads)).for_each(|(&(station, _), y)| self.stations[station].at.y = y);
        }
    }

    /// The points before and after a station on its edge.
    fn neighbours(&self, station: usize) -> [Point; 2] {
        let strand = &self.strands[self.stations[station].strand];
        let neighbour =
            |index: usize, end: Point| if strand.stations.contains(&index) { self.stations[index].at } else { end };
        [neighbour(station.wrapping_sub(1), strand.ends[0]), neighbour(station + 1, strand.ends[1])]
    }

    /// The y at which a station would be in line with its neighbours.
    fn in_line(&self, station: usize) -> f64 {
        let [before, after] = self.neighbours(station);
        before.towards(after, (self.stations[station].at.x - before.x) / (after.x - before.x).max(1e-6)).y
    }

    /// How far the station at `position` on a gate stays from the one above.
    fn apart(&self, gate: usize, position: usize) -> f64 {
        let Some(&[upper, lower]) = self.gates[gate].get(position.wrapping_sub(1)..=position) else { return 0.0 };
        let (above, below) = (&self.stations[upper], &self.stations[lower]);
        let (over, under) = (&self.strands[above.strand], &self.strands[below.strand]);
        if below.door_of.is_some() && below.door_of == above.door_of {
            let sharing = self.gates[gate].iter().filter(|&&other| self.stations[other].door_of == below.door_of);
            return SPACING.min(90.0 / sharing.count() as f64);
        }
        let ([a, b], [c, d]) = (self.neighbours(upper), self.neighbours(lower));
        match gate % GATES == 2 {
            true if over.ends == under.ends && over.is_short() => PAIR_SPACING,
            true if (a.y - c.y) * (b.y - d.y) < 0.0 => 0.0,
            _ => {
                let hangs = if over.label == upper && over.label_below { over.label_height } else { 0.0 };
                let stands = if under.label == lower && !under.label_below { under.label_height } else { 0.0 };
                SPACING + hangs + stands
            }
        }
    }

    /// How far the drawn curve may stray at each station.
    fn leeway(&self) -> Vec<Limits> {
        const TOLERANCE: f64 = 2.5;
        let mut leeway: Vec<Limits> = self.stations.iter().map(|station| station.limits).collect();
        for (gate, stations) in self.gates.iter().enumerate() {
            for (position, pair) in (1..).zip(stations.windows(2)) {
                let (above, below) = (self.stations[pair[0]].at.y, self.stations[pair[1]].at.y);
                let apart = self.apart(gate, position);
                let spare = if apart > 0.0 { (below - above - apart).max(0.0) / 2.0 } else { 2.0 * SPACING };
                leeway[pair[0]].1 = leeway[pair[0]].1.min(above + spare);
                leeway[pair[1]].0 = leeway[pair[1]].0.max(below - spare);
            }
        }
        leeway.into_iter().map(|(least, most)| (least - TOLERANCE, most + TOLERANCE)).collect()
    }

    /// A straight line or a single arc, where one keeps near the stations and clear of `nodes`.
    fn arc(&self, strand: &Strand, leeway: &[Limits], nodes: &[Outline]) -> Option<Curve> {
        let [left, right] = strand.ends;
        let is_clear = |arc: &Curve| {
            let path = arc.flattened();
            let extent = Outline::around(&path);
            !nodes.iter().any(|node| node.may_touch(extent) && node.is_cut_by_path(&path))
        };
        if strand.two_way && strand.is_short() {
            let bend = fittings::two_way_bend((right - left).length()) * if strand.label_below { -1.0 } else { 1.0 };
            return Some(Curve::arc(left, right, bend, 1.0)).filter(is_clear);
        }
        let normal = (right - left).unit().left();
        let offsets = self.stations[strand.stations.clone()].iter().map(|station| (station.at - left).dot(normal));
        let farthest = offsets.max_by(|a, b| a.abs().total_cmp(&b.abs()))?;
        let arcs = [0.0, 1.0, 1.2, 1.5].into_iter().map(|share| Curve::arc(left, right, farthest * share, 1.0));
        arcs.filter(|arc| self.misses(strand, leeway, arc).all(|(miss, _)| miss <= ARC_TOLERANCE)).find(is_clear)
    }

    /// Each of an edge's stations, with how far outside its leeway `curve` passes.
    fn misses(&self, strand: &Strand, leeway: &[Limits], curve: &Curve) -> impl Iterator<Item = (f64, Point)> {
        strand.stations.clone().map(move |station| {
            let (at, (least, most)) = (self.stations[station].at, leeway[station]);
            let y = curve.height_at(at.x);
            ((least - y).max(y - most), at)
        })
    }

    /// Begins with the ends alone, and ties the curve to the station that it misses by most until it misses none.
    fn curve(&self, strand: &Strand, leeway: &[Limits]) -> Curve {
        let mut knots = strand.ends.to_vec();
        if strand.two_way && strand.is_short() {
            knots.insert(1, self.stations[strand.label].at);
        }
        loop {
            let curve = Curve::monotone(&knots);
            let untied = self.misses(strand, leeway, &curve).filter(|(miss, at)| *miss > 0.0 && !knots.contains(at));
            let Some((_, worst)) = untied.max_by(|a, b| a.0.total_cmp(&b.0)) else { return curve };
            knots.insert(knots.partition_point(|knot| knot.x < worst.x), worst);
        }
    }
}
