//! Calls and their arguments.

use super::expression::Location;
use super::{Binding, ERROR_VALUE, Lowering};
use crate::backend::tac::{Argument, Call, Callee, Op, Operand, check};
use crate::base::{Diagnostic, Span};
use crate::c::ast::{Expr, ExprKind, UnaryOp};

/// Calls that Turbo C programs make to tidy or hold the screen.
const SCREEN_CALLS: &[&str] = &["clrscr", "getch", "fflush"];

impl Lowering {
    pub(super) fn call(&mut self, callee: &Expr, arguments: &[Expr], span: Span, used: bool) -> Operand {
        let ExprKind::Name(name) = &callee.kind else {
            let help = "To multiply, write `*`.";
            self.error(span, format!("Only a function's name can stand before a list of arguments. {help}"));
            return ERROR_VALUE;
        };
        let function = self.functions.get(name).copied();
        if matches!(self.find(name), Some(Binding::Variable { .. } | Binding::Constant(_))) {
            self.error(
                callee.span,
                format!("`{name}` is not a function, so it cannot be called. To multiply, write `*`."),
            );
            return ERROR_VALUE;
        }
        if function.is_none() && !used && SCREEN_CALLS.contains(&&**name) {
            self.remark(Diagnostic::note(format!("`{name}` does nothing here, so it gives no code.")).at(span));
            return ERROR_VALUE;
        }
        let is_known =
            function.is_some() || ["printf", "scanf", "putchar", "getchar", "puts", "exit"].contains(&&**name);
        if !is_known && self.whole {
            let what = format!(
                "`{name}` is not defined, and library functions but `printf`, `scanf`, `puts`, `putchar`, \
                 `getchar` and `exit` are"
            );
            self.refuse(callee.span, &what, "Write the function yourself.");
            return ERROR_VALUE;
        }
        let mut passed = Vec::new();
        for (position, argument) in arguments.iter().enumerate() {
            let (value, rows) = self.argument(argument);
            self.passed_arrays
                .extend(function.zip(rows).map(|(function, rows)| (function, position, rows, argument.span)));
            passed.push(value);
        }
        let Some(callee) = function.map(Callee::Function).or_else(|| self.library(name, &mut passed, span)) else {
            return ERROR_VALUE;
        };
        let to = used.then(|| self.temporary(span));
        self.emit(Op::Call(Box::new(Call { to, callee, arguments: passed })), span);
        to.map_or(ERROR_VALUE, Operand::Variable)
    }

    fn library(&mut self, name: &str, passed: &mut Vec<Argument>, span: Span) -> Option<Callee> {
        if name == "puts" {
            passed.insert(0, Argument::Text(b"%s\n".to_vec()));
        }
        let found = check::library(if name == "puts" { "printf" } else { name }, passed);
        let callee = found.map_err(|message| self.error(span, message)).ok()?;
        if let Some(Callee::Printf(format)) = &callee
            && passed.len() > format.conversions().count()
        {
            passed.truncate(format.conversions().count());
            let message = "This call has more arguments than its format uses, and the rest are not printed.";
            self.remark(Diagnostic::warning(message).at(span));
        }
        Some(callee.unwrap_or_else(|| Callee::Unknown(name.to_owned())))
    }

    /// For an array, also the dimensions of each of its rows.
    fn argument(&mut self, expr: &Expr) -> (Argument, Option<Vec<usize>>) {
        let (location, addressed) = match &expr.kind {
            ExprKind::String(bytes) => return (Argument::Text(bytes.clone()), Some(Vec::new())),
            ExprKind::Unary(UnaryOp::Address, target) => (self.locate(target), true),
            ExprKind::Name(_) | ExprKind::Index(..) => (self.locate(expr), false),
            _ => return (Argument::Value(self.value(expr)), None),
        };
        match location {
            Some(Location::Scalar(id)) if addressed => (Argument::Address(id), None),
            Some(Location::Element { array, index, rows }) if addressed || !rows.is_empty() => {
                (Argument::Element { array, index }, Some(rows.into_iter().skip(usize::from(!addressed)).collect()))
            }
            Some(location) => (Argument::Value(self.fetch(&location, expr.span)), None),
            None => (Argument::Value(ERROR_VALUE), None),
        }
    }

    pub(super) fn check_passed_arrays(&mut self) {
        for (function, position, rows, span) in std::mem::take(&mut self.passed_arrays) {
            let parameter = self.program[function].parameters.get(position);
            if parameter.and_then(|id| self.dimensions.get(id)?.get(1..)).is_some_and(|wanted| wanted != rows) {
                let name = &self.program[function].name;
                self.error(
                    span,
                    format!(
                        "The rows of this array are not as long as those that `{name}` takes. Declare the two alike."
                    ),
                );
            }
        }
    }
}
