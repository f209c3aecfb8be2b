//! Reads three-address code as textbooks and lab manuals write it, and as [`Program::lines`] prints it.

mod build;
mod cursor;
mod form;
mod jumps;
mod quadruple;
mod statement;
mod table;
mod tokens;

use build::Builder;
pub(super) use cursor::Cursor;
pub use form::{looks_written, with_signs_of_c};
pub use statement::is_keyword;
use statement::{CONDITIONALS, RightSide, Statement, Target};
use table::{check_columns, is_table_heading, with_commas, without_rules};
pub(super) use tokens::Lexer;
use tokens::{Kind, Token};

use super::{Binary, Given, Program};
use crate::base::{Diagnostic, Source, Span};

/// Warnings, notes and all errors but the last go to `diagnostics`.
pub fn read(source: Source, given: &Given, diagnostics: &mut Vec<Diagnostic>) -> Result<Program, Diagnostic> {
    let mut reader = Reader { source, builder: Builder::new(diagnostics), quadruples: None };
    for line in Lexer::new(source) {
        reader.line(&line?)?;
    }
    reader.builder.finish(given)
}

struct Reader<'a> {
    source: Source<'a>,
    builder: Builder<'a>,
    /// Whether the assignments so far were quadruples.
    quadruples: Option<bool>,
}

impl Reader<'_> {
    fn line(&mut self, tokens: &[Token]) -> Result<(), Diagnostic> {
        let tokens = with_commas(without_rules(tokens));
        if is_table_heading(&tokens) {
            return check_columns(&tokens);
        }
        let mut cursor = Cursor::new(&tokens);
        if let Some(number) = line_number(&mut cursor) {
            self.builder.mark(Target::Line(number), tokens[0].span)?;
        }
        cursor.rest.split(|token| token.is(";")).try_for_each(|tokens| self.labelled(tokens))
    }

    fn labelled(&mut self, tokens: &[Token]) -> Result<(), Diagnostic> {
        let mut cursor = Cursor::new(tokens);
        while let Some(name) = cursor.attempt(label) {
            self.builder.mark(Target::Label(name.text), name.span)?;
        }
        let tokens = cursor.rest;
        if tokens.is_empty() {
            return Ok(());
        }
        let span = span_of(tokens);
        let (statement, quadruple) = (statement::parse(tokens).map(|statement| (statement, false)))
            .or_else(|| Some((quadruple::parse(tokens)?, true)))
            .ok_or_else(|| Diagnostic::error(error_message(tokens, self.source.slice(span))).at(span))?;
        if matches!(statement, Statement::Assign(..)) && *self.quadruples.get_or_insert(quadruple) != quadruple {
            return Err(
                Diagnostic::error("Quadruples and instructions with `=` are mixed here. Use one form.").at(span)
            );
        }
        self.remark(&statement, quadruple, tokens);
        self.builder.add(statement, span)
    }

    /// Says how a form was read that books use in more than one way.
    fn remark(&mut self, statement: &Statement, quadruple: bool, tokens: &[Token]) {
        let looks_octal = |token: &Token| {
            matches!(
                (&token.kind, self.source.slice(token.span).as_bytes()),
                (Kind::Integer(8..), [b'0', b'0'..=b'9', ..])
            )
        };
        let message = match statement {
            Statement::Assign(..) if tokens.iter().any(looks_octal) => {
                "A number that starts with 0 is read as decimal here, not as C's octal."
            }
            Statement::Store { .. } if quadruple => "`[]=` is read with its fields as value, index, array.",
            Statement::Assign(_, RightSide::Binary(_, Binary::Xor, _)) => super::check::XOR_NOTE,
            _ => return,
        };
        if !self.builder.diagnostics.iter().any(|known| known.message == message) {
            self.builder.diagnostics.push(Diagnostic::note(message).at(span_of(tokens)));
        }
    }
}

fn span_of(tokens: &[Token]) -> Span {
    tokens.first().zip(tokens.last()).map_or(Span::GENERATED, |(first, last)| first.span.to(last.span))
}

/// `(3)`, `[3]`, `3)`, `3.`, `3:` or `3` at the start of a line.
fn line_number(cursor: &mut Cursor) -> Option<i64> {
    cursor.attempt(|cursor| {
        let opened = cursor.eat_any(&["(", "["]);
        let number = cursor.take(|token| match token.kind {
            Kind::Integer(number) => Some(number),
            Kind::Float { value, bare: true } => Some(value as i64),
            _ => None,
        })?;
        (cursor.eat_any(&[")", "]"]) || !opened).then_some(())?;
        cursor.eat_any(&[":", ".", ","]);
        Some(number)
    })
}

/// `L1:`, `label L1` or `label L1:`.
fn label(cursor: &mut Cursor) -> Option<cursor::Name> {
    if let Some(name) = cursor.attempt(|cursor| cursor.expect("label").and_then(|()| cursor.name())) {
        cursor.eat(":");
        return Some(name);
    }
    let name = cursor.name()?;
    // `x : = y` assigns, but `L1: = y - x` is a label and a quadruple.
    let assigns =
        statement::assignment_sign(&mut { *cursor }).is_some() && cursor.rest.first().is_some_and(|colon| colon.spaced);
    (!assigns && cursor.eat(":")).then_some(name)
}

/// Why a line is no instruction.
fn error_message(tokens: &[Token], text: &str) -> String {
    let text: String = text.chars().take(60).collect();
    let has = |marks: &[&str]| tokens.iter().any(|token| token.is_any(marks));
    let starts_pointer =
        |pair: &[Token]| pair[0].is_any(&["=", ":="]) && pair[1].is_any(&["*", "&"]) && tokens.len() == 4;
    let help = if has(&["addr", "address"]) && has(&["("]) {
        "Addresses are outside the subset: drop this line, and index the array by its name, as in `x = a[t1]`."
    } else if has(&["**"]) {
        "There is no power operator: write `x * x`."
    } else if tokens.windows(2).any(starts_pointer)
        || matches!(tokens, [star, _, is, _] if star.is("*") && is.is_any(&["=", ":="]))
    {
        "Pointers are outside the subset: use a variable or an array."
    } else if CONDITIONALS.iter().any(|(words, _)| tokens[0].is_any(words)) {
        "A conditional jump reads `if a < b goto L1`, with a name or a number on each side."
    } else if tokens[0].is_word() && has(&["=", ":="]) {
        "An assignment has one operator or one index at most, as in `x = y + z`. Split it with a temporary."
    } else if !tokens[0].is_word() {
        "A quadruple has an operator, its arguments and a named result, as in `+ a b t1`. Triples are not read."
    } else {
        "Write `x = y + z`, `x = a[i]`, `goto L1`, `if a < b goto L1`, `param x`, `call f, 1` or `return x`."
    };
    format!("`{text}` is not a three-address instruction. {help}")
}
