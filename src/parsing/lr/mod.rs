//! LR(0), SLR(1), LALR(1) and canonical LR(1): item sets, tables, and the parser (Dragon Book, sections 4.6 to 4.8).
//!
//! An [`Automaton`] is a collection of item sets with their transitions. A [`Table`] adds the lookaheads on which each
//! completed item reduces, which is all that the methods differ in. Cells are worked out when they are asked for.
//!
//! Read `textbook.rs` first: it has closure, goto and the canonical collection as the book gives them. `item.rs` and
//! `collection.rs` get the same results faster.

mod automaton;
mod cell;
mod collection;

mod item;
mod lalr;
mod limits;
mod merge;
mod parse;
mod table;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod textbook;

pub use automaton::{Automaton, StateId, Transition};
pub use cell::{Action, Cell, Decision, Winner};
pub use item::{Item, ItemLookaheads};
pub use merge::merged;
pub use parse::{Entry, Move, QUIET_SHIFTS, Run, error_token, parse};
pub use table::{Method, Table, Tables};
