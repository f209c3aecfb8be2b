//! The worked record: a whole lab in one HTML file, with no script, that prints cleanly.

use super::select::SelectedPanel;
use super::tables::{part, reading_table, split_into_pages, tests_table};
use super::{BYTES, Selection, as_table, cells_in, scene, status_sign, theme};
use crate::base::{Diagnostic, Limit, Request, count, thousands};
use crate::render::drawing::{Scene, Tenths, svg_contents};
use crate::render::html;
use crate::render::markup::Markup;
use crate::report::{Body, Id, Outcome, Panel, Tab, Table, TableKind, Text};

const PANELS: &str = include_str!("../../../style/panels.css");
const RECORD: &str = include_str!("record.css");

const CELLS: Limit = Limit { max: 200_000, unit: "table cells in an HTML file", help: "Export the table as CSV." };
/// A longer construction or run is shown by its result alone.
const MAX_STEPS: usize = 400;
const MAX_ROWS: usize = 2000;
const MAX_COLUMNS: usize = 100;
const MAX_CELLS: usize = 20_000;
/// The width of a printed page, in characters.
const PAGE: usize = 88;

pub fn lab(title: &str, request: &Request, outcome: &Outcome, selection: &Selection) -> Result<String, Diagnostic> {
    let tabs = selection.tabs(outcome)?;
    let mut out = Markup::default();
    let sign = status_sign(outcome.status);
    html::text(out.open("p").attr("class", "verdict").text(sign), &outcome.verdict);
    out.close();
    given(&mut out, request);
    if let Some(reading) = &outcome.reading {
        out.open("h3").text("Read as").close();
        paragraph(&mut out, &reading.summary);
        abridged(&mut out, &reading_table(reading));
    }
    if !outcome.tests.is_empty() {
        out.open("h3").text("Tests").close();
        abridged(&mut out, &tests_table(request, outcome));
    }
    let mut parts = vec![out.finish()];
    for tab in tabs {
        view(&mut parts, tab, selection)?;
    }
    page(title, &parts)
}

/// One panel, with nothing left out.
pub fn one_panel(title: &str, SelectedPanel { panel, highlights }: &SelectedPanel) -> Result<String, Diagnostic> {
    let Body::Table(table) = &panel.body else { return page(title, &[heading(panel), body(panel, highlights)]) };
    CELLS.check(cells_in(table))?;
    let mut out = Markup::default();
    whole(&mut out, table);
    page(title, &[heading(panel), out.finish()])
}

/// `parts` are each a finished `Markup`.
fn page(title: &str, parts: &[String]) -> Result<String, Diagnostic> {
    BYTES.check(parts.iter().map(String::len).sum())?;
    let mut head = Markup::default();
    head.constant("<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n");
    head.constant("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
    head.constant(
        "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n",
    );
    head.open("title").text(title).close().open("style");
    for sheet in [theme::THEME, PANELS, theme::DRAWING, RECORD] {
        head.constant(sheet);
    }
    head.close().constant("\n<main>").open("h1").text(title).close();
    Ok(format!("{}\n{}\n</main>\n<footer>Worked by Dragonlab.</footer>\n</html>\n", head.finish(), parts.join("\n")))
}

/// Everything that the user gave.
fn given(out: &mut Markup, request: &Request) {
    out.open("h2").text("Given").close();
    let options: Vec<String> = request.options.iter().map(|(name, value)| format!("{name} = {value}")).collect();
    let (arguments, options) = (request.args.join("\n"), options.join("\n"));
    let input = request.input.as_deref().unwrap_or("");
    let fields = [
        ("Source", request.source.as_str()),
        ("Lex file", &request.lexer),
        ("Second language", &request.other),
        ("Input", input),
        ("Arguments", &arguments),
        ("Options", &options),
    ];
    let files = request.files.iter().map(|(name, text)| (name.as_str(), text.as_str()));
    for (name, text) in fields.into_iter().filter(|(_, text)| !text.is_empty()).chain(files) {
        out.open("h3").text(name).close().open("div").attr("class", "panel");
        html::whole(out, &Body::Verbatim(text.replace("\r\n", "\n").replace('\r', "\n").into()));
        out.close();
    }
}

/// Adds a view's heading, its steps, and those of its panels that no earlier view has shown.
fn view(parts: &mut Vec<String>, tab: &Tab, selection: &Selection) -> Result<(), Diagnostic> {
    let frame = selection.frame(tab)?;
    let last = selection.step.unwrap_or(tab.view.steps());
    let mut out = Markup::default();
    out.open("h2").text(tab.title).close();
    if (1..=MAX_STEPS).contains(&last) {
        paragraph(&mut out, &tab.view.frame(0).sentence);
        out.open("ol");
        for step in 1..=last {
            html::text(out.open("li"), &tab.view.frame(step).sentence);
            out.close();
        }
        out.close();
    } else {
        if last > 0 {
            remark(&mut out, &format!("After {}, too many to list:", count(last, "step")));
        }
        paragraph(&mut out, &frame.sentence);
    }
    parts.push(out.finish());
    for panel in frame.panels() {
        let written = body(panel, if selection.step.is_some() { &frame.highlights } else { &[] });
        if !parts.contains(&written) {
            parts.extend([heading(panel), written]);
        }
    }
    Ok(())
}

fn heading(panel: &Panel) -> String {
    let mut out = Markup::default();
    if !panel.title.is_empty() {
        html::text(out.open("h3"), &panel.title);
    }
    out.finish()
}

fn body(panel: &Panel, highlights: &[Id]) -> String {
    let mut out = Markup::default();
    match (&panel.body, scene(&panel.body)) {
        (Body::Table(table), _) => abridged(&mut out, table),
        (body, Some(scene)) => {
            drawing(&mut out, &scene, highlights);
            if let Some((part, table)) = scene.part.zip(as_table(body)) {
                remark(&mut out, &part);
                abridged(&mut out, &table);
            }
        }
        (body, None) => html::whole(out.open("div").attr("class", "panel"), body),
    }
    out.finish()
}

fn drawing(out: &mut Markup, scene: &Scene, highlights: &[Id]) {
    let (width, height) = (Tenths(scene.size().x), Tenths(scene.size().y));
    out.open("svg").attr("class", "drawing").attr("width", &width).attr("height", &height);
    out.attr("viewBox", format_args!("0 0 {width} {height}"));
    out.attr("role", "img").attr("aria-label", &scene.description);
    svg_contents(out, scene, highlights);
    out.close();
}

/// As much of a table as anyone would read on paper.
fn abridged(out: &mut Markup, table: &Table) {
    let columns = table.columns.len().min(MAX_COLUMNS);
    let rows = table.rows.min(MAX_ROWS).min(MAX_CELLS / columns.max(1));
    whole(out, &part(table, 1..columns, rows));
    for (shown, all, what) in [(rows, table.rows, "rows"), (columns, table.columns.len(), "columns")] {
        if shown < all {
            remark(out, &format!("The first {} of {} {what} are shown.", thousands(shown), thousands(all)));
        }
    }
}

fn whole(out: &mut Markup, table: &Table) {
    let parts = match table.kind {
        TableKind::Grid => split_into_pages(table, PAGE),
        TableKind::List | TableKind::Listing => vec![part(table, 1..table.columns.len(), table.rows)],
    };
    for part in parts.into_iter().filter(|part| part.rows > 0) {
        html::whole(out.open("div").attr("class", "panel"), &Body::Table(part));
        out.close();
    }
}

fn paragraph(out: &mut Markup, text: &Text) {
    if !text.is_empty() {
        html::text(out.open("p"), text);
        out.close();
    }
}

fn remark(out: &mut Markup, words: &str) {
    out.open("p").attr("class", "remark").text(words).close();
}
