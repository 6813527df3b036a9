//! Lines that the triangulation must follow, and the heights along them.

use spade::{FloatTriangulation, Triangulation};

use crate::constraints::{Network, Role, Segment};
use crate::delaunay::Cdt;
use crate::geometry::{Point, Slack, foot, normalized, xy};
use crate::{Error, Warning};

/// Heights closer than this share of the largest are the same but for rounding.
const AGREEMENT: f64 = 1e-9;

/// A triangulation, its points, and its edges that lie on breaklines.
type Creased = (Cdt, Vec<Point>, Vec<[u32; 2]>);

/// Adds breaklines to a triangulation.
pub(crate) fn insert(
    cdt: Cdt,
    points: Vec<Point>,
    lines: &[&[Point]],
    slack: Slack,
    warnings: &mut Vec<Warning>,
) -> Result<Creased, Error> {
    let lines: Vec<Vec<Point>> = lines
        .iter()
        .map(|line| {
            line.iter()
                .map(|&p| with_height(normalized(p), &cdt, &points))
                .collect()
        })
        .collect::<Result<_, _>>()?;
    let mut network = Network::new(cdt, points, slack);
    let mut claims = Vec::new();
    // With every vertex in place first, no segment is split by a later vertex.
    let mut vertices = Vec::new();
    for &p in lines.iter().flatten() {
        let vertex = network.vertex(p)?;
        claims.push((network.cdt.vertex(vertex).data().point, p[2]));
        vertices.push(vertex);
    }
    let mut start = 0;
    for line in &lines {
        for (ends, handles) in line.windows(2).zip(vertices[start..].windows(2)) {
            let segment = Segment {
                ends: [ends[0], ends[1]],
                role: Role::Crease,
            };
            network.force([handles[0], handles[1]], segment)?;
        }
        start += line.len();
    }
    for (edge, Segment { ends: [a, b], .. }) in network.edges() {
        claims.extend(edge.map(|end| (end, foot(a, b, network.points[end as usize])[2])));
    }
    let creases = network.creases();
    settle_heights(&mut network.points, claims, warnings);
    Ok((network.cdt, network.points, creases))
}

/// Lays a vertex that has no height on the surface of the points.
fn with_height(p: Point, cdt: &Cdt, points: &[Point]) -> Result<Point, Error> {
    if !p[2].is_nan() {
        return Ok(p);
    }
    let height = cdt
        .barycentric()
        .interpolate(|v| points[v.data().point as usize][2], xy(p).into());
    let height = height.filter(|z| z.is_finite());
    height
        .map(|z| [p[0], p[1], z])
        .ok_or(Error::BreaklineWithoutHeight { at: xy(p) })
}

/// Gives each point on a breakline the mean of the heights that breaklines claim for it.
fn settle_heights(points: &mut [Point], mut claims: Vec<(u32, f64)>, warnings: &mut Vec<Warning>) {
    let tolerance = AGREEMENT * claims.iter().map(|claim| claim.1.abs()).fold(0.0, f64::max);
    claims.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    claims.dedup_by(|later, kept| later.0 == kept.0 && later.1 - kept.1 <= tolerance);
    for group in claims.chunk_by(|a, b| a.0 == b.0) {
        let point = &mut points[group[0].0 as usize];
        let used = group.iter().map(|claim| claim.1 / group.len() as f64).sum();
        let heights = [
            group[0].1.min(point[2]),
            group[group.len() - 1].1.max(point[2]),
        ];
        if heights[1] - heights[0] > tolerance {
            warnings.push(Warning::HeightsDisagree {
                at: xy(*point),
                heights,
                used,
            });
            point[2] = used;
        } else if point[2].is_nan() {
            point[2] = used;
        }
    }
}
