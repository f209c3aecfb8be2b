//! The values that a declaration gives.

use super::Lowering;
use super::constant::wide_number;
use super::declaration::CType;
use crate::backend::tac::{Binary, Condition, Op, Operand, Relation, Start, Type, Value, VariableId};
use crate::base::Span;
use crate::c::ast::{Declarator, Expr, ExprKind, Initializer};

/// What one element starts with.
#[derive(Clone, Copy)]
pub enum InitialValue<'a> {
    Expr(&'a Expr),
    Constant(Value),
}

/// The most zeros that are stored one by one; a loop stores more.
const UNROLLED_ZEROS: usize = 4;
const ZERO: InitialValue = InitialValue::Constant(Value::ZERO);

impl Lowering {
    /// The type with its first length filled in, and the values of the first elements, row after row.
    pub(super) fn lay_out<'a>(
        &mut self,
        mut ty: CType,
        declarator: &'a Declarator,
    ) -> Option<(CType, Vec<InitialValue<'a>>)> {
        let (name, span) = (&declarator.name.text, declarator.name.span);
        let mut values = Vec::new();
        if let Some(initializer) = &declarator.initializer {
            if !ty.dimensions.is_empty()
                && matches!(initializer, Initializer::Expr(_))
                && string_in(initializer).is_none()
            {
                self.error(span, format!("`{name}` is an array, so its values go between braces, as in `{{1, 2}}`."));
                return None;
            }
            self.fill(ty.ty, &ty.dimensions, initializer, &mut values, span)?;
        }
        if let [first @ 0, rest @ ..] = &mut ty.dimensions[..] {
            *first = values.len().div_ceil(rest.iter().product());
            if *first == 0 {
                self.error(span, format!("The array `{name}` has no length. Give it one, as in `{name}[10]`."));
                return None;
            }
        }
        Some((self.within_limit(ty, span)?, values))
    }

    /// Adds the values of one object, which may stop short of its end. Braces may be left out around rows.
    fn fill<'a>(
        &mut self,
        ty: Type,
        dimensions: &[usize],
        from: &'a Initializer,
        values: &mut Vec<InitialValue<'a>>,
        span: Span,
    ) -> Option<()> {
        let start = values.len();
        let size = |dimensions: &[usize]| dimensions.iter().product::<usize>();
        match (from, string_in(from)) {
            (_, Some(bytes)) if ty == Type::Char && dimensions.len() == 1 => {
                let zero = (bytes.len() != size(dimensions)).then_some(&0);
                values.extend(bytes.iter().chain(zero).map(|&byte| InitialValue::Constant(Value::Int(byte.into()))));
            }
            (Initializer::Expr(expr), _) => {
                values.push(wide_number(expr, ty).map_or(InitialValue::Expr(expr), InitialValue::Constant))
            }
            (Initializer::List(items, _), _) => {
                let rows = dimensions.get(1..).unwrap_or_default();
                for (designators, item) in items {
                    if !designators.is_empty() {
                        self.refuse(span, "A designated initialiser is", "List the values in order.");
                        return None;
                    }
                    // A list fills the largest row that starts here, a string the smallest, a number one element.
                    let starts_here = |skipped: &usize| (values.len() - start).is_multiple_of(size(&rows[*skipped..]));
                    let part = match item {
                        Initializer::List(..) => &rows[(0..rows.len()).find(starts_here).unwrap_or(rows.len())..],
                        _ if string_in(item).is_some() => &rows[rows.len().saturating_sub(1)..],
                        Initializer::Expr(_) => &[],
                    };
                    let end = values.len() + size(part);
                    self.fill(ty, part, item, values, span)?;
                    self.within_limit(CType { ty, dimensions: vec![end] }, span)?;
                    values.resize(end, ZERO);
                }
            }
        }
        if size(dimensions) > 0 && values.len() - start > size(dimensions) {
            self.error(span, "This is given more values than it holds. Drop some, or make the array longer.");
            return None;
        }
        Some(())
    }

    /// A global or `static` variable gets its values before the run. Any other gets them from instructions, unless it
    /// is an array of constants that is declared only once in a call.
    pub(super) fn initialize(
        &mut self,
        id: VariableId,
        values: Vec<InitialValue>,
        is_static: bool,
        declarator: &Declarator,
    ) {
        let (ty, is_scalar) = (self.program[id].ty, self.program[id].is_scalar());
        let last = values
            .iter()
            .rev()
            .find_map(|content| if let InitialValue::Expr(expr) = content { Some(expr.span) } else { None });
        let span = last.filter(|_| is_scalar).map_or(declarator.name.span, |last| declarator.name.span.to(last));
        let constant = |content: &InitialValue| match *content {
            InitialValue::Expr(expr) => {
                self.constant(expr).map(|value| ty.convert(value)).filter(|value| value.to_float().is_finite())
            }
            InitialValue::Constant(value) => Some(ty.convert(value)),
        };
        let constants: Option<Vec<Value>> =
            values.iter().chain(values.is_empty().then_some(&ZERO)).map(constant).collect();
        if let (Some(&[value]), true) = (constants.as_deref(), declarator.constant && is_scalar) {
            self.constants.insert(id, value);
        }
        match constants {
            Some(constants) if is_static || !is_scalar && !self.may_repeat() => {
                self.program.variables[id.index()].start = Start::Declared(constants);
            }
            None if is_static => {
                self.error(span, "A global or `static` variable must start with a constant. Set it inside a function.")
            }
            _ if is_scalar => {
                let from = self.content(values.first().copied().unwrap_or(ZERO));
                self.emit(Op::Copy { to: id, from }, span);
            }
            _ => self.store_all(id, values, span),
        }
    }

    fn content(&mut self, content: InitialValue) -> Operand {
        match content {
            InitialValue::Expr(expr) => self.value(expr),
            InitialValue::Constant(value) => Operand::Constant(value),
        }
    }

    fn store_all(&mut self, array: VariableId, mut values: Vec<InitialValue>, span: Span) {
        let (length, stride) = (self.program[array].elements(), self.program[array].stride());
        let offset = |element: usize| Operand::int((element * stride) as i16);
        if length - values.len() <= UNROLLED_ZEROS {
            values.resize(length, ZERO);
        }
        for (element, &content) in values.iter().enumerate() {
            let from = self.content(content);
            self.emit(Op::Store { array, index: offset(element), from }, span);
        }
        if values.len() < length {
            let to = self.temporary(span);
            let index = Operand::Variable(to);
            self.emit(Op::Copy { to, from: offset(values.len()) }, span);
            let target = self.label_at(self.here());
            self.emit(Op::Store { array, index, from: Operand::int(0) }, span);
            self.emit(Op::Binary { to, left: index, operator: Binary::Add, right: offset(1) }, span);
            let condition = Condition { left: index, comparison: Some((Relation::Less, offset(length))), when: true };
            self.emit(Op::If { condition, target }, span);
        }
    }
}

/// `"text"` or `{"text"}`.
fn string_in(initializer: &Initializer) -> Option<&[u8]> {
    match initializer {
        Initializer::Expr(Expr { kind: ExprKind::String(bytes), .. }) => Some(bytes),
        Initializer::List(items, _) if let [(_, only @ Initializer::Expr(_))] = &items[..] => string_in(only),
        _ => None,
    }
}
