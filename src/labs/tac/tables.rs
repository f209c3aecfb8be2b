//! Quadruples, triples and indirect triples, each beside the code.

use std::rc::Rc;

use super::TacRun;
use crate::backend::tac::{self, Field, Program, Record};
use crate::labs::programs::{Execution, instruction_id, parts_text};
use crate::report::{Column, Frame, Kind, Panel, Row, Style, Table, Text, View};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Quadruples,
    Triples,
    Indirect,
}

pub struct RecordsView {
    tac: Rc<TacRun>,
    form: Form,
    records: Vec<Record>,
}

pub fn quadruples(tac: Rc<TacRun>) -> RecordsView {
    RecordsView { records: tac::quadruples(&tac.execution.program), form: Form::Quadruples, tac }
}

pub fn triples(tac: Rc<TacRun>) -> RecordsView {
    RecordsView { records: tac::triples(&tac.execution.program), form: Form::Triples, tac }
}

pub fn indirect_triples(tac: Rc<TacRun>) -> RecordsView {
    let mut records = triples(tac);
    records.records.retain(|record| record.number.is_some());
    RecordsView { form: Form::Indirect, ..records }
}

impl View for RecordsView {
    fn frame(&self, _step: usize) -> Frame<'_> {
        let Execution { program, listing, .. } = &self.tac.execution;
        let code = Panel::new("code", "Three-address code", listing.table(program));
        let table = |key, title, titles: &[&'static str]| {
            let columns = [Column::from("").right()].into_iter().chain(titles.iter().map(|&title| Column::from(title)));
            let fields = titles.len() - 1;
            Panel::new(
                key,
                title,
                Table::new(columns, self.records.len(), move |row| self.row(program, &self.records[row], fields)),
            )
            .weight(3)
        };
        match self.form {
            Form::Quadruples => {
                Frame::new("A quadruple names its result, so it can be moved without changing any other.")
                    .row([code, table("quadruples", "Quadruples", &["op", "arg1", "arg2", "result"])])
            }
            Form::Triples => {
                Frame::new("A triple's result is known by its position, as (0), so temporaries need no names.")
                    .row([code, table("triples", "Triples", &["op", "arg1", "arg2"])])
            }
            Form::Indirect => Frame::new(
                "The list gives the order of the triples, so code moves by reordering the list alone.",
            )
            .row([
                code,
                Panel::new("statements", "Statement list", self.statement_list(program)),
                table("triples", "Triples", &["op", "arg1", "arg2"]),
            ]),
        }
    }
}

/// The number of a record, which lights wherever it is mentioned.
fn position(number: usize) -> Text {
    Text::from(format!("({number})")).id(Kind::Line.id(number))
}

impl RecordsView {
    /// The statement list starts at a round number past the last triple, so that the two are not confused.
    fn statement(&self, triple: usize) -> Text {
        Text::from((self.records.len() / 100 + 1) * 100 + triple).id(Kind::Line.id2(triple, 1))
    }

    fn linked(program: &Program, record: &Record, row: Row) -> Row {
        Row { id: program.instruction_on(record.line).map(|instruction| instruction_id(instruction.origin)), ..row }
    }

    fn row(&self, program: &Program, record: &Record, fields: usize) -> Row {
        let field = |field: &Field| match *field {
            Field::Empty => Text::default(),
            Field::Parts(ref parts) => parts_text(program, parts),
            Field::Target(number) if self.form == Form::Indirect => self.statement(number),
            Field::Result(number) | Field::Target(number) => position(number),
        };
        let number = record.number.map(|number| position(number).styled(Style::Dim)).unwrap_or_default();
        let operator = if record.operator.starts_with(char::is_alphabetic) { Style::Keyword } else { Style::Code };
        let cells =
            [number, operator.of(&record.operator)].into_iter().chain(record.fields.iter().take(fields).map(field));
        Self::linked(program, record, Row::new(cells))
    }

    fn statement_list<'a>(&'a self, program: &'a Program) -> Table<'a> {
        Table::new([Column::from("").right(), Column::from("triple")], self.records.len(), |row| {
            Self::linked(program, &self.records[row], Row::new([self.statement(row).styled(Style::Dim), position(row)]))
        })
    }
}
