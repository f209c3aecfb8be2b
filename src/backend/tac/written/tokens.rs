//! The tokens of written three-address code, a line at a time.

use crate::base::{Diagnostic, Limit, Source, Span, chars};
use crate::c::literal;

const LINE_LENGTH: Limit =
    Limit { max: 200_000, unit: "tokens on one line", help: "Put each instruction on its own line." };

/// Longest first.
const MARKS: &[&str] = &[
    "...", "<<=", ">>=", ":=", "<=", ">=", "==", "!=", "<>", "<<", ">>", "&&", "||", "**", "++", "+=", "-=", "*=",
    "/=", "%=", "+", "-", "*", "/", "%", "&", "|", "^", "~", "!", "<", ">", "=", "(", ")", "[", "]", "{", "}", ",",
    ";", ":", ".", "#", "$", "?",
];

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Word(String),
    Integer(i64),
    /// `bare` is set for `3.`, which may be a line's number.
    Float {
        value: f64,
        bare: bool,
    },
    Text(Vec<u8>),
    Mark(&'static str),
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    /// Whether a blank stands before it.
    pub spaced: bool,
}

impl Token {
    /// Whether it is this mark, or this word in either case.
    pub fn is(&self, text: &str) -> bool {
        match &self.kind {
            Kind::Word(word) => word.eq_ignore_ascii_case(text),
            Kind::Mark(mark) => *mark == text,
            _ => false,
        }
    }

    pub fn is_any(&self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.is(text))
    }

    pub fn is_word(&self) -> bool {
        matches!(self.kind, Kind::Word(_))
    }
}

/// Gives the tokens of each line that has any.
pub struct Lexer<'a> {
    source: Source<'a>,
    lines: Box<dyn Iterator<Item = (usize, &'a str)> + 'a>,
    /// The start of a `/*` comment that is still open.
    comment: Option<Span>,
}

impl<'a> Lexer<'a> {
    pub fn new(source: Source<'a>) -> Self {
        Lexer { source, lines: Box::new(source.lines()), comment: None }
    }

    fn line(&mut self, offset: usize, text: &str) -> Result<Vec<Token>, Diagnostic> {
        let mut line = Scanner { source: self.source, rest: text, end: offset + text.len() };
        let mut tokens: Vec<Token> = Vec::new();
        let mut spaced = true;
        while let Some(c) = line.peek() {
            let start = line.offset();
            if self.comment.is_some() {
                if line.eat("*/") { self.comment = None } else { _ = line.bump() }
            } else if line.eat("/*") {
                self.comment = Some(line.since(start));
            } else if line.eat("//") {
                break;
            } else if chars::is_blank(c) || is_formula_guard(text, start - offset) {
                line.bump();
            } else {
                let kind = line.token(c)?;
                tokens.push(Token { kind, span: line.since(start), spaced: std::mem::take(&mut spaced) });
                LINE_LENGTH.check(tokens.len()).map_err(|refusal| refusal.at(line.since(start)))?;
                if matches!(&tokens[..], [only] if only.is(";") || only.is("#") && !line.is_directive()) {
                    return Ok(Vec::new());
                }
                continue;
            }
            spaced = true;
        }
        Ok(tokens)
    }
}

impl Iterator for Lexer<'_> {
    type Item = Result<Vec<Token>, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        while let Some((offset, text)) = self.lines.next() {
            match self.line(offset, text) {
                Ok(tokens) if tokens.is_empty() => {}
                line => return Some(line),
            }
        }
        Some(Err(Diagnostic::error("This comment is never closed. End it with `*/`.").at(self.comment.take()?)))
    }
}

/// Whether `line` has at `at` the `'` that keeps a spreadsheet from taking a cell such as `=` or `+` for a formula.
fn is_formula_guard(line: &str, at: usize) -> bool {
    matches!(line.as_bytes()[at..], [b'\'', b'=' | b'+' | b'-', next, ..] if next != b'\'')
        && (at == 0 || line[..at].ends_with([',', ';', '\t']))
}

/// Reads one line, seeing typeset characters as the plain ones that they stand for.
#[derive(Clone, Copy)]
struct Scanner<'a> {
    source: Source<'a>,
    rest: &'a str,
    end: usize,
}

fn plain(c: char) -> char {
    match c {
        '₀'..='₉' => char::from(b'0' + (c as u32 - '₀' as u32) as u8),
        '×' | '·' | '⋅' => '*',
        '÷' => '/',
        '¬' => '!',
        _ => chars::ascii_look_alike(c).unwrap_or(c),
    }
}

impl Scanner<'_> {
    fn offset(&self) -> usize {
        self.end - self.rest.len()
    }

    fn since(&self, start: usize) -> Span {
        self.source.span(start..self.offset())
    }

    fn peek(&self) -> Option<char> {
        { *self }.bump()
    }

    fn bump(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start_matches(chars::is_invisible);
        self.raw().map(plain)
    }

    fn raw(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.rest = &self.rest[c.len_utf8()..];
        Some(c)
    }

    fn eat(&mut self, text: &str) -> bool {
        let mut ahead = *self;
        let found = text.chars().all(|c| ahead.bump() == Some(c));
        if found {
            *self = ahead;
        }
        found
    }

    /// Whether a `#` that was just read speaks to C's preprocessor, and so does not start a comment.
    fn is_directive(mut self) -> bool {
        self.take_while(chars::is_blank);
        ["define", "include", "ifdef", "ifndef", "endif"].contains(&self.take_while(char::is_alphabetic).as_str())
    }

    fn take_while(&mut self, keep: impl Fn(char) -> bool) -> String {
        std::iter::from_fn(|| self.peek().filter(|&c| keep(c)).and_then(|_| self.bump())).collect()
    }

    fn token(&mut self, first: char) -> Result<Kind, Diagnostic> {
        let start = self.offset();
        let mut ahead = *self;
        ahead.bump();
        let kind = match first {
            '0'..='9' => self.number(),
            '.' if ahead.peek().is_some_and(|c| c.is_ascii_digit()) => self.number(),
            '"' | '\'' => self.literal(first),
            _ if first.is_alphabetic() || first == '_' => {
                let word = self.take_while(|c| c.is_alphabetic() || c.is_ascii_digit() || c == '_');
                Ok(Kind::Word(word + &self.take_while(|c| c == '\'')))
            }
            _ => self.mark(first),
        };
        kind.map_err(|message| Diagnostic::error(message).at(self.since(start)))
    }

    fn mark(&mut self, first: char) -> Result<Kind, String> {
        if let Some(mark) = MARKS.iter().find(|mark| mark.starts_with(first) && self.eat(mark)) {
            return Ok(Kind::Mark(mark));
        }
        self.bump();
        Ok(Kind::Mark(match first {
            '←' | '⟵' | '⇐' | '⟸' | '⬅' | '🡨' | '🡐' | '≔' => ":=",
            '≤' | '⩽' => "<=",
            '≥' | '⩾' => ">=",
            '≠' => "!=",
            '∧' => "&&",
            '∨' => "||",
            '…' => "...",
            _ => return Err(format!("Three-address code has no use for {}. Remove it.", chars::describe(first))),
        }))
    }

    fn number(&mut self) -> Result<Kind, String> {
        let too_large = |text: &str| format!("`{text}` is too large a number. Use a smaller one.");
        if self.eat("0x") || self.eat("0X") {
            let digits = self.take_while(|c| c.is_ascii_hexdigit());
            let value = i64::from_str_radix(&digits, 16);
            return value
                .map(Kind::Integer)
                .map_err(|_| format!("`0x{digits}` is not a number that fits. Fix its digits."));
        }
        let mut text = self.take_while(|c| c.is_ascii_digit());
        if self.eat(".") {
            text = text + "." + &self.take_while(|c| c.is_ascii_digit());
        }
        let mut ahead = *self;
        if let Some(mark) = ["e+", "e-", "e", "E+", "E-", "E"].into_iter().find(|mark| ahead.eat(mark))
            && !text.ends_with('.')
            && ahead.peek().is_some_and(|c| c.is_ascii_digit())
        {
            text = text + mark + &ahead.take_while(|c| c.is_ascii_digit());
            *self = ahead;
        }
        if text.bytes().all(|byte| byte.is_ascii_digit()) {
            return text.parse().map(Kind::Integer).map_err(|_| too_large(&text));
        }
        let value = text.parse::<f64>().ok().filter(|value| value.is_finite()).ok_or_else(|| too_large(&text))?;
        Ok(Kind::Float { value, bare: text.ends_with('.') })
    }

    /// What stands between the quotes is taken as it is. Only a typeset quote is closed by a typeset one.
    fn literal(&mut self, quote: char) -> Result<Kind, String> {
        let typeset = !self.rest.starts_with(quote);
        self.bump();
        let mut text = String::from(quote);
        loop {
            match self.raw().ok_or_else(|| format!("This quotation is never closed. End it with `{quote}`."))? {
                c if c == quote || typeset && plain(c) == quote => break,
                '\\' => text.extend(['\\'].into_iter().chain(self.raw())),
                c => text.push(c),
            }
        }
        text.push(quote);
        if quote == '"' {
            literal::bytes(&text).map(Kind::Text)
        } else {
            literal::character(&text).map(|code| Kind::Integer(code.into()))
        }
    }
}
