//! Rewrites a file in plain characters, leaving comments and the insides of C strings as they are.
//!
//! Typeset quotes hide a file's structure from its reader, so this pass finds the patterns and the C code for itself.

use super::Language;
use super::surroundings::title;
use crate::base::chars::{DOUBLE_QUOTES, MISCOPIED_QUOTES, Policy, SINGLE_QUOTES, is_layout};
use crate::base::{Diagnostic, Offer, Source, Span, chars, count};

/// What happens if a character is left as it is, from harmless to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Effect {
    /// A blank or an invisible character between words.
    None,
    Refused,
    InPattern,
    Misread,
}

/// Names the worst of a file's typeset characters, with a button that fixes them all.
///
/// If the program could not be built they are the likeliest cause, so the message is then the first error.
pub fn report_typeset(source: Source, language: Language, is_built: bool, diagnostics: &mut Vec<Diagnostic>) {
    let rewriter = Rewriter::run(source, language);
    let Some(Change { effect, span, plain }) = rewriter.worst else { return };
    let consequence = match effect {
        Effect::InPattern => "Lex matches it as it stands",
        Effect::Misread => "It changes the meaning",
        Effect::Refused | Effect::None => "The real tools refuse it",
    };
    let help = match plain.as_str() {
        "" => "remove it".to_owned(),
        " " => "type a space".to_owned(),
        "\n" => "start a new line".to_owned(),
        _ => format!("type `{plain}`"),
    };
    let others = match rewriter.problems - 1 {
        0 => String::new(),
        others => format!(" The file has {}.", count(others, "more such character")),
    };
    let found: String = source.slice(span).chars().take(1).map(chars::describe).collect();
    let message = format!("A word processor or a PDF seems to have put {found} here. {consequence}: {help}.{others}");
    let diagnostic = if is_built && effect != Effect::Misread { Diagnostic::warning } else { Diagnostic::error };
    // The C front end has its own warning for one such character.
    let is_typeset = |span| source.slice(span).parse().is_ok_and(|c| chars::ascii_look_alike(c).is_some());
    diagnostics.retain(|other| !other.span.is_some_and(is_typeset));
    let offer = Offer::here("Use plain characters").set(source.field.name(), rewriter.plain);
    diagnostics.insert(0, diagnostic(message).at(span).offer(offer));
}

struct Change {
    effect: Effect,
    span: Span,
    plain: String,
}

struct Rewriter<'a> {
    source: Source<'a>,
    language: Language,
    at: usize,
    plain: String,
    worst: Option<Change>,
    problems: usize,
    /// The `%%` lines that have been passed.
    section: usize,
    /// The open braces, with that of a `%{`.
    depth: usize,
    /// Until a Lex file has had a rule, an indented line is C.
    has_rule: bool,
}

impl<'a> Rewriter<'a> {
    fn run(source: Source<'a>, language: Language) -> Self {
        let plain = String::with_capacity(source.text.len());
        let mut rewriter =
            Self { source, language, at: 0, plain, worst: None, problems: 0, section: 0, depth: 0, has_rule: false };
        rewriter.copy(title(source, language).map_or(0, |title| title.end as usize));
        while !rewriter.rest().is_empty() {
            rewriter.line();
        }
        rewriter
    }

    fn rest(&self) -> &'a str {
        &self.source.text[self.at..]
    }

    /// The next character, if the line has one.
    fn peek(&self) -> Option<char> {
        self.rest().chars().next().filter(|&c| !chars::is_line_end(c))
    }

    fn copy(&mut self, length: usize) {
        self.plain += &self.rest()[..length];
        self.at += length;
    }

    /// Writes `plain` for `c`, which comes next.
    fn replace(&mut self, c: char, plain: &str, effect: Effect) {
        let span = self.source.span(self.at..self.at + c.len_utf8());
        self.at += c.len_utf8();
        self.plain += plain;
        if effect != Effect::None && self.source.slice(span) != plain {
            self.problems += 1;
            if self.worst.as_ref().is_none_or(|worst| worst.effect < effect) {
                self.worst = Some(Change { effect, span, plain: plain.to_owned() });
            }
        }
    }

    /// Writes the ASCII that `c` looks like, or else `c`.
    fn character(&mut self, c: char, effect: Effect) {
        if c.is_ascii() {
            return self.copy(1);
        }
        self.replace(c, &Policy::Code.normalize(c.encode_utf8(&mut [0; 4])), effect);
    }

    fn blanks(&mut self) {
        while let Some(c) = self.peek().filter(|&c| is_layout(c)) {
            let touches_word = chars::is_invisible(c) && self.plain.ends_with(|last: char| !last.is_whitespace());
            self.character(c, if touches_word { Effect::Refused } else { Effect::None });
        }
    }

    fn line(&mut self) {
        let start = self.plain.len();
        self.blanks();
        let is_indented = self.plain.len() > start;
        let is_comment = self.rest().starts_with("/*") || self.rest().starts_with("//");
        if !self.marker() && self.language == Language::Lex && self.depth == 0 && !is_comment {
            match self.section {
                // A definition's name needs the same care as its pattern.
                0 if !is_indented && !self.rest().starts_with('%') => {
                    self.pattern();
                    self.blanks();
                    self.pattern();
                }
                1 if self.has_rule || !is_indented => {
                    self.has_rule |= self.peek().is_some();
                    self.pattern();
                }
                _ => {}
            }
        }
        self.code();
        match self.rest().chars().next() {
            Some('\n' | '\r') => self.copy(1),
            Some(end) => self.replace(end, "\n", Effect::Refused),
            None => {}
        }
    }

    /// Passes the `%%`, `%{` or `%}` that comes next, which may have been pulled apart, and tells whether there is one.
    fn marker(&mut self) -> bool {
        let mut ahead = self.rest().chars().map(|c| (c, chars::to_ascii(c)));
        let Some((percent, '%')) = ahead.next() else { return false };
        let Some((second, sign @ ('%' | '{' | '}'))) = ahead.find(|&(c, _)| !is_layout(c)) else { return false };
        let is_spaced = !self.rest()[percent.len_utf8()..].starts_with(second);
        // Among the rules, `% { … }` has the pattern `%`.
        if is_spaced && sign == '{' && self.section > 0 {
            return false;
        }
        self.character(percent, Effect::Refused);
        while let Some(gap) = self.peek().filter(|&c| c != second) {
            self.replace(gap, "", Effect::Refused);
        }
        self.character(second, Effect::Refused);
        self.section += usize::from(sign == '%');
        self.depth = usize::from(sign == '{');
        true
    }

    /// A Lex pattern, up to a blank that is outside quotes and brackets.
    fn pattern(&mut self) {
        let (mut opening, mut is_in_class) = (None, false);
        while let Some(c) = self.peek().filter(|&c| opening.is_some() || is_in_class || !chars::is_blank(c)) {
            let is_quote = DOUBLE_QUOTES.contains(c) || c == '―' && opening != Some('"') && !is_in_class;
            let ends_pattern = self.rest()[c.len_utf8()..].starts_with(chars::is_blank) && !self.plain.ends_with('"');
            match c {
                // A typeset quote between straight ones is meant to be matched.
                _ if is_quote && c != '"' && opening == Some('"') && !ends_pattern => self.copy(c.len_utf8()),
                _ if is_quote => {
                    self.replace(c, "\"", Effect::InPattern);
                    opening = (opening.is_none() && !is_in_class).then_some(c);
                }
                '—' if opening.is_some() => self.replace(c, "--", Effect::InPattern),
                '\\' => {
                    self.copy(1);
                    self.peek().into_iter().for_each(|escaped| self.character(escaped, Effect::InPattern));
                }
                _ => {
                    self.character(c, Effect::InPattern);
                    is_in_class = opening.is_none() && (c == '[' || is_in_class && c != ']');
                }
            }
        }
    }

    /// C, or Yacc's own notation, up to the end of a line that is not within a comment.
    fn code(&mut self) {
        while let Some(c) = self.peek() {
            let rest = self.rest();
            let is_c = self.language == Language::Lex || self.depth > 0 || self.section > 1;
            match c {
                '/' if rest.starts_with("//") => self.copy(rest.find(chars::is_line_end).unwrap_or(rest.len())),
                '/' if rest.starts_with("/*") => self.copy(rest[2..].find("*/").map_or(rest.len(), |end| end + 4)),
                '\\' if rest[1..].starts_with(['"', '\'']) => self.copy(2),
                '{' | '}' => {
                    self.depth = if c == '{' { self.depth + 1 } else { self.depth.saturating_sub(1) };
                    self.copy(1);
                }
                _ if c.is_ascii() && !matches!(c, '"' | '\'') => self.copy(1),
                _ if is_layout(c) => self.blanks(),
                _ if self.character_constant(c) || self.string(c) => {}
                '–' | '—' if is_c && self.is_decrement(c) => self.replace(c, "--", Effect::Misread),
                _ if chars::is_arrow(chars::private_symbol(c)) => {
                    self.replace(c, if is_c { "->" } else { ":" }, Effect::Refused)
                }
                _ => match Policy::Code.operator(c).filter(|_| is_c) {
                    Some(typed) => self.replace(c, typed, Effect::Refused),
                    None => self.character(c, Effect::Refused),
                },
            }
        }
    }

    /// Word turns `--` into a dash. A minus would not stand before `;` or `)`, nor begin a statement or an index.
    fn is_decrement(&self, dash: char) -> bool {
        let (before, after) = (self.plain.trim_end(), &self.rest()[dash.len_utf8()..]);
        let follows_operand = before.ends_with(|c: char| c.is_alphanumeric() || "_$)]".contains(c));
        let is_prefix = before.ends_with([';', '{', '}', '[']) || dash == '—' && !follows_operand;
        after.trim_start().starts_with([';', ')', ']', ',']) || is_prefix && after.starts_with(char::is_alphabetic)
    }

    /// Passes the character constant that `opening` begins, if it begins one.
    fn character_constant(&mut self, opening: char) -> bool {
        let quotes = if MISCOPIED_QUOTES.contains(opening) { MISCOPIED_QUOTES } else { SINGLE_QUOTES };
        let Some(rest) = self.rest().strip_prefix(|c| quotes.contains(c)) else { return false };
        // The first character may be a quote itself, and the longest escape is like `\x1b`.
        let inside = rest.char_indices().take_while(|&(_, c)| !chars::is_line_end(c));
        let inside = inside.filter(|&(_, c)| !chars::is_invisible(c));
        let (first, max) = if inside.clone().next().is_some_and(|(_, c)| c == '\\') { (2, 3) } else { (1, 1) };
        let Some((length, closing)) = inside.skip(first).take(max).find(|&(_, c)| quotes.contains(c)) else {
            return false;
        };
        self.quote(opening, '\'');
        rest[..length].chars().for_each(|c| self.character(c, Effect::Misread));
        self.quote(closing, '\'');
        true
    }

    /// Passes the string that `opening` begins, if it begins one. A straight quote prefers a straight partner.
    fn string(&mut self, opening: char) -> bool {
        let inside = &self.rest()[opening.len_utf8()..];
        let find = |quotes: &str| chars::closing_quote(inside, |c| quotes.contains(c));
        let closing = match opening {
            '"' => find("\"").or_else(|| find(DOUBLE_QUOTES)),
            '―' => find("―‖"),
            _ if DOUBLE_QUOTES.contains(opening) => find(DOUBLE_QUOTES),
            _ => None,
        };
        let Some((length, closing)) = closing else { return false };
        // Yacc sees no string here, so it would replace a `$1` or a `$$`.
        let is_reference = |after: &str| after.starts_with(|c: char| c.is_ascii_digit());
        let has_reference = inside[..length].contains("$$") || inside[..length].split('$').skip(1).any(is_reference);
        if has_reference && self.language == Language::Yacc {
            self.replace(opening, "\"", Effect::Misread);
        } else {
            self.quote(opening, '"');
        }
        // Between typeset quotes, an escaped quote has been typeset too.
        for (at, c) in inside[..length].char_indices() {
            if opening != '"' && DOUBLE_QUOTES.contains(c) && inside[..at].ends_with('\\') {
                self.replace(c, "\"", Effect::Misread);
            } else {
                self.copy(c.len_utf8());
            }
        }
        self.quote(closing, '"');
        true
    }

    fn quote(&mut self, c: char, plain: char) {
        let is_read_right = chars::ascii_look_alike(c) == Some(plain);
        self.replace(c, plain.encode_utf8(&mut [0; 4]), if is_read_right { Effect::Refused } else { Effect::Misread });
    }
}
