//! Where the worker means the child to be: in the outline, or under her touch.

use crate::camera::flow::{Grid, Vector};

/// The half-width of the outline on the screen, in pixels...
const OUTLINE: f32 = 50.0;
/// ...and about that of a chest, for a touch.
const TOUCH: f32 = 12.0;

#[derive(Clone, Copy, Debug)]
pub struct Aim {
    /// From the middle of the picture.
    place: Vector,
    is_touch: bool,
}

impl Aim {
    pub fn new(touch: Option<(f32, f32)>, grid: Grid) -> Self {
        let (across, down) = touch.unwrap_or((0.5, 0.5));
        Self {
            place: Vector((across - 0.5) * grid.size.0, (down - 0.5) * grid.size.1),
            is_touch: touch.is_some(),
        }
    }

    /// Whether a movement with this mean centring may be the child's. After a touch, it must be about a chest's width from it.
    pub fn admits(self, centring: f32) -> bool {
        !self.is_touch || centring > 0.2
    }

    /// What the judge is told of such a movement: under a touch, it is as good as in the middle.
    pub fn as_described(self, centring: f32) -> f32 {
        if self.is_touch && self.admits(centring) { centring.max(0.9) } else { centring }
    }

    /// How well a place agrees with it, up to 1. It is never nothing: the child may be anywhere in the picture.
    pub fn centring(self, place: Vector) -> f32 {
        let reach = if self.is_touch { TOUCH } else { OUTLINE };
        1.0 / (1.0 + 0.5 * (place - self.place).squared() / (reach * reach))
    }
}
