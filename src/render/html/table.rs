//! Tables as HTML. Of a large one only the rows and columns in sight are written, with spacers for the rest.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::render::markup::{Markup, class_of};
use crate::report::{Cell, Piece, Row, Table, TableKind};

/// A table past these sizes is shown through a window, in rows of one height and, if wide, columns of one width.
const WHOLE_ROWS: usize = 120;
const WHOLE_COLUMNS: usize = 48;
const WHOLE_CELLS: usize = 2_500;
/// The least and the most that a window holds. Between them it holds what is in sight and half as much again.
const WINDOW_ROWS: (usize, usize) = (28, 160);
const WINDOW_COLUMNS: (usize, usize) = (10, 60);
/// The styled pieces in one table. Past its share, a row's text is written plain, so the page has few elements.
const PIECES: usize = 5_000;
/// A cell in a window shows this many characters, and the rest as its tooltip.
const CELL_CHARACTERS: usize = 300;

/// The part of a table that the reader is looking at.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Viewport {
    /// The row and column in the middle of the panel.
    pub middle: (usize, usize),
    /// How many rows and columns the panel has room for.
    pub room: (usize, usize),
    pub search: String,
}

/// Which rows and columns were written, of those that the search left. The first column is always written, and is
/// not counted.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Extent {
    pub rows: usize,
    pub columns: usize,
    pub rows_written: Range<usize>,
    pub columns_written: Range<usize>,
}

struct Part<'t, 'a> {
    table: &'t Table<'a>,
    /// Indices into the table; the first column is among them.
    rows: Vec<usize>,
    columns: Vec<usize>,
    /// Rows left out above and below, and columns to the left and right.
    margins: [usize; 4],
    windowed: bool,
    wide: bool,
    pieces_per_row: usize,
}

pub(super) fn whole(out: &mut Markup, table: &Table) {
    let (rows, columns) = ((0..table.rows).collect(), (0..table.columns.len()).collect());
    Part { table, rows, columns, margins: [0; 4], windowed: false, wide: false, pieces_per_row: usize::MAX }.write(out);
}

/// Writes the part of `table` in sight or, to `follow` a step, the part around its focus. A small table is written
/// whole, and has no extent.
pub fn table_window(out: &mut Markup, table: &Table, viewport: &Viewport, follow: bool) -> Option<Extent> {
    let wide = table.columns.len() > WHOLE_COLUMNS;
    let windowed = wide || table.rows > WHOLE_ROWS || table.rows * table.columns.len() > WHOLE_CELLS;
    let (rows, columns) = search(table, if windowed { viewport.search.trim() } else { "" }, wide);
    let focus = table.focus.filter(|_| follow);
    let place = |all: &[usize], wanted: Option<usize>| wanted.and_then(|index| all.binary_search(&index).ok());
    let middle_row = place(&rows, focus.map(|focus| focus.0)).unwrap_or(viewport.middle.0);
    let middle_column = place(&columns, focus.map(|focus| focus.1)).unwrap_or(viewport.middle.1);
    let size = |room: usize, (least, most)| room.saturating_add(room / 2).clamp(least, most);
    let (height, width) = (size(viewport.room.0, WINDOW_ROWS), size(viewport.room.1, WINDOW_COLUMNS));
    let rows_written = window(rows.len(), middle_row, if windowed { height } else { usize::MAX });
    let columns_written = window(columns.len(), middle_column, if wide { width } else { usize::MAX });
    let first_column = (0..table.columns.len().min(1)).chain(columns[columns_written.clone()].iter().copied());
    Part {
        table,
        rows: rows[rows_written.clone()].to_vec(),
        columns: first_column.collect(),
        margins: [
            rows_written.start,
            rows.len() - rows_written.end,
            columns_written.start,
            columns.len() - columns_written.end,
        ],
        windowed,
        wide,
        pieces_per_row: PIECES / rows_written.len().max(1),
    }
    .write(out);
    windowed.then_some(Extent { rows: rows.len(), columns: columns.len(), rows_written, columns_written })
}

fn window(all: usize, middle: usize, size: usize) -> Range<usize> {
    let start = middle.saturating_sub(size / 2).min(all.saturating_sub(size));
    start..all.min(start.saturating_add(size))
}

/// The rows, and the columns after the first, that `query` leaves. In a wide table a word picks the columns whose
/// titles hold it, or else the rows whose names do; in another, a row must hold the whole query.
fn search(table: &Table, query: &str, wide: bool) -> (Vec<usize>, Vec<usize>) {
    let (mut rows, mut columns): (Vec<_>, Vec<_>) = ((0..table.rows).collect(), (1..table.columns.len()).collect());
    let query = query.to_lowercase().replace("->", "→");
    let holds = |text: String, word: &str| text.to_lowercase().contains(word);
    if !wide && !query.is_empty() {
        let line = |row: Row| row.cells.iter().map(|cell| format!("{} ", cell.text)).collect();
        rows.retain(|&row| holds(line((table.row)(row)), &query));
        return (rows, columns);
    }
    let is_title = |word: &str| {
        word.parse::<usize>().is_err()
            && table.columns.iter().skip(1).any(|column| holds(column.title.to_string(), word))
    };
    let (titles, names): (Vec<_>, Vec<_>) = query.split_whitespace().partition(|word| is_title(word));
    if !titles.is_empty() {
        columns.retain(|&column| titles.iter().any(|word| holds(table.columns[column].title.to_string(), word)));
    }
    if !names.is_empty() {
        let first_cell = |row| (table.row)(row).cells.first().map_or(String::new(), |cell| cell.text.to_string());
        let name = |row| table.name.as_ref().map_or_else(|| first_cell(row), |name| name(row)).to_lowercase();
        let fits =
            |name: &str, word: &str| if word.parse::<usize>().is_ok() { name == word } else { name.contains(word) };
        rows.retain(|&row| Some(name(row)).is_some_and(|name| names.iter().any(|word| fits(&name, word))));
    }
    (rows, columns)
}

impl Part<'_, '_> {
    fn write(&self, out: &mut Markup) {
        let look = match self.table.kind {
            TableKind::List => "list",
            TableKind::Grid => "grid",
            TableKind::Listing => "listing",
        };
        out.open("table").class(&[
            look,
            if self.windowed { "windowed" } else { "" },
            if self.wide { "wide" } else { "" },
        ]);
        let [above, below, left, right] = self.margins;
        if self.wide {
            let written = self.columns.len();
            out.attr("style", format_args!("width:calc(var(--column)*{})", written + left + right)).open("colgroup");
            for (span, width) in
                [(1, 1), (1, left), (written - 1, 1), (1, right)].into_iter().filter(|&(span, _)| span > 0)
            {
                out.open("col")
                    .attr("span", span)
                    .attr("style", format_args!("width:calc(var(--column)*{width})"))
                    .close();
            }
            out.close();
        }
        if self.table.columns.iter().any(|column| !column.title.is_empty()) {
            self.head(out);
        }
        out.open("tbody");
        spacer_row(out, above);
        self.rows.iter().for_each(|&index| self.row(out, index));
        spacer_row(out, below);
        out.close().close();
    }

    fn head(&self, out: &mut Markup) {
        let columns = &self.table.columns;
        out.open("thead");
        if self.columns.iter().any(|&column| !columns[column].group.is_empty()) {
            out.open("tr").attr("class", "groups");
            for run in self.columns.chunk_by(|&a, &b| columns[a].group == columns[b].group && !(self.wide && a == 0)) {
                let group = columns[run[0]].group;
                out.open(if group.is_empty() { "td" } else { "th" }).attr("colspan", run.len());
                out.class(&[self.group_class(run[0])]).text(group).close();
                self.spacer_cell(out, run[0]);
            }
            out.close();
        }
        out.open("tr");
        for &index in &self.columns {
            let title = &columns[index].title;
            out.open(if title.is_empty() { "td" } else { "th" })
                .class(&[self.side_class(index), self.group_class(index)]);
            if self.wide {
                out.attr("title", title);
            }
            super::text(out, title);
            out.close();
            self.spacer_cell(out, index);
        }
        out.close().close();
    }

    fn row(&self, out: &mut Markup, index: usize) {
        let row = (self.table.row)(index);
        out.open("tr").class(&[class_of(row.style)]).identify(row.id, &row.related, false);
        if let Some(step) = row.step {
            out.attr("data-step", step);
        }
        let (empty, mut pieces_left) = (Cell::default(), self.pieces_per_row);
        for &column in &self.columns {
            let cell = row.cells.get(column).unwrap_or(&empty);
            let names_row = column == 0 && self.table.kind == TableKind::Grid;
            out.open(if names_row { "th" } else { "td" });
            if names_row {
                out.attr("scope", "row");
            }
            out.class(&[class_of(cell.style), self.side_class(column), self.group_class(column)]);
            if self.table.focus == Some((index, column)) {
                out.attr("data-focus", "");
            }
            self.cell(out.identify(cell.id, &[], cell.has_reason), cell, &mut pieces_left);
            out.close();
            self.spacer_cell(out, column);
        }
        out.close();
    }

    fn cell(&self, out: &mut Markup, cell: &Cell, pieces_left: &mut usize) {
        let pieces = &cell.text.pieces;
        let (styled, plain) = pieces.split_at(pieces.len().min((*pieces_left).max(4)));
        *pieces_left = pieces_left.saturating_sub(styled.len());
        let mut rest: String = plain.iter().map(|piece: &Piece| piece.text.as_str()).collect();
        let cut = rest.char_indices().nth(CELL_CHARACTERS).filter(|_| self.windowed);
        if let Some((length, _)) = cut {
            rest.replace_range(length.., " …");
        }
        if cut.is_some() || self.wide && pieces.iter().map(|piece| piece.text.len()).sum::<usize>() > 8 {
            out.attr("title", &cell.text);
        }
        super::pieces(out, styled);
        out.text(&rest);
    }

    fn side_class(&self, column: usize) -> &'static str {
        if self.table.columns[column].right { "right" } else { "" }
    }

    fn group_class(&self, column: usize) -> &'static str {
        let group = |index: usize| self.table.columns[index].group;
        if column > 0 && group(column) != group(column - 1) { "opens-group" } else { "" }
    }

    /// In a wide table, the columns left out lie after the first.
    fn spacer_cell(&self, out: &mut Markup, after: usize) {
        if self.wide && after == 0 {
            out.open("td").attr("class", "spacer").close();
        }
    }
}

fn spacer_row(out: &mut Markup, rows: usize) {
    if rows > 0 {
        out.open("tr").attr("class", "spacer").attr("aria-hidden", true);
        out.attr("style", format_args!("height:calc(var(--row)*{rows})")).open("td").close().close();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn large() -> Table<'static> {
        let columns = (0..500).map(|column| format!("name{column}"));
        Table::new(columns, 9_000, |row| Row::new([row])).grid()
    }

    fn extent(table: &Table, search: &str, follow: bool) -> Extent {
        let sight = Viewport { middle: (100, 0), room: (30, 5), search: search.to_owned() };
        table_window(&mut Markup::default(), table, &sight, follow).unwrap()
    }

    #[test]
    fn the_window_follows_the_focus_only_when_asked() {
        let table = large().focus(8_999, 300);
        let (still, followed) = (extent(&table, "", false), extent(&table, "", true));
        assert!(still.rows_written.contains(&100) && still.columns_written.start == 0);
        assert!(followed.rows_written.contains(&8_999) && followed.columns_written.contains(&299));
        assert_eq!(followed.rows_written.len(), 45);
    }

    #[test]
    fn in_a_wide_table_numbers_pick_rows_and_words_pick_columns() {
        let found = extent(&large(), "12 NAME49", false);
        assert_eq!((found.rows, found.columns), (1, 11));
    }
}
