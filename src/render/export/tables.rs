//! What the formats share in writing tables.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::plain::plain;
use crate::base::Request;
use crate::report::{Outcome, Reading, Row, Style, Table, Text};

/// Enough rows to judge a table's shape by.
const MEASURED_ROWS: usize = 500;

/// A row's text, one for each of `columns`. A struck row or cell passes that on to its text.
pub fn cell_texts(row: Row, columns: usize) -> impl Iterator<Item = Text> {
    let texts = row.cells.into_iter().map(move |cell| match (row.style, cell.style) {
        (Style::Struck, _) | (_, Style::Struck) => cell.text.styled(Style::Struck),
        _ => cell.text,
    });
    texts.chain(std::iter::repeat_with(Text::default)).take(columns)
}

pub fn has_header(table: &Table) -> bool {
    table.columns.iter().any(|column| !column.title.is_empty())
}

/// Each column's group, named only at the first column that it spans.
pub fn group_starts(table: &Table) -> Option<Vec<&'static str>> {
    let runs = table.columns.chunk_by(|left, right| left.group == right.group);
    let starts = runs.flat_map(|run| std::iter::once(run[0].group).chain(std::iter::repeat_n("", run.len() - 1)));
    table.columns.iter().any(|column| !column.group.is_empty()).then(|| starts.collect())
}

pub fn reading_table(reading: &Reading) -> Table<'_> {
    let columns = (0..reading.rows.min(MEASURED_ROWS)).map(|row| (reading.row)(row).cells.len()).max().unwrap_or(0);
    Table::new(vec![""; columns], reading.rows, &reading.row)
}

pub fn tests_table(request: &Request, outcome: &Outcome) -> Table<'static> {
    let rows = request.tests.iter().zip(&outcome.tests).map(|(string, test)| {
        let result = match test.accepted {
            Some(true) => Style::Good.of("accepted"),
            Some(false) => Style::Bad.of("rejected"),
            None => Style::Notice.of("undecided"),
        };
        Row::new([Style::Code.of(if string.is_empty() { "ε" } else { string }), result, test.remark.clone()])
    });
    Table::of(["Test string", "Result", ""], rows.collect())
}

/// Each column's width in characters.
pub fn column_widths(table: &Table) -> Vec<usize> {
    let width = |text: &Text| plain(text).lines().map(str::width).max().unwrap_or(0);
    let mut widths: Vec<usize> = table.columns.iter().map(|column| width(&column.title)).collect();
    for row in (0..table.rows).step_by(table.rows / MEASURED_ROWS + 1) {
        widths.iter_mut().zip((table.row)(row).cells).for_each(|(max, cell)| *max = width(&cell.text).max(*max));
    }
    widths
}

/// Breaks a matrix into parts that are each at most `page` characters wide, and each begin with its first column.
pub fn split_into_pages(table: &Table, page: usize) -> Vec<Table<'static>> {
    const PADDING: usize = 2;
    // A row can be costly to make, and every part needs it.
    let held =
        Table { kind: table.kind, ..Table::of(table.columns.clone(), (0..table.rows).map(&table.row).collect()) };
    let widths = column_widths(&held);
    let Some((first, others)) = widths.split_first() else { return Vec::new() };
    let mut parts = Vec::new();
    let (mut start, mut used) = (1, first + PADDING);
    for (column, width) in (1..).zip(others) {
        if column > start && used + width + PADDING > page {
            parts.push(start..column);
            (start, used) = (column, first + PADDING);
        }
        used += width + PADDING;
    }
    parts.push(start..widths.len());
    let mut rows_by_part = vec![Vec::new(); parts.len()];
    for mut row in (0..held.rows).map(&held.row) {
        let cells = std::mem::take(&mut row.cells);
        for (columns, rows) in parts.iter().zip(&mut rows_by_part) {
            rows.push(Row { cells: with_first(&cells, columns), ..row.clone() });
        }
    }
    let page = |(columns, rows)| Table { kind: table.kind, ..Table::of(with_first(&table.columns, columns), rows) };
    parts.iter().zip(rows_by_part).map(page).collect()
}

fn with_first<T: Clone>(all: &[T], columns: &Range<usize>) -> Vec<T> {
    all.iter().take(1).chain(all.iter().take(columns.end).skip(columns.start)).cloned().collect()
}

/// The first column and then `columns`, of the first `rows` rows.
pub fn part<'a>(table: &'a Table, columns: Range<usize>, rows: usize) -> Table<'a> {
    let titles = with_first(&table.columns, &columns);
    let row = move |index| {
        let row = (table.row)(index);
        Row { cells: with_first(&row.cells, &columns), ..row }
    };
    Table { name: None, columns: titles, rows: rows.min(table.rows), row: Box::new(row), kind: table.kind, focus: None }
}
