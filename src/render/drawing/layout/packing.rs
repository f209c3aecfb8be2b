//! Moves boxes and dummy nodes up and down within their ranks, for a tidier picture than `dugong` leaves.

use super::LayoutInput;
use super::ranks::{CLEARANCE, Ranks, clamp, headroom};

const BOX_GAP: f64 = 22.0;
const DUMMY_GAP: f64 = 12.0;
/// A picture this low fits the screen already.
const LOW_ENOUGH: f64 = 420.0;
/// Height against width. A flatter picture would be shown no larger.
const SCREEN_SHAPE: f64 = 0.36;
/// Between two ranks.
const USUAL_GAP: f64 = 80.0;

/// Sets blocks that follow one another, each alone in its rank, in one line.
pub fn straighten(ranks: &mut Ranks) {
    let mut shifts = vec![0.0; ranks.nodes.len()];
    for rank in 1..shifts.len() {
        shifts[rank] = shifts[rank - 1];
        if let (&[before], &[after]) = (&ranks.nodes[rank - 1][..], &ranks.nodes[rank][..]) {
            shifts[rank] += ranks.y[before] - ranks.y[after];
        }
    }
    ranks.y.iter_mut().zip(&ranks.rank).for_each(|(y, &rank)| *y += shifts[rank]);
    for chain in &mut ranks.chains {
        chain.ys.iter_mut().zip(&shifts[ranks.rank[chain.left]..]).for_each(|(y, shift)| *y += shift);
    }
}

/// A box, or a horizontal run of dummy nodes, which moves as one.
struct Block {
    y: f64,
    ranks: std::ops::Range<usize>,
    /// The room that it takes above and below `y`, with half the gap to the next.
    reach: [f64; 2],
    owner: Owner,
}

enum Owner {
    Node(usize),
    Chain(usize),
}

/// Squeezes out the empty room, keeping the order in every rank and keeping level runs level.
pub fn compact(input: &LayoutInput, ranks: &mut Ranks) {
    let mut blocks = blocks(input, ranks);
    blocks.sort_by(|a, b| a.y.total_cmp(&b.y));
    let top = blocks.iter().map(|block| block.y - block.reach[0]).fold(f64::MAX, f64::min);
    let height = blocks.iter().map(|block| block.y + block.reach[1] - top).fold(0.0, f64::max);

    // How near each block can come to the bottom.
    let mut filled = vec![0.0; ranks.nodes.len()];
    let mut rises: Vec<f64> = blocks.iter().rev().map(|block| stack(&mut filled, block, 1, |min| min)).collect();
    rises.reverse();
    let width: f64 = (0..filled.len()).map(|rank| 2.0 * ranks.half_width(input, rank) + USUAL_GAP).sum();
    let wanted = filled.iter().copied().fold(LOW_ENOUGH.max(width * SCREEN_SHAPE), f64::max);
    if wanted > height * 0.9 {
        return;
    }
    filled.fill(0.0);
    for (block, rise) in blocks.iter().zip(rises) {
        let y = stack(&mut filled, block, 0, |min| clamp((block.y - top) * wanted / height, (min, wanted - rise)));
        match block.owner {
            Owner::Node(node) => ranks.y[node] = y,
            Owner::Chain(chain) => {
                let first = ranks.rank[ranks.chains[chain].left];
                ranks.chains[chain].ys[block.ranks.start - first..block.ranks.end - first].fill(y);
            }
        }
    }
    for chain in &mut ranks.chains {
        let last = chain.gaps();
        (chain.ys[0], chain.ys[last]) = (ranks.y[chain.left], ranks.y[chain.right]);
    }
}

/// Lays a block, its side `side` first, on what fills its ranks. `choose` is given the least distance it can have.
fn stack(filled: &mut [f64], block: &Block, side: usize, choose: impl Fn(f64) -> f64) -> f64 {
    let filled = &mut filled[block.ranks.clone()];
    let distance = choose(filled.iter().copied().fold(0.0, f64::max) + block.reach[side]);
    filled.fill(distance + block.reach[1 - side]);
    distance
}

fn blocks(input: &LayoutInput, ranks: &Ranks) -> Vec<Block> {
    let node = |(node, &y): (usize, &f64)| {
        let (rank, half) = (ranks.rank[node], (input.nodes[node].size.y + BOX_GAP) / 2.0);
        Block {
            y,
            ranks: rank..rank + 1,
            reach: [half + headroom(input, node) - CLEARANCE, half],
            owner: Owner::Node(node),
        }
    };
    let mut blocks: Vec<Block> = ranks.y.iter().enumerate().map(node).collect();
    for (index, chain) in ranks.chains.iter().enumerate() {
        let mut rank = ranks.rank[chain.left] + 1;
        for run in chain.ys[1..chain.gaps()].chunk_by(|a, b| a == b) {
            blocks.push(Block {
                y: run[0],
                ranks: rank..rank + run.len(),
                reach: [DUMMY_GAP / 2.0; 2],
                owner: Owner::Chain(index),
            });
            rank += run.len();
        }
    }
    blocks
}
