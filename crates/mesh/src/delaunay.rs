//! Delaunay triangulation by `spade`, in an order that keeps it fast on any layout of points.

use std::borrow::Cow;

use spade::handles::{DirectedEdgeHandle, FixedVertexHandle};
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};

use crate::adjacency::{NONE, accumulate};
use crate::geometry::{Bounds, Point, Slack, checked, distance2, orient, xy};
use crate::sites::Sites;
use crate::{Duplicates, Error, Mesh, breaklines, patches};

/// A vertex of the triangulation, which knows its place among the mesh's points.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Vertex {
    pub at: [f64; 2],
    pub point: u32,
}

impl HasPosition for Vertex {
    type Scalar = f64;

    #[inline]
    fn position(&self) -> Point2<f64> {
        self.at.into()
    }
}

pub(crate) type Cdt = ConstrainedDelaunayTriangulation<Vertex>;

/// Triangulates points, keeping to breaklines.
pub(crate) fn mesh(input: &[Point], lines: &[&[Point]], policy: Duplicates) -> Result<Mesh, Error> {
    let on_lines: Vec<Point> = lines
        .concat()
        .into_iter()
        .map(checked)
        .collect::<Result<_, _>>()?;
    let mut input = Cow::Borrowed(input);
    let (sites, net, slack) = loop {
        let sites = Sites::new(&input, policy)?;
        let all = sites.points.iter().chain(&on_lines).copied();
        let bounds = Bounds::of(all.clone());
        let slack = Slack::of(bounds);
        if !is_plainly_spread(&sites.points, bounds, slack) {
            check_spread(all, slack)?;
        }
        let (points, count) = (&sites.points, sites.points.len());
        let (net, leaders) = if on_lines.is_empty() {
            let sides = Sides::of_points(points, bounds)?;
            let leaders = leaders(sides.short_edges(points, slack), count);
            (Net::Free(sides), leaders)
        } else {
            let cdt = triangulate(points, 0..count as u32)?;
            let leaders = near_repeats(&cdt, slack, count);
            (Net::ToConstrain(cdt), leaders)
        };
        let Some(leaders) = leaders else {
            break (sites, net, slack);
        };
        for [point, site] in sites.members() {
            let leader = sites.points[leaders[site as usize] as usize];
            input.to_mut()[point as usize][..2].copy_from_slice(&leader[..2]);
        }
    };
    let mut warnings = Vec::from_iter(sites.warning);
    let (Sides { triangles, twins }, points, creases) = match net {
        Net::Free(sides) => (sides, sites.points, Vec::new()),
        Net::ToConstrain(cdt) => {
            let (cdt, points, creases) =
                breaklines::insert(cdt, sites.points, lines, slack, &mut warnings)?;
            (Sides::of(&cdt, points.len()), points, creases)
        }
    };
    let mut mesh = Mesh {
        creases,
        sources: sites.sources,
        warnings,
        ..Mesh::with_twins(points, triangles, twins)?
    };
    mesh.peel_slivers().map_err(|_| Error::Collinear)?;
    Ok(mesh)
}

/// The triangulation of the points alone.
enum Net {
    Free(Sides),
    ToConstrain(Cdt),
}

/// The faces of a triangulation, and the twin of each of their sides.
pub(crate) struct Sides {
    pub triangles: Vec<[u32; 3]>,
    pub twins: Vec<u32>,
}

impl Sides {
    /// Triangulates distinct points, which follow the curve through their `bounds`.
    fn of_points(points: &[Point], bounds: Bounds) -> Result<Self, Error> {
        if points.len() >= patches::LEAST_POINTS
            && let Some(sides) = patches::sides(points, bounds, patches::PATCH)?
        {
            return Ok(sides);
        }
        Ok(Self::of(
            &triangulate(points, 0..points.len() as u32)?,
            points.len(),
        ))
    }

    /// Triangles come in the order of their lowest point, and start there. Since points are numbered
    /// along a curve, neighbours then lie close in memory.
    ///
    /// The edges are read in the order in which they are stored, since going round a face or a
    /// vertex would miss the cache at each step.
    pub fn of(cdt: &Cdt, points: usize) -> Self {
        let point_of = Vec::from_iter(cdt.vertices().map(|vertex| vertex.data().point));
        // For both ways along each edge, the point that it leaves and the face on its left.
        let edges = || {
            cdt.undirected_edges().map(|edge| {
                let half = |half: DirectedEdgeHandle<'_, _, _, _, _>| {
                    (point_of[half.from().index()], half.face().index())
                };
                (half(edge.as_directed()), half(edge.as_directed().rev()))
            })
        };
        // The lowest point of each face, and its first side.
        let mut faces = vec![[NONE; 2]; cdt.num_all_faces()];
        for ((from, left), (to, right)) in edges() {
            faces[left][0] = faces[left][0].min(from);
            faces[right][0] = faces[right][0].min(to);
        }
        let outer = cdt.outer_face().index();
        let inner = || (0..cdt.num_all_faces()).filter(|&face| face != outer);
        let mut cursors = vec![0; points + 1];
        inner().for_each(|face| cursors[faces[face][0] as usize + 1] += 3);
        accumulate(&mut cursors);
        for face in inner() {
            let cursor = &mut cursors[faces[face][0] as usize];
            faces[face][1] = *cursor;
            *cursor += 3;
        }

        let mut triangles = vec![[0; 3]; cdt.num_inner_faces()];
        let mut twins = vec![0; 3 * triangles.len()];
        let corners = triangles.as_flattened_mut();
        let side = |face: usize, from: u32, to: u32| {
            let [lowest, first] = faces[face];
            // The outer face's sides stay at `NONE`.
            first.saturating_add(u32::from(from != lowest) + u32::from(to == lowest))
        };
        for ((from, left), (to, right)) in edges() {
            let (forth, back) = (side(left, from, to), side(right, to, from));
            for (side, corner, twin) in [(forth, from, back), (back, to, forth)] {
                if side != NONE {
                    (corners[side as usize], twins[side as usize]) = (corner, twin);
                }
            }
        }
        Self { triangles, twins }
    }

    /// The edges whose ends differ only by rounding, each with its lower point first.
    fn short_edges(&self, points: &[Point], slack: Slack) -> Vec<[u32; 2]> {
        let mut short = Vec::new();
        for &[a, b, c] in &self.triangles {
            for [from, to] in [[a, b], [b, c], [c, a]] {
                if slack.same(points[from as usize], points[to as usize]) {
                    short.push([from.min(to), from.max(to)]);
                }
            }
        }
        short
    }
}

/// Whether three of the points span more area than rounding could give any that lie in line.
fn is_plainly_spread(points: &[Point], bounds: Bounds, slack: Slack) -> bool {
    let [first, .., last] = *points else {
        return false;
    };
    let [low, high] = [bounds.min, bounds.max].map(|[x, y]| [x, y, 0.0]);
    orient(first, points[points.len() / 3], last).abs() > 8.0 * slack.area(low, high)
}

/// Refuses points that span no area.
fn check_spread(points: impl Iterator<Item = Point> + Clone, slack: Slack) -> Result<(), Error> {
    let farthest = |from: Point| {
        points
            .clone()
            .max_by(|&a, &b| distance2(from, a).total_cmp(&distance2(from, b)))
            .unwrap_or(from)
    };
    let a = farthest(
        points
            .clone()
            .next()
            .ok_or(Error::TooFewPoints { found: 0 })?,
    );
    let b = farthest(a);
    if !points.clone().all(|p| slack.on_line(a, b, p)) {
        Ok(())
    } else if points.clone().all(|p| xy(p) == xy(a) || xy(p) == xy(b)) {
        Err(Error::TooFewPoints {
            found: if xy(a) == xy(b) { 1 } else { 2 },
        })
    } else {
        Err(Error::Collinear)
    }
}

/// Triangulates the points that `order` lists, which are distinct and follow a space-filling curve.
///
/// They go in by rounds, each a random sample four times the size of the last. Randomness bounds
/// the number of flips, which a sweep lets grow quadratically on straight survey lines, and the
/// curve keeps each search short.
pub(crate) fn triangulate(
    points: &[Point],
    order: impl ExactSizeIterator<Item = u32> + Clone,
) -> Result<Cdt, Error> {
    let count = order.len();
    let mut cdt = Cdt::with_capacity(count, 3 * count, 2 * count);
    let mut insert = |point: u32| add(&mut cdt, points, point).map(drop);
    // Until there is a triangle, each insertion sorts all the earlier ones.
    let mut first = order.clone();
    if let (Some(a), Some(b)) = (first.next(), first.last()) {
        let [pa, pb] = [a, b].map(|i| points[i as usize]);
        let c = order
            .clone()
            .find(|&c| orient(pa, pb, points[c as usize]) != 0.0);
        let Some(c) = c else {
            let vertices = order.map(|point| Vertex {
                at: xy(points[point as usize]),
                point,
            });
            return Cdt::bulk_load(vertices.collect())
                .map_err(|_| Error::BadPosition { at: xy(pa) });
        };
        [a, b, c].into_iter().try_for_each(&mut insert)?;
    }
    let mut rounds = vec![Vec::new(); 33];
    for (rank, point) in order.enumerate() {
        rounds[scramble(rank as u64).leading_zeros() as usize / 2].push(point);
    }
    rounds.into_iter().rev().flatten().try_for_each(insert)?;
    Ok(cdt)
}

/// Inserts one point, searching from the last.
pub(crate) fn add(cdt: &mut Cdt, points: &[Point], point: u32) -> Result<FixedVertexHandle, Error> {
    let at = xy(points[point as usize]);
    cdt.insert(Vertex { at, point })
        .map_err(|_| Error::BadPosition { at })
}

/// A fixed stand-in for a random number.
fn scramble(index: u64) -> u64 {
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
    let mixed = (index + 1).wrapping_mul(GOLDEN);
    let mixed = (mixed ^ mixed >> 31).wrapping_mul(GOLDEN);
    (mixed ^ mixed >> 29).wrapping_mul(GOLDEN)
}

/// If some vertices differ only by rounding, the point that should stand for each of `count`.
pub(crate) fn near_repeats(cdt: &Cdt, slack: Slack, count: usize) -> Option<Vec<u32>> {
    let flat = |v: &Vertex| [v.at[0], v.at[1], 0.0];
    let pairs: Vec<[u32; 2]> = cdt
        .undirected_edges()
        .map(|edge| edge.vertices().map(|v| *v.data()))
        .filter(|[a, b]| slack.same(flat(a), flat(b)))
        .map(|[a, b]| [a.point.min(b.point), a.point.max(b.point)])
        .collect();
    leaders(pairs, count)
}

/// The point that should stand for each of `count`, if there are any `pairs` to merge.
fn leaders(mut pairs: Vec<[u32; 2]>, count: usize) -> Option<Vec<u32>> {
    if pairs.is_empty() {
        return None;
    }
    pairs.sort_unstable();
    let mut leaders: Vec<u32> = (0..count as u32).collect();
    for [low, high] in pairs {
        leaders[high as usize] = leaders[low as usize];
    }
    Some(leaders)
}
