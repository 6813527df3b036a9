//! The lines of a polar region, where several angles and radii name one point of the plane.

use std::f64::consts::{PI, TAU};

use super::runs::{self, between};
use super::{Condition, Parts};
use crate::Point;
use crate::implicit::probe::Scales;

/// Places around a point, in tolerances, that lie on both sides of any border through it.
const AROUND: [Point; 4] = [[2.1, 1.3], [-1.3, 2.1], [-2.1, -1.3], [1.3, -2.1]];

/// Where a line is hidden for fewer tolerances than this, it only crosses another.
const CROSSING: f64 = 16.0;

/// A condition on the strip of θ and of r from zero up.
pub struct Turns<'a> {
    pub condition: &'a dyn Condition,
    /// What [holds at negative r](Condition::equations).
    pub equations: Option<&'a dyn Condition>,
    pub strip: &'a Scales,
}

impl Turns<'_> {
    /// The lines without area, less what an area covers and what comes round again.
    pub fn bare(&self, lines: &[Vec<Point>], has_area: bool) -> Vec<Vec<Point>> {
        let mut fresh: Vec<Vec<Point>> = Vec::new();
        for &segment in lines.iter().flat_map(|line| line.array_windows()) {
            for piece in self.by_half_turns(segment) {
                let is_repeated = |part| self.is_repeated(between(piece, part));
                match fresh.last_mut() {
                    _ if [0.03, 0.43, 0.97].into_iter().all(is_repeated) => {}
                    Some(line) if line.last() == Some(&piece[0]) => line.push(piece[1]),
                    _ => fresh.push(piece.to_vec()),
                }
            }
        }
        self.without(&fresh, |point| has_area && self.is_covered(point))
    }

    /// Whether a point lies within the area, by any of its names.
    fn is_covered(&self, point: Point) -> bool {
        (self.names(point)).any(|it| it[1] >= 0.0 && self.around(it) == [true; 4])
    }

    /// The included and the excluded borders, less what other turns cover or have drawn, and with
    /// the radii at which the angles end.
    pub fn borders(&self, parts: &Parts) -> [Vec<Vec<Point>>; 2] {
        let is_hidden = |point: Point| {
            let mut others = self.names(point).filter(|it| it[1] > 0.0 && *it != point);
            self.end_at(point).is_some()
                || others.any(|other| match self.around(other) {
                    [true, true, true, true] => true,
                    sides => other[0] < point[0] && sides == self.around(point),
                })
        };
        let mut borders = [&parts.included, &parts.excluded].map(|it| self.without(it, is_hidden));
        let rings = parts.polygons.iter().flat_map(|polygon| polygon.rings());
        for &[from, to] in rings.flat_map(|ring| ring.points().array_windows()) {
            let Some(end) = self.end_at(from).filter(|_| from[0] == to[0]) else {
                continue;
            };
            let step = runs::step([[from, to]].into_iter(), self.strip) * self.count();
            let judge = |segment, part| self.radius(between(segment, part), end);
            for (run, is_included) in runs::cut(&[from, to], step, self.strip, judge) {
                if let Some(is_included) = is_included {
                    borders[usize::from(!is_included)].push(run);
                }
            }
        }
        borders
    }

    /// Whether a point on the first or the last radius is included, if it is on a border.
    fn radius(&self, point: Point, end: usize) -> Option<bool> {
        let beyond = [point[0] + [-1.0, 1.0][end] * self.strip.unit[0], point[1]];
        let has_area_beyond =
            (self.names(beyond)).any(|it| it[1] > 0.0 && self.condition.holds(it));
        let is_included = (self.names(point)).any(|it| it[1] > 0.0 && self.holds_near(it, 1e-4));
        // A slit between the last radius and the first is drawn once.
        (!has_area_beyond || !is_included && end == 0).then_some(is_included)
    }

    fn end_at(&self, point: Point) -> Option<usize> {
        let is_at = |angle: &f64| (point[0] - angle).abs() < 1e-4 * self.strip.unit[0];
        self.strip.window[0].iter().position(is_at)
    }

    fn count(&self) -> f64 {
        let [from, to] = self.strip.window[0];
        ((to - from) / TAU).ceil()
    }

    /// Every angle within the range, with its radius, that names the same point.
    fn names(&self, [angle, radius]: Point) -> impl Iterator<Item = Point> {
        let ([from, to], slack) = (self.strip.window[0], 1e-4 * self.strip.unit[0]);
        let [first, last] = [from - slack, to + slack].map(|end| (end - angle) / PI);
        (first.ceil() as i32..=last.floor() as i32).map(move |count| {
            let sign = if count % 2 == 0 { 1.0 } else { -1.0 };
            [angle + f64::from(count) * PI, sign * radius]
        })
    }

    fn around(&self, point: Point) -> [bool; 4] {
        let place = |off: Point| [0, 1].map(|k| point[k] + off[k] * self.strip.unit[k]);
        AROUND.map(|off| self.condition.holds(place(off)))
    }

    fn holds_near(&self, point: Point, reach: f64) -> bool {
        let [x, y] = [0, 1].map(|k| [-reach, reach].map(|it| point[k] + it * self.strip.unit[k]));
        let condition = (point[1] >= 0.0).then_some(self.condition);
        (condition.or(self.equations)).is_some_and(|it| it.holds_on(&[], x, y))
    }

    /// Whether a solution has a better name: one of positive r, or else of a smaller angle.
    fn is_repeated(&self, point: Point) -> bool {
        let rank = |[angle, radius]: Point| (radius < 0.0, angle);
        self.names(point).any(|it| {
            // An area hides lines too, but not a whole segment at a time.
            rank(it) < rank(point) && self.holds_near(it, 1.5) && {
                it[1] < 0.0 || self.around(it) != [true; 4]
            }
        })
    }

    /// The pieces of a segment between the angles at which another name comes or goes.
    fn by_half_turns(&self, segment @ [from, to]: [Point; 2]) -> Vec<[Point; 2]> {
        let ends = self.strip.window[0].into_iter();
        let angles = ends.flat_map(|end| self.names([end, 0.0])).map(|it| it[0]);
        let is_inner = |angle: &f64| {
            let margin = 1e-3 * self.strip.unit[0];
            (from[0].min(to[0]) + margin..from[0].max(to[0]) - margin).contains(angle)
        };
        let parts = angles
            .filter(is_inner)
            .map(|it| (it - from[0]) / (to[0] - from[0]));
        let mut parts: Vec<_> = parts.collect();
        parts.sort_by(f64::total_cmp);
        parts.dedup_by(|a, b| *a - *b < 1e-9);
        let inner = parts.into_iter().map(|part| between(segment, part));
        let points: Vec<_> = [from].into_iter().chain(inner).chain([to]).collect();
        points.array_windows().copied().collect()
    }

    fn without(&self, lines: &[Vec<Point>], is_hidden: impl Fn(Point) -> bool) -> Vec<Vec<Point>> {
        let segments = lines.iter().flat_map(|line| line.array_windows().copied());
        let step = runs::step(segments, self.strip) * self.count();
        let mut kept: Vec<Vec<Point>> = Vec::new();
        for line in lines {
            let judge = |segment, part| is_hidden(between(segment, part));
            let runs = runs::cut(line, step, self.strip, judge);
            let is_cut = runs.len() > 1;
            for (run, is_hidden) in runs {
                match kept.last_mut() {
                    _ if is_hidden && (!is_cut || self.strip.extent(&run) > CROSSING) => {}
                    Some(last) if last.last() == run.first() => last.extend(&run[1..]),
                    _ => kept.push(run),
                }
            }
        }
        kept
    }
}
