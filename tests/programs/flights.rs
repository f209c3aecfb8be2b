//! Reads a frame's motions as the texts that they join. The tests of the scanning labs and the 8086 use this too.

use dragonlab::internal::{Body, Frame, Id, Motion, Text, View};

fn pieces(text: &Text, id: Id) -> Option<String> {
    let words: String = text.pieces.iter().filter(|piece| piece.id == Some(id)).map(|piece| &*piece.text).collect();
    (!words.is_empty()).then_some(words)
}

/// The text with this id. In a table or a strip, the name of its row or strip comes first.
fn find(frame: &Frame, panel: &str, id: Id) -> Option<String> {
    let found = match &frame.panels().find(|it| it.key == panel)?.body {
        Body::Table(table) => (0..table.rows).map(&table.row).find_map(|row| {
            let whole = (row.id == Some(id)).then(|| row.cells[row.cells.len() - 1].text.to_string());
            let part = || row.cells.iter().find_map(|cell| pieces(&cell.text, id));
            whole.or_else(|| Some(format!("{} {}", row.cells[0].text, part()?)))
        }),
        Body::Strips(strips) => strips.iter().find_map(|strip| {
            Some(format!("{} {}", strip.label, strip.cells.iter().find(|cell| cell.id == Some(id))?.text))
        }),
        Body::Prose(paragraphs) => paragraphs.iter().find_map(|text| pieces(text, id)),
        Body::Graph(graph) => {
            (0..graph.nodes).map(&graph.node).find(|node| node.id == Some(id)).map(|node| node.label.to_string())
        }
        _ => None,
    };
    Some(found?.split_whitespace().collect::<Vec<_>>().join(" "))
}

/// `from → to` for each motion of a step, or `along` for a marker on an edge.
pub fn flights(view: &dyn View, step: usize) -> Vec<String> {
    let (before, after) = (view.frame(step - 1), view.frame(step));
    let describe = |motion: &Motion| match motion {
        Motion::Along(_) => "along".to_owned(),
        Motion::Travel(from, to) => {
            let from = find(&before, from.panel, from.id).or_else(|| find(&after, from.panel, from.id));
            format!("{} → {}", from.unwrap(), find(&after, to.panel, to.id).unwrap())
        }
    };
    after.motions.iter().flatten().map(describe).collect()
}
