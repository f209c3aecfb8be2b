//! Where states stand on the page: the line `at: q0 (60, 120), q1 (200, 120)`.

use super::names;
use super::tokens::{Token, span_of, trim_start};
use super::{Description, State};
use crate::base::{Diagnostic, Lists};
use crate::regular::{Point, StateId};

/// The distance between states that nobody has placed.
const SPACING: f64 = 120.0;
/// Any nearer, and no edge fits between two states.
const NEAREST: f64 = 64.0;
const FARTHEST: f64 = 100_000.0;
/// With more states than this a machine is not drawn by hand, and is laid out afresh if some have no place.
const MAX_PLACED: usize = 300;

pub(super) fn read(mut tokens: &[Token]) -> Result<Vec<(String, Point)>, Diagnostic> {
    let mut places = Vec::new();
    while !tokens.is_empty() {
        let wrong = || Diagnostic::error("A place is written as `q0 (60, 120)`, in whole pixels.").at(span_of(tokens));
        let (name, rest) = names::marked(tokens, "").ok_or_else(wrong)?;
        let (x, rest) = coordinate(rest, '(').ok_or_else(wrong)?;
        let (y, rest) = coordinate(rest, ',').ok_or_else(wrong)?;
        let (_, rest) = rest.split_first().filter(|(close, _)| close.is(')')).ok_or_else(wrong)?;
        places.push((name.text, tidy((x, y))));
        tokens = trim_start(rest, ",");
    }
    Ok(places)
}

fn coordinate(tokens: &[Token], lead: char) -> Option<(f64, &[Token])> {
    let (sign, digits, rest) = match tokens.split_first().filter(|(first, _)| first.is(lead))?.1 {
        [minus, digits, rest @ ..] if minus.is('-') => (-1.0, digits, rest),
        [digits, rest @ ..] => (1.0, digits, rest),
        [] => return None,
    };
    Some((sign * f64::from(digits.text.parse::<u32>().ok()?), rest))
}

/// In whole pixels, and within reach.
pub(super) fn tidy((x, y): Point) -> Point {
    let tidy = |value: f64| if value.is_nan() { 0.0 } else { value.clamp(-FARTHEST, FARTHEST).round() + 0.0 };
    (tidy(x), tidy(y))
}

impl Description {
    /// A place for every state if any has one, and otherwise none. A state without one goes near a neighbour.
    pub fn places(&self) -> Vec<Point> {
        let mut places: Vec<_> = self.states.iter().map(|state| state.at).collect();
        if places.iter().all(Option::is_none) || (places.len() > MAX_PLACED && places.contains(&None)) {
            return Vec::new();
        }
        while let Some(index) = places.iter().position(Option::is_none) {
            let ends = self.transitions.iter().flat_map(|it| [(it.from, it.to), (it.to, it.from)]);
            let mut neighbours =
                ends.filter(|(state, _)| state.index() == index).map(|(_, other)| places[other.index()]);
            let near = neighbours.find_map(|place| place).or_else(|| places.iter().find_map(|&place| place));
            places[index] = Some(free_place(near.unwrap_or_default(), &places));
        }
        places.into_iter().flatten().collect()
    }

    /// `wanted`, or a place beside it where a state other than `name` is in the way.
    pub(super) fn clear_place(&self, wanted: Point, name: &str) -> Point {
        let taken: Vec<_> = self.states.iter().filter(|state| state.name != name).map(|state| state.at).collect();
        let in_the_way = |at: Point| taken.iter().flatten().find(|&&other| distance(at, other) < NEAREST - 1.0);
        let wanted = tidy(wanted);
        let Some(&other) = in_the_way(wanted) else { return wanted };
        let stretch = NEAREST / distance(wanted, other).max(1.0);
        let pushed = tidy((other.0 + (wanted.0 - other.0) * stretch, other.1 + (wanted.1 - other.1) * stretch));
        if in_the_way(pushed).is_none() { pushed } else { free_place(other, &taken) }
    }

    /// Places in columns, by distance from the start, for a file that must have some.
    pub(super) fn places_in_columns(&self) -> Vec<Point> {
        let targets = Lists::grouped(self.states.len(), self.transitions.iter().map(|it| (it.from.index(), it.to)));
        let mut depths: Vec<_> = self.states.iter().map(|state: &State| state.start.then_some(0)).collect();
        let mut queue: Vec<_> = (0..depths.len()).filter(|&index| depths[index].is_some()).map(StateId::new).collect();
        let mut done = 0;
        while let Some(&state) = queue.get(done) {
            for &target in targets.get(state.index()) {
                if depths[target.index()].is_none() {
                    depths[target.index()] = depths[state.index()].map(|depth| depth + 1);
                    queue.push(target);
                }
            }
            done += 1;
        }
        let mut heights = vec![0.0; depths.len()];
        let place = |depth: Option<usize>| {
            let column = depth.unwrap_or(0);
            heights[column] += 1.0;
            // Every other column stands a little lower, so that edges past it miss its states.
            ((column as f64 + 0.7) * SPACING, (heights[column] - 0.3 + (column % 2) as f64 * 0.4) * SPACING)
        };
        depths.into_iter().map(place).map(tidy).collect()
    }
}

fn distance(a: Point, b: Point) -> f64 {
    (a.0 - b.0).hypot(a.1 - b.1)
}

fn free_place(near: Point, taken: &[Option<Point>]) -> Point {
    free_places(near, taken).next().unwrap_or(near)
}

/// The clear spots on widening rings around `near`.
pub fn free_places(near: Point, taken: &[Option<Point>]) -> impl Iterator<Item = Point> {
    const DIRECTIONS: [Point; 8] =
        [(1., 0.), (0., 1.), (0., -1.), (1., 1.), (1., -1.), (-1., 1.), (-1., -1.), (-1., 0.)];
    let rings = (1..=taken.len() + 1).map(|ring| ring as f64 * SPACING);
    let spots = rings.flat_map(move |radius| DIRECTIONS.map(|(x, y)| (near.0 + x * radius, near.1 + y * radius)));
    spots.filter(|spot| taken.iter().flatten().all(|at| distance(*at, *spot) > 0.7 * SPACING))
}
