//! Nodes in columns with edges threaded between them: what `layers` finds, and `lanes` and `elbows` draw.

use super::fittings::{LOOP_REACH, UP, self_loop};
use super::{Layout, Plan, Route};
use crate::render::drawing::geometry::point;

/// Between an edge and a node that it passes.
pub const CLEARANCE: f64 = 12.0;

/// The least and the greatest y.
pub type Limits = (f64, f64);

pub struct Columns {
    /// The nodes in each column.
    pub nodes: Vec<Vec<usize>>,
    /// Each node's column.
    pub column: Vec<usize>,
    /// The y of each node's centre.
    pub y: Vec<f64>,
    /// One for each link that is not a loop.
    pub chains: Vec<Chain>,
}

/// An edge, taken from left to right.
pub struct Chain {
    pub link: usize,
    pub left: usize,
    pub right: usize,
    /// Its y in every column, from its left node's to its right node's.
    pub ys: Vec<f64>,
}

impl Chain {
    pub fn gaps(&self) -> usize {
        self.ys.len() - 1
    }

    /// The node at which it ends after `step` gaps, if it does.
    pub fn end_at(&self, step: usize) -> Option<usize> {
        [(0, self.left), (self.gaps(), self.right)].into_iter().find(|end| end.0 == step).map(|end| end.1)
    }
}

impl Columns {
    /// The free stretch of a column round `y`, for an edge that may end at the node `own`.
    pub fn lane(&self, plan: &Plan, column: usize, y: f64, own: Option<usize>) -> Limits {
        let others = self.nodes[column].iter().filter(|&&node| Some(node) != own);
        others.fold((f64::MIN, f64::MAX), |(least, most), &node| {
            let half = plan.bodies[node].size.y / 2.0;
            match self.y[node] < y {
                true => (least.max(self.y[node] + half + CLEARANCE).min(y), most),
                false => (least, most.min(self.y[node] - half - headroom(plan, node)).max(y)),
            }
        })
    }

    /// Half the width of a column's widest node or loop.
    pub fn half_width(&self, plan: &Plan, column: usize) -> f64 {
        let width =
            |&node: &usize| plan.bodies[node].size.x.max(plan.loop_at(node).map_or(0.0, |link| link.label.x - 8.0));
        self.nodes[column].iter().map(width).fold(0.0, f64::max) / 2.0
    }

    /// Each column's x, given the gap after each.
    pub fn xs(&self, plan: &Plan, gaps: &[f64]) -> Vec<f64> {
        let mut edge = 0.0;
        let place = |(column, gap): (usize, &f64)| {
            let half = self.half_width(plan, column);
            let x = edge + half;
            edge = x + half + gap;
            x
        };
        gaps.iter().enumerate().map(place).collect()
    }

    /// The nodes with their loops, and no other edge yet.
    pub fn layout(&self, plan: &Plan, xs: &[f64]) -> Layout {
        let outline = |node: usize| plan.bodies[node].outline(point(xs[self.column[node]], self.y[node]));
        let routes = plan.links.iter().map(|link| match link.is_loop() {
            true => self_loop(outline(link.from), UP, link.label),
            false => Route::default(),
        });
        Layout { outlines: (0..self.y.len()).map(outline).collect(), routes: routes.collect(), ..Layout::default() }
    }

    /// Pairs of edges that change places within a gap.
    pub fn crossings(&self) -> usize {
        let mut gaps = vec![Vec::new(); self.nodes.len()];
        for chain in &self.chains {
            gaps[self.column[chain.left]..].iter_mut().zip(chain.ys.windows(2)).for_each(|(gap, step)| gap.push(step));
        }
        let before = |gap: &[&[f64]], a: usize| {
            gap[..a].iter().filter(|b| (gap[a][0] - b[0]) * (gap[a][1] - b[1]) < 0.0).count()
        };
        gaps.iter().flat_map(|gap| (0..gap.len()).map(|a| before(gap, a))).sum()
    }
}

/// How far above a node an edge must pass, to clear its loop.
pub fn headroom(plan: &Plan, node: usize) -> f64 {
    plan.loop_at(node).map_or(CLEARANCE, |link| LOOP_REACH + link.label.y + CLEARANCE / 2.0)
}

/// One of several things on an upright line, which keep their order.
pub struct Bead {
    pub wish: f64,
    pub limits: Limits,
    /// How far it stays from the bead above.
    pub apart: f64,
    /// How hard it pushes its neighbours aside.
    pub weight: f64,
}

/// The ys nearest to the beads' wishes, found by pooling neighbours that would collide. Limits come before spacing.
pub fn spread(beads: &[Bead]) -> Vec<f64> {
    // Each pool's first bead, its mean wish less the spacing above, and its weight.
    let mut pools: Vec<(usize, f64, f64)> = Vec::new();
    let mut offset = 0.0;
    for (position, bead) in beads.iter().enumerate() {
        offset += bead.apart;
        let mut pool = (position, within(bead.wish, bead.limits) - offset, bead.weight);
        while let Some(above) = pools.pop_if(|above| above.1 > pool.1) {
            pool = (above.0, (above.1 * above.2 + pool.1 * pool.2) / (above.2 + pool.2), above.2 + pool.2);
        }
        pools.push(pool);
    }
    let mut ys = Vec::new();
    let (mut offset, mut above) = (0.0, f64::MIN);
    for (position, bead) in beads.iter().enumerate() {
        offset += bead.apart;
        let pooled = pools[pools.partition_point(|pool| pool.0 <= position) - 1].1 + offset;
        above = pooled.max(above + bead.apart).max(bead.limits.0);
        ys.push(above);
    }
    let mut below = f64::MAX;
    for (y, bead) in ys.iter_mut().zip(beads).rev() {
        *y = within(y.min(below), bead.limits);
        below = *y - bead.apart;
    }
    ys
}

pub fn within(y: f64, (least, most): Limits) -> f64 {
    y.min(most).max(least)
}
