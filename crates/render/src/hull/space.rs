//! The camera that suits a cloud, and the room that its views take.

use kurbo::Rect;

use super::Epure;
use crate::Error;
use crate::camera::Camera;

pub(super) struct Space {
    /// On the middle of the box around the hull. Its unit is half the longest side of that box, or
    /// if the axes are stretched, half the side along each.
    pub camera: Camera,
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
            camera: Camera {
                centre: [0, 1, 2].map(|i| f64::midpoint(low[i], high[i])),
                units: halves.map(unit),
            },
            extents: Vec::new(),
        };
        for view in &epure.views {
            let images = positions
                .iter()
                .map(|&at| space.camera.image(&view.viewpoint(), at).to_point());
            let extent = images
                .map(|at| Rect::from_points(at, at))
                .reduce(|a, b| a.union(b));
            space.extents.extend(extent);
        }
        Ok(space)
    }
}
