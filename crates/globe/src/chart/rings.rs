//! Polygons as borders, and back.

use std::collections::HashMap;

use geo_types::{Coord, LineString, MultiPolygon, Polygon};

use super::{Border, cross};

/// The rings of some polygons, each with the inside on its left.
pub(super) fn borders(polygons: &MultiPolygon) -> Vec<Border> {
    let border = |ring: &LineString, is_hole: bool| {
        let mut ring = ring.clone();
        if (area(&ring) < 0.0) != is_hole {
            ring.0.reverse();
        }
        Border::new(ring, [Some(0), None])
    };
    let mut borders = Vec::new();
    for polygon in polygons {
        borders.push(border(polygon.exterior(), false));
        borders.extend(polygon.interiors().iter().map(|hole| border(hole, true)));
    }
    borders
}

/// The polygons of borders that have the inside on their left.
pub(super) fn polygons(borders: Vec<Border>) -> MultiPolygon {
    let rings = linked(borders).into_iter().filter(|ring| ring.0.len() > 3);
    let (mut exteriors, holes): (Vec<_>, Vec<_>) = rings.partition(|ring| area(ring) > 0.0);
    exteriors.sort_by(|a, b| area(a).total_cmp(&area(b)));
    let mut polygons = Vec::from_iter(exteriors.into_iter().map(|it| Polygon::new(it, Vec::new())));
    for hole in holes {
        let within = (hole[0] + hole[1]) / 2.0;
        if let Some(owner) = polygons
            .iter_mut()
            .find(|it| encloses(it.exterior(), within))
        {
            owner.interiors_push(hole);
        }
    }
    MultiPolygon(polygons)
}

/// Joins lines end to start, into rings.
pub(super) fn linked(borders: Vec<Border>) -> Vec<LineString> {
    let key = |point: Coord| [point.x + 0.0, point.y + 0.0].map(f64::to_bits); // no negative zero
    let mut starting: HashMap<_, Vec<usize>> = HashMap::new();
    for (index, border) in borders.iter().enumerate() {
        starting.entry(key(border.line[0])).or_default().push(index);
    }
    let mut lines = Vec::from_iter(borders.into_iter().map(|it| Some(it.line)));
    let mut rings = Vec::new();
    for first in 0..lines.len() {
        let Some(mut ring) = lines[first].take() else {
            continue;
        };
        while !ring.is_closed() {
            let end = key(ring[ring.0.len() - 1]);
            let mut candidates = starting.get(&end).into_iter().flatten();
            match candidates.find_map(|&index| lines[index].take()) {
                Some(next) => ring.0.extend(&next.0[1..]),
                None => ring.close(),
            }
        }
        rings.push(ring);
    }
    rings
}

/// Twice the area, which is negative for a ring that runs clockwise.
fn area(ring: &LineString) -> f64 {
    let sides = ring.0.array_windows();
    sides.map(|&[a, b]| cross(a - ring[0], b - ring[0])).sum()
}

fn encloses(ring: &LineString, point: Coord) -> bool {
    let crosses = |&&[a, b]: &&[Coord; 2]| {
        (a.y > point.y) != (b.y > point.y) && (cross(b - a, point - a) > 0.0) == (b.y > a.y)
    };
    ring.0.array_windows().filter(crosses).count() % 2 == 1
}
