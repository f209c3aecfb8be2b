//! The signs of automata theory in the forms that Word, PDFs and web pages give them.

use crate::base::chars;

/// The sign that a typeset character stands for.
pub fn look_alike(c: char) -> Option<char> {
    Some(match c {
        _ if c.is_ascii() => return None,
        '⋆' | '★' | '☆' | '✱' | '✲' | '✳' | '✶' | '✻' | '⁕' | '٭' => '*',
        '⋃' => '∪',
        '∙' => '·',
        'ℰ' => 'ε',
        '\u{f020}'..='\u{f0ff}' => return symbol_font(c),
        _ => return chars::ascii_look_alike(c),
    })
}

/// A character of the Symbol or Wingdings font, as the sign that it is in an automaton or an expression.
fn symbol_font(c: char) -> Option<char> {
    Some(match chars::symbol_font(c) {
        _ if c == '\u{f0fc}' => '✓',
        '⇒' => '→',
        'φ' => '∅',
        '∈' => 'ε',
        'Λ' => 'λ',
        sign if sign == c => return None,
        sign => sign,
    })
}

/// The one form of a character outside an expression, where `q₀` is `q0`.
pub fn plain(c: char) -> char {
    match c {
        '₀'..='₉' => char::from(b'0' + (c as u32 - '₀' as u32) as u8),
        '─' | '━' => '-',
        '┃' | '║' => '|',
        '、' => ',',
        '𝛿' | '𝛅' | '𝜹' | 'ẟ' | '∂' => 'δ',
        '∑' => 'Σ',
        '⌀' => '∅',
        _ => look_alike(c).unwrap_or(c),
    }
}

pub fn is_empty_set(c: char) -> bool {
    matches!(plain(c), '∅' | 'Ø' | 'ø' | 'φ' | 'ϕ' | 'Φ' | 'ɸ' | '𝜙' | '𝜑' | '𝛷' | '𝚽')
}

/// `®` is what Symbol's arrow becomes when it loses its font.
pub fn is_arrow(c: char) -> bool {
    matches!(c, '®' | '➢'..='➤') || chars::is_arrow(plain(c))
}

/// What Wingdings' arrows become when they lose their font. They are letters too, so their place must decide.
pub const LOST_ARROWS: [char; 2] = ['à', 'è'];

/// What follows the arrowhead with which `text` begins. Only after a shaft of dashes is `>` one.
pub fn after_arrowhead(text: &str, has_shaft: bool) -> Option<&str> {
    let whole = text.strip_prefix(is_arrow).or_else(|| ["&rarr;", "â†’"].iter().find_map(|it| text.strip_prefix(it)));
    let is_tip = |c: char| matches!(plain(c), '>' | '›');
    let tip = text.strip_prefix(is_tip).or_else(|| text.strip_prefix("&gt;")).filter(|_| has_shaft);
    whole.or(tip.map(|rest| rest.strip_prefix('>').unwrap_or(rest)))
}

/// What follows the arrow with which `text` begins, in a rule or a definition: `→`, `-->`, `=>`, `- >`, `::=`.
pub fn after_arrow(text: &str) -> Option<&str> {
    let shaft = text.chars().take(8).take_while(|&c| matches!(plain(c), '-' | '='));
    let (shaft, rest) = text.split_at(shaft.map(char::len_utf8).sum());
    let rest = rest.strip_prefix(' ').filter(|_| !shaft.is_empty() && shaft != "=").unwrap_or(rest);
    let lost = || text.strip_prefix(LOST_ARROWS).filter(|rest| rest.starts_with(chars::is_blank));
    after_arrowhead(rest, !shaft.is_empty()).or_else(|| text.strip_prefix("::=")).or_else(lost)
}
