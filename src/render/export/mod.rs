//! Files for other programs: text, Markdown, CSV, LaTeX, DOT, TikZ, SVG and the worked record.

mod as_table;
mod delimited;
mod dot;
mod format;
mod latex;
mod plain;
mod record;
mod select;
mod svg;
mod tables;
#[cfg(test)]
mod tests;
mod tex;
mod text;
mod theme;
mod tikz;

pub use as_table::as_table;
pub use delimited::csv;
pub use format::Format;
pub use select::Selection;

use super::drawing::{DrawLimits, Scene};
use crate::base::{Diagnostic, Limit, Request};
use crate::report::{Body, Outcome, Status, Table};

const CELLS: Limit = Limit { max: 10_000_000, unit: "table cells in one export", help: "Export a smaller example." };
const BYTES: Limit = Limit { max: 64_000_000, unit: "bytes in one export", help: "Export a smaller example." };

/// Writes one panel, or for [`Format::Text`] and the worked record as much of the lab as `selection` leaves open.
pub fn write(
    format: Format,
    about_title: &str,
    request: &Request,
    outcome: &Outcome,
    selection: &Selection,
) -> Result<String, Diagnostic> {
    match (format, &selection.panel) {
        (Format::Text, None) => return text::lab(request, outcome, selection),
        (Format::Html, None) => return record::lab(about_title, request, outcome, selection),
        _ => {}
    }
    let selected = selection.panel(outcome, format)?;
    let (title, body) = (&selected.panel.title, &selected.panel.body);
    if let Body::Table(table) = body {
        CELLS.check(cells_in(table))?;
    }
    match (format, body) {
        (Format::Csv, Body::Table(table)) => delimited::csv(table),
        (Format::Markdown, Body::Table(table)) => delimited::markdown(table),
        (Format::Latex, Body::Table(table)) => latex::document(table),
        (Format::Dot, Body::Graph(graph)) => dot::graph(graph),
        (Format::Dot, Body::Tree(tree)) => dot::tree(tree),
        (Format::Svg, _) => Ok(svg::document(title, &scene(body).unwrap_or_default(), &selected.highlights)),
        (Format::Tikz, _) => tikz::document(&scene(body).unwrap_or_default(), &selected.highlights),
        (Format::Html, _) => record::one_panel(about_title, &selected),
        _ => text::whole(body),
    }
}

fn status_sign(status: Status) -> &'static str {
    match status {
        Status::Success => "✓ ",
        Status::Failure => "✗ ",
        Status::Neutral => "",
    }
}

fn cells_in(table: &Table) -> usize {
    table.rows.saturating_mul(table.columns.len())
}

/// A file has room for a larger drawing than the screen.
fn scene(body: &Body) -> Option<Scene> {
    match body {
        Body::Graph(graph) => Some(Scene::of_graph(graph, DrawLimits::FILE)),
        Body::Tree(tree) => Some(Scene::of_tree(tree, DrawLimits::FILE)),
        _ => None,
    }
}
