//! From C to three-address code in one pass, with backpatching (Dragon Book, 6.4 and 6.7).
//!
//! An error does not stop the translation: it is noted, and a harmless value stands in, so that all are reported.

mod backpatch;
mod call;
mod constant;
mod declaration;
mod expression;
mod initializer;
mod names;
mod statement;

use std::collections::BTreeMap;
use std::rc::Rc;

use backpatch::Jumps;
pub use backpatch::{Event, List, Rule, Target};
use declaration::CType;
use rustc_hash::FxHashMap;
use statement::Enclosing;

use super::check::{self, INSTRUCTIONS, MEMORY, VARIABLES};
use super::{
    Function, FunctionId, Given, Home, Instruction, Label, Op, Operand, Program, Type, Value, Variable, VariableId,
    interleave, types,
};
use crate::base::{Diagnostic, Span};
use crate::c::ast::{self, Item};

pub struct Translation {
    pub program: Program,
    /// How the code came to be, in the order of the code.
    pub events: Vec<Event>,
}

/// Temporaries count from `first_temporary`. Warnings, notes and all errors but the last go to `diagnostics`.
pub fn lower(
    unit: &ast::Unit,
    given: &Given,
    first_temporary: usize,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Translation, Diagnostic> {
    let mut lowering = Lowering { scopes: vec![Scope::default()], ..Lowering::default() };
    lowering.unit(unit);
    let Lowering { mut program, declared, switch_operands, events, mut errors, mut remarks, .. } = lowering;
    diagnostics.append(&mut remarks);
    if errors.is_empty() {
        names::make_names_unique(&mut program);
        program.name_labels();
        program.name_temporaries(first_temporary);
        types::infer(&mut program, &declared, given, diagnostics)?;
        errors = check::errors(&program);
        for (_, span) in switch_operands.into_iter().filter(|&(subject, _)| program.type_of(subject).is_floating()) {
            errors.push(
                Diagnostic::error("A `switch` needs an integer, and this is a float. Convert it with `(int)`.")
                    .at(span),
            );
        }
    }
    errors.sort_by_key(|error| error.span);
    errors.dedup();
    check::report(errors, diagnostics)?;
    Ok(Translation { program, events })
}

/// What a name stands for.
#[derive(Clone)]
enum Binding {
    Variable {
        id: VariableId,
        constant: bool,
    },
    /// An enumeration constant.
    Constant(Value),
    Type(CType),
    /// Its declaration had an error, which is reported.
    Refused,
    /// A parameter of `main`, which is an error only if it is used.
    Argument,
}

/// Each name's binding, with the index of the file's item that declares it.
type Scope = FxHashMap<Rc<str>, (Binding, usize)>;

/// The current function.
#[derive(Default)]
struct Body {
    id: FunctionId,
    /// Without labels, which are put in at the end.
    code: Vec<Instruction>,
    /// The label of each index that is jumped to.
    labels: BTreeMap<usize, Label>,
    /// The program's own labels: where each stands.
    named: FxHashMap<Rc<str>, usize>,
    /// The jumps to those that are yet to come.
    forward: BTreeMap<Rc<str>, (Jumps, Span)>,
    enclosing: Vec<Enclosing>,
}

#[derive(Default)]
struct Lowering {
    program: Program,
    /// For each variable, whether its type is declared; the others' are inferred at the end.
    declared: Vec<bool>,
    /// For each array, the lengths of its dimensions. An array parameter's first is 0.
    dimensions: FxHashMap<VariableId, Rc<[usize]>>,
    /// The values of `const` variables, for the lengths of arrays and for `case`.
    constants: FxHashMap<VariableId, Value>,
    functions: FxHashMap<Rc<str>, FunctionId>,
    /// Each array that is passed to a function: the callee, the position, its rows' dimensions and the place.
    passed_arrays: Vec<(FunctionId, usize, Vec<usize>, Span)>,
    /// What each `switch` tests, which must turn out to be an integer.
    switch_operands: Vec<(Operand, Span)>,
    scopes: Vec<Scope>,
    /// The index of the current item of the file.
    item: usize,
    /// Whether the text is a whole program, and not bare statements.
    whole: bool,
    body: Body,
    events: Vec<Event>,
    errors: Vec<Diagnostic>,
    remarks: Vec<Diagnostic>,
    /// The instructions and arguments so far.
    size: usize,
    /// The values that all variables hold.
    elements: usize,
    /// Whether a limit has been passed, after which nothing more is translated.
    over_limit: bool,
}

const MESSAGES_KEPT: usize = 200;

/// Stands in for a value that has an error.
const ERROR_VALUE: Operand = Operand::int(0);

impl Lowering {
    fn unit(&mut self, unit: &ast::Unit) {
        let definitions = || {
            unit.items.iter().enumerate().filter_map(|(index, item)| match item {
                Item::Function(function) => Some((index, function)),
                _ => None,
            })
        };
        let has_statements = unit
            .items
            .iter()
            .any(|item| matches!(item, Item::Statement(statement) if !matches!(statement.kind, ast::StmtKind::Empty)));
        self.whole = definitions().any(|(_, function)| &*function.name.text == "main" || !has_statements);
        if !self.whole {
            self.program.functions.push(Function { returns: Some(Type::Int), ..Function::default() });
        }
        let ids: Vec<_> = definitions().map(|(_, function)| self.declare_function(function)).collect();
        self.program.entry = if self.whole { self.functions.get("main").copied() } else { Some(FunctionId(0)) };
        self.outside_functions(unit);
        for ((index, function), id) in definitions().zip(ids) {
            self.item = index;
            self.function(id, function);
        }
        self.check_passed_arrays();
    }

    fn declare_function(&mut self, function: &ast::Function) -> FunctionId {
        let id = FunctionId::new(self.program.functions.len());
        let name = &function.name;
        self.program.functions.push(Function {
            name: name.text.to_string(),
            span: function.span,
            ..Function::default()
        });
        if self.functions.insert(Rc::clone(&name.text), id).is_some() {
            self.error(name.span, format!("The function `{}` is defined twice. Rename or remove one.", name.text));
        }
        id
    }

    fn outside_functions(&mut self, unit: &ast::Unit) {
        let mut next = Jumps::new();
        let mut end = Span::GENERATED;
        for (index, item) in unit.items.iter().enumerate() {
            self.item = index;
            match item {
                Item::Function(_) | Item::Statement(ast::Stmt { kind: ast::StmtKind::Empty, .. }) => {}
                Item::Statement(statement) if self.whole => {
                    self.error(statement.span, "This statement is outside every function. Move it into `main`.");
                }
                Item::Statement(statement) => {
                    self.patch_here(next, Target::NextStatement, statement.span);
                    (next, end) = (self.statement(statement), statement.span);
                }
                Item::Declaration(declaration) => {
                    self.patch_here(std::mem::take(&mut next), Target::NextStatement, declaration.span);
                    self.declaration(declaration);
                }
            }
        }
        if !self.whole {
            self.close_body(next, end);
        }
    }

    fn function(&mut self, id: FunctionId, function: &ast::Function) {
        self.body = Body { id, ..Body::default() };
        self.scopes.push(Scope::default());
        self.signature(function);
        let next = self.statements(&function.body);
        self.scopes.pop();
        self.close_body(next, function.end);
    }

    fn close_body(&mut self, next: Jumps, end: Span) {
        self.patch_here(next, Target::End, end);
        let Body { id, code, labels, forward, .. } = std::mem::take(&mut self.body);
        for (name, (_, span)) in forward {
            self.error(span, format!("There is no label `{name}` here. Mark a statement with `{name}:`."));
        }
        let span_at = |at: usize| code.get(at).map_or(end, |instruction| instruction.span);
        let labels =
            labels.into_iter().map(|(at, label)| (at, self.program.instruction(Op::Label(label), span_at(at))));
        let labels = labels.collect();
        self.program.functions[id.index()].code = interleave(code, labels);
    }

    /// Whether the current code is outside all functions.
    fn is_outside(&self) -> bool {
        self.scopes.len() == 1 || self.program[self.body.id].name.is_empty()
    }

    fn find(&self, name: &str) -> Option<Binding> {
        let mut visible = self.scopes.iter().rev().filter_map(|scope| scope.get(name));
        visible.find(|(_, item)| *item <= self.item).map(|(binding, _)| binding.clone())
    }

    fn bind(&mut self, name: &ast::Name, binding: Binding) {
        let Some(scope) = self.scopes.last_mut() else { return };
        if scope.insert(Rc::clone(&name.text), (binding, self.item)).is_some() {
            self.error(
                name.span,
                format!("`{}` is already in use in this scope. Declare it once, before it is used.", name.text),
            );
        }
    }

    fn add_variable(&mut self, variable: Variable, declared: bool) -> VariableId {
        self.enforce(VARIABLES.check(self.declared.len()), variable.span);
        self.elements += variable.elements();
        self.enforce(MEMORY.check(self.elements), variable.span);
        let home = variable.home;
        let id = self.program.add_variable(variable);
        self.declared.push(declared);
        if let Home::Frame(function) = home
            && let Some(function) = self.program.functions.get_mut(function.index())
        {
            function.locals.push(id);
        }
        id
    }

    /// It gets its name and its type at the end.
    fn temporary(&mut self, span: Span) -> VariableId {
        self.add_variable(Variable::temporary(Type::Int, self.body.id, span), false)
    }

    fn emit(&mut self, op: Op, span: Span) {
        self.append(op, span, None);
    }

    /// Emits `make(t)` for a new temporary `t`.
    fn compute(&mut self, span: Span, make: impl FnOnce(VariableId) -> Op) -> Operand {
        let to = self.temporary(span);
        self.emit(make(to), span);
        Operand::Variable(to)
    }

    /// A jump that is left `open` goes on a list, to be backpatched.
    fn append(&mut self, op: Op, span: Span, open: Option<List>) {
        self.size += 1 + op.arguments().len();
        self.enforce(INSTRUCTIONS.check(self.size), span);
        let instruction = self.program.instruction(op, span);
        self.events.push(Event::Emit { instruction: instruction.origin, open });
        self.body.code.push(instruction);
    }

    fn enforce(&mut self, limit: Result<(), Diagnostic>, span: Span) {
        if let Err(refusal) = limit
            && !std::mem::replace(&mut self.over_limit, true)
        {
            self.errors = vec![refusal.at(span)];
        }
    }

    fn error(&mut self, span: Span, message: impl Into<String>) {
        if !self.over_limit {
            self.errors.push(Diagnostic::error(message).at(span));
            self.over_limit = self.errors.len() >= MESSAGES_KEPT;
        }
    }

    /// The same remark can come twice, since a constant expression may be read twice.
    fn remark(&mut self, remark: Diagnostic) {
        if self.remarks.len() < MESSAGES_KEPT && !self.remarks.contains(&remark) {
            self.remarks.push(remark);
        }
    }

    /// Names a piece of C that is not translated, and what to write instead.
    fn refuse(&mut self, span: Span, what: &str, help: &str) {
        self.error(span, format!("{what} outside the C subset of this lab. {help}"));
    }
}
