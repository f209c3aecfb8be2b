//! A finished drawing, ready to be written in any format.

use super::curve::Curve;
use super::geometry::{Outline, Point};
use super::text::Line;
use crate::report::{Id, Style};

/// The empty border of a drawing.
pub const MARGIN: f64 = 12.0;

/// Holds only what is visible; `bounds` leaves room for what later steps add.
#[derive(Default)]
pub struct Scene {
    pub bounds: Outline,
    pub figures: Vec<Figure>,
    pub arrows: Vec<Arrow>,
    pub focus: Option<Outline>,
    /// Says what part is shown, when that is not the whole.
    pub part: Option<String>,
    /// For screen readers.
    pub description: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FigureKind {
    #[default]
    State,
    Box,
    /// A tree's node, which has no outline unless it is styled or lit.
    Word,
}

#[derive(Default)]
pub struct Figure {
    /// None for the `…` that stands for a part left out.
    pub index: Option<usize>,
    pub kind: FigureKind,
    pub outline: Outline,
    pub double: bool,
    /// The y from which a box is shaded down to its foot.
    pub shaded_from: Option<f64>,
    pub lines: Vec<Line>,
    pub style: Style,
    pub id: Option<Id>,
    pub has_reason: bool,
    pub related: Vec<Id>,
    /// Clicking makes it the centre of the neighbourhood.
    pub recentres: bool,
    /// The whole of a label that was cut short.
    pub tooltip: Option<String>,
}

/// An edge, a start arrow or a tree's branch.
#[derive(Default)]
pub struct Arrow {
    pub curve: Curve,
    /// Tip, barb, notch, barb.
    pub head: Option<[Point; 4]>,
    /// The nodes that it joins; none for a start arrow.
    pub ends: Option<(usize, usize)>,
    pub style: Style,
    /// Of each of the parallel edges that it stands for.
    pub ids: Vec<Id>,
    pub label: Vec<Line>,
    pub tooltip: Option<String>,
}

impl Arrow {
    pub fn along(curve: &Curve) -> Self {
        let (curve, head) = curve.clone().with_head();
        Self { curve, head: Some(head), ..Self::default() }
    }
}
