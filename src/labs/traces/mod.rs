//! What the parsing labs share: stack and input, growing parse trees, derivations, and the words for a run's end.
//!
//! The ids are `Symbol(symbol)`, `Rule(rule)`, `Token(index)`, `Node(node)` and `State(state)`.

mod conflicts;
pub mod declarations;
mod derivation;
mod endings;
mod remarks;
mod tabs;
mod tape;
mod trees;
pub mod verdicts;
mod words;

pub use conflicts::{CONFLICT, Choice, Contest, Question, SEARCH};
pub use derivation::derivations;
pub use endings::{error_facts, error_sentence, fault, input_name, run_verdict, test_result};
pub use remarks::{RECOVER, run_remark, useless_symbols};
pub use tabs::{with_derivation, without_input};
pub use tape::{input_strip, moves_table, remaining, stack_strip, stack_text, token};
pub use trees::{Growth, forest, grown_tree, node_id, whole_tree};
pub use words::{first_set, listed, named_set, notice, rule_id, symbol_id, terminal_set, way_round};
