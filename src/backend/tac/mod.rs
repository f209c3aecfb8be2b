//! Three-address code: its model, the ways to get it (from C, or as written), its analyses and its interpreter.
//!
//! A [`Program`] is a table of [`Variable`]s and a list of [`Function`]s. Bare statements are one function with no
//! name, whose named variables are global. Four rules give every instruction its meaning:
//!
//! - An `int` has 16 bits and wraps. A `char` is signed and has 8. [`Binary::apply`] defines the operators.
//! - An operator works on `int`s, or on `double`s if either operand is floating. Whatever receives a value (a variable,
//!   an element, a parameter, a function's result) converts it to its own [`Type`].
//! - A variable starts with [`Variable::initial`] and zeros after that: a global once, a local at every call.
//! - The index in `a[i]` is an offset in bytes, but see [`Shape::Cells`].

mod check;
mod flow;
mod format;
mod given;
mod instruction;
mod listing;
mod liveness;
mod lower;
mod print;
mod program;
mod run;
mod tables;
mod types;
mod value;
mod written;

pub use flow::{BlockId, FlowGraph, Leader};
pub use format::{Format, FormatPiece};
pub use given::{Given, never_set};
pub use instruction::{Argument, Call, Callee, Condition, Instruction, Op, Operand, Origin, interleave};
pub use listing::{Line, Numbering};
pub use liveness::{Liveness, LivenessStep, NextUse, NextUses, UseDef};
pub use lower::{Event, List, Rule, Target, Translation, lower};
pub use print::{Part, quoted};
pub use program::{Function, FunctionId, Home, Label, Program, Shape, Start, Variable, VariableId, is_temporary_name};
pub use run::{Activation, Effect, End, Input, OUTPUT, Run, run, run_for};
pub use tables::{Field, Record, quadruples, triples};
pub use value::{Binary, Relation, Trap, Type, Unary, Value};
pub use written::{is_keyword, looks_written, read, with_signs_of_c};
