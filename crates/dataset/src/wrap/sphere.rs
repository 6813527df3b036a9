//! Triangles on the sphere, for data that no plane of longitude and latitude holds whole.

use epure_mesh::{Builder, Mesh};

use super::unroll::unrolled;
use super::{Seam, TURN, east_of, eastward, window_on};
use crate::boundary::Boundary;
use crate::mesh_messages::explain;
use crate::reading::Reading;
use crate::values::Dial;
use crate::{Axes, Data, Dataset, Error, Extent};

/// A direction from the centre of the Earth.
pub(super) type Vector = [f64; 3];

pub(super) fn vector(&[longitude, latitude, _]: &[f64; 3]) -> Vector {
    let ((y, x), (z, r)) = (
        longitude.to_radians().sin_cos(),
        latitude.to_radians().sin_cos(),
    );
    [r * x, r * y, z]
}

/// The longitude and latitude that a vector of any length points to.
pub(super) fn place([x, y, z]: Vector) -> [f64; 2] {
    [y.atan2(x), z.atan2(x.hypot(y))].map(f64::to_degrees)
}

pub(super) fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub(super) fn cross(a: Vector, b: Vector) -> Vector {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i])
}

pub(super) fn minus(a: Vector, b: Vector) -> Vector {
    [0, 1, 2].map(|k| a[k] - b[k])
}

/// The length of the chord between two places, in radii of the Earth.
pub(super) fn chord(a: Vector, b: Vector) -> f64 {
    dot(minus(a, b), minus(a, b)).sqrt()
}

/// Positive if `point` lies outside the plane of a triangle that runs anticlockwise from outside.
pub(super) fn height_over([a, b, c]: [Vector; 3], point: Vector) -> f64 {
    dot(cross(minus(b, a), minus(c, a)), minus(point, a))
}

/// Positive if a triangle runs anticlockwise, seen from outside.
pub(super) fn turn(corners: [Vector; 3]) -> f64 {
    -height_over(corners, [0.0; 3])
}

/// Triangles whose sides are arcs of great circles, and which run anticlockwise from outside.
#[derive(Debug, Clone)]
pub(crate) struct Sphere {
    /// Longitude, latitude and value.
    pub points: Vec<[f64; 3]>,
    pub triangles: Vec<[u32; 3]>,
    /// How many of the first points are the file's.
    pub stations: usize,
    /// The meridian along which it is cut open.
    pub(super) west: f64,
}

impl Sphere {
    /// It is cut open where the longitudes of the `points` begin: at -180, or at 0.
    pub(super) fn new(points: Vec<[f64; 3]>, triangles: Vec<[u32; 3]>) -> Self {
        let is_positive = points.iter().any(|it| it[0] > 180.0 + super::SAME)
            && !points.iter().any(|it| it[0] < -super::SAME);
        Self {
            west: if is_positive { 0.0 } else { -180.0 },
            stations: points.len(),
            points,
            triangles,
        }
    }

    pub(super) fn corners(&self, triangle: [u32; 3]) -> [[f64; 3]; 3] {
        triangle.map(|it| self.points[it as usize])
    }

    /// Leaves out the triangles with a side that is longer than `limit`, in degrees of arc.
    fn limit_edges(&mut self, limit: f64) -> Result<(), epure_mesh::Error> {
        let vectors = Vec::from_iter(self.points.iter().map(vector));
        let longest = |triangle: &[u32; 3]| {
            let [a, b, c] = triangle.map(|it| vectors[it as usize]);
            let chord = chord(a, b).max(chord(b, c)).max(chord(c, a));
            2.0 * (chord / 2.0).min(1.0).asin().to_degrees()
        };
        let needed = self.triangles.iter().map(longest).fold(180.0, f64::min);
        (self.triangles).retain(|it| longest(it) <= limit + super::SAME);
        match self.triangles.is_empty() {
            true => Err(epure_mesh::Error::MaxEdge { limit, needed }),
            false => Ok(()),
        }
    }

    /// For each degree east of the cut, whether a triangle may reach into it.
    fn reached(&self) -> [bool; 360] {
        let mut reached = [false; 360];
        for [a, b, c] in self.triangles.iter().map(|&it| self.corners(it)) {
            for (from, to) in [(a[0], b[0]), (b[0], c[0]), (c[0], a[0])] {
                let way = eastward(from, to);
                let start = from + way.min(0.0) - self.west;
                for degree in start.floor() as i64..=(start + way.abs()).floor() as i64 {
                    reached[degree.rem_euclid(360) as usize] = true;
                }
            }
        }
        reached
    }

    /// Moves the cut to where it parts nothing, if there is such a place. Else gives the seam.
    fn cut_beside_data(&mut self) -> Option<f64> {
        let reached = self.reached();
        let Some(free) = reached.iter().rposition(|&it| !it) else {
            return Some(self.west);
        };
        if reached[0] && reached[359] {
            self.west = east_of(-180.0, self.west + free as f64 + 0.5);
        }
        None
    }

    /// The triangles in the plane of longitude and latitude, cut as asked.
    pub(super) fn mesh(
        &self,
        boundary: Option<&Boundary>,
        window: Option<Extent>,
        period: Option<f64>,
    ) -> Result<Mesh, epure_mesh::Error> {
        let (points, triangles) = unrolled(self, period);
        let make = |points: &[[f64; 3]], _: &[Vec<[f64; 3]>]| {
            let builder = Builder::new(points).with_triangles(&triangles);
            let builder = boundary.iter().fold(builder, |it, rings| rings.cut(it));
            let crop = |it, window: Extent| Builder::with_window(it, window.x(), window.y());
            window.into_iter().fold(builder, crop).build()
        };
        match period {
            Some(period) => Dial::build(period, &points, &[], make),
            None => make(&points, &[]),
        }
    }
}

impl Reading<'_> {
    /// The dataset of triangles on the sphere, cut as the options ask.
    pub(super) fn on_sphere(&mut self, mut sphere: Sphere, axes: Axes) -> Result<Dataset, Error> {
        if let Some(limit) = self.options.max_edge {
            let limited = sphere.limit_edges(limit);
            limited.map_err(|error| explain(&error, self, None))?;
        }
        let is_round = sphere.cut_beside_data().is_some();
        if is_round {
            sphere.west = self.seam_beside_boundary(sphere.west);
        }
        if let Some(window) = self.window {
            match window_on(window, [sphere.west, sphere.west + TURN]) {
                None => sphere.west = window.ascending().x()[0],
                moved => self.window = moved,
            }
        }
        let boundary = self.boundary(&axes, [[sphere.west, -90.0], [sphere.west + TURN, 90.0]])?;
        let mesh = sphere.mesh(boundary.as_ref(), self.window, self.stored_period(&axes));
        let mesh = mesh.map_err(|error| explain(&error, self, None))?;
        self.note_faults(boundary.as_ref());
        let ([low, high], west) = (mesh.bounds(), sphere.west);
        Ok(Dataset {
            seam: (low[0] == west && high[0] == west + TURN).then_some(Seam {
                west,
                is_interpolated: false,
            }),
            sphere: Some(sphere),
            boundary,
            ..self.dataset(Data::Mesh(mesh), axes)
        })
    }
}
