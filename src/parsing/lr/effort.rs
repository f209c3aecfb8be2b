//! The bound on the time and memory that one construction may take.

use crate::base::{Diagnostic, Limit};
use crate::grammar::model::Grammar;

const HELP: &str = "LALR(1) needs far fewer than CLR(1); failing that, try a part of the grammar.";

pub const STATES: Limit = Limit { max: 100_000, unit: "LR states", help: HELP };
const STEPS: Limit = Limit { max: 30_000_000, unit: "steps in building an LR table", help: HELP };

/// A step is about the work of a look-up, and keeps at most eight bytes.
pub struct Effort {
    spent: usize,
    /// The size of a set of terminals, in 64-bit words.
    words: usize,
}

impl Effort {
    pub fn new(grammar: &Grammar) -> Self {
        Self { spent: 0, words: grammar.terminal_count().div_ceil(64) }
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Diagnostic> {
        self.spent = self.spent.saturating_add(steps);
        STEPS.check(self.spent)
    }

    /// For making this many sets of terminals.
    pub fn spend_on_sets(&mut self, sets: usize) -> Result<(), Diagnostic> {
        self.spend(sets.saturating_mul(6 + self.words))
    }

    /// For this many unions of such sets.
    pub fn spend_on_unions(&mut self, unions: usize) -> Result<(), Diagnostic> {
        self.spend(unions.saturating_mul(2 + self.words / 16))
    }
}
