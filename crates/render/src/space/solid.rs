//! The triangles that a view shows.

use std::borrow::Cow;

use epure_iso::Grid;

use crate::Error;

/// Triangles in space. They may be open or closed, wound either way, and may cross each other.
#[derive(Debug, Clone, PartialEq)]
pub struct Solid<'a> {
    pub(super) vertices: Cow<'a, [[f64; 3]]>,
    pub(super) triangles: Cow<'a, [[u32; 3]]>,
    bounds: [[f64; 3]; 2],
}

impl<'a> Solid<'a> {
    /// `triangles` are indices into `vertices`. Neighbours must share theirs, or their edge is
    /// drawn as a rim.
    ///
    /// # Errors
    /// If there is no triangle, or a corner is no vertex or is not finite.
    pub fn new(
        vertices: impl Into<Cow<'a, [[f64; 3]]>>,
        triangles: impl Into<Cow<'a, [[u32; 3]]>>,
    ) -> Result<Self, Error> {
        let (vertices, triangles) = (vertices.into(), triangles.into());
        if triangles.is_empty() || triangles.len() > u32::MAX as usize / 3 {
            return Err(Error::Parameter(
                "a view needs from one triangle to a billion".into(),
            ));
        }
        let [mut low, mut high] = [[f64::MAX; 3], [f64::MIN; 3]];
        for &corner in triangles.as_flattened() {
            let vertex = vertices.get(corner as usize);
            let Some(vertex) = vertex.filter(|it| it.iter().all(|value| value.is_finite())) else {
                return Err(Error::Parameter(format!(
                    "the corner {corner} is no finite vertex"
                )));
            };
            for k in 0..3 {
                (low[k], high[k]) = (low[k].min(vertex[k]), high[k].max(vertex[k]));
            }
        }
        Ok(Self {
            vertices,
            triangles,
            bounds: [low, high],
        })
    }

    /// The surface of a grid, through one in `every` of its columns and rows, and the last. A cell
    /// is cut along its more level diagonal, and with one missing corner keeps the other three.
    ///
    /// # Errors
    /// If no cell has three samples.
    pub fn of_grid(grid: &Grid<'_>, every: usize) -> Result<Self, Error> {
        let kept = |count: usize| {
            let last = count.saturating_sub(1);
            Vec::from_iter((0..last).step_by(every.max(1)).chain([last]))
        };
        let (columns, rows) = (kept(grid.columns()), kept(grid.rows()));
        let mut vertices = Vec::with_capacity(columns.len() * rows.len());
        for &row in &rows {
            vertices.extend(columns.iter().map(|&column| {
                let [x, y] = grid.position(column, row).unwrap_or_default();
                [x, y, grid.value(column, row).unwrap_or(f64::NAN)]
            }));
        }
        let (width, z) = (columns.len(), |corner: usize| vertices[corner][2]);
        let mut triangles = Vec::with_capacity(2 * vertices.len());
        for a in (0..vertices.len() - width).filter(|a| (a + 1) % width != 0) {
            let [b, c, d] = [a + 1, a + 1 + width, a + width];
            let [one, other] = [z(a) - z(c), z(b) - z(d)].map(f64::abs);
            let halves = match one <= other || other.is_nan() {
                true => [[a, b, c], [a, c, d]],
                false => [[a, b, d], [b, c, d]],
            };
            let whole = halves
                .into_iter()
                .filter(|it| it.iter().all(|&corner| !z(corner).is_nan()));
            triangles.extend(whole.map(|it| it.map(|corner| corner as u32)));
        }
        Self::new(vertices, triangles)
    }

    /// The least and the greatest corner of the box around the triangles.
    pub fn bounds(&self) -> [[f64; 3]; 2] {
        self.bounds
    }
}
