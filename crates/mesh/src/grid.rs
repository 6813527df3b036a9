//! Meshes that split the cells of a grid.

use std::collections::BTreeMap;

use crate::geometry::{Bounds, Point, Slack, checked, orient};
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
    /// A cell with one missing height keeps the triangle of the other three corners. Where the
    /// grid's frame meets itself, as at the seam or the pole of a polar grid, nodes of one height
    /// are joined, and the triangles use only the first of them.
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
        let mut points: Vec<Point> = nodes.collect::<Result<_, _>>()?;
        let leaders = join_frame(&mut points, columns, rows);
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
                    let [a, b, c] = half
                        .map(|k| cell[k] as u32)
                        .map(|node| leaders.get(&node).copied().unwrap_or(node));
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

/// Puts the nodes of the frame that coincide but for rounding in one place. Gives the node that
/// stands for each whose height agrees too, so that a surface is smooth there. The others are the
/// two sides of a cliff.
fn join_frame(points: &mut [Point], columns: usize, rows: usize) -> BTreeMap<u32, u32> {
    let last_row = (rows - 1) * columns;
    let across = (0..columns).map(|column| [column, last_row + column]);
    let down = (0..rows).map(|row| [row * columns, row * columns + columns - 1]);
    let mut frame: Vec<usize> = across.chain(down).flatten().collect();
    frame.sort_unstable();
    frame.dedup();
    let slack = Slack::of(Bounds::of(frame.iter().map(|&node| points[node])));
    let heights = frame.iter().map(|&node| points[node][2].abs());
    let play = Slack::RELATIVE * heights.fold(0.0, f64::max);

    // Places are filed in boxes as large as the slack, so only nine need be searched.
    let mut places: BTreeMap<[i64; 2], Point> = BTreeMap::new();
    let mut members: Vec<([i64; 2], usize)> = Vec::new();
    for node in frame {
        let point = points[node];
        let [x, y] = [0, 1].map(|k| (point[k] / slack.0[k]).floor() as i64);
        let mut around = (0..9).map(|k| [x + k % 3 - 1, y + k / 3 - 1]);
        let is_near = |key: &[i64; 2]| places.get(key).is_some_and(|&at| slack.same(at, point));
        let key = around.find(is_near).unwrap_or([x, y]);
        points[node][..2].copy_from_slice(&places.entry(key).or_insert(point)[..2]);
        members.push((key, node));
    }
    let height = |node: usize| points[node][2];
    members.sort_by(|a, b| a.0.cmp(&b.0).then(height(a.1).total_cmp(&height(b.1))));
    let groups = members.chunk_by(|a, b| a.0 == b.0 && (height(b.1) - height(a.1)).abs() <= play);
    let mut leaders = BTreeMap::new();
    for group in groups.filter(|group| group.len() > 1) {
        let nodes = group.iter().map(|member| member.1 as u32);
        let first = nodes.clone().min().unwrap_or_default();
        leaders.extend(nodes.map(|node| (node, first)));
    }
    leaders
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
