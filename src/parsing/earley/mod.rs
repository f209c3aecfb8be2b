//! Earley's parser, for any context-free grammar (Earley, "An efficient context-free parsing algorithm", 1970).
//!
//! Each item remembers every way in which it came about, so the finished [`Chart`] is also a forest that holds all
//! the parse trees, shared. `count` counts them there, and `trees` takes them out one by one.

mod chart;
mod count;
#[cfg(test)]
pub mod tests;
mod trees;

pub use chart::{Chart, Child, Earley, ItemId, Verdict};
pub use count::Count;

use crate::base::Limit;

pub const WORK: Limit =
    Limit { max: 20_000_000, unit: "steps of Earley's parser", help: "Try shorter or fewer strings." };

/// What is left of the [`WORK`] that some parses share.
pub struct Budget(usize);

impl Budget {
    pub fn full() -> Self {
        Self(WORK.max)
    }

    /// False once it has run out.
    fn spend(&mut self, steps: usize) -> bool {
        self.0 = self.0.saturating_sub(steps);
        self.0 > 0
    }
}
