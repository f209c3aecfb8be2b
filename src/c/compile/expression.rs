//! Names, constants, members, elements, casts and the conversions that assignment makes.

use std::rc::Rc;

use super::initializer::part_at;
use super::typed::{Node, Typed};
use super::{Compiler, NameEvent, Symbol, SymbolKind};
use crate::base::{Field, Span};
use crate::c::ast::{BinaryOp, Expr, ExprKind, Integer, Name, TypeName, UnaryOp};
use crate::c::types::{Length, Type};
use crate::c::{Checked, error, library};

impl Compiler<'_> {
    /// An expression as it stands: an array is still an array, and an object can be assigned to.
    pub(super) fn expression(&mut self, expr: &Expr) -> Checked<Typed> {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Integer(value, kind) => Ok(Typed::constant(*value, Type::Integer(*kind), span)),
            ExprKind::Character(value) => Ok(self.character(*value, span)),
            ExprKind::Floating(value, kind) => Ok(Typed::constant(value.to_bits(), Type::Floating(*kind), span)),
            ExprKind::String(text) => self.string(text, span),
            ExprKind::Name(name) => self.name(name, span),
            ExprKind::Unary(UnaryOp::Address, operand) => self.address_of(operand, span),
            ExprKind::Unary(UnaryOp::Dereference, operand) => self.dereference(operand, span),
            ExprKind::Unary(op, operand) => self.unary(*op, operand, span),
            ExprKind::Binary(op, left, right) => self.binary(*op, left, right, span),
            ExprKind::And(left, right) => self.logical(false, left, right, span),
            ExprKind::Or(left, right) => self.logical(true, left, right, span),
            ExprKind::Assign(None, target, value) => self.assignment(target, value, span),
            ExprKind::Assign(Some(op), target, value) => self.compound_assignment(*op, target, value, span),
            ExprKind::Increment { op, postfix, target } => self.increment(*op, *postfix, target, span),
            ExprKind::Conditional(test, then, otherwise) => self.conditional(test, then, otherwise, span),
            ExprKind::Comma(first, second) => self.comma(first, second),
            ExprKind::Call(callee, arguments) => self.call(callee, arguments, span),
            ExprKind::Index(array, index) => self.element(array, index, true, span),
            ExprKind::Member(record, name) => self.member(record, name, span),
            ExprKind::Cast(ty, operand) => self.cast(ty, operand, span),
            ExprKind::SizeOf(operand) => self.size_of(operand),
            ExprKind::SizeOfType(ty) => self.resolve(ty, span).and_then(|ty| self.stride(ty, span)),
            ExprKind::Compound(ty, values) => {
                self.resolve(ty, span).and_then(|ty| self.compound_literal(ty, values, span))
            }
        }
    }

    /// An expression's value, in which an array or a function has become a pointer.
    pub(super) fn value(&mut self, expr: &Expr) -> Checked<Typed> {
        self.expression(expr).map(|typed| self.decay(typed))
    }

    /// An expression whose value nobody wants, so that `i++` need not keep the old one.
    pub(super) fn discarded(&mut self, expr: &Expr) -> Checked<Typed> {
        match &expr.kind {
            ExprKind::Increment { op, target, .. } => self.increment(*op, false, target, expr.span),
            _ => self.value(expr),
        }
    }

    pub(super) fn decay(&mut self, typed: Typed) -> Typed {
        match (&typed.node, typed.ty) {
            (_, Type::Array(..) | Type::Function(_)) => {
                let pointer = self.linker.types.decayed(typed.ty);
                typed.into_address(pointer)
            }
            (Node::Bits(_, field), _) if field.width < 32 => typed.retyped(Type::INT),
            _ => typed,
        }
    }

    fn comma(&mut self, first: &Expr, second: &Expr) -> Checked<Typed> {
        let first = self.discarded(first)?;
        Ok(self.value(second)?.after(vec![first]))
    }

    fn character(&mut self, value: i32, span: Span) -> Typed {
        if i8::try_from(value).is_err() {
            let help = "Write an escape with a backslash, as in `'\\n'`, and a string in double quotes.";
            self.warn(span, format!("These single quotes hold several bytes, so no `char` equals them. {help}"));
        }
        Typed::constant(value as u64, Type::INT, span)
    }

    fn string(&mut self, text: &[u8], span: Span) -> Checked<Typed> {
        let ty = self.linker.types.array(Type::CHAR, Length::Known(text.len() as u32 + 1));
        Ok(Typed::global(self.linker.literal(text, ty, span)?, ty, span))
    }

    fn name(&mut self, name: &Rc<str>, span: Span) -> Checked<Typed> {
        let Some(symbol) = self.lookup(name).or_else(|| self.library_symbol(name)) else {
            return self.undeclared(name, span);
        };
        if symbol.span.field != Field::Generated {
            self.names.record(|| NameEvent::Use(Name { text: name.clone(), span }));
        }
        Ok(match (symbol.kind, symbol.value.filter(|_| self.folds_constants)) {
            (_, Some(bits)) => Typed::constant(bits, symbol.ty, span),
            (SymbolKind::Local(place), _) => {
                self.check_is_set(name, place, span);
                Typed::local(place, symbol.ty, span)
            }
            (SymbolKind::Reserved(place), _) => Typed::local(place, Type::SIZE, span).object(symbol.ty),
            (SymbolKind::Global(id) | SymbolKind::Implicit(id), _) => Typed::global(id, symbol.ty, span),
            (SymbolKind::Enumerator(value), _) => Typed::constant(value as u64, Type::INT, span),
            (SymbolKind::Unknown, _) => Typed::local(0, Type::INT, span),
            (SymbolKind::Typedef, _) => {
                return Err(error(span, format!("`{name}` is a type, but a value is needed here.")));
            }
        })
    }

    /// Warns where the first mention of a local reads it. In a loop, a later line may have set it already.
    fn check_is_set(&mut self, name: &str, place: u32, span: Span) {
        if self.body.unset.remove(&place) && !self.body.may_repeat() {
            self.warn_unset(name, span);
        }
    }

    pub(super) fn warn_unset(&mut self, name: &str, span: Span) {
        let help = "Here it starts as 0; compiled with gcc it holds whatever was in memory. Initialise it.";
        self.warn(span, format!("`{name}` is read before it is given a value. {help}"));
    }

    /// Notes that `expr` is written or has its address taken, and gives its name if that is a local's first mention.
    pub(super) fn mark_written<'e>(&mut self, expr: &'e Expr) -> Option<&'e str> {
        let ExprKind::Name(name) = &expr.kind else { return None };
        let SymbolKind::Local(place) = self.lookup(name)?.kind else { return None };
        self.body.unset.remove(&place).then_some(name)
    }

    /// Declares a function or a variable of the library, when it is first named.
    pub(super) fn library_symbol(&mut self, name: &Rc<str>) -> Option<Symbol> {
        let ty = match &**name {
            "errno" => Type::INT,
            "stdin" | "stdout" | "stderr" => self.linker.types.pointer(Type::Void),
            _ => self.library_function(name)?,
        };
        Some(Symbol::new(SymbolKind::Global(self.linker.external(name)), ty, Span::GENERATED))
    }

    fn undeclared(&mut self, name: &Rc<str>, span: Span) -> Checked<Typed> {
        if let Some(function) = self.body.name.clone().filter(|_| **name == *"__func__") {
            return self.string(function.as_bytes(), span);
        }
        if !self.in_prototype {
            self.names.record(|| NameEvent::Use(Name { text: name.clone(), span }));
            self.diagnostics.push(*error(span, library::undeclared(name)));
            self.scopes[0].names.insert(name.clone(), Symbol::new(SymbolKind::Unknown, Type::INT, span));
        }
        Ok(Typed::local(0, Type::INT, span))
    }

    fn address_of(&mut self, operand: &Expr, span: Span) -> Checked<Typed> {
        self.mark_written(operand);
        let folds = std::mem::replace(&mut self.folds_constants, false);
        let object = match &operand.kind {
            ExprKind::Index(array, index) => self.element(array, index, false, operand.span)?,
            _ => self.expression(operand)?,
        };
        self.folds_constants = folds;
        if !matches!(object.node, Node::At(_)) {
            return Err(error(span, "`&` needs a variable, an element or a member, which has an address."));
        }
        let pointer = self.linker.types.pointer(object.ty);
        Ok(object.into_address(self.within_limits(pointer, span)?))
    }

    fn dereference(&mut self, operand: &Expr, span: Span) -> Checked<Typed> {
        let pointer = self.value(operand)?;
        let target = self.types().pointee(pointer.ty).ok_or_else(|| {
            let help = if matches!(pointer.ty, Type::Record(_)) { " Reach its members with `.`." } else { "" };
            error(span, format!("`*` and `->` need a pointer, but this is {}.{help}", self.spell(pointer.ty)))
        })?;
        Ok(Typed { span, ..pointer.object(target) })
    }

    /// `array[index]`. An element that is `reached`, and not only pointed at, has its index checked.
    fn element(&mut self, array: &Expr, index: &Expr, reached: bool, span: Span) -> Checked<Typed> {
        let (array, mut index) = (self.expression(array)?, self.value(index)?);
        if let Type::Array(_, Length::Known(length @ 2..)) = array.ty
            && reached
            && span.field != Field::Generated
            && index.ty.is_integer()
            && index.as_constant().is_none_or(|index| index >= length.into())
        {
            index = Typed { ty: index.ty, node: Node::Index(Box::new(index), length), span };
        }
        let array = self.decay(array);
        let target = self.types().pointee(array.ty).or(self.types().pointee(index.ty));
        let target = target.ok_or_else(|| {
            error(span, format!("Only an array or a pointer takes `[ ]`, but this is {}.", self.spell(array.ty)))
        })?;
        if !array.ty.is_integer() && !index.ty.is_integer() {
            return Err(error(span, format!("An index must be a whole number, but this is {}.", self.spell(index.ty))));
        }
        Ok(Typed { span, ..self.combine(BinaryOp::Add, array, index, span)?.object(target) })
    }

    fn member(&mut self, record: &Expr, name: &Name, span: Span) -> Checked<Typed> {
        let record = self.expression(record)?;
        let Some(slot) = self.types().member(record.ty, &name.text) else {
            let (ty, text) = (self.spell(record.ty), &name.text);
            let message = match record.ty {
                Type::Record(id) if !self.types().record(id).complete => return Err(self.incomplete(record.ty, span)),
                Type::Record(_) => format!("{ty} has no member `{text}`. Check its spelling."),
                Type::Pointer(_) => format!("This is a pointer, {ty}. Reach a member through it with `->{text}`."),
                _ => format!("`.{text}` needs a struct or a union before it, but this is {ty}."),
            };
            return Err(error(if name.span.field == Field::Generated { span } else { name.span }, message));
        };
        Ok(Typed { span, ..part_at(record.into_address(Type::SIZE), slot) })
    }

    fn size_of(&mut self, operand: &Expr) -> Checked<Typed> {
        let unset = std::mem::take(&mut self.body.unset);
        let ty = self.expression(operand)?.ty;
        self.body.unset = unset;
        self.stride(ty, operand.span)
    }

    /// The distance between objects of type `ty`. gcc counts 1 for `void` and for a function.
    pub(super) fn stride(&self, ty: Type, span: Span) -> Checked<Typed> {
        self.size_value(if matches!(ty, Type::Void | Type::Function(_)) { Type::CHAR } else { ty }, span)
    }

    fn cast(&mut self, written: &TypeName, operand: &Expr, span: Span) -> Checked<Typed> {
        let ty = self.resolve(written, span)?;
        let value = self.value(operand)?;
        match ty {
            Type::Void => Ok(Typed::constant(0, Type::Void, span).after(vec![value])),
            _ if ty == value.ty || converts(value.ty, ty) => Ok(Typed { span, ..value.converted(ty) }),
            _ => Err(error(span, format!("{} cannot be cast to {}.", self.spell(value.ty), self.spell(ty)))),
        }
    }

    /// Converts `value` as assignment, initialising, passing and returning do.
    pub(super) fn assignable(&mut self, value: Typed, ty: Type) -> Checked<Typed> {
        if value.ty == ty && ty != Type::Void {
            return Ok(value);
        }
        let mismatch =
            |compiler: &Self| format!("This is {}, but {} is needed.", compiler.spell(value.ty), compiler.spell(ty));
        if !converts(value.ty, ty) {
            let help = match (value.ty, ty) {
                (Type::Void, _) => " A `void` function gives no value.",
                (_, Type::Array(..)) => " Put an array's values between `{` and `}`.",
                (Type::Record(_), _) => " Name one of its members.",
                _ => "",
            };
            return Err(error(value.span, mismatch(self) + help));
        }
        if ty.is_pointer() && value.ty.is_integer() && value.as_constant() != Some(0) {
            self.warn(value.span, mismatch(self) + " The number is used as an address, as gcc would use it.");
        } else if value.ty.is_pointer() && ty.is_integer() && ty != Type::Integer(Integer::Bool) {
            self.warn(value.span, mismatch(self) + " The address is used as a number, as gcc would use it.");
        }
        Ok(value.converted(ty))
    }
}

/// Any scalar converts to any other, but for floating numbers and pointers.
fn converts(from: Type, to: Type) -> bool {
    from.class().is_some()
        && to.class().is_some()
        && !(from.is_pointer() && to.is_floating() || from.is_floating() && to.is_pointer())
}
