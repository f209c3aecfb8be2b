//! Signs and arrows, as the readers of expressions and automata see them.

pub use crate::base::chars::is_empty_set;
use crate::base::chars::{self, Policy};

/// The sign that a typeset character in an expression stands for.
pub fn look_alike(c: char) -> Option<char> {
    Some(Policy::Regex.plain(c)).filter(|&plain| plain != c)
}

/// The one form of a character outside an expression, where `q₀` is `q0`.
pub fn plain(c: char) -> char {
    Policy::Automaton.plain(c)
}

/// `®` is what Symbol's arrow becomes when it loses its font.
pub fn is_arrow(c: char) -> bool {
    matches!(c, '®' | '➢'..='➤') || chars::is_arrow(plain(c))
}

pub fn is_lost_arrow(c: char) -> bool {
    Policy::Automaton.is_lost_arrow(c)
}

/// What follows the arrowhead with which `text` begins. Only after a shaft of dashes is `>` one.
pub fn after_arrowhead(text: &str, has_shaft: bool) -> Option<&str> {
    let (head, rest) = match chars::residue(text) {
        Some((typed, plain)) => (plain.chars().next()?, &text[typed.len()..]),
        None => text.chars().next().map(|c| (c, &text[c.len_utf8()..]))?,
    };
    let is_tip = has_shaft && matches!(plain(head), '>' | '›');
    if is_tip { rest.strip_prefix('>').or(Some(rest)) } else { is_arrow(head).then_some(rest) }
}

/// What follows the arrow with which `text` begins, in a rule or a definition: `→`, `-->`, `=>`, `- >`, `::=`.
pub fn after_arrow(text: &str) -> Option<&str> {
    let shaft = text.chars().take(8).take_while(|&c| matches!(plain(c), '-' | '='));
    let (shaft, rest) = text.split_at(shaft.map(char::len_utf8).sum());
    let rest = rest.strip_prefix(' ').filter(|_| !shaft.is_empty() && shaft != "=").unwrap_or(rest);
    let lost = || text.strip_prefix(is_lost_arrow).filter(|rest| rest.starts_with(chars::is_blank));
    after_arrowhead(rest, !shaft.is_empty()).or_else(|| text.strip_prefix("::=")).or_else(lost)
}
