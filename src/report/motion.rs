//! What came from what in one step. A lab says only this, and the page turns it into an animation.
//!
//! Whatever enters, leaves or changes place between two frames is animated without being named here.

use super::Id;

/// The thing with an id, as it stands in one panel. The rules under "Read as" are in the panel `reading`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Anchor {
    pub panel: &'static str,
    pub id: Id,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    /// A copy of the first travels to the second, turning into it word by word. Where the first is gone after the
    /// step, it is seen to leave. Where the second is new, it is not seen until the copy arrives.
    Travel(Anchor, Anchor),
    /// A marker runs along an edge of a drawing.
    Along(Anchor),
}

impl Id {
    pub const fn within(self, panel: &'static str) -> Anchor {
        Anchor { panel, id: self }
    }
}

impl Anchor {
    pub const fn to(self, target: Anchor) -> Motion {
        Motion::Travel(self, target)
    }
}
