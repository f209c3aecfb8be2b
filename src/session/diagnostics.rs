//! Diagnostics and spans, as the page's editors count them.

use super::protocol::{RenderedDiagnostic, TextRange};
use crate::base::{Diagnostic, Field, Request, Span};
use crate::link::FILE_PREFIX;
use crate::render::html;
use crate::report::{Text, text};

pub(super) fn notice(diagnostic: &Diagnostic, request: &Request) -> RenderedDiagnostic {
    let mut text = html::message(&diagnostic.message);
    diagnostic.offers.iter().for_each(|offer| text.push(text![" ", Text::button(offer.clone())]));
    RenderedDiagnostic {
        severity: diagnostic.severity,
        message: diagnostic.message.clone(),
        html: html::text_string(&text),
        line: diagnostic.line,
        column: diagnostic.column,
        mark: diagnostic.span.filter(|span| !matches!(span.field, Field::Test(_))).map(|span| mark(span, request)),
    }
}

pub(super) fn mark(span: Span, request: &Request) -> TextRange {
    let text = request.text(span.field).text;
    let units = |offset: u32| {
        let before = &text[..text.floor_char_boundary(offset as usize)];
        before.encode_utf16().count() - before.matches("\r\n").count()
    };
    let field = match span.field {
        Field::File(index) => {
            format!("{FILE_PREFIX}{}", request.files.keys().nth(index.into()).map_or("", String::as_str))
        }
        Field::Generated => String::new(),
        field => field.name().to_owned(),
    };
    TextRange { field, from: units(span.start), to: units(span.end) }
}

/// The byte in `text` that is so many of an editor's units from its start.
pub(super) fn byte_offset(text: &str, units: usize) -> usize {
    let mut counted = 0;
    let is_reached = |&(at, c): &(usize, char)| {
        counted += if text[at..].starts_with("\r\n") { 0 } else { c.len_utf16() };
        counted > units
    };
    text.char_indices().find(is_reached).map_or(text.len(), |(at, _)| at)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_editor_counts_utf16_units_and_one_for_each_line_end() {
        let request = Request::new("lr", "𝜀→\r\nab");
        let span = request.text(Field::Source).span(9..11);
        assert_eq!(mark(span, &request), TextRange { field: "source".to_owned(), from: 4, to: 6 });
        assert_eq!([4, 6].map(|units| byte_offset(&request.source, units)), [9, 11]);
    }
}
