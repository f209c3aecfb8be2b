//! Tables as CSV and as Markdown.

use super::BYTES;
use super::plain::plain;
use super::tables::{cell_texts, group_starts, has_header};
use crate::base::Diagnostic;
use crate::report::{Style, Table, TableKind, Text};

/// UTF-8 with a byte order mark, without which Excel garbles `→` and `ε`.
pub fn csv(table: &Table) -> Result<String, Diagnostic> {
    let failed = |error: &dyn std::fmt::Display| Diagnostic::error(format!("The CSV could not be written: {error}."));
    let mut writer = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::from("\u{feff}"));
    let header = has_header(table).then(|| table.columns.iter().map(|column| column.title.clone()).collect::<Vec<_>>());
    let rows = (0..table.rows).map(|row| cell_texts((table.row)(row), table.columns.len()).collect());
    for cells in header.into_iter().chain(rows) {
        writer.write_record(cells.iter().map(|cell| as_text(plain(cell)))).map_err(|error| failed(&error))?;
        BYTES.check(writer.get_ref().len())?;
    }
    let bytes = writer.into_inner().map_err(|error| failed(&error))?;
    String::from_utf8(bytes).map_err(|error| failed(&error))
}

/// Puts an apostrophe before what a spreadsheet would take for a formula.
fn as_text(cell: String) -> String {
    let formula = cell.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) || cell.starts_with('\t');
    if formula { format!("'{cell}") } else { cell }
}

/// A pipe table, as GitHub reads it.
pub fn markdown(table: &Table) -> Result<String, Diagnostic> {
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let groups = group_starts(table).unwrap_or_else(|| vec![""; table.columns.len()]);
    let titles = table.columns.iter().zip(groups).map(|(column, group)| match group {
        "" => inline(&column.title),
        _ => format!("{group}<br>{}", inline(&column.title)),
    });
    let rules = table.columns.iter().map(|column| match table.kind {
        _ if column.right => "--:",
        TableKind::Grid => ":-:",
        TableKind::List | TableKind::Listing => "---",
    });
    let mut out = line(titles.collect()) + &line(rules.map(String::from).collect());
    for row in 0..table.rows {
        out += &line(cell_texts((table.row)(row), table.columns.len()).map(|cell| inline(&cell)).collect());
        BYTES.check(out.len())?;
    }
    Ok(out)
}

fn inline(text: &Text) -> String {
    let mut out = String::new();
    for run in text.pieces.chunk_by(|left, right| left.style == right.style) {
        let words = escape(&plain(&Text::from(run.iter().map(|piece| piece.text.as_str()).collect::<String>())));
        // Tags, because `**` and `~~` do not work next to punctuation.
        out += &match run[0].style {
            _ if words.trim().is_empty() => words,
            Style::Subscript => format!("<sub>{words}</sub>"),
            Style::Superscript => format!("<sup>{words}</sup>"),
            Style::Struck => format!("<del>{words}</del>"),
            Style::Strong => format!("<b>{words}</b>"),
            _ => words,
        };
    }
    out
}

fn escape(words: &str) -> String {
    let mut out = String::new();
    for c in words.chars() {
        match c {
            '\n' => out += "<br>",
            '<' => out += "&lt;",
            '&' => out += "&amp;",
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' => out.extend(['\\', c]),
            _ => out.push(c),
        }
    }
    out
}
