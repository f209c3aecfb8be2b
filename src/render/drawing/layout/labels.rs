//! Sets each label beside its edge, as near to its preferred place as it can be without touching anything.

use super::{Layout, LayoutInput};
use crate::base::Budget;
use crate::render::drawing::geometry::{Outline, Point, point};

/// Between a label and its edge.
const GAP: f64 = 3.0;

// What a place costs, in pixels of distance from the preferred place.
const OVERLAP: f64 = 5000.0;
const CROSSED: f64 = 200.0;
const ON_ITS_EDGE: f64 = 130.0;
/// So near another edge that it could belong to that.
const AMBIGUOUS: f64 = 35.0;
const PER_PIXEL_OFF_EDGE: f64 = 14.0;

/// On entry each route's label is at its preferred place; on return, it is where it fits.
pub fn place_all(input: &LayoutInput, layout: &mut Layout, budget: &Budget) -> Option<()> {
    let paths = layout.paths();
    let extents: Vec<Outline> = paths.iter().map(|path| Outline::around(path)).collect();
    let preferred_places: Vec<Outline> = layout.routes.iter().map(|route| route.label).collect();
    let labelled: Vec<usize> = (0..preferred_places.len()).filter(|&edge| input.edges[edge].has_label()).collect();
    // Between boxes every label is on the same side of its edge, which tells whose it is.
    let ambiguous = if input.is_all_round() { AMBIGUOUS } else { 0.0 };
    let mut pending = labelled.clone();
    for _ in 0..3 {
        let mut penalised = Vec::new();
        for edge in pending {
            let candidates = candidates(&paths[edge], preferred_places[edge]);
            let corners: Vec<Point> = candidates.iter().flat_map(|candidate| candidate.outline.corners()).collect();
            let reach = Outline::around(&corners).grown(8.0);
            let labels = labelled.iter().filter(|&&other| other != edge).map(|&other| layout.routes[other].label);
            let near = Obstacles {
                outlines: layout
                    .outlines
                    .iter()
                    .copied()
                    .chain(labels)
                    .filter(|outline| outline.may_touch(reach))
                    .collect(),
                own: &paths[edge],
                ambiguous,
                others: (0..paths.len())
                    .filter(|&other| other != edge && extents[other].may_touch(reach))
                    .map(|other| (extents[other], &paths[other][..]))
                    .collect(),
            };
            let (outline, penalty) = near.best(&candidates, budget)?;
            layout.routes[edge].label = outline;
            if penalty > 0.0 {
                penalised.push(edge);
            }
        }
        pending = penalised;
    }
    Some(())
}

/// The label of `size` that stands `offset` off a line through `on`, on the side of the unit vector `normal`.
pub fn beside(on: Point, normal: Point, size: Point, offset: f64) -> Outline {
    Outline::rectangle(on + normal * (normal.abs().dot(size) / 2.0 + GAP + offset), size)
}

/// On the outer side of a bowed edge's middle; above a straight one, or to the right of a vertical one.
pub fn at_middle(path: &[Point], from: Point, to: Point, size: Point) -> Outline {
    let middle = path[(path.len() - 1) / 2].towards(path[path.len() / 2], 0.5);
    let left = (to - from).unit().left();
    let bow = (middle - from).dot(left);
    let on_left = if bow.abs() > 2.0 { bow > 0.0 } else { left.dot(point(0.1, -1.0)) > 0.0 };
    beside(middle, left * if on_left { 1.0 } else { -1.0 }, size, 0.0)
}

struct Candidate {
    outline: Outline,
    cost: f64,
    on_edge: bool,
}

/// Places on and beside `path`, all along it, but closer together near the preferred place.
fn candidates(path: &[Point], preferred: Outline) -> Vec<Candidate> {
    let size = preferred.size();
    let samples = samples(path);
    let distance = |sample: &(Point, Point)| (sample.0 - preferred.centre).length();
    let nearest =
        (0..samples.len()).min_by(|&a, &b| distance(&samples[a]).total_cmp(&distance(&samples[b]))).unwrap_or(0);
    let mut candidates = Vec::new();
    let mut add = |outline: Outline, extra: f64, on_edge| {
        candidates.push(Candidate { outline, cost: (outline.centre - preferred.centre).length() + extra, on_edge });
    };
    add(preferred, 0.0, false);
    for (index, &(on, normal)) in samples.iter().enumerate() {
        let away = index.abs_diff(nearest);
        if away > 8 && away % 4 != 0 {
            continue;
        }
        for offset in [0.0, 3.0, 12.0, 26.0] {
            add(beside(on, normal, size, offset), offset * PER_PIXEL_OFF_EDGE, false);
            add(beside(on, normal * -1.0, size, offset), offset * PER_PIXEL_OFF_EDGE, false);
        }
        add(Outline::rectangle(on, size), ON_ITS_EDGE, true);
    }
    candidates
}

/// Evenly spaced points along a path, each with its normal. One is at the middle, and none at the very ends.
fn samples(path: &[Point]) -> Vec<(Point, Point)> {
    let length: f64 = path.windows(2).map(|pair| (pair[1] - pair[0]).length()).sum();
    let step = (length / 120.0).max(5.0);
    let each_side = ((length / 2.0 - 8.0) / step).floor().max(0.0);
    let (mut next, last) = (length / 2.0 - each_side * step, length / 2.0 + each_side * step + 0.01);
    let mut samples = Vec::new();
    let mut walked = 0.0;
    for pair in path.windows(2) {
        let along = pair[1] - pair[0];
        while next <= last.min(walked + along.length()) {
            samples.push((pair[0] + along.unit() * (next - walked), along.unit().left()));
            next += step;
        }
        walked += along.length();
    }
    samples
}

struct Obstacles<'a> {
    /// Nodes and other labels.
    outlines: Vec<Outline>,
    own: &'a [Point],
    /// The cost of standing near another edge.
    ambiguous: f64,
    /// Other edges, each with the rectangle around it.
    others: Vec<(Outline, &'a [Point])>,
}

impl Obstacles<'_> {
    /// The cheapest place, and what the obstacles add to its cost.
    fn best(&self, candidates: &[Candidate], budget: &Budget) -> Option<(Outline, f64)> {
        let first = candidates.iter().min_by(|a, b| a.cost.total_cmp(&b.cost))?;
        let mut best = (first, self.penalty(first, f64::MAX, budget)?);
        for candidate in candidates {
            let to_beat = best.0.cost + best.1 - candidate.cost;
            if to_beat > 0.0 {
                let penalty = self.penalty(candidate, to_beat, budget)?;
                if penalty < to_beat {
                    best = (candidate, penalty);
                }
            }
        }
        Some((best.0.outline, best.1))
    }

    /// Stops counting at `enough`.
    fn penalty(&self, candidate: &Candidate, enough: f64, budget: &Budget) -> Option<f64> {
        let label = candidate.outline;
        let depths = self
            .outlines
            .iter()
            .filter(|outline| outline.may_touch(label.grown(2.0)))
            .map(|outline| 2.0 - outline.gap(label));
        let mut penalty: f64 = depths.filter(|&depth| depth > 0.0).map(|depth| OVERLAP * (0.1 + depth / 2.0)).sum();
        if !candidate.on_edge && label.is_cut_by_path(self.own) {
            penalty += CROSSED;
        }
        let padded = label.grown(5.0);
        let mut steps = self.outlines.len() + self.others.len();
        for (_, path) in self.others.iter().filter(|(extent, _)| extent.may_touch(padded)) {
            if penalty >= enough {
                break;
            }
            steps += path.len();
            if padded.is_cut_by_path(path) {
                penalty += if label.is_cut_by_path(path) { CROSSED } else { self.ambiguous };
            }
        }
        budget.spend(steps / 8).ok()?;
        Some(penalty)
    }
}
