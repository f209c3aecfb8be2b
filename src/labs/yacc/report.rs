//! The report in the manner of `y.output`, as a tab and as a download.

use std::cell::RefCell;
use std::rc::Rc;

use crate::lexyacc::Parser;
use crate::parsing::lr::StateId;
use crate::report::{Frame, Panel, Row, Style, Table, View};

pub fn text(parser: &Parser) -> Vec<u8> {
    let states = parser.table.automaton.states().flat_map(|state| parser.report_state(state));
    let mut bytes = Vec::new();
    for line in parser.report_opening().into_iter().chain(states) {
        bytes.extend(line.bytes().chain([b'\n']));
    }
    bytes
}

pub struct ReportView {
    parser: Rc<Parser>,
    opening: Vec<String>,
    /// For each state, its first row; and last, the number of rows.
    first_rows: Vec<usize>,
    /// The lines of the state that was last in sight.
    written: RefCell<Option<(StateId, Vec<String>)>>,
}

impl ReportView {
    pub fn new(parser: Rc<Parser>) -> Self {
        let opening = parser.report_opening();
        let mut first_rows = vec![opening.len()];
        for state in parser.table.automaton.states() {
            first_rows.push(first_rows[state.index()] + parser.report_state(state).len());
        }
        Self { parser, opening, first_rows, written: RefCell::new(None) }
    }

    fn line(&self, row: usize) -> String {
        let Some(state) = self.first_rows.partition_point(|&first| first <= row).checked_sub(1).map(StateId::new)
        else {
            return self.opening[row].clone();
        };
        let mut written = self.written.borrow_mut();
        written.take_if(|(known, _)| *known != state);
        let (_, lines) = written.get_or_insert_with(|| (state, self.parser.report_state(state)));
        lines[row - self.first_rows[state.index()]].clone()
    }
}

impl View for ReportView {
    fn frame(&self, _step: usize) -> Frame<'_> {
        let row = |row: usize| {
            let line = self.line(row);
            let style = match line.as_str() {
                _ if !line.starts_with(' ') => Style::Strong,
                _ if line.ends_with(")]") || line.starts_with("    State ") && line.contains("conflicts") => Style::Bad,
                _ if line.starts_with("    Conflict between") => Style::Notice,
                _ => Style::Plain,
            };
            Row::new([style.of(if line.is_empty() { " " } else { &line })])
        };
        let table = Table::new([""], self.first_rows[self.first_rows.len() - 1], row).listing();
        let sentence = "A move in brackets lost a conflict. States are numbered as in the Dragon Book, so Bison's own numbers differ, and it has one more state, after $end.";
        Frame::new(sentence).row([Panel::new("report", "y.output", table)])
    }
}
