//! What the parsing labs share: stack and input, growing parse trees, derivations, and the words for a run's end.
//!
//! The ids are `Symbol(symbol)`, `Rule(rule)`, `Token(index)`, `Node(node)` and `State(state)`.

mod conflicts;
pub mod declarations;
mod derivation;
mod endings;
pub mod motions;
mod strips;
mod tabs;
mod trees;
pub mod verdicts;
mod warnings;
mod words;

pub use conflicts::{CONFLICT, Choice, ConflictOptions, ConflictReport, SEARCH};
pub use derivation::derivation_view;
pub use endings::{error_facts, error_sentence, error_text, input_name, run_verdict, table_verdict, test_result};
pub use strips::{input_strip, moves_table, remaining, stack_strip, stack_text, strike_out, token};
pub use tabs::{with_derivation, without_input};
pub use trees::{TreeProgress, epsilon_id, forest, node_id, partial_tree, top_down_tree, whole_tree};
pub use warnings::{RECOVER, run_warning, useless_symbols};
pub use words::{cycle_text, first_set, listed, named_set, notice, rule_id, symbol_id, terminal_set};
