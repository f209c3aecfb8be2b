//! The picture of the hash table: a column of buckets, each with its chain.

use std::collections::BTreeSet;

use super::{bucket_id, chains, entry_id};
use crate::backend::symbols::{EntryId, Table};
use crate::labs::programs::clipped;
use crate::report::{Edge, Graph, Id, Kind, Node, Shape, Style, Text};

/// The most buckets, and the most links of a chain, that are drawn.
const ROWS: usize = 13;
const LINKS: usize = 6;
const MAX_NAME: usize = 16;
/// In pixels.
const ROW_HEIGHT: f64 = 42.0;
const ARROW: f64 = 30.0;

/// The buckets to draw: all of a small table, or else those that are ever used, and of many those round `focus`.
fn rows(table: &Table, focus: Option<usize>) -> (Vec<usize>, usize) {
    let used: BTreeSet<_> = match table.size {
        size @ ..=ROWS => (0..size).collect(),
        _ => table.entries.iter().map(|entry| entry.bucket).chain(focus).collect(),
    };
    let position = focus.map_or(0, |focus| used.range(..focus).count());
    let first = (position / ROWS * ROWS).min(used.len().saturating_sub(ROWS));
    (used.iter().copied().skip(first).take(ROWS).collect(), used.len())
}

fn box_width(characters: usize) -> f64 {
    characters as f64 * 8.6 + 22.0
}

fn link_id(entry: EntryId) -> Id {
    Kind::Edge.id(entry.index())
}

pub struct Picture {
    /// Says which buckets are drawn.
    pub title: Text,
    pub graph: Graph<'static>,
    /// The drawn links that lead from the step's bucket to its entry or, with no entry, to the end of the chain.
    pub path: Vec<Id>,
}

/// The table after `step` steps. What the step removed is struck out.
pub fn picture(table: &Table, step: usize, bucket: Option<usize>, entry: Option<EntryId>) -> Picture {
    let (mut now, before) = (chains(table, step), chains(table, step.saturating_sub(1)));
    let (rows, used) = rows(table, bucket);
    let longest = table.entries.iter().map(|entry| entry.name.chars().take(MAX_NAME + 1).count()).max();
    let (head, link) = (box_width(table.size.to_string().len()), box_width(longest.unwrap_or(1)));
    let mut nodes: Vec<(Node, Vec<Edge>)> = Vec::new();
    let mut path = Vec::new();
    for (row, &index) in rows.iter().enumerate() {
        let mut chain = now.remove(&index).unwrap_or_default();
        let removed = before.get(&index).into_iter().flatten().filter(|&&it| table.entry(it).removed == Some(step));
        chain.extend(removed);
        chain.sort();
        let y = row as f64 * ROW_HEIGHT;
        let style = if chain.is_empty() { Style::Dim } else { Style::State };
        let head_node = Node { label: index.into(), id: Some(bucket_id(index)), style, ..Node::default() };
        nodes.push((Node { shape: Shape::Box, at: Some((0.0, y)), ..head_node }, Vec::new()));
        for (column, (linked, link_node)) in links(table, &chain, step, entry).into_iter().enumerate() {
            let (to, x) = (nodes.len(), head / 2.0 + (ARROW + link) * (column + 1) as f64 - link / 2.0);
            nodes[to - 1].1.push(Edge { to, id: linked.map(link_id), ..Edge::default() });
            let is_passed = |it: &EntryId| bucket == Some(index) && entry.is_none_or(|entry| *it <= entry);
            path.extend(linked.filter(is_passed).map(link_id));
            nodes.push((Node { shape: Shape::Box, at: Some((x, y)), ..link_node }, Vec::new()));
        }
    }
    let title = match (rows.first(), rows.last()) {
        (Some(first), Some(last)) if used > rows.len() => format!("Buckets in use, from {first} to {last}"),
        _ if table.size > ROWS => "Buckets in use".to_owned(),
        _ => "Buckets".to_owned(),
    };
    let target = entry.map(entry_id).or(bucket.map(bucket_id));
    let focus = target.and_then(|id| nodes.iter().position(|(node, _)| node.id == Some(id)));
    Picture { title: title.into(), graph: Graph { focus, ..Graph::of(nodes) }, path }
}

/// The nodes of a chain; of a long one those round `focus`, with a count for each part that is left out.
fn links(table: &Table, chain: &[EntryId], step: usize, focus: Option<EntryId>) -> Vec<(Option<EntryId>, Node)> {
    let position = chain.iter().position(|&entry| Some(entry) == focus).unwrap_or(0);
    let first = position.saturating_sub(LINKS / 2).min(chain.len().saturating_sub(LINKS));
    let shown = &chain[first..chain.len().min(first + LINKS)];
    let omitted = |count: usize| {
        (count > 0).then(|| (None, Node { label: format!("+{count}").into(), style: Style::Dim, ..Node::default() }))
    };
    let nodes = shown.iter().map(|&id| {
        let entry = table.entry(id);
        let style = match (entry.is_chained(step), table.is_in_scope(entry, step)) {
            (false, _) => Style::Struck,
            (_, false) => Style::Dim,
            _ => Style::Plain,
        };
        let node = Node {
            label: clipped(entry.name.chars(), MAX_NAME).into(),
            id: Some(entry_id(id)),
            has_reason: true,
            style,
            ..Node::default()
        };
        (Some(id), node)
    });
    omitted(first).into_iter().chain(nodes).chain(omitted(chain.len() - first - shown.len())).collect()
}
