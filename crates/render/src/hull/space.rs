//! The cloud brought to unit size, so that a drawing works alike at 1e-120 and at 1e120.

use epure_hull3d::Viewpoint;
use kurbo::{Point, Rect, Vec2};

use super::Epure;
use crate::Error;

pub(super) struct Space {
    /// The middle of the box around the hull. Its image is each view's origin.
    pub centre: [f64; 3],
    /// The unit of images along each axis: half the longest side of that box, or if the axes are
    /// stretched, half the side along that axis.
    pub units: [f64; 3],
    /// The box around the hull's image in each view.
    pub extents: Vec<Rect>,
}

impl Space {
    pub fn around(epure: &Epure<'_>) -> Result<Self, Error> {
        let positions = epure.hull.positions();
        let bound = |pick: fn(f64, f64) -> f64| {
            positions.iter().fold(positions[0], |so_far, at| {
                [0, 1, 2].map(|i| pick(so_far[i], at[i]))
            })
        };
        let (low, high) = (bound(f64::min), bound(f64::max));
        let is_in_box = |at: &[f64; 3]| (0..3).all(|i| (low[i]..=high[i]).contains(&at[i]));
        let mut vertices = epure.hull.vertices().iter().zip(positions);
        if !epure.points.iter().all(is_in_box)
            || vertices.any(|(&vertex, at)| epure.points[vertex] != *at)
        {
            return Err(Error::Parameter(
                "the points are not those that the hull was made from".into(),
            ));
        }

        let halves = [0, 1, 2].map(|i| high[i] / 2.0 - low[i] / 2.0);
        let longest = halves.into_iter().fold(0.0, f64::max);
        let unit = |half: f64| match (half, longest) {
            (half, _) if epure.is_stretched && half > 0.0 => half,
            (_, longest) if longest > 0.0 => longest,
            _ => 1.0,
        };
        let mut space = Self {
            centre: [0, 1, 2].map(|i| f64::midpoint(low[i], high[i])),
            units: halves.map(unit),
            extents: Vec::new(),
        };
        for view in &epure.views {
            let images = positions
                .iter()
                .map(|&at| space.image(&view.viewpoint(), at).to_point());
            let extent = images
                .map(|at| Rect::from_points(at, at))
                .reduce(|a, b| a.union(b));
            space.extents.extend(extent);
        }
        Ok(space)
    }

    /// From where the hull itself shows the sides that its image shows from `viewpoint`.
    pub fn line_of_sight(&self, viewpoint: Viewpoint) -> Viewpoint {
        let longest = self.units.into_iter().fold(0.0, f64::max);
        if self.units == [longest; 3] {
            return viewpoint;
        }
        let direction = viewpoint.direction();
        Viewpoint::new([0, 1, 2].map(|i| direction[i] * (self.units[i] / longest)))
            .unwrap_or(viewpoint)
    }

    pub fn image(&self, viewpoint: &Viewpoint, position: [f64; 3]) -> Vec2 {
        let [x, y] =
            viewpoint.project([0, 1, 2].map(|i| (position[i] - self.centre[i]) / self.units[i]));
        Vec2::new(x, y)
    }
}

/// Where one view lies on the page.
#[derive(Clone, Copy)]
pub(super) struct Viewport<'a> {
    pub space: &'a Space,
    pub viewpoint: Viewpoint,
    pub origin: Point,
    /// Millimetres to the space's unit.
    pub scale: f64,
}

impl Viewport<'_> {
    pub fn point(&self, position: [f64; 3]) -> Point {
        self.origin + self.space.image(&self.viewpoint, position) * self.scale
    }
}
