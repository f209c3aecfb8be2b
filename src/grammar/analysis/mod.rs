//! What can be told of a grammar without building a parser: nullable, FIRST, FOLLOW, useless symbols, recursion.
//!
//! [`Sets`] finds FIRST and FOLLOW in one sweep. [`passes`] finds them as the textbook does, and reports each step.

pub mod passes;
mod recursion;
mod relation;
mod sets;
mod shortest;
mod terminal_set;
#[cfg(test)]
mod tests;
mod useful;

pub use recursion::{Recursion, cyclic, left_recursive};
pub use relation::{component_ids, digraph};
pub use sets::Sets;
pub use shortest::ShortestStrings;
pub use terminal_set::TerminalSet;
pub use useful::{nullable, occurrences, productive, reachable, useful};
