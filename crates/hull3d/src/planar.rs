//! Convex hulls in the plane.

use crate::error::Error;
use crate::hull::Hull;
use crate::predicates::turn;
use crate::vector::Point;

/// The convex hull of points in the plane, with a supporting line at each vertex.
///
/// It follows the rules of [`Hull`]: exact, with only true corners as vertices.
///
/// ```
/// let hull = epure_hull3d::PlanarHull::new(&[[2, 2], [0, 0], [1, 1], [2, 0], [0, 2], [1, 0]])?;
/// assert_eq!(hull.vertices(), [1, 3, 0, 4]);
/// assert_eq!(hull.support(1), Some([1.0, 1.0]));
/// # Ok::<(), epure_hull3d::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct PlanarHull {
    /// The same points at z = 0.
    flat: Hull,
    vertices: Vec<usize>,
}

impl PlanarHull {
    /// Finds the hull of points of `f64`, `f32` or integers of up to 32 bits.
    ///
    /// # Errors
    ///
    /// As [`Hull::new`].
    pub fn new<T: Copy + Into<f64>>(points: &[[T; 2]]) -> Result<Self, Error> {
        crate::error::check_count(points.len())?;
        let lifted: Vec<Point> = points
            .iter()
            .map(|&[x, y]| [x.into(), y.into(), 0.0])
            .collect();
        let flat = Hull::new(&lifted)?;
        let mut vertices = match flat.faces().next() {
            Some(face) => face.vertices().collect(),
            None => flat.vertices().to_vec(),
        };
        let is_before = |a: usize, b: usize| lifted[vertices[a]] < lifted[vertices[b]];
        let first = (0..vertices.len()).reduce(|a, b| if is_before(b, a) { b } else { a });
        vertices.rotate_left(first.unwrap_or(0));
        Ok(Self { flat, vertices })
    }

    /// 2 for a polygon, 1 for a segment and 0 for a point.
    pub fn dimension(&self) -> usize {
        self.flat.dimension()
    }

    /// The numbers of the vertices, anticlockwise from the one with the least x, then least y.
    pub fn vertices(&self) -> &[usize] {
        &self.vertices
    }

    /// The numbers of all other points, ascending.
    pub fn interior(&self) -> impl Iterator<Item = usize> + Clone {
        self.flat.interior()
    }

    /// A form `[a, b]` such that `a x + b y` is smaller at this vertex than at any other position
    /// of the cloud; see [`Hull::support`].
    pub fn support(&self, point: usize) -> Option<[f64; 2]> {
        self.flat.support(point).map(|[a, b, _]| [a, b])
    }

    /// The area, which is infinite if it overflows.
    pub fn area(&self) -> f64 {
        self.flat.area()
    }

    /// Whether a position is inside the hull or on its boundary, exactly.
    pub fn contains(&self, [x, y]: [f64; 2]) -> bool {
        self.flat.contains([x, y, 0.0])
    }
}

/// The corners of a flat cloud, anticlockwise seen along an axis that does not show it edge-on.
/// This is Andrew's monotone chain.
pub(crate) fn convex_polygon(points: &[Point], axis: usize) -> Vec<u32> {
    let flatten = |point: &Point| [point[(axis + 1) % 3], point[(axis + 2) % 3]];
    let mut sorted: Vec<([f64; 2], u32)> = outside_octagon(points, axis)
        // Adding zero turns -0 into 0, so that the total order keeps equal points together.
        .map(|index| {
            (
                flatten(&points[index]).map(|value| value + 0.0),
                index as u32,
            )
        })
        .collect();
    sorted.sort_unstable_by(|(a, i), (b, j)| {
        a[0].total_cmp(&b[0])
            .then(a[1].total_cmp(&b[1]))
            .then(i.cmp(j))
    });
    sorted.dedup_by_key(|(position, _)| *position);

    let order = sorted.iter().map(|&(_, index)| index);
    let mut corners = half_chain(points, axis, order.clone());
    corners.extend(half_chain(points, axis, order.rev()));
    corners
}

/// The corners met while turning only left, without the last, which starts the other half.
fn half_chain(points: &[Point], axis: usize, order: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut chain: Vec<u32> = Vec::new();
    for index in order {
        while let [.., a, b] = chain[..]
            && turn([a, b, index].map(|corner| points[corner as usize]), axis).is_le()
        {
            chain.pop();
        }
        chain.push(index);
    }
    chain.pop();
    chain
}

/// The points that are not strictly inside the extreme points in eight directions. A point on
/// the left of every side of a closed path is surrounded by it, however its corners were chosen.
fn outside_octagon(points: &[Point], axis: usize) -> impl Iterator<Item = usize> {
    let mut extremes = [(f64::NEG_INFINITY, points[0]); 8];
    for point in points {
        let (u, v) = (point[(axis + 1) % 3], point[(axis + 2) % 3]);
        let scores = [u, u + v, v, v - u, -u, -u - v, -v, u - v];
        for (extreme, score) in extremes.iter_mut().zip(scores) {
            if score > extreme.0 {
                *extreme = (score, *point);
            }
        }
    }
    let sides: Vec<[Point; 2]> = (0..8)
        .map(|corner| [extremes[corner].1, extremes[(corner + 1) % 8].1])
        .filter(|[from, to]| from != to)
        .collect();
    (0..points.len()).filter(move |&index| {
        let is_on_left = |&[from, to]: &[Point; 2]| turn([from, to, points[index]], axis).is_gt();
        sides.is_empty() || !sides.iter().all(is_on_left)
    })
}
