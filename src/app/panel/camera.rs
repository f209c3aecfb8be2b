//! Where a drawing stands in its panel.

use dragonlab::internal::protocol::Bounds;

pub const ZOOM_STEP: f64 = 1.3;
const MARGIN: f64 = 8.0;
/// A small drawing is enlarged no more than this.
const LARGEST_FIT: f64 = 1.2;
/// Below this scale labels cannot be read, so the camera follows the step at `READABLE` rather than show everything.
const LEGIBLE: f64 = 0.5;
const READABLE: f64 = 0.8;

/// A width and a height, or a point, in the panel's pixels.
pub type Pair = (f64, f64);

/// The drawing's point (u, v) is at (x + u·scale, y + v·scale) in the panel.
#[derive(Clone, Copy, PartialEq)]
pub struct Camera {
    pub x: f64,
    pub y: f64,
    pub scale: f64,
}

impl Camera {
    /// All of the drawing, centred. `zoom` is how much the page as a whole is enlarged.
    pub fn fitting(bounds: Bounds, panel: Pair, zoom: f64) -> Self {
        let room = |panel: f64, bounds: f64| (panel - 2.0 * MARGIN).max(1.0) / bounds.max(1.0);
        let scale = room(panel.0, bounds.width).min(room(panel.1, bounds.height)).min(LARGEST_FIT * zoom);
        Self { x: (panel.0 - bounds.width * scale) / 2.0, y: (panel.1 - bounds.height * scale) / 2.0, scale }
    }

    /// Where the camera stands until the reader moves it.
    pub fn automatic(bounds: Bounds, panel: Pair, zoom: f64) -> Self {
        let whole = Self::fitting(bounds, panel, zoom);
        match bounds.focus {
            Some(focus) if whole.scale < LEGIBLE * zoom => {
                Self { scale: READABLE * zoom, ..whole }.centred(focus, bounds, panel)
            }
            _ => whole,
        }
    }

    /// Moved, if need be, to bring the step's focus into sight.
    pub fn following(self, bounds: Bounds, panel: Pair) -> Self {
        let Some(focus @ [u, v, width, height]) = bounds.focus else { return self };
        let inside = |start: f64, size: f64, panel: f64| start >= 0.0 && start + size * self.scale <= panel;
        let in_sight =
            inside(self.x + u * self.scale, width, panel.0) && inside(self.y + v * self.scale, height, panel.1);
        if in_sight { self } else { self.centred(focus, bounds, panel) }
    }

    /// With `focus` as near the middle as the drawing's edges allow.
    fn centred(self, [u, v, width, height]: [f64; 4], bounds: Bounds, panel: Pair) -> Self {
        let place = |middle: f64, bounds: f64, panel: f64| {
            let spare = panel - bounds * self.scale;
            if spare > 0.0 { spare / 2.0 } else { (panel / 2.0 - middle * self.scale).max(spare - MARGIN).min(MARGIN) }
        };
        Self {
            x: place(u + width / 2.0, bounds.width, panel.0),
            y: place(v + height / 2.0, bounds.height, panel.1),
            ..self
        }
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
