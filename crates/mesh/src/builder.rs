//! The options of a mesh, and the order in which they take effect.

use crate::clip::{self, Ring, RingKind};
use crate::geometry::xy;
use crate::stretch::Stretch;
use crate::{Duplicates, Error, MAX_POINTS, Mesh, delaunay, given};

/// Makes a [`Mesh`] from `[x, y, z]` points.
///
/// A height that is NaN or infinite is missing, and the triangles round its point are left out.
/// Positions are compared to within rounding: 256 units in the last place of the largest
/// coordinate on each axis. The triangulation does not depend on the order of the points.
#[derive(Debug, Clone)]
#[must_use = "a builder does nothing until `build` is called"]
pub struct Builder<'a> {
    points: &'a [[f64; 3]],
    triangles: Option<&'a [[u32; 3]]>,
    breaklines: Vec<&'a [[f64; 3]]>,
    boundary: Vec<Ring>,
    domain: Vec<Ring>,
    max_edge: Option<f64>,
    rescale: bool,
    straight_border: bool,
    duplicates: Duplicates,
}

impl<'a> Builder<'a> {
    /// Starts the Delaunay triangulation of some points.
    pub fn new(points: &'a [[f64; 3]]) -> Self {
        Self {
            points,
            triangles: None,
            breaklines: Vec::new(),
            boundary: Vec::new(),
            domain: Vec::new(),
            max_edge: None,
            rescale: false,
            straight_border: false,
            duplicates: Duplicates::default(),
        }
    }

    /// Uses these triangles instead of triangulating. Each may run either way round.
    pub fn with_triangles(mut self, triangles: &'a [[u32; 3]]) -> Self {
        self.triangles = Some(triangles);
        self
    }

    /// Adds a line that edges must follow, such as a stream, a ridge or a kerb.
    ///
    /// Its heights prevail over those of points on it. Where breaklines cross, each is split, at
    /// the mean of their heights. A vertex whose height is NaN takes it from the points around.
    pub fn with_breakline(mut self, line: &'a [[f64; 3]]) -> Self {
        self.breaklines.push(line);
        self
    }

    /// Cuts the mesh to the inside of a ring, or of any of several. Rings may run either way
    /// round, and need not repeat their first point.
    ///
    /// The surface inside is unchanged: points outside still shape it, and it is not extended
    /// where the ring reaches beyond the points.
    pub fn with_boundary(mut self, ring: &[[f64; 2]]) -> Self {
        self.boundary.push(Ring {
            points: ring.to_vec(),
            kind: RingKind::Shell,
        });
        self
    }

    /// Cuts a hole in the last [boundary](Self::with_boundary), or in the whole mesh if there is none.
    pub fn with_hole(mut self, ring: &[[f64; 2]]) -> Self {
        self.boundary.push(Ring {
            points: ring.to_vec(),
            kind: RingKind::Hole,
        });
        self
    }

    /// Cuts the mesh to a rectangle, whatever the boundary.
    pub fn with_window(mut self, [x0, x1]: [f64; 2], [y0, y1]: [f64; 2]) -> Self {
        let points = vec![[x0, y0], [x1, y0], [x1, y1], [x0, y1]];
        self.boundary.insert(
            0,
            Ring {
                points,
                kind: RingKind::Window,
            },
        );
        self
    }

    /// Keeps only what lies on another mesh, so that its gaps and bays stay empty.
    pub fn with_domain(mut self, domain: &Mesh) -> Self {
        let ring = |corners: Vec<u32>| Ring {
            points: Vec::from_iter(corners.into_iter().map(|it| xy(domain.point(it)))),
            kind: RingKind::Domain,
        };
        self.domain = domain.boundary().into_iter().map(ring).collect();
        self
    }

    /// Makes the mesh as if y had the same range as x, which suits axes of unlike units.
    ///
    /// The mesh is still in the given coordinates. Its smooth surfaces are rescaled too, and the
    /// [longest edge](Self::with_max_edge) is in the units of x.
    pub fn with_rescale(mut self, rescale: bool) -> Self {
        self.rescale = rescale;
        self
    }

    /// Lets the border follow the outer rows of points that were set out in rows, where rounding or
    /// slight noise would leave slivers between them and the hull. Scattered points keep their hull.
    pub fn with_straight_border(mut self, straight: bool) -> Self {
        self.straight_border = straight;
        self
    }

    /// Leaves out every triangle that has a longer edge in plan, before any boundary cuts them.
    pub fn with_max_edge(mut self, length: f64) -> Self {
        self.max_edge = Some(length);
        self
    }

    /// Sets what becomes of points at the same position. By default their heights are averaged.
    pub fn with_duplicates(mut self, policy: Duplicates) -> Self {
        self.duplicates = policy;
        self
    }

    /// Makes the mesh. [`Mesh::warnings`] tells what had to be settled on the way.
    ///
    /// # Errors
    /// If a position is not finite, the points span no area, given triangles overlap or name a
    /// point that does not exist, or the options leave no triangle.
    pub fn build(&self) -> Result<Mesh, Error> {
        let on_lines: usize = self.breaklines.iter().map(|line| line.len()).sum();
        Error::check_count(self.points.len() + on_lines, MAX_POINTS, "points")?;
        if let Some(stretch) = self
            .rescale
            .then(|| Stretch::to_square(self.points))
            .flatten()
        {
            return self.build_stretched(stretch);
        }
        let mut mesh = match self.triangles {
            Some(_) if on_lines > 0 => return Err(Error::BreaklinesOnGivenTriangles),
            Some(triangles) => given::mesh(self.points, triangles, self.duplicates)?,
            None => delaunay::mesh(self.points, &self.breaklines, self.duplicates)?,
        };
        if self.straight_border && self.triangles.is_none() {
            mesh.straighten_border();
        }
        if mesh.points.iter().any(|p| p[2].is_nan()) {
            mesh.retain(|mesh, triangle| mesh.corners(triangle).iter().all(|p| !p[2].is_nan()))?;
        }
        if let Some(limit) = self.max_edge {
            mesh.limit_edges(limit)?;
        }
        if !self.domain.is_empty() {
            mesh = clip::clip(mesh, self.domain.clone())?;
            // Nothing beyond the domain may shape a smooth surface.
            mesh.uncut = None;
        }
        if self.boundary.is_empty() {
            return Ok(mesh);
        }
        clip::clip(mesh, self.boundary.clone())
    }

    fn build_stretched(&self, mut stretch: Stretch) -> Result<Mesh, Error> {
        let points = stretch.apply_to_all(self.points);
        let lines = Vec::from_iter(self.breaklines.iter().map(|it| stretch.apply_to_all(it)));
        let mut even = Builder {
            points: &points,
            breaklines: lines.iter().map(Vec::as_slice).collect(),
            rescale: false,
            ..self.clone()
        };
        let rings = even.boundary.iter_mut().chain(&mut even.domain);
        for [_, y] in rings.flat_map(|ring| &mut ring.points) {
            *y = stretch.apply(*y);
        }
        stretch.undo_in(even.build())
    }
}
