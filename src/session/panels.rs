//! Paints a panel as the reader is looking at it.

use super::protocol::{PanelKind, PanelState, RenderedPanel, ScreenQuery};
use crate::base::Offer;
use crate::base::{count, thousands};
use crate::render::drawing::{self, DrawingInfo, Fit, LayoutCache};
use crate::render::export::{self, Format};
use crate::render::html;
use crate::render::markup::Markup;
use crate::report::{Body, Graph, Id, Panel, Reading, Row, Style, Table, TestResult, Text, text};

pub(super) struct Renderer<'a> {
    pub show: &'a ScreenQuery,
    pub layouts: &'a mut LayoutCache,
}

impl Renderer<'_> {
    pub fn reading(&mut self, reading: &Reading) -> RenderedPanel {
        let columns = (0..reading.rows.min(8)).map(|row| (reading.row)(row).cells.len()).max().unwrap_or(0);
        let table = Table::new(vec![""; columns], reading.rows, &reading.row);
        self.panel(&Panel::new("reading", &reading.summary, table), &[])
    }

    pub fn tests(&mut self, tests: &[TestResult]) -> RenderedPanel {
        let strings = &self.show.request.tests;
        let row = |index: usize| {
            let string = strings.get(index).map_or("", String::as_str);
            let verdict = match tests[index].accepted {
                Some(true) => Style::Good.of("✓ accepted"),
                Some(false) => Style::Bad.of("✗ rejected"),
                None => Style::Notice.of("? undecided"),
            };
            let trace = Style::Code.of(string).offer(Offer::here("Trace this string").set("input", string));
            Row::new([trace, text![verdict, " ", tests[index].remark.clone().styled(Style::Dim)]])
        };
        let accepted = tests.iter().filter(|test| test.accepted == Some(true)).count();
        let title = format!("{} of {} accepted", thousands(accepted), thousands(tests.len()));
        self.panel(&Panel::new("tests", title, Table::new(["", ""], tests.len(), row)), &[])
    }

    pub fn panel(&mut self, panel: &Panel, highlights: &[Id]) -> RenderedPanel {
        let panel_state = self
            .show
            .panel_states
            .iter()
            .find(|(key, _)| key == panel.key)
            .map(|(_, panel_state)| panel_state.clone())
            .unwrap_or_default();
        let formats = Format::ALL.into_iter().filter(|format| format.fits(&panel.body));
        let mut pane = RenderedPanel {
            key: panel.key.to_owned(),
            title: html::text_string(&panel.title),
            weight: panel.weight,
            is_log: panel.is_log,
            is_drawing: matches!(panel.body, Body::Graph(_) | Body::Tree(_)),
            formats: formats.map(|format| format.name().to_owned()).collect(),
            ..RenderedPanel::default()
        };
        let mut out = Markup::default();
        let equivalent = if panel_state.as_table { export::as_table(&panel.body) } else { None };
        match (&panel.body, &equivalent) {
            (Body::Table(table), _) | (_, Some(table)) => self.table(&mut out, &mut pane, table, &panel_state),
            (Body::Graph(graph), _) => self.graph(&mut out, &mut pane, graph, &panel_state, highlights),
            (Body::Tree(tree), _) => frame(&mut pane, drawing::tree(&mut out, tree, highlights)),
            (body, _) => {
                html::whole(&mut out, body);
                pane.kind = match *body {
                    Body::Console { waiting, .. } => PanelKind::Console { waiting },
                    Body::Verbatim(_) => PanelKind::Whole,
                    _ => PanelKind::Brief,
                };
            }
        }
        RenderedPanel { html: out.finish(), ..pane }
    }

    fn table(&self, out: &mut Markup, pane: &mut RenderedPanel, table: &Table, panel_state: &PanelState) {
        let Some(extent) = html::table_window(out, table, &panel_state.viewport, self.show.follow) else {
            pane.kind = PanelKind::Whole;
            return;
        };
        let found = if extent.rows < table.rows { format!("{} of ", thousands(extent.rows)) } else { String::new() };
        pane.part = Some(found + &count(table.rows, "row"));
        pane.searchable = true;
        pane.kind = PanelKind::Window(extent);
    }

    fn graph(
        &mut self,
        out: &mut Markup,
        pane: &mut RenderedPanel,
        graph: &Graph,
        panel_state: &PanelState,
        highlights: &[Id],
    ) {
        let query = panel_state.viewport.search.trim();
        let travelled = panel_state.centre.filter(|&centre| centre < graph.nodes);
        let found = if query.is_empty() || travelled.is_some() { None } else { Some(find(graph, query)) };
        let centre = travelled.or_else(|| found.as_ref()?.first().copied());
        let size = panel_state.size.or(self.show.stage_size);
        let fit = size
            .map(|(width, height)| Fit::new(width.into(), height.into(), self.show.min_text, !panel_state.unfolded));
        frame(pane, drawing::graph_in(out, graph, centre, fit, highlights, self.layouts));
        pane.searchable = pane.part.is_some() || !query.is_empty();
        if let Some(found) = found.filter(|found| found.len() != 1) {
            pane.part = Some(match found.len() {
                0 => format!("Nothing holds “{query}”"),
                many => format!("The first of {} that hold “{query}”", thousands(many)),
            });
        }
    }
}

fn frame(pane: &mut RenderedPanel, DrawingInfo { bounds, part }: DrawingInfo) {
    pane.kind = PanelKind::Drawing(bounds);
    pane.part = part;
}

/// The node that `query` names, or else those whose label or main lines hold it.
fn find(graph: &Graph, query: &str) -> Vec<usize> {
    let query = query.to_lowercase().replace("->", "→");
    let plain = |text: &Text| text.to_string().to_lowercase();
    let mut holders = Vec::new();
    for index in 0..graph.nodes {
        let node = (graph.node)(index);
        let label = plain(&node.label);
        if label == query || label.trim_start_matches(char::is_alphabetic) == query {
            return vec![index];
        }
        if label.contains(&query) || node.lines.iter().any(|line| plain(line).contains(&query)) {
            holders.push(index);
        }
    }
    holders
}
