//! Expressions. Each gives its `addr`: the name or the constant that holds its value.

use std::rc::Rc;

use super::backpatch::{List, Target};
use super::constant::{operator, unary_operator, wide_number};
use super::{Binding, ERROR_VALUE, Lowering};
use crate::backend::tac::check::{UNDECLARED_CELLS, XOR_NOTE};
use crate::backend::tac::{
    Binary, Home, Op, Operand, Shape, Start, Type, Unary, Value, Variable, VariableId, is_temporary_name,
};
use crate::base::{Diagnostic, Span};
use crate::c::ast::{BinaryOp, Expr, ExprKind, Floating, TypeName, UnaryOp};

/// What a name, with any indices after it, refers to.
pub enum Location {
    Scalar(VariableId),
    /// `rows` are the dimensions that are left without an index; with none, it is one element.
    Element {
        array: VariableId,
        index: Operand,
        rows: Vec<usize>,
    },
    Constant(Value),
}

const NO_POINTERS: &str = "Use a variable or an array; a function can take an array, or return its result.";

impl Lowering {
    /// Translates an expression whose value is not used.
    pub(super) fn effect(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Assign(op, target, value) => {
                _ = self.assign(op.map(operator), target, Some(value), expr.span, Keep::Nothing)
            }
            ExprKind::Increment { op, target, .. } => {
                _ = self.assign(Some(operator(*op)), target, None, expr.span, Keep::Nothing)
            }
            ExprKind::Call(callee, arguments) => _ = self.call(callee, arguments, expr.span, false),
            ExprKind::Cast(ty, operand) if matches!(**ty, TypeName::Void) => self.effect(operand),
            ExprKind::Comma(first, second) => {
                self.effect(first);
                self.effect(second);
                if matches!(second.kind, ExprKind::Integer(..) | ExprKind::Floating(..)) {
                    let message =
                        "This number follows a comma, and is not used. Write `1.5` and `1000`, not `1,5` and `1,000`.";
                    self.remark(Diagnostic::warning(message).at(second.span));
                }
            }
            ExprKind::Conditional(condition, first, second) => {
                self.branch(condition, [first.span, second.span], |this, is_first| {
                    this.effect(if is_first { first } else { second })
                });
            }
            ExprKind::Binary(BinaryOp::Less | BinaryOp::Equal, left, _) if matches!(left.kind, ExprKind::Name(_)) => {
                self.value(expr);
                let message = "This is read as a comparison, and its value is not used. To assign, write `=`.";
                self.remark(Diagnostic::warning(message).at(expr.span));
            }
            ExprKind::Name(name) => {
                self.value(expr);
                let message = format!("`{name}` alone does nothing, so it gives no code.");
                self.remark(Diagnostic::warning(message).at(expr.span));
            }
            ExprKind::Unary(UnaryOp::Negate, operand) if matches!(operand.kind, ExprKind::Name(_)) => {
                self.value(expr);
                let message = "This negates the name, and the value is not used. To subtract 1 from it, write `--`.";
                self.remark(Diagnostic::warning(message).at(expr.span));
            }
            _ => _ = self.value(expr),
        }
    }

    pub(super) fn value(&mut self, expr: &Expr) -> Operand {
        let span = expr.span;
        if self.over_limit {
            return ERROR_VALUE;
        }
        if let Some(literal) = self.literal(expr) {
            return Operand::Constant(literal);
        }
        match &expr.kind {
            ExprKind::Name(_) | ExprKind::Index(..) => {
                self.locate(expr).map_or(ERROR_VALUE, |location| self.fetch(&location, span))
            }
            ExprKind::Unary(op, operand) => self.unary(*op, operand, span),
            ExprKind::Binary(op, left, right) => self.binary(*op, left, right, span),
            ExprKind::Assign(op, target, value) => self.assign(op.map(operator), target, Some(value), span, Keep::New),
            ExprKind::Increment { op, postfix, target } => {
                self.assign(Some(operator(*op)), target, None, span, if *postfix { Keep::Old } else { Keep::New })
            }
            ExprKind::Call(callee, arguments) => self.call(callee, arguments, span, true),
            ExprKind::Comma(first, second) => {
                self.effect(first);
                self.value(second)
            }
            ExprKind::And(..) | ExprKind::Or(..) => self.conditional_value(expr, None, span),
            ExprKind::Conditional(condition, first, second) => {
                self.conditional_value(condition, Some([first, second]), span)
            }
            ExprKind::Cast(ty, operand) => {
                let ty = self.scalar_type(ty, span);
                let operand = self.value(operand);
                ty.map_or(ERROR_VALUE, |ty| self.cast(ty, operand, span))
            }
            &ExprKind::Floating(number, Floating::Float) => {
                self.cast(Type::Float, Operand::Constant(Value::Float(number)), span)
            }
            _ => {
                self.refuse_value(expr);
                ERROR_VALUE
            }
        }
    }

    fn refuse_value(&mut self, expr: &Expr) {
        let (what, help) = match expr.kind {
            ExprKind::String(_) => ("A string as a value is", "Pass it to `printf`, or start a `char` array with it."),
            ExprKind::Member(..) | ExprKind::Compound(..) => {
                ("Structs and unions are", "Use separate variables or arrays.")
            }
            _ => ("This expression is", "Write it with numbers, variables and arrays."),
        };
        self.refuse(expr.span, what, help);
    }

    fn cast(&mut self, ty: Type, operand: Operand, span: Span) -> Operand {
        self.compute(span, |to| Op::Unary { to, operator: Unary::Cast(ty), operand })
    }

    fn unary(&mut self, op: UnaryOp, operand: &Expr, span: Span) -> Operand {
        if matches!(op, UnaryOp::Address | UnaryOp::Dereference) {
            self.refuse(span, &format!("Pointers, and so this `{}`, are", op.symbol()), NO_POINTERS);
            return ERROR_VALUE;
        }
        let operand = self.value(operand);
        unary_operator(op).map_or(operand, |operator| self.compute(span, |to| Op::Unary { to, operator, operand }))
    }

    fn binary(&mut self, op: BinaryOp, left: &Expr, right: &Expr, span: Span) -> Operand {
        if op == BinaryOp::BitXor && !self.whole && !self.remarks.iter().any(|remark| remark.message == XOR_NOTE) {
            self.remark(Diagnostic::note(XOR_NOTE).at(span));
        }
        if op == BinaryOp::Multiply && matches!(right.kind, ExprKind::Unary(UnaryOp::Dereference, _)) && !self.whole {
            self.error(span, "There is no power operator `**`. For a square, write `x * x`.");
            return ERROR_VALUE;
        }
        let (left, right) = (self.value(left), self.value(right));
        self.compute(span, |to| Op::Binary { to, left, operator: operator(op), right })
    }

    /// One of two values, as a condition decides; with no `arms`, 1 or 0.
    fn conditional_value(&mut self, condition: &Expr, arms: Option<[&Expr; 2]>, span: Span) -> Operand {
        let mut result = None;
        self.branch(condition, arms.map_or([span; 2], |arms| arms.map(|arm| arm.span)), |this, is_first| {
            let from = arms.map_or(Operand::Constant(is_first.into()), |arms| this.value(arms[usize::from(!is_first)]));
            let to = *result.get_or_insert_with(|| this.temporary(span));
            this.emit(Op::Copy { to, from }, span);
        });
        result.map_or(ERROR_VALUE, Operand::Variable)
    }

    fn branch(&mut self, condition: &Expr, [first, second]: [Span; 2], mut arm: impl FnMut(&mut Self, bool)) {
        let exits = self.condition(condition);
        self.patch_here(exits.truelist, Target::Then, first);
        arm(self, true);
        let past = self.open_goto(List::Next, first);
        self.patch_here(exits.falselist, Target::Else, second);
        arm(self, false);
        self.patch_here(past, Target::Join, condition.span.to(second));
    }

    /// `target = value`, or `target op= value`; with no value, 1.
    fn assign(
        &mut self,
        operator: Option<Binary>,
        target: &Expr,
        value: Option<&Expr>,
        span: Span,
        keep: Keep,
    ) -> Operand {
        let location = self.assignable(target);
        let ty = match location {
            Some(Location::Scalar(id) | Location::Element { array: id, .. }) => self.program[id].ty,
            _ => Type::Int,
        };
        let mut from = value.map_or(Operand::int(1), |value| {
            wide_number(value, ty).map_or_else(|| self.value(value), Operand::Constant)
        });
        let Some(location) = location else { return ERROR_VALUE };
        let mut old = ERROR_VALUE;
        if let Some(operator) = operator {
            old = self.fetch(&location, target.span);
            let (left, right) = (old, from);
            if keep == Keep::Old && matches!(location, Location::Scalar(_)) {
                old = self.compute(span, |to| Op::Copy { to, from: left });
            }
            from = self.compute(span, |to| Op::Binary { to, left, operator, right });
        }
        match location {
            Location::Scalar(to) => self.emit(Op::Copy { to, from }, span),
            Location::Element { array, index, .. } => self.emit(Op::Store { array, index, from }, span),
            Location::Constant(_) => {}
        }
        match (keep, &location) {
            (Keep::Nothing | Keep::Old, _) => old,
            // A call later in the expression may change a global, but not the value of this assignment.
            (Keep::New, &Location::Scalar(id))
                if self.program[id].home == Home::Global && !self.functions.is_empty() =>
            {
                self.compute(span, |to| Op::Copy { to, from: Operand::Variable(id) })
            }
            (Keep::New, _) => self.fetch(&location, span),
        }
    }

    /// A scalar or one element, that may be set.
    pub(super) fn assignable(&mut self, target: &Expr) -> Option<Location> {
        let (base, _) = split_indices(target);
        let fault = match &base.kind {
            ExprKind::Name(name)
                if matches!(self.find(name), Some(Binding::Variable { constant: true, .. } | Binding::Constant(_))) =>
            {
                format!("`{name}` is a constant, so it cannot be set. Use a variable.")
            }
            ExprKind::Name(name) => match self.locate(target)? {
                Location::Element { rows, .. } if !rows.is_empty() => {
                    format!("`{name}` is an array, which cannot be set as a whole. Set its elements one at a time.")
                }
                location => return Some(location),
            },
            ExprKind::Unary(UnaryOp::Dereference, _) | ExprKind::Member(..) => return self.locate(target),
            _ => "Only a variable or an element of an array can be set. To compare, write `==`.".to_owned(),
        };
        self.error(target.span, fault);
        None
    }

    pub(super) fn fetch(&mut self, location: &Location, span: Span) -> Operand {
        match *location {
            Location::Scalar(id) => Operand::Variable(id),
            Location::Constant(value) => Operand::Constant(value),
            Location::Element { array, index, ref rows } if rows.is_empty() => {
                self.compute(span, |to| Op::Load { to, array, index })
            }
            Location::Element { array, .. } => {
                let name = &self.program[array].name;
                self.error(
                    span,
                    format!(
                        "`{name}` is an array, and a single value is needed here. Give it an index for each dimension."
                    ),
                );
                ERROR_VALUE
            }
        }
    }

    /// L → id | L₁ [ E ]. Each index is multiplied by the width of what it selects, and the products are added.
    pub(super) fn locate(&mut self, expr: &Expr) -> Option<Location> {
        let (base, indices) = split_indices(expr);
        let ExprKind::Name(name) = &base.kind else {
            match base.kind {
                ExprKind::Unary(UnaryOp::Dereference, _) | ExprKind::Member(..) => _ = self.value(base),
                _ => self.refuse(expr.span, "An index after anything but an array's name is", "Write `a[i]`."),
            }
            return None;
        };
        let array = match self.resolve(name, !indices.is_empty(), base.span)? {
            Location::Scalar(id) if !self.program[id].is_scalar() => id,
            location if indices.is_empty() => return Some(location),
            _ => {
                self.error(expr.span, format!("`{name}` is not an array, so it takes no index. Declare it as one."));
                return None;
            }
        };
        let dimensions = self.dimensions.get(&array).map_or_else(|| Rc::from([0]), Rc::clone);
        let Some(rows) = dimensions.get(indices.len()..) else {
            let help = format!("Declare it with its lengths, as in `int {name}{};`.", "[10]".repeat(indices.len()));
            self.error(expr.span, format!("`{name}` has more indices here than it has dimensions. {help}"));
            return None;
        };
        let mut offset = None;
        for (position, index) in indices.into_iter().enumerate() {
            let width = dimensions[position + 1..].iter().product::<usize>() * self.program[array].stride();
            let mut part = self.value(index);
            if width != 1 {
                let (left, right) = (part, Operand::int(width as i16));
                part = self.compute(index.span, |to| Op::Binary { to, left, operator: Binary::Multiply, right });
            }
            offset = Some(offset.map_or(part, |left| {
                self.compute(expr.span, |to| Op::Binary { to, left, operator: Binary::Add, right: part })
            }));
        }
        Some(Location::Element { array, index: offset.unwrap_or(Operand::int(0)), rows: rows.to_vec() })
    }

    /// An array comes as a `Scalar` too.
    fn resolve(&mut self, name: &Rc<str>, indexed: bool, span: Span) -> Option<Location> {
        match self.find(name) {
            Some(Binding::Variable { id, .. }) => return Some(Location::Scalar(id)),
            Some(Binding::Constant(value)) => return Some(Location::Constant(value)),
            Some(Binding::Refused) => {}
            Some(Binding::Type(_)) => self.error(span, format!("`{name}` is a type, and a value is needed here.")),
            Some(Binding::Argument) => self.refuse(span, "Command-line arguments are", "Read the input with `scanf`."),
            None if self.functions.contains_key(name) => {
                self.error(span, format!("`{name}` is a function. Call it, as in `{name}()`."));
            }
            None if !self.whole && self.is_outside() => {
                return Some(Location::Scalar(self.undeclared(name, indexed, span)));
            }
            None => {
                self.error(
                    span,
                    format!("`{name}` is not declared. Declare it before this line, as in `int {name};`."),
                );
                self.scopes.iter_mut().take(2).next_back()?.insert(Rc::clone(name), (Binding::Refused, self.item));
            }
        }
        None
    }

    /// Bare statements need no declarations.
    fn undeclared(&mut self, name: &Rc<str>, indexed: bool, span: Span) -> VariableId {
        let shape = if indexed { Shape::Cells(UNDECLARED_CELLS) } else { Shape::Scalar };
        let temporary = !indexed && is_temporary_name(name) && self.functions.is_empty();
        let home = if temporary { Home::Frame(self.body.id) } else { Home::Global };
        let variable =
            Variable { name: name.to_string(), ty: Type::Int, shape, home, temporary, start: Start::Unset, span };
        let id = self.add_variable(variable, false);
        self.scopes[0].insert(Rc::clone(name), (Binding::Variable { id, constant: false }, 0));
        if indexed {
            let message = format!(
                "`{name}` is not declared, so its width is unknown and its index is used as it is. \
                 Declare it, as in `int {name}[10];`, to see the address arithmetic."
            );
            self.remark(Diagnostic::note(message).at(span));
        }
        id
    }
}

/// Which value of its target an assignment gives.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Keep {
    Nothing,
    Old,
    New,
}

/// `a[i][j]` as `a` and `[i, j]`.
pub fn split_indices(mut expr: &Expr) -> (&Expr, Vec<&Expr>) {
    let mut indices = Vec::new();
    while let ExprKind::Index(base, index) = &expr.kind {
        indices.push(&**index);
        expr = base;
    }
    indices.reverse();
    (expr, indices)
}
