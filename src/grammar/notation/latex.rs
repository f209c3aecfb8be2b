//! Takes the LaTeX out of a grammar that was copied from a paper's or a web page's source.

use super::glyphs::Glyph;
use crate::base::chars::tex_symbol;

/// Commands that only choose a face for their argument.
#[rustfmt::skip]
const FONT_COMMANDS: &[&str] = &[
    "text", "textbf", "textit", "texttt", "textrm", "textsf", "textsc", "emph", "mathbf", "mathit", "mathtt", "mathrm",
    "mathsf", "mathcal", "boldsymbol", "mbox", "underline", "operatorname",
];

/// Commands whose arguments are no part of the grammar.
const LAYOUT: &[&str] = &["begin", "end", "label", "tag", "hspace", "vspace", "phantom"];

/// Whether the text has, outside quotes, a command that grammars are written with.
pub fn is_latex(text: &str) -> bool {
    text.match_indices('\\').any(|(at, _)| {
        let rest = &text[at + 1..];
        let word = &rest[..rest.bytes().take_while(u8::is_ascii_alphabetic).count()];
        let is_known = tex_symbol(word).is_some() || FONT_COMMANDS.contains(&word) || word == "begin";
        is_known && !text[..at].trim_end_matches('\\').ends_with(['\'', '"'])
    })
}

/// The same lines without LaTeX, with a line end for each `\\`.
pub fn strip(lines: &[Vec<Glyph>]) -> Vec<Vec<Glyph>> {
    let is_aligned = lines.iter().any(|line| line.windows(2).any(|pair| pair[0].c == '\\' && pair[1].c == '\\'));
    lines.iter().map(|line| Stripper::new(line, is_aligned).run()).collect()
}

struct Stripper<'a> {
    line: &'a [Glyph],
    at: usize,
    out: Vec<Glyph>,
    /// `&` parts columns, and is no terminal.
    is_aligned: bool,
    /// `$` opens and closes formulas, and is no end marker.
    has_formulas: bool,
    /// For each open brace: whether it only groups.
    braces: Vec<bool>,
}

impl<'a> Stripper<'a> {
    fn new(line: &'a [Glyph], is_aligned: bool) -> Self {
        let is_dollar = |&at: &usize| line[at].c == '$' && (at == 0 || line[at - 1].c != '\\');
        let has_formulas = (0..line.len()).filter(is_dollar).count() % 2 == 0 || line.iter().all(|it| it.c == '$');
        Self { line, at: 0, out: Vec::new(), is_aligned, has_formulas, braces: Vec::new() }
    }

    fn peek(&self, ahead: usize) -> Option<char> {
        self.line.get(self.at + ahead).map(|glyph| glyph.c)
    }

    /// Writes `text` for the next `length` glyphs.
    fn put(&mut self, length: usize, text: &str) {
        let (start, end) = (self.line[self.at].start, self.line[self.at + length - 1].end);
        self.out.extend(text.chars().map(|c| Glyph { c, start, end }));
        self.at += length;
    }

    fn run(mut self) -> Vec<Glyph> {
        while let Some(c) = self.peek(0) {
            let previous = self.out.last().map(|glyph| glyph.c);
            match c {
                '\\' if !matches!(previous, Some('"')) => self.command(),
                '$' if self.has_formulas => self.put(1, ""),
                '&' if self.is_aligned || self.peek(1) == Some('\\') => self.put(1, ""),
                '~' => self.put(1, " "),
                '^' if matches!(self.peek(1), Some('{' | '\\' | '\'')) => self.open_group(1, ""),
                '_' if self.peek(1) == Some('{') => self.open_group(1, "_"),
                '{' if self.peek(1) == Some('\\') || self.peek(1) == Some('}') => self.open_group(0, ""),
                '{' => {
                    self.braces.push(false);
                    self.put(1, "{");
                }
                '}' if self.braces.pop() == Some(true) => self.put(1, ""),
                _ => self.put(1, c.encode_utf8(&mut [0; 4])),
            }
        }
        self.out
    }

    /// Writes `text` for `length` glyphs, and drops the braces of a group that follows.
    fn open_group(&mut self, length: usize, text: &str) {
        let has_brace = self.peek(length) == Some('{');
        self.braces.extend(has_brace.then_some(true));
        self.put(length + usize::from(has_brace), text);
    }

    fn command(&mut self) {
        let word: String = (1..).map_while(|ahead| self.peek(ahead).filter(char::is_ascii_alphabetic)).collect();
        let length = 1 + word.len();
        if let Some(text) = tex_symbol(&word) {
            // The blank that ends a command's name is not one between symbols.
            let is_tight = matches!(text, "⟨" | "'" | "") && self.peek(length) == Some(' ');
            return self.put(length + usize::from(is_tight), text);
        }
        match (word.as_str(), self.peek(1)) {
            (face, _) if FONT_COMMANDS.contains(&face) => self.open_group(length, ""),
            (layout, _) if LAYOUT.contains(&layout) => self.skip_arguments(length),
            (_, Some('\\')) => self.put(2, "\n"),
            (_, Some(',' | ';' | ':' | ' ')) => self.put(2, " "),
            (_, Some('!' | '[' | ']' | '(' | ')')) => self.put(2, ""),
            (_, Some(c @ ('{' | '}' | '$' | '#' | '_' | '&' | '%' | '|'))) => self.put(2, c.encode_utf8(&mut [0; 4])),
            _ => self.put(1, "\\"),
        }
    }

    fn skip_arguments(&mut self, mut length: usize) {
        while self.peek(length) == Some('{') {
            length += (length..).take_while(|&ahead| self.peek(ahead).is_some_and(|c| c != '}')).count();
            length += usize::from(self.peek(length).is_some());
        }
        self.put(length, " ");
    }
}
