//! A table as a LaTeX document. It breaks across pages, downwards and sideways.

use super::tables::{cell_texts, column_widths, has_header, split_into_pages};
use super::tex::{self, TextMode};
use super::{BYTES, cells_in};
use crate::base::{Diagnostic, Limit};
use crate::report::{self, Table, TableKind, Text};

const CELLS: Limit = Limit { max: 200_000, unit: "table cells in a LaTeX file", help: "Export the table as CSV." };
/// The width of the text on a page, in characters.
const PAGE: usize = 96;
const PAGE_LINES: usize = 45;

pub fn document(table: &Table) -> Result<String, Diagnostic> {
    CELLS.check(cells_in(table))?;
    let mut out = String::from("\\documentclass[a4paper]{article}\n\\usepackage[margin=15mm]{geometry}\n");
    out += "\\usepackage{array,longtable}\n";
    out += tex::PREAMBLE;
    out += "\\begin{document}\n\\small\\renewcommand{\\arraystretch}{1.2}\\setlength{\\tabcolsep}{4pt}\n";
    match table.kind {
        _ if table.columns.is_empty() || table.rows == 0 && !has_header(table) => out += "The table is empty.\n",
        TableKind::Grid => split_into_pages(table, PAGE).iter().try_for_each(|part| tabulate(&mut out, part))?,
        TableKind::List | TableKind::Listing => tabulate(&mut out, table)?,
    }
    Ok(out + "\\end{document}\n")
}

#[derive(Clone, Copy)]
struct Column {
    /// `l`, `c` or `r`.
    align: char,
    /// Of a column that wraps: its share of the page's width, in hundredths.
    share: Option<usize>,
}

impl Column {
    fn specification(self, kind: TableKind) -> String {
        let face = if kind == TableKind::Listing { r"\ttfamily" } else { "" };
        let ragged = if self.align == 'r' { "raggedleft" } else { "raggedright" };
        match self.share {
            Some(share) => format!(r">{{{face}\{ragged}\arraybackslash}}p{{0.{share:02}\textwidth}}"),
            None if face.is_empty() => self.align.to_string(),
            None => format!(">{{{face}}}{}", self.align),
        }
    }

    fn cell(self, text: &Text, kind: TableKind) -> String {
        let mode = match (kind, self.share) {
            (TableKind::Listing, _) => TextMode::Fixed,
            (_, Some(_)) => TextMode::Wrapped,
            (_, None) => TextMode::Roman,
        };
        match (&tex::lines(text, mode, |_| None)[..], self.share) {
            ([only], _) => only.clone(),
            (lines, Some(_)) => lines.join("\\strut\\newline\n"),
            (lines, None) => {
                format!(r"\begin{{tabular}}[t]{{@{{}}{}@{{}}}}{}\end{{tabular}}", self.align, lines.join("\\\\\n"))
            }
        }
    }
}

/// Where the table is wider than the page, its widest columns wrap.
fn columns(table: &Table) -> Vec<Column> {
    let widths = column_widths(table);
    let total = |max: usize| widths.iter().map(|&width| width.min(max) + 2).sum::<usize>();
    let widest = (8..PAGE).rev().find(|&max| total(max) <= PAGE).unwrap_or(8);
    let column = |(column, &width): (&report::Column, &usize)| Column {
        align: match table.kind {
            _ if column.right => 'r',
            TableKind::Grid => 'c',
            TableKind::List | TableKind::Listing => 'l',
        },
        share: (width > widest).then_some(widest * 100 / PAGE),
    };
    table.columns.iter().zip(&widths).map(column).collect()
}

fn tabulate(out: &mut String, table: &Table) -> Result<(), Diagnostic> {
    let columns = columns(table);
    let (bar, rule) = if table.kind == TableKind::Grid { ("|", " \\hline") } else { ("", "") };
    let specification: String = columns.iter().map(|column| column.specification(table.kind) + bar).collect();
    let row = |cells: &mut dyn Iterator<Item = Text>| {
        cells.zip(&columns).map(|(text, column)| column.cell(&text, table.kind)).collect::<Vec<_>>().join(" & ")
    };
    let lines =
        |row| (table.row)(row).cells.iter().map(|cell| cell.text.to_string().lines().count()).max().unwrap_or(1);
    let wraps = columns.iter().any(|column| column.share.is_some());
    let long = wraps || table.rows > PAGE_LINES || (0..table.rows).map(lines).sum::<usize>() > PAGE_LINES;
    let (environment, before) = match long {
        true => ("longtable", "% Run LaTeX twice, so that the columns line up."),
        false => ("tabular", "\\par\\bigskip\\noindent"),
    };
    *out += &format!("{before}\n\\begin{{{environment}}}{{{bar}{specification}}}\n\\hline\n");
    if table.columns.iter().any(|column| !column.group.is_empty()) {
        let groups = table.columns.chunk_by(|left, right| left.group == right.group).enumerate().map(|(index, run)| {
            let (left, name) = (if index == 0 { bar } else { "" }, tex::escape(run[0].group, TextMode::Roman));
            format!(r"\multicolumn{{{}}}{{{left}c{bar}}}{{{name}}}", run.len())
        });
        *out += &format!("{} \\\\{rule}\n", groups.collect::<Vec<_>>().join(" & "));
    }
    if has_header(table) {
        let titles = row(&mut table.columns.iter().map(|column| column.title.clone()));
        *out += &format!("{titles} \\\\ \\hline{rule}\n");
    }
    *out += if long { "\\endhead\n" } else { "" };
    for index in 0..table.rows {
        *out += &format!("{} \\\\{rule}\n", row(&mut cell_texts((table.row)(index), columns.len())));
        BYTES.check(out.len())?;
    }
    *out += &format!("{}\\end{{{environment}}}\n", if rule.is_empty() { "\\hline\n" } else { "" });
    Ok(())
}
