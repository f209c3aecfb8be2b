//! Smooth edges between circles, which cannot touch a node.
//!
//! There is a vertical *scanline* on each side of a rank and in the middle of each gap. An edge has a *waypoint* on
//! each scanline that it crosses, which can slide between the nodes above and below. The waypoints are moved to
//! straighten the edges. Each edge is then drawn through as few of its waypoints as will keep it near all of them.

use std::ops::Range;

use super::ranks::{Chain, Interval, Ranks, SpacedItem, separate};
use super::{Layout, LayoutInput, Route, labels, loops};
use crate::render::drawing::curve::Curve;
use crate::render::drawing::geometry::{Outline, Point, point};
use crate::report::Flow;

/// Between two edges.
const SPACING: f64 = 11.0;
/// Between the middles of a two-way pair.
const PAIR_SPACING: f64 = 26.0;
/// How far past its slack an edge may go, for the sake of being one arc.
const ARC_TOLERANCE: f64 = 3.0;
const SWEEPS: usize = 20;
/// For each rank: its left side, its right side, and the gap after it.
const SCANLINES: usize = 3;

pub fn route(input: &LayoutInput, ranks: &Ranks) -> Layout {
    let xs = ranks.xs(input, &gaps(input, ranks));
    let mut layout = ranks.layout(input, &xs);
    let mut router =
        SplineRouter { waypoints: Vec::new(), splines: Vec::new(), scanlines: vec![Vec::new(); SCANLINES * xs.len()] };
    ranks.chains.iter().for_each(|chain| router.add(input, ranks, &xs, chain));
    router.straighten();
    let slack = router.slack();
    for (chain, spline) in ranks.chains.iter().zip(&router.splines) {
        let edge = &input.edges[chain.edge];
        let others = layout.outlines.iter().enumerate().filter(|(node, _)| ![edge.from, edge.to].contains(node));
        let nodes: Vec<Outline> = others.map(|(_, node)| node.grown(6.0)).collect();
        let curve = router.arc(spline, &slack, &nodes).unwrap_or_else(|| router.curve(spline, &slack));
        let label = spline.label_beside(&curve, edge.label);
        let curve = if chain.left == edge.from { curve } else { curve.reversed() };
        layout.routes[chain.edge] =
            Route { curve: curve.between(layout.outlines[edge.from], layout.outlines[edge.to]), label };
    }
    loops::add_loops(input, &mut layout);
    layout
}

/// Each gap is wide enough for its labels, and for its steepest edge.
fn gaps(input: &LayoutInput, ranks: &Ranks) -> Vec<f64> {
    let (min, steepness) = if input.flow == Flow::LeftToRight { (44.0, 0.4) } else { (28.0, 0.2) };
    let mut gaps = vec![min; ranks.nodes.len()];
    for chain in &ranks.chains {
        for (step, (gap, ys)) in gaps[ranks.rank[chain.left]..].iter_mut().zip(chain.ys.windows(2)).enumerate() {
            let label = if step == chain.gaps() / 2 { input.edges[chain.edge].label.x } else { 0.0 };
            let bows = if input.reverse_of(&input.edges[chain.edge]).is_some() { 14.0 } else { 0.0 };
            *gap = f64::max(*gap, min + label + bows).max(((ys[1] - ys[0]).abs() * steepness).min(220.0));
        }
    }
    gaps
}

#[derive(Clone, Copy)]
struct Waypoint {
    at: Point,
    spline: usize,
    /// Beside a rank, its order from the top: the y in that rank, then in the one across the gap.
    order: (f64, f64),
    limits: Interval,
    /// The node at which the edge ends here.
    port_of: Option<usize>,
}

/// An edge, as the waypoints that it passes.
struct Spline {
    waypoints: Range<usize>,
    /// The centres of its left and right nodes.
    ends: [Point; 2],
    /// The waypoint at its label.
    label: usize,
    label_height: f64,
    label_below: bool,
    /// Another edge joins the same nodes the other way.
    two_way: bool,
}

impl Spline {
    fn is_short(&self) -> bool {
        self.waypoints.len() == SCANLINES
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

struct SplineRouter {
    waypoints: Vec<Waypoint>,
    splines: Vec<Spline>,
    /// The waypoints on each scanline, from the top.
    scanlines: Vec<Vec<usize>>,
}

impl SplineRouter {
    fn add(&mut self, input: &LayoutInput, ranks: &Ranks, xs: &[f64], chain: &Chain) {
        let (first, edge) = (self.waypoints.len(), &input.edges[chain.edge]);
        let two_way = input.reverse_of(edge).is_some();
        // Of a two-way pair, the edge that runs back goes underneath.
        let backwards = chain.left != edge.from;
        let nudge = if two_way && backwards { 0.01 } else { 0.0 };
        for (step, ys) in chain.ys.windows(2).enumerate() {
            let rank = ranks.rank[chain.left] + step;
            let side = |offset: usize, outwards: f64| {
                let (rank, port_of, y) = (rank + offset, chain.end_at(step + offset), ys[offset]);
                let reach = ranks.half_width(input, rank);
                let (mut min, max) = ranks.free_interval(input, rank, y, port_of);
                if port_of.is_some_and(|node| input.loop_at(node).is_some()) {
                    min = min.max(y - 0.9 * reach);
                }
                let (at, order) = (point(xs[rank] + outwards * reach, y + nudge), (y, ys[1 - offset] + nudge));
                Waypoint { at, spline: self.splines.len(), order, limits: (min, max), port_of }
            };
            let (left, right) = (side(0, 1.0), side(1, -1.0));
            let middle =
                Waypoint { at: left.at.towards(right.at, 0.5), limits: (f64::MIN, f64::MAX), port_of: None, ..left };
            for (scanline, waypoint) in (SCANLINES * rank + 1..).zip([left, middle, right]) {
                self.scanlines[scanline].push(self.waypoints.len());
                self.waypoints.push(waypoint);
            }
        }
        let ends = [chain.left, chain.right].map(|node| point(xs[ranks.rank[node]], ranks.y[node]));
        let sag = chain.ys[chain.ys.len() / 2] - ends[0].y.max(ends[1].y);
        self.splines.push(Spline {
            waypoints: first..self.waypoints.len(),
            ends,
            label: (first + self.waypoints.len()) / 2,
            label_height: edge.label.y,
            label_below: match chain.gaps() {
                1 if two_way => backwards,
                1 => input.flow == Flow::TopToBottom && ends[1].y >= ends[0].y,
                _ => sag > 1.0,
            },
            two_way,
        });
    }

    fn straighten(&mut self) {
        let scanlines = self.scanlines.len();
        for scanline in (0..SWEEPS).flat_map(|_| (0..scanlines).chain((0..scanlines).rev())) {
            let mut targets: Vec<(usize, f64)> =
                self.scanlines[scanline].iter().map(|&waypoint| (waypoint, self.in_line(waypoint))).collect();
            // In a gap there is no node to keep to one side of, so the order is free.
            let in_gap = scanline % SCANLINES == 2;
            let key = |&(waypoint, preferred): &(usize, f64)| {
                if in_gap { (preferred, 0.0) } else { self.waypoints[waypoint].order }
            };
            targets.sort_by(|a, b| key(a).0.total_cmp(&key(b).0).then(key(a).1.total_cmp(&key(b).1)));
            self.scanlines[scanline] = targets.iter().map(|&(waypoint, _)| waypoint).collect();
            let item = |(position, &(waypoint, preferred)): (usize, &(usize, f64))| {
                let spline = &self.splines[self.waypoints[waypoint].spline];
                let weight = if spline.is_short() && !spline.two_way { 30.0 } else { 1.0 };
                SpacedItem {
                    preferred,
                    limits: self.waypoints[waypoint].limits,
                    separation: self.separation(scanline, position),
                    weight,
                }
            };
            let items: Vec<SpacedItem> = targets.iter().enumerate().map(item).collect();
            targets.iter().zip(separate(&items)).for_each(|(&(waypoint, _), y)| self.waypoints[waypoint].at.y = y);
        }
    }

    /// The points before and after a waypoint on its edge.
    fn neighbours(&self, waypoint: usize) -> [Point; 2] {
        let spline = &self.splines[self.waypoints[waypoint].spline];
        let neighbour =
            |index: usize, end: Point| if spline.waypoints.contains(&index) { self.waypoints[index].at } else { end };
        [neighbour(waypoint.wrapping_sub(1), spline.ends[0]), neighbour(waypoint + 1, spline.ends[1])]
    }

    /// The y at which a waypoint would be in line with its neighbours.
    fn in_line(&self, waypoint: usize) -> f64 {
        let [before, after] = self.neighbours(waypoint);
        before.towards(after, (self.waypoints[waypoint].at.x - before.x) / (after.x - before.x).max(1e-6)).y
    }

    /// How far the waypoint at `position` on a scanline stays from the one above.
    fn separation(&self, scanline: usize, position: usize) -> f64 {
        let Some(&[upper, lower]) = self.scanlines[scanline].get(position.wrapping_sub(1)..=position) else {
            return 0.0;
        };
        let (above, below) = (&self.waypoints[upper], &self.waypoints[lower]);
        let (over, under) = (&self.splines[above.spline], &self.splines[below.spline]);
        if below.port_of.is_some() && below.port_of == above.port_of {
            let sharing =
                self.scanlines[scanline].iter().filter(|&&other| self.waypoints[other].port_of == below.port_of);
            return SPACING.min(90.0 / sharing.count() as f64);
        }
        let ([a, b], [c, d]) = (self.neighbours(upper), self.neighbours(lower));
        match scanline % SCANLINES == 2 {
            true if over.ends == under.ends && over.is_short() => PAIR_SPACING,
            true if (a.y - c.y) * (b.y - d.y) < 0.0 => 0.0,
            _ => {
                let hangs = if over.label == upper && over.label_below { over.label_height } else { 0.0 };
                let stands = if under.label == lower && !under.label_below { under.label_height } else { 0.0 };
                SPACING + hangs + stands
            }
        }
    }

    /// How far the drawn curve may stray at each waypoint.
    fn slack(&self) -> Vec<Interval> {
        const TOLERANCE: f64 = 2.5;
        let mut slack: Vec<Interval> = self.waypoints.iter().map(|waypoint| waypoint.limits).collect();
        for (scanline, waypoints) in self.scanlines.iter().enumerate() {
            for (position, pair) in (1..).zip(waypoints.windows(2)) {
                let (above, below) = (self.waypoints[pair[0]].at.y, self.waypoints[pair[1]].at.y);
                let separation = self.separation(scanline, position);
                let spare = if separation > 0.0 { (below - above - separation).max(0.0) / 2.0 } else { 2.0 * SPACING };
                slack[pair[0]].1 = slack[pair[0]].1.min(above + spare);
                slack[pair[1]].0 = slack[pair[1]].0.max(below - spare);
            }
        }
        slack.into_iter().map(|(min, max)| (min - TOLERANCE, max + TOLERANCE)).collect()
    }

    /// A straight line or a single arc, where one keeps near the waypoints and clear of `nodes`.
    fn arc(&self, spline: &Spline, slack: &[Interval], nodes: &[Outline]) -> Option<Curve> {
        let [left, right] = spline.ends;
        let is_clear = |arc: &Curve| {
            let path = arc.flattened();
            let extent = Outline::around(&path);
            !nodes.iter().any(|node| node.may_touch(extent) && node.is_cut_by_path(&path))
        };
        if spline.two_way && spline.is_short() {
            let bend = loops::two_way_bend((right - left).length()) * if spline.label_below { -1.0 } else { 1.0 };
            return Some(Curve::arc(left, right, bend, 1.0)).filter(is_clear);
        }
        let normal = (right - left).unit().left();
        let offsets = self.waypoints[spline.waypoints.clone()].iter().map(|waypoint| (waypoint.at - left).dot(normal));
        let farthest = offsets.max_by(|a, b| a.abs().total_cmp(&b.abs()))?;
        let arcs = [0.0, 1.0, 1.2, 1.5].into_iter().map(|share| Curve::arc(left, right, farthest * share, 1.0));
        arcs.filter(|arc| self.misses(spline, slack, arc).all(|(miss, _)| miss <= ARC_TOLERANCE)).find(is_clear)
    }

    /// Each of an edge's waypoints, with how far outside its slack `curve` passes.
    fn misses(&self, spline: &Spline, slack: &[Interval], curve: &Curve) -> impl Iterator<Item = (f64, Point)> {
        spline.waypoints.clone().map(move |waypoint| {
            let (at, (min, max)) = (self.waypoints[waypoint].at, slack[waypoint]);
            let y = curve.height_at(at.x);
            ((min - y).max(y - max), at)
        })
    }

    /// Begins with the ends alone, and adds the waypoint that the curve misses by most until it misses none.
    fn curve(&self, spline: &Spline, slack: &[Interval]) -> Curve {
        let mut knots = spline.ends.to_vec();
        if spline.two_way && spline.is_short() {
            knots.insert(1, self.waypoints[spline.label].at);
        }
        loop {
            let curve = Curve::monotone(&knots);
            let missed = self.misses(spline, slack, &curve).filter(|(miss, at)| *miss > 0.0 && !knots.contains(at));
            let Some((_, worst)) = missed.max_by(|a, b| a.0.total_cmp(&b.0)) else { return curve };
            knots.insert(knots.partition_point(|knot| knot.x < worst.x), worst);
        }
    }
}
