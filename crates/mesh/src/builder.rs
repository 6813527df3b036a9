//! The options of a mesh, and the order in which they take effect.

use crate::clip::{self, Ring, RingKind};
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
    max_edge: Option<f64>,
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
            max_edge: None,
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
        let mut mesh = match self.triangles {
            Some(_) if on_lines > 0 => return Err(Error::BreaklinesOnGivenTriangles),
            Some(triangles) => given::mesh(self.points, triangles, self.duplicates)?,
            None => delaunay::mesh(self.points, &self.breaklines, self.duplicates)?,
        };
        if mesh.points.iter().any(|p| p[2].is_nan()) {
            mesh.retain(|mesh, triangle| mesh.corners(triangle).iter().all(|p| !p[2].is_nan()))?;
        }
        if let Some(limit) = self.max_edge {
            mesh.limit_edges(limit)?;
        }
        if self.boundary.is_empty() {
            return Ok(mesh);
        }
        clip::clip(mesh, self.boundary.clone())
    }
}
