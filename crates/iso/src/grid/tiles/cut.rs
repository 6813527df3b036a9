//! Contours parted along one row or column of a grid.

use std::cmp::Ordering;

use super::{Block, Lattice};
use crate::hash::key;
use crate::rim::Rim;
use crate::smooth::vector::{cross, dot, length, lerp, sub, times};
use crate::{Contours, Lines, Point, weld};

/// A vertex lies on the cut if it is within this many rounding errors of it. The crossings on the
/// edges of a turned grid miss their row by a few.
const ON_CUT: f64 = 16.0;

/// A band, or `None` for the outside of the domain.
type Region = Option<usize>;

/// A straight row or column.
pub(super) struct Cut {
    /// Its first sample.
    origin: Point,
    /// The way along it, of length 1 when measured in `unit`s.
    direction: Point,
    unit: [f64; 2],
    /// Whether the later rows or columns lie on its left.
    is_later_left: bool,
    /// The samples on it within the block that is being cut.
    samples: Vec<Point>,
}

/// A vertex of the seam.
struct Stop {
    along: f64,
    point: Point,
    /// The half in which a border ends here, and the regions before and after it along the cut.
    border: Option<(usize, [Region; 2])>,
}

/// What lies on one side of the cut.
#[derive(Default)]
struct Half {
    lines: Lines,
    rim: Rim,
}

impl Cut {
    /// Across `block`, at the column (`axis` 0) or the row (1) of this `index`.
    pub fn new(lattice: &Lattice<'_>, block: &Block, axis: usize, index: usize) -> Self {
        let sample = |along: usize| match axis {
            0 => lattice.point(index, along),
            _ => lattice.point(along, index),
        };
        // The whole line decides the sides, so that all the blocks along it agree.
        let way = sub(sample(lattice.size[1 - axis] - 1), sample(0));
        let way = [0, 1].map(|k| way[k] / lattice.unit[k]);
        Self {
            origin: sample(0),
            direction: times(way, length(way).recip()),
            unit: lattice.unit,
            is_later_left: (axis == 1) != lattice.mirrored,
            samples: (block[1 - axis].start..=block[1 - axis].end)
                .map(sample)
                .collect(),
        }
    }

    /// The contours among the earlier rows or columns, and those among the later.
    pub fn halves(&self, contours: &Contours) -> [Contours; 2] {
        let (mut halves, mut stops) = (<[Half; 2]>::default(), Vec::new());
        let mut lines = contours.lines.iter();
        for (points, regions) in contours.borders() {
            let line = lines.next();
            self.part(points, regions, &mut stops, |half, piece| {
                let Half { lines, rim } = &mut halves[half];
                match (line, regions[0]) {
                    (Some(line), _) => {
                        let is_ring = piece.first() == piece.last();
                        lines.push(line.level(), piece, line.is_depression() && is_ring);
                    }
                    (None, Some(band)) => rim.push(piece[0], piece[1], band),
                    (None, None) => {}
                }
            });
        }
        let stops = self.with_samples(stops);
        let mut touching = contours.touching_points();
        touching.extend(stops.iter().map(|stop| key(stop.point)));
        let mut side = 0..;
        let mut halves = halves.map(|Half { lines, mut rim }| {
            close(&mut rim, side.next().unwrap_or(0), &stops);
            let touches = lines.vertices_at(&touching);
            let half = Contours::new(contours.scale.clone(), lines, rim, touches.clone());
            // A crossing is rounded, and may land within rounding of another.
            let mut half = weld::weld(half, touches, self.unit);
            half.warnings.extend_from_slice(&contours.warnings);
            half
        });
        if self.is_later_left {
            halves.reverse();
        }
        halves
    }

    /// How far a point lies along the cut, and how far to its left, in units.
    #[inline]
    fn place(&self, point: Point) -> [f64; 2] {
        let [x, y] = sub(point, self.origin);
        let way = [x / self.unit[0], y / self.unit[1]];
        [dot(self.direction, way), cross(self.direction, way)]
    }

    /// Half 0 is the left one, and `None` the cut itself.
    #[inline]
    fn half_of(&self, point: Point) -> Option<usize> {
        let [_, aside] = self.place(point);
        (aside.abs() > ON_CUT).then_some(usize::from(aside < 0.0))
    }

    fn crossing(&self, [left, right]: [Point; 2]) -> Point {
        let [a, b] = [left, right].map(|end| self.place(end)[1]);
        let point = lerp(left, right, a / (a - b));
        [0, 1].map(|k| match self.direction[k] == 0.0 {
            true => self.origin[k],
            false => point[k],
        })
    }

    /// Hands out the pieces of a border, each with its half, and notes where they meet the cut.
    fn part(
        &self,
        points: &[Point],
        [left, right]: [Region; 2],
        stops: &mut Vec<Stop>,
        mut emit: impl FnMut(usize, &[Point]),
    ) {
        let home = points.first().and_then(|&first| self.half_of(first));
        let away = points.iter().position(|&it| self.half_of(it) != home);
        if let (Some(half), None) = (home, away) {
            return emit(half, points);
        }
        let mut marked = self.marked(points);
        if points.len() > 2 && points.first() == points.last() {
            marked.pop();
            let start = marked.iter().position(|it| it.1.is_none()).unwrap_or(0);
            marked.rotate_left(start);
            marked.push(marked[0]);
        }
        let mut piece = Vec::new();
        for (index, &(point, half)) in marked.iter().enumerate() {
            let [before, after] = [index.wrapping_sub(1), index + 1].map(|it| marked.get(it));
            piece.push(point);
            if half.is_some() {
                after.is_none().then(|| half.map(|half| emit(half, &piece)));
                continue;
            }
            let [along, _] = self.place(point);
            // A border that heads to the right has its left side further along the cut.
            for (neighbour, heads_right_in) in [(before, 0), (after, 1)] {
                let border =
                    neighbour
                        .and_then(|it| it.1)
                        .map(|half| match half == heads_right_in {
                            true => (half, [right, left]),
                            false => (half, [left, right]),
                        });
                stops.push(Stop {
                    along,
                    point,
                    border,
                });
            }
            if let Some(&(_, Some(half))) = before {
                emit(half, &piece);
            }
            piece.clear();
            piece.push(point);
        }
    }

    /// The vertices of a path and its crossings of the cut, each with its half.
    fn marked(&self, points: &[Point]) -> Vec<(Point, Option<usize>)> {
        let mut marked: Vec<(Point, Option<usize>)> = Vec::with_capacity(points.len() + 2);
        for &point in points {
            let half = self.half_of(point);
            match (marked.last(), half) {
                (Some(&(last, Some(0))), Some(1)) => {
                    marked.push((self.crossing([last, point]), None))
                }
                (Some(&(last, Some(1))), Some(0)) => {
                    marked.push((self.crossing([point, last]), None))
                }
                _ => {}
            }
            marked.push((point, half));
        }
        marked
    }

    /// The `stops` in order, with one more at each sample that has none.
    fn with_samples(&self, mut stops: Vec<Stop>) -> Vec<Stop> {
        let order = |a: &Stop, b: &Stop| {
            let by_point = a.point.partial_cmp(&b.point).unwrap_or(Ordering::Equal);
            a.along.total_cmp(&b.along).then(by_point)
        };
        stops.sort_by(order);
        let count = stops.len();
        for &point in &self.samples {
            let [along, _] = self.place(point);
            let next = stops[..count].partition_point(|it| it.along < along - ON_CUT);
            if next == count || stops[next].along > along + ON_CUT {
                let border = None;
                stops.push(Stop {
                    along,
                    point,
                    border,
                });
            }
        }
        stops.sort_by(order);
        stops
    }
}

/// Adds the seam to the outline of a `half`, wherever that has a band beside it.
fn close(rim: &mut Rim, half: usize, stops: &[Stop]) {
    // Borders that end at one point come in any order, so a region may be left before it is entered.
    let (mut entered, mut left_early): (Vec<Region>, Vec<Region>) = (vec![None], Vec::new());
    let cancel = |region: Region, among: &mut Vec<Region>, or_else: &mut Vec<Region>| match among
        .iter()
        .position(|&it| it == region)
    {
        Some(place) => drop(among.remove(place)),
        None => or_else.push(region),
    };
    for [stop, next] in stops.array_windows() {
        if let Some((_, [before, after])) = stop.border.filter(|it| it.0 == half) {
            cancel(before, &mut entered, &mut left_early);
            cancel(after, &mut left_early, &mut entered);
        }
        match entered.first() {
            Some(&Some(band)) if half == 0 => rim.push(stop.point, next.point, band),
            Some(&Some(band)) => rim.push(next.point, stop.point, band),
            _ => {}
        }
    }
}
