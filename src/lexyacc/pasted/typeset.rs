//! Types a file again in plain characters, leaving comments and the insides of C strings as they are.
//!
//! Typeset quotes hide a file's structure from its reader, so this pass finds the patterns and the C code for itself.

use super::Language;
use super::surroundings::title;
use crate::base::chars::is_layout;
use crate::base::{Diagnostic, Offer, Source, Span, chars, count};

/// `‗` and `‖` are what some PDFs give for `‘` and `”`.
const SINGLE_QUOTES: &str = "'‘’‚‛′ʹʼ´＇‗";
const DOUBLE_QUOTES: &str = "\"“”„‟″＂‖";
/// Others give these for `‘` and `’`, though they are double quotes.
const MISCOPIED_QUOTES: &str = "„‟";

/// The last is the arrow of Word's font Wingdings.
const LIGATURES: [(char, &str); 5] = [('ﬀ', "ff"), ('ﬁ', "fi"), ('ﬂ', "fl"), ('ﬃ', "ffi"), ('ﬄ', "ffl")];
/// What a word processor makes of C as it is typed.
const AUTOCORRECTED: [(char, &str); 8] =
    [('©', "(c)"), ('®', "(r)"), ('€', "(e)"), ('…', "..."), ('≤', "<="), ('≥', ">="), ('≠', "!="), ('×', "*")];

/// What comes of leaving a character as it is, from the least harm to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Harm {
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
    let typist = Typist::run(source, language);
    let Some(Change { harm, span, plain }) = typist.worst else { return };
    let effect = match harm {
        Harm::InPattern => "Lex matches it as it stands",
        Harm::Misread => "It changes the meaning",
        Harm::Refused | Harm::None => "The real tools refuse it",
    };
    let help = match plain.as_str() {
        "" => "remove it".to_owned(),
        " " => "type a space".to_owned(),
        "\n" => "start a new line".to_owned(),
        _ => format!("type `{plain}`"),
    };
    let others = match typist.harmful - 1 {
        0 => String::new(),
        others => format!(" The file has {}.", count(others, "more such character")),
    };
    let found: String = source.slice(span).chars().take(1).map(chars::describe).collect();
    let message = format!("A word processor or a PDF seems to have put {found} here. {effect}: {help}.{others}");
    let said = if is_built && harm != Harm::Misread { Diagnostic::warning } else { Diagnostic::error };
    // The C front end has its own warning for one such character.
    let is_typeset = |span| source.slice(span).parse().is_ok_and(|c| chars::ascii_look_alike(c).is_some());
    diagnostics.retain(|other| !other.span.is_some_and(is_typeset));
    let offer = Offer::here("Use plain characters").set(source.field.name(), typist.plain);
    diagnostics.insert(0, said(message).at(span).offer(offer));
}

struct Change {
    harm: Harm,
    span: Span,
    plain: String,
}

struct Typist<'a> {
    source: Source<'a>,
    language: Language,
    at: usize,
    plain: String,
    worst: Option<Change>,
    harmful: usize,
    /// The `%%` lines that have been passed.
    section: usize,
    /// The open braces, with that of a `%{`.
    depth: usize,
    /// Until a Lex file has had a rule, an indented line is C.
    has_rule: bool,
}

impl<'a> Typist<'a> {
    fn run(source: Source<'a>, language: Language) -> Self {
        let plain = String::with_capacity(source.text.len());
        let mut typist =
            Self { source, language, at: 0, plain, worst: None, harmful: 0, section: 0, depth: 0, has_rule: false };
        typist.copy(title(source, language).map_or(0, |title| title.end as usize));
        while !typist.rest().is_empty() {
            typist.line();
        }
        typist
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
    fn retype(&mut self, c: char, plain: &str, harm: Harm) {
        let span = self.source.span(self.at..self.at + c.len_utf8());
        self.at += c.len_utf8();
        self.plain += plain;
        if harm != Harm::None && self.source.slice(span) != plain {
            self.harmful += 1;
            if self.worst.as_ref().is_none_or(|worst| worst.harm < harm) {
                self.worst = Some(Change { harm, span, plain: plain.to_owned() });
            }
        }
    }

    /// Writes the ASCII that `c` looks like, or else `c`.
    fn character(&mut self, c: char, harm: Harm) {
        let buffer = &mut [0; 4];
        let plain = match meaning(&LIGATURES, c) {
            Some(letters) => letters,
            None if chars::is_invisible(c) => "",
            None if chars::is_blank(c) && !c.is_ascii() => " ",
            None => chars::ascii_look_alike(c).unwrap_or(c).encode_utf8(buffer),
        };
        self.retype(c, plain, harm);
    }

    fn blanks(&mut self) {
        while let Some(c) = self.peek().filter(|&c| is_layout(c)) {
            let touches_word = chars::is_invisible(c) && self.plain.ends_with(|last: char| !last.is_whitespace());
            self.character(c, if touches_word { Harm::Refused } else { Harm::None });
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
            Some(end) => self.retype(end, "\n", Harm::Refused),
            None => {}
        }
    }

    /// Passes the `%%`, `%{` or `%}` that comes next, which may have been pulled apart, and tells whether there is one.
    fn marker(&mut self) -> bool {
        let mut ahead = self.rest().chars().map(|c| (c, chars::ascii_look_alike(c).unwrap_or(c)));
        let Some((percent, '%')) = ahead.next() else { return false };
        let Some((second, sign @ ('%' | '{' | '}'))) = ahead.find(|&(c, _)| !is_layout(c)) else { return false };
        let is_spaced = !self.rest()[percent.len_utf8()..].starts_with(second);
        // Among the rules, `% { … }` has the pattern `%`.
        if is_spaced && sign == '{' && self.section > 0 {
            return false;
        }
        self.character(percent, Harm::Refused);
        while let Some(gap) = self.peek().filter(|&c| c != second) {
            self.retype(gap, "", Harm::Refused);
        }
        self.character(second, Harm::Refused);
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
                    self.retype(c, "\"", Harm::InPattern);
                    opening = (opening.is_none() && !is_in_class).then_some(c);
                }
                '—' if opening.is_some() => self.retype(c, "--", Harm::InPattern),
                '\\' => {
                    self.copy(1);
                    self.peek().into_iter().for_each(|escaped| self.character(escaped, Harm::InPattern));
                }
                _ => {
                    self.character(c, Harm::InPattern);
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
                '–' | '—' if is_c && self.is_decrement(c) => self.retype(c, "--", Harm::Misread),
                _ if chars::is_arrow(c) || c == '\u{f0e0}' => {
                    self.retype(c, if is_c { "->" } else { ":" }, Harm::Refused)
                }
                _ => match meaning(&AUTOCORRECTED, c).filter(|_| is_c) {
                    Some(typed) => self.retype(c, typed, Harm::Refused),
                    None => self.character(c, Harm::Refused),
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
        let (first, most) = if inside.clone().next().is_some_and(|(_, c)| c == '\\') { (2, 3) } else { (1, 1) };
        let Some((length, closing)) = inside.skip(first).take(most).find(|&(_, c)| quotes.contains(c)) else {
            return false;
        };
        self.quote(opening, '\'');
        rest[..length].chars().for_each(|c| self.character(c, Harm::Misread));
        self.quote(closing, '\'');
        true
    }

    /// Passes the string that `opening` begins, if it begins one. A straight quote prefers a straight partner.
    fn string(&mut self, opening: char) -> bool {
        let inside = &self.rest()[opening.len_utf8()..];
        let closing = match opening {
            '"' => closing_quote(inside, "\"").or_else(|| closing_quote(inside, DOUBLE_QUOTES)),
            '―' => closing_quote(inside, "―‖"),
            _ if DOUBLE_QUOTES.contains(opening) => closing_quote(inside, DOUBLE_QUOTES),
            _ => None,
        };
        let Some((length, closing)) = closing else { return false };
        // Yacc sees no string here, so it would replace a `$1` or a `$$`.
        let is_reference = |after: &str| after.starts_with(|c: char| c.is_ascii_digit());
        let has_reference = inside[..length].contains("$$") || inside[..length].split('$').skip(1).any(is_reference);
        if has_reference && self.language == Language::Yacc {
            self.retype(opening, "\"", Harm::Misread);
        } else {
            self.quote(opening, '"');
        }
        // Between typeset quotes, an escaped quote has been typeset too.
        for (at, c) in inside[..length].char_indices() {
            if opening != '"' && DOUBLE_QUOTES.contains(c) && inside[..at].ends_with('\\') {
                self.retype(c, "\"", Harm::Misread);
            } else {
                self.copy(c.len_utf8());
            }
        }
        self.quote(closing, '"');
        true
    }

    fn quote(&mut self, c: char, plain: char) {
        let is_read_right = chars::ascii_look_alike(c) == Some(plain);
        self.retype(c, plain.encode_utf8(&mut [0; 4]), if is_read_right { Harm::Refused } else { Harm::Misread });
    }
}

fn meaning(table: &[(char, &'static str)], c: char) -> Option<&'static str> {
    table.iter().find(|&&(typeset, _)| typeset == c).map(|&(_, plain)| plain)
}

/// The first of `quotes` on the line that no backslash escapes, with its offset.
fn closing_quote(text: &str, quotes: &str) -> Option<(usize, char)> {
    let mut is_escaped = false;
    text.char_indices().take_while(|&(_, c)| !chars::is_line_end(c)).find(|&(_, c)| {
        let closes = !is_escaped && quotes.contains(c);
        is_escaped = !is_escaped && c == '\\';
        closes
    })
}
