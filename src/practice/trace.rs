//! A run of a string on the student's own table, which notes where it first reads a wrong cell.

use super::exercise::{Field, code};
use crate::base::Limit;
use crate::report::{Column, Row, Status, Style, Table, Text, text};

pub const TOKENS: Limit = Limit { max: 60, unit: "symbols in a string to try", help: "Try a shorter one." };
/// A wrong table can loop forever.
pub const MAX_MOVES: usize = 1000;
const MOVES_SHOWN_AFTER_A_FAULT: usize = 40;
/// Of a stack that grows without end, only the top is written.
const STACK_SHOWN: usize = 30;

pub struct Trial {
    pub status: Status,
    pub verdict: Text,
    pub moves: Option<Table<'static>>,
    pub first_wrong_cell: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Accepts,
    Rejects,
    Loops,
}

impl Ending {
    pub fn of(accepted: bool) -> Self {
        if accepted { Ending::Accepts } else { Ending::Rejects }
    }

    fn verb(self) -> &'static str {
        ["accepts", "rejects", "loops forever on"][self as usize]
    }
}

#[derive(Default)]
pub struct Trace {
    rows: Vec<Row>,
    /// The move, and the field that it read.
    first_wrong_cell: Option<(usize, Field)>,
}

impl Trace {
    /// Notes that the next move reads `field`.
    pub fn reads(&mut self, field: &Field) {
        if field.mark.is_fault() && self.first_wrong_cell.is_none() {
            self.first_wrong_cell = Some((self.rows.len(), field.clone()));
        }
    }

    pub fn step(&mut self, stack: &[String], input: &[String], action: impl Into<Text>) {
        let hidden = stack.len().saturating_sub(STACK_SHOWN);
        let stack = format!("{}{}", if hidden > 0 { "… " } else { "" }, stack[hidden..].join(" "));
        let is_culprit = self.first_wrong_cell.as_ref().is_some_and(|(at, _)| *at == self.rows.len());
        let row = Row::new([(self.rows.len() + 1).into(), code(stack), code(input.join(" ")), action.into()]);
        self.rows.push(row.style(if is_culprit { Style::Bad } else { Style::Plain }));
    }

    /// `holds` names what the second column holds.
    pub fn trial(mut self, holds: &'static str, string: &str, student: Ending, right: Ending) -> Trial {
        let string = code(if string.trim().is_empty() { "ε" } else { string.trim() });
        let mut verdict = text!["Your table ", student.verb(), " ", string];
        verdict.push(if student == right {
            ", as it should. ".to_owned()
        } else {
            format!(", but the right one {} it. ", right.verb())
        });
        verdict.push(match &self.first_wrong_cell {
            Some((at, field)) => {
                let lead = if student == right { "Even so, move " } else { "Move " };
                text![lead, at + 1, " is the first to read a wrong cell: ", &field.name, "."]
            }
            None => "Every cell that it reads is right.".into(),
        });
        if student == Ending::Loops {
            self.rows.truncate(self.first_wrong_cell.as_ref().map_or(0, |(at, _)| *at) + MOVES_SHOWN_AFTER_A_FAULT);
        }
        let columns = [Column::from("Move"), holds.into(), Column::from("Input").right(), "Action".into()];
        Trial {
            status: if self.first_wrong_cell.is_none() && student == right { Status::Success } else { Status::Failure },
            verdict,
            moves: Some(Table::of(columns, self.rows)),
            first_wrong_cell: self.first_wrong_cell.map(|(_, field)| field.key),
        }
    }
}
