//! Where a drawing stands in its panel.

use dragonlab::internal::protocol::Bounds;

pub const ZOOM_STEP: f64 = 1.3;
pub const MARGIN: f64 = 4.0;
/// The room that is kept around what a step touches.
const CLEARANCE: f64 = 16.0;
/// A small drawing is enlarged no more than this.
const LARGEST_FIT: f64 = 1.2;
const FOLLOWING_SCALE: f64 = 0.9;
/// A narrower panel follows a step at the smallest scale that can be read, to show more around it.
const ROOMY: f64 = 500.0;

/// A width and a height, or a point, in the panel's pixels.
pub type Pair = (f64, f64);

/// A panel, as the camera sees it.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Viewport {
    pub size: Pair,
    /// How much the page as a whole is enlarged.
    pub zoom: f64,
    /// In pixels.
    pub min_text: f64,
}

impl Viewport {
    /// The smallest scale at which all of a drawing's text can be read.
    pub fn readable(self, bounds: Bounds) -> f64 {
        self.min_text / bounds.smallest_text.max(1.0)
    }
}

/// The drawing's point (u, v) is at (x + u·scale, y + v·scale) in the panel.
#[derive(Clone, Copy, PartialEq)]
pub struct Camera {
    pub x: f64,
    pub y: f64,
    pub scale: f64,
}

impl Camera {
    /// All of a drawing, centred.
    pub fn fitting(drawing: Pair, panel: Pair, zoom: f64) -> Self {
        let room = |panel: f64, drawing: f64| (panel - 2.0 * MARGIN).max(1.0) / drawing.max(1.0);
        let scale = room(panel.0, drawing.0).min(room(panel.1, drawing.1)).min(LARGEST_FIT * zoom);
        Self { x: (panel.0 - drawing.0 * scale) / 2.0, y: (panel.1 - drawing.1 * scale) / 2.0, scale }
    }

    /// Where the camera stands until the reader moves it: on the whole drawing if that can be read, and otherwise on
    /// the step. It moves from where it stood `before` no further than it must.
    pub fn automatic(bounds: Bounds, viewport: Viewport, before: Option<Camera>) -> Self {
        let whole = Self::fitting((bounds.width, bounds.height), viewport.size, viewport.zoom);
        let readable = viewport.readable(bounds);
        if whole.scale >= readable {
            return whole;
        }
        let scale = if viewport.size.0 < ROOMY || bounds.is_folded { readable } else { readable.max(FOLLOWING_SCALE) };
        let start = Self { x: 0.0, y: 0.0, scale }.showing(bounds.start, viewport.size);
        before
            .filter(|before| before.scale == scale)
            .unwrap_or(start)
            .following(bounds, viewport.size)
            .within(bounds, viewport.size)
    }

    /// Moved, if need be, to show the step's focus, with as much of what else it touches as there is room for.
    pub fn following(self, bounds: Bounds, panel: Pair) -> Self {
        [bounds.touched, bounds.focus].into_iter().flatten().fold(self, |camera, area| camera.showing(area, panel))
    }

    /// Of an area that is larger than the panel, it shows the top left corner.
    fn showing(self, [u, v, width, height]: [f64; 4], panel: Pair) -> Self {
        let place = |now: f64, start: f64, size: f64, panel: f64| {
            let (start, size) = (start * self.scale, size * self.scale);
            let clearance = ((panel - size) / 2.0).clamp(MARGIN, CLEARANCE);
            now.min(panel - clearance - start - size).max(clearance - start)
        };
        Self { x: place(self.x, u, width, panel.0), y: place(self.y, v, height, panel.1), ..self }
    }

    /// With no empty space beyond the drawing's edges, or else centred.
    fn within(self, bounds: Bounds, panel: Pair) -> Self {
        let place = |now: f64, drawing: f64, panel: f64| {
            let spare = panel - drawing * self.scale;
            if spare > 0.0 { spare / 2.0 } else { now.clamp(spare, 0.0) }
        };
        Self { x: place(self.x, bounds.width, panel.0), y: place(self.y, bounds.height, panel.1), ..self }
    }

    pub fn panned(self, by: Pair) -> Self {
        Self { x: self.x + by.0, y: self.y + by.1, ..self }
    }

    /// Zoomed so that the point `about` stays where it is.
    pub fn zoomed(self, factor: f64, about: Pair) -> Self {
        let scale = (self.scale * factor).clamp(0.02, 8.0);
        let factor = scale / self.scale;
        Self { x: about.0 - (about.0 - self.x) * factor, y: about.1 - (about.1 - self.y) * factor, scale }
    }
}
