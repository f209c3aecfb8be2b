//! The bound on the time and memory that one construction may take.

use crate::base::Limit;
use crate::grammar::model::Grammar;

const HELP: &str = "LALR(1) needs far fewer than CLR(1); failing that, try a part of the grammar.";

pub const STATES: Limit = Limit { max: 100_000, unit: "LR states", help: HELP };
/// A step is about the work of a look-up, and keeps at most eight bytes.
pub const STEPS: Limit = Limit { max: 30_000_000, unit: "steps in building an LR table", help: HELP };

/// The steps that making `count` sets of terminals costs: each has an allocation, and a word for every 64 terminals.
pub fn cost_of_sets(grammar: &Grammar, count: usize) -> usize {
    count.saturating_mul(6 + grammar.terminal_count().div_ceil(64))
}

/// The steps that `count` unions of such sets cost.
pub fn cost_of_unions(grammar: &Grammar, count: usize) -> usize {
    count.saturating_mul(2 + grammar.terminal_count().div_ceil(64) / 16)
}
