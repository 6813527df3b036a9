//! The camera of hulls and of views in space. It brings things to unit size, so that a drawing
//! works alike at 1e-120 and at 1e120.

use epure_hull3d::Viewpoint;
use kurbo::{Point, Vec2};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Camera {
    /// The point whose image is each view's origin.
    pub centre: [f64; 3],
    /// The unit of images along each axis. A negative one turns its axis over.
    pub units: [f64; 3],
}

impl Camera {
    /// From where a body itself shows the sides that its image shows from `viewpoint`.
    pub fn line_of_sight(&self, viewpoint: Viewpoint) -> Viewpoint {
        let longest = self.units.into_iter().fold(0.0, f64::max);
        if self.units == [longest; 3] {
            return viewpoint;
        }
        let direction = viewpoint.direction();
        Viewpoint::new([0, 1, 2].map(|i| direction[i] * (self.units[i] / longest)))
            .unwrap_or(viewpoint)
    }

    /// A position from the centre, in the units.
    pub fn reduced(&self, position: [f64; 3]) -> [f64; 3] {
        [0, 1, 2].map(|i| (position[i] - self.centre[i]) / self.units[i])
    }

    pub fn image(&self, viewpoint: &Viewpoint, position: [f64; 3]) -> Vec2 {
        let [x, y] = viewpoint.project(self.reduced(position));
        Vec2::new(x, y)
    }
}

/// Where one view lies on the page.
#[derive(Clone, Copy)]
pub(crate) struct Viewport {
    pub camera: Camera,
    pub viewpoint: Viewpoint,
    pub origin: Point,
    /// Millimetres to the camera's unit.
    pub scale: f64,
}

impl Viewport {
    pub fn point(&self, position: [f64; 3]) -> Point {
        self.origin + self.camera.image(&self.viewpoint, position) * self.scale
    }
}
