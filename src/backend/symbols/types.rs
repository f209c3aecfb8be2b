//! The types that a command can name, with their widths and the values that they can hold.

use crate::c::ast::ExprKind;
use crate::c::literal;

/// The width in bytes of `int`, `char *`, `float[2][3]` and the like, as on x86-64.
pub fn width(ty: &str) -> Option<u64> {
    let mut parts = ty.split('[');
    let element = element_width(parts.next()?)?;
    parts.try_fold(element, |width, length| width.checked_mul(length.trim().strip_suffix(']')?.trim().parse().ok()?))
}

fn element_width(ty: &str) -> Option<u64> {
    let lower = ty.to_lowercase();
    let words: Vec<_> =
        lower.split_whitespace().filter(|word| !matches!(*word, "const" | "signed" | "unsigned")).collect();
    Some(match words[..] {
        _ if ty.contains('*') => 8,
        ["char" | "character" | "bool" | "boolean" | "byte"] => 1,
        ["short"] | ["short", "int"] => 2,
        [] if lower.contains("signed") => 4,
        ["int" | "integer" | "float"] => 4,
        ["double" | "real" | "string" | "pointer"] | ["long"] | ["long", "int" | "long"] | ["long", "long", "int"] => 8,
        ["long", "double"] => 16,
        _ => return None,
    })
}

/// Whether a word is, or may be part of, a type.
pub fn is_type_word(word: &str) -> bool {
    let bare = word.split(['[', '*']).next().unwrap_or("");
    let is_mark = word.starts_with(['[', '*']) && !word.trim_start_matches('*').starts_with(starts_name);
    is_mark || element_width(bare).is_some() || bare == "const" || has_no_storage(bare)
}

pub fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

pub fn has_no_storage(ty: &str) -> bool {
    matches!(&*ty.to_lowercase(), "function" | "procedure" | "label" | "void" | "keyword" | "type")
}

/// What a `ty` holds, if `value` is not of that kind.
pub fn expected_value(ty: &str, value: &str) -> Option<&'static str> {
    let unsigned = value.strip_prefix(['+', '-']).unwrap_or(value);
    let number = literal::number(unsigned).ok();
    let is_whole = matches!(number, Some(ExprKind::Integer(..))) || value.parse::<i64>().is_ok();
    match ty.to_lowercase().split_whitespace().last()? {
        "int" | "integer" | "short" | "long" | "unsigned" if !is_whole => Some("a whole number"),
        "float" | "double" | "real" if number.is_none() && !is_whole => Some("a number"),
        "char" | "character" if !is_whole && value.trim_start_matches('\\').chars().count() > 1 => {
            Some("one character")
        }
        _ => None,
    }
}
