//! Expressions in infix, postfix and prefix notation: conversion, evaluation, the syntax tree and the DAG.

mod evaluate;
mod number;
mod read;
mod shunting;
#[cfg(test)]
mod tests;
mod token;
mod tree;

pub use self::evaluate::{Division, Given, Value, evaluate};
pub use self::number::Number;
pub use self::read::{Expression, Notation, read};
pub use self::shunting::{Conversion, Direction, Move, Reason};
pub use self::token::{Operator, Role, Token};
pub use self::tree::Tree;
