//! Points out where an expression that has been read may not say what its author meant.

use std::ops::Range;

use super::cursor::Cursor;
use super::standalone::Remarks;
use super::textbook::{self, Dialect};
use super::{Regex, Syntax};
use crate::base::{Diagnostic, Offer, Source, Span, chars, prose};
use crate::regular::signs;

/// What people type for ε, longest first.
pub const EPSILON_WORDS: [&str; 3] = ["epsilon", "lambda", "eps"];

/// Notes what belongs to the text around an expression, or to another notation, and was read as symbols.
pub(super) fn stray_text(line: Cursor, syntax: Syntax, remarks: &mut Remarks) {
    let text = line.remaining();
    let mut note = |kind, range: Range<usize>, message: &str, label: &str, fixed: &str| {
        let span = line.source.span(line.at + range.start..line.at + range.end);
        remarks
            .once(kind, || Diagnostic::note(message).at(span).offer(Offer::replacing(label, line.source, span, fixed)));
    };
    let mut inner = text.chars();
    let ends = inner.next().map(signs::plain).zip(inner.next_back().map(signs::plain));
    if let Some((first @ ('/' | '`' | '$' | '"' | '\''), last)) = ends
        && first == last
        && inner.as_str().contains([')', '|'])
        && !inner.as_str().contains(|c| signs::plain(c) == first)
    {
        let message = "The marks at both ends are read as a part of the expression.";
        note("wrapped", 0..text.len(), message, "Remove them", inner.as_str());
    }
    if let Some((label, rest)) = text.split_once([':', '='])
        && prose::REGEX_LABEL.has(label.trim())
        && !rest.is_empty()
    {
        let message = format!("`{}` is read as a part of the expression.", &text[..=label.len()]);
        note("label", 0..text.len(), &message, "Remove it", rest.trim_start());
    }
    let is_apart = |at: usize, word: &str| {
        let is_joined = |c: char| c.is_alphanumeric() || "\"_".contains(c);
        !text[..at].ends_with(|c| is_joined(c) || c == '{') && !text[at + word.len()..].starts_with(is_joined)
    };
    let mut words = EPSILON_WORDS.into_iter().flat_map(|word| text.match_indices(word));
    if let Some((at, word)) = words.find(|&(at, word)| is_apart(at, word)) {
        let start = at - usize::from(text[..at].ends_with('\\'));
        let message = format!("`{word}` is read letter by letter. The empty string is `ε`.");
        note("epsilon", start..at + word.len(), &message, "Write ε", "ε");
    }
    if let Some(before) = text.strip_suffix('.').filter(|it| it.len() > 1 && !it.contains(['.', '\\']))
        && syntax == Syntax::Lex
    {
        let message = "The last `.` is read as \"any character\", and not as the end of a sentence.";
        note("stop", before.len()..text.len(), message, "Remove it", "");
    }
    if let [before, quoted, _] = text.splitn(4, |c| signs::plain(c) == '\'').collect::<Vec<_>>()[..]
        && !quoted.is_empty()
        && quoted.chars().all(char::is_alphanumeric)
        && !before.ends_with(['\\', '"', '[', '^'])
    {
        let message = "Single quotes are read as symbols. Text is quoted with `\"`.";
        note("quotes", 0..text.len(), message, "Remove them", &text.replace(|c| signs::plain(c) == '\'', ""));
    }
    // In `(a/b)*` the slash is a handwritten bar.
    let has_slash = text.as_bytes().windows(5).any(|it| matches!(it, [b'(', _, b'/', _, b')' | b'/']));
    for (sign, applies) in [("∨", true), (" U ", syntax == Syntax::Lex), ("/", has_slash)] {
        if applies && text.contains(sign) && !text.contains(['|', '\\', '"', '[']) {
            let message = format!("`{}` is read as a symbol, but here it looks like union.", sign.trim());
            note("union", 0..text.len(), &message, "Write | for it", &text.replace(sign, "|"));
        }
    }
}

/// Warns of a character in quotes or in a class that counts there, but is not seen for what it is.
pub(in crate::regular) fn warn_of_invisible(source: Source, literal: Span) -> Option<Diagnostic> {
    let text = source.slice(literal);
    let is_hidden = |&(at, c): &(usize, char)| {
        let is_spelling = chars::is_joiner(c) && text[..at].ends_with(|c: char| !c.is_ascii());
        !c.is_ascii() && chars::is_layout(c) && !is_spelling
    };
    let (at, c) = text.char_indices().find(is_hidden)?;
    let start = literal.range().start + at;
    let (label, plain) = if chars::is_blank(c) { ("Write a plain space", " ") } else { ("Remove it", "") };
    let message = format!("This holds {}, which counts as a symbol here.", chars::describe(c));
    let offer = Offer::here(label).set(source.field.name(), source.text.replace(c, plain));
    Some(Diagnostic::warning(message).at(source.span(start..start + c.len_utf8())).offer(offer))
}

/// Adds to an error that a closing bracket is typeset, since only the plain one closes a class or a count.
pub(super) fn typeset_bracket(source: Source, mut error: Diagnostic) -> Diagnostic {
    let Some(bracket) = source.text.chars().find(|&c| matches!(signs::look_alike(c), Some(']' | '}'))) else {
        return error;
    };
    let fixed: String = source.text.chars().map(|c| signs::look_alike(c).unwrap_or(c)).collect();
    error.message += &format!(" {} is not `{}`.", chars::describe(bracket), signs::plain(bracket));
    error.offer(Offer::here("Write plain characters").set(source.field.name(), fixed))
}

/// Where `line` was read as Lex syntax but looks like a textbook's, says so and offers the switch.
pub(super) fn textbook_syntax(
    line: Cursor,
    read: Result<Regex, Diagnostic>,
    remarks: &mut Remarks,
) -> Result<Regex, Diagnostic> {
    let text = line.remaining();
    let is_plain = !text.contains(['\\', '"', '-']);
    if !is_plain || textbook::parse(line, Dialect::Textbook, &mut Remarks::default()).is_err() {
        return read;
    }
    let switch = |label| Offer::here(label).set("syntax", "textbook");
    let regex = read.map_err(|error| error.offer(switch("Read it as textbook syntax")))?;
    let cases = [
        ('^', "a character, as in Lex. In textbook syntax it begins a power, as in `a^+`", "Read ^ as a power"),
        ('+', "\"one or more\", as in Lex, but here it looks like union", "Read + as union"),
        ('.', "\"any character\", as in Lex, but here it may mean concatenation", "Read . as concatenation"),
    ];
    let is_infix = |(at, sign): (usize, &str)| {
        let after = text[at + sign.len()..].trim_start();
        let has_operand = after.starts_with(|c: char| sign != "." || c.is_alphanumeric() || c == '(');
        at > 0 && !text[..at].ends_with('[') && has_operand
    };
    for (sign, reading, label) in cases {
        if let Some(at) = text.find(sign).filter(|_| text.match_indices(sign).all(is_infix)) {
            let span = line.source.span(line.at + at..line.at + at + 1);
            let message = format!("`{sign}` is read as {reading}.");
            remarks.once("textbook", || Diagnostic::note(message).at(span).offer(switch(label)));
        }
    }
    Ok(regex)
}
