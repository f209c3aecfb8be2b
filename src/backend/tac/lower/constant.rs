//! Literals and constant expressions.

use super::declaration::CType;
use super::expression::split_indices;
use super::{Binding, Lowering};
use crate::backend::tac::{Binary, Relation, Type, Unary, Value, check};
use crate::c::ast::{BinaryOp, Expr, ExprKind, Floating, Integer, UnaryOp};

pub fn operator(op: BinaryOp) -> Binary {
    match op {
        BinaryOp::Add => Binary::Add,
        BinaryOp::Subtract => Binary::Subtract,
        BinaryOp::Multiply => Binary::Multiply,
        BinaryOp::Divide => Binary::Divide,
        BinaryOp::Remainder => Binary::Remainder,
        BinaryOp::ShiftLeft => Binary::ShiftLeft,
        BinaryOp::ShiftRight => Binary::ShiftRight,
        BinaryOp::BitAnd => Binary::And,
        BinaryOp::BitOr => Binary::Or,
        BinaryOp::BitXor => Binary::Xor,
        BinaryOp::Less => Binary::Compare(Relation::Less),
        BinaryOp::LessEqual => Binary::Compare(Relation::LessOrEqual),
        BinaryOp::Greater => Binary::Compare(Relation::Greater),
        BinaryOp::GreaterEqual => Binary::Compare(Relation::GreaterOrEqual),
        BinaryOp::Equal => Binary::Compare(Relation::Equal),
        BinaryOp::NotEqual => Binary::Compare(Relation::NotEqual),
    }
}

pub fn unary_operator(op: UnaryOp) -> Option<Unary> {
    match op {
        UnaryOp::Negate => Some(Unary::Negate),
        UnaryOp::Not => Some(Unary::Not),
        UnaryOp::Complement => Some(Unary::Complement),
        UnaryOp::Plus | UnaryOp::Address | UnaryOp::Dereference => None,
    }
}

/// A whole number that is too large for an `int`, if `ty` is floating: `float pay = 50000` loses nothing.
pub fn wide_number(expr: &Expr, ty: Type) -> Option<Value> {
    let (sign, unsigned) = match &expr.kind {
        ExprKind::Unary(UnaryOp::Negate, operand) => (-1.0, &operand.kind),
        kind => (1.0, kind),
    };
    let &ExprKind::Integer(number @ 32_768.., Integer::Int | Integer::Long) = unsigned else { return None };
    ty.is_floating().then_some(Value::Float(sign * number as f64))
}

impl Lowering {
    /// A number with its sign, a character or a `sizeof`: what stands in the code as a constant.
    pub(super) fn literal(&mut self, expr: &Expr) -> Option<Value> {
        let (sign, unsigned) = match &expr.kind {
            ExprKind::Unary(UnaryOp::Negate, operand) => (-1, &operand.kind),
            kind => (1, kind),
        };
        let number = match unsigned {
            &ExprKind::Integer(number, ty) => {
                if ty != Integer::Int && i32::try_from(number).is_ok() {
                    self.refuse(expr.span, "A `long` or `unsigned` constant is", "Drop its suffix.");
                }
                i128::from(number)
            }
            &ExprKind::Character(code) => code.into(),
            &ExprKind::Floating(number, ty) if ty != Floating::Float || !number.is_finite() => {
                if !number.is_finite() {
                    self.error(expr.span, "This number is too large for a float. Use a smaller one.");
                }
                return Some(Value::Float(number * f64::from(sign)));
            }
            ExprKind::SizeOfType(ty) => self.c_type(ty, expr.span).map_or(1, |ty| ty.size() as i128),
            ExprKind::SizeOf(operand) => self.size_of(operand) as i128,
            _ => return None,
        };
        let (value, warning) = check::wrap_to_int(number * i128::from(sign), expr.span);
        warning.into_iter().for_each(|warning| self.remark(warning));
        Some(value)
    }

    fn size_of(&mut self, operand: &Expr) -> usize {
        let (base, indices) = split_indices(operand);
        let ty = match &base.kind {
            ExprKind::String(bytes) if indices.is_empty() => return bytes.len() + 1,
            ExprKind::Name(name) if let Some(Binding::Variable { id, .. }) = self.find(name) => {
                let rows = self.dimensions.get(&id).map_or(&[][..], |dimensions| dimensions).get(indices.len()..);
                rows.map(|rows| CType { ty: self.program[id].ty, dimensions: rows.to_vec() })
            }
            _ => None,
        };
        ty.map(|ty| ty.size()).filter(|&size| size > 0).unwrap_or_else(|| {
            let what = "`sizeof` of anything but a type, a declared variable or an array of known length is";
            self.refuse(operand.span, what, "Write the number.");
            Type::Int.width()
        })
    }

    /// The value of an expression that needs no code; none for any other.
    pub(super) fn constant(&mut self, expr: &Expr) -> Option<Value> {
        let value = match &expr.kind {
            _ if let Some(literal) = self.literal(expr) => literal,
            &ExprKind::Floating(number, _) => Type::Float.convert(Value::Float(number)),
            ExprKind::Name(name) => match self.find(name)? {
                Binding::Constant(value) => value,
                Binding::Variable { id, .. } => *self.constants.get(&id)?,
                _ => return None,
            },
            ExprKind::Unary(UnaryOp::Plus, operand) => self.constant(operand)?,
            ExprKind::Unary(op, operand) => unary_operator(*op)?.apply(self.constant(operand)?),
            ExprKind::Binary(op, left, right) => self.fold(operator(*op), left, right)?,
            ExprKind::And(left, right) => self.fold(Binary::Both, left, right)?,
            ExprKind::Or(left, right) => self.fold(Binary::Either, left, right)?,
            ExprKind::Conditional(condition, first, second) => {
                let (condition, first, second) =
                    (self.constant(condition)?, self.constant(first)?, self.constant(second)?);
                first.ty().max(second.ty()).convert(if condition.is_true() { first } else { second })
            }
            ExprKind::Cast(ty, operand) => self.scalar_type(ty, expr.span)?.convert(self.constant(operand)?),
            _ => return None,
        };
        value.to_float().is_finite().then_some(value)
    }

    fn fold(&mut self, operator: Binary, left: &Expr, right: &Expr) -> Option<Value> {
        let (left, right) = (self.constant(left)?, self.constant(right)?);
        let ill_typed = operator.needs_integers() && left.ty().max(right.ty()).is_floating();
        operator.apply(left, right).ok().filter(|_| !ill_typed)
    }

    /// `user` names what needs it, at the start of a sentence.
    pub(super) fn integer_constant(&mut self, expr: &Expr, user: &str) -> Option<i16> {
        match self.constant(expr) {
            Some(Value::Int(number)) => Some(number),
            _ => {
                self.error(
                    expr.span,
                    format!("{user} needs a constant whole number. Write one, or name one with `#define`."),
                );
                None
            }
        }
    }
}
