//! A frame's motions between tables, as text.

use dragonlab::internal::{Body, Frame, Id, Motion, Text};

/// `panel: words ⇒ panel: words` for each travel, in order.
pub fn travels(frame: &Frame) -> Vec<String> {
    let travel = |motion: &Motion| match *motion {
        Motion::Travel(from, to) => {
            Some(format!("{} ⇒ {}", words(frame, from.panel, from.id), words(frame, to.panel, to.id)))
        }
        Motion::Along(_) => None,
    };
    frame.motions.iter().flatten().filter_map(travel).collect()
}

/// What the first row, cell or run of pieces with this id says.
fn words(frame: &Frame, panel: &str, id: Id) -> String {
    let Body::Table(table) = &frame.panels().find(|it| it.key == panel).unwrap().body else { panic!("no table") };
    let found = (0..table.rows).map(&table.row).find_map(|row| {
        if row.id == Some(id) {
            return Some(Text::join(row.cells.into_iter().map(|cell| cell.text), " "));
        }
        row.cells.into_iter().find_map(|mut cell| {
            cell.text.pieces.retain(|piece| cell.id == Some(id) || piece.id == Some(id));
            (!cell.text.is_empty()).then_some(cell.text)
        })
    });
    format!("{panel}: {}", found.unwrap())
}
