//! Styled text as bare characters, keeping the styles that change its meaning.

use crate::report::{Style, Text};

/// Subscripts become `I₀` or `x_i`, superscripts `a²` or `a^n`, and what is struck out `~~r2~~`.
pub fn plain(text: &Text) -> String {
    let mut out = String::new();
    for run in text.pieces.chunk_by(|left, right| left.style == right.style) {
        let words: String = run.iter().flat_map(|piece| piece.text.chars()).filter_map(printable).collect();
        match run[0].style {
            Style::Subscript => out += &script(&words, "₀₁₂₃₄₅₆₇₈₉₊₋", '_'),
            Style::Superscript => out += &script(&words, "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", '^'),
            Style::Struck => out += &struck(&words),
            _ => out += &words,
        }
    }
    out
}

/// A control character's picture stands in for it, so that users' text cannot control a terminal.
fn printable(c: char) -> Option<char> {
    match c {
        '\n' | '\t' => Some(c),
        '\0'..' ' => char::from_u32(0x2400 + c as u32),
        '\u{7f}' => Some('␡'),
        '\u{80}'..='\u{9f}' | '\u{fffe}' | '\u{ffff}' => Some(char::REPLACEMENT_CHARACTER),
        _ => Some(c),
    }
}

fn script(words: &str, small: &str, sign: char) -> String {
    let shrunk: Option<String> = words.chars().map(|c| small.chars().nth("0123456789+-".find(c)?)).collect();
    match shrunk {
        Some(shrunk) => shrunk,
        None if words == "*" => words.to_owned(),
        None if words.chars().count() == 1 => format!("{sign}{words}"),
        None => format!("{sign}({words})"),
    }
}

fn struck(words: &str) -> String {
    match words.trim() {
        "" => words.to_owned(),
        inner => words.replacen(inner, &format!("~~{inner}~~"), 1),
    }
}
