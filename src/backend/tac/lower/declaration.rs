//! Types and declarations.

use std::rc::Rc;

use super::{Binding, Lowering};
use crate::backend::tac::check::ARRAY_SIZE;
use crate::backend::tac::{Home, Shape, Start, Type, Value, Variable, VariableId, is_temporary_name};
use crate::base::Span;
use crate::c::ast::{self, Declaration, Declarator, EnumSpec, ExprKind, Floating, Integer, Name, Storage, TypeName};

/// A type of the subset: a scalar, or an array of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CType {
    pub ty: Type,
    /// Outermost first. Only the first can be 0, where the length is left out.
    pub dimensions: Vec<usize>,
}

impl CType {
    pub fn elements(&self) -> usize {
        self.dimensions.iter().fold(1, |product, &length| product.saturating_mul(length))
    }

    pub fn size(&self) -> usize {
        self.elements().saturating_mul(self.ty.width())
    }
}

impl Lowering {
    /// None after an error.
    pub(super) fn c_type(&mut self, name: &TypeName, span: Span) -> Option<CType> {
        let (what, fix) = match name {
            TypeName::Array(element, length) => return self.array_type(element, length.as_deref(), span),
            TypeName::Typedef(name) => match self.find(&name.text) {
                Some(Binding::Type(ty)) => return Some(ty),
                Some(Binding::Refused) => return None,
                _ => (format!("The type `{}` is", name.text), "Use `int` or `char`."),
            },
            _ if let Some(ty) = scalar(name) => return Some(CType { ty, dimensions: Vec::new() }),
            TypeName::Integer(Integer::Long) | TypeName::Floating(_) => {
                ("`long` is".to_owned(), "Use `int`, which has 16 bits.")
            }
            TypeName::Integer(Integer::Bool) => ("`bool` is".to_owned(), "Use `int`."),
            TypeName::Integer(_) => ("`unsigned` is".to_owned(), "Use `int` or `char`."),
            TypeName::Pointer(_) | TypeName::Function(_) => ("Pointers are".to_owned(), "Use a variable or an array."),
            TypeName::Record(record) if record.union => ("A `union` is".to_owned(), "Use separate variables."),
            TypeName::Record(_) => ("A `struct` is".to_owned(), "Use separate variables or arrays."),
            _ => ("A `void` value is".to_owned(), "Use `int` or `char`."),
        };
        self.refuse(span, &what, fix);
        None
    }

    fn array_type(&mut self, element: &TypeName, length: Option<&ast::Expr>, span: Span) -> Option<CType> {
        let mut ty = self.c_type(element, span)?;
        let length = match length {
            None => 0,
            Some(&ast::Expr { kind: ExprKind::Integer(length @ 1.., _), .. }) => {
                usize::try_from(length).unwrap_or(usize::MAX)
            }
            Some(length) => match self.integer_constant(length, "The length of an array")? {
                length @ 1.. => length as usize,
                _ => {
                    self.error(span, "The length of an array must be from 1 to 32767. Fix it.");
                    return None;
                }
            },
        };
        if ty.dimensions.contains(&0) {
            self.error(span, "Only the first length of an array can be left out. Give the others.");
            return None;
        }
        ty.dimensions.insert(0, length);
        self.within_limit(ty, span)
    }

    pub(super) fn within_limit(&mut self, ty: CType, span: Span) -> Option<CType> {
        ARRAY_SIZE.check(ty.size()).map_err(|refusal| self.error(span, refusal.message)).ok().map(|()| ty)
    }

    pub(super) fn scalar_type(&mut self, name: &TypeName, span: Span) -> Option<Type> {
        let CType { ty, dimensions } = self.c_type(name, span)?;
        if !dimensions.is_empty() {
            self.error(span, "An array cannot be a function's result or the type of a cast. Use `int` or `char`.");
        }
        Some(ty)
    }

    pub(super) fn declaration(&mut self, declaration: &Declaration) {
        match &declaration.base {
            TypeName::Enum(constants) => self.enumeration(constants),
            TypeName::Record(_) if declaration.declarators.is_empty() => {
                _ = self.c_type(&declaration.base, declaration.span)
            }
            _ => {}
        }
        for declarator in &declaration.declarators {
            if self.over_limit
                || matches!(declarator.ty, TypeName::Function(_)) && declaration.storage != Storage::Typedef
            {
                continue;
            }
            match (self.c_type(&declarator.ty, declarator.name.span), declaration.storage) {
                (None, _) => self.bind(&declarator.name, Binding::Refused),
                (Some(ty), Storage::Typedef) => self.bind(&declarator.name, Binding::Type(ty)),
                (Some(ty), storage) => self.variable(declarator, ty, storage),
            }
        }
    }

    fn enumeration(&mut self, constants: &EnumSpec) {
        let mut next = 0;
        for (name, value) in &constants.constants {
            let value = value.as_ref().and_then(|value| self.integer_constant(value, "An enumeration")).unwrap_or(next);
            self.bind(name, Binding::Constant(Value::Int(value)));
            next = value.wrapping_add(1);
        }
    }

    fn variable(&mut self, declarator: &Declarator, ty: CType, storage: Storage) {
        let name = &declarator.name;
        let at_file_scope = self.whole && self.scopes.len() == 1;
        if storage == Storage::Extern && !at_file_scope {
            return self.redeclare_global(name);
        }
        let Some((ty, values)) = self.lay_out(ty, declarator) else { return self.bind(name, Binding::Refused) };
        let is_static = at_file_scope || storage == Storage::Static;
        let id = self.earlier_declaration(name, &ty).filter(|_| at_file_scope).unwrap_or_else(|| {
            let shape = if ty.dimensions.is_empty() { Shape::Scalar } else { Shape::Array(ty.elements()) };
            let temporary = !self.whole
                && !is_static
                && self.functions.is_empty()
                && shape == Shape::Scalar
                && is_temporary_name(&name.text);
            let home =
                if is_static || self.is_outside() && !temporary { Home::Global } else { Home::Frame(self.body.id) };
            let start = if is_static { Start::Declared(Vec::new()) } else { Start::Unset };
            let variable =
                Variable { name: name.text.to_string(), ty: ty.ty, shape, home, temporary, start, span: name.span };
            self.declare_variable(name, variable, &ty, declarator.constant)
        });
        if declarator.initializer.is_some() {
            self.initialize(id, values, is_static, declarator);
        }
    }

    /// C lets a global be declared again, as long as it is given its value once.
    fn earlier_declaration(&self, name: &Name, ty: &CType) -> Option<VariableId> {
        let Some(Binding::Variable { id, .. }) = self.find(&name.text) else { return None };
        let dimensions = self.dimensions.get(&id).map_or(&[][..], |dimensions| dimensions);
        (self.program[id].ty == ty.ty && dimensions == ty.dimensions && self.program[id].initial().is_empty())
            .then_some(id)
    }

    /// `extern int n;` inside a function.
    fn redeclare_global(&mut self, name: &Name) {
        let global = self.scopes[0].get(&name.text).map(|(binding, _)| binding.clone());
        if global.is_none() {
            self.error(
                name.span,
                format!("`{}` is `extern`, but there is no such global. Define it, or drop `extern`.", name.text),
            );
        }
        self.bind(name, global.unwrap_or(Binding::Refused));
    }

    fn declare_variable(&mut self, name: &Name, variable: Variable, ty: &CType, constant: bool) -> VariableId {
        let id = self.add_variable(variable, true);
        if !ty.dimensions.is_empty() {
            self.dimensions.insert(id, Rc::from(ty.dimensions.as_slice()));
        }
        self.bind(name, Binding::Variable { id, constant });
        id
    }

    pub(super) fn signature(&mut self, function: &ast::Function) {
        let signature = &function.signature;
        if signature.variadic {
            self.refuse(function.name.span, "A function with `...` is", "Give it a fixed list of parameters.");
        }
        let returns = match signature.returns {
            TypeName::Void => None,
            ref returns => self.scalar_type(returns, function.name.span).or(Some(Type::Int)),
        };
        for parameter in &signature.parameters {
            let unnamed = Name { text: Rc::from(format!("unnamed{}", self.declared.len())), span: parameter.span };
            let name = parameter.name.as_ref().unwrap_or(&unnamed);
            if &*function.name.text == "main" {
                self.bind(name, Binding::Argument);
            } else {
                self.parameter(name, &parameter.ty);
            }
        }
        let function = &mut self.program.functions[self.body.id.index()];
        (function.returns, function.parameters) = (returns, std::mem::take(&mut function.locals));
    }

    /// `int *a` is taken as `int a[]`, and the first length of an array is ignored, as in C.
    fn parameter(&mut self, name: &Name, written: &TypeName) {
        let ty = match written {
            TypeName::Pointer(element) | TypeName::Array(element, _) => self.array_type(element, None, name.span),
            _ => self.c_type(written, name.span),
        };
        let Some(mut ty) = ty else { return self.bind(name, Binding::Refused) };
        let shape = ty.dimensions.first_mut().map_or(Shape::Scalar, |first| {
            *first = 0;
            Shape::Reference
        });
        let (home, span) = (Home::Frame(self.body.id), name.span);
        let variable = Variable {
            name: name.text.to_string(),
            ty: ty.ty,
            shape,
            home,
            temporary: false,
            start: Start::Unset,
            span,
        };
        self.declare_variable(name, variable, &ty, false);
    }
}

fn scalar(name: &TypeName) -> Option<Type> {
    match name {
        TypeName::Integer(Integer::Char) => Some(Type::Char),
        TypeName::Integer(Integer::Short | Integer::Int) | TypeName::Enum(_) => Some(Type::Int),
        TypeName::Floating(Floating::Float) => Some(Type::Float),
        TypeName::Floating(Floating::Double) => Some(Type::Double),
        _ => None,
    }
}
