//! Delaunay triangulation by `spade`, in an order that keeps it fast on any layout of points.

use std::borrow::Cow;

use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};

use crate::adjacency::in_point_order;
use crate::geometry::{Bounds, Point, Slack, checked, distance2, orient, xy};
use crate::sites::Sites;
use crate::{Duplicates, Error, Mesh, breaklines};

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
    let (sites, cdt, slack) = loop {
        let sites = Sites::new(&input, policy)?;
        let all = sites.points.iter().chain(&on_lines).copied();
        let slack = Slack::of(Bounds::of(all.clone()));
        check_spread(all, slack)?;
        let cdt = triangulate(&sites.points, 0..sites.points.len() as u32)?;
        let Some(leaders) = near_repeats(&cdt, slack, sites.points.len()) else {
            break (sites, cdt, slack);
        };
        for [point, site] in sites.members() {
            let leader = sites.points[leaders[site as usize] as usize];
            input.to_mut()[point as usize][..2].copy_from_slice(&leader[..2]);
        }
    };
    let mut warnings = Vec::from_iter(sites.warning);
    let (cdt, points, creases) = if on_lines.is_empty() {
        (cdt, sites.points, Vec::new())
    } else {
        breaklines::insert(cdt, sites.points, lines, slack, &mut warnings)?
    };
    let faces: Vec<[u32; 3]> = cdt
        .inner_faces()
        .map(|face| face.vertices().map(|v| v.data().point))
        .collect();
    drop(cdt);
    let triangles = in_point_order(&faces, points.len());
    drop(faces);
    let sources = sites.sources;
    let mut mesh = Mesh {
        creases,
        sources,
        warnings,
        ..Mesh::connect(points, triangles)?
    };
    mesh.peel_slivers().map_err(|_| Error::Collinear)?;
    Ok(mesh)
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
    let mut pairs: Vec<[u32; 2]> = cdt
        .undirected_edges()
        .map(|edge| edge.vertices().map(|v| *v.data()))
        .filter(|[a, b]| slack.same(flat(a), flat(b)))
        .map(|[a, b]| [a.point.min(b.point), a.point.max(b.point)])
        .collect();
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
