//! What the LL, LR and precedence tables share: cells that are marked, and a parse that reads the student's own.

use super::{names, tokens};
use crate::base::Diagnostic;
use crate::grammar::model::{Grammar, Symbol};
use crate::labs::cfg;
use crate::practice::Setting;
use crate::practice::sheet::{Field, Line, Read, Sheet};
use crate::practice::trace::{Ending, Trace, Trial};
use crate::report::{Column, Text};

/// A marked field, with the entry that a parser takes from the student's table and from the right one. In a conflict
/// that is the one with the least number.
pub struct Cell {
    pub field: Field,
    yours: Option<usize>,
    right: Option<usize>,
}

impl Cell {
    pub fn new(field: Field, read: &Read, wanted: &[usize]) -> Self {
        Self { field, yours: read.iter().flatten().copied().min(), right: wanted.iter().copied().min() }
    }
}

/// The key of the field in a row and under a symbol.
pub fn key(grammar: &Grammar, row: impl ToString, column: Symbol) -> String {
    format!("{}:{}", row.to_string(), grammar.name(column))
}

/// A parse on the student's table, or on the right one.
pub struct Run<'a> {
    pub grammar: &'a Grammar,
    cells: &'a [Vec<Cell>],
    is_yours: bool,
    trace: Trace,
}

impl<'a> Run<'a> {
    /// The entry that the next move reads, and the name of its cell.
    pub fn look_up(&mut self, row: usize, column: Symbol) -> (Option<usize>, &'a Text) {
        let cell = &self.cells[row][column.index()];
        self.trace.reads(&cell.field);
        (if self.is_yours { cell.yours } else { cell.right }, &cell.field.name)
    }

    pub fn step(&mut self, stack: &[String], input: &[Symbol], action: impl Into<Text>) {
        self.trace.step(stack, &names(self.grammar, input), action);
    }
}

/// Parses a string of tokens that ends in `$`.
pub type Parse<'a> = &'a dyn Fn(&mut Run, &[Symbol]) -> Ending;

/// Runs the string that is tried, if there is one, on both tables.
pub fn trial(
    grammar: &Grammar,
    cells: &[Vec<Cell>],
    setting: &Setting,
    parse: Parse,
) -> Result<Option<Trial>, Diagnostic> {
    let Some(string) = setting.probe else { return Ok(None) };
    let input = tokens(grammar, string)?;
    let [(ending, trace), (truth, _)] = [true, false].map(|is_yours| {
        let mut run = Run { grammar, cells, is_yours, trace: Trace::default() };
        (parse(&mut run, &input), run.trace)
    });
    Ok(Some(trace.trial("Stack", string, ending, truth)))
}

/// The form for a table with a row for each of `heads`, and a column for each terminal and `$`.
pub fn sheet(
    grammar: &Grammar,
    heads: &[Symbol],
    cell: &dyn Fn(Symbol, Symbol) -> Cell,
    setting: &Setting,
    parse: Parse,
) -> Result<Sheet, Diagnostic> {
    let cells: Vec<Vec<Cell>> =
        heads.iter().map(|&head| grammar.lookaheads().map(|terminal| cell(head, terminal)).collect()).collect();
    let titles = grammar.lookaheads().map(|terminal| cfg::symbol(grammar, terminal).into());
    let line = |(&head, row): (&Symbol, Vec<Cell>)| {
        Line::new(cfg::symbol(grammar, head), row.into_iter().map(|cell| cell.field))
    };
    Ok(Sheet {
        columns: [Column::default()].into_iter().chain(titles).collect(),
        can_try: true,
        trial: trial(grammar, &cells, setting, parse)?,
        lines: heads.iter().zip(cells).map(line).collect(),
        ..Sheet::default()
    })
}
