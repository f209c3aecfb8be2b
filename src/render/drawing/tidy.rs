//! Tidy trees, after Reingold and Tilford (1981): subtrees are pushed together until their contours meet. Here the
//! leaves also stay in order from left to right, so that they spell the input.

use super::DrawLimits;
use super::compose::tooltip;
use super::curve::Curve;
use super::geometry::{Outline, Point, point};
use super::pruning::{Pruned, TreeEntry, prune};
use super::scene::{Arrow, Figure, FigureKind, MARGIN, Scene};
use super::text::{Role, Truncator};
use crate::base::{count, thousands};
use crate::report::{Style, Text, Tree, TreeNode};

const PADDING: Point = point(6.0, 3.0);
const SIBLING_GAP: f64 = 14.0;
/// The least step from one leaf to the next, on whatever rows they are.
const LEAF_STEP: f64 = 20.0;
const MIN_ROW_GAP: f64 = 22.0;
const MAX_ROW_GAP: f64 = 64.0;

/// An entry's text, cut to size.
struct EntryText {
    label: Vec<Text>,
    note: Vec<Text>,
    is_cut: bool,
    size: Point,
}

impl EntryText {
    fn of(node: Option<&TreeNode>, limits: DrawLimits) -> Self {
        let mut truncator = Truncator::default();
        let mut lines = |text: &Text| truncator.lines(text, limits.label_lines, limits.columns / 2);
        let (label, note) = match node {
            Some(node) => (lines(&node.label), lines(&node.note)),
            None => (vec![Style::Dim.of("…")], Vec::new()),
        };
        let (upper, lower) = (Role::Name.size(&label), Role::Note.size(&note));
        let content = point(upper.x.max(lower.x).max(10.0), upper.y.max(Role::Name.line_height()) + lower.y);
        Self { label, note, is_cut: truncator.truncated, size: content + PADDING * 2.0 }
    }

    fn figure(self, index: Option<usize>, node: Option<&TreeNode>, outline: Outline) -> Figure {
        let top = point(outline.centre.x, outline.top_left().y + PADDING.y);
        let note_top = top + point(0.0, Role::Name.size(&self.label).y.max(Role::Name.line_height()));
        let mut lines = Role::Name.set(self.label, top);
        lines.extend(Role::Note.set(self.note, note_top));
        let figure = Figure { index, kind: FigureKind::Word, outline, lines, ..Figure::default() };
        let Some(node) = node else { return figure };
        Figure {
            style: node.style,
            id: node.id,
            has_reason: node.has_reason,
            related: node.related.clone(),
            tooltip: self.is_cut.then(|| format!("{} {}", tooltip(&node.label), tooltip(&node.note))),
            ..figure
        }
    }
}

impl Scene {
    pub fn of_tree(tree: &Tree, limits: DrawLimits) -> Scene {
        let Pruned { entries, all } = prune(tree, limits.tree_nodes);
        let node_of = |entry: &TreeEntry| entry.node.map(|node| &tree.nodes[node]);
        let shown = entries.iter().filter_map(node_of).count();
        let texts: Vec<EntryText> = entries.iter().map(|entry| EntryText::of(node_of(entry), limits)).collect();
        let rows = rows(&entries, tree.level_leaves && shown == all);
        let xs = x_positions(&entries, &texts, &rows);
        let row_extents = row_extents(&entries, &texts, &rows, &xs);
        let outline = |entry: usize| {
            let half = texts[entry].size * 0.5;
            Outline { centre: point(xs[entry], row_extents[rows[entry]].0 + half.y), half, radius: 7.0 }
        };
        let outlines: Vec<Outline> = (0..entries.len()).map(outline).collect();
        let branch = |(child, entry): (usize, &TreeEntry)| {
            let parent = entry.parent.filter(|&parent| !entry.hidden && !entries[parent].hidden)?;
            let gap = (row_extents[rows[parent]].1, row_extents[rows[parent] + 1].0);
            let faint = node_of(entry).map_or(Style::Dim, |node| node.style);
            Some(Arrow {
                curve: branch(outlines[parent], outlines[child], gap),
                ends: entries[parent].node.zip(entry.node),
                style: if matches!(faint, Style::Dim | Style::Struck) { faint } else { Style::Plain },
                ..Arrow::default()
            })
        };
        let arrows = entries.iter().enumerate().filter_map(branch).collect();
        let part = match shown < all {
            true => Some(format!("Showing {shown} of {} nodes; … stands for the rest.", thousands(all))),
            false => texts.iter().any(|entry_text| entry_text.is_cut).then(|| "Long labels are cut short.".to_owned()),
        };
        let figures: Vec<Figure> = (entries.iter().zip(texts).zip(&outlines))
            .filter(|((entry, _), _)| !entry.hidden)
            .map(|((entry, entry_text), &outline)| entry_text.figure(entry.node, node_of(entry), outline))
            .collect();
        let focus = entries.iter().position(|entry| entry.node.is_some() && entry.node == tree.focus);
        let corners: Vec<Point> = outlines.iter().flat_map(|outline| outline.corners()).collect();
        Scene {
            description: format!("A tree of {}", count(figures.len(), "node")),
            bounds: Outline::around(&corners).grown(MARGIN),
            focus: focus.map(|entry| outlines[entry]),
            figures,
            arrows,
            part,
        }
    }
}

/// Each entry's row: its depth, or with `level_leaves` as low as its children let it be.
fn rows(entries: &[TreeEntry], level_leaves: bool) -> Vec<usize> {
    let mut rows = vec![0; entries.len()];
    for (index, entry) in entries.iter().enumerate() {
        rows[index] = entry.parent.map_or(0, |parent| rows[parent] + 1);
    }
    if level_leaves {
        let bottom = rows.iter().copied().max().unwrap_or(0);
        for (index, entry) in entries.iter().enumerate().rev() {
            rows[index] = entry.children.iter().map(|&child| rows[child] - 1).min().unwrap_or(bottom);
        }
    }
    rows
}

/// How far a subtree reaches to the left and right, measured from its root.
#[derive(Clone, Default)]
struct Contour {
    /// From the top row down.
    rows: Vec<(f64, f64)>,
    /// The first leaf and the last.
    leaves: (f64, f64),
}

impl Contour {
    /// How far to the right `other` must stand.
    fn distance_to(&self, other: &Contour) -> f64 {
        let rows = self.rows.iter().zip(&other.rows).map(|(left, right)| left.1 - right.0 + SIBLING_GAP);
        rows.fold(self.leaves.1 - other.leaves.0 + LEAF_STEP, f64::max)
    }

    /// Takes in a subtree that stands at `x`.
    fn merge(&mut self, other: &Contour, x: f64) {
        let (first, last) = (other.leaves.0 + x, other.leaves.1 + x);
        self.leaves =
            if self.rows.is_empty() { (first, last) } else { (self.leaves.0.min(first), self.leaves.1.max(last)) };
        self.rows.resize(self.rows.len().max(other.rows.len()), (f64::MAX, f64::MIN));
        for (row, (left, right)) in self.rows.iter_mut().zip(&other.rows) {
            *row = (row.0.min(left + x), row.1.max(right + x));
        }
    }
}

/// Each entry's x.
fn x_positions(entries: &[TreeEntry], texts: &[EntryText], rows: &[usize]) -> Vec<f64> {
    let mut contours = vec![Contour::default(); entries.len()];
    let mut xs = vec![0.0; entries.len()];
    // Sets siblings side by side around 0. One that starts below `top` is reached by an upright line.
    let mut gather = |contours: &mut [Contour], siblings: &[usize], top: usize| {
        let mut take = |&sibling: &usize| {
            let mut contour = std::mem::take(&mut contours[sibling]);
            contour.rows.splice(..0, vec![(0.0, 0.0); rows[sibling] - top]);
            contour
        };
        let parts: Vec<Contour> = siblings.iter().map(&mut take).collect();
        let mut whole = Contour::default();
        for ((part, &sibling), x) in parts.iter().zip(siblings).zip(side_by_side(&parts)) {
            whole.merge(part, x);
            xs[sibling] = x;
        }
        whole
    };
    for (index, entry) in entries.iter().enumerate().rev() {
        contours[index] = gather(&mut contours, &entry.children, rows[index] + 1);
        contours[index].rows.insert(0, (-texts[index].size.x / 2.0, texts[index].size.x / 2.0));
    }
    let roots: Vec<usize> = (0..entries.len()).filter(|&entry| entries[entry].parent.is_none()).collect();
    gather(&mut contours, &roots, 0);
    for (index, entry) in entries.iter().enumerate() {
        xs[index] += entry.parent.map_or(0.0, |parent| xs[parent]);
    }
    xs
}

/// Where subtrees stand under a parent at 0. Small ones between large ones are spread evenly, and a middle one that is
/// nearly under the parent is put right under it.
fn side_by_side(parts: &[Contour]) -> Vec<f64> {
    let mut xs = Vec::new();
    let mut packed = Contour::default();
    for part in parts {
        let x = if xs.is_empty() { 0.0 } else { packed.distance_to(part) };
        packed.merge(part, x);
        xs.push(x);
    }
    let span = xs.last().copied().unwrap_or(0.0);
    let mut packed = Contour::default();
    for (index, part) in parts.iter().enumerate().skip(1).rev() {
        if index + 1 < parts.len() {
            let even = span * index as f64 / (parts.len() - 1) as f64;
            xs[index] = even.min(-part.distance_to(&packed)).max(xs[index]);
        }
        packed.merge(part, xs[index]);
    }
    let middle = xs.get(xs.len() / 2).filter(|&x| xs.len() % 2 == 1 && (x - span / 2.0).abs() <= span * 0.3);
    let parent = middle.copied().unwrap_or(span / 2.0);
    xs.into_iter().map(|x| x - parent).collect()
}

/// Each row's top and bottom. Under a row with long branches the gap is wider, so that they do not lie flat.
fn row_extents(entries: &[TreeEntry], texts: &[EntryText], rows: &[usize], xs: &[f64]) -> Vec<(f64, f64)> {
    let mut sizes = vec![(0.0_f64, MIN_ROW_GAP); rows.iter().max().map_or(0, |last| last + 1)];
    for (index, entry) in entries.iter().enumerate() {
        let reach = entry.children.iter().map(|&child| (xs[child] - xs[index]).abs()).fold(0.0, f64::max);
        let (height, gap) = &mut sizes[rows[index]];
        (*height, *gap) = (height.max(texts[index].size.y), gap.max((reach / 5.0).min(MAX_ROW_GAP).round()));
    }
    let mut next = 0.0;
    let band = |(height, gap): (f64, f64)| {
        let top = next;
        next += height + gap;
        (top, top + height)
    };
    sizes.into_iter().map(band).collect()
}

/// Slants only in the `gap` under the parent's row, where no node is.
fn branch(parent: Outline, child: Outline, gap: (f64, f64)) -> Curve {
    let lean = (child.centre.x - parent.centre.x) * 0.12;
    let stem = gap.0 > parent.bottom_right().y + 0.5;
    let start = point(parent.centre.x + if stem { 0.0 } else { lean.clamp(-7.0, 7.0) }, parent.bottom_right().y);
    let drops = child.top_left().y > gap.1 + 0.5;
    let end = point(child.centre.x - if drops { 0.0 } else { lean.clamp(-5.0, 5.0) }, child.top_left().y);
    let mut corners = vec![start];
    corners.extend(stem.then_some(point(start.x, gap.0)));
    corners.extend(drops.then_some(point(end.x, gap.1)));
    corners.push(end);
    Curve::rounded(&corners, 12.0)
}
