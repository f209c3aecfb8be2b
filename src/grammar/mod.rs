//! Context-free grammars: the model, its notations, its sets, and its transforms.

pub mod analysis;
pub mod model;
mod name_counts;
pub mod notation;
pub mod transform;
pub mod yacc;

pub use name_counts::NameCounts;
