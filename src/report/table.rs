//! Tables and listings, whose rows are made on demand.

use super::{Id, Style, Text};

#[derive(Clone, Debug, Default)]
pub struct Column {
    pub title: Text,
    /// A heading over neighbouring columns that share it, such as ACTION and GOTO.
    pub group: &'static str,
    /// Set flush right, as remaining input and numbers are.
    pub right: bool,
}

impl Column {
    pub fn group(self, group: &'static str) -> Self {
        Self { group, ..self }
    }

    pub fn right(self) -> Self {
        Self { right: true, ..self }
    }
}

impl<T: Into<Text>> From<T> for Column {
    fn from(title: T) -> Self {
        Self { title: title.into(), ..Self::default() }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Cell {
    pub text: Text,
    /// Shades the whole cell.
    pub style: Style,
    pub id: Option<Id>,
    /// Clicking the cell asks the view why `id` holds what it does.
    pub has_reason: bool,
}

impl Cell {
    pub fn style(self, style: Style) -> Self {
        Self { style, ..self }
    }

    pub fn id(self, id: Id) -> Self {
        Self { id: Some(id), ..self }
    }

    pub fn with_reason(self, id: Id) -> Self {
        Self { id: Some(id), has_reason: true, ..self }
    }
}

impl<T: Into<Text>> From<T> for Cell {
    fn from(text: T) -> Self {
        Self { text: text.into(), ..Self::default() }
    }
}

/// One cell for each column; missing ones at the end are empty.
#[derive(Clone, Debug, Default)]
pub struct Row {
    pub cells: Vec<Cell>,
    pub style: Style,
    pub id: Option<Id>,
    /// What the row came from or became. Pointing at either lights the other.
    pub related: Vec<Id>,
    /// Clicking the row moves the player to this step.
    pub step: Option<usize>,
}

impl Row {
    pub fn new<C: Into<Cell>>(cells: impl IntoIterator<Item = C>) -> Self {
        Self { cells: cells.into_iter().map(Into::into).collect(), ..Self::default() }
    }

    pub fn style(self, style: Style) -> Self {
        Self { style, ..self }
    }

    pub fn id(self, id: Id) -> Self {
        Self { id: Some(id), ..self }
    }

    pub fn related(self, related: impl IntoIterator<Item = Id>) -> Self {
        Self { related: related.into_iter().collect(), ..self }
    }

    pub fn step(self, step: usize) -> Self {
        Self { step: Some(step), ..self }
    }
}

pub struct Table<'a> {
    /// A table whose titles are all empty has no header row.
    pub columns: Vec<Column>,
    pub rows: usize,
    /// Makes one row. It must be cheap: abridge a cell that would hold thousands of symbols.
    pub row: Box<dyn Fn(usize) -> Row + 'a>,
    /// A row's first cell as plain text. A very wide table gives this, so that a search need not make whole rows.
    pub name: Option<Box<dyn Fn(usize) -> String + 'a>>,
    pub kind: TableKind,
    /// The row and column to keep in sight.
    pub focus: Option<(usize, usize)>,
}

/// How a table is ruled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableKind {
    /// Records, flush left, with a rule under each.
    List,
    /// A ruled matrix with centred cells, whose first column names the rows.
    Grid,
    /// Program text: fixed width, blanks kept, no rules.
    Listing,
}

impl<'a> Table<'a> {
    pub fn new<C: Into<Column>>(
        columns: impl IntoIterator<Item = C>,
        rows: usize,
        row: impl Fn(usize) -> Row + 'a,
    ) -> Self {
        let columns = columns.into_iter().map(Into::into).collect();
        Self { columns, rows, row: Box::new(row), name: None, kind: TableKind::List, focus: None }
    }

    /// A table of rows that are already made.
    pub fn of<C: Into<Column>>(columns: impl IntoIterator<Item = C>, rows: Vec<Row>) -> Self {
        Self::new(columns, rows.len(), move |index| rows[index].clone())
    }

    pub fn named_by(self, name: impl Fn(usize) -> String + 'a) -> Self {
        Self { name: Some(Box::new(name)), ..self }
    }

    pub fn grid(self) -> Self {
        Self { kind: TableKind::Grid, ..self }
    }

    pub fn listing(self) -> Self {
        Self { kind: TableKind::Listing, ..self }
    }

    pub fn focus(self, row: usize, column: usize) -> Self {
        Self { focus: Some((row, column)), ..self }
    }
}
