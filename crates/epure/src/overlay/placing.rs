//! Takes features from their file's system into a map's plane.

use epure_formats::Crs;
use epure_formats::vector::{self, Features};
use epure_globe::Chart;
use epure_globe::geo_types::{LineString, Polygon};
use epure_render::map::Feature;

use crate::cartography::Cartography;

type Path = Vec<[f64; 2]>;

/// The system that they state, or WGS 84 for degrees without one.
pub(super) fn crs_of(features: &Features) -> Option<Crs> {
    let degrees = || features.is_geographic().then(|| Crs::from_epsg(4326));
    features.crs().cloned().or_else(degrees)
}

/// Whether a longitude and a latitude could be meant so.
pub(super) fn is_on_earth([x, y]: [f64; 2]) -> bool {
    x.abs() <= 720.0 && y.abs() <= 91.0
}

/// One of `all`, as it lies on the map to which `way` leads.
pub(super) fn placed(
    all: &Features,
    feature: &vector::Feature,
    label: &str,
    way: &Cartography,
) -> Feature {
    let is_round = way.charting().map_or(all.is_geographic(), |it| {
        it.chart().source().is_geographic()
    });
    // Metres that claim to be degrees would be wound round the Earth thousands of times.
    if is_round
        && way.charting().is_some()
        && !feature.vertices().all(|[x, y, _]| is_on_earth([x, y]))
    {
        return Feature::new();
    }
    let points = feature.points().iter();
    let mut points = points.filter_map(|&[x, y, _]| way.point([x, y]));
    if feature.is_text() {
        return points
            .next()
            .map_or_else(Feature::new, |at| Feature::text(label, at));
    }
    let mut placed = points.fold(Feature::new().with_label(label), Feature::with_point);
    let plan = |path: &Vec<[f64; 3]>| {
        let path = path.iter().map(|&[x, y, _]| [x, y]).collect();
        if is_round && way.charting().is_some() {
            unwound(path)
        } else {
            path
        }
    };
    let cut = |path: &[[f64; 2]]| way.line(path);
    for line in feature.lines() {
        placed = cut(&plan(line))
            .into_iter()
            .fold(placed, Feature::with_line);
    }
    for polygon in feature.polygons() {
        let rings = Vec::from_iter(polygon.iter().map(plan));
        let true_sides = rings.iter().flat_map(|ring| match is_round {
            true => without_slits(ring),
            false => vec![&ring[..]],
        });
        let outline = Vec::from_iter(true_sides.flat_map(cut));
        placed = match way.charting() {
            Some(charting) => placed.with_cut_polygon(area(rings, charting.chart()), outline),
            None => placed.with_cut_polygon(rings.iter().flat_map(|it| cut(it)), outline),
        };
    }
    placed
}

/// The rings of what the map shows of a polygon. One that leaves the Earth keeps only its outline.
fn area(mut rings: Vec<Path>, chart: &Chart) -> Vec<Path> {
    for ring in &mut rings {
        // One that has been unwound round a pole ends a turn from its start.
        let ([first, _], [last, _]) = (ring[0], ring[ring.len() - 1]);
        if (last - first).abs() > 180.0 {
            let pole = 90_f64.copysign(ring.iter().map(|it| it[1]).sum());
            ring.extend([[last, pole], [first, pole]]);
        }
    }
    let mut rings = rings.into_iter().map(LineString::from);
    let polygon = rings
        .next()
        .map(|shell| Polygon::new(shell, rings.collect()));
    let shown = polygon.and_then(|it| chart.rings(it).ok());
    let points = |ring: &LineString| ring.coords().map(|&it| it.into()).collect();
    shown.iter().flatten().map(points).collect()
}

/// Takes a leap such as from 179 to -179 the short way, in a path that otherwise goes by steps. A
/// box has no such steps, and stays as wide as its corners say.
fn unwound(mut path: Path) -> Path {
    let ways = Vec::from_iter(path.array_windows().map(|[a, b]| b[0] - a[0]));
    let is_leap = |way: f64| way.abs() > 270.0 && way.abs() < 359.999;
    if ways.iter().any(|&way| way != 0.0 && way.abs() < 90.0) {
        let mut shift = 0.0;
        for (vertex, way) in path.iter_mut().skip(1).zip(ways) {
            shift -= if is_leap(way) {
                360_f64.copysign(way)
            } else {
                0.0
            };
            vertex[0] += shift;
        }
    }
    path
}

/// The stretches of a ring in degrees, without the sides along which its file has cut it open: those
/// on the antimeridian, and at a pole.
fn without_slits(ring: &[[f64; 2]]) -> Vec<&[[f64; 2]]> {
    let is_slit = |[a, b]: &[[f64; 2]; 2]| {
        let are_near = |axis: usize, place: f64, slack: f64| {
            (a[axis] - place).abs() <= slack && (b[axis] - place).abs() <= slack
        };
        [-180.0, 180.0].into_iter().any(|it| are_near(0, it, 1e-3))
            || [-90.0, 90.0].into_iter().any(|it| are_near(1, it, 0.11))
    };
    let slits = Vec::from_iter(ring.array_windows().map(is_slit));
    let (mut stretches, mut first) = (Vec::new(), 0);
    for run in slits.chunk_by(|a, b| a == b) {
        stretches.extend((!run[0]).then(|| &ring[first..=first + run.len()]));
        first += run.len();
    }
    stretches
}
