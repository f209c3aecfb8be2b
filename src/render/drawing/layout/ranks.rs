//! Nodes in ranks, with a dummy node wherever an edge crosses a rank. `layers` finds them.

use super::loops::{LOOP_REACH, UP, self_loop};
use super::{Layout, LayoutInput, Route};
use crate::render::drawing::geometry::point;

/// Between an edge and a node that it passes.
pub const CLEARANCE: f64 = 12.0;

/// The least and the greatest y.
pub type Interval = (f64, f64);

pub struct Ranks {
    /// The nodes in each rank.
    pub nodes: Vec<Vec<usize>>,
    /// Each node's rank.
    pub rank: Vec<usize>,
    /// The y of each node's centre.
    pub y: Vec<f64>,
    /// One for each edge that is not a loop.
    pub chains: Vec<Chain>,
}

/// An edge from left to right, as a chain of dummy nodes between its ends.
pub struct Chain {
    pub edge: usize,
    pub left: usize,
    pub right: usize,
    /// Its y in every rank, from its left node's to its right node's.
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

impl Ranks {
    /// The free interval of a rank around `y`, for an edge that may end at the node `own`.
    pub fn free_interval(&self, input: &LayoutInput, rank: usize, y: f64, own: Option<usize>) -> Interval {
        let others = self.nodes[rank].iter().filter(|&&node| Some(node) != own);
        others.fold((f64::MIN, f64::MAX), |(min, max), &node| {
            let half = input.nodes[node].size.y / 2.0;
            match self.y[node] < y {
                true => (min.max(self.y[node] + half + CLEARANCE).min(y), max),
                false => (min, max.min(self.y[node] - half - headroom(input, node)).max(y)),
            }
        })
    }

    /// Half the width of a rank's widest node or loop.
    pub fn half_width(&self, input: &LayoutInput, rank: usize) -> f64 {
        let width =
            |&node: &usize| input.nodes[node].size.x.max(input.loop_at(node).map_or(0.0, |edge| edge.label.x - 8.0));
        self.nodes[rank].iter().map(width).fold(0.0, f64::max) / 2.0
    }

    /// Each rank's x, given the gap after each.
    pub fn xs(&self, input: &LayoutInput, gaps: &[f64]) -> Vec<f64> {
        let mut left = 0.0;
        let place = |(rank, gap): (usize, &f64)| {
            let half = self.half_width(input, rank);
            let x = left + half;
            left = x + half + gap;
            x
        };
        gaps.iter().enumerate().map(place).collect()
    }

    /// The nodes with their loops, and no other edge yet.
    pub fn layout(&self, input: &LayoutInput, xs: &[f64]) -> Layout {
        let outline = |node: usize| input.nodes[node].outline(point(xs[self.rank[node]], self.y[node]));
        let routes = input.edges.iter().map(|edge| match edge.is_loop() {
            true => self_loop(outline(edge.from), UP, edge.label),
            false => Route::default(),
        });
        Layout { outlines: (0..self.y.len()).map(outline).collect(), routes: routes.collect(), ..Layout::default() }
    }

    /// Pairs of edges that change places within a gap.
    pub fn crossings(&self) -> usize {
        let mut gaps = vec![Vec::new(); self.nodes.len()];
        for chain in &self.chains {
            gaps[self.rank[chain.left]..].iter_mut().zip(chain.ys.windows(2)).for_each(|(gap, step)| gap.push(step));
        }
        let before = |gap: &[&[f64]], a: usize| {
            gap[..a].iter().filter(|b| (gap[a][0] - b[0]) * (gap[a][1] - b[1]) < 0.0).count()
        };
        gaps.iter().flat_map(|gap| (0..gap.len()).map(|a| before(gap, a))).sum()
    }
}

/// How far above a node an edge must pass, to clear its loop.
pub fn headroom(input: &LayoutInput, node: usize) -> f64 {
    input.loop_at(node).map_or(CLEARANCE, |edge| LOOP_REACH + edge.label.y + CLEARANCE / 2.0)
}

/// One of several items on a vertical line, which keep their order.
pub struct SpacedItem {
    pub preferred: f64,
    pub limits: Interval,
    /// How far it stays from the item above.
    pub separation: f64,
    /// How hard it pushes its neighbours aside.
    pub weight: f64,
}

/// The ys nearest to the preferred ones, by the pool-adjacent-violators algorithm. Limits come before spacing.
pub fn separate(items: &[SpacedItem]) -> Vec<f64> {
    // Each pool's first item, its mean preferred y less the spacing above, and its weight.
    let mut pools: Vec<(usize, f64, f64)> = Vec::new();
    let mut offset = 0.0;
    for (position, item) in items.iter().enumerate() {
        offset += item.separation;
        let mut pool = (position, clamp(item.preferred, item.limits) - offset, item.weight);
        while let Some(above) = pools.pop_if(|above| above.1 > pool.1) {
            pool = (above.0, (above.1 * above.2 + pool.1 * pool.2) / (above.2 + pool.2), above.2 + pool.2);
        }
        pools.push(pool);
    }
    let mut ys = Vec::new();
    let (mut offset, mut above) = (0.0, f64::MIN);
    for (position, item) in items.iter().enumerate() {
        offset += item.separation;
        let pooled = pools[pools.partition_point(|pool| pool.0 <= position) - 1].1 + offset;
        above = pooled.max(above + item.separation).max(item.limits.0);
        ys.push(above);
    }
    let mut below = f64::MAX;
    for (y, item) in ys.iter_mut().zip(items).rev() {
        *y = clamp(y.min(below), item.limits);
        below = *y - item.separation;
    }
    ys
}

pub fn clamp(y: f64, (min, max): Interval) -> f64 {
    y.min(max).max(min)
}
