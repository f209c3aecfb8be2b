//! Cheapest-first search (A*), within a budget.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;

use indexmap::IndexMap;
use indexmap::map::Entry;
use rustc_hash::FxBuildHasher;

use super::NoExample;
use crate::base::{Budget, Limit};

/// A search that runs out makes a conflict undecided, so this limit is never shown.
const STEPS: Limit = Limit { max: usize::MAX, unit: "steps in a search", help: "" };

/// The budget of a search that stops at its `steps`th step.
pub fn budget(steps: usize) -> Budget {
    Budget::up_to(steps.saturating_sub(1), &STEPS)
}

struct Visit<M> {
    cost: u64,
    from: Option<usize>,
    by: M,
    expanded: bool,
}

/// A search over nodes `N`, which are reached by moves `M`.
pub struct Search<'a, N, M> {
    nodes: IndexMap<N, Visit<M>, FxBuildHasher>,
    queue: BinaryHeap<Reverse<(u64, usize)>>,
    /// The node that was taken last, from which new ones are reached.
    current: Option<usize>,
    budget: &'a Budget,
    /// Something was left unexplored, so an empty queue proves nothing.
    pub pruned: bool,
}

impl<'a, N: Clone + Eq + Hash, M: Copy> Search<'a, N, M> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { nodes: IndexMap::default(), queue: BinaryHeap::new(), current: None, budget, pruned: false }
    }

    /// Reaches `node` at this further `cost`. `rest` is a guess at the cost from there to a goal.
    pub fn push(&mut self, node: N, by: M, cost: u64, rest: u64) {
        _ = self.budget.spend(1);
        let cost = self.current.map_or(0, |current| self.nodes[current].cost).saturating_add(cost);
        let visit = Visit { cost, from: self.current, by, expanded: false };
        let entry = self.nodes.entry(node);
        let index = entry.index();
        match entry {
            Entry::Occupied(known) if known.get().expanded || known.get().cost <= cost => return,
            Entry::Occupied(mut known) => *known.get_mut() = visit,
            Entry::Vacant(new) => _ = new.insert(visit),
        }
        self.queue.push(Reverse((cost.saturating_add(rest), index)));
    }

    /// Takes the most promising node, or says why there is none.
    pub fn pop(&mut self) -> Result<N, NoExample> {
        while !self.budget.is_exhausted() {
            let if_empty = if self.pruned { NoExample::TooLarge } else { NoExample::Impossible };
            let Reverse((_, index)) = self.queue.pop().ok_or(if_empty)?;
            if let Some((node, visit)) = self.nodes.get_index_mut(index).filter(|(_, visit)| !visit.expanded) {
                (visit.expanded, self.current) = (true, Some(index));
                return Ok(node.clone());
            }
        }
        Err(NoExample::TooLarge)
    }

    /// The moves that led to the node taken last.
    pub fn moves(&self) -> Vec<M> {
        let path = std::iter::successors(self.current, |&index| self.nodes[index].from);
        let mut moves: Vec<M> = path.map(|index| self.nodes[index].by).collect();
        moves.reverse();
        moves
    }
}
