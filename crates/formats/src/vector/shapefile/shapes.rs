//! Features as the crate's shapes.

use shapefile::{NO_DATA, PointZ, Polygon, Polyline, PolylineZ};

use crate::vector::feature::Point;

pub(super) fn point([x, y]: Point) -> shapefile::Point {
    shapefile::Point::new(x, y)
}

pub(super) fn point_at([x, y]: Point, z: f64) -> PointZ {
    PointZ::new(x, y, z, NO_DATA)
}

pub(super) fn line(path: &[Point]) -> Polyline {
    Polyline::new(path.iter().copied().map(point).collect())
}

pub(super) fn line_at(path: &[Point], z: f64) -> PolylineZ {
    PolylineZ::new(path.iter().map(|&it| point_at(it, z)).collect())
}

/// Only its direction tells a shell, which runs clockwise, from a hole.
pub(super) fn polygon(parts: &[&[&[Point]]]) -> Polygon {
    let rings = parts.iter().flat_map(|rings| rings.iter().enumerate());
    let rings = rings.map(|(place, ring)| {
        let mut points = Vec::from_iter(ring.iter().copied().map(point));
        if is_clockwise(ring) != (place == 0) {
            points.reverse();
        }
        points
    });
    // By way of lines, the crate does not turn them again, as it would slivers far from the origin.
    Polyline::with_parts(rings.collect()).into()
}

fn is_clockwise(ring: &[Point]) -> bool {
    let near = |it: Point| [it[0] - ring[0][0], it[1] - ring[0][1]];
    let sides = ring.windows(2).map(|it| [near(it[0]), near(it[1])]);
    sides.map(|[a, b]| a[0] * b[1] - a[1] * b[0]).sum::<f64>() < 0.0
}
