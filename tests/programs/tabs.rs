//! Looks into an outcome's tabs and panels. The tests of Lex, Yacc and the 8086 use this too.

use dragonlab::internal::{Body, Frame, Outcome, Row, View};

pub fn view<'a>(outcome: &'a Outcome, key: &str) -> &'a dyn View {
    &**outcome.tabs.iter().find(|tab| tab.key == key).unwrap().view
}

pub fn body<'a>(frame: &'a Frame, key: &str) -> &'a Body<'a> {
    &frame.panels().find(|panel| panel.key == key).unwrap().body
}

pub fn table_rows(frame: &Frame, key: &str) -> Vec<Row> {
    let Body::Table(table) = body(frame, key) else { panic!("{key} is no table") };
    (0..table.rows).map(&table.row).collect()
}

pub fn cells(row: &Row) -> Vec<String> {
    row.cells.iter().map(|cell| cell.text.to_string()).collect()
}
