//! Expressions in postfix form: `ab|*a.` is `(a|b)*a`.

use super::builder::NODES;
use super::cursor::Cursor;
use super::standalone::Remarks;
use super::{NodeId, Op, Regex, textbook};
use crate::base::{Diagnostic, Offer, Span, count};
use crate::regular::{Class, Classes};

#[derive(Clone, Copy)]
enum Token {
    Leaf(Op),
    Unary(fn(NodeId) -> Op),
    Binary(fn(NodeId, NodeId) -> Op),
    /// Union or "one or more", whichever leaves one expression.
    Plus,
}

pub(super) fn parse(mut cursor: Cursor, remarks: &mut Remarks) -> Result<Regex, Diagnostic> {
    let mut regex = Regex { nodes: Vec::new(), classes: Classes::default() };
    let tokens = tokens(&mut cursor, &mut regex.classes, remarks)?;
    let plus = meaning_of_plus(&tokens, remarks);
    let mut stack: Vec<NodeId> = Vec::new();
    for (token, span) in tokens {
        let lacking = || {
            let message =
                format!("`{}` lacks an operand. In postfix, operands come first: `ab|`.", cursor.source.slice(span));
            Diagnostic::error(message).at(span).offer(as_infix())
        };
        let mut pop = || stack.pop().ok_or_else(lacking);
        let op = match if let Token::Plus = token { plus } else { token } {
            Token::Leaf(op) => op,
            Token::Unary(op) => op(pop()?),
            Token::Plus => Op::Plus(pop()?),
            Token::Binary(op) => {
                let right = pop()?;
                op(pop()?, right)
            }
        };
        regex.nodes.push((op, op.operands().fold(span, |span, operand| span.to(regex.span(operand)))));
        stack.push(regex.root());
    }
    if stack.len() != 1 {
        let left = count(stack.len(), "expression");
        let message =
            format!("This leaves {left}, and must leave one. Add `.` to concatenate two, or `|` for their union.");
        return Err(cursor.error(cursor.at, message).offer(as_infix()));
    }
    Ok(regex)
}

fn as_infix() -> Offer {
    Offer::here("Read it as Lex syntax").set("syntax", "lex")
}

fn tokens(cursor: &mut Cursor, classes: &mut Classes, remarks: &mut Remarks) -> Result<Vec<(Token, Span)>, Diagnostic> {
    let mut tokens = Vec::new();
    let mut leaf =
        |class: Class| Token::Leaf(if class.is_empty() { Op::Nothing } else { Op::Symbol(classes.intern(&class)) });
    loop {
        textbook::skip_layout(cursor, &mut Remarks::default());
        let Some(c) = textbook::plain(*cursor, remarks).or(cursor.peek()) else { return Ok(tokens) };
        NODES.check(tokens.len() + 1)?;
        if textbook::is_constant(c) {
            let (op, span) = textbook::constant(cursor, false, remarks);
            tokens.push((Token::Leaf(op), span));
            continue;
        }
        let start = cursor.at;
        cursor.bump();
        let token = match c {
            '|' | '∪' => Token::Binary(Op::Union),
            '.' | '·' | '⋅' | '∘' | '•' => Token::Binary(Op::Concat),
            '*' => Token::Unary(Op::Star),
            '?' => Token::Unary(Op::Optional),
            '⁺' => Token::Unary(Op::Plus),
            '+' => Token::Plus,
            '[' => leaf(cursor.class(false)?),
            '\\' => leaf(Class::single(cursor.escape()?)),
            '(' | ')' => {
                let message = "Postfix has no brackets. Write `ab|*` for `(a|b)*`.";
                return Err(cursor.error(start, message).offer(as_infix()));
            }
            _ => leaf(Class::single(c.into())),
        };
        tokens.push((token, cursor.span_from(start)));
    }
}

/// `+` is union where the expression would otherwise have too many operands.
fn meaning_of_plus(tokens: &[(Token, Span)], remarks: &mut Remarks) -> Token {
    let number = |wanted: fn(&Token) -> bool| tokens.iter().filter(|(token, _)| wanted(token)).count();
    let (leaves, binaries) = (number(|it| matches!(it, Token::Leaf(_))), number(|it| matches!(it, Token::Binary(_))));
    match tokens.iter().find(|(token, _)| matches!(token, Token::Plus)) {
        Some(&(_, span)) if leaves == binaries + number(|it| matches!(it, Token::Plus)) + 1 => {
            remarks.once("plus", || Diagnostic::note("`+` is read as union, since it has two operands.").at(span));
            Token::Binary(Op::Union)
        }
        _ => Token::Plus,
    }
}
