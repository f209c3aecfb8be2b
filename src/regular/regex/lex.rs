//! The tokens of Lex's pattern syntax, which a scanner's rules and a lone expression share.

use super::builder::{Builder, NODES};
use super::cursor::Cursor;
use super::{Op, Regex};
use crate::base::chars::is_layout;
use crate::base::{Diagnostic, Limit, Span, chars};
use crate::regular::Class;

const NAME_DEPTH: Limit = Limit { max: 100, unit: "definitions inside one another", help: "Write some of them out." };
const EXPANSION: Limit = Limit { max: 10 * NODES.max, unit: "bytes of definitions written out", help: NODES.help };

/// A name that stands for a pattern.
#[derive(Clone, Copy, Debug)]
pub struct Definition<'a> {
    pub name: &'a str,
    /// In the same source as the patterns that use it, and with no blanks at its ends.
    pub pattern: Span,
}

/// What `(?isx:…)` sets.
#[derive(Clone, Copy, Default)]
pub(super) struct Flags {
    pub fold_case: bool,
    pub dot_takes_newline: bool,
    pub skip_blanks: bool,
}

/// A definition that is being read, and where to go on after it.
struct Expansion<'a> {
    name: &'a str,
    resume: Cursor<'a>,
    reference: Span,
    /// The depth of the brackets that it stands in, if it does.
    depth: Option<usize>,
}

pub(super) struct Reader<'a> {
    pub cursor: Cursor<'a>,
    pub builder: Builder,
    pub flags: Flags,
    pub definitions: &'a [Definition<'a>],
    outer_flags: Vec<Flags>,
    expansions: Vec<Expansion<'a>>,
    expanded: usize,
}

impl<'a> Reader<'a> {
    pub fn new(cursor: Cursor<'a>, definitions: &'a [Definition<'a>], flags: Flags) -> Self {
        let builder = Builder::default();
        Self { cursor, builder, flags, definitions, outer_flags: Vec::new(), expansions: Vec::new(), expanded: 0 }
    }

    /// The next character of the pattern, after leaving the definitions that have ended.
    pub fn peek(&mut self) -> Result<Option<char>, Diagnostic> {
        while self.cursor.peek().is_none()
            && let Some(Expansion { name, resume, reference, depth }) = self.expansions.pop()
        {
            if let Some(depth) = depth {
                if depth != self.builder.depth() {
                    let message = format!("The brackets in the definition of `{name}` do not pair up. Fix it.");
                    return Err(self.cursor.error(self.cursor.at, message));
                }
                self.close(reference)?;
            }
            self.cursor = resume;
        }
        Ok(self.cursor.peek())
    }

    pub fn definition_being_read(&self) -> Option<&'a str> {
        self.expansions.last().map(|expansion| expansion.name)
    }

    /// The expression read so far. The reader can go on to another.
    pub fn take(&mut self) -> Result<Regex, Diagnostic> {
        std::mem::take(&mut self.builder).finish(self.cursor.span_from(self.cursor.at))
    }

    /// Reads the token that begins with the next character, which is taken for `c`.
    pub fn token(&mut self, c: char) -> Result<(), Diagnostic> {
        let (start, written) = (self.cursor.at, self.cursor.bump());
        let span = self.cursor.span_from(start);
        match c {
            '(' => self.group(start),
            ')' => self.close(span),
            '|' => self.builder.union(span),
            '*' => self.builder.postfix(Op::Star, span),
            '+' => self.builder.postfix(Op::Plus, span),
            '?' => self.builder.postfix(Op::Optional, span),
            '"' => self.quoted(start, written != Some('"')),
            '{' => self.braces(start),
            '}' => Err(self.cursor.error(start, "This `}` closes nothing. Write `\\}` for the brace itself.")),
            '[' => {
                let class = self.cursor.class(self.flags.fold_case)?;
                self.builder.symbol(&class, self.cursor.span_from(start))
            }
            '.' if self.flags.dot_takes_newline => self.builder.symbol(&self.cursor.all_symbols(), span),
            '.' => self.builder.symbol(&self.cursor.all_symbols().minus(&Class::single('\n'.into())), span),
            '\\' => self.cursor.escape().and_then(|symbol| self.literal(symbol, start)),
            _ => self.literal(c.into(), start),
        }
    }

    pub fn literal(&mut self, symbol: u32, start: usize) -> Result<(), Diagnostic> {
        let class = if self.flags.fold_case { Class::single(symbol).case_folded() } else { Class::single(symbol) };
        self.builder.symbol(&class, self.cursor.span_from(start))
    }

    fn open(&mut self, span: Span) -> Result<(), Diagnostic> {
        self.outer_flags.push(self.flags);
        self.builder.open(span)
    }

    fn close(&mut self, span: Span) -> Result<(), Diagnostic> {
        self.flags = self.outer_flags.pop().unwrap_or(self.flags);
        self.builder.close(span)
    }

    /// `(`, `(?flags:` or the comment `(?#…)`.
    fn group(&mut self, start: usize) -> Result<(), Diagnostic> {
        if self.cursor.eat("?#") {
            self.cursor.eat_while(|c| c != ')');
            let closed = self.cursor.eat(")");
            return if closed { Ok(()) } else { Err(self.cursor.error(start, "This comment never ends. Add `)`.")) };
        }
        self.open(self.cursor.span_from(start))?;
        if !self.cursor.eat("?") {
            return Ok(());
        }
        let mut on = true;
        loop {
            match self.cursor.bump() {
                Some(':') => return Ok(()),
                Some('-') => on = false,
                Some('i') => self.flags.fold_case = on,
                Some('s') => self.flags.dot_takes_newline = on,
                Some('x') => self.flags.skip_blanks = on,
                _ => {
                    let message = "After `(?` Lex takes only the flags `i`, `s` and `x` and a colon, as in \
                                   `(?i:begin)`. It has no look-ahead and no named groups.";
                    return Err(self.cursor.error(start, message));
                }
            }
        }
    }

    fn quoted(&mut self, opening: usize, curly: bool) -> Result<(), Diagnostic> {
        let quote = self.cursor.span_from(opening);
        self.builder.open(quote)?;
        loop {
            let start = self.cursor.at;
            let symbol = match self.cursor.bump() {
                None | Some('\n' | '\r') => {
                    let message = "This quotation never ends. Add `\"`, or write `\\\"` for the quote itself.";
                    return Err(Diagnostic::error(message).at(quote));
                }
                Some(c) if c == '"' || (curly && chars::ascii_look_alike(c) == Some('"')) => break,
                Some('\\') => self.cursor.escape()?,
                Some(c) => c.into(),
            };
            self.literal(symbol, start)?;
        }
        if self.builder.wants_operand() {
            self.builder.leaf(Op::Epsilon, quote)?;
        }
        self.builder.close(self.cursor.span_from(opening))
    }

    /// `{m}`, `{m,}`, `{m,n}` or `{NAME}`.
    fn braces(&mut self, start: usize) -> Result<(), Diagnostic> {
        if self.cursor.peek().is_some_and(|c| c.is_alphabetic() || c == '_') {
            let name = self.cursor.eat_while(|c| c.is_alphanumeric() || matches!(c, '_' | '-'));
            if self.cursor.eat("}") {
                return self.expand(name, start);
            }
        } else if let Some((min, max)) = counts(&mut self.cursor) {
            if max.is_some_and(|max| max < min) {
                let message = format!("In `{}` the smaller count must come first.", self.cursor.text_from(start));
                return Err(self.cursor.error(start, message));
            }
            return self.builder.repeat(min, max, self.cursor.span_from(start));
        }
        let message = "A `{` begins a count such as `{2,5}` or a name such as `{digit}`. Write `[ab]` for a set of \
                       symbols, and `\\{` for the brace itself.";
        Err(self.cursor.error(start, message))
    }

    /// Goes on reading in the definition of `name`, which was just read from `start`.
    pub fn expand(&mut self, name: &'a str, start: usize) -> Result<(), Diagnostic> {
        let reference = self.cursor.span_from(start);
        let Some(definition) = self.definitions.iter().find(|definition| definition.name == name) else {
            let message = format!("`{{{name}}}` is not defined. Define it on a line above, as in `{name} [a-z]`.");
            return Err(Diagnostic::error(message).at(reference));
        };
        if self.expansions.iter().any(|expansion| expansion.name == name) {
            let message = format!("`{name}` is defined in terms of itself. Use `*` or `+` to repeat.");
            return Err(Diagnostic::error(message).at(reference));
        }
        let text = self.cursor.source.slice(definition.pattern);
        self.expanded += text.len() + self.definitions.len() / 16 + 1;
        let within = NAME_DEPTH.check(self.expansions.len() + 1).and_then(|()| EXPANSION.check(self.expanded));
        within.map_err(|refusal| refusal.at(reference))?;
        // As in flex, a definition with an anchor gets no brackets, which would make the anchor a plain character.
        let is_anchored = text.starts_with('^') || (text.ends_with('$') && !text.ends_with("\\$"));
        let mut depth = None;
        if !is_anchored {
            self.open(reference)?;
            depth = Some(self.builder.depth());
        }
        self.expansions.push(Expansion { name, resume: self.cursor, reference, depth });
        (self.cursor.at, self.cursor.end) = (definition.pattern.range().start, definition.pattern.range().end);
        Ok(())
    }

    /// The character after the next, looking past the end of a definition that has no brackets.
    pub fn second(&self) -> Option<char> {
        let mut next = self.cursor.second();
        for expansion in self.expansions.iter().rev() {
            next = next.or_else(|| if expansion.depth.is_some() { Some(')') } else { expansion.resume.peek() });
        }
        next
    }
}

/// A blank, what cannot be seen, or the mark with which DOS ends a file.
/// Reads `m}`, `m,}`, `,n}` or `m,n}`.
pub(super) fn counts(cursor: &mut Cursor) -> Option<(usize, Option<usize>)> {
    let number = |cursor: &mut Cursor| {
        cursor.eat_while(is_layout);
        let number = cursor.number();
        cursor.eat_while(is_layout);
        number
    };
    let min = number(cursor);
    let max = if cursor.eat(",") { number(cursor) } else { min };
    (min.or(max).is_some() && cursor.eat("}")).then_some((min.unwrap_or(0), max))
}
