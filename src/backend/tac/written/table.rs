//! Quadruples as a table: its rules, its heading, and the rows that a spreadsheet saves.

use super::cursor::Cursor;
use super::tokens::{Kind, Token};
use super::{line_number, quadruple, span_of, statement};
use crate::base::Diagnostic;

const OPERATOR: &[&str] = &["op", "operator", "operation", "opr"];
const RESULT: &[&str] = &["result", "res"];

/// A row of a ruled table, without its bars; nothing, for an empty row or the rule under its heading.
pub fn without_rules(tokens: &[Token]) -> Vec<Token> {
    if tokens.len() > 2 && tokens.iter().all(|token| token.is_any(&["-", "|", "+", ":", "==", "=", "-=", ","])) {
        return Vec::new();
    }
    let ruled = matches!(tokens, [first, .., last] if first.is("|") && last.is("|"));
    let mut after_bar = false;
    let cells = tokens.iter().filter_map(|token| {
        let spaced = std::mem::replace(&mut after_bar, ruled && token.is("|")) || token.spaced;
        (!after_bar).then(|| Token { spaced, ..token.clone() })
    });
    cells.collect()
}

/// `op arg1 arg2 result`, in its many spellings.
pub fn is_table_heading(tokens: &[Token]) -> bool {
    let has = |words: &[&str]| tokens.iter().any(|token| token.is_any(words));
    has(OPERATOR)
        && has(RESULT)
        && !has(&["=", ":=", "+", "*", "if"])
        && statement::parse(tokens).is_none()
        && tokens.len() > 3
        && quadruple::parse(tokens).is_none()
}

/// The fields of a row are known by their order, so a heading must not give another.
pub fn check_columns(heading: &[Token]) -> Result<(), Diagnostic> {
    let is_argument = |token: &Token| match &token.kind {
        Kind::Word(word) => ["arg", "operand", "op1", "op2"].iter().any(|start| word.to_lowercase().starts_with(start)),
        _ => false,
    };
    if !heading.iter().skip_while(|token| !token.is_any(RESULT)).any(|it| is_argument(it) || it.is_any(OPERATOR)) {
        return Ok(());
    }
    let message = "Quadruples are read as operator, arguments, result. Move the result to the last column.";
    Err(Diagnostic::error(message).at(span_of(heading)))
}

/// A quadruple with `;` between its fields gets commas instead. Any other line stays as it is.
pub fn with_commas(tokens: Vec<Token>) -> Vec<Token> {
    if tokens.iter().filter(|token| token.is(";")).count() < 3 {
        return tokens;
    }
    let comma = |token: &Token| if token.is(";") { Token { kind: Kind::Mark(","), ..*token } } else { token.clone() };
    let row: Vec<_> = tokens.iter().map(comma).collect();
    let mut cursor = Cursor::new(&row);
    line_number(&mut cursor);
    if quadruple::parse(cursor.rest).is_some() { row } else { tokens }
}
