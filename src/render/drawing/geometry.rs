//! Points and outlines, in pixels, with y growing downwards.

use std::fmt;
use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

pub const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl Add for Point {
    type Output = Point;
    fn add(self, other: Point) -> Point {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;
    fn sub(self, other: Point) -> Point {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Point;
    fn mul(self, factor: f64) -> Point {
        point(self.x * factor, self.y * factor)
    }
}

impl Point {
    pub fn dot(self, other: Point) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn unit(self) -> Point {
        let length = self.length();
        if length > 1e-9 { self * (1.0 / length) } else { point(1.0, 0.0) }
    }

    /// Turned a quarter to the left, as seen on the screen.
    pub fn left(self) -> Point {
        point(self.y, -self.x)
    }

    pub fn abs(self) -> Point {
        point(self.x.abs(), self.y.abs())
    }

    pub fn transposed(self) -> Point {
        point(self.y, self.x)
    }

    /// The point that is `share` of the way to `other`.
    pub fn towards(self, other: Point, share: f64) -> Point {
        self + (other - self) * share
    }

    fn distance_to_segment(self, from: Point, to: Point) -> f64 {
        let along = to - from;
        let share = ((self - from).dot(along) / along.dot(along).max(1e-9)).clamp(0.0, 1.0);
        (self - from.towards(to, share)).length()
    }
}

/// A rectangle with rounded corners, which is also a circle, a stadium or a plain rectangle.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Outline {
    pub centre: Point,
    /// Half the width and height.
    pub half: Point,
    pub radius: f64,
}

impl Outline {
    pub fn rectangle(centre: Point, size: Point) -> Self {
        Self { centre, half: size * 0.5, radius: 0.0 }
    }

    pub fn circle(centre: Point, radius: f64) -> Self {
        Self { centre, half: point(radius, radius), radius }
    }

    /// The least rectangle that holds `points`.
    pub fn around(points: &[Point]) -> Self {
        let first = points.first().copied().unwrap_or_default();
        let (min, max) = points.iter().fold((first, first), |(min, max), next| {
            (point(min.x.min(next.x), min.y.min(next.y)), point(max.x.max(next.x), max.y.max(next.y)))
        });
        Self::rectangle(min.towards(max, 0.5), max - min)
    }

    pub fn top_left(self) -> Point {
        self.centre - self.half
    }

    pub fn bottom_right(self) -> Point {
        self.centre + self.half
    }

    pub fn size(self) -> Point {
        self.half * 2.0
    }

    pub fn corners(self) -> [Point; 4] {
        let across = point(self.half.x, -self.half.y);
        [self.top_left(), self.centre + across, self.bottom_right(), self.centre - across]
    }

    pub fn grown(self, by: f64) -> Self {
        Self { half: self.half + point(by, by), radius: (self.radius + by).max(0.0), ..self }
    }

    pub fn transposed(self) -> Self {
        Self { centre: self.centre.transposed(), half: self.half.transposed(), ..self }
    }

    /// Negative inside.
    pub fn distance(self, to: Point) -> f64 {
        let beyond = (to - self.centre).abs() - self.half + point(self.radius, self.radius);
        point(beyond.x.max(0.0), beyond.y.max(0.0)).length() + beyond.x.max(beyond.y).min(0.0) - self.radius
    }

    /// The room between two outlines; negative where they overlap.
    pub fn gap(self, other: Outline) -> f64 {
        Self { half: self.half + other.half, radius: self.radius + other.radius, ..self }.distance(other.centre)
    }

    /// Whether the rectangles around the two outlines overlap.
    pub fn may_touch(self, other: Outline) -> bool {
        let apart = (self.centre - other.centre).abs() - self.half - other.half;
        apart.x <= 0.0 && apart.y <= 0.0
    }

    /// Whether the segment enters the outline.
    pub fn is_cut_by(self, from: Point, to: Point) -> bool {
        let segment = Self::rectangle(from.towards(to, 0.5), (to - from).abs());
        if !self.may_touch(segment) {
            return false;
        }
        let core = self.grown(-self.radius);
        let normal = (to - from).left();
        (core.may_touch(segment) && (self.centre - from).dot(normal).abs() <= core.half.dot(normal.abs()))
            || self.distance(from).min(self.distance(to)) < 0.0
            || core.corners().iter().any(|corner| corner.distance_to_segment(from, to) < self.radius)
    }

    pub fn is_cut_by_path(self, path: &[Point]) -> bool {
        path.windows(2).any(|pair| self.is_cut_by(pair[0], pair[1]))
    }

    /// Where a ray from the centre leaves.
    pub fn exit(self, direction: Point) -> Point {
        let reach = bisect(0.0, self.half.length() + 1.0, |reach| self.distance(self.centre + direction * reach) < 0.0);
        self.centre + direction * reach
    }
}

/// The place between `yes` and `no` where `holds` stops holding.
pub fn bisect(mut yes: f64, mut no: f64, holds: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..18 {
        let middle = (yes + no) / 2.0;
        *(if holds(middle) { &mut yes } else { &mut no }) = middle;
    }
    (yes + no) / 2.0
}

/// Writes a length to a tenth, with no needless `.0`.
pub struct Tenths(pub f64);

impl fmt::Display for Tenths {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tenths = (self.0 * 10.0).round() as i64;
        let (sign, size) = (if tenths < 0 { "-" } else { "" }, tenths.unsigned_abs());
        match size % 10 {
            0 => write!(f, "{sign}{}", size / 10),
            tenth => write!(f, "{sign}{}.{tenth}", size / 10),
        }
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{},{}", Tenths(self.x), Tenths(self.y))
    }
}
