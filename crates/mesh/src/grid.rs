//! Meshes that split the cells of a grid.

use crate::geometry::{Point, checked, orient};
use crate::{Error, MAX_POINTS, Mesh};

/// Which diagonal splits each cell of a grid.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Diagonals {
    /// From lower left to upper right, with y up.
    Rising,
    /// From upper left to lower right.
    Falling,
    /// One way and the other, like the squares of a chessboard.
    Alternating,
    /// The one whose ends differ less in height, so that ridges and valleys stay whole.
    #[default]
    Data,
}

impl Diagonals {
    /// Whether a cell is split from its first corner to its third.
    fn joins_first(self, [a, b, c, d]: [Point; 4], parity: usize) -> bool {
        let slope = |from: Point, to: Point| (to[0] - from[0]) * (to[1] - from[1]);
        let rises = slope(a, c) >= slope(b, d);
        let (first, second) = ((a[2] - c[2]).abs(), (b[2] - d[2]).abs());
        match self {
            Self::Rising => rises,
            Self::Falling => !rises,
            Self::Alternating => parity.is_multiple_of(2),
            // On a tie the higher diagonal wins, so that a mirrored grid gives the mirrored mesh.
            Self::Data if first == second => a[2] + c[2] >= b[2] + d[2],
            Self::Data => first < second,
        }
    }
}

impl Mesh {
    /// Splits each cell of a grid in two. `sample(column, row)` gives the `[x, y, z]` of a node,
    /// which becomes point `row * columns + column`.
    ///
    /// A cell with one missing height keeps the triangle of the other three corners.
    ///
    /// # Errors
    /// If a position is not finite, cells fold over one another, or no triangle remains.
    pub fn from_grid(
        columns: usize,
        rows: usize,
        diagonals: Diagonals,
        mut sample: impl FnMut(usize, usize) -> [f64; 3],
    ) -> Result<Self, Error> {
        Error::check_count(columns.saturating_mul(rows), MAX_POINTS, "points")?;
        if columns < 2 || rows < 2 {
            return Err(Error::NoTriangles);
        }
        let nodes = (0..columns * rows).map(|node| checked(sample(node % columns, node / columns)));
        let points: Vec<Point> = nodes.collect::<Result<_, _>>()?;
        let mut triangles = Vec::with_capacity(2 * (columns - 1) * (rows - 1));
        for row in 0..rows - 1 {
            for column in 0..columns - 1 {
                let first = row * columns + column;
                let cell = [first, first + 1, first + 1 + columns, first + columns];
                let corners = cell.map(|node| points[node]);
                let halves = if splits_from_first(corners, diagonals, row + column) {
                    [[0, 1, 2], [0, 2, 3]]
                } else {
                    [[0, 1, 3], [1, 2, 3]]
                };
                for half in halves
                    .into_iter()
                    .filter(|half| half.iter().all(|&k| !corners[k][2].is_nan()))
                {
                    let [a, b, c] = half.map(|k| cell[k] as u32);
                    let turn = orient(corners[half[0]], corners[half[1]], corners[half[2]]);
                    if turn != 0.0 {
                        triangles.push(if turn > 0.0 { [a, b, c] } else { [a, c, b] });
                    }
                }
            }
        }
        let sources = (0..points.len() as u32).collect();
        Ok(Self {
            sources,
            ..Self::connect(points, triangles)?
        })
    }
}

/// The rule decides, unless a missing corner or a bent cell leaves no choice.
fn splits_from_first(corners: [Point; 4], diagonals: Diagonals, parity: usize) -> bool {
    let [a, b, c, d] = corners;
    let parts = |from, to, left, right| orient(from, to, left) * orient(from, to, right) < 0.0;
    match corners.iter().position(|corner| corner[2].is_nan()) {
        Some(missing) => missing % 2 == 1,
        None if diagonals.joins_first(corners, parity) => parts(a, c, b, d) || !parts(b, d, a, c),
        None => !parts(b, d, a, c) && parts(a, c, b, d),
    }
}
