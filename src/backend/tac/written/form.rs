//! Telling three-address code from statements, which books write with the same signs.

use super::cursor::Cursor;
use super::statement::{self, CONDITIONALS, FUNCTION, HALT};
use super::tokens::{Kind, Lexer, Token};
use super::{is_table_heading, line_number, quadruple};
use crate::backend::tac::check::INSTRUCTIONS;
use crate::base::{Source, chars};

/// Whether the text has something that only three-address code has, and none of C's braces.
pub fn looks_written(source: Source) -> bool {
    let mut found = false;
    for tokens in Lexer::new(source).take(INSTRUCTIONS.max).flatten() {
        let declares =
            matches!(&tokens[..], [first, second, ..] if first.is_any(&["global", "local"]) && second.is_word());
        if !declares && tokens.iter().any(|token| token.is("{")) {
            return false;
        }
        found |= declares || is_never_c(&tokens) || is_table_heading(&tokens) && !tokens.iter().any(|it| it.is(";"));
    }
    found
}

fn is_never_c(tokens: &[Token]) -> bool {
    let is_command = |word: &Token| {
        word.is_any(FUNCTION)
            || word.is_any(&["param", "call", "print", "read"])
            || CONDITIONALS.iter().any(|(words, _)| word.is_any(words))
    };
    match tokens {
        _ if tokens.iter().any(|token| token.is(":=")) => true,
        [only] if only.is_word() => only.is_any(HALT) || only.is("end"),
        [first, second, ..] if is_command(first) && second.is_word() => true,
        [_, less, minus, ..] if less.is("<") && minus.is("-") && !minus.spaced => statement::parse(tokens).is_some(),
        [first, second, ..] if !first.is_word() => {
            let is_numbered = line_number(&mut Cursor::new(tokens)).is_some() && !second.is_any(&["+", "-", "*", "/"]);
            is_numbered || tokens.len() > 3 && quadruple::parse(tokens).is_some()
        }
        _ => false,
    }
}

/// The text with C's signs for `:=`, `←`, `×`, `≤` and their like, and without a closing `$`; none if it has no such
/// sign. Every byte keeps its offset.
pub fn with_signs_of_c(source: Source) -> Option<String> {
    // C's scanner sees look-alikes and invisible characters for itself, and would miss a `--` with blanks put into it.
    let is_foreign = |c: char| !c.is_ascii() && !chars::is_invisible(c) && chars::ascii_look_alike(c).is_none();
    let (mut text, mut copied) = (String::new(), 0);
    for tokens in Lexer::new(source).take(INSTRUCTIONS.max).flatten() {
        for (index, token) in tokens.iter().enumerate() {
            let sign = match token.kind {
                Kind::Mark(":=") => "=",
                Kind::Mark("<>") => "!=",
                Kind::Mark("$") if index + 1 == tokens.len() => "",
                Kind::Mark(mark) if source.slice(token.span).contains(is_foreign) => mark,
                _ => continue,
            };
            let range = token.span.range();
            text.push_str(source.text.get(copied..range.start)?);
            text.push_str(sign);
            text.extend(std::iter::repeat_n(' ', range.len().saturating_sub(sign.len())));
            copied = range.end;
        }
    }
    (copied > 0).then_some(text + source.text.get(copied..)?)
}
