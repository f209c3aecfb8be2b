//! Moves boxes and lanes up and down within their columns, for a tidier picture than `dugong` leaves.

use super::Plan;
use super::columns::{CLEARANCE, Columns, headroom, within};

const BOX_GAP: f64 = 22.0;
const LANE_GAP: f64 = 12.0;
/// A picture this low fits the screen already.
const LOW_ENOUGH: f64 = 420.0;
/// Height against width. A flatter picture would be shown no larger.
const SCREEN_SHAPE: f64 = 0.36;
/// Between two columns.
const USUAL_GAP: f64 = 80.0;

/// Sets blocks that follow one another, each alone in its column, in one line.
pub fn straighten(columns: &mut Columns) {
    let mut shifts = vec![0.0; columns.nodes.len()];
    for column in 1..shifts.len() {
        shifts[column] = shifts[column - 1];
        if let (&[before], &[after]) = (&columns.nodes[column - 1][..], &columns.nodes[column][..]) {
            shifts[column] += columns.y[before] - columns.y[after];
        }
    }
    columns.y.iter_mut().zip(&columns.column).for_each(|(y, &column)| *y += shifts[column]);
    for chain in &mut columns.chains {
        chain.ys.iter_mut().zip(&shifts[columns.column[chain.left]..]).for_each(|(y, shift)| *y += shift);
    }
}

/// A box, or a level run of lanes, which moves as one.
struct Block {
    y: f64,
    columns: std::ops::Range<usize>,
    /// The room that it takes above and below `y`, with half the gap to the next.
    reach: [f64; 2],
    owner: Owner,
}

enum Owner {
    Node(usize),
    Chain(usize),
}

/// Squeezes out the empty room, keeping the order in every column and keeping level runs level.
pub fn squeeze(plan: &Plan, columns: &mut Columns) {
    let mut blocks = blocks(plan, columns);
    blocks.sort_by(|a, b| a.y.total_cmp(&b.y));
    let top = blocks.iter().map(|block| block.y - block.reach[0]).fold(f64::MAX, f64::min);
    let height = blocks.iter().map(|block| block.y + block.reach[1] - top).fold(0.0, f64::max);

    // How near each block can come to the bottom.
    let mut filled = vec![0.0; columns.nodes.len()];
    let mut rises: Vec<f64> = blocks.iter().rev().map(|block| stack(&mut filled, block, 1, |least| least)).collect();
    rises.reverse();
    let width: f64 = (0..filled.len()).map(|column| 2.0 * columns.half_width(plan, column) + USUAL_GAP).sum();
    let wanted = filled.iter().copied().fold(LOW_ENOUGH.max(width * SCREEN_SHAPE), f64::max);
    if wanted > height * 0.9 {
        return;
    }
    filled.fill(0.0);
    for (block, rise) in blocks.iter().zip(rises) {
        let y = stack(&mut filled, block, 0, |least| within((block.y - top) * wanted / height, (least, wanted - rise)));
        match block.owner {
            Owner::Node(node) => columns.y[node] = y,
            Owner::Chain(chain) => {
                let first = columns.column[columns.chains[chain].left];
                columns.chains[chain].ys[block.columns.start - first..block.columns.end - first].fill(y);
            }
        }
    }
    for chain in &mut columns.chains {
        let last = chain.gaps();
        (chain.ys[0], chain.ys[last]) = (columns.y[chain.left], columns.y[chain.right]);
    }
}

/// Lays a block, its side `side` first, on what fills its columns. `choose` is given the least distance it can have.
fn stack(filled: &mut [f64], block: &Block, side: usize, choose: impl Fn(f64) -> f64) -> f64 {
    let filled = &mut filled[block.columns.clone()];
    let distance = choose(filled.iter().copied().fold(0.0, f64::max) + block.reach[side]);
    filled.fill(distance + block.reach[1 - side]);
    distance
}

fn blocks(plan: &Plan, columns: &Columns) -> Vec<Block> {
    let node = |(node, &y): (usize, &f64)| {
        let (column, half) = (columns.column[node], (plan.bodies[node].size.y + BOX_GAP) / 2.0);
        Block {
            y,
            columns: column..column + 1,
            reach: [half + headroom(plan, node) - CLEARANCE, half],
            owner: Owner::Node(node),
        }
    };
    let mut blocks: Vec<Block> = columns.y.iter().enumerate().map(node).collect();
    for (index, chain) in columns.chains.iter().enumerate() {
        let mut column = columns.column[chain.left] + 1;
        for run in chain.ys[1..chain.gaps()].chunk_by(|a, b| a == b) {
            blocks.push(Block {
                y: run[0],
                columns: column..column + run.len(),
                reach: [LANE_GAP / 2.0; 2],
                owner: Owner::Chain(index),
            });
            column += run.len();
        }
    }
    blocks
}
