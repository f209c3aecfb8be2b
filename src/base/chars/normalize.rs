//! Reads pasted text as the plain characters that it stands for, and keeps their offsets in the text as it was typed.
//!
//! To read one more character, add it to a table if every language may read it so, or else to a match here.

use std::ops::Range;

use super::{is_blank, is_epsilon, is_invisible, private_symbol, residue, to_ascii};

/// The language that is being read. A look-alike in one language can be a symbol of its own in another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Policy {
    Grammar,
    /// Any character can be a symbol to match, so only forms of the operators are replaced.
    Regex,
    Automaton,
    /// Lex, Yacc and C. The real tools refuse typeset characters, so only the sure cases are replaced.
    Code,
    Expression,
    ThreeAddress,
}

use Policy::*;

impl Policy {
    /// The one character that `c` is read as.
    #[inline]
    pub fn plain(self, c: char) -> char {
        if c.is_ascii() { c } else { self.plain_beyond_ascii(c) }
    }

    #[rustfmt::skip]
    fn plain_beyond_ascii(self, c: char) -> char {
        match (self, c) {
            (Grammar, '\u{f020}'..='\u{f0ff}') => private_symbol(c),
            (Regex | Automaton, '\u{f0fc}') => '✓',
            (Regex | Automaton, '\u{f020}'..='\u{f0ff}') => match private_symbol(c) {
                '⇒' => '→',
                'φ' => '∅',
                '∈' => 'ε',
                'Λ' => 'λ',
                sign => sign,
            },
            (Regex | Automaton, '⋆' | '★' | '☆' | '✱' | '✲' | '✳' | '✶' | '✻' | '⁕' | '٭') => '*',
            (Regex | Automaton, '⋃') => '∪',
            (Regex | Automaton, '∙') => '·',
            (Regex | Automaton, 'ℰ') => 'ε',
            // A pattern or a program may be about the characters below.
            (Regex | Code, _) => to_ascii(c),
            (_, '┃' | '❘' | '⎮' | '⎪' | '⎢' | '⎥' | '⏽' | '⎜' | '⎟' | '❙' | '▏' | '┆' | '￨') => '|',
            (_, '─' | '━' | '⎯') => '-',
            (_, '‛' | '‵' | '΄') => '\'',
            (Grammar | Automaton, '\u{3008}' | '\u{2329}') | (Grammar, '‹') => '⟨',
            (Grammar | Automaton, '\u{3009}' | '\u{232a}') => '⟩',
            // Grammars and expressions show a name as it was typed, with its subscript.
            (Automaton | ThreeAddress, '₀'..='₉') => char::from(b'0' + (c as u32 - '₀' as u32) as u8),
            (Automaton, '𝛿' | '𝛅' | '𝜹' | 'ẟ' | '∂') => 'δ',
            (Automaton, '∑') => 'Σ',
            (Automaton, '⌀') => '∅',
            (Automaton, '、') => ',',
            (Automaton, '║') | (Grammar, '丨' | 'ㅣ' | '।' | '׀') => '|',
            (Grammar, 'ʻ' | 'ʽ' | 'ˈ' | 'ˊ' | 'ꞌ' | '׳') => '\'',
            (Grammar, '①'..='⒛') => '•',
            (Grammar, '𝜆' | '𝛌' | '𝝀') => 'λ',
            (Grammar, '𝛬' | '𝚲') => 'Λ',
            // The signs that are left out have other meanings too, so their place in a rule decides.
            (Grammar, _) if is_epsilon(c) && !"λΛ∈∊€".contains(c) => 'ε',
            // These can be half of a longer operator, as in `×=`.
            (ThreeAddress, _) => self.operator(c).and_then(|it| it.parse().ok()).unwrap_or(to_ascii(c)),
            _ => to_ascii(c),
        }
    }

    /// The characters that a ligature or a multiple prime stands for.
    pub fn expansion(self, c: char) -> Option<&'static str> {
        match (self, c) {
            (Regex, _) => None,
            (_, 'ﬀ'..='ﬄ') => Some(["ff", "fi", "fl", "ffi", "ffl"][c as usize - 'ﬀ' as usize]),
            (Grammar | Automaton, '″') => Some("''"),
            (Grammar | Automaton, '‴') => Some("'''"),
            _ => None,
        }
    }

    /// The ASCII spelling of a mathematical sign, for a reader that has found one where an operator can stand.
    pub fn operator(self, c: char) -> Option<&'static str> {
        Some(match (self, c) {
            (_, '×' | '⋅') | (Expression | ThreeAddress, '·') => "*",
            (_, '÷') => "/",
            (_, '≤' | '⩽') => "<=",
            (_, '≥' | '⩾') => ">=",
            (_, '≠') => "!=",
            (_, '∧') => "&&",
            (_, '∨') => "||",
            (_, '…') => "...",
            (Expression | ThreeAddress, '¬') => "!",
            // In an expression `⇐` may be `<=`, and in code `^` is not a power.
            (Expression | ThreeAddress, '←' | '⟵' | '⬅' | '🡨' | '🡐' | '≔') | (ThreeAddress, '⇐' | '⟸') => {
                ":="
            }
            (Expression, '↑') => "^",
            // What a word processor makes of C as it is typed.
            (Code, '©') => "(c)",
            (Code, '®') => "(r)",
            (Code, '€') => "(e)",
            _ => return None,
        })
    }

    /// Whether `c` is a letter that an arrow of Wingdings or Symbol becomes without its font. Its place must decide.
    pub fn is_lost_arrow(self, c: char) -> bool {
        matches!((self, c), (_, 'à' | 'è') | (Grammar, 'ð' | 'Þ' | 'Æ'))
    }

    /// All of `text` in plain characters.
    pub fn normalize(self, text: &str) -> String {
        PlainChars::new(self, text, 0).collect()
    }
}

/// A text's plain characters. Invisible ones are skipped, and each blank but a tab is a space. Copy it to look ahead.
#[derive(Clone, Copy)]
pub struct PlainChars<'a> {
    policy: Policy,
    text: &'a str,
    /// The bytes that the last character stands for.
    start: usize,
    end: usize,
    /// The other characters that those bytes stand for.
    pending: &'static str,
}

impl Iterator for PlainChars<'_> {
    type Item = char;

    #[inline]
    fn next(&mut self) -> Option<char> {
        if self.pending.is_empty() {
            self.start = self.offset();
            let rest = &self.text[self.start..];
            let c = rest.chars().next()?;
            self.end = self.start + c.len_utf8();
            if let Some((typed, plain)) = (self.policy == Grammar).then(|| residue(rest)).flatten() {
                (self.end, self.pending) = (self.start + typed.len(), plain);
            } else if let Some(plain) = self.policy.expansion(c) {
                self.pending = plain;
            } else {
                return Some(if is_blank(c) && c != '\t' { ' ' } else { self.policy.plain(c) });
            }
        }
        self.pending.chars().next().inspect(|c| self.pending = &self.pending[c.len_utf8()..])
    }
}

impl<'a> PlainChars<'a> {
    /// Reads `text` from the offset `start`.
    pub fn new(policy: Policy, text: &'a str, start: usize) -> Self {
        Self { policy, text, start, end: start, pending: "" }
    }

    /// Where the next character was typed.
    #[inline]
    pub fn offset(&self) -> usize {
        let visible = self.text[self.end..].trim_start_matches(is_invisible);
        if self.pending.is_empty() { self.text.len() - visible.len() } else { self.start }
    }

    /// Where the last character was typed.
    pub fn last_range(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The next character as it was typed, for the inside of a string.
    pub fn next_verbatim(&mut self) -> Option<char> {
        self.text[self.end..].chars().next().inspect(|c| (self.start, self.end) = (self.end, self.end + c.len_utf8()))
    }

    pub fn peek(&self) -> Option<char> {
        { *self }.next()
    }

    pub fn next_if(&mut self, wanted: impl Fn(char) -> bool) -> Option<char> {
        let mut ahead = *self;
        ahead.next().filter(|&c| wanted(c)).inspect(|_| *self = ahead)
    }

    pub fn eat_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        std::iter::from_fn(|| self.next_if(&wanted)).collect()
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let mut ahead = *self;
        text.chars().all(|c| ahead.next() == Some(c)).then(|| *self = ahead).is_some()
    }

    /// digits ("." digits)?
    pub fn eat_decimal(&mut self) -> String {
        let is_digit = |c: char| c.is_ascii_digit();
        self.eat_while(is_digit) + if self.eat(".") { "." } else { "" } + &self.eat_while(is_digit)
    }

    /// "e" sign? digits
    pub fn eat_exponent(&mut self) -> Option<String> {
        let mut ahead = *self;
        let mut text = String::from(ahead.next_if(|c| matches!(c, 'e' | 'E'))?);
        text.extend(ahead.next_if(|c| matches!(c, '+' | '-')));
        text += &ahead.eat_while(|c| c.is_ascii_digit());
        text.ends_with(|c: char| c.is_ascii_digit()).then_some(text).inspect(|_| *self = ahead)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_language_has_its_policy() {
        let read =
            [Grammar, Regex, Automaton, Code, Expression, ThreeAddress].map(|it| it.normalize("𝐸𝐳𝟐（’–∣ é ﬃ₁★━×ϵ"));
        let rest = read.each_ref().map(|it| it.strip_prefix("Ez2('-| é ").unwrap());
        assert_eq!(rest, ["ffi₁★-×ε", "ﬃ₁*━×ϵ", "ffi1*-×ϵ", "ffi₁★━×ϵ", "ffi₁★-×ϵ", "ffi1★-*ϵ"]);
    }

    #[test]
    fn offsets_are_those_of_the_typed_text() {
        let mut plain = PlainChars::new(Grammar, "\u{200b}ﬁ&rarr;\u{a0}", 0);
        let read: Vec<_> = std::iter::from_fn(|| Some((plain.next()?, plain.last_range()))).collect();
        assert_eq!(read, [('f', 3..6), ('i', 3..6), ('→', 6..12), (' ', 12..14)]);
    }
}
