//! Context-free grammars: the model, its notations, its sets, and its transforms.

pub mod analysis;
pub mod model;
pub mod notation;
mod tally;
pub mod transform;
pub mod yacc;

pub use tally::Tally;
