//! The invariants of any contours, checked exactly and by brute force.

use std::collections::{BTreeMap, BTreeSet};

use epure_iso::{Contours, Line, Polygon};
use geo::coordinate_position::{CoordPos, coord_pos_relative_to_ring};
use geo::kernels::{Kernel, Orientation, RobustKernel};
use geo::{LineString, Winding};

type Point = [f64; 2];
type Key = [u64; 2];

fn key(point: Point) -> Key {
    point.map(f64::to_bits)
}

fn edges(points: &[Point]) -> impl Iterator<Item = [Key; 2]> {
    points.windows(2).map(|pair| [key(pair[0]), key(pair[1])])
}

pub fn all(contours: &Contours) {
    lines_are_simple(contours);
    let bands = contours.bands();
    let mut band_on_left = BTreeMap::new();
    for band in bands.iter() {
        for polygon in band.polygons() {
            polygon_is_valid(polygon);
            for edge in polygon.rings().flat_map(|ring| edges(ring.points())) {
                assert_eq!(
                    band_on_left.insert(edge, band.index()),
                    None,
                    "an edge is used twice"
                );
            }
        }
    }
    meet_only_at_ends(band_on_left.keys());

    let lines = contours.lines().iter();
    let mut segments: Vec<_> = lines
        .clone()
        .flat_map(|line| edges(line.points()).map(move |edge| (line.level().to_bits(), edge)))
        .collect();
    segments.sort_unstable();
    let drawn: BTreeSet<_> = segments.iter().copied().collect();

    // With valid polygons, edges that pair up leave no room for a gap or an overlap.
    let (mut borders, mut outline) = (BTreeSet::new(), BTreeSet::new());
    for (&[from, to], &left) in &band_on_left {
        if let Some(&right) = band_on_left.get(&[to, from]) {
            assert_ne!(left, right, "a band borders on itself");
            // Between cyclic bands, either way round would do.
            let count = contours.levels().len();
            let end = match contours.period() {
                Some(_)
                    if !drawn
                        .contains(&(contours.levels()[right % count].to_bits(), [from, to])) =>
                {
                    right
                }
                Some(_) if left < right => left + count,
                _ => left,
            };
            borders.extend(
                (right..end).map(|level| (contours.levels()[level % count].to_bits(), [from, to])),
            );
            let is_drawn = |edge| {
                contours
                    .levels()
                    .iter()
                    .any(|level| drawn.contains(&(level.to_bits(), edge)))
            };
            assert!(
                is_drawn([from, to]) || is_drawn([to, from]),
                "a border has no line"
            );
        } else {
            outline.insert([from, to]);
        }
    }
    let is_one_cyclic_band = contours.period().is_some() && contours.levels().len() == 1;
    assert!(
        segments.iter().eq(&borders) || is_one_cyclic_band,
        "the lines are not the borders between the bands"
    );

    let domain = contours.domain();
    domain.iter().for_each(polygon_is_valid);
    let rings = domain.iter().flat_map(|polygon| polygon.rings());
    assert_eq!(
        rings
            .flat_map(|ring| edges(ring.points()))
            .collect::<BTreeSet<_>>(),
        outline
    );
    let on_outline: BTreeSet<Key> = outline.iter().map(|edge| edge[0]).collect();
    let open = lines.filter(|line| !line.is_closed());
    // At a vortex, lines of all levels end.
    let is_vortex = |end: Point| {
        let ends_here =
            |line: &Line<'_>| [line.points().first(), line.points().last()].contains(&Some(&end));
        let has_end = |&level: &f64| {
            open.clone()
                .filter(ends_here)
                .any(|line| line.level() == level)
        };
        contours.period().is_some() && contours.levels().iter().all(has_end)
    };
    for line in open.clone() {
        let ends = [line.points()[0], *line.points().last().unwrap()];
        assert!(
            ends.iter()
                .all(|&end| on_outline.contains(&key(end)) || is_vortex(end)),
            "a line ends in the open"
        );
    }
}

fn is_simple(points: &[Point]) -> bool {
    let closed = points.first() == points.last();
    let distinct = points
        .iter()
        .map(|&point| key(point))
        .collect::<BTreeSet<_>>()
        .len();
    distinct == points.len() - usize::from(closed) && distinct >= 2 + usize::from(closed)
}

fn lines_are_simple(contours: &Contours) {
    assert!(
        contours
            .lines()
            .iter()
            .is_sorted_by_key(|line| line.level())
    );
    for line in contours.lines().iter() {
        assert!(is_simple(line.points()), "{line:?} repeats a point");
        assert_eq!(
            line.is_depression(),
            line.is_closed() && line.to_geo().is_cw(),
            "{line:?}"
        );
    }
}

/// The OGC's rules, given that no edges cross.
fn polygon_is_valid(polygon: Polygon<'_>) {
    let rings: Vec<LineString> = polygon.rings().map(|ring| ring.to_geo()).collect();
    // Rings that touch must not do so in a circle, which would cut the interior in two.
    let mut groups: Vec<usize> = (0..rings.len()).collect();
    let mut first_at = BTreeMap::new();
    for (index, ring) in polygon.rings().enumerate() {
        assert!(
            is_simple(ring.points()) && rings[index].is_closed(),
            "{polygon:?}"
        );
        assert!(
            if index == 0 {
                rings[0].is_ccw()
            } else {
                rings[index].is_cw()
            },
            "{polygon:?}"
        );
        for &point in &ring.points()[1..] {
            let other = *first_at.entry(key(point)).or_insert(index);
            let (from, to) = (groups[index], groups[other]);
            assert!(
                other == index || from != to,
                "the interior is cut in two: {polygon:?}"
            );
            groups
                .iter_mut()
                .filter(|group| **group == from)
                .for_each(|group| *group = to);
        }
    }
    for (index, hole) in rings.iter().enumerate().skip(1) {
        for (other, ring) in rings
            .iter()
            .enumerate()
            .filter(|&(other, _)| other != index)
        {
            let inside = hole.0[..2]
                .iter()
                .any(|&point| coord_pos_relative_to_ring(point, ring) == CoordPos::Inside);
            assert_eq!(
                inside,
                other == 0,
                "a hole is in the wrong place: {polygon:?}"
            );
        }
    }
}

#[allow(dead_code, reason = "only the tests of tiles use it")]
pub fn edges_meet_only_at_ends<'a>(polygons: impl Iterator<Item = Polygon<'a>>) {
    let rings = polygons.flat_map(|polygon| polygon.rings());
    meet_only_at_ends(Vec::from_iter(rings.flat_map(|ring| edges(ring.points()))).iter());
}

fn meet_only_at_ends<'a>(edges: impl Iterator<Item = &'a [Key; 2]>) {
    let undirected: BTreeSet<_> = edges.map(|&[a, b]| [a.min(b), a.max(b)]).collect();
    let points = |edge: [Key; 2]| edge.map(|key| key.map(f64::from_bits));
    let mut segments: Vec<_> = undirected
        .into_iter()
        .map(points)
        .map(|[a, b]| if a < b { [a, b] } else { [b, a] })
        .collect();
    segments.sort_by(|a, b| a[0][0].total_cmp(&b[0][0]));
    let side = |[a, b]: [Point; 2], c: Point| RobustKernel::orient2d(a.into(), b.into(), c.into());
    let lies_within =
        |s: [Point; 2], p: Point| s[0] < p && p < s[1] && side(s, p) == Orientation::Collinear;
    let parts = |s, [c, d]: [Point; 2]| {
        let sides = [side(s, c), side(s, d)];
        sides[0] != sides[1] && !sides.contains(&Orientation::Collinear)
    };
    for (index, &s) in segments.iter().enumerate() {
        for &t in segments[index + 1..]
            .iter()
            .take_while(|t| t[0][0] <= s[1][0])
        {
            if s[0][1].max(s[1][1]) >= t[0][1].min(t[1][1])
                && t[0][1].max(t[1][1]) >= s[0][1].min(s[1][1])
            {
                let touch =
                    t.iter().any(|&p| lies_within(s, p)) || s.iter().any(|&p| lies_within(t, p));
                assert!(!(touch || parts(s, t) && parts(t, s)), "{s:?} meets {t:?}");
            }
        }
    }
}

/// The area of the whole cells and of the triangles beside single gaps.
pub fn domain_area(grid: &epure_iso::Grid<'_>) -> f64 {
    let cells =
        (1..grid.rows()).flat_map(|row| (1..grid.columns()).map(move |column| (column, row)));
    let area = |(c, r): (usize, usize)| {
        let corners = [(c - 1, r - 1), (c, r - 1), (c, r), (c - 1, r)].into_iter();
        let p: Vec<Point> = corners
            .filter_map(|(c, r)| grid.value(c, r).and(grid.position(c, r)))
            .collect();
        let twice = |k: usize| {
            (p[k - 1][0] - p[0][0]) * (p[k][1] - p[0][1])
                - (p[k][0] - p[0][0]) * (p[k - 1][1] - p[0][1])
        };
        (2..p.len()).map(twice).sum::<f64>().abs() / 2.0
    };
    cells.map(area).sum()
}
