//! Whether a point is inside.

use std::cmp::Ordering;

use crate::hull::Hull;
use crate::predicates::{open_axis, side, turn};
use crate::vector::Point;

/// Where a position lies with respect to a [`Hull`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Location {
    /// Strictly inside a solid.
    Inside,
    /// On a face, an edge or a vertex. All of a polygon or a segment is boundary.
    Boundary,
    /// Anywhere else, or not finite.
    Outside,
}

impl Hull {
    /// Whether a position is inside the hull or on its boundary: see [`Hull::locate`].
    pub fn contains(&self, position: [f64; 3]) -> bool {
        self.locate(position) != Location::Outside
    }

    /// Where a position lies, exactly. This takes time in proportion to the number of faces.
    pub fn locate(&self, position: [f64; 3]) -> Location {
        let [low, high] = self.bounds;
        if !(0..3).all(|axis| (low[axis]..=high[axis]).contains(&position[axis])) {
            return Location::Outside;
        }
        let touches = match self.dimension() {
            0 => true,
            1 => open_axis([self.positions[0], self.positions[1], position]).is_none(),
            2 => self.polygon_holds(position),
            _ => return self.locate_in_solid(position),
        };
        if touches {
            Location::Boundary
        } else {
            Location::Outside
        }
    }

    fn locate_in_solid(&self, position: Point) -> Location {
        let mut location = Location::Inside;
        for face in self.faces() {
            match side(face.plane(), position) {
                Ordering::Greater => return Location::Outside,
                Ordering::Equal => location = Location::Boundary,
                Ordering::Less => {}
            }
        }
        location
    }

    fn polygon_holds(&self, position: Point) -> bool {
        let face = self.face(0);
        let axis = self.polygon_axis();
        side(face.plane(), position).is_eq()
            && face.sides().all(|[from, to]| {
                turn([self.position(from), self.position(to), position], axis).is_ge()
            })
    }

    /// The axis from whose positive end a flat hull's face runs anticlockwise.
    pub(crate) fn polygon_axis(&self) -> usize {
        open_axis(self.face(0).plane()).unwrap_or(2)
    }
}
