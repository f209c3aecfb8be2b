//! Type errors and limits, which are the same for code that was lowered from C and code that was written.

use super::{
    Argument, Call, Callee, Format, Function, Op, Operand, Part, Program, Shape, Type, Unary, Value, VariableId,
};
use crate::base::{Diagnostic, Limit, Span, count};

pub const INSTRUCTIONS: Limit =
    Limit { max: 20_000, unit: "three-address instructions", help: "Try a part of the program." };
pub const VARIABLES: Limit =
    Limit { max: 40_000, unit: "variables and temporaries", help: "Try a part of the program." };
pub const ARGUMENTS: Limit = Limit { max: 255, unit: "arguments in one call", help: "Pass an array instead." };
/// An offset is a signed 16-bit number.
pub const ARRAY_SIZE: Limit = Limit { max: 32_767, unit: "bytes in one array", help: "Make the array smaller." };
pub const MEMORY: Limit = Limit { max: 1_000_000, unit: "values in memory", help: "Use fewer or smaller arrays." };
/// How many indices an array has that is used without a declaration.
pub const UNDECLARED_CELLS: usize = 1024;

pub(super) const XOR_NOTE: &str = "`^` is C's exclusive or, not a power. For a square, write `x * x`.";

/// Every error in the program, in the order of its code.
pub(super) fn errors(program: &Program) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    for function in &program.functions {
        for instruction in &function.code {
            let checked = check(program, function, &instruction.op);
            errors.extend(checked.err().map(|message| Diagnostic::error(message).at(instruction.span)));
        }
    }
    errors
}

/// Hands on every error but the last, which it returns.
pub(super) fn report(mut errors: Vec<Diagnostic>, diagnostics: &mut Vec<Diagnostic>) -> Result<(), Diagnostic> {
    let last = errors.pop();
    diagnostics.append(&mut errors);
    last.map_or(Ok(()), Err)
}

/// A constant as an `int` holds it, with a warning if that is not the number written.
pub(super) fn wrap_to_int(number: i128, span: Span) -> (Value, Option<Diagnostic>) {
    let wrapped = number as i16;
    let warning = || {
        Diagnostic::warning(format!(
            "`{number}` does not fit in an int, which has 16 bits here (−32768 to 32767), so it wraps to {wrapped}. \
             Use a smaller number, or write `{number}.0` for a float."
        ))
    };
    (Value::Int(wrapped), (i128::from(wrapped) != number).then(|| warning().at(span)))
}

fn check(program: &Program, function: &Function, op: &Op) -> Result<(), String> {
    let integer = |operand: Operand, user: &str| {
        if !program.type_of(operand).is_floating() {
            return Ok(());
        }
        let what = match operand {
            Operand::Variable(id) if program[id].temporary => "this value".to_owned(),
            _ => format!("`{}`", program.join(&[Part::from(operand)])),
        };
        Err(format!("{user} needs an integer, and {what} is a float. Convert it with `(int)`."))
    };
    match *op {
        Op::Binary { left, operator, right, .. } if operator.needs_integers() => {
            [left, right].into_iter().try_for_each(|operand| integer(operand, &format!("`{}`", operator.symbol())))
        }
        Op::Unary { operator: Unary::Complement, operand, .. } => integer(operand, "`~`"),
        Op::Load { index, .. } | Op::Store { index, .. } => integer(index, "An index"),
        Op::Return(Some(_)) if function.returns.is_none() => Err(format!(
            "`{}` is `void`, so it cannot return a value. Drop the value, or make it `int`.",
            function.name
        )),
        Op::Call(ref call) => {
            ARGUMENTS.check(call.arguments.len()).map_err(|refusal| refusal.message)?;
            for argument in &call.arguments {
                if let Argument::Element { index, .. } = *argument {
                    integer(index, "An index")?;
                }
            }
            check_call(program, call)
        }
        _ => Ok(()),
    }
}

/// What a callee takes in one place.
#[derive(Clone, Copy)]
enum Expected {
    Number,
    Integer,
    Floating,
    Array(Type),
    /// Somewhere for `scanf` to store a value of this type.
    Address(Type),
    Buffer,
}

fn check_call(program: &Program, call: &Call) -> Result<(), String> {
    let name = program.callee_name(&call.callee);
    let expected: Vec<Expected> = match &call.callee {
        Callee::Unknown(_) => return Ok(()),
        Callee::Function(id) if call.to.is_some() && program[*id].returns.is_none() => {
            return Err(format!("`{name}` is `void`, so it gives no value to use. Make it return an `int`."));
        }
        Callee::Function(id) => (program[*id].parameters.iter())
            .map(|&id| if program[id].is_scalar() { Expected::Number } else { Expected::Array(program[id].ty) })
            .collect(),
        Callee::Printf(format) => expected_by(format, false),
        Callee::Scanf(format) => expected_by(format, true),
        Callee::Putchar | Callee::Exit => vec![Expected::Integer],
        Callee::Getchar => Vec::new(),
    };
    let skipped = call.parameters() - call.arguments.len();
    if expected.len() != call.arguments.len() {
        let taker = if skipped > 0 { format!("The format of this `{name}`") } else { format!("`{name}`") };
        let (takes, given) = (count(expected.len(), "argument"), count(call.arguments.len(), "argument"));
        return Err(format!("{taker} takes {takes}, but the call passes {given}. Make the two agree."));
    }
    match expected.iter().zip(&call.arguments).position(|(&expected, argument)| !fits(program, expected, argument)) {
        None => Ok(()),
        Some(index)
            if matches!((&call.callee, &call.arguments[index]), (Callee::Function(_), Argument::Address(_))) =>
        {
            Err("Pointers, and so `&` before a variable, are outside the subset. Pass an array, or return the result."
                .to_owned())
        }
        Some(index) => Err(format!(
            "Argument {} of `{name}` must be {}, but it is {}.",
            index + skipped + 1,
            describe_expected(expected[index]),
            describe(program, &call.arguments[index])
        )),
    }
}

fn expected_by(format: &Format, scanning: bool) -> Vec<Expected> {
    let expected = |letter| match (letter, scanning) {
        (b's', false) => Expected::Array(Type::Char),
        (b'f', false) => Expected::Floating,
        (_, false) => Expected::Integer,
        (b's', true) => Expected::Buffer,
        (b'f', true) => Expected::Address(Type::Float),
        (b'c', true) => Expected::Address(Type::Char),
        (_, true) => Expected::Address(Type::Int),
    };
    format.conversions().map(|conversion| expected(conversion.letter)).collect()
}

fn fits(program: &Program, expected: Expected, argument: &Argument) -> bool {
    let array_of = |id: VariableId, ty| program[id].ty == ty && !matches!(program[id].shape, Shape::Cells(_));
    match (expected, argument) {
        (Expected::Number, Argument::Value(_)) | (Expected::Array(Type::Char), Argument::Text(_)) => true,
        (Expected::Integer, Argument::Value(operand)) => !program.type_of(*operand).is_floating(),
        (Expected::Floating, Argument::Value(operand)) => program.type_of(*operand).is_floating(),
        (Expected::Array(ty), Argument::Element { array, .. }) => array_of(*array, ty),
        (Expected::Buffer, Argument::Element { array, .. }) => array_of(*array, Type::Char),
        (Expected::Address(ty), Argument::Address(id) | Argument::Element { array: id, .. }) => {
            program[*id].ty.min(Type::Float) == ty
        }
        _ => false,
    }
}

fn describe_expected(expected: Expected) -> String {
    match expected {
        Expected::Number => "a number".to_owned(),
        Expected::Integer => "an integer (`%f` prints a float)".to_owned(),
        Expected::Floating => "a float (`%d` prints an integer)".to_owned(),
        Expected::Array(ty) => format!("a declared array of `{}`", ty.name()),
        Expected::Buffer => "a declared array of `char`".to_owned(),
        Expected::Address(ty) => format!("the address of a variable of type `{}`, written with `&`", ty.name()),
    }
}

fn describe(program: &Program, argument: &Argument) -> String {
    match *argument {
        Argument::Value(operand) => format!("a value of type `{}`", program.type_of(operand).name()),
        Argument::Address(id) => {
            format!("the address of the `{}` variable `{}`", program[id].ty.name(), program[id].name)
        }
        Argument::Element { array, .. } => {
            let undeclared = if matches!(program[array].shape, Shape::Cells(_)) { "undeclared " } else { "" };
            format!("the {undeclared}`{}` array `{}`", program[array].ty.name(), program[array].name)
        }
        Argument::Text(_) => "a string".to_owned(),
    }
}

/// The library function of this name. It takes the format, if it has one, off the front of `arguments`.
pub(super) fn library(name: &str, arguments: &mut Vec<Argument>) -> Result<Option<Callee>, String> {
    let format = |scanning| match arguments.first() {
        Some(Argument::Text(text)) => Format::read(text, scanning),
        _ => Err(format!("The first argument of `{name}` must be a string in quotes, such as `\"%d\"`.")),
    };
    let callee = match name {
        "printf" => Callee::Printf(format(false)?),
        "scanf" => Callee::Scanf(format(true)?),
        "putchar" => return Ok(Some(Callee::Putchar)),
        "getchar" => return Ok(Some(Callee::Getchar)),
        "exit" => return Ok(Some(Callee::Exit)),
        _ => return Ok(None),
    };
    arguments.remove(0);
    Ok(Some(callee))
}
