//! A rectangle, on the paper or on the board.

use dragonlab::sketch::Point;

#[derive(Clone, Copy)]
pub struct Area {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Area {
    pub fn between((left, top): Point, (right, bottom): Point) -> Self {
        Self { left, top, right, bottom }
    }

    pub fn around((x, y): Point, (width, height): Point) -> Self {
        Self::between((x - width / 2.0, y - height / 2.0), (x + width / 2.0, y + height / 2.0))
    }

    pub fn size(self) -> Point {
        (self.right - self.left, self.bottom - self.top)
    }

    pub fn centre(self) -> Point {
        ((self.left + self.right) / 2.0, (self.top + self.bottom) / 2.0)
    }

    pub fn grown(self, by: f64) -> Self {
        Self::between((self.left - by, self.top - by), (self.right + by, self.bottom + by))
    }

    pub fn moved(self, (x, y): Point) -> Self {
        Self::between((self.left + x, self.top + y), (self.right + x, self.bottom + y))
    }

    pub fn joined(self, other: Self) -> Self {
        Self::between(
            (self.left.min(other.left), self.top.min(other.top)),
            (self.right.max(other.right), self.bottom.max(other.bottom)),
        )
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.left < other.right && other.left < self.right && self.top < other.bottom && other.top < self.bottom
    }

    /// The shortest move that brings it inside `room`. If it is too large, its top left corner comes inside.
    pub fn way_into(self, room: Self) -> Point {
        (
            (room.right - self.right).min(0.0).max(room.left - self.left),
            (room.bottom - self.bottom).min(0.0).max(room.top - self.top),
        )
    }
}
