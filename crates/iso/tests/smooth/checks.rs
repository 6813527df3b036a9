//! Random inputs, and invariants checked with `geo` as the oracle.

use std::collections::BTreeMap;

use epure_iso::{Contours, Grid, Levels, Lines, Placement, Polygon, Ties};
use geo::line_intersection::{LineIntersection, line_intersection};
use geo::{LineString, MultiPolygon, Validation};

pub type Point = [f64; 2];

/// Seeded random numbers.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let bits = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        ((bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb) >> 33) as usize % bound
    }

    /// Plain, georeferenced north up, rotated, uneven or curvilinear.
    pub fn placement(&mut self, columns: usize, rows: usize) -> Placement<'static> {
        match self.below(5) {
            0 => Placement::default(),
            1 => Placement::regular([500_000.1, 5_000_000.3], [0.3, -0.3]),
            2 => Placement::geotransform([3.0, 0.8, 0.6, -2.0, -0.6, 0.8]),
            3 => {
                let mut axis = |count| {
                    (0..count)
                        .map(|k| (10 * k + self.below(8)) as f64 / 10.0)
                        .collect::<Vec<_>>()
                };
                Placement::axes(axis(columns), axis(rows))
            }
            _ => {
                let polar = |k: usize| (4.0 + (k / columns) as f64, 0.15 * (k % columns) as f64);
                let (x, y): (Vec<_>, Vec<_>) = (0..columns * rows)
                    .map(polar)
                    .map(|(r, a)| (r * a.cos(), r * a.sin()))
                    .unzip();
                Placement::curvilinear(x, y)
            }
        }
    }

    /// Integers from 0 to 4, and in every other grid some missing.
    pub fn rough_grid(&mut self, side: usize) -> Grid<'static> {
        let gaps = self.below(2) == 0;
        let mut sample = |_| {
            if gaps && self.below(12) == 0 {
                f64::NAN
            } else {
                self.below(5) as f64
            }
        };
        let grid = Grid::new(
            (0..side * side).map(&mut sample).collect::<Vec<_>>(),
            side,
            side,
        )
        .unwrap();
        grid.with_placement(self.placement(side, side)).unwrap()
    }

    /// Levels that tie with the samples, or lie very near each other or the samples.
    pub fn levels(&mut self) -> Levels {
        let lists = [
            [1.0, 2.0, 3.0],
            [1.0, 1.1, 2.5],
            [1.9, 2.0, 2.0 + 1e-12],
            [0.0, 2.01, 4.0],
        ];
        let levels = Levels::list(lists[self.below(lists.len())]);
        if self.below(2) == 0 {
            levels.with_ties(Ties::Above)
        } else {
            levels
        }
    }

    /// Points of a small lattice, with integer heights.
    #[cfg(feature = "mesh")]
    pub fn rough_mesh(&mut self) -> epure_iso::triangles::Mesh {
        let points: Vec<_> = (0..25)
            .map(|_| [9, 9, 5].map(|bound| self.below(bound) as f64))
            .collect();
        epure_iso::triangles::Mesh::delaunay(&points).unwrap()
    }
}

/// The contours of rough grids, and of rough meshes if they are built, each with its seed.
pub fn rough_contours(count: u64) -> impl Iterator<Item = (u64, Contours)> {
    (0..count).map(|seed| {
        let mut random = Random(seed);
        #[cfg(feature = "mesh")]
        if seed % 3 == 0 {
            return (
                seed,
                epure_iso::triangles::contours(&random.rough_mesh(), &random.levels()).unwrap(),
            );
        }
        (
            seed,
            random.rough_grid(5).contours(&random.levels()).unwrap(),
        )
    })
}

pub fn sampled(side: usize, height: impl Fn(f64, f64) -> f64) -> Grid<'static> {
    let values: Vec<f64> = (0..side * side)
        .map(|k| height((k % side) as f64, (k / side) as f64))
        .collect();
    Grid::new(values, side, side).unwrap()
}

pub fn paths(lines: &Lines) -> Vec<Vec<Point>> {
    lines.iter().map(|line| line.points().to_vec()).collect()
}

/// The Béziers of smoothed lines, sampled at other places than their pieces.
pub fn beziers(lines: &Lines) -> Vec<Vec<Point>> {
    let flatten = |[a, b, c, d]: [Point; 4]| {
        let pieces = if (a, c) == (b, d) { 1 } else { 13 };
        (1..=pieces).map(move |piece| {
            let t = f64::from(piece) / f64::from(pieces);
            let weights = [
                3.0 * (1.0 - t) * (1.0 - t) * t,
                3.0 * (1.0 - t) * t * t,
                t * t * t,
            ];
            let at = |k: usize| {
                a[k] + (weights[0] * (b[k] - a[k])
                    + weights[1] * (c[k] - a[k])
                    + weights[2] * (d[k] - a[k]))
            };
            if piece == pieces { d } else { [at(0), at(1)] }
        })
    };
    let path = |line: epure_iso::Line<'_>| {
        [line.points()[0]]
            .into_iter()
            .chain(line.cubics().unwrap().flat_map(flatten))
            .collect()
    };
    lines.iter().map(path).collect()
}

/// The vertices that more than one stretch of line passes, and how many do.
pub fn touches(paths: &[Vec<Point>]) -> BTreeMap<[u64; 2], usize> {
    let mut visits = BTreeMap::new();
    for path in paths {
        let closing = usize::from(path.first() == path.last());
        for point in &path[closing..] {
            *visits.entry(point.map(f64::to_bits)).or_insert(0) += 1;
        }
    }
    visits.retain(|_, count| *count > 1);
    visits
}

/// A point at which two edges meet that is not an end of both. Identical edges do not count.
pub fn crossing(paths: &[Vec<Point>]) -> Option<Point> {
    let ordered = |pair: &[Point]| {
        if pair[0] < pair[1] {
            [pair[0], pair[1]]
        } else {
            [pair[1], pair[0]]
        }
    };
    let mut edges: Vec<_> = paths
        .iter()
        .flat_map(|path| path.windows(2).map(ordered))
        .collect();
    edges.sort_by(|a, b| a.partial_cmp(b).unwrap());
    edges.dedup();
    for (index, a) in edges.iter().enumerate() {
        for b in edges[index + 1..].iter().take_while(|b| b[0][0] <= a[1][0]) {
            if a[0][1].max(a[1][1]) < b[0][1].min(b[1][1])
                || b[0][1].max(b[1][1]) < a[0][1].min(a[1][1])
            {
                continue;
            }
            let point: Point =
                match line_intersection(geo::Line::new(a[0], a[1]), geo::Line::new(b[0], b[1])) {
                    None => continue,
                    Some(LineIntersection::Collinear { intersection }) => {
                        return Some(intersection.start.into());
                    }
                    Some(LineIntersection::SinglePoint { intersection, .. }) => intersection.into(),
                };
            if !a.contains(&point) || !b.contains(&point) {
                return Some(point);
            }
        }
    }
    None
}

pub fn multipolygon<'a>(polygons: impl Iterator<Item = Polygon<'a>>) -> MultiPolygon {
    let ring = |ring: epure_iso::Ring<'_>| LineString::from(ring.points().to_vec());
    polygons
        .map(|polygon| {
            geo::Polygon::new(
                ring(polygon.exterior()),
                polygon.holes().map(ring).collect(),
            )
        })
        .collect()
}

/// Asserts that no lines cross, and that the bands are valid and cover `area`.
#[track_caller]
pub fn assert_sound(contours: &Contours, area: f64, case: u64) {
    assert_eq!(crossing(&paths(contours.lines())), None, "case {case}");
    let bands = contours.bands();
    for band in bands.iter() {
        assert_eq!(
            multipolygon(band.polygons()).check_validation(),
            Ok(()),
            "case {case}"
        );
    }
    let covered = bands.polygons().area();
    assert!(
        (covered - area).abs() <= 1e-7 * area,
        "case {case}: {covered} for {area}"
    );
}

/// Asserts that `after` is sound and a mere deformation of `before`.
#[track_caller]
pub fn assert_same_topology(before: &Contours, after: &Contours, case: u64) {
    assert_sound(after, before.domain().area(), case);
    assert_eq!(
        touches(&paths(after.lines())),
        touches(&paths(before.lines())),
        "case {case}"
    );
    assert_eq!(after.parents(), before.parents(), "case {case}");
    let structure = |contours: &Contours| {
        let bands = contours.bands();
        let polygons = bands.iter().flat_map(|band| {
            band.polygons()
                .map(move |polygon| (band.index(), polygon.holes().len()))
        });
        let mut polygons: Vec<_> = polygons.collect();
        polygons.sort_unstable();
        polygons
    };
    assert_eq!(structure(after), structure(before), "case {case}");
}

/// The greatest angle by which any line turns at a vertex.
pub fn largest_turn(paths: &[Vec<Point>]) -> f64 {
    let turn = |[a, b, c]: [Point; 3]| {
        let (u, v) = ([b[0] - a[0], b[1] - a[1]], [c[0] - b[0], c[1] - b[1]]);
        (u[0] * v[1] - u[1] * v[0])
            .atan2(u[0] * v[0] + u[1] * v[1])
            .abs()
    };
    let turns = paths.iter().flat_map(|path| {
        let closing =
            (path.first() == path.last()).then(|| [path[path.len() - 2], path[0], path[1]]);
        path.array_windows().copied().chain(closing).map(turn)
    });
    turns.fold(0.0, f64::max)
}

/// The distance from a point to a path.
pub fn distance(point: Point, path: &[Point]) -> f64 {
    use geo::{Distance, Euclidean};
    Euclidean.distance(&geo::Point::from(point), &LineString::from(path.to_vec()))
}
