//! Stereographic planes, which keep circles and angles, and the smooth surfaces that they give the
//! sphere.

use std::collections::HashMap;

use epure_mesh::{Interpolator, MAX_REFINED_TRIANGLES, Mesh, Method};

use super::TURN;
use super::sphere::{Sphere, Vector, cross, dot, place, vector};
use crate::values::{Dial, between};
use crate::{Dataset, Error};

/// The sine of the latitude up to which the surfaces of the two hemispheres are blended.
const BLEND: f64 = 0.35;

/// The sine of the latitude, in the other hemisphere, at which the plane of a pole ends.
const FAR: f64 = -0.95;

/// The stereographic plane that touches the sphere at one place, seen from outside.
#[derive(Debug, Clone, Copy)]
pub(super) struct Plane([Vector; 3]);

impl Plane {
    pub fn at(centre: &[f64; 3]) -> Self {
        let (up, east) = (vector(centre), vector(&[centre[0] + 90.0, 0.0, 0.0]));
        Self([east, cross(up, east), up])
    }

    /// The cosine of the angle from the centre.
    pub fn nearness(&self, vector: Vector) -> f64 {
        dot(self.0[2], vector)
    }

    pub fn image(&self, vector: Vector) -> [f64; 2] {
        let [x, y, z] = self.0.map(|axis| dot(axis, vector));
        [x, y].map(|it| it / (1.0 + z))
    }

    pub fn point(&self, point: &[f64; 3]) -> [f64; 3] {
        let [x, y] = self.image(vector(point));
        [x, y, point[2]]
    }

    /// The longitude and latitude of a point of the plane.
    pub fn place(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let own = [2.0 * x, 2.0 * y, 1.0 - x * x - y * y];
        place([0, 1, 2].map(|k| dot(own, self.0.map(|axis| axis[k]))))
    }
}

/// A place on the sphere, as a weighted mean of three others.
type Spot = [(Vector, f64); 3];

fn direction(spot: &Spot) -> Vector {
    [0, 1, 2].map(|k| spot.iter().map(|(vector, weight)| vector[k] * weight).sum())
}

impl Sphere {
    /// The values of a smooth surface through the points, or NaN where there is none.
    fn smooth(&self, method: Method, spots: &[Spot], dial: Option<Dial>) -> Vec<f64> {
        let Some(dial) = dial else {
            return self.blended(method, spots, |z| z);
        };
        let [cosines, sines] = [0, 1].map(|it| self.blended(method, spots, |z| dial.part(it, z)));
        let parts = cosines.into_iter().zip(sines);
        parts.map(|(x, y)| dial.value(x, y)).collect()
    }

    fn blended(&self, method: Method, spots: &[Spot], height: impl Fn(f64) -> f64) -> Vec<f64> {
        let mut sums = vec![[0.0; 2]; spots.len()];
        for plane in [90.0, -90.0].map(|latitude| Plane::at(&[0.0, latitude, 0.0])) {
            let is_held = |it: &&[f64; 3]| it[2].is_finite() && plane.nearness(vector(it)) > FAR;
            let points = self.points.iter().filter(is_held);
            let points = Vec::from_iter(points.map(|&[x, y, z]| plane.point(&[x, y, height(z)])));
            let Ok(mesh) = Mesh::delaunay(&points) else {
                continue;
            };
            let surface = Interpolator::new(&mesh, method);
            for (spot, sum) in spots.iter().zip(&mut sums) {
                let share = (plane.nearness(direction(spot)) / BLEND / 2.0 + 0.5).clamp(0.0, 1.0);
                let weight = share * share * (3.0 - 2.0 * share);
                // The mean of the images stays within a triangle of the plane, as an arc may not.
                let at = [0, 1].map(|k| spot.iter().map(|it| plane.image(it.0)[k] * it.1).sum());
                if let Some(z) = (weight > 0.0).then(|| surface.value(at)).flatten() {
                    *sum = [sum[0] + weight * z, sum[1] + weight];
                }
            }
        }
        sums.into_iter().map(|[sum, of]| sum / of).collect()
    }

    /// The same triangles with each side cut into `pieces`, and the new points on Akima's surface.
    fn refined(&self, pieces: u32, dial: Option<Dial>, period: Option<f64>) -> Self {
        let (mut fine, mut spots) = (self.clone(), Vec::new());
        fine.triangles.clear();
        let mut known = HashMap::new();
        for &triangle in &self.triangles {
            let mut node = |[i, j]: [u32; 2]| {
                let steps = [pieces - i - j, i, j];
                let mut key = [0, 1, 2].map(|k| (steps[k], triangle[k] * steps[k].min(1)));
                key.sort_unstable();
                if key[2].0 == pieces {
                    return key[2].1;
                }
                *known.entry(key).or_insert_with(|| {
                    let corners = self.corners(triangle);
                    let weights = steps.map(|it| f64::from(it) / f64::from(pieces));
                    let spot = [0, 1, 2].map(|k| (vector(&corners[k]), weights[k]));
                    let [x, y] = place(direction(&spot));
                    let share = weights[1] / (weights[0] + weights[1]);
                    let z = between([corners[0][2], corners[1][2]], share, period);
                    let z = between([z, corners[2][2]], weights[2], period);
                    spots.push(spot);
                    fine.points.push([x, y, z]);
                    fine.points.len() as u32 - 1
                })
            };
            for (i, j) in (0..pieces).flat_map(|j| (0..pieces - j).map(move |i| (i, j))) {
                let upright = [[i, j], [i + 1, j], [i, j + 1]].map(&mut node);
                let inverted = (i + j + 1 < pieces)
                    .then(|| [[i + 1, j], [i + 1, j + 1], [i, j + 1]].map(&mut node));
                fine.triangles.extend([upright].into_iter().chain(inverted));
            }
        }
        let heights = self.points.iter().map(|it| it[2]);
        let low = heights.clone().fold(f64::NAN, f64::min);
        let high = heights.fold(f64::NAN, f64::max);
        let added = fine.points[self.points.len()..].iter_mut();
        for (point, z) in added.zip(self.smooth(Method::Akima, &spots, dial)) {
            match dial {
                _ if z.is_nan() => {}
                Some(_) => point[2] = z,
                None => point[2] = z.max(low).min(high),
            }
        }
        fine
    }
}

impl Dataset {
    /// The [`mesh`](Self::mesh) with each side cut into `pieces`, on a smooth surface that has no
    /// step at the [`seam`](Self::seam).
    ///
    /// # Errors
    /// If the data is no mesh, or there would be too many triangles.
    pub fn smooth_mesh(&self, pieces: usize) -> Result<Mesh, Error> {
        let (mesh, period) = (self.mesh()?, self.axes.period());
        let finer = match (&self.sphere, period) {
            (Some(sphere), _) => {
                let count = (sphere.triangles.len()).saturating_mul(pieces.saturating_pow(2));
                if count > MAX_REFINED_TRIANGLES {
                    let (what, limit) = ("triangles in the refined mesh", MAX_REFINED_TRIANGLES);
                    Err(epure_mesh::Error::TooMany { what, limit })
                } else {
                    let dial = period.map(|it| Dial::new(it, mesh));
                    let fine = sphere.refined(pieces.max(1) as u32, dial, period);
                    fine.mesh(self.boundary.as_ref(), self.window, period)
                }
            }
            (None, Some(period)) => mesh.refine_periodic(pieces, period),
            (None, None) => mesh.refine(pieces),
        };
        let finer = finer.and_then(|it| self.level_at_seam(it));
        finer.map_err(|error| Error::data("", error.to_string()))
    }

    /// Gives the east edge of a mesh the heights of its west edge.
    fn level_at_seam(&self, mesh: Mesh) -> Result<Mesh, epure_mesh::Error> {
        let Some(west) = self.seam() else {
            return Ok(mesh);
        };
        let key = |latitude: f64| (latitude * 1e9).round() as i64;
        let edge = mesh.points().iter().filter(|it| it[0] == west);
        let heights: HashMap<_, _> = edge.map(|it| (key(it[1]), it[2])).collect();
        let twin = |&[x, y, _]: &[f64; 3]| heights.get(&key(y)).filter(|_| x == west + TURN);
        let twins = Vec::from_iter(mesh.points().iter().map(twin));
        // The mesh from before a cut has other points, and is not used again.
        mesh.with_heights(|index, z| *twins.get(index).copied().flatten().unwrap_or(&z))
    }

    /// Moves `values`, which lie at `places` on the flat triangles of a sphere, onto a curved surface.
    pub(crate) fn curve_on_sphere(
        &self,
        method: Method,
        places: impl Iterator<Item = [f64; 2]>,
        values: &mut [f64],
    ) {
        let (Some(sphere), Ok(mesh)) = (&self.sphere, self.mesh()) else {
            return;
        };
        let spot = |[x, y]: [f64; 2]| [1.0, 0.0, 0.0].map(|it| (vector(&[x, y, 0.0]), it));
        let dial = self.axes.period().map(|it| Dial::new(it, mesh));
        let curved = sphere.smooth(method, &Vec::from_iter(places.map(spot)), dial);
        for (value, z) in values.iter_mut().zip(curved) {
            if !value.is_nan() && !z.is_nan() {
                *value = z;
            }
        }
    }
}
