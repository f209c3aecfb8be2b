//! The value of each node of a syntax tree.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::number::{ArithmeticError, MAX_BITS, NumberResult};
use super::token::{Mode, tokens};
use super::{Number, Operator, Role, Token, Tree};
use crate::base::{Diagnostic, Source};

/// How much arithmetic is done, in bits of results; a fraction counts for more, as it must be reduced.
const MAX_WORK: u64 = 200_000_000;
const MAX_GIVEN_TOKENS: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Division {
    Exact,
    /// One integer by another drops the fraction, as in C. A number that is written with a point is no integer.
    Integer,
}

#[derive(Clone, Debug)]
pub enum Value {
    /// With whether C would hold it in an integer.
    Known(Number, bool),
    /// It depends on a name that has no value.
    Unknown,
    /// The operation at this node has no result.
    Failed(usize, ArithmeticError),
}

impl Value {
    pub fn number(&self) -> Option<&Number> {
        if let Value::Known(number, _) = self { Some(number) } else { None }
    }

    fn of(result: NumberResult, is_integer: bool, node: usize) -> Value {
        let is_integer = is_integer && result.as_ref().is_ok_and(|number| number.as_whole().is_some());
        result.map_or_else(|error| Value::Failed(node, error), |number| Value::Known(number, is_integer))
    }

    fn of_numeral(text: &str, node: usize) -> Value {
        Value::of(Number::parse(text), text.bytes().all(|byte| byte.is_ascii_digit()), node)
    }

    fn truth(holds: bool) -> Value {
        Value::Known(Number::whole(u8::from(holds)), true)
    }

    /// What to tell the user, if this value has failed.
    pub fn diagnostic(&self, tree: &Tree) -> Option<Diagnostic> {
        let Value::Failed(node, error) = *self else { return None };
        let diagnostic = match error {
            ArithmeticError::DivisionByZero => {
                Diagnostic::error("This divides by zero, so there is no value. Change the divisor.")
            }
            ArithmeticError::NotReal => {
                Diagnostic::error("A negative number has no real power of this kind. Change the base or the exponent.")
            }
            ArithmeticError::TooLarge => Diagnostic::warning(
                "The value is not worked out: it passes the limit of about 6,000 digits in a number, or takes too much \
                 arithmetic. Try smaller numbers.",
            ),
        };
        Some(diagnostic.at(tree.nodes[node].token.span))
    }
}

/// The values that the user gives to names.
#[derive(Default)]
pub struct Given(FxHashMap<String, Value>);

impl Given {
    /// Reads `a=1, b=-2.5`.
    pub fn read(text: &str) -> Result<Given, Diagnostic> {
        let faulty = || Diagnostic::error("The values must be written as `a=1, b=-2.5`, each a name and a number.");
        let tokens = tokens(Source::new(&text.replace(';', ",")), Mode::Words)
            .ok()
            .filter(|it| it.len() <= MAX_GIVEN_TOKENS)
            .ok_or_else(faulty)?;
        let (mut given, mut rest) = (Given::default(), &tokens[..]);
        while let [name, equals, after @ ..] = rest {
            let negative = after.first().and_then(Token::operator) == Some(Operator::Subtract);
            let [numeral, after @ ..] = &after[usize::from(negative)..] else { return Err(faulty()) };
            if (name.role, equals.operator(), numeral.role) != (Role::Name, Some(Operator::Assign), Role::Number) {
                return Err(faulty());
            }
            let Value::Known(number, is_integer) = Value::of_numeral(&numeral.text, 0) else { return Err(faulty()) };
            let number = if negative { number.negated() } else { number };
            given.0.insert(name.text.clone(), Value::Known(number, is_integer));
            rest = after;
        }
        if rest.is_empty() { Ok(given) } else { Err(faulty()) }
    }
}

pub fn evaluate(tree: &Tree, given: &Given, division: Division) -> Vec<Value> {
    let (mut values, mut work) = (Vec::<Value>::with_capacity(tree.nodes.len()), 0);
    for (index, node) in tree.nodes.iter().enumerate() {
        let children = tree.children(index);
        let value = match (node.token.role, &children[..]) {
            _ if work > MAX_WORK => Value::Failed(index, ArithmeticError::TooLarge),
            (Role::Operator(op), &[left, right]) => binary(op, &values[left], &values[right], division, index),
            (Role::Operator(op), &[only]) => match &values[only] {
                Value::Known(number, _) if op == Operator::Not => Value::truth(number.is_zero()),
                Value::Known(number, is_integer) => Value::Known(number.negated(), *is_integer),
                other => other.clone(),
            },
            (Role::Number, _) => Value::of_numeral(&node.token.text, index),
            _ => given.0.get(&node.token.text).cloned().unwrap_or(Value::Unknown),
        };
        let numbers = children.iter().map(|&child| &values[child]).chain([&value]).filter_map(Value::number);
        work += cost(node.token.operator(), numbers);
        values.push(value);
    }
    values
}

/// What it took to work with these operands and this result.
fn cost<'a>(op: Option<Operator>, numbers: impl Iterator<Item = &'a Number> + Clone) -> u64 {
    let bits = numbers.clone().map(Number::bits).max().unwrap_or(0);
    let divides = matches!(op, Some(Operator::Divide | Operator::Remainder));
    let reduces = divides || { numbers }.any(|number| number.as_whole().is_none());
    // Even a small power may have been given up only after a large one was tried.
    bits + if reduces { bits * bits / 16 } else { 0 } + if op == Some(Operator::Power) { MAX_BITS } else { 0 }
}

fn binary(op: Operator, left: &Value, right: &Value, division: Division, node: usize) -> Value {
    let (a, b, integers) = match (op, left, right) {
        (Operator::Assign, ..) => return right.clone(),
        // As in C, the left operand alone may decide.
        (Operator::And | Operator::Or, Value::Known(a, _), _) if a.is_zero() == (op == Operator::And) => {
            return Value::truth(op == Operator::Or);
        }
        (Operator::And | Operator::Or, Value::Unknown, _) => return Value::Unknown,
        (_, Value::Known(a, first), Value::Known(b, second)) => (a, b, *first && *second),
        (_, failed @ Value::Failed(..), _) | (_, _, failed @ Value::Failed(..)) => return failed.clone(),
        _ => return Value::Unknown,
    };
    let compared = |holds: fn(Ordering) -> bool| Value::truth(holds(a.compare(b)));
    let result = match op {
        Operator::Add => a.plus(b),
        Operator::Subtract => a.plus(&b.negated()),
        Operator::Multiply => a.times(b),
        Operator::Divide if integers && division == Division::Integer => a.divided_by(b).map(|it| it.truncated()),
        Operator::Divide => a.divided_by(b),
        Operator::Remainder => a.remainder(b),
        Operator::Power => a.power(b),
        Operator::Equal => return compared(Ordering::is_eq),
        Operator::NotEqual => return compared(Ordering::is_ne),
        Operator::Less => return compared(Ordering::is_lt),
        Operator::LessEqual => return compared(Ordering::is_le),
        Operator::Greater => return compared(Ordering::is_gt),
        Operator::GreaterEqual => return compared(Ordering::is_ge),
        _ => return Value::truth(!b.is_zero()),
    };
    Value::of(result, integers, node)
}
