//! What an instruction may change besides its target, and whether it may stop the program.

use crate::backend::tac::{Binary, Callee, Home, Op, Operand, Program, Shape, Type, Unary, Value, VariableId};

/// Storage that one instruction can change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Storage {
    Variable(VariableId),
    GlobalScalars,
    GlobalArrays,
    /// The arrays behind the function's array parameters. Any two may be the same, or a global; none is a local.
    Parameters,
}

/// The storage that holds a variable.
pub fn storage_of(program: &Program, id: VariableId) -> impl Iterator<Item = Storage> + use<> {
    let group = match (program[id].home, program[id].shape) {
        (Home::Global, Shape::Scalar) => Some(Storage::GlobalScalars),
        (Home::Global, _) => Some(Storage::GlobalArrays),
        (_, Shape::Reference) => Some(Storage::Parameters),
        _ => None,
    };
    group.into_iter().chain([Storage::Variable(id)])
}

/// All that `op` may change, its target included.
pub fn changed_by(program: &Program, op: &Op) -> Vec<Storage> {
    let mut changed: Vec<_> = op.target().into_iter().chain(op.scanned()).map(Storage::Variable).collect();
    if op.calls_function() {
        changed.extend([Storage::GlobalScalars, Storage::GlobalArrays, Storage::Parameters]);
    }
    for array in op.arrays_written() {
        changed.push(Storage::Variable(array));
        match (program[array].home, program[array].shape) {
            (Home::Global, _) => changed.push(Storage::Parameters),
            (_, Shape::Reference) => changed.extend([Storage::Parameters, Storage::GlobalArrays]),
            _ => {}
        }
    }
    changed
}

/// Whether it is an integer division whose divisor may be 0, or −1 under −32768.
pub fn may_trap(program: &Program, op: &Op) -> bool {
    let &Op::Binary { left, operator: operator @ (Binary::Divide | Binary::Remainder), right, .. } = op else {
        return false;
    };
    let worst_dividend = left.constant().unwrap_or(Value::Int(i16::MIN));
    !program.is_floating(left, right)
        && right.constant().is_none_or(|divisor| operator.apply(worst_dividend, divisor).is_err())
}

/// Whether it may trap, or fetch from outside an array.
pub fn may_fault(program: &Program, op: &Op) -> bool {
    let &Op::Load { array, index, .. } = op else { return may_trap(program, op) };
    let (array, offset) = (&program[array], index.constant().and_then(|index| usize::try_from(index.to_int()).ok()));
    let is_inside = |offset: usize| offset.is_multiple_of(array.stride()) && offset / array.stride() < array.elements();
    array.shape == Shape::Reference || !offset.is_some_and(is_inside)
}

/// The least type that holds exactly whatever `op` computes, before its target converts it.
pub fn computed_type(program: &Program, op: &Op) -> Type {
    let of = |operand: Operand| program.type_of(operand);
    match *op {
        Op::Copy { from, .. } => of(from),
        Op::Load { array, .. } => program[array].ty,
        Op::Unary { operator: Unary::Cast(ty), .. } => ty,
        Op::Unary { operator, operand, .. } => operator.result_type(of(operand)),
        Op::Binary { left, operator, right, .. } if operator.result_type(of(left), of(right)).is_floating() => {
            Type::Double
        }
        Op::Call(ref call) if let Callee::Function(function) = call.callee => {
            program[function].returns.unwrap_or(Type::Int)
        }
        _ => Type::Int,
    }
}
