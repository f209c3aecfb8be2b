//! Earley's parser, for any context-free grammar (Earley, "An efficient context-free parsing algorithm", 1970).
//!
//! Each item has a back pointer for every way in which it was made, so the finished [`Chart`] is also a forest that
//! holds all the parse trees, shared. `count` counts them there, and `trees` takes them out one by one.

mod chart;
mod count;
#[cfg(test)]
pub mod tests;
mod trees;

pub use chart::{Chart, Child, Earley, ItemId, Verdict};
pub use count::Count;

use crate::base::{Budget, Limit};

pub const WORK: Limit =
    Limit { max: 20_000_000, unit: "steps of Earley's parser", help: "Try shorter or fewer strings." };

/// The [`WORK`] that some parses share. A parse that reaches the limit is undecided.
pub fn budget() -> Budget {
    Budget::up_to(WORK.max - 1, &WORK)
}
