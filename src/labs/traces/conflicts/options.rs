//! Which conflict is to be explained, and how hard to search. The tab's own buttons set both.

use crate::labs::{Job, OptionSpec, Place, Values};

pub const CONFLICT: OptionSpec = OptionSpec {
    name: "conflict",
    label: "Conflict",
    default: "1",
    values: Values::Number(1, u32::MAX),
    place: Place::Hidden,
};

pub const SEARCH: OptionSpec = OptionSpec {
    name: "search",
    label: "Search for an ambiguity",
    default: "quick",
    values: Values::Choice(&[("quick", "Quick"), ("long", "Long")]),
    place: Place::Hidden,
};

// The configurations that the search for one conflict's ambiguity may look at.
const QUICK: usize = 50_000;
pub const LONG: usize = 600_000;

#[derive(Clone, Copy)]
pub struct ConflictOptions {
    /// From 1.
    number: usize,
    pub budget: usize,
}

impl ConflictOptions {
    pub fn quick(number: usize) -> Self {
        Self { number, budget: QUICK }
    }

    pub fn of(job: &Job) -> Self {
        Self { number: job.number(CONFLICT.name), budget: if job.option(SEARCH.name) == "long" { LONG } else { QUICK } }
    }

    /// The conflict's place among `total`, from 0; the last, if there are too few.
    pub fn index(self, total: usize) -> usize {
        self.number.min(total).saturating_sub(1)
    }
}
