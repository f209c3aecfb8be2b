//! Reads an expression that stands alone, on characters, with any regular definitions above it.

use std::ops::Range;

use super::cursor::{Cursor, Unit};
use super::lex::{Definition, Flags, Reader};
use super::textbook::{self, Dialect};
use super::{Op, Regex, lints, postfix};
use crate::base::chars::is_layout;
use crate::base::{Diagnostic, Field, Limit, Offer, Source, chars, jflap};
use crate::regular::signs;

const DEFINITIONS: Limit = Limit { max: 200, unit: "regular definitions", help: "Write some of them out." };

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    Lex,
    /// `+` is union.
    Textbook,
    Postfix,
}

/// Notes and warnings, each kind of which is given once.
#[derive(Default)]
pub(super) struct Remarks(Vec<(&'static str, Diagnostic)>);

impl Remarks {
    pub fn once(&mut self, kind: &'static str, remark: impl FnOnce() -> Diagnostic) {
        if !self.has(kind) {
            self.0.push((kind, remark()));
        }
    }

    fn has(&self, kind: &str) -> bool {
        self.0.iter().any(|(given, _)| *given == kind)
    }
}

/// A JFLAP file has a syntax of its own, whatever `syntax` says.
pub fn read(source: Source, syntax: Syntax, diagnostics: &mut Vec<Diagnostic>) -> Result<Regex, Diagnostic> {
    let mut remarks = Remarks::default();
    let regex =
        if jflap::is_jflap(source.text) { jff(source, &mut remarks) } else { text(source, syntax, &mut remarks) };
    diagnostics.extend(remarks.0.into_iter().map(|(_, remark)| remark));
    regex.map_err(|error| lints::typeset_bracket(source, error))
}

fn jff(source: Source, remarks: &mut Remarks) -> Result<Regex, Diagnostic> {
    let content = match jflap::read(source)? {
        jflap::File::Regex(content) => content,
        other => return Err(other.wrong_lab("a regular expression")),
    };
    let inner = Source { field: Field::Generated, text: &content.text };
    let regex = textbook::parse(Cursor::new(inner, 0..inner.text.len(), Unit::Character), Dialect::Jflap, remarks);
    remarks.0.iter_mut().for_each(|(_, remark)| *remark = remark.clone().at(content.span));
    regex.map_err(|error| error.at(content.span))
}

fn text(source: Source, syntax: Syntax, remarks: &mut Remarks) -> Result<Regex, Diagnostic> {
    let lines = source.lines().map(|(start, line)| trimmed(start, line)).filter(|line| !line.is_empty());
    let lines: Vec<_> =
        lines.map(|line| Cursor::new(source, line, Unit::Character)).take(DEFINITIONS.max + 2).collect();
    let Some((&last, above)) = lines.split_last() else {
        return Err(Diagnostic::error("There is no expression yet. Type one, such as `(a|b)*abb`, or `ε`."));
    };
    DEFINITIONS.check(above.len())?;
    if !above.is_empty() {
        refuse_broken_name(source)?;
    }
    let definitions: Option<Vec<_>> = above.iter().map(|&line| definition(line)).collect();
    let definitions = definitions.filter(|found| found.is_empty() || syntax == Syntax::Lex);
    let definitions = definitions.ok_or_else(|| several_lines_error(&lines))?;
    let bare_names = definitions.iter().any(|&(_, has_sign)| has_sign);
    let definitions: Vec<_> = definitions.into_iter().map(|(definition, _)| definition).collect();
    let line = without_name(last, !above.is_empty(), remarks);
    if definitions.is_empty() && syntax != Syntax::Postfix {
        lints::stray_text(line, syntax, remarks);
    }
    match syntax {
        Syntax::Textbook => textbook::parse(line, Dialect::Textbook, remarks),
        Syntax::Postfix => postfix::parse(line, remarks),
        Syntax::Lex => {
            let reader = Reader::new(line, &definitions, Flags::default());
            let is_greek = source.text.chars().any(|c| c.is_alphabetic() && !c.is_ascii() && !textbook::is_constant(c));
            let regex = StandaloneReader { reader, remarks, bare_names, is_greek, plain_run: 0..0 }.parse();
            lints::textbook_syntax(line, regex, remarks)
        }
    }
}

/// The range of a line without the blanks at its ends, but with one that is escaped.
fn trimmed(start: usize, line: &str) -> Range<usize> {
    let is_padding = |c: char| is_layout(c) && c != '\u{fe0f}';
    let (lead, kept) = (line.len() - line.trim_start_matches(is_padding).len(), line.trim_end_matches(is_padding));
    let is_escaped = kept.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
    start + lead..start + kept.len() + usize::from(is_escaped && line[kept.len()..].starts_with(' '))
}

/// `digit [0-9]`, or with a sign as in `digit → [0-9]`; and whether it has the sign.
fn definition(mut line: Cursor) -> Option<(Definition, bool)> {
    let name = line.eat_while(is_name_character);
    let blanks = line.eat_while(is_layout);
    let after_arrow = signs::after_arrow(line.remaining());
    line.at = after_arrow.map_or(line.at, |rest| line.end - rest.len());
    let has_sign = after_arrow.is_some() || line.eat(":=") || line.eat("=");
    line.eat_while(is_layout);
    let is_name = name.starts_with(|c: char| c.is_alphabetic() || c == '_');
    let definition = Definition { name, pattern: line.source.span(line.at..line.end) };
    (is_name && line.at < line.end && (has_sign || !blanks.is_empty())).then_some((definition, has_sign))
}

/// An invisible character in a name would end it early.
fn refuse_broken_name(source: Source) -> Result<(), Diagnostic> {
    let text = source.text;
    let in_name = |&(at, invisible): &(usize, &str)| {
        text[..at].ends_with(is_name_character) && text[at + invisible.len()..].starts_with(is_name_character)
    };
    let Some((at, invisible)) = text.match_indices(chars::is_invisible).find(in_name) else { return Ok(()) };
    let named: String = invisible.chars().map(chars::describe).collect();
    let offer = Offer::here("Remove what is invisible").set(source.field.name(), text.replace(chars::is_invisible, ""));
    let error = Diagnostic::error(format!("This word holds {named}. Remove it."));
    Err(error.at(source.span(at..at + invisible.len())).offer(offer))
}

fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The expression of a last line such as `r = (a|b)*`. On a lone line, the name needs a blank after it.
fn without_name<'a>(line: Cursor<'a>, follows_definitions: bool, remarks: &mut Remarks) -> Cursor<'a> {
    let Some((Definition { name, pattern }, has_sign)) = definition(line) else { return line };
    let rest = Cursor { at: pattern.range().start, ..line };
    let is_spaced = Cursor { at: line.at + name.len(), ..line }.peek().is_some_and(is_layout);
    let uses_names = || line.source.slice(pattern).contains('{');
    if follows_definitions && (has_sign || (uses_names() && !line.source.text[..line.at].contains(name))) {
        return rest;
    }
    if !has_sign || !is_spaced {
        return line;
    }
    let lead = rest.text_from(line.at).trim_end();
    let message = format!("`{lead}` is taken as naming the expression. Put it in quotes to match it as text.");
    remarks.once("name", || Diagnostic::note(message).at(rest.span_from(line.at)));
    rest
}

fn several_lines_error(lines: &[Cursor]) -> Diagnostic {
    let source = lines[0].source;
    let joined: String =
        source.lines().map(|(start, line)| source.text.get(trimmed(start, line)).unwrap_or("")).collect();
    let message = "An expression takes one line. Remove a title or a question: only definitions such as \
                   `digit [0-9]` may stand above it, in Lex syntax.";
    let error = Diagnostic::error(message).at(source.span(lines[1].at..lines[1].end));
    let last = lines[lines.len() - 1].remaining();
    let offer = |label, text: &str| Offer::here(label).set(source.field.name(), text);
    error.offer(offer("Join the lines", &joined)).offer(offer("Keep only the last line", last))
}

/// Lex syntax as it is typed outside a Lex file: with blanks, ε and ∅, and typeset characters.
struct StandaloneReader<'a, 'r> {
    reader: Reader<'a>,
    remarks: &'r mut Remarks,
    /// Defined names need no braces.
    bare_names: bool,
    /// The text has letters beyond ASCII, so λ and φ are letters too.
    is_greek: bool,
    /// A run of letters that is known not to be made of names.
    plain_run: Range<usize>,
}

impl<'a> StandaloneReader<'a, '_> {
    fn parse(mut self) -> Result<Regex, Diagnostic> {
        let mut used = Vec::new();
        while let Some(c) = self.reader.peek()? {
            used.extend(self.reader.definition_being_read().filter(|name| !used.contains(name)));
            self.token(c)?;
        }
        if self.reader.builder.depth() == 0 {
            self.empty_alternative(self.reader.cursor.at)?;
        }
        if let Some(Definition { name, pattern }) = self.reader.definitions.iter().find(|it| !used.contains(&it.name)) {
            let message = format!("This line defines `{name}`, which is never used. Write `{{{name}}}` to use it.");
            self.remarks.once("unused", || Diagnostic::warning(message).at(*pattern));
        }
        self.reader.take()
    }

    fn token(&mut self, written: char) -> Result<(), Diagnostic> {
        let before = self.reader.cursor;
        if textbook::skip_layout(&mut self.reader.cursor, self.remarks) {
            return Ok(());
        }
        if let Some(name) = self.name() {
            return self.reader.expand(name, before.at);
        }
        if let Some(class) = self.reader.cursor.shorthand() {
            self.shorthand_note(before.at);
            return self.reader.builder.symbol(&class, self.reader.cursor.span_from(before.at));
        }
        let c = textbook::plain(before, self.remarks).unwrap_or(written);
        let is_outermost = self.reader.builder.depth() == 0;
        let is_anchor = match c {
            '^' => is_outermost && self.reader.builder.wants_operand() && self.reader.second().is_some(),
            '$' => is_outermost && !self.reader.builder.wants_operand() && self.reader.second().is_none(),
            _ => false,
        };
        let is_letter = (self.is_greek && c.is_alphabetic() && !matches!(c, 'ε' | 'ϵ')) || c == '€';
        match c {
            _ if is_anchor => self.anchor(c),
            _ if textbook::is_constant(c) && !is_letter => {
                let (op, span) = textbook::constant(&mut self.reader.cursor, self.is_greek, self.remarks);
                return self.reader.builder.leaf(op, span);
            }
            '·' | '⋅' | '∘' | '•' if !self.reader.builder.wants_operand() => _ = self.reader.cursor.bump(),
            '|' | '∪' | ')' => {
                self.empty_alternative(before.at)?;
                self.reader.token(if c == ')' { c } else { '|' })?;
            }
            _ => self.reader.token(if c == '⁺' { '+' } else { c })?,
        }
        if c == '[' {
            self.class_notes(before.at);
        }
        if matches!(c, '[' | '"') && !self.remarks.has("unseen") {
            let warning = lints::warn_of_invisible(before.source, self.reader.cursor.span_from(before.at));
            warning.into_iter().for_each(|warning| self.remarks.once("unseen", || warning));
        }
        Ok(())
    }

    /// Reads a defined name, where the whole run of letters that it begins is made of such names.
    fn name(&mut self) -> Option<&'a str> {
        let (mut ahead, definitions) = (self.reader.cursor, self.reader.definitions);
        if !self.bare_names || self.plain_run.contains(&ahead.at) {
            return None;
        }
        let longest = |text: &str| {
            definitions.iter().map(|it| it.name).filter(|name| text.starts_with(name)).max_by_key(|name| name.len())
        };
        let start = ahead.at;
        let run = ahead.eat_while(is_name_character);
        let mut rest = run;
        while let Some(name) = longest(rest).filter(|_| run.len() <= 100) {
            rest = &rest[name.len()..];
        }
        if !rest.is_empty() {
            self.plain_run = start..ahead.at;
            return None;
        }
        longest(run).filter(|name| self.reader.cursor.eat(name))
    }

    fn empty_alternative(&mut self, at: usize) -> Result<(), Diagnostic> {
        let builder = &mut self.reader.builder;
        let is_stray_bracket = builder.depth() == 0 && self.reader.cursor.peek() == Some(')');
        if !builder.wants_operand() || is_stray_bracket {
            return Ok(());
        }
        let span = self.reader.cursor.source.span(at..at);
        self.remarks.once("empty", || Diagnostic::warning("Nothing stands here, so it is read as ε.").at(span));
        builder.leaf(Op::Epsilon, span)
    }

    fn anchor(&mut self, c: char) {
        let start = self.reader.cursor.at;
        self.reader.cursor.bump();
        let cursor = self.reader.cursor;
        self.remarks.once(if c == '^' { "^" } else { "$" }, || {
            let message = format!("The anchor `{c}` changes nothing here, since the whole string must match.");
            let offer = cursor.replacement(start, format!("Match the character {c}"), &format!("\\{c}"));
            Diagnostic::note(message).at(cursor.span_from(start)).offer(offer)
        });
    }

    fn shorthand_note(&mut self, start: usize) {
        let cursor = self.reader.cursor;
        self.remarks.once("shorthand", || {
            let (written, letter) = (cursor.text_from(start), cursor.text_from(start + 1));
            let message =
                format!("`{written}` is read as a class, as in Perl. In a Lex file it is just the letter {letter}.");
            let offer = cursor.replacement(start, format!("Match the letter {letter}"), letter);
            Diagnostic::note(message).at(cursor.span_from(start)).offer(offer)
        });
    }

    /// `[a,b]` and `[a|b]` hold a character that their writer seldom means.
    fn class_notes(&mut self, start: usize) {
        let cursor = self.reader.cursor;
        let text = cursor.text_from(start);
        let members: Vec<char> = text.chars().take(200).collect();
        let between =
            |around: &[char]| around[0].is_alphanumeric() && (around[2].is_alphanumeric() || around[2] == ' ');
        if let Some(around) = members.windows(3).find(|around| matches!(around[1], ',' | '|') && between(around)) {
            self.remarks.once("separator", || {
                let message = format!("A class needs no separators, so `{}` is one of its members.", around[1]);
                let offer = cursor.replacement(start, "Remove the separators", &text.replace([around[1], ' '], ""));
                Diagnostic::note(message).at(cursor.span_from(start)).offer(offer)
            });
        }
        if let Some(around) = members.windows(3).find(|it| chars::ascii_look_alike(it[1]) == Some('-') && between(it)) {
            let message = format!("{} is read as the `-` of a range.", chars::describe(around[1]));
            self.remarks.once("dash", || Diagnostic::note(message).at(cursor.span_from(start)));
        }
    }
}
