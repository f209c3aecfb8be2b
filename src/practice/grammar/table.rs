//! What the LL, LR and precedence tables share: cells that are marked, and a parse that reads the student's own.

use super::{names, tokens};
use crate::base::Diagnostic;
use crate::grammar::model::{Grammar, Symbol};
use crate::labs::cfg;
use crate::practice::Context;
use crate::practice::exercise::{Exercise, Field, Line, Read};
use crate::practice::trace::{Ending, Trace, Trial};
use crate::report::{Column, Text};

/// A marked field, with the entry that a parser takes from the student's table and from the right one. In a conflict
/// that is the least one.
pub struct Cell<T = usize> {
    pub field: Field,
    student: Option<T>,
    right: Option<T>,
}

impl<T: Copy + Ord> Cell<T> {
    pub fn new(field: Field, read: &Read<T>, wanted: &[T]) -> Self {
        Self { field, student: read.iter().flatten().copied().min(), right: wanted.iter().copied().min() }
    }
}

/// The key of the field in a row and under a symbol.
pub fn key(grammar: &Grammar, row: impl ToString, column: Symbol) -> String {
    format!("{}:{}", row.to_string(), grammar.name(column))
}

/// A parse on the student's table, or on the right one.
pub struct TableRun<'a, T = usize> {
    pub grammar: &'a Grammar,
    cells: &'a [Vec<Cell<T>>],
    uses_student_table: bool,
    trace: Trace,
}

impl<'a, T: Copy> TableRun<'a, T> {
    /// The entry that the next move reads, and the name of its cell.
    pub fn look_up(&mut self, row: usize, column: Symbol) -> (Option<T>, &'a Text) {
        let cell = &self.cells[row][column.index()];
        self.trace.reads(&cell.field);
        (if self.uses_student_table { cell.student } else { cell.right }, &cell.field.name)
    }

    pub fn step(&mut self, stack: &[String], input: &[Symbol], action: impl Into<Text>) {
        self.trace.step(stack, &names(self.grammar, input), action);
    }
}

/// Parses a string of tokens that ends in `$`.
pub type Parse<'a, T> = &'a dyn Fn(&mut TableRun<T>, &[Symbol]) -> Ending;

/// Runs the string that is tried, if there is one, on both tables.
pub fn trial<T>(
    grammar: &Grammar,
    cells: &[Vec<Cell<T>>],
    context: &Context,
    parse: Parse<T>,
) -> Result<Option<Trial>, Diagnostic> {
    let Some(string) = context.test_string else { return Ok(None) };
    let input = tokens(grammar, string)?;
    let [(ending, trace), (expected, _)] = [true, false].map(|uses_student_table| {
        let mut run = TableRun { grammar, cells, uses_student_table, trace: Trace::default() };
        (parse(&mut run, &input), run.trace)
    });
    Ok(Some(trace.trial("Stack", string, ending, expected)))
}

/// The form for a table with a row for each of `heads`, and a column for each terminal and `$`.
pub fn build<T>(
    grammar: &Grammar,
    heads: &[Symbol],
    cell: &dyn Fn(Symbol, Symbol) -> Cell<T>,
    context: &Context,
    parse: Parse<T>,
) -> Result<Exercise, Diagnostic> {
    let cells: Vec<Vec<_>> =
        heads.iter().map(|&head| grammar.lookaheads().map(|terminal| cell(head, terminal)).collect()).collect();
    let titles = grammar.lookaheads().map(|terminal| cfg::symbol(grammar, terminal).into());
    let line = |(&head, row): (&Symbol, Vec<Cell<T>>)| {
        Line::new(cfg::symbol(grammar, head), row.into_iter().map(|cell| cell.field))
    };
    Ok(Exercise {
        columns: [Column::default()].into_iter().chain(titles).collect(),
        can_try: true,
        trial: trial(grammar, &cells, context, parse)?,
        lines: heads.iter().zip(cells).map(line).collect(),
        ..Exercise::default()
    })
}
