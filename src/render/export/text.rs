//! A lab as readable text: the command line's default.

use std::borrow::Cow;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::as_table::{graph_table, outline};
use super::plain::plain;
use super::tables::{cell_texts, group_starts, has_header, reading_table, tests_table};
use super::{BYTES, CELLS, Selection, cells_in, status_sign};
use crate::base::{Diagnostic, Request, thousands};
use crate::report::{Body, Outcome, Row, Strip, Style, Tab, Table, TableKind, Text, Tree, text};

/// How much of a panel is written.
#[derive(Clone, Copy)]
struct PanelLimits {
    rows: usize,
    /// Rows of program text, which is of little use in part.
    listing_rows: usize,
    columns: usize,
    cell_lines: usize,
    cell_width: usize,
}

const ALL: usize = usize::MAX;
const WHOLE: PanelLimits = PanelLimits { rows: ALL, listing_rows: ALL, columns: ALL, cell_lines: ALL, cell_width: ALL };
const ABRIDGED: PanelLimits =
    PanelLimits { rows: 100, listing_rows: 1000, columns: 40, cell_lines: 40, cell_width: 160 };

/// Views are only listed if more rules than this were read, or after a panel with ten times as many rows.
const LARGE: usize = 100;

/// The verdict, the reading, the tests and the views, with each panel abridged.
pub fn lab(request: &Request, outcome: &Outcome, selection: &Selection) -> Result<String, Diagnostic> {
    let sign = status_sign(outcome.status);
    let mut out = format!("{sign}{}\n", plain(&outcome.verdict));
    let tabs = selection.tabs(outcome)?;
    let whole_lab = selection.view.is_none() && selection.step.is_none();
    let mut large = false;
    if whole_lab {
        if let Some(reading) = &outcome.reading {
            large = reading.rows > LARGE;
            out += &format!("\nRead as: {}\n", clip(&plain(&reading.summary), 400));
            if !large {
                out += &indent(&table(&reading_table(reading), ABRIDGED)?.text);
            }
        }
        if !outcome.tests.is_empty() {
            out += &format!("\n{}", table(&tests_table(request, outcome), PanelLimits { rows: ALL, ..ABRIDGED })?.text);
        }
    }
    let mut written = Vec::new();
    let mut rest = tabs.as_slice();
    while let (false, [tab, later @ ..]) = (large, rest) {
        large = view(&mut out, tab, selection, &mut written)?;
        rest = later;
    }
    if !rest.is_empty() {
        out += "\nThis is too large to print whole. To see a part, add one of:\n";
        let rows = rest.iter().map(|tab| Row::new([format!("--view {}", tab.key), tab.title.to_owned()]));
        out += &indent(&table(&Table::of(["", ""], rows.collect()), ABRIDGED)?.text);
    }
    Ok(out)
}

/// One panel, with nothing left out.
pub fn whole(body: &Body) -> Result<String, Diagnostic> {
    Ok(panel(body, WHOLE)?.text)
}

/// Writes the panels that are not among those `written` before. Says whether one was large.
fn view(out: &mut String, tab: &Tab, selection: &Selection, written: &mut Vec<String>) -> Result<bool, Diagnostic> {
    let frame = selection.frame(tab)?;
    *out += &format!("\n══ {} ══  (--view {})\n", tab.title, tab.key);
    let sentence = plain(&frame.sentence);
    match selection.step {
        Some(step) => *out += &format!("Step {step} of {}. {sentence}\n", tab.view.steps()),
        None if !sentence.trim().is_empty() => *out += &format!("{sentence}\n"),
        None => {}
    }
    let mut large = false;
    for shown in frame.panels() {
        let PanelText { text, rows, left_out } = panel(&shown.body, ABRIDGED)?;
        if written.contains(&text) {
            continue;
        }
        let title = plain(&shown.title);
        *out += &format!("\n{title}{}{}", if title.is_empty() { "" } else { "\n" }, indent(&text));
        written.push(text);
        if let Some(left_out) = left_out {
            *out += &format!("  … {left_out}. For all of it, add --view {} --panel {}\n", tab.key, shown.key);
        }
        large |= rows > 10 * LARGE;
    }
    Ok(large)
}

struct PanelText {
    text: String,
    /// How many rows there are in all.
    rows: usize,
    left_out: Option<String>,
}

fn panel(body: &Body, limits: PanelLimits) -> Result<PanelText, Diagnostic> {
    let lines = |text: String| {
        let rows = text.lines().count();
        let text = text.lines().take(limits.listing_rows).flat_map(|line| [line, "\n"]).collect();
        PanelText { text, rows, left_out: more(rows, limits.listing_rows, "lines") }
    };
    match body {
        Body::Table(rows) => table(rows, limits),
        Body::Graph(graph) => table(&graph_table(graph), limits),
        Body::Tree(forest) => tree(forest, limits),
        Body::Prose(paragraphs) => Ok(lines(paragraphs.iter().map(|text| plain(text) + "\n").collect())),
        Body::Strips(rows) => Ok(lines(strips(rows))),
        Body::Verbatim(text) | Body::Console { text, .. } => Ok(lines(plain(text))),
    }
}

fn more(all: usize, shown: usize, what: &str) -> Option<String> {
    (all > shown).then(|| format!("{} of {} {what} shown", thousands(shown), thousands(all)))
}

/// A large table is never held whole: its rows are made twice, to measure and then to write.
fn table(table: &Table, limits: PanelLimits) -> Result<PanelText, Diagnostic> {
    let rows = table.rows.min(if table.kind == TableKind::Listing { limits.listing_rows } else { limits.rows });
    let columns = table.columns.len().min(limits.columns);
    if rows == table.rows && columns == table.columns.len() {
        CELLS.check(cells_in(table))?;
    }
    let titles = || table.columns.iter().take(columns).map(|column| plain(&column.title)).collect::<Vec<_>>();
    let header = has_header(table).then(titles);
    let make = || {
        let made = (0..rows).map(&table.row).filter(|row| !row.cells.is_empty() || table.kind == TableKind::Listing);
        made.map(|row| cell_texts(row, columns).map(|text| plain(&text).replace('\t', "    ")).collect::<Vec<_>>())
    };
    let held: Option<Vec<_>> = (rows <= ABRIDGED.rows).then(|| make().collect());
    let body = || {
        let made_again = held.is_none().then(make).into_iter().flatten();
        held.iter().flatten().map(Cow::Borrowed).chain(made_again.map(Cow::<Vec<String>>::Owned))
    };
    let mut grid = Grid { widths: vec![0; columns], table, limits, clipped: false, out: String::new() };
    header.iter().map(Cow::Borrowed).chain(body()).for_each(|cells| grid.measure(&cells));
    if let Some(header) = &header {
        grid.write_groups();
        grid.write(header);
        grid.write(&grid.widths.iter().map(|&width| "─".repeat(width)).collect::<Vec<_>>());
    }
    for cells in body() {
        grid.write(&cells);
        BYTES.check(grid.out.len())?;
    }
    let left_out: Vec<_> = (more(table.rows, rows, "rows").into_iter())
        .chain(more(table.columns.len(), columns, "columns"))
        .chain(grid.clipped.then(|| "long cells cut short".to_owned()))
        .collect();
    Ok(PanelText { text: grid.out, rows: table.rows, left_out: (!left_out.is_empty()).then(|| left_out.join(", ")) })
}

/// Sets cells in columns.
struct Grid<'a> {
    table: &'a Table<'a>,
    limits: PanelLimits,
    widths: Vec<usize>,
    clipped: bool,
    out: String,
}

impl Grid<'_> {
    fn measure(&mut self, cells: &[String]) {
        for (width, cell) in self.widths.iter_mut().zip(cells) {
            let widest = cell.lines().take(self.limits.cell_lines).map(str::width).max().unwrap_or(0);
            self.clipped |= widest > self.limits.cell_width || cell.lines().count() > self.limits.cell_lines;
            *width = widest.min(self.limits.cell_width).max(*width);
        }
    }

    /// Names each group over its first column.
    fn write_groups(&mut self) {
        let Some(groups) = group_starts(self.table) else { return };
        let (mut line, mut start) = (String::new(), 0_usize);
        for (group, width) in groups.into_iter().zip(&self.widths) {
            if !group.is_empty() {
                line += &" ".repeat(start.saturating_sub(line.width()));
                line.extend([group, " "]);
            }
            start += if *width == 0 { 0 } else { width + 2 };
        }
        self.out.extend([line.trim_end(), "\n"]);
    }

    fn write(&mut self, cells: &[String]) {
        let height = cells.iter().map(|cell| cell.lines().count()).max().unwrap_or(0).clamp(1, self.limits.cell_lines);
        let mut cells: Vec<_> = cells.iter().map(|cell| cell.lines()).collect();
        for _ in 0..height {
            let mut line = String::new();
            for ((cell, &width), column) in cells.iter_mut().zip(&self.widths).zip(&self.table.columns) {
                let words = clip(cell.next().unwrap_or(""), width);
                let padding = " ".repeat(width.saturating_sub(words.width()));
                let gap = if width == 0 { "" } else { "  " };
                line.extend(if column.right { [&padding, &words, gap] } else { [&words, &padding, gap] });
            }
            self.out.extend([line.trim_end(), "\n"]);
        }
    }
}

fn clip(words: &str, width: usize) -> String {
    if words.width() <= width {
        return words.to_owned();
    }
    let mut used = 0;
    let fits = |c: &char| {
        used += c.width().unwrap_or(0);
        used < width
    };
    words.chars().take_while(fits).chain(['…']).collect()
}

fn tree(tree: &Tree, limits: PanelLimits) -> Result<PanelText, Diagnostic> {
    /// Deeper nodes are numbered and not indented further, so that a long list stays linear in size.
    const MAX_INDENT: usize = 40;
    let entries = outline(tree);
    let shown = limits.rows.saturating_mul(2);
    let mut out = String::new();
    let mut indents: Vec<&str> = Vec::new();
    for entry in entries.iter().take(shown) {
        let node = &tree.nodes[entry.node];
        indents.truncate(entry.depth.saturating_sub(1));
        out.extend(indents.iter().take(MAX_INDENT).copied());
        if entry.depth > 0 {
            out += if entry.last { "└─ " } else { "├─ " };
            indents.push(if entry.last { "   " } else { "│  " });
        }
        if entry.depth > MAX_INDENT {
            out += &format!("(level {}) ", entry.depth + 1);
        }
        let label =
            if node.style == Style::Struck { node.label.clone().styled(node.style) } else { node.label.clone() };
        let line: Text = if node.note.is_empty() { label } else { text![label, "  [", &node.note, "]"] };
        out += &(plain(&line).replace('\n', "; ") + "\n");
        BYTES.check(out.len())?;
    }
    Ok(PanelText { text: out, rows: entries.len(), left_out: more(entries.len(), shown, "nodes") })
}

/// Each strip on a line, with a mark under its pointer.
fn strips(strips: &[Strip]) -> String {
    let margin = strips.iter().map(|strip| plain(&strip.label).width()).max().unwrap_or(0);
    let mut out = String::new();
    for strip in strips {
        let mut line = plain(&strip.label);
        line += &" ".repeat(margin - line.width());
        let mut mark = None;
        for (index, cell) in strip.cells.iter().enumerate() {
            line += "  ";
            if strip.pointer == Some(index) {
                mark = Some(line.width());
            }
            line += &plain(&cell.text).replace('\n', "/");
        }
        out.extend([line.trim_end(), "\n"]);
        if let Some(column) = mark {
            out.extend([&" ".repeat(column), "^\n"]);
        }
    }
    out
}

fn indent(text: &str) -> String {
    text.lines().flat_map(|line| [if line.is_empty() { "" } else { "  " }, line, "\n"]).collect()
}
